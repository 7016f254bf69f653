//! Why a node is there: the simple paths to it, which pass no node twice.
//!
//! A small graph can have more paths than anyone could list. So the answer has all nodes that lead there, and lists
//! only the shortest paths one by one.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashSet;

use super::{Arcs, DevEdges, Roots};
use crate::analysis::traversal::BreadthFirst;
use crate::wording::at_least;

/// Among cycles, a start of a path can turn out to lead nowhere, and there can be countless such. So the listing ends
/// after so many steps, with so many more for each path that is wanted, and one for each node and arc.
const FREE_STEPS: usize = 1_000_000;
const STEPS_PER_PATH: usize = 1000;

pub struct Paths {
    /// All that a start reaches before the goal and that lead to it, nearest to the goal first. Empty if there is no
    /// path.
    pub nodes: Vec<u32>,
    /// From a start to the goal, shortest first.
    pub listed: Vec<Vec<u32>>,
    /// How many there are in all, if that is known. It is not if cycles hide the number, or it passes `u64`.
    pub count: Option<u64>,
    /// The starts among `nodes` that only [stand in](Roots::stand_ins) for roots.
    pub stand_ins: Vec<u32>,
}

impl Paths {
    /// The paths `from` a node, or else from the roots. Lists at `most` so many.
    ///
    /// A `dev` edge is only ever the first of a path. Without `from`, a path can start with any.
    pub fn find(arcs: &Arcs, dev: Option<&DevEdges>, from: Option<u32>, goal: u32, most: usize) -> Self {
        let roots = from.is_none().then(|| Roots::of(arcs));
        let starts = roots.as_ref().map_or(Vec::from_iter(from), Roots::all);
        let mut paths = Self::from_starts(dev.map_or(arcs, |dev| &dev.rest), &starts, goal, most);
        paths.stand_ins = roots.map(|roots| roots.stand_ins_among(&paths.nodes)).unwrap_or_default();
        for part in dev.into_iter().flat_map(|dev| dev.parts(from, goal)) {
            paths.add(Self::from_starts(&part.arcs, &[0], 1, most), &part.nodes, most);
        }
        if dev.is_some() && !paths.nodes.is_empty() {
            let members: FxHashSet<u32> = paths.nodes.iter().copied().collect();
            paths.nodes = BreadthFirst::from(&[goal], &arcs.sources, |node| members.contains(&node)).order;
            paths.nodes.retain(|node| members.contains(node));
        }
        paths
    }

    /// Takes in `other` paths, whose nodes are places in `numbers`. It leaves repeats in [`Self::nodes`].
    fn add(&mut self, other: Self, numbers: &[u32], most: usize) {
        let renumbered = |nodes: Vec<u32>| nodes.into_iter().map(|node| numbers[node as usize]).collect::<Vec<_>>();
        self.nodes.extend(renumbered(other.nodes));
        self.listed.extend(other.listed.into_iter().map(renumbered));
        self.listed.sort_by_key(Vec::len);
        self.listed.truncate(most);
        self.count = self.count.zip(other.count).and_then(|(own, others)| own.checked_add(others));
    }

    fn from_starts(arcs: &Arcs, starts: &[u32], goal: u32, most: usize) -> Self {
        let reached = BreadthFirst::from(starts, &arcs.targets, |node| node != goal);
        if !reached.has(goal) {
            return Self { nodes: Vec::new(), listed: Vec::new(), count: Some(0), stand_ins: Vec::new() };
        }
        let is_start = |node: u32| reached.hops[node as usize] == 0;
        let leading = BreadthFirst::from(&[goal], &arcs.sources, |node| reached.has(node) && !is_start(node));
        let is_on_a_path = |node: u32| reached.has(node) && leading.has(node);
        let next = |node: u32| {
            let targets = if node == goal { &[] } else { &arcs.targets[node] };
            targets.iter().copied().filter(|&target| is_on_a_path(target) && !is_start(target))
        };
        let nodes: Vec<u32> = leading.order.iter().copied().filter(|&node| reached.has(node)).collect();
        let starts: Vec<u32> = starts.iter().copied().filter(|&start| leading.has(start)).collect();
        let budget =
            (FREE_STEPS + nodes.len() + arcs.targets.items.len()).saturating_add(most.saturating_mul(STEPS_PER_PATH));
        let (listed, is_all) = shortest_first(&starts, &leading.hops, next, most, budget);
        let count = if is_all { Some(listed.len() as u64) } else { count(&nodes, &starts, arcs.node_count(), next) };
        Self { nodes, listed, count, stand_ins: Vec::new() }
    }

