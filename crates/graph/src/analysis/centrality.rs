//! Degree, PageRank and betweenness. Sums are taken in a fixed order, whatever the thread count.

use rayon::prelude::*;

use super::traversal::BreadthFirst;
use crate::csr::Csr;
use crate::graph::Adjacency;
use crate::tasks::InTasks;
use crate::{Graph, Progress, Result};

/// A finer PageRank would hardly change the order of the nodes.
pub const RANKING_TOLERANCE: f64 = 1e-5;

/// Each node's edge ends, so a loop counts twice.
pub fn degree(graph: &Graph) -> Vec<f64> {
    let mut degree = vec![0.0; graph.node_count()];
    for end in graph.edges.iter().flat_map(|edge| [edge.source, edge.target]) {
        degree[end as usize] += 1.0;
    }
    degree
}

/// PageRank along the edges' direction, to within `tolerance` summed over all nodes.
pub fn pagerank(graph: &Graph, tolerance: f64, progress: &Progress) -> Result<Vec<f64>> {
    let arcs = graph.edges.iter().flat_map(|edge| {
        [(edge.target, edge.source), (edge.source, edge.target)].into_iter().take(if edge.directed { 1 } else { 2 })
    });
    pagerank_from(&Csr::group(graph.node_count(), arcs), tolerance, progress)
}

/// PageRank without regard to direction, loops and repeated edges, near enough to rank by.
pub fn undirected_pagerank(graph: &Adjacency, progress: &Progress) -> Result<Vec<f64>> {
    pagerank_from(graph, RANKING_TOLERANCE, progress)
}

/// `sources` lists, for each node, those that point to it.
fn pagerank_from(sources: &Csr<u32>, tolerance: f64, progress: &Progress) -> Result<Vec<f64>> {
    const DAMPING: f64 = 0.85;
    let nodes = sources.len();
    let mut out_degree = vec![0.0; nodes];
    for &source in &sources.items {
        out_degree[source as usize] += 1.0;
    }

    let mut rank = vec![1.0 / nodes as f64; nodes];
    let mut share = vec![0.0; nodes];
    let rounds = (tolerance.ln() / DAMPING.ln()).ceil() as usize;
    for round in 0..rounds {
        progress.advance(round as f64 / rounds as f64)?;
        // What the nodes without a way out have goes to all.
        let stuck = update_and_sum(&mut share, |node, share| {
            *share = rank[node] / f64::max(out_degree[node], 1.0);
            if out_degree[node] == 0.0 { rank[node] } else { 0.0 }
        });
        let base = (1.0 - DAMPING + DAMPING * stuck) / nodes as f64;
        let change = update_and_sum(&mut rank, |node, rank| {
            let inflow: f64 = sources[node as u32].iter().map(|&source| share[source as usize]).sum();
            let next = base + DAMPING * inflow;
            (next - std::mem::replace(rank, next)).abs()
        });
        if change < tolerance {
            break;
        }
    }
    Ok(rank)
}

/// Calls `update` with each place in `values` on all threads, and adds up what it returns.
fn update_and_sum(values: &mut [f64], update: impl Fn(usize, &mut f64) -> f64 + Sync) -> f64 {
    const PER_TASK: usize = 4096;
    let task = |(task, values): (usize, &mut [f64])| -> f64 {
        values.iter_mut().zip(task * PER_TASK..).map(|(value, place)| update(place, value)).sum()
    };
    values.par_chunks_mut(PER_TASK).in_tasks_of(1).enumerate().map(task).collect::<Vec<f64>>().into_iter().sum()
}

/// The sources to search from: all nodes if that is affordable, else a seeded sample.
pub fn sources(graph: &Adjacency, seed: u64) -> Vec<u32> {
    /// Edge visits, which come to a few seconds.
    const BUDGET: usize = 1_000_000_000;
    const LEAST: usize = 64;
    let mut sources: Vec<u32> = graph.indices().collect();
    let affordable = (BUDGET / (graph.len() + graph.items.len()).max(1)).max(LEAST);
    if affordable < sources.len() {
        fastrand::Rng::with_seed(seed).shuffle(&mut sources);
        sources.truncate((affordable / 4).max(LEAST));
    }
    sources
}

/// Runs `visit` after a search from each source, and combines each node's values by `merge`.
pub fn over_searches(
    graph: &Adjacency,
    sources: &[u32],
    progress: &Progress,
    visit: impl Fn(&BreadthFirst, &mut Vec<f64>, &mut [f64]) + Sync,
    merge: impl Fn(f64, f64) -> f64,
) -> Result<Vec<f64>> {
    const TASKS: usize = 8;
    let nodes = graph.len();
    let per_task = (sources.len() / (8 * TASKS)).clamp(1, 64);
    let mut total = vec![0.0; nodes];
    for (round, batch) in sources.chunks(per_task * TASKS).enumerate() {
        progress.advance((round * per_task * TASKS) as f64 / sources.len() as f64)?;
        let task = |sources: &[u32]| {
            let mut search = BreadthFirst::new(nodes);
            let mut scratch = Vec::new();
            let mut part = vec![0.0; nodes];
            for &source in sources {
                visit(search.run(graph, source), &mut scratch, &mut part);
            }
            part
        };
        for part in batch.par_chunks(per_task).map(task).collect::<Vec<_>>() {
            for (total, part) in total.iter_mut().zip(part) {
                *total = merge(*total, part);
            }
        }
    }
    Ok(total)
}

/// The number of shortest paths through each node, by Brandes' method, scaled up from `sources`.
pub fn betweenness(graph: &Adjacency, sources: &[u32], progress: &Progress) -> Result<Vec<f64>> {
    let scale = graph.len() as f64 / sources.len().max(1) as f64 / 2.0;
    let visit = |search: &BreadthFirst, scratch: &mut Vec<f64>, total: &mut [f64]| {
        scratch.resize(2 * graph.len(), 0.0);
        let (paths, dependency) = scratch.split_at_mut(graph.len());
        let at_hops = |node: u32, step: i32| {
            let hops = search.hops[node as usize].wrapping_add_signed(step);
            graph[node].iter().map(|&other| other as usize).filter(move |&other| search.hops[other] == hops)
        };
        paths[search.order[0] as usize] = 1.0;
        for &node in &search.order[1..] {
            // On a large grid the count of paths would overflow.
            paths[node as usize] = at_hops(node, -1).map(|before| paths[before]).sum::<f64>().min(1e300);
        }
        for &node in search.order[1..].iter().rev() {
            let onward: f64 = at_hops(node, 1).map(|after| (1.0 + dependency[after]) / paths[after]).sum();
            dependency[node as usize] = paths[node as usize] * onward;
            total[node as usize] += dependency[node as usize] * scale;
        }
    };
    over_searches(graph, sources, progress, visit, |a, b| a + b)
}
