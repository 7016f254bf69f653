use std::fmt;
use std::io::Read;
use std::path::Path;
use std::sync::{Arc, OnceLock};

use graphmaps_graph::graph::{self as inner, on_one_line};
use graphmaps_graph::questions::{Arcs, DevEdges};
use petgraph::visit::{EdgeRef, GraphProp, IntoEdgeReferences, IntoNodeReferences, NodeIndexable, NodeRef};

use crate::{Point, Progress, ReadOptions, Result};

/// A node's number in its graph. Nodes are numbered from 0 in the order of their first mention.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct NodeId(pub(super) u32);

impl NodeId {
    /// The number, for use as an index. [`Graph::node_at`] is the inverse.
    pub fn index(self) -> usize {
        self.0 as usize
    }

    pub(super) fn inner(self) -> inner::NodeId {
        inner::NodeId(self.0)
    }

    pub(super) fn wrap_all(nodes: Vec<u32>) -> Vec<Self> {
        nodes.into_iter().map(Self).collect()
    }
}

/// An edge's number in its graph. Edges are numbered from 0 in the order of the input.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct EdgeId(pub(super) u32);

impl EdgeId {
    /// The number, for use as an index. [`Graph::edge_at`] is the inverse.
    pub fn index(self) -> usize {
        self.0 as usize
    }

    pub(super) fn inner(self) -> inner::EdgeId {
        inner::EdgeId(self.0)
    }
}

/// Nodes and edges with their labels and attributes. Loops and repeated edges are kept.
///
/// Get one from [`Graph::read`], a [`GraphBuilder`] or [`Graph::from_petgraph`]. It never changes, so a clone is cheap.
///
/// A method that takes a [`NodeId`] or an [`EdgeId`] panics if this graph has none of that number.
#[derive(Clone, Default)]
pub struct Graph {
    pub(super) inner: Arc<inner::Graph>,
    /// Made when the first question is asked.
    arcs: OnceLock<Arc<Arcs>>,
    dev_edges: OnceLock<Arc<Option<DevEdges>>>,
}

impl fmt::Debug for Graph {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.inner.fmt(out)
    }
}

impl PartialEq for Graph {
    fn eq(&self, other: &Self) -> bool {
        self.inner == other.inner
    }
}

impl Graph {
    /// Reads the graph file at `path`. Warnings go to `progress`.
    ///
    /// # Errors
    /// If the file cannot be read, is no graph, or passes a limit.
    pub fn read(path: impl AsRef<Path>, options: &ReadOptions, progress: &Progress) -> Result<Self> {
        inner::Graph::read(path, options, &progress.0).map(Self::wrap)
    }

    /// Reads a graph from `source`. Messages call it `name`, and its extension is a hint at the format.
    ///
    /// ```
    /// use graphmaps::{Graph, Progress, ReadOptions};
    /// let dot = "digraph { app -> { log serde } }";
    /// let graph = Graph::read_from(dot.as_bytes(), "deps.dot", &ReadOptions::default(), &Progress::default())?;
    /// assert_eq!((graph.node_count(), graph.edge_count()), (3, 2));
    /// # Ok::<(), graphmaps::Error>(())
    /// ```
    ///
    /// # Errors
    /// As [`Graph::read`].
    pub fn read_from(source: impl Read, name: &str, options: &ReadOptions, progress: &Progress) -> Result<Self> {
        inner::Graph::read_from(source, name, options, &progress.0).map(Self::wrap)
    }

    /// Converts any petgraph 0.8 graph. A node's id is its index, and `label` gives its text.
    ///
    /// ```
    /// let mut crates = petgraph::Graph::<&str, ()>::new();
    /// let app = crates.add_node("app");
    /// let log = crates.add_node("log");
    /// crates.add_edge(app, log, ());
    /// let graph = graphmaps::Graph::from_petgraph(&crates, |name| name.to_string());
    /// assert_eq!(graph.find("1").map(|node| graph.label(node)), Some("log"));
    /// ```
    pub fn from_petgraph<G>(graph: G, mut label: impl FnMut(&G::NodeWeight) -> String) -> Self
    where
        G: IntoNodeReferences + IntoEdgeReferences + NodeIndexable + GraphProp,
    {
        let mut builder = GraphBuilder::new(graph.is_directed());
        let id = |node| graph.to_index(node).to_string();
        for node in graph.node_references() {
            let added = builder.node(&id(node.id()));
            builder.set_label(added, &label(node.weight()));
        }
        for edge in graph.edge_references() {
            let source = builder.node(&id(edge.source()));
            let target = builder.node(&id(edge.target()));
            builder.edge(source, target);
        }
        builder.finish()
    }

