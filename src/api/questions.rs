use graphmaps_graph::graph::Versions;
use graphmaps_graph::questions;

use super::graph::NodeId;
use crate::{Direction, Error, Graph, Result};

/// Where a dependency graph starts. Together, these nodes reach all others.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Roots {
    /// The nodes that no other points to.
    pub nodes: Vec<NodeId>,
    /// A cycle that nothing else points to has no root. Its node with the most dependencies stands in for one.
    pub stand_ins: Vec<NodeId>,
}

/// The answer of [`Graph::why`]. No path passes a node twice.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Paths {
    /// The shortest paths, shortest first. Each runs from a start to the goal.
    pub shortest: Vec<Vec<NodeId>>,
    /// For each edge of each of those paths, how it differs from a normal dependency, such as `dev` or `extra proxy`.
    pub marks: Vec<Vec<Option<String>>>,
    /// The number of all paths, unless cycles make it unknown or it is too large.
    pub count: Option<u64>,
    /// Every node that leads from a start to the goal, nearest to the goal first.
    pub nodes: Vec<NodeId>,
    /// The starts among those that only [stand in](Roots::stand_ins) for roots.
    pub stand_ins: Vec<NodeId>,
}

/// The answer of [`Graph::only_through`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct OnlyThrough {
    /// Nearest first, and without the nodes that were asked about.
    pub nodes: Vec<NodeId>,
    /// The [stand-ins](Roots::stand_ins) that may have changed the answer.
    pub stand_ins: Vec<NodeId>,
}

/// A strongly connected component: two or more nodes that all reach each other.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct CycleGroup {
    /// All its nodes, in the order of the input.
    pub nodes: Vec<NodeId>,
    /// A short cycle among them. Each node points to the next, and the last to the first.
    pub example: Vec<NodeId>,
}

/// A package that comes in several versions.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Duplicate {
    /// With its group if it has one, as in `org.x:core`.
    pub name: String,
    /// A node for each version, lowest first. [`Graph::neighbours`] tells who needs each.
    pub nodes: Vec<NodeId>,
    /// The version of each of those.
    pub versions: Vec<String>,
}

/// # Questions
///
/// An undirected edge leads both ways. Loops, repeated edges and invisible edges change no answer. The first question
/// indexes the edges, and later ones use that index.
impl Graph {
    /// The nodes that are one edge away from `node`, each once and in rising order.
    #[doc(alias = "neighbors")]
    pub fn neighbours(&self, node: NodeId, direction: Direction) -> Vec<NodeId> {
        let arcs = self.arcs();
        let mut found = match direction {
            Direction::In => arcs.sources[node.0].to_vec(),
            Direction::Out => arcs.targets[node.0].to_vec(),
            Direction::Both => [&arcs.sources[node.0], &arcs.targets[node.0]].concat(),
        };
        found.sort_unstable();
        found.dedup();
        NodeId::wrap_all(found)
    }

    /// The nodes from which all others are reached.
    pub fn roots(&self) -> Roots {
        let roots = questions::Roots::of(self.arcs());
        Roots { nodes: NodeId::wrap_all(roots.real), stand_ins: NodeId::wrap_all(roots.stand_ins) }
    }

    /// Why `goal` is in the graph: the paths to it `from` one node, or else from the roots. At most `limit` are listed.
    ///
    /// Needing a package does not bring its dev dependencies. So among packages, a dev edge is only ever the first of a
    /// path, and without `from` a path can start with any.
    ///
    /// ```
    /// # use graphmaps::{Graph, Progress, ReadOptions};
    /// let dot = "digraph { app -> net -> log; app -> log }";
    /// let graph = Graph::read_from(dot.as_bytes(), "deps.dot", &ReadOptions::default(), &Progress::default())?;
    /// let paths = graph.why(graph.lookup("log")?, None, 10);
    /// assert_eq!(paths.count, Some(2));
    /// assert_eq!(paths.shortest[0], [graph.lookup("app")?, graph.lookup("log")?]);
    /// # Ok::<(), graphmaps::Error>(())
    /// ```
    pub fn why(&self, goal: NodeId, from: Option<NodeId>, limit: usize) -> Paths {
        let found = questions::Paths::find(self.arcs(), self.dev_edges(), from.map(|start| start.0), goal.0, limit);
        let kinds = questions::EdgeKinds::along(&self.inner, &found.listed, |_| true);
        let marks = |path: &Vec<u32>| path.windows(2).map(|step| kinds.mark(&self.inner, step[0], step[1])).collect();
        Paths {
            marks: found.listed.iter().map(marks).collect(),
            shortest: found.listed.into_iter().map(NodeId::wrap_all).collect(),
            count: found.count,
            nodes: NodeId::wrap_all(found.nodes),
            stand_ins: NodeId::wrap_all(found.stand_ins),
        }
    }

