//! The layers before and after some nodes, or a region.

use std::cmp::Reverse;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{
    BY_REGION, FOLDED_LAYER, Gatherer, Kind, MOST_LAYERS, MOST_PINNED, REGIONS_ROUND_ONE, UNFOLDED, is_on_side,
};
use crate::focus::Side;
use crate::scene::highlight::Selection;
use crate::scene::neighbours::{self, Neighbour};
use graphmaps_graph::analysis::paths::Direction;

/// A layer of neighbours is not folded if it has at most so many nodes, or all layers together the second number.
const SHORT_LAYER: usize = 24;
const FEW_NEIGHBOURS: usize = 40;

impl Gatherer<'_> {
    pub(super) fn add_region(&mut self, region: u32) {
        let members = self.by_rank(self.details.members(region));
        self.add_main(members.clone(), BY_REGION);
        let sides = self.step_from([&members, &members], Direction::Both, true);
        for (side, nodes) in Side::BOTH.into_iter().zip(sides) {
            self.add_layer(side.sign(), nodes, REGIONS_ROUND_ONE);
        }
    }

    pub(super) fn add_neighbourhood(&mut self, subject: &Selection) {
        let chosen: Vec<u32> = subject.nodes.iter().copied().filter(|&node| self.is_new(node)).collect();
        self.scope.kind = Kind::Neighbourhood;
        self.scope.pinned.extend(chosen.iter().take(MOST_PINNED));
        self.scope.chosen.clone_from(&chosen);
        self.add_layer(0, chosen.clone(), if chosen.len() <= SHORT_LAYER { UNFOLDED } else { FOLDED_LAYER });
        // Each side goes its own way, also through nodes that stand on the other.
        let mut fronts = [chosen.clone(), chosen];
        let mut reached = [(); 2].map(|()| vec![false; self.columns.len()]);
        let mut layers: [Vec<Vec<u32>>; 2] = Default::default();
        for step in 0..subject.depth as usize {
            for (front, reached) in fronts.iter_mut().zip(&mut reached) {
                front.retain(|&node| !std::mem::replace(&mut reached[node as usize], true));
            }
            if fronts.iter().all(Vec::is_empty) {
                break;
            }
            let new = self.step_from([&fronts[0], &fronts[1]], subject.direction, step == 0);
            let is_last = step + 1 == subject.depth as usize;
            fronts = if is_last { Default::default() } else { self.next_fronts(&fronts, &new, subject.direction) };
            for (own, nodes) in layers.iter_mut().zip(new) {
                // They must not be found again before they get their sections below.
                nodes.iter().for_each(|&node| self.columns[node as usize] = Some(0));
                own.resize(own.len().max((step + 1).min(MOST_LAYERS as usize)), Vec::new());
                own[step.min(MOST_LAYERS as usize - 1)].extend(nodes);
            }
        }
        let all: usize = layers.iter().flatten().map(Vec::len).sum();
        for (side, own) in Side::BOTH.into_iter().zip(layers) {
            for (nodes, steps) in own.into_iter().zip(1..) {
                nodes.iter().for_each(|&node| self.columns[node as usize] = None);
                let is_short = nodes.len() <= SHORT_LAYER || all <= FEW_NEIGHBOURS;
                self.add_layer(side.sign() * steps, nodes, if is_short { UNFOLDED } else { FOLDED_LAYER });
            }
        }
    }

    /// The far ends of the edges that lead on from the `fronts`, of which these are `new`.
    fn next_fronts(&self, fronts: &[Vec<u32>; 2], new: &[Vec<u32>; 2], direction: Direction) -> [Vec<u32>; 2] {
        let graph = &self.details.graph;
        if !graph.directed {
            return new.clone();
        }
        Side::BOTH.map(|side| {
            let far_ends = |&node: &u32| {
                self.followed(node, side, direction).map(move |edge| graph.edges[edge as usize].other_end(node))
            };
            fronts[side as usize].iter().flat_map(far_ends).collect()
        })
    }

    /// The edges that lead on from `node` to one `side`, if the `direction` has that.
    fn followed(&self, node: u32, side: Side, direction: Direction) -> impl Iterator<Item = u32> {
        let graph = &self.details.graph;
        let is_wanted = !graph.directed || direction != [Direction::Out, Direction::In][side as usize];
        let leads = move |&edge: &u32| {
            let edge = graph.edges[edge as usize];
            is_wanted && (is_on_side(edge, node, side) || !(edge.directed || edge.invisible))
        };
        self.details.incidence.edges_at(node).iter().copied().filter(leads)
    }

    /// Adds the edges that lead to the first of the `fronts` and from the second. Returns their new ends for each side,
    /// the strongest first. One that is found on both goes where it is stronger.
    fn step_from(&mut self, fronts: [&[u32]; 2], direction: Direction, is_first: bool) -> [Vec<u32>; 2] {
        let details = self.details;
        let is_split = is_first && !details.graph.directed;
        let mut found = Side::BOTH.map(|side| {
            let front = if is_split && side == Side::In { &[] } else { fronts[side as usize] };
            let edges: Vec<u32> = front.iter().flat_map(|&node| self.followed(node, side, direction)).collect();
            let new = neighbours::of_edges(details, &edges, |node| self.is_new(node));
            self.scope.edges.extend(edges);
            new
        });
        if is_split {
            return self.halves(found[1].iter().map(|neighbour| neighbour.node).collect());
        }
        let incoming: FxHashMap<u32, f64> = found[0].iter().map(|own| (own.node, own.weight)).collect();
        found[1].retain(|own| incoming.get(&own.node).is_none_or(|&weight| weight <= own.weight));
        let outgoing: FxHashSet<u32> = found[1].iter().map(|own| own.node).collect();
        found[0].retain(|own| !outgoing.contains(&own.node));
        let all = found[0].len() + found[1].len();
        found.map(|side| self.listed(is_first && (side.len() <= SHORT_LAYER || all <= FEW_NEIGHBOURS), side))
    }

    /// Where `all_show`, rank need not decide among equally strong neighbours. They are then listed by region and name.
    pub(super) fn listed(&self, all_show: bool, mut neighbours: Vec<Neighbour>) -> Vec<u32> {
        if all_show {
            let name = |node: u32| (self.regions.path(self.regions.of_node(node)), self.details.graph.title(node));
            neighbours.sort_by(|a, b| b.weight.total_cmp(&a.weight).then_with(|| name(a.node).cmp(&name(b.node))));
        }
        neighbours.into_iter().map(|neighbour| neighbour.node).collect()
    }

    /// Neighbours without a direction are shared out between the two sides. Regions stay whole if that is about even.
    fn halves(&self, nodes: Vec<u32>) -> [Vec<u32>; 2] {
        let outer = self.regions.round(&nodes);
        let part = |node: u32| self.regions.part_with(outer, node).unwrap_or(outer) as usize;
        let mut sizes = vec![0; self.regions.nesting.len()];
        nodes.iter().for_each(|&node| sizes[part(node)] += 1);
        let mut parts: Vec<usize> = (0..sizes.len()).collect();
        parts.sort_by_key(|&part| Reverse(sizes[part]));
        let mut loads = [0; 2];
        let mut side_of_part = vec![0; sizes.len()];
        for part in parts {
            side_of_part[part] = usize::from(loads[1] <= loads[0]);
            loads[side_of_part[part]] += sizes[part];
        }
        let is_even = loads[0].min(loads[1]) * 3 >= nodes.len();
        let mut halves: [Vec<u32>; 2] = Default::default();
        for (turn, node) in nodes.into_iter().enumerate() {
            halves[if is_even { side_of_part[part(node)] } else { 1 - turn % 2 }].push(node);
        }
        halves
    }
}
