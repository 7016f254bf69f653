//! Building a map, after "GraphMaps: Browsing Large Graphs as Interactive Maps" by Nachmanson,
//! Prutkin, Lee, Henry Riche, Holroyd and Chen. `docs/architecture.md` defines the words, and says where this
//! departs from the paper. `layer.rs` is the place to start reading.

mod active;
mod area;
mod assemble;
mod close_up;
mod fit;
mod handles;
mod labels;
mod layer;
mod links;
mod maximal;
mod options;
mod placing;
mod pruning;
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
use crate::change::Like;
use crate::geometry::tile::{self, MAX_LAYERS};
use crate::geometry::{Point, Rect};
use crate::graph::{Adjacency, Weighted};
use crate::layout::{self, Layout};
use crate::map::content::{Content, LayerSummary};
use crate::map::{Summary, file};
use crate::regions::{Basis, Inherited};
use crate::{Error, Graph, Map, Progress, Rank, Regions, Result};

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
        Self::build_like(graph, options, None, progress)
    }

    /// As [`Map::build`]. The nodes that the `earlier` map has too stay where they are, and so do its regions.
    pub(crate) fn build_like(
        graph: &Graph,
        options: &BuildOptions,
        earlier: Option<&Map>,
        progress: &Progress,
    ) -> Result<Self> {
        let like = earlier.map(|map| Like::of_map(map, graph)).transpose()?;
        let like = like.as_ref().filter(|like| like.is_of_use(progress));
        // Inside the pool, starting a parallel step need not wake another thread.
        let bytes = rayon::scope(|_| {
            let content = content(graph, options, like, progress)?;
            progress.begin("Packing")?;
            Ok::<_, Error>(file::encode(graph, &content))
        })?;
        Self::from_bytes(bytes, "the new map")
    }

    /// A map of `graph`, which is this map's with some taken out or put in, that looks as much like this as it can.
    pub(crate) fn with_graph(&self, graph: &Graph, asked: &BuildOptions, progress: &Progress) -> Result<Self> {
        let mut options = asked.as_in(self);
        // `auto` takes over this map's regions, and does not fail if too little is left of them.
        options.regions = if self.summary().regions.is_some() { Regions::Auto } else { Regions::None };
        if matches!(&options.rank, Rank::Attribute(name) if graph.node_attributes.column_ignoring_case(name).is_none())
        {
            options.rank = Rank::Auto;
        }
        Self::build_like(graph, &options, Some(self), progress)
    }
}

fn content(graph: &Graph, options: &BuildOptions, like: Option<&Like<'_>>, progress: &Progress) -> Result<Content> {
    options.validate()?;
    progress.begin("Ranking")?;
    let adjacency = Adjacency::of(graph);
    let (order, communities) = rayon::join(
        || options.rank.order(graph, &adjacency, options.seed, progress),
        || Communities::detect(&Weighted::of(graph, &adjacency), options.seed, progress),
    );
    let (order, communities) = (order?, communities?);
    let inherited = like.and_then(Inherited::from);
    let basis = Basis::choose(&options.regions, inherited.as_ref(), graph, &adjacency, &communities, progress)?;
    let request = layout::Request {
        graph,
        adjacency: &adjacency,
        method: if like.is_some() { options.layout } else { layout_for(options, graph, basis.as_ref(), progress) },
        spread: options.spread,
        communities: Some(&communities),
        groups: basis.as_ref().and_then(|basis| basis.groups.as_ref()),
        like,
        seed: options.seed,
        progress,
    };
    let drawing = layout::lay_out(&request)?;

    progress.begin("Building layers")?;
    let rank_of: Vec<RankId> = places_in(&order).into_iter().map(|rank| RankId::from(rank as usize)).collect();
    let positions = order.iter().map(|&node| drawing.positions[node as usize]).collect();
    let paper = drawing.diagram.as_ref().map(|diagram| diagram.bounds().flipped());
    let (positions, units) =
        fit::fit(positions, paper, like.and_then(|like| Some(like.map?.summary().units)), progress);
    let diagram = drawing.diagram.filter(|diagram| close_up::still_matches(diagram, &order, &positions, units));
    let positions: TiVec<RankId, Point> = positions.into();
    progress.time("Drawing regions");
    let draft = basis.and_then(|basis| {
        let by_node: Vec<Point> = rank_of.iter().map(|&rank| positions[rank]).collect();
        basis.draft(graph, &adjacency, &communities, &by_node, progress)
    });
    drop(adjacency);
    progress.time("Building layers");
    let is_invisible = |rank: RankId| graph.styles[order[usize::from(rank)] as usize].invisible;
    let is_kept = like.is_some() || matches!(drawing.method, Layout::Given | Layout::Layered);
    let slack = match like {
        _ if diagram.is_some() => close_up::SLACK / units.pixel * tile::pixel(0),
        Some(_) => slack_when_like(&positions.raw),
        None => f64::INFINITY,
    };
    let guides = diagram.as_ref().map(|diagram| close_up::guides(graph, diagram, &rank_of, units)).unwrap_or_default();
    let was_first = |rank: &RankId| like.is_some_and(|like| like.was_in_first_layer(order[usize::from(*rank)]));
    let shown_first = positions.keys().filter(was_first).collect();
    let kept = is_kept.then(|| Kept { spots: positions.clone(), flow: drawing.flow, slack, guides, shown_first });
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

    let mut summary = Summary {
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
        close_up: None,
        is_like_another: like.is_some(),
    };
    let plan = close_up::plan(graph, diagram, &nodes, &mut summary);
    let (geography, region_of) = drawn.unzip();
    let (clusters, region_of) = (drawing.clusters, region_of.unwrap_or_default());
    Ok(Content { summary, nodes, rails, routes, route_of, clusters, geography, region_of, plan })
}

/// The longest push in a map that is like another: too short for anyone to see a node move.
fn slack_when_like(positions: &[Point]) -> f64 {
    const SHARE_OF_WIDTH: f64 = 0.01;
    /// A column of nodes has no width, so a map counts as at least this share of its tile wide.
    const NARROWEST: f64 = 0.02;
    SHARE_OF_WIDTH * Rect::around(positions.iter().copied()).size().x.max(NARROWEST * tile::WORLD.size().x)
}

/// Only `atlas` can keep together the groups that the user has named.
fn layout_for(options: &BuildOptions, graph: &Graph, basis: Option<&Basis<'_>>, progress: &Progress) -> Layout {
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
