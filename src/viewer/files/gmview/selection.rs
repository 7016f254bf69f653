//! A selection, as an analysis has it.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::viewer::document::RegionKey;
use graphmaps_graph::analysis::paths::Direction;
use graphmaps_map::map::Details;
use graphmaps_scene::scene::answer::Question;
use graphmaps_scene::scene::highlight::{Bundle, Group, Selection};

#[derive(Serialize, Deserialize)]
pub struct SavedSelection {
    nodes: Vec<String>,
    /// If the nodes were selected at once: what they share, or else a blank.
    group: Option<String>,
    edge: Option<u32>,
    /// The name and the edges of an arrow of the focus diagram.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    arrow: Option<(String, Vec<u32>)>,
    region: Option<RegionKey>,
    direction: Direction,
    depth: u32,
    path: bool,
    question: Option<Question>,
}

impl SavedSelection {
    pub fn of(selection: &Selection, details: Option<&Details>) -> Self {
        let ids =
            |details: &Details| selection.nodes.iter().map(|&node| details.graph.ids.get(node).to_owned()).collect();
        let group_name = |group: &Group| if let Group::Named(name) = group { name.clone() } else { String::new() };
        Self {
            nodes: details.map(ids).unwrap_or_default(),
            group: selection.group.as_ref().map(group_name),
            edge: selection.edge,
            arrow: selection.bundle.as_ref().map(|bundle| (bundle.name.clone(), bundle.edges.to_vec())),
            region: selection.region.zip(details).and_then(|(region, details)| RegionKey::of(region, details)),
            direction: selection.direction,
            depth: selection.depth,
            path: selection.is_path,
            question: selection.question,
        }
    }

    /// `edge_now` gives the number that a saved edge has in this graph, if that is known.
    pub fn restored(&self, details: &Details, edge_now: impl Fn(u32) -> Option<u32>) -> Selection {
        let mut nodes: Vec<u32> = self.nodes.iter().filter_map(|id| Some(details.graph.find(id)?.0)).collect();
        let group = self.group.clone().filter(|_| !nodes.is_empty());
        let group = group.map(|name| if name.is_empty() { Group::Plain } else { Group::Named(name) });
        if group.is_some() {
            nodes.sort_unstable();
        }
        let edge = self.edge.and_then(&edge_now);
        let bundle = self.arrow.as_ref().filter(|_| nodes.is_empty() && edge.is_none()).and_then(|(name, edges)| {
            let edges: Vec<u32> = edges.iter().map(|&edge| edge_now(edge)).collect::<Option<_>>()?;
            Some(Bundle { name: name.clone(), edges: Arc::new(edges) })
        });
        let region =
            self.region.as_ref().filter(|_| nodes.is_empty() && edge.is_none()).and_then(|key| key.find(details));
        let has_its_nodes = nodes.len() == self.nodes.len();
        let question =
            self.question.filter(|&question| has_its_nodes && !(question.needs_a_node() && nodes.is_empty()));
        Selection {
            nodes,
            group,
            edge,
            bundle,
            region,
            direction: self.direction,
            depth: self.depth,
            is_path: self.path,
            question,
            ..Selection::default()
        }
    }
}
