//! Straightening a layer's new roads before they are frozen: bends go, and junctions move to where
//! their roads are shortest. No change makes the routes' [turns](super::turns) sharper.
//!
//! In each round no two vertices that act are neighbours, so their changes are worked out in parallel.

use rayon::prelude::*;
use smallvec::SmallVec;
use typed_index_collections::{TiVec, ti_vec};

use super::admit::Route;
use super::direct::Obstacles;
use super::load::Load;
use super::network::{FirstNew, Network};
use super::turns::Turns;
use crate::build::CLEARANCE;
use crate::build::handles::{ArcId, Handle, Lists, VertexId};
use crate::build::quota::Quota;
use graphmaps_graph::geometry::{Point, Segment};
use graphmaps_graph::tasks::InTasks;
use graphmaps_graph::{Progress, Result};

/// A bend has two rivals and so acts in every third round, which gives it four or five chances.
const ROUNDS: u32 = 14;
/// In one round a road moves less than this many pixels, so that it seldom crosses another.
const LONGEST_MOVE: f64 = 22.0;
/// A move of up to this many pixels would not be seen.
const SHORTEST_MOVE: f64 = 1.5;
/// The shares of a move that are tried: all of it, and if a node is in the way, part.
const SHARES_OF_MOVE: [f64; 2] = [1.0, 0.4];
/// Junctions stay this many pixels apart.
const SHORTEST_ROAD: f64 = 9.0;
/// A junction keeps further from a node than a road must, in pixels, so that it does not look like part of it.
const JUNCTION_CLEARANCE: f64 = CLEARANCE + 3.0;
/// A rail pulls on a junction by this power of its routes: a highway stays straight, but does not drag all to it.
const PULL_POWER: f64 = 0.3;
/// A planned road may never show, so it pulls less than a rail with one route.
const PULL_OF_PLANNED_ROAD: f64 = 0.35;
/// A few steps toward the best place are enough, as a move is short and the next round goes on from there.
const WEISZFELD_STEPS: usize = 4;
/// Fewer vertices are not worth a task of their own.
const VERTICES_PER_TASK: usize = 256;
const VERTICES_AT_ONCE: usize = 128 * VERTICES_PER_TASK;

/// What a vertex does in one round.
struct Change {
    /// Nothing if it is a bend that goes.
    moves_to: Option<Point>,
    /// The rails that this takes into tiles that have not counted them.
    uncounted: Vec<Segment>,
}

struct Straightener<'a> {
    network: &'a mut Network,
    obstacles: &'a Obstacles,
    quota: &'a mut Quota,
    first_vertex: VertexId,
    /// The used arcs at each new vertex. Frozen vertices have empty lists.
    arcs_at: Lists<VertexId, ArcId>,
    is_movable: TiVec<VertexId, bool>,
    /// Whether a vertex has found nothing to do, and no neighbour has changed since.
    is_at_rest: TiVec<VertexId, bool>,
    turns: Turns,
}

/// Straightens the arcs that are new. One that is merged into another becomes unused.
pub fn straighten(
    network: &mut Network,
    first_new: FirstNew,
    routes: &[Route],
    obstacles: &Obstacles,
    quota: &mut Quota,
    progress: &Progress,
) -> Result<()> {
    let turns = Turns::new(network, first_new, routes);
    let arcs_at = network.used_arcs_at_new_vertices(first_new);
    let new_vertices = VertexId::par_range(first_new.vertex.index()..network.points.len());
    let is_bend_or_junction = |&vertex: &VertexId| arcs_at[vertex].len() >= 2 && !network.is_center(vertex);
    let movable: Vec<VertexId> = new_vertices.with_min_len(VERTICES_PER_TASK).filter(is_bend_or_junction).collect();
    let is_at_rest = ti_vec![false; network.points.len()];
    let mut is_movable = is_at_rest.clone();
    for &vertex in &movable {
        is_movable[vertex] = true;
    }

    let first_vertex = first_new.vertex;
    let mut straightener =
        Straightener { network, obstacles, quota, first_vertex, arcs_at, is_movable, is_at_rest, turns };
    // All rounds are done for some vertices before the next, while those are in the processor's cache.
    for movable in movable.chunks(VERTICES_AT_ONCE) {
        progress.check()?;
        for round in 0..ROUNDS {
            let plan = |vertices: &[VertexId]| -> Vec<(VertexId, Option<Change>)> {
                let acting = vertices.iter().filter(|&&vertex| straightener.acts_in(round, vertex));
                acting.map(|&vertex| (vertex, straightener.plan_change(vertex))).collect()
            };
            let plans: Vec<_> = movable.par_chunks(VERTICES_PER_TASK).in_tasks_of(1).map(plan).collect();
            for (vertex, change) in plans.into_iter().flatten() {
                straightener.is_at_rest[vertex] = !change.is_some_and(|change| straightener.make(vertex, change));
            }
        }
    }
    Ok(())
}

