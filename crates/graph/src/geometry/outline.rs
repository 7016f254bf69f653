//! Shapes with any number of pieces and holes.

use std::sync::OnceLock;

use super::{Point, Rect, Segment};

/// A closed line. Its last point is its first.
pub type Ring = Vec<Point>;

/// One piece of an outline.
#[derive(Clone, Debug)]
pub struct Polygon {
    /// The outer ring, which runs anticlockwise, then the holes, which run clockwise.
    pub rings: Vec<Ring>,
    pub bounds: Rect,
    pub area: f64,
    triangles: OnceLock<Vec<[Point; 3]>>,
}

impl Polygon {
    pub fn contains(&self, point: Point) -> bool {
        self.bounds.contains(point) && self.rings.iter().filter(|ring| surrounds(ring, point)).count() % 2 == 1
    }

    pub fn sides(&self) -> impl Iterator<Item = Segment> {
        self.rings.iter().flat_map(|ring| Segment::along(ring))
    }

    /// Triangles that fill it. The first call works them out.
    pub fn triangles(&self) -> &[[Point; 3]] {
        self.triangles.get_or_init(|| {
            let mut corners = Vec::new();
            let mut hole_starts = Vec::new();
            for ring in &self.rings {
                if !corners.is_empty() {
                    hole_starts.push(corners.len() as u32);
                }
                corners.extend(&ring[1..]);
            }
            let mut indices: Vec<u32> = Vec::new();
            let offsets = corners.iter().map(|&corner: &Point| (corner - self.bounds.min).array());
            earcut::Earcut::new().earcut(offsets, &hole_starts, &mut indices);
            indices.as_chunks().0.iter().map(|triangle| triangle.map(|index| corners[index as usize])).collect()
        })
    }
}

/// Polygons that do not overlap, the largest first.
#[derive(Clone, Debug)]
pub struct Outline {
    pub polygons: Vec<Polygon>,
    pub bounds: Rect,
    pub area: f64,
}

impl Outline {
    /// The shape to the left of `rings`, which must not cross. Nothing if a hole lies in no piece.
    pub fn from_rings(rings: Vec<Ring>) -> Option<Self> {
        let mut polygons = Vec::new();
        let mut holes = Vec::new();
        for ring in rings {
            let area = signed_area(&ring);
            let bounds = Rect::around(ring.iter().copied());
            if area > 0.0 {
                polygons.push(Polygon { rings: vec![ring], bounds, area, triangles: OnceLock::new() });
            } else {
                holes.push((ring, area));
            }
        }
        polygons.sort_by(|a, b| b.area.total_cmp(&a.area));
        for (hole, area) in holes {
            let corner = *hole.first()?;
            let is_round_it =
                |polygon: &&mut Polygon| polygon.bounds.contains(corner) && surrounds(&polygon.rings[0], corner);
            let smallest = polygons.iter_mut().rfind(is_round_it)?;
            smallest.rings.push(hole);
            smallest.area += area;
        }
        let bounds = polygons.iter().map(|polygon| polygon.bounds).fold(Rect::EMPTY, Rect::union);
        Some(Self { bounds, area: polygons.iter().map(|polygon| polygon.area).sum(), polygons })
    }

    pub fn contains(&self, point: Point) -> bool {
        self.polygons.iter().any(|polygon| polygon.contains(point))
    }

    /// The stretches of the level line at `y` that lie inside it.
    pub fn spans_at(&self, y: f64) -> Vec<std::ops::Range<f64>> {
        let near = self.polygons.iter().filter(|polygon| (polygon.bounds.min.y..=polygon.bounds.max.y).contains(&y));
        let crossed = near.flat_map(Polygon::sides).filter(|side| (side.from.y > y) != (side.to.y > y));
        let mut crossings: Vec<f64> =
            crossed.map(|Segment { from, to }| from.lerp(to, (y - from.y) / (to.y - from.y)).x).collect();
        crossings.sort_by(f64::total_cmp);
        crossings.as_chunks().0.iter().map(|&[start, end]| start..end).collect()
    }
}

/// Above zero if `ring` runs anticlockwise.
fn signed_area(ring: &[Point]) -> f64 {
    Segment::along(ring).map(|side| (side.from - ring[0]).cross(side.to - ring[0])).sum::<f64>() / 2.0
}

/// Whether a ray from `point` to the right crosses `ring` an odd number of times.
pub fn surrounds(ring: &[Point], point: Point) -> bool {
    let is_crossed = |&Segment { from, to }: &Segment| {
        (from.y > point.y) != (to.y > point.y) && ((to - from).cross(point - from) > 0.0) == (to.y > from.y)
    };
    Segment::along(ring).filter(is_crossed).count() % 2 == 1
}

/// The part of the polygon with these `corners` that lies in `rect`, by the method of Sutherland and Hodgman.
pub fn clipped(mut corners: Vec<Point>, rect: Rect) -> Vec<Point> {
    for (axis, limit, sign) in
        [(0, rect.min.x, 1.0), (0, rect.max.x, -1.0), (1, rect.min.y, 1.0), (1, rect.max.y, -1.0)]
    {
        corners = cut(&corners, |point| (point.array()[axis] - limit) * sign);
    }
    corners
}

/// The part of the polygon with these `corners` on one side of a line. A point lies `inside_by` so much.
pub fn cut(corners: &[Point], inside_by: impl Fn(Point) -> f64) -> Vec<Point> {
    let mut kept = Vec::new();
    for (&from, &to) in corners.iter().zip(corners.iter().cycle().skip(1)) {
        let is_inside = inside_by(from) >= 0.0;
        if is_inside {
            kept.push(from);
        }
        if is_inside != (inside_by(to) >= 0.0) {
            // Measured from the inner end, a side that two polygons share is cut at one point.
            let (inner, outer) = if is_inside { (from, to) } else { (to, from) };
            kept.push(inner.lerp(outer, inside_by(inner) / (inside_by(inner) - inside_by(outer))));
        }
    }
    kept
}

#[cfg(test)]
mod tests {
    use super::*;

    fn square(half: f64) -> Ring {
        [(-1.0, -1.0), (1.0, -1.0), (1.0, 1.0), (-1.0, 1.0), (-1.0, -1.0)]
            .map(|(x, y)| Point::new(x, y) * half)
            .to_vec()
    }

    #[test]
    fn an_island_in_a_lake_keeps_its_own_pond() {
        let hole = |half| square(half).into_iter().rev().collect();
        let outline = Outline::from_rings(vec![hole(1.0), square(2.0), hole(3.0), square(4.0)]).unwrap();
        assert_eq!(outline.polygons.iter().map(|polygon| polygon.area).collect::<Vec<_>>(), [28.0, 12.0]);
        let is_land = [0.5, 1.5, 2.5, 3.5, 4.5].map(|x| outline.contains(Point::new(x, 0.1)));
        assert_eq!(is_land, [false, true, false, true, false]);
        let covered: f64 =
            outline.polygons[0].triangles().iter().map(|&[a, b, c]| (b - a).cross(c - a).abs() / 2.0).sum();
        assert_eq!(covered, 28.0);
        assert!(Outline::from_rings(vec![hole(1.0)]).is_none());
    }

    #[test]
    fn clipping_keeps_what_lies_in_the_box() {
        let mut part = clipped(square(1e9), Rect::new(Point::ZERO, Point::new(4.0, 3.0)));
        part.push(part[0]);
        assert!((signed_area(&part) - 12.0).abs() < 1e-5);
        assert!(clipped(square(1.0), Rect::new(Point::new(2.0, 2.0), Point::new(3.0, 3.0))).is_empty());
    }
}
