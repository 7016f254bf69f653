//! Drawing the links between regions as curved arrows from name to name. All sizes are in pixels.

use super::frame::Frame;
use super::region_graph::RegionLink;
use super::{Paint, Scene, Shape};
use graphmaps_graph::geometry::{Point, Rect, Segment};
use graphmaps_graph::graph::Rgb;

/// Of an arrow with next to no edges, and what the strongest adds.
const THINNEST: f64 = 1.0;
const WIDENING: f64 = 9.0;
/// Width follows this power of the edges, so that a hundredth of the strongest still differs from one edge.
const WEIGHT_POWER: f64 = 0.6;
/// A curve's handle lies this share of its length to its left, so the two arrows between two regions lie apart.
const BOW: f64 = 0.17;
const PIECES: u8 = 18;
/// Between a name and an arrow.
const GAP: f64 = 3.0;
/// An arrowhead is this long, and so much more for each pixel of its arrow's width.
const HEAD_LENGTH: f64 = 7.0;
const HEAD_PER_WIDTH: f64 = 1.7;
/// A rim of ground parts an arrow from those under it.
const RIM: f64 = 1.0;
/// Among all regions an arrow has the colour of the name that it leaves. The weakest has this share of it.
const FAINTEST: f64 = 0.45;
/// An arrow shows if one of its ends is this near to the screen.
const NEAR: f64 = 300.0;
share_with_the_page!(THINNEST, WIDENING, WEIGHT_POWER, BOW, PIECES, GAP, HEAD_LENGTH, HEAD_PER_WIDTH, RIM, NEAR);

/// The strongest lie on top.
pub fn draw(frame: &Frame<'_>, scene: &mut Scene) {
    let overlay = frame.overlays.regions;
    // A selected link shows its edges instead.
    let Some(region_graph) = overlay.region_graph.filter(|_| overlay.link.is_none()) else { return };
    let strongest = region_graph.drawn.first().map_or(1, |&(_, edges)| edges);
    let near = frame.camera.screen().inflated(NEAR);
    for &(link, edges) in region_graph.drawn.iter().rev() {
        let (Some(from), Some(to)) = (frame.name_rect(link.from), frame.name_rect(link.to)) else { continue };
        if near.meets(from) || near.meets(to) {
            let weight = (edges as f64 / strongest as f64).powf(WEIGHT_POWER);
            let points = curve(from.inflated(GAP), to.inflated(GAP));
            draw_arrow(frame, scene, link, points, THINNEST + WIDENING * weight, color(frame, link, weight));
        }
    }
}

fn color(frame: &Frame<'_>, link: RegionLink, weight: f64) -> Rgb {
    let theme = frame.theme();
    match link.grouping.focus() {
        _ if frame.overlays.regions.hovered_link == Some(link) => theme.mark(),
        None => {
            let own = frame
                .geography
                .filter(|_| link.is_directed)
                .map(|geography| frame.look.palette.name(geography, link.from));
            frame.ground().mix(own.unwrap_or(theme.rail(1.0)), (FAINTEST + (1.0 - FAINTEST) * weight) as f32)
        }
        Some(_) if !link.is_directed => theme.linked(),
        Some(focus) if link.from == focus => theme.outgoing(),
        Some(_) => theme.incoming(),
    }
}

/// From the border of one box to that of the other. It is empty if they are too near.
fn curve(from: Rect, to: Rect) -> Vec<Point> {
    /// Halvings, which find a border to well within a pixel at any zoom at which both boxes matter.
    const ROUNDS: usize = 24;
    let (start, end) = (from.center(), to.center());
    let handle = start.lerp(end, 0.5) + (start - end).perpendicular() * BOW;
    let at = |share: f64| start.lerp(handle, share).lerp(handle.lerp(end, share), share);
    let border = |rect: Rect, mut inside: f64, mut outside: f64| {
        for _ in 0..ROUNDS {
            let middle = inside.midpoint(outside);
            *(if rect.contains(at(middle)) { &mut inside } else { &mut outside }) = middle;
        }
        outside
    };
    let (first, last) = (border(from, 0.0, 1.0), border(to, 1.0, 0.0));
    let steps = (0..=PIECES).filter(|_| first < last);
    steps.map(|step| at(first + (last - first) * f64::from(step) / f64::from(PIECES))).collect()
}

fn draw_arrow(frame: &Frame<'_>, scene: &mut Scene, link: RegionLink, mut points: Vec<Point>, width: f64, color: Rgb) {
    let Some(&tip) = points.last() else { return };
    let near = frame.camera.screen().inflated(HEAD_LENGTH + HEAD_PER_WIDTH * width);
    scene.region_links.extend(Segment::along(&points).filter_map(|piece| Some((piece.clipped(near)?, link))));
    let head = link.is_directed.then(|| Segment::new(cut_back(&mut points, HEAD_LENGTH + HEAD_PER_WIDTH * width), tip));
    let strokes: [(f64, Paint); 2] =
        [(width + 2.0 * RIM, frame.ground().with_opacity(1.0)), (width, color.with_opacity(1.0))];
    for (width, paint) in strokes {
        let pieces = Segment::along(&points).filter_map(|piece| piece.clipped(near));
        scene.shapes.extend(pieces.map(|segment| (Shape::Line { segment, width }, paint)));
    }
    if let Some(axis) = head.filter(|_| near.contains(tip)) {
        scene.shapes.push((Shape::Arrowhead { axis }, color.with_opacity(1.0)));
    }
}

/// Shortens the line through `points` by up to `length`, and returns its new end.
fn cut_back(points: &mut Vec<Point>, mut length: f64) -> Point {
    while let [.., before, last] = points[..] {
        points.pop();
        if before.distance(last) > length {
            points.push(last + (before - last).unit() * length);
            break;
        }
        length -= before.distance(last);
    }
    points.last().copied().unwrap_or_default()
}
