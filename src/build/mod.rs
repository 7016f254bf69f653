//! Building a map, after "GraphMaps: Browsing Large Graphs as Interactive Maps" by Nachmanson,
//! Prutkin, Lee, Henry Riche, Holroyd and Chen. `docs/architecture.md` defines the words, and says where this
//! departs from the paper. `layer.rs` is the place to start reading.

mod active;
mod area;
mod assemble;
mod fit;
mod handles;
mod labels;
mod layer;
mod links;
mod maximal;
mod options;
mod placing;
mod quota;
mod roads;
mod state;
#[cfg(test)]
mod tests;

use typed_index_collections::TiVec;

use handles::RankId;
use links::Links;
pub use options::{BuildOptions, Fill};
use placing::kept::Kept;
use roads::bundling::Bundling;
use state::State;

use crate::analysis::communities::Communities;
use crate::analysis::places_in;
use crate::geometry::Point;
use crate::geometry::tile::MAX_LAYERS;
use crate::graph::{Adjacency, Weighted};
use crate::layout::{self, Layout};
use crate::map::content::{Content, LayerSummary};
use crate::map::{Summary, file};
use crate::regions::Basis;
use crate::{Error, Graph, Map, Progress, Result};

/// From a node's centre to any route that does not end there, in pixels of a layer.
const CLEARANCE: f64 = 8.0;
/// Between the centres of two nodes, which leaves a way for a route between any two.
const SEPARATION: f64 = 21.0;
/// A view meets at most this many tiles, so each gets that share of a quota.
const TILES_IN_VIEW: usize = 4;
/// After the last layer all nodes are apart, so this many more doublings make room for the widest label.
const LABEL_OCTAVES: u8 = 11;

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

impl Map {
    /// Ranks and lays out `graph`, and builds its map. This uses rayon's current thread pool.
    ///
    /// # Errors
    /// If an option does not suit the graph, or `progress` is cancelled.
    pub fn build(graph: &Graph, options: &BuildOptions, progress: &Progress) -> Result<Self> {
        // Inside the pool, starting a parallel step need not wake another thread.
        let bytes = rayon::scope(|_| {
            let content = content(graph, options, progress)?;
            progress.begin("Packing")?;
            Ok::<_, Error>(file::encode(graph, &content))
        })?;
        Self::from_bytes(bytes, "the new map")
    }
}

