//! Finding nodes by a part of their label or id, edges by a part of a label, and regions by a part of their name,
//! as [`Query`] grades them. A query can also compare an attribute.

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::fold::{fold, folded};
use super::pick::Target;
use super::query::{Grade, Query, letters_of};
use graphmaps_graph::Graph;
use graphmaps_graph::graph::WHOLE;
use graphmaps_map::filter::{Effect, Matches, Rule, Test};
use graphmaps_map::map::{Details, Geography, PlacedGraph};
use graphmaps_map::table::RowKind;

/// The attributes that label an edge.
pub const EDGE_LABELS: [&str; 4] = ["label", "xlabel", "headlabel", "taillabel"];
/// More regions than this would bury the nodes, so the rest come last.
const REGIONS_AT_THE_TOP: usize = 5;
share_with_the_page!(REGIONS_AT_THE_TOP);

/// The visible hits in `placed_graph`, best first. The best node or edge keeps the first place unless a region matches better.
pub fn find(placed_graph: &PlacedGraph, graph: &GraphIndex, regions: &Index, query: &str) -> Vec<Target> {
    let nodes = graph.find(placed_graph, query);
    let regions = regions.find(&Query::new(query));
    let leading =
        usize::from(nodes.first().is_some_and(|node| regions.first().is_none_or(|region| node.0 <= region.0)));
    let good = regions.iter().take(REGIONS_AT_THE_TOP).take_while(|region| region.0 < Grade::InsideAWord).count();
    let nodes: Vec<Target> = nodes.into_iter().map(|(_, target)| target).collect();
    let regions: Vec<Target> = regions.into_iter().map(|(_, region)| Target::Region(region)).collect();
    [&nodes[..leading], &regions[..good], &nodes[leading..], &regions[good..]].concat()
}

/// Those of `nodes` that have the same title as another of them, but for case and accents.
pub fn namesakes(graph: &Graph, nodes: &[u32]) -> Vec<u32> {
    let titles: Vec<String> = nodes.par_iter().map(|&node| folded(graph.title(node))).collect();
    let mut counts: FxHashMap<&str, u32> = FxHashMap::default();
    for title in &titles {
        *counts.entry(title).or_default() += 1;
    }
    nodes.iter().zip(&titles).filter(|(_, title)| counts[title.as_str()] > 1).map(|(&node, _)| node).collect()
}

/// What tells `node` from its namesakes: its innermost region, or else its id.
pub fn whereabouts<'a>(node: u32, details: &'a Details, geography: Option<&'a Geography>) -> &'a str {
    let region = details.innermost_region(node);
    let geography = geography.filter(|_| region != WHOLE);
    geography.map_or(details.graph.ids.get(node), |geography| &geography.region(region).name)
}

/// The rule that a `query` such as `country=SWE` or `wins>100` stands for, if the graph has that attribute. One of nodes
/// wins over one of edges.
pub fn rule_for(query: &str, graph: &Graph) -> Option<Rule> {
    let name = query[..query.find(['=', '<', '>', '!'])?].trim();
    let has_it = |kind: RowKind| kind.attributes(graph).column_ignoring_case(name).is_some();
    let is_of_edges = !has_it(RowKind::Nodes) && has_it(RowKind::Edges);
    let test = Test::Attribute(query.trim().to_owned());
    let is_known = is_of_edges || has_it(RowKind::Nodes) || name.eq_ignore_ascii_case("label");
    (is_known && test.validate_for(is_of_edges).is_ok()).then_some(Rule { effect: Effect::Require, is_of_edges, test })
}

/// What is visible and passes such a `rule`: nodes by rank, or edges in their order.
pub fn find_by_rule(placed_graph: &PlacedGraph, rule: &Rule) -> Vec<Target> {
    let matches = Matches::of(std::slice::from_ref(rule), &placed_graph.graph, None);
    if matches.of_rule.iter().any(Result::is_err) {
        return Vec::new();
    }
    if rule.is_of_edges {
        return matches.visible.edges().filter(|&edge| placed_graph.has_edge(edge)).map(Target::Edge).collect();
    }
    let is_drawn = |&node: &u32| placed_graph.has_node(node) && !placed_graph.graph.styles[node as usize].invisible;
    let mut nodes: Vec<u32> = matches.visible.nodes().filter(is_drawn).collect();
    nodes.sort_by_cached_key(|&node| placed_graph.places[node as usize].rank);
    nodes.into_iter().map(Target::Node).collect()
}

pub struct GraphIndex {
    nodes: Index,
    edges: Index,
}

impl GraphIndex {
    pub fn new(graph: &Graph) -> Self {
        Self { nodes: Index::of_nodes(graph), edges: Index::of_edges(graph) }
    }

