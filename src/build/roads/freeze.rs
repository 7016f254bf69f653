//! Ending a layer: the arcs that it used become roads, the rest of its mesh goes, and its routes are stored.

use rayon::prelude::*;

use super::network::{Leg, NONE, PLANNED, Stretch, UNUSED};
use super::routing::Route;
use crate::build::state::State;
use crate::map::file::codec::Writer;
use crate::map::label::Side;

/// How large the network was before the layer added to it.
#[derive(Clone, Copy)]
pub struct Mark {
    pub vertices: u32,
    pub arcs: u32,
}

pub fn freeze(state: &mut State, mark: Mark, routes: Vec<Route>, layer: u8) {
    let kept_as = keep_used(state, mark, &routes);
    let renumbered = |&arc: &u32| {
        Some(arc.checked_sub(mark.arcs).map_or(arc, |new| kept_as[new as usize])).filter(|&arc| arc != NONE)
    };
    let State { nodes, network, links, .. } = &*state;
    let store = |routes: &[Route]| {
        let (mut out, mut stored) = (Writer::default(), Vec::new());
        let (mut legs, mut points) = (Vec::new(), Vec::new());
        for route in routes {
            let start = nodes[route.from_node as usize];
            network.legs(start.center, route.arcs.iter().filter_map(renumbered), &mut legs);
            let stretches =
                || legs.iter().filter_map(|leg| if let Leg::Road(stretch) = leg { Some(*stretch) } else { None });
            points.clear();
            points.push(start.position);
            stretches().for_each(|stretch| network.trace(stretch, &mut points));
            let mut ends = [
                stretches().next().map(|Stretch { road, from, .. }| (road, from)),
                stretches().next_back().map(|Stretch { road, to, .. }| (road, to)),
            ];
            if links.all[route.link as usize].ends[0] != route.from_node {
                points.reverse();
                ends.reverse();
            }
            let sides = [(0, 1), (points.len() - 1, points.len() - 2)]
                .map(|(end, next)| Side::toward(points[next] - points[end]));
            out.polyline(&points);
            stored.push((route.link, out.bytes.len(), ends, sides));
        }
        (out.bytes, stored)
    };
    let chunks: Vec<_> = routes.par_chunks(1024).map(store).collect();
    state.routed += routes.len();
    drop(routes);
    for (bytes, stored) in chunks {
        let (base, mut start) = (state.route_bytes.len(), 0);
        state.route_bytes.extend(bytes);
        for (number, end, arrivals, sides) in stored {
            state.route_spans[number as usize] = (base + std::mem::replace(&mut start, end), base + end);
            let link = state.links.all[number as usize];
            for end in 0..2 {
                state.nodes[link.ends[end] as usize].busy_sides |= 1 << sides[end].0;
                arrivals[end]
                    .into_iter()
                    .for_each(|(road, at)| state.network.note_arrival(road, at, link.enters[end], layer));
            }
        }
    }
}

/// Drops the new vertices and arcs that nothing uses, and returns what number each new arc now has.
fn keep_used(state: &mut State, mark: Mark, routes: &[Route]) -> Vec<u32> {
    let State { nodes, network, .. } = state;
    let (points, node_at) =
        (network.points.split_off(mark.vertices as usize), network.node_at.split_off(mark.vertices as usize));
    let (arcs, loads) = (network.arcs.split_off(mark.arcs as usize), network.loads.split_off(mark.arcs as usize));
    let mut builders = vec![NONE; arcs.len()];
    for route in routes.iter().rev() {
        route
            .arcs
            .iter()
            .filter_map(|arc| arc.checked_sub(mark.arcs))
            .for_each(|new| builders[new as usize] = route.link);
    }

    let mut vertex_of = vec![NONE; points.len()];
    let mut keep_vertex = |network: &mut super::network::Network, vertex: u32| {
        let Some(new) = vertex.checked_sub(mark.vertices).map(|new| new as usize) else { return vertex };
        if vertex_of[new] == NONE {
            vertex_of[new] = network.add_vertex(points[new], node_at[new]);
        }
        vertex_of[new]
    };
    let mut kept_as = vec![NONE; arcs.len()];
    for (new, arc) in arcs.iter().enumerate().filter(|(new, _)| loads[*new] != UNUSED) {
        let ends = arc.ends.map(|end| keep_vertex(network, end));
        kept_as[new] = network.add_arc(ends, arc.level);
        network.loads[kept_as[new] as usize] = loads[new];
        network.make_road(kept_as[new], (loads[new] > PLANNED).then_some(builders[new]));
        // The spokes that routes took have been counted already.
        for node in ends
            .map(|end| network.node_at[end as usize])
            .into_iter()
            .filter(|&node| node != NONE && loads[new] == PLANNED)
        {
            nodes[node as usize].spokes += 1;
        }
    }
    for &rank in node_at.iter().filter(|&&rank| rank != NONE) {
        let node = &mut nodes[rank as usize];
        node.center = if node.is_placed() { keep_vertex(network, node.center) } else { NONE };
    }
    kept_as
}
