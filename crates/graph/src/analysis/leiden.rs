//! Groups of high modularity, after "From Louvain to Leiden: guaranteeing well-connected communities" by Traag,
//! Waltman and van Eck. Modularity is the share of the weight that lies inside groups, less what chance would put
//! there.
//!
//! A pass moves nodes between groups, splits each group into well-connected parts, merges each part into one node,
//! and starts again on that smaller graph.

use std::borrow::Cow;
use std::collections::VecDeque;

use rayon::prelude::*;

use super::partition::Partition;
use super::{components, sweeps};
use crate::csr::Csr;
use crate::graph::{Tally, Weighted};
use crate::tasks::InTasks;
use crate::thresholds::PARALLEL_LEIDEN_MIN_LINK_ENDS;
use crate::{Progress, Result};

/// Later visits change little, and on graphs without communities they go on for long.
pub const VISITS_PER_NODE: usize = 4;
/// A smaller gain, as a share of the node's strength, may be a rounding error.
const LEAST_GAIN: f64 = 1e-6;
/// Fewer nodes are not worth a task of their own.
const NODES_PER_TASK: usize = 2048;

/// Groups of nodes, each of them connected. Each of the `passes` improves on the one before.
pub fn groups(graph: &Weighted, passes: usize, seed: u64, progress: &Progress) -> Result<Partition> {
    let mut rng = fastrand::Rng::with_seed(seed);
    let mut group_of: Vec<u32> = graph.indices().collect();
    for _ in 0..passes {
        group_of = pass(graph, group_of, &mut rng, progress)?;
    }
    // A pass that can merge no further stops before its groups are known to be connected.
    let group = |node: u32| group_of[node as usize];
    let fellows =
        |node: u32| graph[node].iter().map(|&(other, _)| other).filter(move |&other| group(other) == group(node));
    Ok(components::among(graph.len(), fellows))
}

pub fn modularity(graph: &Weighted, partition: &Partition) -> f64 {
    let strengths = graph.strengths();
    let total: f64 = strengths.iter().sum();
    let group_of = |node: u32| partition.group_of[node as usize];
    let leaving = |node: u32| -> f64 {
        let links = graph[node].iter().filter(|&&(other, _)| group_of(other) != group_of(node));
        links.map(|&(_, weight)| f64::from(weight)).sum()
    };
    // They are added in their order, so that the threads do not change the rounding.
    let between: f64 =
        graph.indices().into_par_iter().with_min_len(NODES_PER_TASK).map(leaving).collect::<Vec<_>>().iter().sum();
    let by_chance: f64 = partition.sums(&strengths).iter().map(|strength| (strength / total).powi(2)).sum();
    1.0 - between / total - by_chance
}

fn pass(graph: &Weighted, mut group_of: Vec<u32>, rng: &mut fastrand::Rng, progress: &Progress) -> Result<Vec<u32>> {
    let strengths = graph.strengths();
    let mut level = Aggregated { total: strengths.iter().sum(), graph: Cow::Borrowed(graph), strengths };
    let mut merged_into: Vec<u32> = graph.indices().collect();
    loop {
        let mut order: Vec<u32> = level.graph.indices().collect();
        rng.shuffle(&mut order);
        let groups = if level.graph.items.len() > PARALLEL_LEIDEN_MIN_LINK_ENDS {
            sweeps::move_nodes(&level, group_of, rng, progress)?
        } else {
            level.move_nodes(group_of, &order, progress)?
        };
        let parts = level.refine(&groups, &order);
        if parts.count == level.graph.len() {
            return Ok(merged_into.into_iter().map(|node| groups.group_of[node as usize]).collect());
        }
        group_of = vec![0; parts.count];
        for (&part, &group) in parts.group_of.iter().zip(&groups.group_of) {
            group_of[part as usize] = group;
        }
        for node in &mut merged_into {
            *node = parts.group_of[*node as usize];
        }
        progress.check()?;
        level.strengths = parts.sums(&level.strengths);
        level.graph = Cow::Owned(parts.merged(&level.graph));
    }
}

/// A graph whose nodes may each stand for many.
pub struct Aggregated<'a> {
    pub graph: Cow<'a, Weighted>,
    /// The weight of all links at each node, those inside it included.
    pub strengths: Vec<f64>,
    total: f64,
}

/// A node's change to another group.
pub struct Move {
    pub node: u32,
    pub to: u32,
    /// That of its links to the new group, and to its old one.
    pub weight: f32,
    pub weight_before: f32,
}

