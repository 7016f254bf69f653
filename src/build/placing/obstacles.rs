//! What a layer's new nodes must keep away from.

use rayon::prelude::*;

use super::bitmap::KeepOut;
use crate::build::roads::network::STATION_SPACING;
use crate::build::state::State;
use crate::geometry::Segment;
use crate::geometry::tile::pixel;
use crate::map::NODE_RADIUS;

/// The roads of the layers above that may be near a waiting node, each with `clearance` pixels beside it.
pub fn roads(state: &State, layer: u8, clearance: f64) -> Vec<KeepOut> {
    // Those have been cut short at their stations.
    let is_short = |segment: &Segment| segment.length() <= 2.0 * STATION_SPACING * pixel(layer);
    let segments = state.network.leaves.par_iter().map(|&arc| state.network.arc_segment(arc));
    segments.filter(is_short).map(|segment| KeepOut::Line(segment, clearance)).collect()
}

/// The nodes of the layers above, each with `separation` pixels round its centre.
pub fn dots(state: &State, separation: f64) -> impl Iterator<Item = KeepOut> {
    state.placed().map(move |(_, node)| KeepOut::disc(node.position, separation))
}

/// The labels that have their places.
pub fn labels(state: &State, layer: u8) -> impl Iterator<Item = KeepOut> {
    let labelled = state.nodes.iter().zip(&state.labels).filter(|(_, label)| label.from_detail.is_finite());
    labelled
        .map(move |(node, label)| KeepOut::Box(label.rect().scaled(pixel(layer)).shifted(node.position), NODE_RADIUS))
}
