//! Hiding nodes and edges by *rules*. What is left is a graph of its own, so every answer respects them.

mod rule;

pub use rule::MakeTest;
use rule::{Comparison, INSIDE};
pub use rule::{Rule, Test};

use crate::map::{Details, Geography};
use graphmaps_graph::graph::{Attributes, Column, WHOLE};
use graphmaps_graph::{Error, Graph, NodeId, Progress, Result};

pub fn needs_regions(rules: &[Rule]) -> bool {
    rules.iter().any(|rule| matches!(rule.test, Test::Region(_) | Test::Outside(_)))
}

/// The numbers of the nodes and edges that a filter leaves, in rising order.
pub struct Subgraph {
    pub nodes: Vec<u32>,
    pub edges: Vec<u32>,
}

/// What `rules` [leave](matching_subgraph) of `graph`, as a graph.
pub fn apply(rules: &[Rule], graph: &Graph, map: Option<&Details>, progress: &Progress) -> Result<Graph> {
    matching_subgraph(rules, graph, map, progress).map(|subgraph| graph.subgraph(&subgraph.nodes, &subgraph.edges))
}

/// What `rules` leave of `graph`. A rule about regions needs the details of its `map`.
///
/// # Errors
/// If they leave no node.
pub fn matching_subgraph(
    rules: &[Rule],
    graph: &Graph,
    map: Option<&Details>,
    progress: &Progress,
) -> Result<Subgraph> {
    progress.begin("Filtering")?;
    let tester = Tester { graph, map };
    let staying = |is_of_edges: bool, count: usize| {
        let rules = rules.iter().filter(|rule| rule.is_of_edges == is_of_edges);
        let mut stays = vec![!rules.clone().any(|rule| rule.keeps); count];
        for rule in rules.clone().filter(|rule| rule.keeps).chain(rules.filter(|rule| !rule.keeps)) {
            let invalid = |cause| Error::InvalidRule { rule: rule.test.to_string(), cause };
            rule.test.validate_for(is_of_edges).map_err(invalid)?;
            let passed = if is_of_edges { tester.edges(&rule.test) } else { tester.nodes(&rule.test) };
            let passed = passed.map_err(invalid)?;
            if passed.is_empty() {
                progress.note(format!("`{}` matches no {}", rule.test, if is_of_edges { "edge" } else { "node" }));
            }
            for number in passed {
                stays[number as usize] = rule.keeps;
            }
        }
        Ok::<_, Error>(stays)
    };
    let node_stays = staying(false, graph.node_count())?;
    let edge_stays = staying(true, graph.edge_count())?;
    let nodes: Vec<u32> = (0..graph.node_count() as u32).filter(|&node| node_stays[node as usize]).collect();
    if nodes.is_empty() {
        return Err(Error::NothingLeft);
    }
    let edges = tester.edges_between(|end| node_stays[end as usize], |end| node_stays[end as usize]);
    Ok(Subgraph { nodes, edges: edges.filter(|&edge| edge_stays[edge as usize]).collect() })
}

struct Tester<'a> {
    graph: &'a Graph,
    map: Option<&'a Details>,
}

