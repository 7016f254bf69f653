//! What a map consists of. Positions are in the space of [`tile`](graphmaps_graph::geometry::tile).

use serde::{Deserialize, Serialize};

use super::close_up::{CloseUpSummary, Plan};
use super::file::container::Packed;
use super::geography::{Geography, least_scale_at};
use super::label::Label;
use graphmaps_graph::geometry::{KdTree, Point, Rect, Segment, tile};
use graphmaps_graph::graph::{Clusters, NodeStyle};

/// In place of a route's number, for a loop or an invisible edge.
pub const NO_ROUTE: u32 = u32::MAX;

/// Where a node is, and from which layer on.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Place {
    pub position: Point,
    /// 0 matters most.
    pub rank: u32,
    pub community: u32,
    pub layer: u8,
}

/// All that is needed to draw a node.
#[derive(Clone, Debug, PartialEq)]
pub struct MapNode {
    pub id: u32,
    pub place: Place,
    pub style: NodeStyle,
    pub label: Label,
}

impl MapNode {
    /// The least scale at which both it and its label show.
    pub fn first_label_scale(&self) -> f64 {
        f64::from(self.label.from_scale).max(least_scale_at(self.place.layer))
    }
}

/// For each layer, an index of the visible `nodes` that it adds.
pub fn trees_by_layer(nodes: &[MapNode]) -> Vec<KdTree<&MapNode>> {
    let mut layers = vec![Vec::new(); tile::MAX_LAYERS.into()];
    for node in nodes.iter().filter(|node| !node.style.invisible) {
        layers[usize::from(node.place.layer)].push((node.place.position, node));
    }
    layers.into_iter().map(KdTree::new).collect()
}

/// A maximal rail: a straight piece that routes share.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Rail {
    pub segment: Segment,
    pub layer: u8,
    /// The routes on it, in all layers.
    pub traffic: u32,
    /// The most important edge on it.
    pub edge: u32,
    /// For its start and its end: the layers below this show an arrowhead, as all its edges enter a node there.
    pub arrow_until: [u8; 2],
}

/// How many nodes were left for a later layer, by the cause.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Waited {
    pub node_quota: usize,
    pub rail_quota: usize,
    /// No free spot was near enough.
    #[serde(rename = "room")]
    pub space: usize,
    /// A strict fill had stopped at an earlier node.
    pub stopped: usize,
}

/// Running totals up to a layer.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct LayerSummary {
    pub nodes: usize,
    pub rails: usize,
    pub waited: Waited,
}

/// The link between the build's space and the map units that users see, which are those of the layout.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Units {
    /// The middle of layer 0's tile, in map units.
    pub center: [f64; 2],
    /// The length of a pixel of layer 0, in map units.
    pub pixel: f64,
}

impl Units {
    pub fn to_map(self, point: Point) -> Point {
        Point::new(self.center[0], self.center[1]) + (point - tile::WORLD.center()) / tile::pixel(0) * self.pixel
    }

    pub fn to_world(self, point: Point) -> Point {
        tile::WORLD.center() + (point - Point::new(self.center[0], self.center[1])) / self.pixel * tile::pixel(0)
    }

    /// A box of a diagram, whose y points down.
    pub fn paper_to_world(self, rect: Rect) -> Rect {
        Rect::new(self.to_world(rect.min.flipped()), self.to_world(rect.max.flipped()))
    }
}

/// What is known of a map as soon as it is opened.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Summary {
    pub nodes: usize,
    pub edges: usize,
    pub directed: bool,
    pub node_quota: usize,
    pub rail_quota: usize,
    pub layout: String,
    pub rank: String,
    pub fill: String,
    pub bundling: f64,
    pub seed: u64,
    #[serde(rename = "frame")]
    pub units: Units,
    /// The box round all nodes.
    pub extent: [f64; 4],
    /// The scale from which every label shows, and has grown.
    #[serde(rename = "full_detail")]
    pub full_scale: f64,
    /// Whether the file's colours tell nodes apart.
    pub colored: bool,
    /// The traffic of the busiest rail.
    pub top_traffic: u32,
    pub layers: Vec<LayerSummary>,
    /// What the regions are made of, as `--regions` names it, if there are any.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub regions: Option<String>,
    /// The width in pixels of the widest label that grows, or 0.
    #[serde(default)]
    pub widest_grown: u16,
    /// Nothing if it shows only dots, labels and rails at any zoom.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub close_up: Option<CloseUpSummary>,
    /// Whether it keeps the positions of a previous map.
    #[serde(default, rename = "like", skip_serializing_if = "std::ops::Not::not")]
    pub is_incremental: bool,
    /// Only for a map that is still being built: how many of its layers are there.
    #[serde(skip)]
    pub built_layers: Option<u8>,
}

impl Summary {
    pub fn extent(&self) -> Rect {
        Rect::from_array(self.extent)
    }

    /// Whether the quotas let one view hold every node and edge.
    pub fn fits_one_view(&self) -> bool {
        self.nodes <= self.node_quota && self.edges <= self.rail_quota
    }

    /// Whether one who looks for a node wants to read it. On any other map, its neighbours say more.
    pub fn is_for_reading(&self) -> bool {
        self.fits_one_view() || self.diagram_from().is_some()
    }

    pub fn diagram_from(&self) -> Option<f64> {
        self.close_up.as_ref()?.diagram_from
    }

    pub fn last_layer(&self) -> u8 {
        self.layers.len().saturating_sub(1) as u8
    }
}

/// A whole map but for its graph, as the build hands it over to be stored.
#[derive(Clone)]
pub struct Content {
    pub summary: Summary,
    /// By id.
    pub nodes: Vec<MapNode>,
    pub rails: Vec<Rail>,
    /// The chunks of routes.
    pub routes: Vec<Packed>,
    /// For each edge, its route. Repeated and reversed edges share one.
    pub route_of: Vec<u32>,
    pub clusters: Clusters,
    pub geography: Option<Geography>,
    /// Each node's innermost region, if there are any.
    pub region_of: Vec<u32>,
    pub plan: Plan,
}
