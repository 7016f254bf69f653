//! From a camera and a selection to what is drawn, and from a pointer or a query back to nodes.
//! Nothing here knows a GPU or a window.

mod arrows;
mod backdrop;
mod bends;
pub mod camera;
pub mod coloring;
pub mod compose;
pub mod fades;
pub mod frame;
pub mod highlight;
mod hints;
mod labels;
pub mod land;
pub mod look;
pub mod metrics;
mod names;
pub mod opening;
mod overlay;
#[cfg(feature = "viewer")]
pub mod pick;
mod rails;
pub mod raster;
#[cfg(feature = "viewer")]
pub mod search;
pub mod still;
#[cfg_attr(not(feature = "viewer"), expect(dead_code, reason = "only the window surveys regions"))]
pub mod survey;
pub mod texture;
pub mod theme;
pub mod thinning;
pub mod tiles;
mod tints;
pub mod whole;

use std::sync::Arc;

use crate::geometry::{Point, Rect, Segment};
use crate::graph::Rgb;
use crate::map::label::Face;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Paint {
    pub color: Rgb,
    pub opacity: f32,
}

impl Rgb {
    pub fn with_opacity(self, opacity: f32) -> Paint {
        Paint { color: self, opacity }
    }
}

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
}

/// Half the width of an arrowhead's base, for each unit of its length.
pub const ARROWHEAD_SPREAD: f64 = 0.4;

pub struct DrawnNode {
    pub id: u32,
    pub center: Point,
    pub radius: f64,
    pub highlighted: bool,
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

/// One picture, in pixels from the top left. Land is drawn first, then images, shapes and text.
#[derive(Default)]
pub struct Scene {
    pub size: Point,
    pub background: Rgb,
    pub land: Option<land::DrawnLand>,
    pub images: Vec<DrawnImage>,
    pub shapes: Vec<(Shape, Paint)>,
    pub labels: Vec<DrawnLabel>,
    pub names: Vec<DrawnName>,
    pub zoom: f64,
    pub layer: u8,
    pub nodes: Vec<DrawnNode>,
    /// The rails, each with its most important edge.
    pub rails: Vec<(Segment, u32)>,
    /// The pieces of highlighted routes, each with one of its edges.
    pub routes: Vec<(Segment, u32)>,
    /// The pieces of the arrows between regions.
    pub region_links: Vec<(Segment, survey::RegionLink)>,
    pub highlighted_edges: usize,
    /// A filter hides all that is not highlighted, hints included.
    pub is_filtered: bool,
    /// Whether all that is not highlighted has stepped back.
    #[cfg_attr(not(feature = "viewer"), expect(dead_code, reason = "only the pointer needs it"))]
    pub is_dimmed: bool,
    /// Whether another frame follows at once.
    pub is_fading: bool,
}

impl Scene {
    /// The regions' names and the nodes' labels.
    pub fn text(&self) -> Vec<&DrawnLabel> {
        self.names.iter().flat_map(|name| &name.lines).chain(&self.labels).collect()
    }
}
