//! The room that is left for a node that makes do with less than the usual space round it.

use super::bitmap::{Bitmap, KeepOut};
use super::obstacles;
use crate::build::area::Area;
use crate::build::state::State;
use crate::geometry::Point;
use crate::map::NODE_RADIUS;

/// From the centre of a dot to a road that it just does not overlap, and to the centre of such a dot, in pixels.
const TOUCHING_A_ROAD: f64 = NODE_RADIUS + 0.1;
const TOUCHING_A_DOT: f64 = 2.0 * NODE_RADIUS + 0.1;

pub struct TightRoom {
    dots_and_roads: Bitmap,
    /// Those that reach into each cell. The bitmap errs by a pixel or two, and would move a dot that overlaps nothing.
    dots_in_cell: Vec<Vec<KeepOut>>,
    roads_in_cell: Vec<Vec<KeepOut>>,
    labels: Bitmap,
    area: Area,
}

impl TightRoom {
    pub fn new(state: &State, layer: u8, area: Area) -> Self {
        let labels: Vec<KeepOut> = obstacles::labels(state, layer).collect();
        let mut room = Self {
            dots_and_roads: Bitmap::new(area.clone(), &[]),
            dots_in_cell: vec![Vec::new(); area.cells.len()],
            roads_in_cell: vec![Vec::new(); area.cells.len()],
            labels: Bitmap::new(area.clone(), &labels),
            area,
        };
        for road in obstacles::roads(state, layer, TOUCHING_A_ROAD) {
            room.dots_and_roads.paint(road);
            list_by_cell(road, &room.area, &mut room.roads_in_cell);
        }
        for (_, node) in state.placed() {
            room.add_dot(node.position);
        }
        room
    }

    pub fn add_dot(&mut self, center: Point) {
        let dot = KeepOut::disc(center, TOUCHING_A_DOT);
        self.dots_and_roads.paint(dot);
        list_by_cell(dot, &self.area, &mut self.dots_in_cell);
    }

    /// Whether a dot at `center` would overlap another.
    pub fn is_on_dot(&self, center: Point) -> bool {
        self.any_covers(&self.dots_in_cell, center, self.area.grid.pixel)
    }

    /// Whether a dot at `center` would overlap one of today's roads, in this layer or a deeper one with such a `pixel`.
    pub fn is_on_road(&self, center: Point, pixel: f64) -> bool {
        self.any_covers(&self.roads_in_cell, center, pixel)
    }

    /// `start`, or if a dot there would overlap a dot or a road, the nearest free spot within `reach` pixels that
    /// `is_allowed`. Nothing if a label would cover it.
    pub fn spot(&self, start: Point, reach: f64, is_allowed: impl Fn(Point) -> bool) -> Option<Point> {
        let overlaps = self.is_on_dot(start) || self.is_on_road(start, self.area.grid.pixel);
        let spot = if overlaps { self.dots_and_roads.nearest_free(start, reach, is_allowed)? } else { start };
        self.labels.is_free(spot).then_some(spot)
    }

    fn any_covers(&self, shapes_in_cell: &[Vec<KeepOut>], point: Point, pixel: f64) -> bool {
        let Some(cell) = self.area.number_at(point) else { return false };
        shapes_in_cell[cell as usize].iter().any(|shape| shape.covers(point, pixel))
    }
}

fn list_by_cell(shape: KeepOut, area: &Area, shapes_in_cell: &mut [Vec<KeepOut>]) {
    for number in area.numbers_meeting(shape.bounds(area.grid.pixel)) {
        shapes_in_cell[number as usize].push(shape);
    }
}
