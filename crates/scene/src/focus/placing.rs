//! Where the boxes, frames, arrows and counts of a diagram go.

use std::cmp::{Ordering, Reverse};

use super::FocusDiagram;
use super::captions::{self, BOX_HEIGHT, GAP, TITLE_HEIGHT};
use super::request::SectionId;
use super::scope::{Kind, Scope};
use graphmaps_graph::analysis::quantile;
use graphmaps_graph::geometry::{Curve, Point, Rect, Segment};
use graphmaps_graph::{Progress, Result};
use graphmaps_map::layout::plain::{Line, PlainArrow, PlainBox, PlainInput};

/// In pixels: the height of an arrow's count, and the steps in which it looks for a place along its arrow.
pub const COUNT_HEIGHT: f64 = 12.0;
const COUNT_STEP: f64 = 7.0;
/// A count leaves this much of each end of its arrow free.
const FREE_END: f64 = 10.0;
/// If layers run across the page, a box grows by this much for each arrow on its busier side, up to this height.
const HEIGHT_PER_ARROW: f64 = 6.0;
const TALLEST_BOX: f64 = 190.0;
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

/// `orders` tell for each arrow which end comes first. What `diagram` shares with a `previous` one stays in its place.
pub fn place(
    diagram: &FocusDiagram,
    orders: &[Ordering],
    scope: &Scope,
    previous: Option<&FocusDiagram>,
    progress: &Progress,
) -> Result<Places> {
    if diagram.boxes().is_empty() {
        return Ok(Places::default());
    }
    let lay_out = |is_sideways: bool| input(diagram, orders, scope, previous, is_sideways).lay_out(progress);
    let mut is_sideways = previous.map_or(scope.kind == Kind::Neighbourhood, |previous| previous.places.is_sideways);
    let mut layout = lay_out(is_sideways)?;
    if previous.is_none() && scope.kind == Kind::Answer && scale_for(layout.frames[0]) < 1.0 {
        let sideways = lay_out(true)?;
        is_sideways = scale_for(sideways.frames[0]) > SIDEWAYS_GAIN * scale_for(layout.frames[0]);
        if is_sideways {
            layout = sideways;
        }
    }
    let shift = previous.map_or(Point::ZERO, |previous| usual_move(diagram, &layout.boxes, previous));
    let curve = |(curve, &order): (&Curve, &Ordering)| {
        let curve = curve.mapped(|point| point + shift);
        if order == Ordering::Greater { curve.reversed() } else { curve }
    };
    let curves: Vec<Curve> = layout.curves.iter().zip(orders).map(curve).collect();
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
    places.frames[0] = all.fold(places.frames[0], Rect::union);
    Ok(places)
}

fn scale_for(bounds: Rect) -> f64 {
    (USUAL_ROOM.x / bounds.size().x).min(USUAL_ROOM.y / bounds.size().y)
}

fn input(
    diagram: &FocusDiagram,
    orders: &[Ordering],
    scope: &Scope,
    previous: Option<&FocusDiagram>,
    is_sideways: bool,
) -> PlainInput {
    let mut arrows_at = vec![[0u32; 2]; diagram.boxes().len()];
    for (arrow, &order) in diagram.arrows.iter().zip(orders).filter(|(arrow, _)| is_sideways && !arrow.is_faint) {
        arrows_at[arrow.from][usize::from(order == Ordering::Greater)] += 1;
        arrows_at[arrow.to][usize::from(order != Ordering::Greater)] += 1;
    }
    let height = |[one, other]: [u32; 2]| (HEIGHT_PER_ARROW * f64::from(one.max(other))).clamp(BOX_HEIGHT, TALLEST_BOX);
    let plain_box = |number: usize| PlainBox {
        size: Point::new(diagram.captions[number].width(), height(arrows_at[number])),
        frame: diagram.boxes()[number].frame,
        former: previous.and_then(|previous| previous.place_for(&diagram.boxes()[number])).map(Rect::center),
    };
    let section = |number: usize| &scope.sections[diagram.boxes()[number].section];
    let mut arrows = Vec::new();
    for (arrow, &order) in diagram.arrows.iter().zip(orders) {
        let ends = if order == Ordering::Greater { [arrow.to, arrow.from] } else { [arrow.from, arrow.to] };
        // A faint arrow takes no room, but must not point backward unless it closes a cycle.
        let least_span = match arrow.is_faint && section(arrow.from).id == section(arrow.to).id {
            true => (arrow.is_directed && order == Ordering::Less).then_some(0),
            false => Some(1),
        };
        arrows.push(PlainArrow {
            ends: ends.map(|end| end as u32),
            least_span: least_span.filter(|_| order != Ordering::Equal),
            line: if arrow.is_faint { Line::Detour } else { Line::Planned },
        });
    }
    // What points to the subject lies before all of it, and what it points to after.
    let all = 0..diagram.boxes().len();
    let layer = |number: usize| if let SectionId::Layer(layer) = section(number).id { Some(layer) } else { None };
    for (first, second) in all.clone().flat_map(|first| all.clone().map(move |second| (first, second))) {
        if layer(first).zip(layer(second)).is_some_and(|(first, second)| first + 1 == second) {
            arrows.push(PlainArrow { ends: [first as u32, second as u32], least_span: Some(1), line: Line::None });
        }
    }
    let title = |caption: &captions::Caption| Point::new(caption.width(), TITLE_HEIGHT);
    PlainInput {
        boxes: all.map(plain_box).collect(),
        arrows,
        frames: diagram.folded.nesting.clone(),
        titles: diagram.titles.iter().map(title).collect(),
        is_sideways,
    }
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
        let remarks = captions::of_arrow(&arrows[arrow]);
        if remarks.is_empty() {
            continue;
        }
        let size = Point::new(captions::remarks_width(&remarks) + GAP - 2.0, COUNT_HEIGHT);
        let spots = spots_along(&places.lines[arrow], size.x.max(size.y) / 2.0 + FREE_END);
        // Where many arrows fan out, they are furthest apart at their other ends.
        let [from, to] = [arrows[arrow].from, arrows[arrow].to].map(|end| diagram.arrows_at(end));
        let best = match from.cmp(&to) {
            Ordering::Less if places.is_sideways => 0,
            Ordering::Greater if places.is_sideways => spots.len(),
            _ => spots.len() / 2,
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
    const MOST: f64 = 24.0;
    let length: f64 = Segment::along(line).map(Segment::length).sum();
    let room = (length - 2.0 * free).max(0.0);
    let count = (room / COUNT_STEP).floor().clamp(1.0, MOST);
    let at = |distance: f64| {
        let mut left = distance;
        Segment::along(line).find_map(|piece| {
            left -= piece.length();
            (left <= 0.0 && piece.length() > 0.0).then(|| piece.to.lerp(piece.from, -left / piece.length()))
        })
    };
    (0..count as usize).filter_map(|turn| at((length - room) / 2.0 + room * (turn as f64 + 0.5) / count)).collect()
}
