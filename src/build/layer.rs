//! One layer, from the nodes that wait to frozen rails and labels.

use rayon::prelude::*;

use super::Settings;
use super::placing;
use super::placing::placer::Candidate;
use super::quota::Quota;
use super::region::{CELL, Grid, Region};
use super::roads::direct::Obstacles;
use super::roads::freeze::{Mark, freeze};
use super::roads::mesh;
use super::roads::network::NONE;
use super::roads::planning;
use super::roads::routing::Router;
use super::roads::search::{self, COARSEST_LEVEL};
use super::roads::sparing;
use super::roads::straighten::straighten;
use super::state::State;
use crate::geometry::tile::{self, WORLD};
use crate::geometry::{KdTree, Rect};
use crate::map::content::{LayerSummary, Waited};
use crate::{Progress, Result};

/// A placed node gets a new mesh while a neighbour within this many pixels still waits.
/// From further away, its old spokes make no detour worth mending.
const NEIGHBOUR_REACH: f64 = 700.0;

/// With a road within about this many pixels, the mesh reaches only the second figure from a node, and not a whole cell.
const ROAD_REACH: f64 = 20.0;
const NARROW_REGION: f64 = 50.0;
/// With fewer active nodes the whole cell costs little, and gives routes more choice.
const SPARING_FROM: usize = 2000;

/// Adds `layer`, and returns its summary and the centres of its nodes and candidates.
pub fn add(state: &mut State, settings: &Settings, layer: u8, progress: &Progress) -> Result<(LayerSummary, KdTree)> {
    let mut waited = Waited::default();
    progress.time("Placing");
    let has_mesh = needs_mesh(state, settings);
    let region = active_region(state, layer, has_mesh, true);
    state.network.add_stations(layer, &region);
    let candidates = placing::place(state, settings, layer, &mut waited);
    progress.check()?;

    progress.time("Meshing");
    let mark = Mark { vertices: state.network.points.len() as u32, arcs: state.network.arcs.len() as u32 };
    let obstacles = add_centers(state, &candidates, layer);
    let steps = has_mesh.then(|| {
        let nodes = &state.nodes;
        mesh::add(&mut state.network, &region, layer, &|node| {
            nodes[node as usize].spokes >= settings.bundling.most_spokes
        });
        search::steps(&state.network)
    });

    progress.time("Routing");
    let held_back = sparing::rails_held_back(state, settings, layer);
    let mut quota = Quota::new(layer, settings.tile_rails - held_back, 0.0, state.network.rail_segments());
    let mut router = Router {
        state,
        settings,
        layer,
        obstacles: &obstacles,
        steps: steps.as_ref(),
        quota: &mut quota,
        routes: Vec::new(),
    };
    router.admit(&candidates, &mut waited, progress)?;
    let mut routes = router.routes;
    state.waiting.retain(|&rank| !state.nodes[rank as usize].is_placed());

    progress.time("Planning");
    if let Some(steps) =
        steps.filter(|_| layer >= COARSEST_LEVEL && state.routed + routes.len() < state.links.all.len())
    {
        let still_active = active_region(state, layer, true, false);
        planning::plan_roads(state, &still_active, &steps, &settings.bundling.planning, progress)?;
    }

    progress.time("Straightening");
    quota.raise_by(held_back);
    straighten(&mut state.network, mark.vertices, mark.arcs, &obstacles, &mut quota);
    if state.kept.is_some() && !state.waiting.is_empty() {
        // A wider berth for the many nodes of a large graph would take more bends than it spares nodes.
        let free_layer = settings.first_layer_for(state.nodes.len()).max(layer + 1);
        sparing::spare_waiting_nodes(state, mark, &mut routes, &obstacles, &mut quota, free_layer);
    }
    freeze(state, mark, routes, layer);
    let summary =
        LayerSummary { nodes: state.nodes.len() - state.waiting.len(), rails: state.network.rail_count(), waited };
    Ok((summary, obstacles.centers))
}

/// Without bundling, only hubs and nodes that keep failing need more than straight routes.
fn needs_mesh(state: &State, settings: &Settings) -> bool {
    let bundling = &settings.bundling;
    let needs = |node: &super::state::Node| {
        bundling.strength > 0.0 || node.spokes + node.pending > bundling.direct_spokes || node.waits_for_rails > 1
    };
    state.nodes.iter().any(|node| node.pending > 0 && needs(node))
}

/// The cells round the nodes that wait, round their near neighbours, and round this layer's nodes that have links to come.
fn active_region(state: &State, layer: u8, has_mesh: bool, may_narrow: bool) -> Region {
    let grid = Grid::of(layer);
    if layer <= COARSEST_LEVEL {
        return Region::covering(grid, [WORLD].into_par_iter());
    }
    let position = |rank: u32| state.nodes[rank as usize].position;
    let has_near_neighbour = |rank: u32| {
        let is_near = |other: u32| position(other).distance(position(rank)) < NEIGHBOUR_REACH * grid.pixel;
        state.links.at[rank].iter().any(|&(other, _)| !state.nodes[other as usize].is_placed() && is_near(other))
    };
    let is_active = |&rank: &u32| {
        let node = &state.nodes[rank as usize];
        !node.is_placed() || (has_mesh && node.pending > 0 && (node.layer == layer || has_near_neighbour(rank)))
    };
    let active: Vec<u32> = state.links.at.indices().into_par_iter().filter(is_active).collect();
    if !may_narrow || active.len() < SPARING_FROM {
        return Region::covering(
            grid,
            active.par_iter().map(|&rank| Rect::at(position(rank)).inflated(CELL * grid.pixel)),
        );
    }
    // A node that has a road close by needs a mesh only as far as that.
    let fine = Region::covering(
        Grid::of(layer + 2),
        active.par_iter().map(|&rank| Rect::at(position(rank)).inflated(ROAD_REACH * grid.pixel)),
    );
    let network = &state.network;
    let on_roads = network.points.par_iter().zip(&network.node_at).filter(|(_, node)| **node == NONE);
    let mut has_road = vec![false; fine.cells.len()];
    on_roads
        .filter_map(|(&point, _)| fine.number_at(point))
        .collect::<Vec<_>>()
        .into_iter()
        .for_each(|cell| has_road[cell as usize] = true);
    let surroundings = |&rank: &u32| {
        let at = Rect::at(position(rank));
        let is_served = fine
            .grid
            .covering(at.inflated(ROAD_REACH * grid.pixel))
            .any(|cell| fine.number(cell).is_some_and(|cell| has_road[cell as usize]));
        at.inflated(if is_served { NARROW_REGION } else { CELL } * grid.pixel)
    };
    Region::covering(grid, active.par_iter().map(surroundings))
}

fn add_centers(state: &mut State, candidates: &[Candidate], layer: u8) -> Obstacles {
    let mut nearby: Vec<&Candidate> = candidates.iter().collect();
    nearby.par_sort_by_cached_key(|candidate| tile::hilbert_index(candidate.position));
    for candidate in nearby {
        state.nodes[candidate.node as usize].center = state.network.add_vertex(candidate.position, candidate.node);
    }
    let placed = state.placed().map(|(rank, node)| (node.position, rank));
    let centers = placed.chain(candidates.iter().map(|candidate| (candidate.position, candidate.node)));
    Obstacles { centers: KdTree::new(centers.collect()), pixel: tile::pixel(layer) }
}
