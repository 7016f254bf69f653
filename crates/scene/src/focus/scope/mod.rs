//! Which nodes and edges a diagram holds, before any is folded.

mod neighbourhood;

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::MOST_BOXES;
use super::regions::Regions;
use super::request::{Focus, SectionId, Side, Step};
use crate::scene::answer::Answer;
use crate::scene::highlight::{Flow, Reach, Selection};
use crate::scene::neighbours;
use graphmaps_graph::change;
use graphmaps_graph::graph::Edge;
use graphmaps_map::map::Details;

/// Nodes that are more steps from the subject share the last layer.
pub const MOST_LAYERS: i32 = 5;
/// The boxes of a folded layer, and how many of those are its most important nodes.
const FOLDED_LAYER: Folding = Folding { room: 20, featured: 11 };
/// The same for the nodes that a click adds, and for the regions round a selected one.
const ADDED: Folding = Folding { room: 12, featured: 7 };
const REGIONS_ROUND_ONE: Folding = Folding { room: 7, featured: 0 };
/// The same for an answer or a group that is too large.
const FOLDED_ANSWER: Folding = Folding { room: 24, featured: 12 };
const BY_REGION: Folding = Folding { room: MOST_BOXES - 1, featured: 0 };
const UNFOLDED: Folding = Folding { room: MOST_BOXES - 1, featured: usize::MAX };
/// Of a long path or cycle, so many nodes are never folded.
const MOST_PINNED: usize = 20;

/// How a section starts out.
#[derive(Clone, Copy)]
pub struct Folding {
    /// The most boxes, but for one that holds the rest.
    pub room: usize,
    /// So many of its first nodes are not put into their regions.
    pub featured: usize,
}

pub struct Section {
    pub id: SectionId,
    /// The most important first.
    pub nodes: Vec<u32>,
    /// Arrows between two sections put that with the lesser column first.
    pub column: i32,
    /// Whether its boxes share one layer, whatever the arrows among them.
    pub is_flat: bool,
    pub folding: Folding,
}

/// What a diagram is of.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    /// What points to some nodes, and what they point to.
    Neighbourhood,
    /// The whole graph, a region or a group, with all the edges inside it.
    Architecture,
    /// A path, an answer or some edges.
    Answer,
}

pub struct Scope {
    pub kind: Kind,
    pub sections: Vec<Section>,
    /// Two boxes get an arrow if one of these joins them, or in any case if it `has_all_edges`.
    pub edges: Vec<u32>,
    pub has_all_edges: bool,
    pub emphasised_edges: FxHashSet<u32>,
    /// Those that the subject is about.
    pub chosen: Vec<u32>,
    /// The node at which the paths of a "why" end. It comes last.
    pub goal: Option<u32>,
    /// They keep a box of their own however little room there is.
    pub pinned: FxHashSet<u32>,
}

struct Gatherer<'a> {
    details: &'a Details,
    regions: &'a Regions<'a>,
    scope: Scope,
    /// By node: the column of its section, once it has one.
    columns: Vec<Option<i16>>,
}

impl Scope {
    pub fn of(focus: &Focus, details: &Details, regions: &Regions<'_>) -> Self {
        let scope = Self {
            kind: Kind::Architecture,
            sections: Vec::new(),
            edges: Vec::new(),
            has_all_edges: focus.has_all_edges,
            emphasised_edges: FxHashSet::default(),
            chosen: Vec::new(),
            goal: None,
            pinned: FxHashSet::default(),
        };
        let mut gatherer = Gatherer { details, regions, scope, columns: vec![None; details.graph.node_count()] };
        gatherer.add_subject(&focus.subject);
        for step in &focus.steps {
            if let Step::Add(node, side) = *step {
                gatherer.add_edges_of(node, side);
            }
        }
        gatherer.scope
    }
}

/// Whether `edge` counts on this `side` of `node`, which is one of its ends.
pub fn is_on_side(edge: Edge, node: u32, side: Side) -> bool {
    let points_to_it = edge.directed && edge.source != node;
    !edge.invisible && points_to_it == (side == Side::In)
}

