//! Whether a file says more than dots, titles and rails can show.

use rustc_hash::FxHashSet;

use super::shape::NodeShape;
use super::{DotAttributes, Stylist};
use graphmaps_graph::Graph;
use graphmaps_graph::graph::{Attributes, DotSource, Kind, Rgb};
use graphmaps_graph::thresholds::PARALLEL_EDGE_SEARCH_MAX_EDGES;

/// The attributes of a DOT file that change how a node looks, and those of any file that change an edge.
const OF_NODES: &str = "shape style color fillcolor fontcolor penwidth peripheries xlabel image shapefile";
const OF_EDGES: &str = "label xlabel headlabel taillabel penwidth arrowhead";
/// Those that only a layout with real boxes can follow.
const OF_LAYOUT: &str = "constraint minlen headport tailport";

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct DescribedContent {
    pub of_nodes: bool,
    pub of_edges: bool,
    /// Clusters, ranks and the like.
    pub of_layout: bool,
}

impl DescribedContent {
    pub fn of(graph: &Graph) -> Self {
        let stylist = Stylist::new(graph);
        let has_repeats = graph.edge_count() <= PARALLEL_EDGE_SEARCH_MAX_EDGES
            && Self::has_loops_or_repeats(graph, 0..graph.edge_count() as u32);
        let has_ranks =
            graph.dot_source.as_ref().is_some_and(|source| source.nodes.column(DotSource::RANK_SET).is_some());
        let of_graph = DotAttributes::of_graph(graph);
        let has_routing = matches!(of_graph.get("splines"), Some("ortho" | "polyline"));
        let has_ordering = of_graph.get("ordering").is_some() || has_any(&graph.node_attributes, "ordering");
        let asks_of_layout = has_ranks
            || has_routing
            || has_ordering
            || graph.groups.is_some()
            || has_any(&graph.edge_attributes, OF_LAYOUT);
        Self {
            of_nodes: stylist.points_per_size.is_some() || nodes_say_more(graph),
            of_edges: has_repeats || stylist.weights.is_some() || edges_say_more(graph),
            of_layout: graph.dot_source.is_some() && asks_of_layout,
        }
    }

    pub fn any(self) -> bool {
        self != Self::default()
    }

    /// Whether one plain route would not say all of these `twins`, which join the same two nodes.
    pub fn says_more_than_a_route(self, graph: &Graph, twins: &[u32]) -> bool {
        self.of_edges || Self::has_loops_or_repeats(graph, twins.iter().copied())
    }

    /// Whether any of `edges` is a loop, or joins the same nodes as another in the same direction.
    pub fn has_loops_or_repeats(graph: &Graph, edges: impl Iterator<Item = u32>) -> bool {
        let mut seen = FxHashSet::default();
        edges.map(|edge| graph.edges[edge as usize]).filter(|edge| !edge.invisible).any(|edge| {
            let is_turned = !edge.directed && edge.source > edge.target;
            let ends = if is_turned { [edge.target, edge.source] } else { [edge.source, edge.target] };
            edge.source == edge.target || !seen.insert(ends)
        })
    }
}

fn has_any(attributes: &Attributes, names: &str) -> bool {
    names.split(' ').any(|name| has_value(attributes, name, |value| !value.trim().is_empty()))
}

fn has_value(attributes: &Attributes, name: &str, counts: impl Fn(&str) -> bool) -> bool {
    attributes.column_ignoring_case(name).is_some_and(|column| column.values.iter().any(counts))
}

fn nodes_say_more(graph: &Graph) -> bool {
    let attributes = &graph.node_attributes;
    let has_lines = graph.labels.values.iter().any(|label| graphmaps_graph::graph::title(label) != label.trim());
    let Some(source) = &graph.dot_source else {
        return has_lines || has_value(attributes, "shape", |name| NodeShape::named(name).is_some());
    };
    let has_markup = source.nodes.column("label").is_some_and(|labels| labels.kinds.contains(&Kind::Html));
    has_lines || has_markup || has_any(attributes, OF_NODES)
}

fn edges_say_more(graph: &Graph) -> bool {
    let attributes = &graph.edge_attributes;
    let is_color = |value: &str| DotAttributes::of_graph(graph).is_dot() || Rgb::from_css_name(value).is_some();
    let is_line_style =
        |value: &str| ["dashed", "dotted", "bold", "setlinewidth"].iter().any(|word| value.contains(word));
    let has_two_heads = graph
        .dot_source
        .as_ref()
        .is_some_and(|source| has_value(&source.edges, "dir", |direction| direction == "both"));
    has_any(attributes, OF_EDGES)
        || has_two_heads
        || (graph.dot_source.is_none() && has_any(attributes, "arrowtail"))
        || has_value(attributes, "color", is_color)
        || has_value(attributes, "style", is_line_style)
}
