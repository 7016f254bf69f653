//! A question about the selection, and the nodes and edges that answer it.

use rustc_hash::{FxHashMap, FxHashSet};
use serde::{Deserialize, Serialize};

use super::highlight::{Flow, Reach, Selection};
use super::thinning::Points;
use graphmaps_graph::Graph;
use graphmaps_graph::analysis::paths::{Direction, edges_within};
use graphmaps_graph::graph::Edge;
use graphmaps_graph::questions::{self, Arcs, Cycle, DevEdges, Dominated, Duplicate, EdgeKinds, Paths};
use graphmaps_graph::wording::counted;
use graphmaps_map::map::Details;

/// More edges than this are a hairball, in which no path or cycle can be followed. Then only the listed ones are
/// brought out.
const MOST_DRAWN: usize = 2000;
/// As many as `query why` lists by default, so that the window and the command give the same answer.
const MOST_LISTED_PATHS: usize = 100;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Question {
    /// The paths to the first selected node, from the second or else from the roots.
    Why,
    /// What no root would reach without the selected nodes.
    OnlyThrough,
    /// The group of cycles that holds the selected node, or else all groups.
    Cycles,
    /// Who needs each version of the selected package, or else all packages that come in several versions.
    Duplicates,
}

impl Question {
    pub fn needs_a_node(self) -> bool {
        matches!(self, Self::Why | Self::OnlyThrough)
    }
}

/// The heading of the answer to `question` about the selected `nodes`.
pub fn title(question: Question, nodes: &[u32], name: impl Fn(u32) -> String) -> String {
    let first = || nodes.first().map(|&node| name(node)).unwrap_or_default();
    match question {
        Question::Why => format!("Why is {} here?", first()),
        Question::OnlyThrough if nodes.len() > 1 => format!("Only through {}", counted(nodes.len(), "node")),
        Question::OnlyThrough => format!("Only through {}", first()),
        Question::Cycles => "Cycles".to_owned(),
        Question::Duplicates => "Duplicates".to_owned(),
    }
}

pub enum Answer {
    Why(Paths, EdgeKinds),
    OnlyThrough(Dominated, Vec<Sum>),
    /// `open` is the place of the group that holds the selected node.
    Cycles {
        all: Vec<Cycle>,
        open: Option<usize>,
    },
    Duplicates(Vec<Duplicate>, Option<OpenDuplicate>),
}

/// The duplicate that holds the selected node.
pub struct OpenDuplicate {
    pub place: usize,
    /// For each of its versions, the nodes that need it, the most important first.
    pub dependants: Vec<Vec<u32>>,
}

/// Of an attribute that holds numbers.
pub struct Sum {
    pub name: String,
    pub of_answer: f64,
    pub of_selected: f64,
}

/// What a huge answer holds beside its listed paths or cycles.
pub struct Rest {
    pub edges: Vec<u32>,
    /// All the answer's nodes. They show as specks.
    pub points: Points,
}

/// The answer, with what it brings out. One path or cycle is *emphasised*: drawn in a colour of its own.
pub fn reach(question: Question, selection: &Selection, details: &Details) -> Reach {
    let graph = &details.graph;
    let chosen = &selection.nodes;
    let is_visible = |edge: u32| details.has_edge(edge);
    let arcs = Arcs::of_edges(graph, is_visible);
    let mut flows = Flows::new(graph);
    let answer = match (question, chosen.first()) {
        (Question::Why, Some(&goal)) => {
            let dev = DevEdges::of_edges(graph, is_visible);
            let paths = Paths::find(&arcs, dev.as_ref(), chosen.get(1).copied(), goal, MOST_LISTED_PATHS);
            flows.add_group(&paths.nodes, Flow::IN);
            flows.emphasise(paths.listed.get(selection.emphasised_path).map_or(&[], Vec::as_slice));
            flows.listed.extend(paths.listed.iter().flat_map(|path| steps(path)));
            let kinds = EdgeKinds::along(graph, &paths.listed, is_visible);
            Answer::Why(paths, kinds)
        }
        (Question::OnlyThrough, Some(_)) => {
            let dominated = questions::only_through(&arcs, chosen);
            flows.add_group(&[&dominated.nodes[..], chosen].concat(), Flow::OUT);
            let sums = sums(graph, &dominated.nodes, chosen);
            Answer::OnlyThrough(dominated, sums)
        }
        (Question::Duplicates, _) => return duplicates(chosen, &arcs, details),
        (_, through) => {
            let all = questions::cycles(&arcs, through.copied());
            let open = through.and_then(|node| all.iter().position(|cycle| cycle.group.binary_search(node).is_ok()));
            for cycle in open.map_or(&all[..], |open| &all[open..=open]) {
                flows.add_group(&cycle.group, Flow::IN);
                flows.emphasise(&[&cycle.example, &cycle.example[..1]].concat());
            }
            Answer::Cycles { all, open }
        }
    };
    let mut edges = flows.edges(details.edges());
    let rest = (edges.len() > MOST_DRAWN && !flows.listed.is_empty()).then(|| {
        let others = edges.extract_if(|&edge, _| !is_among(graph.edges[edge as usize], &flows.listed));
        let members =
            (0..).zip(&flows.groups).filter(|&(node, group)| group.is_some() && !graph.styles[node as usize].invisible);
        Rest {
            edges: others.map(|(edge, _)| edge).collect(),
            points: Points::new(members.map(|(node, _)| (details.position(node), node)).collect()),
        }
    });
    let emphasised = flows.emphasised.iter().flat_map(|&(from, to)| [from, to]).collect();
    Reach { answer: Some(answer), rest, emphasised, ..Reach::from_parts(chosen.clone(), &[], edges, details) }
}

