//! Groups of nodes that all reach each other, and a short cycle in each.

use std::cmp::Reverse;
use std::collections::VecDeque;

use petgraph::algo::kosaraju_scc;
use petgraph::graph::DiGraph;

use super::Arcs;

/// A group's cycle is the shortest through any of so many of its busiest nodes. The shortest of all would take a
/// search from each.
const STARTS: usize = 4;
const NONE: u32 = u32::MAX;

pub struct Cycle {
    /// The whole group, in the file's order.
    pub group: Vec<u32>,
    /// Each of these points to the next, and the last to the first.
    pub example: Vec<u32>,
}

/// The groups of two or more nodes, largest first.
pub(super) fn groups(arcs: &Arcs) -> Vec<Vec<u32>> {
    let pairs = arcs.targets.indices().flat_map(|node| arcs.targets[node].iter().map(move |&target| (node, target)));
    let found = kosaraju_scc(&DiGraph::<(), ()>::from_edges(pairs));
    let sorted = |group: Vec<petgraph::graph::NodeIndex>| {
        let mut nodes: Vec<u32> = group.into_iter().map(|node| node.index() as u32).collect();
        nodes.sort_unstable();
        nodes
    };
    let mut groups: Vec<Vec<u32>> = found.into_iter().filter(|group| group.len() > 1).map(sorted).collect();
    groups.sort_unstable_by_key(|group| (Reverse(group.len()), group[0]));
    groups
}

/// For each node, the place of its group in `groups`. All that are in none share one number beyond those.
pub(super) fn numbers(groups: &[Vec<u32>], nodes: usize) -> Vec<u32> {
    let mut numbers = vec![NONE; nodes];
    for (group, number) in groups.iter().zip(0..) {
        for &node in group {
            numbers[node as usize] = number;
        }
    }
    numbers
}

/// Largest first. The cycle of the group that holds `through` goes through that node.
pub fn cycles(arcs: &Arcs, through: Option<u32>) -> Vec<Cycle> {
    let groups = groups(arcs);
    let group_of = numbers(&groups, arcs.node_count());
    let mut before = vec![NONE; arcs.node_count()];
    let with_example = |group: Vec<u32>| {
        let mut starts = group.clone();
        let busyness = |node: u32| arcs.targets[node].len().min(arcs.sources[node].len());
        if let Some(node) = through.filter(|node| group.binary_search(node).is_ok()) {
            starts = vec![node];
        } else if starts.len() > STARTS {
            starts.select_nth_unstable_by_key(STARTS, |&node| (Reverse(busyness(node)), node));
            starts.truncate(STARTS);
            starts.sort_unstable();
        }
        let from_start = |start: u32| {
            for &node in &group {
                before[node as usize] = NONE;
            }
            shortest_through(start, arcs, &group_of, &mut before)
        };
        let example = starts.into_iter().map(from_start).min_by_key(Vec::len).unwrap_or_default();
        Cycle { group, example }
    };
    groups.into_iter().map(with_example).collect()
}

/// `before` must be [`NONE`] for the group of `start`. The search notes in it where it came from.
fn shortest_through(start: u32, arcs: &Arcs, group_of: &[u32], before: &mut [u32]) -> Vec<u32> {
    let mut queue = VecDeque::from([start]);
    while let Some(node) = queue.pop_front() {
        for &next in &arcs.targets[node] {
            if next == start {
                let earlier = |&node: &u32| Some(before[node as usize]).filter(|&earlier| earlier != NONE);
                let mut cycle: Vec<u32> = std::iter::successors(Some(node), earlier).collect();
                cycle.reverse();
                return cycle;
            }
            if group_of[next as usize] == group_of[start as usize] && before[next as usize] == NONE {
                before[next as usize] = node;
                queue.push_back(next);
            }
        }
    }
    Vec::new()
}
