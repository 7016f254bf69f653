//! The groups that a file states: its clusters, or the values of an attribute.

use rustc_hash::FxHashMap;

use crate::map::geography::DEEPEST;
use graphmaps_graph::graph::{Column, Groups, WHOLE};
use graphmaps_graph::{Graph, NodeId};

/// DOT's clusters, the groups of GraphML, GEXF and GML, or else the attribute `group`.
pub fn clusters(graph: &Graph) -> Option<Groups> {
    if graph.groups.is_some() {
        return graph.groups.clone();
    }
    match graph.node_attributes.column_ignoring_case("cluster") {
        Some(column) => Some(nested(graph, column)),
        None => by_attribute(graph, "group"),
    }
}

/// A group for each value. A blank is no value.
pub fn by_attribute(graph: &Graph, name: &str) -> Option<Groups> {
    let column = graph.node_attributes.column_ignoring_case(name)?;
    let mut groups = Groups::new(graph.node_count());
    let mut group_of_value = FxHashMap::default();
    for (node, value) in column.iter().filter(|(_, value)| !value.trim().is_empty()) {
        // A bare number would be taken for a node's id.
        let title = || if value.contains(char::is_alphabetic) { value.to_owned() } else { format!("{name} {value}") };
        groups.of_node[node as usize] = *group_of_value.entry(value).or_insert_with(|| groups.add(WHOLE, title()));
    }
    Some(groups)
}

/// In these formats a group is a node too, which `column` names by its id or label, and which can be in a group itself.
fn nested(graph: &Graph, column: &Column) -> Groups {
    let mut heads: FxHashMap<&str, Option<NodeId>> = column.values.iter().map(|value| (value, None)).collect();
    for text_of in [Graph::id, Graph::label] {
        for node in graph.nodes() {
            if let Some(head @ None) = heads.get_mut(text_of(graph, node)) {
                *head = Some(node);
            }
        }
    }
    let mut groups = Groups::new(graph.node_count());
    let mut group_of_value = FxHashMap::default();
    for (node, value) in column.iter().filter(|(_, value)| !value.trim().is_empty()) {
        // From the inside out, up to a group that is known. A circle ends where it closes.
        let mut unknown = Vec::new();
        let mut next = Some(value);
        while let Some(value) = next.filter(|value| !group_of_value.contains_key(value) && !unknown.contains(value)) {
            unknown.push(value);
            let outer = heads[value].and_then(|head| column.get(head.0));
            next = outer.filter(|outer| !outer.trim().is_empty() && unknown.len() < DEEPEST as usize);
        }
        let mut group = next.and_then(|value| group_of_value.get(value).copied()).unwrap_or(WHOLE);
        for value in unknown.into_iter().rev() {
            group = groups.add(group, heads[value].map_or(value, |head| graph.label(head)).to_owned());
            group_of_value.insert(value, group);
        }
        groups.of_node[node as usize] = group;
    }
    groups
}

#[cfg(test)]
mod tests {
    use super::*;
    use graphmaps_graph::GraphBuilder;

    #[test]
    fn groups_that_are_nodes_nest_and_a_circle_ends() {
        let mut builder = GraphBuilder::new(false);
        for (id, group) in [("a", "inner"), ("inner", "outer"), ("outer", ""), ("x", "y"), ("y", "x")] {
            let node = builder.node(id);
            builder.set_node_attribute(node, "cluster", group);
        }
        let groups = clusters(&builder.finish()).unwrap();
        let names = |node: usize| -> Vec<&str> {
            groups.nesting.lineage(groups.of_node[node]).map(|group| &*groups.names[group as usize]).collect()
        };
        assert_eq!([0, 1, 2, 3].map(names), [vec!["inner", "outer"], vec!["outer"], vec![], vec!["y", "x"]]);
    }
}
