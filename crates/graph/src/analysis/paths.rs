//! Following edges: the neighbourhood of some nodes, and a shortest path between two.

use rustc_hash::{FxHashMap, FxHashSet};
use serde::{Deserialize, Serialize};

use crate::Graph;
use crate::graph::{Edge, Incidence};

/// Which way edges are followed. An undirected edge can be followed either way.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "clap", derive(clap::ValueEnum))]
#[serde(rename_all = "lowercase")]
pub enum Direction {
    /// Against the arrows: what leads to a node.
    In,
    /// Along the arrows: what a node leads to.
    Out,
    /// Each of the two.
    #[default]
    Both,
}

impl Direction {
    fn leaves(self, edge: Edge, node: u32) -> bool {
        !edge.invisible
            && (!edge.directed
                || self == Self::Both
                || node == if self == Self::Out { edge.source } else { edge.target })
    }
}

/// The edges on walks of up to `depth` steps from `starts`.
pub fn edges_within(
    graph: &Graph,
    incidence: &Incidence,
    starts: &[u32],
    direction: Direction,
    depth: u32,
) -> Vec<u32> {
    let mut seen: FxHashSet<u32> = starts.iter().copied().collect();
    let mut front = starts.to_vec();
    let mut edges = Vec::new();
    for _ in 0..depth {
        for node in std::mem::take(&mut front) {
            for &number in
                incidence.edges_at(node).iter().filter(|&&edge| direction.leaves(graph.edges[edge as usize], node))
            {
                let other = graph.edges[number as usize].other_end(node);
                edges.push(number);
                if seen.insert(other) {
                    front.push(other);
                }
            }
        }
        if front.is_empty() {
            break;
        }
    }
    edges.sort_unstable();
    edges.dedup();
    edges
}

/// A path with the fewest edges.
#[derive(Clone, Debug, PartialEq)]
pub struct Path {
    pub nodes: Vec<u32>,
    pub edges: Vec<u32>,
    /// `Out` if it follows the arrows, `In` if it runs against them all, `Both` if it must mix.
    pub direction: Direction,
}

/// The shortest path along the arrows, or else against them, or else regardless of them.
pub fn shortest_path(graph: &Graph, incidence: &Incidence, from: u32, to: u32) -> Option<Path> {
    [Direction::Out, Direction::In, Direction::Both].into_iter().find_map(|direction| {
        let mut reached_by = FxHashMap::from_iter([(from, u32::MAX)]);
        let mut queue = std::collections::VecDeque::from([from]);
        while !reached_by.contains_key(&to) {
            let node = queue.pop_front()?;
            for &number in
                incidence.edges_at(node).iter().filter(|&&edge| direction.leaves(graph.edges[edge as usize], node))
            {
                let other = graph.edges[number as usize].other_end(node);
                reached_by.entry(other).or_insert_with(|| {
                    queue.push_back(other);
                    number
                });
            }
        }
        let before = |node: &u32| Some(graph.edges.get(reached_by[node] as usize)?.other_end(*node));
        let mut nodes: Vec<u32> = std::iter::successors(Some(to), before).collect();
        nodes.reverse();
        Some(Path { edges: nodes[1..].iter().map(|node| reached_by[node]).collect(), nodes, direction })
    })
}