    /// The number of nodes.
    pub fn node_count(&self) -> usize {
        self.inner.node_count()
    }

    /// The number of edges, loops and repeats included.
    pub fn edge_count(&self) -> usize {
        self.inner.edge_count()
    }

    /// Whether the graph was declared directed or has a directed edge.
    pub fn is_directed(&self) -> bool {
        self.inner.is_directed()
    }

    /// All nodes.
    pub fn nodes(&self) -> impl ExactSizeIterator<Item = NodeId> + use<> {
        (0..self.node_count() as u32).map(NodeId)
    }

    /// All edges.
    pub fn edges(&self) -> impl ExactSizeIterator<Item = EdgeId> + use<> {
        (0..self.edge_count() as u32).map(EdgeId)
    }

    /// The node with this [index](NodeId::index), if there are so many.
    pub fn node_at(&self, index: usize) -> Option<NodeId> {
        (index < self.node_count()).then_some(NodeId(index as u32))
    }

    /// The edge with this [index](EdgeId::index), if there are so many.
    pub fn edge_at(&self, index: usize) -> Option<EdgeId> {
        (index < self.edge_count()).then_some(EdgeId(index as u32))
    }

    /// The node with this id. The first call indexes all ids, and later ones take constant time.
    pub fn find(&self, id: &str) -> Option<NodeId> {
        self.inner.find(id).map(|node| NodeId(node.0))
    }

    /// The node that a person means by `name`: its id or, if only one node has it, its label, its title, its package's
    /// name, `group:name` or `name@version`. A package's name matches as in its ecosystem, so PyPI's ignore case.
    ///
    /// # Errors
    /// [`Error::NoSuchNode`](crate::Error::NoSuchNode) or [`Error::AmbiguousNode`](crate::Error::AmbiguousNode).
    pub fn lookup(&self, name: &str) -> Result<NodeId> {
        self.inner.only_node_called(name).map(NodeId)
    }

    /// As [`Graph::lookup`], but the name of a package that comes in several versions gives them all, lowest first.
    ///
    /// # Errors
    /// As [`Graph::lookup`].
    pub fn lookup_versions(&self, name: &str) -> Result<Vec<NodeId>> {
        self.inner.versions_called(name).map(NodeId::wrap_all)
    }

    /// The name that the input uses for `node`.
    pub fn id(&self, node: NodeId) -> &str {
        self.inner.id(node.inner())
    }

    /// The text to show for `node`: its label, or its id if it has none.
    pub fn label(&self, node: NodeId) -> &str {
        self.inner.label(node.inner())
    }

    /// The first line of the label of `node`, without control characters.
    pub fn title(&self, node: NodeId) -> String {
        on_one_line(self.inner.title(node.0))
    }

    /// The title of `node`, followed by its id in brackets unless the title is enough to [look it up](Self::lookup).
    pub fn title_with_id(&self, node: NodeId) -> String {
        self.inner.title_with_id(node.0)
    }

    /// The position that the input gives to `node`.
    pub fn position(&self, node: NodeId) -> Option<Point> {
        self.inner.position(node.inner()).map(Point::wrap)
    }

    /// The colour that the input gives to `node`, as red, green and blue.
    pub fn color(&self, node: NodeId) -> Option<[u8; 3]> {
        self.inner.color(node.inner())
    }

    /// The source and the target of `edge`.
    pub fn ends(&self, edge: EdgeId) -> (NodeId, NodeId) {
        let (source, target) = self.inner.ends(edge.inner());
        (NodeId(source.0), NodeId(target.0))
    }

    /// Whether `edge` points from its source to its target. A directed graph can have undirected edges too.
    pub fn is_edge_directed(&self, edge: EdgeId) -> bool {
        self.inner.edges[edge.index()].directed
    }

