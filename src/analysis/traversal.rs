//! Distances, without regard to direction.

use crate::graph::Adjacency;

pub const UNREACHED: u32 = u32::MAX;

/// A breadth-first search whose memory is reused from one source to the next.
pub struct BreadthFirst {
    pub hops: Vec<u32>,
    /// The nodes reached, nearest first.
    pub order: Vec<u32>,
}

impl BreadthFirst {
    pub fn new(nodes: usize) -> Self {
        Self { hops: vec![UNREACHED; nodes], order: Vec::new() }
    }

    pub fn run(&mut self, graph: &Adjacency, source: u32) -> &Self {
        for node in self.order.drain(..) {
            self.hops[node as usize] = UNREACHED;
        }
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
