//! Bending a layer's new roads round the kept nodes that still wait, so that those need not step off them later.
//!
//! A road never moves once its layer is done, and no dot may touch one. But a dot is half as wide on the map with each
//! layer, so a slight bend is enough to leave a node's spot free from some deeper layer on.

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::admit::Route;
use super::avoider::ObstacleAvoider;
use super::direct::Obstacles;
use super::network::{FirstNew, Network};
use super::packed_path::PackedPath;
use crate::build::handles::{ArcId, Handle, VertexId};
use crate::build::quota::Quota;
use crate::build::state::State;
use crate::build::{CLEARANCE, Settings};
use graphmaps_graph::geometry::tile::pixel;
use graphmaps_graph::geometry::{KdTree, Point, Segment};

/// One in so many of a tile's rails is held back for bends.
const HELD_BACK: usize = 3;

/// The part of a tile's quota that routes may not use in `layer`, so that they can be bent afterwards.
/// Deep layers hold none back, as a hub's links may need it all.
pub fn rails_held_back(state: &State, settings: &Settings, layer: u8) -> usize {
    let first_for_all = settings.first_layer_for(state.nodes.len());
    let many_may_wait = first_for_all > 0 && layer <= first_for_all;
    if state.kept.is_some() && many_may_wait { settings.tile_rails / HELD_BACK } else { 0 }
}

/// Changes the roads that are new, and the `routes` over them, to leave the waiting nodes free in
/// `free_layer`. The roads keep clear of the nodes that are `shown`, and within `quota`.
pub fn avoid_waiting_nodes(
    state: &mut State,
    first_new: FirstNew,
    routes: &mut [Route],
    shown: &Obstacles,
    quota: &mut Quota,
    free_layer: u8,
) {
    let spots = state.waiting.iter().map(|&rank| (state.nodes[rank].position, ()));
    let avoider =
        ObstacleAvoider { waiting: KdTree::new(spots.collect()), shown, clearance: CLEARANCE * pixel(free_layer) };
    move_junctions(&mut state.network, first_new, &avoider, quota);
    let pieces_of = bend_roads(&mut state.network, first_new.arc, &avoider, quota);
    routes.par_iter_mut().for_each(|route| {
        let start = state.nodes[route.from_node].center;
        route.packed_path = with_pieces(&state.network, start, &route.packed_path, &pieces_of);
    });
}

/// No bend helps a node that lies where roads meet.
fn move_junctions(network: &mut Network, first_new: FirstNew, avoider: &ObstacleAvoider<'_>, quota: &mut Quota) {
    let arcs_at = network.used_arcs_at_new_vertices(first_new);
    for vertex in VertexId::range(first_new.vertex.index()..network.points.len()) {
        let arcs = &arcs_at[vertex];
        if arcs.is_empty() || network.is_center(vertex) {
            continue;
        }
        let far_ends: Vec<Point> = arcs.iter().map(|&arc| network.points[network.other_end(arc, vertex)]).collect();
        let from = network.points[vertex];
        let Some(to) = avoider.better_junction(from, &far_ends) else { continue };
        let rails = arcs.iter().zip(&far_ends).filter(|(arc, _)| network.loads[**arc].has_routes());
        let uncounted = quota.uncounted_after_move(from, to, rails.map(|(_, &far_end)| far_end));
        if quota.try_add(&uncounted) {
            network.points[vertex] = to;
        }
    }
}

/// The arcs that replace each one that was bent.
type Replacements = FxHashMap<ArcId, Vec<ArcId>>;

fn bend_roads(
    network: &mut Network,
    first_arc: ArcId,
    avoider: &ObstacleAvoider<'_>,
    quota: &mut Quota,
) -> Replacements {
    let polylines: Vec<(ArcId, Vec<Point>)> = network
        .used_arcs_from(first_arc)
        .into_par_iter()
        .map(|arc| (arc, avoider.polyline_along(network.arc_segment(arc))))
        .filter(|(_, polyline)| polyline.len() > 2)
        .collect();

    let mut pieces_of = Replacements::default();
    for (arc, polyline) in polylines {
        if !network.loads[arc].has_routes() || quota.try_add(&Segment::along(&polyline).collect::<Vec<_>>()) {
            pieces_of.insert(arc, network.bend(arc, &polyline[1..polyline.len() - 1]));
        }
    }
    pieces_of
}

/// The route that takes `packed_path` from the vertex `start`, with each arc that was bent replaced by its pieces.
fn with_pieces(network: &Network, start: VertexId, packed_path: &PackedPath, pieces_of: &Replacements) -> PackedPath {
    let mut at = start;
    let mut route = Vec::new();
    for id in packed_path.arcs() {
        match pieces_of.get(&id) {
            Some(pieces) if network.ends[id][0] == at => route.extend(pieces),
            Some(pieces) => route.extend(pieces.iter().rev()),
            // Straightening has merged it into its neighbour.
            None if !network.loads[id].is_used() => continue,
            None => route.push(id),
        }
        at = network.other_end(id, at);
    }
    PackedPath::new(&route)
}
