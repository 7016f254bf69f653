//! Where the boxes, frames, arrows and counts of a diagram go.

use std::cmp::Reverse;

use super::captions::{self, BOX_HEIGHT, GAP, TITLE_HEIGHT};
use super::scope::Kind;
use super::{Arrow, FocusDiagram, FoldedBox};
use graphmaps_graph::analysis::quantile;
use graphmaps_graph::geometry::{Curve, Point, Rect, Segment};
use graphmaps_graph::{Progress, Result};
use graphmaps_map::layout::plain::{PlainArrow, PlainBox, PlainInput};

/// In pixels: the height of an arrow's count, and the steps in which it looks for a place along its arrow.
const COUNT_HEIGHT: f64 = 12.0;
const COUNT_STEP: f64 = 4.0;
/// A count leaves this much of each end of its arrow free.
const FREE_END: f64 = 8.0;
/// If layers run across the page, a box grows by this much for each arrow on its busier side, up to this height. The
/// first is for the subject. Other boxes grow less, since they push their neighbours aside.
const HEIGHT_PER_ARROW: [f64; 2] = [6.0, 2.0];
const TALLEST_BOX: f64 = 190.0;
/// What reaches beyond a box: the width of its outline, and the box behind a folded one.
const RIM: f64 = 3.0;
/// The shape of the room that a diagram usually has.
const USUAL_ROOM: Point = Point::new(900.0, 800.0);
/// Layers run down the page unless running across lets the diagram be so many times as large.
const SIDEWAYS_GAIN: f64 = 1.2;

/// In pixels at full scale, with y down.
#[derive(Default)]
pub struct Places {
    pub boxes: Vec<Rect>,
    /// That of `WHOLE` holds everything.
    pub frames: Vec<Rect>,
    /// By arrow: from its start to its tip, the same as a polyline, and the box of its count.
    pub curves: Vec<Curve>,
    pub lines: Vec<Vec<Point>>,
    pub counts: Vec<Option<Rect>>,
    pub is_sideways: bool,
}

impl Places {
    pub fn bounds(&self) -> Rect {
        self.frames.first().copied().unwrap_or(Rect::at(Point::ZERO))
    }
}

/// `layers` are by box. What `diagram` shares with a `previous` one stays in its place.
pub fn place(
    diagram: &FocusDiagram,
    layers: &[u32],
    previous: Option<&FocusDiagram>,
    progress: &Progress,
) -> Result<Places> {
    if diagram.boxes().is_empty() {
        return Ok(Places::default());
    }
    let lay_out = |is_sideways: bool| input(diagram, layers, previous, is_sideways).lay_out(progress);
    let is_star = diagram.kind == Kind::Neighbourhood && !diagram.focus.has_all_edges;
    let mut is_sideways = previous.map_or(is_star, |previous| previous.places.is_sideways);
    let mut layout = lay_out(is_sideways)?;
    if previous.is_none() && !is_star && diagram.kind != Kind::Architecture && scale_for(layout.frames[0]) < 1.0 {
        let sideways = lay_out(true)?;
        is_sideways = scale_for(sideways.frames[0]) > SIDEWAYS_GAIN * scale_for(layout.frames[0]);
        if is_sideways {
            layout = sideways;
        }
    }
    let shift = previous.map_or(Point::ZERO, |previous| usual_move(diagram, &layout.boxes, previous));
    let curves: Vec<Curve> = layout.curves.iter().map(|curve| curve.mapped(|point| point + shift)).collect();
    let mut places = Places {
        boxes: layout.boxes.iter().map(|rect| rect.shifted(shift)).collect(),
        frames: layout.frames.iter().map(|rect| rect.shifted(shift)).collect(),
        lines: curves.iter().map(|curve| curve.flattened(0.3)).collect(),
        counts: Vec::new(),
        curves,
        is_sideways,
    };
    places.counts = place_counts(diagram, &places);
    let all =
        places.counts.iter().flatten().copied().chain(places.lines.iter().flatten().map(|&point| Rect::at(point)));
    let rects = places.boxes.iter().chain(&places.frames[1..]).copied();
    places.frames[0] = all.chain(rects).fold(Rect::EMPTY, Rect::union).inflated(RIM);
    Ok(places)
}

fn scale_for(bounds: Rect) -> f64 {
    (USUAL_ROOM.x / bounds.size().x).min(USUAL_ROOM.y / bounds.size().y)
}

