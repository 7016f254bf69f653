//! Storing a layer's routes as the file does, once their roads are frozen. Unpacked, they would fill the memory.

use prefetch_index::prefetch_index;
use rayon::prelude::*;

use super::admit::Route;
use super::network::{Leg, Network};
use super::rails::RailEnd;
use super::trail::Trail;
use crate::build::handles::{ArcId, Handle, RankId, Tail};
use crate::build::state::State;
use crate::geometry::Point;
use crate::graph::Csr;
use crate::map::file::ROUTES_PER_CHUNK;
use crate::map::file::container::Packed;
use crate::map::label::Side;
use crate::{Progress, Result};

/// So many routes are freed at a time, which makes room for what they are packed into.
const ROUTES_AT_ONCE: usize = 1024 * ROUTES_PER_CHUNK;

/// How a route meets a node, which matters to labels and arrowheads.
struct Arrival {
    node: RankId,
    side: Side,
    rail: Option<RailEnd>,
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
            routes.par_chunks(ROUTES_PER_CHUNK).map(|routes| pack(state, routes, renumbered)).collect();
        routes.par_iter_mut().with_min_len(ROUTES_PER_CHUNK).for_each(|route| route.trail = Trail::default());
        for (route, number) in routes.iter().zip(first as u32..) {
            state.route_of_link[route.link] = number;
        }
        for (chunk, arrivals) in chunks {
            state.route_chunks.push(chunk);
            for Arrival { node, side, rail, enters } in arrivals {
                state.nodes[node].busy_sides.insert(side);
                if let Some(rail) = rail {
                    state.network.rails.note_arrival(rail, enters, layer);
                }
            }
        }
    }
    Ok(())
}

/// The chunk of `routes`, and those of their arrivals that are news.
fn pack(state: &State, routes: &[Route], renumbered: &Tail<ArcId, Option<ArcId>>) -> (Packed, Vec<Arrival>) {
    let (mut legs, mut points, mut arrivals) = (Vec::new(), Vec::new(), Vec::new());
    let arcs = frozen_arcs(routes, renumbered);
    let chunk = Packed::new(|out| {
        out.count(routes.len());
        for (route, place) in routes.iter().zip(0..) {
            if let Some(next) = routes.get(place as usize + 1) {
                state.network.prefetch(&arcs[place + 1]);
                prefetch_index(&state.nodes.raw, next.from_node.index());
                prefetch_index(&state.links.all.raw, next.link.index());
            }
            let (start, link) = (&state.nodes[route.from_node], state.links.all[route.link]);
            state.network.legs(start.center, arcs[place].iter().copied(), &mut legs);
            let mut rails = trace(&state.network, start.position, &legs, &mut points);
            let ends = route.ends_along_curve.map(|place| state.along_curve[place as usize]);
            if ends[0] != route.from_node {
                points.reverse();
                rails.reverse();
            }
            out.polyline(&points);

            let last = points.len() - 1;
            let sides = [points[1] - points[0], points[last - 1] - points[last]].map(Side::toward);
            for (end, (side, rail)) in sides.into_iter().zip(rails).enumerate() {
                let (node, enters) = (ends[end], link.enters[end]);
                let rail = rail.filter(|&rail| state.network.rails.is_news(rail, enters));
                if rail.is_some() || !state.nodes[node].busy_sides.contains(side) {
                    arrivals.push(Arrival { node, side, rail, enters });
                }
            }
        }
    });
    (chunk, arrivals)
}

/// For each of `routes`. An arc that straightening merged into its neighbour has become nothing.
fn frozen_arcs(routes: &[Route], renumbered: &Tail<ArcId, Option<ArcId>>) -> Csr<ArcId> {
    routes.iter().for_each(|route| route.trail.prefetch());
    let mut before = Csr::default();
    for route in routes {
        before.push_row(route.trail.arcs().inspect(|&arc| renumbered.prefetch(arc)));
    }
    let mut arcs = Csr::default();
    for row in before.rows() {
        arcs.push_row(row.iter().filter_map(|&arc| if renumbered.contains(arc) { renumbered[arc] } else { Some(arc) }));
    }
    arcs
}

/// Fills `points` with those of the route over `legs` from `start`, and returns the rails at its first and last end.
fn trace(network: &Network, start: Point, legs: &[Leg], points: &mut Vec<Point>) -> [Option<RailEnd>; 2] {
    points.clear();
    points.push(start);
    for leg in legs {
        if let Leg::Road { end, .. } = leg {
            prefetch_index(&network.points.raw, end.index());
        }
    }
    let (mut departure, mut arrival) = (None, None);
    for leg in legs {
        let Leg::Road { stretch, end, is_one_rail } = *leg else { continue };
        if !is_one_rail {
            network.add_joints(stretch, points);
        }
        points.push(network.points[end]);
        departure.get_or_insert((stretch.road, stretch.from));
        arrival = Some((stretch.road, stretch.to));
    }
    [departure, arrival].map(|end| end.and_then(|(road, at)| network.rails.ending_at(road, at)))
}
