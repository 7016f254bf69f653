//! Who points to whom.

use crate::Graph;
use crate::csr::Csr;

/// For each node, the others that it points to and those that point to it, each once.
#[derive(Debug)]
pub struct Arcs {
    pub targets: Csr<u32>,
    pub sources: Csr<u32>,
}

impl Arcs {
    pub fn of(graph: &Graph) -> Self {
        Self::of_edges(graph, |_| true)
    }

    /// Of the edges whose number `counts`.
    pub fn of_edges(graph: &Graph, counts: impl Fn(u32) -> bool + Sync) -> Self {
        let edges = (0..).zip(&graph.edges).filter(|&(number, edge)| edge.is_routed() && counts(number));
        let pairs = edges.flat_map(|(_, edge)| {
            [(edge.source, edge.target), (edge.target, edge.source)].into_iter().take(if edge.directed { 1 } else { 2 })
        });
        Self::from_pairs(graph.node_count(), pairs)
    }

    /// Each pair is a source and a target, which differ.
    pub fn from_pairs(nodes: usize, pairs: impl Iterator<Item = (u32, u32)> + Clone + Sync) -> Self {
        let with_repeats = Csr::group(nodes, pairs);
        let mut targets = Csr::default();
        let mut last_source = vec![u32::MAX; nodes];
        for source in with_repeats.indices() {
            let is_new = |&target: &u32| std::mem::replace(&mut last_source[target as usize], source) != source;
            targets.push_row(with_repeats[source].iter().copied().filter(is_new));
        }
        let turned = targets.indices().flat_map(|source| targets[source].iter().map(move |&target| (target, source)));
        Self { sources: Csr::group(nodes, turned), targets }
    }

    pub fn node_count(&self) -> usize {
        self.sources.len()
    }
}
