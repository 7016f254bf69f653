//! The view and the selection that a page opens on.

use std::collections::BTreeMap;

use super::publisher::Publisher;
use crate::scene::answer::{self, Answer};
use crate::scene::camera::Camera;
use crate::scene::highlight::{Flow, Group, Reach, Selection, by_importance};
use graphmaps_graph::Result;
use graphmaps_graph::analysis::paths::Direction;
use graphmaps_graph::geometry::Point;
use graphmaps_graph::geometry::tile::pixel;
use graphmaps_graph::wording::counted;
use graphmaps_map::Map;
use graphmaps_map::map::{Details, Units};

/// A selection loads at once, so it keeps only so many of its nodes, and of its edges.
const MOST_SELECTED: usize = 20_000;

/// The published map can be another build than the one that was looked at, with other places and regions.
#[derive(Default)]
pub struct Start {
    view: Option<(Camera, Units)>,
    subject: Subject,
}

#[derive(Default)]
enum Subject {
    #[default]
    Nothing,
    Node(u32),
    /// The region at this depth round a node.
    Region {
        node: u32,
        depth: u32,
    },
    Many(Selected),
}

/// Several nodes, a path or an answer, which the page could not select by itself.
pub struct Selected {
    pub title: String,
    /// Whether the title may have the value of an attribute.
    pub is_named_by_value: bool,
    /// Of all its nodes and edges.
    pub counts: [usize; 2],
    pub chosen: Vec<u32>,
    /// In the order in which they are listed and labelled.
    pub nodes: Vec<u32>,
    /// Each with its [`Flow`], and whether it is faint.
    pub edges: Vec<(u32, u8, bool)>,
}

impl Start {
    /// Of a filtered `map`, what is left is published, so that is what the numbers are of.
    pub fn new(map: &Map, camera: Option<Camera>, selection: &Selection) -> Result<Self> {
        let details = map.details()?;
        let left: Option<[Vec<u32>; 2]> = map.narrowed().map(|left| [left.nodes().collect(), left.edges().collect()]);
        let renumbered = |kind: usize, number: u32| {
            left.as_ref().map_or(number, |left| left[kind].partition_point(|&before| before < number) as u32)
        };
        let node = |node: u32| renumbered(0, node);
        let is_plain = selection.group.is_none() && selection.question.is_none();
        let has_all_neighbours = selection.depth == 1 && selection.direction == Direction::Both;
        let subject = match (&selection.nodes[..], selection.region.zip(details.geography.as_ref())) {
            _ if selection.is_empty() || selection.is_hidden(details) => Subject::Nothing,
            (&[one], _) if is_plain && has_all_neighbours => Subject::Node(node(one)),
            (_, Some((region, geography))) if !selection.has_reach() => match details.population(region) {
                (_, Some(top)) => Subject::Region { node: node(top), depth: geography.nesting.depth(region) },
                (_, None) => Subject::Nothing,
            },
            _ => {
                let mut selected = Selected::of(selection, details);
                selected.chosen.iter_mut().chain(&mut selected.nodes).for_each(|own| *own = node(*own));
                selected.edges.iter_mut().for_each(|(edge, ..)| *edge = renumbered(1, *edge));
                Subject::Many(selected)
            }
        };
        Ok(Self { view: camera.map(|camera| (camera, map.summary().units)), subject })
    }

    pub fn selected(&self) -> Option<&Selected> {
        if let Subject::Many(selected) = &self.subject { Some(selected) } else { None }
    }

    /// As the parts of an address, which `page/src/address.js` explains.
    pub(super) fn address(&self, publisher: &Publisher<'_>, edition: &str) -> BTreeMap<&'static str, String> {
        let mut parts = BTreeMap::new();
        let mut chosen = None;
        match self.subject {
            Subject::Nothing => {}
            Subject::Node(node) => {
                parts.insert("node", publisher.graph.ids.get(node).to_owned());
                chosen = Some(node);
            }
            Subject::Region { node, depth } => {
                let lineage = publisher.lineage(publisher.details.innermost_region(node));
                let region = lineage.iter().take(depth as usize).next_back();
                parts.extend(region.map(|(region, _)| ("region", (region - 1).to_string())));
            }
            Subject::Many(_) => _ = parts.insert("selection", "published".to_owned()),
        }
        if let Some((seen, units)) = self.view {
            let center = units.to_map(seen.center);
            let now = publisher.summary.units;
            let camera = Camera { center: now.to_world(center), scale: seen.scale * now.pixel / units.pixel, ..seen };
            let Point { x, y } = center;
            parts.insert("view", format!("{x},{y},{}", camera.zoom()));
            // Without the edition, a smaller screen keeps the node in view. That is wrong if the author has left it.
            let is_in_view = |node: u32| {
                camera.viewport().inflated(pixel(0) / camera.scale).contains(publisher.details.position(node))
            };
            parts.extend((!chosen.is_some_and(is_in_view)).then(|| ("map", edition.to_owned())));
        }
        parts
    }
}

impl Selected {
    pub fn has_emphasis(&self) -> bool {
        self.edges.iter().any(|&(_, flow, _)| flow & Flow::MARKED != 0)
    }

    pub fn of(selection: &Selection, details: &Details) -> Self {
        let reach = Reach::of(selection, details);
        let why = if let Some(Answer::Why(paths, _)) = &reach.answer {
            paths.listed.get(selection.emphasised_path)
        } else {
            None
        };
        let in_a_path = reach.path.iter().map(|path| &path.nodes).chain(why).flatten();
        let emphasised = reach.by_rank.iter().filter(|node| reach.emphasised.contains(node));
        let mut seen = rustc_hash::FxHashSet::default();
        let nodes = in_a_path.chain(&reach.chosen).chain(emphasised).chain(reach.foremost()).chain(&reach.by_rank);
        let nodes: Vec<u32> = nodes.copied().filter(|&node| seen.insert(node)).take(MOST_SELECTED).collect();

        let mut edges: Vec<u32> = reach.edges.keys().copied().collect();
        edges.sort_unstable();
        edges = by_importance(edges, details);
        edges.sort_by_key(|&edge| (reach.edges[&edge] & Flow::MARKED == 0, reach.is_faint(edge)));
        edges.truncate(MOST_SELECTED);
        // A large group brings out none of its edges.
        let is_group = selection.group.is_some() && selection.question.is_none();
        let edge_count = if is_group { details.edges_among(&selection.nodes).len() } else { reach.edges.len() };
        Self {
            title: title(selection, &reach, details),
            is_named_by_value: matches!(selection.group, Some(Group::Named(_))) && selection.question.is_none(),
            counts: [reach.nodes.len(), edge_count],
            edges: edges.into_iter().map(|edge| (edge, reach.edges[&edge], reach.is_faint(edge))).collect(),
            chosen: reach.chosen,
            nodes,
        }
    }
}

fn title(selection: &Selection, reach: &Reach, details: &Details) -> String {
    let name = |node: u32| details.graph.title(node).to_owned();
    match (selection.question, &selection.group, &selection.nodes[..]) {
        (Some(question), _, nodes) => answer::title(question, nodes, name),
        (_, Some(Group::Named(name)), _) => name.clone(),
        (_, _, &[from, to]) if selection.is_path => format!("Shortest path from {} to {}", name(from), name(to)),
        (_, _, []) => counted(reach.edges.len(), "edge"),
        (_, _, &[one]) => name(one),
        (_, _, nodes) => counted(nodes.len(), "node"),
    }
}
