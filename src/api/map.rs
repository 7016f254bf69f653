use std::fmt;
use std::path::Path;
use std::sync::OnceLock;

use graphmaps_map::build::positions_only::{self, PreviousSource};
use graphmaps_map::map::file::container::FORMAT_VERSION;
use graphmaps_map::write;

use super::graph::{EdgeId, NodeId};
use crate::{BuildOptions, Graph, Loaded, Output, Point, Progress, Rect, Result};

/// A graph drawn in layers, each of which adds nodes and rails to the ones above it.
///
/// A map that was opened from a file reads each part when it is first needed. So most methods fail with
/// [`Error::Map`](crate::Error::Map) if that part is damaged. Positions are in the units of the layout, with y up.
pub struct Map {
    pub(crate) inner: graphmaps_map::Map,
    graph: OnceLock<Graph>,
}

impl fmt::Debug for Map {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.inner.fmt(out)
    }
}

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

/// What is known of a map without reading its graph. Options have the names that the command line gives them.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct MapInfo {
    /// The number of nodes.
    pub nodes: usize,
    /// The number of edges.
    pub edges: usize,
    /// Whether the graph is directed.
    pub directed: bool,
    /// The version of the `.gmap` format.
    pub format_version: u32,
    /// The layout that was used, which is never `auto`.
    pub layout: String,
    /// What nodes were ranked by.
    pub rank: String,
    /// What the regions are made of, if there are any.
    pub regions: Option<String>,
    /// What a layer did at a node that did not fit.
    pub fill: String,
    /// The most nodes in any view.
    pub node_quota: usize,
    /// The most rails in any view.
    pub rail_quota: usize,
    /// How strongly routes share rails, from 0 to 1.
    pub bundling: f64,
    /// The seed of the build.
    pub seed: u64,
    /// From layer 0 on.
    pub layers: Vec<LayerInfo>,
}

/// How much a layer shows, and why it left other nodes for later layers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct LayerInfo {
    /// The nodes of this layer and all earlier ones.
    pub nodes: usize,
    /// The rails of this layer and all earlier ones.
    pub rails: usize,
    /// Nodes whose tile had enough nodes.
    pub waited_for_node_quota: usize,
    /// Nodes whose routes would have needed too many rails.
    pub waited_for_rail_quota: usize,
    /// Nodes that had no free position nearby.
    pub waited_for_space: usize,
    /// Nodes after the one at which [`Fill::Strict`](crate::Fill::Strict) ended the layer.
    pub waited_for_earlier_node: usize,
}

impl Map {
    /// Ranks and lays out `graph`, and builds its map. This uses rayon's current thread pool.
    ///
    /// # Errors
    /// [`Error::Request`](crate::Error::Request) if an option does not suit the graph, or if the build is not expected
    /// to fit in the memory that is free. [`Error::Cancelled`](crate::Error::Cancelled) if `progress` is cancelled.
    pub fn build(graph: &Graph, options: &BuildOptions, progress: &Progress) -> Result<Self> {
        graphmaps_map::Map::build(&graph.inner, options, &progress.0).map(Self::wrap)
    }

    /// As [`Map::build`], but the nodes that the `previous` map has too stay where they are, and so do its regions.
    /// This is the command line's `--like`.
    ///
    /// # Errors
    /// As [`Map::build`].
    #[doc(alias = "like")]
    pub fn build_incremental(
        graph: &Graph,
        previous: &Self,
        options: &BuildOptions,
        progress: &Progress,
    ) -> Result<Self> {
        graphmaps_map::Map::build_incremental(&graph.inner, options, Some(&previous.inner), &progress.0).map(Self::wrap)
    }

