//! The room that is left for a node that makes do with less than the usual space round it.

use super::bitmap::{Bitmap, KeepOut};
use super::obstacles::{self, Keeping};
use crate::build::area::Area;
use crate::build::state::State;
use crate::map::NODE_RADIUS;
use graphmaps_graph::geometry::Point;

/// From the centre of a dot to a road that it just does not overlap, and to the centre of such a dot, in pixels.
const TOUCHING_A_ROAD: f64 = NODE_RADIUS + 0.1;
const TOUCHING_A_DOT: f64 = 2.0 * NODE_RADIUS + 0.1;

pub struct TightClearance<'a> {
    dots_and_roads: Bitmap<'a>,
    labels: Bitmap<'a>,
    pixel: f64,
}

impl<'a> TightClearance<'a> {
    pub fn new(state: &'a State, layer: u8, area: Area) -> Self {
        let touching = Keeping { from_roads_and_dots: Some((TOUCHING_A_ROAD, TOUCHING_A_DOT)), clear_of_labels: false };
        let only_labels = Keeping { from_roads_and_dots: None, clear_of_labels: true };
        Self {
            pixel: area.grid.pixel,
            dots_and_roads: obstacles::bitmap(state, layer, area.clone(), touching),
            labels: obstacles::bitmap(state, layer, area, only_labels),
        }
    }

    pub fn add_dot(&mut self, center: Point) {
        self.dots_and_roads.add(KeepOut::Disc(center, TOUCHING_A_DOT));
    }

    /// Whether a dot at `center` would overlap another. The bits err by a pixel or two, so this asks the shapes.
    pub fn is_on_dot(&self, center: Point) -> bool {
        let mut shapes = self.dots_and_roads.shapes_near(center);
        shapes.any(|shape| matches!(shape, KeepOut::Disc(..)) && shape.covers(center, self.pixel))
    }

    /// Whether a dot at `center` would overlap one of today's roads, in this layer or a deeper one with such a `pixel`.
    pub fn is_on_road(&self, center: Point, pixel: f64) -> bool {
        let mut shapes = self.dots_and_roads.shapes_near(center);
        shapes.any(|shape| matches!(shape, KeepOut::Line(..)) && shape.covers(center, pixel))
    }

    /// `start`, or if a dot there would overlap a dot or a road, the nearest free spot within `reach` pixels that
    /// `is_allowed`. Nothing if a label would cover it.
    pub fn spot(&self, start: Point, reach: f64, is_allowed: impl Fn(Point) -> bool) -> Option<Point> {
        let overlaps = self.dots_and_roads.shapes_near(start).any(|shape| shape.covers(start, self.pixel));
        let spot = if overlaps || !is_allowed(start) {
            self.dots_and_roads.nearest_free(start, reach, is_allowed)?
        } else {
            start
        };
        self.labels.is_free(spot).then_some(spot)
    }
}
