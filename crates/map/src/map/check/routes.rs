//! Checks that every edge runs on rails from centre to centre, clear of other nodes, and that no rail is idle.

use std::sync::atomic::{AtomicBool, Ordering};

use rstar::primitives::{GeomWithData, Line};
use rstar::{AABB, RTree, SelectionFunction};
use rustc_hash::FxHashMap;

use super::{Checker, NodeEntry, first_fault};
use crate::map::content::NO_ROUTE;
use crate::map::{NODE_RADIUS, Rail};
use graphmaps_graph::geometry::tile::pixel;
use graphmaps_graph::geometry::{Point, Rect, Segment};
use graphmaps_graph::{Error, Result};

/// How far, in units, a route may be from its rail. Points along a rail are rounded to whole units, a few times over.
const ON_RAIL: f64 = 48.0;
/// Neighbouring routes share most of their pieces, so a thread looks each up once for this many chunks of routes.
const CHUNKS_PER_BATCH: usize = 16;

/// What the routes have been found to do with one rail.
#[derive(Default)]
struct RailUse {
    carries_an_edge: AtomicBool,
    carries_the_edge_it_names: AtomicBool,
}

/// What lies at one straight piece of a route.
struct Surroundings {
    rails_under: Vec<u32>,
    nodes_crossed: Vec<u32>,
}

/// By the two ends of a piece, and its route's layer.
type KnownPieces = FxHashMap<([u64; 2], [u64; 2], u8), Surroundings>;

struct RouteChecker<'a> {
    checker: &'a Checker<'a>,
    rail_tree: RTree<GeomWithData<Line<[f64; 2]>, u32>>,
    rail_uses: Vec<RailUse>,
}

impl Checker<'_> {
    pub(super) fn routes(&self) -> Result<()> {
        let routes = RouteChecker::new(self);
        routes.check_that_drawn_edges_have_routes()?;
        let chunks = self.map.by_chunk(0..self.details.graph.edge_count() as u32)?;
        let batches: Vec<&[Vec<u32>]> = chunks.chunks(CHUNKS_PER_BATCH).collect();
        first_fault(&batches, |batch| routes.check_batch(batch))?;
        routes.check_that_rails_are_used()
    }
}

impl<'a> RouteChecker<'a> {
    fn new(checker: &'a Checker<'a>) -> Self {
        let line = |rail: &Rail| Line::new(rail.segment.from.array(), rail.segment.to.array());
        let lines = checker.rails.iter().zip(0..).map(|(rail, index)| GeomWithData::new(line(rail), index));
        let rail_uses = checker.rails.iter().map(|_| RailUse::default()).collect();
        Self { checker, rail_tree: RTree::bulk_load(lines.collect()), rail_uses }
    }

    fn check_that_drawn_edges_have_routes(&self) -> Result<()> {
        let details = self.checker.details;
        for ((edge, &route), number) in
            details.graph.edges.iter().zip(&self.checker.map.route_index()?.route_of).zip(0..)
        {
            if edge.is_routed() == (route == NO_ROUTE) {
                let how = format!("the edge from {} lacks its route, or should have none", self.edge_name(number));
                return Err(self.checker.broken("complete", how));
            }
        }
        Ok(())
    }

    fn check_batch(&self, chunks: &[Vec<u32>]) -> Result<()> {
        let mut known = KnownPieces::default();
        for edges in chunks {
            for (&edge, route) in edges.iter().zip(self.checker.map.routes_of(edges)?) {
                self.check_route(edge, &route, &mut known)?;
            }
        }
        Ok(())
    }

