//! How far a node may be *pushed*: moved from where the layout put it, to a spot that is free in its layer.
//!
//! A push stays for all deeper layers, so one that is long beside the node's own edges tears the map round it.

use crate::build::handles::RankId;
use crate::build::state::State;
use crate::build::{Fill, Settings};
use graphmaps_graph::geometry::tile::{even_spacing, pixel};
use graphmaps_graph::thresholds::LABEL_FIRST_MAX_NODES;

/// In pixels: a little over the separation, so that a node can get from on top of another to beside it.
pub const USUAL: f64 = 26.0;
/// Each layer that a node has waited for room adds this, as waiting has not helped.
const PER_WAIT: f64 = 12.0;
/// Three separations. Further off, a node would no longer be seen to belong where it came from.
pub const LONGEST: f64 = 62.0;
/// For a hub that finds no room for its label any nearer.
pub const LONGEST_OF_A_HUB: f64 = 1.5 * LONGEST;
/// For the last few nodes. It gets one out from under the roads of a large clique.
pub const LAST_RESORT: f64 = 2.0 * LONGEST;
/// However short its links, a free node may move by this share of the mean distance between all nodes.
/// It can then step off a road or out of a pair, and does not need a layer of its own.
const SHARE_OF_SPACING: f64 = 0.45;
/// In pixels: how far a node of a small graph may go to fit its label.
const SMALL_GRAPH_PUSH: f64 = 400.0;

/// How far, in pixels, a node may be pushed at its first try in `layer`.
pub fn reach(state: &State, settings: &Settings, rank: RankId, layer: u8) -> f64 {
    if state.kept.is_some() {
        return 0.0;
    }
    if layer == 0 && state.nodes.len() <= LABEL_FIRST_MAX_NODES {
        return SMALL_GRAPH_PUSH;
    }
    if settings.fill == Fill::Strict {
        // All others would wait with it.
        return LONGEST;
    }
    earned_by_waiting(state.nodes[rank].waits_for_space).min(without_tearing(state, rank) / pixel(layer))
}

/// In pixels.
fn earned_by_waiting(layers: u8) -> f64 {
    (USUAL + PER_WAIT * f64::from(layers)).min(LONGEST)
}

/// The longest push that leaves the map round a node whole, in the map's units.
fn without_tearing(state: &State, rank: RankId) -> f64 {
    f64::from(state.max_displacements[rank]).max(SHARE_OF_SPACING * even_spacing(state.nodes.len()))
}
