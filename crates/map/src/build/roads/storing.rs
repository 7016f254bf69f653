//! Storing a layer's routes as the file does, once their roads are frozen. Unpacked, they would fill the memory.

use prefetch_index::prefetch_index;
use rayon::prelude::*;

use super::admit::Route;
use super::network::{Leg, Network};
use super::packed_path::PackedPath;
use super::rails::RailEnd;
use crate::build::handles::{ArcId, Handle, RankId, RoadId, Tail};
use crate::build::state::State;
use crate::map::file::ROUTES_PER_CHUNK;
use crate::map::file::container::Packed;
use crate::map::label::Side;
use graphmaps_graph::csr::Csr;
use graphmaps_graph::geometry::Point;
use graphmaps_graph::tasks::InTasks;
use graphmaps_graph::{Progress, Result};

/// So many routes are freed at a time, which makes room for what they are packed into.
const ROUTES_AT_ONCE: usize = 1024 * ROUTES_PER_CHUNK;

/// A road, and the place along it.
type RoadEnd = (RoadId, u32);

/// How a route meets a node, which matters to labels and arrowheads.
struct Arrival<End> {
    node: RankId,
    side: Side,
    /// The end of the road or the rail that it comes by.
    by: Option<End>,
    /// Whether an edge points at the node.
    enters: bool,
}

/// `renumbered` has what each arc that was new has become.
pub fn store(
    state: &mut State,
    mut routes: Vec<Route>,
    renumbered: &Tail<ArcId, Option<ArcId>>,
    layer: u8,
    progress: &Progress,
) -> Result<()> {
    state.routed += routes.len();
    // Those of one hub follow each other, so that they are read together and compress well.
    routes.par_sort_unstable_by_key(|&Route { ends_along_curve: [hub, other], .. }| {
        u64::from(hub) << 32 | u64::from(other)
    });
    for routes in routes.chunks_mut(ROUTES_AT_ONCE) {
        progress.check()?;
        let first = state.route_chunks.len() * ROUTES_PER_CHUNK;
        let chunks: Vec<_> =
            routes.par_chunks(ROUTES_PER_CHUNK).in_tasks_of(1).map(|routes| pack(state, routes, renumbered)).collect();
        routes
            .par_iter_mut()
            .with_min_len(ROUTES_PER_CHUNK)
            .for_each(|route| route.packed_path = PackedPath::default());
        for (route, number) in routes.iter().zip(first as u32..) {
            state.route_of_link[route.link] = number;
        }
        for (mut chunk, arrivals) in chunks {
            state.spill.take(&mut chunk.bytes);
            state.route_chunks.push(chunk);
            for Arrival { node, side, by, enters } in arrivals {
                state.nodes[node].busy_sides.insert(side);
                if let Some(rail) = by {
                    state.network.rails.note_arrival(rail, enters, layer);
                }
            }
        }
    }
    Ok(())
}

/// The chunk of `routes`, and those of their arrivals that are news.
fn pack(state: &State, routes: &[Route], renumbered: &Tail<ArcId, Option<ArcId>>) -> (Packed, Vec<Arrival<RailEnd>>) {
    let mut legs = Vec::new();
    let mut points = Vec::new();
    let mut arrivals = Vec::new();
    let arcs = frozen_arcs(routes, renumbered);
    let chunk = Packed::new(|out| {
        out.count(routes.len());
        for (route, place) in routes.iter().zip(0..) {
            if let Some(next) = routes.get(place as usize + 1) {
                state.network.prefetch(&arcs[place + 1]);
                prefetch_index(&state.nodes.raw, next.from_node.index());
                prefetch_index(&state.links.all.raw, next.link.index());
            }
            let start = &state.nodes[route.from_node];
            let link = state.links.all[route.link];
            state.network.legs(start.center, arcs[place].iter().copied(), &mut legs);
            let mut roads = trace(&state.network, start.position, &legs, &mut points);
            let ends = route.ends_along_curve.map(|place| state.along_curve[place as usize]);
            if ends[0] != route.from_node {
                points.reverse();
                roads.reverse();
            }
            out.polyline(&points);

            let last = points.len() - 1;
            let sides = [points[1] - points[0], points[last - 1] - points[last]].map(Side::toward);
            for (end, (side, by)) in sides.into_iter().zip(roads).enumerate() {
                arrivals.push(Arrival { node: ends[end], side, by, enters: link.enters[end] });
            }
        }
    });
    (chunk, news_among(state, arrivals))
}

/// Those of `arrivals` that change what is known of their node or their rail.
fn news_among(state: &State, arrivals: Vec<Arrival<RoadEnd>>) -> Vec<Arrival<RailEnd>> {
    let rails = &state.network.rails;
    for arrival in &arrivals {
        prefetch_index(&state.nodes.raw, arrival.node.index());
    }
    rails.prefetch(arrivals.iter().filter_map(|arrival| Some(arrival.by?.0)));
    let as_news = |Arrival { node, side, by, enters }: Arrival<RoadEnd>| {
        let by = by.and_then(|(road, at)| rails.ending_at(road, at)).filter(|&rail| rails.is_news(rail, enters));
        (by.is_some() || !state.nodes[node].busy_sides.contains(side)).then_some(Arrival { node, side, by, enters })
    };
    arrivals.into_iter().filter_map(as_news).collect()
}

/// For each of `routes`. An arc that straightening merged into its neighbour has become nothing.
fn frozen_arcs(routes: &[Route], renumbered: &Tail<ArcId, Option<ArcId>>) -> Csr<ArcId> {
    routes.iter().for_each(|route| route.packed_path.prefetch());
    let mut before = Csr::default();
    for route in routes {
        before.push_row(route.packed_path.arcs().inspect(|&arc| renumbered.prefetch(arc)));
    }
    let mut arcs = Csr::default();
    for row in before.rows() {
        arcs.push_row(row.iter().filter_map(|&arc| if renumbered.contains(arc) { renumbered[arc] } else { Some(arc) }));
    }
    arcs
}

/// Fills `points` with those of the route over `legs` from `start`, and returns the roads at its first and last end.
fn trace(network: &Network, start: Point, legs: &[Leg], points: &mut Vec<Point>) -> [Option<RoadEnd>; 2] {
    points.clear();
    points.push(start);
    for leg in legs {
        if let Leg::Road { end, .. } = leg {
            prefetch_index(&network.points.raw, end.index());
        }
    }
    let mut departure = None;
    let mut arrival = None;
    for leg in legs {
        let Leg::Road { stretch, end, is_one_rail } = *leg else { continue };
        if !is_one_rail {
            network.add_joints(stretch, points);
        }
        points.push(network.points[end]);
        departure.get_or_insert((stretch.road, stretch.from));
        arrival = Some((stretch.road, stretch.to));
    }
    [departure, arrival]
}
