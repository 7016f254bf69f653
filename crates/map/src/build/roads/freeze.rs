//! Ending a layer: the arcs that it used become roads, the rest of its mesh goes, and its routes are stored.

use std::sync::atomic::AtomicU32;
use std::sync::atomic::Ordering::Relaxed;

use rayon::prelude::*;

use super::admit::Route;
use super::network::{FirstNew, Network, NewRoad};
use super::storing;
use crate::build::handles::{ArcId, Handle, RankId, Tail, VertexId};
use crate::build::state::State;
use graphmaps_graph::csr::filled;
use graphmaps_graph::geometry::Point;
use graphmaps_graph::tasks::InTasks;
use graphmaps_graph::{Progress, Result};

const ROUTES_PER_TASK: usize = 1024;

pub fn freeze(
    state: &mut State,
    first_new: FirstNew,
    routes: Vec<Route>,
    layer: u8,
    progress: &Progress,
) -> Result<()> {
    let renumbered = make_roads(state, first_new, &routes, layer);
    progress.time("Storing routes");
    storing::store(state, routes, &renumbered, layer, progress)
}

/// Takes all that is new out of the network, and puts the used arcs back as roads. Returns what each new arc has
/// become.
fn make_roads(state: &mut State, first_new: FirstNew, routes: &[Route], layer: u8) -> Tail<ArcId, Option<ArcId>> {
    let State { nodes, network, .. } = state;
    let new_arcs = network.ends.len() - first_new.arc.index();
    let first_users = first_users(first_new.arc, new_arcs, routes);
    let used = network.used_arcs_from(first_new.arc);
    let as_road = |&arc: &ArcId| {
        let load = network.loads[arc];
        let first_user = routes.get(first_users[arc].load(Relaxed) as usize);
        NewRoad {
            ends: network.ends[arc],
            load,
            link: first_user.filter(|_| load.has_routes()).map(|route| route.link),
        }
    };
    let mut roads: Vec<NewRoad> = used.par_iter().map(as_road).collect();
    drop(first_users);

    let mut vertices = NewVertices::take_from(network, first_new.vertex);
    let mut renumbered = Tail::new(first_new.arc, filled(None, new_arcs));
    for ((arc, road), new_arc) in used.into_iter().zip(&mut roads).zip(ArcId::range(first_new.arc.index()..usize::MAX))
    {
        renumbered[arc] = Some(new_arc);
        road.ends = road.ends.map(|end| vertices.put_back(network, end));
        // The spokes that routes took were counted when they were admitted.
        if !road.load.has_routes() {
            for node in road.ends.into_iter().filter_map(|end| network.node_at[end]) {
                nodes[node].spokes += 1;
            }
        }
    }
    network.replace_with_roads(first_new.arc, &roads, layer);

    // A placed node keeps its centre even if no road ends there yet.
    for rank in vertices.candidates() {
        if nodes[rank].is_placed() {
            nodes[rank].center = vertices.put_back(network, nodes[rank].center);
        }
    }
    renumbered
}

/// For so many arcs from the `first` on, the place among `routes` of the first that takes it, or one past their end.
fn first_users(first: ArcId, arcs: usize, routes: &[Route]) -> Tail<ArcId, AtomicU32> {
    let users = Tail::new(first, (0..arcs).into_par_iter().map(|_| AtomicU32::new(u32::MAX)).collect());
    routes.par_iter().enumerate().in_tasks_of(ROUTES_PER_TASK).for_each(|(place, route)| {
        for arc in route.packed_path.arcs() {
            if users.contains(arc) && users[arc].load(Relaxed) > place as u32 {
                users[arc].fetch_min(place as u32, Relaxed);
            }
        }
    });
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