/// Brings out the versions of the `chosen` package with the edges to them, or else the versions of all duplicates.
fn duplicates(chosen: &[u32], arcs: &Arcs, details: &Details) -> Reach {
    let graph = &details.graph;
    let all = questions::duplicates(graph, details.nodes());
    let place = chosen.first().and_then(|&node| all.iter().position(|own| own.nodes().any(|version| version == node)));
    let versions: Vec<u32> =
        place.map_or(&all[..], |place| &all[place..=place]).iter().flat_map(Duplicate::nodes).collect();
    let mut edges = FxHashMap::default();
    let open = place.map(|place| {
        let incoming = edges_within(graph, &details.incidence, &versions, Direction::In, 1);
        edges.extend(incoming.into_iter().map(|edge| (edge, Flow::IN)));
        let by_rank = |&version: &u32| {
            let mut dependants = arcs.sources[version].to_vec();
            dependants.sort_by_key(|&node| details.places[node as usize].rank);
            dependants
        };
        OpenDuplicate { place, dependants: versions.iter().map(by_rank).collect() }
    });
    Reach {
        answer: Some(Answer::Duplicates(all, open)),
        emphasised: versions.iter().copied().collect(),
        ..Reach::from_parts(chosen.to_vec(), &versions, edges, details)
    }
}

fn sums(graph: &Graph, nodes: &[u32], selected: &[u32]) -> Vec<Sum> {
    // How a node is drawn, and a version such as 1.2, are no amounts.
    const NO_AMOUNTS: [&str; 8] =
        ["version", "width", "height", "fontsize", "penwidth", "margin", "peripheries", "sides"];
    let columns = graph.node_attributes.columns.iter();
    let amounts = columns.filter(|(name, column)| !NO_AMOUNTS.contains(&name.as_str()) && column.is_numeric());
    let sum = |(name, column): &(String, _)| Sum {
        name: name.clone(),
        of_answer: questions::sum(column, nodes),
        of_selected: questions::sum(column, selected),
    };
    amounts.map(sum).collect()
}

/// Gathers groups of nodes, of which the edges within each are brought out.
struct Flows<'a> {
    graph: &'a Graph,
    /// By node: its group's first node, and the flow of that group's edges.
    groups: Vec<Option<(u32, u8)>>,
    /// The steps of the paths or cycles that the answer lists, and of the emphasised ones among them.
    listed: Steps,
    emphasised: Steps,
}

/// Each from a node to the next.
type Steps = FxHashSet<(u32, u32)>;

fn steps(path: &[u32]) -> impl Iterator<Item = (u32, u32)> {
    path.windows(2).map(|pair| (pair[0], pair[1]))
}

fn is_among(edge: Edge, steps: &Steps) -> bool {
    steps.contains(&(edge.source, edge.target)) || (!edge.directed && steps.contains(&(edge.target, edge.source)))
}

impl<'a> Flows<'a> {
    fn new(graph: &'a Graph) -> Self {
        Self { graph, groups: vec![None; graph.node_count()], listed: Steps::default(), emphasised: Steps::default() }
    }

    fn add_group(&mut self, nodes: &[u32], flow: u8) {
        for &node in nodes {
            self.groups[node as usize] = Some((nodes[0], flow));
        }
    }

    fn emphasise(&mut self, path: &[u32]) {
        self.listed.extend(steps(path));
        self.emphasised.extend(steps(path));
    }

    /// Those of the `visible` ones that are brought out.
    fn edges(&self, visible: impl Iterator<Item = u32>) -> FxHashMap<u32, u8> {
        let mut edges = FxHashMap::default();
        for (number, edge) in
            visible.map(|number| (number, &self.graph.edges[number as usize])).filter(|(_, edge)| edge.is_routed())
        {
            let group = self.groups[edge.source as usize];
            if let Some((_, flow)) = group.filter(|_| group == self.groups[edge.target as usize]) {
                edges.insert(number, if is_among(*edge, &self.emphasised) { Flow::MARKED } else { flow });
            }
        }
        edges
    }
}
