//! The graph that every reader ends in: ids, labels, attributes by column, and edges.

mod adjacency;
mod attributes;
mod builder;
mod clusters;
mod color;
mod column;
pub mod dot_color;
mod dot_source;
mod groups;
pub mod image;
mod interner;
mod kind;
mod lookup;
mod nesting;
pub mod package;
mod strings;
mod subgraph;
mod title;
pub mod typed;
mod versions;
mod visible;
mod weighted;
mod x11;

pub use adjacency::{Adjacency, Incidence};
pub use attributes::{Attributes, AttributesBuilder, Setting};
pub use builder::GraphBuilder;
pub use clusters::{Cluster, Clusters};
pub use color::{Paint, Rgb};
pub use column::{Column, ColumnBuilder, parse_number};
pub use dot_source::DotSource;
pub use groups::Groups;
pub use interner::Interner;
pub use kind::Kind;
pub use nesting::{Nesting, WHOLE};
pub use strings::Strings;
pub use title::{lowercase_words, name_parts, on_one_line, title, word_spans};
pub use versions::{PackageVersion, Versions};
pub use visible::Visible;
pub use weighted::{Tally, WEIGHT_ATTRIBUTES, Weighted};

use crate::geometry::Point;

/// A node's number in its graph. Nodes are numbered from 0 in the order of their first mention.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct NodeId(pub u32);

impl NodeId {
    /// The number, for use as an index.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// An edge's number in its graph. Edges are numbered from 0 in the order of the input.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct EdgeId(pub u32);

impl EdgeId {
    /// The number, for use as an index.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// What is known of a node besides its id and attributes.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct NodeStyle {
    pub color: Option<Rgb>,
    pub invisible: bool,
}

/// An edge, which points from `source` to `target` if it is `directed`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Edge {
    pub source: u32,
    pub target: u32,
    pub directed: bool,
    pub invisible: bool,
}

impl Edge {
    pub fn other_end(self, end: u32) -> u32 {
        if end == self.source { self.target } else { self.source }
    }

    /// Whether a map has a route for this edge.
    pub fn is_routed(self) -> bool {
        self.source != self.target && !self.invisible
    }
}

/// Nodes and edges with their labels and attributes. Loops and repeated edges are kept.
///
/// Get one from [`Graph::read`], a [`GraphBuilder`] or [`Graph::from_petgraph`].
#[derive(Clone, Debug, Default)]
pub struct Graph {
    pub directed: bool,
    pub ids: Strings,
    /// Only for nodes whose label is not their id.
    pub labels: Column,
    pub styles: Vec<NodeStyle>,
    /// Empty if no node has a position.
    pub positions: Vec<Option<Point>>,
    /// The one position that a file gives to all its nodes. It counts as none, but for `--layout given`.
    pub shared_position: Option<Point>,
    pub edges: Vec<Edge>,
    pub node_attributes: Attributes,
    pub edge_attributes: Attributes,
    /// Attributes of the graph itself, in row 0.
    pub attributes: Attributes,
    /// A DOT file's clusters, with their nesting. The attribute `cluster` names only the innermost.
    pub groups: Option<Groups>,
    /// Only if the graph was read from DOT.
    pub dot_source: Option<DotSource>,
}

/// What no method shows, and a map of release 1 lacks, does not count.
impl PartialEq for Graph {
    fn eq(&self, other: &Self) -> bool {
        let Self {
            directed,
            ids,
            labels,
            styles,
            positions,
            edges,
            node_attributes,
            edge_attributes,
            attributes,
            groups: _,
            dot_source: _,
            shared_position: _,
        } = self;
        (directed, ids, labels, styles, positions)
            == (&other.directed, &other.ids, &other.labels, &other.styles, &other.positions)
            && (edges, node_attributes, edge_attributes, attributes)
                == (&other.edges, &other.node_attributes, &other.edge_attributes, &other.attributes)
    }
}

impl Graph {
    /// The number of nodes.
    pub fn node_count(&self) -> usize {
        self.ids.len()
    }

    /// The number of edges, loops and repeats included.
    pub fn edge_count(&self) -> usize {
        self.edges.len()
    }

    /// Whether the graph was declared directed or has a directed edge.
    pub fn is_directed(&self) -> bool {
        self.directed
    }

    /// All nodes.
    pub fn nodes(&self) -> impl ExactSizeIterator<Item = NodeId> + use<> {
        (0..self.node_count() as u32).map(NodeId)
    }

    /// All edges.
    pub fn edges(&self) -> impl ExactSizeIterator<Item = EdgeId> + use<> {
        (0..self.edge_count() as u32).map(EdgeId)
    }

    /// The node with this id. The first call indexes all ids, and later ones take constant time.
    pub fn find(&self, id: &str) -> Option<NodeId> {
        self.ids.find(id).map(NodeId)
    }

    /// The name that the input uses for `node`.
    ///
    /// # Panics
    /// Like the other methods that take a node or an edge, if this graph has none of that number.
    pub fn id(&self, node: NodeId) -> &str {
        self.ids.get(node.0)
    }

    /// The text to show for `node`: its label, or its id if it has none.
    pub fn label(&self, node: NodeId) -> &str {
        self.labels.get(node.0).unwrap_or_else(|| self.id(node))
    }

    /// The position that the input gives to `node`.
    pub fn position(&self, node: NodeId) -> Option<Point> {
        self.positions.get(node.index()).copied().flatten()
    }

    /// The colour that the input gives to `node`, as red, green and blue.
    pub fn color(&self, node: NodeId) -> Option<[u8; 3]> {
        self.styles[node.index()].color.map(|color| color.0)
    }

    /// The source and the target of `edge`.
    pub fn ends(&self, edge: EdgeId) -> (NodeId, NodeId) {
        let edge = self.edges[edge.index()];
        (NodeId(edge.source), NodeId(edge.target))
    }

    /// The value of an attribute of `node`.
    pub fn node_attribute(&self, node: NodeId, name: &str) -> Option<&str> {
        self.node_attributes.get(node.0, name)
    }

    /// The value of an attribute of `edge`.
    pub fn edge_attribute(&self, edge: EdgeId, name: &str) -> Option<&str> {
        self.edge_attributes.get(edge.0, name)
    }

    /// For each node, whether an edge joins it to another.
    pub fn linked_nodes(&self) -> Vec<bool> {
        let mut is_linked = vec![false; self.node_count()];
        for edge in self.edges.iter().filter(|edge| edge.source != edge.target) {
            is_linked[edge.source as usize] = true;
            is_linked[edge.target as usize] = true;
        }
        is_linked
    }

    /// For each edge, its value in the first of the columns `names` that exists, if that is above zero.
    pub fn positive_edge_numbers(&self, names: &[&str]) -> Option<Vec<Option<f64>>> {
        let column = names.iter().find_map(|name| self.edge_attributes.column_ignoring_case(name))?;
        let numbers: Vec<_> = column.numbers(self.edge_count()).into_iter().map(|v| v.filter(|&v| v > 0.0)).collect();
        numbers.iter().any(Option::is_some).then_some(numbers)
    }
}
