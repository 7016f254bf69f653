//! A graph's links with their weights.

use prefetch_index::prefetch_index;
use rayon::prelude::*;

use super::{Adjacency, Graph};
use crate::csr::Csr;

/// The edge attributes that hold a weight, the usual one first.
pub const WEIGHT_ATTRIBUTES: [&str; 2] = ["weight", "value"];
/// A weight counts as at most this many times the median, or this many times less. Sums of weights then fit an `f32`.
const WEIGHT_RANGE: f64 = 1e4;
const NODES_PER_TASK: usize = 8192;

/// Each node's neighbours, with the weight of the link to each. It has no direction, loops or repeats.
pub type Weighted = Csr<(u32, f32)>;

impl Weighted {
    /// The links of `adjacency`. A link weighs the sum of its edges, or 1 if `graph` gives no weights.
    pub fn of(graph: &Graph, adjacency: &Adjacency) -> Self {
        let Some(weights) = edge_weights(graph) else { return Self::even(adjacency) };
        let mut links = adjacency.par_map(|&other| (other, 0.0));
        for (edge, weight) in graph.edges.iter().zip(weights) {
            for (node, other) in [(edge.source, edge.target), (edge.target, edge.source)] {
                // A loop is not found.
                if let Ok(at) = adjacency[node].binary_search(&other) {
                    links.items[adjacency.span(node).start + at].1 += weight;
                }
            }
        }
        links
    }

    /// The links of `adjacency`, each with the weight 1.
    pub fn even(adjacency: &Adjacency) -> Self {
        adjacency.par_map(|&other| (other, 1.0))
    }

    /// The sum of the weights at each node.
    pub fn strengths(&self) -> Vec<f64> {
        let strength = |node: u32| self[node].iter().map(|&(_, weight)| f64::from(weight)).sum::<f64>();
        self.indices().into_par_iter().with_min_len(NODES_PER_TASK).map(strength).collect()
    }

    /// Has the processor fetch the `values` of the neighbours of `node` while it goes on.
    #[inline]
    pub fn prefetch_neighbours<T>(&self, node: u32, values: &[T]) {
        for &(other, _) in &self[node] {
            prefetch_index(values, other as usize);
        }
    }

    /// For a loop that is at the first of `nodes`, and reads the `values` of each one's neighbours. Each of the
    /// three reads that this takes needs the one before, so they are begun at different distances.
    #[inline]
    pub fn prefetch_for_later<T>(&self, nodes: &[u32], values: &[T]) {
        if let [_, _, soon, _, later, _, last, ..] = *nodes {
            self.prefetch_span(last);
            self.prefetch(later);
            self.prefetch_neighbours(soon, values);
        }
    }

    /// The graph on `members`, numbered as they are listed. `local` gives that number, or nothing for others.
    pub fn induced(&self, members: &[u32], local: impl Fn(u32) -> Option<u32> + Sync) -> Self {
        let fill = |(): &mut (), member: u32, items: &mut Vec<(u32, f32)>| {
            let links = self[members[member as usize]].iter();
            items.extend(links.filter_map(|&(other, weight)| Some((local(other)?, weight))));
        };
        Self::from_rows(members.len(), self.items_in(members.len()), || (), fill)
    }
}

/// Each edge's weight as a multiple of the median one, if any edge has a weight above zero.
fn edge_weights(graph: &Graph) -> Option<Vec<f32>> {
    let columns = WEIGHT_ATTRIBUTES.iter().filter_map(|name| graph.edge_attributes.column_ignoring_case(name));
    let given = columns.map(|column| column.numbers(graph.edge_count())).find(|all| all.iter().any(Option::is_some))?;
    if !given.iter().flatten().any(|&weight| weight > 0.0) {
        return None;
    }
    // An edge without a weight weighs 1, as in Graphviz and Gephi.
    let weights: Vec<f64> = given.into_iter().map(|weight| weight.unwrap_or(1.0)).collect();
    let mut positive: Vec<f64> = weights.iter().copied().filter(|&weight| weight > 0.0).collect();
    let middle = positive.len() / 2;
    let median = *positive.select_nth_unstable_by(middle, f64::total_cmp).1;
    Some(weights.into_iter().map(|weight| (weight / median).clamp(1.0 / WEIGHT_RANGE, WEIGHT_RANGE) as f32).collect())
}

/// Sums weights by group, in a time that depends only on how many are added.
pub struct Tally {
    weights: Vec<f32>,
    groups: Vec<u32>,
}

impl Tally {
    pub fn new(groups: usize) -> Self {
        Self { weights: vec![0.0; groups], groups: Vec::new() }
    }

    /// Adds a `weight` above zero.
    #[inline]
    pub fn add(&mut self, group: u32, weight: f32) {
        if self.weights[group as usize] == 0.0 {
            self.groups.push(group);
        }
        self.weights[group as usize] += weight;
    }

    #[inline]
    pub fn prefetch(&self, group: u32) {
        prefetch_index(&self.weights, group as usize);
    }

    pub fn weight_of(&self, group: u32) -> f32 {
        self.weights[group as usize]
    }

    /// The sums, in the order in which their groups first came. The tally is empty once all are taken.
    pub fn drain(&mut self) -> impl Iterator<Item = (u32, f32)> {
        self.groups.drain(..).map(|group| (group, std::mem::take(&mut self.weights[group as usize])))
    }
}
