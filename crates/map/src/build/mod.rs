//! Building a map, after "GraphMaps: Browsing Large Graphs as Interactive Maps" by Nachmanson,
//! Prutkin, Lee, Henry Riche, Holroyd and Chen. `docs/architecture.md` defines the words, and says where this
//! departs from the paper. `layer.rs` is the place to start reading.

mod active;
mod area;
mod assemble;
mod batches;
mod close_up;
mod early_regions;
mod fit;
mod handles;
mod labels;
mod layer;
mod links;
mod maximal;
pub mod memory;
mod options;
mod placing;
pub mod positions_only;
mod preparation;
mod quota;
mod quota_tree;
mod roads;
mod state;
#[cfg(test)]
mod tests;
mod trunk_roads;
mod unfinished;

use handles::RankId;
pub use options::{BuildOptions, Fill, LEAST_NODE_QUOTA, LEAST_RAIL_QUOTA};
use roads::bundling::Bundling;
use state::State;

use crate::diagram::Diagram;
use crate::layout::PreviousLayout;
use crate::map::content::{Content, LayerSummary, Units};
use crate::map::file;
use crate::regions::{Draft, Inherited};
use crate::{Layout, Map, Regions};
use graphmaps_graph::geometry::tile::MAX_LAYERS;
use graphmaps_graph::graph::{Clusters, Visible};
use graphmaps_graph::{Error, Graph, Progress, Rank, Result};

/// From a node's centre to any route that does not end there, in pixels of a layer.
const CLEARANCE: f64 = 8.0;
/// Between the centres of two nodes, which leaves a way for a route between any two.
const SEPARATION: f64 = 21.0;
/// A view meets at most this many tiles, so each gets that share of a quota.
const TILES_IN_VIEW: usize = 4;
/// After the last layer all nodes are apart, so this many more doublings make room for the widest label.
const LABEL_STEPS: u8 = 11;

/// The options, as each layer needs them.
struct Settings {
    tile_nodes: usize,
    tile_rails: usize,
    fill: Fill,
    bundling: Bundling,
}

impl Settings {
    /// Whether the tiles of `layer` have quota for so many `nodes`, were they spread evenly.
    fn could_hold(&self, nodes: usize, layer: u8) -> bool {
        nodes as f64 <= self.tile_nodes as f64 * 4f64.powi(layer.into())
    }

    /// The first layer that could hold so many `nodes`.
    fn first_layer_for(&self, nodes: usize) -> u8 {
        (0..MAX_LAYERS).find(|&layer| self.could_hold(nodes, layer)).unwrap_or(MAX_LAYERS)
    }
}

/// A build under way.
struct Build<'a> {
    graph: &'a Graph,
    options: &'a BuildOptions,
    settings: Settings,
    /// The nodes, most important first, and each node's place among them.
    order: Vec<u32>,
    rank_of: Vec<RankId>,
    /// Never `Auto`.
    layout: Layout,
    units: Units,
    clusters: Clusters,
    diagram: Option<Diagram>,
    is_incremental: bool,
    /// The groups that could be regions, until they get their land.
    draft: Option<Draft<'a>>,
    /// Whether the regions have their land, if there are any, and the labels their wording.
    has_placed_regions: bool,
    state: State,
    layers: Vec<LayerSummary>,
}

/// What shows the map so far. It is called after each layer but the last.
type AfterLayer<'a> = dyn FnMut(&Build<'_>) -> Result<()> + Send + 'a;

impl Map {
    /// Ranks and lays out `graph`, and builds its map. This uses rayon's current thread pool.
    ///
    /// # Errors
    /// If an option does not suit the graph, if the build cannot fit in memory, or if `progress` is cancelled.
    pub fn build(graph: &Graph, options: &BuildOptions, progress: &Progress) -> Result<Self> {
        Self::build_incremental(graph, options, None, progress)
    }

    /// As [`Map::build`]. The nodes that the `previous_map` has too stay where they are, and so do its regions.
    pub fn build_incremental(
        graph: &Graph,
        options: &BuildOptions,
        previous_map: Option<&Map>,
        progress: &Progress,
    ) -> Result<Self> {
        Self::build_with(graph, options, previous_map, progress, None)
    }

    fn build_with(
        graph: &Graph,
        options: &BuildOptions,
        previous_map: Option<&Map>,
        progress: &Progress,
        after_layer: Option<&mut AfterLayer<'_>>,
    ) -> Result<Self> {
        let previous = previous_map.map(|map| PreviousLayout::of_map(map, graph)).transpose()?;
        let previous = previous.as_ref().filter(|previous| previous.is_of_use(progress));
        // Inside the pool, starting a parallel step need not wake another thread.
        rayon::scope(|_| {
            let content = content(graph, options, previous, progress, after_layer)?;
            progress.begin("Packing")?;
            Self::from_pieces(file::encode(graph, &content))
        })
    }

