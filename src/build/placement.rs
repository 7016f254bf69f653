//! Choosing a layer's candidates, as a rule in rank order.

use rustc_hash::FxHashSet;

use super::placer::{Candidate, Lack, Placer};
use super::push::{self, Positions, SMALL_GRAPH};
use super::state::State;
use super::{Fill, Settings, first_view};
use crate::map::content::Waited;

/// A kept node waits this many layers for the usual room round it, and then makes do with less.
const PATIENCE: u8 = 2;
/// The last few nodes: at most one in so many waits for the quota, and one in so many for room.
const FEW_OVER_QUOTA: usize = 5000;
const FEW_WITHOUT_ROOM: usize = 50;

/// The candidates, in the order in which they may claim rails.
pub fn place(state: &mut State, settings: &Settings, layer: u8, waited: &mut Waited) -> Vec<Candidate> {
    let mut placer = Placer::new(state, settings, layer);
    if layer == 0 && settings.fill == Fill::Local && state.nodes.len() > SMALL_GRAPH {
        first_view::choose(&mut placer);
    }
    let chosen: FxHashSet<u32> = placer.candidates.iter().map(|candidate| candidate.node).collect();
    let mut crowded_out = Vec::new();
    for (turn, &rank) in state.waiting.iter().enumerate().filter(|(_, rank)| !chosen.contains(rank)) {
        let reach = push::reach(state, settings, rank, layer);
        let is_named = layer == 0 && (state.nodes.len() <= SMALL_GRAPH || rank < first_view::NAMED_LEADERS);
        match if is_named { placer.place_with_label(rank, reach) } else { placer.place(rank, reach) } {
            Ok(()) => continue,
            Err(Lack::Room) => crowded_out.push(rank),
            Err(Lack::Quota) => waited.node_quota += 1,
        }
        if settings.fill == Fill::Strict {
            waited.stopped += state.waiting.len() - turn - 1;
            break;
        }
    }
    let crowded_out = match settings.positions {
        Positions::Free => push_the_last_few(&mut placer, crowded_out, waited),
        Positions::Kept { .. } => squeeze_in_the_impatient(&mut placer, crowded_out, layer),
    };
    let candidates = placer.candidates;
    waited.room += crowded_out.len();
    for rank in crowded_out {
        state.nodes[rank as usize].waits_for_room += 1;
    }
    candidates
}

/// A longer push for the last few nodes costs less than a layer of their own. Returns those that still wait.
fn push_the_last_few(placer: &mut Placer<'_>, mut crowded_out: Vec<u32>, waited: &Waited) -> Vec<u32> {
    let nodes = placer.state.nodes.len();
    let is_nearly_done = waited.node_quota <= nodes / FEW_OVER_QUOTA && waited.stopped == 0;
    if is_nearly_done && crowded_out.len() <= 3 + nodes / FEW_WITHOUT_ROOM {
        crowded_out.retain(|&rank| placer.place(rank, push::LONGEST).is_err());
    }
    crowded_out
}

/// Returns the nodes that still wait. None is patient if the opening view could show the whole graph.
fn squeeze_in_the_impatient(placer: &mut Placer<'_>, crowded_out: Vec<u32>, layer: u8) -> Vec<u32> {
    let nodes = &placer.state.nodes;
    let could_show_all = layer == 0 && nodes.len() <= placer.settings.tile_nodes;
    let (impatient, mut left): (Vec<u32>, Vec<u32>) =
        crowded_out.into_iter().partition(|&rank| could_show_all || nodes[rank as usize].waits_for_room >= PATIENCE);
    if !impatient.is_empty() {
        left.extend(placer.squeeze_in(impatient));
    }
    left
}
