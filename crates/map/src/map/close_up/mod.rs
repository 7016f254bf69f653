//! What a map shows up close, where its nodes open into their [figures](crate::figure).
//!
//! A map with a [`Diagram`] opens as a whole, and its figures grow with the zoom. In any other, each node opens once it
//! has [room](figure_bounds), and its figure keeps one size on the screen, as a label does.

pub mod figure_bounds;

use std::sync::{Arc, Mutex, PoisonError};

use rstar::RTree;
use rstar::primitives::{GeomWithData, Rectangle};
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use figure_bounds::FigureBounds;

use crate::diagram::{Diagram, MergedEdges};
use crate::figure::{ClusterLook, DescribedContent, EdgeLook, Figure, Stylist};
use graphmaps_graph::Graph;
use graphmaps_graph::geometry::tile::WORLD;
use graphmaps_graph::geometry::{Point, Rect};
use graphmaps_graph::graph::Rgb;

/// Outside a diagram, figures grow until their usual text has this size in pixels, but no more than so many times.
const READABLE_TEXT: f64 = 11.5;
const MOST_GROWTH: f64 = 3.0;
/// So many figures, and as many looks of edges, are kept once they have been made.
const KEPT: usize = 8192;

/// What is known of it as soon as a map is opened.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct CloseUpSummary {
    /// The scale from which the diagram shows, if there is one.
    pub diagram_from: Option<f64>,
    /// Without a diagram: the layer from which each edge is drawn by itself, if the graph is small enough.
    pub edges_from: Option<u8>,
    /// Without a diagram: how many pixels any figure reaches from its node, sideways and upright.
    pub figure_reach: [f64; 2],
    pub caption: Option<Caption>,
    /// Whether its boxes were made for text whose very long lines are wrapped.
    #[serde(default)]
    pub wraps_text: bool,
}

impl CloseUpSummary {
    /// Whether one that was read can be drawn with.
    pub fn is_sound(&self) -> bool {
        const LONGEST: f64 = 1e12;
        let is_placed = |caption: Caption| {
            WORLD.contains(Point::new(caption.anchor[0], caption.anchor[1]))
                && caption.rect.iter().all(|side| side.abs() < LONGEST)
        };
        self.figure_reach.iter().chain(&self.diagram_from).all(|length| (0.0..LONGEST).contains(length))
            && self.caption.is_none_or(is_placed)
    }
}

/// Where the graph's own label stands while no diagram shows.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Caption {
    pub anchor: [f64; 2],
    /// In pixels from the anchor, with y up.
    pub rect: [f64; 4],
}

