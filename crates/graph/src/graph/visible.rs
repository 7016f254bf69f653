//! The nodes and edges that a filter leaves.

use super::{Edge, Graph};

/// Both lists are by number. A visible edge has both ends visible.
#[derive(Clone, Debug, PartialEq)]
pub struct Visible {
    nodes: Vec<bool>,
    edges: Vec<bool>,
    node_count: usize,
    edge_count: usize,
}

impl Visible {
    /// These `nodes`, and those of these `edges` that run between them.
    pub fn new(graph: &Graph, nodes: Vec<bool>, mut edges: Vec<bool>) -> Self {
        let count = |flags: &[bool]| flags.iter().filter(|&&is_set| is_set).count();
        let node_count = count(&nodes);
        if node_count < nodes.len() {
            for (is_visible, edge) in edges.iter_mut().zip(&graph.edges) {
                *is_visible &= nodes[edge.source as usize] & nodes[edge.target as usize];
            }
        }
        Self { node_count, edge_count: count(&edges), nodes, edges }
    }

    pub fn all(graph: &Graph) -> Self {
        Self::new(graph, vec![true; graph.node_count()], vec![true; graph.edge_count()])
    }

    /// What is left of these if only the nodes and the edges stay that pass the two tests.
    pub fn narrowed(&self, graph: &Graph, keeps_node: impl Fn(u32) -> bool, keeps_edge: impl Fn(u32) -> bool) -> Self {
        let nodes = (0..).zip(&self.nodes).map(|(node, &is_visible)| is_visible && keeps_node(node));
        let edges = (0..).zip(&self.edges).map(|(edge, &is_visible)| is_visible && keeps_edge(edge));
        Self::new(graph, nodes.collect(), edges.collect())
    }

    /// Without the nodes that have no visible edge, unless they are `exempt`. A loop is an edge too.
    pub fn without_isolated(&self, graph: &Graph, is_exempt: impl Fn(u32) -> bool) -> Self {
        let mut has_edge = vec![false; self.nodes.len()];
        for (_, edge) in self.edges_of(graph).filter(|(_, edge)| !edge.invisible) {
            has_edge[edge.source as usize] = true;
            has_edge[edge.target as usize] = true;
        }
        self.narrowed(graph, |node| has_edge[node as usize] || is_exempt(node), |_| true)
    }

    #[inline]
    pub fn has_node(&self, node: u32) -> bool {
        self.nodes[node as usize]
    }

    #[inline]
    pub fn has_edge(&self, edge: u32) -> bool {
        self.edges[edge as usize]
    }

    /// Whether nothing is hidden.
    pub fn is_all(&self) -> bool {
        (self.node_count, self.edge_count) == (self.nodes.len(), self.edges.len())
    }

    pub fn node_count(&self) -> usize {
        self.node_count
    }

    pub fn edge_count(&self) -> usize {
        self.edge_count
    }

    /// In rising order.
    pub fn nodes(&self) -> impl Iterator<Item = u32> + Clone {
        (0..self.nodes.len() as u32).filter(|&node| self.has_node(node))
    }

    /// In rising order.
    pub fn edges(&self) -> impl Iterator<Item = u32> + Clone {
        (0..self.edges.len() as u32).filter(|&edge| self.has_edge(edge))
    }

    /// The same with their ends.
    pub fn edges_of(&self, graph: &Graph) -> impl Iterator<Item = (u32, Edge)> + Clone {
        self.edges().map(|edge| (edge, graph.edges[edge as usize]))
    }

    /// These as a graph of their own, numbered anew.
    pub fn subgraph(&self, graph: &Graph) -> Graph {
        graph.subgraph(&self.nodes().collect::<Vec<_>>(), &self.edges().collect::<Vec<_>>())
    }
}
