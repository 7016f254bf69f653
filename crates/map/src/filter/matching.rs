//! Which nodes and edges match a filter's rules.

use rayon::prelude::*;

use super::comparison::Comparison;
use super::pick::Pick;
use super::rule::{Effect, INSIDE, Rule, Test};
use crate::map::{Details, Geography};
use crate::table::{self, RowKind};
use graphmaps_graph::graph::{Column, Visible, WHOLE};
use graphmaps_graph::{Graph, NodeId};

/// A node's label counts as the attribute of this name, unless the file has one.
const LABEL: &str = "label";
const NODES_PER_TASK: usize = 4096;

pub struct Matches {
    /// What the rules leave.
    pub visible: Visible,
    /// By rule: what it has matched, or why it does not suit the graph. It then hides nothing.
    pub of_rule: Vec<Result<Matched, String>>,
}

pub struct Matched {
    /// The first node or edge.
    pub first: Option<u32>,
    /// What the user may not expect, such as "matches no node".
    pub remark: Option<String>,
}

impl Matches {
    /// A rule about regions needs the details of the graph's `map`.
    pub fn of(rules: &[Rule], graph: &Graph, map: Option<&Details>) -> Self {
        let tester = Tester { graph, map };
        let mut nodes = Staying::all(graph.node_count());
        let mut edges = Staying::all(graph.edge_count());
        let apply = |rule: &Rule| {
            rule.test.validate_for(rule.is_of_edges)?;
            let (Passed { rows, remark }, staying, kind) = match rule.is_of_edges {
                true => (tester.edges(&rule.test)?, &mut edges, "edge"),
                false => (tester.nodes(&rule.test)?, &mut nodes, "node"),
            };
            staying.apply(rule.effect, &rows);
            let first = rows.iter().position(|&passes| passes).map(|row| row as u32);
            Ok(Matched { first, remark: remark.or(first.is_none().then(|| format!("matches no {kind}"))) })
        };
        let of_rule = rules.iter().map(apply).collect();
        Self { visible: Visible::new(graph, nodes.finish(), edges.finish()), of_rule }
    }
}

/// Gathers the effects of rules, whose order does not matter.
struct Staying {
    /// Nothing until a rule keeps.
    kept: Option<Vec<bool>>,
    allowed: Vec<bool>,
}

impl Staying {
    fn all(rows: usize) -> Self {
        Self { kept: None, allowed: vec![true; rows] }
    }

    fn apply(&mut self, effect: Effect, passed: &[bool]) {
        let flags = match effect {
            Effect::Keep => self.kept.get_or_insert_with(|| vec![false; passed.len()]),
            Effect::Hide | Effect::Require => &mut self.allowed,
        };
        for (flag, &passes) in flags.iter_mut().zip(passed) {
            match effect {
                Effect::Keep => *flag |= passes,
                Effect::Hide => *flag &= !passes,
                Effect::Require => *flag &= passes,
            }
        }
    }

    fn finish(mut self) -> Vec<bool> {
        if let Some(kept) = self.kept.take() {
            self.apply(Effect::Require, &kept);
        }
        self.allowed
    }
}

struct Passed {
    /// By node or by edge.
    rows: Vec<bool>,
    remark: Option<String>,
}

impl From<Vec<bool>> for Passed {
    fn from(rows: Vec<bool>) -> Self {
        Self { rows, remark: None }
    }
}

struct Tester<'a> {
    graph: &'a Graph,
    map: Option<&'a Details>,
}

