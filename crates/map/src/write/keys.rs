//! Which edge keys can be written as keys.

use rustc_hash::FxHashSet;

use graphmaps_graph::Graph;

/// The edges whose attribute `key` would make networkx or Graphviz merge them with an earlier edge.
pub fn clashing(graph: &Graph) -> FxHashSet<u32> {
    let mut seen = FxHashSet::default();
    let mut clashing = FxHashSet::default();
    let Some(keys) = graph.edge_attributes.column("key") else { return clashing };
    for (edge, row) in graph.edges.iter().zip(0..) {
        let (a, b) = (edge.source, edge.target);
        let ends = if graph.directed { (a, b) } else { (a.min(b), a.max(b)) };
        let key = keys.get(row);
        // networkx gives a number to an edge without a key.
        let may_be_given = key.is_some_and(|key| key.parse::<u32>().is_ok()) && seen.contains(&(ends, None));
        if (!seen.insert((ends, key)) && key.is_some()) || may_be_given {
            clashing.insert(row);
        }
    }
    clashing
}