fn input(diagram: &FocusDiagram, layers: &[u32], previous: Option<&FocusDiagram>, is_sideways: bool) -> PlainInput {
    let mut arrows_at = vec![[0u32; 2]; layers.len()];
    let mut leads = vec![0.0; layers.len()];
    for arrow in diagram.arrows.iter().filter(|arrow| is_sideways && !arrow.is_faint) {
        let is_backward = layers[arrow.from] > layers[arrow.to];
        arrows_at[arrow.from][usize::from(is_backward)] += 1;
        arrows_at[arrow.to][usize::from(!is_backward)] += 1;
        let end = quieter_end(diagram, arrow);
        leads[end] = count_size(arrow).map_or(0.0, |size| size.x + FREE_END).max(leads[end]);
    }
    let height = |number: usize| {
        let [one, other] = arrows_at[number];
        let each = HEIGHT_PER_ARROW[usize::from(!diagram.is_chosen(number))];
        (each * f64::from(one.max(other))).clamp(BOX_HEIGHT, TALLEST_BOX)
    };
    let plain_box = |(number, own): (usize, &FoldedBox)| PlainBox {
        size: Point::new(diagram.captions[number].width(), height(number)),
        layer: layers[number],
        lead: leads[number],
        frame: own.frame,
        former: previous.and_then(|previous| previous.place_for(own)).map(Rect::center),
    };
    let plain_arrow =
        |arrow: &Arrow| PlainArrow { ends: [arrow.from as u32, arrow.to as u32], is_planned: !arrow.is_faint };
    PlainInput {
        boxes: diagram.boxes().iter().enumerate().map(plain_box).collect(),
        arrows: diagram.arrows.iter().map(plain_arrow).collect(),
        frames: diagram.folded.nesting.clone(),
        titles: diagram.titles.iter().map(|title| Point::new(title.width(), TITLE_HEIGHT)).collect(),
        is_sideways,
    }
}

/// Where many arrows fan out, they are furthest apart at their other ends.
fn quieter_end(diagram: &FocusDiagram, arrow: &Arrow) -> usize {
    let arrows_at = |end: usize| {
        diagram.arrows.iter().filter(|other| !other.is_faint && [other.from, other.to].contains(&end)).count()
    };
    if arrows_at(arrow.from) < arrows_at(arrow.to) { arrow.from } else { arrow.to }
}

/// Nothing if it has no count.
fn count_size(arrow: &Arrow) -> Option<Point> {
    let remarks = captions::of_arrow(arrow);
    (!remarks.is_empty()).then(|| Point::new(captions::remarks_width(&remarks) + GAP - 2.0, COUNT_HEIGHT))
}

/// The shift that takes most of the `boxes` of `diagram` back to where they were.
fn usual_move(diagram: &FocusDiagram, boxes: &[Rect], previous: &FocusDiagram) -> Point {
    let back = |(own, rect)| Some(previous.places.boxes[previous.same_box(own)?].center() - Rect::center(rect));
    let moves: Vec<Point> = diagram.boxes().iter().zip(boxes.iter().copied()).filter_map(back).collect();
    let median = |axis: usize| quantile(moves.iter().map(|point| point.array()[axis]).collect(), 0.5);
    Point::new(median(0), median(1))
}

/// Each count sits on its arrow, where it covers least and where that arrow is told from the others.
fn place_counts(diagram: &FocusDiagram, places: &Places) -> Vec<Option<Rect>> {
    let arrows = &diagram.arrows;
    let mut order: Vec<usize> = (0..arrows.len()).collect();
    order.sort_by_key(|&arrow| (arrows[arrow].is_faint, Reverse(arrows[arrow].edges.len())));
    let titles = diagram.folded.nesting.proper().map(|frame| diagram.title_in(frame, places.frames[frame as usize]));
    let mut taken: Vec<Rect> = places.boxes.iter().copied().chain(titles).collect();
    let full: Vec<(usize, Rect)> = (0..arrows.len())
        .filter(|&arrow| !arrows[arrow].is_faint)
        .map(|arrow| (arrow, places.curves[arrow].bounds()))
        .collect();
    let mut counts = vec![None; arrows.len()];
    for arrow in order {
        let Some(size) = count_size(&arrows[arrow]) else { continue };
        let spots =
            spots_along(&places.lines[arrow], FREE_END + if places.is_sideways { size.x } else { size.y } / 2.0);
        let best = match places.is_sideways && !arrows[arrow].is_faint {
            true if quieter_end(diagram, &arrows[arrow]) == arrows[arrow].from => 0,
            true => spots.len(),
            false => spots.len() / 2,
        };
        let cost = |turn: usize| {
            let rect = Rect::centered(spots[turn], size);
            let crosses = |&&(other, bounds): &&(usize, Rect)| {
                other != arrow
                    && bounds.meets(rect)
                    && Segment::along(&places.lines[other]).any(|piece| piece.meets(rect))
            };
            let crossed = if arrows[arrow].is_faint { 0 } else { full.iter().filter(crosses).count() };
            (taken.iter().filter(|other| other.meets(rect)).count(), 3 * crossed + turn.abs_diff(best))
        };
        counts[arrow] = (0..spots.len()).min_by_key(|&turn| cost(turn)).map(|turn| Rect::centered(spots[turn], size));
        // The counts of faint arrows show only a few at a time.
        taken.extend(counts[arrow].filter(|_| !arrows[arrow].is_faint));
    }
    counts
}

/// Evenly along `line`, but for so many pixels at its ends. A short line has only its middle.
fn spots_along(line: &[Point], free: f64) -> Vec<Point> {
    const MOST: f64 = 40.0;
    let length: f64 = Segment::along(line).map(Segment::length).sum();
    let room = (length - 2.0 * free).max(0.0);
    let steps = (room / COUNT_STEP).ceil().clamp(1.0, MOST);
    let at = |distance: f64| {
        let mut left = distance;
        Segment::along(line).find_map(|piece| {
            left -= piece.length();
            (left <= 0.0 && piece.length() > 0.0).then(|| piece.to.lerp(piece.from, -left / piece.length()))
        })
    };
    (0..=steps as usize).filter_map(|turn| at((length - room) / 2.0 + room * turn as f64 / steps)).collect()
}
