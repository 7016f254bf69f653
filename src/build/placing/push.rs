//! How far a node may be *pushed*: moved from where the layout put it, to a spot that is free in its layer.
//!
//! A push stays for all deeper layers, so one that is long beside the node's own edges tears the map round it.

use rayon::prelude::*;

use crate::analysis::quantile;
use crate::build::Fill;
use crate::build::Settings;
use crate::build::links::Links;
use crate::build::state::State;
use crate::geometry::Point;
use crate::geometry::tile::{even_spacing, pixel};

/// In pixels. Each layer that a node has waited for room adds a little.
pub const USUAL: f64 = 26.0;
const PER_WAIT: f64 = 12.0;
pub const LONGEST: f64 = 62.0;
/// For the last few nodes. It gets one out from under the roads of a large clique.
pub const LAST_RESORT: f64 = 2.0 * LONGEST;
/// However short its links, a free node may move by this share of the mean distance between all nodes.
/// It can then step off a road or out of a pair, and does not need a layer of its own.
const SHARE_OF_SPACING: f64 = 0.45;
/// A free node moves by at most this share of its median link.
const SHARE_OF_MEDIAN_LINK: f64 = 0.35;
/// A graph of up to this size is seen whole, so a free node goes as far as it takes to have room for its label.
pub const SMALL_GRAPH: usize = 64;
const SMALL_GRAPH_PUSH: f64 = 400.0;

/// For each node, the longest push that its links allow, in the units of `positions`.
pub fn leeways(positions: &[Point], links: &Links) -> Vec<f32> {
    let leeway = |node: u32| {
        let length = |&(other, _): &(u32, u32)| (positions[other as usize] - positions[node as usize]).length();
        let lengths: Vec<f64> = links.at[node].iter().map(length).collect();
        if lengths.is_empty() { f64::INFINITY } else { SHARE_OF_MEDIAN_LINK * quantile(lengths, 0.5) }
    };
    links.at.indices().into_par_iter().map(|node| leeway(node) as f32).collect()
}

/// A node's leeway in pixels of `layer`.
fn leeway(state: &State, rank: u32, layer: u8) -> f64 {
    f64::from(state.leeways[rank as usize]) / pixel(layer)
}

/// How far, in pixels, a node may be pushed at its first try in `layer`.
pub fn reach(state: &State, settings: &Settings, rank: u32, layer: u8) -> f64 {
    if state.kept.is_some() {
        return 0.0;
    }
    if layer == 0 && state.nodes.len() <= SMALL_GRAPH {
        return SMALL_GRAPH_PUSH;
    }
    if settings.fill == Fill::Strict {
        return LONGEST;
    }
    let waits = state.nodes[rank as usize].waits_for_room;
    let usual = (USUAL + PER_WAIT * f64::from(waits)).min(LONGEST);
    let spacing = even_spacing(state.nodes.len()) / pixel(layer);
    usual.min(leeway(state, rank, layer).max(SHARE_OF_SPACING * spacing))
}
