//! The tree of Barnes and Hut: points with masses, the *bodies*, in ever smaller cells that each know their centre.

use std::ops::Range;

use rayon::prelude::*;

use super::repulsion::Vec2;

const LEAF: usize = 24;
/// Fewer bodies are not worth a task of their own.
pub const BODIES_PER_TASK: usize = 4096;

#[derive(Clone, Copy, Default)]
pub struct TreeCell {
    pub center: Vec2,
    pub mass: f32,
    pub min: Vec2,
    pub max: Vec2,
    bodies: (u32, u32),
    /// The cells in its subtree, which follow it, and itself. A leaf has 1.
    pub cells: u32,
}

impl TreeCell {
    pub fn bodies(&self) -> Range<usize> {
        self.bodies.0 as usize..self.bodies.1 as usize
    }
}

/// The bodies lie along a Morton curve, so that those of a cell follow each other.
pub struct BodyTree {
    /// For each body, its place on the curve in the upper half, and the number of its point in the lower.
    keys: Vec<u64>,
    pub x: Vec<f32>,
    pub y: Vec<f32>,
    pub mass: Vec<f32>,
    pub cells: Vec<TreeCell>,
}

impl BodyTree {
    pub fn new(bodies: usize) -> Self {
        let zeros = || vec![0.0; bodies];
        Self { keys: (0..bodies as u64).collect(), x: zeros(), y: zeros(), mass: zeros(), cells: Vec::new() }
    }

    /// The number of the point that a `body` stands for.
    pub fn point_of(&self, body: usize) -> usize {
        self.keys[body] as u32 as usize
    }

    /// Puts the bodies along the curve. It starts from the order of the last call, which is nearly right.
    pub fn sort(&mut self, points: &[Vec2]) {
        let of_some = |points: &[Vec2]| bounds(points.iter().map(|&point| (point, point)));
        let (min, max) = bounds(points.par_chunks(BODIES_PER_TASK).map(of_some).collect::<Vec<_>>().into_iter());
        let scale = 65535.0 / (max[0] - min[0]).max(max[1] - min[1]).max(f32::MIN_POSITIVE);
        self.keys.par_iter_mut().with_min_len(BODIES_PER_TASK).for_each(|key| {
            let point = *key as u32;
            let [x, y] = [0, 1].map(|axis| spread_bits(((points[point as usize][axis] - min[axis]) * scale) as u16));
            *key = u64::from(x | y << 1) << 32 | u64::from(point);
        });
        sort(&mut self.keys, 2 * rayon::current_num_threads());
    }

    /// If points have moved since the last [sort](Self::sort), the cells overlap a little, but still hold their bodies.
    pub fn rebuild(&mut self, points: &[Vec2], masses: &[f32]) {
        let bodies = (&self.keys, &mut self.x, &mut self.y, &mut self.mass).into_par_iter();
        bodies.with_min_len(BODIES_PER_TASK).for_each(|(&key, x, y, mass)| {
            [*x, *y] = points[key as u32 as usize];
            *mass = masses[key as u32 as usize];
        });
        let mut cells = std::mem::take(&mut self.cells);
        cells.clear();
        self.add_cell(0..self.keys.len(), &mut cells, 2 * rayon::current_num_threads());
        self.cells = cells;
    }

    /// Appends the cell of these `bodies` and its subtree, in up to so many `tasks`.
    fn add_cell(&self, bodies: Range<usize>, cells: &mut Vec<TreeCell>, tasks: usize) -> TreeCell {
        let index = cells.len();
        let Range { start, end } = bodies.clone();
        let mut cell = TreeCell { bodies: (start as u32, end as u32), ..TreeCell::default() };
        cells.push(cell);
        if bodies.len() <= LEAF {
            let x = &self.x[start..end];
            let y = &self.y[start..end];
            let mass = &self.mass[start..end];
            (cell.min, cell.max) = bounds(x.iter().zip(y).map(|(&x, &y)| ([x, y], [x, y])));
            cell.mass = mass.iter().sum();
            cell.center =
                [x, y].map(|along| along.iter().zip(mass).map(|(at, mass)| at * mass).sum::<f32>() / cell.mass);
        } else {
            let middle = start + split(&self.keys[bodies]);
            let (low, high) = if tasks > 1 && end - start > 2 * BODIES_PER_TASK {
                let mut later = Vec::new();
                let share = |bodies: usize| (tasks * bodies).div_ceil(end - start);
                let halves = rayon::join(
                    || self.add_cell(start..middle, cells, share(middle - start)),
                    || self.add_cell(middle..end, &mut later, share(end - middle)),
                );
                cells.append(&mut later);
                halves
            } else {
                (self.add_cell(start..middle, cells, 1), self.add_cell(middle..end, cells, 1))
            };
            (cell.min, cell.max) = bounds([(low.min, low.max), (high.min, high.max)].into_iter());
            cell.mass = low.mass + high.mass;
            let share = low.mass / cell.mass;
            cell.center = [0, 1].map(|axis| low.center[axis] * share + high.center[axis] * (1.0 - share));
        }
        cell.cells = (cells.len() - index) as u32;
        cells[index] = cell;
        cell
    }
}

/// The standard sort, in so many `parts` at once. It is nearly twice as fast as rayon's.
fn sort(keys: &mut [u64], parts: usize) {
    if parts < 2 || keys.len() < 2 * BODIES_PER_TASK {
        return keys.sort_unstable();
    }
    let (low, _, high) = keys.select_nth_unstable(keys.len() / 2);
    rayon::join(|| sort(low, parts / 2), || sort(high, parts / 2));
}

/// How many of the sorted `keys` lie in the lower half of the least square or oblong of the curve that holds all.
fn split(keys: &[u64]) -> usize {
    match ((keys[0] ^ keys[keys.len() - 1]) >> 32).checked_ilog2() {
        Some(bit) => keys.partition_point(|key| key >> (32 + bit) & 1 == 0),
        None => keys.len() / 2,
    }
}

fn bounds(boxes: impl Iterator<Item = (Vec2, Vec2)>) -> (Vec2, Vec2) {
    // Unlike `f32::min` and `max`, these are one instruction each.
    let least = |a: f32, b: f32| if b < a { b } else { a };
    let most = |a: f32, b: f32| if b > a { b } else { a };
    boxes.fold(([f32::MAX; 2], [f32::MIN; 2]), |(min, max), (low, high)| {
        ([least(min[0], low[0]), least(min[1], low[1])], [most(max[0], high[0]), most(max[1], high[1])])
    })
}

/// Puts a zero bit above each bit.
fn spread_bits(value: u16) -> u32 {
    [(8, 0x00ff_00ff), (4, 0x0f0f_0f0f), (2, 0x3333_3333), (1, 0x5555_5555)]
        .into_iter()
        .fold(u32::from(value), |bits, (shift, mask)| (bits | bits << shift) & mask)
}
