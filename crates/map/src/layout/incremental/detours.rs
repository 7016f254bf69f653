//! The shortest line between two boxes of a diagram that goes round all others.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rstar::RTree;
use rstar::primitives::{GeomWithData, Rectangle};

use graphmaps_graph::geometry::{Point, Rect, Segment};

/// In points: a line turns this far from a box, and passes no nearer than the second.
const BERTH: f64 = 8.0;
const CLEARANCE: f64 = 3.0;
/// A line turns only at boxes this near to the box round its ends, and at so many of those.
const FARTHEST_DETOUR: f64 = 400.0;
const MOST_BOXES: usize = 200;

pub struct Detours<'a> {
    boxes: &'a [Rect],
    tree: RTree<GeomWithData<Rectangle<[f64; 2]>, u32>>,
}

impl<'a> Detours<'a> {
    /// Only `obstacles` are gone round.
    pub fn new(boxes: &'a [Rect], obstacles: impl Iterator<Item = u32>) -> Self {
        let entry = |node: u32| GeomWithData::new(boxes[node as usize].inflated(CLEARANCE).envelope().into(), node);
        Self { boxes, tree: RTree::bulk_load(obstacles.map(entry).collect()) }
    }

    /// Whether `piece` meets a box other than those of `ends`.
    pub fn is_blocked(&self, piece: Segment, ends: [u32; 2]) -> bool {
        let mut near = self.tree.locate_in_envelope_intersecting(piece.bounds().envelope());
        near.any(|found| {
            !ends.contains(&found.data) && piece.meets(self.boxes[found.data as usize].inflated(CLEARANCE))
        })
    }

    /// From centre to centre. It is straight if there is no way round.
    pub fn route(&self, ends: [u32; 2]) -> Vec<Point> {
        let [start, goal] = ends.map(|end| self.boxes[end as usize].center());
        let straight = Segment::new(start, goal);
        let near = self.tree.locate_in_envelope_intersecting(straight.bounds().inflated(FARTHEST_DETOUR).envelope());
        let mut near: Vec<Rect> =
            near.filter(|found| !ends.contains(&found.data)).map(|found| self.boxes[found.data as usize]).collect();
        near.sort_by(|a, b| straight.distance(a.center()).total_cmp(&straight.distance(b.center())));
        let corners = near.iter().take(MOST_BOXES).flat_map(|rect| rect.inflated(BERTH).corners());
        let points: Vec<Point> = [start, goal].into_iter().chain(corners).collect();

        // A* over all pairs of points. Whether a step is free is tested only once it is the best that is left.
        let mut reached: Vec<Option<(usize, f64)>> = vec![None; points.len()];
        let mut open = BinaryHeap::from([Reverse((0, 0, 0))]);
        while let Some(Reverse((_, from, to))) = open.pop().filter(|_| reached[1].is_none()) {
            let step = Segment::new(points[from], points[to]);
            if reached[to].is_some() || (to != 0 && self.is_blocked(step, ends)) {
                continue;
            }
            let length = reached[from].map_or(0.0, |(_, length)| length) + step.length();
            reached[to] = Some((from, length));
            for (next, &point) in points.iter().enumerate().filter(|&(next, _)| reached[next].is_none()) {
                // The bits of lengths rise as the lengths do.
                open.push(Reverse(((length + points[to].distance(point) + point.distance(goal)).to_bits(), to, next)));
            }
        }
        let before = |&index: &usize| (index != 0).then(|| reached[index].map_or(0, |(from, _)| from));
        let mut route: Vec<Point> = std::iter::successors(Some(1), before).map(|index| points[index]).collect();
        route.reverse();
        route
    }
}