/// What the build has decided.
#[derive(Clone, Debug, Default)]
pub enum Plan {
    /// No node opens.
    #[default]
    Dots,
    Diagram(Diagram),
    /// By node.
    Figures(Vec<FigureBounds>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Item {
    Edge(u32),
    Node(u32),
}

/// A [`Plan`], with all that drawing it needs.
pub struct CloseUp {
    pub plan: Plan,
    pub stylist: Stylist,
    pub content: DescribedContent,
    /// Whether the file gives any node a colour.
    pub has_colors: bool,
    /// Pixels for each point of a figure, outside a diagram.
    pub figure_scale: f64,
    pub title: Option<Figure>,
    /// The graph's `bgcolor`.
    pub paper: Option<Rgb>,
    /// By group, in a diagram.
    pub clusters: Vec<ClusterLook>,
    /// In a diagram.
    pub merged: MergedEdges,
    /// Each edge's route, if they are drawn one by one.
    pub routes: Vec<Vec<Point>>,
    /// Of a diagram, in its own space.
    items: RTree<GeomWithData<Rectangle<[f64; 2]>, Item>>,
    figures: FigureCache<Figure>,
    looks: FigureCache<EdgeLook>,
}

pub fn figure_scale(graph: &Graph, stylist: &Stylist) -> f64 {
    (READABLE_TEXT / stylist.usual_text_size(graph)).clamp(1.0, MOST_GROWTH)
}

impl CloseUp {
    pub fn new(plan: Plan, graph: &Graph, summary: Option<&CloseUpSummary>) -> Self {
        let mut stylist = Stylist::new(graph);
        stylist.wraps = summary.is_some_and(|summary| summary.wraps_text);
        let mut clusters = Vec::new();
        let mut merged = MergedEdges::default();
        if let Plan::Diagram(diagram) = &plan {
            merged = MergedEdges::of_splines(graph, &diagram.splines);
            stylist.text_scale = diagram.text_scale;
            clusters = (0..diagram.clusters.len() as u32).map(|group| stylist.cluster(graph, group)).collect();
        }
        let mut close_up = Self {
            content: DescribedContent::of(graph),
            has_colors: graph.styles.iter().any(|style| style.color.is_some()),
            figure_scale: figure_scale(graph, &stylist),
            title: stylist.title(graph),
            paper: Stylist::paper(graph),
            items: RTree::new(),
            figures: FigureCache::default(),
            looks: FigureCache::default(),
            plan,
            stylist,
            clusters,
            merged,
            routes: Vec::new(),
        };
        close_up.items = RTree::bulk_load(close_up.boxes_of_items(graph));
        close_up
    }

    fn boxes_of_items(&self, graph: &Graph) -> Vec<GeomWithData<Rectangle<[f64; 2]>, Item>> {
        /// Round a curve, for its width and its arrowheads.
        const MARGIN: f64 = 20.0;
        let Some(diagram) = self.diagram() else { return Vec::new() };
        let mut items = Vec::new();
        for (rect, node) in diagram.boxes.iter().zip(0..).filter(|&(_, node)| !graph.styles[node as usize].invisible) {
            items.push((self.figure(graph, node).bounds.shifted(rect.center()), Item::Node(node)));
        }
        for (spline, edge) in diagram.splines.iter().zip(0..).filter(|(spline, _)| !spline.curve.is_empty()) {
            let look = self.look(graph, edge);
            let labels = look
                .labels
                .iter()
                .zip(spline.labels)
                .filter_map(|(label, at)| Some(label.as_ref()?.bounds.shifted(at?)));
            items.push((labels.fold(spline.curve.bounds().inflated(MARGIN), Rect::union), Item::Edge(edge)));
        }
        items.into_iter().map(|(rect, item)| GeomWithData::new(rect.envelope().into(), item)).collect()
    }

    pub fn diagram(&self) -> Option<&Diagram> {
        if let Plan::Diagram(diagram) = &self.plan { Some(diagram) } else { None }
    }

    pub fn bounds_of(&self, node: u32) -> Option<&FigureBounds> {
        if let Plan::Figures(all_bounds) = &self.plan { all_bounds.get(node as usize) } else { None }
    }

    /// The scale at which `node` is open and easy to read, if the `usual` one for showing it is not.
    pub fn scale_for_reading(&self, node: u32, summary: &super::Summary, usual: f64) -> f64 {
        /// Just past its threshold, so that the least zoom does not close it.
        const SAFELY: f64 = 1.15;
        match summary.diagram_from() {
            Some(from) if summary.fits_one_view() => (summary.units.pixel * self.figure_scale).max(from * SAFELY),
            Some(from) => (summary.units.pixel * self.figure_scale).max(from * SAFELY).max(usual),
            None => self
                .bounds_of(node)
                .map(|bounds| f64::from(bounds.from_scale) * SAFELY)
                .filter(|scale| scale.is_finite())
                .map_or(usual, |open| open.max(usual)),
        }
    }

    /// All of the diagram's, each with its box.
    pub fn items(&self) -> impl Iterator<Item = (Rect, Item)> {
        self.items.iter().map(|found| {
            let [left, top] = found.geom().lower();
            let [right, bottom] = found.geom().upper();
            (Rect::from_array([left, top, right, bottom]), found.data)
        })
    }

    /// How many of the diagram's nodes and edges may meet `rect`, of those that `count`.
    pub fn counts_in(&self, rect: Rect, counts: impl Fn(Item) -> bool) -> [usize; 2] {
        let mut found = [0, 0];
        for item in self.items.locate_in_envelope_intersecting(rect.envelope()).filter(|item| counts(item.data)) {
            found[usize::from(matches!(item.data, Item::Edge(_)))] += 1;
        }
        found
    }

    /// The edges and then the nodes of the diagram that may meet `rect`, each in the order of the file.
    pub fn items_in(&self, rect: Rect) -> Vec<Item> {
        let mut items: Vec<Item> =
            self.items.locate_in_envelope_intersecting(rect.envelope()).map(|found| found.data).collect();
        items.sort_unstable();
        items
    }

    pub fn figure(&self, graph: &Graph, node: u32) -> Arc<Figure> {
        let size = self.diagram().map(|diagram| diagram.boxes[node as usize].size());
        self.figures.get(node, || self.stylist.node(graph, node, size))
    }

    pub fn look(&self, graph: &Graph, edge: u32) -> Arc<EdgeLook> {
        self.looks.get(edge, || self.stylist.edges_as_one(graph, self.merged.members(&edge)))
    }

    /// That of parallel `edges`, which are drawn as one.
    pub fn look_of_all(&self, graph: &Graph, edges: &[u32]) -> Arc<EdgeLook> {
        if self.merged.members(&edges[0]).len() == edges.len() {
            self.look(graph, edges[0])
        } else {
            Arc::new(self.stylist.edges_as_one(graph, edges))
        }
    }
}

/// It starts again when it is full.
struct FigureCache<T>(Mutex<FxHashMap<u32, Arc<T>>>);

impl<T> Default for FigureCache<T> {
    fn default() -> Self {
        Self(Mutex::default())
    }
}

impl<T> FigureCache<T> {
    fn get(&self, key: u32, make: impl FnOnce() -> T) -> Arc<T> {
        let mut known = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if known.len() == KEPT && !known.contains_key(&key) {
            known.clear();
        }
        known.entry(key).or_insert_with(|| Arc::new(make())).clone()
    }
}
