//! Curves and label places for edges that no layout has made room for.

use rstar::RTree;
use rstar::primitives::Rectangle;
use rustc_hash::FxHashMap;

use super::MergedEdges;
use crate::figure::Figure;
use graphmaps_graph::Graph;
use graphmaps_graph::geometry::{Curve, Point, Rect, Segment};

/// Between edges that join the same nodes, and the most that all of them take together.
const FAN_STEP: f64 = 14.0;
const WIDEST_FAN: f64 = 200.0;
/// They have parted this far from a node's outline.
pub const FAN_LENGTH: f64 = 45.0;
/// A route's bends are rounded within this distance, as rails are.
const ROUNDING: f64 = 11.0;
/// How far a first loop reaches from its node, and each next one from the one before.
const FIRST_LOOP: f64 = 20.0;
const LOOP_STEP: f64 = 11.0;
/// Between a label and its edge.
pub const LABEL_GAP: f64 = 3.0;

/// An edge's place among those that join the same two nodes.
#[derive(Clone, Copy)]
pub struct Fan {
    pub turn: usize,
    pub count: usize,
    /// Whether it runs from the higher number to the lower.
    is_turned: bool,
}

impl Fan {
    /// How far the edge lies beside its route.
    pub fn aside(self) -> f64 {
        let aside = (self.turn as f64 - (self.count - 1) as f64 / 2.0) * FAN_STEP.min(WIDEST_FAN / self.count as f64);
        if self.is_turned { -aside } else { aside }
    }
}

/// The place of each of `edges` among the others.
pub fn fans(graph: &Graph, edges: &[u32]) -> Vec<Fan> {
    let ends = |edge: u32| graph.edges[edge as usize];
    let key = |edge: u32| (ends(edge).source.min(ends(edge).target), ends(edge).source.max(ends(edge).target));
    let mut counts = FxHashMap::default();
    let turn = |&edge: &u32| *counts.entry(key(edge)).and_modify(|count| *count += 1).or_insert(1) - 1;
    let turns: Vec<usize> = edges.iter().map(turn).collect();
    let fan = |(&edge, turn)| Fan { turn, count: counts[&key(edge)], is_turned: ends(edge).source > ends(edge).target };
    edges.iter().zip(turns).map(fan).collect()
}

/// Each edge of `graph` that is drawn, with its place among the others.
pub fn visible_edges(graph: &Graph, merged: &MergedEdges) -> Vec<(u32, Fan)> {
    let is_drawn = |&edge: &u32| !graph.edges[edge as usize].invisible && merged.is_drawn(edge);
    let edges: Vec<u32> = (0..graph.edge_count() as u32).filter(is_drawn).collect();
    edges.iter().copied().zip(fans(graph, &edges)).collect()
}

/// What an edge ends at.
#[derive(Clone, Copy)]
pub struct End<'a> {
    pub center: Point,
    pub form: EndForm<'a>,
}

#[derive(Clone, Copy)]
pub enum EndForm<'a> {
    Figure(&'a Figure),
    /// With its radius.
    Dot(f64),
}

impl End<'_> {
    pub fn contains(&self, point: Point) -> bool {
        match self.form {
            EndForm::Figure(figure) => figure.contains(point - self.center),
            EndForm::Dot(radius) => point.distance(self.center) < radius,
        }
    }

    /// How far its outline is in a `direction` of length one.
    fn reach(&self, direction: Point) -> f64 {
        match self.form {
            EndForm::Figure(figure) => figure.reach(direction),
            EndForm::Dot(radius) => radius,
        }
    }
}

