use super::{AttributesBuilder, ColumnBuilder, Edge, EdgeId, Graph, Interner, NodeId, NodeStyle};
use crate::geometry::Point;

/// Makes a [`Graph`] node by node and edge by edge.
#[derive(Default)]
pub struct GraphBuilder {
    pub(crate) directed: bool,
    pub(crate) ids: Interner,
    labels: ColumnBuilder,
    pub(crate) styles: Vec<NodeStyle>,
    positions: Vec<Option<Point>>,
    pub(crate) edges: Vec<Edge>,
    pub(crate) node_attributes: AttributesBuilder,
    pub(crate) edge_attributes: AttributesBuilder,
    pub(crate) attributes: AttributesBuilder,
}

impl GraphBuilder {
    /// Starts an empty graph whose edges are `directed` or not.
    pub fn new(directed: bool) -> Self {
        Self { directed, ..Self::default() }
    }

    /// The node with this id, added if it is new.
    pub fn node(&mut self, id: &str) -> NodeId {
        let node = self.ids.intern(id);
        if node as usize == self.styles.len() {
            self.styles.push(NodeStyle::default());
        }
        NodeId(node)
    }

    /// Adds an edge.
    ///
    /// # Panics
    /// Like the methods below, if this builder has no node or edge of a number given.
    pub fn edge(&mut self, source: NodeId, target: NodeId) -> EdgeId {
        assert!(source.max(target).index() < self.styles.len(), "a node of another graph");
        self.edges.push(Edge { source: source.0, target: target.0, directed: self.directed, invisible: false });
        EdgeId(self.edges.len() as u32 - 1)
    }

    /// Sets the text that the map shows for `node`.
    pub fn set_label(&mut self, node: NodeId, label: &str) {
        assert!(node.index() < self.styles.len(), "a node of another graph");
        self.labels.set(node.0, label);
    }

    /// Fixes the position of `node`. One that is not finite leaves the node to the layout.
    pub fn set_position(&mut self, node: NodeId, position: Point) {
        self.positions.resize(self.styles.len(), None);
        self.positions[node.index()] = Some(position).filter(|p| p.is_finite());
    }

    /// Sets the colour of `node` as red, green and blue.
    pub fn set_color(&mut self, node: NodeId, color: [u8; 3]) {
        self.styles[node.index()].color = Some(super::Rgb(color));
    }

    /// Sets an attribute of `node`.
    pub fn set_node_attribute(&mut self, node: NodeId, name: &str, value: &str) {
        assert!(node.index() < self.styles.len(), "a node of another graph");
        self.node_attributes.set(node.0, name, value);
    }

    /// Sets an attribute of `edge`. Its weight is `weight`, and its wanted length `len`.
    pub fn set_edge_attribute(&mut self, edge: EdgeId, name: &str, value: &str) {
        assert!(edge.index() < self.edges.len(), "an edge of another graph");
        self.edge_attributes.set(edge.0, name, value);
    }

    /// The finished graph.
    pub fn finish(mut self) -> Graph {
        let placed = self.positions.iter().any(Option::is_some);
        self.positions.resize(if placed { self.styles.len() } else { 0 }, None);
        let mut labels = ColumnBuilder::default();
        for (node, label) in self.labels.finish().iter() {
            if label != self.ids.strings.get(node) {
                labels.set(node, label);
            }
        }
        Graph {
            directed: self.directed || self.edges.iter().any(|edge| edge.directed),
            ids: self.ids.strings,
            labels: labels.finish(),
            styles: self.styles,
            positions: self.positions,
            edges: self.edges,
            node_attributes: self.node_attributes.finish(),
            edge_attributes: self.edge_attributes.finish(),
            attributes: self.attributes.finish(),
            ..Graph::default()
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_last_label_counts_even_if_it_is_the_id() {
        let labelled = |labels: &[&str]| {
            let mut builder = GraphBuilder::new(true);
            let node = builder.node("a");
            for label in labels {
                builder.set_label(node, label);
            }
            builder.finish()
        };
        assert_eq!(labelled(&["ash", "a"]), labelled(&[]));
        assert_eq!(labelled(&["a", "ash"]).label(NodeId(0)), "ash");
    }
}
