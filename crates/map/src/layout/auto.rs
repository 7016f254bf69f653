//! Choosing a layout by the size and shape of a graph.

use petgraph::algo::kosaraju_scc;

use super::boxes::{self, Refusal, Wanted};
use super::{Layout, Request, Shape, diagram_for};
use crate::diagram::Diagram;
use crate::figure::DescribedContent;
use graphmaps_graph::graph::Adjacency;
use graphmaps_graph::thresholds::{DENSE_LAYERED_MAX_NODES, LAYERED_MAX_NODES};
use graphmaps_graph::{Graph, Result};

/// With more edges for each node, rows grow too tangled to read.
const LAYERED_EDGES_PER_NODE: usize = 3;

/// The method, and its diagram if it has one.
pub fn choose(request: &Request<'_>) -> Result<(Layout, Option<Diagram>)> {
    let Request { graph, adjacency, components, shape, progress, .. } = *request;
    let is_for_dot = is_written_for_dot(graph);
    let is_sparse = adjacency.items.len() / 2 <= 2 * LAYERED_EDGES_PER_NODE * graph.node_count();
    let is_small = graph.node_count() <= LAYERED_MAX_NODES && is_sparse;
    if is_for_dot
        && !is_small
        && request.spread != Some(true)
        && let Some(diagram) = readable_diagram(request, is_sparse)?
    {
        progress.note_choice("layout: layered, as the file describes a diagram that can be read".to_owned());
        return Ok((Layout::Layered, Some(diagram)));
    }
    let (layout, reason) = if is_for_dot && is_small {
        (Layout::Layered, "the graph is small and its file describes a diagram")
    } else if !graph.positions.is_empty() {
        (Layout::Given, "the file has positions")
    } else if is_small_hierarchy(graph, adjacency) {
        (Layout::Layered, "the graph is small and most of its edges can point one way")
    } else if graph.positive_edge_numbers(&["len"]).is_some() {
        (Layout::Stress, "the file gives edge lengths")
    } else {
        by_shape(shape.unwrap_or_else(|| Shape::of(adjacency, components)))
    };
    progress.note_choice(format!("layout: {layout}, as {reason}"));
    if !matches!(layout, Layout::Layered | Layout::Given)
        && graph.dot_source.is_some()
        && !is_for_dot
        && DescribedContent::of(graph).of_nodes
    {
        let reason = if graph.directed { "asks for another layout than dot's" } else { "describes no flow" };
        progress.note_choice(format!("diagram: none, as the file {reason}; --layout layered asks for one"));
    }
    Ok((layout, diagram_for(request, layout)?))
}

/// If there is none, a note says why.
fn readable_diagram(request: &Request<'_>, is_sparse: bool) -> Result<Option<Diagram>> {
    let Request { graph, seed, progress, .. } = *request;
    let refusal = if is_sparse {
        match boxes::lay_out(graph, Wanted::Readable, seed, progress)? {
            Ok(diagram) => return Ok(Some(diagram)),
            Err(refusal) => refusal,
        }
    } else {
        boxes::merged_edges(graph).map_or(Refusal::TooLarge, |_| Refusal::Tangled)
    };
    let can_be_had = refusal != Refusal::TooLarge && wanted_diagram(graph) == Some(Wanted::Any);
    let remedy = if can_be_had { "; --layout layered asks for one anyway" } else { "" };
    progress.note(format!("there is no diagram, as {refusal}{remedy}"));
    Ok(None)
}

/// The layout, and the reason.
fn by_shape(shape: Shape) -> (Layout, &'static str) {
    match shape {
        Shape::Thin => (Layout::Stress, "the graph is long and thin"),
        Shape::MeshWithShortBorder => (Layout::Force, "it unfolds a mesh with a short border"),
        Shape::Mesh => (Layout::Stress, "the graph is like a mesh or a network of roads"),
        Shape::Other => (Layout::Atlas, "it brings out communities"),
    }
}

/// Whether this is a DOT file whose boxes, labels or clusters were written with Graphviz's `dot` in mind. Those for
/// another of its layouts count if they have clusters, since only a diagram draws their boxes.
fn is_written_for_dot(graph: &Graph) -> bool {
    // `dot` ignores the odd `pos`, such as that of a legend.
    let is_placed = 2 * graph.positions.iter().flatten().count() >= graph.node_count();
    let wants_other = match graph.attributes.get(0, "layout") {
        Some("fdp" | "osage") => graph.groups.is_none(),
        engine => engine.is_some_and(|engine| engine != "dot"),
    };
    if graph.dot_source.is_none() || is_placed || wants_other || graph.edge_attributes.column("len").is_some() {
        return false;
    }
    let content = DescribedContent::of(graph);
    let has_flow = graph.directed || graph.attributes.column("rankdir").is_some();
    content.of_layout || (has_flow && wanted_diagram(graph).is_some())
}

/// Which diagram `layered` makes of `graph`, if any. Rows of dots suit a small one that describes nothing. They also
/// suit a large tangle that has no more to show than a `rankdir` or some parallel edges.
pub fn wanted_diagram(graph: &Graph) -> Option<Wanted> {
    let content = DescribedContent::of(graph);
    let is_large = graph.node_count() > LAYERED_MAX_NODES;
    let has_looks =
        content.of_nodes || content.of_layout || (content.of_edges && !graph.edge_attributes.columns.is_empty());
    let has_rankdir = graph.directed && graph.attributes.column("rankdir").is_some();
    match (is_large, content.any()) {
        _ if graph.node_count() == 0 => None,
        (false, true) => Some(Wanted::Any),
        (true, _) if has_looks => Some(Wanted::Any),
        (true, is_described) if is_described || has_rankdir => Some(Wanted::Readable),
        _ => None,
    }
}

fn is_small_hierarchy(graph: &Graph, adjacency: &Adjacency) -> bool {
    let nodes = graph.node_count();
    let links = adjacency.items.len() / 2;
    // Tools that draw a hierarchy often say so, and may leave the arrowheads off.
    let is_ranked = graph.attributes.column("rankdir").is_some();
    let most_links = if is_ranked || nodes <= DENSE_LAYERED_MAX_NODES { 2 } else { 1 } * LAYERED_EDGES_PER_NODE * nodes;
    if !graph.directed || links == 0 || nodes > LAYERED_MAX_NODES || links > most_links {
        return false;
    }
    let arcs = graph.edges.iter().filter(|edge| edge.source != edge.target).map(|edge| (edge.source, edge.target));
    let cycles = kosaraju_scc(&petgraph::graph::DiGraph::<(), ()>::from_edges(arcs.clone()));
    let on_cycles: usize = cycles.iter().map(Vec::len).filter(|&size| size > 1).sum();
    // A flow chart has loops, but few edges.
    let is_flow = links * 2 <= nodes * 3 && arcs.count() * 3 <= links * 4 && on_cycles < nodes;
    is_ranked || is_flow || on_cycles * 3 <= nodes
}