    pub fn number(&self) -> String {
        at_least(self.count, self.listed.len(), "path")
    }
}

/// The start of a path, as its last node and the start that it continues.
struct Prefix {
    node: u32,
    before: Option<usize>,
    edges: u32,
    /// The fewest steps that any of its nodes has left. A node that has fewer still cannot be among them.
    least_left: u32,
}

/// Continues, each time, the prefix that could end soonest. `left` has each node's steps to the goal.
/// Returns the paths, and whether there are no others.
fn shortest_first<Next: Iterator<Item = u32>>(
    starts: &[u32],
    left: &[u32],
    next: impl Fn(u32) -> Next,
    most: usize,
    budget: usize,
) -> (Vec<Vec<u32>>, bool) {
    let mut all = Vec::<Prefix>::new();
    let mut open = BinaryHeap::new();
    let mut paths = Vec::new();
    let mut spent = 0;
    for &node in starts {
        open.push(Reverse((left[node as usize], left[node as usize], all.len())));
        all.push(Prefix { node, before: None, edges: 0, least_left: left[node as usize] });
    }
    // The first path meets no dead end, so it is always found.
    while paths.len() < most && (spent < budget || paths.is_empty()) {
        let Some(Reverse((_, own_left, index))) = open.pop() else { break };
        let Prefix { node, edges, least_left, .. } = all[index];
        if own_left == 0 {
            let mut path: Vec<u32> = backward(&all, index).collect();
            path.reverse();
            spent += path.len();
            paths.push(path);
            continue;
        }
        for target in next(node) {
            let target_left = left[target as usize];
            spent += 1;
            if target_left >= least_left {
                if spent >= budget {
                    // It is passed over unchecked, so no later path could be trusted to be the next shortest.
                    continue;
                }
                spent += edges as usize;
                if backward(&all, index).any(|earlier| earlier == target) {
                    continue;
                }
            }
            open.push(Reverse((edges + 1 + target_left, target_left, all.len())));
            let least_left = least_left.min(target_left);
            all.push(Prefix { node: target, before: Some(index), edges: edges + 1, least_left });
        }
    }
    (paths, open.is_empty() && spent < budget)
}

fn backward(all: &[Prefix], last: usize) -> impl Iterator<Item = u32> {
    std::iter::successors(Some(last), |&index| all[index].before).map(|index| all[index].node)
}

/// The number of paths through `nodes`, whose first is the goal. Nothing if they hold a cycle.
fn count<Next: Iterator<Item = u32>>(
    nodes: &[u32],
    starts: &[u32],
    node_count: usize,
    next: impl Fn(u32) -> Next,
) -> Option<u64> {
    let mut awaited = vec![0u32; node_count];
    let mut paths = vec![0u64; node_count];
    for target in nodes.iter().flat_map(|&node| next(node)) {
        awaited[target as usize] += 1;
    }
    for &start in starts {
        paths[start as usize] = 1;
    }
    let mut ready = starts.to_vec();
    while let Some(node) = ready.pop() {
        for target in next(node) {
            paths[target as usize] = paths[target as usize].checked_add(paths[node as usize])?;
            awaited[target as usize] -= 1;
            if awaited[target as usize] == 0 {
                ready.push(target);
            }
        }
    }
    let goal = *nodes.first()? as usize;
    (awaited[goal] == 0).then_some(paths[goal])
}
