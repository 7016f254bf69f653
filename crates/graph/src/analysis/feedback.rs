//! An order of a few nodes in which the arcs that point backward weigh least. Those are a *feedback arc set*: without
//! them no cycle is left.

use std::cmp::Reverse;

use petgraph::algo::{has_path_connecting, tarjan_scc, toposort};
use petgraph::graph::{DiGraph, NodeIndex};

/// Up to so many nodes that all reach each other, the best order is found. The work doubles with each.
const MOST_EXACT: usize = 16;

/// `weights[a][b]` is that of the arc from a to b, or 0 without one. No arc points backward unless it closes a cycle
/// with arcs that point forward.
pub fn cheapest_order(weights: &[Vec<u64>]) -> Vec<usize> {
    let all: Vec<usize> = (0..weights.len()).collect();
    let groups = tarjan_scc(&graph_of(all.len(), arcs(weights, &all)));
    let order_within = |group: Vec<NodeIndex>| {
        let group: Vec<usize> = group.into_iter().map(NodeIndex::index).collect();
        if group.len() <= MOST_EXACT { best_order(weights, &group) } else { good_order(weights, group) }
    };
    groups.into_iter().rev().flat_map(order_within).collect()
}

/// The place in `order` at which `node` adds the least weight of backward arcs, with that weight.
pub fn cheapest_place(weights: &[Vec<u64>], order: &[usize], node: usize) -> (usize, u64) {
    let mut cost: u64 = order.iter().map(|&other| weights[other][node]).sum();
    let mut best = (0, cost);
    for (passed, &other) in order.iter().enumerate() {
        cost = cost + weights[node][other] - weights[other][node];
        if cost < best.1 {
            best = (passed + 1, cost);
        }
    }
    best
}

/// Those among `nodes`, by the places of their ends there.
fn arcs(weights: &[Vec<u64>], nodes: &[usize]) -> Vec<(usize, usize)> {
    let pairs = (0..nodes.len()).flat_map(|tail| (0..nodes.len()).map(move |head| (tail, head)));
    pairs.filter(|&(tail, head)| tail != head && weights[nodes[tail]][nodes[head]] > 0).collect()
}

fn graph_of(nodes: usize, arcs: Vec<(usize, usize)>) -> DiGraph<(), ()> {
    let mut graph = DiGraph::new();
    (0..nodes).for_each(|_| _ = graph.add_node(()));
    graph.extend_with_edges(arcs.into_iter().map(|(tail, head)| (tail as u32, head as u32)));
    graph
}

/// By dynamic programming over the subsets of `nodes`, which are bit masks.
fn best_order(weights: &[Vec<u64>], nodes: &[usize]) -> Vec<usize> {
    let members = |set: usize| (0..nodes.len()).filter(move |member| set >> member & 1 == 1);
    // For each node, what its arcs into a set weigh: a table for the low byte of the mask, and one for the high.
    let tables = |&node: &usize| {
        let sum = |set: usize| members(set).map(|member| weights[node][nodes[member]]).sum::<u64>();
        [0, 8].map(|shift| (0..256.min(1 << nodes.len())).map(|byte| sum(byte << shift)).collect::<Vec<_>>())
    };
    let into: Vec<[Vec<u64>; 2]> = nodes.iter().map(tables).collect();
    // For each set: the cost of its best order, and the last node of that.
    let mut best = vec![(0, 0); 1 << nodes.len()];
    for set in 1..best.len() {
        let ending_with = |last: usize| {
            let before = set ^ 1 << last;
            (best[before].0 + into[last][0][before & 255] + into[last][1][before >> 8], last)
        };
        best[set] = members(set).map(ending_with).min().unwrap_or_default();
    }
    let mut order = Vec::new();
    let mut set = best.len() - 1;
    while set > 0 {
        order.push(nodes[best[set].1]);
        set ^= 1 << best[set].1;
    }
    order.reverse();
    order
}

/// Each node in turn moves to its cheapest place, until none gains by that.
fn good_order(weights: &[Vec<u64>], mut order: Vec<usize>) -> Vec<usize> {
    let nodes = order.clone();
    let surplus =
        |node: usize| nodes.iter().map(|&other| weights[other][node] as i64 - weights[node][other] as i64).sum();
    order.sort_by_cached_key(|&node| -> i64 { surplus(node) });
    let mut least = backward_weight(weights, &order);
    loop {
        for &node in &nodes {
            order.retain(|&other| other != node);
            order.insert(cheapest_place(weights, &order, node).0, node);
        }
        let cost = backward_weight(weights, &order);
        if std::mem::replace(&mut least, cost) == cost {
            return without_needless_backward_arcs(weights, order);
        }
    }
}

fn backward_weight(weights: &[Vec<u64>], order: &[usize]) -> u64 {
    let of_node = |place: usize| order[..place].iter().map(|&earlier| weights[order[place]][earlier]).sum::<u64>();
    (0..order.len()).map(of_node).sum()
}

fn without_needless_backward_arcs(weights: &[Vec<u64>], order: Vec<usize>) -> Vec<usize> {
    let (forward, mut backward): (Vec<_>, Vec<_>) =
        arcs(weights, &order).into_iter().partition(|(tail, head)| tail < head);
    let mut graph = graph_of(order.len(), forward);
    backward.sort_by_key(|&(tail, head)| Reverse(weights[order[tail]][order[head]]));
    for (tail, head) in backward {
        let [tail, head] = [tail, head].map(NodeIndex::new);
        if !has_path_connecting(&graph, head, tail, None) {
            graph.add_edge(tail, head, ());
        }
    }
    match toposort(&graph, None) {
        Ok(sorted) => sorted.into_iter().map(|place| order[place.index()]).collect(),
        Err(_) => order,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn random_weights(nodes: usize, random: &mut fastrand::Rng) -> Vec<Vec<u64>> {
        let density = random.f64();
        let mut weight = || if random.f64() < density * 6.0 / nodes as f64 { random.u64(1..20) } else { 0 };
        (0..nodes).map(|_| (0..nodes).map(|_| weight()).collect()).collect()
    }

    fn least_by_trying_all(weights: &[Vec<u64>], order: &mut [usize], fixed: usize) -> u64 {
        let tries = (fixed..order.len()).map(|next| {
            order.swap(fixed, next);
            let least = least_by_trying_all(weights, order, fixed + 1);
            order.swap(fixed, next);
            least
        });
        tries.min().unwrap_or_else(|| backward_weight(weights, order))
    }

    #[test]
    fn a_small_order_is_the_best_of_all() {
        let mut random = fastrand::Rng::with_seed(1);
        for nodes in (0..=7).cycle().take(80) {
            let weights = random_weights(nodes, &mut random);
            let least = least_by_trying_all(&weights, &mut Vec::from_iter(0..nodes), 0);
            assert_eq!(backward_weight(&weights, &cheapest_order(&weights)), least, "{weights:?}");
        }
    }

    #[test]
    fn each_backward_arc_closes_a_cycle() {
        let mut random = fastrand::Rng::with_seed(2);
        for nodes in 8..60 {
            let weights = random_weights(nodes, &mut random);
            let mut order = cheapest_order(&weights);
            let (forward, backward): (Vec<_>, Vec<_>) = arcs(&weights, &order).into_iter().partition(|(a, b)| a < b);
            let graph = graph_of(nodes, forward);
            for (tail, head) in backward {
                assert!(has_path_connecting(&graph, NodeIndex::new(head), NodeIndex::new(tail), None));
            }
            order.sort_unstable();
            assert_eq!(order, Vec::from_iter(0..nodes));
        }
    }
}
