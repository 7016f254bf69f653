//! Choosing a layer's *candidates*: the nodes that get a spot, and join if their routes fit too.

pub mod bitmap;
mod first_view;
pub mod kept;
pub mod leeway;
mod obstacles;
pub mod placer;
pub mod push;
mod squeezing;
mod tight_room;

use rustc_hash::FxHashSet;

use crate::build::handles::{Handle, RankId};
use crate::build::state::State;
use crate::build::{Fill, Settings};
use crate::map::content::Waited;
use placer::{Candidate, Lack, Placer};
use push::SMALL_GRAPH;
use squeezing::squeeze_in_the_impatient;

/// The last few nodes: at most one in so many waits for the quota, and one in so many for room.
const FEW_OVER_QUOTA: usize = 5000;
const FEW_WITHOUT_ROOM: usize = 30;
/// So many more count as few in a graph of any size.
const ALWAYS_FEW: usize = 3;

/// The candidates, in the order in which they may claim rails.
pub fn place(state: &mut State, settings: &Settings, layer: u8, waited: &mut Waited) -> Vec<Candidate> {
    let mut placer = Placer::new(state, settings, layer);
    if layer == 0 && settings.fill == Fill::Local && state.nodes.len() > SMALL_GRAPH {
        first_view::choose(&mut placer);
    }
    let chosen: FxHashSet<RankId> = placer.candidates.iter().map(|candidate| candidate.node).collect();
    let mut crowded_out = Vec::new();
    for (turn, &rank) in state.waiting.iter().enumerate().filter(|(_, rank)| !chosen.contains(rank)) {
        match try_to_place(&mut placer, rank, layer) {
            Ok(()) => continue,
            Err(Lack::Room) => crowded_out.push(rank),
            Err(Lack::Quota) => waited.node_quota += 1,
        }
        if settings.fill == Fill::Strict {
            waited.stopped += state.waiting.len() - turn - 1;
            break;
        }
    }
    let crowded_out = if state.kept.is_some() {
        squeeze_in_the_impatient(&mut placer, crowded_out, layer, waited)
    } else {
        push_the_last_few(&mut placer, crowded_out, waited)
    };
    let candidates = placer.candidates;
    waited.room += crowded_out.len();
    for rank in crowded_out {
        state.nodes[rank].waits_for_room += 1;
    }
    candidates
}

fn try_to_place(placer: &mut Placer<'_>, rank: RankId, layer: u8) -> Result<(), Lack> {
    let Placer { state, settings, .. } = *placer;
    let reach = push::reach(state, settings, rank, layer);
    let is_named = layer == 0 && (state.nodes.len() <= SMALL_GRAPH || rank.index() < first_view::NAMED_LEADERS);
    let outcome = if is_named { placer.place_with_label(rank, reach) } else { placer.place(rank, reach) };
    // In a strict fill all others would wait with it, so a kept node has no patience.
    if matches!(outcome, Err(Lack::Room)) && settings.fill == Fill::Strict && state.kept.is_some() {
        return placer.squeeze_in(rank, push::USUAL);
    }
    outcome
}

/// A longer push for the last few nodes costs less than a layer of their own. Returns those that still wait.
fn push_the_last_few(placer: &mut Placer<'_>, mut crowded_out: Vec<RankId>, waited: &Waited) -> Vec<RankId> {
    let nodes = placer.state.nodes.len();
    let is_nearly_done = waited.node_quota <= nodes / FEW_OVER_QUOTA && waited.stopped == 0;
    if is_nearly_done && crowded_out.len() <= ALWAYS_FEW + nodes / FEW_WITHOUT_ROOM {
        crowded_out.retain(|&rank| placer.place(rank, push::LAST_RESORT).is_err());
    }
    crowded_out
}
