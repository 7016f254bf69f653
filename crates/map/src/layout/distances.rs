//! Distances in a connected graph, from chosen pivots.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rayon::prelude::*;

use graphmaps_graph::analysis::traversal::BreadthFirst;
use graphmaps_graph::graph::Adjacency;
use graphmaps_graph::{Progress, Result};

/// A length for each entry of `graph`: the `given` one, or 1.
pub fn lengths(graph: &Adjacency, given: impl Iterator<Item = (u32, u32, f64)>) -> Vec<f32> {
    let mut lengths = vec![1.0; graph.items.len()];
    for (a, b, length) in given.flat_map(|(a, b, length)| [(a, b, length), (b, a, length)]) {
        if let Ok(at) = graph[a].binary_search(&b) {
            // Squares of distances must fit in an `f32`.
            lengths[graph.span(a).start + at] = length.clamp(1e-6, 1e9) as f32;
        }
    }
    lengths
}

/// Some nodes, with the distance from each of them to every node.
pub struct Pivots {
    pub nodes: Vec<u32>,
    pub distances: Vec<Vec<f32>>,
}

impl Pivots {
    pub fn all(graph: &Adjacency, lengths: Option<&[f32]>, progress: &Progress) -> Result<Self> {
        let row = |node| progress.check().map(|()| from(graph, lengths, node));
        let distances = graph.indices().into_par_iter().with_min_len(32).map(row).collect::<Result<_>>()?;
        Ok(Self { nodes: graph.indices().collect(), distances })
    }

    /// About `count` pivots, each likelier the farther it is from the earlier ones.
    pub fn sample(
        graph: &Adjacency,
        lengths: Option<&[f32]>,
        count: usize,
        seed: u64,
        progress: &Progress,
    ) -> Result<Self> {
        const AT_ONCE: usize = 4;
        let mut rng = fastrand::Rng::with_seed(seed);
        let mut pivots = Self { nodes: Vec::new(), distances: Vec::new() };
        let mut nearest = vec![f32::MAX; graph.len()];
        for _ in 0..count.div_ceil(AT_ONCE) {
            progress.check()?;
            let sums = nearest.iter().scan(0.0, |sum, &distance| {
                *sum += f64::from(distance).powi(2);
                Some(*sum)
            });
            let sums: Vec<f64> = sums.collect();
            let draws = [(); AT_ONCE].map(|()| rng.f64() * sums[sums.len() - 1]);
            let mut drawn =
                draws.map(|draw| sums.partition_point(|&sum| sum <= draw).min(sums.len() - 1) as u32).to_vec();
            drawn.sort_unstable();
            drawn.dedup();
            for row in drawn.par_iter().map(|&node| from(graph, lengths, node)).collect::<Vec<_>>() {
                for (nearest, &distance) in nearest.iter_mut().zip(&row) {
                    *nearest = nearest.min(distance);
                }
                pivots.distances.push(row);
            }
            pivots.nodes.extend(drawn);
        }
        Ok(pivots)
    }
}

fn from(graph: &Adjacency, lengths: Option<&[f32]>, source: u32) -> Vec<f32> {
    let Some(lengths) = lengths else {
        return BreadthFirst::new(graph.len()).run(graph, source).hops.iter().map(|&hops| hops as f32).collect();
    };
    let mut distances = vec![f32::MAX; graph.len()];
    distances[source as usize] = 0.0;
    // The bits of a float that is not negative sort as it does.
    let mut open = BinaryHeap::from([Reverse((0u32, source))]);
    while let Some(Reverse((bits, node))) = open.pop() {
        let distance = f32::from_bits(bits);
        for (&other, length) in graph[node].iter().zip(&lengths[graph.span(node)]) {
            if distance == distances[node as usize] && distance + length < distances[other as usize] {
                distances[other as usize] = distance + length;
                open.push(Reverse(((distance + length).to_bits(), other)));
            }
        }
    }
    distances
}
