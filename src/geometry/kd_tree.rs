//! A static index of points. The build makes several for each layer, over millions of points,
//! where an R-tree's bulk load would take most of the layer's time.

use std::ops::ControlFlow;

use super::{Point, Rect, Segment};

const LEAF: usize = 12;
/// Below this size a subtree is not worth a task of its own.
const PARALLEL_FROM: usize = 8192;
/// The box of a segment up to this many times the reach is tight enough, and far cheaper to test.
const SHORT_SEGMENT: f64 = 24.0;

/// Points with a value each, stored so that every slice's middle splits it along x or y in turn.
#[derive(Default)]
pub(crate) struct KdTree<T = u32> {
    items: Vec<(Point, T)>,
}

impl<T: Copy + Send> KdTree<T> {
    pub fn new(mut items: Vec<(Point, T)>) -> Self {
        arrange(&mut items, true);
        Self { items }
    }

    pub fn for_each_in(&self, rect: Rect, mut visit: impl FnMut(Point, T)) {
        let _ = walk(&self.items, true, rect, &|_| true, &mut |point, id| {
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
            walk(&self.items, true, bounds, &|_| true, &mut test).is_break()
        } else {
            walk(&self.items, true, bounds, &|part: Rect| segment.meets(part.inflated(reach)), &mut test).is_break()
        }
    }

    pub fn any_within(&self, center: Point, reach: f64, counts: impl FnMut(Point, T) -> bool) -> bool {
        self.any_near(Segment::new(center, center), reach, counts)
    }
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
        return items.iter().filter(|item| rect.contains(item.0)).try_for_each(|&(point, id)| visit(point, id));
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
        let mut point = || Point::new(rng.u32(0..300).into(), rng.u32(0..300).into());
        let points: Vec<Point> = (0..900).map(|_| point()).collect();
        let tree = KdTree::new(points.iter().copied().zip(0..).collect());
        for _ in 0..300 {
            let segment = Segment::new(point(), point());
            let (mut near, mut inside) = (0, 0);
            tree.any_near(segment, 2.5, |_, _| {
                near += 1;
                false
            });
            tree.for_each_in(segment.bounds(), |_, _| inside += 1);
            assert_eq!(near, points.iter().filter(|&&p| segment.distance_squared(p) < 6.25).count());
            assert_eq!(inside, points.iter().filter(|&&p| segment.bounds().contains(p)).count());
        }
    }
}
