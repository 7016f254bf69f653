//! Giving labels a side, and the scale from which they show, greedily in rank order.
//!
//! A *step* is one doubling of the scale: step n starts where layer n shows.

use rayon::prelude::*;
use typed_index_collections::ti_vec;

use crate::build::batches::{self, Sizes};
use crate::build::handles::RankId;
use crate::build::placing::bitmap::BIT;
use crate::build::state::State;
use crate::map::label::{
    self, DOT_SPACING, Face, JUST_AFTER_OPENING, LEAST_SPACING, SPACING, Side, dot_rect, last_contact,
};
use crate::regions::Clearing;
use graphmaps_graph::geometry::tile::{WORLD, pixel};
use graphmaps_graph::geometry::{KdTree, Point, Rect};
use graphmaps_graph::tasks::InTasks;

const BATCHES: Sizes = Sizes { smallest: 32, one_for: 32, largest: 4096 };
/// Two labels that face each other span their widths and at most this many pixels for their dots and gaps.
const BESIDE_THE_TEXT: f64 = 24.0;
/// Labels of the opening view stay while the view shrinks to this, if they have room.
const LEAST_SCALE: f64 = 0.125;
/// Labels appear at this many points within each doubling of the scale.
const STEPS: f64 = 8.0;

/// Another node, with its offset in pixels of layer 0.
type Nearby = (RankId, Point);

/// Places the labels of `unlabelled` that can appear within `step`, and leaves the others there.
/// If it `avoids_waiting` nodes, a label keeps clear of their dots from the next layer on, or if it has
/// room reserved, from the one after.
pub fn place(
    state: &mut State,
    centers: &KdTree<RankId>,
    step: u8,
    avoids_waiting: bool,
    unlabelled: &mut Vec<RankId>,
) {
    let least = 2f64.powi(step.into());
    unlabelled.par_sort_unstable();
    let (mut turns, later): (Vec<RankId>, Vec<RankId>) =
        unlabelled.drain(..).partition(|&rank| state.nodes[rank].reserved.is_some());
    turns.extend(later);
    let mut is_in_batch = ti_vec![false; state.nodes.len()];
    let choose = |state: &State, rank: RankId, near: &mut Vec<Nearby>| {
        gather(state, centers, rank, least, avoids_waiting, near);
        best_side(state, rank, least, near)
    };
    for batch in batches::growing(&turns, BATCHES) {
        for &rank in batch {
            is_in_batch[rank] = true;
        }
        let wish = |near: &mut Vec<Nearby>, &rank: &RankId| {
            let (side, scale) = choose(state, rank, near);
            (side, scale, near.iter().copied().filter(|&(other, _)| is_in_batch[other]).collect::<Vec<Nearby>>())
        };
        let wishes: Vec<_> = batch.par_iter().in_tasks_of(BATCHES.smallest).map_init(Vec::new, wish).collect();
        for (&rank, (mut side, mut scale, mut rivals)) in batch.iter().zip(wishes) {
            is_in_batch[rank] = false;
            // Others of the batch can only have taken room since, so a wish that none of them spoils is still the best.
            if !rivals.is_empty() && scale < 2.0 * least && first_clear_scale(state, rank, side, least, &rivals) > scale
            {
                (side, scale) = choose(state, rank, &mut rivals);
            }
            if scale < 2.0 * least {
                state.labels[rank].side = side;
                state.labels[rank].from_scale = scale as f32;
            } else {
                unlabelled.push(rank);
            }
        }
    }
    if step == 0 {
        keep_in_smaller_views(state, centers);
    }
}

