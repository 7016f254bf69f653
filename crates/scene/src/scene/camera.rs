use graphmaps_graph::geometry::tile::WORLD;
use graphmaps_graph::geometry::tile::{WINDOW, pixel};
use graphmaps_graph::geometry::{Point, Rect};
use graphmaps_map::map::Summary;
use graphmaps_map::map::styled::FULL_SIZE_SCALE;

/// What part of a map a view of some size shows.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Camera {
    pub center: Point,
    /// Screen pixels for each pixel of layer 0.
    pub scale: f64,
    /// In screen pixels.
    pub size: Point,
}

impl Camera {
    /// The view in which `rect` keeps `margin` pixels from the borders.
    pub fn fitting(rect: Rect, size: Point, margin: Point) -> Self {
        let available =
            Point::new((size.x - 2.0 * margin.x).max(size.x / 2.0), (size.y - 2.0 * margin.y).max(size.y / 2.0));
        Self {
            center: rect.center(),
            scale: (available.x / rect.size().x).min(available.y / rect.size().y) * pixel(0),
            size,
        }
    }

    /// The scale at zoom 1. Dots and labels keep their size, so a small window counts as the reference one.
    fn unit_scale(&self) -> f64 {
        (self.size.x / WINDOW.x).max(self.size.y / WINDOW.y).max(1.0)
    }

    /// The paper's Z: how many times the viewport fits into layer 0's tile.
    pub fn zoom(&self) -> f64 {
        self.scale / self.unit_scale()
    }

    /// The share of their full size that sized dots have. It is less in a small window, and from afar.
    pub fn dot_scale(&self) -> f64 {
        (self.scale.min(self.unit_scale()) / FULL_SIZE_SCALE).min(1.0)
    }

    /// How often the zoom has doubled. Unlike the layer, this has no last.
    pub fn step(&self) -> u8 {
        self.zoom().log2() as u8
    }

    pub fn with_zoom(self, zoom: f64) -> Self {
        Self { scale: zoom * self.unit_scale(), ..self }
    }

    /// Centred on a node of `layer`, at a zoom that shows it among its neighbours.
    pub fn showing(self, position: Point, layer: u8) -> Self {
        Self { center: position, ..self }.with_zoom(1.6 * 2f64.powi(layer.into()))
    }

    /// The length of one screen pixel on the map.
    pub fn pixel(&self) -> f64 {
        pixel(0) / self.scale
    }

    pub fn viewport(&self) -> Rect {
        Rect::centered(self.center, self.size * self.pixel())
    }

    pub fn screen(&self) -> Rect {
        Rect::new(Point::ZERO, self.size)
    }

    pub fn to_screen(self, point: Point) -> Point {
        let offset = (point - self.center) / self.pixel();
        Point::new(self.size.x / 2.0 + offset.x, self.size.y / 2.0 - offset.y)
    }

    pub fn rect_to_screen(self, rect: Rect) -> Rect {
        Rect::new(self.to_screen(rect.min), self.to_screen(rect.max))
    }

    pub fn to_world(self, point: Point) -> Point {
        self.center + Point::new(point.x - self.size.x / 2.0, self.size.y / 2.0 - point.y) * self.pixel()
    }

    /// With the map moved by `offset` screen pixels.
    pub fn panned(self, offset: Point) -> Self {
        Self { center: self.to_world(self.size * 0.5 - offset), ..self }
    }
}

impl Camera {
    /// Zoomed by `factor`, as far as the map allows, with the screen point `anchor` staying where it is.
    pub fn zoomed(self, factor: f64, anchor: Point, summary: &Summary) -> Self {
        let zoomed = Self { scale: self.scale * factor, ..self }.bounded(summary);
        Self { center: zoomed.center + (self.to_world(anchor) - zoomed.to_world(anchor)), ..zoomed }
    }

    /// Kept over the map, and between a little less than all of it and well past its last label.
    pub fn bounded(self, summary: &Summary) -> Self {
        let least = Self::fitting(WORLD, self.size, Point::ZERO).scale * 0.5;
        let most = (summary.full_scale * self.unit_scale() * 8.0).min(pixel(0));
        Self { center: WORLD.clamp(self.center), scale: self.scale.min(most).max(least), ..self }
    }
}
