//! Straightening a layer's new roads before they are frozen: bends go, and junctions move to where
//! their roads are shortest.
//!
//! In each round no two vertices that act are neighbours, so their changes are worked out in parallel.

use rayon::prelude::*;

use super::direct::Obstacles;
use super::network::{NONE, Network, PLANNED, UNUSED};
use crate::build::quota::Quota;
use crate::geometry::{Point, Segment};
use crate::graph::Csr;

const ROUNDS: u32 = 14;
/// A bend is removed only if the road moves less than this many pixels, so that it seldom crosses another.
const WIDEST_BEND: f64 = 22.0;
/// Junctions stay this many pixels apart.
const SHORTEST_ROAD: f64 = 9.0;

enum Change {
    Remove,
    Move(Point),
}

struct Straightener<'a> {
    network: &'a Network,
    obstacles: &'a Obstacles,
    quota: &'a Quota,
    first_vertex: u32,
    /// The arcs at each new vertex. Removing a bend replaces one of its two arcs by the other.
    arcs_at: &'a Csr<u32>,
    is_movable: &'a [bool],
}

/// Straightens the arcs from `first_arc` on, by the vertices from `first_vertex` on. An arc that is merged into another becomes unused.
pub fn straighten(network: &mut Network, first_vertex: u32, first_arc: u32, obstacles: &Obstacles, quota: &mut Quota) {
    let used: Vec<u32> =
        (first_arc..network.arcs.len() as u32).filter(|&arc| network.loads[arc as usize] != UNUSED).collect();
    let new_ends = used.iter().flat_map(|&arc| network.arcs[arc as usize].ends.map(|end| (end, arc)));
    let local = new_ends.filter_map(|(end, arc)| Some((end.checked_sub(first_vertex)?, arc)));
    let mut arcs_at = Csr::group(network.points.len() - first_vertex as usize, local);
    let is_bend_or_junction =
        |local: u32| arcs_at[local].len() >= 2 && network.node_at[(first_vertex + local) as usize] == NONE;
    let mut is_movable: Vec<bool> = arcs_at.indices().map(is_bend_or_junction).collect();
    let mut movable: Vec<u32> = arcs_at.indices().filter(|&local| is_movable[local as usize]).collect();
    for round in 0..ROUNDS {
        let straightener =
            Straightener { network, obstacles, quota, first_vertex, arcs_at: &arcs_at, is_movable: &is_movable };
        let changes: Vec<_> = movable
            .par_iter()
            .with_min_len(256)
            .filter_map(|&local| Some((local, straightener.change(local, round)?)))
            .collect();
        for (local, (change, strays)) in changes {
            let vertex = first_vertex + local;
            match (change, quota.try_add(&strays)) {
                (_, false) => {}
                (Change::Move(point), true) => network.points[vertex as usize] = point,
                (Change::Remove, true) => {
                    let (kept, merged) = (arcs_at[local][0], arcs_at[local][1]);
                    let far = network.arcs[merged as usize].other_end(vertex);
                    network.arcs[kept as usize].ends = [network.arcs[kept as usize].other_end(vertex), far];
                    network.loads[merged as usize] = UNUSED;
                    is_movable[local as usize] = false;
                    let slots = far.checked_sub(first_vertex).map_or(0..0, |far| arcs_at.span(far));
                    arcs_at.items[slots].iter_mut().filter(|arc| **arc == merged).for_each(|arc| *arc = kept);
                }
            }
        }
        movable.retain(|&local| is_movable[local as usize]);
    }
}

impl Straightener<'_> {
    /// What the vertex does in this round, with the rails that this takes into tiles that have not counted them.
    fn change(&self, local: u32, round: u32) -> Option<(Change, Vec<Segment>)> {
        let (network, pixel, vertex) = (self.network, self.obstacles.pixel, self.first_vertex + local);
        let arcs = &self.arcs_at[local];
        let neighbour = |arc: u32| network.arcs[arc as usize].other_end(vertex);
        let turn = |local: u32| {
            ((local ^ round << 27).wrapping_mul(0x9e37_79b9).rotate_left(15).wrapping_mul(0x85eb_ca6b), local)
        };
        let mut rivals = arcs.iter().filter_map(|&arc| neighbour(arc).checked_sub(self.first_vertex));
        if rivals.any(|rival| self.is_movable[rival as usize] && turn(rival) > turn(local)) {
            return None;
        }
        let here = network.points[vertex as usize];
        let spoke = |arc: u32, from: Point| Segment::new(from, network.points[neighbour(arc) as usize]);
        let is_rail = |arc: u32| network.loads[arc as usize] > PLANNED;
        if let [a, b] = *arcs {
            let shortcut = network.segment([neighbour(a), neighbour(b)]);
            if neighbour(a) != neighbour(b)
                && shortcut.distance(here) < WIDEST_BEND * pixel
                && !self.are_joined(neighbour(a), neighbour(b))
                && self.obstacles.is_clear(shortcut)
            {
                let strays = is_rail(a) && self.quota.strays(shortcut, &[spoke(a, here), spoke(b, here)]);
                return Some((Change::Remove, if strays { vec![shortcut] } else { Vec::new() }));
            }
        }
        // Weiszfeld's steps toward the point with the least weighted distance to the neighbours.
        let weight =
            |arc: u32| if is_rail(arc) { f64::from(network.loads[arc as usize] - PLANNED).powf(0.3) } else { 0.35 };
        let ends: Vec<(Point, f64)> = arcs.iter().map(|&arc| (spoke(arc, here).to, weight(arc))).collect();
        let best = (0..4).fold(here, |at, _| {
            let pulls = ends
                .iter()
                .map(|&(end, weight)| (end - at, weight / at.distance(end).max(2.0 * SHORTEST_ROAD * pixel)));
            let (sum, total) =
                pulls.fold((Point::ZERO, 0.0), |(sum, total), (offset, pull)| (sum + offset * pull, total + pull));
            at + sum / total
        });
        let is_allowed = |&to: &Point| {
            to.distance(here) > 1.5 * pixel
                && ends.iter().all(|&(end, _)| to.distance(end) >= here.distance(end).min(SHORTEST_ROAD * pixel))
                && ends.iter().all(|&(end, _)| self.obstacles.is_clear(Segment::new(to, end)))
                && !self.obstacles.centers.any_within(to, (crate::build::CLEARANCE + 3.0) * pixel, |_, _| true)
        };
        let step = (best - here).unit() * best.distance(here).min(WIDEST_BEND * pixel);
        let to = [1.0, 0.4].into_iter().map(|share| (here + step * share).snapped(pixel)).find(is_allowed)?;
        let moved = arcs.iter().filter(|&&arc| is_rail(arc) && self.quota.strays(spoke(arc, to), &[spoke(arc, here)]));
        Some((Change::Move(to), moved.map(|&arc| spoke(arc, to)).collect()))
    }

    fn are_joined(&self, a: u32, b: u32) -> bool {
        let lists = |from: u32, to: u32| {
            let arcs = from.checked_sub(self.first_vertex).map_or(&[][..], |local| &self.arcs_at[local]);
            arcs.iter().any(|&arc| self.network.arcs[arc as usize].other_end(from) == to)
        };
        if a >= self.first_vertex { lists(a, b) } else { lists(b, a) }
    }
}