impl Tester<'_> {
    fn nodes(&self, test: &Test) -> Result<Vec<u32>, String> {
        let graph = self.graph;
        let all = 0..self.graph.node_count() as u32;
        Ok(match test {
            Test::Name(name) => graph.nodes_called(name),
            Test::Id(id) => graph.find(id).map(|node| node.0).into_iter().collect(),
            Test::Text(_) | Test::Pattern(_) => {
                let regex = test.regex()?;
                all.filter(|&node| regex.is_match(graph.ids.get(node)) || regex.is_match(graph.label(NodeId(node))))
                    .collect()
            }
            Test::Attribute(text) => rows_by_attribute(&graph.node_attributes, text)?,
            Test::Region(path) | Test::Outside(path) => {
                let Some((map, geography)) = self.map.and_then(|map| Some((map, map.geography.as_ref()?))) else {
                    return Ok(Vec::new());
                };
                let is_named = regions_named(geography, path);
                // Where no region has the name, nothing is outside it either, or a slip would hide every node.
                let wanted = matches!(test, Test::Region(_)) || !is_named.contains(&true);
                all.filter(|&node| is_named[map.region_of[node as usize] as usize] == wanted).collect()
            }
        })
    }

    fn edges(&self, test: &Test) -> Result<Vec<u32>, String> {
        let as_set = |test: &Test| Ok::<_, String>(rustc_hash::FxHashSet::from_iter(self.nodes(test)?));
        let [sources, targets] = match test {
            Test::Text(_) | Test::Pattern(_) => {
                let regex = test.regex()?;
                let columns = self.graph.edge_attributes.columns.iter();
                return Ok(columns.flat_map(|(_, column)| rows_where(column, |value| regex.is_match(value))).collect());
            }
            Test::Attribute(text) => return rows_by_attribute(&self.graph.edge_attributes, text),
            Test::Region(_) | Test::Outside(_) => {
                let ends = as_set(test)?;
                [ends.clone(), ends]
            }
            Test::Name(text) | Test::Id(text) => {
                let (source, target) = text.split_once("->").unwrap_or_default();
                let kind = if matches!(test, Test::Id(_)) { Test::Id } else { Test::Name };
                [as_set(&kind(source.trim().to_owned()))?, as_set(&kind(target.trim().to_owned()))?]
            }
        };
        Ok(self.edges_between(|end| sources.contains(&end), |end| targets.contains(&end)).collect())
    }

    fn edges_between(
        &self,
        is_source: impl Fn(u32) -> bool,
        is_target: impl Fn(u32) -> bool,
    ) -> impl Iterator<Item = u32> {
        (0..).zip(&self.graph.edges).filter_map(move |(number, edge)| {
            let leads = |from: u32, to: u32| is_source(from) && is_target(to);
            (leads(edge.source, edge.target) || (!edge.directed && leads(edge.target, edge.source))).then_some(number)
        })
    }
}

fn rows_by_attribute(attributes: &Attributes, text: &str) -> Result<Vec<u32>, String> {
    let comparison = Comparison::parse(text)?;
    let column = attributes.column_ignoring_case(comparison.name);
    Ok(column.map(|column| rows_where(column, |value| comparison.holds_for(value))).unwrap_or_default())
}

/// Tests each value once, however many rows have it.
fn rows_where(column: &Column, passes: impl Fn(&str) -> bool) -> Vec<u32> {
    let passed: Vec<bool> = column.values.iter().map(passes).collect();
    column.cells.iter().filter(|&&(_, value)| passed[value as usize]).map(|&(row, _)| row).collect()
}

/// For each region, whether `path` names it or one round it. A path may leave regions out, but one that starts at
/// the outermost and leaves none out names just that region.
fn regions_named(geography: &Geography, path: &str) -> Vec<bool> {
    let wanted: Vec<String> = path.rsplit(INSIDE).map(|name| name.trim().to_lowercase()).collect();
    let names =
        |region: u32| geography.nesting.lineage(region).map(|outer| geography.region(outer).name.to_lowercase());
    let is_exact = |&region: &u32| names(region).eq(wanted.iter().cloned());
    let fits = |&region: &u32| {
        let mut own = names(region);
        own.next().as_ref() == wanted.first() && wanted[1..].iter().all(|name| own.any(|outer| outer == *name))
    };
    let regions = geography.nesting.proper();
    let named: Vec<u32> =
        regions.clone().find(is_exact).map_or_else(|| regions.filter(fits).collect(), |only| vec![only]);
    let is_inside = |region: u32| region != WHOLE && named.iter().any(|&outer| geography.nesting.holds(outer, region));
    geography.parts.indices().map(is_inside).collect()
}
