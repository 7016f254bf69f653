//! Turning the build's state, which knows nodes by rank, into the content of a map.

use rayon::prelude::*;
use typed_index_collections::{TiVec, ti_vec};

use super::handles::{Handle, LinkId, RankId};
use super::links::Link;
use super::maximal;
use super::state::State;
use crate::Graph;
use crate::geometry::Rect;
use crate::geometry::tile::{WORLD, hilbert_index};
use crate::graph::Csr;
use crate::map::content::{LayerSummary, NO_ROUTE};
use crate::map::{MapNode, Place, Rail};

/// A file's colours count only if at least one node in so many has one.
const FEW_COLORED: usize = 20;

/// The nodes by id.
pub fn nodes(state: &mut State, graph: &Graph, rank_of: &[RankId]) -> Vec<MapNode> {
    let node = |(&rank, id): (&RankId, u32)| {
        let node = &state.nodes[rank];
        let community = state.community_of(rank);
        let place = Place { position: node.position, rank: rank.number(), community, layer: node.layer };
        MapNode { id, place, style: graph.styles[id as usize], label: std::mem::take(&mut state.labels[rank]) }
    };
    rank_of.iter().zip(0..).map(node).collect()
}

/// The box round `nodes`.
pub fn extent(nodes: &[MapNode]) -> Rect {
    if nodes.is_empty() { WORLD } else { Rect::around(nodes.iter().map(|node| node.place.position)) }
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

/// The routes, and each edge's route. Those of one hub follow each other, so that they are read together and compress well.
pub fn routes(state: &State) -> (Csr<u8>, Vec<u32>) {
    let along_curve: Vec<u64> = state.nodes.raw.par_iter().map(|node| hilbert_index(node.position)).collect();
    let along_curve: TiVec<RankId, u64> = along_curve.into();
    let key =
        |(link, &Link { ends: [hub, other], .. }): (LinkId, &Link)| (along_curve[hub], hub, along_curve[other], link);
    let mut order: Vec<_> = state.links.all.iter_enumerated().map(key).collect();
    order.par_sort_unstable();

    let mut routes = Csr::default();
    routes.items.reserve_exact(state.route_bytes.len());
    let mut route_of_link: TiVec<LinkId, u32> = ti_vec![0; order.len()];
    for ((.., link), route) in order.into_iter().zip(0..) {
        routes.push_row(state.route_bytes[state.route_spans[link].clone()].iter().copied());
        route_of_link[link] = route;
    }
    let route_of_edge = state.links.of_edge.iter().map(|link| link.map_or(NO_ROUTE, |link| route_of_link[link]));
    (routes, route_of_edge.collect())
}

/// The detail from which all labels of a map with so many `layers` show, and have grown.
pub fn full_detail(nodes: &[MapNode], layers: usize) -> f64 {
    let details = nodes.iter().map(|node| f64::from(node.label.at(f64::MAX).from_detail));
    details.filter(|detail| detail.is_finite()).fold(2f64.powi(layers as i32 - 1), f64::max)
}

/// Whether the file's colours tell nodes apart. Black, white and grey are how files say "no colour".
pub fn is_colored(graph: &Graph) -> bool {
    let colors = graph.styles.iter().map(|style| style.color.filter(|color| color.is_vivid()));
    let first = colors.clone().next();
    colors.clone().any(|color| Some(color) != first) && colors.flatten().count() * FEW_COLORED >= graph.node_count()
}
