//! Choosing a layout by the size and shape of a graph.

use petgraph::algo::kosaraju_scc;

use super::{Layout, Request, ribbon};
use crate::figure::DescribedContent;
use graphmaps_graph::Graph;
use graphmaps_graph::analysis::partition::Partition;
use graphmaps_graph::analysis::traversal::BreadthFirst;
use graphmaps_graph::graph::Adjacency;
use graphmaps_graph::thresholds::{DENSE_LAYERED_MAX_NODES, LAYERED_MAX_NODES, MESH_MIN_NODES};

/// With more edges for each node, rows grow too tangled to read.
const LAYERED_EDGES_PER_NODE: usize = 3;

pub fn choose(request: &Request<'_>) -> Layout {
    let Request { graph, adjacency, components, .. } = *request;
    let (layout, reason) = if is_drawn_by_dot(graph, adjacency) {
        (Layout::Layered, "the graph is small and its file describes a diagram")
    } else if !graph.positions.is_empty() {
        (Layout::Given, "the file has positions")
    } else if is_small_hierarchy(graph, adjacency) {
        (Layout::Layered, "the graph is small and most of its edges can point one way")
    } else if graph.positive_edge_numbers(&["len"]).is_some() {
        (Layout::Stress, "the file gives edge lengths")
    } else {
        by_shape(&largest_component(adjacency, components))
    };
    request.progress.note_choice(format!("layout: {layout}, as {reason}"));
    layout
}

/// Whether the largest component is a mesh or a network of roads.
pub fn is_like_a_mesh(graph: &Adjacency, components: &Partition) -> bool {
    by_shape(&largest_component(graph, components)).0 != Layout::Atlas
}

/// Whether the largest component is long and thin, and holds most of the nodes.
pub fn is_thin(graph: &Adjacency, components: &Partition) -> bool {
    let largest = largest_component(graph, components);
    2 * largest.len() > graph.len() && ribbon::is_thin(&largest)
}

/// The layout for a connected graph, and the reason.
fn by_shape(graph: &Adjacency) -> (Layout, &'static str) {
    if ribbon::is_thin(graph) {
        (Layout::Stress, "the graph is long and thin")
    } else if super::border::short_border(graph).is_some() {
        (Layout::Force, "it unfolds a mesh with a short border")
    } else if is_mesh(graph) {
        (Layout::Stress, "the graph is like a mesh or a network of roads")
    } else {
        (Layout::Atlas, "it brings out communities")
    }
}

fn largest_component(graph: &Adjacency, components: &Partition) -> Adjacency {
    let members = components.members();
    let local = components.numbers_within();
    let largest = members.rows().max_by_key(|members| members.len()).unwrap_or_default();
    graph.induced(largest, |node| Some(local[node as usize]))
}

/// Whether this is a small DOT file whose boxes, labels or clusters were written with Graphviz's `dot` in mind.
fn is_drawn_by_dot(graph: &Graph, adjacency: &Adjacency) -> bool {
    let nodes = graph.node_count();
    let links = adjacency.items.len() / 2;
    let is_small = (1..=LAYERED_MAX_NODES).contains(&nodes) && links <= 2 * LAYERED_EDGES_PER_NODE * nodes;
    // `dot` ignores the odd `pos`, such as that of a legend.
    let is_placed = 2 * graph.positions.iter().flatten().count() >= nodes;
    let wants_other = graph.attributes.get(0, "layout").is_some_and(|engine| engine != "dot");
    if graph.dot_source.is_none()
        || !is_small
        || is_placed
        || wants_other
        || graph.edge_attributes.column("len").is_some()
    {
        return false;
    }
    let content = DescribedContent::of(graph);
    content.of_layout || (content.any() && (graph.directed || graph.attributes.column("rankdir").is_some()))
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

/// No hubs, and paths about as long as in a square grid of the same size.
fn is_mesh(graph: &Adjacency) -> bool {
    if graph.len() < MESH_MIN_NODES {
        return false;
    }
    let degrees = graph.rows().map(|row| row.len() as f64);
    let (sum, squares) = degrees.fold((0.0, 0.0), |(sum, squares), degree| (sum + degree, squares + degree * degree));
    let nodes = graph.len() as f64;
    if squares * nodes >= 1.6 * sum * sum {
        return false;
    }
    let mut search = BreadthFirst::new(graph.len());
    let (far, _) = search.run(graph, 0).farthest();
    let diameter = f64::from(search.run(graph, far).farthest().1);
    let is_tree_like = sum < 2.1 * nodes && diameter < nodes / 4.0;
    diameter > 0.4 * nodes.sqrt().max(3.0 * nodes.log2()) && !is_tree_like
}
