//! The bends of many routes, as small numbers. Routes share rails, so one seldom has many ways to go on.
//!
//! Each bend is told by where the route goes from the point before it:
//! - 0 is the end of the route;
//! - 1 is to the next of the chunk's new points;
//! - -1, -2 and so on are to the points that earlier routes have joined to this one, the latest first, but for the one
//!   that the route has just come from;
//! - 2, 3 and so on are to the latest of all points, the one before it and so on.

use rustc_hash::FxHashMap;
use serde::Serialize;

use super::columns::{Integers, Points};
use crate::scene::bends::key;
use graphmaps_graph::geometry::Point;

#[derive(Serialize)]
pub struct Bends {
    moves: Integers,
    points: Points,
    /// Those of the chunk's nodes, and then the new ones.
    #[serde(skip)]
    all: Vec<Point>,
    #[serde(skip)]
    places: FxHashMap<[u64; 2], usize>,
    /// By point, the latest last.
    #[serde(skip)]
    joined: Vec<Vec<usize>>,
}

impl Bends {
    pub fn after(nodes: Vec<Point>, points: Points) -> Self {
        let joined = vec![Vec::new(); nodes.len()];
        Self { moves: Integers::default(), points, all: nodes, places: FxHashMap::default(), joined }
    }

    /// Adds a route from the node at this place in the chunk.
    pub fn add(&mut self, mut from: usize, bends: impl IntoIterator<Item = Point>) {
        let mut before = from;
        for bend in bends {
            let count = self.all.len();
            let to = *self.places.entry(key(bend)).or_insert(count);
            let turn = self.joined[from].iter().rev().filter(|&&known| known != before).position(|&known| known == to);
            self.moves.push(turn.map_or((1 + count - to) as i64, |turn| -1 - turn as i64));
            if to == count {
                self.points.push(bend, self.all[from]);
                self.all.push(bend);
                self.joined.push(Vec::new());
            }
            for (one, other) in [(from, to), (to, from)] {
                self.joined[one].retain(|&known| known != other);
                self.joined[one].push(other);
            }
            (before, from) = (from, to);
        }
        self.moves.push(0);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use serde_json::json;

    #[test]
    fn a_way_that_was_taken_before_is_told_by_its_turn() {
        let [a, b, c] = [1.0, 2.0, 3.0].map(|x| Point::new(x, 5.0));
        let mut bends = Bends::after(vec![Point::ZERO, Point::new(9.0, 9.0)], Points::new(1.0));
        bends.add(0, [a, b]);
        bends.add(0, [a, b, c]);
        bends.add(1, [c, b, a]);
        assert_eq!(json!(bends.moves), json!(Integers::from_iter([1, 1, 0, -1, -1, 1, 0, 2, -1, -1, 0])));
        assert_eq!(bends.all[2..], [a, b, c]);
    }
}
