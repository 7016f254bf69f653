use std::ops::RangeInclusive;

use graphmaps_graph::geometry::tile::WORLD;
use graphmaps_scene::scene::camera::Camera;
use graphmaps_scene::scene::highlight::{Group, Selection};
use graphmaps_scene::scene::look::{LookChoice, Mode};
use graphmaps_scene::scene::margins::Caption;
use graphmaps_scene::scene::opening::Opening;
use graphmaps_scene::scene::whole::EdgePalette;
use graphmaps_scene::scene::{answer, coloring};

use crate::{Coloring, Direction, EdgeColoring, Error, Filter, NodeId, Point, Result, Style, Theme};

/// A question whose answer a picture can highlight.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
#[non_exhaustive]
pub enum Question {
    /// The paths to the first selected node, from the second or else from the roots.
    Why,
    /// What no root would reach without the selected nodes.
    OnlyThrough,
    /// The group of cycles that holds the selected node, or else all groups.
    Cycles,
    /// Who needs each version of the selected package, or else all packages that come in several versions.
    Duplicates,
}

/// Which view to draw, and how. Start from the default, which is the opening view, and set what should differ.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct RenderOptions {
    /// The width and the height in pixels, each from 1 to a million. The default is 1280 by 800.
    pub size: [u32; 2],
    /// Pixels of a PNG for each pixel of `size`, from 0.25 to 8. This is the command line's `--scale`.
    pub pixel_ratio: f64,
    /// 1 shows the whole map, and each doubling the next layer. From 0.001 to 10¹².
    pub zoom: Option<f64>,
    /// The middle of the view.
    pub center: Option<Point>,
    /// A node to centre on. Without a `zoom`, the view also zooms in until that node shows.
    pub focus: Option<NodeId>,
    /// The nodes to highlight, with their edges.
    pub select: Vec<NodeId>,
    /// Highlights those as a lasso does: by themselves and with the edges among them, but without their neighbours.
    pub group: bool,
    /// How many edges away from those to highlight. The default is 1.
    pub depth: u32,
    /// Which of their edges to follow.
    pub direction: Direction,
    /// Highlights the answer to this question about the selection, in place of its edges.
    pub ask: Option<Question>,
    /// By default the file's own colours if it has any, or else regions, or else communities.
    pub color: Option<Coloring>,
    /// Light by default.
    pub theme: Theme,
    /// Draws every node and edge, in place of the map's layers.
    pub whole: bool,
    /// By default edges have no colours or, with `whole`, those of their weight or else of their length.
    pub edge_color: Option<EdgeColoring>,
    /// Draws the entire map with all its shapes and text, at the size that this takes. It cannot go with `whole`, and
    /// ignores `size`, `zoom`, `center` and `focus`.
    pub full: bool,
    /// What to leave out. Nothing moves, and the most important nodes that are left show in the first layers.
    pub filter: Filter,
    /// Keeps what the `filter` hides as faint specks.
    pub ghost: bool,
    /// Sizes, labels and widths from columns, and the palettes and ranges of colours.
    pub style: Style,
    /// Stands above the map. It and the legend take their room from `size`, but add to a `full` picture.
    pub title: Option<String>,
    /// Explains all colours, sizes and widths, to the right of the map.
    pub legend: bool,
    /// Draws the *focus diagram* of the selection, of the answer or else of the whole graph, in place of the map: at
    /// most 60 boxes in layers, with the rest folded by region. With `full`, the picture has the diagram's own size.
    pub diagram: bool,
    /// The regions to open in that diagram: each by its name, its path such as `core/arrays`, or its id.
    pub unfold: Vec<String>,
    /// Lets that diagram show all edges among its nodes, and not just those of the selection or the answer.
    pub all_edges: bool,
}

impl Default for RenderOptions {
    fn default() -> Self {
        Self {
            size: [1280, 800],
            pixel_ratio: 1.0,
            zoom: None,
            center: None,
            focus: None,
            select: Vec::new(),
            group: false,
            depth: 1,
            direction: Direction::Both,
            ask: None,
            color: None,
            theme: Theme::Light,
            whole: false,
            edge_color: None,
            full: false,
            filter: Filter::default(),
            ghost: false,
            style: Style::default(),
            title: None,
            legend: false,
            diagram: false,
            unfold: Vec::new(),
            all_edges: false,
        }
    }
}

impl RenderOptions {
    pub(crate) const SIDES: RangeInclusive<u32> = 1..=1_000_000;
    pub(crate) const PIXEL_RATIOS: RangeInclusive<f64> = 0.25..=8.0;
    pub(crate) const ZOOMS: RangeInclusive<f64> = 1e-3..=1e12;

