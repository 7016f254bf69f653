//! Ending a layer: the arcs that it used become roads, the rest of its mesh goes, and its routes are stored.

use std::ops::Range;

use rayon::prelude::*;

use super::admit::Route;
use super::load::Load;
use super::network::{FirstNew, Leg, Network};
use crate::build::handles::{ArcId, LinkId, RankId, RoadId, Tail, VertexId};
use crate::build::state::State;
use crate::geometry::Point;
use crate::map::file::codec::Writer;
use crate::map::label::Side;

/// So many routes share one buffer and one task.
const ROUTES_PER_TASK: usize = 1024;

pub fn freeze(state: &mut State, first_new: FirstNew, routes: Vec<Route>, layer: u8) {
    let renumbered = make_roads(state, first_new, &routes);
    let batches: Vec<EncodedRoutes> =
        routes.par_chunks(ROUTES_PER_TASK).map(|routes| encode(state, routes, &renumbered)).collect();
    state.routed += routes.len();
    drop(routes);
    for batch in batches {
        store(state, batch, layer);
    }
}

/// Takes all that is new out of the network, and puts the used arcs back as roads. Returns what each new arc has become.
fn make_roads(state: &mut State, first_new: FirstNew, routes: &[Route]) -> Tail<ArcId, Option<ArcId>> {
    let State { nodes, network, .. } = state;
    let mut vertices = NewVertices::take_from(network, first_new.vertex);
    let arcs = Tail::split_off(&mut network.arcs, first_new.arc);
    let loads = Tail::split_off(&mut network.loads, first_new.arc);
    let first_users = first_users(&loads, routes);

    let mut renumbered = arcs.filled(None);
    for (old_id, &load) in loads.iter().filter(|(_, load)| load.is_used()) {
        let ends = arcs[old_id].ends.map(|end| vertices.put_back(network, end));
        let arc = network.add_arc(ends, arcs[old_id].level);
        renumbered[old_id] = Some(arc);
        network.loads[arc] = load;
        if load.has_routes() {
            network.make_road(arc, first_users[old_id]);
        } else {
            network.make_road(arc, None);
            // The spokes that routes took were counted when they were admitted.
            for node in ends.into_iter().filter_map(|end| network.node_at[end]) {
                nodes[node].spokes += 1;
            }
        }
    }

    // A placed node keeps its centre even if no road ends there yet.
    for rank in vertices.candidates() {
        if nodes[rank].is_placed() {
            nodes[rank].center = vertices.put_back(network, nodes[rank].center);
        }
    }
    renumbered
}

/// For each new arc, the link of the first route that takes it.
fn first_users(new_arcs: &Tail<ArcId, Load>, routes: &[Route]) -> Tail<ArcId, Option<LinkId>> {
    let mut users = new_arcs.filled(None);
    for route in routes {
        for &arc in route.arcs.iter().filter(|&&arc| new_arcs.contains(arc)) {
            users[arc].get_or_insert(route.link);
        }
    }
    users
}

/// The vertices that a layer has added, while they are out of the network.
struct NewVertices {
    points: Tail<VertexId, Point>,
    node_at: Tail<VertexId, Option<RankId>>,
    renumbered: Tail<VertexId, Option<VertexId>>,
}

impl NewVertices {
    fn take_from(network: &mut Network, first: VertexId) -> Self {
        let points = Tail::split_off(&mut network.points, first);
        let node_at = Tail::split_off(&mut network.node_at, first);
        Self { renumbered: points.filled(None), points, node_at }
    }

    /// Makes sure that `vertex` is in the network, and returns its number there.
    fn put_back(&mut self, network: &mut Network, vertex: VertexId) -> VertexId {
        if !self.points.contains(vertex) {
            return vertex;
        }
        *self.renumbered[vertex].get_or_insert_with(|| network.add_vertex(self.points[vertex], self.node_at[vertex]))
    }

    fn candidates(&self) -> Vec<RankId> {
        self.node_at.iter().filter_map(|(_, &node)| node).collect()
    }
}

/// Routes as the file stores them.
struct EncodedRoutes {
    bytes: Vec<u8>,
    routes: Vec<EncodedRoute>,
}

struct EncodedRoute {
    link: LinkId,
    span: Range<usize>,
    /// In the order of the link's ends.
    ends: [RouteEnd; 2],
}

/// How a route meets a node.
struct RouteEnd {
    /// Its road there, and the place of the node along that.
    on_road: Option<(RoadId, u32)>,
    side: Side,
}

fn encode(state: &State, routes: &[Route], renumbered: &Tail<ArcId, Option<ArcId>>) -> EncodedRoutes {
    let (mut out, mut encoded) = (Writer::default(), Vec::new());
    let (mut legs, mut points) = (Vec::new(), Vec::new());
    // An arc that straightening merged into its neighbour has become nothing.
    let frozen = |&arc: &ArcId| if renumbered.contains(arc) { renumbered[arc] } else { Some(arc) };
    for route in routes {
        let start = &state.nodes[route.from_node];
        state.network.legs(start.center, route.arcs.iter().filter_map(frozen), &mut legs);
        let mut ends = trace(&state.network, start.position, &legs, &mut points);
        if state.links.all[route.link].ends[0] != route.from_node {
            points.reverse();
            ends.reverse();
        }
        let first_byte = out.bytes.len();
        out.polyline(&points);
        encoded.push(EncodedRoute { link: route.link, span: first_byte..out.bytes.len(), ends });
    }
    EncodedRoutes { bytes: out.bytes, routes: encoded }
}

/// Fills `points` with those of the route over `legs` from `start`, and returns its first and last end.
fn trace(network: &Network, start: Point, legs: &[Leg], points: &mut Vec<Point>) -> [RouteEnd; 2] {
    points.clear();
    points.push(start);
    let (mut departure, mut arrival) = (None, None);
    for leg in legs {
        let Leg::Road(stretch) = *leg else { continue };
        network.trace(stretch, points);
        departure.get_or_insert((stretch.road, stretch.from));
        arrival = Some((stretch.road, stretch.to));
    }
    let last = points.len() - 1;
    [
        RouteEnd { on_road: departure, side: Side::toward(points[1] - points[0]) },
        RouteEnd { on_road: arrival, side: Side::toward(points[last - 1] - points[last]) },
    ]
}

/// Keeps the routes' bytes, and tells their nodes and last rails of them, for labels and arrowheads.
fn store(state: &mut State, batch: EncodedRoutes, layer: u8) {
    let offset = state.route_bytes.len();
    state.route_bytes.extend(batch.bytes);
    for route in batch.routes {
        state.route_spans[route.link] = offset + route.span.start..offset + route.span.end;
        let link = state.links.all[route.link];
        for (which, end) in route.ends.into_iter().enumerate() {
            state.nodes[link.ends[which]].busy_sides.insert(end.side);
            if let Some((road, at)) = end.on_road {
                state.network.rails.note_arrival(road, at, link.enters[which], layer);
            }
        }
    }
}
