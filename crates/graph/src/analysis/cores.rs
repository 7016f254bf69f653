//! Coreness and the order in which it peels a graph, after Batagelj and Zaversnik.

use crate::csr::Csr;
use crate::graph::Adjacency;

pub struct Cores {
    /// For each node, the greatest k such that it is in a subgraph whose degrees are all at least k.
    pub coreness: Vec<u32>,
    /// For each node, when it was peeled. No node has more later neighbours than its coreness.
    pub position: Vec<u32>,
}

impl Cores {
    pub fn of(graph: &Adjacency) -> Self {
        let mut degree: Vec<u32> = graph.rows().map(|row| row.len() as u32).collect();
        let bins =
            Csr::group(degree.iter().max().map_or(0, |&most| most as usize + 1), degree.iter().copied().zip(0u32..));
        let mut bin_start: Vec<u32> = bins.indices().map(|bin| bins.span(bin).start as u32).collect();
        let mut order = bins.items;
        let mut position = vec![0; order.len()];
        for (&node, at) in order.iter().zip(0..) {
            position[node as usize] = at;
        }
        for at in 0..order.len() {
            let node = order[at];
            for &other in &graph[node] {
                let other = other as usize;
                if degree[other] > degree[node as usize] {
                    let front = &mut bin_start[degree[other] as usize];
                    let displaced = order[*front as usize] as usize;
                    order.swap(*front as usize, position[other] as usize);
                    position.swap(displaced, other);
                    *front += 1;
                    degree[other] -= 1;
                }
            }
        }
        Self { coreness: degree, position }
    }
}
