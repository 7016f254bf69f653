//! One layer, from the nodes that wait to frozen roads and rails.

use rayon::prelude::*;

use super::active::MeshArea;
use super::handles::RankId;
use super::placing::placer::Candidate;
use super::quota::Quota;
use super::roads::admit::Admission;
use super::roads::direct::Obstacles;
use super::roads::freeze::freeze;
use super::roads::network::STATION_SPACING;
use super::roads::search::COARSEST_LEVEL;
use super::roads::steps::{self, Steps};
use super::roads::straighten::straighten;
use super::roads::{avoidance, mesh, planning};
use super::state::{NodeState, State};
use super::{Settings, active, placing};
use crate::map::content::{LayerSummary, Waited};
use graphmaps_graph::geometry::{KdTree, tile};
use graphmaps_graph::{Progress, Result};

/// Adds `layer`, and returns its summary and the centres of its nodes and candidates.
pub fn add(
    state: &mut State,
    settings: &Settings,
    layer: u8,
    progress: &Progress,
) -> Result<(LayerSummary, KdTree<RankId>)> {
    let mut waited = Waited::default();
    progress.time("Placing");
    let has_mesh = needs_mesh(state, settings);
    let candidates = placing::place(state, settings, layer, &mut waited);
    progress.check()?;

    progress.time("Meshing");
    let area = has_mesh.then(|| active::mesh_area(state, layer, &candidates));
    if let Some(area) = &area {
        state.network.add_stations(layer, area.finest(), STATION_SPACING);
    }
    let first_new = state.network.first_new();
    let obstacles = add_centers(state, &candidates, layer);
    let steps = area.map(|area| add_mesh(state, settings, area, layer)).transpose()?;

    progress.time("Routing");
    let held_back = avoidance::rails_held_back(state, settings, layer);
    let mut quota = Quota::new(layer, settings.tile_rails - held_back, 0.0, state.network.rail_segments());
    let admission = Admission::new(state, settings, layer, &obstacles, steps.as_ref(), &mut quota);
    let mut routes = admission.admit(&candidates, &mut waited, progress)?;
    state.waiting.retain(|&rank| !state.nodes[rank].is_placed());
    state.shown = state.along_curve.par_iter().copied().filter(|&rank| state.nodes[rank].is_placed()).collect();

    progress.time("Planning");
    let has_links_left = state.routed + routes.len() < state.links.all.len();
    if let Some(steps) = steps
        && layer >= COARSEST_LEVEL
        && has_links_left
    {
        let still_active = active::wide_area(state, layer, &active::nodes(state, layer));
        planning::plan_roads(state, &still_active, &steps, &settings.bundling.planning, progress)?;
    }

    progress.time("Straightening");
    quota.raise_by(held_back);
    let follows_curves = !has_mesh && state.kept.as_ref().is_some_and(|kept| !kept.guides.is_empty());
    if !follows_curves {
        straighten(&mut state.network, first_new, &routes, &obstacles, &mut quota, progress)?;
    }
    if state.kept.is_some() && !state.waiting.is_empty() {
        // Among the many nodes of a large graph, a wider clearance would cost more bends than it is worth.
        let free_layer = settings.first_layer_for(state.nodes.len()).max(layer + 1);
        avoidance::avoid_waiting_nodes(state, first_new, &mut routes, &obstacles, &mut quota, free_layer);
    }
    drop(quota);
    freeze(state, first_new, routes, layer, progress)?;
    state.links.forget_routed(state.routed, |rank| state.nodes[rank].is_placed());
    let nodes = state.nodes.len() - state.waiting.len();
    Ok((LayerSummary { nodes, rails: state.network.rails.count(), waited }, obstacles.centers))
}

/// Without bundling, only hubs and nodes that keep failing need more than straight routes.
fn needs_mesh(state: &State, settings: &Settings) -> bool {
    let bundling = &settings.bundling;
    let needs = |node: &NodeState| {
        bundling.strength > 0.0 || node.spokes + node.pending > bundling.direct_spokes || bundling.is_thrifty(node)
    };
    state.nodes.iter().any(|node| node.pending > 0 && needs(node))
}

fn add_centers(state: &mut State, candidates: &[Candidate], layer: u8) -> Obstacles {
    // What is near on the map should be near in memory.
    let with_place =
        |candidate: &Candidate| (state.nodes[candidate.node].along_curve, candidate.position, candidate.node);
    let mut along_curve: Vec<_> = candidates.par_iter().map(with_place).collect();
    along_curve.par_sort_unstable_by_key(|&(place, ..)| place);
    for &(_, position, rank) in &along_curve {
        state.nodes[rank].center = state.network.add_vertex(position, Some(rank));
    }
    let placed = state.shown.par_iter().map(|&rank| (state.nodes[rank].position, rank));
    let centers = placed.chain(along_curve.into_par_iter().map(|(_, position, rank)| (position, rank)));
    Obstacles { centers: KdTree::new(centers.collect()), pixel: tile::pixel(layer) }
}

/// Meshes `area`, and returns the steps that searches can then take.
fn add_mesh(state: &mut State, settings: &Settings, area: MeshArea, layer: u8) -> Result<Steps> {
    let is_closed = |rank: RankId| {
        let node = &state.nodes[rank];
        node.pending == 0 || node.spokes >= settings.bundling.most_spokes
    };
    mesh::add(&mut state.network, &area, &is_closed);
    drop(area);
    steps::of(&state.network, layer)
}
