//! The *metrics* of a map: numbers for its nodes or its edges. An edge counts as the straight line between its ends.

use std::fmt;
use std::str::FromStr;

use rayon::prelude::*;

use crate::Map;
use crate::map::Details;
use graphmaps_graph::analysis::metrics::{self, NodeMetric};
use graphmaps_graph::analysis::values::Values;
use graphmaps_graph::geometry::tile::pixel;
use graphmaps_graph::geometry::{Point, Segment};
use graphmaps_graph::graph::{Adjacency, Attributes, Edge, name_parts};
use graphmaps_graph::names::Named;
use graphmaps_graph::{Error, Graph, NodeId, Progress, Result};

/// A number for each node, or for each edge.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Metric {
    Nodes,
    Links,
    InLinks,
    OutLinks,
    Length,
    Crossings,
    Coverage,
    Orthogonality,
    Graph(NodeMetric),
    Depth,
    HierarchyDistance,
    NodeAttribute(String),
    EdgeAttribute(String),
}

impl Metric {
    pub const OF_THE_LAYOUT: [(&str, Self); 8] = [
        ("nodes", Self::Nodes),
        ("links", Self::Links),
        ("in-links", Self::InLinks),
        ("out-links", Self::OutLinks),
        ("length", Self::Length),
        ("crossings", Self::Crossings),
        ("coverage", Self::Coverage),
        ("orthogonality", Self::Orthogonality),
    ];
    pub const OF_THE_HIERARCHY: [(&str, Self); 2] =
        [("depth", Self::Depth), ("hierarchy-distance", Self::HierarchyDistance)];

    pub fn is_of_edges(&self) -> bool {
        use Metric::*;
        matches!(self, Links | Length | Crossings | Coverage | Orthogonality | HierarchyDistance | EdgeAttribute(_))
    }

    /// In what the filter leaves. What it hides has no value.
    pub fn compute(&self, map: &Map, progress: &Progress) -> Result<Values> {
        let mut found = self.of_all(map, progress)?;
        if let Some(visible) = map.visible() {
            let is_visible = |row: u32| if self.is_of_edges() { visible.has_edge(row) } else { visible.has_node(row) };
            for (value, _) in found.values.iter_mut().zip(0..).filter(|&(_, row)| !is_visible(row)) {
                *value = f64::NAN;
            }
        }
        Ok(found)
    }

    fn of_all(&self, map: &Map, progress: &Progress) -> Result<Values> {
        let details = map.details()?;
        let graph = &details.graph;
        let of_edges = |value: &(dyn Fn(Edge) -> f64 + Sync)| {
            Values::from(graph.edges.par_iter().map(|&edge| value(edge)).collect::<Vec<_>>())
        };
        let along = |edge: Edge| details.position(edge.target) - details.position(edge.source);
        Ok(match self {
            Self::Nodes => vec![1.0; graph.node_count()].into(),
            Self::Links | Self::Coverage => of_edges(&|_| 1.0),
            Self::InLinks | Self::OutLinks => links_at_nodes(details, *self == Self::InLinks).into(),
            Self::Length => of_edges(&|edge| along(edge).length() / pixel(0) * map.summary().units.pixel),
            Self::Crossings => crossings(details, progress)?,
            Self::Orthogonality => of_edges(&|edge| orthogonality(along(edge))),
            Self::Graph(metric) => of_nodes(*metric, details, progress)?,
            Self::Depth => {
                graph.nodes().map(|node| name_parts(graph.label(node)).count() as f64).collect::<Vec<_>>().into()
            }
            Self::HierarchyDistance => of_edges(&|edge| hierarchy_distance(graph, edge)),
            Self::NodeAttribute(name) => numbers(&graph.node_attributes, name, graph.node_count())?,
            Self::EdgeAttribute(name) => numbers(&graph.edge_attributes, name, graph.edge_count())?,
        })
    }
}

fn of_nodes(metric: NodeMetric, details: &Details, progress: &Progress) -> Result<Values> {
    let compute = |graph: &Graph| metrics::compute(metric, graph, &Adjacency::of(graph), progress);
    let Some(visible) = details.visible().filter(|visible| !visible.is_all()) else { return compute(&details.graph) };
    let mut values = vec![f64::NAN; details.places.len()];
    if visible.node_count() == 0 {
        return Ok(values.into());
    }
    let found = compute(&visible.subgraph(&details.graph))?;
    for (node, value) in visible.nodes().zip(found.values) {
        values[node as usize] = value;
    }
    Ok(Values { values, is_estimate: found.is_estimate })
}

