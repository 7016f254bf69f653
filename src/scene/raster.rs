//! An image of a tile's size in which ink adds up, so that a crowd of specks or lines looks darker than a few.

use image::{Rgba, RgbaImage};
use wide::f32x4;

use crate::geometry::tile::WINDOW;
use crate::geometry::{Point, Rect, Segment};
use crate::graph::Rgb;

/// The radius of a node in an image, in pixels: just enough to look round.
pub const SPECK_RADIUS: f64 = 1.15;
const WIDTH: usize = WINDOW.x as usize;
const HEIGHT: usize = WINDOW.y as usize;

/// No amount of `ink` is more opaque than `strongest`, so a crowd never turns black.
pub fn opacity(ink: f32, strongest: f32) -> f32 {
    strongest * (1.0 - (-ink).exp())
}

pub struct Raster {
    /// The part of the map that it shows.
    rect: Rect,
    /// For each pixel: red, green and blue, each times its ink, and the ink.
    sums: Vec<[f32; 4]>,
}

/// A place in a raster, by the axis on which a line is longer and by the other.
#[derive(Clone, Copy)]
struct AlongLine {
    along: f32,
    across: f32,
}

impl Raster {
    pub fn new(rect: Rect) -> Self {
        Self { rect, sums: vec![[0.0; 4]; WIDTH * HEIGHT] }
    }

    pub fn add_speck(&mut self, position: Point, color: Rgb, ink: f32) {
        let center = self.to_pixels(position);
        let span = |at: f64| (at - SPECK_RADIUS).max(0.0) as usize..(at + SPECK_RADIUS + 1.0) as usize;
        for row in span(center.y) {
            for column in span(center.x) {
                let distance = center.distance(Point::new(column as f64 + 0.5, row as f64 + 0.5));
                let cover = (SPECK_RADIUS + 0.5 - distance).clamp(0.0, 1.0);
                self.add(column, row, color, cover as f32 * ink);
            }
        }
    }

    /// Wu's antialiased line: each step along the longer axis shares its ink between two pixels.
    pub fn add_line(&mut self, line: Segment, color: Rgb, ink: f32) {
        let (from, to) = (self.to_pixels(line.from), self.to_pixels(line.to));
        let is_steep = (to.y - from.y).abs() > (to.x - from.x).abs();
        let [from, to] = [from, to].map(|Point { x, y }| {
            let (along, across) = if is_steep { (y, x) } else { (x, y) };
            AlongLine { along: along as f32, across: across as f32 }
        });
        let (start, end) = if from.along < to.along { (from, to) } else { (to, from) };
        let slope = (end.across - start.across) / (end.along - start.along).max(1e-6);
        let ink_per_step = ink * (1.0 + slope * slope).sqrt();
        let (first, last) = (start.along as usize, end.along as usize);
        let ((steps, sides), (to_next_step, to_next_side)) =
            if is_steep { ((HEIGHT, WIDTH), (WIDTH, 1)) } else { ((WIDTH, HEIGHT), (1, WIDTH)) };
        let inked = f32x4::from([color.0[0], color.0[1], color.0[2], 1].map(f32::from)) * ink_per_step;
        for step in first..steps.min(last + 1) {
            let (mut middle, mut length) = (step as i32 as f32 + 0.5, 1.0);
            // The first and last steps are only partly on the line.
            if step == first || step == last {
                let (low, high) = ((middle - 0.5).max(start.along), (middle + 0.5).min(end.along));
                (middle, length) = (low.midpoint(high), (high - low).max(0.0));
            }
            let across = start.across + slope * (middle - start.along) + 0.5;
            let (beyond, share) = (across as i32, across - across as i32 as f32);
            for (side, cover) in [(beyond.saturating_sub(1), 1.0 - share), (beyond, share)] {
                if (0..sides as i32).contains(&side) {
                    let sums = &mut self.sums[step * to_next_step + side as usize * to_next_side];
                    *sums = (f32x4::from(*sums) + inked * (cover * length)).to_array();
                }
            }
        }
    }

    /// With the ink of an `other` of the same part of the map.
    pub fn with(mut self, other: Self) -> Self {
        for (sum, more) in self.sums.as_flattened_mut().iter_mut().zip(other.sums.as_flattened()) {
            *sum += more;
        }
        self
    }

    /// The mean colour of each pixel, as opaque as its ink warrants and at most `strongest`.
    pub fn finish(self, strongest: f32) -> RgbaImage {
        RgbaImage::from_fn(WIDTH as u32, HEIGHT as u32, |column, row| {
            let [red, green, blue, ink] = self.sums[row as usize * WIDTH + column as usize];
            if ink <= 0.0 {
                return Rgba([0; 4]);
            }
            Rgba([red / ink, green / ink, blue / ink, 255.0 * opacity(ink, strongest)].map(|value| value as u8))
        })
    }

    fn to_pixels(&self, point: Point) -> Point {
        Point::new(point.x - self.rect.min.x, self.rect.max.y - point.y) * (WINDOW.x / self.rect.size().x)
    }

    #[inline]
    fn add(&mut self, column: usize, row: usize, Rgb([red, green, blue]): Rgb, ink: f32) {
        if column < WIDTH && row < HEIGHT {
            for (sum, value) in self.sums[row * WIDTH + column].iter_mut().zip([red, green, blue, 1]) {
                *sum += f32::from(value) * ink;
            }
        }
    }
}
