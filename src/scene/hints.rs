//! Hint tiles: the nodes of deeper layers as faint specks, which show where zooming finds more.
//! In the whole-graph view they hold every edge too.
//!
//! They are drawn when a view needs them and not stored, so that they follow the colouring and the theme.

use std::sync::Arc;

use image::{Rgba, RgbaImage};

use super::coloring::Palette;
use super::{Paint, whole};
use crate::geometry::tile::{Tile, WINDOW, pixel};
use crate::geometry::{Point, Rect, Segment};
use crate::graph::Rgb;
use crate::{Map, Result};

/// A tile with no more nodes and lines than these keeps them as shapes, which stay sharp at any zoom.
const MOST_DOTS: usize = 1200;
const MOST_LINES: usize = 3000;
/// The radius of a node in an image, in pixels.
const SPECK: f64 = 1.15;

pub enum Hint {
    Shapes { lines: Vec<(Segment, Paint)>, dots: Vec<(Point, Rgb)> },
    Image(Arc<RgbaImage>),
}

/// What `tile` holds beyond the nodes of `layer`.
pub fn draw(map: &Map, palette: &Palette, tile: Tile, layer: u8) -> Result<Hint> {
    let (details, rect) = (map.details()?, tile.rect());
    let mut dots = Vec::new();
    details.tree.for_each_in(rect.inflated(2.0 * SPECK * pixel(tile.layer)), |position, node| {
        if details.places[node as usize].layer > layer {
            dots.push((position, palette.color_in(details, node)));
        }
    });
    // The more the whole map has for each pixel at this scale, the fainter each, so that crowds still differ.
    let crowding =
        |count: usize, growth: f32| count as f32 / (WINDOW.x * WINDOW.y) as f32 / growth.powi(tile.layer.into());
    let (dot_gain, line_gain) = (
        1.2 / (1.0 + 14.0 * crowding(details.places.len(), 4.0)),
        1.5 / (1.0 + 150.0 * crowding(details.graph.edge_count(), 2.5)),
    );

    let (mut lines, mut points, mut canvas) = (Vec::new(), Vec::new(), None);
    for (edges, &edge) in palette.edges.iter().flat_map(|edges| edges.order.iter().map(move |edge| (edges, edge))) {
        whole::curve(map, details, edge, rect, &mut points);
        let (color, opacity) = edges.paints[edge as usize];
        lines.extend(
            Segment::along(&points)
                .filter_map(|piece| piece.clipped(rect))
                .map(|piece| (piece, color.with_opacity(opacity))),
        );
        if lines.len() > MOST_LINES {
            canvas.get_or_insert_with(|| Canvas::new(rect)).add_lines(lines.drain(..), line_gain);
        }
    }
    // Shapes beside an image would show a seam, so a large graph's edges are in images throughout.
    let is_large = palette.edges.is_some() && details.graph.edge_count().max(details.places.len()) > MOST_DOTS;
    if canvas.is_none() && dots.len() <= MOST_DOTS && !is_large {
        dots.retain(|&(position, _)| Tile::at(tile.layer, position) == tile);
        lines.iter_mut().for_each(|(_, paint)| paint.opacity *= line_gain.min(1.0));
        return Ok(Hint::Shapes { lines, dots });
    }
    let mut canvas = canvas.unwrap_or_else(|| Canvas::new(rect));
    canvas.add_lines(lines.into_iter(), line_gain);
    dots.into_iter().for_each(|(position, color)| {
        canvas.add_speck(position, color, if palette.edges.is_some() { 4.0 * dot_gain } else { dot_gain })
    });
    Ok(Hint::Image(Arc::new(canvas.finish(if palette.edges.is_some() { 0.95 } else { 0.62 }))))
}

/// Sums of colour and of cover for each pixel of a tile.
pub struct Canvas {
    rect: Rect,
    sums: Vec<[f32; 4]>,
}

impl Canvas {
    const WIDTH: usize = WINDOW.x as usize;
    const HEIGHT: usize = WINDOW.y as usize;

    pub fn new(rect: Rect) -> Self {
        Self { rect, sums: vec![[0.0; 4]; Self::WIDTH * Self::HEIGHT] }
    }

    fn local(&self, point: Point) -> Point {
        Point::new(point.x - self.rect.min.x, self.rect.max.y - point.y) * (WINDOW.x / self.rect.size().x)
    }

    #[inline]
    fn add(&mut self, column: usize, row: usize, Rgb([red, green, blue]): Rgb, cover: f32) {
        if column < Self::WIDTH && row < Self::HEIGHT {
            self.sums[row * Self::WIDTH + column]
                .iter_mut()
                .zip([red, green, blue, 1])
                .for_each(|(sum, value)| *sum += f32::from(value) * cover);
        }
    }

    pub fn add_speck(&mut self, position: Point, color: Rgb, gain: f32) {
        let center = self.local(position);
        let span = |at: f64| (at - SPECK).max(0.0) as usize..(at + SPECK + 1.0) as usize;
        for (row, column) in span(center.y).flat_map(|row| span(center.x).map(move |column| (row, column))) {
            let cover =
                (SPECK + 0.5 - center.distance(Point::new(column as f64 + 0.5, row as f64 + 0.5))).clamp(0.0, 1.0);
            self.add(column, row, color, cover as f32 * gain);
        }
    }

    /// Wu's antialiased lines: each step along the longer axis shares its cover between two pixels.
    fn add_lines(&mut self, lines: impl Iterator<Item = (Segment, Paint)>, gain: f32) {
        for (line, paint) in lines {
            let (from, to) = (self.local(line.from), self.local(line.to));
            let is_steep = (to.y - from.y).abs() > (to.x - from.x).abs();
            let [a, b] = [from, to].map(|p| if is_steep { [p.y as f32, p.x as f32] } else { [p.x as f32, p.y as f32] });
            let (start, end) = if a[0] < b[0] { (a, b) } else { (b, a) };
            let slope = (end[1] - start[1]) / (end[0] - start[0]).max(1e-6);
            let strength = paint.opacity * gain * (1.0 + slope * slope).sqrt();
            for step in start[0] as usize..=end[0] as usize {
                let (low, high) = ((step as f32).max(start[0]), (step as f32 + 1.0).min(end[0]));
                let across = start[1] + slope * (low.midpoint(high) - start[0]) + 0.5;
                let (beyond, share) = (across as usize, across.fract());
                for (side, cover) in [(beyond.wrapping_sub(1), 1.0 - share), (beyond, share)] {
                    let (column, row) = if is_steep { (side, step) } else { (step, side) };
                    self.add(column, row, paint.color, cover * strength * (high - low).max(0.0));
                }
            }
        }
    }

    /// The mean colour of each pixel, as opaque as its cover warrants and at most `strongest`.
    pub fn finish(self, strongest: f32) -> RgbaImage {
        RgbaImage::from_fn(Self::WIDTH as u32, Self::HEIGHT as u32, |column, row| {
            match self.sums[row as usize * Self::WIDTH + column as usize] {
                [.., cover] if cover <= 0.0 => Rgba([0; 4]),
                [red, green, blue, cover] => Rgba(
                    [red / cover, green / cover, blue / cover, 255.0 * strongest * (1.0 - (-cover).exp())]
                        .map(|value| value as u8),
                ),
            }
        })
    }
}
