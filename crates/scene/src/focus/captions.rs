//! What boxes, frames and arrows say, and the room that takes. All sizes are in pixels at full scale.

use super::arrows::{Arrow, Counts};
use super::folding::{Folded, FoldedBox, FoldedFrame, Key};
use super::regions::Regions;
use super::request::{Focus, Side, Step};
use super::scope::Scope;
use crate::scene::changes::count_texts;
use crate::scene::margins::text::{BOLD, cut, width_of};
use graphmaps_graph::change::Change;
use graphmaps_graph::geometry::{Point, Rect};
use graphmaps_graph::graph::{WHOLE, on_one_line};
use graphmaps_graph::wording::{counted, grouped};
use graphmaps_map::font::Typeface;
use graphmaps_map::map::Details;

pub const TEXT_SIZE: f64 = 13.0;
pub const SMALL_SIZE: f64 = 11.0;
pub const BOX_HEIGHT: f64 = 25.0;
pub const TITLE_HEIGHT: f64 = 17.0;
pub const PADDING: f64 = 8.0;
/// Before a remark, and round the text of a button.
pub const GAP: f64 = 5.0;
/// For a node's dot, or for the sign that folds a frame.
pub const SIGN_WIDTH: f64 = 13.0;
const LEAST_BUTTON_WIDTH: f64 = 22.0;
const WIDEST_NAME: f64 = 200.0;
const SEPARATORS: [char; 4] = ['/', '\\', '.', ':'];

/// Small text after a name. Some tell a change.
pub type Remark = (String, Option<Change>);

#[derive(Default)]
pub struct Caption {
    pub name: String,
    pub is_bold: bool,
    pub has_sign: bool,
    pub remarks: Vec<Remark>,
    /// By [`Side`]: the text of the button that adds a node's edges, or takes them away again.
    pub buttons: [Option<String>; 2],
    /// The room for each of those.
    pub button_widths: [f64; 2],
}

pub fn small_width(text: &str) -> f64 {
    width_of(text, Typeface::default(), SMALL_SIZE)
}

pub fn remarks_width(remarks: &[Remark]) -> f64 {
    remarks.iter().map(|(text, _)| GAP + small_width(text)).sum()
}

impl Caption {
    pub fn typeface(&self) -> Typeface {
        if self.is_bold { BOLD } else { Typeface::default() }
    }

    pub fn button_width(&self, side: Side) -> f64 {
        self.button_widths[side as usize]
    }

    /// The part of a box in `rect` that its button takes, if it has that.
    pub fn button_in(&self, rect: Rect, side: Side) -> Option<Rect> {
        let size = Point::new(self.button_width(side), BOX_HEIGHT);
        let aside = Point::new(f64::from(side.sign()) * (rect.size().x - size.x) / 2.0, 0.0);
        self.buttons[side as usize].as_ref().map(|_| Rect::centered(rect.center() + aside, size))
    }

    pub fn width(&self) -> f64 {
        let sign = if self.has_sign { SIGN_WIDTH } else { 0.0 };
        let text = sign + width_of(&self.name, self.typeface(), TEXT_SIZE) + remarks_width(&self.remarks);
        (self.button_width(Side::In) + PADDING + text + PADDING + self.button_width(Side::Out)).ceil()
    }
}

fn button_width(text: &str) -> f64 {
    (small_width(text) + 2.0 * GAP).max(LEAST_BUTTON_WIDTH)
}

/// Lets the names of the nodes in a flat section start in one line.
pub fn align(captions: &mut [Caption], folded: &Folded, scope: &Scope) {
    for section in (0..scope.sections.len()).filter(|&section| scope.sections[section].is_flat) {
        let is_member = |own: &FoldedBox| own.section == section && matches!(own.key, Key::Node(_));
        let mut members: Vec<_> = captions.iter_mut().zip(&folded.boxes).filter(|(_, own)| is_member(own)).collect();
        let widest = members.iter().map(|(caption, _)| caption.button_width(Side::In)).fold(0.0, f64::max);
        members.iter_mut().for_each(|(caption, _)| caption.button_widths[Side::In as usize] = widest);
    }
}

fn changes(counts: [usize; 3]) -> impl Iterator<Item = Remark> {
    count_texts(counts).map(|(change, text)| (text, Some(change)))
}

