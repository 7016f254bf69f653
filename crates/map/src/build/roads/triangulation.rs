//! The constrained Delaunay triangulation of one block of the [mesh](super::mesh).

use graphmaps_graph::geometry::Point;
use spade::handles::{FixedVertexHandle, VertexHandle};
use spade::{ConstrainedDelaunayTriangulation, HasPosition, Point2, Triangulation};

/// A triangle is flat if the cosine of an angle is below minus this, which is past about 110 degrees.
const FLAT: f64 = 0.35;

struct Corner {
    position: Point,
    index: usize,
}

impl HasPosition for Corner {
    type Scalar = f64;

    fn position(&self) -> Point2<f64> {
        Point2::new(self.position.x, self.position.y)
    }
}

/// The sides of the triangles between `points`, as the indexes of their ends.
///
/// No side crosses one of the `constraints`, unless that crosses another. The long side of a flat triangle is left out
/// if routes `can_pass` the corner that faces it, since going by that corner is hardly any longer.
pub fn sides(
    points: impl Iterator<Item = Point>,
    constraints: &[[usize; 2]],
    can_pass: impl Fn(usize) -> bool,
) -> Vec<[usize; 2]> {
    let corners: Vec<Corner> = points.enumerate().map(|(index, position)| Corner { position, index }).collect();
    let mut handles: Vec<Option<FixedVertexHandle>> = vec![None; corners.len()];
    // Only coordinates that are not finite, or far beyond a block, are refused.
    let Ok(mut mesh) = ConstrainedDelaunayTriangulation::<Corner>::bulk_load(corners) else { return Vec::new() };
    for vertex in mesh.vertices() {
        handles[vertex.data().index] = Some(vertex.fix());
    }
    // Most constraints are sides already, so adding the others afterwards is quicker than loading with all of them.
    // Of points in one place, only one has a handle.
    for ends in constraints {
        if let [Some(from), Some(to)] = ends.map(|end| handles[end])
            && mesh.get_edge_from_neighbors(from, to).is_none()
        {
            mesh.try_add_constraint(from, to);
        }
    }

    let mut sides = Vec::with_capacity(mesh.num_undirected_edges());
    for edge in mesh.undirected_edges().map(|edge| edge.as_directed()) {
        let [from, to] = edge.vertices().map(|vertex| (vertex.data().position, vertex.data().index));
        let is_flat_at = |facing: VertexHandle<'_, Corner, _, _, _>| {
            let [a, b] = [from.0, to.0].map(|end| end - facing.data().position);
            let product = a.dot(b);
            product * product.abs() < -FLAT.powi(2) * a.length_squared() * b.length_squared()
                && can_pass(facing.data().index)
        };
        if !edge.opposite_vertex().is_some_and(is_flat_at) && !edge.rev().opposite_vertex().is_some_and(is_flat_at) {
            sides.push([from.1, to.1]);
        }
    }
    sides
}

#[cfg(test)]
mod tests {
    use super::*;

    fn crosses(points: &[Point], side: [usize; 2], other: [usize; 2]) -> bool {
        let separates = |[a, b]: [Point; 2], [c, d]: [Point; 2]| (b - a).cross(c - a) * (b - a).cross(d - a) < 0.0;
        let [side, other] = [side, other].map(|ends| ends.map(|end| points[end]));
        separates(side, other) && separates(other, side)
    }

    #[test]
    fn no_side_crosses_a_road() {
        for seed in 0..50 {
            let mut random = fastrand::Rng::with_seed(seed);
            // Roads in rows, which cannot cross each other, among points that often lie on a line or a circle.
            let ends = |row: u8| [0.5, 40.5].map(|x| Point::new(x, f64::from(row) * 4.0 + x / 41.0));
            let mut points: Vec<Point> = (0..10).flat_map(ends).collect();
            let roads: Vec<[usize; 2]> = (0..10).map(|row| [2 * row, 2 * row + 1]).collect();
            points.extend((0..300).map(|_| Point::new(random.u8(..42).into(), random.u8(..42).into())));
            let crossings = |constraints: &[[usize; 2]]| {
                let found = sides(points.iter().copied(), constraints, |_| true);
                assert!(found.len() > 400);
                found.iter().filter(|&&side| roads.iter().any(|&road| crosses(&points, side, road))).count()
            };
            assert!(crosses(&points, [0, 3], [1, 2]) && crossings(&[]) > 0);
            assert_eq!(crossings(&roads), 0, "seed {seed}");
        }
    }

    #[test]
    fn roads_that_cross_or_have_no_length_are_no_fault() {
        let points = [(0.0, 0.0), (9.0, 0.0), (9.0, 9.0), (0.0, 9.0), (0.0, 9.0)].map(|(x, y)| Point::new(x, y));
        let found = sides(points.into_iter(), &[[0, 2], [1, 3], [1, 4], [3, 4]], |_| true);
        assert_eq!(found.len(), 5);
        assert!(sides(points.into_iter().take(1), &[], |_| true).is_empty());
    }
}
