//! From a camera and a selection to what is drawn, and from a pointer or a query back to nodes.
//! Nothing here knows a GPU or a window.

/// Lists the constants of a module that the web page draws with too, as its `SHARED`.
macro_rules! share_with_the_page {
    ($($name:ident),+) => {
        pub(crate) const SHARED: &[(&str, f64)] = &[$((stringify!($name), $name as f64)),+];
    };
}

pub mod answer;
pub(crate) mod arrows;
mod backdrop;
pub mod bends;
pub mod camera;
pub mod changes;
pub mod close_up;
pub mod color_keys;
pub mod coloring;
pub mod compose;
mod edge_index;
pub mod edge_style;
pub mod fades;
#[cfg(test)]
mod filter_tests;
pub mod fold;
pub mod foreground;
pub mod frame;
pub mod highlight;
pub mod hints;
mod in_view;
pub mod labels;
pub mod land;
pub mod legend;
pub mod look;
pub mod margins;
pub mod metrics;
pub(crate) mod names;
pub mod neighbours;
pub mod notes;
pub mod opening;
pub(crate) mod overlay;
pub mod pick;
pub mod query;
pub mod rails;
pub mod raster;
pub mod region_graph;
pub mod routes;
pub mod schemes;
pub mod search;
pub mod snapshot;
pub mod texture;
pub mod theme;
pub mod thinning;
pub mod tiles;
mod tints;
pub mod trunk_roads;
pub mod whole;

pub use graphmaps_graph::graph::Paint;
use std::sync::Arc;

use graphmaps_graph::geometry::{Curve, Point, Rect, Segment};
use graphmaps_graph::graph::Rgb;
use graphmaps_graph::graph::image::Image;
use graphmaps_map::diagram::splines::CollisionIndex;
use graphmaps_map::figure::{Gradient, Run};
use graphmaps_map::map::label::Face;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Shape {
    /// With round ends, so that lines join smoothly.
    Line {
        segment: Segment,
        width: f64,
    },
    Dot {
        center: Point,
        radius: f64,
    },
    Ring {
        center: Point,
        radius: f64,
        width: f64,
    },
    /// From the middle of its base to its tip.
    Arrowhead {
        axis: Segment,
    },
    /// The one of [`Scene::paths`] with this index.
    Path(usize),
}

pub struct DrawnPath {
    pub curve: Curve,
    /// Without one it is filled.
    pub stroke: Option<Stroke>,
    /// It is filled with this in place of its paint's colour.
    pub gradient: Option<Box<Gradient<Rgb>>>,
}

impl DrawnPath {
    /// For a renderer that has no gradients: polygons in even colours, each to be drawn over those before it.
    pub fn bands(&self, tolerance: f64) -> Vec<(Vec<Point>, Rgb)> {
        /// Bands are at least so many pixels wide, and one step of colour apart.
        const NARROWEST: f64 = 2.0;
        const MOST: f64 = 128.0;
        let Some(gradient) = &self.gradient else { return Vec::new() };
        let [from, to] = gradient.colors;
        let steps = from.0.into_iter().zip(to.0).map(|(a, b)| a.abs_diff(b)).max().unwrap_or(0);
        let length = gradient.line[0].distance(gradient.line[1]);
        let count = (length / NARROWEST).min(steps.into()).clamp(1.0, MOST) as u32;
        let mut corners = self.curve.flattened(tolerance);
        let mut bands = Vec::new();
        for band in (0..count).rev() {
            bands.push((corners.clone(), from.mix(to, (band as f32 + 0.5) / count as f32)));
            corners = gradient.part_up_to(f64::from(band) / f64::from(count), &bands[0].0);
        }
        bands
    }
}

#[derive(Clone, Copy)]
pub struct Stroke {
    pub width: f64,
    /// The lengths of a dash and of a gap.
    pub dashes: Option<[f64; 2]>,
}

/// Half the width of an arrowhead's base, for each unit of its length.
pub const ARROWHEAD_SPREAD: f64 = 0.4;
share_with_the_page!(ARROWHEAD_SPREAD);

pub struct DrawnNode {
    pub id: u32,
    pub center: Point,
    pub radius: f64,
    pub highlighted: bool,
    /// If it is open: the box round its figure, and that round any text in it.
    pub figure: Option<Rect>,
    pub text: Option<Rect>,
}

pub struct DrawnLabel {
    pub id: u32,
    pub text: String,
    pub face: Face,
    pub rect: Rect,
    pub paint: Paint,
    pub halo: Paint,
}

