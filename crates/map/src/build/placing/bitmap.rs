//! Where a new node's centre may not go: one bit for each two pixels.
//!
//! Most nodes stay where they are, and the others move by a few bits. So no bit is stored. Each cell lists the shapes
//! that reach into it, and the bits round a node are painted when it needs them.

use std::ops::Range;

use crate::build::SEPARATION;
use crate::build::area::{Area, CELL};
use graphmaps_graph::csr::Csr;
use graphmaps_graph::geometry::tile::WORLD;
use graphmaps_graph::geometry::{Point, Rect, Segment};

/// The side of a cell in bits, so that each of its rows is one `u64`.
const SIDE: i64 = 64;
/// The side of a bit, in pixels.
pub const BIT: f64 = CELL / SIDE as f64;
/// From the middle of a bit to its corners, in pixels. Shapes grow by this, so a free bit is free throughout.
const BIT_REACH: f64 = BIT * 0.71;

/// In pixels.
const FIRST_REACHES: [f64; 2] = [10.0, 30.0];
/// A centre keeps this many pixels from the edge of the map, so that routes can pass outside it.
const BORDER: f64 = SEPARATION * 0.7;

/// Something to keep away from, by a distance in pixels.
#[derive(Clone, Copy)]
pub enum KeepOut {
    Disc(Point, f64),
    Line(Segment, f64),
    Box(Rect, f64),
}

impl KeepOut {
    pub fn covers(self, point: Point, pixel: f64) -> bool {
        match self {
            Self::Disc(center, distance) => (center - point).length_squared() < (distance * pixel).powi(2),
            Self::Line(segment, distance) => segment.distance_squared(point) < (distance * pixel).powi(2),
            Self::Box(rect, distance) => rect.inflated(distance * pixel).contains(point),
        }
    }

    fn bounds(self, pixel: f64) -> Rect {
        let (rect, distance) = match self {
            Self::Disc(center, distance) => (Rect::at(center), distance),
            Self::Line(segment, distance) => (segment.bounds(), distance),
            Self::Box(rect, distance) => (rect, distance),
        };
        rect.inflated((distance + BIT) * pixel)
    }

    /// The shape that covers the middles of the bits that this one takes.
    fn grown(self) -> Self {
        match self {
            Self::Disc(center, distance) => Self::Disc(center, distance + BIT_REACH),
            Self::Line(segment, distance) => Self::Line(segment, distance + BIT_REACH),
            Self::Box(..) => self,
        }
    }

    /// In bits from the `origin` of a cell, with the middle of each bit at whole numbers.
    fn in_bits(self, origin: Point, pixel: f64) -> Self {
        let local = |point: Point| (point - origin) * (1.0 / (BIT * pixel)) - Point::new(0.5, 0.5);
        match self {
            Self::Disc(center, distance) => Self::Disc(local(center), distance / BIT),
            Self::Line(Segment { from, to }, distance) => {
                Self::Line(Segment::new(local(from), local(to)), distance / BIT)
            }
            Self::Box(rect, distance) => Self::Box(Rect::new(local(rect.min), local(rect.max)), distance / BIT),
        }
    }

    /// Visits each of the `rows` that it may reach, with from where to where it covers that. It must be in bits.
    fn for_each_span(self, rows: Range<i64>, mut visit: impl FnMut(i64, f64, f64)) {
        let within = |low: f64, high: f64| rows.start.max(at_or_after(low))..rows.end.min(1 - at_or_after(-high));
        let of_disc = |center: Point, radius: f64, y: f64| match radius * radius - (y - center.y).powi(2) {
            squared if squared >= 0.0 => (center.x - squared.sqrt(), center.x + squared.sqrt()),
            _ => (f64::MAX, f64::MIN),
        };
        match self {
            Self::Box(rect, distance) => {
                let Rect { min, max } = rect.inflated(distance);
                within(min.y, max.y).for_each(|row| visit(row, min.x, max.x));
            }
            Self::Disc(center, radius) => {
                for row in within(center.y - radius, center.y + radius) {
                    let (left, right) = of_disc(center, radius, row as f64);
                    visit(row, left, right);
                }
            }
            Self::Line(Segment { from, to }, radius) => {
                let aside = (to - from).unit().perpendicular() * radius;
                let per_row = 1.0 / (to.y - from.y);
                for row in within(from.y.min(to.y) - radius, from.y.max(to.y) + radius) {
                    let (first, second) = (of_disc(from, radius, row as f64), of_disc(to, radius, row as f64));
                    let (mut left, mut right) = (first.0.min(second.0), first.1.max(second.1));
                    // The outline's two straight sides.
                    for start in [from + aside, from - aside] {
                        let share = (row as f64 - start.y) * per_row;
                        if (0.0..=1.0).contains(&share) {
                            let x = start.x + (to.x - from.x) * share;
                            (left, right) = (left.min(x), right.max(x));
                        }
                    }
                    visit(row, left, right);
                }
            }
        }
    }
}