    /// The names of the attributes that any node has, in the order of their first mention.
    pub fn node_attribute_names(&self) -> impl Iterator<Item = &str> {
        self.inner.node_attributes.names()
    }

    /// The names of the attributes that any edge has, in the order of their first mention.
    pub fn edge_attribute_names(&self) -> impl Iterator<Item = &str> {
        self.inner.edge_attributes.names()
    }

    /// The value of an attribute of `node`.
    pub fn node_attribute(&self, node: NodeId, name: &str) -> Option<&str> {
        self.inner.node_attribute(node.inner(), name)
    }

    /// The value of an attribute of `edge`.
    pub fn edge_attribute(&self, edge: EdgeId, name: &str) -> Option<&str> {
        self.inner.edge_attribute(edge.inner(), name)
    }

    pub(super) fn wrap(graph: impl Into<Arc<inner::Graph>>) -> Self {
        Self { inner: graph.into(), arcs: OnceLock::new(), dev_edges: OnceLock::new() }
    }

    pub(super) fn arcs(&self) -> &Arcs {
        cached(&self.arcs, || Arcs::of(&self.inner))
    }

    pub(super) fn dev_edges(&self) -> Option<&DevEdges> {
        cached(&self.dev_edges, || DevEdges::of(&self.inner)).as_ref()
    }
}

/// Indexing runs on rayon's threads. One that held the lock meanwhile could take up a task that waits for it.
fn cached<T>(cell: &OnceLock<Arc<T>>, make: impl FnOnce() -> T) -> &T {
    cell.get().unwrap_or_else(|| {
        let made = Arc::new(make());
        cell.get_or_init(|| made)
    })
}

/// Makes a [`Graph`] node by node and edge by edge.
///
/// A method that takes a [`NodeId`] or an [`EdgeId`] panics if this builder has none of that number.
///
/// ```
/// let mut builder = graphmaps::GraphBuilder::new(true);
/// let app = builder.node("app");
/// let log = builder.node("log");
/// builder.set_label(log, "log 0.4");
/// let edge = builder.edge(app, log);
/// builder.set_edge_attribute(edge, "weight", "3");
/// let graph = builder.finish();
/// assert_eq!((graph.node_count(), graph.label(log)), (2, "log 0.4"));
/// ```
#[derive(Default)]
pub struct GraphBuilder(inner::GraphBuilder);

impl GraphBuilder {
    /// Starts an empty graph whose edges are `directed` or not.
    pub fn new(directed: bool) -> Self {
        Self(inner::GraphBuilder::new(directed))
    }

    /// The node with this id, added if it is new.
    pub fn node(&mut self, id: &str) -> NodeId {
        NodeId(self.0.node(id).0)
    }

    /// Adds an edge.
    pub fn edge(&mut self, source: NodeId, target: NodeId) -> EdgeId {
        EdgeId(self.0.edge(source.inner(), target.inner()).0)
    }

    /// Sets the text that the map shows for `node`.
    pub fn set_label(&mut self, node: NodeId, label: &str) {
        self.0.set_label(node.inner(), label);
    }

    /// Fixes the position of `node`. One that is not finite leaves the node to the layout.
    pub fn set_position(&mut self, node: NodeId, position: Point) {
        self.0.set_position(node.inner(), position.inner());
    }

    /// Sets the colour of `node` as red, green and blue.
    pub fn set_color(&mut self, node: NodeId, color: [u8; 3]) {
        self.0.set_color(node.inner(), color);
    }

    /// Sets an attribute of `node`.
    pub fn set_node_attribute(&mut self, node: NodeId, name: &str, value: &str) {
        self.0.set_node_attribute(node.inner(), name, value);
    }

    /// Sets an attribute of `edge`. Its weight is `weight`, and its wanted length `len`.
    pub fn set_edge_attribute(&mut self, edge: EdgeId, name: &str, value: &str) {
        self.0.set_edge_attribute(edge.inner(), name, value);
    }

    /// The finished graph.
    pub fn finish(self) -> Graph {
        Graph::wrap(self.0.finish())
    }
}
