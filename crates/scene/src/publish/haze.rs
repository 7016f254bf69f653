//! The hints of a crowded tile as a *haze*: an image with one pixel for each of its layer.

use image::RgbaImage;
use serde::Serialize;

use super::chunk;
use super::columns::Integers;
use super::hints::{Hint, OPACITIES};
use crate::scene::raster::{Raster, SPECK_RADIUS};
use graphmaps_graph::geometry::tile::{Tile, WINDOW, pixel};
use graphmaps_graph::geometry::{Point, Segment};

/// As in a JPEG, colours are coarser than opacities. One serves a square of so many pixels a side.
const BLOCK: u32 = 4;
/// They are multiples of this.
const COLOR_STEP: u32 = 8;

/// Its lists go row by row, and have the steps from each value to the next.
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Haze {
    bounds: [f64; 4],
    size: [u32; 2],
    block: u32,
    opacity_step: f32,
    opacities: Integers,
    color_step: u32,
    /// Red, green and blue, for each theme.
    colors: [[Integers; 3]; 2],
}

impl Haze {
    pub fn new(tile: Tile, hints: &[Hint]) -> Self {
        let images = [0, 1].map(|theme| paint(tile, hints, theme));
        let level = |alpha: u8| (f32::from(alpha) / 255.0 * OPACITIES).round() as u8;
        Self {
            bounds: chunk::bounds(tile.rect()),
            size: WINDOW.array().map(|side| side as u32),
            block: BLOCK,
            opacity_step: 1.0 / OPACITIES,
            opacities: Integers::steps(images[0].pixels().map(|pixel| level(pixel[3]))),
            color_step: COLOR_STEP,
            colors: images.each_ref().map(|image| [0, 1, 2].map(|channel| block_means(image, channel))),
        }
    }
}

fn paint(tile: Tile, hints: &[Hint], theme: usize) -> RgbaImage {
    let mut raster = Raster::new(tile.rect());
    let half_a_pixel = Point::new(pixel(tile.layer) / 2.0, 0.0);
    let speck_area = (std::f64::consts::PI * SPECK_RADIUS * SPECK_RADIUS) as f32;
    // Inks are for the pixels of the next layer, which are half as wide.
    for hint in hints {
        let (line, ink) = match hint.line {
            Segment { from, to } if from == to => {
                (Segment::new(from - half_a_pixel, to + half_a_pixel), hint.ink * speck_area / 4.0)
            }
            line => (line, hint.ink / 2.0),
        };
        if let Some(line) = line.clipped(tile.rect()) {
            raster.add_line(line, hint.colors[theme], ink);
        }
    }
    raster.finish(1.0)
}

/// An empty block has the value of the one before it, which takes no room.
fn block_means(image: &RgbaImage, channel: usize) -> Integers {
    let mut last = 0;
    let mean = |(left, top): (u32, u32)| {
        let mut sum = 0;
        let mut weight = 0;
        for place in 0..BLOCK * BLOCK {
            let pixel = image.get_pixel(left + place % BLOCK, top + place / BLOCK);
            sum += u32::from(pixel[channel]) * u32::from(pixel[3]);
            weight += u32::from(pixel[3]);
        }
        last = sum.checked_div(weight).map_or(last, |mean| (mean + COLOR_STEP / 2) / COLOR_STEP);
        last
    };
    let starts = |length: u32| (0..length).step_by(BLOCK as usize);
    Integers::steps(starts(image.height()).flat_map(|top| starts(image.width()).map(move |left| (left, top))).map(mean))
}
