//! Finding nodes by a part of their label or id, edges by a part of a label, and regions by a part of their name,
//! without regard to case or accents. A query can also compare an attribute.

use super::fold::fold;
use super::pick::Target;
use graphmaps_graph::Graph;
use graphmaps_map::filter::{Effect, Matches, Rule, Test};
use graphmaps_map::map::{Geography, PlacedGraph};
use graphmaps_map::table::RowKind;

/// The attributes that label an edge.
pub const EDGE_LABELS: [&str; 4] = ["label", "xlabel", "headlabel", "taillabel"];
/// How well a name matches: 0 as a whole, 1 at its start, 2 at the start of a word, and 3 anywhere.
type Grade = u8;
const INSIDE_A_WORD: Grade = 3;
/// More regions than this would bury the nodes, so the rest come last.
const REGIONS_AT_THE_TOP: usize = 5;

/// The visible hits in `placed_graph`, best first. The best node or edge keeps the first place unless a region matches better.
pub fn find(placed_graph: &PlacedGraph, graph: &GraphIndex, regions: &Index, query: &str) -> Vec<Target> {
    let nodes = graph.find(placed_graph, query);
    let regions = regions.find(query);
    let leading =
        usize::from(nodes.first().is_some_and(|node| regions.first().is_none_or(|region| node.0 <= region.0)));
    let good = regions.iter().take(REGIONS_AT_THE_TOP).take_while(|region| region.0 < INSIDE_A_WORD).count();
    let nodes: Vec<Target> = nodes.into_iter().map(|(_, target)| target).collect();
    let regions: Vec<Target> = regions.into_iter().map(|(_, region)| Target::Region(region)).collect();
    [&nodes[..leading], &regions[..good], &nodes[leading..], &regions[good..]].concat()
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
    fn find(&self, placed_graph: &PlacedGraph, query: &str) -> Vec<(Grade, Target)> {
        let with_rank = |(grade, node): (Grade, u32)| (placed_graph.places[node as usize].rank, grade, node);
        let mut nodes: Vec<_> = self
            .nodes
            .find(query)
            .into_iter()
            .filter(|&(_, node)| placed_graph.has_node(node))
            .map(with_rank)
            .collect();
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

/// The names of all nodes, edges or regions, folded. Each ends in a newline, and has one before it.
pub struct Index {
    text: String,
    /// Where the names of each end, with its number.
    ends: Vec<(usize, u32)>,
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
        let mut index = Self { text: "\n".to_owned(), ends: Vec::new() };
        for (number, names) in named {
            for name in names {
                fold(name, &mut index.text);
                index.text.push('\n');
            }
            index.ends.push((index.text.len(), number));
        }
        index
    }

    /// The numbers that match, by grade and then in their order.
    fn find(&self, query: &str) -> Vec<(Grade, u32)> {
        let mut needle = String::new();
        fold(query.trim(), &mut needle);
        let text = self.text.as_bytes();
        let mut hits: Vec<(Grade, u32)> = Vec::new();
        let mut part: usize = 0;
        for at in memchr::memmem::find_iter(text, &needle).take_while(|_| !needle.is_empty()) {
            if self.ends[part].0 <= at {
                part += self.ends[part..].partition_point(|&(end, _)| end <= at);
            }
            let grade = match (text[at - 1], text[at + needle.len()]) {
                (b'\n', b'\n') => 0,
                (b'\n', _) => 1,
                (before, _) if before.is_ascii() && !before.is_ascii_alphanumeric() => 2,
                _ => INSIDE_A_WORD,
            };
            match hits.last_mut().filter(|hit| hit.1 == self.ends[part].1) {
                Some(hit) => hit.0 = hit.0.min(grade),
                None => hits.push((grade, self.ends[part].1)),
            }
        }
        hits.sort_by_key(|hit| hit.0);
        hits
    }
}
