//! A *link* is a pair of nodes that needs a route. Repeated and reversed edges share one.

use rayon::prelude::*;
use typed_index_collections::TiVec;

use super::handles::{LinkId, Lists, RankId};
use crate::Graph;

#[derive(Clone, Copy)]
pub struct Link {
    /// The more important end first.
    pub ends: [RankId; 2],
    /// Whether an edge points at each end.
    pub enters: [bool; 2],
    /// The first of its edges.
    pub edge: u32,
}

/// The far end of one of a node's links.
#[derive(Clone, Copy, Default)]
pub struct Neighbour {
    pub node: RankId,
    pub link: LinkId,
}

pub struct Links {
    pub all: TiVec<LinkId, Link>,
    /// Each node's neighbours, most important first.
    pub at: Lists<RankId, Neighbour>,
    /// For each edge, its link. A loop and an invisible edge have none.
    pub of_edge: Vec<Option<LinkId>>,
}

impl Links {
    pub fn new(graph: &Graph, rank_of: &[RankId]) -> Self {
        let mut edges_by_ends: Vec<([RankId; 2], u32)> = Vec::new();
        for (edge, number) in graph.edges.iter().zip(0..).filter(|(edge, _)| edge.is_routed()) {
            let (source, target) = (rank_of[edge.source as usize], rank_of[edge.target as usize]);
            edges_by_ends.push(([source.min(target), source.max(target)], number));
        }
        edges_by_ends.par_sort_unstable();

        let mut all = TiVec::new();
        let mut of_edge = vec![None; graph.edges.len()];
        for parallel in edges_by_ends.chunk_by(|a, b| a.0 == b.0) {
            let (ends, first_edge) = parallel[0];
            let mut enters = [false; 2];
            for &(_, number) in parallel {
                let edge = &graph.edges[number as usize];
                if edge.directed {
                    let head = if rank_of[edge.target as usize] == ends[0] { 0 } else { 1 };
                    enters[head] = true;
                }
                of_edge[number as usize] = Some(all.next_key());
            }
            all.push(Link { ends, enters, edge: first_edge });
        }

        let both_ways = all.iter_enumerated().flat_map(|(link, &Link { ends: [a, b], .. })| {
            [(a, Neighbour { node: b, link }), (b, Neighbour { node: a, link })]
        });
        Self { at: Lists::group(rank_of.len(), both_ways), all, of_edge }
    }
}
