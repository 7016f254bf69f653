//! The sum of the forces between all points, by the method of Barnes and Hut.
//!
//! The tree is walked once for each leaf, not for each point. That gives one list of sources for
//! all the leaf's points, which vector instructions then sum in a fixed order.

use rayon::prelude::*;
use wide::f32x8;

const LEAF: usize = 24;
/// A cell acts as one body when its size is below this share of its distance.
const OPENING: f32 = 0.9;
const LANES: usize = 8;
/// Fewer points are summed faster by one thread.
const PARALLEL_FROM: usize = 1500;

pub type Vec2 = [f32; 2];

#[derive(Clone, Copy)]
struct Body {
    key: u32,
    index: u32,
    at: Vec2,
    mass: f32,
}

#[derive(Clone, Copy)]
struct TreeCell {
    center: Vec2,
    mass: f32,
    min: Vec2,
    max: Vec2,
    bodies: (u32, u32),
    /// The cell that follows this one's subtree. For a leaf it is the very next.
    skip: u32,
}

/// Holds the points in the order of the last call, which is nearly right for the next.
pub struct Field {
    bodies: Vec<Body>,
    cells: Vec<TreeCell>,
    /// What each point feels, pointing away from the others.
    pub forces: Vec<Vec2>,
    sorted_forces: Vec<Vec2>,
}

impl Field {
    pub fn new(points: usize) -> Self {
        Self::with_masses(&vec![1.0; points])
    }

    /// For points that each push as hard as its mass, which is above zero.
    pub fn with_masses(masses: &[f32]) -> Self {
        let points = masses.len();
        let bodies = masses.iter().zip(0..).map(|(&mass, index)| Body { key: 0, index, at: [0.0; 2], mass }).collect();
        Self { bodies, cells: Vec::new(), forces: vec![[0.0; 2]; points], sorted_forces: vec![[0.0; 2]; points] }
    }

    /// Sets the force on each point to the sum of `mass * offset * strength(distance²)` over all points.
    pub fn compute(&mut self, points: &[Vec2], strength: impl Fn(f32x8) -> f32x8 + Sync) {
        self.sort(points);
        self.cells.clear();
        self.add_cell(0, self.bodies.len());
        let mut leaves = Vec::new();
        let mut rest = &mut self.sorted_forces[..];
        for (cell, index) in self.cells.iter().zip(1..).filter(|(cell, next)| cell.skip == *next) {
            let (own, after) = rest.split_at_mut((cell.bodies.1 - cell.bodies.0) as usize);
            leaves.push((index - 1, own));
            rest = after;
        }
        let (cells, bodies) = (&self.cells, &self.bodies);
        let least_leaves = if points.len() < PARALLEL_FROM { usize::MAX } else { 16 };
        leaves.into_par_iter().with_min_len(least_leaves).for_each_init(Sources::default, |sources, (leaf, forces)| {
            let leaf = &cells[leaf as usize];
            sources.gather(leaf, cells, bodies);
            for (force, body) in forces.iter_mut().zip(&bodies[leaf.bodies.0 as usize..]) {
                *force = sources.sum(body.at, &strength);
            }
        });
        for (body, &force) in self.bodies.iter().zip(&self.sorted_forces) {
            self.forces[body.index as usize] = force;
        }
    }

    /// Orders the bodies along a Morton curve.
    fn sort(&mut self, points: &[Vec2]) {
        let (min, max) = bounds(points.iter().map(|&point| (point, point)));
        let scale = 65535.0 / (max[0] - min[0]).max(max[1] - min[1]).max(f32::MIN_POSITIVE);
        self.bodies.par_iter_mut().with_min_len(4096).for_each(|body| {
            body.at = points[body.index as usize];
            let [x, y] = [0, 1].map(|axis| spread_bits(((body.at[axis] - min[axis]) * scale) as u16));
            body.key = x | y << 1;
        });
        self.bodies.par_sort_unstable_by_key(|body| u64::from(body.key) << 32 | u64::from(body.index));
    }

    fn add_cell(&mut self, start: usize, end: usize) -> TreeCell {
        let index = self.cells.len();
        let mut cell = TreeCell {
            center: [0.0; 2],
            mass: 0.0,
            min: [0.0; 2],
            max: [0.0; 2],
            bodies: (start as u32, end as u32),
            skip: 0,
        };
        self.cells.push(cell);
        let bodies = &self.bodies[start..end];
        if bodies.len() <= LEAF {
            (cell.min, cell.max) = bounds(bodies.iter().map(|body| (body.at, body.at)));
            cell.mass = bodies.iter().map(|body| body.mass).sum();
            let moment = |axis: usize| bodies.iter().map(|body| body.at[axis] * body.mass).sum::<f32>();
            cell.center = [moment(0) / cell.mass, moment(1) / cell.mass];
        } else {
            let (first, last) = (bodies[0].key, bodies[bodies.len() - 1].key);
            let split = match (first ^ last).checked_ilog2() {
                Some(bit) => bodies.partition_point(|body| body.key >> bit & 1 == 0),
                None => bodies.len() / 2,
            };
            let (low, high) = (self.add_cell(start, start + split), self.add_cell(start + split, end));
            (cell.min, cell.max) = bounds([(low.min, low.max), (high.min, high.max)].into_iter());
            cell.mass = low.mass + high.mass;
            let share = low.mass / cell.mass;
            cell.center = [0, 1].map(|axis| low.center[axis] * share + high.center[axis] * (1.0 - share));
        }
        cell.skip = self.cells.len() as u32;
        self.cells[index] = cell;
        cell
    }
}

