//! A static index of points. The build makes several for each layer, over millions of points,
//! where an R-tree's bulk load would take most of the layer's time.

use std::ops::{ControlFlow, RangeInclusive};

use rayon::prelude::*;

use super::{Point, Rect, Segment};
use crate::csr::Csr;

const LEAF: usize = 12;
/// A bucket has this many points on average.
const BUCKET: f64 = 3.0;
/// Below this size a subtree is not worth a task of its own.
const PARALLEL_FROM: usize = 8192;
/// The box of a segment up to this many times the reach is tight enough, and far cheaper to test.
const SHORT_SEGMENT: f64 = 24.0;

/// Points with a value each, in a grid of square *buckets*. Where many crowd into one, they are a k-d tree:
/// the middle of each slice splits it along x or y in turn.
pub struct KdTree<T = u32> {
    grid: Buckets,
    /// Row by row.
    buckets: Csr<(Point, T)>,
}

#[derive(Clone, Copy)]
struct Buckets {
    origin: Point,
    per_unit: f64,
    columns: u32,
    rows: u32,
}

impl Buckets {
    fn over(bounds: Rect, points: usize) -> Self {
        let size = bounds.size();
        let count = (points as f64 / BUCKET).max(1.0);
        // The second is for points on a line.
        let per_unit = 1.0 / (size.x * size.y / count).sqrt().max(bounds.longer_side() / count);
        if points <= LEAF || !per_unit.is_normal() {
            return Self { origin: Point::ZERO, per_unit: 0.0, columns: 1, rows: 1 };
        }
        let [columns, rows] = (size * per_unit).array().map(|buckets| buckets as u32 + 1);
        Self { origin: bounds.min, per_unit, columns, rows }
    }

    #[inline]
    fn column_at(self, x: f64) -> u32 {
        (((x - self.origin.x) * self.per_unit) as u32).min(self.columns - 1)
    }

    #[inline]
    fn row_at(self, y: f64) -> u32 {
        (((y - self.origin.y) * self.per_unit) as u32).min(self.rows - 1)
    }

    /// The columns of `row` that `segment` may come within `reach` of.
    fn columns_near(self, row: u32, segment: Segment, reach: f64) -> Option<RangeInclusive<u32>> {
        let mut band = segment.bounds();
        if self.rows > 1 {
            // Rounding cannot move a point by this share of a bucket.
            const SAFETY: f64 = 0.01;
            let y_of = |row: f64| self.origin.y + row / self.per_unit;
            band.min.y = y_of(f64::from(row) - SAFETY) - reach;
            band.max.y = y_of(f64::from(row) + 1.0 + SAFETY) + reach;
        }
        let part = segment.clipped(band)?.bounds().inflated(reach);
        Some(self.column_at(part.min.x)..=self.column_at(part.max.x))
    }
}

impl<T: Copy + Send + Sync> KdTree<T> {
    pub fn new(items: Vec<(Point, T)>) -> Self {
        let grid = Buckets::over(Rect::around(items.iter().map(|item| item.0)), items.len());
        let bucket_of = |(point, _): &(Point, T)| grid.row_at(point.y) * grid.columns + grid.column_at(point.x);
        let bucket_of: Vec<u32> = items.par_iter().with_min_len(PARALLEL_FROM).map(bucket_of).collect();
        let numbers = Csr::group((grid.rows * grid.columns) as usize, bucket_of.iter().copied().zip(0u32..));
        let sorted = numbers.items.par_iter().with_min_len(PARALLEL_FROM).map(|&number| items[number as usize]);
        let sorted = sorted.collect();
        let mut buckets = numbers.with_items(sorted);
        buckets.par_for_each_row(|_, items| arrange(items, true));
        Self { grid, buckets }
    }

    pub fn for_each_in(&self, rect: Rect, mut visit: impl FnMut(Point, T)) {
        let _ = self.walk_box(rect, &mut |point, id| {
            visit(point, id);
            ControlFlow::Continue(())
        });
    }

