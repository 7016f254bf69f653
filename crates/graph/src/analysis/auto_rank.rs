//! The default rank, which finds hubs and roots whichever way the edges point.
//!
//! Tools disagree on the direction of a dependency, so each step here gives the same scores with all edges turned
//! round.

use super::centrality;
use super::traversal::UNREACHED;
use crate::csr::Csr;
use crate::graph::{Adjacency, WEIGHT_ATTRIBUTES};
use crate::{Graph, Progress, Result};

/// This many nodes with the most edges are the graph's hubs.
pub const HUBS: usize = 10;
/// A root, or one of as many nodes with the most neighbours, scores as well as the node in this place, at worst. The
/// first view has room for it then.
const WORST_PLACE: usize = 15;
/// A node is no hub if more than so many have as many edges.
const MOST_EQUALS: usize = 5 * HUBS;
/// Up to this many roots all count. Among more, only those count that head a large share of the nodes.
const FEW_ROOTS: usize = 10;
/// That share at the narrow end of a hierarchy, and at its wide end, where most are mere leaves.
const NARROW_END_SHARE: f64 = 0.05;
const WIDE_END_SHARE: f64 = 0.25;

/// Higher is more important, and a usual node has about 1.
pub fn scores(graph: &Graph, adjacency: &Adjacency, progress: &Progress) -> Result<Vec<f64>> {
    let nodes = graph.node_count();
    let mut scores = centrality::undirected_pagerank(adjacency, progress)?;
    let arcs = graph.edges.iter().filter(|edge| edge.directed && edge.source != edge.target);
    let forward = Hierarchy::new(nodes, arcs.clone().map(|edge| (edge.source, edge.target)));
    let backward = Hierarchy::new(nodes, arcs.map(|edge| (edge.target, edge.source)));
    // PageRank sees the forks of a tree as equals. This puts the higher ones first.
    for (score, (a, b)) in scores.iter_mut().zip(forward.branch_sizes().into_iter().zip(backward.branch_sizes())) {
        *score = *score * nodes as f64 + f64::from(a.max(b)).sqrt();
    }
    progress.check()?;

    let mut best = scores.clone();
    if nodes > WORST_PLACE {
        best.select_nth_unstable_by(WORST_PLACE, |a, b| b.total_cmp(a));
        best.truncate(WORST_PLACE + 1);
    }
    best.sort_unstable_by(|a, b| b.total_cmp(a));
    let mut lift = |node: u32, place: usize| {
        let wanted = best[place.min(WORST_PLACE).min(nodes - 1)];
        scores[node as usize] = scores[node as usize].max(wanted);
    };
    for node in greatest(adjacency.rows().map(|row| row.len() as f64).collect()) {
        lift(node, WORST_PLACE);
    }
    for hub in hubs(graph) {
        lift(hub, HUBS - 1);
    }
    for (end, other_end) in [(&forward, &backward), (&backward, &forward)] {
        // The fewer roots there are, the more each one matters.
        for root in end.main_roots(end.roots.len() <= other_end.roots.len()) {
            lift(root, end.roots.len());
        }
    }
    Ok(scores)
}

/// The nodes with the most edges, counting repeats and weights, most first.
pub fn hubs(graph: &Graph) -> Vec<u32> {
    let weights = graph.positive_edge_numbers(&WEIGHT_ATTRIBUTES);
    let mut sums = vec![0.0; graph.node_count()];
    for (number, edge) in graph.edges.iter().enumerate().filter(|(_, edge)| !edge.invisible) {
        // An edge without a weight weighs 1, as in Graphviz and Gephi.
        let weight = weights.as_ref().and_then(|weights| weights[number]).unwrap_or(1.0);
        for end in [edge.source, edge.target].into_iter().filter(|&end| !graph.styles[end as usize].invisible) {
            sums[end as usize] += weight;
        }
    }
    greatest(sums)
}

