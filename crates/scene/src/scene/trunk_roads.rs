//! Drawing the trunk roads between regions as a road map does: a light band in a darker casing.

use super::fades::{Fades, Fading};
use super::frame::Frame;
use super::region_graph::RegionLink;
use super::{Scene, Shape, bends};
use graphmaps_graph::geometry::Segment;
use graphmaps_map::map::Geography;

/// In pixels: the band of a road with next to no edges, what the busiest adds, and the casing on each side.
const THINNEST: f64 = 1.0;
const WIDENING: f64 = 3.0;
pub const CASING: f64 = 0.7;

/// That of the band of a road with so many `edges`, in pixels.
pub fn width(edges: u32, geography: &Geography) -> f64 {
    let busiest = geography.trunk_roads.iter().map(|road| road.edges).max().unwrap_or(edges);
    THINNEST + WIDENING * (f64::from(edges) / f64::from(busiest)).sqrt()
}

/// All casings lie under all bands, so that roads join without seams.
pub fn draw(frame: &Frame<'_>, scene: &mut Scene, fades: &mut Fades, strength: f32) {
    let Some(geography) = frame.geography else { return };
    // Their own colour and width would be read as a style's.
    if frame.styled().changes_edges() {
        return;
    }
    let mut pieces = Vec::new();
    for (number, road) in geography.trunk_roads.iter().enumerate().rev() {
        let edges = frame.details.map_or(road.edges, |details| details.traffic_on(road));
        let is_due =
            edges > 0 && scene.layer < road.until_layer && !scene.shows_regions_alone && !frame.look.mode.is_whole();
        let opacity = fades.opacity(Fading::TrunkRoad(number), is_due);
        if opacity == 0.0 {
            continue;
        }
        let width = width(edges, geography);
        let link = RegionLink::of_trunk_road(road);
        let is_hovered = frame.overlays.regions.hovered_link == Some(link);
        let lines: Vec<bends::JoinedLine> = Segment::along(&road.points).map(|piece| (piece, 1)).collect();
        bends::round(
            &lines,
            frame.camera.pixel(),
            |_| false,
            |_, piece| {
                pieces.extend(frame.project(piece).map(|segment| (segment, width, opacity, is_hovered)));
            },
        );
        let in_view = lines.iter().filter(|(piece, _)| piece.meets(frame.camera.viewport()));
        scene.trunk_roads.extend(in_view.filter_map(|&(piece, _)| Some((frame.project(piece)?, link))));
    }
    pieces.sort_by_key(|&(.., is_hovered)| is_hovered);
    let theme = frame.theme();
    for (color, margin) in [(theme.trunk_road_casing(), 2.0 * CASING), (theme.trunk_road(), 0.0)] {
        let color = frame.ground().mix(color, strength);
        let line = |&(segment, width, opacity, is_hovered): &(Segment, f64, f32, bool)| {
            let color = if is_hovered { theme.mark() } else { color };
            (Shape::Line { segment, width: width + margin }, color.with_opacity(opacity))
        };
        scene.shapes.extend(pieces.iter().map(line));
    }
}
