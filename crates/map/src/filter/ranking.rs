//! How much each visible node matters, now that some of its edges are hidden.

use std::cmp::Reverse;

use rayon::prelude::*;

use crate::map::Details;
use crate::map::styled::Sizes;
use graphmaps_graph::Rank;
use graphmaps_graph::graph::{Incidence, Visible};

/// While this share of all edges is visible, the old ranks count in full.
const FULL_BONUS_SHARE: f64 = 0.9;

/// What a filter has done to a node.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fate {
    /// It has at least half its edges left.
    Intact,
    Weakened,
    /// Rules about edges have taken all that it had to visible nodes.
    Idle,
    /// The filter hides it, or the file does.
    Unseen,
}

/// All nodes, the most important first, and those that are not seen last. `left` has the visible edges.
///
/// A node's score is its visible degree times a bonus: how much more its old rank is worth than its old degree. A rank
/// is worth the degree that has the same place among all degrees. So the order stays as it is while no edge is hidden.
/// The bonus came from edges, and fades as they go. An order that the file gives stays as it is.
pub fn order(whole: &Details, rank: &Rank, visible: &Visible, left: &Incidence) -> Vec<(u32, Fate)> {
    let graph = &whole.graph;
    let nodes = (0..graph.node_count() as u32).into_par_iter().with_min_len(4096);
    let degree = |node: u32| whole.incidence.edges_at(node).len();
    let mut degrees: Vec<u32> = nodes.clone().map(|node| degree(node) as u32).collect();
    degrees.par_sort_unstable_by(|a, b| b.cmp(a));
    let counts_edges = !matches!(rank, Rank::Attribute(_) | Rank::Input);
    let share_of_all = visible.edge_count() as f64 / graph.edge_count().max(1) as f64;
    let bonus_power = (share_of_all / FULL_BONUS_SHARE).min(1.0);

    let with_key = |node: u32| {
        let old_rank = whole.places[node as usize].rank;
        let share = if degree(node) == 0 { 1.0 } else { left.edges_at(node).len() as f64 / degree(node) as f64 };
        let leads_to_a_visible_node = |&edge: &u32| visible.has_node(graph.edges[edge as usize].other_end(node));
        let fate = match share {
            _ if !visible.has_node(node) || graph.styles[node as usize].invisible => Fate::Unseen,
            0.0 if whole.incidence.edges_at(node).iter().any(leads_to_a_visible_node) => Fate::Idle,
            _ if share >= 0.5 || !counts_edges => Fate::Intact,
            _ => Fate::Weakened,
        };
        let worth = degrees.get(old_rank as usize).map_or(0.0, |&degree| f64::from(degree));
        let score = match bonus_power {
            _ if !counts_edges => 0.0,
            1.0 => share * worth,
            _ => share * worth.powf(bonus_power) * (degree(node) as f64).powf(1.0 - bonus_power),
        } as f32;
        // The bits of a float that is not negative rise with it.
        let lateness = if fate == Fate::Unseen { u32::MAX } else { f32::MAX.to_bits() - score.to_bits() };
        (u64::from(lateness) << 32 | u64::from(old_rank), node, fate)
    };
    let mut keyed: Vec<(u64, u32, Fate)> = nodes.map(with_key).collect();
    keyed.par_sort_unstable_by_key(|&(key, node, _)| (key, node));
    keyed.into_iter().map(|(_, node, fate)| (node, fate)).collect()
}

/// Nodes of one size keep their order, and those without one come after the others.
pub fn put_largest_first(order: &mut [(u32, Fate)], sizes: &Sizes) {
    order.par_sort_by_cached_key(|&(node, fate)| {
        let share = sizes.shares[node as usize];
        (fate == Fate::Unseen, share.is_nan(), Reverse(share.max(0.0).abs().to_bits()))
    });
}
