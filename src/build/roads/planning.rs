//! Planned roads: a net of ways between the cells of a layer, which nothing shows until a route uses them.
//!
//! Nodes of deeper layers keep clear of them. So a long edge finds a ready way over each scale that
//! it crosses, and no deep layer needs a mesh far from its own nodes.

use rayon::prelude::*;

use super::bundling::Prices;
use super::network::{NONE, PLANNED};
use super::search::{Query, Search, Steps};
use crate::build::region::{CELL, Region};
use crate::build::state::State;
use crate::geometry::Point;
use crate::{Progress, Result};

/// Ways in one pass cannot follow each other, so neighbouring ones are planned in different passes.
const PASSES: usize = 4;
/// A busy vertex is preferred as an anchor, as if it were this many pixels nearer for each doubling of its load.
const PULL_OF_TRAFFIC: f64 = 3.0;
const PULL_OF_A_ROAD: f64 = 24.0;

pub fn plan_roads(
    state: &mut State,
    region: &Region,
    steps: &Steps,
    prices: &Prices,
    progress: &Progress,
) -> Result<()> {
    let anchors = anchors(state, region, steps);
    let anchor = |number: Option<u32>| number.map(|number| anchors[number as usize]).filter(|&anchor| anchor != NONE);
    for pass in 0..PASSES {
        progress.check()?;
        let network = &state.network;
        let pairs: Vec<(u32, u32)> = if pass + 1 < PASSES {
            // Rows of anchors are shifted against each other, so these three directions make triangles.
            let onward = |&(row, column): &(i64, i64)| {
                [(row, column + 1), (row + 1, column), (row + 1, column + 2 * (row & 1) - 1)][pass]
            };
            region
                .cells
                .iter()
                .filter_map(|cell| anchor(region.number(*cell)).zip(anchor(region.number(onward(cell)))))
                .collect()
        } else {
            let unfinished = state.placed().filter(|(_, node)| node.pending > 0);
            // Ways out in three directions, since the neighbours to come may lie in any.
            let ways_out = |node: &crate::build::state::Node| {
                let (center, position) = (node.center, node.position);
                let toward = move |third: u8| {
                    position
                        + Point::polar(0.5 * CELL * region.grid.pixel, f64::from(third) * std::f64::consts::TAU / 3.0)
                };
                (0..3).filter_map(move |third| Some((center, anchor(region.number_at(toward(third)))?)))
            };
            let mut pairs: Vec<_> = unfinished.flat_map(|(_, node)| ways_out(node)).collect();
            pairs.par_sort_unstable_by_key(|&(center, anchor)| (anchor, center));
            pairs.dedup();
            pairs
        };
        let plan = |pairs: &[(u32, u32)]| {
            let mut search = Search::default();
            let ways =
                pairs.iter().filter_map(|&(from, to)| search.short_route(&Query { network, steps, prices, from, to }));
            ways.flatten().filter(|&arc| network.loads[arc as usize] < PLANNED).collect::<Vec<u32>>()
        };
        for arc in pairs.par_chunks(64).map(plan).collect::<Vec<_>>().into_iter().flatten() {
            state.network.loads[arc as usize] = PLANNED;
        }
    }
    Ok(())
}

/// For each cell, the vertex that its ways start from: one on a road if there is any near its middle.
fn anchors(state: &State, region: &Region, steps: &Steps) -> Vec<u32> {
    let (network, grid) = (&state.network, region.grid);
    let score = |vertex: u32| {
        let point = network.points[vertex as usize];
        let number = region.number_at(point).filter(|_| network.node_at[vertex as usize] == NONE)?;
        let cell = region.cells[number as usize];
        let ideal = grid.rect(cell).center() + Point::new((cell.0 & 1) as f64 - 0.5, 0.0) * (CELL / 2.0 * grid.pixel);
        let load = steps[vertex].iter().map(|step| network.loads[step.arc as usize]).max()?;
        let pull = load
            .checked_ilog2()
            .map_or(0.0, |doublings| PULL_OF_A_ROAD + PULL_OF_TRAFFIC * f64::from(doublings.min(6)));
        Some((number, (point.distance(ideal) / grid.pixel - pull) as f32, vertex))
    };
    let mut best = vec![(f32::INFINITY, NONE); region.cells.len()];
    for (cell, score, vertex) in steps.indices().into_par_iter().filter_map(score).collect::<Vec<_>>() {
        if score < best[cell as usize].0 {
            best[cell as usize] = (score, vertex);
        }
    }
    best.into_iter().map(|(_, vertex)| vertex).collect()
}
