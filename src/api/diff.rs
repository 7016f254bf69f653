use graphmaps_graph::change as inner;

use super::graph::{EdgeId, NodeId};
use crate::{BuildOptions, Change, Error, Filter, Graph, Map, Progress, Result};

/// Two graphs, compared. A node can be the same in both although its id or its version has changed.
///
/// ```
/// use graphmaps::{Change, Diff, Graph, Progress, ReadOptions};
/// let read = |dot: &str| Graph::read_from(dot.as_bytes(), "g.dot", &ReadOptions::default(), &Progress::default());
/// let old = read("digraph { app -> log }")?;
/// let new = read("digraph { app -> { log tls } }")?;
/// let changes = Diff::new(&old, &new).changes();
/// assert_eq!((changes.nodes[0].change, new.id(changes.nodes[0].node)), (Change::Added, "tls"));
/// # Ok::<(), graphmaps::Error>(())
/// ```
pub struct Diff<'a> {
    old: &'a Graph,
    new: &'a Graph,
    inner: inner::Diff<'a>,
}

/// What was added, removed and changed, in that order.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Changes {
    /// One or two sentences, such as "Nodes: 2 added (log, tls). Edges: 3 added."
    pub summary: String,
    /// The nodes that are not as they were.
    pub nodes: Vec<NodeChange>,
    /// The edges that are not as they were.
    pub edges: Vec<EdgeChange>,
    /// Each node whose id has changed, in the old graph and in the new.
    pub renamed: Vec<(NodeId, NodeId)>,
    /// The same `nodes` for a reviewer: changed versions first, then the new packages by the direct dependency that
    /// brought them, then the rest. Empty unless some [packages](Graph::duplicates) are of the first two kinds.
    pub groups: Vec<ChangeGroup>,
}

/// Changes that belong together.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ChangeGroup {
    /// Such as "Changed versions" or "New with reqwest".
    pub heading: String,
    /// Whether these are the packages whose version has changed.
    pub has_new_versions: bool,
    /// The direct dependency that brought these nodes, in the new graph. If it is new itself, it is the first of them.
    pub brought_by: Option<NodeId>,
    /// Never empty.
    pub nodes: Vec<NodeChange>,
}

/// A node that is not as it was.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct NodeChange {
    /// What happened to it.
    pub change: Change,
    /// In the old graph if it was removed, and else in the new. See [`Diff::graph_of`].
    pub node: NodeId,
    /// How it has changed, such as `version 1.0 → 1.1`. For an added or removed package, its version.
    pub note: String,
}

/// An edge that is not as it was.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct EdgeChange {
    /// What happened to it.
    pub change: Change,
    /// In the old graph if it was removed, and else in the new. See [`Diff::graph_of`].
    pub edge: EdgeId,
    /// How its attributes have changed.
    pub note: String,
}

impl<'a> Diff<'a> {
    /// Works out which node is which, and what has changed.
    pub fn new(old: &'a Graph, new: &'a Graph) -> Self {
        Self { old, new, inner: inner::Diff::of(&old.inner, &new.inner) }
    }

    /// The graph that holds a node or an edge with this `change`: the old one if it was removed, and else the new.
    pub fn graph_of(&self, change: Change) -> &'a Graph {
        if change == Change::Removed { self.old } else { self.new }
    }

    /// All changes.
    pub fn changes(&self) -> Changes {
        changes_of(&self.inner)
    }

    /// The changes to what `filter` leaves.
    ///
    /// The filter is applied to both graphs as one, in which a node that is in both has the newer one's attributes. If
    /// it [needs regions](Filter::needs_regions), pass the `map` that [`Diff::map`] returned.
    ///
    /// # Errors
    /// As [`Graph::filtered`], or if that map is missing or is another one.
    pub fn filtered_changes(&self, filter: &Filter, map: Option<&Map>, progress: &Progress) -> Result<Changes> {
        if filter.is_empty() {
            return Ok(self.changes());
        }
        let union = self.inner.union(["old", "new"]);
        let details = map.map(|map| map.inner.details()).transpose()?;
        if filter.needs_regions() && details.is_none_or(|details| details.graph.ids != union.ids) {
            return Err(Error::Request("a rule about regions needs the map of this diff".into()));
        }
        let visible = filter.0.apply(&union, details, &progress.0)?;
        let mut narrowed = self.inner.clone();
        narrowed.narrow_to(&visible.nodes().collect::<Vec<_>>(), &visible.edges().collect::<Vec<_>>());
        Ok(changes_of(&narrowed))
    }

    /// A map of both graphs together, whose pictures and pages mark what has changed.
    ///
    /// It looks like `base`, which is a map of either graph, and keeps its options as [`Map::filtered`] does. `names`
    /// are what it calls the old graph and the new. Each node and edge that is not as it was gets the attribute `diff`.
    ///
    /// # Errors
    /// As [`Map::build`].
    pub fn map(&self, base: &Map, names: [&str; 2], options: &BuildOptions, progress: &Progress) -> Result<Map> {
        base.inner.with_graph(&self.inner.union(names), options, &progress.0).map(Map::wrap)
    }
}

fn changes_of(diff: &inner::Diff<'_>) -> Changes {
    let node = |entry: &inner::Entry| NodeChange {
        change: entry.change,
        node: NodeId(entry.number),
        note: entry.note.clone(),
    };
    let edge = |entry: &inner::Entry| EdgeChange {
        change: entry.change,
        edge: EdgeId(entry.number),
        note: entry.note.clone(),
    };
    let changed: Vec<_> = diff.nodes.iter().map(|entry| (entry.number, entry.change, entry.note.as_str())).collect();
    let group = |group: inner::Group| ChangeGroup {
        heading: group.heading.text(diff.new),
        has_new_versions: group.heading == inner::Heading::Versions,
        brought_by: if let inner::Heading::BroughtBy(node) = group.heading { Some(NodeId(node)) } else { None },
        nodes: group.entries.iter().map(|&entry| node(&diff.nodes[entry])).collect(),
    };
    Changes {
        groups: inner::groups(diff.new, |_| true, &changed).into_iter().flatten().map(group).collect(),
        summary: diff.summary(),
        nodes: diff.nodes.iter().map(node).collect(),
        edges: diff.edges.iter().map(edge).collect(),
        renamed: diff.renamed.iter().map(|&[old, new]| (NodeId(old), NodeId(new))).collect(),
    }
}
