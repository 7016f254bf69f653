//! Where the camera goes to show a node, a selection or a region.

use std::cmp::Ordering::Equal;

use super::{Document, PANEL_WIDTH};
use graphmaps_graph::analysis::quantile;
use graphmaps_graph::geometry::{Point, Rect};
use graphmaps_map::map::Details;
use graphmaps_scene::scene::camera::Camera;
use graphmaps_scene::scene::highlight::Span;

/// Pixels left round a selection that is fitted to the window, for the labels of its outermost nodes.
const FIT_MARGIN: Point = Point::new(100.0, 70.0);
/// A card that comes nearer to such a node than this many pixels may hide its label.
const CARD_GAP: f64 = 40.0;
/// A node is shown with this share of its neighbours. The farthest would pull the view out to the whole map.
const NEAR_SHARE: f64 = 0.7;

impl Document {
    pub(super) fn fly(&mut self, to: Camera) {
        self.navigator.fly(to, self.map.summary());
    }

    pub(super) fn fly_to(&mut self, node: u32) {
        let Some(details) = self.map.loaded_details().filter(|details| details.has_node(node)) else { return };
        let place = details.places[node as usize];
        let here = self.navigator.destination();
        let mut there = here.showing(place.position, place.layer);
        let closest = if self.map.layer_count() == 1 { here.scale } else { there.scale };
        let with_neighbours = scale_for_neighbours(details, node, self.free_area());
        there.scale = closest.min(with_neighbours.max(self.navigator.home().scale));
        if self.map.summary().is_for_reading() {
            let for_reading = details.close_up.scale_for_reading(node, self.map.summary(), there.scale);
            there.scale = if details.close_up.diagram().is_some() { for_reading.max(here.scale) } else { for_reading };
        }
        self.fly(there.panned(Point::new(self.covered_width() / 2.0, 0.0)));
    }

    /// Shows all of `span`, but no closer than its deepest node needs, or than it takes to read the `chosen` ones.
    pub(super) fn fly_over(&mut self, span: Option<Span>, chosen: &[u32]) {
        let Some((span, details)) = span.zip(self.map.loaded_details()) else { return };
        let closest = self.camera().showing(span.bounds.center(), span.deepest_layer).scale;
        let for_reading =
            chosen.iter().map(|&node| details.close_up.scale_for_reading(node, self.map.summary(), closest));
        self.fly(self.framed(span.bounds, for_reading.reduce(f64::max).unwrap_or(closest), &self.cards));
    }

    pub(super) fn fly_over_region(&mut self, region: u32) {
        let Some(geography) = self.geography() else { return };
        self.fly(self.framed(geography.outline(region).polygons[0].bounds, f64::INFINITY, &self.cards));
    }

    /// After the map has become narrower: moves the selected node or region to the middle, unless it still shows.
    pub(super) fn keep_selection_in_view(&mut self) {
        let node = self
            .selection()
            .nodes
            .first()
            .zip(self.map.loaded_details())
            .map(|(&node, details)| details.position(node));
        let region = self.selection().region.zip(self.geography());
        let region = region.map(|(region, geography)| geography.outline(region).polygons[0].bounds.center());
        let camera = self.navigator.destination();
        let free = Rect::new(Point::new(self.covered_width(), 0.0), camera.size).inflated(-CARD_GAP);
        if let Some(center) = node.or(region).filter(|&center| !free.contains(camera.to_screen(center))) {
            self.fly(Camera { center, ..camera }.panned(Point::new(self.covered_width() / 2.0, 0.0)));
        }
    }

    /// In place of the opening view, which does not reckon with the panel.
    pub(super) fn show_all_beside_the_panel(&mut self) {
        self.navigator.jump(self.framed(self.map.summary().extent(), self.navigator.home().scale, &[]));
    }

    /// The view that has all of `bounds` clear of the panel and of these `cards`, with at most this scale.
    fn framed(&self, bounds: Rect, most_scale: f64, cards: &[Rect]) -> Camera {
        let screen = self.camera().screen();
        let area = Rect::new(Point::new(self.covered_width(), 0.0), screen.max);
        let framing = Framing { bounds, most_scale, screen };
        framing.view_in(framing.best_part(area, cards))
    }

    fn free_area(&self) -> Point {
        self.camera().size - Point::new(self.covered_width(), 0.0)
    }

    fn covered_width(&self) -> f64 {
        let has_panel = !self.selection().is_empty() || self.changes().is_some();
        if !has_panel || self.camera().size.x < 2.0 * PANEL_WIDTH { 0.0 } else { PANEL_WIDTH }
    }
}

/// The search for a view that shows `bounds` on a `screen`.
struct Framing {
    bounds: Rect,
    most_scale: f64,
    screen: Rect,
}

impl Framing {
    fn view_in(&self, area: Rect) -> Camera {
        let scale = Camera::fitting(self.bounds, area.size(), FIT_MARGIN).scale.min(self.most_scale);
        Camera { center: self.bounds.center(), scale, size: self.screen.size() }
            .panned(area.center() - self.screen.center())
    }

    /// The part of `area` with the closest view that meets none of the `cards`.
    fn best_part(&self, area: Rect, cards: &[Rect]) -> Rect {
        let shown = self.view_in(area).rect_to_screen(self.bounds).inflated(CARD_GAP);
        let Some(met) = cards.iter().position(|&card| shown.meets(card)) else { return area };
        let others = [&cards[..met], &cards[met + 1..]].concat();
        let worth = |part: &Rect| (self.view_in(*part).scale, part.size().x * part.size().y);
        let parts = parts_beside(area, cards[met]).map(|part| self.best_part(part, &others));
        parts
            .max_by(|a, b| worth(a).partial_cmp(&worth(b)).unwrap_or(Equal))
            .unwrap_or_else(|| self.best_part(area, &others))
    }
}

/// The parts of `area` left of `card`, right of it, above it and below it, but for any that keeps less than half.
fn parts_beside(area: Rect, card: Rect) -> impl Iterator<Item = Rect> {
    let (near, far) = (area.clamp(card.min), area.clamp(card.max));
    let parts = [
        Rect::new(area.min, Point::new(near.x, area.max.y)),
        Rect::new(Point::new(far.x, area.min.y), area.max),
        Rect::new(area.min, Point::new(area.max.x, near.y)),
        Rect::new(Point::new(area.min.x, far.y), area.max),
    ];
    parts.into_iter().filter(move |part| 2.0 * part.size().x >= area.size().x && 2.0 * part.size().y >= area.size().y)
}

/// The scale at which the near neighbours of `node` fit into `area` pixels round it.
fn scale_for_neighbours(details: &Details, node: u32, area: Point) -> f64 {
    let center = details.position(node);
    let others =
        details.incidence.edges_at(node).iter().map(|&edge| details.graph.edges[edge as usize].other_end(node));
    let fitting = |other: u32| {
        let offset = details.position(other) - center;
        Camera::fitting(Rect::new(center - offset, center + offset), area, FIT_MARGIN).scale
    };
    let each: Vec<f64> = others.filter(|&other| other != node).map(fitting).collect();
    if each.is_empty() { f64::INFINITY } else { quantile(each, 1.0 - NEAR_SHARE) }
}
