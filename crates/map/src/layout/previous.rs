//! A previous layout, whose positions an incremental one keeps.

use super::Drawing;
use crate::diagram::Diagram;
use crate::{Layout, Map};
use graphmaps_graph::change::Matching;
use graphmaps_graph::geometry::Point;
use graphmaps_graph::graph::Clusters;
use graphmaps_graph::names::Named;
use graphmaps_graph::{Graph, Progress, Result};

pub struct PreviousLayout<'a> {
    pub graph: &'a Graph,
    /// By node of that graph, in map units.
    positions: Vec<Point>,
    pub method: Layout,
    pub diagram: Option<&'a Diagram>,
    pub clusters: &'a Clusters,
    /// Nothing if there are only positions.
    pub map: Option<&'a Map>,
    /// For each node of the new graph, the one that it was.
    pub old_of: Vec<Option<u32>>,
}

impl<'a> PreviousLayout<'a> {
    /// For drawing `new` with the positions of `map`.
    pub fn of_map(map: &'a Map, new: &Graph) -> Result<Self> {
        let details = map.details()?;
        let summary = map.summary();
        let diagram = details.close_up.diagram();
        let dots = || details.places.iter().map(|place| summary.units.to_map(place.position)).collect();
        Ok(Self {
            graph: &details.graph,
            positions: diagram.map_or_else(dots, Diagram::positions),
            method: Layout::from_name(&summary.layout)
                .filter(|&method| method != Layout::Auto)
                .unwrap_or(Layout::Given),
            diagram,
            clusters: &details.clusters,
            map: Some(map),
            old_of: Matching::of(&details.graph, new).old_of,
        })
    }

    pub fn of_drawing(graph: &'a Graph, drawing: &'a Drawing, new: &Graph) -> Self {
        let positions = drawing.positions.clone();
        let diagram = drawing.diagram.as_ref();
        Self {
            graph,
            positions,
            method: drawing.method,
            diagram,
            clusters: &drawing.clusters,
            map: None,
            old_of: Matching::of(graph, new).old_of,
        }
    }

    /// Where each node of the new graph was, if anywhere.
    pub fn known_positions(&self) -> Vec<Option<Point>> {
        self.old_of.iter().map(|old| old.map(|old| self.positions[old as usize])).collect()
    }

    /// For a `node` of the new graph.
    pub fn was_in_first_layer(&self, node: u32) -> bool {
        let details = self.map.and_then(|map| map.details().ok());
        details.zip(self.old_of[node as usize]).is_some_and(|(details, old)| details.places[old as usize].layer == 0)
    }

    /// Whether the two graphs share a node. If not, a note says so.
    pub fn is_of_use(&self, progress: &Progress) -> bool {
        let shares_a_node = self.old_of.iter().any(Option::is_some);
        if !shares_a_node {
            progress.note("the graph shares no node with the earlier one, so it is laid out afresh");
        }
        shares_a_node
    }
}
