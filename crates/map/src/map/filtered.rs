//! A *filtered* map shares its file, its graph and its positions with the whole one. Only ranks and layers are its own.
//!
//! A map with a [style](super::styled) is one too, even if nothing is hidden.
//!
//! The chunks in the file are still those of the whole map, so it is drawn [view by view](crate::filter::view), and
//! cannot be stored.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::geography::TrunkRoad;
use super::label::Label;
use super::styled::Styled;
use super::{Details, Map, Place, PlacedGraph};
use graphmaps_graph::Result;
use graphmaps_graph::geometry::tile::MAX_LAYERS;
use graphmaps_graph::graph::{Incidence, Visible};

/// The layer of a node that the filter hides.
pub const HIDDEN: u8 = u8::MAX;

/// In pixels of a layer, between the centre of a node that has risen into it and any other. No route need pass there.
pub const RISEN_SEPARATION: f64 = 2.0 * super::NODE_RADIUS + DOT_GAP;
pub const DOT_GAP: f64 = 3.0;

/// What a filter makes of a map, besides the places of its nodes.
pub struct Filtered {
    pub visible: Visible,
    pub(crate) styled: Styled,
    /// The map whose metrics and ranks this one shows, if those are not its own.
    pub(crate) measured: Option<Map>,
    /// The graph with its places in the whole map.
    pub(crate) whole: Arc<PlacedGraph>,
    /// The nodes of the first layers, and the labels for which those keep room.
    pub(crate) first_nodes: Vec<u32>,
    pub(crate) reserved_labels: FxHashMap<u32, Label>,
    /// By region, its visible nodes and the best of them.
    pub(crate) regions: Vec<(usize, Option<u32>)>,
    /// By the two regions of a trunk road, the visible edges between them.
    pub(crate) between_regions: FxHashMap<[u32; 2], u32>,
}

impl Filtered {
    /// The share of the edges that is visible.
    pub(crate) fn share_of_edges(&self) -> f64 {
        self.visible.edge_count() as f64 / self.whole.graph.edge_count().max(1) as f64
    }
}

impl Map {
    /// `incidence` has only the visible edges.
    pub(crate) fn with_filter(&self, filtered: Filtered, places: Vec<Place>, incidence: Incidence) -> Result<Self> {
        let whole = self.details()?;
        let mut root = self.root.clone();
        root.summary.top_traffic = (f64::from(root.summary.top_traffic) * filtered.share_of_edges()) as u32;
        // Few edges share few rails, so each must be legible by itself, as in a map that is bundled less.
        root.summary.bundling *= filtered.share_of_edges().powf(0.25);
        let last_layer = root.summary.layers.last().copied().filter(|_| filtered.styled.sizes.is_some());
        // In one more layer, even the largest dots have room side by side.
        root.summary.layers.extend(last_layer.filter(|_| self.layer_count() < MAX_LAYERS.into()));
        let placed_graph = Arc::new(PlacedGraph {
            graph: whole.graph.clone(),
            places,
            short_texts: whole.short_texts.clone(),
            filtered: Some(filtered),
        });
        let details = Details { placed_graph: placed_graph.clone(), incidence: Arc::new(incidence), ..whole.clone() };
        Ok(Self {
            container: self.container.clone(),
            root,
            placed_graph: placed_graph.into(),
            details: details.into(),
            geography: self.geography.clone(),
            route_index: self.route_index.clone(),
            route_cache: self.route_cache.clone(),
            metrics: Arc::default(),
        })
    }

    /// Nothing for a whole map. This never waits.
    pub fn visible(&self) -> Option<&Visible> {
        self.loaded_placed_graph()?.visible()
    }

    /// As [`Self::visible`], but nothing unless some node or edge is hidden.
    pub fn narrowed(&self) -> Option<&Visible> {
        self.visible().filter(|visible| !visible.is_all())
    }

    /// This never waits.
    pub fn styled(&self) -> &Styled {
        self.loaded_placed_graph().map_or(Styled::NONE, PlacedGraph::styled)
    }

