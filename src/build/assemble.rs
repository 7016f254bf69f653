//! Turning the build's state, which knows nodes by rank, into the content of a map.

use rayon::prelude::*;

use super::state::State;
use crate::Graph;
use crate::geometry::tile::hilbert_index;
use crate::graph::Csr;
use crate::map::content::NO_ROUTE;
use crate::map::{MapNode, Place};

/// The nodes by id.
pub fn nodes(state: &mut State, graph: &Graph, rank_of: &[u32]) -> Vec<MapNode> {
    let node = |(&rank, id): (&u32, u32)| {
        let node = &state.nodes[rank as usize];
        let place = Place {
            position: node.position,
            rank,
            community: state.communities.group_of[rank as usize],
            layer: node.layer,
        };
        MapNode { id, place, style: graph.styles[id as usize], label: std::mem::take(&mut state.labels[rank as usize]) }
    };
    rank_of.iter().zip(0..).map(node).collect()
}

/// The routes, and each edge's route. Those of one hub follow each other, so that they are read together and compress well.
pub fn routes(state: &State) -> (Csr<u8>, Vec<u32>) {
    let along_curve: Vec<u64> = state.nodes.par_iter().map(|node| hilbert_index(node.position)).collect();
    let key = |(link, number): (&super::links::Link, u32)| {
        (along_curve[link.ends[0] as usize], link.ends[0], along_curve[link.ends[1] as usize], number)
    };
    let mut order: Vec<_> = state.links.all.iter().zip(0..).map(key).collect();
    order.par_sort_unstable();
    let (mut routes, mut route_of_link) = (Csr::default(), vec![0; order.len()]);
    routes.items.reserve_exact(state.route_bytes.len());
    for ((.., link), route) in order.into_iter().zip(0..) {
        let (start, end) = state.route_spans[link as usize];
        routes.push_row(state.route_bytes[start..end].iter().copied());
        route_of_link[link as usize] = route;
    }
    (
        routes,
        state.links.of_edge.iter().map(|&link| route_of_link.get(link as usize).copied().unwrap_or(NO_ROUTE)).collect(),
    )
}

/// Whether the file's colours tell nodes apart. Black, white and grey are how files say "no colour".
pub fn is_colored(graph: &Graph) -> bool {
    let colors = graph.styles.iter().map(|style| style.color.filter(|color| color.is_vivid()));
    let first = colors.clone().next();
    colors.clone().any(|color| Some(color) != first) && colors.flatten().count() * 20 >= graph.node_count()
}