/// A single edge needs no count, and its line tells its change.
pub fn of_arrow(arrow: &Arrow) -> Vec<Remark> {
    let count = (arrow.edges.len() > 1).then(|| (grouped(arrow.edges.len()), None));
    count.into_iter().chain(changes(arrow.changes).filter(|_| arrow.change().is_none())).collect()
}

pub struct Writer<'a> {
    pub details: &'a Details,
    pub regions: &'a Regions<'a>,
    pub folded: &'a Folded,
    pub focus: &'a Focus,
    pub chosen: &'a [u32],
}

impl Writer<'_> {
    pub fn of_box(&self, number: usize, counts: &Counts) -> Caption {
        let own = &self.folded.boxes[number];
        let (name, count) = match own.key {
            Key::Node(node) => return self.of_node(node, own.frame, counts),
            Key::Region(list) => {
                (cut(self.regions.name(list.region), BOLD, TEXT_SIZE, WIDEST_NAME), Some(own.nodes.len()))
            }
            Key::Rest(_) => (format!("{} more", grouped(own.nodes.len())), None),
        };
        let remarks = count.map(|count| (grouped(count), None)).into_iter().chain(changes(counts.changes)).collect();
        Caption { name, is_bold: count.is_some(), remarks, ..Caption::default() }
    }

    fn of_node(&self, node: u32, frame: u32, counts: &Counts) -> Caption {
        let button = |side: Side| match counts.hidden_edges[side as usize] {
            0 => self.focus.steps.contains(&Step::Add(node, side)).then(|| "–".to_owned()),
            hidden => Some(format!("+{}", grouped(hidden))),
        };
        let buttons = Side::BOTH.map(button);
        let loops = (counts.inner_edges > 0).then(|| (counted(counts.inner_edges, "loop"), None));
        let mut caption = Caption {
            name: String::new(),
            is_bold: self.chosen.contains(&node),
            has_sign: true,
            remarks: Vec::from_iter(loops),
            button_widths: buttons.each_ref().map(|text| text.as_ref().map_or(0.0, |text| button_width(text))),
            buttons,
        };
        let title = self.details.graph.title(node);
        let styled = self.details.styled();
        let name = self.within_frame(title, frame).filter(|_| styled.labels.is_none());
        let name = name.unwrap_or_else(|| self.details.label_text(node, WIDEST_NAME, styled));
        caption.name = cut(name, caption.typeface(), TEXT_SIZE, WIDEST_NAME);
        caption
    }

    /// What follows the name of its frame in the `title` of a node, if that is a path through the frame's folder.
    fn within_frame<'t>(&self, title: &'t str, frame: u32) -> Option<&'t str> {
        let frames = &self.folded.frames;
        let frame =
            self.folded.nesting.lineage(frame).find(|&frame| matches!(frames[frame as usize].key, Key::Region(_)))?;
        let name = self.regions.name(frames[frame as usize].region);
        let after = |(start, _): (usize, &str)| {
            let is_whole_word = start == 0 || title[..start].ends_with(SEPARATORS);
            let rest = title[start + name.len()..].strip_prefix(SEPARATORS).filter(|_| is_whole_word)?;
            Some(rest.trim_start_matches(SEPARATORS)).filter(|rest| !rest.is_empty())
        };
        title.rmatch_indices(name).find_map(after).filter(|_| !name.is_empty())
    }

    pub fn of_frame(&self, frame: &FoldedFrame) -> Caption {
        let Key::Region(list) = frame.key else {
            return Caption {
                name: format!("{} more", grouped(frame.node_count)),
                has_sign: true,
                ..Caption::default()
            };
        };
        // A region in which all lies in one part opens as that part.
        let skipped = if list.region == WHOLE { 0 } else { self.regions.nesting.depth(list.region) as usize - 1 };
        let name = on_one_line(&self.regions.path(frame.region)[skipped..].join(" › "));
        Caption {
            name: cut(&name, BOLD, TEXT_SIZE, 1.5 * WIDEST_NAME),
            is_bold: true,
            has_sign: list.region != WHOLE,
            remarks: vec![(grouped(frame.node_count), None)],
            ..Caption::default()
        }
    }
}
