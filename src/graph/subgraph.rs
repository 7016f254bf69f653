use super::{Attributes, Column, ColumnBuilder, Edge, Graph, Groups, Strings};

impl Graph {
    /// The part that consists of `nodes` and `edges`. Both must rise, and `nodes` must hold the ends of `edges`.
    pub(crate) fn subgraph(&self, nodes: &[u32], edges: &[u32]) -> Self {
        let column = |column: &Column, rows: &[u32]| {
            let mut part = ColumnBuilder::default();
            for (&old, new) in rows.iter().zip(0..) {
                if let Some((value, kind)) = column.get_with_kind(old) {
                    part.set_with_kind(new, value, kind);
                }
            }
            part.finish()
        };
        let attributes = |all: &Attributes, rows: &[u32]| {
            let columns = all.columns.iter().map(|(name, whole)| (name.clone(), column(whole, rows)));
            Attributes { columns: columns.filter(|(_, part)| !part.cells.is_empty()).collect() }
        };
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
            labels: column(&self.labels, nodes),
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
        }
    }
}
