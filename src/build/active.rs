//! Where a layer has work to do. Only there does it get stations, a mesh and planned roads.
//!
//! An *active* node is one that may get a route in this layer, or that needs roads planned for later ones.

use rayon::prelude::*;

use super::area::{Area, CELL, CellGrid};
use super::handles::{Handle, RankId};
use super::roads::search::COARSEST_LEVEL;
use super::state::State;
use crate::geometry::Rect;
use crate::geometry::tile::{WORLD, pixel};

/// A placed node gets a new mesh while a neighbour within this many pixels still waits.
/// From further away, its old spokes make no detour worth mending.
const NEIGHBOUR_REACH: f64 = 700.0;
/// A road within about this many pixels of a node serves it.
const ROAD_REACH: f64 = 20.0;
/// A node that a road serves needs a mesh only this many pixels round it, which is enough to get onto the road.
const NARROW_MESH: f64 = 50.0;
/// Roads are looked for in the cells of a layer this much deeper, which are about as wide as the reach.
const FINER_LAYERS: u8 = 2;
/// With fewer active nodes a wide mesh costs little, and gives routes more choice.
const NARROW_FROM: usize = 2000;

/// The nodes that wait, their near neighbours, and this layer's nodes that have links to come.
pub fn nodes(state: &State, layer: u8) -> Vec<RankId> {
    let is_active = |&rank: &RankId| {
        let node = &state.nodes[rank];
        if !node.is_placed() {
            return true;
        }
        node.pending > 0 && (node.layer == layer || has_waiting_neighbour_near(state, rank, layer))
    };
    RankId::par_range(0..state.nodes.len()).filter(is_active).collect()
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

/// As [`wide_area`], but among many `active` nodes it is narrow round those that have a road close by.
pub fn narrow_area(state: &State, layer: u8, active: &[RankId]) -> Area {
    if layer <= COARSEST_LEVEL || active.len() < NARROW_FROM {
        return wide_area(state, layer, active);
    }
    let grid = CellGrid::of(layer);
    let within_road_reach = |rank: RankId| surroundings(state, rank, ROAD_REACH * grid.pixel);
    let fine =
        Area::covering(CellGrid::of(layer + FINER_LAYERS), active.par_iter().map(|&rank| within_road_reach(rank)));
    let has_road = cells_with_roads(state, &fine);
    let needed = |&rank: &RankId| {
        let is_served = fine.numbers_meeting(within_road_reach(rank)).any(|cell| has_road[cell as usize]);
        surroundings(state, rank, if is_served { NARROW_MESH } else { CELL } * grid.pixel)
    };
    Area::covering(grid, active.par_iter().map(needed))
}

/// For each cell of `area`, whether it holds a bend, a junction or a station.
fn cells_with_roads(state: &State, area: &Area) -> Vec<bool> {
    let network = &state.network;
    let on_roads = network.points.raw.par_iter().zip(&network.node_at.raw).filter(|(_, node)| node.is_none());
    let cells: Vec<u32> = on_roads.filter_map(|(&point, _)| area.number_at(point)).collect();
    let mut has_road = vec![false; area.cells.len()];
    for cell in cells {
        has_road[cell as usize] = true;
    }
    has_road
}

/// The square that reaches so far from a node.
pub fn surroundings(state: &State, rank: RankId, reach: f64) -> Rect {
    Rect::at(state.nodes[rank].position).inflated(reach)
}
