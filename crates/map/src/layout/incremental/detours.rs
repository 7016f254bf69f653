//! A short line between two boxes of a diagram that goes round all others.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree, SelectionFunction};
use rustc_hash::FxHashSet;

use graphmaps_graph::geometry::{Point, Rect, Segment};

/// In points: a line turns this far from a box, and passes no nearer than the second.
const BERTH: f64 = 8.0;
const CLEARANCE: f64 = 3.0;
/// The steps that one search may try. All searches together get so many for each box, and a few more for each search.
const MOST_STEPS: usize = 2000;
const STEPS_PER_BOX: usize = 100;
const STEPS_PER_SEARCH: usize = 12;
/// What is left to go counts this many times, so that a search goes for a short line, and not for the shortest.
const HASTE: f64 = 1.05;

type Obstacle = GeomWithData<Rectangle<[f64; 2]>, u32>;

pub struct Detours<'a> {
    boxes: &'a [Rect],
    tree: RTree<Obstacle>,
    steps_left: usize,
}

/// Selects the obstacles that a piece of a line meets.
struct Along(Segment);

impl SelectionFunction<Obstacle> for Along {
    fn should_unpack_parent(&self, envelope: &AABB<[f64; 2]>) -> bool {
        let [[left, top], [right, bottom]] = [envelope.lower(), envelope.upper()];
        self.0.meets(Rect::from_array([left, top, right, bottom]))
    }

    fn should_unpack_leaf(&self, leaf: &Obstacle) -> bool {
        self.should_unpack_parent(&AABB::from_corners(leaf.geom().lower(), leaf.geom().upper()))
    }
}

/// Where a line ends or turns: a node, and which corner of its box, if not the centre.
type Stop = (u32, Option<usize>);

impl<'a> Detours<'a> {
    /// Only `obstacles` are gone round.
    pub fn new(boxes: &'a [Rect], obstacles: impl Iterator<Item = u32>) -> Self {
        let entry = |node: u32| GeomWithData::new(boxes[node as usize].inflated(CLEARANCE).envelope().into(), node);
        let steps_left = STEPS_PER_BOX * boxes.len() + 10 * MOST_STEPS;
        Self { boxes, tree: RTree::bulk_load(obstacles.map(entry).collect()), steps_left }
    }

    /// The boxes that `piece` meets, other than those of `ends`.
    pub fn in_the_way(&self, piece: Segment, ends: [u32; 2]) -> impl Iterator<Item = u32> {
        let met = self.tree.locate_with_selection_function(Along(piece));
        met.map(|found| found.data).filter(move |node| !ends.contains(node))
    }

    fn position(&self, (node, corner): Stop) -> Point {
        let rect = self.boxes[node as usize];
        corner.map_or(rect.center(), |corner| rect.inflated(BERTH).corners()[corner])
    }

    /// From centre to centre. It is straight if no way round is found.
    ///
    /// This is A*, which heads straight for the goal from each stop, and learns of a box's corners when it runs into
    /// it.
    pub fn route(&mut self, ends: [u32; 2]) -> Vec<Point> {
        let [start, goal]: [Stop; 2] = ends.map(|end| (end, None));
        let target = self.position(goal);
        // Each with the length of the line up to it, and the place here of the stop before.
        let mut reached = vec![(start, 0.0, 0)];
        let mut tried = FxHashSet::default();
        let mut open = BinaryHeap::from([Reverse((0, 0, goal))]);
        self.steps_left += STEPS_PER_SEARCH;
        for _ in 0..MOST_STEPS.min(self.steps_left) {
            let Some(Reverse((_, from, to))) = open.pop() else { break };
            self.steps_left -= 1;
            if tried.contains(&(None, to)) {
                continue;
            }
            let (before, length, _) = reached[from];
            let step = Segment::new(self.position(before), self.position(to));
            let mut consider = |from: usize, at: Point, length: f64, stop: Stop| {
                let position = self.position(stop);
                // The bits of lengths rise as the lengths do.
                let estimate = (length + at.distance(position) + HASTE * position.distance(target)).to_bits();
                open.extend(tried.insert((Some(from), stop)).then_some(Reverse((estimate, from, stop))));
            };
            let distance = |node: &u32| self.boxes[*node as usize].center().distance(step.to);
            if let Some(last) = self.in_the_way(step, ends).min_by(|a, b| distance(a).total_cmp(&distance(b))) {
                (0..4).for_each(|corner| consider(from, step.from, length, (last, Some(corner))));
            } else if to == goal {
                let back = std::iter::successors(Some(from), |&at| (at > 0).then(|| reached[at].2));
                let mut route: Vec<Point> =
                    [target].into_iter().chain(back.map(|at| self.position(reached[at].0))).collect();
                route.reverse();
                return route;
            } else {
                consider(reached.len(), step.to, length + step.length(), goal);
                reached.push((to, length + step.length(), from));
                tried.insert((None, to));
            }
        }
        vec![self.position(start), target]
    }
}
