use super::{Attributes, ColumnBuilder, DotSource, Edge, Graph, Groups, Strings, WHOLE};

impl Graph {
    /// The part that consists of `nodes` and `edges`. Both must rise, and `nodes` must hold the ends of `edges`.
    pub fn subgraph(&self, nodes: &[u32], edges: &[u32]) -> Self {
        let new_nodes = new_numbers(nodes, self.node_count());
        let new_edges = new_numbers(edges, self.edge_count());
        let attributes = |all: &Attributes, numbers: &[Option<u32>]| all.renumbered(|row| numbers[row as usize]);
        let mut labels = ColumnBuilder::default();
        labels.copy(&self.labels, |node| new_nodes[node as usize]);
        let renumbered = |node: u32| new_nodes[node as usize].unwrap_or_default();
        let edge = |edge: Edge| Edge { source: renumbered(edge.source), target: renumbered(edge.target), ..edge };
        let mut ids = Strings::default();
        for &node in nodes {
            ids.push(self.ids.get(node));
        }
        let positions: Vec<_> = nodes.iter().map(|&node| self.position(super::NodeId(node))).collect();
        let mut groups = self.groups.as_ref().map(|groups| Groups {
            of_node: nodes.iter().map(|&node| groups.of_node[node as usize]).collect(),
            ..groups.clone()
        });
        // A cluster goes with its last node, or its label would tell what has been left out.
        let sizes = groups.as_ref().map(Groups::sizes).unwrap_or_default();
        let is_left = |group: u32| group == WHOLE || sizes.get(group as usize).is_some_and(|&size| size > 0);
        let new_groups = groups.as_mut().map(|groups| groups.retain(is_left)).unwrap_or(vec![WHOLE]);
        let mut part = Self {
            directed: self.directed,
            ids,
            labels: labels.finish(),
            styles: nodes.iter().map(|&node| self.styles[node as usize]).collect(),
            positions: if positions.iter().any(Option::is_some) { positions } else { Vec::new() },
            edges: edges.iter().map(|&number| edge(self.edges[number as usize])).collect(),
            node_attributes: attributes(&self.node_attributes, &new_nodes),
            edge_attributes: attributes(&self.edge_attributes, &new_edges),
            attributes: self.attributes.clone(),
            groups,
            shared_position: None,
            dot_source: self.dot_source.as_ref().map(|source| DotSource {
                nodes: attributes(&source.nodes, &new_nodes),
                edges: attributes(&source.edges, &new_edges),
                graph: source.graph.clone(),
                clusters: source.clusters.renumbered(|group| is_left(group).then(|| new_groups[group as usize])),
                images: source.images.clone(),
            }),
        };
        part.drop_unused_images();
        part
    }
}

/// For each of so many rows in `all`, its place among those that are `kept`.
fn new_numbers(kept: &[u32], all: usize) -> Vec<Option<u32>> {
    let mut numbers = vec![None; all];
    for (place, &row) in (0..).zip(kept) {
        numbers[row as usize] = Some(place);
    }
    numbers
}
