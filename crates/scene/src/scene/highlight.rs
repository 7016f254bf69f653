//! A selection, and the nodes and routes that it brings out.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::answer::{self, Answer, Question, Rest};
use super::foreground::Foreground;
use super::region_graph::RegionLink;
pub use super::routes::Routes;
use super::theme::Theme;
use super::thinning::Points;
use graphmaps_graph::analysis::paths::{self, Direction, Path};
use graphmaps_graph::change::{self, Change};
use graphmaps_graph::geometry::Rect;
use graphmaps_graph::graph::Rgb;
use graphmaps_map::map::Details;

/// How an edge lies to the selection, as bits. One that has both is mutual or undirected.
pub struct Flow;

impl Flow {
    pub const IN: u8 = 1;
    pub const OUT: u8 = 2;
    /// Marked in a metric view, or emphasised in an answer.
    pub const MARKED: u8 = 4;

    /// In the map of a diff.
    pub fn of_change(change: Change) -> u8 {
        8 << change as u8
    }

    pub fn change(flow: u8) -> Option<Change> {
        Change::ALL.into_iter().find(|&change| flow & Self::of_change(change) != 0)
    }

    pub fn color(flow: u8, theme: Theme) -> Rgb {
        match flow {
            _ if let Some(change) = Self::change(flow) => theme.change(change),
            _ if flow & Self::MARKED != 0 => theme.mark(),
            Self::IN => theme.incoming(),
            Self::OUT => theme.outgoing(),
            _ => theme.linked(),
        }
    }
}

/// As a depth: follow edges as far as they go.
pub const ANY_DEPTH: u32 = u32::MAX;

/// A group with more edges among its nodes than this shows none of them, as they would hide the nodes.
const MOST_EDGES_OF_A_GROUP: usize = 300;

/// Why many nodes were selected at once.
#[derive(Clone, Debug, PartialEq)]
pub enum Group {
    /// By a lasso, a box or a range of rows.
    Plain,
    /// They share something, such as "country SWE".
    Named(String),
}

/// The edges that one arrow of a focus diagram stands for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Bundle {
    pub name: String,
    /// In rising order.
    pub edges: Arc<Vec<u32>>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Selection {
    pub nodes: Vec<u32>,
    /// The nodes of a *group* stand out by themselves, without their neighbours. They are in rising order.
    pub group: Option<Group>,
    /// Counts only while no node is selected.
    pub edge: Option<u32>,
    /// Likewise.
    pub bundle: Option<Bundle>,
    /// These two exclude nodes and an edge. A link that was found round a region keeps that selected.
    pub region: Option<u32>,
    pub link: Option<RegionLink>,
    pub direction: Direction,
    pub depth: u32,
    /// With two nodes: show a shortest path between them in place of their neighbourhoods.
    pub is_path: bool,
    /// Show the answer to this in place of the neighbourhoods.
    pub question: Option<Question>,
    /// The place in its list of the path that is emphasised.
    pub emphasised_path: usize,
}

impl Default for Selection {
    fn default() -> Self {
        Self {
            nodes: Vec::new(),
            group: None,
            edge: None,
            bundle: None,
            region: None,
            link: None,
            direction: Direction::Both,
            depth: 1,
            is_path: false,
            question: None,
            emphasised_path: 0,
        }
    }
}

impl Selection {
    pub fn is_empty(&self) -> bool {
        !self.has_reach() && self.region.is_none()
    }

    /// Whether it brings out any nodes. A region alone does not.
    pub fn has_reach(&self) -> bool {
        let has_edges = self.edge.is_some() || self.bundle.is_some() || self.link.is_some();
        !self.nodes.is_empty() || has_edges || self.question.is_some()
    }