/// The side on which the label of `rank` can show first, and the scale from which it can.
fn best_side(state: &State, rank: RankId, least: f64, near: &[Nearby]) -> (Side, f64) {
    let node = &state.nodes[rank];
    // A rail that runs along a label makes it hard to read.
    let is_struck_through = |side: Side| node.busy_sides.contains(side) && side.is_left_or_right();
    // And a region's name would hold it up.
    let is_in_clearing = |side: Side| {
        let own = state.labels[rank].rect_on(side);
        let meets = |clearing: &Clearing| {
            last_contact(own, clearing.rect(), (clearing.center - node.position) / pixel(0)) > 1.0
        };
        least == 1.0 && state.clearings.iter().any(meets)
    };
    let mut sides = Side::ALL;
    sides.sort_by_key(|&side| (node.reserved != Some(side), is_in_clearing(side), is_struck_through(side)));
    let mut best_side = sides[0];
    let mut best_scale = f64::INFINITY;
    for side in sides {
        let scale = first_clear_scale(state, rank, side, least, near);
        if scale < best_scale {
            (best_side, best_scale) = (side, scale);
        }
        if scale == least {
            break;
        }
    }
    (best_side, best_scale)
}

/// Lets the labels of the opening view show at a smaller scale too, as far as they have room.
fn keep_in_smaller_views(state: &mut State, centers: &KdTree<RankId>) {
    let placed = state.placed().map(|(rank, _)| rank);
    let opening: Vec<RankId> = placed.filter(|&rank| state.labels[rank].from_scale == 1.0).collect();
    let mut near = Vec::new();
    for rank in opening {
        gather(state, centers, rank, LEAST_SCALE, false, &mut near);
        let scale = first_clear_scale(state, rank, state.labels[rank].side, LEAST_SCALE, &near);
        state.labels[rank].from_scale = scale.min(1.0) as f32;
    }
}

/// Fills `near` with the other nodes whose dots or labels could meet the label of `rank`.
fn gather(
    state: &State,
    centers: &KdTree<RankId>,
    rank: RankId,
    scale: f64,
    with_waiting: bool,
    near: &mut Vec<Nearby>,
) {
    let position = state.nodes[rank].position;
    let reach = Point::new(
        f64::from(state.labels[rank].width) + state.widest_label + BESIDE_THE_TEXT,
        2.0 * label::REACH_Y + SPACING,
    );
    near.clear();
    centers.for_each_in(Rect::centered(position, reach * (2.0 * pixel(0) / scale)), |center, other| {
        let node = &state.nodes[other];
        if other != rank && (with_waiting || node.is_placed()) && !node.invisible {
            near.push((other, (center - position) / pixel(0)));
        }
    });
}

/// The scale, from `least` up, after which the label on `side` never again meets a dot or a label that shows.
fn first_clear_scale(state: &State, rank: RankId, side: Side, least: f64, near: &[Nearby]) -> f64 {
    let node = &state.nodes[rank];
    let own = state.labels[rank].rect_on(side);
    let layers_of_grace = if node.reserved.is_some() { 2 } else { 1 };
    let clear_of_waiting_from = least * 2f64.powi(layers_of_grace);
    let mut scale = least;
    for &(other, offset) in near {
        if !state.nodes[other].is_placed() {
            let contact = last_contact(own.inflated(BIT), dot_rect(), offset);
            if contact > clear_of_waiting_from {
                scale = scale.max(contact);
            }
            continue;
        }
        scale = scale.max(last_contact(own.inflated(DOT_SPACING), dot_rect(), offset));
        let label = &state.labels[other];
        if label.from_scale.is_finite() {
            let contact = last_contact(own.inflated(LEAST_SPACING), label.rect(), offset);
            if contact > f64::from(label.from_scale) {
                scale = scale.max(contact);
            }
        }
    }
    // Other labels wait for a region's name as they are drawn, but the name would wait for these.
    if least == 1.0 && (state.labels[rank].face == Face::Bold || state.hubs.contains(&rank)) {
        let contact =
            |clearing: &Clearing| last_contact(own, clearing.rect(), (clearing.center - node.position) / pixel(0));
        scale = state.clearings.iter().map(contact).fold(scale, f64::max);
    }
    if least == 1.0 && !WORLD.encloses(own.scaled(pixel(0)).shifted(node.position)) {
        // It would hang out of the opening view, so any other side is better.
        scale = scale.max(JUST_AFTER_OPENING);
    }
    if scale == least { least } else { next_step(scale) }
}

pub fn next_step(scale: f64) -> f64 {
    2f64.powf((scale.log2() * STEPS).ceil() / STEPS)
}