/// As `f64::ceil`, which is a call on most processors.
fn at_or_after(value: f64) -> i64 {
    (value as i64).saturating_add(i64::from(value > value as i64 as f64))
}

/// The bits from `left` to `right`, as far as a row has them.
fn bits_between(left: f64, right: f64) -> u64 {
    let (first, last) = (at_or_after(left).max(0), (-at_or_after(-right)).min(SIDE - 1));
    if first <= last { u64::MAX >> (SIDE - 1 - (last - first)) << first } else { 0 }
}

/// The shape with a number, if there is one. None may be much longer than a cell.
pub type ShapeOf<'a> = Box<dyn Fn(usize) -> Option<KeepOut> + Sync + 'a>;

pub struct Bitmap<'a> {
    area: Area,
    shape_of: ShapeOf<'a>,
    /// The numbers of the shapes that it began with.
    first_in_cell: Csr<u32>,
    /// Each with the place here of the one that was added to the same cell before it.
    added: Vec<(KeepOut, Option<u32>)>,
    last_added_in_cell: Vec<Option<u32>>,
}

impl<'a> Bitmap<'a> {
    /// Begins with the shapes that have a number below `count`, as far as they reach into `area`.
    pub fn new(area: Area, count: usize, shape_of: ShapeOf<'a>) -> Self {
        let first_in_cell = area.index(count, |number| Some(shape_of(number)?.bounds(area.grid.pixel)));
        Self { last_added_in_cell: vec![None; area.cells.len()], area, shape_of, first_in_cell, added: Vec::new() }
    }

    pub fn add(&mut self, shape: KeepOut) {
        for cell in self.area.numbers_meeting(shape.bounds(self.area.grid.pixel)) {
            let before = self.last_added_in_cell[cell as usize].replace(self.added.len() as u32);
            self.added.push((shape, before));
        }
    }

    /// The shapes that may cover `point`, unless it is outside the area.
    pub fn shapes_near(&self, point: Point) -> impl Iterator<Item = KeepOut> {
        self.area.number_at(point).into_iter().flat_map(|cell| self.shapes_in(cell))
    }

    fn shapes_in(&self, cell: u32) -> impl Iterator<Item = KeepOut> {
        let first = self.first_in_cell[cell].iter().filter_map(|&number| (self.shape_of)(number as usize));
        first.chain(self.added_in(cell))
    }

    fn added_in(&self, cell: u32) -> impl Iterator<Item = KeepOut> {
        let places =
            std::iter::successors(self.last_added_in_cell[cell as usize], |&place| self.added[place as usize].1);
        places.map(|place| self.added[place as usize].0)
    }

    pub fn is_free(&self, point: Point) -> bool {
        let cell = self.area.number_at(point).filter(|_| self.is_inside(point));
        cell.is_some_and(|cell| self.is_clear_of(self.shapes_in(cell), point))
    }

    /// For a `point` that was free when there were fewer shapes. This is far quicker.
    pub fn is_still_free(&self, point: Point) -> bool {
        self.area.number_at(point).is_some_and(|cell| self.is_clear_of(self.added_in(cell), point))
    }

    fn is_clear_of(&self, mut shapes: impl Iterator<Item = KeepOut>, point: Point) -> bool {
        let middle = self.middle_of(self.bit_at(point));
        !shapes.any(|shape| shape.grown().covers(middle, self.area.grid.pixel))
    }

    /// The nearest spot within `reach` pixels of `point` that is free and `is_allowed`. It may be `point` itself.
    /// Of each row of bits in a cell, only the first free spot to the left and to the right is asked about.
    pub fn nearest_free(&self, point: Point, reach: f64, is_allowed: impl Fn(Point) -> bool) -> Option<Point> {
        if self.is_free(point) && is_allowed(point) {
            return Some(point);
        }
        // Most find a spot close by, so they look there first.
        let nearer = FIRST_REACHES.into_iter().filter(|&nearer| 1.5 * nearer < reach);
        nearer.chain([reach]).find_map(|reach| self.nearest_free_bit(point, reach, &is_allowed))
    }

