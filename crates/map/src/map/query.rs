//! What a program can ask of a map, in map units.

use super::{Map, MapNode, NODE_RADIUS, Rail};
use graphmaps_graph::geometry::{Point, Rect, tile};
use graphmaps_graph::{EdgeId, NodeId, Result};

/// What a viewport shows.
pub struct View {
    /// The deepest layer shown.
    pub layer: u8,
    /// Most important first.
    pub nodes: Vec<MapNode>,
    pub rails: Vec<Rail>,
}

impl super::Summary {
    /// The layer for a `zoom`, which is 1 when a viewport is as large as layer 0's tile.
    pub fn layer_at(&self, zoom: f64) -> u8 {
        (zoom.log2().floor().max(0.0) as u8).min(self.last_layer())
    }
}

impl Map {
    /// The one tile of layer 0, which holds everything.
    pub fn bounds(&self) -> Rect {
        let units = self.summary().units;
        Rect::new(units.to_map(tile::WORLD.min), units.to_map(tile::WORLD.max))
    }

    /// What `viewport` shows. The smaller it is, the deeper the layer. Only the chunks that it meets are read.
    ///
    /// # Errors
    /// If a chunk is damaged.
    pub fn view(&self, viewport: Rect) -> Result<View> {
        let units = self.summary().units;
        let rect = Rect::new(units.to_world(viewport.min), units.to_world(viewport.max));
        let last =
            self.summary().layer_at(f64::min(tile::WORLD.max.x / rect.size().x, tile::WORLD.max.y / rect.size().y));
        let reach = rect.inflated(NODE_RADIUS * tile::pixel(last));
        let mut view = View { layer: last, nodes: Vec::new(), rails: Vec::new() };
        for layer in 0..=last {
            let directory = self.directory(layer)?;
            for entry in directory.nodes.iter().filter(|entry| entry.bounds.meets(reach)) {
                let shown = self.node_chunk(layer, entry)?.into_iter().filter(|node| !node.style.invisible);
                view.nodes.extend(shown.filter(|node| reach.contains(node.place.position)));
            }
            for entry in directory.rails.iter().filter(|entry| entry.bounds.meets(rect)) {
                view.rails.extend(self.rail_chunk(layer, entry)?.into_iter().filter(|rail| rail.segment.meets(rect)));
            }
        }
        view.nodes.sort_by_key(|node| node.place.rank);
        Ok(view)
    }

    /// The centre of `node`.
    ///
    /// # Errors
    /// If the file is damaged.
    ///
    /// # Panics
    /// If the map's graph has no such node.
    pub fn position(&self, node: NodeId) -> Result<Point> {
        Ok(self.summary().units.to_map(self.details()?.position(node.0)))
    }

    /// The route of `edge`, from its source's centre to its target's. A loop or an invisible edge has no points.
    ///
    /// Routes are stored together by place. The map keeps up to 256 MB of them unpacked, and past that reads ahead of
    /// a loop over [`Graph::edges`](graphmaps_graph::Graph::edges).
    ///
    /// # Errors
    /// If the file is damaged.
    ///
    /// # Panics
    /// If the map's graph has no such edge.
    pub fn route(&self, edge: EdgeId) -> Result<Vec<Point>> {
        Ok(self.cached_route(edge.0)?.into_iter().map(|point| self.summary().units.to_map(point)).collect())
    }
}