    /// Whether the filter hides so much of it that nothing is left to show. A path or an answer needs all its nodes.
    pub fn is_hidden(&self, details: &Details) -> bool {
        if self.group.is_some() && self.question.is_none() {
            return !self.nodes.iter().any(|&node| details.has_node(node));
        }
        let hidden = self.nodes.iter().filter(|&&node| !details.has_node(node)).count();
        match hidden {
            0 => self.nodes.is_empty() && self.edge.is_some_and(|edge| !details.has_edge(edge)),
            _ => hidden == self.nodes.len() || self.is_path || self.question.is_some(),
        }
    }

    pub fn has_node(&self, node: u32) -> bool {
        if self.group.is_some() { self.nodes.binary_search(&node).is_ok() } else { self.nodes.contains(&node) }
    }

    pub fn has_edge(&self, edge: u32) -> bool {
        self.edge == Some(edge) || self.bundle.as_ref().is_some_and(|bundle| bundle.edges.binary_search(&edge).is_ok())
    }

    pub fn path_ends(&self) -> Option<[u32; 2]> {
        self.nodes[..].try_into().ok().filter(|_| self.is_path)
    }
}

/// What a camera must know of some nodes to show them all.
#[derive(Clone, Copy)]
pub struct Span {
    pub bounds: Rect,
    pub deepest_layer: u8,
}

impl Span {
    /// Nothing if there are no `nodes`.
    pub fn of(nodes: &[u32], details: &Details) -> Option<Self> {
        let places = || nodes.iter().map(|&node| details.places[node as usize]);
        let deepest_layer = places().map(|place| place.layer).max()?;
        Some(Self { bounds: Rect::around(places().map(|place| place.position)), deepest_layer })
    }
}

/// The nodes and edges that are brought out. Finding them reads nothing from the disk.
pub struct Reach {
    /// The nodes that were chosen, or the ends of the edge.
    pub chosen: Vec<u32>,
    /// Each with the flows of its edges.
    pub nodes: FxHashMap<u32, u8>,
    /// The same nodes, the most important first.
    pub by_rank: Vec<u32>,
    pub points: Points,
    pub span: Option<Span>,
    /// Each with its flow.
    pub edges: FxHashMap<u32, u8>,
    /// Nothing if all are drawn in full.
    pub foreground: Option<Foreground>,
    /// What is not brought out of an answer that is too large for that.
    pub rest: Option<Rest>,
    pub path: Option<Path>,
    /// Those of a bundle or of a link between regions, the most important first.
    pub listed_edges: Vec<u32>,
    pub answer: Option<Answer>,
    /// The nodes that get their labels before the others.
    pub emphasised: FxHashSet<u32>,
    /// The nodes that have a loop among the edges.
    pub loops: FxHashSet<u32>,
}

impl Reach {
    pub fn of(selection: &Selection, details: &Details) -> Self {
        let reach = Self::all_in_full(selection, details);
        Self { foreground: Foreground::of(&reach, details), ..reach }
    }

    pub fn is_faint(&self, edge: u32) -> bool {
        self.foreground.as_ref().is_some_and(|foreground| !foreground.edges.contains(&edge))
    }

    /// The ends of the edges that are drawn in full, if only some are.
    pub fn foremost(&self) -> &[u32] {
        self.foreground.as_ref().map_or(&[], |foreground| &foreground.nodes)
    }

