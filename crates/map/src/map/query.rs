//! What a program can ask of a map, in map units.

use super::{Map, NODE_RADIUS};
use graphmaps_graph::geometry::{Point, Rect, tile};
use graphmaps_graph::{EdgeId, NodeId, Result};

/// What a viewport shows.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct View {
    /// The deepest layer shown.
    pub layer: usize,
    /// Most important first, and at most the node quota.
    pub nodes: Vec<ViewNode>,
    /// At most the rail quota.
    pub rails: Vec<ViewRail>,
}

/// A node in a [`View`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ViewNode {
    /// The node in [`Map::graph`].
    pub node: NodeId,
    /// Its centre.
    pub position: Point,
    /// 0 matters most.
    pub rank: usize,
    /// The first layer that shows it.
    pub layer: usize,
}

/// A rail in a [`View`]: a straight piece that routes share.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ViewRail {
    /// One end.
    pub from: Point,
    /// The other end.
    pub to: Point,
    /// About how many routes use it.
    pub traffic: usize,
    /// The most important edge on it.
    pub edge: EdgeId,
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
    /// ```
    /// use graphmaps::{BuildOptions, Graph, Map, Progress, ReadOptions};
    /// let progress = Progress::default();
    /// let graph = Graph::read_from("a b\nb c\n".as_bytes(), "edges", &ReadOptions::default(), &progress)?;
    /// let map = Map::build(&graph, &BuildOptions::default(), &progress)?;
    /// assert_eq!(map.view(map.bounds())?.nodes.len(), 3);
    /// # Ok::<(), graphmaps::Error>(())
    /// ```
    ///
    /// # Errors
    /// If a chunk is damaged.
    pub fn view(&self, viewport: Rect) -> Result<View> {
        let units = self.summary().units;
        let rect = Rect::new(units.to_world(viewport.min), units.to_world(viewport.max));
        let last =
            self.summary().layer_at(f64::min(tile::WORLD.max.x / rect.size().x, tile::WORLD.max.y / rect.size().y));
        let reach = rect.inflated(NODE_RADIUS * tile::pixel(last));
        let mut view = View { layer: last.into(), nodes: Vec::new(), rails: Vec::new() };
        for layer in 0..=last {
            let directory = self.directory(layer)?;
            for entry in directory.nodes.iter().filter(|entry| entry.bounds.meets(reach)) {
                let shown = self.node_chunk(layer, entry)?.into_iter().filter(|node| !node.style.invisible);
                view.nodes.extend(shown.filter(|node| reach.contains(node.place.position)).map(|node| ViewNode {
                    node: NodeId(node.id),
                    position: units.to_map(node.place.position),
                    rank: node.place.rank as usize,
                    layer: layer.into(),
                }));
            }
            for entry in directory.rails.iter().filter(|entry| entry.bounds.meets(rect)) {
                view.rails.extend(self.rail_chunk(layer, entry)?.iter().filter(|rail| rail.segment.meets(rect)).map(
                    |rail| ViewRail {
                        from: units.to_map(rail.segment.from),
                        to: units.to_map(rail.segment.to),
                        traffic: rail.traffic as usize,
                        edge: EdgeId(rail.edge),
                    },
                ));
            }
        }
        view.nodes.sort_by_key(|node| node.rank);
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
