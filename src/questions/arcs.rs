//! Who points to whom, and a search along that.

use crate::Graph;
use crate::graph::Csr;

const UNREACHED: u32 = u32::MAX;

/// For each node, the others that it points to and those that point to it, each once.
pub struct Arcs {
    pub targets: Csr<u32>,
    pub sources: Csr<u32>,
}

impl Arcs {
    pub fn of(graph: &Graph) -> Self {
        let pairs = graph.edges.iter().filter(|edge| edge.is_routed()).flat_map(|edge| {
            [(edge.source, edge.target), (edge.target, edge.source)].into_iter().take(if edge.directed { 1 } else { 2 })
        });
        let with_repeats = Csr::group(graph.node_count(), pairs);
        let (mut targets, mut last_source) = (Csr::default(), vec![u32::MAX; graph.node_count()]);
        for source in with_repeats.indices() {
            let is_new = |&target: &u32| std::mem::replace(&mut last_source[target as usize], source) != source;
            targets.push_row(with_repeats[source].iter().copied().filter(is_new));
        }
        let turned = targets.indices().flat_map(|source| targets[source].iter().map(move |&target| (target, source)));
        Self { sources: Csr::group(graph.node_count(), turned), targets }
    }

    pub fn node_count(&self) -> usize {
        self.sources.len()
    }
}

/// A finished breadth-first search.
pub struct Search {
    /// The nodes that it reached, nearest first.
    pub order: Vec<u32>,
    /// By node.
    pub steps: Vec<u32>,
}

impl Search {
    /// Follows `next` from `starts`, which differ. It reaches a node that it may not `pass`, and goes no further there.
    pub fn from(starts: &[u32], next: &Csr<u32>, may_pass: impl Fn(u32) -> bool) -> Self {
        let mut search = Self { order: starts.to_vec(), steps: vec![UNREACHED; next.len()] };
        for &start in starts {
            search.steps[start as usize] = 0;
        }
        let mut turn = 0;
        while let Some(&node) = search.order.get(turn) {
            turn += 1;
            if !may_pass(node) {
                continue;
            }
            for &other in &next[node] {
                if !search.has(other) {
                    search.steps[other as usize] = search.steps[node as usize] + 1;
                    search.order.push(other);
                }
            }
        }
        search
    }

    pub fn has(&self, node: u32) -> bool {
        self.steps[node as usize] != UNREACHED
    }
}
