//! The bends of many routes, as small numbers. Routes share rails, so one seldom has many ways to go on.
//!
//! Each bend is told by where the route goes from the point before it:
//! - 0 is to the first of the chunk's points that no route has had;
//! - a number above 0 is to the point with that place in the chunk;
//! - -1, -2 and so on are to the first, second and later point that an earlier route has joined to this one.

use rustc_hash::FxHashMap;

use crate::scene::bends::key;
use graphmaps_graph::geometry::Point;

pub struct Bends {
    pub points: Vec<Point>,
    places: FxHashMap<[u64; 2], usize>,
    /// By point.
    joined: Vec<Vec<usize>>,
}

impl Bends {
    /// The chunk's points start with those of its `nodes`.
    pub fn after(nodes: Vec<Point>) -> Self {
        Self { joined: vec![Vec::new(); nodes.len()], points: nodes, places: FxHashMap::default() }
    }

    /// For a route from the node at this place in the chunk.
    pub fn encode(&mut self, mut from: usize, bends: &[Point]) -> Vec<i64> {
        let mut numbers = Vec::new();
        for &bend in bends {
            let to = *self.places.entry(key(bend)).or_insert(self.points.len());
            if let Some(turn) = self.joined[from].iter().position(|&known| known == to) {
                numbers.push(-1 - turn as i64);
            } else {
                let is_new = to == self.points.len();
                if is_new {
                    self.points.push(bend);
                    self.joined.push(Vec::new());
                }
                numbers.push(if is_new { 0 } else { to as i64 });
                self.joined[from].push(to);
                self.joined[to].push(from);
            }
            from = to;
        }
        numbers
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_way_that_was_taken_before_is_told_by_its_turn() {
        let [a, b, c] = [1.0, 2.0, 3.0].map(|x| Point::new(x, 5.0));
        let mut bends = Bends::after(vec![Point::ZERO, Point::new(9.0, 9.0)]);
        assert_eq!(bends.encode(0, &[a, b]), [0, 0]);
        assert_eq!(bends.encode(0, &[a, b, c]), [-1, -2, 0]);
        assert_eq!(bends.encode(1, &[c, b, a]), [4, -1, -1]);
        assert_eq!(bends.points[2..], [a, b, c]);
    }
}