/// The nodes with the greatest `values`, if those stand out. In a mesh or a chain none does.
fn greatest(values: Vec<f64>) -> Vec<u32> {
    let value = |node: u32| values[node as usize];
    let mean = values.iter().sum::<f64>() / values.len() as f64;
    let mut nodes: Vec<u32> = (0..values.len() as u32).filter(|&node| value(node) > mean).collect();
    let greatest_first = |a: &u32, b: &u32| value(*b).total_cmp(&value(*a)).then(a.cmp(b));
    if nodes.len() > MOST_EQUALS {
        let common = value(*nodes.select_nth_unstable_by(MOST_EQUALS, greatest_first).1);
        nodes.retain(|&node| value(node) > common);
    }
    nodes.sort_unstable_by(greatest_first);
    nodes.truncate(HUBS);
    nodes
}

/// The directed edges, read as leading from a parent to a child.
struct Hierarchy {
    children: Csr<u32>,
    parents: Vec<Parents>,
    /// The nodes that have children and no parent.
    roots: Vec<u32>,
}

#[derive(Clone, Copy, PartialEq)]
enum Parents {
    None,
    One(u32),
    Many,
}

impl Hierarchy {
    fn new(nodes: usize, arcs: impl Iterator<Item = (u32, u32)> + Clone + Sync) -> Self {
        let mut parents = vec![Parents::None; nodes];
        for (parent, child) in arcs.clone() {
            let known = &mut parents[child as usize];
            let is_only = *known == Parents::None || *known == Parents::One(parent);
            *known = if is_only { Parents::One(parent) } else { Parents::Many };
        }
        let children = Csr::group(nodes, arcs);
        let is_root = |&node: &u32| parents[node as usize] == Parents::None && !children[node].is_empty();
        Self { roots: children.indices().filter(is_root).collect(), children, parents }
    }

    /// For each node, how many hang from it as in a tree, with no other parent. It is 0 for a mere step in a chain.
    fn branch_sizes(&self) -> Vec<u32> {
        let mut own_children = vec![0; self.parents.len()];
        for &parents in &self.parents {
            if let Parents::One(parent) = parents {
                own_children[parent as usize] += 1;
            }
        }
        let mut sizes = vec![0; self.parents.len()];
        let mut uncounted = own_children.clone();
        let mut ready: Vec<u32> = self.children.indices().filter(|&node| uncounted[node as usize] == 0).collect();
        while let Some(node) = ready.pop() {
            if let Parents::One(parent) = self.parents[node as usize] {
                sizes[parent as usize] += sizes[node as usize] + 1;
                uncounted[parent as usize] -= 1;
                if uncounted[parent as usize] == 0 {
                    ready.push(parent);
                }
            }
        }
        sizes.into_iter().zip(own_children).map(|(size, children)| if children > 1 { size } else { 0 }).collect()
    }

    fn main_roots(&self, is_narrow_end: bool) -> Vec<u32> {
        if is_narrow_end && self.roots.len() <= FEW_ROOTS {
            return self.roots.clone();
        }
        let least = self.parents.len() as f64 * if is_narrow_end { NARROW_END_SHARE } else { WIDE_END_SHARE };
        let with_counts = self.roots.iter().zip(self.nodes_under_each_root());
        with_counts.filter(|&(_, count)| f64::from(count) >= least).map(|(&root, _)| root).collect()
    }

    /// A node counts for the nearest root above it.
    fn nodes_under_each_root(&self) -> Vec<u32> {
        let mut root_of = vec![UNREACHED; self.parents.len()];
        for (number, &root) in (0..).zip(&self.roots) {
            root_of[root as usize] = number;
        }
        let mut counts = vec![0; self.roots.len()];
        let mut queue = std::collections::VecDeque::from(self.roots.clone());
        while let Some(node) = queue.pop_front() {
            counts[root_of[node as usize] as usize] += 1;
            for &child in &self.children[node] {
                if root_of[child as usize] == UNREACHED {
                    root_of[child as usize] = root_of[node as usize];
                    queue.push_back(child);
                }
            }
        }
        counts
    }
}
