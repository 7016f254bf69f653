//! In a file for Graphviz's `fdp`, an edge can end at a cluster by naming it as if it were a node.

use rustc_hash::FxHashMap;

use crate::Graph;
use crate::graph::{ColumnBuilder, DotSource};
use crate::read::text::Text;

/// Gives each such edge a member of the cluster for its end, and an `lhead` or `ltail`, as it would be written for dot.
pub fn resolve(mut graph: Graph, text: &Text<'_>) -> Graph {
    let is_for_fdp = graph.attributes.get(0, "layout") == Some("fdp");
    let Some((groups, source)) = graph.groups.as_ref().zip(graph.dot_source.as_ref()).filter(|_| is_for_fdp) else {
        return graph;
    };
    let named = |group: u32| Some((graph.find(source.clusters.get(group, DotSource::CLUSTER_ID)?)?.0, group));
    let clusters: FxHashMap<u32, u32> = groups.nesting.proper().filter_map(named).collect();
    let members = groups.members();
    // By the node that names a cluster: the member from which edges leave, and that at which they arrive.
    let stand_ins = |(&node, &group): (&u32, &u32)| {
        let mut real = members[group].iter().copied().filter(|member| !clusters.contains_key(member));
        let first = real.next()?;
        Some((node, [real.next_back().unwrap_or(first), first]))
    };
    let stand_ins: FxHashMap<u32, [u32; 2]> = clusters.iter().filter_map(stand_ins).collect();
    if stand_ins.is_empty() {
        return graph;
    }
    for (side, name) in ["ltail", "lhead"].into_iter().enumerate() {
        let mut stops = ColumnBuilder::default();
        for (edge, row) in graph.edges.iter_mut().zip(0..) {
            let end = if side == 0 { &mut edge.source } else { &mut edge.target };
            if let Some(members) = stand_ins.get(end) {
                stops.set(row, graph.ids.get(std::mem::replace(end, members[side])));
            }
        }
        graph.edge_attributes.overlay(name, stops.finish());
    }
    let mut compound = ColumnBuilder::default();
    compound.set(0, "true");
    graph.attributes.overlay("compound", compound.finish());
    text.note("an edge that ends at a cluster counts as an edge of one of its nodes");
    let nodes: Vec<u32> = (0..graph.node_count() as u32).filter(|node| !stand_ins.contains_key(node)).collect();
    graph.subgraph(&nodes, &(0..graph.edge_count() as u32).collect::<Vec<_>>())
}
