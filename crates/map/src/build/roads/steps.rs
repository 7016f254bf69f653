//! The network as a search reads it: for each vertex, the arcs that leave it.

use super::network::Network;
use crate::build::handles::{ArcId, Handle, Lists, VertexId};
use graphmaps_graph::csr::Csr;
use graphmaps_graph::{Error, Result};

/// A map has about seven vertices and 25 arcs for each node, so these are enough for over 30 million nodes.
const VERTEX_BITS: u32 = 28;
const ARC_BITS: u32 = 30;
const LEVEL_SHIFT: u32 = 1 + VERTEX_BITS + ARC_BITS;

/// An arc in one direction. These are the largest thing in a build's memory, so each is one number. From the highest
/// bit down, it has the level, the arc, the vertex that it leads to, and whether that is a node's centre.
#[derive(Clone, Copy, Default)]
pub struct Step(u64);

impl Step {
    fn new(level: u8, arc: ArcId, to: VertexId, leads_to_center: bool) -> Self {
        let arc_and_vertex = u64::from(arc.number()) << VERTEX_BITS | u64::from(to.number());
        Self(u64::from(level) << LEVEL_SHIFT | arc_and_vertex << 1 | u64::from(leads_to_center))
    }

    pub fn level(self) -> u8 {
        (self.0 >> LEVEL_SHIFT) as u8
    }

    pub fn arc(self) -> ArcId {
        ArcId::from((self.0 >> (1 + VERTEX_BITS)) as usize % (1 << ARC_BITS))
    }

    pub fn to(self) -> VertexId {
        VertexId::from((self.0 >> 1) as usize % (1 << VERTEX_BITS))
    }

    pub fn leads_to_center(self) -> bool {
        self.0 % 2 == 1
    }
}

/// The steps from each vertex, coarsest first.
pub type Steps = Lists<VertexId, Step>;

/// `layer` is the one that is being built.
pub fn of(network: &Network, layer: u8) -> Result<Steps> {
    if network.points.len() > 1 << VERTEX_BITS || network.ends.len() > 1 << ARC_BITS {
        let cause = format!("layer {layer} would need more roads than a map can have; build a part of the graph");
        return Err(Error::Request(cause));
    }
    let ends = |arc: usize| network.ends.raw[arc].map(VertexId::number);
    let both_ways = |arc: usize| {
        let arc = ArcId::from(arc);
        let level = network.level_of_road(arc).unwrap_or(layer);
        let [a, b] = network.ends[arc];
        [b, a].map(|to| Step::new(level, arc, to, network.is_center(to)).0)
    };
    Ok(Csr::group_sorted(network.points.len(), network.ends.len(), ends, both_ways, Step).into())
}
