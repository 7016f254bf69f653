//! Where a layer has work to do. Only there does it get stations, a mesh and planned roads.
//!
//! An *active* node is one that may get a route in this layer, or that needs roads planned for later ones.

use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use nonmax::NonMaxU32;
use rayon::prelude::*;
use typed_index_collections::{TiVec, ti_vec};

use super::area::{Area, CELL, CellGrid};
use super::handles::RankId;
use super::placing::placer::Candidate;
use super::roads::search::COARSEST_LEVEL;
use super::state::State;
use graphmaps_graph::geometry::tile::{WORLD, pixel};
use graphmaps_graph::geometry::{Point, Rect};
use graphmaps_graph::thresholds::NARROW_MESH_MIN_NODES;

/// A placed node gets a new mesh while a neighbour within this many pixels still waits.
/// From further away, its old spokes make no detour worth mending.
const NEIGHBOUR_REACH: f64 = 400.0;
/// In pixels. A node with a road this near needs a mesh only so far round it, which is enough to get onto the road.
struct NarrowMesh {
    road_within: f64,
    reach: f64,
}

/// The first that applies counts. A last layer plans hardly any roads, and needs less.
const NARROW_MESHES: [NarrowMesh; 1] = [NarrowMesh { road_within: 20.0, reach: 50.0 }];
const LAST_NARROW_MESHES: [NarrowMesh; 2] =
    [NarrowMesh { road_within: 20.0, reach: 32.0 }, NarrowMesh { road_within: 45.0, reach: 42.0 }];
/// Roads are looked for in the cells of a layer this much deeper, which are about as wide as the reach.
const FINER_LAYERS: u8 = 2;
/// Hardly a node is left if there is at most one for so many candidates.
const FEW_LEFT: usize = 50;

/// The nodes that wait, their near neighbours, and this layer's nodes that have links to come.
pub fn nodes(state: &State, layer: u8) -> Vec<RankId> {
    let is_active = |&rank: &RankId| {
        let node = &state.nodes[rank];
        if !node.is_placed() {
            return true;
        }
        node.pending > 0 && (node.layer == layer || has_waiting_neighbour_near(state, rank, layer))
    };
    state.along_curve.par_iter().copied().filter(is_active).collect()
}

fn has_waiting_neighbour_near(state: &State, rank: RankId, layer: u8) -> bool {
    let position = state.nodes[rank].position;
    state.links.at[rank].iter().any(|neighbour| {
        let other = &state.nodes[neighbour.node];
        !other.is_placed() && other.position.distance(position) < NEIGHBOUR_REACH * pixel(layer)
    })
}

/// All that is within a cell's width of the `active` nodes. In the coarsest layers it is the whole map.
pub fn wide_area(state: &State, layer: u8, active: &[RankId]) -> Area {
    let grid = CellGrid::of(layer);
    if layer <= COARSEST_LEVEL {
        return Area::covering(grid, [WORLD].into_par_iter());
    }
    Area::covering(grid, active.par_iter().map(|&rank| surroundings(state, rank, CELL * grid.pixel)))
}

/// Where a layer is meshed.
pub struct MeshArea {
    pub cells: Area,
    /// The parts of those that need a mesh, in far smaller cells. Nothing if all does.
    pub close_by: Option<Area>,
    /// Whether each node is active. Nothing if they are few.
    is_active: Option<TiVec<RankId, bool>>,
}

impl MeshArea {
    /// Among many active nodes, the others do without a polygon. Their old roads lead round them.
    pub fn has_polygon(&self, rank: RankId) -> bool {
        self.is_active.as_ref().is_none_or(|is_active| is_active[rank])
    }

    pub fn finest(&self) -> &Area {
        self.close_by.as_ref().unwrap_or(&self.cells)
    }
}

/// As [`wide_area`] for the active nodes, with the `candidates` where they were pushed to. But among many it is narrow
/// round those that have a road close by, and narrower still if hardly a node is left to plan roads for.
pub fn mesh_area(state: &State, layer: u8, candidates: &[Candidate]) -> MeshArea {
    let mut spot_of: TiVec<RankId, Option<NonMaxU32>> = ti_vec![None; state.nodes.len()];
    for (candidate, place) in candidates.iter().zip(0..) {
        spot_of[candidate.node] = NonMaxU32::new(place);
    }
    let spot = |rank: RankId| {
        spot_of[rank].map_or(state.nodes[rank].position, |place| candidates[place.get() as usize].position)
    };
    let grid = CellGrid::of(layer);
    let fine_grid = CellGrid::of(layer + FINER_LAYERS);
    let active_nodes = nodes(state, layer);
    let active: Vec<Point> = active_nodes.par_iter().copied().map(spot).collect();
    let within = |spot: Point, pixels: f64| Rect::at(spot).inflated(pixels * grid.pixel);
    if layer <= COARSEST_LEVEL || active.len() < NARROW_MESH_MIN_NODES {
        let spots = active.par_iter().map(|&spot| within(spot, CELL));
        let whole = [WORLD].into_par_iter().filter(|_| layer <= COARSEST_LEVEL);
        return MeshArea { cells: Area::covering(grid, spots.chain(whole)), close_by: None, is_active: None };
    }
    let is_last = (state.waiting.len() - candidates.len()) * FEW_LEFT <= candidates.len();
    let meshes = if is_last { &LAST_NARROW_MESHES[..] } else { &NARROW_MESHES[..] };
    let furthest = meshes[meshes.len() - 1].road_within;
    let round_nodes = Area::covering(fine_grid, active.par_iter().map(|&spot| within(spot, furthest)));
    let has_road = cells_with_roads(state, &round_nodes);
    let needed = |&spot: &Point| {
        let is_served = |mesh: &&NarrowMesh| {
            round_nodes.numbers_meeting(within(spot, mesh.road_within)).any(|cell| has_road[cell as usize])
        };
        within(spot, meshes.iter().find(is_served).map_or(CELL, |mesh| mesh.reach))
    };
    let needed: Vec<Rect> = active.par_iter().map(needed).collect();
    let close_by = is_last.then(|| Area::covering(fine_grid, needed.par_iter().copied()));
    let mut is_active = ti_vec![false; state.nodes.len()];
    for rank in active_nodes {
        is_active[rank] = true;
    }
    MeshArea { cells: Area::covering(grid, needed.into_par_iter()), close_by, is_active: Some(is_active) }
}

/// For each cell of `area`, whether it holds a bend, a junction or a station.
fn cells_with_roads(state: &State, area: &Area) -> Vec<bool> {
    let network = &state.network;
    let has_road: Vec<AtomicBool> = area.cells.iter().map(|_| AtomicBool::new(false)).collect();
    network.points.raw.par_iter().zip(&network.node_at.raw).for_each(|(&point, node)| {
        if node.is_none()
            && let Some(cell) = area.number_at(point)
        {
            has_road[cell as usize].store(true, Relaxed);
        }
    });
    has_road.into_iter().map(AtomicBool::into_inner).collect()
}

/// The square that reaches so far from a node.
pub fn surroundings(state: &State, rank: RankId, reach: f64) -> Rect {
    Rect::at(state.nodes[rank].position).inflated(reach)
}
