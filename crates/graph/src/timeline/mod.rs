//! When the nodes and edges of a graph exist, and what a range of time leaves of them.
//!
//! A time is one of the [calendar](crate::calendar), or a mere number in a file that counts in steps.

mod bins;
#[cfg(test)]
mod tests;

use std::ops::Range;

pub use bins::{Bins, Step};

use crate::Graph;
use crate::calendar::Unit;
use crate::graph::typed::{SPELLS, Spell, Typed};
use crate::graph::{Attributes, Column, Visible};

/// Two columns of dates whose names differ by these words hold the two ends of an interval.
const ENDS: [[&str; 2]; 6] =
    [["start", "end"], ["begin", "end"], ["from", "to"], ["from", "until"], ["born", "died"], ["birth", "death"]];

/// One way in which a graph has times: a column of dates, two that make intervals, or the spells of GEXF and Pajek.
#[derive(Clone, Debug, PartialEq)]
pub struct Timeline {
    /// Such as `edge:date`, `node:born` or `spells`. It finds the timeline again in a graph that was read anew.
    pub key: String,
    /// For people.
    pub name: String,
    /// How exact its dates are. Nothing if its times are mere numbers.
    pub unit: Option<Unit>,
    of_nodes: Option<Times>,
    of_edges: Option<Times>,
}

/// Columns go by their places among the attributes.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Times {
    Instants(usize),
    Intervals([usize; 2]),
    Spells(usize),
}

impl Timeline {
    /// Spells first, then the dates of edges, then those of nodes. The first call parses all columns.
    pub fn all(graph: &Graph) -> Vec<Self> {
        let mut found = Vec::from_iter(Self::of_spells(graph));
        found.extend(Self::of_dates(graph, true));
        found.extend(Self::of_dates(graph, false));
        found
    }

    pub fn find(graph: &Graph, key: &str) -> Option<Self> {
        Self::all(graph).into_iter().find(|timeline| timeline.key == key)
    }

    fn of_spells(graph: &Graph) -> Option<Self> {
        let first = |attributes: &Attributes| {
            let mut columns: Vec<_> = attributes.columns.iter().enumerate().collect();
            // GEXF's `timestamps` and `intervals` are only a part of what its reader has gathered there.
            columns.sort_by_key(|(_, (name, _))| name != SPELLS);
            columns.into_iter().find_map(|(place, (name, column))| match graph.typed(name, column) {
                Typed::Spells(spells) => Some((Times::Spells(place), spells.are_dates)),
                _ => None,
            })
        };
        let of_nodes = first(&graph.node_attributes);
        let of_edges = first(&graph.edge_attributes);
        let (_, are_dates) = of_edges.or(of_nodes)?;
        let if_alike = |found: Option<(Times, bool)>| found.filter(|own| own.1 == are_dates).map(|own| own.0);
        Some(Self {
            key: "spells".to_owned(),
            name: "Lifetimes".to_owned(),
            unit: are_dates.then_some(Unit::Second),
            of_nodes: if_alike(of_nodes),
            of_edges: if_alike(of_edges),
        })
    }

    fn of_dates(graph: &Graph, is_of_edges: bool) -> Vec<Self> {
        let (attributes, kind) =
            if is_of_edges { (&graph.edge_attributes, "edge") } else { (&graph.node_attributes, "node") };
        let with_unit = |(place, (name, column)): (usize, &(String, Column))| match graph.typed(name, column) {
            Typed::Dates(dates) => Some((place, dates.unit)),
            _ => None,
        };
        let dated: Vec<(usize, Unit)> = attributes.columns.iter().enumerate().filter_map(with_unit).collect();
        let name = |place: usize| attributes.columns[place].0.as_str();
        let is_pair = |first: usize, last: usize| {
            let [first, last] = [first, last].map(|place| name(place).to_lowercase());
            ENDS.iter().any(|[start, end]| first.contains(start) && first.replace(start, end) == last)
        };
        let timeline = |&(place, unit): &(usize, Unit)| {
            let (times, title, unit) = match dated.iter().find(|&&(last, _)| is_pair(place, last)) {
                Some(&(last, other_unit)) => (
                    Times::Intervals([place, last]),
                    format!("{} to {}", name(place), name(last)),
                    unit.min(other_unit),
                ),
                None => (Times::Instants(place), name(place).to_owned(), unit),
            };
            Self {
                key: format!("{kind}:{}", name(place)),
                name: if is_of_edges { title } else { format!("{title} of nodes") },
                unit: Some(unit),
                of_nodes: Some(times).filter(|_| !is_of_edges),
                of_edges: Some(times).filter(|_| is_of_edges),
            }
        };
        // GEXF's `start` and `end` are among the spells already.
        let has_spells = attributes.column(SPELLS).is_some();
        let is_covered = |place: usize| {
            dated.iter().any(|&(first, _)| is_pair(first, place))
                || (has_spells && ["start", "end", "startopen", "endopen", "timestamp"].contains(&name(place)))
        };
        dated.iter().filter(|&&(place, _)| !is_covered(place)).map(timeline).collect()
    }

