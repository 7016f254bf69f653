//! Stress majorization (Gansner, Koren and North) from a PivotMDS start. A large graph gets the
//! sparse model of Ortmann, Klimenta and Brandes, in which a pivot stands for the nodes round it.

use rayon::prelude::*;
use wide::f32x8;

use super::component::Component;
use super::distances::Pivots;
use super::pivot_mds;
use super::repulsion::{Vec2, lanes, total};
use graphmaps_graph::geometry::Point;
use graphmaps_graph::graph::Adjacency;
use graphmaps_graph::thresholds::FULL_STRESS_MAX_NODES;
use graphmaps_graph::{Progress, Result};

const START_PIVOTS: usize = 40;
/// Majorization creeps, and carrying on in the last direction saves most of its rounds.
const MOMENTUM: f32 = 0.85;

pub fn lay_out(component: &Component<'_>, lengths: Option<&[f32]>) -> Result<Vec<Point>> {
    majorize(&component.adjacency, lengths, component.seed, &component.progress)
}

/// Positions for a connected graph. `lengths` has one for each entry of `graph`.
pub fn majorize(graph: &Adjacency, lengths: Option<&[f32]>, seed: u64, progress: &Progress) -> Result<Vec<Point>> {
    if graph.len() <= FULL_STRESS_MAX_NODES {
        return solve(Pivots::all(graph, lengths, progress)?, None, seed, progress);
    }
    let pivots = Pivots::sample(graph, lengths, (8_000_000 / graph.len()).clamp(64, 200), seed, progress)?;
    solve(pivots, Some(Edges { graph, lengths }), seed, progress)
}

/// Positions for a few points, from the distance between each two.
pub fn from_distances(distances: Vec<Vec<f32>>, seed: u64, progress: &Progress) -> Result<Vec<Point>> {
    solve(Pivots { nodes: (0..distances.len() as u32).collect(), distances }, None, seed, progress)
}

/// The terms that the sparse model adds to those of its pivots.
#[derive(Clone, Copy)]
struct Edges<'a> {
    graph: &'a Adjacency,
    lengths: Option<&'a [f32]>,
}

/// Without `edges`, every node must be a pivot.
fn solve(pivots: Pivots, edges: Option<Edges<'_>>, seed: u64, progress: &Progress) -> Result<Vec<Point>> {
    let nodes = pivots.distances[0].len();
    let is_full = edges.is_none();
    let mut points = start(&pivots, seed);
    let terms = Terms::new(pivots, is_full);
    let rounds = if is_full { (10 * nodes).min(120) } else { 100 };
    let mut previous = points.clone();
    for round in 0..rounds {
        progress.advance(round as f64 / rounds as f64)?;
        progress.sketches.show_floats(&points);
        // The last rounds come to rest.
        let momentum = MOMENTUM * (4.0 * (1.0 - round as f32 / rounds as f32)).min(1.0);
        let [xs, ys] = [0, 1].map(|axis| terms.padded(terms.pivots.iter().map(|&pivot| points[pivot as usize][axis])));
        previous.par_iter_mut().enumerate().with_min_len(1 + 20_000 / terms.width).for_each(|(node, slot)| {
            let point = points[node];
            let mut pull = terms.pull(node, point, &xs, &ys);
            if let Some(Edges { graph, lengths }) = edges {
                for entry in graph.span(node as u32) {
                    pull.add(point, points[graph.items[entry] as usize], lengths.map_or(1.0, |lengths| lengths[entry]));
                }
            }
            // All nodes move at once, so each goes only part of the way.
            *slot = [0, 1].map(|a| point[a] + 0.8 * pull.sum[a] / pull.weight + momentum * (point[a] - slot[a]));
        });
        std::mem::swap(&mut points, &mut previous);
    }
    Ok(points.into_iter().map(|[x, y]| Point::new(x.into(), y.into())).collect())
}

