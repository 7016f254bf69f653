//! Planned roads: a net of paths between the cells of a layer, which nothing shows until a route uses them.
//!
//! Nodes of deeper layers keep clear of them. So a long edge finds a ready path over each scale that
//! it crosses, and no deep layer needs a mesh far from its own nodes. A cell's *anchor* is the vertex that
//! its paths start from.

use std::f64::consts::TAU;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

use rayon::prelude::*;

use super::bundling::Prices;
use super::load::Load;
use super::network::Network;
use super::search::{Effort, RouteQuery, RouteSearch};
use super::steps::Steps;
use super::turn_taking::alone;
use crate::build::area::{Area, CELL, Cell};
use crate::build::handles::{ArcId, Handle, VertexId};
use crate::build::state::State;
use graphmaps_graph::geometry::Point;
use graphmaps_graph::tasks::InTasks;
use graphmaps_graph::thresholds::DENSE_RAILS_MIN_NODES;
use graphmaps_graph::{Progress, Result};

/// A vertex on a road is preferred as an anchor, as if it were this many pixels nearer to the cell's middle.
const PULL_OF_A_ROAD: f64 = 24.0;
/// Each doubling of its load adds this many pixels, up to the load of a highway.
const PULL_OF_TRAFFIC: f64 = 3.0;
const MOST_DOUBLINGS: u32 = 6;
/// A node can get exits in this many directions. It gets those in which its neighbours to come lie.
const EXITS: u8 = 3;
/// Once one node in so many has its layer, rails lie so close that two cells which both have one need no path.
const LATE_FROM_ONE_IN: usize = 5;
const PATHS_PER_TASK: usize = 64;

pub fn plan_roads(state: &mut State, area: &Area, steps: &Steps, prices: &Prices, progress: &Progress) -> Result<()> {
    let anchors = Anchors::choose(&state.network, area, steps);
    let is_late = state.shown.len() >= DENSE_RAILS_MIN_NODES.max(state.nodes.len() / LATE_FROM_ONE_IN);
    // Paths that are planned together cannot follow each other, so each direction has a pass of its own.
    for next_cell in [next_in_row, next_in_column, next_on_diagonal] {
        progress.check()?;
        let is_on_rail =
            |anchor: VertexId| steps[anchor].iter().any(|step| state.network.loads[step.arc()].has_routes());
        let is_served = |&(a, b): &(VertexId, VertexId)| is_late && is_on_rail(a) && is_on_rail(b);
        let pair = |&cell: &Cell| anchors.of(cell).zip(anchors.of(next_cell(cell))).filter(|pair| !is_served(pair));
        let pairs: Vec<_> = area.cells.par_iter().with_min_len(1024).filter_map(pair).collect();
        plan_paths(&mut state.network, &pairs, steps, prices, area.grid.pixel);
    }
    progress.check()?;
    let pairs = exits_of_unfinished_nodes(state, &anchors);
    plan_paths(&mut state.network, &pairs, steps, prices, area.grid.pixel);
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
fn exits_of_unfinished_nodes(state: &State, anchors: &Anchors<'_>) -> Vec<(VertexId, VertexId)> {
    let grid = anchors.area.grid;
    let offsets: Vec<Point> = (0..EXITS)
        .map(|exit| Point::polar(0.5 * CELL * grid.pixel, f64::from(exit) * TAU / f64::from(EXITS)))
        .collect();
    let unfinished = state.shown.par_iter().with_min_len(1024).filter(|&&rank| state.nodes[rank].pending > 0);
    let exits = unfinished.flat_map_iter(|&rank| {
        let node = &state.nodes[rank];
        let mut is_wanted = [false; EXITS as usize];
        for other in
            state.links.at[rank].iter().map(|other| &state.nodes[other.node]).filter(|other| !other.is_placed())
        {
            let toward = |&exit: &usize| offsets[exit].dot(other.position - node.position);
            is_wanted[(0..offsets.len()).max_by(|a, b| toward(a).total_cmp(&toward(b))).unwrap_or(0)] = true;
        }
        // A node without a spoke would be shut in if its only path could not be found.
        let wanted = offsets.iter().zip(is_wanted).filter(move |&(_, is_wanted)| is_wanted || node.spokes == 0);
        wanted.filter_map(move |(&offset, _)| Some((node.center, anchors.of(grid.cell_at(node.position + offset))?)))
    });
    let mut pairs: Vec<(VertexId, VertexId)> = exits.collect();
    pairs.par_sort_unstable_by_key(|&(center, anchor)| (anchor, center));
    pairs.dedup();
    pairs
}

fn plan_paths(network: &mut Network, pairs: &[(VertexId, VertexId)], steps: &Steps, prices: &Prices, pixel: f64) {
    let unused_arcs_between = |pairs: &[(VertexId, VertexId)]| {
        let mut unused = Vec::new();
        for &(from, to) in pairs {
            let query = RouteQuery { network, steps, prices, from, to, pixel, takes_turns: false };
            let path =
                RouteSearch::with(1, |search| alone(search[0].route(&query, Effort::NEARBY))).unwrap_or_default();
            unused.extend(path.into_iter().filter(|&arc| !network.loads[arc].is_used()));
        }
        unused
    };
    let unused: Vec<Vec<ArcId>> = pairs.par_chunks(PATHS_PER_TASK).in_tasks_of(1).map(unused_arcs_between).collect();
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
        // For each cell, the best bid so far in the upper half and its vertex in the lower.
        let best: Vec<AtomicU64> = area.cells.iter().map(|_| AtomicU64::new(u64::MAX)).collect();
        let most_pull = pull_of(Load::from_grade(1 << MOST_DOUBLINGS));
        // Floats that are not negative are in the same order as their bits.
        let bid_of =
            |pixels: f64, vertex: VertexId| u64::from((pixels as f32).to_bits()) << 32 | u64::from(vertex.number());
        // The bends of this layer's straight routes came after the steps, and have none.
        VertexId::par_range(0..steps.count()).filter(|&vertex| !network.is_center(vertex)).for_each(|vertex| {
            let point = network.points[vertex];
            let Some(number) = area.number_at(point) else { return };
            let cell = grid.cell_at(point);
            let best = &best[number as usize];
            let shift = Point::new(shift_of(cell.0) as f64, 0.0) * (CELL / 4.0 * grid.pixel);
            let distance = point.distance(grid.rect(cell).center() + shift) / grid.pixel;
            if bid_of(distance, vertex) < best.load(Relaxed)
                && let Some(load) = steps[vertex].iter().map(|step| network.loads[step.arc()]).max()
            {
                best.fetch_min(bid_of(distance + (most_pull - pull_of(load)), vertex), Relaxed);
            }
        });
        let winner = |bid: u64| (bid != u64::MAX).then(|| VertexId::from(bid as u32 as usize));
        Self { area, by_cell: best.into_iter().map(AtomicU64::into_inner).map(winner).collect() }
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