    fn all_in_full(selection: &Selection, details: &Details) -> Self {
        if selection.is_hidden(details) {
            return Self::from_parts(Vec::new(), &[], FxHashMap::default(), details);
        }
        if let Some(question) = selection.question {
            return answer::reach(question, selection, details);
        }
        let graph = &details.graph;
        let incidence = &details.incidence;
        if selection.group.is_some() {
            let nodes: Vec<u32> = selection.nodes.iter().copied().filter(|&node| details.has_node(node)).collect();
            let edges = Some(details.edges_among(&nodes)).filter(|edges| edges.len() <= MOST_EDGES_OF_A_GROUP);
            let edges = edges.into_iter().flatten().map(|edge| (edge, Flow::IN | Flow::OUT)).collect();
            return Self::from_parts(Vec::new(), &nodes, edges, details);
        }
        let mut edges = FxHashMap::default();
        let mut add = |found: &[u32], flow: u8| {
            for &edge in found {
                *edges.entry(edge).or_insert(0) |= flow;
            }
        };
        let mut chosen: Vec<u32> = selection.nodes.iter().copied().filter(|&node| details.has_node(node)).collect();
        let mut path = None;
        let mut listed_edges = Vec::new();
        if let Some([from, to]) = selection.path_ends() {
            path = paths::shortest_path(graph, incidence, from, to);
            if let Some(path) = &path {
                add(&path.edges, Flow::OUT);
            }
        } else if let Some(link) = selection.link {
            let flow = match link.grouping.focus() {
                _ if !link.is_directed => Flow::IN | Flow::OUT,
                Some(focus) if focus == link.to => Flow::IN,
                _ => Flow::OUT,
            };
            listed_edges = by_importance(link.edges(details), details);
            add(&listed_edges, flow);
        } else if let Some(bundle) = &selection.bundle {
            listed_edges =
                by_importance(bundle.edges.iter().copied().filter(|&edge| details.has_edge(edge)).collect(), details);
            add(&listed_edges, if graph.directed { Flow::OUT } else { Flow::IN | Flow::OUT });
        } else if let (Some(edge), []) = (selection.edge, &chosen[..]) {
            chosen = vec![graph.edges[edge as usize].source, graph.edges[edge as usize].target];
            add(&[edge], Flow::OUT);
        } else {
            for (direction, flow) in [(Direction::In, Flow::IN), (Direction::Out, Flow::OUT)] {
                if selection.direction == direction || selection.direction == Direction::Both {
                    add(&paths::edges_within(graph, incidence, &chosen, direction, selection.depth), flow);
                }
            }
        }
        Self { path, listed_edges, ..Self::from_parts(chosen, &[], edges, details) }
    }

    /// `chosen`, `others` and `edges`, with the ends of those edges.
    pub fn from_parts(chosen: Vec<u32>, others: &[u32], mut edges: FxHashMap<u32, u8>, details: &Details) -> Self {
        let graph = &details.graph;
        // In a diff, an edge that is gone must never look like one that is there.
        if change::compared(graph).is_some() {
            for (&edge, flow) in &mut edges {
                *flow |= change::edge_change(graph, edge).map_or(0, Flow::of_change);
            }
        }
        let ends = || edges.keys().map(|&edge| graph.edges[edge as usize]).map(|edge| [edge.source, edge.target]);
        let mut nodes: FxHashMap<u32, u8> = chosen.iter().chain(others).map(|&node| (node, 0)).collect();
        for (ends, flow) in ends().zip(edges.values()) {
            for end in ends {
                *nodes.entry(end).or_insert(0) |= flow;
            }
        }
        nodes.retain(|&node, _| !graph.styles[node as usize].invisible);
        let mut by_rank: Vec<u32> = nodes.keys().copied().collect();
        by_rank.sort_by_cached_key(|&node| details.places[node as usize].rank);
        Self {
            points: Points::new(by_rank.iter().map(|&node| (details.position(node), node)).collect()),
            span: Span::of(&by_rank, details),
            loops: ends().filter(|[source, target]| source == target).map(|[node, _]| node).collect(),
            by_rank,
            chosen,
            nodes,
            edges,
            foreground: None,
            rest: None,
            path: None,
            listed_edges: Vec::new(),
            answer: None,
            emphasised: FxHashSet::default(),
        }
    }
}

/// By the worse rank of their ends, and then by the better.
pub(crate) fn by_importance(mut edges: Vec<u32>, details: &Details) -> Vec<u32> {
    edges.sort_by_cached_key(|&edge| {
        let edge = details.graph.edges[edge as usize];
        let [a, b] = [edge.source, edge.target].map(|end| details.places[end as usize].rank);
        (a.max(b), a.min(b))
    });
    edges
}

/// What a frame draws for a selection. The routes follow once they have been read.
#[derive(Clone)]
pub struct Highlight {
    pub reach: Arc<Reach>,
    pub routes: Option<Arc<Routes>>,
}
