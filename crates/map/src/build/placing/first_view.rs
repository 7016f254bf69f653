//! Choosing the nodes of layer 0 so that they stand for the whole map.
//!
//! The best ranks alone would gather in a knot. So after the first few come the top node of each large community,
//! then a node for each part of the map that has none, and then the best that lie apart from those shown. All but the
//! hubs and the best ten keep out of the clearings for the regions' names.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;

use super::placer::{Candidate, Lack, Placer};
use super::push;
use crate::build::handles::{Handle, RankId};
use crate::build::state::State;
use crate::map::label::BOLD_LABELS;
use graphmaps_graph::analysis::auto_rank::HUBS;
use graphmaps_graph::geometry::Point;
use graphmaps_graph::geometry::tile::even_spacing;

/// The shares of the layer's nodes that go to the best ranks, which are the *leaders*, and at most to communities.
const LEADERS_SHARE: f64 = 0.3;
const COMMUNITIES_SHARE: f64 = 0.4;
/// This many leaders get room for their labels too.
pub const NAMED_LEADERS: usize = 20;
/// A community is large from this share of the graph's nodes.
const LARGE_COMMUNITY: f64 = 0.01;
/// No node is left further from a shown one than this share of the spacing that they would have if they filled the
/// window.
const WIDEST_GAP: f64 = 0.95;
/// Nodes that are added after that keep this share apart, which leaves room for labels.
const NARROWEST_GAP: f64 = 0.5;
/// Once no gap is wide, only ranks up to this many times the layer's size are worth showing for lying apart.
const WORTHY_RANKS: f64 = 5.0;
/// A node that links to a shown one goes before those of up to this many times better a rank.
const NEAR_EQUAL: usize = 3;
/// A node with this many times the mean number of links is no part of a mesh, and a push tears nothing round it.
const WELL_LINKED: usize = 3;

pub fn choose(placer: &mut Placer<'_>) {
    let state = placer.state;
    let capacity = placer.settings.tile_nodes.min(state.nodes.len()) as f64;
    let leaders = RankId::range(0..(capacity * LEADERS_SHARE).ceil() as usize);
    // Hubs tend to lie in a knot, where only the first to come find room for their labels.
    let (mut foremost, leaders): (Vec<RankId>, Vec<RankId>) =
        leaders.partition(|rank| state.hubs.contains(rank) || rank.index() < BOLD_LABELS);
    foremost.sort_by_key(|rank| !state.hubs.contains(rank));
    let mut tops = tops_of_large_communities(state);
    tops.truncate((capacity * COMMUNITIES_SHARE) as usize);

    for rank in foremost {
        place_leader(placer, rank, true);
    }
    let wanted: Vec<Point> = leaders.iter().chain(&tops).map(|&rank| state.nodes[rank].position).collect();
    for choices in &state.clearing_choices {
        placer.make_clearing(choices, &wanted);
    }
    let least_hub_links = least_hub_links(state);
    for rank in leaders {
        place_leader(placer, rank, state.links.at[rank].len() >= least_hub_links);
    }
    // An incremental map should open on the same nodes.
    for &rank in state.kept.iter().flat_map(|kept| &kept.shown_first) {
        if !placer.candidates.iter().any(|candidate| candidate.node == rank) && placer.place(rank, 0.0).is_err() {
            insist_on(placer, rank);
        }
    }
    for rank in tops {
        let is_shown = placer.candidates.iter().any(|candidate| candidate.node == rank);
        if !is_shown && placer.place(rank, long_reach(placer, rank)).is_err() {
            insist_on(placer, rank);
        }
    }
    let side = even_spacing(capacity as usize);
    fill_gaps(placer, WIDEST_GAP * side, state.nodes.len());
    fill_gaps(placer, NARROWEST_GAP * side, (capacity * WORTHY_RANKS) as usize);
}