    /// A new map of what is `visible` of this one, to be stored or published. No node has moved in it.
    pub fn restricted_to(&self, visible: &Visible, asked: &BuildOptions, progress: &Progress) -> Result<Self> {
        if visible.node_count() == 0 {
            return Err(Error::NothingLeft);
        }
        self.with_graph(&visible.subgraph(self.graph()?), asked, progress)
    }

    /// A map of `graph`, which is this map's with some taken out or put in, that looks as much like this as it can.
    pub fn with_graph(&self, graph: &Graph, asked: &BuildOptions, progress: &Progress) -> Result<Self> {
        Self::build_incremental(graph, &self.options_for_rebuild(graph, asked), Some(self), progress)
    }

    pub(crate) fn options_for_rebuild(&self, graph: &Graph, asked: &BuildOptions) -> BuildOptions {
        let mut options = self.stored_options(asked);
        // `auto` takes over this map's regions, and does not fail if too little is left of them.
        options.regions = if self.summary().regions.is_some() { Regions::Auto } else { Regions::None };
        if matches!(&options.rank, Rank::Attribute(name) if graph.node_attributes.column_ignoring_case(name).is_none())
        {
            options.rank = Rank::Auto;
        }
        options
    }
}

fn content(
    graph: &Graph,
    options: &BuildOptions,
    previous: Option<&PreviousLayout<'_>>,
    progress: &Progress,
    after_layer: Option<&mut AfterLayer<'_>>,
) -> Result<Content> {
    options.validate()?;
    memory::check(graph, after_layer.is_some(), progress)?;
    let inherited = previous.and_then(Inherited::from);
    let mut build = preparation::prepare(graph, options, previous, inherited.as_ref(), progress)?;
    add_layers(&mut build, progress, after_layer.unwrap_or(&mut |_| Ok(())))?;

    progress.begin("Packing")?;
    let mut layers = build.layers.clone();
    let rails = assemble::rails(&build.state, &mut layers);
    let route_of = assemble::route_of_edges(&build.state);
    build.state.network = Default::default();
    let mut nodes = build.place_remaining_regions(progress)?;
    labels::find_growth(&mut nodes);

    let mut summary = assemble::summary(&build, &nodes, &rails, layers);
    let Build { diagram, clusters, state: State { route_chunks: routes, placed_regions, .. }, .. } = build;
    let plan = close_up::plan(graph, diagram, &nodes, &mut summary);
    let (geography, region_of) =
        placed_regions.map(|placed_regions| (placed_regions.geography, placed_regions.region_of)).unzip();
    let region_of = region_of.unwrap_or_default();
    let mut content = Content { summary, nodes, rails, routes, route_of, clusters, geography, region_of, plan };
    trunk_roads::add(graph, &mut content)?;
    Ok(content)
}

/// Adds layers until no node waits, and zoom steps until every label shows.
fn add_layers(build: &mut Build<'_>, progress: &Progress, after_layer: &mut AfterLayer<'_>) -> Result<()> {
    let mut unlabelled = Vec::new();
    for layer in 0..MAX_LAYERS {
        let Build { state, settings, layers, .. } = build;
        let (summary, centers) = layer::add(state, settings, layer, progress)?;
        layers.push(summary);
        progress.time("Labelling");
        unlabelled
            .extend(state.placed().filter(|(_, node)| node.layer == layer && !node.invisible).map(|(rank, _)| rank));
        // Kept nodes cannot step aside, so labels must. While many more are to come, none would show, and nodes wait.
        let avoids_waiting = state.kept.is_some() && settings.could_hold(state.nodes.len(), layer + 1);
        let centers = if avoids_waiting && !state.waiting.is_empty() { state.all_centers() } else { centers };
        labels::place(state, &centers, layer, avoids_waiting, &mut unlabelled);
        if state.waiting.is_empty() {
            for step in layer + 1..=layer + LABEL_STEPS {
                labels::place(state, &centers, step, false, &mut unlabelled);
            }
            return Ok(());
        }
        build.place_regions_early(progress)?;
        after_layer(build)?;
    }
    let left = build.state.waiting.len();
    Err(Error::Request(format!(
        "{left} nodes do not fit into {MAX_LAYERS} layers under these quotas; raise the rail quota"
    )))
}
