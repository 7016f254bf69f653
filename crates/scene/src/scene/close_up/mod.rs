//! Drawing what has opened: a map's diagram, or else the figures that have room and the edges that show one by one.

pub mod diagram;
pub mod full;
mod inks;
pub(crate) mod loose;
pub(crate) mod painter;

use rustc_hash::FxHashMap;

use super::Scene;
use super::fades::{Fades, Fading};
use super::frame::Frame;
use graphmaps_graph::geometry::{Point, Rect};
use graphmaps_map::map::MapNode;

pub use loose::{DARKNESS, EdgeLabels};
pub use painter::{Brush, Painter, needs_light_ground};

/// How far things have opened in one frame, each from 0 to 1.
#[derive(Default)]
pub struct Opened {
    pub diagram: f32,
    /// How far curves have taken the place of rails.
    pub edges: f32,
    /// Whether the view has quota for all of the diagram's nodes in it, and for all its edges. If not, only those of
    /// the layers show.
    pub has_quota: [bool; 2],
    /// Outside a diagram.
    nodes: FxHashMap<u32, f32>,
}

impl Opened {
    /// `nodes` are those near the view, each with its opacity.
    pub fn find(frame: &Frame<'_>, fades: &mut Fades, nodes: &[(&MapNode, f32)]) -> Self {
        let (Some(summary), Some(details)) = (&frame.summary.close_up, frame.details) else { return Self::default() };
        // The whole-graph view and that of regions alone draw edges in ways of their own.
        let may_open = !frame.look.mode.is_whole() && !frame.overlays.regions.is_alone;
        // A file's shapes would hide the sizes and the labels that a style asks for.
        let may_open = may_open && !frame.styled().changes_nodes();
        let is_legible = summary.diagram_from.is_some_and(|from| frame.camera.scale >= from);
        let diagram = fades.opacity(Fading::Diagram, may_open && is_legible && details.close_up.diagram().is_some());
        let shows_edges = may_open && summary.edges_from.is_some_and(|layer| frame.layer() >= layer);
        let mut opened =
            Self { diagram, edges: fades.opacity(Fading::Edges, shows_edges).max(diagram), ..Self::default() };
        if diagram > 0.0 {
            opened.has_quota = diagram::has_quota(frame, details);
        }
        for &(node, opacity) in nodes {
            let Some(bounds) = details.close_up.bounds_of(node.id) else { break };
            let has_room = may_open && frame.camera.scale >= f64::from(bounds.from_scale);
            let openness = fades.opacity(Fading::Figure(node.id), has_room) * opacity;
            if openness > 0.0 {
                opened.nodes.insert(node.id, openness);
            }
        }
        opened
    }

    /// How far hints give way to a diagram that leaves nothing out.
    pub fn without_hints(&self) -> f32 {
        if self.has_quota == [true; 2] { self.diagram } else { 0.0 }
    }

    pub fn of(&self, node: u32) -> f32 {
        self.nodes.get(&node).copied().unwrap_or(self.diagram)
    }

    /// Outside a diagram: the pixels from the centre of `node` to its outline in a `direction` on the map, if it is
    /// open.
    pub fn reach(&self, frame: &Frame<'_>, node: u32, direction: Point) -> Option<f64> {
        let details = frame.details.filter(|_| self.nodes.get(&node).is_some_and(|&openness| openness > 0.5))?;
        let figure = details.close_up.figure(&details.graph, node);
        Some(figure.reach(direction.unit().flipped()) * details.close_up.figure_scale)
    }
}

/// The boxes of a diagram's clusters, which show from afar too, under all else.
pub fn draw_clusters(frame: &Frame<'_>, scene: &mut Scene, strength: f32) {
    if let Some(painter) = Painter::new(frame, strength) {
        diagram::draw_clusters(&painter, scene);
    }
}

/// Outside a diagram: the edges that show one by one. Their labels must wait until those of nodes have their places.
pub fn draw_edges(frame: &Frame<'_>, scene: &mut Scene, fades: &mut Fades, strength: f32) -> EdgeLabels {
    Painter::new(frame, strength).map(|painter| loose::draw_single_edges(&painter, scene, fades)).unwrap_or_default()
}

/// The diagram, or else the figures of those `nodes` that have opened.
pub fn draw_figures(frame: &Frame<'_>, scene: &mut Scene, nodes: &[(&MapNode, f32)], strength: f32) {
    let Some(painter) = Painter::new(frame, strength) else { return };
    if painter.close_up.diagram().is_some() {
        return diagram::draw(&painter, scene);
    }
    for (node, _) in nodes.iter().rev() {
        loose::draw_figure(&painter, scene, node.id);
    }
}

/// The labels of edges, of clusters and of the graph, where nothing else is.
pub fn draw_text_between(frame: &Frame<'_>, scene: &mut Scene, fades: &mut Fades, labels: &EdgeLabels, strength: f32) {
    let Some(painter) = Painter::new(frame, strength) else { return };
    draw_caption(&painter, scene);
    diagram::draw_cluster_names(&painter, scene, fades);
    loose::draw_labels(&painter, scene, fades, labels);
}

fn draw_caption(painter: &Painter<'_>, scene: &mut Scene) {
    let caption = painter.frame.summary.close_up.as_ref().and_then(|summary| summary.caption);
    let Some((caption, title)) = caption.zip(painter.close_up.title.as_ref()) else { return };
    let anchor = painter.frame.camera.to_screen(Point::new(caption.anchor[0], caption.anchor[1]));
    let rect = Rect::from_array(caption.rect).flipped().shifted(anchor);
    let brush = painter.brush(rect.size().x / title.size.x, rect.center(), 1.0 - scene.opened.diagram);
    brush.paint(&title.marks, scene);
}
