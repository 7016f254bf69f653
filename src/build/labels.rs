//! Giving labels a side, and the detail from which they show, greedily in rank order.

use super::state::State;
use crate::geometry::tile::{WORLD, pixel};
use crate::geometry::{KdTree, Point, Rect};
use crate::map::label::{self, Side, dot_rect, last_contact};

/// The least gap between two labels, in pixels.
pub const SPACING: f64 = 2.0;
/// Labels of the opening view stay while the view shrinks to this, if they have room.
const LEAST_DETAIL: f64 = 0.125;
/// Labels appear at this many steps for each doubling of the detail.
const STEPS: f64 = 8.0;

/// Places the labels of `unlabelled` that can appear before the detail reaches `2^(octave + 1)`, and leaves the others there.
/// If it `spares_waiting` nodes, a label keeps clear of their dots from the next layer on, or if it has
/// room reserved, from the one after.
pub fn place(state: &mut State, centers: &KdTree, octave: u8, spares_waiting: bool, unlabelled: &mut Vec<u32>) {
    let least = 2f64.powi(octave.into());
    unlabelled.sort_unstable_by_key(|&rank| (state.nodes[rank as usize].reserved.is_none(), rank));
    let mut near = Vec::new();
    unlabelled.retain(|&rank| {
        let node = &state.nodes[rank as usize];
        gather(state, centers, rank, least, spares_waiting, &mut near);
        // Rails that run under a label make it hard to read.
        let is_busy = |side: Side| node.busy_sides >> side.0 & 1 == 1 && side.0.is_multiple_of(4);
        let mut sides = Side::ALL;
        sides.sort_by_key(|&side| (node.reserved != Some(side), is_busy(side)));
        let mut best = (sides[0], f64::INFINITY);
        for side in sides {
            let detail = first_clear_detail(state, rank, side, least, &near);
            best = if detail < best.1 { (side, detail) } else { best };
            if detail == least {
                break;
            }
        }
        if best.1 < 2.0 * least {
            let label = &mut state.labels[rank as usize];
            (label.side, label.from_detail) = (best.0, best.1 as f32);
        }
        best.1 >= 2.0 * least
    });
    if octave == 0 {
        let opening: Vec<u32> = state
            .placed()
            .map(|(rank, _)| rank)
            .filter(|&rank| state.labels[rank as usize].from_detail == 1.0)
            .collect();
        for rank in opening {
            gather(state, centers, rank, LEAST_DETAIL, false, &mut near);
            let detail = first_clear_detail(state, rank, state.labels[rank as usize].side, LEAST_DETAIL, &near);
            state.labels[rank as usize].from_detail = detail.min(1.0) as f32;
        }
    }
}

/// The other nodes whose dots or labels could meet the label of `rank`, each with its offset in pixels of layer 0.
fn gather(state: &State, centers: &KdTree, rank: u32, detail: f64, with_waiting: bool, near: &mut Vec<(u32, Point)>) {
    let position = state.nodes[rank as usize].position;
    let reach = Point::new(
        f64::from(state.labels[rank as usize].width) + state.widest_label + 24.0,
        2.0 * label::REACH_Y + SPACING,
    );
    near.clear();
    centers.for_each_in(Rect::centered(position, reach * (2.0 * pixel(0) / detail)), |center, other| {
        let node = &state.nodes[other as usize];
        if other != rank && (with_waiting || node.is_placed()) && !node.invisible {
            near.push((other, (center - position) / pixel(0)));
        }
    });
}

/// The detail, from `least` up, after which the label on `side` never again meets a dot or a label that shows.
fn first_clear_detail(state: &State, rank: u32, side: Side, least: f64, near: &[(u32, Point)]) -> f64 {
    let own = state.labels[rank as usize].rect_on(side);
    let clear_of_waiting_from = least * if state.nodes[rank as usize].reserved.is_some() { 4.0 } else { 2.0 };
    let mut detail = least;
    for &(other, offset) in near {
        if !state.nodes[other as usize].is_placed() {
            let contact = last_contact(own.inflated(super::placing::bitmap::BIT), dot_rect(), offset);
            detail = if contact > clear_of_waiting_from { detail.max(contact) } else { detail };
            continue;
        }
        detail = detail.max(last_contact(own.inflated(0.5), dot_rect(), offset));
        let label = &state.labels[other as usize];
        if label.from_detail.is_finite() {
            let contact = last_contact(own.inflated(SPACING * 0.9), label.rect(), offset);
            detail = if contact > f64::from(label.from_detail) { detail.max(contact) } else { detail };
        }
    }
    if least == 1.0 && !WORLD.encloses(own.scaled(pixel(0)).shifted(state.nodes[rank as usize].position)) {
        // It would hang out of the opening view, so any other side is better.
        detail = detail.max(1.01);
    }
    if detail == least { least } else { 2f64.powf((detail.log2() * STEPS).ceil() / STEPS) }
}
