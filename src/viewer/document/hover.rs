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
    /// What it is on outside the map.
    elsewhere: Option<Selection>,
    highlighter: Highlighter<Selection>,
}

impl Hover {
    pub fn target(&self) -> Option<Target> {
        self.target
    }

    pub fn aim(&self) -> Option<Aim> {
        self.aim
    }

    /// What the pointer is on, in the map, the diagram or the table.
    pub fn selection(&self) -> Option<Selection> {
        self.target.map(Target::selection).or_else(|| self.elsewhere.clone())
    }

    pub(super) fn point_elsewhere(&mut self, selection: Option<Selection>) {
        self.elsewhere = selection;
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
        let adds_something = |pointed: &Selection| match pointed.nodes[..] {
            // Its edges show already.
            [node] => selection.group.is_some() || !selection.has_node(node),
            // A region is outlined, and a link coloured.
            _ => pointed.has_reach() && pointed.link.is_none() && pointed != selection,
        };
        let previewed = self.selection().filter(adds_something);
        self.highlighter.follow(context, map, previewed.as_ref(), is_whole, Reach::of)
    }

    #[cfg(any(test, feature = "measure"))]
    pub fn is_working(&self) -> bool {
        self.highlighter.is_working()
    }
}