impl Aggregated<'_> {
    /// What modularity gains, in units of weight, if nodes of these two strengths, linked by `weight`, come together.
    pub fn gain(&self, weight: f64, strength: f64, other_strength: f64) -> f64 {
        weight - strength * other_strength / self.total
    }

    /// The gain that another group must beat. `group_strength` includes the node's own `strength`.
    pub fn gain_of_staying(&self, weight: f32, strength: f64, group_strength: f64) -> f64 {
        self.gain(weight.into(), strength, group_strength - strength) + LEAST_GAIN * strength
    }

    /// The move from the group `own` that gains most, if any does. This empties the `tally` of the node's links.
    pub fn best_move(&self, node: u32, own: u32, tally: &mut Tally, group_strengths: &[f64]) -> Option<Move> {
        let strength = self.strengths[node as usize];
        let weight_before = tally.weight_of(own);
        let mut best = None;
        let mut most = self.gain_of_staying(weight_before, strength, group_strengths[own as usize]);
        for (to, weight) in tally.drain() {
            let gain = self.gain(weight.into(), strength, group_strengths[to as usize]);
            if gain > most && to != own {
                (best, most) = (Some(Move { node, to, weight, weight_before }), gain);
            }
        }
        best
    }

    /// Moves each node to the neighbouring group that gains most. It is visited again when a neighbour has moved.
    fn move_nodes(&self, group_of: Vec<u32>, order: &[u32], progress: &Progress) -> Result<Partition> {
        let graph = self.graph.as_ref();
        let nodes = self.graph.len();
        let start = Partition { group_of, count: nodes };
        let mut group_strengths = start.sums(&self.strengths);
        let mut group_of = start.group_of;
        let mut queue: VecDeque<u32> = order.iter().copied().collect();
        let mut is_queued = vec![true; nodes];
        let mut tally = Tally::new(nodes);
        for visit in 0..VISITS_PER_NODE * nodes {
            let Some(node) = queue.pop_front() else { break };
            if visit % 4096 == 0 {
                progress.check()?;
            }
            is_queued[node as usize] = false;
            for &(other, weight) in &graph[node] {
                tally.add(group_of[other as usize], weight);
            }
            let old = group_of[node as usize];
            let Some(Move { to, .. }) = self.best_move(node, old, &mut tally, &group_strengths) else { continue };
            group_strengths[old as usize] -= self.strengths[node as usize];
            group_strengths[to as usize] += self.strengths[node as usize];
            group_of[node as usize] = to;
            for &(other, _) in &graph[node] {
                if group_of[other as usize] != to && !is_queued[other as usize] {
                    is_queued[other as usize] = true;
                    queue.push_back(other);
                }
            }
        }
        Ok(Partition::from_labels(group_of))
    }

    /// Splits each group into connected parts. Its nodes take their turns in this `order`.
    fn refine(&self, groups: &Partition, order: &[u32]) -> Partition {
        let members = Csr::group(groups.count, order.iter().map(|&node| (groups.group_of[node as usize], node)));
        let mut seats = vec![Seat::default(); order.len()];
        for (members, group) in members.rows().zip(0..) {
            for (&node, turn) in members.iter().zip(0..) {
                seats[node as usize] = Seat { group, turn };
            }
        }
        let group_strengths = groups.sums(&self.strengths);
        let tasks = members.runs(NODES_PER_TASK).into_par_iter().in_tasks_of(1);
        let parts_of = |group: u32| self.parts_of(&members[group], &seats, group_strengths[group as usize]);
        let mut part_of = vec![0; order.len()];
        for (members, parts) in members.rows().zip(tasks.flat_map_iter(|run| run.map(parts_of)).collect::<Vec<_>>()) {
            for (&node, part) in members.iter().zip(parts) {
                part_of[node as usize] = members[part as usize];
            }
        }
        Partition::from_labels(part_of)
    }

    /// For each of a group's `members`, the turn of the one that its part began with.
    /// A node that is still alone joins the best part beside it, so parts are connected.
    fn parts_of(&self, members: &[u32], seats: &[Seat], group_strength: f64) -> Vec<u32> {
        let mut inner = Weighted::default();
        let mut parts = Vec::with_capacity(members.len());
        for (&node, turn) in members.iter().zip(0..) {
            self.graph.prefetch_for_later(&members[turn as usize..], seats);
            let links = self.graph[node].iter().map(|&(other, weight)| (seats[other as usize], weight));
            let inside = links.filter(|(other, _)| other.group == seats[node as usize].group);
            inner.push_row(inside.map(|(other, weight)| (other.turn, weight)));
            let to_rest = inner[turn].iter().map(|&(_, weight)| f64::from(weight)).sum();
            parts.push(Part { strength: self.strengths[node as usize], to_rest, has_grown: false });
        }
        let is_well_connected =
            |part: Part| self.gain(part.to_rest, part.strength, group_strength - part.strength) >= 0.0;
        let mut part_of: Vec<u32> = inner.indices().collect();
        let mut tally = Tally::new(members.len());
        for turn in inner.indices() {
            let own = parts[turn as usize];
            if own.has_grown || !is_well_connected(own) {
                continue;
            }
            for &(other, weight) in &inner[turn] {
                tally.add(part_of[other as usize], weight);
            }
            let mut best = None;
            let mut most = 0.0;
            for (number, weight) in tally.drain() {
                let part = parts[number as usize];
                let gain = self.gain(weight.into(), own.strength, part.strength);
                if gain > most && is_well_connected(part) {
                    (best, most) = (Some((number, f64::from(weight))), gain);
                }
            }
            if let Some((number, weight)) = best {
                part_of[turn as usize] = number;
                let part = &mut parts[number as usize];
                part.strength += own.strength;
                part.to_rest += own.to_rest - 2.0 * weight;
                part.has_grown = true;
            }
        }
        part_of
    }
}

/// A node's group, and its place in the order of that group's members.
#[derive(Clone, Copy, Default)]
struct Seat {
    group: u32,
    turn: u32,
}

/// A connected part of a group.
#[derive(Clone, Copy)]
struct Part {
    strength: f64,
    /// The weight of its links to the rest of its group.
    to_rest: f64,
    has_grown: bool,
}