impl Straightener<'_> {
    /// A vertex acts if it draws a higher lot than all its movable neighbours.
    fn acts_in(&self, round: u32, vertex: VertexId) -> bool {
        let lot = |vertex: VertexId| (shuffled(vertex.number() - self.first_vertex.number(), round), vertex);
        self.is_movable[vertex]
            && !self.is_at_rest[vertex]
            && self.neighbours(vertex).all(|rival| !self.is_movable[rival] || lot(rival) <= lot(vertex))
    }

    fn neighbours(&self, vertex: VertexId) -> impl Iterator<Item = VertexId> {
        self.arcs_at[vertex].iter().map(move |&arc| self.network.other_end(arc, vertex))
    }

    fn plan_change(&self, vertex: VertexId) -> Option<Change> {
        self.plan_removal(vertex).or_else(|| self.plan_move(vertex))
    }

    /// A slight bend goes if the straight road is clear and not there already.
    fn plan_removal(&self, vertex: VertexId) -> Option<Change> {
        let [first, second] = self.arcs_at[vertex] else { return None };
        let network = &*self.network;
        let [a, b] = [first, second].map(|arc| network.other_end(arc, vertex));
        let shortcut = network.segment([a, b]);
        let is_slight = shortcut.distance(network.points[vertex]) < LONGEST_MOVE * self.obstacles.pixel;
        if a == b || !is_slight || self.are_joined(a, b) || !self.obstacles.is_clear(shortcut) {
            return None;
        }
        let sharpness = self.sharpness_beside(a, vertex, shortcut.to) + self.sharpness_beside(b, vertex, shortcut.from);
        if sharpness > self.sharpness_round(vertex, network.points[vertex]) {
            return None;
        }
        let counted = [network.segment([vertex, a]), network.segment([vertex, b])];
        let mut uncounted = Vec::new();
        if network.loads[first].has_routes() && self.quota.reaches_new_tile(shortcut, &counted) {
            uncounted.push(shortcut);
        }
        Some(Change { moves_to: None, uncounted })
    }

    fn are_joined(&self, a: VertexId, b: VertexId) -> bool {
        let (new, other) = if a >= self.first_vertex { (a, b) } else { (b, a) };
        self.neighbours(new).any(|neighbour| neighbour == other)
    }

    fn plan_move(&self, vertex: VertexId) -> Option<Change> {
        let network = &*self.network;
        let pixel = self.obstacles.pixel;
        let here = network.points[vertex];
        let road = |&arc: &ArcId| FarEnd::new(network.points[network.other_end(arc, vertex)], network.loads[arc]);
        let far_ends: SmallVec<[FarEnd; 8]> = self.arcs_at[vertex].iter().map(road).collect();

        let best = where_roads_are_shortest(here, &far_ends, pixel);
        let whole_move = (best - here).unit() * best.distance(here).min(LONGEST_MOVE * pixel);
        // Rounding adds less than a pixel.
        if whole_move.length() < (SHORTEST_MOVE - 0.75) * pixel {
            return None;
        }
        let mut targets = SHARES_OF_MOVE.into_iter().map(|share| (here + whole_move * share).snapped(pixel));
        let is_no_sharper = |to: Point| self.sharpness_round(vertex, to) <= self.sharpness_round(vertex, here);
        let to = targets.find(|&to| self.may_move(here, to, &far_ends) && is_no_sharper(to))?;

        let rail_ends = far_ends.iter().filter(|end| end.is_rail).map(|end| end.point);
        let uncounted = self.quota.uncounted_after_move(here, to, rail_ends);
        Some(Change { moves_to: Some(to), uncounted })
    }

    /// Of the turns at `vertex` and at its neighbours, if it lay `at` that point.
    fn sharpness_round(&self, vertex: VertexId, at: Point) -> f64 {
        let far_end = |arc: ArcId| self.network.points[self.network.other_end(arc, vertex)];
        let beside: f64 = self.neighbours(vertex).map(|neighbour| self.sharpness_beside(neighbour, vertex, at)).sum();
        self.turns.sharpness_at(vertex, at, far_end) + beside
    }

    /// Of the turns at `vertex`, if its road to `neighbour` led `toward` that point.
    fn sharpness_beside(&self, vertex: VertexId, neighbour: VertexId, toward: Point) -> f64 {
        let far_end = |arc: ArcId| match self.network.other_end(arc, vertex) {
            end if end == neighbour => toward,
            end => self.network.points[end],
        };
        self.turns.sharpness_at(vertex, self.network.points[vertex], far_end)
    }

    fn may_move(&self, from: Point, to: Point, far_ends: &[FarEnd]) -> bool {
        let pixel = self.obstacles.pixel;
        let stays_apart = |end: &FarEnd| to.distance(end.point) >= from.distance(end.point).min(SHORTEST_ROAD * pixel);
        to.distance(from) > SHORTEST_MOVE * pixel
            && far_ends.iter().all(stays_apart)
            && far_ends.iter().all(|end| self.obstacles.is_clear(Segment::new(to, end.point)))
            && !self.obstacles.has_center_within(to, JUNCTION_CLEARANCE)
    }

    /// Returns whether the quota has allowed it.
    fn make(&mut self, vertex: VertexId, change: Change) -> bool {
        if !self.quota.try_add(&change.uncounted) {
            return false;
        }
        for &arc in &self.arcs_at[vertex] {
            self.is_at_rest[self.network.other_end(arc, vertex)] = false;
        }
        match change.moves_to {
            Some(point) => self.network.points[vertex] = point,
            None => self.remove_bend(vertex),
        }
        true
    }

    /// Stretches the bend's first arc over the second.
    fn remove_bend(&mut self, bend: VertexId) {
        let [kept, merged] = self.arcs_at[bend] else { return };
        let [near, far] = [kept, merged].map(|arc| self.network.other_end(arc, bend));
        self.network.ends[kept] = [near, far];
        self.network.loads[merged] = Load::UNUSED;
        self.is_movable[bend] = false;
        self.turns.replace_arc(far, merged, kept);
        for arc in &mut self.arcs_at[far] {
            if *arc == merged {
                *arc = kept;
            }
        }
    }
}

