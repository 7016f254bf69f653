//! Hint tiles: the nodes of deeper layers as faint specks, which show where zooming finds more.
//!
//! They are drawn when a view needs them and not stored, so that they follow the colouring and the theme.

use std::sync::Arc;

use image::{Rgba, RgbaImage};

use super::coloring::Palette;
use crate::geometry::Point;
use crate::geometry::tile::{Tile, WINDOW, pixel};
use crate::graph::Rgb;
use crate::map::Details;

/// A tile with no more hidden nodes than this keeps them as dots, which stay sharp at any zoom.
const MOST_DOTS: usize = 1200;
pub const RADIUS: f64 = 1.5;
pub const OPACITY: f32 = 0.5;

pub enum Hint {
    Dots(Vec<(Point, Rgb)>),
    Image(Arc<RgbaImage>),
}

/// The nodes in `tile` that are deeper than `layer`.
pub fn draw(details: &Details, palette: &Palette, tile: Tile, layer: u8) -> Hint {
    const SPECK: f64 = 1.15;
    let (rect, pixel) = (tile.rect(), pixel(tile.layer));
    let mut hidden = Vec::new();
    details.tree.for_each_in(rect.inflated(2.0 * SPECK * pixel), |position, node| {
        if details.places[node as usize].layer > layer {
            hidden.push((position, palette.color_in(details, node)));
        }
    });
    if hidden.len() <= MOST_DOTS {
        hidden.retain(|&(position, _)| Tile::at(tile.layer, position) == tile);
        return Hint::Dots(hidden);
    }
    let (width, height) = (WINDOW.x as usize, WINDOW.y as usize);
    let mut sums = vec![[0.0f32; 4]; width * height];
    for (position, Rgb([red, green, blue])) in hidden {
        let center = Point::new(position.x - rect.min.x, rect.max.y - position.y) / pixel;
        let span = |at: f64, size: usize| (at - SPECK).max(0.0) as usize..((at + SPECK + 1.0) as usize).min(size);
        for (row, column) in
            span(center.y, height).flat_map(|row| span(center.x, width).map(move |column| (row, column)))
        {
            let cover = (SPECK + 0.5 - center.distance(Point::new(column as f64 + 0.5, row as f64 + 0.5)))
                .clamp(0.0, 1.0) as f32;
            sums[row * width + column]
                .iter_mut()
                .zip([red, green, blue, 1])
                .for_each(|(sum, value)| *sum += f32::from(value) * cover);
        }
    }
    // The more nodes the whole map has for each pixel at this scale, the fainter each, so that crowds still differ.
    let crowding = details.places.len() as f32 / (width * height) as f32 / 4f32.powi(tile.layer.into());
    let gain = 1.2 / (1.0 + 14.0 * crowding);
    Hint::Image(Arc::new(RgbaImage::from_fn(width as u32, height as u32, |column, row| {
        let [red, green, blue, cover] = sums[row as usize * width + column as usize];
        if cover == 0.0 {
            return Rgba([0; 4]);
        }
        let opacity = 0.62 * (1.0 - (-cover * gain).exp());
        Rgba([red / cover, green / cover, blue / cover, 255.0 * opacity].map(|value| value as u8))
    })))
}
