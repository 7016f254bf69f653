//! Laying out a triangle mesh whose border has too few edges to go round it.
//!
//! Springs draw such a border in like the string of a purse, over the mesh's own rim. Pinning the
//! border to a circle and putting every other node at the mean of its neighbours cannot fold, as
//! Tutte showed in "How to Draw a Graph".

use std::f64::consts::TAU;

use rayon::prelude::*;

use super::{border, spread};
use graphmaps_graph::analysis::quantile;
use graphmaps_graph::geometry::Point;
use graphmaps_graph::graph::{Adjacency, Weighted};
use graphmaps_graph::{Progress, Result};

/// The weight of an edge in no triangle. It holds a leaf, but is too weak to draw two far parts of the mesh together.
const STRAY_WEIGHT: f32 = 1e-4;
/// The solver stops at this share of its first error, or after this many steps for each root of the number of nodes.
const TOLERANCE: f64 = 1e-4;
const MOST_STEPS: f64 = 5.0;
/// A node stands off from the mesh if its mean edge is this many times the usual one.
const STANDS_OFF: f64 = 3.0;
const SETTLING_ROUNDS: usize = 8;

/// Positions at any scale. `border` lists its nodes in their order round the mesh.
pub fn lay_out(graph: &Adjacency, border: &[u32], progress: &Progress) -> Result<Vec<Point>> {
    let net = Net::new(graph, border);
    let shares = net.border_shares(border, &|done| progress.advance(done / 2.0))?;
    let mut positions = vec![Point::ZERO; graph.len()];
    let mut turned = 0.0;
    for (&node, share) in border.iter().zip(shares) {
        positions[node as usize] = Point::polar(1.0, TAU * (turned + share / 2.0));
        turned += share;
    }
    let pulls = graph.indices().map(|node| net.pull(&positions, node)).collect();
    for (position, moved) in
        positions.iter_mut().zip(net.give_under(pulls, &|done| progress.advance(0.5 + done / 2.0))?)
    {
        *position += moved;
    }
    spread::even_out(&mut positions, progress)?;
    settle_rim(graph, &mut positions);
    Ok(positions)
}

/// The mesh as springs of no length, with its border pinned.
struct Net {
    springs: Weighted,
    stiffnesses: Vec<f64>,
    is_pinned: Vec<bool>,
}

impl Net {
    fn new(graph: &Adjacency, border: &[u32]) -> Self {
        let mut springs = Weighted::even(graph);
        springs.par_for_each_row(|node, row| {
            for (other, weight) in row {
                if border::common_neighbours(graph, node, *other).next().is_none() {
                    *weight = STRAY_WEIGHT;
                }
            }
        });
        let mut is_pinned = vec![false; graph.len()];
        for &node in border {
            is_pinned[node as usize] = true;
        }
        Self { stiffnesses: springs.strengths(), springs, is_pinned }
    }

    /// The force of the springs on `node`.
    fn pull(&self, positions: &[Point], node: u32) -> Point {
        let own = positions[node as usize];
        let spring = |&(other, weight): &(u32, f32)| (positions[other as usize] - own) * f64::from(weight);
        self.springs[node].iter().map(spring).fold(Point::ZERO, |sum, force| sum + force)
    }

    /// Each border node's share of the circle: what it bears of an even load on the whole net.
    /// Border edges differ widely in length, and equal shares would crumple the mesh beside the long ones.
    fn border_shares(&self, border: &[u32], report: &dyn Fn(f64) -> Result<()>) -> Result<Vec<f64>> {
        let sag = self.give_under(self.stiffnesses.iter().map(|&load| Point::new(load, 0.0)).collect(), report)?;
        let borne: Vec<f64> = border.iter().map(|&node| self.pull(&sag, node).x.max(1.0)).collect();
        let total: f64 = borne.iter().sum();
        Ok(borne.into_iter().map(|load| load / total).collect())
    }

    /// How far each node moves until the springs bear the `loads`, by preconditioned conjugate gradients.
    fn give_under(&self, loads: Vec<Point>, report: &dyn Fn(f64) -> Result<()>) -> Result<Vec<Point>> {
        let nodes = loads.len();
        // What a force would move a node by, were its neighbours fixed.
        let give =
            |node: usize, force: Point| if self.is_pinned[node] { Point::ZERO } else { force / self.stiffnesses[node] };
        let error_of = |left: &[Point]| (0..nodes).map(|node| left[node].dot(give(node, left[node]))).sum::<f64>();
        let mut moved = vec![Point::ZERO; nodes];
        let mut left = loads;
        let mut direction: Vec<Point> = (0..nodes).map(|node| give(node, left[node])).collect();
        let mut error = error_of(&left);
        let mut response = Vec::new();
        let good_enough = error * TOLERANCE * TOLERANCE;
        let steps = (MOST_STEPS * (nodes as f64).sqrt()) as usize;
        for step in 0..steps {
            report(step as f64 / steps as f64)?;
            let pulls =
                self.springs.indices().into_par_iter().with_min_len(4096).map(|node| self.pull(&direction, node));
            pulls.collect_into_vec(&mut response);
            let length = -error / direction.iter().zip(&response).map(|(a, b)| a.dot(*b)).sum::<f64>();
            if error <= good_enough || !length.is_normal() {
                break;
            }
            for node in 0..nodes {
                moved[node] += direction[node] * length;
                left[node] += response[node] * length;
            }
            let earlier = std::mem::replace(&mut error, error_of(&left));
            for node in 0..nodes {
                direction[node] = give(node, left[node]) + direction[node] * (error / earlier);
            }
        }
        Ok(moved)
    }
}

/// The pins hold the outermost nodes far off the rest. This moves each toward the place where its edges are shortest.
fn settle_rim(graph: &Adjacency, positions: &mut [Point]) {
    let usual =
        quantile(graph.pairs().map(|(a, b)| positions[a as usize].distance(positions[b as usize])).collect(), 0.5);
    for _ in 0..SETTLING_ROUNDS {
        for node in graph.indices() {
            let own = positions[node as usize];
            let offsets = graph[node].iter().map(|&other| positions[other as usize] - own);
            if offsets.clone().map(Point::length).sum::<f64>() > STANDS_OFF * usual * graph.degree(node) as f64 {
                let nearness = |offset: Point| 1.0 / offset.length().max(usual);
                let sum = offsets.clone().fold(Point::ZERO, |sum, offset| sum + offset * nearness(offset));
                positions[node as usize] += sum / offsets.map(nearness).sum::<f64>() * 0.5;
            }
        }
    }
}