    /// What no root would reach without `node`. These are the nodes that it dominates.
    pub fn only_through(&self, node: NodeId) -> OnlyThrough {
        self.only_through_all(&[node])
    }

    /// What no root would reach without all of these `nodes`. That can be far more than the sum of the single answers,
    /// since it includes what they share.
    pub fn only_through_all(&self, nodes: &[NodeId]) -> OnlyThrough {
        let found = questions::only_through(self.arcs(), &nodes.iter().map(|node| node.0).collect::<Vec<_>>());
        OnlyThrough { nodes: NodeId::wrap_all(found.nodes), stand_ins: NodeId::wrap_all(found.stand_ins) }
    }

    /// All that `start` reaches over at most `depth` edges, or over any number. Nearest first, and without `start`.
    pub fn reach(&self, start: NodeId, direction: Direction, depth: Option<u32>) -> Vec<NodeId> {
        NodeId::wrap_all(questions::reach(self.arcs(), start.0, direction, depth.unwrap_or(u32::MAX)))
    }

    /// Every node on a walk `from` one node `to` another, nearest to the first one first. Empty if there is no walk.
    pub fn between(&self, from: NodeId, to: NodeId) -> Vec<NodeId> {
        NodeId::wrap_all(questions::between(self.arcs(), from.0, to.0))
    }

    /// The groups of nodes that all reach each other, largest first.
    pub fn cycles(&self) -> Vec<CycleGroup> {
        let wrap = |cycle: questions::Cycle| CycleGroup {
            nodes: NodeId::wrap_all(cycle.group),
            example: NodeId::wrap_all(cycle.example),
        };
        questions::cycles(self.arcs(), None).into_iter().map(wrap).collect()
    }

    /// The packages that come in several versions: those with the most first, then by name.
    ///
    /// A package has the attributes `name` and `version`, or else a title such as `serde v1.0.1`.
    pub fn duplicates(&self) -> Vec<Duplicate> {
        let wrap = |duplicate: questions::Duplicate| {
            let (nodes, versions) = duplicate.versions.into_iter().map(|(node, own)| (NodeId(node), own)).unzip();
            Duplicate { name: duplicate.name, nodes, versions }
        };
        questions::duplicates(&self.inner, 0..self.node_count() as u32).into_iter().map(wrap).collect()
    }

    /// The version of `node`, if it is a package in the sense of [`Graph::duplicates`].
    pub fn version(&self, node: NodeId) -> Option<&str> {
        Versions::of(&self.inner).get(node.0).map(|package| package.version)
    }

    /// Adds up an `attribute` over `nodes`. A node that lacks it counts as 0.
    ///
    /// # Errors
    /// [`Error::NotNumeric`] if the graph has no such attribute that holds numbers.
    pub fn sum(&self, attribute: &str, nodes: &[NodeId]) -> Result<f64> {
        let attributes = &self.inner.node_attributes;
        let Some(column) = attributes.column_ignoring_case(attribute).filter(|column| column.is_numeric()) else {
            return Err(Error::NotNumeric {
                name: attribute.to_owned(),
                choices: attributes.numeric_names().map(str::to_owned).collect(),
            });
        };
        Ok(questions::sum(column, &nodes.iter().map(|node| node.0).collect::<Vec<_>>()))
    }
}