    fn check_route(&self, edge: u32, route: &[Point], known: &mut KnownPieces) -> Result<()> {
        let ends = self.ends(edge);
        let [source, target] = ends.map(|end| self.checker.details.places[end as usize]);
        if route.first() != Some(&source.position) || route.last() != Some(&target.position) {
            return Err(self.broken_route(edge, "complete", "does not run from centre to centre"));
        }
        let layer = source.layer.max(target.layer);
        for piece in Segment::along(route) {
            let around = known.entry((piece.from.bits(), piece.to.bits(), layer)).or_insert_with(|| Surroundings {
                rails_under: self.rails_under(piece, layer),
                nodes_crossed: self.nodes_crossed(piece, layer),
            });
            if let Some(&node) = around.nodes_crossed.iter().find(|node| !ends.contains(node)) {
                return Err(self.broken_route(edge, "clear", &format!("crosses {}", self.checker.name(node))));
            }
            if around.rails_under.is_empty() {
                return Err(self.broken_route(edge, "complete", &format!("leaves the rails of layer {layer}")));
            }
            for &rail in &around.rails_under {
                self.note_use(rail, edge);
            }
        }
        Ok(())
    }

    fn note_use(&self, rail: u32, edge: u32) {
        let rail_use = &self.rail_uses[rail as usize];
        rail_use.carries_an_edge.store(true, Ordering::Relaxed);
        if self.checker.rails[rail as usize].edge == edge {
            rail_use.carries_the_edge_it_names.store(true, Ordering::Relaxed);
        }
    }

    fn check_that_rails_are_used(&self) -> Result<()> {
        if !self.rail_uses.iter().all(|rail| rail.carries_an_edge.load(Ordering::Relaxed)) {
            return Err(self.checker.broken("complete", "a rail carries no edge".into()));
        }
        if !self.rail_uses.iter().all(|rail| rail.carries_the_edge_it_names.load(Ordering::Relaxed)) {
            return Err(self.checker.broken("complete", "a rail names an edge that it does not carry".into()));
        }
        Ok(())
    }

    /// The rails up to `layer` on which all of `piece` lies.
    fn rails_under(&self, piece: Segment, layer: u8) -> Vec<u32> {
        let carries = |&rail: &u32| {
            let rail = &self.checker.rails[rail as usize];
            rail.layer <= layer
                && rail.segment.distance(piece.from) <= ON_RAIL
                && rail.segment.distance(piece.to) <= ON_RAIL
        };
        let middle = Rect::at(piece.middle()).inflated(ON_RAIL).envelope();
        self.rail_tree.locate_in_envelope_intersecting(middle).map(|found| found.data).filter(carries).collect()
    }

    /// The nodes whose discs `piece` enters, in `layer` or a deeper one.
    fn nodes_crossed(&self, piece: Segment, layer: u8) -> Vec<u32> {
        let corridor = Corridor { axis: piece, half_width: NODE_RADIUS * pixel(layer) };
        let mut crossed = Vec::new();
        for found in self.checker.node_tree.locate_with_selection_function(corridor) {
            let node = &self.checker.nodes[found.data as usize];
            if piece.distance(node.place.position) < NODE_RADIUS * pixel(layer.max(node.place.layer)) {
                crossed.push(node.id);
            }
        }
        crossed
    }

    fn ends(&self, edge: u32) -> [u32; 2] {
        let edge = self.checker.details.graph.edges[edge as usize];
        [edge.source, edge.target]
    }

    fn edge_name(&self, edge: u32) -> String {
        self.ends(edge).map(|end| self.checker.name(end)).join(" to ")
    }

    fn broken_route(&self, edge: u32, promise: &str, how: &str) -> Error {
        self.checker.broken(promise, format!("the route from {} {how}", self.edge_name(edge)))
    }
}

/// Leads the R-tree along a segment. The box round a long slanted one would hold far too many nodes.
struct Corridor {
    axis: Segment,
    half_width: f64,
}

impl SelectionFunction<NodeEntry> for Corridor {
    fn should_unpack_parent(&self, envelope: &AABB<[f64; 2]>) -> bool {
        let [left, bottom] = envelope.lower();
        let [right, top] = envelope.upper();
        self.axis.meets(Rect::from_array([left, bottom, right, top]).inflated(self.half_width))
    }
}
