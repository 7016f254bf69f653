//! The lines on the map along which a highlight's edges run.

use rustc_hash::{FxHashMap, FxHashSet};

use super::highlight::Reach;
use super::thinning::{Merger, Piece, Pieces};
use graphmaps_graph::geometry::{KdTree, Point, Segment};
use graphmaps_graph::{Progress, Result};
use graphmaps_map::Map;
use graphmaps_map::diagram::MergedEdges;
use graphmaps_map::map::Details;
use graphmaps_map::map::file::ROUTES_PER_CHUNK;

/// More lines side by side than these would hide each other, so all then take plain routes.
const MOST_SINGLES: usize = 60;
/// Each frame counts the edges that are drawn as one, so only so many of them are.
const MOST_TWINS: usize = 400;
share_with_the_page!(MOST_SINGLES);

/// The routes of a [`Reach`].
pub struct Routes {
    pub pieces: Pieces,
    /// Those of the edges that are not in the foreground.
    pub faint: Pieces,
    /// The last pieces of directed edges, each with the node that it enters and its flow.
    pub arrows: Vec<(Segment, u32, u8)>,
    pub arrow_tips: KdTree,
    /// The edges that are drawn one by one instead, as their file describes them, each with its route.
    pub single: Vec<(u32, Vec<Point>)>,
}

/// The edges at the chosen nodes of which a plain route would not say all.
fn single_edges(reach: &Reach, details: &Details) -> FxHashSet<u32> {
    let graph = &details.graph;
    let at_chosen = reach.chosen.iter().flat_map(|&node| details.incidence.edges_at(node)).copied();
    let is_drawn = |&edge: &u32| reach.edges.contains_key(&edge) && !graph.edges[edge as usize].invisible;
    let mut edges: Vec<u32> = at_chosen.filter(|edge| is_drawn(edge) && !reach.is_faint(*edge)).collect();
    edges.sort_unstable();
    edges.dedup();
    let pair = |edge: &u32| {
        let ends = graph.edges[*edge as usize];
        (ends.source.min(ends.target), ends.source.max(ends.target))
    };
    edges.sort_by_key(pair);
    let says_more = |twins: &&[u32]| details.close_up.content.says_more_than_a_route(graph, twins);
    let all = edges.chunk_by(|a, b| pair(a) == pair(b)).filter(says_more);
    let singles: Vec<u32> = all.flat_map(|twins| twins.iter().take(MOST_TWINS)).copied().collect();
    let lines = singles.len() - MergedEdges::among(graph, singles.iter().copied()).hidden_count();
    singles.into_iter().filter(|_| lines <= MOST_SINGLES).collect()
}

impl Routes {
    /// Along the rails or, `is_whole`, as the whole-graph view draws edges.
    pub fn read(reach: &Reach, map: &Map, is_whole: bool, progress: &Progress) -> Result<Self> {
        let details = map.details()?;
        let mut edges: Vec<u32> = reach.edges.keys().copied().collect();
        edges.sort_unstable();
        let mut mergers = [Merger::new(1.0), Merger::new(1.0)];
        let mut arrows = Vec::new();
        let mut arrow_of = FxHashMap::default();
        let singles = if is_whole { FxHashSet::default() } else { single_edges(reach, details) };
        let loops =
            edges.iter().filter(|edge| singles.contains(edge) && !details.graph.edges[**edge as usize].is_routed());
        let mut single: Vec<_> = loops.map(|&edge| (edge, Vec::new())).collect();
        // An unfinished map lacks the routes of the nodes that wait.
        let is_built = |&edge: &u32| {
            let ends = details.graph.edges[edge as usize];
            let built = map.summary().built_layers.unwrap_or(u8::MAX);
            [ends.source, ends.target].iter().all(|&end| details.stored_layer(end) < built)
        };
        edges.retain(|&edge| details.graph.edges[edge as usize].is_routed());
        let (on_rails, off_rails): (Vec<u32>, Vec<u32>) =
            edges.into_iter().partition(|edge| !is_whole && is_built(edge));
        let stored = map.by_chunk(on_rails.into_iter())?;
        let groups = stored.iter().map(|group| (&group[..], true));
        for (group, is_stored) in groups.chain(off_rails.chunks(ROUTES_PER_CHUNK).map(|group| (group, false))) {
            progress.check()?;
            let curve = |&edge: &u32| {
                let mut points = Vec::new();
                super::whole::curve(map, details, edge, graphmaps_graph::geometry::tile::WORLD, &mut points);
                points
            };
            let routes = if is_stored { map.routes_of(group)? } else { group.iter().map(curve).collect() };
            for (&number, route) in group.iter().zip(routes) {
                if singles.contains(&number) {
                    single.push((number, route));
                    continue;
                }
                let edge = details.graph.edges[number as usize];
                let flow = reach.edges[&number];
                let is_faint = reach.is_faint(number);
                for segment in Segment::along(&route) {
                    mergers[usize::from(is_faint)].add(Piece { segment, flow, routes: 1, edge: number });
                }
                if let Some(last) = Segment::along(&route).last().filter(|_| edge.directed && !is_faint) {
                    let index = *arrow_of
                        .entry((edge.target, ((last.to - last.from).unit() * 8.0).snapped(1.0).bits()))
                        .or_insert(arrows.len());
                    if index == arrows.len() {
                        arrows.push((last, edge.target, 0));
                    }
                    arrows[index].2 |= flow;
                }
            }
        }
        let arrow_tips = KdTree::new(arrows.iter().map(|arrow| arrow.0.to).zip(0..).collect());
        let [pieces, faint] = mergers.map(Pieces::new);
        Ok(Self { pieces, faint, arrows, arrow_tips, single })
    }
}
