//! The network as a search reads it: for each vertex, the arcs that leave it.

use super::network::Network;
use crate::build::handles::{ArcId, Lists, VertexId};

/// An arc in one direction, with copies of what a search would otherwise look up.
#[derive(Clone, Copy, Default)]
pub struct Step {
    pub to: VertexId,
    pub arc: ArcId,
    pub length: f32,
    pub level: u8,
    pub to_center: bool,
}

/// The steps from each vertex, coarsest first.
pub type Steps = Lists<VertexId, Step>;

pub fn of(network: &Network) -> Steps {
    let both_ways = network.arcs.iter_enumerated().flat_map(|(id, arc)| {
        let [a, b] = arc.ends;
        [(a, b), (b, a)].map(|(from, to)| (from, Step { to, arc: id, level: arc.level, ..Step::default() }))
    });
    let mut steps = Steps::group(network.points.len(), both_ways);
    steps.par_for_each(|from, steps| {
        for step in steps.iter_mut() {
            step.length = network.segment([from, step.to]).length() as f32;
            step.to_center = network.is_center(step.to);
        }
        steps.sort_by_key(|step| step.level);
    });
    steps
}
