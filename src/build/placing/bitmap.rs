//! Where a new node's centre may not go: one bit for each two pixels, kept only near candidates.

use rayon::prelude::*;

use crate::build::SEPARATION;
use crate::build::area::{Area, CELL, Cell};
use crate::geometry::tile::WORLD;
use crate::geometry::{Point, Rect, Segment};
use crate::graph::Csr;

/// The side of a cell in bits, so that each of its rows is one `u64`.
const SIDE: i64 = 64;
/// The side of a bit, in pixels.
pub const BIT: f64 = CELL / SIDE as f64;
/// From the middle of a bit to its corners, in pixels. Shapes grow by this, so a free bit is free throughout.
const BIT_REACH: f64 = BIT * 0.71;

/// A centre keeps this many pixels from the edge of the map, so that routes can pass outside it.
const BORDER: f64 = SEPARATION * 0.7;

/// The rows of one cell, in which a set bit is taken.
type Bits = [u64; SIDE as usize];

/// Something to keep away from, by a distance in pixels.
#[derive(Clone, Copy)]
pub enum KeepOut {
    Line(Segment, f64),
    Box(Rect, f64),
}

impl KeepOut {
    pub fn disc(center: Point, radius: f64) -> Self {
        Self::Line(Segment::new(center, center), radius)
    }

    pub fn covers(self, point: Point, pixel: f64) -> bool {
        match self {
            Self::Line(segment, distance) => segment.distance(point) < distance * pixel,
            Self::Box(rect, distance) => rect.inflated(distance * pixel).contains(point),
        }
    }

    pub fn bounds(self, pixel: f64) -> Rect {
        match self {
            Self::Line(segment, distance) => segment.bounds().inflated((distance + BIT) * pixel),
            Self::Box(rect, distance) => rect.inflated((distance + BIT) * pixel),
        }
    }

    fn paint(self, bits: &mut Bits, origin: Point, pixel: f64) {
        // In these coordinates the middle of each bit is at whole numbers.
        let local = |point: Point| (point - origin) / (BIT * pixel) - Point::new(0.5, 0.5);
        let rows = |low: f64, high: f64| (low.ceil().max(0.0) as i64)..=(high.floor().min((SIDE - 1) as f64) as i64);
        let mut fill = |row: i64, left: f64, right: f64| {
            let columns = rows(left, right);
            if !columns.is_empty() {
                let ones = u64::MAX >> (SIDE - 1 - (columns.end() - columns.start()));
                bits[row as usize] |= ones << columns.start();
            }
        };
        match self {
            Self::Box(rect, distance) => {
                let rect = Rect::new(local(rect.min), local(rect.max)).inflated(distance / BIT);
                for row in rows(rect.min.y, rect.max.y) {
                    fill(row, rect.min.x, rect.max.x);
                }
            }
            Self::Line(segment, distance) => {
                let (from, to, radius) = (local(segment.from), local(segment.to), (distance + BIT_REACH) / BIT);
                let (along, length) = ((to - from).unit(), from.distance(to));
                for row in rows(from.y.min(to.y) - radius, from.y.max(to.y) + radius) {
                    let (mut left, mut right) = (f64::MAX, f64::MIN);
                    for end in [from, to].into_iter().filter(|end| (row as f64 - end.y).abs() <= radius) {
                        let half = (radius * radius - (row as f64 - end.y).powi(2)).max(0.0).sqrt();
                        (left, right) = (left.min(end.x - half), right.max(end.x + half));
                    }
                    // The outline's two straight sides.
                    for start in [radius, -radius].map(|side| from + along.perpendicular() * side) {
                        let travelled = (row as f64 - start.y) / along.y;
                        if (0.0..=length).contains(&travelled) {
                            let x = start.x + along.x * travelled;
                            (left, right) = (left.min(x), right.max(x));
                        }
                    }
                    fill(row, left, right);
                }
            }
        }
    }
}

pub struct Bitmap {
    area: Area,
    cells: Vec<Bits>,
}

