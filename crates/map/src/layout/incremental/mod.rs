//! Incremental layout: the nodes of a previous layout stay where they are, and new ones are placed near their
//! neighbours.

mod box_placement;
mod boxes;
mod detours;
mod free;
mod rows;

pub use detours::Detours;

use std::collections::VecDeque;

use super::{Drawing, Layout, Request, given, layered};
use crate::layout::PreviousLayout;
use graphmaps_graph::Result;
use graphmaps_graph::geometry::Point;
use graphmaps_graph::graph::{Adjacency, Clusters};

/// With a greater share of new nodes, those need a layout of their own, which is then bent to meet the old ones.
const MOST_SETTLERS: f64 = 0.5;

pub fn lay_out(request: &Request<'_>, previous: &PreviousLayout<'_>) -> Result<Drawing> {
    let graph = request.graph;
    let known = previous.known_positions();
    let method = if request.method == Layout::Auto { previous.method } else { request.method };
    let from_dots = if previous.diagram.is_none() && method == Layout::Layered {
        boxes::round_dots(request, previous)
    } else {
        None
    };
    let old_diagram = previous.diagram.or(from_dots.as_ref()).filter(|_| request.spread != Some(true));
    let diagram = old_diagram.map(|old| boxes::lay_out(request, previous, old)).transpose()?.flatten();
    // Boxes from a file may overlap, as those of `layered` never do, so they do not pass for such.
    let method = if diagram.is_some() && previous.diagram.is_some() { previous.method } else { method };
    let settlers = known.iter().filter(|position| position.is_none()).count();
    let positions = match &diagram {
        Some(diagram) => diagram.positions(),
        None if method == Layout::Layered => rows::settle_dots(request, known),
        None if settlers as f64 > MOST_SETTLERS * known.len() as f64 => given::placed_among(request, &known)?,
        None => free::settle(request, known)?,
    };
    let flow = match method {
        Layout::Layered => Some(layered::flow(graph)),
        Layout::Given => given::flow(graph, &positions),
        _ => None,
    };
    let clusters =
        if method == Layout::Cores { discs(request.adjacency, previous, &positions) } else { Clusters::default() };
    Ok(Drawing { method, positions, is_thin: false, flow, clusters, diagram })
}

/// The earlier discs of `cores`, at whose borders edges bend. A new node joins the disc of its nearest neighbour.
fn discs(adjacency: &Adjacency, previous: &PreviousLayout<'_>, positions: &[Point]) -> Clusters {
    let old_clusters = previous.clusters;
    if old_clusters.of_node.len() != previous.graph.node_count() {
        return Clusters::default();
    }
    let mut of_node: Vec<_> =
        previous.old_of.iter().map(|old| old.map(|old| old_clusters.of_node[old as usize])).collect();
    for node in settling_order(adjacency, &previous.known_positions()) {
        let distance = |other: u32| positions[other as usize].distance(positions[node as usize]);
        let known = adjacency[node].iter().filter_map(|&other| Some((distance(other), of_node[other as usize]?)));
        // Edges within one disc do not bend, so for a new island any will do.
        let nearest = known.min_by(|a, b| a.0.total_cmp(&b.0)).map_or(old_clusters.of_node[0], |(_, disc)| disc);
        of_node[node as usize] = Some(nearest);
    }
    Clusters { of_node: of_node.into_iter().flatten().collect(), all: old_clusters.all.clone() }
}

/// The nodes that have no `known` position, each after a neighbour unless it has none that could come first.
fn settling_order(adjacency: &Adjacency, known: &[Option<Point>]) -> Vec<u32> {
    let mut is_listed: Vec<bool> = known.iter().map(Option::is_some).collect();
    let mut queue: VecDeque<u32> = adjacency.indices().filter(|&node| is_listed[node as usize]).collect();
    let mut order = Vec::new();
    let mut others = adjacency.indices();
    loop {
        while let Some(node) = queue.pop_front() {
            for &next in &adjacency[node] {
                if !std::mem::replace(&mut is_listed[next as usize], true) {
                    order.push(next);
                    queue.push_back(next);
                }
            }
        }
        let Some(first) = others.find(|&node| !is_listed[node as usize]) else { return order };
        is_listed[first as usize] = true;
        order.push(first);
        queue.push_back(first);
    }
}
