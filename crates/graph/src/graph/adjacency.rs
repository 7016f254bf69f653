use rayon::prelude::*;

use super::{Edge, Graph};
use crate::csr::Csr;

/// Each node's neighbours in rising order, without direction, loops or repeats.
pub type Adjacency = Csr<u32>;

impl Adjacency {
    pub fn of(graph: &Graph) -> Self {
        Self::from_pairs(graph.node_count(), graph.edges.iter().map(|edge| (edge.source, edge.target)))
    }

    pub fn from_pairs(nodes: usize, pairs: impl Iterator<Item = (u32, u32)>) -> Self {
        let mut pairs: Vec<(u32, u32)> = pairs.map(|(a, b)| (a.min(b), a.max(b))).collect();
        pairs.retain(|(a, b)| a != b);
        pairs.par_sort_unstable();
        pairs.dedup();
        Self::group(nodes, pairs.iter().flat_map(|&(a, b)| [(a, b), (b, a)]))
    }

    pub fn degree(&self, node: u32) -> usize {
        self.span(node).len()
    }

    /// Each edge once, lower end first.
    pub fn pairs(&self) -> impl Iterator<Item = (u32, u32)> + Clone {
        self.indices().flat_map(|a| self[a].iter().filter(move |&&b| a < b).map(move |&b| (a, b)))
    }

    /// The graph on `members`, numbered as they are listed. `local` gives that number, or nothing for others.
    pub fn induced(&self, members: &[u32], local: impl Fn(u32) -> Option<u32> + Sync) -> Self {
        let fill = |(): &mut (), member: u32, items: &mut Vec<u32>| {
            let start = items.len();
            items.extend(self[members[member as usize]].iter().filter_map(|&other| local(other)));
            items[start..].sort_unstable();
        };
        Self::from_rows(members.len(), self.items_in(members.len()), || (), fill)
    }
}

/// The numbers of the edges at each node. A loop is listed once.
pub struct Incidence(Csr<u32>);

impl Incidence {
    pub fn among(nodes: usize, edges: &[Edge]) -> Self {
        Self::of(nodes, (0..).zip(edges.iter().copied()))
    }

    /// Each of `edges` comes with its number.
    pub fn of(nodes: usize, edges: impl Iterator<Item = (u32, Edge)> + Clone + Sync) -> Self {
        let ends = edges.flat_map(|(number, edge)| {
            [(edge.source, number), (edge.target, number)].into_iter().take(if edge.source == edge.target {
                1
            } else {
                2
            })
        });
        Self(Csr::group(nodes, ends))
    }

    pub fn edges_at(&self, node: u32) -> &[u32] {
        &self.0[node]
    }
}
