//! What is under the pointer, and the preview of its edges.

use std::sync::Arc;

use eframe::egui;

use super::highlighter::Highlighter;
use graphmaps_graph::Result;
use graphmaps_graph::geometry::Point;
use graphmaps_map::Map;
use graphmaps_scene::scene::camera::Camera;
use graphmaps_scene::scene::highlight::{Highlight, Reach, Selection};
use graphmaps_scene::scene::pick::Target;

/// Where the pointer is, and in which view.
#[derive(Clone, Copy, PartialEq)]
pub struct Aim {
    pub pointer: Point,
    pub camera: Camera,
}

#[derive(Default)]
pub struct Hover {
    target: Option<Target>,
    /// That of the last frame.
    aim: Option<Aim>,
    highlighter: Highlighter<Selection>,
}

impl Hover {
    pub fn target(&self) -> Option<Target> {
        self.target
    }

    pub fn aim(&self) -> Option<Aim> {
        self.aim
    }

    pub(super) fn preview(&self) -> Option<Highlight> {
        self.highlighter.highlight()
    }

    pub(super) fn point_at(&mut self, target: Option<Target>, aim: Option<Aim>) {
        self.target = target;
        self.aim = aim;
    }

    pub(super) fn renew(&mut self) {
        self.highlighter.renew();
    }

    pub(super) fn update(
        &mut self,
        context: &egui::Context,
        map: &Arc<Map>,
        selection: &Selection,
        is_whole: bool,
    ) -> Result<()> {
        let previewed = match self.target {
            // Its edges show already.
            Some(Target::Node(node)) if selection.group.is_none() && selection.has_node(node) => None,
            // A region is outlined, and a link coloured.
            Some(Target::Region(_) | Target::Link(_)) => None,
            target => target.map(Target::selection),
        };
        self.highlighter.follow(context, map, previewed.as_ref(), is_whole, Reach::of)
    }

    #[cfg(any(test, feature = "measure"))]
    pub fn is_working(&self) -> bool {
        self.highlighter.is_working()
    }
}
