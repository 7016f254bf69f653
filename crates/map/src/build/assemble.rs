//! Turning the build's state, which knows nodes by rank, into the content of a map.

use rayon::prelude::*;

use super::handles::{Handle, RankId};
use super::state::State;
use super::{Build, maximal};
use crate::map::content::{LayerSummary, NO_ROUTE};
use crate::map::label::Label;
use crate::map::{MapNode, Place, Rail, Summary};
use graphmaps_graph::Graph;
use graphmaps_graph::geometry::Rect;
use graphmaps_graph::geometry::tile::WORLD;
use graphmaps_graph::names::Named;

/// A file's colours count only if at least one node in so many has one.
const FEW_COLORED: usize = 20;

/// A node that waits counts as being in the `last` layer.
fn place(state: &State, rank: RankId, last: u8) -> Place {
    let node = &state.nodes[rank];
    let community = state.community_of(rank);
    Place { position: node.position, rank: rank.number(), community, layer: node.layer.min(last) }
}

/// By id.
pub fn places(build: &Build<'_>) -> Vec<Place> {
    let last = build.last_layer();
    build.rank_of.par_iter().map(|&rank| place(&build.state, rank, last)).collect()
}

/// Those that have a layer, with copies of their labels.
pub fn shown_nodes(build: &Build<'_>) -> Vec<MapNode> {
    let node = |&rank: &RankId| {
        let id = build.order[rank.index()];
        let label = build.state.labels[rank].clone();
        MapNode { id, place: place(&build.state, rank, u8::MAX), style: build.graph.styles[id as usize], label }
    };
    build.state.shown.par_iter().map(node).collect()
}

/// By id. They take their labels along.
pub fn all_nodes(build: &mut Build<'_>) -> Vec<MapNode> {
    let node = |(id, place): (usize, Place)| MapNode {
        id: id as u32,
        place,
        style: build.graph.styles[id],
        label: Label::default(),
    };
    let mut nodes: Vec<MapNode> = places(build).into_par_iter().enumerate().map(node).collect();
    for (label, &id) in std::mem::take(&mut build.state.labels).into_iter().zip(&build.order) {
        nodes[id as usize].label = label;
    }
    nodes
}

/// All but what it says of the close-up.
pub fn summary(build: &Build<'_>, nodes: &[MapNode], rails: &[Rail], layers: Vec<LayerSummary>) -> Summary {
    let Build { graph, options, state, .. } = build;
    let bounds = Rect::around(state.nodes.iter().map(|node| node.position));
    Summary {
        nodes: graph.node_count(),
        edges: graph.edge_count(),
        directed: graph.directed,
        node_quota: options.node_quota,
        rail_quota: options.rail_quota,
        layout: build.layout.to_string(),
        rank: options.rank.to_string(),
        fill: options.fill.name().to_owned(),
        bundling: build.settings.bundling.strength,
        seed: options.seed,
        units: build.units,
        extent: if state.nodes.is_empty() { WORLD } else { bounds }.array(),
        full_scale: full_scale(nodes, layers.len()),
        colored: is_colored(graph),
        top_traffic: rails.iter().map(|rail| rail.traffic).max().unwrap_or(0),
        layers,
        regions: state.placed_regions.as_ref().map(|placed_regions| placed_regions.made_of.to_string()),
        widest_grown: nodes.iter().filter_map(|node| Some(node.label.grown.as_ref()?.width)).max().unwrap_or(0),
        close_up: None,
        is_incremental: build.is_incremental,
        built_layers: None,
    }
}

/// The maximal rails, by layer. It counts them in `layers` too.
pub fn rails(state: &State, layers: &mut [LayerSummary]) -> Vec<Rail> {
    let mut rails = state.network.finished_rails(&state.links.all);
    maximal::keep_maximal(&mut rails);
    for (summary, layer) in layers.iter_mut().zip(0..) {
        summary.rails = rails.partition_point(|rail| rail.layer <= layer);
    }
    rails
}

/// The number of each edge's route.
pub fn route_of_edges(state: &State) -> Vec<u32> {
    state.links.of_edge.par_iter().map(|link| link.map_or(NO_ROUTE, |link| state.route_of_link[link])).collect()
}

/// The scale from which all labels of a map with so many `layers` show, and have grown.
pub fn full_scale(nodes: &[MapNode], layers: usize) -> f64 {
    let details = nodes.iter().map(|node| f64::from(node.label.at(f64::MAX).from_scale));
    details.filter(|scale| scale.is_finite()).fold(2f64.powi(layers as i32 - 1), f64::max)
}

/// Whether the file's colours tell nodes apart. Black, white and grey are how files say "no colour".
fn is_colored(graph: &Graph) -> bool {
    let colors = graph.styles.iter().map(|style| style.color.filter(|color| color.is_vivid()));
    let first = colors.clone().next();
    colors.clone().any(|color| Some(color) != first) && colors.flatten().count() * FEW_COLORED >= graph.node_count()
}
