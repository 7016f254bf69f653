//! An image of a tile's size in which ink adds up, so that a crowd of specks or lines looks darker than a few.

use std::ops::Range;

use image::{Rgba, RgbaImage};
use rayon::prelude::*;
use wide::f32x4;

use graphmaps_graph::geometry::tile::WINDOW;
use graphmaps_graph::geometry::{Point, Rect, Segment};
use graphmaps_graph::graph::Rgb;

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

/// Wu's antialiased line: each *step* along the longer axis shares its ink between two pixels.
pub struct RasterStroke {
    start: AlongLine,
    end: f32,
    slope: f32,
    is_steep: bool,
    color: Rgb,
    /// For one step.
    ink: f32,
}

impl RasterStroke {
    /// Those that may touch `rows`.
    fn steps_in(&self, rows: &Range<usize>) -> Range<usize> {
        let (top, bottom) = (rows.start as f32 - 1.0, rows.end as f32 + 1.0);
        let (first, last) = (self.start.along as usize, self.end as usize);
        if self.is_steep {
            return first.max(rows.start)..rows.end.min(last + 1);
        }
        // For a level line both are infinite, and of one sign if it misses the rows.
        let [a, b] = [top, bottom].map(|row| self.start.along + (row - self.start.across) / self.slope);
        first.max(a.min(b) as usize)..WIDTH.min(last + 1).min((a.max(b) + 1.0) as usize)
    }

    /// Adds its ink to `sums`, which are whole rows from `first_row` on.
    fn draw(&self, first_row: usize, sums: &mut [[f32; 4]]) {
        let &Self { start, end, slope, is_steep, color: Rgb([red, green, blue]), ink } = self;
        let rows = first_row..first_row + sums.len() / WIDTH;
        let (sides, to_next_step, to_next_side) =
            if is_steep { (0..WIDTH, WIDTH, 1) } else { (rows.clone(), 1, WIDTH) };
        let (first, last) = (start.along as usize, end as usize);
        let inked = f32x4::from([red, green, blue, 1].map(f32::from)) * ink;
        for step in self.steps_in(&rows) {
            let mut middle = step as i32 as f32 + 0.5;
            let mut length = 1.0;
            // The first and last steps are only partly on the line.
            if step == first || step == last {
                let (low, high) = ((middle - 0.5).max(start.along), (middle + 0.5).min(end));
                (middle, length) = (low.midpoint(high), (high - low).max(0.0));
            }
            let across = start.across + slope * (middle - start.along) + 0.5;
            let beyond = across as i32 as usize;
            let share = across - across as i32 as f32;
            for (side, cover) in [(beyond.wrapping_sub(1), 1.0 - share), (beyond, share)] {
                if sides.contains(&side) {
                    let sums = &mut sums[step * to_next_step + side * to_next_side - first_row * WIDTH];
                    *sums = (f32x4::from(*sums) + inked * (cover * length)).to_array();
                }
            }
        }
    }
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

    pub fn add_line(&mut self, line: Segment, color: Rgb, ink: f32) {
        self.stroke(line, color, ink).draw(0, &mut self.sums);
    }

    /// A line for [`Self::add_strokes`].
    pub fn stroke(&self, line: Segment, color: Rgb, ink: f32) -> RasterStroke {
        let (from, to) = (self.to_pixels(line.from), self.to_pixels(line.to));
        let is_steep = (to.y - from.y).abs() > (to.x - from.x).abs();
        let [from, to] = [from, to].map(|Point { x, y }| {
            let (along, across) = if is_steep { (y, x) } else { (x, y) };
            AlongLine { along: along as f32, across: across as f32 }
        });
        let (start, end) = if from.along < to.along { (from, to) } else { (to, from) };
        let slope = (end.across - start.across) / (end.along - start.along).max(1e-6);
        RasterStroke { start, end: end.along, slope, is_steep, color, ink: ink * (1.0 + slope * slope).sqrt() }
    }

    /// Each thread draws all `strokes` in some rows, which stay in the processor's cache.
    pub fn add_strokes(&mut self, strokes: &[Vec<RasterStroke>]) {
        const ROWS_PER_BAND: usize = 32;
        self.sums.par_chunks_mut(ROWS_PER_BAND * WIDTH).enumerate().for_each(|(band, sums)| {
            strokes.iter().flatten().for_each(|stroke| stroke.draw(band * ROWS_PER_BAND, sums));
        });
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

#[cfg(test)]
mod tests {
    use super::*;
    use graphmaps_graph::geometry::tile::WORLD;

    #[test]
    fn bands_join_without_a_seam() {
        let mut rng = fastrand::Rng::with_seed(1);
        // On a coarse grid, many lines are level, upright, or on the border of a band.
        let mut point = |cells: u32| {
            let mut share = || f64::from(rng.u32(0..=cells)) / f64::from(cells);
            WORLD.max.stretched(Point::new(share(), share()))
        };
        let lines = [25, 1600, 100_000]
            .map(|cells| (0..400).map(|_| Segment::new(point(cells), point(cells))).collect::<Vec<_>>());
        let mut at_once = Raster::new(WORLD);
        let mut in_bands = Raster::new(WORLD);
        let mut strokes = Vec::new();
        for line in lines.concat() {
            at_once.add_line(line, Rgb([9, 8, 7]), 0.5);
            strokes.push(in_bands.stroke(line, Rgb([9, 8, 7]), 0.5));
        }
        in_bands.add_strokes(&[strokes]);
        assert!(at_once.sums == in_bands.sums);
        let ink: f64 = in_bands.sums.iter().map(|sums| f64::from(sums[3])).sum();
        let length: f64 = lines.concat().iter().map(|line| line.length() * WINDOW.x / WORLD.max.x).sum();
        assert!((ink / (0.5 * length) - 1.0).abs() < 0.01, "{ink} for {length}");
    }
}
