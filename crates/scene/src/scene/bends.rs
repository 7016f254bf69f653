//! Rounding the corners where lines meet. At a junction each line curves into the one that it most likely goes on
//! along, as at a railway's switch, so no junction is a point that could be taken for a node.
//!
//! This is done in pixels of the screen, and only in the picture: a map's routes stay straight between their bends.

use rustc_hash::FxHashMap;

use graphmaps_graph::csr::Csr;
use graphmaps_graph::geometry::{Point, Segment};

/// A curve starts at most this many pixels before its corner. More would cut into the dots that routes bend round.
pub const REACH: f64 = 11.0;
/// A curve that would stray from its corner by fewer pixels than this is left out.
const LEAST_BULGE: f64 = 0.4;
/// The straight pieces of a curve stray from it by about this many pixels.
const TOLERANCE: f64 = 0.2;
/// Of two ways on, one with twice the traffic counts as straighter by this much of a cosine.
const PULL_OF_TRAFFIC: f64 = 0.08;
share_with_the_page!(REACH, PULL_OF_TRAFFIC);

/// A line on the map, with the number of routes on it.
pub type JoinedLine = (Segment, u32);

/// One end of a line, as the line's index and 0 for its start or 1 for its end.
type End = (usize, usize);

/// Visits the pieces that draw `lines`, each with its line's index, in the order of `lines`.
/// `pixel` is the length of a pixel. Lines end sharply where `is_node` says so.
pub fn round(lines: &[JoinedLine], pixel: f64, is_node: impl Fn(Point) -> bool, mut visit: impl FnMut(usize, Segment)) {
    let curves = curves(lines, pixel, is_node);
    for (index, (&(line, _), [first, last])) in lines.iter().zip(curves).enumerate() {
        visit(
            index,
            Segment::new(first.map_or(line.from, |curve| curve.start), last.map_or(line.to, |curve| curve.start)),
        );
        for curve in [first, last].into_iter().flatten().filter(|curve| curve.is_drawn) {
            curve.for_each_piece(pixel, |piece| visit(index, piece));
        }
    }
}

/// A parabola that leaves one line for another, round their corner.
#[derive(Clone, Copy)]
struct Curve {
    start: Point,
    corner: Point,
    end: Point,
    /// Of two lines that curve into each other, only the earlier draws the curve.
    is_drawn: bool,
}

impl Curve {
    fn at(&self, share: f64) -> Point {
        self.start.lerp(self.corner, share).lerp(self.corner.lerp(self.end, share), share)
    }

    fn bulge(&self) -> f64 {
        Segment::new(self.start, self.end).distance(self.corner) / 2.0
    }

    fn for_each_piece(&self, pixel: f64, mut visit: impl FnMut(Segment)) {
        let count = (self.bulge() / (TOLERANCE * pixel)).sqrt().round().max(1.0) as u8;
        let point = |step: u8| self.at(f64::from(step) / f64::from(count));
        for step in 0..count {
            visit(Segment::new(point(step), point(step + 1)));
        }
    }
}

/// For each line, the curves at its two ends.
fn curves(lines: &[JoinedLine], pixel: f64, is_node: impl Fn(Point) -> bool) -> Vec<[Option<Curve>; 2]> {
    let point = |(line, end): End| if end == 0 { lines[line].0.from } else { lines[line].0.to };
    let mut corners = FxHashMap::with_capacity_and_hasher(2 * lines.len(), Default::default());
    let mut number = |end: End| {
        let count = corners.len() as u32;
        *corners.entry(key(point(end))).or_insert(count)
    };
    let ends: Vec<(u32, End)> = (0..2 * lines.len()).map(|at| (at / 2, at % 2)).map(|end| (number(end), end)).collect();
    let meetings = Csr::group(corners.len(), ends.iter().copied());

    let mut curves = vec![[None; 2]; lines.len()];
    let mut arms = Vec::new();
    for meeting in meetings.rows() {
        let corner = point(meeting[0]);
        if meeting.len() == 1 || is_node(corner) {
            continue;
        }
        arms.clear();
        arms.extend(meeting.iter().map(|&(line, end)| Arm::new(point((line, 1 - end)) - corner, lines[line].1, pixel)));
        for (own, &(line, end)) in meeting.iter().enumerate() {
            let other = continuation(&arms, own);
            let is_mutual = continuation(&arms, other) == own;
            let is_drawn = own < other || !is_mutual;
            let curve =
                Curve { start: corner + arms[own].reach(), corner, end: corner + arms[other].reach(), is_drawn };
            // Two lines that run on nearly straight into each other keep their corner.
            if !is_mutual || curve.bulge() >= LEAST_BULGE * pixel {
                curves[line][end] = Some(curve);
            }
        }
    }
    curves
}

/// Exact coordinates end in many zero bits, so the high ones are folded in for the hash.
pub fn key(point: Point) -> [u64; 2] {
    point.bits().map(|bits| bits ^ bits >> 32)
}

/// A line, as seen from a corner.
struct Arm {
    direction: Point,
    /// How far along it a curve starts.
    length: f64,
    pull: f64,
}

impl Arm {
    fn new(offset: Point, traffic: u32, pixel: f64) -> Self {
        let direction = offset.unit();
        let length = (offset.length() / 2.0).min(REACH * pixel);
        Self { direction, length, pull: PULL_OF_TRAFFIC * f64::from(traffic.max(1).ilog2()) }
    }

    fn reach(&self) -> Point {
        self.direction * self.length
    }
}

/// The arm that `own` curves into.
fn continuation(arms: &[Arm], own: usize) -> usize {
    let appeal = |other: usize| arms[other].pull - arms[other].direction.dot(arms[own].direction);
    (0..arms.len()).filter(|&other| other != own).max_by(|&a, &b| appeal(a).total_cmp(&appeal(b))).unwrap_or(own)
}

#[cfg(test)]
mod tests {
    use super::*;

    const CORNER: Point = Point::new(100.0, 100.0);

    fn pieces(far_ends: &[(f64, f64)], is_node: bool) -> Vec<Segment> {
        let lines: Vec<JoinedLine> =
            far_ends.iter().map(|&(x, y)| (Segment::new(Point::new(x, y), CORNER), 1)).collect();
        let mut pieces = Vec::new();
        round(&lines, 1.0, |_| is_node, |_, piece| pieces.push(piece));
        pieces
    }

    fn loose_ends(pieces: &[Segment]) -> usize {
        let ends = || pieces.iter().flat_map(|piece| [piece.from, piece.to]);
        ends().filter(|end| ends().filter(|other| other.distance(*end) < 1e-9).count() == 1).count()
    }

    #[test]
    fn a_right_angle_is_cut_but_not_at_a_node() {
        let miss = |is_node| {
            let pieces = pieces(&[(0.0, 100.0), (100.0, 0.0)], is_node);
            assert_eq!(loose_ends(&pieces), 2);
            pieces.iter().map(|piece| piece.distance(CORNER)).fold(f64::MAX, f64::min)
        };
        assert!((3.5..4.2).contains(&miss(false)), "{}", miss(false));
        assert_eq!(miss(true), 0.0);
    }

    #[test]
    fn a_side_line_curves_into_the_straighter_way_on() {
        let pieces = pieces(&[(0.0, 100.0), (200.0, 100.0), (40.0, 40.0)], false);
        assert!(pieces[..2].iter().all(|through| through.to == CORNER));
        assert!(pieces.last().unwrap().to.distance(CORNER + Point::new(REACH, 0.0)) < 1e-9);
    }
}
