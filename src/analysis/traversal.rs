//! Components and distances, without regard to direction.

use petgraph::unionfind::UnionFind;

use crate::graph::{Adjacency, Csr};

pub const UNREACHED: u32 = u32::MAX;

/// A numbering of groups of nodes, from 0.
pub struct Partition {
    pub group_of: Vec<u32>,
    pub count: usize,
}

impl Partition {
    /// The groups that `pairs` connect, numbered in the order of their first nodes.
    pub fn connected(nodes: usize, pairs: impl Iterator<Item = (u32, u32)>) -> Self {
        let mut sets = UnionFind::<u32>::new(nodes);
        pairs.for_each(|(a, b)| _ = sets.union(a, b));
        Self::from_labels(sets.into_labeling())
    }

    /// Renumbers `labels`, each of which is below their count.
    pub fn from_labels(mut labels: Vec<u32>) -> Self {
        let (mut numbers, mut count) = (vec![UNREACHED; labels.len()], 0);
        for label in &mut labels {
            let number = &mut numbers[*label as usize];
            if *number == UNREACHED {
                *number = count as u32;
                count += 1;
            }
            *label = *number;
        }
        Self { group_of: labels, count }
    }

    pub fn members(&self) -> Csr<u32> {
        Csr::group(self.count, self.group_of.iter().copied().zip(0..))
    }

    /// The graph of the groups.
    pub fn quotient(&self, graph: &Adjacency) -> Adjacency {
        let group = |node: u32| self.group_of[node as usize];
        Adjacency::from_pairs(self.count, graph.pairs().map(|(a, b)| (group(a), group(b))))
    }
}

/// A breadth-first search whose memory is reused from one source to the next.
pub struct Search {
    pub hops: Vec<u32>,
    /// The nodes reached, nearest first.
    pub order: Vec<u32>,
}

impl Search {
    pub fn new(nodes: usize) -> Self {
        Self { hops: vec![UNREACHED; nodes], order: Vec::new() }
    }

    pub fn run(&mut self, graph: &Adjacency, source: u32) -> &Self {
        self.order.drain(..).for_each(|node| self.hops[node as usize] = UNREACHED);
        self.hops[source as usize] = 0;
        self.order.push(source);
        let mut next = 0;
        while let Some(&node) = self.order.get(next) {
            next += 1;
            let hops = self.hops[node as usize] + 1;
            for &other in &graph[node] {
                if self.hops[other as usize] == UNREACHED {
                    self.hops[other as usize] = hops;
                    self.order.push(other);
                }
            }
        }
        self
    }

    /// A node that is farthest from the source, and its distance.
    pub fn farthest(&self) -> (u32, u32) {
        self.order.last().map_or((0, 0), |&node| (node, self.hops[node as usize]))
    }
}
