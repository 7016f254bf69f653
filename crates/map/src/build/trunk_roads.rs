//! Choosing the [trunk roads](TrunkRoad) of a map whose layers are done.
//!
//! The top nodes of a large graph are often not linked to each other, and the first view then shows nothing of what
//! joins what. So for each of the busiest pairs of regions, the route of one edge between them is shown early.

use std::cmp::Reverse;

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::TILES_IN_VIEW;
use super::quota::Quota;
use crate::map::content::Content;
use crate::map::file::{ROUTES_PER_CHUNK, RouteChunk};
use crate::map::geography::{TRUNK_ROAD_LAYERS, TRUNK_ROAD_TOLERANCE, TrunkRoad};
use crate::map::{Geography, NODE_RADIUS, Place};
use graphmaps_graph::geometry::tile::pixel;
use graphmaps_graph::geometry::{Point, Segment, simplified};
use graphmaps_graph::graph::WHOLE;
use graphmaps_graph::{Graph, Result};

/// So many of the busiest pairs get a road, for each region. Each region also gets one to its busiest partner.
const PAIRS_PER_REGION: f64 = 1.2;
/// Fewer edges are no connection to speak of.
const LEAST_EDGES: u32 = 5;
/// So many routes of a pair are compared: those whose ends lie nearest to the middles of the two regions.
const CANDIDATES: usize = 16;
/// A route costs the pixels by which its ends miss those middles, and this share of its length that is new road.
const COST_OF_NEW_ROAD: f64 = 0.8;
/// And so many pixels for each dot of the first view that it runs through, where it would seem to end.
const COST_OF_A_DOT: f64 = 25.0;

type Pair = [u32; 2];

/// Gives the regions of `content` their trunk roads, as far as the rail quota has room for them.
pub fn add(graph: &Graph, content: &mut Content) -> Result<()> {
    let Some(geography) = &content.geography else { return Ok(()) };
    let shown: Vec<u32> = geography.parts.indices().map(|region| geography.shown_for(region, 0)).collect();
    let region_of = content.region_of.iter().map(|&region| shown[region as usize]).collect();
    let trunk_roads = Planner { graph, content, geography, region_of }.roads()?;
    if let Some(geography) = &mut content.geography {
        geography.trunk_roads = trunk_roads;
    }
    Ok(())
}

struct Planner<'a> {
    graph: &'a Graph,
    content: &'a Content,
    geography: &'a Geography,
    /// By node, its region in the first view.
    region_of: Vec<u32>,
}

/// An edge whose route could be a trunk road.
struct Candidate {
    edge: u32,
    /// In pixels: how far its two ends lie from the middles of their regions.
    miss: f64,
    route: Vec<Point>,
}

