//! Finding the bends and the junctions that avoid waiting nodes best. `avoidance.rs` says what that means.

use super::direct::Obstacles;
use crate::build::CLEARANCE;
use graphmaps_graph::geometry::tile::WORLD;
use graphmaps_graph::geometry::{KdTree, Point, Segment};

/// Each bend costs a rail. A road may get this many, and one more for each so many pixels of its length.
const BENDS: usize = 8;
const PIXELS_PER_BEND: f64 = 30.0;
/// Where a bend is tried, in clearances to the left of the node that it avoids.
const SIDESTEPS: [f64; 6] = [1.25, -1.25, 2.0, -2.0, 0.6, -0.6];
/// A *bump* leaves its road this many clearances before the node, and is back on it as many after.
const BUMP_REACH: f64 = 3.0;
/// A junction is tried in this many directions from the node that it avoids, at the first sidestep's distance.
const DIRECTIONS: u32 = 8;
/// Bends and junctions are rounded to this share of the clearance, which makes the file smaller.
const ROUNDING: f64 = 1.0 / 32.0;
/// *Harm* counts the layers that nodes would have to wait for a road to leave their spots free.
/// A road right through a node's spot would otherwise do endless harm.
const MOST_HARM: f64 = 8.0;
/// The harm that each bend must save to be worth its rail.
const LEAST_GAIN: f64 = 0.25;

pub struct ObstacleAvoider<'a> {
    pub waiting: KdTree<()>,
    pub shown: &'a Obstacles,
    /// What a road should keep from a waiting node, on the map.
    pub clearance: f64,
}

impl ObstacleAvoider<'_> {
    /// The ends of `road`, with its bends between them.
    pub fn polyline_along(&self, road: Segment) -> Vec<Point> {
        let mut bends_left = BENDS + (road.length() / self.shown.pixel / PIXELS_PER_BEND) as usize;
        let mut polyline = vec![road.from];
        let mut ahead = vec![road.to];
        while let (Some(&from), Some(&to)) = (polyline.last(), ahead.last()) {
            match self.best_bends(Segment::new(from, to)).filter(|bends| bends.len() <= bends_left) {
                Some(bends) => {
                    bends_left -= bends.len();
                    ahead.extend(bends.into_iter().rev());
                }
                None => {
                    polyline.push(to);
                    ahead.pop();
                }
            }
        }
        polyline
    }

    /// A point near `junction` that does less harm, and from which the roads to its `far_ends` are still clear.
    pub fn better_junction(&self, junction: Point, far_ends: &[Point]) -> Option<Point> {
        let at = |point: Point| Segment::new(point, point);
        let nearer = |a: &Point, b: &Point| a.distance(junction).total_cmp(&b.distance(junction));
        let spot = self.too_near(at(junction)).into_iter().min_by(nearer)?;
        let mut best = None;
        let mut least_harm = self.harm(at(junction)) - LEAST_GAIN;
        for direction in 0..DIRECTIONS {
            let angle = f64::from(direction) / f64::from(DIRECTIONS) * std::f64::consts::TAU;
            let point = self.rounded(spot + Point::polar(SIDESTEPS[0] * self.clearance, angle));
            let harm = self.harm(at(point));
            if harm < least_harm && far_ends.iter().all(|&end| self.is_sound(Segment::new(point, end))) {
                (best, least_harm) = (Some(point), harm);
            }
        }
        best
    }

    fn is_sound(&self, piece: Segment) -> bool {
        WORLD.encloses(piece.bounds()) && piece.length() > self.clearance && self.shown.is_clear(piece)
    }

    /// The bends that avoid the node that `piece` harms most, if any are worth their rails.
    fn best_bends(&self, piece: Segment) -> Option<Vec<Point>> {
        let spot = self.most_harmed(piece)?;
        let beside = SIDESTEPS.map(|sidestep| self.bend_beside(spot, sidestep, piece));
        // One bend swings the whole piece aside, which a bump need not where shown nodes hem it in.
        let bump = |bend: Point| {
            let along = (piece.to - piece.from).unit();
            let foot = piece.from + along * (spot - piece.from).dot(along);
            let on_piece = |reach: f64| self.rounded(foot + along * (reach * self.clearance));
            vec![on_piece(-BUMP_REACH), bend, on_piece(BUMP_REACH)]
        };
        let has_room_for_bump = spot.distance(piece.from).min(spot.distance(piece.to)) > BUMP_REACH * self.clearance;
        match self.least_harmful(piece, beside.map(|bend| vec![bend])) {
            None if has_room_for_bump => self.least_harmful(piece, beside.map(bump)),
            single_bend => single_bend,
        }
    }

    /// Of several `choices` of bends for `piece`, the best that is sound and gains enough.
    fn least_harmful(&self, piece: Segment, choices: impl IntoIterator<Item = Vec<Point>>) -> Option<Vec<Point>> {
        let mut best = None;
        let mut least_cost = self.harm(piece);
        for bends in choices {
            let polyline = [&[piece.from], &bends[..], &[piece.to]].concat();
            let harm: f64 = Segment::along(&polyline).map(|part| self.harm(part)).sum();
            let cost = harm + LEAST_GAIN * bends.len() as f64;
            if cost < least_cost && Segment::along(&polyline).all(|part| self.is_sound(part)) {
                (best, least_cost) = (Some(bends), cost);
            }
        }
        best
    }

    /// No bend may lie within the clearance of a shown node, so one near the node that `piece` ends in moves out from
    /// it.
    fn bend_beside(&self, spot: Point, sidestep: f64, piece: Segment) -> Point {
        let left = (piece.to - piece.from).unit().perpendicular();
        let mut bend = spot + left * (sidestep * self.clearance);
        let least_distance = (CLEARANCE + 1.0) * self.shown.pixel;
        for end in [piece.from, piece.to] {
            if end.distance(bend) < least_distance && self.shown.is_center(end) {
                bend = end + (bend - end).unit() * least_distance;
            }
        }
        self.rounded(bend)
    }

    fn rounded(&self, point: Point) -> Point {
        point.snapped(ROUNDING * self.clearance)
    }

    fn harm(&self, piece: Segment) -> f64 {
        self.too_near(piece).into_iter().map(|spot| self.harm_at(piece.distance(spot))).sum()
    }

    fn harm_at(&self, distance: f64) -> f64 {
        (self.clearance / distance).log2().clamp(0.0, MOST_HARM)
    }

    /// The ends of `piece` stay where they are, so the harm that they do is left out.
    fn most_harmed(&self, piece: Segment) -> Option<Point> {
        let avoidable_harm = |spot: Point| {
            let to_end = spot.distance(piece.from).min(spot.distance(piece.to));
            self.harm_at(piece.distance(spot)) - self.harm_at(to_end)
        };
        self.too_near(piece).into_iter().max_by(|&a, &b| avoidable_harm(a).total_cmp(&avoidable_harm(b)))
    }

    fn too_near(&self, piece: Segment) -> Vec<Point> {
        let mut spots = Vec::new();
        self.waiting.any_near(piece, self.clearance, |spot, _| {
            spots.push(spot);
            false
        });
        spots
    }
}