/// `curve`, without what lies inside its `ends`.
pub fn between(curve: Curve, ends: [End<'_>; 2]) -> Curve {
    curve.leaving(|point| ends[0].contains(point)).entering(|point| ends[1].contains(point))
}

/// Along a `route` from centre to centre, and beside any other edges that take it.
pub fn along(route: &[Point], fan: Fan, ends: [End<'_>; 2]) -> Curve {
    let aside = fan.aside();
    let (Some(first), Some(last)) = (Segment::along(route).next(), Segment::along(route).last()) else {
        return Curve::default();
    };
    if aside == 0.0 {
        return between(Curve::rounded(route, ROUNDING), ends);
    }
    let offset = (last.to - first.from).unit().perpendicular() * aside;
    let parted = |end: End<'_>, toward: Point| {
        let direction = (toward - end.center).unit();
        end.center + direction * (end.reach(direction) + FAN_LENGTH).min(0.4 * end.center.distance(toward))
    };
    let inner = [&[parted(ends[0], first.to)], &route[1..route.len() - 1], &[parted(ends[1], last.from)]].concat();
    let moved = inner.into_iter().map(|point| point + offset);
    let corners: Vec<Point> = [first.from].into_iter().chain(moved).chain([last.to]).collect();
    between(Curve::rounded(&corners, FAN_LENGTH), ends)
}

/// Loops that lie one round the other on one side of a node.
#[derive(Clone, Copy, Default)]
pub struct Loops {
    count: u32,
    /// How far they reach from the node, with their labels.
    pub reach: f64,
}

impl Loops {
    /// Makes room for one more, with a label so wide beyond it. Returns how far it reaches itself.
    pub fn add(&mut self, label_width: Option<f64>) -> f64 {
        let own = self.reach + if self.count == 0 { FIRST_LOOP } else { LOOP_STEP };
        (self.count, self.reach) = (self.count + 1, own + label_width.map_or(0.0, |width| width + LABEL_GAP));
        own
    }

    /// Adds one on the `side` of `end`. Returns it, with the centre of a `label` of that size.
    pub fn draw(&mut self, end: End<'_>, side: Point, label: Option<Point>) -> (Curve, Option<Point>) {
        let width = label.map(|size| size.dot(side).abs());
        let outline = end.reach(side);
        let reach = self.add(width);
        let across = side.perpendicular();
        let spread = (12.0 + 7.0 * f64::from(self.count)).min(60.0);
        let foot = across * (0.45 * end.reach(across)).min(spread / 4.0);
        let base = end.center + side * (outline - 8.0).max(0.0) * 0.9;
        let far = base + (end.center + side * (outline + reach) - base) * (4.0 / 3.0);
        let mut curve = Curve::starting_at(end.center);
        curve.line_to(base - foot);
        curve.bend_to(far - across * spread, far + across * spread, base + foot);
        curve.line_to(end.center);
        (between(curve, [end; 2]), width.map(|width| end.center + side * (outline + reach + LABEL_GAP + width / 2.0)))
    }
}

/// Finds places for labels beside their edges, where they cover nothing that it knows of.
#[derive(Default)]
pub struct CollisionIndex {
    taken: RTree<Rectangle<[f64; 2]>>,
}

impl CollisionIndex {
    /// With these boxes `taken` already.
    pub fn beside(taken: impl IntoIterator<Item = Rect>) -> Self {
        let mut occupied = Self::default();
        for rect in taken {
            occupied.take(rect);
        }
        occupied
    }

    pub fn take(&mut self, rect: Rect) {
        if rect.min.is_finite() && rect.max.is_finite() {
            self.taken.insert(rect.envelope().into());
        }
    }

    pub fn is_free(&self, rect: Rect) -> bool {
        self.taken.locate_in_envelope_intersecting(rect.envelope()).next().is_none()
    }

    /// Gives each of `labels` that has no centre yet one beside `curve`, free or not.
    pub fn place_rest(&mut self, curve: &Curve, labels: &[Option<Figure>; 3], centers: &mut [Option<Point>; 3]) {
        for (which, (label, center)) in labels.iter().zip(centers).enumerate() {
            if let (Some(label), None, false) = (label, &center, curve.is_empty()) {
                let places = label_places(&curve.flattened(0.5), which, label.size);
                let is_free = |&&place: &&Point| self.is_free(label.bounds.shifted(place));
                let place = *places.iter().find(is_free).unwrap_or(&places[0]);
                self.take(label.bounds.shifted(place));
                *center = Some(place);
            }
        }
    }
}

/// The centres, best first, for a label of this `size` at the start, the middle or the end of the line with these
/// `corners`: `which` is 0, 1 or 2. The middle of a long line may be out of sight, so its last places are near the
/// ends.
pub fn label_places(corners: &[Point], which: usize, size: Point) -> Vec<Point> {
    const SHARES: [f64; 7] = [0.5, 0.4, 0.6, 0.3, 0.7, 0.2, 0.8];
    const AT_AN_END: [f64; 5] = [10.0, 18.0, 28.0, 42.0, 60.0];
    const NEAR_AN_END: [f64; 4] = [70.0, 120.0, 180.0, 260.0];
    let length: f64 = Segment::along(corners).map(Segment::length).sum();
    let from_end = |distance: f64| [distance.min(length / 2.0), length - distance.min(length / 2.0)];
    let distances = match which {
        1 => [&SHARES.map(|share| share * length), NEAR_AN_END.map(from_end).as_flattened()].concat(),
        _ => AT_AN_END.map(|distance| from_end(distance)[which / 2]).to_vec(),
    };
    let on_both_sides = |distance: f64| {
        let (point, direction) = point_along(corners, distance);
        // Above or to the right first.
        let normal = direction.perpendicular() * if direction.y + direction.x > 0.0 { -1.0 } else { 1.0 };
        let away = LABEL_GAP + (size.x * normal.x.abs() + size.y * normal.y.abs()) / 2.0;
        [point + normal * away, point - normal * away]
    };
    distances.into_iter().flat_map(on_both_sides).collect()
}

/// The point so far along the line with these `corners`, and the line's direction there.
fn point_along(corners: &[Point], mut distance: f64) -> (Point, Point) {
    let mut found = (corners.first().copied().unwrap_or_default(), Point::new(1.0, 0.0));
    for piece in Segment::along(corners) {
        let direction = (piece.to - piece.from).unit();
        found = (piece.from + direction * distance.min(piece.length()), direction);
        distance -= piece.length();
        if distance <= 0.0 {
            break;
        }
    }
    found
}
