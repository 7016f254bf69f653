//! Laying out a long thin graph, such as a chain or a linear history, as a ribbon.
//!
//! Its *spine* is a longest shortest path. All other nodes lie in lanes beside it. A straight ribbon would leave the
//! window empty, so for a map it is folded into rows, as a road climbs a hill.

use std::f64::consts::PI;

use rayon::prelude::*;

use graphmaps_graph::analysis::components;
use graphmaps_graph::analysis::traversal::BreadthFirst;
use graphmaps_graph::csr::Csr;
use graphmaps_graph::geometry::tile::WINDOW;
use graphmaps_graph::geometry::{Point, Rect};
use graphmaps_graph::graph::Adjacency;
use graphmaps_graph::tasks::InTasks;
use graphmaps_graph::thresholds::MESH_MIN_NODES;
use graphmaps_graph::{Progress, Result};

/// A graph is thin if its diameter is this many times the root of its size. A square grid has 2.
const THIN_FROM: f64 = 4.0;
/// No node of a ribbon is further from the spine than this share of its length, or than so many edges.
const WIDEST_SHARE: f64 = 0.05;
const ALWAYS_NARROW: u32 = 3;
/// Each node keeps its distance in the graph from so many of the nearest.
const NEAREST: usize = 24;
const ROUNDS: usize = 60;
/// An edge between two inner nodes is longer by this for each end that has several leaves, which need room round it.
const ROOM_FOR_LEAVES: f64 = 0.6;
/// In edges: between the outermost lanes of two rows. Each node is then nearer to its neighbours than to the next row.
const ROW_GAP: f64 = 2.0;

/// Whether a connected `graph` is far longer than wide. It may still fork, or close to a ring.
pub fn is_thin(graph: &Adjacency) -> bool {
    let least = THIN_FROM * (graph.len() as f64).sqrt();
    // No node is less than half the diameter from the furthest, so one search settles it for most graphs.
    let may_be_thin = || 2.0 * f64::from(BreadthFirst::new(graph.len()).run(graph, 0).farthest().1 + 1) >= least;
    graph.len() >= MESH_MIN_NODES && may_be_thin() && spine(graph).len() as f64 >= least
}

/// Positions for a thin `graph`, unless it has long branches.
pub fn lay_out(graph: &Adjacency, is_folded: bool, seed: u64, progress: &Progress) -> Result<Option<Vec<Point>>> {
    let spine = spine(graph);
    let from_spine = BreadthFirst::from(&spine, graph, |_| true);
    if from_spine.farthest().1 > ALWAYS_NARROW.max((WIDEST_SHARE * spine.len() as f64) as u32) {
        return Ok(None);
    }
    let lengths = EdgeLengths::new(graph);
    let mut positions = in_lanes(graph, &spine, &from_spine.hops, &lengths, seed);
    relax(graph, &lengths, &mut positions, progress)?;
    if is_folded {
        fold(&mut positions);
    }
    fan_out_leaves(graph, &mut positions);
    Ok(Some(positions))
}

struct EdgeLengths<'a> {
    graph: &'a Adjacency,
    /// By node, what it adds to its edges.
    room: Vec<f64>,
}

impl<'a> EdgeLengths<'a> {
    fn new(graph: &'a Adjacency) -> Self {
        let leaves = |row: &[u32]| row.iter().filter(|&&other| graph.degree(other) == 1).count();
        Self { graph, room: graph.rows().map(|row| if leaves(row) > 1 { ROOM_FOR_LEAVES } else { 0.0 }).collect() }
    }

    fn between(&self, a: u32, b: u32) -> f64 {
        let has_leaf = [a, b].iter().any(|&end| self.graph.degree(end) == 1);
        if has_leaf { 1.0 } else { 1.0 + self.room[a as usize] + self.room[b as usize] }
    }
}

/// It starts at the end that comes first in the file.
fn spine(graph: &Adjacency) -> Vec<u32> {
    let mut search = BreadthFirst::new(graph.len());
    let (end, _) = search.run(graph, 0).farthest();
    let (start, _) = search.run(graph, end).farthest();
    let hops = |node: u32| search.hops[node as usize];
    let next = |&node: &u32| graph[node].iter().copied().find(|&other| hops(other) < hops(node));
    let mut spine: Vec<u32> = std::iter::successors(Some(start), next).collect();
    if start > end {
        spine.reverse();
    }
    spine
}

