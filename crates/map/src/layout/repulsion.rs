//! The sum of the forces between all points, by the method of Barnes and Hut.
//!
//! The [tree](super::body_tree) is walked once for a *group* of near bodies, not for each. That gives one list of
//! sources for them all, which vector instructions sum for many bodies at once. The order of the sum is the same on
//! any processor.

use std::sync::atomic::AtomicU32;
use std::sync::atomic::Ordering::Relaxed;

use rayon::prelude::*;
use wide::f32x8;

use super::body_tree::{BodyTree, TreeCell};
use graphmaps_graph::tasks::InTasks;
use graphmaps_graph::thresholds::GROUPED_REPULSION_MIN_NODES;

/// A cell acts as one body when its size is below this share of its distance.
const OPENING: f32 = 0.9;
const LANES: usize = 8;
/// So many bodies fill the widest vector that processors have.
const BODIES_AT_ONCE: usize = 16;
/// Fewer points are summed faster by one thread.
const PARALLEL_FROM: usize = 1500;
/// A group is a leaf of the tree or, in a large tree, a cell with up to this many bodies.
const LARGEST_GROUP: usize = 110;
/// An error that differs from one such group to the next tears neighbours apart, so they get more exact forces.
const OPENING_FOR_GROUPS: f32 = 0.8;
/// Points move so little in a round that a large tree keeps its order for so many.
const ROUNDS_PER_SORT: usize = 3;

pub type Vec2 = [f32; 2];
/// A value for each of some bodies.
type Bodies = [f32; BODIES_AT_ONCE];

pub struct ForceField {
    tree: BodyTree,
    masses: Vec<f32>,
    /// The bits of each point's force. Any thread may write any point's.
    forces: Vec<[AtomicU32; 2]>,
    /// How often they have been computed.
    rounds: usize,
}

impl ForceField {
    pub fn new(points: usize) -> Self {
        Self::with_masses(&vec![1.0; points])
    }

    /// For points that each push as hard as its mass, which is above zero.
    pub fn with_masses(masses: &[f32]) -> Self {
        let forces = masses.iter().map(|_| Default::default()).collect();
        Self { tree: BodyTree::new(masses.len()), masses: masses.to_vec(), forces, rounds: 0 }
    }

    /// What a `point` feels, pointing away from the others.
    pub fn force_on(&self, point: usize) -> Vec2 {
        self.forces[point].each_ref().map(|bits| f32::from_bits(bits.load(Relaxed)))
    }

    /// Sets the force on each point to the sum of `mass * offset * strength(distance²)` over all points.
    pub fn compute(&mut self, points: &[Vec2], strength: impl Fn(f32) -> f32 + Sync) {
        if points.len() < GROUPED_REPULSION_MIN_NODES || self.rounds.is_multiple_of(ROUNDS_PER_SORT) {
            self.tree.sort(points);
        }
        self.rounds += 1;
        self.tree.rebuild(points, &self.masses);
        let tree = &self.tree;
        let instructions = fearless_simd::Level::new();
        let groups_per_task = if points.len() < PARALLEL_FROM { usize::MAX } else { 32 };
        let groups = groups(tree, if points.len() < GROUPED_REPULSION_MIN_NODES { 0 } else { LARGEST_GROUP });
        groups.into_par_iter().in_tasks_of(groups_per_task).for_each_init(Sources::default, |sources, group| {
            sources.gather(group, tree);
            for first in group.bodies().step_by(BODIES_AT_ONCE) {
                let bodies = first..group.bodies().end.min(first + BODIES_AT_ONCE);
                let at = [&tree.x, &tree.y].map(|along| {
                    let mut padded = [0.0; BODIES_AT_ONCE];
                    padded[..bodies.len()].copy_from_slice(&along[bodies.clone()]);
                    padded
                });
                let [x, y] = fearless_simd::dispatch!(instructions, _ => sources.sums(at, &strength));
                for (place, body) in bodies.enumerate() {
                    for (bits, value) in self.forces[tree.point_of(body)].iter().zip([x[place], y[place]]) {
                        bits.store(value.to_bits(), Relaxed);
                    }
                }
            }
        });
    }
}

/// The largest cells that are leaves, or have at most so many `bodies`.
fn groups(tree: &BodyTree, bodies: usize) -> Vec<&TreeCell> {
    let mut groups = Vec::new();
    let mut next = 0;
    while let Some(cell) = tree.cells.get(next) {
        if cell.cells == 1 || cell.bodies().len() <= bodies {
            groups.push(cell);
            next += cell.cells as usize;
        } else {
            next += 1;
        }
    }
    groups
}

#[derive(Default)]
struct Sources {
    x: Vec<f32>,
    y: Vec<f32>,
    mass: Vec<f32>,
}

