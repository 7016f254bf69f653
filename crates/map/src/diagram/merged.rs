//! Parallel edges that are too many to tell apart. The first of them is drawn, with their count, and stands for all.

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::Spline;
use graphmaps_graph::Graph;
use graphmaps_graph::thresholds::{DIAGRAM_MAX_EDGES, UNMERGED_PARALLEL_MAX_EDGES};

#[derive(Clone, Debug, Default)]
pub struct MergedEdges {
    /// For each edge that stands for several: all of those, itself first.
    members: FxHashMap<u32, Vec<u32>>,
    /// For each of the others, the one that stands for it.
    firsts: FxHashMap<u32, u32>,
}

impl MergedEdges {
    /// For drawing these `edges` one by one. If they are more than a diagram may have, even two are merged.
    pub fn among(graph: &Graph, edges: impl Iterator<Item = u32>) -> Self {
        let edges: Vec<u32> = edges.collect();
        let most = if edges.len() > DIAGRAM_MAX_EDGES { 1 } else { UNMERGED_PARALLEL_MAX_EDGES };
        Self::where_parallel(graph, edges, |parallel| parallel.len() > most)
    }

    pub fn of_graph(graph: &Graph) -> Self {
        Self::among(graph, 0..graph.edge_count() as u32)
    }

    /// As a diagram with these `splines` has merged them: only the first has a curve.
    pub fn of_splines(graph: &Graph, splines: &[Spline]) -> Self {
        let is_visible = |edge: &u32| !graph.edges[*edge as usize].invisible;
        let lacks_curve = |edge: &u32| splines[*edge as usize].curve.points().is_empty();
        let visible = (0..splines.len() as u32).filter(is_visible);
        if !visible.clone().any(|edge| lacks_curve(&edge)) {
            return Self::default();
        }
        let is_merged = |parallel: &[u32]| !lacks_curve(&parallel[0]) && parallel[1..].iter().all(lacks_curve);
        Self::where_parallel(graph, visible.collect(), is_merged)
    }

    /// Edges are parallel if they join the same ports in the same direction.
    fn where_parallel(graph: &Graph, mut edges: Vec<u32>, is_merged: impl Fn(&[u32]) -> bool) -> Self {
        let ports = ["tailport", "headport"].map(|name| graph.edge_attributes.column(name));
        let key = |number: u32| {
            let edge = graph.edges[number as usize];
            let mut ends = [(edge.source, 0), (edge.target, 1)]
                .map(|(node, end)| (node, ports[end].and_then(|ports| ports.get(number))));
            if !edge.directed {
                ends.sort_unstable();
            }
            (ends, edge.directed, edge.invisible)
        };
        edges.par_sort_unstable_by_key(|&edge| (key(edge), edge));
        let mut merged = Self::default();
        for parallel in edges.chunk_by(|&a, &b| key(a) == key(b)).filter(|all| all.len() > 1 && is_merged(all)) {
            merged.firsts.extend(parallel[1..].iter().map(|&edge| (edge, parallel[0])));
            merged.members.insert(parallel[0], parallel.to_vec());
        }
        merged
    }

    /// The edges that are drawn as `edge`, which is often just that one.
    pub fn members<'a>(&'a self, edge: &'a u32) -> &'a [u32] {
        self.members.get(edge).map_or(std::slice::from_ref(edge), Vec::as_slice)
    }

    /// The edge that is drawn for `edge`.
    pub fn first(&self, edge: u32) -> u32 {
        self.firsts.get(&edge).copied().unwrap_or(edge)
    }

    pub fn is_drawn(&self, edge: u32) -> bool {
        !self.firsts.contains_key(&edge)
    }

    /// How many edges are not drawn.
    pub fn hidden_count(&self) -> usize {
        self.firsts.len()
    }
}