impl Gatherer<'_> {
    fn add_subject(&mut self, subject: &Selection) {
        let details = self.details;
        let is_plain = subject.question.is_none() && subject.path_ends().is_none();
        match subject {
            _ if subject.is_hidden(details) => {}
            _ if subject.is_empty() => {
                self.scope.has_all_edges = true;
                self.add_main(self.by_rank(details.nodes().collect()), BY_REGION);
            }
            &Selection { region: Some(region), .. } if !subject.has_reach() => self.add_region(region),
            Selection { group: Some(_), nodes, .. } if is_plain => {
                self.scope.has_all_edges = true;
                let folding = if nodes.len() < MOST_BOXES { UNFOLDED } else { BY_REGION };
                self.add_main(self.by_rank(nodes.clone()), folding);
            }
            _ if is_plain && !subject.nodes.is_empty() => self.add_neighbourhood(subject),
            _ => self.add_answer(&Reach::of(subject, details)),
        }
    }

    /// In a diff, what has changed comes first.
    fn by_rank(&self, nodes: Vec<u32>) -> Vec<u32> {
        let details = self.details;
        let is_diff = change::compared(&details.graph).is_some();
        let is_same = |node: u32| !is_diff || change::node_change(&details.graph, node).is_none();
        let key = |node: u32| (is_same(node), details.places[node as usize].rank, node);
        let mut keys: Vec<_> = nodes.into_par_iter().map(key).collect();
        keys.par_sort_unstable();
        keys.into_iter().map(|(.., node)| node).collect()
    }

    fn is_new(&self, node: u32) -> bool {
        self.columns[node as usize].is_none()
            && self.details.has_node(node)
            && !self.details.graph.styles[node as usize].invisible
    }

    fn add_main(&mut self, nodes: Vec<u32>, folding: Folding) {
        self.add(Section { id: SectionId::Layer(0), nodes, column: 0, is_flat: false, folding });
    }

    fn add_layer(&mut self, layer: i32, nodes: Vec<u32>, folding: Folding) {
        let is_flat = !self.scope.has_all_edges;
        self.add(Section { id: SectionId::Layer(layer), nodes, column: layer, is_flat, folding });
    }

    /// Without the nodes that have a section already.
    fn add(&mut self, mut section: Section) {
        let column = Some(section.column as i16);
        section
            .nodes
            .retain(|&node| self.is_new(node) && std::mem::replace(&mut self.columns[node as usize], column).is_none());
        if !section.nodes.is_empty() {
            self.scope.sections.push(section);
        }
    }

    fn add_answer(&mut self, reach: &Reach) {
        let graph = &self.details.graph;
        let rest = reach.rest.iter().flat_map(|rest| &rest.edges);
        self.scope.kind = Kind::Answer;
        self.scope.edges = reach.edges.keys().chain(rest.clone()).copied().collect();
        self.scope.emphasised_edges =
            reach.edges.iter().filter(|(_, flow)| *flow & Flow::MARKED != 0).map(|(&edge, _)| edge).collect();
        self.scope.chosen.clone_from(&reach.chosen);

        let mut nodes = reach.chosen.clone();
        nodes.extend(reach.path.iter().flat_map(|path| from_both_ends(&path.nodes)));
        nodes.extend(reach.by_rank.iter().filter(|node| reach.emphasised.contains(node)));
        self.scope.pinned.extend(nodes.iter().take(MOST_PINNED));
        if let Some(Answer::Why(paths, _)) = &reach.answer {
            nodes.extend(paths.listed.iter().flatten());
            // An edge out of it can only lead round a cycle.
            let goal = reach.chosen.first().copied();
            self.scope.edges.retain(|&edge| Some(graph.edges[edge as usize].source) != goal);
            self.scope.goal = goal;
        }
        let mut others = reach.by_rank.clone();
        others.extend(rest.flat_map(|&edge| [graph.edges[edge as usize].source, graph.edges[edge as usize].target]));
        others.sort_unstable();
        others.dedup();
        let folding = match others.len() {
            count if count < MOST_BOXES || reach.path.is_some() => UNFOLDED,
            _ => Folding { featured: FOLDED_ANSWER.featured.max(self.scope.pinned.len()), ..FOLDED_ANSWER },
        };
        nodes.extend(self.by_rank(others));
        self.add_main(nodes, folding);
    }

    fn add_edges_of(&mut self, node: u32, side: Side) {
        let details = self.details;
        let id = SectionId::Added(node, side);
        if !details.has_node(node) {
            return;
        }
        let is_on_the_side = |&edge: &u32| is_on_side(details.graph.edges[edge as usize], node, side);
        let edges: Vec<u32> = details.incidence.edges_at(node).iter().copied().filter(is_on_the_side).collect();
        let column = self.columns[node as usize].map_or(0, i32::from);
        let leads_back = !details.graph.directed && column < 0;
        let column = column + if leads_back { -1 } else { side.sign() };
        // If the step that brought the node itself is gone, it comes along with its neighbours.
        let mut nodes = Vec::from_iter(self.is_new(node).then_some(node));
        let is_flat = nodes.is_empty() && !self.scope.has_all_edges;
        let new = neighbours::of_edges(details, &edges, |other| self.is_new(other));
        nodes.extend(self.listed(new.len() <= ADDED.room, new));
        let folding = if nodes.len() <= ADDED.room + 1 { UNFOLDED } else { ADDED };
        self.add(Section { id, nodes, column, is_flat, folding });
        self.scope.pinned.insert(node);
        self.scope.edges.extend(edges);
    }
}

/// The first, the last, the second, and so on.
fn from_both_ends(path: &[u32]) -> impl Iterator<Item = u32> {
    path.iter().zip(path.iter().rev()).flat_map(|(&early, &late)| [early, late]).take(path.len())
}
