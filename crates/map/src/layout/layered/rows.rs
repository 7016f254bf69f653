//! Turning the edges that close cycles, and giving each node a row so that edges are short.

use petgraph::algo::{greedy_feedback_arc_set, kosaraju_scc, toposort};
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::{DfsPostOrder, EdgeRef};

use graphmaps_graph::csr::Csr;

fn petgraph(nodes: usize, arcs: &[(u32, u32)]) -> DiGraph<(), ()> {
    let mut graph = DiGraph::with_capacity(nodes, arcs.len());
    for _ in 0..nodes {
        graph.add_node(());
    }
    graph.extend_with_edges(arcs);
    graph
}

/// `arcs` without loops and repeats, and with some reversed so that no cycle is left.
pub fn without_cycles(nodes: usize, mut arcs: Vec<(u32, u32)>) -> Vec<(u32, u32)> {
    arcs.retain(|(tail, head)| tail != head);
    arcs.sort_unstable();
    arcs.dedup();
    // What the file names first in a cycle that nothing leads to is where that cycle starts, as in a state machine.
    let is_entry = entries(&petgraph(nodes, &arcs), &arcs);
    for arc in arcs.iter_mut().filter(|arc| is_entry[arc.1 as usize]) {
        *arc = (arc.1, arc.0);
    }
    let graph = petgraph(nodes, &arcs);
    // A search from the entries turns just the back edges of a flow chart. On a tangle the greedy method turns fewer.
    let mut finished = vec![0; nodes];
    let mut count = 0;
    let mut search = DfsPostOrder::empty(&graph);
    for start in graph.externals(petgraph::Incoming) {
        search.move_to(start);
        while let Some(node) = search.next(&graph) {
            count += 1;
            finished[node.index()] = count;
        }
    }
    let is_back = |&arc: &usize| finished[arcs[arc].0 as usize] < finished[arcs[arc].1 as usize];
    let mut turned: Vec<usize> = (0..arcs.len()).filter(is_back).collect();
    if turned.len() > 3 {
        let greedy: Vec<usize> = greedy_feedback_arc_set(&graph).map(|arc| arc.id().index()).collect();
        turned = if greedy.len() * 5 < turned.len() * 4 { greedy } else { turned };
    }
    for arc in turned {
        arcs[arc] = (arcs[arc].1, arcs[arc].0);
    }
    arcs.sort_unstable();
    arcs.dedup();
    arcs
}

/// For each node, whether it is the first of a strongly connected component to which none of `arcs` leads.
fn entries(graph: &DiGraph<(), ()>, arcs: &[(u32, u32)]) -> Vec<bool> {
    let mut first_of = vec![0; graph.node_count()];
    for component in kosaraju_scc(graph) {
        let first = component.iter().map(|node| node.index()).min().unwrap_or(0);
        for node in component {
            first_of[node.index()] = first;
        }
    }
    let mut is_entry: Vec<bool> = first_of.iter().enumerate().map(|(node, &first)| node == first).collect();
    for &(_, head) in arcs.iter().filter(|&&(tail, head)| first_of[tail as usize] != first_of[head as usize]) {
        is_entry[first_of[head as usize]] = false;
    }
    is_entry
}

/// A row for each node, from 0, such that each of the acyclic `arcs` leads to a later row.
pub fn assign(nodes: usize, arcs: &[(u32, u32)]) -> Vec<u32> {
    let order: Vec<NodeIndex> = toposort(&petgraph(nodes, arcs), None).unwrap_or_default();
    let heads = Csr::group(nodes, arcs.iter().copied());
    let tails = Csr::group(nodes, arcs.iter().map(|&(tail, head)| (head, tail)));
    let mut rows = vec![0i64; nodes];
    for node in &order {
        rows[node.index()] = tails[node.index() as u32].iter().map(|&tail| rows[tail as usize] + 1).max().unwrap_or(0);
    }
    let mut shifter = Shifter { rows, heads, tails, group: Vec::new(), in_group: vec![false; nodes] };
    let mut budget = 200_000 + 40 * arcs.len();
    while budget > 0
        && order.iter().rev().fold(false, |moved, node| shifter.shorten(node.index() as u32, &mut budget) | moved)
    {}

    let mut used = shifter.rows.clone();
    used.sort_unstable();
    used.dedup();
    shifter.rows.iter().map(|row| used.partition_point(|used| used < row) as u32).collect()
}

/// Shortens edges by moving a node together with all that it would run into.
struct Shifter {
    rows: Vec<i64>,
    heads: Csr<u32>,
    tails: Csr<u32>,
    group: Vec<u32>,
    in_group: Vec<bool>,
}

impl Shifter {
    const LARGEST_GROUP: usize = 64;

    fn shorten(&mut self, node: u32, budget: &mut usize) -> bool {
        self.shift(node, 1, budget) || self.shift(node, -1, budget)
    }

    fn shift(&mut self, node: u32, step: i64, budget: &mut usize) -> bool {
        let (ahead, behind) = if step > 0 { (&self.heads, &self.tails) } else { (&self.tails, &self.heads) };
        let gap = |from: u32, to: u32| (self.rows[to as usize] - self.rows[from as usize]) * step - 1;
        for member in self.group.drain(..) {
            self.in_group[member as usize] = false;
        }
        self.group.push(node);
        self.in_group[node as usize] = true;
        let mut next = 0;
        let mut gain = 0i64;
        while let Some(&member) = self.group.get(next) {
            next += 1;
            gain += ahead[member].len() as i64 - behind[member].len() as i64;
            *budget = budget.saturating_sub(1 + ahead[member].len());
            for &other in ahead[member].iter().filter(|&&other| gap(member, other) == 0) {
                if !std::mem::replace(&mut self.in_group[other as usize], true) {
                    self.group.push(other);
                }
            }
            if self.group.len() > Self::LARGEST_GROUP {
                return false;
            }
        }
        let leaving = self.group.iter().flat_map(|&member| ahead[member].iter().map(move |&other| (member, other)));
        let slack = leaving
            .filter(|&(_, other)| !self.in_group[other as usize])
            .map(|(member, other)| gap(member, other))
            .min();
        let Some(slack) = slack.filter(|_| gain > 0) else { return false };
        for &member in &self.group {
            self.rows[member as usize] += slack * step;
        }
        true
    }
}