pub struct DrawnName {
    pub region: u32,
    pub rect: Rect,
    pub lines: Vec<DrawnLabel>,
}

pub struct DrawnImage {
    pub image: Arc<image::RgbaImage>,
    pub rect: Rect,
    pub opacity: f32,
}

/// An image that the file has put in a figure.
pub struct FigureImage {
    pub image: Arc<Image>,
    pub rect: Rect,
    pub opacity: f32,
}

impl FigureImage {
    /// With at least `pixel_ratio` of its pixels for each of the scene's, if it has so many. Nothing if it is damaged.
    pub fn with_pixels(&self, pixel_ratio: f64) -> Option<DrawnImage> {
        let image = self.image.pixels()?.at_least(self.rect.size().x * pixel_ratio).clone();
        Some(DrawnImage { image, rect: self.rect, opacity: self.opacity })
    }
}

/// One picture, in pixels from the top left. Land is drawn first, then images, shapes, the images of figures, and text.
#[derive(Default)]
pub struct Scene {
    pub size: Point,
    pub background: Rgb,
    pub land: Option<land::DrawnLand>,
    pub images: Vec<DrawnImage>,
    pub shapes: Vec<(Shape, Paint)>,
    pub labels: Vec<DrawnLabel>,
    pub names: Vec<DrawnName>,
    pub paths: Vec<DrawnPath>,
    pub figure_images: Vec<FigureImage>,
    /// The text of figures.
    pub runs: Vec<(Run, Paint)>,
    pub opened: close_up::Opened,
    pub zoom: f64,
    pub layer: u8,
    pub nodes: Vec<DrawnNode>,
    /// The rails, each with its most important edge.
    pub rails: Vec<(Segment, u32)>,
    /// The straight pieces of trunk roads, each with the link that its road stands for.
    pub trunk_roads: Vec<(Segment, region_graph::RegionLink)>,
    /// How many curves have taken the place of rails.
    pub curve_count: usize,
    /// The pieces of curves that are not highlighted, and the boxes of their labels, each with its edge.
    pub curves: Vec<(Segment, u32)>,
    pub edge_labels: Vec<(Rect, u32)>,
    /// The pieces of highlighted routes, each with one of its edges.
    pub routes: Vec<(Segment, u32)>,
    /// The pieces of the arrows between regions.
    pub region_links: Vec<(Segment, region_graph::RegionLink)>,
    pub highlighted_edges: usize,
    /// Nothing else shows unless it is highlighted, not even hints.
    pub shows_regions_alone: bool,
    /// Whether all that is not highlighted has stepped back for a selection or for marks.
    pub is_dimmed: bool,
    /// Whether another frame follows at once.
    pub is_fading: bool,
}

impl Scene {
    pub(crate) fn add_path(&mut self, curve: Curve, stroke: Option<Stroke>, paint: Paint) {
        self.shapes.push((Shape::Path(self.paths.len()), paint));
        self.paths.push(DrawnPath { curve, stroke, gradient: None });
    }

    fn add_gradient(&mut self, curve: Curve, gradient: Gradient<Rgb>, paint: Paint) {
        self.shapes.push((Shape::Path(self.paths.len()), paint));
        self.paths.push(DrawnPath { curve, stroke: None, gradient: Some(Box::new(gradient)) });
    }

    /// Calls `draw`, unless the shapes and the runs that it adds are to have no `opacity`.
    pub(crate) fn with_opacity(&mut self, opacity: f32, draw: impl FnOnce(&mut Self)) {
        if opacity == 0.0 {
            return;
        }
        let [first_shape, first_run] = [self.shapes.len(), self.runs.len()];
        draw(self);
        self.shapes[first_shape..].iter_mut().for_each(|(_, paint)| paint.opacity *= opacity);
        self.runs[first_run..].iter_mut().for_each(|(_, paint)| paint.opacity *= opacity);
    }

    /// Knows of the dots, figures and text so far.
    fn collision_index(&self) -> CollisionIndex {
        let nodes = self.nodes.iter().map(|node| node.figure.unwrap_or(Rect::at(node.center).inflated(node.radius)));
        CollisionIndex::beside(nodes.chain(self.text().into_iter().map(|label| label.rect)))
    }

    /// The regions' names and the nodes' labels.
    pub fn text(&self) -> Vec<&DrawnLabel> {
        self.names.iter().flat_map(|name| &name.lines).chain(&self.labels).collect()
    }
}