/// PivotMDS at the scale that fits the first pivot's distances, shaken so that twins can part.
fn start(pivots: &Pivots, seed: u64) -> Vec<Vec2> {
    let mut rng = fastrand::Rng::with_seed(seed);
    let mut rows: Vec<&[f32]> = pivots.distances.iter().map(Vec::as_slice).collect();
    rng.shuffle(&mut rows);
    let points = pivot_mds::embed(&rows[..rows.len().min(START_PIVOTS)], &mut rng);
    let origin = points[pivots.nodes[0] as usize];
    let wanted: f64 = pivots.distances[0].iter().map(|&distance| f64::from(distance)).sum();
    let scale = wanted / points.iter().map(|point| point.distance(origin)).sum::<f64>().max(1e-30);
    let shake = (wanted / points.len() as f64 / (points.len() as f64).sqrt() * 0.2) as f32;
    points
        .into_iter()
        .map(|point| (point * scale).array().map(|value| value as f32 + (rng.f32() - 0.5) * shake))
        .collect()
}

/// For each node, its wanted distance to each pivot and that term's weight.
struct Terms {
    pivots: Vec<u32>,
    /// The number of pivots, rounded up to whole vectors.
    width: usize,
    distances: Vec<f32>,
    weights: Vec<f32>,
}

/// The weighted sum of the moves that would each satisfy one term.
struct Pull {
    sum: Vec2,
    weight: f32,
}

impl Pull {
    fn add(&mut self, point: Vec2, other: Vec2, wanted: f32) {
        let offset = [point[0] - other[0], point[1] - other[1]];
        let weight = 1.0 / (wanted * wanted);
        let stretch = weight * (wanted / (offset[0] * offset[0] + offset[1] * offset[1] + 1e-18).sqrt() - 1.0);
        self.sum = [self.sum[0] + offset[0] * stretch, self.sum[1] + offset[1] * stretch];
        self.weight += weight;
    }
}

impl Terms {
    fn new(Pivots { nodes: pivots, distances: rows }: Pivots, is_full: bool) -> Self {
        let nodes = rows[0].len();
        let width = pivots.len().next_multiple_of(8);
        // For each pivot, how far the nodes are to which it is the nearest.
        let mut regions = vec![Vec::new(); pivots.len()];
        for node in (0..nodes).filter(|_| !is_full) {
            let nearest = (0..rows.len()).min_by(|&a, &b| rows[a][node].total_cmp(&rows[b][node])).unwrap_or(0);
            regions[nearest].push(rows[nearest][node]);
        }
        for region in &mut regions {
            region.sort_unstable_by(f32::total_cmp);
        }
        let mut distances = vec![0.0; nodes * width];
        let mut weights = vec![0.0; nodes * width];
        let of_nodes = distances.par_chunks_mut(width).zip(weights.par_chunks_mut(width)).enumerate().with_min_len(256);
        of_nodes.for_each(|(node, (distances, weights))| {
            for (pivot, region) in regions.iter().enumerate() {
                let distance = if is_full { rows[node][pivot] } else { rows[pivot][node] };
                let stands_for = region.partition_point(|&near| near <= distance / 2.0).max(1) as f32;
                distances[pivot] = distance;
                weights[pivot] = if distance > 0.0 { stands_for / (distance * distance) } else { 0.0 };
            }
        });
        Self { pivots, width, distances, weights }
    }

    fn padded(&self, values: impl Iterator<Item = f32>) -> Vec<f32> {
        values.chain(std::iter::repeat(0.0)).take(self.width).collect()
    }

    fn pull(&self, node: usize, point: Vec2, xs: &[f32], ys: &[f32]) -> Pull {
        let row = node * self.width..(node + 1) * self.width;
        let mut sum_x = f32x8::ZERO;
        let mut sum_y = f32x8::ZERO;
        let mut sum_weights = f32x8::ZERO;
        let terms = lanes(&self.distances[row.clone()]).zip(lanes(&self.weights[row]));
        for ((x, y), (wanted, weight)) in lanes(xs).zip(lanes(ys)).zip(terms) {
            let (dx, dy) = (f32x8::splat(point[0]) - x, f32x8::splat(point[1]) - y);
            let stretch = weight * (wanted / (dx * dx + dy * dy + 1e-18).sqrt() - 1.0);
            sum_x += dx * stretch;
            sum_y += dy * stretch;
            sum_weights += weight;
        }
        Pull { sum: [total(sum_x), total(sum_y)], weight: total(sum_weights).max(1e-30) }
    }
}
