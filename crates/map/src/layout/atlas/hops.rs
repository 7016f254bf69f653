//! How many links lie between a few nodes and each group of nodes, on average.
//!
//! 64 breadth-first searches run as one, each as a bit. In most graphs they reach a node at only a few different
//! times, so together they take about as long as four.

use rayon::prelude::*;

use graphmaps_graph::analysis::partition::Partition;
use graphmaps_graph::graph::Weighted;
use graphmaps_graph::{Progress, Result};

/// For each of the `sources` in a connected `graph`, the sum of its distances to the nodes of each of the `groups`.
pub fn sums(graph: &Weighted, sources: &[u32], groups: &Partition, progress: &Progress) -> Result<Vec<Vec<u64>>> {
    let together = |sources: &[u32]| search_together(graph, sources, groups, progress);
    Ok(sources.par_chunks(u64::BITS as usize).map(together).collect::<Result<Vec<_>>>()?.concat())
}

/// A bit for each search.
#[derive(Clone, Copy, Default)]
struct Reached {
    ever: u64,
    just_now: u64,
}

fn search_together(
    graph: &Weighted,
    sources: &[u32],
    groups: &Partition,
    progress: &Progress,
) -> Result<Vec<Vec<u64>>> {
    let mut sums = vec![[0; u64::BITS as usize]; groups.count];
    let mut reached = vec![Reached::default(); graph.len()];
    let mut front: Vec<(u32, u64)> = sources.iter().zip(0..).map(|(&source, bit)| (source, 1 << bit)).collect();
    for &(source, search) in &front {
        reached[source as usize].ever |= search;
    }
    let mut next = Vec::new();
    let mut hops = 0;
    while !front.is_empty() {
        progress.check()?;
        hops += 1;
        for (node, searches) in front.drain(..) {
            for &(other, _) in &graph[node] {
                let there = &mut reached[other as usize];
                if there.just_now == 0 && searches & !there.ever != 0 {
                    next.push(other);
                }
                there.just_now |= searches & !there.ever;
                there.ever |= searches;
            }
        }
        // In this order the graph is read from start to end.
        next.sort_unstable();
        for node in next.drain(..) {
            let mut searches = std::mem::take(&mut reached[node as usize].just_now);
            front.push((node, searches));
            let sums = &mut sums[groups.group_of[node as usize] as usize];
            while searches != 0 {
                sums[searches.trailing_zeros() as usize] += hops;
                searches &= searches - 1;
            }
        }
    }
    Ok((0..sources.len()).map(|search| sums.iter().map(|of_group| of_group[search]).collect()).collect())
}

#[cfg(test)]
mod tests {
    use super::*;
    use graphmaps_graph::analysis::traversal::BreadthFirst;
    use graphmaps_graph::graph::Adjacency;

    #[test]
    fn searches_that_run_as_one_find_what_each_finds_alone() {
        let mut rng = fastrand::Rng::with_seed(1);
        let tree = (1..500).map(|node| (node, rng.u32(node.max(9) - 9..node))).collect::<Vec<_>>();
        let graph = Adjacency::from_pairs(500, tree.into_iter().chain([(3, 400), (100, 250)]));
        let groups = Partition { group_of: (0..500).map(|node| node % 3).collect(), count: 3 };
        let sources: Vec<u32> = (0..500).step_by(7).collect();
        let found = sums(&Weighted::even(&graph), &sources, &groups, &Progress::default()).unwrap();
        for (&source, found) in sources.iter().zip(&found) {
            let hops: Vec<f64> =
                BreadthFirst::new(500).run(&graph, source).hops.iter().map(|&hops| hops.into()).collect();
            assert_eq!(found.iter().map(|&sum| sum as f64).collect::<Vec<_>>(), groups.sums(&hops));
        }
        assert_eq!(found.len(), sources.len());
    }
}
