//! What people ask of a dependency graph. Each answer takes time in proportion to the graph's size, and none recurses.
//!
//! An undirected edge leads both ways. Loops, repeats and invisible edges change no answer.

mod arcs;
mod cycles;
mod dev_edges;
mod duplicates;
mod edge_kinds;
mod roots;
mod why;

pub use arcs::Arcs;
pub use cycles::{Cycle, cycles};
pub use dev_edges::DevEdges;
pub use duplicates::{Duplicate, duplicates};
pub use edge_kinds::EdgeKinds;
pub use roots::Roots;
pub use why::Paths;

use crate::analysis::paths::Direction;
use crate::analysis::traversal::BreadthFirst;
use crate::graph::{Column, Graph, package};

/// Whether paths from the roots explain anything: the nodes are packages, or most edges lie on no cycle.
pub fn are_dependencies(graph: &Graph) -> bool {
    if !graph.directed || graph.node_attributes.column(package::VERSION).is_some() {
        return graph.directed;
    }
    let arcs = Arcs::of(graph);
    let groups = cycles::groups(&arcs);
    let group_of = cycles::numbers(&groups, arcs.node_count());
    let inside =
        |&node: &u32| arcs.targets[node].iter().filter(|&&to| group_of[to as usize] == group_of[node as usize]).count();
    2 * groups.iter().flatten().map(inside).sum::<usize>() <= arcs.targets.items.len()
}

/// All that `start` reaches in up to `depth` steps, nearest first and without itself. Both directions are each
/// followed by themselves.
pub fn reach(arcs: &Arcs, start: u32, direction: Direction, depth: u32) -> Vec<u32> {
    let mut found = Vec::new();
    for (followed, next) in [(Direction::Out, &arcs.targets), (Direction::In, &arcs.sources)] {
        if direction == followed || direction == Direction::Both {
            let search = BreadthFirst::from(&[start], next, |_| true);
            let with_steps = search.order[1..].iter().map(|&node| (node, search.hops[node as usize]));
            found.extend(with_steps.take_while(|&(_, steps)| steps <= depth));
        }
    }
    found.sort_by_key(|&(_, steps)| steps);
    let mut is_listed = vec![false; arcs.node_count()];
    found
        .into_iter()
        .map(|(node, _)| node)
        .filter(|&node| !std::mem::replace(&mut is_listed[node as usize], true))
        .collect()
}

/// Every node on a walk from `from` to `to`, nearest to `from` first.
pub fn between(arcs: &Arcs, from: u32, to: u32) -> Vec<u32> {
    let leads_there = BreadthFirst::from(&[to], &arcs.sources, |_| true);
    let mut nodes = BreadthFirst::from(&[from], &arcs.targets, |_| true).order;
    nodes.retain(|&node| leads_there.has(node));
    nodes
}

/// What no root would reach without some nodes, the *gates*. For one gate, these are the nodes that it *dominates*.
pub struct Dominated {
    /// Nearest first, and without the gates.
    pub nodes: Vec<u32>,
    /// The [stand-ins](Roots::stand_ins) that can have changed the answer.
    pub stand_ins: Vec<u32>,
}

pub fn only_through(arcs: &Arcs, gates: &[u32]) -> Dominated {
    let mut is_gate = vec![false; arcs.node_count()];
    let gates: Vec<u32> =
        gates.iter().copied().filter(|&gate| !std::mem::replace(&mut is_gate[gate as usize], true)).collect();
    let roots = Roots::of(arcs);
    let without_them = BreadthFirst::from(&roots.all(), &arcs.targets, |node| !is_gate[node as usize]);
    let mut nodes =
        BreadthFirst::from(&gates, &arcs.targets, |node| is_gate[node as usize] || !without_them.has(node)).order;
    nodes.retain(|&node| !is_gate[node as usize] && !without_them.has(node));
    Dominated { nodes, stand_ins: roots.stand_ins_round(arcs, &gates) }
}

/// The sum of the numbers that `nodes` have in `column`.
pub fn sum(column: &Column, nodes: &[u32]) -> f64 {
    let numbers = nodes.iter().filter_map(|&node| crate::graph::parse_number(column.get(node)?));
    numbers.fold(0.0, |sum, number| sum + number)
}