    fn nearest_free_bit(&self, point: Point, reach: f64, is_allowed: &impl Fn(Point) -> bool) -> Option<Point> {
        let grid = self.area.grid;
        let (row, column) = self.bit_at(point);
        let bits = (reach / BIT) as i64;
        if bits == 0 {
            return None;
        }
        let window = Rect::at(self.middle_of((row, column))).inflated(bits as f64 * BIT * grid.pixel);
        let mut best = None;
        let mut least = (reach / BIT).powi(2) as i64 + 1;
        for cell in grid.covering(window) {
            let Some(number) = self.area.number(cell) else { continue };
            let first_row = cell.0 * SIDE;
            let first_column = cell.1 * SIDE;
            let rows = (row - bits - first_row).max(0)..(row + bits + 1 - first_row).min(SIDE);
            let mut taken = [0; SIDE as usize];
            for shape in self.shapes_in(number).filter(|shape| shape.bounds(grid.pixel).meets(window)) {
                let shape = shape.grown().in_bits(grid.rect(cell).min, grid.pixel);
                shape.for_each_span(rows.clone(), |y, left, right| taken[y as usize] |= bits_between(left, right));
            }
            let pivot = (column - first_column).clamp(0, SIDE - 1);
            for (y, taken) in rows.map(|y| (first_row + y, taken[y as usize])) {
                for x in free_bits_beside(pivot, taken).map(|x| first_column + x) {
                    let distance = (x - column).pow(2) + (y - row).pow(2);
                    let spot = self.middle_of((y, x));
                    if distance < least && self.is_inside(spot) && is_allowed(spot) {
                        (best, least) = (Some(spot), distance);
                    }
                }
            }
        }
        best
    }

    fn is_inside(&self, point: Point) -> bool {
        WORLD.inflated(-BORDER * self.area.grid.pixel).contains(point)
    }

    /// Its row and its column.
    fn bit_at(&self, point: Point) -> (i64, i64) {
        let size = BIT * self.area.grid.pixel;
        ((point.y / size) as i64, (point.x / size) as i64)
    }

    fn middle_of(&self, (row, column): (i64, i64)) -> Point {
        Point::new(column as f64 + 0.5, row as f64 + 0.5) * (BIT * self.area.grid.pixel)
    }
}

/// The nearest free bit of a row at or to the left of `pivot`, and that at or to the right, where there is one.
fn free_bits_beside(pivot: i64, taken: u64) -> impl Iterator<Item = i64> {
    let free = !taken;
    let left = pivot - i64::from((free << (SIDE - 1 - pivot)).leading_zeros());
    let right = pivot + i64::from((free >> pivot).trailing_zeros());
    [left, right].into_iter().filter(|column| (0..SIDE).contains(column))
}

#[cfg(test)]
mod tests {
    use rayon::prelude::*;

    use super::*;
    use crate::build::area::CellGrid;
    use graphmaps_graph::geometry::tile::pixel;

    #[test]
    fn the_nearest_free_spot_is_that_of_a_search_through_all_bits() {
        let mut rng = fastrand::Rng::with_seed(1);
        let mut point = |size: f64| Point::new(rng.f64(), rng.f64()) * (size * pixel(0));
        let mut shapes = Vec::new();
        for _ in 0..40 {
            let [a, b] = [point(400.0), point(400.0)];
            shapes.push(KeepOut::Disc(point(400.0), 21.0));
            shapes.push(KeepOut::Line(Segment::new(a, a + point(90.0) - point(90.0)), 8.0));
            shapes.push(KeepOut::Box(Rect::new(b, b + point(40.0)), 6.0));
        }
        let area = Area::covering(CellGrid::of(0), [WORLD].into_par_iter());
        let mut bitmap = Bitmap::new(area, 60, Box::new(|number| Some(shapes[number])));
        for &shape in &shapes[60..] {
            bitmap.add(shape);
        }
        let mut pushed = 0;
        // At the map's border, the first free bit of a row can be too far out.
        for start in
            (0..200).map(|_| point(350.0) + Point::new(45.0, 45.0) * pixel(0)).filter(|&start| !bitmap.is_free(start))
        {
            let (row, column) = bitmap.bit_at(start);
            let distance = |(y, x): (i64, i64)| (y - row).pow(2) + (x - column).pow(2);
            let near = (row - 13..=row + 13).flat_map(|y| (column - 13..=column + 13).map(move |x| (y, x)));
            let least = near.filter(|&bit| bitmap.is_free(bitmap.middle_of(bit))).map(distance).min();
            let found = bitmap.nearest_free(start, 26.0, |_| true).map(|spot| distance(bitmap.bit_at(spot)));
            assert_eq!(found, least.filter(|&least| least <= 13 * 13));
            pushed += usize::from(found.is_some());
        }
        assert!(pushed > 50);
    }
}