fn place_leader(placer: &mut Placer<'_>, rank: RankId, is_needed: bool) {
    let state = placer.state;
    let before = state.kept.as_ref().map_or(&[][..], |kept| &kept.shown_first);
    if !is_needed && !before.is_empty() && !before.contains(&rank) {
        return;
    }
    let reach = if is_needed { long_reach(placer, rank) } else { push::reach(state, placer.settings, rank, 0) };
    let is_named = rank.index() < NAMED_LEADERS || state.hubs.contains(&rank);
    let outcome = if is_named { placer.place_with_label(rank, reach) } else { placer.place(rank, reach) };
    if outcome.is_err() && is_needed {
        insist_on(placer, rank);
    }
}

/// Squeezes in a node that must show. If that fails too, it has the next layer.
fn insist_on(placer: &mut Placer<'_>, rank: RankId) {
    // It would hold up the label of a hub there, which is worse than a long push.
    let is_under_a_label = placer.state.kept.is_none() && !placer.spares_labels(placer.state.nodes[rank].position);
    if is_under_a_label && placer.place(rank, push::LONGEST).is_ok() {
        return;
    }
    let reach = if is_under_a_label { push::LONGEST } else { push::reach(placer.state, placer.settings, rank, 0) };
    _ = placer.squeeze_in(rank, reach);
}

/// How many links the least of the nodes with the most links has.
fn least_hub_links(state: &State) -> usize {
    let mut links: Vec<usize> = state.nodes.keys().map(|rank| state.links.at[rank].len()).collect();
    let place = (HUBS - 1).min(links.len() - 1);
    *links.select_nth_unstable_by_key(place, |&links| Reverse(links)).1
}

/// How far a node that must show may be pushed.
fn long_reach(placer: &Placer<'_>, rank: RankId) -> f64 {
    let State { nodes, links, .. } = placer.state;
    let ends_of_links = 2 * links.all.len();
    let is_well_linked = links.at[rank].len() * nodes.len() >= WELL_LINKED * ends_of_links;
    if is_well_linked && placer.state.kept.is_none() {
        push::LONGEST
    } else {
        push::reach(placer.state, placer.settings, rank, 0)
    }
}

/// The largest community's first.
fn tops_of_large_communities(state: &State) -> Vec<RankId> {
    let members = state.communities.members();
    let large = members.rows().take_while(|members| members.len() as f64 >= LARGE_COMMUNITY * state.nodes.len() as f64);
    large.filter_map(|members| members.first()).map(|&top| RankId::from(top as usize)).collect()
}

/// Of the first `ranks` nodes, adds the best that lie at least `gap` from all that are shown, until the layer is full.
fn fill_gaps(placer: &mut Placer<'_>, gap: f64, ranks: usize) {
    let state = placer.state;
    let mut queue = Queue { state, ranks: 0..ranks.min(state.nodes.len()), linked: BinaryHeap::new() };
    for candidate in &placer.candidates {
        queue.favour_neighbours_of(candidate.node);
    }
    while let Some(rank) = queue.next() {
        let node = &state.nodes[rank];
        let is_shown_or_near =
            |other: &Candidate| other.node == rank || (other.position - node.position).length_squared() < gap * gap;
        if node.invisible || placer.candidates.iter().any(is_shown_or_near) {
            continue;
        }
        match placer.place(rank, 0.0) {
            Ok(()) => queue.favour_neighbours_of(rank),
            Err(Lack::Space) => {}
            Err(Lack::Quota) => return,
        }
    }
}

/// The nodes by rank, with those that link to a shown one ahead of their near equals. A node may come again.
struct Queue<'a> {
    state: &'a State,
    ranks: Range<usize>,
    linked: BinaryHeap<Reverse<RankId>>,
}

impl Queue<'_> {
    fn favour_neighbours_of(&mut self, rank: RankId) {
        self.linked.extend(self.state.links.at[rank].iter().map(|neighbour| Reverse(neighbour.node)));
    }
}

impl Iterator for Queue<'_> {
    type Item = RankId;

    fn next(&mut self) -> Option<RankId> {
        if let Some(&Reverse(linked)) = self.linked.peek()
            && linked.index() <= NEAR_EQUAL * self.ranks.start
        {
            self.linked.pop();
            return Some(linked);
        }
        self.ranks.next().map(RankId::from)
    }
}
