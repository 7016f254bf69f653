//! The nodes at the far ends of some edges, and how strongly each is linked.

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use graphmaps_graph::Graph;
use graphmaps_graph::change;
use graphmaps_graph::graph::{Column, WEIGHT_ATTRIBUTES, parse_number};
use graphmaps_map::map::Details;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Neighbour {
    pub node: u32,
    pub edges: u32,
    /// The sum of their weights or, in a graph without any, their number.
    pub weight: f64,
}

/// The weights that a graph's edges may have.
#[derive(Clone, Copy)]
pub struct Weights<'a>(Option<&'a Column>);

impl<'a> Weights<'a> {
    pub fn of(graph: &'a Graph) -> Self {
        Self(WEIGHT_ATTRIBUTES.iter().find_map(|name| graph.edge_attributes.column_ignoring_case(name)))
    }

    pub fn are_given(self) -> bool {
        self.0.is_some()
    }

    pub fn of_edge(self, edge: u32) -> f64 {
        self.0.and_then(|column| parse_number(column.get(edge)?)).filter(|weight| weight.is_finite()).unwrap_or(1.0)
    }
}

/// The ends of `edges` that are wanted: the strongest first, then by rank. In a diff, changed ones come before all.
pub fn of_edges(details: &Details, edges: &[u32], is_wanted: impl Fn(u32) -> bool) -> Vec<Neighbour> {
    let graph = &details.graph;
    let weights = Weights::of(graph);
    let is_diff = change::compared(graph).is_some();
    let mut places: FxHashMap<u32, u32> = FxHashMap::default();
    // Each with whether nothing of it has changed, and its rank.
    let mut found: Vec<(bool, Neighbour, u32)> = Vec::new();
    for &number in edges {
        let edge = graph.edges[number as usize];
        // A loop counts once.
        let ends = [edge.source, edge.target].into_iter().skip(usize::from(edge.source == edge.target));
        for node in ends.filter(|&end| is_wanted(end)) {
            let place = *places.entry(node).or_insert(found.len() as u32) as usize;
            if place == found.len() {
                found.push((true, Neighbour { node, edges: 0, weight: 0.0 }, details.places[node as usize].rank));
            }
            let (is_same, neighbour, _) = &mut found[place];
            *is_same &= !is_diff || change::edge_change(graph, number).or(change::node_change(graph, node)).is_none();
            neighbour.edges += 1;
            neighbour.weight += weights.of_edge(number);
        }
    }
    found.par_sort_unstable_by(|a, b| {
        a.0.cmp(&b.0).then(b.1.weight.total_cmp(&a.1.weight)).then((a.2, a.1.node).cmp(&(b.2, b.1.node)))
    });
    found.into_iter().map(|(_, neighbour, _)| neighbour).collect()
}