    /// Opens a `.gmap` file, reading only its header and summary.
    ///
    /// # Errors
    /// If the file cannot be read, is no map, is damaged there, or is from a later release.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        graphmaps_map::Map::open(path).map(Self::wrap)
    }

    /// Writes the map to `path`, replacing a file there in one step or not at all.
    ///
    /// # Errors
    /// If the file cannot be written.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        self.inner.save(path)
    }

    /// As [`Map::save`], to any output.
    ///
    /// # Errors
    /// If it cannot be written.
    pub fn write(&self, output: impl Into<Output>, progress: &Progress) -> Result<()> {
        progress.0.begin("Writing")?;
        self.inner.note_images(&progress.0)?;
        self.inner.write(&output.into().0)
    }

    /// Writes the whole geometry as node-link JSON: positions, routes, rails and regions.
    ///
    /// # Errors
    /// If the map is damaged, or the output cannot be written.
    pub fn export(&self, output: impl Into<Output>, progress: &Progress) -> Result<()> {
        progress.0.begin("Writing")?;
        write::export(&self.inner, &output.into().0)
    }

    /// Verifies the checksums, and that the map is complete, bounded, clear and readable.
    ///
    /// # Errors
    /// The first fault that is found.
    pub fn check(&self) -> Result<()> {
        self.inner.check()
    }

    /// The counts, the layers, and the options that the map was built with.
    pub fn info(&self) -> MapInfo {
        let summary = self.inner.summary();
        let layers = summary.layers.iter().map(|layer| LayerInfo {
            nodes: layer.nodes,
            rails: layer.rails,
            waited_for_node_quota: layer.waited.node_quota,
            waited_for_rail_quota: layer.waited.rail_quota,
            waited_for_space: layer.waited.space,
            waited_for_earlier_node: layer.waited.stopped,
        });
        MapInfo {
            nodes: summary.nodes,
            edges: summary.edges,
            directed: summary.directed,
            format_version: FORMAT_VERSION,
            layout: summary.layout.clone(),
            rank: summary.rank.clone(),
            regions: summary.regions.clone(),
            fill: summary.fill.clone(),
            node_quota: summary.node_quota,
            rail_quota: summary.rail_quota,
            bundling: summary.bundling,
            seed: summary.seed,
            layers: layers.collect(),
        }
    }

    /// The number of layers: at least 1 and at most 32.
    pub fn layer_count(&self) -> usize {
        self.inner.layer_count()
    }

    /// The graph that the map was built from.
    ///
    /// # Errors
    /// If that part of the file is damaged.
    pub fn graph(&self) -> Result<&Graph> {
        let graph = &self.inner.details()?.graph;
        Ok(self.graph.get_or_init(|| Graph::wrap(graph.clone())))
    }

    /// The one tile of layer 0, which holds everything.
    pub fn bounds(&self) -> Rect {
        Rect::wrap(self.inner.bounds())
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
        let view = self.inner.view(viewport.inner())?;
        let nodes = view.nodes.iter().map(|node| ViewNode {
            node: NodeId(node.id),
            position: self.in_map_units(node.place.position),
            rank: node.place.rank as usize,
            layer: node.place.layer.into(),
        });
        let rails = view.rails.iter().map(|rail| ViewRail {
            from: self.in_map_units(rail.segment.from),
            to: self.in_map_units(rail.segment.to),
            traffic: rail.traffic as usize,
            edge: EdgeId(rail.edge),
        });
        Ok(View { layer: view.layer.into(), nodes: nodes.collect(), rails: rails.collect() })
    }

    /// The centre of `node`.
    ///
    /// # Errors
    /// If the file is damaged.
    ///
    /// # Panics
    /// If the map's graph has no such node.
    pub fn position(&self, node: NodeId) -> Result<Point> {
        self.inner.position(node.inner()).map(Point::wrap)
    }

    /// The route of `edge`, from its source's centre to its target's. A loop or an invisible edge has no points.
    ///
    /// Routes are stored together by place. The map keeps up to 256 MB of them unpacked, and past that reads ahead of
    /// a loop over [`Graph::edges`].
    ///
    /// # Errors
    /// If the file is damaged.
    ///
    /// # Panics
    /// If the map's graph has no such edge.
    pub fn route(&self, edge: EdgeId) -> Result<Vec<Point>> {
        Ok(self.inner.route(edge.inner())?.into_iter().map(Point::wrap).collect())
    }

    pub(crate) fn wrap(inner: graphmaps_map::Map) -> Self {
        Self { inner, graph: OnceLock::new() }
    }

    pub(super) fn in_map_units(&self, point: graphmaps_graph::Point) -> Point {
        Point::wrap(self.inner.summary().units.to_map(point))
    }
}

/// # Positions without a map
impl Graph {
    /// A position for each node, by its index. Nodes that a `previous` map or graph has too stay where they are in it.
    ///
    /// Of the `options`, only `layout`, `seed` and `spread` count, and the density is evened out only on request.
    ///
    /// # Errors
    /// If the layout does not suit the graph, or `progress` is cancelled.
    pub fn lay_out(
        &self,
        previous: Option<&Loaded>,
        options: &BuildOptions,
        progress: &Progress,
    ) -> Result<Vec<Point>> {
        let previous = previous.map(|previous| match previous {
            Loaded::Graph(graph) => PreviousSource::Graph(&graph.inner),
            Loaded::Map(map) => PreviousSource::Map(&map.inner),
        });
        Ok(positions_only::positions(&self.inner, previous, options, &progress.0)?
            .into_iter()
            .map(Point::wrap)
            .collect())
    }

    /// Writes the graph with these `positions` as node-link JSON or, for the format `dot` or `gv`, as DOT.
    ///
    /// # Errors
    /// If there is not one finite position for each node, or the output cannot be written in its format.
    pub fn write(&self, positions: &[Point], output: impl Into<Output>, progress: &Progress) -> Result<()> {
        let positions: Vec<_> = positions.iter().map(|position| position.inner()).collect();
        if positions.len() != self.node_count() || !positions.iter().all(|position| position.is_finite()) {
            return Err(crate::Error::Request(format!("expected {} finite positions", self.node_count())));
        }
        progress.0.begin("Writing")?;
        write::graph(&self.inner, &positions, &output.into().0)
    }
}
