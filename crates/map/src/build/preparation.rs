//! All that comes before layer 0: ranks, communities, the layout, and the groups that could be regions.

use typed_index_collections::TiVec;

use super::handles::RankId;
use super::links::Links;
use super::placing::kept::Kept;
use super::roads::bundling::Bundling;
use super::state::State;
use super::{Build, BuildOptions, Settings, TILES_IN_VIEW, close_up, fit, labels};
use crate::layout::{self, Layout, PreviousLayout, Shape};
use crate::map::label::Label;
use crate::regions::{Basis, Inherited};
use graphmaps_graph::analysis::communities::Communities;
use graphmaps_graph::analysis::structure::Structure;
use graphmaps_graph::analysis::{auto_rank, components, places_in, rank};
use graphmaps_graph::geometry::{Point, Rect, tile};
use graphmaps_graph::graph::{Adjacency, Weighted};
use graphmaps_graph::{Graph, Progress, Result};

/// The order of the nodes, and all that follows from it without a layout.
struct Ranked {
    order: Vec<u32>,
    rank_of: Vec<RankId>,
    labels: TiVec<RankId, Label>,
    links: Links,
    hubs: Vec<RankId>,
}

impl Ranked {
    fn new(graph: &Graph, adjacency: &Adjacency, options: &BuildOptions, progress: &Progress) -> Result<Self> {
        let order = rank::order(&options.rank, graph, adjacency, options.seed, progress)?;
        let rank_of: Vec<RankId> = places_in(&order).into_iter().map(|rank| RankId::from(rank as usize)).collect();
        let (links, labels) = rayon::join(|| Links::new(graph, &rank_of), || labels::measure(graph, &order));
        let hubs = auto_rank::hubs(graph).into_iter().map(|hub| rank_of[hub as usize]).collect();
        Ok(Self { order, rank_of, labels, links, hubs })
    }
}

/// A build that has no layer yet. `inherited` has the regions of the previous map.
pub fn prepare<'a>(
    graph: &'a Graph,
    options: &'a BuildOptions,
    previous: Option<&PreviousLayout<'_>>,
    inherited: Option<&'a Inherited<'a>>,
    progress: &Progress,
) -> Result<Build<'a>> {
    progress.begin("Ranking")?;
    let adjacency = Adjacency::of(graph);
    // Each of the three has steps that only one thread can do, which the others then fill.
    let ranked = || Ranked::new(graph, &adjacency, options, progress);
    let communities = || Communities::detect(&Weighted::of(graph, &adjacency), options.seed, progress);
    let components_and_shape = || {
        let components = components::of(&adjacency);
        (Shape::of(&adjacency, &components), components)
    };
    let ((ranked, (shape, components)), communities) =
        rayon::join(|| rayon::join(ranked, components_and_shape), communities);
    let Ranked { order, rank_of, labels, links, hubs } = ranked?;
    let structure = Structure { communities: communities?, components, adjacency };
    let Structure { adjacency, components, communities } = &structure;
    let basis = Basis::choose(&options.regions, inherited, graph, &structure, shape, progress)?;
    let request = layout::Request {
        graph,
        adjacency,
        components,
        method: if previous.is_some() { options.layout } else { layout_for(options, graph, basis.as_ref(), progress) },
        spread: options.spread,
        shape: Some(shape),
        communities: Some(communities),
        groups: basis.as_ref().and_then(|basis| basis.groups.as_ref()),
        previous,
        seed: options.seed,
        progress,
    };
    let drawing = layout::lay_out(&request)?;

    progress.begin("Building layers")?;
    let positions = order.iter().map(|&node| drawing.positions[node as usize]).collect();
    let paper = drawing.diagram.as_ref().map(|diagram| diagram.bounds().flipped());
    let (positions, units) =
        fit::fit(positions, paper, previous.and_then(|previous| Some(previous.map?.summary().units)), progress);
    let mut diagram = drawing.diagram;
    if diagram.take_if(|diagram| !close_up::still_matches(diagram, &order, &positions, units)).is_some() {
        progress.note("there is no diagram, as nodes had to be moved apart");
    }
    let positions: TiVec<RankId, Point> = positions.into();
    progress.sketches.group(|| communities.outermost().group_of.clone());
    progress.sketches.show_last(rank_of.len(), |node| positions[rank_of[node]]);

    let is_kept = previous.is_some() || drawing.is_thin || matches!(drawing.method, Layout::Given | Layout::Layered);
    let slack = match previous {
        _ if diagram.is_some() => close_up::SLACK / units.pixel * tile::pixel(0),
        Some(_) => incremental_slack(&positions.raw),
        None => f64::INFINITY,
    };
    let guides = diagram.as_ref().map(|diagram| close_up::guides(graph, diagram, &rank_of, units)).unwrap_or_default();
    let was_first =
        |rank: &RankId| previous.is_some_and(|previous| previous.was_in_first_layer(order[usize::from(*rank)]));
    let shown_first = positions.keys().filter(was_first).collect();
    let kept = is_kept.then(|| Kept { spots: positions.clone(), flow: drawing.flow, slack, guides, shown_first });
    let draft = || {
        let by_node: Vec<Point> = rank_of.iter().map(|&rank| positions[rank]).collect();
        let draft = basis?.draft(graph, &structure, &by_node, progress)?;
        let clearing_choices = draft.clearings(&by_node);
        Some((draft, clearing_choices))
    };
    let state = || {
        let is_invisible = |rank: RankId| graph.styles[order[usize::from(rank)] as usize].invisible;
        State {
            hubs,
            ..State::new(&positions, kept, is_invisible, labels, links, communities.outermost().among(&order))
        }
    };
    let (draft, mut state) = rayon::join(draft, state);
    let (draft, clearing_choices) = draft.unzip();
    state.clearing_choices = clearing_choices.unwrap_or_default();
    let settings = Settings {
        tile_nodes: options.node_quota / TILES_IN_VIEW,
        tile_rails: options.rail_quota / TILES_IN_VIEW,
        fill: options.fill,
        bundling: Bundling::new(options.bundling, &state, options.rail_quota / TILES_IN_VIEW),
    };
    Ok(Build {
        graph,
        options,
        settings,
        order,
        rank_of,
        layout: drawing.method,
        units,
        clusters: drawing.clusters,
        diagram,
        is_incremental: previous.is_some(),
        draft,
        has_placed_regions: false,
        state,
        layers: Vec::new(),
    })
}

/// The longest push in an incremental map: too short for anyone to see a node move.
fn incremental_slack(positions: &[Point]) -> f64 {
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
