//! The room that is left for a node that makes do with less than the usual space round it.

use super::bitmap::{Bitmap, Shape};
use super::obstacles;
use super::region::Region;
use super::state::State;
use crate::geometry::Point;
use crate::map::NODE_RADIUS;

/// Between the centres of two dots that just do not overlap, in pixels.
const TOUCHING: f64 = 2.0 * NODE_RADIUS + 0.1;

pub struct TightRoom {
    dots_and_roads: Bitmap,
    /// Those that reach into each cell. The bitmap errs by a pixel or two, and would move a dot that overlaps nothing.
    shapes_in_cell: Vec<Vec<Shape>>,
    labels: Bitmap,
    region: Region,
}

impl TightRoom {
    pub fn new(state: &State, layer: u8, region: Region) -> Self {
        let labels: Vec<Shape> = obstacles::labels(state, layer).collect();
        let mut room = Self {
            dots_and_roads: Bitmap::new(region.clone(), &[]),
            shapes_in_cell: vec![Vec::new(); region.cells.len()],
            labels: Bitmap::new(region.clone(), &labels),
            region,
        };
        for shape in obstacles::roads(state, layer).into_iter().chain(obstacles::dots(state, TOUCHING)) {
            room.add(shape);
        }
        room
    }

    pub fn add_dot(&mut self, center: Point) {
        self.add(Shape::disc(center, TOUCHING));
    }

    /// `start`, or if a dot there would overlap a dot or a road, the nearest free spot within `reach` pixels.
    /// Nothing if a label would cover it.
    pub fn spot(&self, start: Point, reach: f64) -> Option<Point> {
        let shapes = &self.shapes_in_cell[self.region.number_at(start)? as usize];
        let overlaps = shapes.iter().any(|shape| shape.covers(start, self.region.grid.pixel));
        let spot = if overlaps { self.dots_and_roads.nearest_free(start, reach)? } else { start };
        self.labels.is_free(spot).then_some(spot)
    }

    fn add(&mut self, shape: Shape) {
        self.dots_and_roads.paint(shape);
        let grid = self.region.grid;
        for number in grid.covering(shape.bounds(grid.pixel)).filter_map(|cell| self.region.number(cell)) {
            self.shapes_in_cell[number as usize].push(shape);
        }
    }
}
