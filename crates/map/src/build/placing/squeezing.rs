//! What becomes of kept nodes that lack the usual room round them: each waits, makes do with less, or is pushed.

use super::placer::Placer;
use super::push;
use crate::build::handles::RankId;
use crate::map::content::Waited;

/// A node waits this many layers for the usual room, and then makes do with less.
const LONGEST_WAIT_FOR_SPACE: u8 = 2;
/// A graph that fits in layer 0 is best seen whole, if no more than one node in so many must be pushed for that.
const FEW_ON_DOTS: usize = 5;
/// A map may have this many layers after the first that could hold all its nodes.
const SPARE_LAYERS: u8 = 2;
/// Where the map goes deeper anyway, a node on a road waits if that frees it within this many layers.
const WAIT_FOR_A_ROAD: u8 = 4;

/// Places those of `crowded_out` that have waited long enough, and returns the others.
pub fn squeeze_in_the_impatient(
    placer: &mut Placer<'_>,
    crowded_out: Vec<RankId>,
    layer: u8,
    waited: &Waited,
) -> Vec<RankId> {
    let state = placer.state;
    let settings = placer.settings;
    let could_be_last = waited.node_quota == 0 && settings.could_hold(state.nodes.len(), layer);
    let is_impatient = |&rank: &RankId| could_be_last || state.nodes[rank].waits_for_space >= LONGEST_WAIT_FOR_SPACE;
    let (mut impatient, mut waiting): (Vec<RankId>, Vec<RankId>) = crowded_out.into_iter().partition(is_impatient);

    // Those that can stay go first, so that no other is pushed onto their spots.
    impatient.retain(|&rank| placer.squeeze_in(rank, 0.0).is_err());
    let (on_dots, on_roads_or_labels): (Vec<RankId>, Vec<RankId>) =
        impatient.into_iter().partition(|&rank| placer.is_on_dot(rank));

    // A push stays for all deeper layers, so waiting is better while the map has layers to spare.
    let first_for_all = settings.first_layer_for(state.nodes.len());
    let is_seen_whole = first_for_all == 0 && on_dots.len() * FEW_ON_DOTS <= state.nodes.len();
    let may_push = layer > first_for_all || is_seen_whole;
    for rank in on_dots {
        if !may_push || placer.squeeze_in(rank, push::USUAL).is_err() {
            waiting.push(rank);
        }
    }

    // A node steps off a road only where waiting would make the map too deep.
    let mut last_chance = first_for_all + SPARE_LAYERS;
    if !waiting.is_empty() || waited.node_quota > 0 {
        last_chance = last_chance.max(layer + WAIT_FOR_A_ROAD);
    }
    for rank in on_roads_or_labels {
        let is_worth_waiting = layer < last_chance && !placer.is_on_road_in(rank, last_chance);
        if is_worth_waiting || placer.squeeze_in(rank, push::USUAL).is_err() {
            waiting.push(rank);
        }
    }
    waiting
}
