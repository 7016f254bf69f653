//! Groups of high modularity, after "From Louvain to Leiden: guaranteeing well-connected communities" by Traag,
//! Waltman and van Eck. Modularity is the share of the weight that lies inside groups, less what chance would put there.
//!
//! A pass moves nodes between groups, splits each group into well-connected parts, merges each part into one node,
//! and starts again on that smaller graph.

use std::borrow::Cow;
use std::collections::VecDeque;

use super::partition::Partition;
use crate::graph::{Tally, Weighted};
use crate::{Progress, Result};

/// Later visits change little, and on graphs without communities they go on for long.
const VISITS_PER_NODE: usize = 4;
/// A smaller gain, as a share of the node's strength, may be a rounding error.
const LEAST_GAIN: f64 = 1e-6;

/// Groups of nodes, each of them connected. Each of the `passes` improves on the one before.
pub fn groups(graph: &Weighted, passes: usize, seed: u64, progress: &Progress) -> Result<Partition> {
    let mut rng = fastrand::Rng::with_seed(seed);
    let mut group_of: Vec<u32> = graph.indices().collect();
    for _ in 0..passes {
        group_of = pass(graph, group_of, &mut rng, progress)?;
    }
    // A pass that can merge no further stops before its groups are known to be connected.
    let links = graph.indices().flat_map(|a| graph[a].iter().map(move |&(b, _)| (a, b)));
    let inner_links = links.filter(|&(a, b)| a < b && group_of[a as usize] == group_of[b as usize]);
    Ok(Partition::connected(graph.len(), inner_links))
}

pub fn modularity(graph: &Weighted, partition: &Partition) -> f64 {
    let strengths = graph.strengths();
    let total: f64 = strengths.iter().sum();
    let between: f64 = partition.merged(graph).strengths().iter().sum();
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
        let groups = level.move_nodes(group_of, &order, progress)?;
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
struct Aggregated<'a> {
    graph: Cow<'a, Weighted>,
    /// The weight of all links at each node, those inside it included.
    strengths: Vec<f64>,
    total: f64,
}

impl Aggregated<'_> {
    /// What modularity gains, in units of weight, if nodes of these two strengths, linked by `weight`, come together.
    fn gain(&self, weight: f64, strength: f64, other_strength: f64) -> f64 {
        weight - strength * other_strength / self.total
    }

    /// Moves each node to the neighbouring group that gains most. It is visited again when a neighbour has moved.
    fn move_nodes(&self, group_of: Vec<u32>, order: &[u32], progress: &Progress) -> Result<Partition> {
        let (graph, nodes) = (self.graph.as_ref(), self.graph.len());
        let start = Partition { group_of, count: nodes };
        let (mut group_strengths, mut group_of) = (start.sums(&self.strengths), start.group_of);
        let mut queue: VecDeque<u32> = order.iter().copied().collect();
        let (mut is_queued, mut tally) = (vec![true; nodes], Tally::new(nodes));
        for visit in 0..VISITS_PER_NODE * nodes {
            let Some(node) = queue.pop_front() else { break };
            if visit % 4096 == 0 {
                progress.check()?;
            }
            is_queued[node as usize] = false;
            let (old, strength) = (group_of[node as usize], self.strengths[node as usize]);
            group_strengths[old as usize] -= strength;
            for &(other, weight) in &graph[node] {
                tally.add(group_of[other as usize], weight);
            }
            let gain_in = |group: u32, weight: f32| self.gain(weight.into(), strength, group_strengths[group as usize]);
            let (mut best, mut most) = (old, gain_in(old, tally.weight_of(old)) + LEAST_GAIN * strength);
            for (group, weight) in tally.drain() {
                if gain_in(group, weight) > most {
                    (best, most) = (group, gain_in(group, weight));
                }
            }
            group_strengths[best as usize] += strength;
            if best == old {
                continue;
            }
            group_of[node as usize] = best;
            for &(other, _) in &graph[node] {
                if group_of[other as usize] != best && !is_queued[other as usize] {
                    is_queued[other as usize] = true;
                    queue.push_back(other);
                }
            }
        }
        Ok(Partition::from_labels(group_of))
    }

    /// Splits each group into parts. A node that is still alone joins the best part beside it, so parts are connected.
    fn refine(&self, groups: &Partition, order: &[u32]) -> Partition {
        let graph = self.graph.as_ref();
        let group_of = |node: u32| groups.group_of[node as usize];
        let inner_links = |node: u32| graph[node].iter().filter(move |link| group_of(link.0) == group_of(node));
        let group_strengths = groups.sums(&self.strengths);
        let alone = |node: u32| Part {
            strength: self.strengths[node as usize],
            to_rest: inner_links(node).map(|&(_, weight)| f64::from(weight)).sum(),
            has_grown: false,
        };
        let mut parts: Vec<Part> = graph.indices().map(alone).collect();
        let mut part_of: Vec<u32> = graph.indices().collect();
        let mut tally = Tally::new(graph.len());
        for &node in order {
            let (own, group_strength) = (parts[node as usize], group_strengths[group_of(node) as usize]);
            let is_well_connected =
                |part: Part| self.gain(part.to_rest, part.strength, group_strength - part.strength) >= 0.0;
            if own.has_grown || !is_well_connected(own) {
                continue;
            }
            for &(other, weight) in inner_links(node) {
                tally.add(part_of[other as usize], weight);
            }
            let (mut best, mut most) = (None, 0.0);
            for (number, weight) in tally.drain() {
                let part = parts[number as usize];
                let gain = self.gain(weight.into(), own.strength, part.strength);
                if gain > most && is_well_connected(part) {
                    (best, most) = (Some((number, f64::from(weight))), gain);
                }
            }
            if let Some((number, weight)) = best {
                part_of[node as usize] = number;
                let part = &mut parts[number as usize];
                part.strength += own.strength;
                part.to_rest += own.to_rest - 2.0 * weight;
                part.has_grown = true;
            }
        }
        Partition::from_labels(part_of)
    }
}

/// A connected part of a group.
#[derive(Clone, Copy)]
struct Part {
    strength: f64,
    /// The weight of its links to the rest of its group.
    to_rest: f64,
    has_grown: bool,
}
