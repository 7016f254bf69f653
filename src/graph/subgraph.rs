use super::{Attributes, ColumnBuilder, DotSource, Edge, Graph, Groups, Strings};

impl Graph {
    /// The part that consists of `nodes` and `edges`. Both must rise, and `nodes` must hold the ends of `edges`.
    pub(crate) fn subgraph(&self, nodes: &[u32], edges: &[u32]) -> Self {
        let place_in = |rows: &[u32], row: u32| rows.binary_search(&row).ok().map(|place| place as u32);
        let attributes = |all: &Attributes, rows: &[u32]| all.renumbered(|row| place_in(rows, row));
        let mut labels = ColumnBuilder::default();
        labels.copy(&self.labels, |node| place_in(nodes, node));
        let renumbered = |node: u32| nodes.partition_point(|&other| other < node) as u32;
        let edge = |edge: Edge| Edge { source: renumbered(edge.source), target: renumbered(edge.target), ..edge };
        let mut ids = Strings::default();
        for &node in nodes {
            ids.push(self.ids.get(node));
        }
        let positions: Vec<_> = nodes.iter().map(|&node| self.position(super::NodeId(node))).collect();
        Self {
            directed: self.directed,
            ids,
            labels: labels.finish(),
            styles: nodes.iter().map(|&node| self.styles[node as usize]).collect(),
            positions: if positions.iter().any(Option::is_some) { positions } else { Vec::new() },
            edges: edges.iter().map(|&number| edge(self.edges[number as usize])).collect(),
            node_attributes: attributes(&self.node_attributes, nodes),
            edge_attributes: attributes(&self.edge_attributes, edges),
            attributes: self.attributes.clone(),
            groups: self.groups.as_ref().map(|groups| Groups {
                of_node: nodes.iter().map(|&node| groups.of_node[node as usize]).collect(),
                ..groups.clone()
            }),
            shared_position: None,
            dot_source: self.dot_source.as_ref().map(|source| DotSource {
                nodes: attributes(&source.nodes, nodes),
                edges: attributes(&source.edges, edges),
                graph: source.graph.clone(),
                clusters: source.clusters.clone(),
            }),
        }
    }
}
