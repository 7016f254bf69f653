use std::fmt;
use std::sync::Arc;

use graphmaps_graph::graph::Visible;
use graphmaps_scene::jpeg;
use graphmaps_scene::scene::Scene;
use graphmaps_scene::scene::changes::Changes;
use graphmaps_scene::scene::close_up::full;
use graphmaps_scene::scene::frame::Overlays;
use graphmaps_scene::scene::highlight::{Highlight, Reach, Routes};
use graphmaps_scene::scene::look::Look;
use graphmaps_scene::scene::margins::Caption;
use graphmaps_scene::scene::snapshot::Snapshot;
use graphmaps_scene::scene::texture::Texture;

use super::graph::NodeId;
use super::regions::region_id;
use crate::{DiagramArrow, DiagramBox, Error, Map, Output, Point, Progress, Rect, RenderOptions, Result, render};

/// A view that is ready to be saved, and what it shows. Positions are in pixels from the top left.
#[non_exhaustive]
pub struct Picture {
    /// The width and the height.
    pub size: Point,
    /// How many times the view fits into the map.
    pub zoom: f64,
    /// The deepest layer shown.
    pub layer: usize,
    /// The number of rails, or of curves where those take their place.
    pub rails: usize,
    /// The number of edges that the selection highlights.
    pub highlighted_edges: usize,
    /// The number of short edges of deeper layers that show as faint lines.
    pub hinted_edges: usize,
    /// Most important first.
    pub nodes: Vec<PictureNode>,
    /// The labels of nodes. A node that shows its shape has its title, and the box round all its text.
    pub labels: Vec<PictureLabel<NodeId>>,
    /// The labels of regions, by the regions' ids and with their whole names.
    pub region_labels: Vec<PictureLabel<usize>>,
    /// The boxes of a [focus diagram](RenderOptions::diagram). A map has none.
    pub boxes: Vec<DiagramBox>,
    /// The arrows between those.
    pub arrows: Vec<DiagramArrow>,
    /// A focus diagram as a graph.
    pub(super) dot: Option<String>,
    pub(crate) scene: Scene,
    pixel_ratio: f64,
    is_full: bool,
}

/// A node in a [`Picture`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct PictureNode {
    /// The node in [`Map::graph`].
    pub node: NodeId,
    /// The centre of its dot.
    pub center: Point,
    /// The radius of its dot.
    pub radius: f64,
    /// Whether the selection highlights it.
    pub highlighted: bool,
    /// The box of its shape, if the view is close enough to show that.
    pub shape: Option<Rect>,
}

/// The label of a node or a region in a [`Picture`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct PictureLabel<Id> {
    /// What it names.
    pub id: Id,
    /// What it says.
    pub text: String,
    /// Its box.
    pub bounds: Rect,
}

impl fmt::Debug for Picture {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Picture").field("size", &self.size).field("zoom", &self.zoom).finish_non_exhaustive()
    }
}

impl Picture {
    /// Saves it as PNG, SVG or PDF, by the output's format. Standard output gets SVG by default. A focus diagram
    /// can also be saved as DOT.
    ///
    /// A PNG of a [`full`](RenderOptions::full) picture is scaled down to 16,384 pixels a side and 120 million in all,
    /// with a note.
    ///
    /// # Errors
    /// [`Error::Graphics`](crate::Error::Graphics) if a PNG has no graphics adapter, or the crate lacks the feature
    /// `viewer`. [`Error::TooLarge`](crate::Error::TooLarge) if it would have to be scaled to under half its size. Also
    /// if it cannot be written. A PDF needs that feature too, but no adapter.
    pub fn save(&self, output: impl Into<Output>, progress: &Progress) -> Result<()> {
        let output = output.into().0;
        if let Some(dot) = self.dot.as_ref().filter(|_| render::is_dot(&output)) {
            return output.write(|out| out.write_all(dot.as_bytes()));
        }
        let mut pixel_ratio = self.pixel_ratio;
        if self.is_full && output.format == "png" {
            pixel_ratio = render::pixel_ratio_for_png(self.scene.size, pixel_ratio, &output, &progress.0)?;
        }
        render::save(&self.scene, pixel_ratio, &output)
    }

    /// A small preview. It needs no graphics adapter, and shows only text in the Latin, Greek and Cyrillic scripts.
    ///
    /// # Errors
    /// [`Error::Request`] if it would have over 40 million pixels.
    pub fn to_jpeg(&self) -> Result<Vec<u8>> {
        jpeg::encode(&self.scene, self.pixel_ratio).map_err(|cause| Error::Request(format!("the preview: {cause}")))
    }
}

