//! Drawing the [hint tiles](super::hints) of a frame, under all else.

use super::fades::{Fades, Fading};
use super::frame::Frame;
use super::hints::{Hint, HintShapes};
use super::tiles::{MapPart, PartKey};
use super::{DrawnImage, Scene, Shape};

/// An image that a fast zoom has stretched more than this would show its specks as blots.
const MOST_STRETCH: f64 = 5.0;
/// In pixels. A line just over one wide looks even at any slant.
const LINE_WIDTH: f64 = 1.1;
/// On the map a hinted node must not be taken for a shown one. In the whole graph all nodes count as shown.
const RADIUS_ON_THE_MAP: f64 = 1.3;
const RADIUS_IN_THE_WHOLE: f64 = 2.0;

pub fn draw(frame: &Frame<'_>, scene: &mut Scene, fades: &mut Fades, strength: f32) {
    for (key, is_shown) in tiles_to_fade(frame, fades) {
        let (PartKey::Hint(tile, ..), Some(MapPart::Hint(hint))) = (key, frame.tiles.get(key)) else { continue };
        let rect = frame.camera.rect_to_screen(tile.rect());
        let opacity = fades.opacity(Fading::Tile(key), is_shown && !scene.shows_regions_alone) * strength;
        if opacity == 0.0 || !rect.meets(frame.camera.screen()) {
            continue;
        }
        match hint {
            Hint::Image(image) if rect.size().x > MOST_STRETCH * f64::from(image.width()) => {}
            Hint::Image(image) => scene.images.push(DrawnImage { image: image.clone(), rect, opacity }),
            Hint::Shapes(shapes) => draw_shapes(frame, scene, shapes, opacity),
        }
    }
}

/// The tiles of this view and those left from the last, each with whether it should show.
/// The old stay until all that replace them are there, so the hints never blink.
fn tiles_to_fade(frame: &Frame<'_>, fades: &Fades) -> Vec<(PartKey, bool)> {
    let wanted: Vec<PartKey> = frame.hints.iter().map(|request| request.key()).collect();
    let is_complete = wanted.iter().all(|&key| frame.tiles.get(key).is_some());
    let mut tiles = Vec::new();
    for &key in &wanted {
        tiles.push((key, is_complete || fades.previous(Fading::Tile(key)) > 0.0));
    }
    for item in fades.unmentioned() {
        if let Fading::Tile(key @ PartKey::Hint(..)) = item
            && !wanted.contains(&key)
        {
            tiles.push((key, !is_complete));
        }
    }
    tiles.sort_unstable();
    tiles
}

fn draw_shapes(frame: &Frame<'_>, scene: &mut Scene, shapes: &HintShapes, opacity: f32) {
    for &(line, paint) in &shapes.lines {
        if let Some(segment) = frame.project(line) {
            let paint = paint.color.with_opacity(paint.opacity * opacity);
            scene.shapes.push((Shape::Line { segment, width: LINE_WIDTH }, paint));
        }
    }
    let radius = if frame.look.mode.is_whole() { RADIUS_IN_THE_WHOLE } else { RADIUS_ON_THE_MAP };
    let near_screen = frame.camera.screen().inflated(radius);
    for &(position, paint) in &shapes.dots {
        let center = frame.camera.to_screen(position);
        if near_screen.contains(center) {
            scene.shapes.push((Shape::Dot { center, radius }, paint.color.with_opacity(paint.opacity * opacity)));
        }
    }
}