/// The edges that enter each node, or leave it. An undirected one does both.
fn links_at_nodes(details: &Details, entering: bool) -> Vec<f64> {
    let mut counts = vec![0.0; details.places.len()];
    for edge in details.edges().map(|edge| details.graph.edges[edge as usize]) {
        counts[edge.target as usize] += f64::from(entering || !edge.directed);
        counts[edge.source as usize] += f64::from(!entering || !edge.directed);
    }
    counts
}

/// 1 along an axis, 0 along a diagonal, and NaN for a loop.
fn orthogonality(along: Point) -> f64 {
    let (x, y) = (along.x.abs(), along.y.abs());
    1.0 - (x.min(y) / x.max(y)).atan() / std::f64::consts::FRAC_PI_4
}

/// For each edge, how many others cross it. In a large graph, a sample of the others is scaled up.
fn crossings(details: &Details, progress: &Progress) -> Result<Values> {
    /// Pairs to test, which take a second or two.
    const BUDGET: usize = 400_000_000;
    let lines: Vec<Segment> = (0..details.graph.edge_count() as u32).map(|edge| details.line(edge)).collect();
    let mut sample: Vec<Segment> = details.edges().map(|edge| lines[edge as usize]).collect();
    fastrand::Rng::with_seed(0).shuffle(&mut sample);
    sample.truncate((BUDGET / lines.len().max(1)).max(128));
    let parts =
        |a: Segment, b: Segment| (a.to - a.from).cross(b.from - a.from) * (a.to - a.from).cross(b.to - a.from) < 0.0;
    let scale = details.edge_count() as f64 / sample.len() as f64;
    let mut values = Vec::with_capacity(lines.len());
    for batch in lines.chunks(lines.len() / 100 + 1) {
        progress.advance(values.len() as f64 / lines.len() as f64)?;
        values.par_extend(
            batch.par_iter().map(|&a| sample.iter().filter(|&&b| parts(a, b) & parts(b, a)).count() as f64 * scale),
        );
    }
    Ok(Values { values, is_estimate: sample.len() < details.edge_count() })
}

/// The steps up from one end's name to what both share, and down to the other's.
fn hierarchy_distance(graph: &Graph, edge: Edge) -> f64 {
    let [source, target] = [edge.source, edge.target].map(|end| move || name_parts(graph.label(NodeId(end))));
    let shared = source().zip(target()).take_while(|(a, b)| a == b).count();
    (source().count() + target().count() - 2 * shared) as f64
}

fn numbers(attributes: &Attributes, name: &str, rows: usize) -> Result<Values> {
    let column = attributes.column_ignoring_case(name).ok_or_else(|| Error::NoSuchAttribute {
        name: name.to_owned(),
        cause: format!("the graph has no attribute `{name}` to measure"),
    })?;
    Ok(column.numbers(rows).into_iter().map(|number| number.unwrap_or(f64::NAN)).collect::<Vec<_>>().into())
}

impl fmt::Display for Metric {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Graph(metric) => out.write_str(metric.name()),
            Self::NodeAttribute(name) => write!(out, "node:{name}"),
            Self::EdgeAttribute(name) => write!(out, "edge:{name}"),
            _ => out.write_str(
                Self::OF_THE_LAYOUT
                    .iter()
                    .chain(&Self::OF_THE_HIERARCHY)
                    .find(|(_, metric)| metric == self)
                    .map_or("", |(name, _)| name),
            ),
        }
    }
}

impl FromStr for Metric {
    type Err = String;
    fn from_str(text: &str) -> Result<Self, String> {
        let named = Self::OF_THE_LAYOUT.into_iter().chain(Self::OF_THE_HIERARCHY).find(|(name, _)| *name == text);
        match (named, text.split_once(':')) {
            (Some((_, metric)), _) => Ok(metric),
            (_, Some(("node", name))) => Ok(Self::NodeAttribute(name.to_owned())),
            (_, Some(("edge", name))) => Ok(Self::EdgeAttribute(name.to_owned())),
            _ => NodeMetric::from_name(text)
                .map(Self::Graph)
                .ok_or_else(|| format!("`{text}` is no metric; try length, crossings, betweenness or edge:NAME")),
        }
    }
}