/// The spine runs along the x axis. Its branches take the two sides in turn.
fn in_lanes(graph: &Adjacency, spine: &[u32], lanes: &[u32], lengths: &EdgeLengths<'_>, seed: u64) -> Vec<Point> {
    let [from_start, from_end] =
        [spine[0], spine[spine.len() - 1]].map(|end| BreadthFirst::from(&[end], graph, |_| true));
    let is_in_branch = |node: u32| lanes[node as usize] > 0;
    let branches =
        components::of_pairs(graph.len(), graph.pairs().filter(|&(a, b)| is_in_branch(a) && is_in_branch(b)));
    let mut sides: Vec<Option<f64>> = vec![None; branches.count];
    let mut spine_x = vec![0.0];
    for pair in spine.windows(2) {
        spine_x.push(spine_x[spine_x.len() - 1] + lengths.between(pair[0], pair[1]));
    }
    let last = spine.len() - 1;
    let mut last_side = -1.0;
    let mut random = fastrand::Rng::with_seed(seed);
    let mut positions = vec![Point::ZERO; graph.len()];
    for &node in &from_start.order {
        let index = node as usize;
        // Its place along the spine, in half edges.
        let halves = (from_start.hops[index] as usize + last).saturating_sub(from_end.hops[index] as usize);
        positions[index].x = f64::midpoint(spine_x[(halves / 2).min(last)], spine_x[halves.div_ceil(2).min(last)]);
        if is_in_branch(node) {
            let side = *sides[branches.group_of[index] as usize].get_or_insert_with(|| {
                last_side = -last_side;
                last_side
            });
            // Twins must start apart.
            positions[index] += Point::new(0.5 * (random.f64() - 0.5), side * f64::from(lanes[index]));
        }
    }
    positions
}

/// Stress majorization with terms only for near nodes, which leaves the ribbon straight.
fn relax(graph: &Adjacency, lengths: &EdgeLengths<'_>, positions: &mut Vec<Point>, progress: &Progress) -> Result<()> {
    let fill = |(): &mut (), node: u32, terms: &mut Vec<(u32, f32)>| terms.extend(nearest(graph, lengths, node));
    let near = Csr::from_rows(graph.len(), NEAREST * graph.len(), || (), fill);
    let both_ways = |node: u32| {
        near[node].iter().flat_map(move |&(other, distance)| [(node, (other, distance)), (other, (node, distance))])
    };
    let terms = Csr::group(graph.len(), near.indices().flat_map(both_ways));
    for round in 0..ROUNDS {
        progress.advance(round as f64 / ROUNDS as f64)?;
        let moved = |node: u32| {
            let own = positions[node as usize];
            let mut sum = Point::ZERO;
            let mut weights = 0.0;
            for &(other, distance) in &terms[node] {
                let other = positions[other as usize];
                let weight = f64::from(distance).powi(-2);
                sum += (other + (own - other).unit() * f64::from(distance) - own) * weight;
                weights += weight;
            }
            // All nodes move at once, so each goes only part of the way.
            own + sum * (0.8 / weights)
        };
        *positions = graph.indices().into_par_iter().in_tasks_of(2048).map(moved).collect();
    }
    Ok(())
}

/// The nodes nearest to `start`, each with its distance.
fn nearest(graph: &Adjacency, lengths: &EdgeLengths<'_>, start: u32) -> Vec<(u32, f32)> {
    let mut found = vec![(start, 0.0)];
    let mut done = 0;
    while let Some(&(node, distance)) = found.get(done) {
        for &other in graph[node].iter().take(NEAREST) {
            if found.len() <= NEAREST && found.iter().all(|&(known, _)| known != other) {
                found.push((other, distance + lengths.between(node, other) as f32));
            }
        }
        done += 1;
    }
    found.split_off(1)
}

/// Puts several leaves of one node at equal angles round it. Stress would bunch them on either side of the spine.
fn fan_out_leaves(graph: &Adjacency, positions: &mut [Point]) {
    for node in graph.indices() {
        let (leaves, others): (Vec<u32>, Vec<u32>) = graph[node].iter().partition(|&&other| graph.degree(other) == 1);
        let Some(&other) = others.first().filter(|_| leaves.len() > 1) else { continue };
        let own = positions[node as usize];
        let toward_other = (positions[other as usize] - own).unit();
        // So none lies on the line of the spine, on either side.
        let offset = if leaves.len() % 2 == 0 { 0.5 } else { 0.25 };
        for (turn, &leaf) in leaves.iter().enumerate() {
            let angle = 2.0 * PI * (turn as f64 + offset) / leaves.len() as f64;
            positions[leaf as usize] = own + toward_other.rotated(Point::polar(1.0, angle));
        }
    }
}

/// Bends the x axis into rows that are joined by half circles, and that together have the window's shape.
fn fold(positions: &mut [Point]) {
    let bounds = Rect::around(positions.iter().copied());
    let length = bounds.size().x;
    let pitch = bounds.size().y + ROW_GAP;
    let rows = (length / pitch * WINDOW.y / WINDOW.x).sqrt().round().max(1.0);
    let turn = PI * pitch / 2.0;
    let straight = (length - (rows - 1.0) * turn) / rows;
    if straight <= 0.0 {
        return;
    }
    for position in positions {
        let along = position.x - bounds.min.x;
        let row = (along / (straight + turn)).floor();
        let in_row = along - row * (straight + turn);
        let direction = if row % 2.0 == 0.0 { 1.0 } else { -1.0 };
        // A lane keeps its side of the direction of travel.
        let radius = pitch / 2.0 + direction * (position.y - bounds.center().y);
        let angle = PI * (in_row - straight).max(0.0) / turn;
        let x = in_row.min(straight) + radius * angle.sin() - straight / 2.0;
        *position = Point::new(direction * x, radius * angle.cos() - row * pitch);
    }
}
