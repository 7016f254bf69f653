//! The network as a search reads it: for each vertex, the arcs that leave it.

use super::network::Network;
use crate::build::handles::{ArcId, Lists, VertexId};

/// An arc in one direction. These are the largest thing in a build's memory, so they are packed.
#[derive(Clone, Copy, Default)]
#[repr(C, packed)]
pub struct Step {
    pub to: VertexId,
    pub arc: ArcId,
    /// Twice its level, plus one if it leads to a node's centre.
    kind: u8,
}

impl Step {
    pub fn level(self) -> u8 {
        self.kind / 2
    }

    pub fn leads_to_center(self) -> bool {
        self.kind % 2 == 1
    }
}

/// The steps from each vertex, coarsest first.
pub type Steps = Lists<VertexId, Step>;

/// `layer` is the one that is being built.
pub fn of(network: &Network, layer: u8) -> Steps {
    let both_ways = network.ends.iter_enumerated().flat_map(|(arc, &[a, b])| {
        let kind = 2 * network.level_of_road(arc).unwrap_or(layer);
        [(a, Step { to: b, arc, kind }), (b, Step { to: a, arc, kind })]
    });
    let mut steps = Steps::group(network.points.len(), both_ways);
    steps.par_for_each(|_, steps| {
        for step in steps.iter_mut() {
            step.kind += u8::from(network.is_center(step.to));
        }
        steps.sort_by_key(|step| step.level());
    });
    steps
}