#[derive(Default)]
struct Sources {
    x: Vec<f32>,
    y: Vec<f32>,
    mass: Vec<f32>,
}

impl Sources {
    fn gather(&mut self, leaf: &TreeCell, cells: &[TreeCell], bodies: &[Body]) {
        self.x.clear();
        self.y.clear();
        self.mass.clear();
        let mut next = 0;
        while let Some(cell) = cells.get(next) {
            let [dx, dy] = [0, 1].map(|a| (leaf.min[a] - cell.center[a]).max(cell.center[a] - leaf.max[a]).max(0.0));
            let size = (cell.max[0] - cell.min[0]).max(cell.max[1] - cell.min[1]);
            next += 1;
            if size * size <= OPENING * OPENING * (dx * dx + dy * dy) {
                self.push(cell.center, cell.mass);
                next = cell.skip as usize;
            } else if cell.skip as usize == next {
                let near = &bodies[cell.bodies.0 as usize..cell.bodies.1 as usize];
                self.x.extend(near.iter().map(|body| body.at[0]));
                self.y.extend(near.iter().map(|body| body.at[1]));
                self.mass.extend(near.iter().map(|body| body.mass));
            }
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

    #[inline]
    fn sum(&self, at: Vec2, strength: &impl Fn(f32x8) -> f32x8) -> Vec2 {
        let (mut sum_x, mut sum_y) = (f32x8::ZERO, f32x8::ZERO);
        for ((x, y), mass) in lanes(&self.x).zip(lanes(&self.y)).zip(lanes(&self.mass)) {
            let (dx, dy) = (f32x8::splat(at[0]) - x, f32x8::splat(at[1]) - y);
            let push = mass * strength(dx * dx + dy * dy);
            sum_x += dx * push;
            sum_y += dy * push;
        }
        [total(sum_x), total(sum_y)]
    }
}

/// `values` eight at a time. A remainder is left out.
#[inline]
pub fn lanes(values: &[f32]) -> impl Iterator<Item = f32x8> {
    values.as_chunks::<LANES>().0.iter().map(|&chunk| f32x8::from(chunk))
}

/// The sum of the lanes, in an order that does not depend on the processor.
#[inline]
pub fn total(lanes: f32x8) -> f32 {
    let [a, b, c, d, e, f, g, h] = lanes.to_array();
    ((a + e) + (c + g)) + ((b + f) + (d + h))
}

fn bounds(boxes: impl Iterator<Item = (Vec2, Vec2)>) -> (Vec2, Vec2) {
    boxes.fold(([f32::MAX; 2], [f32::MIN; 2]), |(min, max), (low, high)| {
        ([min[0].min(low[0]), min[1].min(low[1])], [max[0].max(high[0]), max[1].max(high[1])])
    })
}

/// Puts a zero bit above each bit.
fn spread_bits(value: u16) -> u32 {
    [(8, 0x00ff_00ff), (4, 0x0f0f_0f0f), (2, 0x3333_3333), (1, 0x5555_5555)]
        .into_iter()
        .fold(u32::from(value), |bits, (shift, mask)| (bits | bits << shift) & mask)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_tree_comes_close_to_the_exact_sum() {
        let mut rng = fastrand::Rng::with_seed(3);
        let points: Vec<Vec2> = (0..2000).map(|_| [rng.f32() * 50.0, rng.f32() * rng.f32() * 50.0]).collect();
        let mut field = Field::new(points.len());
        field.compute(&points, |squared| f32x8::ONE / (squared + 0.01));
        let (mut error, mut size) = (0.0, 0.0);
        for (p, force) in points.iter().zip(&field.forces) {
            let exact = [0, 1].map(|axis| {
                points
                    .iter()
                    .map(|q| (p[axis] - q[axis]) / ((p[0] - q[0]).powi(2) + (p[1] - q[1]).powi(2) + 0.01))
                    .sum::<f32>()
            });
            error += (exact[0] - force[0]).hypot(exact[1] - force[1]);
            size += exact[0].hypot(exact[1]);
        }
        assert!(error < 0.03 * size, "{error} of {size}");
    }
}