impl Sources {
    fn gather(&mut self, group: &TreeCell, tree: &BodyTree) {
        self.x.clear();
        self.y.clear();
        self.mass.clear();
        let opening = if tree.x.len() < GROUPED_REPULSION_MIN_NODES { OPENING } else { OPENING_FOR_GROUPS };
        let mut next = 0;
        while let Some(cell) = tree.cells.get(next) {
            let [dx, dy] = [0, 1].map(|a| cell.center[a] - clamped(cell.center[a], group.min[a], group.max[a]));
            let (width, height) = (cell.max[0] - cell.min[0], cell.max[1] - cell.min[1]);
            let size = if width > height { width } else { height };
            if size * size <= opening * opening * (dx * dx + dy * dy) {
                self.push(cell.center, cell.mass);
                next += cell.cells as usize;
                continue;
            }
            if cell.cells == 1 {
                self.x.extend_from_slice(&tree.x[cell.bodies()]);
                self.y.extend_from_slice(&tree.y[cell.bodies()]);
                self.mass.extend_from_slice(&tree.mass[cell.bodies()]);
            }
            next += 1;
        }
        while !self.x.len().is_multiple_of(LANES) {
            self.push([0.0; 2], 0.0);
        }
    }

    fn push(&mut self, at: Vec2, mass: f32) {
        self.x.push(at[0]);
        self.y.push(at[1]);
        self.mass.push(mass);
    }

    /// The forces on bodies that are `at` these x and y. It must be inlined to be compiled for the instructions that
    /// its caller has found.
    #[inline(always)]
    fn sums(&self, at: [Bodies; 2], strength: &impl Fn(f32) -> f32) -> [Bodies; 2] {
        let [x, y, mass] = [&self.x, &self.y, &self.mass].map(|values| values.as_chunks::<LANES>().0);
        // Each is the sum over every eighth source, which keeps rounding errors small.
        let mut parts = [[[0.0; BODIES_AT_ONCE]; 2]; LANES];
        for (lane, part) in parts.iter_mut().enumerate() {
            let [mut sum_x, mut sum_y] = [[0.0; BODIES_AT_ONCE]; 2];
            for ((x, y), mass) in x.iter().zip(y).zip(mass) {
                for body in 0..BODIES_AT_ONCE {
                    let (dx, dy) = (at[0][body] - x[lane], at[1][body] - y[lane]);
                    let push = mass[lane] * strength(dx * dx + dy * dy);
                    sum_x[body] += dx * push;
                    sum_y[body] += dy * push;
                }
            }
            *part = [sum_x, sum_y];
        }
        let mut sums = [[0.0; BODIES_AT_ONCE]; 2];
        for (axis, sums) in sums.iter_mut().enumerate() {
            for (body, sum) in sums.iter_mut().enumerate() {
                *sum = total_of(|lane| parts[lane][axis][body]);
            }
        }
        sums
    }
}

/// `f32::clamp` would check its bounds each time.
fn clamped(value: f32, least: f32, most: f32) -> f32 {
    let value = if value < least { least } else { value };
    if value > most { most } else { value }
}

/// `values` eight at a time. A remainder is left out.
#[inline]
pub fn lanes(values: &[f32]) -> impl Iterator<Item = f32x8> {
    values.as_chunks::<LANES>().0.iter().map(|&chunk| f32x8::from(chunk))
}

/// The sum of the lanes, in an order that does not depend on the processor.
#[inline]
pub fn total(lanes: f32x8) -> f32 {
    total_of(|lane| lanes.to_array()[lane])
}

#[inline(always)]
fn total_of(lane: impl Fn(usize) -> f32) -> f32 {
    ((lane(0) + lane(4)) + (lane(2) + lane(6))) + ((lane(1) + lane(5)) + (lane(3) + lane(7)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_tree_comes_close_to_the_exact_sum() {
        let mut rng = fastrand::Rng::with_seed(3);
        for count in [2000, GROUPED_REPULSION_MIN_NODES] {
            let points: Vec<Vec2> = (0..count).map(|_| [rng.f32() * 50.0, rng.f32() * rng.f32() * 50.0]).collect();
            let mut field = ForceField::new(points.len());
            field.compute(&points, |squared| 1.0 / (squared + 0.01));
            let mut error = 0.0;
            let mut size = 0.0;
            for (number, p) in points.iter().enumerate().take(500) {
                let exact = [0, 1].map(|axis| {
                    points
                        .iter()
                        .map(|q| (p[axis] - q[axis]) / ((p[0] - q[0]).powi(2) + (p[1] - q[1]).powi(2) + 0.01))
                        .sum::<f32>()
                });
                let force = field.force_on(number);
                error += (exact[0] - force[0]).hypot(exact[1] - force[1]);
                size += exact[0].hypot(exact[1]);
            }
            assert!(error < 0.03 * size, "{error} of {size}");
        }
    }
}
