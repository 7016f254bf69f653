//! The pairs of nodes that need a route. Repeated and reversed edges share one.

use rayon::prelude::*;

use crate::Graph;
use crate::graph::Csr;
use crate::map::content::NO_ROUTE;

/// Throughout the build, nodes are known by their ranks.
#[derive(Clone, Copy)]
pub struct Link {
    /// The more important end first.
    pub ends: [u32; 2],
    /// Whether an edge points at each end.
    pub enters: [bool; 2],
    /// The first of its edges.
    pub edge: u32,
}

pub struct Links {
    pub all: Vec<Link>,
    /// For each node, its neighbours with the link to each, most important first.
    pub at: Csr<(u32, u32)>,
    /// For each edge, its link.
    pub of_edge: Vec<u32>,
}

impl Links {
    pub fn new(graph: &Graph, rank_of: &[u32]) -> Self {
        let ranks = |edge: u32| {
            [graph.edges[edge as usize].source, graph.edges[edge as usize].target].map(|end| rank_of[end as usize])
        };
        let routed = (0..graph.edges.len() as u32).filter(|&edge| graph.edges[edge as usize].is_routed());
        let mut keyed: Vec<([u32; 2], u32)> =
            routed.map(|edge| (ranks(edge), edge)).map(|([a, b], edge)| ([a.min(b), a.max(b)], edge)).collect();
        keyed.par_sort_unstable();
        let (mut all, mut of_edge) = (Vec::new(), vec![NO_ROUTE; graph.edges.len()]);
        for group in keyed.chunk_by(|a, b| a.0 == b.0) {
            let (ends, edge) = group[0];
            let enters = ends
                .map(|end| group.iter().any(|&(_, edge)| graph.edges[edge as usize].directed && ranks(edge)[1] == end));
            group.iter().for_each(|&(_, edge)| of_edge[edge as usize] = all.len() as u32);
            all.push(Link { ends, enters, edge });
        }
        let both_ways =
            all.iter().zip(0..).flat_map(|(&Link { ends: [a, b], .. }, link)| [(a, (b, link)), (b, (a, link))]);
        Self { at: Csr::group(rank_of.len(), both_ways), all, of_edge }
    }
}