impl Planner<'_> {
    fn roads(&self) -> Result<Vec<TrunkRoad>> {
        let pairs = self.busiest_pairs();
        let candidates: Result<Vec<Vec<Candidate>>> =
            pairs.par_iter().map(|(_, edges)| self.candidates(edges)).collect();
        let first_view = self.content.nodes.iter().filter(|node| node.place.layer == 0 && !node.style.invisible);
        let dots: Vec<Point> = first_view.map(|node| node.place.position).collect();
        let mut quotas: Vec<Quota> = (0..TRUNK_ROAD_LAYERS).map(|layer| self.quota(layer)).collect();
        let mut built = FxHashSet::default();
        let mut roads = Vec::new();
        for ((regions, edges), candidates) in pairs.into_iter().zip(candidates?) {
            let with_cost = candidates.into_iter().map(|candidate| (cost(&candidate, &built, &dots), candidate));
            let Some((_, best)) = with_cost.min_by(|a, b| a.0.total_cmp(&b.0)) else { continue };
            let points = simplified(&best.route, TRUNK_ROAD_TOLERANCE * pixel(0), false);
            let pieces: Vec<Segment> = Segment::along(&points).collect();
            let layers = quotas.iter_mut().take(self.layer_of(best.edge).into());
            let until_layer = layers.map(|quota| quota.try_add(&pieces)).take_while(|&fits| fits).count() as u8;
            if until_layer > 0 {
                built.extend(Segment::along(&best.route).map(key));
                roads.push(TrunkRoad { regions, edges: edges.len() as u32, edge: best.edge, points, until_layer });
            }
        }
        Ok(roads)
    }

    fn ends(&self, edge: u32) -> [(Place, u32); 2] {
        let edge = self.graph.edges[edge as usize];
        [edge.source, edge.target].map(|end| (self.content.nodes[end as usize].place, self.region_of[end as usize]))
    }

    /// The layer in which the route of `edge` shows by itself.
    fn layer_of(&self, edge: u32) -> u8 {
        let [(source, _), (target, _)] = self.ends(edge);
        source.layer.max(target.layer)
    }

    /// Each with its edges, the busiest first. Those that layer 0 joins already are left out.
    fn busiest_pairs(&self) -> Vec<(Pair, Vec<u32>)> {
        let mut edges_of = FxHashMap::<Pair, Vec<u32>>::default();
        for (edge, number) in self.graph.edges.iter().zip(0..).filter(|(edge, _)| edge.is_routed()) {
            let [a, b] = [edge.source, edge.target].map(|end| self.region_of[end as usize]);
            if a != b && a != WHOLE && b != WHOLE {
                edges_of.entry([a.min(b), a.max(b)]).or_default().push(number);
            }
        }
        let mut pairs: Vec<(Pair, Vec<u32>)> = edges_of.into_iter().collect();
        pairs.sort_unstable_by_key(|(pair, edges)| (Reverse(edges.len()), *pair));
        let regions = pairs.iter().flat_map(|(pair, _)| *pair).collect::<FxHashSet<u32>>().len();
        let is_joined = |edges: &[u32]| edges.iter().any(|&edge| self.layer_of(edge) == 0);
        let with_rails: FxHashSet<u32> =
            pairs.iter().filter(|(_, edges)| is_joined(edges)).flat_map(|(pair, _)| *pair).collect();
        let mut served = FxHashSet::default();
        let mut busier = 0;
        pairs.retain(|([a, b], edges)| {
            let is_first_of_a_region = served.insert(*a) | served.insert(*b);
            busier += 1;
            // Where rails show much already, more roads would only add clutter.
            let is_busy = f64::from(busier) <= PAIRS_PER_REGION * regions as f64
                && !(with_rails.contains(a) && with_rails.contains(b));
            (is_first_of_a_region || is_busy) && edges.len() as u32 >= LEAST_EDGES && !is_joined(edges)
        });
        pairs
    }

    fn candidates(&self, edges: &[u32]) -> Result<Vec<Candidate>> {
        let middle = |region: u32| match &self.geography.region(region).region_label {
            Some(region_label) => region_label.center,
            None => self.geography.outline(region).bounds.center(),
        };
        let miss = |edge: u32| self.ends(edge).map(|(place, region)| place.position.distance(middle(region)));
        let mut nearest: Vec<(f64, u32)> = edges.iter().map(|&edge| (miss(edge).iter().sum(), edge)).collect();
        nearest.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
        let mut candidates = Vec::new();
        for &(miss, edge) in nearest.iter().take(CANDIDATES) {
            let number = self.content.route_of[edge as usize] as usize;
            let chunk = self.content.routes[number / ROUTES_PER_CHUNK].decode(RouteChunk::read)?;
            candidates.extend(chunk.route(number % ROUTES_PER_CHUNK).map(|route| Candidate {
                edge,
                miss: miss / pixel(0),
                route,
            }));
        }
        Ok(candidates)
    }

    /// With the rails that `layer` shows.
    fn quota(&self, layer: u8) -> Quota {
        let Content { summary, rails, .. } = self.content;
        let shown = &rails[..rails.partition_point(|rail| rail.layer <= layer)];
        Quota::new(layer, summary.rail_quota / TILES_IN_VIEW, 0.0, shown.par_iter().map(|rail| rail.segment))
    }
}

/// The same in both directions.
fn key(piece: Segment) -> [[u64; 2]; 2] {
    let [a, b] = [piece.from.bits(), piece.to.bits()];
    [a.min(b), a.max(b)]
}

/// In pixels. `built` has the pieces of the earlier roads.
fn cost(candidate: &Candidate, built: &FxHashSet<[[u64; 2]; 2]>, dots: &[Point]) -> f64 {
    let pieces = || Segment::along(&candidate.route);
    let new_road: f64 = pieces().filter(|&piece| !built.contains(&key(piece))).map(Segment::length).sum();
    let is_crossed = |&&dot: &&Point| pieces().any(|piece| piece.distance(dot) < NODE_RADIUS * pixel(0));
    candidate.miss
        + COST_OF_NEW_ROAD * new_road / pixel(0)
        + COST_OF_A_DOT * dots.iter().filter(is_crossed).count() as f64
}