    /// Whether its histogram counts edges, and not nodes.
    pub fn counts_edges(&self) -> bool {
        self.of_edges.is_some()
    }

    /// Visits each spell of the edges, or of the nodes, with its row. An instant is a spell without length.
    fn for_each_spell(&self, graph: &Graph, is_of_edges: bool, mut visit: impl FnMut(u32, Spell)) {
        let (times, attributes, rows) = match is_of_edges {
            true => (self.of_edges, &graph.edge_attributes, graph.edge_count()),
            false => (self.of_nodes, &graph.node_attributes, graph.node_count()),
        };
        let typed = |place: usize| {
            let (name, column) = &attributes.columns[place];
            (column, graph.typed(name, column))
        };
        match times {
            Some(Times::Instants(place)) if let (column, Typed::Dates(dates)) = typed(place) => {
                for &(row, value) in &column.cells {
                    if let Some(time) = dates.of_value[value as usize] {
                        visit(row, [time as f64; 2]);
                    }
                }
            }
            Some(Times::Spells(place)) if let (column, Typed::Spells(spells)) = typed(place) => {
                for &(row, value) in &column.cells {
                    spells.of_value[value].iter().for_each(|&spell| visit(row, spell));
                }
            }
            Some(Times::Intervals(places)) => {
                let columns = places.map(typed);
                for row in 0..rows as u32 {
                    let [first, last] = columns.map(|(column, typed)| match typed {
                        Typed::Dates(dates) => dates.of_value[column.value_of(row)? as usize].map(|time| time as f64),
                        _ => None,
                    });
                    if first.or(last).is_some() {
                        visit(row, [first.unwrap_or(f64::NEG_INFINITY), last.unwrap_or(f64::INFINITY)]);
                    }
                }
            }
            _ => {}
        }
    }

    /// For each edge, or each node, whether it exists at some time in `range`. Nothing for one without a time.
    fn presence(&self, graph: &Graph, is_of_edges: bool, range: &Range<f64>) -> Vec<Option<bool>> {
        let mut found = vec![None; if is_of_edges { graph.edge_count() } else { graph.node_count() }];
        self.for_each_spell(graph, is_of_edges, |row, [first, last]| {
            *found[row as usize].get_or_insert(false) |= first < range.end && last >= range.start;
        });
        found
    }

    /// What `range` leaves of the `visible` nodes and edges. A node without a time is there when it has an edge.
    pub fn during(&self, range: &Range<f64>, graph: &Graph, visible: &Visible) -> Visible {
        let nodes = self.presence(graph, false, range);
        let edges = self.presence(graph, true, range);
        // Among lasting edges, one without a time lasts for ever. Among events, nobody knows when it happened.
        let keeps_undated = !matches!(self.of_edges, Some(Times::Instants(_)));
        let present = visible.narrowed(
            graph,
            |node| nodes[node as usize] != Some(false),
            |edge| edges[edge as usize].unwrap_or(keeps_undated),
        );
        present.without_isolated(graph, |node| nodes[node as usize].is_some())
    }

    /// The ways to cut it into bins, finest first. It has none if all happens at once.
    pub fn bins(&self, graph: &Graph) -> Vec<Bins> {
        let mut extent = bins::Extent::default();
        for is_of_edges in [false, true] {
            self.for_each_spell(graph, is_of_edges, |_, spell| spell.into_iter().for_each(|time| extent.add(time)));
        }
        extent.bins(self.unit)
    }

    /// For each of `bins`, how many of the `visible` edges, or else nodes, exist in it.
    pub fn histogram(&self, bins: &Bins, graph: &Graph, visible: &Visible) -> Vec<u32> {
        let is_of_edges = self.counts_edges();
        let mut changes = vec![0i64; bins.len() + 1];
        // The last row, and the bin behind those in which it has been counted.
        let mut counted = (u32::MAX, 0);
        self.for_each_spell(graph, is_of_edges, |row, spell| {
            let Range { start, end } = bins.meeting(spell);
            let start = if counted == (row, start + 1) { start + 1 } else { start };
            if start < end && if is_of_edges { visible.has_edge(row) } else { visible.has_node(row) } {
                changes[start] += 1;
                changes[end] -= 1;
                counted = (row, end);
            }
        });
        let running = |count: &mut i64, change: &i64| {
            *count += change;
            Some(*count as u32)
        };
        changes[..bins.len()].iter().scan(0, running).collect()
    }
}
