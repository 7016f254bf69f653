//! The names of columns.

use std::fmt;
use std::str::FromStr;

use crate::metric::Metric;
use graphmaps_graph::analysis::metrics::NodeMetric;
use graphmaps_graph::graph::{Attributes, Visible, on_one_line};
use graphmaps_graph::names::Named;
use graphmaps_graph::{Error, Graph, Result};

/// An error lists no more attributes than these.
const MOST_LISTED: usize = 12;

/// What the rows of a table stand for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum RowKind {
    #[default]
    Nodes,
    Edges,
}

impl RowKind {
    pub fn of(is_of_edges: bool) -> Self {
        if is_of_edges { Self::Edges } else { Self::Nodes }
    }

    pub fn noun(self) -> &'static str {
        if self == Self::Edges { "edge" } else { "node" }
    }

    pub fn attributes(self, graph: &Graph) -> &Attributes {
        if self == Self::Edges { &graph.edge_attributes } else { &graph.node_attributes }
    }

    pub fn count(self, graph: &Graph) -> usize {
        if self == Self::Edges { graph.edge_count() } else { graph.node_count() }
    }

    pub fn is_visible(self, row: u32, visible: &Visible) -> bool {
        if self == Self::Edges { visible.has_edge(row) } else { visible.has_node(row) }
    }

    /// The columns that every saved table has.
    pub fn usual_fields(self, graph: &Graph) -> Vec<Field> {
        let attributes = self.attributes(graph).names().map(|name| Field::Attribute(name.to_owned()));
        match self {
            Self::Nodes => {
                let of_the_map = [Field::Rank, Field::Region, Field::X, Field::Y];
                [Field::Id, Field::Label].into_iter().chain(attributes).chain(of_the_map).collect()
            }
            Self::Edges => [Field::Source, Field::Target].into_iter().chain(attributes).collect(),
        }
    }

    /// The metrics that are worth offering as columns.
    pub fn metrics(self, graph: &Graph) -> Vec<Field> {
        let by_direction = [Metric::InLinks, Metric::OutLinks].into_iter().filter(|_| graph.directed);
        match self {
            Self::Nodes => by_direction.chain(NodeMetric::all().map(Metric::Graph)).map(Field::Metric).collect(),
            Self::Edges => [Metric::Length, Metric::Crossings].map(Field::Metric).into(),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Field {
    Id,
    Label,
    Source,
    Target,
    /// From 1.
    Rank,
    /// The outermost.
    Region,
    X,
    Y,
    Attribute(String),
    /// Under a metric of nodes, an edge takes the mean of its ends.
    Metric(Metric),
}

impl Named for Field {
    const NAMES: &'static [(&'static str, Self)] = &[
        ("id", Self::Id),
        ("label", Self::Label),
        ("source", Self::Source),
        ("target", Self::Target),
        ("rank", Self::Rank),
        ("region", Self::Region),
        ("x", Self::X),
        ("y", Self::Y),
    ];
}

impl Field {
    /// The column that a user means by `text`. A bare name is an attribute's if the graph has one.
    pub fn find(text: &str, kind: RowKind, graph: &Graph) -> Result<Self> {
        let bare = Self::Attribute(text.to_owned());
        let field = match text.parse() {
            _ if bare.exists(kind, graph) => bare,
            Ok(Self::Metric(metric)) => Self::of_metric(metric, kind),
            Ok(field) => field,
            Err(_) => bare,
        };
        match &field {
            _ if !field.exists(kind, graph) => Err(field.missing(kind, graph)),
            // It is spelled as in the file, so that it equals the table's own.
            Self::Attribute(name) => Ok(attribute_index(kind.attributes(graph), name)
                .map_or(field.clone(), |index| Self::Attribute(kind.attributes(graph).columns[index].0.clone()))),
            _ => Ok(field),
        }
    }

    pub fn of_metric(metric: Metric, kind: RowKind) -> Self {
        match (metric, kind) {
            (Metric::NodeAttribute(name), RowKind::Nodes) | (Metric::EdgeAttribute(name), RowKind::Edges) => {
                Self::Attribute(name)
            }
            (metric, _) => Self::Metric(metric),
        }
    }

    pub fn exists(&self, kind: RowKind, graph: &Graph) -> bool {
        match self {
            Self::Attribute(name) => attribute_index(kind.attributes(graph), name).is_some(),
            Self::Metric(Metric::NodeAttribute(name)) => attribute_index(&graph.node_attributes, name).is_some(),
            Self::Metric(metric) => kind == RowKind::Edges || !metric.is_of_edges(),
            Self::Source | Self::Target => kind == RowKind::Edges,
            _ => kind == RowKind::Nodes,
        }
    }

    /// The error for one that does not [exist](Self::exists).
    pub(super) fn missing(&self, kind: RowKind, graph: &Graph) -> Error {
        let name = self.name();
        let other = RowKind::of(kind == RowKind::Nodes);
        let known: Vec<String> = kind.attributes(graph).names().take(MOST_LISTED).map(on_one_line).collect();
        let advice = match known.is_empty() {
            _ if self.exists(other, graph) => format!("that is a column of the {}s", other.noun()),
            true => "try a metric, such as degree".to_owned(),
            false => format!("try {}, or a metric such as degree", known.join(", ")),
        };
        let cause = format!("no {} has the attribute `{}`; {advice}", kind.noun(), on_one_line(&name));
        Error::NoSuchAttribute { name, cause }
    }

    /// Whether its values are worked out from a map, as its filter leaves it.
    pub fn is_computed(&self) -> bool {
        matches!(self, Self::Rank | Self::X | Self::Y | Self::Metric(_))
    }

    /// What a heading or a legend calls it.
    pub fn name(&self) -> String {
        if let Self::Attribute(name) = self { name.clone() } else { self.to_string() }
    }
}

/// The same spelling wins over one in another case.
pub(super) fn attribute_index(attributes: &Attributes, name: &str) -> Option<usize> {
    let loosely = || attributes.names().position(|known| known.eq_ignore_ascii_case(name));
    attributes.names().position(|known| known == name).or_else(loosely)
}

impl FromStr for Field {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let attribute = text.strip_prefix("attr:").map(|name| Self::Attribute(name.to_owned()));
        attribute.or(Self::from_name(text)).map_or_else(|| text.parse().map(Self::Metric), Ok)
    }
}

/// As [`FromStr`] reads it.
impl fmt::Display for Field {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Attribute(name) => write!(out, "attr:{name}"),
            Self::Metric(metric) => metric.fmt(out),
            _ => out.write_str(Named::name(self)),
        }
    }
}