/// # Pictures
impl Map {
    /// Composes one view. This needs no window and no GPU.
    ///
    /// # Errors
    /// [`Error::NoSuchAttribute`](crate::Error::NoSuchAttribute) if a colouring or a style names one that the graph lacks, or
    /// [`Error::Request`](crate::Error::Request) if an option is out of its range, names a node that the filter hides, or
    /// names a column that cannot serve.
    /// Also as [`Graph::filtered`](crate::Graph::filtered).
    pub fn render(&self, options: &RenderOptions, progress: &Progress) -> Result<Picture> {
        options.validate(self.inner.summary().nodes)?;
        let filtered = self.under(&options.filter, progress)?;
        let progress = &progress.0;
        let measured = filtered.as_ref().unwrap_or(&self.inner);
        let style = options.inner_style(measured.graph()?)?;
        let visible = || Ok(measured.visible().cloned().unwrap_or(Visible::all(measured.graph()?)));
        let styled =
            (!style.is_empty()).then(|| self.inner.with_style(measured, visible()?, &style, progress)).transpose()?;
        let map = styled.as_ref().unwrap_or(measured);
        progress.begin("Drawing")?;
        let details = map.details()?;

        if let Some(node) = options.select.iter().chain(&options.focus).find(|node| !details.has_node(node.0)) {
            return Err(Error::Request(format!("the filter hides `{}`", details.graph.title_with_id(node.0))));
        }
        if options.diagram {
            return self.render_diagram(map, options, progress);
        }
        let selection = options.selection();
        let reach = Reach::of(&selection, details);
        let routes = Routes::read(&reach, map, options.whole, progress)?;
        let highlight = Highlight { routes: Some(Arc::new(routes)), reach: Arc::new(reach) };
        let look = &Look::new(options.look(map)?, map, progress)?;
        let changes = Changes::of(map, options.whole, progress)?;
        let overlays = Overlays {
            selection: selection.has_reach().then_some(&highlight),
            changes: changes.as_ref(),
            ..Overlays::default()
        };
        let caption = options.caption();
        if options.full {
            let mut scene = full::compose(map, look, overlays, progress)?;
            caption.margins(&scene, map, look, &overlays, 1.0).surround(&mut scene);
            return self.describe(scene, options, 0);
        }

        let geography = details.geography.as_deref();
        let compose =
            |camera| Snapshot { camera, pixel_ratio: options.pixel_ratio, look, geography, overlays }.compose(map);
        let mut camera = options.camera(map, Default::default())?;
        let mut scene = compose(camera)?;
        if caption != Caption::default() {
            // What there is to explain decides how much room is left, and that how large the dots are.
            let smaller = options.camera(map, caption.margins(&scene, map, look, &overlays, 1.0).size())?;
            let margins = caption.margins(&scene, map, look, &overlays, smaller.dot_scale());
            camera = options.camera(map, margins.size())?;
            scene = compose(camera)?;
            margins.surround(&mut scene);
        }
        let mut hinted_edges = 0;
        let shows_every_edge = options.whole || scene.opened.without_hints() == 1.0;
        if !shows_every_edge {
            Texture::new(details, map.summary(), scene.layer).for_each_in(camera.viewport(), |_| hinted_edges += 1);
        }
        self.describe(scene, options, hinted_edges)
    }

    pub(super) fn describe(&self, scene: Scene, options: &RenderOptions, hinted_edges: usize) -> Result<Picture> {
        let details = self.inner.details()?;
        let nodes = scene.nodes.iter().rev().map(|node| PictureNode {
            node: NodeId(node.id),
            center: Point::wrap(node.center),
            radius: node.radius,
            highlighted: node.highlighted,
            shape: node.figure.map(Rect::wrap),
        });
        let label = |node: u32, text: &str, rect| PictureLabel {
            id: NodeId(node),
            text: text.into(),
            bounds: Rect::wrap(rect),
        };
        let beside_dots = scene.labels.iter().map(|drawn| label(drawn.id, &drawn.text, drawn.rect));
        let in_shapes =
            scene.nodes.iter().filter_map(|node| Some(label(node.id, details.graph.title(node.id), node.text?)));
        let region_labels = scene.names.iter().filter_map(|name| {
            let text = details.geography.as_ref()?.region(name.region).name.clone();
            Some(PictureLabel { id: region_id(name.region)?, text, bounds: Rect::wrap(name.rect) })
        });
        Ok(Picture {
            size: Point::wrap(scene.size),
            zoom: scene.zoom,
            layer: scene.layer.into(),
            rails: scene.rails.len() + scene.trunk_roads.len() + scene.curve_count,
            highlighted_edges: scene.highlighted_edges,
            hinted_edges,
            nodes: nodes.collect(),
            labels: beside_dots.chain(in_shapes).collect(),
            region_labels: region_labels.collect(),
            boxes: Vec::new(),
            arrows: Vec::new(),
            dot: None,
            scene,
            pixel_ratio: options.pixel_ratio,
            is_full: options.full,
        })
    }
}