/// Where one of a junction's roads leads.
struct FarEnd {
    point: Point,
    pull: f64,
    is_rail: bool,
}

impl FarEnd {
    fn new(point: Point, load: Load) -> Self {
        let is_rail = load.has_routes();
        let pull = if is_rail { f64::from(load.own_routes()).powf(PULL_POWER) } else { PULL_OF_PLANNED_ROAD };
        Self { point, pull, is_rail }
    }
}

/// Weiszfeld's steps from `start` toward the point with the least weighted distance to `far_ends`.
fn where_roads_are_shortest(start: Point, far_ends: &[FarEnd], pixel: f64) -> Point {
    // A very near end would otherwise pull without bound.
    let least_distance = 2.0 * SHORTEST_ROAD * pixel;
    let mut at = start;
    for _ in 0..WEISZFELD_STEPS {
        let mut offsets = Point::ZERO;
        let mut weights = 0.0;
        for end in far_ends {
            let weight = end.pull / at.distance(end.point).max(least_distance);
            offsets += (end.point - at) * weight;
            weights += weight;
        }
        at += offsets / weights;
    }
    at
}

/// A hash that puts numbers in another order in each round. Its factors are those of Knuth and of MurmurHash3.
fn shuffled(number: u32, round: u32) -> u32 {
    (number ^ (round << 27)).wrapping_mul(0x9e37_79b9).rotate_left(15).wrapping_mul(0x85eb_ca6b)
}