impl Bitmap {
    /// Paints those of the `shapes` that reach into `area`. None may be much longer than a cell.
    pub fn new(area: Area, shapes: &[KeepOut]) -> Self {
        let grid = area.grid;
        let touched = |(index, shape): (usize, &KeepOut)| {
            area.numbers_meeting(shape.bounds(grid.pixel)).map(move |cell| (cell, index as u32))
        };
        let pairs: Vec<(u32, u32)> = shapes.par_iter().enumerate().flat_map_iter(touched).collect();
        let shapes_of = Csr::group(area.cells.len(), pairs.iter().copied());
        let paint = |(number, &cell): (usize, &Cell)| {
            let mut bits = [0; SIDE as usize];
            for &shape in &shapes_of[number as u32] {
                shapes[shape as usize].paint(&mut bits, grid.rect(cell).min, grid.pixel);
            }
            bits
        };
        Self { cells: area.cells.par_iter().enumerate().map(paint).collect(), area }
    }

    pub fn paint(&mut self, shape: KeepOut) {
        let grid = self.area.grid;
        for cell in grid.covering(shape.bounds(grid.pixel)) {
            if let Some(number) = self.area.number(cell) {
                shape.paint(&mut self.cells[number as usize], grid.rect(cell).min, grid.pixel);
            }
        }
    }

    pub fn is_free(&self, point: Point) -> bool {
        if !self.is_inside(point) {
            return false;
        }
        let (row, column) = self.bit_at(point);
        let Some(cell) = self.area.number((row / SIDE, column / SIDE)) else { return false };
        let bits = self.cells[cell as usize][(row % SIDE) as usize];
        bits & (1 << (column % SIDE)) == 0
    }

    /// `point` if it is free, or else the nearest free spot within `reach` pixels that `is_allowed`.
    /// Of each row of bits, only the first free spot to the left and to the right is asked about.
    pub fn nearest_free(&self, point: Point, reach: f64, is_allowed: impl Fn(Point) -> bool) -> Option<Point> {
        if self.is_free(point) {
            return Some(point);
        }
        let (grid, (row, column)) = (self.area.grid, self.bit_at(point));
        let (mut best, mut least) = (None, (reach / BIT).powi(2) as i64 + 1);
        for cell in grid.covering(Rect::at(point).inflated(reach * grid.pixel)) {
            let Some(number) = self.area.number(cell) else { continue };
            let (first_row, first_column) = (cell.0 * SIDE, cell.1 * SIDE);
            let pivot = (column - first_column).clamp(0, SIDE - 1);
            for (y, bits) in (first_row..).zip(self.cells[number as usize]).filter(|(_, bits)| *bits != u64::MAX) {
                for x in free_bits_beside(pivot, bits).map(|x| first_column + x) {
                    let distance = (x - column).pow(2) + (y - row).pow(2);
                    let spot = || Point::new(x as f64 + 0.5, y as f64 + 0.5) * (BIT * grid.pixel);
                    if distance < least && self.is_inside(spot()) && is_allowed(spot()) {
                        (best, least) = (Some(spot()), distance);
                    }
                }
            }
        }
        best
    }

    fn is_inside(&self, point: Point) -> bool {
        WORLD.inflated(-BORDER * self.area.grid.pixel).contains(point)
    }

    fn bit_at(&self, point: Point) -> (i64, i64) {
        let size = BIT * self.area.grid.pixel;
        ((point.y / size) as i64, (point.x / size) as i64)
    }
}

/// The nearest free bit of a row at or to the left of `pivot`, and that at or to the right, where there is one.
fn free_bits_beside(pivot: i64, taken: u64) -> impl Iterator<Item = i64> {
    let free = !taken;
    let left = pivot - i64::from((free << (SIDE - 1 - pivot)).leading_zeros());
    let right = pivot + i64::from((free >> pivot).trailing_zeros());
    [left, right].into_iter().filter(|column| (0..SIDE).contains(column))
}