    /// This map before any style, and before any filter by a metric.
    pub fn measured(&self) -> &Self {
        let filtered = self.loaded_placed_graph().and_then(|placed_graph| placed_graph.filtered.as_ref());
        filtered.and_then(|filtered| filtered.measured.as_ref()).unwrap_or(self)
    }

    /// This whole map, as if its nodes lacked that attribute. Its file still has it.
    pub(crate) fn without_attribute(&self, name: &str) -> Result<Self> {
        let PlacedGraph { graph, places, short_texts, .. } = &**self.placed_graph()?;
        let mut graph = (**graph).clone();
        graph.node_attributes.remove(name);
        let placed_graph = PlacedGraph {
            graph: graph.into(),
            places: places.clone(),
            short_texts: short_texts.clone(),
            filtered: None,
        };
        Ok(Self { placed_graph: Arc::new(placed_graph).into(), details: Default::default(), ..self.clone() })
    }
}

impl PlacedGraph {
    pub fn styled(&self) -> &Styled {
        self.filtered.as_ref().map_or(Styled::NONE, |filtered| &filtered.styled)
    }

    /// What the map calls `node` under a style, in about `max_width` pixels.
    pub fn label_text<'a>(&'a self, node: u32, max_width: f64, styled: &'a Styled) -> &'a str {
        let chosen = styled.labels.as_ref().map(|labels| labels.texts.get(node)).filter(|text| !text.is_empty());
        chosen.unwrap_or_else(|| self.caption(node, max_width))
    }

    /// Nothing if no filter applies.
    pub fn visible(&self) -> Option<&Visible> {
        self.filtered.as_ref().map(|filtered| &filtered.visible)
    }

    #[inline]
    pub fn has_node(&self, node: u32) -> bool {
        self.visible().is_none_or(|visible| visible.has_node(node))
    }

    #[inline]
    pub fn has_edge(&self, edge: u32) -> bool {
        self.visible().is_none_or(|visible| visible.has_edge(edge))
    }

    /// Of those that are visible.
    pub fn node_count(&self) -> usize {
        self.visible().map_or(self.graph.node_count(), Visible::node_count)
    }

    /// Of those that are visible.
    pub fn edge_count(&self) -> usize {
        self.visible().map_or(self.graph.edge_count(), Visible::edge_count)
    }

    /// Those that are visible, in rising order.
    pub fn nodes(&self) -> impl Iterator<Item = u32> + Clone {
        (0..self.graph.node_count() as u32).filter(|&node| self.has_node(node))
    }

    /// Those that are visible, in rising order.
    pub fn edges(&self) -> impl Iterator<Item = u32> + Clone {
        (0..self.graph.edge_count() as u32).filter(|&edge| self.has_edge(edge))
    }

    /// Whether the quotas in the map's `summary` let one view hold all that is visible.
    pub fn fits_one_view(&self, summary: &super::Summary) -> bool {
        self.node_count() <= summary.node_quota && self.edge_count() <= summary.rail_quota
    }

    /// The layer that the build gave to `node`.
    pub fn stored_layer(&self, node: u32) -> u8 {
        self.filtered.as_ref().map_or(self, |filtered| &filtered.whole).places[node as usize].layer
    }
}

impl Details {
    /// The number of visible nodes in `region`, and the best of them.
    pub fn population(&self, region: u32) -> (usize, Option<u32>) {
        match (&self.filtered, &self.geography) {
            (Some(filtered), _) => filtered.regions[region as usize],
            (None, Some(geography)) => {
                (geography.region(region).size as usize, Some(geography.region(region).top_node))
            }
            (None, None) => (0, None),
        }
    }

    /// The number of visible edges that `road` stands for. It has none if the one whose route it follows is hidden.
    pub fn traffic_on(&self, road: &TrunkRoad) -> u32 {
        match &self.filtered {
            Some(filtered) if self.has_edge(road.edge) => {
                filtered.between_regions.get(&road.regions).copied().unwrap_or(1)
            }
            Some(_) => 0,
            None => road.edges,
        }
    }
}
