//! Where a dependency graph starts.

use std::cmp::Reverse;

use rustc_hash::FxHashSet;

use super::{Arcs, cycles};
use crate::analysis::traversal::BreadthFirst;

/// Together they reach every node.
pub struct Roots {
    /// The nodes that no other points to.
    pub real: Vec<u32>,
    /// A group of nodes that all reach each other, and that nothing else points to, has no root. Its node that points
    /// to the most others *stands in* for one.
    pub stand_ins: Vec<u32>,
}

impl Roots {
    pub fn of(arcs: &Arcs) -> Self {
        let real: Vec<u32> = arcs.sources.indices().filter(|&node| arcs.sources[node].is_empty()).collect();
        if BreadthFirst::from(&real, &arcs.targets, |_| true).order.len() == arcs.node_count() {
            return Self { real, stand_ins: Vec::new() };
        }
        let groups = cycles::groups(arcs);
        let group_of = cycles::numbers(&groups, arcs.node_count());
        let is_entry =
            |&node: &u32| arcs.sources[node].iter().any(|&other| group_of[other as usize] != group_of[node as usize]);
        let closed = groups.iter().filter(|group| !group.iter().any(is_entry));
        let best = |group: &Vec<u32>| group.iter().copied().min_by_key(|&node| Reverse(arcs.targets[node].len()));
        Self { real, stand_ins: closed.filter_map(best).collect() }
    }

    pub(crate) fn all(&self) -> Vec<u32> {
        [&self.real[..], &self.stand_ins].concat()
    }

    pub(super) fn stand_ins_among(&self, nodes: &[u32]) -> Vec<u32> {
        let stand_ins: FxHashSet<u32> = self.stand_ins.iter().copied().collect();
        nodes.iter().copied().filter(|node| stand_ins.contains(node)).collect()
    }

    /// The stand-ins that lead to `nodes`, or to anything that those lead to. Only they can change an answer.
    pub(super) fn stand_ins_round(&self, arcs: &Arcs, nodes: &[u32]) -> Vec<u32> {
        if self.stand_ins.is_empty() {
            return Vec::new();
        }
        let below = BreadthFirst::from(nodes, &arcs.targets, |_| true);
        let above = BreadthFirst::from(&below.order, &arcs.sources, |_| true);
        self.stand_ins.iter().copied().filter(|&stand_in| above.has(stand_in)).collect()
    }
}