    pub(super) fn validate(&self, node_count: usize) -> Result<()> {
        let needs_selection = self.selection().question.is_some_and(answer::Question::needs_a_node);
        let faults = [
            (!self.size.iter().all(|side| Self::SIDES.contains(side)), "each side must be from 1 to 1000000"),
            (!Self::PIXEL_RATIOS.contains(&self.pixel_ratio), "the pixel ratio must be from 0.25 to 8"),
            (self.zoom.is_some_and(|zoom| !Self::ZOOMS.contains(&zoom)), "the zoom must be from 0.001 to 1e12"),
            (self.center.is_some_and(|center| !center.inner().is_finite()), "the center must be finite"),
            (
                self.select.iter().chain(&self.focus).any(|node| node.index() >= node_count),
                "a node is of another graph",
            ),
            (needs_selection && self.select.is_empty(), "this question needs a selected node"),
            (self.whole && self.style.width_by.is_some(), "in a picture of the whole graph, all edges have one width"),
            (
                self.full && (self.style.size_by.is_some() || self.style.label_by.is_some()),
                "a full picture has the file's own shapes and text, so no column can give sizes or labels",
            ),
            (self.full && self.whole, "a picture cannot be both `full` and `whole`"),
            (!self.diagram && (!self.unfold.is_empty() || self.all_edges), "`unfold` and `all_edges` need `diagram`"),
            (
                self.diagram && self.has_view_of_map(),
                "a diagram has no zoom, centre, focus, ghost or view of the whole graph",
            ),
            (
                self.diagram && self.has_style_of_map(),
                "in a diagram, no column can give sizes, widths or the colours of edges",
            ),
        ];
        match faults.into_iter().find(|&(is_at_fault, _)| is_at_fault) {
            Some((_, cause)) => Err(Error::Request(cause.into())),
            None => Ok(()),
        }
    }

    fn has_view_of_map(&self) -> bool {
        self.zoom.is_some() || self.center.is_some() || self.focus.is_some() || self.ghost || self.whole
    }

    fn has_style_of_map(&self) -> bool {
        self.style.size_by.is_some() || self.style.width_by.is_some() || self.edge_color.is_some()
    }

    pub(super) fn caption(&self) -> Caption {
        Caption { title: self.title.clone().unwrap_or_default(), has_legend: self.legend }
    }

    pub(super) fn size(&self) -> graphmaps_graph::Point {
        Point::new(self.size[0].into(), self.size[1].into()).inner()
    }

    /// What these `margins` leave of the picture.
    pub(super) fn room_inside(&self, margins: graphmaps_graph::Point) -> Result<graphmaps_graph::Point> {
        let size = self.size() - margins;
        if size.x < 1.0 || size.y < 1.0 {
            return Err(Error::Request(
                "the title and the legend leave no room for the map; choose a larger size".into(),
            ));
        }
        Ok(size)
    }

    /// For a view that leaves these `margins` of the picture free.
    pub(super) fn camera(&self, map: &graphmaps_map::Map, margins: graphmaps_graph::Point) -> Result<Camera> {
        let summary = map.summary();
        let details = map.details()?;
        let size = self.room_inside(margins)?;
        let mut camera = Opening::read(map)?.camera(size);
        if let Some(node) = self.focus {
            let place = details.places[node.index()];
            camera = camera.showing(place.position, place.layer);
            camera.scale = details.close_up.scale_for_reading(node.0, summary, camera.scale);
        }
        if let Some(center) = self.center {
            // Beyond this there is nothing to see, and pixels would lose their precision.
            let near = WORLD.inflated(1000.0 * WORLD.max.x);
            camera.center = near.clamp(summary.units.to_world(center.inner()));
        }
        Ok(self.zoom.map_or(camera, |zoom| camera.with_zoom(zoom)))
    }

    pub(super) fn selection(&self) -> Selection {
        let question = self.ask.map(|question| match question {
            Question::Why => answer::Question::Why,
            Question::OnlyThrough => answer::Question::OnlyThrough,
            Question::Cycles => answer::Question::Cycles,
            Question::Duplicates => answer::Question::Duplicates,
        });
        let mut nodes: Vec<u32> = self.select.iter().map(|node| node.0).collect();
        let group = (self.group && !nodes.is_empty()).then_some(Group::Plain);
        if group.is_some() {
            nodes.sort_unstable();
            nodes.dedup();
        }
        Selection { nodes, group, depth: self.depth, direction: self.direction, question, ..Selection::default() }
    }

    pub(super) fn look(&self, map: &graphmaps_map::Map) -> Result<LookChoice> {
        let mode = match &self.edge_color {
            _ if !self.whole => Mode::Map,
            Some(color) => Mode::Whole(color.0.clone()),
            None => Mode::Whole(EdgePalette::usual_metric(map.graph()?)),
        };
        let coloring = self.color.clone().map_or(coloring::Coloring::usual(map.summary()), |color| color.0);
        let color_scale = self.style.color_scale();
        Ok(LookChoice { mode, color_scale, has_ghost: self.ghost, ..LookChoice::plain(coloring, self.theme.inner()) })
    }

    pub(super) fn inner_style(&self, graph: &graphmaps_graph::Graph) -> Result<graphmaps_map::style::Style> {
        let usual = EdgePalette::usual_metric(graph);
        let asked = self.edge_color.as_ref().map(|color| &color.0);
        let edge_color = match self.whole {
            // The whole graph has colours in any case, and needs a style only for another palette or range.
            true => Some(asked.unwrap_or(&usual)).filter(|_| self.style.edge_color_scale() != Default::default()),
            false => asked,
        };
        self.style.inner(edge_color, graph)
    }
}
