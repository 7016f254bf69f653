//! What a layer's new nodes must keep away from.

use super::bitmap::{Bitmap, KeepOut};
use crate::build::area::Area;
use crate::build::handles::RankId;
use crate::build::roads::network::STATION_SPACING;
use crate::build::state::State;
use crate::map::NODE_RADIUS;
use graphmaps_graph::geometry::tile::pixel;

/// In pixels. Roads are cut this short near waiting nodes, so that each lies in few cells. Longer ones are far off.
pub const LONGEST_ROAD: f64 = 2.0 * STATION_SPACING;

/// What of the layers above counts.
#[derive(Clone, Copy)]
pub struct Keeping {
    /// The pixels to keep from a road and from the centre of a node, if those count.
    pub from_roads_and_dots: Option<(f64, f64)>,
    pub clear_of_labels: bool,
}

pub fn bitmap(state: &State, layer: u8, area: Area, keeping: Keeping) -> Bitmap<'_> {
    let leaves = &state.network.leaves;
    let pixel = pixel(layer);
    let road = move |number: usize| {
        let segment = state.network.arc_segment(leaves[number]);
        let is_short = segment.length() <= LONGEST_ROAD * pixel;
        keeping.from_roads_and_dots.filter(|_| is_short).map(|(clearance, _)| KeepOut::Line(segment, clearance))
    };
    let dot = move |rank: RankId| Some(KeepOut::Disc(state.nodes[rank].position, keeping.from_roads_and_dots?.1));
    let label = move |rank: RankId| {
        let label =
            Some(&state.labels[rank]).filter(|label| keeping.clear_of_labels && label.from_scale.is_finite())?;
        Some(KeepOut::Box(label.rect().scaled(pixel).shifted(state.nodes[rank].position), NODE_RADIUS))
    };
    // The roads have the first numbers. Then each placed node has one for its dot, and one for its label.
    let shape_of = move |number: usize| match number.checked_sub(leaves.len()) {
        None => road(number),
        Some(past) if past % 2 == 0 => dot(state.shown[past / 2]),
        Some(past) => label(state.shown[past / 2]),
    };
    Bitmap::new(area, leaves.len() + 2 * state.shown.len(), Box::new(shape_of))
}
