//! Which edges a block draws, and along which points.

use std::cmp::Reverse;

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Block;
use super::rails::{Network, Route};
use crate::Map;
use crate::map::styled::EdgeMix;
use crate::map::{Details, Rail};
use graphmaps_graph::geometry::tile::pixel;
use graphmaps_graph::geometry::{Point, Rect, simplified};
use graphmaps_graph::{Progress, Result};

/// No more routes are read for one block. Each can lie in a chunk of its own.
const MOST_ROUTES: usize = 3000;
/// In pixels. A route of a deeper layer loses the bends that are smaller than this.
const TOLERANCE: f64 = 2.0;
/// A route seldom strays from the box round its ends by more than this share of that box's longer side.
const STRAYING: f64 = 0.25;

/// Why an edge may show in a block, the best reason first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Reason {
    BothEndsInside,
    /// It is the most important edge of a rail that the whole map has here.
    LeadsARail,
    OneEndInside,
    /// It joins two nodes of the first layers.
    MayPassThrough,
}

/// The rails of `block`. They follow the routes of visible edges whose ends both show. `shown` are the nodes near it.
pub fn find(map: &Map, shown: &[u32], block: Block, progress: &Progress) -> Result<Vec<(Rail, EdgeMix)>> {
    let details = map.details()?;
    let stored = stored_rails(map, block)?;
    let links = links(details, shown, &stored, block);
    let groups = map.by_chunk(links.iter().map(|link| link.edge))?;
    let read = |group: &Vec<u32>| {
        progress.check()?;
        Ok(group.iter().copied().zip(map.cached_routes_of(group)?).collect::<Vec<_>>())
    };
    let read: Vec<_> = groups.par_iter().map(read).collect::<Result<_>>()?;
    let mut points_of: FxHashMap<u32, Vec<Point>> = read.into_iter().flatten().collect();

    let trunk_roads = details.geography.iter().flat_map(|geography| &geography.trunk_roads);
    let trunk_pieces: usize =
        trunk_roads.filter(|road| block.layer < road.until_layer).map(|road| road.points.len()).sum();
    let mut network = Network::new(block, map.summary().rail_quota.saturating_sub(trunk_pieces));
    for link in links {
        let edge = details.graph.edges[link.edge as usize];
        let ends = [edge.source, edge.target];
        let has_risen = ends.iter().any(|&end| details.stored_layer(end) > block.layer);
        let points = match points_of.remove(&link.edge) {
            Some(points) if has_risen => simplified(&points, TOLERANCE * pixel(block.layer), false),
            Some(points) => points,
            // An unfinished map has not routed it yet.
            None => ends.map(|end| details.position(end)).to_vec(),
        };
        let layer = ends.map(|end| details.places[end as usize].layer).into_iter().max().unwrap_or(0);
        let Link { edge, edges, points_at, mix, .. } = link;
        network.add(&Route { points, edge, edges, points_at, mix, layer, has_risen });
    }
    Ok(network.rails(&stored, details.filtered.as_ref().map_or(1.0, |filtered| filtered.share_of_edges())))
}

fn stored_rails(map: &Map, block: Block) -> Result<Vec<Rail>> {
    let mut rails = Vec::new();
    for layer in 0..=block.layer {
        for entry in map.directory(layer)?.rails.iter().filter(|entry| entry.bounds.meets(block.rect())) {
            rails.extend(map.rail_chunk(layer, entry)?.into_iter().filter(|rail| rail.segment.meets(block.rect())));
        }
    }
    Ok(rails)
}

/// The visible edges between two nodes.
struct Link {
    /// The first, and their number.
    edge: u32,
    edges: u32,
    /// Whether any has an arrowhead at the source of the first, and at its target.
    points_at: [bool; 2],
    mix: EdgeMix,
    reason: Reason,
}

/// In the order in which they get the rails that the quota allows.
fn links(details: &Details, shown: &[u32], stored: &[Rail], block: Block) -> Vec<Link> {
    let graph = &details.graph;
    let place = |node: u32| details.places[node as usize];
    let shows = |node: u32| place(node).layer <= block.layer;
    let is_inside = |node: u32| block.rect().contains(place(node).position);
    let pair = |edge: u32| {
        let edge = graph.edges[edge as usize];
        [edge.source.min(edge.target), edge.source.max(edge.target)]
    };
    let leading: FxHashSet<[u32; 2]> =
        stored.iter().map(|rail| pair(rail.edge)).filter(|pair| pair.iter().all(|&end| shows(end))).collect();
    let reason = |pair: [u32; 2]| {
        let between = Rect::around(pair.map(|end| place(end).position));
        match pair.map(is_inside) {
            [true, true] => Some(Reason::BothEndsInside),
            _ if leading.contains(&pair) => Some(Reason::LeadsARail),
            [true, _] | [_, true] => Some(Reason::OneEndInside),
            _ => {
                between.inflated(STRAYING * between.longer_side()).meets(block.rect()).then_some(Reason::MayPassThrough)
            }
        }
    };

    let mut edges = Vec::new();
    let first_nodes =
        details.filtered.iter().flat_map(|filtered| &filtered.first_nodes).copied().filter(|&node| shows(node));
    let first_nodes: FxHashSet<u32> = first_nodes.collect();
    for &node in &first_nodes {
        let at_node = details.incidence.edges_at(node).iter();
        edges.extend(at_node.filter(|&&edge| first_nodes.contains(&graph.edges[edge as usize].other_end(node))));
    }
    for &node in shown {
        edges.extend(
            details.incidence.edges_at(node).iter().filter(|&&edge| shows(graph.edges[edge as usize].other_end(node))),
        );
    }
    for &[a, b] in leading.iter().filter(|pair| !pair.iter().any(|&end| is_inside(end))) {
        edges.extend(details.edges_between(a, b));
    }
    edges.retain(|&edge| graph.edges[edge as usize].is_routed());
    edges.sort_unstable_by_key(|&edge| (pair(edge), edge));
    edges.dedup();

    let link = |twins: &[u32]| {
        let first = graph.edges[twins[0] as usize];
        let points_at = |end: u32| {
            twins.iter().map(|&twin| graph.edges[twin as usize]).any(|twin| twin.directed && twin.target == end)
        };
        let reason = reason(pair(twins[0]))?;
        Some(Link {
            edge: twins[0],
            edges: twins.len() as u32,
            points_at: [first.source, first.target].map(points_at),
            mix: EdgeMix::of(twins, details.styled()),
            reason,
        })
    };
    let mut links: Vec<Link> = edges.chunk_by(|&a, &b| pair(a) == pair(b)).filter_map(link).collect();
    links.sort_by_cached_key(|link| {
        let [a, b] = pair(link.edge).map(|end| place(end).rank);
        // The bits of a float that is not negative rise with it.
        (link.reason, Reverse(link.mix.widest.to_bits()), a.max(b), a.min(b))
    });
    links.truncate(MOST_ROUTES);
    links
}
