//! Dev dependencies. They are installed for whoever works on a package, and not for those who use it. So such an edge
//! can only be the first of a path: needing one member of a workspace does not bring that member's tools.

use rustc_hash::FxHashMap;

use super::Arcs;
use crate::Graph;
use crate::analysis::traversal::BreadthFirst;
use crate::csr::Csr;
use crate::graph::package::{EXTRA, KIND, NAME, Need};

#[derive(Debug)]
pub struct DevEdges {
    /// For each node, its dev dependencies.
    tools: Csr<u32>,
    /// All other edges.
    pub rest: Arcs,
}

/// What leads from one package's dev dependencies to a goal, as a graph of its own.
pub struct DevPart {
    /// The number in the whole graph of each node. The package is the first, and the goal the second.
    pub nodes: Vec<u32>,
    pub arcs: Arcs,
}

impl DevEdges {
    /// Nothing unless `graph` has packages with such edges.
    pub fn of(graph: &Graph) -> Option<Self> {
        Self::of_edges(graph, |_| true)
    }

    /// Of the edges whose number `counts`.
    pub fn of_edges(graph: &Graph, counts: impl Fn(u32) -> bool + Sync) -> Option<Self> {
        let kinds = graph.edge_attributes.column(KIND)?;
        let [names, node_kinds] = [NAME, KIND].map(|name| graph.node_attributes.column(name));
        let is_package =
            |node: u32| [names, node_kinds].iter().all(|column| column.is_some_and(|own| own.get(node).is_some()));
        let extras = graph.edge_attributes.column(EXTRA);
        // An extra is dev if only a dev dependency asks for it, wherever on a path it comes.
        let is_dev = |number: u32| {
            let edge = graph.edges[number as usize];
            kinds.get(number) == Some(Need::Dev.name())
                && edge.directed
                && is_package(edge.source)
                && extras.is_none_or(|extras| extras.get(number).is_none())
        };
        let dev =
            (0..).zip(&graph.edges).filter(|&(number, edge)| edge.is_routed() && counts(number) && is_dev(number));
        let tools: Vec<(u32, u32)> = dev.map(|(_, edge)| (edge.source, edge.target)).collect();
        (!tools.is_empty()).then(|| Self {
            tools: Csr::group(graph.node_count(), tools.iter().copied()),
            rest: Arcs::of_edges(graph, |number| counts(number) && !is_dev(number)),
        })
    }

    /// A part for each package whose dev dependencies lead to the `goal`, or just for the one that paths start `from`.
    pub fn parts(&self, from: Option<u32>, goal: u32) -> impl Iterator<Item = DevPart> {
        let leading = BreadthFirst::from(&[goal], &self.rest.sources, |_| true);
        let starts = from.map_or(self.tools.indices(), |start| start..start + 1).filter(move |&start| start != goal);
        starts.filter_map(move |start| self.part(start, goal, &leading))
    }

    fn part(&self, start: u32, goal: u32, leading: &BreadthFirst) -> Option<DevPart> {
        self.tools[start].iter().find(|&&tool| leading.has(tool))?;
        let mut nodes = vec![start, goal];
        let mut places = FxHashMap::from_iter([(start, 0), (goal, 1)]);
        let mut pairs = Vec::new();
        let mut place = 0;
        while let Some(&node) = nodes.get(place as usize) {
            let targets = if node == start { &self.tools[node] } else { &self.rest.targets[node] };
            for &target in targets.iter().filter(|&&target| node != goal && leading.has(target)) {
                let target_place = *places.entry(target).or_insert_with(|| {
                    nodes.push(target);
                    nodes.len() as u32 - 1
                });
                pairs.push((place, target_place));
            }
            place += 1;
        }
        Some(DevPart { arcs: Arcs::from_pairs(nodes.len(), pairs.iter().copied()), nodes })
    }
}
