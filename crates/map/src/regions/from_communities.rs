//! Groups made of communities, so that each level has a number of them that a person can take in.
//!
//! Communities come in all sizes. So one that outweighs its siblings is replaced by its parts, and small ones join
//! a neighbour on the map.

use std::cmp::Reverse;

use super::merging::{Merger, NO_UNIT};
use super::{LONE_NODES, SMALL_COMPONENTS, USUAL_OUTERMOST, grid};
use crate::map::geography::DEEPEST;
use graphmaps_graph::analysis::communities::Communities;
use graphmaps_graph::analysis::structure::Structure;
use graphmaps_graph::graph::{Adjacency, Groups, WHOLE};
use graphmaps_graph::thresholds::NAMED_COMMUNITY_MIN_NODES;

/// The opening view should have at least so many regions. A region has at most so many parts.
const LEAST_OUTERMOST: usize = 6;
const MOST_PARTS: usize = 10;
/// A region has at least this share of the nodes of the one round it.
const LEAST_SHARE: f64 = 0.006;
const LEAST_SHARE_OF_A_PART: f64 = 0.04;
/// A part with more than this share would hardly differ from its region.
const MOST_SHARE_OF_A_PART: f64 = 0.6;

/// `order` lists the nodes along a curve through the map.
pub fn groups(structure: &Structure, order: &[u32]) -> Groups {
    let Structure { adjacency, components, communities } = structure;
    let nodes = order.len();
    let least = NAMED_COMMUNITY_MIN_NODES
        .max(grid::least_nodes(nodes) * grid::ROOM_FOR_A_SHAPE)
        .min(nodes / LEAST_OUTERMOST)
        .max(1);
    let mut divider =
        Divider { adjacency, communities, least, groups: Groups::new(nodes), unit_of: vec![NO_UNIT; nodes] };

    let members = components.members();
    let least_component = divider.least_in(WHOLE, nodes);
    let is_large = |node: &u32| members[components.group_of[*node as usize]].len() >= least_component;
    let (mainland, islets): (Vec<u32>, Vec<u32>) = order.iter().partition(|node| is_large(node));
    divider.divide(WHOLE, &mainland);
    if islets.len() >= least_component && !mainland.is_empty() {
        let are_lone = islets.iter().all(|&node| adjacency.degree(node) == 0);
        divider.add(WHOLE, if are_lone { LONE_NODES } else { SMALL_COMPONENTS }, &islets);
    }
    divider.groups
}

/// The nodes of one community that are being divided, with the level that it belongs to.
struct Unit {
    level: usize,
    nodes: Vec<u32>,
}

struct Divider<'a> {
    adjacency: &'a Adjacency,
    communities: &'a Communities,
    least: usize,
    groups: Groups,
    /// [`NO_UNIT`] but for the nodes that are being divided.
    unit_of: Vec<u32>,
}

impl Divider<'_> {
    fn add(&mut self, parent: u32, name: &str, nodes: &[u32]) -> u32 {
        let group = self.groups.add(parent, name.to_owned());
        for &node in nodes {
            self.groups.of_node[node as usize] = group;
        }
        group
    }

    /// The fewest nodes that a part of `parent` may have, if that has so many `nodes`.
    fn least_in(&self, parent: u32, nodes: usize) -> usize {
        let share = if parent == WHOLE { LEAST_SHARE } else { LEAST_SHARE_OF_A_PART };
        self.least.max((share * nodes as f64) as usize)
    }

    /// Gives `parent` its parts, and those theirs. Its `nodes` are in the curve's order.
    fn divide(&mut self, parent: u32, nodes: &[u32]) {
        if nodes.len() < 2 * self.least || self.groups.nesting.depth(parent) == DEEPEST {
            return;
        }
        let units = self.units(parent, nodes);
        let parts = self.merged(parent, nodes, &units);
        if parts.len() > 1 {
            for part in parts {
                let group = self.add(parent, "", &part);
                self.divide(group, &part);
            }
        }
    }

    fn split(&self, nodes: &[u32], level: usize) -> Option<Vec<Unit>> {
        let group_of = &self.communities.level(level)?.group_of;
        let mut nodes = nodes.to_vec();
        nodes.sort_by_key(|&node| group_of[node as usize]);
        let runs = nodes.chunk_by(|&a, &b| group_of[a as usize] == group_of[b as usize]);
        Some(runs.map(|run| Unit { level, nodes: run.to_vec() }).collect())
    }

    /// The communities among `nodes`, with the largest split for as long as it outweighs the rest.
    fn units(&self, parent: u32, nodes: &[u32]) -> Vec<Unit> {
        let mut units = self.split(nodes, 0).unwrap_or_default();
        let least = self.least_in(parent, nodes.len());
        loop {
            units.sort_by_key(|unit| Reverse(unit.nodes.len()));
            let needs_split = if parent == WHOLE {
                units.get(LEAST_OUTERMOST - 1).is_none_or(|unit| unit.nodes.len() < least)
            } else {
                units[0].nodes.len() as f64 > MOST_SHARE_OF_A_PART * nodes.len() as f64
            };
            match self.split(&units[0].nodes, units[0].level + 1).filter(|_| needs_split) {
                Some(parts) => _ = units.splice(..1, parts),
                None => return units,
            }
        }
    }

    /// The nodes of each part, largest first. The smallest unit joins a neighbour until all are large and few enough.
    fn merged(&mut self, parent: u32, nodes: &[u32], units: &[Unit]) -> Vec<Vec<u32>> {
        for (unit, number) in units.iter().zip(0..) {
            for &node in &unit.nodes {
                self.unit_of[node as usize] = number;
            }
        }
        let mut merger = Merger::new(units.iter().map(|unit| unit.nodes.len()).collect());
        merger.add_contacts(nodes.iter().map(|&node| self.unit_of[node as usize]));
        merger.add_links(nodes, self.adjacency, &self.unit_of);
        merger.run(
            self.least_in(parent, nodes.len()),
            usize::MAX,
            if parent == WHOLE { USUAL_OUTERMOST } else { MOST_PARTS },
        );
        let mut parts = vec![Vec::new(); units.len()];
        for &node in nodes {
            let unit = std::mem::replace(&mut self.unit_of[node as usize], NO_UNIT);
            parts[merger.head(unit) as usize].push(node);
        }
        parts.retain(|part| !part.is_empty());
        parts.sort_by_key(|part| Reverse(part.len()));
        parts
    }
}
