//! Connected components, found on all threads.
//!
//! Each node points to a lower one of its component, and the lowest, its *root*, to itself. So the result is the same
//! in whichever order the threads join them.

use std::sync::atomic::AtomicU32;
use std::sync::atomic::Ordering::Relaxed;

use rayon::prelude::*;

use super::partition::Partition;
use crate::graph::Adjacency;

const NODES_PER_TASK: usize = 8192;

/// They are numbered in the order of their first nodes.
pub fn of(graph: &Adjacency) -> Partition {
    among(graph.len(), |node| graph[node].iter().copied())
}

/// As [`of`], for so many `nodes` that `pairs` connect. This uses one thread.
pub fn of_pairs(nodes: usize, pairs: impl IntoIterator<Item = (u32, u32)>) -> Partition {
    let lower: Vec<AtomicU32> = (0..nodes as u32).map(AtomicU32::new).collect();
    for (a, b) in pairs {
        join(&lower, a, b);
    }
    Partition::from_labels((0..nodes as u32).map(|node| root(&lower, node)).collect())
}

/// As [`of`], for so many `nodes`. Each must be among the `neighbours` of its own neighbours.
pub fn among<I: Iterator<Item = u32>>(nodes: usize, neighbours: impl Fn(u32) -> I + Sync) -> Partition {
    let all = || (0..nodes as u32).into_par_iter().with_min_len(NODES_PER_TASK);
    let lower: Vec<AtomicU32> = all().map(AtomicU32::new).collect();
    all().for_each(|node| {
        for other in neighbours(node).filter(|&other| other < node) {
            join(&lower, node, other);
        }
    });
    Partition::from_labels(all().map(|node| root(&lower, node)).collect())
}

fn join(lower: &[AtomicU32], mut a: u32, mut b: u32) {
    loop {
        (a, b) = (root(lower, a), root(lower, b));
        // This fails if another thread has joined the higher root to a third.
        if a == b || lower[a.max(b) as usize].compare_exchange(a.max(b), a.min(b), Relaxed, Relaxed).is_ok() {
            return;
        }
    }
}

/// It halves the way there for the next call.
fn root(lower: &[AtomicU32], mut node: u32) -> u32 {
    loop {
        let next = lower[node as usize].load(Relaxed);
        let after_next = lower[next as usize].load(Relaxed);
        if next == after_next {
            return next;
        }
        lower[node as usize].store(after_next, Relaxed);
        node = after_next;
    }
}

#[cfg(test)]
mod tests {
    use petgraph::unionfind::UnionFind;

    use super::*;

    #[test]
    fn one_thread_and_many_find_what_petgraph_does() {
        const NODES: u32 = 60_000;
        let threads = rayon::ThreadPoolBuilder::new().num_threads(4).build().unwrap();
        // From many small components to one that has nearly all nodes.
        for edges in [0, 20_000, 32_000, 200_000] {
            let mut rng = fastrand::Rng::with_seed(edges);
            let graph = Adjacency::from_pairs(NODES as usize, (0..edges).map(|_| (rng.u32(..NODES), rng.u32(..NODES))));
            let mut sets = UnionFind::<u32>::new(graph.len());
            for (a, b) in graph.pairs() {
                sets.union(a, b);
            }
            let wanted = Partition::from_labels(sets.into_labeling());
            for found in [threads.install(|| of(&graph)), of_pairs(graph.len(), graph.pairs())] {
                assert!(found.count == wanted.count && found.group_of == wanted.group_of, "{edges} edges");
            }
        }
    }
}
