//! Making a graph whose communities are given groups, so that the layout keeps each group together.
//!
//! Links that leave a group are weakened, and each node gets made-up links to others of its groups.

use graphmaps_graph::analysis::communities::Communities;
use graphmaps_graph::analysis::partition::Partition;
use graphmaps_graph::csr::Csr;
use graphmaps_graph::graph::{Groups, Tally, Weighted};

/// A node's links within its innermost group weigh 1 in all. Those that leave it weigh at most this.
const LEAVING: f32 = 0.6;
/// The weight of a made-up link within the innermost group, and of one within each group round that.
const MADE_UP_WITHIN: f32 = 0.12;
const MADE_UP_AROUND: f32 = 0.06;
/// A made-up link pulls nodes away from their neighbours. It keeps only this share of its weight if both its ends have
/// real links within the group, which hold them there already.
const KEPT_IF_HELD: f32 = 0.3;
/// One would only make a chain, which a layout stretches out.
const MADE_UP_LINKS: usize = 2;

pub fn regrouped(graph: &Weighted, groups: &Groups, seed: u64) -> (Weighted, Communities) {
    let group_of = |node: u32| groups.of_node[node as usize];
    // For each node, the weight of its links that stay in its innermost group, and of those that leave it.
    let mut strengths = vec![[0.0; 2]; graph.len()];
    let leaves = |a: u32, b: u32| usize::from(group_of(a) != group_of(b));
    let links = || graph.indices().flat_map(|a| graph[a].iter().map(move |&(b, weight)| (a, b, weight)));
    for (a, b, weight) in links() {
        strengths[a as usize][leaves(a, b)] += weight;
    }
    let mut pairs = made_up_links(graph, groups, seed);
    for (a, b, weight) in links().filter(|(a, b, _)| a < b) {
        let [of_a, of_b] = [a, b].map(|end| weight / strengths[end as usize][leaves(a, b)]);
        // The lesser, or a hub would be pulled out of its group by all that use it.
        pairs.push((a, b, if leaves(a, b) == 1 { LEAVING * of_a.min(of_b) } else { of_a.midpoint(of_b) }));
    }
    (summed(graph.len(), &pairs), Communities::from_levels(levels(groups)))
}

fn made_up_links(graph: &Weighted, groups: &Groups, seed: u64) -> Vec<(u32, u32, f32)> {
    let mut rng = fastrand::Rng::with_seed(seed);
    let mut pairs = Vec::new();
    let own_nodes = Csr::group(groups.nesting.len(), groups.of_node.iter().copied().zip(0u32..));
    let members = groups.members();
    let parts = groups.nesting.parts();
    let mut link_in_a_ring = |nodes: &[u32], weight: f32, is_within: &dyn Fn(u32) -> bool| {
        let is_held = |node: u32| graph[node].iter().any(|&(other, _)| is_within(groups.of_node[other as usize]));
        let mut ring: Vec<(u32, bool)> = nodes.iter().map(|&node| (node, is_held(node))).collect();
        rng.shuffle(&mut ring);
        for (&(a, a_is_held), &(b, b_is_held)) in ring.iter().zip(ring.iter().cycle().skip(1)).filter(|(a, b)| a != b) {
            pairs.push((a, b, weight / 2.0 * if a_is_held && b_is_held { KEPT_IF_HELD } else { 1.0 }));
        }
    };
    for group in own_nodes.indices() {
        for _ in 0..MADE_UP_LINKS {
            link_in_a_ring(&own_nodes[group], MADE_UP_WITHIN, &|other| other == group);
        }
        if !parts[group].is_empty() {
            link_in_a_ring(&members[group], MADE_UP_AROUND, &|other| groups.nesting.holds(group, other));
        }
    }
    pairs
}

/// The graph of `pairs`, with repeats added up.
fn summed(nodes: usize, pairs: &[(u32, u32, f32)]) -> Weighted {
    let both_ways = Csr::group(nodes, pairs.iter().flat_map(|&(a, b, weight)| [(a, (b, weight)), (b, (a, weight))]));
    let mut graph = Weighted::default();
    let mut tally = Tally::new(nodes);
    for row in both_ways.rows() {
        for &(other, weight) in row {
            tally.add(other, weight.max(f32::MIN_POSITIVE));
        }
        let mut sums: Vec<(u32, f32)> = tally.drain().collect();
        sums.sort_unstable_by_key(|&(other, _)| other);
        graph.push_row(sums);
    }
    graph
}

/// A partition for each depth. A group's own nodes count as one more of its parts.
fn levels(groups: &Groups) -> Vec<Partition> {
    let nesting = &groups.nesting;
    let path = |group: u32| {
        let mut path: Vec<u32> = nesting.lineage(group).collect();
        path.reverse();
        path
    };
    let paths: Vec<Vec<u32>> = (0..nesting.len() as u32).map(path).collect();
    let level = |depth: usize| {
        let start = |group: usize| &paths[group][..depth.min(paths[group].len())];
        let mut starts: Vec<&[u32]> = (0..paths.len()).map(start).collect();
        starts.sort_unstable();
        starts.dedup();
        let number = |&group: &u32| starts.partition_point(|&other| other < start(group as usize)) as u32;
        Partition { group_of: groups.of_node.iter().map(number).collect(), count: starts.len() }
    };
    (1..=paths.iter().map(Vec::len).max().unwrap_or(0).max(1)).map(level).collect()
}
