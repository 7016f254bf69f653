//! A *link* is a pair of nodes that needs a route. Repeated and reversed edges share one.

use rayon::prelude::*;
use typed_index_collections::TiVec;

use super::handles::{Handle, LinkId, Lists, RankId};
use graphmaps_graph::Graph;

#[derive(Clone, Copy)]
pub struct Link {
    /// Whether an edge points at its more important end, and at the other.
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
    /// Each node's neighbours, most important first. Those of routed links may be [forgotten](Self::forget_routed).
    pub at: Lists<RankId, Neighbour>,
    /// For each edge, its link. A loop and an invisible edge have none.
    pub of_edge: Vec<Option<LinkId>>,
}

impl Links {
    pub fn new(graph: &Graph, rank_of: &[RankId]) -> Self {
        let mut edges_by_ends: Vec<([RankId; 2], u32)> = Vec::with_capacity(graph.edges.len());
        for (edge, number) in graph.edges.iter().zip(0..).filter(|(edge, _)| edge.is_routed()) {
            let (source, target) = (rank_of[edge.source as usize], rank_of[edge.target as usize]);
            edges_by_ends.push(([source.min(target), source.max(target)], number));
        }
        edges_by_ends.par_sort_unstable();

        let mut all = TiVec::with_capacity(edges_by_ends.len());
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
            all.push(Link { enters, edge: first_edge });
        }

        edges_by_ends.dedup_by_key(|&mut (ends, _)| ends);
        let both_ways = LinkId::range(0..all.len())
            .zip(&edges_by_ends)
            .flat_map(|(link, &([a, b], _))| [(a, Neighbour { node: b, link }), (b, Neighbour { node: a, link })]);
        Self { at: Lists::group(rank_of.len(), both_ways), all, of_edge }
    }

    /// Takes the links between nodes that have a layer out of [`Self::at`], if so many are `routed` that it is worth
    /// it.
    pub fn forget_routed(&mut self, routed: usize, is_placed: impl Fn(RankId) -> bool) {
        let ends_left = 2 * (self.all.len() - routed);
        if 4 * ends_left < 3 * self.at.items() {
            let is_placed: TiVec<RankId, bool> = RankId::range(0..self.at.count()).map(is_placed).collect();
            self.at = self.at.filtered(|node, other| !is_placed[node] || !is_placed[other.node]);
        }
    }
}