fn content(graph: &Graph, options: &BuildOptions, progress: &Progress) -> Result<Content> {
    options.validate()?;
    progress.begin("Ranking")?;
    let adjacency = Adjacency::of(graph);
    let (order, communities) = rayon::join(
        || options.rank.order(graph, &adjacency, options.seed, progress),
        || Communities::detect(&Weighted::of(graph, &adjacency), options.seed, progress),
    );
    let (order, communities) = (order?, communities?);
    let basis = Basis::choose(&options.regions, graph, &adjacency, &communities, progress)?;
    let request = layout::Request {
        graph,
        adjacency: &adjacency,
        method: layout_for(options, graph, basis.as_ref(), progress),
        spread: options.spread,
        communities: Some(&communities),
        groups: basis.as_ref().and_then(|basis| basis.groups.as_ref()),
        seed: options.seed,
        progress,
    };
    let drawing = layout::lay_out(&request)?;

    progress.begin("Building layers")?;
    let rank_of: Vec<RankId> = places_in(&order).into_iter().map(|rank| RankId::from(rank as usize)).collect();
    let (positions, units) = fit::fit(order.iter().map(|&node| drawing.positions[node as usize]).collect(), progress);
    let positions: TiVec<RankId, Point> = positions.into();
    progress.time("Drawing regions");
    let draft = basis.and_then(|basis| {
        let by_node: Vec<Point> = rank_of.iter().map(|&rank| positions[rank]).collect();
        basis.draft(&adjacency, &communities, &by_node, progress)
    });
    drop(adjacency);
    progress.time("Building layers");
    let is_invisible = |rank: RankId| graph.styles[order[usize::from(rank)] as usize].invisible;
    let is_kept = matches!(drawing.method, Layout::Given | Layout::Layered);
    let kept = is_kept.then(|| Kept { spots: positions.clone(), flow: drawing.flow });
    let (labels, links) = (labels::measure(graph, &order), Links::new(graph, &rank_of));
    let mut state = State::new(positions, kept, is_invisible, labels, links, communities.outermost().among(&order));
    drop(communities);
    let settings = Settings {
        tile_nodes: options.node_quota / TILES_IN_VIEW,
        tile_rails: options.rail_quota / TILES_IN_VIEW,
        fill: options.fill,
        bundling: Bundling::new(options.bundling, &state, options.rail_quota / TILES_IN_VIEW),
    };
    let mut layers = add_layers(&mut state, &settings, progress)?;

    progress.time("Packing");
    let (rails, (routes, route_of)) = rayon::join(|| assemble::rails(&state, &mut layers), || assemble::routes(&state));
    let mut nodes = assemble::nodes(&mut state, graph, &rank_of);
    drop(state);
    let made_of = draft.as_ref().map(|draft| draft.made_of.to_string());
    let drawn = draft.map(|draft| draft.draw(graph, &nodes, drawing.method, progress)).transpose()?.flatten();
    progress.time("Labelling");
    labels::finish(&mut nodes, graph, drawn.as_ref());

    let summary = Summary {
        nodes: graph.node_count(),
        edges: graph.edge_count(),
        directed: graph.directed,
        node_quota: options.node_quota,
        rail_quota: options.rail_quota,
        layout: drawing.method.to_string(),
        rank: options.rank.to_string(),
        fill: format!("{:?}", options.fill).to_lowercase(),
        bundling: settings.bundling.strength,
        seed: options.seed,
        units,
        extent: assemble::extent(&nodes).array(),
        full_detail: assemble::full_detail(&nodes, layers.len()),
        colored: assemble::is_colored(graph),
        top_traffic: rails.iter().map(|rail| rail.traffic).max().unwrap_or(0),
        layers,
        regions: made_of.filter(|_| drawn.is_some()),
        widest_grown: nodes.iter().filter_map(|node| Some(node.label.grown.as_ref()?.width)).max().unwrap_or(0),
    };
    let (geography, region_of) = drawn.unzip();
    let (clusters, region_of) = (drawing.clusters, region_of.unwrap_or_default());
    Ok(Content { summary, nodes, rails, routes, route_of, clusters, geography, region_of })
}

/// Only `atlas` can keep together the groups that the user has named.
fn layout_for(options: &BuildOptions, graph: &Graph, basis: Option<&Basis>, progress: &Progress) -> Layout {
    if options.layout == Layout::Auto && graph.positions.is_empty() && basis.is_some_and(Basis::has_wanted_groups) {
        progress.note_choice("layout: atlas, as it keeps each region together".to_owned());
        return Layout::Atlas;
    }
    options.layout
}

/// Adds layers until no node waits, and zoom steps until every label shows.
fn add_layers(state: &mut State, settings: &Settings, progress: &Progress) -> Result<Vec<LayerSummary>> {
    let (mut layers, mut unlabelled) = (Vec::new(), Vec::new());
    for layer in 0..MAX_LAYERS {
        let (summary, centers) = layer::add(state, settings, layer, progress)?;
        layers.push(summary);
        progress.time("Labelling");
        unlabelled
            .extend(state.placed().filter(|(_, node)| node.layer == layer && !node.invisible).map(|(rank, _)| rank));
        // Kept nodes cannot step aside, so labels must. While many more are to come, none would show, and nodes wait.
        let spares_waiting = state.kept.is_some() && settings.could_hold(state.nodes.len(), layer + 1);
        let centers = if spares_waiting && !state.waiting.is_empty() { state.all_centers() } else { centers };
        labels::place(state, &centers, layer, spares_waiting, &mut unlabelled);
        if state.waiting.is_empty() {
            for octave in layer + 1..=layer + LABEL_OCTAVES {
                labels::place(state, &centers, octave, false, &mut unlabelled);
            }
            return Ok(layers);
        }
    }
    let left = state.waiting.len();
    Err(Error::Request(format!(
        "{left} nodes do not fit into {MAX_LAYERS} layers under these quotas; raise the rail quota"
    )))
}