impl Tester<'_> {
    fn nodes(&self, test: &Test) -> Result<Passed, String> {
        let graph = self.graph;
        let all = (0..graph.node_count() as u32).into_par_iter().with_min_len(NODES_PER_TASK);
        let listed = |nodes: &[u32]| {
            let mut rows = vec![false; graph.node_count()];
            nodes.iter().for_each(|&node| rows[node as usize] = true);
            rows
        };
        let rows = match test {
            Test::Pick(pick) => self.picked(pick, RowKind::Nodes)?,
            Test::Name(name) => listed(&graph.nodes_called(name)),
            Test::Id(id) => all.map(|node| graph.ids.get(node) == id).collect(),
            Test::Text(_) | Test::Pattern(_) => {
                let regex = test.regex()?;
                // Threads that share one would queue for its scratch space.
                let matches = |own: &mut regex::Regex, node: u32| {
                    own.is_match(graph.ids.get(node)) || graph.labels.get(node).is_some_and(|label| own.is_match(label))
                };
                all.map_with(regex, matches).collect()
            }
            Test::Attribute(text) => {
                let comparison = Comparison::parse(text)?;
                match graph.node_attributes.column_ignoring_case(comparison.name) {
                    None if comparison.name.eq_ignore_ascii_case(LABEL) => {
                        let passes =
                            |node: u32| comparison.holds_for_any(&[graph.label(NodeId(node)), graph.title(node)]);
                        all.map(passes).collect()
                    }
                    column => return self.by_attribute(&comparison, column, "node", graph.node_count()),
                }
            }
            Test::Region(path) | Test::Outside(path) => {
                match self.map.and_then(|map| Some((map, map.geography.as_ref()?))) {
                    Some((map, geography)) => {
                        let is_named = regions_named(geography, path);
                        // Where no region has the name, nothing is outside it either, or a slip would hide every node.
                        let wanted = matches!(test, Test::Region(_)) || !is_named.contains(&true);
                        map.region_of.iter().map(|&region| is_named[region as usize] == wanted).collect()
                    }
                    None => listed(&[]),
                }
            }
        };
        Ok(rows.into())
    }

    fn edges(&self, test: &Test) -> Result<Passed, String> {
        let graph = self.graph;
        let [sources, targets] = match test {
            Test::Pick(pick) => return Ok(self.picked(pick, RowKind::Edges)?.into()),
            Test::Text(_) | Test::Pattern(_) => {
                let regex = test.regex()?;
                let mut rows = vec![false; graph.edge_count()];
                for (_, column) in &graph.edge_attributes.columns {
                    mark(
                        column,
                        &column.values.iter().map(|value| regex.is_match(value)).collect::<Vec<_>>(),
                        &mut rows,
                    );
                }
                return Ok(rows.into());
            }
            Test::Attribute(text) => {
                let comparison = Comparison::parse(text)?;
                let column = graph.edge_attributes.column_ignoring_case(comparison.name);
                return self.by_attribute(&comparison, column, "edge", graph.edge_count());
            }
            Test::Region(_) | Test::Outside(_) => {
                let ends = self.nodes(test)?.rows;
                [ends.clone(), ends]
            }
            Test::Name(text) | Test::Id(text) => {
                let (source, target) = text.split_once("->").unwrap_or_default();
                let kind = if matches!(test, Test::Id(_)) { Test::Id } else { Test::Name };
                [self.nodes(&kind(source.trim().to_owned()))?.rows, self.nodes(&kind(target.trim().to_owned()))?.rows]
            }
        };
        let leads = |from: u32, to: u32| sources[from as usize] && targets[to as usize];
        let edges = graph.edges.iter();
        Ok(edges
            .map(|edge| leads(edge.source, edge.target) || (!edge.directed && leads(edge.target, edge.source)))
            .collect::<Vec<_>>()
            .into())
    }

    fn picked(&self, pick: &Pick, kind: RowKind) -> Result<Vec<bool>, String> {
        let map = self.map.filter(|_| !pick.field.is_computed()).ok_or("it needs the metrics of a map")?;
        let column = table::Column::stored(&pick.field, kind, map);
        column.map(|column| pick.rows_that_pass(&column)).map_err(|_| format!("no {} has that attribute", kind.noun()))
    }

    /// Each value is tested once, however many of so many `rows` have it.
    fn by_attribute(
        &self,
        comparison: &Comparison<'_>,
        column: Option<&Column>,
        kind: &str,
        rows: usize,
    ) -> Result<Passed, String> {
        let mut passed = Passed::from(vec![false; rows]);
        match column {
            Some(column) => {
                let (values, remark) = comparison.values_that_pass(self.graph, column)?;
                mark(column, &values, &mut passed.rows);
                passed.remark = remark;
            }
            None => passed.remark = Some(format!("matches no {kind}, as none has the attribute `{}`", comparison.name)),
        }
        Ok(passed)
    }
}

/// Sets those of `rows` whose value in `column` is one of the `values` that are set.
fn mark(column: &Column, values: &[bool], rows: &mut [bool]) {
    for &(row, value) in &column.cells {
        rows[row as usize] |= values[value as usize];
    }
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
