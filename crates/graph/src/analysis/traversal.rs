//! Distances, counted in edges.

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

    /// A finished search from `sources`, which differ. It reaches a node that it may not `pass`, and goes no further
    /// there.
    pub fn from(sources: &[u32], graph: &Adjacency, may_pass: impl Fn(u32) -> bool) -> Self {
        let mut search = Self::new(graph.len());
        search.spread(graph, sources, may_pass);
        search
    }

    pub fn run(&mut self, graph: &Adjacency, source: u32) -> &Self {
        for node in self.order.drain(..) {
            self.hops[node as usize] = UNREACHED;
        }
        self.spread(graph, &[source], |_| true);
        self
    }

    fn spread(&mut self, graph: &Adjacency, sources: &[u32], may_pass: impl Fn(u32) -> bool) {
        for &source in sources {
            self.hops[source as usize] = 0;
            self.order.push(source);
        }
        let mut next = 0;
        while let Some(&node) = self.order.get(next) {
            next += 1;
            if !may_pass(node) {
                continue;
            }
            let hops = self.hops[node as usize] + 1;
            for &other in &graph[node] {
                if !self.has(other) {
                    self.hops[other as usize] = hops;
                    self.order.push(other);
                }
            }
        }
    }

    pub fn has(&self, node: u32) -> bool {
        self.hops[node as usize] != UNREACHED
    }

    /// A node that is farthest from the source, and its distance.
    pub fn farthest(&self) -> (u32, u32) {
        self.order.last().map_or((0, 0), |&node| (node, self.hops[node as usize]))
    }
}
