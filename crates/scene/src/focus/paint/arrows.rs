//! Painting the arrows and their counts. Sizes are in pixels at full scale.

use super::{Canvas, Painter};
use crate::focus::scope::Kind;
use crate::focus::{Arrow, Side, Spot, captions};
use crate::scene::{Scene, Shape, Stroke, changes};
use graphmaps_graph::geometry::{Point, Rect, Segment};
use graphmaps_graph::graph::Rgb;

/// An arrow of one edge. The strongest is wider by so much for each doubling of its edges, up to the most.
const THINNEST: f64 = 1.0;
const WIDTH_PER_DOUBLING: f64 = 0.33;
const WIDEST: f64 = 3.6;
const FAINT_WIDTH: f64 = 0.8;
/// The strength of a faint arrow, and of one that closes a cycle. They weaken further beyond so many.
const FAINT: [f32; 2] = [0.3, 0.5];
const MANY_FAINT: f32 = 50.0;
/// What is left of the other arrows while some are pointed at.
const DIMMED: f32 = 0.25;

impl Painter<'_> {
    /// If `arrow` is one of these `spots` or ends at one: the side of that box on which it lies.
    fn side_among(&self, spots: &[Spot], arrow: usize) -> Option<Side> {
        let Arrow { from, to, .. } = self.diagram.arrows[arrow];
        let is_among = |end: usize| {
            let frames = self.diagram.folded.nesting.lineage(self.diagram.boxes()[end].frame);
            spots.contains(&Spot::Box(end)) || frames.map(Spot::Title).any(|title| spots.contains(&title))
        };
        let leaves = spots.contains(&Spot::Arrow(arrow)) || is_among(from);
        leaves.then_some(Side::Out).or(is_among(to).then_some(Side::In))
    }

    fn color_of(&self, arrow: &Arrow, side: Option<Side>) -> Rgb {
        let [from, to] = [arrow.from, arrow.to].map(|end| self.diagram.columns[end]);
        let of_subject = match self.diagram.kind {
            Kind::Neighbourhood if from == 0 || (to != 0 && to > from && from > 0) => Some(Side::Out),
            Kind::Neighbourhood if to == 0 || (to > from && to < 0) => Some(Side::In),
            _ => None,
        };
        match of_subject.or(side) {
            _ if let Some(change) = arrow.change() => self.theme.change(change),
            _ if self.diagram.marks_cycle(arrow) || arrow.is_emphasised => self.theme.mark(),
            Some(_) if !arrow.is_directed && side.is_some() => self.theme.linked(),
            Some(Side::In) if arrow.is_directed => self.theme.incoming(),
            Some(Side::Out) if arrow.is_directed => self.theme.outgoing(),
            _ => self.theme.rail(0.72),
        }
    }

    pub(super) fn arrows(&self, scene: &mut Scene) {
        let Canvas { selected, pointed, .. } = *self.canvas;
        let arrows = &self.diagram.arrows;
        // All of a subject's arrows would stand out at once, which tells nothing.
        let selected = if self.diagram.spots_of(&self.diagram.focus.subject) == selected { &[] } else { selected };
        let sides: Vec<_> = (0..arrows.len()).map(|arrow| self.side_among(pointed, arrow)).collect();
        let dims_rest = sides.iter().any(Option::is_some);
        let side_of = |arrow: usize| if dims_rest { sides[arrow] } else { self.side_among(selected, arrow) };
        let crowding = (MANY_FAINT / arrows.iter().filter(|arrow| arrow.is_faint).count() as f32).sqrt().min(1.0);
        let mut order: Vec<(usize, Option<Side>)> = (0..arrows.len()).map(|arrow| (arrow, side_of(arrow))).collect();
        order.sort_by_key(|&(arrow, side)| (side.is_some(), !arrows[arrow].is_faint, arrows[arrow].closes_cycle));
        let style = |&(number, side): &(usize, Option<Side>)| {
            let arrow = &arrows[number];
            let is_faint = arrow.is_faint && side.is_none();
            let own = if is_faint {
                FAINT[usize::from(self.diagram.marks_cycle(arrow) || arrow.change().is_some())] * crowding
            } else {
                1.0
            };
            let strength = if dims_rest && side.is_none() { DIMMED } else { 1.0 };
            // A wide line that lets the ground through would show its joints.
            let color = self.theme.background().mix(self.color_of(arrow, side), if is_faint { 1.0 } else { strength });
            (number, color, is_faint, own * if is_faint { strength } else { 1.0 } * self.share as f32)
        };
        let strongest = arrows.iter().map(|arrow| arrow.edges.len()).max().unwrap_or(1) as f64;
        for (number, color, is_faint, opacity) in order.iter().map(style) {
            scene.with_opacity(opacity, |scene| self.line(scene, number, color, is_faint, strongest));
        }
        let mut taken: Vec<Rect> = Vec::new();
        for (number, color, _, opacity) in order.iter().rev().map(style).filter(|style| !style.2) {
            let Some(rect) = self.diagram.places.counts[number] else { continue };
            if !taken.iter().any(|other| other.inflated(-2.0).meets(rect)) {
                taken.push(rect);
                scene.with_opacity(opacity, |scene| {
                    self.count(scene, number, rect, color, dims_rest && sides[number].is_none())
                });
            }
        }
    }

    /// Where a `point` of an arrow is, if it follows the boxes at its ends.
    fn dragged(&self, number: usize, point: Point) -> Point {
        let Arrow { from, to, .. } = self.diagram.arrows[number];
        let [start, end] = [from, to].map(|end| self.diagram.rect(end).center());
        point + self.moves[from].lerp(self.moves[to], Segment::new(start, end).nearest_share(point))
    }

    /// `strongest` is the most edges that any arrow has.
    fn line(&self, scene: &mut Scene, number: usize, color: Rgb, is_faint: bool, strongest: f64) {
        let view = self.canvas.view;
        let arrow = &self.diagram.arrows[number];
        let mut curve = self.diagram.places.curves[number].mapped(|point| view.to_screen(self.dragged(number, point)));
        if curve.is_empty() {
            return;
        }
        let range = (WIDTH_PER_DOUBLING * strongest.log2()).min(WIDEST - THINNEST);
        let share = ((arrow.edges.len() as f64 - 1.0) / strongest).sqrt();
        let full = THINNEST + range * share + f64::from(arrow.is_emphasised);
        let width = if is_faint { FAINT_WIDTH } else { full };
        if arrow.is_directed {
            let tip = curve.end();
            let length = ((5.0 + 1.7 * width) * view.scale).min(0.8 * tip.distance(curve.start()));
            curve = curve.entering(|point| point.distance(tip) < length);
            scene.shapes.push((Shape::Arrowhead { axis: Segment::new(curve.end(), tip) }, color.with_opacity(1.0)));
        }
        let width = width * view.scale;
        let dashes = arrow.change().and_then(|change| changes::dashes(change, width));
        scene.add_path(curve, Some(Stroke { width, dashes }), color.with_opacity(1.0));
    }

    fn count(&self, scene: &mut Scene, number: usize, rect: Rect, color: Rgb, is_dimmed: bool) {
        let rect = Rect::centered(self.dragged(number, rect.center()), rect.size());
        self.fill(scene, rect, rect.size().y / 2.0, self.theme.background());
        let left = Point::new(rect.min.x - 1.0, rect.center().y);
        self.remarks(
            scene,
            &captions::of_arrow(&self.diagram.arrows[number]),
            left,
            color.mix(self.theme.text(), if is_dimmed { 0.1 } else { 0.45 }),
        );
    }
}