    /// Whether a point that `counts` lies nearer than `reach` to `segment`.
    pub fn any_near(&self, segment: Segment, reach: f64, mut counts: impl FnMut(Point, T) -> bool) -> bool {
        let mut test = |point, id| {
            let hit = segment.distance_squared(point) < reach * reach && counts(point, id);
            if hit { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        };
        let bounds = segment.bounds().inflated(reach);
        if bounds.longer_side() < SHORT_SEGMENT * reach {
            return self.walk_box(bounds, &mut test).is_break();
        }
        let wanted = |part: Rect| segment.meets(part.inflated(reach));
        (self.grid.row_at(bounds.min.y)..=self.grid.row_at(bounds.max.y)).any(|row| {
            let columns = self.grid.columns_near(row, segment, reach);
            columns.is_some_and(|columns| self.walk_row(row, columns, bounds, &wanted, &mut test).is_break())
        })
    }

    /// Whether a point that `counts` lies nearer than `reach` to `center`.
    pub fn any_within(&self, center: Point, reach: f64, mut counts: impl FnMut(Point, T) -> bool) -> bool {
        let mut test = |point: Point, id| {
            let hit = (point - center).length_squared() < reach * reach && counts(point, id);
            if hit { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        };
        self.walk_box(Rect::at(center).inflated(reach), &mut test).is_break()
    }

    #[inline]
    fn walk_box(&self, rect: Rect, visit: &mut impl FnMut(Point, T) -> ControlFlow<()>) -> ControlFlow<()> {
        let (first, last) = (self.grid.column_at(rect.min.x), self.grid.column_at(rect.max.x));
        if first <= last {
            for row in self.grid.row_at(rect.min.y)..self.grid.row_at(rect.max.y) + 1 {
                self.walk_row(row, first..=last, rect, &|_| true, visit)?;
            }
        }
        ControlFlow::Continue(())
    }

    #[inline]
    fn walk_row(
        &self,
        row: u32,
        columns: RangeInclusive<u32>,
        rect: Rect,
        wanted: &impl Fn(Rect) -> bool,
        visit: &mut impl FnMut(Point, T) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        let first = row * self.grid.columns;
        let mut buckets = first + columns.start()..first + columns.end() + 1;
        let items = &self.buckets.items[self.buckets.span_of_rows(buckets.clone())];
        if items.len() <= LEAF * buckets.len() {
            return scan(items, rect, visit);
        }
        buckets.try_for_each(|bucket| walk(&self.buckets[bucket], true, rect, wanted, visit))
    }
}

#[inline]
fn scan<T: Copy>(
    items: &[(Point, T)],
    rect: Rect,
    visit: &mut impl FnMut(Point, T) -> ControlFlow<()>,
) -> ControlFlow<()> {
    for &(point, id) in items {
        // One branch for all four sides is mispredicted far less often than one for each.
        if (point.x >= rect.min.x) & (point.x <= rect.max.x) & (point.y >= rect.min.y) & (point.y <= rect.max.y) {
            visit(point, id)?;
        }
    }
    ControlFlow::Continue(())
}

fn coordinate(point: Point, by_x: bool) -> f64 {
    if by_x { point.x } else { point.y }
}

fn arrange<T: Send>(items: &mut [(Point, T)], by_x: bool) {
    let count = items.len();
    if count <= LEAF {
        return;
    }
    let (low, _, high) =
        items.select_nth_unstable_by(count / 2, |a, b| coordinate(a.0, by_x).total_cmp(&coordinate(b.0, by_x)));
    if count >= PARALLEL_FROM {
        rayon::join(|| arrange(low, !by_x), || arrange(high, !by_x));
    } else {
        arrange(low, !by_x);
        arrange(high, !by_x);
    }
}

/// Visits the points in `rect`, leaving out each part of it that is not `wanted`.
fn walk<T: Copy>(
    items: &[(Point, T)],
    by_x: bool,
    rect: Rect,
    wanted: &impl Fn(Rect) -> bool,
    visit: &mut impl FnMut(Point, T) -> ControlFlow<()>,
) -> ControlFlow<()> {
    if items.len() <= LEAF {
        return scan(items, rect, visit);
    }
    let middle = items.len() / 2;
    let (pivot, id) = items[middle];
    let split = coordinate(pivot, by_x);
    if split < coordinate(rect.min, by_x) {
        return walk(&items[middle + 1..], !by_x, rect, wanted, visit);
    }
    if split > coordinate(rect.max, by_x) {
        return walk(&items[..middle], !by_x, rect, wanted, visit);
    }
    if !wanted(rect) {
        return ControlFlow::Continue(());
    }
    if rect.contains(pivot) {
        visit(pivot, id)?;
    }
    let (mut low, mut high) = (rect, rect);
    if by_x {
        (low.max.x, high.min.x) = (split, split);
    } else {
        (low.max.y, high.min.y) = (split, split);
    }
    walk(&items[..middle], !by_x, low, wanted, visit)?;
    walk(&items[middle + 1..], !by_x, high, wanted, visit)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn queries_agree_with_a_scan() {
        let mut rng = fastrand::Rng::with_seed(1);
        let shapes: [fn(f64, f64) -> Point; 5] = [
            Point::new,
            |x, y| Point::new(x.powi(6) / 300f64.powi(5), y.powi(6) / 300f64.powi(5)),
            |x, _| Point::new(x, 7.0),
            |_, y| Point::new(7.0, y),
            |_, _| Point::new(7.0, 7.0),
        ];
        for (shape, count) in shapes.into_iter().flat_map(|shape| [(shape, 0), (shape, 5), (shape, 900)]) {
            let mut coordinates = || (f64::from(rng.u32(0..300)), f64::from(rng.u32(0..300)));
            let points: Vec<Point> = (0..count).map(|_| coordinates()).map(|(x, y)| shape(x, y)).collect();
            let tree = KdTree::new(points.iter().copied().zip(0..).collect());
            for _ in 0..300 {
                let [from, to] =
                    [coordinates(), coordinates()].map(|(x, y)| Point::new(x, y) * 1.2 - Point::new(30.0, 30.0));
                let segment = Segment::new(from, to);
                let mut near = 0;
                let mut inside = 0;
                tree.any_near(segment, 2.5, |_, _| {
                    near += 1;
                    false
                });
                tree.for_each_in(segment.bounds(), |_, _| inside += 1);
                assert_eq!(near, points.iter().filter(|&&p| segment.distance_squared(p) < 6.25).count());
                assert_eq!(inside, points.iter().filter(|&&p| segment.bounds().contains(p)).count());
                assert_eq!(tree.any_within(from, 9.0, |_, _| true), points.iter().any(|p| p.distance(from) < 9.0));
            }
        }
    }
}
