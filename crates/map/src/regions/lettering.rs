//! The forms that a region's name can take on the map.

use std::ops::Range;

use super::naming::JOINT;
use crate::map::geography::RegionLabel;
use crate::map::label::{self, ELLIPSIS, Face, Label};
use graphmaps_graph::geometry::Point;

const FACES: [Face; 3] = [Face::LargeName, Face::SmallName, Face::TinyName];
/// A region of this width in pixels, when its name first shows, can have the large face.
const LARGE_FROM: f64 = 110.0;
/// A name is wrapped if it is wider than so many times its region, and than so many pixels.
const WIDEST_SHARE: f64 = 0.9;
const NEVER_WRAPPED: f64 = 90.0;
/// As in [`region_labels`](super::region_labels): the cost of each smaller face, of each term that is left out, and of
/// two lines where one would do.
const SMALLER_FACE_COST: f64 = 0.3;
const TERM_COST: f64 = 0.8;
const NEEDLESS_WRAP_COST: f64 = 0.3;
/// The last resort is a first term that is cut to this width in pixels.
const NARROWEST: f64 = 72.0;
const CUT_COST: f64 = 3.5;

/// Each form of `name` with its cost, for a region that is so many pixels wide. The first is the whole name.
pub fn forms(name: &str, region_width: f64, steps: &Range<u8>) -> Vec<(RegionLabel, f64)> {
    let faces = &FACES[usize::from(region_width < LARGE_FROM)..];
    let ends = [name.len()].into_iter().chain(name.rmatch_indices(JOINT).map(|(at, _)| at));
    let mut forms = Vec::new();
    for (end, left_out) in ends.zip(0..) {
        for (&face, smaller) in faces.iter().zip(0..) {
            let cost = TERM_COST * f64::from(left_out) + SMALLER_FACE_COST * f64::from(smaller);
            let text = &name[..end];
            let is_too_wide = face.width(text) > (WIDEST_SHARE * region_width).clamp(NEVER_WRAPPED, label::WIDEST);
            let halves = halves(text, face);
            if !is_too_wide || halves.is_none() {
                forms.push((of_lines(vec![text], face, steps.clone()), cost));
            }
            // A clearing may be narrower than one line.
            if let Some(halves) = halves.filter(|_| is_too_wide || steps.start == 0) {
                let cost = cost + if is_too_wide { 0.0 } else { NEEDLESS_WRAP_COST };
                forms.push((of_lines(halves.into(), face, steps.clone()), cost));
            }
        }
    }
    forms
}

/// The first term of `name`, cut short, with its cost. Nothing if that is short anyway.
///
/// It keeps its start, unless one of its `siblings` starts like that too.
pub fn last_resort(name: &str, siblings: &[&str], steps: &Range<u8>) -> Option<(RegionLabel, f64)> {
    let face = Face::TinyName;
    let first_term = name.split(JOINT).next().filter(|term| face.width(term) > NARROWEST)?;
    let (first_word, rest) = first_term.split_once(' ').unwrap_or((first_term, ""));
    let mut lines = [first_word, rest].map(|line| face.cut_at_end(line, NARROWEST));
    let start = lines.join(" ");
    let start = start.split(ELLIPSIS).next().unwrap_or_default().trim_end();
    if siblings.iter().any(|&sibling| sibling != name && sibling.starts_with(start)) {
        lines = [face.cut_at_start(first_term, NARROWEST), String::new()];
    }
    let lines = lines.iter().map(String::as_str).filter(|line| !line.is_empty()).collect();
    Some((of_lines(lines, face, steps.clone()), CUT_COST))
}

/// It has no place yet.
fn of_lines(lines: Vec<&str>, face: Face, steps: Range<u8>) -> RegionLabel {
    let lines: Vec<Label> = lines.into_iter().map(|line| Label::measure(line, face, label::WIDEST)).collect();
    let width = lines.iter().map(|line| line.width as u8).max().unwrap_or(0);
    let lines = lines.into_iter().map(|line| line.text).collect();
    RegionLabel { center: Point::ZERO, lines, face, width, steps, from_scale: 0.0 }
}

/// The narrowest two lines. A name of several terms is broken only between them.
fn halves(name: &str, face: Face) -> Option<[&str; 2]> {
    let halves: Vec<[&str; 2]> = if name.contains(JOINT) {
        name.match_indices(JOINT).map(|(at, _)| [&name[..at], &name[at + JOINT.len()..]]).collect()
    } else {
        let breaks = name.match_indices([' ', '/', '-', '.']).map(|(at, _)| name.split_at(at + 1));
        let splits_a_number =
            |(first, second): &(&str, &str)| first.ends_with('.') && second.starts_with(|c: char| c.is_ascii_digit());
        breaks
            .filter(|halves| !splits_a_number(halves))
            .map(|(first, second)| [first.trim_end(), second.trim_start()])
            .collect()
    };
    let wider = |halves: &[&str; 2]| face.width(halves[0]).max(face.width(halves[1])) as u32;
    halves.into_iter().filter(|halves| halves.iter().all(|half| half.len() > 1)).min_by_key(wider)
}
