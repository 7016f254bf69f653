//! The *texture* of a view: the short edges that its layer does not show yet, as faint straight lines.
//! They make a mesh look like a mesh. Like specks they are hints, which count against no quota.

use graphmaps_graph::geometry::tile::{WORLD, even_spacing, pixel};
use graphmaps_graph::geometry::{Rect, Segment};
use graphmaps_map::Layout;
use graphmaps_map::map::{Details, Summary};

/// An edge is short up to this many pixels of the layer. So that a mesh stays whole as the view zooms in,
/// it is also short up to this many times the distance between nodes.
const LONGEST_IN_PIXELS: f64 = 16.0;
const LONGEST_IN_SPACINGS: f64 = 3.0;
/// `atlas` draws no meshes, and there longer edges would only add rays round each hub.
const LONGEST_IN_SPACINGS_OF_ATLAS: f64 = 1.7;
/// Over this last share of that length, edges grow fainter.
const FADING_SHARE: f64 = 0.4;
const FAINTEST: f64 = 0.25;
/// So many edges tell the density of all.
const SAMPLE: usize = 4000;
/// The edges of so many nodes are fetched from memory together.
const NODES_AT_ONCE: usize = 64;

pub struct Texture<'a> {
    details: &'a Details,
    layer: u8,
    longest: f64,
}

/// A hidden edge.
pub struct HintedEdge {
    /// The part of it in the box that was asked for.
    pub line: Segment,
    pub edge: u32,
    /// The end that shows last.
    pub node: u32,
    /// From 0 to 1.
    pub strength: f32,
}

impl<'a> Texture<'a> {
    pub fn new(details: &'a Details, summary: &Summary, layer: u8) -> Self {
        let is_atlas = summary.layout == Layout::Atlas.to_string();
        let spacings = if is_atlas { LONGEST_IN_SPACINGS_OF_ATLAS } else { LONGEST_IN_SPACINGS };
        let between_nodes = spacings * even_spacing(details.places.len());
        Self { details, layer, longest: (LONGEST_IN_PIXELS * pixel(layer)).max(between_nodes) }
    }

    /// A short edge has both ends near `rect`, so the index of the nodes finds it.
    pub fn for_each_in(&self, rect: Rect, mut visit: impl FnMut(HintedEdge)) {
        let Self { details, layer, longest } = *self;
        let mut near = Vec::new();
        details.tree.for_each_in(rect.inflated(longest), |_, node| near.push(node));
        near.retain(|&node| details.has_node(node) && details.places[node as usize].layer > layer);
        let mut edges_at = Vec::new();
        for nodes in near.chunks(NODES_AT_ONCE) {
            edges_at.clear();
            for &node in nodes {
                edges_at.extend(details.incidence.edges_at(node).iter().map(|&edge| (edge, node)));
            }
            details.prefetch_edges(edges_at.iter().map(|&(edge, _)| edge));
            for &(edge, node) in &edges_at {
                if let Some(strength) = self.strength(edge)
                    && self.last_end(edge) == node
                    && let Some(line) = details.line(edge).clipped(rect)
                {
                    visit(HintedEdge { line, edge, node, strength: strength as f32 });
                }
            }
        }
    }

    /// The pixels of line for each pixel of the map, at the scale of the tiles of `level`.
    /// It is the same for all tiles, which so join without seams.
    pub fn density(&self, level: u8) -> f64 {
        let stride = self.details.graph.edge_count().div_ceil(SAMPLE).max(1);
        let sample =
            (0..self.details.graph.edge_count() as u32).step_by(stride).filter(|&edge| self.details.has_edge(edge));
        let length: f64 = sample.filter_map(|edge| Some(self.strength(edge)? * self.details.line(edge).length())).sum();
        length * stride as f64 * pixel(level) / (WORLD.size().x * WORLD.size().y)
    }

    fn last_end(&self, edge: u32) -> u32 {
        let edge = self.details.graph.edges[edge as usize];
        std::cmp::max_by_key(edge.source, edge.target, |&end| (self.details.places[end as usize].layer, end))
    }

    /// Nothing if `edge` is no part of the texture.
    fn strength(&self, edge: u32) -> Option<f64> {
        let details = self.details;
        let spare = 1.0 - details.line(edge).length() / self.longest;
        let is_hidden = || details.places[self.last_end(edge) as usize].layer > self.layer;
        let is_drawn = spare >= 0.0 && is_hidden() && details.graph.edges[edge as usize].is_routed();
        is_drawn.then(|| (spare / FADING_SHARE).clamp(FAINTEST, 1.0))
    }
}
