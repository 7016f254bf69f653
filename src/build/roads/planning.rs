//! Planned roads: a net of ways between the cells of a layer, which nothing shows until a route uses them.
//!
//! Nodes of deeper layers keep clear of them. So a long edge finds a ready way over each scale that
//! it crosses, and no deep layer needs a mesh far from its own nodes. A cell's *anchor* is the vertex that
//! its ways start from.

use std::f64::consts::TAU;

use rayon::prelude::*;

use super::bundling::Prices;
use super::load::Load;
use super::network::Network;
use super::search::{Effort, Query, RouteSearch};
use super::steps::Steps;
use crate::build::area::{Area, CELL, Cell};
use crate::build::handles::{ArcId, Handle, VertexId};
use crate::build::state::State;
use crate::geometry::Point;
use crate::{Progress, Result};

/// A vertex on a road is preferred as an anchor, as if it were this many pixels nearer to the cell's middle.
const PULL_OF_A_ROAD: f64 = 24.0;
/// Each doubling of its load adds this many pixels, up to the load of a highway.
const PULL_OF_TRAFFIC: f64 = 3.0;
const MOST_DOUBLINGS: u32 = 6;
/// A node gets this many ways out, since the neighbours to come may lie in any direction.
const WAYS_OUT: u8 = 3;
/// So many ways share one search's memory.
const WAYS_PER_TASK: usize = 64;

pub fn plan_roads(state: &mut State, area: &Area, steps: &Steps, prices: &Prices, progress: &Progress) -> Result<()> {
    let anchors = Anchors::choose(&state.network, area, steps);
    // Ways that are planned together cannot follow each other, so each direction has a pass of its own.
    for next_cell in [next_in_row, next_in_column, next_on_diagonal] {
        progress.check()?;
        let pair = |&cell: &Cell| anchors.of(cell).zip(anchors.of(next_cell(cell)));
        let pairs: Vec<_> = area.cells.iter().filter_map(pair).collect();
        plan_ways(&mut state.network, &pairs, steps, prices);
    }
    progress.check()?;
    let pairs = ways_out_of_unfinished_nodes(state, &anchors);
    plan_ways(&mut state.network, &pairs, steps, prices);
    Ok(())
}

fn next_in_row((row, column): Cell) -> Cell {
    (row, column + 1)
}

fn next_in_column((row, column): Cell) -> Cell {
    (row + 1, column)
}

/// With the other two directions, this makes triangles.
fn next_on_diagonal((row, column): Cell) -> Cell {
    (row + 1, column + shift_of(row))
}

/// Rows of anchors are shifted to the left and to the right in turn.
fn shift_of(row: i64) -> i64 {
    if row % 2 == 0 { -1 } else { 1 }
}

/// Pairs of a centre and an anchor near it, for the nodes that have links to come.
fn ways_out_of_unfinished_nodes(state: &State, anchors: &Anchors<'_>) -> Vec<(VertexId, VertexId)> {
    let grid = anchors.area.grid;
    let mut pairs = Vec::new();
    for (_, node) in state.placed().filter(|(_, node)| node.pending > 0) {
        for way in 0..WAYS_OUT {
            let offset = Point::polar(0.5 * CELL * grid.pixel, f64::from(way) * TAU / f64::from(WAYS_OUT));
            if let Some(anchor) = anchors.of(grid.cell_at(node.position + offset)) {
                pairs.push((node.center, anchor));
            }
        }
    }
    pairs.par_sort_unstable_by_key(|&(center, anchor)| (anchor, center));
    pairs.dedup();
    pairs
}

fn plan_ways(network: &mut Network, pairs: &[(VertexId, VertexId)], steps: &Steps, prices: &Prices) {
    let unused_arcs_between = |pairs: &[(VertexId, VertexId)]| {
        let (mut search, mut unused) = (RouteSearch::default(), Vec::new());
        for &(from, to) in pairs {
            let way = search.route(&Query { network, steps, prices, from, to }, Effort::NEARBY).unwrap_or_default();
            unused.extend(way.into_iter().filter(|&arc| !network.loads[arc].is_used()));
        }
        unused
    };
    let unused: Vec<Vec<ArcId>> = pairs.par_chunks(WAYS_PER_TASK).map(unused_arcs_between).collect();
    for arc in unused.into_iter().flatten() {
        network.loads[arc] = Load::PLANNED;
    }
}

struct Anchors<'a> {
    area: &'a Area,
    by_cell: Vec<Option<VertexId>>,
}

impl<'a> Anchors<'a> {
    /// Each cell takes the vertex nearest to its middle, or one on a road if that is not much further.
    fn choose(network: &Network, area: &'a Area, steps: &Steps) -> Self {
        let grid = area.grid;
        let bid = |vertex: VertexId| {
            let point = network.points[vertex];
            let number = area.number_at(point)? as usize;
            let (row, column) = area.cells[number];
            let shift = Point::new(shift_of(row) as f64, 0.0) * (CELL / 4.0 * grid.pixel);
            let ideal = grid.rect((row, column)).center() + shift;
            let load = steps[vertex].iter().map(|step| network.loads[step.arc]).max()?;
            Some((number, (point.distance(ideal) / grid.pixel - pull_of(load)) as f32, vertex))
        };
        // The bends of this layer's straight routes came after the steps, and have none.
        let vertices = VertexId::par_range(0..steps.count()).filter(|&vertex| !network.is_center(vertex));
        let bids: Vec<_> = vertices.filter_map(bid).collect();

        let mut by_cell = vec![None; area.cells.len()];
        let mut least_distances = vec![f32::INFINITY; area.cells.len()];
        for (cell, distance, vertex) in bids {
            if distance < least_distances[cell] {
                least_distances[cell] = distance;
                by_cell[cell] = Some(vertex);
            }
        }
        Self { area, by_cell }
    }

    fn of(&self, cell: Cell) -> Option<VertexId> {
        self.by_cell[self.area.number(cell)? as usize]
    }
}

fn pull_of(load: Load) -> f64 {
    match load.grade().checked_ilog2() {
        Some(doublings) => PULL_OF_A_ROAD + PULL_OF_TRAFFIC * f64::from(doublings.min(MOST_DOUBLINGS)),
        None => 0.0,
    }
}
