//! Routes that are straight but for a bend beside each node in their way.

use crate::build::handles::RankId;
use crate::build::{CLEARANCE, SEPARATION};
use graphmaps_graph::geometry::tile::WORLD;
use graphmaps_graph::geometry::{KdTree, Point, Segment};

/// A route through more nodes than this is better left to a deeper layer.
const MOST_BENDS: usize = 400;
/// A bend keeps a little further from a node than a road must, in pixels, so that the roads from it have room to turn.
const BEND_CLEARANCE: f64 = CLEARANCE + 1.5;
/// Where a bend is tried, in separations from the node that it avoids: on the near side, then on the far one.
/// Half the separation is free on every side of every node, and a little more gives a clearer picture.
const BEND_OFFSETS: [f64; 4] = [0.62, 0.5, -0.62, -0.5];

/// The centres of a layer's nodes and candidates.
pub struct Obstacles {
    pub centers: KdTree<RankId>,
    pub pixel: f64,
}

impl Obstacles {
    /// Whether `segment` keeps its distance from every centre but those that it ends in.
    pub fn is_clear(&self, segment: Segment) -> bool {
        !self
            .centers
            .any_near(segment, CLEARANCE * self.pixel, |center, _| center != segment.from && center != segment.to)
    }

    pub fn is_center(&self, point: Point) -> bool {
        self.centers.any_within(point, self.pixel, |center, _| center == point)
    }

    pub fn has_center_within(&self, point: Point, pixels: f64) -> bool {
        self.centers.any_within(point, pixels * self.pixel, |_, _| true)
    }

    /// The bends of a route between two centres, which goes `through` those points on its way that are free.
    pub fn bends(&self, ends: Segment, through: &[Point]) -> Option<Vec<Point>> {
        let mut ahead = vec![ends.to];
        let is_free = |point: &Point| self.is_free(*point);
        ahead.extend(through.iter().rev().map(|point| point.snapped(self.pixel)).filter(is_free));
        ahead.dedup();
        let mut done = vec![ends.from];
        for _ in 0..2 * MOST_BENDS {
            let (Some(&from), Some(&to)) = (done.last(), ahead.last()) else {
                return Some(done[1..done.len() - 1].to_vec());
            };
            let piece = Segment::new(from, to);
            match self.deepest_obstacle(piece) {
                Some(center) => ahead.push(self.bend_beside(center, piece)?),
                None => {
                    done.push(to);
                    ahead.pop();
                }
            }
        }
        None
    }

    fn is_free(&self, point: Point) -> bool {
        WORLD.contains(point) && !self.has_center_within(point, BEND_CLEARANCE)
    }

    fn deepest_obstacle(&self, piece: Segment) -> Option<Point> {
        let mut deepest: Option<Point> = None;
        let order = |center: Point| (piece.distance_squared(center), center.array());
        self.centers.any_near(piece, CLEARANCE * self.pixel, |center, _| {
            if center != piece.from && center != piece.to && deepest.is_none_or(|known| order(center) < order(known)) {
                deepest = Some(center);
            }
            false
        });
        deepest
    }

    fn bend_beside(&self, center: Point, piece: Segment) -> Option<Point> {
        let left = (piece.to - piece.from).unit().perpendicular();
        let near_side = if (center - piece.from).dot(left) > 0.0 { left * -1.0 } else { left };
        let offsets = BEND_OFFSETS.map(|share| near_side * (share * SEPARATION * self.pixel));
        offsets.into_iter().map(|offset| (center + offset).snapped(self.pixel / 2.0)).find(|&bend| self.is_free(bend))
    }
}
