//! Choosing a layer's *candidates*: the nodes that get a spot, and join if their routes fit too.

pub mod bitmap;
mod first_view;
pub mod kept;
pub mod max_displacement;
mod obstacles;
pub mod placer;
pub mod push;
mod squeezing;
mod tight_clearance;

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use crate::build::batches::{self, Sizes};
use crate::build::handles::{Handle, RankId};
use crate::build::state::State;
use crate::build::{Fill, Settings, labels};
use crate::map::content::Waited;
use graphmaps_graph::csr::Csr;
use graphmaps_graph::geometry::tile::Tile;
use graphmaps_graph::tasks::InTasks;
use graphmaps_graph::thresholds::LABEL_FIRST_MAX_NODES;
use placer::{Candidate, Lack, Placer};
use squeezing::squeeze_in_the_impatient;

/// A node whose spot another of its batch has taken must look again, alone.
const BATCHES: Sizes = Sizes { smallest: 64, one_for: 12, largest: 16_384 };
/// A district is 16 tiles by 16, or larger where there would be too many to list.
const LAYERS_ABOVE_A_DISTRICT: u8 = 4;
const DEEPEST_DISTRICTS: u8 = 7;
/// The last few nodes: at most one in so many waits for the quota, and one in so many for room.
const FEW_OVER_QUOTA: usize = 5000;
const FEW_WITHOUT_SPACE: usize = 30;
/// So many more count as few in a graph of any size.
const ALWAYS_FEW: usize = 3;

/// The candidates, in the order in which they may claim rails.
pub fn place(state: &mut State, settings: &Settings, layer: u8, waited: &mut Waited) -> Vec<Candidate> {
    let area = placer::area_within_reach(state, settings, layer);
    state.network.add_stations(layer, &area, obstacles::LONGEST_ROAD);
    let mut placer = Placer::new(state, settings, layer, area);
    let mut crowded_out = Vec::new();
    if layer > 0 && settings.fill == Fill::Local {
        place_in_batches(&mut placer, layer, waited, &mut crowded_out);
    } else {
        place_one_by_one(&mut placer, layer, waited, &mut crowded_out);
    }
    let crowded_out = if state.kept.is_some() {
        squeeze_in_the_impatient(&mut placer, crowded_out, layer, waited)
    } else {
        push_the_last_few(&mut placer, crowded_out, waited)
    };
    let candidates = std::mem::take(&mut placer.candidates);
    let clearings = std::mem::take(&mut placer.clearings);
    let narrowed = std::mem::take(&mut placer.narrowed);
    drop(placer);
    for rank in narrowed {
        state.labels[rank] = labels::narrowed(&state.labels[rank]);
    }
    if layer == 0 {
        state.clearings = clearings;
    }
    waited.space += crowded_out.len();
    for rank in crowded_out {
        state.nodes[rank].waits_for_space += 1;
    }
    candidates
}

fn place_in_batches(placer: &mut Placer<'_>, layer: u8, waited: &mut Waited, crowded_out: &mut Vec<RankId>) {
    let Placer { state, settings, .. } = *placer;
    // A layer is done one *district* after another, so that its obstacles stay in the processor's cache.
    // No tile has nodes of two, so the best ranks still get its quota.
    let above = layer.saturating_sub(LAYERS_ABOVE_A_DISTRICT).min(DEEPEST_DISTRICTS);
    let district_of = |&rank: &RankId| {
        let tile = Tile::at(above, state.nodes[rank].position);
        tile.row << above | tile.column
    };
    let district_of: Vec<u32> = state.waiting.par_iter().with_min_len(4096).map(district_of).collect();
    let districts = Csr::group(1 << (2 * above), district_of.iter().copied().zip(state.waiting.iter().copied()));
    for batch in districts.rows().flat_map(|district| batches::growing(district, BATCHES)) {
        for (rank, lack) in place_batch(placer, batch, |rank| push::reach(state, settings, rank, layer)) {
            match lack {
                Lack::Space => crowded_out.push(rank),
                Lack::Quota => waited.node_quota += 1,
            }
        }
    }
    placer.candidates.par_sort_unstable_by_key(|candidate| candidate.node);
    crowded_out.sort_unstable();
}

/// The nodes look for spots within their `reach` on all threads, and then take them in turn. Returns those that got
/// none.
fn place_batch(placer: &mut Placer<'_>, batch: &[RankId], reach: impl Fn(RankId) -> f64 + Sync) -> Vec<(RankId, Lack)> {
    let wish = |&rank: &RankId| placer.wish(rank, reach(rank));
    let wishes: Vec<_> = batch.par_iter().in_tasks_of(BATCHES.smallest / 2).map(wish).collect();
    let mut left = Vec::new();
    for (&rank, wish) in batch.iter().zip(wishes) {
        if let Err(lack) = placer.place_as_wished(rank, wish, reach(rank)) {
            left.push((rank, lack));
        }
    }
    left
}

/// For layer 0, where labels need room too, and for a strict fill.
fn place_one_by_one(placer: &mut Placer<'_>, layer: u8, waited: &mut Waited, crowded_out: &mut Vec<RankId>) {
    let Placer { state, settings, .. } = *placer;
    if settings.fill == Fill::Local && state.nodes.len() > LABEL_FIRST_MAX_NODES {
        first_view::choose(placer);
    }
    let chosen: FxHashSet<RankId> = placer.candidates.iter().map(|candidate| candidate.node).collect();
    for (turn, &rank) in state.waiting.iter().enumerate().filter(|(_, rank)| !chosen.contains(rank)) {
        match try_to_place(placer, rank, layer) {
            Ok(()) => continue,
            Err(Lack::Space) => crowded_out.push(rank),
            Err(Lack::Quota) => waited.node_quota += 1,
        }
        if settings.fill == Fill::Strict {
            waited.stopped += state.waiting.len() - turn - 1;
            break;
        }
    }
}

fn try_to_place(placer: &mut Placer<'_>, rank: RankId, layer: u8) -> Result<(), Lack> {
    let Placer { state, settings, .. } = *placer;
    let reach = push::reach(state, settings, rank, layer);
    let is_named =
        layer == 0 && (state.nodes.len() <= LABEL_FIRST_MAX_NODES || rank.index() < first_view::NAMED_LEADERS);
    let outcome = if is_named { placer.place_with_label(rank, reach) } else { placer.place(rank, reach) };
    // In a strict fill all others would wait with it, so a kept node has no patience.
    if matches!(outcome, Err(Lack::Space)) && settings.fill == Fill::Strict && state.kept.is_some() {
        return placer.squeeze_in(rank, push::USUAL);
    }
    outcome
}

/// A longer push for the last few nodes costs less than a layer of their own. Returns those that still wait.
fn push_the_last_few(placer: &mut Placer<'_>, crowded_out: Vec<RankId>, waited: &Waited) -> Vec<RankId> {
    let nodes = placer.state.nodes.len();
    let is_nearly_done = waited.node_quota <= nodes / FEW_OVER_QUOTA && waited.stopped == 0;
    if !is_nearly_done || crowded_out.len() > ALWAYS_FEW + nodes / FEW_WITHOUT_SPACE {
        return crowded_out;
    }
    let left =
        batches::growing(&crowded_out, BATCHES).flat_map(|batch| place_batch(placer, batch, |_| push::LAST_RESORT));
    left.map(|(rank, _)| rank).collect()
}
