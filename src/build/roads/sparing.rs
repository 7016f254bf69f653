//! Bending a layer's new roads round the kept nodes that still wait, so that those need not step off them later.
//!
//! A road never moves once its layer is done, and no dot may touch one. But a dot is half as wide on the map with each
//! layer, so a slight bend is enough to *spare* a node: to leave its spot free from some deeper layer on.

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::direct::Obstacles;
use super::freeze::Mark;
use super::network::{NONE, Network, PLANNED, UNUSED};
use super::routing::Route;
use super::sparer::Sparer;
use crate::build::CLEARANCE;
use crate::build::Settings;
use crate::build::quota::Quota;
use crate::build::state::State;
use crate::geometry::tile::pixel;
use crate::geometry::{KdTree, Point, Segment};

/// One in so many of a tile's rails is held back for bends.
const HELD_BACK: usize = 3;

/// The part of a tile's quota that routes may not use in `layer`, so that they can be bent afterwards.
/// Deep layers hold none back, as a hub's links may need it all.
pub fn rails_held_back(state: &State, settings: &Settings, layer: u8) -> usize {
    let first_for_all = settings.first_layer_for(state.nodes.len());
    let many_may_wait = first_for_all > 0 && layer <= first_for_all;
    if state.kept.is_some() && many_may_wait { settings.tile_rails / HELD_BACK } else { 0 }
}

/// Changes the roads that are new since `mark`, and the `routes` over them, to leave the waiting nodes free in
/// `free_layer`. The roads keep clear of the nodes that are `shown`, and within `quota`.
pub fn spare_waiting_nodes(
    state: &mut State,
    mark: Mark,
    routes: &mut [Route],
    shown: &Obstacles,
    quota: &mut Quota,
    free_layer: u8,
) {
    let spots = state.waiting.iter().map(|&rank| (state.nodes[rank as usize].position, rank));
    let sparer = Sparer { waiting: KdTree::new(spots.collect()), shown, clearance: CLEARANCE * pixel(free_layer) };
    move_junctions(&mut state.network, mark, &sparer, quota);
    let pieces_of = bend_roads(&mut state.network, mark.arcs, &sparer, quota);
    routes.par_iter_mut().for_each(|route| {
        let start = state.nodes[route.from_node as usize].center;
        route.arcs = with_pieces(&state.network, start, &route.arcs, &pieces_of);
    });
}

/// No bend helps a node that lies where roads meet.
fn move_junctions(network: &mut Network, mark: Mark, sparer: &Sparer<'_>, quota: &mut Quota) {
    let used = (mark.arcs..network.arcs.len() as u32).filter(|&arc| network.loads[arc as usize] != UNUSED);
    let ends = used.flat_map(|arc| network.arcs[arc as usize].ends.map(|end| (end, arc)));
    let is_new_junction =
        |&(vertex, _): &(u32, u32)| vertex >= mark.vertices && network.node_at[vertex as usize] == NONE;
    let mut ends: Vec<(u32, u32)> = ends.filter(is_new_junction).collect();
    ends.sort_unstable();
    for arcs in ends.chunk_by(|a, b| a.0 == b.0) {
        let vertex = arcs[0].0;
        let far_end = |arc: u32| network.points[network.arcs[arc as usize].other_end(vertex) as usize];
        let far_ends: Vec<Point> = arcs.iter().map(|&(_, arc)| far_end(arc)).collect();
        let from = network.points[vertex as usize];
        let Some(to) = sparer.better_junction(from, &far_ends) else { continue };
        let rails = arcs.iter().filter(|&&(_, arc)| network.loads[arc as usize] > PLANNED);
        let moved = rails.map(|&(_, arc)| (Segment::new(to, far_end(arc)), Segment::new(from, far_end(arc))));
        let strays: Vec<Segment> = moved.filter(|&(new, old)| quota.strays(new, &[old])).map(|(new, _)| new).collect();
        if quota.try_add(&strays) {
            network.points[vertex as usize] = to;
        }
    }
}

/// Returns the arcs that replace each one that was bent.
fn bend_roads(
    network: &mut Network,
    first_arc: u32,
    sparer: &Sparer<'_>,
    quota: &mut Quota,
) -> FxHashMap<u32, Vec<u32>> {
    let ways: Vec<(u32, Vec<Point>)> = (first_arc..network.arcs.len() as u32)
        .into_par_iter()
        .filter(|&arc| network.loads[arc as usize] != UNUSED)
        .map(|arc| (arc, sparer.way_along(network.arc_segment(arc))))
        .filter(|(_, way)| way.len() > 2)
        .collect();

    let mut pieces_of = FxHashMap::default();
    for (arc, way) in ways {
        let is_rail = network.loads[arc as usize] > PLANNED;
        if !is_rail || quota.try_add(&Segment::along(&way).collect::<Vec<_>>()) {
            pieces_of.insert(arc, network.bend(arc, &way[1..way.len() - 1]));
        }
    }
    pieces_of
}

/// The route that takes `arcs` from the vertex `start`, with each arc that was bent replaced by its pieces.
fn with_pieces(network: &Network, start: u32, arcs: &[u32], pieces_of: &FxHashMap<u32, Vec<u32>>) -> Box<[u32]> {
    let (mut at, mut route) = (start, Vec::new());
    for &number in arcs {
        let arc = &network.arcs[number as usize];
        match pieces_of.get(&number) {
            Some(pieces) if arc.ends[0] == at => route.extend(pieces),
            Some(pieces) => route.extend(pieces.iter().rev()),
            // Straightening has merged it into its neighbour.
            None if network.loads[number as usize] == UNUSED => continue,
            None => route.push(number),
        }
        at = arc.other_end(at);
    }
    route.into()
}
