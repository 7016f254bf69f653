//! Where the camera goes to show a node, a selection or a region.

use super::{Document, PANEL_WIDTH};
use crate::analysis::quantile;
use crate::geometry::{Point, Rect};
use crate::map::Details;
use crate::scene::camera::Camera;

/// Pixels left round a selection that is fitted to the window, for the labels of its outermost nodes.
const FIT_MARGIN: Point = Point::new(100.0, 70.0);
/// A node is shown with this share of its neighbours. The farthest would pull the view out to the whole map.
const NEAR_SHARE: f64 = 0.7;

impl Document {
    pub(super) fn fly(&mut self, to: Camera) {
        self.navigator.fly(to, self.map.summary());
    }

    pub(super) fn fly_to(&mut self, node: u32) {
        let Some(details) = self.map.loaded_details() else { return };
        let (place, here) = (details.places[node as usize], self.navigator.destination());
        let mut there = here.showing(place.position, place.layer);
        let closest = if self.map.layer_count() == 1 { here.detail } else { there.detail };
        let with_neighbours = detail_for_neighbours(details, node, self.free_room());
        there.detail = closest.min(with_neighbours.max(self.navigator.home().detail));
        // In a small graph, whoever looks for a node wants to read it. In a large one, its neighbours say more.
        if self.map.summary().fits_one_view() {
            let for_reading = details.close_up.detail_for_reading(node, self.map.summary(), there.detail);
            there.detail =
                if details.close_up.diagram().is_some() { for_reading.max(here.detail) } else { for_reading };
        }
        self.fly_beside_the_panel(there);
    }

    /// Shows all `nodes`, but no closer than the deepest needs, or than it takes to read the `chosen` ones.
    pub(super) fn fly_over(&mut self, nodes: &[u32], chosen: &[u32]) {
        let Some(details) = self.map.loaded_details() else { return };
        let places = || nodes.iter().map(|&node| details.places[node as usize]);
        let Some(deepest) = places().map(|place| place.layer).max() else { return };
        let (rect, here) = (Rect::around(places().map(|place| place.position)), self.camera());
        let fitted = Camera::fitting(rect, self.free_room(), FIT_MARGIN);
        let closest = here.showing(rect.center(), deepest).detail;
        let for_reading =
            chosen.iter().map(|&node| details.close_up.detail_for_reading(node, self.map.summary(), closest));
        let detail = fitted.detail.min(for_reading.reduce(f64::max).unwrap_or(closest));
        self.fly_beside_the_panel(Camera { center: fitted.center, detail, size: here.size });
    }

    pub(super) fn fly_over_region(&mut self, region: u32) {
        let Some(geography) = self.geography() else { return };
        let (bounds, size) = (geography.outline(region).polygons[0].bounds, self.camera().size);
        let fitted = Camera::fitting(bounds, self.free_room(), FIT_MARGIN);
        self.fly_beside_the_panel(Camera { size, ..fitted });
    }

    /// In place of the opening view, which does not reckon with the panel.
    pub(super) fn show_all_beside_the_panel(&mut self) {
        let home = self.navigator.home();
        let fitted = Camera::fitting(self.map.summary().extent(), self.free_room(), FIT_MARGIN);
        let all = Camera { center: fitted.center, detail: fitted.detail.min(home.detail), size: home.size };
        self.navigator.jump(all.panned(Point::new(self.covered_width() / 2.0, 0.0)));
    }

    /// The middle of `to` lands in the middle of what the panel leaves free.
    fn fly_beside_the_panel(&mut self, to: Camera) {
        self.fly(to.panned(Point::new(self.covered_width() / 2.0, 0.0)));
    }

    fn free_room(&self) -> Point {
        self.camera().size - Point::new(self.covered_width(), 0.0)
    }

    fn covered_width(&self) -> f64 {
        let has_panel = !self.selection().is_empty() || self.changes().is_some();
        if !has_panel || self.camera().size.x < 2.0 * PANEL_WIDTH { 0.0 } else { PANEL_WIDTH }
    }
}

/// The detail at which the near neighbours of `node` fit into `room` pixels round it.
fn detail_for_neighbours(details: &Details, node: u32, room: Point) -> f64 {
    let center = details.position(node);
    let others =
        details.incidence.edges_at(node).iter().map(|&edge| details.graph.edges[edge as usize].other_end(node));
    let fitting = |other: u32| {
        let offset = details.position(other) - center;
        Camera::fitting(Rect::new(center - offset, center + offset), room, FIT_MARGIN).detail
    };
    let each: Vec<f64> = others.filter(|&other| other != node).map(fitting).collect();
    if each.is_empty() { f64::INFINITY } else { quantile(each, 1.0 - NEAR_SHARE) }
}
