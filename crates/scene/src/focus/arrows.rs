//! The arrows between boxes. An arrow stands for *all* edges from one box to another.

use std::sync::Arc;

use super::folding::{Folded, Key};
use super::request::Side;
use super::scope::{Scope, is_on_side};
use graphmaps_graph::change::{self, Change};
use graphmaps_graph::graph::Edge;
use graphmaps_map::map::Details;

/// In place of a box, for a node that the diagram does not hold.
const NO_BOX: u8 = u8::MAX;

pub struct Arrow {
    /// Boxes. Without a direction, `from` is the lesser.
    pub from: usize,
    pub to: usize,
    pub is_directed: bool,
    pub edges: Arc<Vec<u32>>,
    /// In a diff, how many of those have each change.
    pub changes: [usize; 3],
    /// Whether it is a step of the path or the cycle that an answer emphasises.
    pub is_emphasised: bool,
    pub closes_cycle: bool,
    /// Too many arrows would hide each other, so the weaker ones are faint and take no room.
    pub is_faint: bool,
}

impl Arrow {
    /// The change that all its edges have, if they do.
    pub fn change(&self) -> Option<Change> {
        Change::ALL.into_iter().find(|&change| self.changes[change as usize] == self.edges.len())
    }

    /// Without those that a diff shows as gone.
    pub fn present_edges(&self) -> usize {
        self.edges.len() - self.changes[Change::Removed as usize]
    }
}

/// What is counted for a box.
#[derive(Clone, Copy, Default)]
pub struct Counts {
    /// The edges that have both ends in it.
    pub inner_edges: usize,
    /// For a node, by [`Side`]: its edges that no arrow stands for.
    pub hidden_edges: [usize; 2],
    /// In a diff, how many of its nodes have each change.
    pub changes: [usize; 3],
}

/// By node.
pub fn box_of_each(folded: &Folded, details: &Details) -> Vec<u8> {
    let mut box_of = vec![NO_BOX; details.graph.node_count()];
    for (own, number) in folded.boxes.iter().zip(0..NO_BOX) {
        own.nodes.iter().for_each(|&node| box_of[node as usize] = number);
    }
    box_of
}

pub fn find(folded: &Folded, box_of: &[u8], scope: &Scope, details: &Details) -> (Vec<Arrow>, Vec<Counts>) {
    let graph = &details.graph;
    let count = folded.boxes.len();
    // Each possible arrow has a slot: by its ends, and by whether it has a direction.
    let slot_of = |edge: Edge| {
        let [from, to] = [edge.source, edge.target].map(|end| usize::from(box_of[end as usize]));
        let [from, to] = if edge.directed { [from, to] } else { [from.min(to), from.max(to)] };
        (from.max(to) < count && !edge.invisible).then(|| (from * count + to) * 2 + usize::from(edge.directed))
    };
    let ends_of = |slot: usize| [slot / 2 / count, slot / 2 % count];
    let is_inner = |slot: usize| ends_of(slot)[0] == ends_of(slot)[1];
    let mut is_shown: Vec<bool> = (0..2 * count * count).map(|slot| scope.has_all_edges || is_inner(slot)).collect();
    scope.edges.iter().filter_map(|&edge| slot_of(graph.edges[edge as usize])).for_each(|slot| is_shown[slot] = true);
    let mut edges_in = vec![Vec::new(); is_shown.len()];
    for edge in details.edges() {
        if let Some(slot) = slot_of(graph.edges[edge as usize]).filter(|&slot| is_shown[slot]) {
            edges_in[slot].push(edge);
        }
    }

    let is_diff = change::compared(graph).is_some();
    let mut counts = vec![Counts::default(); count];
    let mut arrows = Vec::new();
    for (slot, edges) in edges_in.into_iter().enumerate().filter(|(_, edges)| !edges.is_empty()) {
        let [from, to] = ends_of(slot);
        if from == to {
            counts[from].inner_edges += edges.len();
            continue;
        }
        let emphasised = &scope.emphasised_edges;
        arrows.push(Arrow {
            from,
            to,
            is_directed: slot % 2 == 1,
            changes: tally(edges.iter().take_while(|_| is_diff).map(|&edge| change::edge_change(graph, edge))),
            is_emphasised: !emphasised.is_empty() && edges.iter().any(|edge| emphasised.contains(edge)),
            edges: Arc::new(edges),
            closes_cycle: false,
            is_faint: false,
        });
    }
    for (own, counts) in folded.boxes.iter().zip(&mut counts) {
        counts.changes = tally(own.nodes.iter().take_while(|_| is_diff).map(|&node| change::node_change(graph, node)));
        let Key::Node(node) = own.key else { continue };
        let edges = details.incidence.edges_at(node).iter().map(|&edge| graph.edges[edge as usize]);
        let is_hidden = |edge: &Edge| {
            !graph.styles[edge.other_end(node) as usize].invisible && slot_of(*edge).is_none_or(|slot| !is_shown[slot])
        };
        for edge in edges.filter(is_hidden) {
            for side in Side::BOTH {
                counts.hidden_edges[side as usize] += usize::from(is_on_side(edge, node, side));
            }
        }
    }
    (arrows, counts)
}

fn tally(changes: impl Iterator<Item = Option<Change>>) -> [usize; 3] {
    let mut counts = [0; 3];
    changes.flatten().for_each(|change| counts[change as usize] += 1);
    counts
}
