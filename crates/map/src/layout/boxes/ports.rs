//! Where an edge leaves a node, if the file names a field or a compass point.
//!
//! An edge *faces* down the frame at its upper end and up at its lower one. If its port lies on another side, it goes
//! round the node in a *lane*. All points here are measured from the node's centre.

use super::input::Turn;
use crate::figure::{Figure, Mark};
use graphmaps_graph::geometry::{Point, Rect};

/// How far an edge runs straight out of a port before it turns, and how far apart lanes lie.
pub const STUB: f64 = 14.0;
const LANE_STEP: f64 = 6.0;
/// Lanes beyond this many lie on each other.
const MOST_LANES: usize = 8;
const DIRECTIONS: [Point; 4] =
    [Point::new(1.0, 0.0), Point::new(0.0, 1.0), Point::new(-1.0, 0.0), Point::new(0.0, -1.0)];
const COMPASS: [(&str, f64, f64); 8] = [
    ("n", 0., -1.),
    ("ne", 1., -1.),
    ("e", 1., 0.),
    ("se", 1., 1.),
    ("s", 0., 1.),
    ("sw", -1., 1.),
    ("w", -1., 0.),
    ("nw", -1., -1.),
];

#[derive(Clone, Copy)]
pub struct Port {
    /// A single point if there is a compass point.
    field: Rect,
    compass: Option<Point>,
    /// Whether no other field lies between it and its node's side, for each of [`DIRECTIONS`].
    is_outermost: [bool; 4],
    /// Half the size of its node.
    half: Point,
}

#[derive(Clone, Copy)]
pub struct Exit {
    pub at: Point,
    /// The way out, along an axis.
    pub out: Point,
}

/// From a node's side to the lane with this number.
pub fn lane_distance(lane: usize) -> f64 {
    STUB + LANE_STEP * lane.min(MOST_LANES) as f64
}

impl Port {
    /// From `field`, `compass` or `field:compass`.
    pub fn named(name: &str, figure: &Figure, turn: Turn) -> Option<Self> {
        let field = |name: &str| {
            figure
                .ports
                .iter()
                .find(|(known, _)| !known.is_empty() && known.eq_ignore_ascii_case(name))
                .map(|port| port.1)
        };
        let compass = |name: &str| COMPASS.iter().find(|point| point.0 == name).map(|&(_, x, y)| Point::new(x, y));
        let (field, compass) = match (field(name), name.rsplit_once(':')) {
            (Some(whole_name), _) => (Some(whole_name), None),
            (None, Some((first, second))) => (field(first), compass(second)),
            (None, None) => (None, compass(name)),
        };
        let field = match (field, compass) {
            (None, None) => return None,
            (Some(field), None) => field,
            (Some(field), Some(direction)) => Rect::at(field.center() + direction.stretched(field.size() * 0.5)),
            (None, Some(direction)) => {
                Rect::at(direction.stretched(figure.size) * figure.reach(direction.stretched(figure.size)))
            }
        };
        let others = || {
            figure
                .marks
                .iter()
                .filter(|mark| matches!(mark, Mark::Text(_)))
                .map(Mark::bounds)
                .chain(figure.ports.iter().map(|port| port.1))
        };
        let is_outermost = |direction: Point| {
            let inside = field.inflated(-1.0);
            let strip = inside.union(inside.shifted(turn.to_paper(direction).stretched(figure.size)));
            !others().any(|other| other.meets(strip) && !other.meets(inside))
        };
        // A table can be larger than a node of a fixed size.
        let shape = Rect::centered(Point::ZERO, figure.size);
        Some(Self {
            is_outermost: DIRECTIONS.map(is_outermost),
            field: Rect::new(turn.to_frame(shape.clamp(field.min)), turn.to_frame(shape.clamp(field.max))),
            compass: compass.map(|direction| turn.to_frame(direction)),
            half: turn.size(figure.size) * 0.5,
        })
    }

    /// For an edge that is `facing` up or down, and whose other end lies `toward` the left or right: each is -1 or 1.
    pub fn exit(self, facing: f64, toward: f64) -> Exit {
        let directions =
            [Point::new(0.0, facing), Point::new(toward, 0.0), Point::new(-toward, 0.0), Point::new(0.0, -facing)];
        let out = directions.into_iter().find(|&out| self.is_open(out)).unwrap_or(directions[0]);
        Exit { at: self.side_at(out), out }
    }

    /// Where an edge leaves it straight `toward` the left or right, if it can.
    pub fn sideways_exit(self, toward: f64) -> Option<Point> {
        let out = Point::new(toward, 0.0);
        self.is_open(out).then(|| self.side_at(out))
    }

    fn side_at(self, out: Point) -> Point {
        self.field.center() + out.stretched(self.field.size() * 0.5)
    }

    fn is_open(self, out: Point) -> bool {
        match self.compass {
            Some(direction) => direction.dot(out) > 0.0,
            None => DIRECTIONS
                .iter()
                .zip(self.is_outermost)
                .any(|(&direction, is_outermost)| direction == out && is_outermost),
        }
    }

    /// Where along the row an edge passes its node, as far as is known before the other end has a place.
    pub fn offset(self, facing: f64) -> f64 {
        let passes_at = |toward: f64| {
            let exit = self.exit(facing, toward);
            exit.lane(facing, toward).map_or(exit.at.x, |side| side * (self.half.x + STUB))
        };
        passes_at(-1.0).midpoint(passes_at(1.0))
    }

    /// Whether the file wants the edge to leave upward, at -1, or downward.
    pub fn wanted_facing(self) -> f64 {
        self.compass.map_or(0.0, |direction| direction.y)
    }
}

impl Exit {
    /// The side of the lane that it needs, if any.
    pub fn lane(self, facing: f64, toward: f64) -> Option<f64> {
        (self.out.y != facing).then_some(if self.out.x == 0.0 { toward } else { self.out.x })
    }

    /// The corners of the way to the lane at `lane_x`, round a node that reaches `half` to each side.
    pub fn path_to_lane(self, half: Point, lane_x: f64) -> Vec<Point> {
        let Self { at, out } = self;
        let beyond = out.stretched(half) + out * STUB;
        let mut corners = vec![at];
        if out.y != 0.0 {
            corners.push(Point::new(at.x, beyond.y));
        } else if out.x * lane_x < 0.0 {
            corners.extend([Point::new(beyond.x, at.y), Point::new(beyond.x, -half.y - STUB)]);
        }
        corners.push(Point::new(lane_x, corners[corners.len() - 1].y));
        corners
    }
}