    /// Of those that match as well, more important nodes go first, and edges last.
    fn find(&self, placed_graph: &PlacedGraph, text: &str) -> Vec<(Grade, Target)> {
        let query = &Query::new(text);
        let graph = &placed_graph.graph;
        let is_exact = |node: u32| [graph.labels.get(node), Some(graph.ids.get(node))].contains(&Some(text.trim()));
        let with_rank = |(grade, node): (Grade, u32)| {
            let grade = if grade == Grade::Whole && is_exact(node) { Grade::Exact } else { grade };
            (placed_graph.places[node as usize].rank, grade, node)
        };
        let found = self.nodes.find(query).into_iter();
        let mut nodes: Vec<_> = found.filter(|&(_, node)| placed_graph.has_node(node)).map(with_rank).collect();
        nodes.sort_unstable_by_key(|&(rank, ..)| rank);
        let nodes = nodes.into_iter().map(|(_, grade, node)| (grade, Target::Node(node)));
        let edges = self
            .edges
            .find(query)
            .into_iter()
            .filter(|&(_, edge)| placed_graph.has_edge(edge))
            .map(|(grade, edge)| (grade, Target::Edge(edge)));
        let mut hits: Vec<_> = nodes.chain(edges).collect();
        hits.sort_by_key(|hit| hit.0);
        hits
    }
}

/// The names of all nodes, edges or regions.
#[derive(Default)]
pub struct Index {
    folded: Names,
    /// The same without punctuation and spaces, where one scan finds all that may match.
    letters: Names,
    /// By name, the number of what has it.
    owners: Vec<u32>,
}

/// Names in one text, each with a newline after it.
#[derive(Default)]
struct Names {
    text: String,
    ends: Vec<usize>,
}

impl Names {
    fn push(&mut self, write: impl FnOnce(&mut String)) {
        write(&mut self.text);
        self.ends.push(self.text.len());
        self.text.push('\n');
    }

    fn get(&self, index: usize) -> &str {
        &self.text[index.checked_sub(1).map_or(0, |before| self.ends[before] + 1)..self.ends[index]]
    }

    fn containing(&self, needle: &str) -> Vec<usize> {
        let mut found = Vec::new();
        let mut index = 0;
        for at in memchr::memmem::find_iter(self.text.as_bytes(), needle).take_while(|_| !needle.is_empty()) {
            while self.ends[index] < at {
                index += 1;
            }
            found.extend((found.last() != Some(&index)).then_some(index));
        }
        found
    }
}

impl Index {
    fn of_nodes(graph: &Graph) -> Self {
        let outer_labels = graph.node_attributes.column("xlabel");
        let names = |node: u32| {
            [graph.labels.get(node), Some(graph.ids.get(node)), outer_labels.and_then(|labels| labels.get(node))]
        };
        let visible = (0..graph.node_count() as u32).filter(|&node| !graph.styles[node as usize].invisible);
        Self::new(visible.map(|node| (node, names(node).into_iter().flatten())))
    }

    fn of_edges(graph: &Graph) -> Self {
        let columns = EDGE_LABELS.map(|name| graph.edge_attributes.column_ignoring_case(name));
        let labels = |edge: u32| columns.into_iter().flatten().filter_map(move |column| column.get(edge));
        let edges = if columns.iter().any(Option::is_some) { graph.edge_count() as u32 } else { 0 };
        let shown = (0..edges).filter(|&edge| !graph.edges[edge as usize].invisible);
        Self::new(shown.filter(|&edge| labels(edge).next().is_some()).map(|edge| (edge, labels(edge))))
    }

    pub fn of_regions(geography: Option<&Geography>) -> Self {
        let mut regions: Vec<_> =
            geography.iter().flat_map(|geography| (0..).zip(&geography.regions).skip(1)).collect();
        regions.sort_by_key(|(_, region)| std::cmp::Reverse(region.size));
        Self::new(regions.into_iter().map(|(number, region)| (number, [region.name.as_str()])))
    }

    fn new<'a>(named: impl Iterator<Item = (u32, impl IntoIterator<Item = &'a str>)>) -> Self {
        let mut index = Self::default();
        for (number, names) in named {
            for name in names {
                index.folded.push(|text| fold(name, text));
                index.letters.push(|text| text.extend(letters_of(index.folded.get(index.owners.len()))));
                index.owners.push(number);
            }
        }
        index
    }

    /// The numbers that match, by grade and then in their order.
    fn find(&self, query: &Query) -> Vec<(Grade, u32)> {
        let candidates = match query.longest_word() {
            "" => self.folded.containing(query.folded()),
            word => self.letters.containing(word),
        };
        let graded = |index: usize| Some((query.grade(self.folded.get(index))?, self.owners[index]));
        let matches: Vec<(Grade, u32)> = candidates.into_par_iter().filter_map(graded).collect();
        let of_each_owner = matches.chunk_by(|a, b| a.1 == b.1);
        let mut hits: Vec<(Grade, u32)> = of_each_owner.filter_map(|own| own.iter().min().copied()).collect();
        hits.sort_by_key(|hit| hit.0);
        hits
    }
}
