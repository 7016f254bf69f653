//! The features of all nodes, or of all edges, by number.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::words::{self, Term};
use super::{Scope, TraitKind, columns};
use crate::csr::Csr;
use crate::graph::Attributes;
use crate::{Graph, NodeId};

/// What fewer nodes or edges have is no trait, however rare it is elsewhere.
pub const LEAST_COUNT: u32 = 3;

/// Where some features come from.
pub enum Source {
    Titles,
    Values {
        attribute: String,
        values: Vec<String>,
    },
    /// Each bin has its least and its greatest value, and they rise.
    Ranges {
        attribute: String,
        kind: TraitKind,
        bins: Vec<[String; 2]>,
    },
}

#[derive(Default)]
pub struct Table {
    pub is_of_edges: bool,
    /// What a row counts for as evidence. The edges of a node tend to be alike, so together they count as one.
    pub weight: f64,
    /// Each with the numbers of its features, in rising order.
    pub sources: Vec<(Range<u32>, Source)>,
    /// By feature, how many rows have it.
    pub totals: Vec<u32>,
    /// The features of titles, which have the first numbers.
    pub terms: Vec<Term>,
    pub features_of: Csr<u32>,
}

/// How many of some rows have each feature.
pub struct Tally {
    pub rows: usize,
    pub counts: FxHashMap<u32, u32>,
}

impl Table {
    pub fn of_nodes(graph: &Graph, scope: Scope) -> Self {
        let mut table = Self { weight: 1.0, ..Self::default() };
        let mut cells = table.add_titles(graph);
        table.add_columns(graph, &graph.node_attributes, scope, &mut cells);
        table.filled(graph.node_count(), &cells)
    }

    pub fn of_edges(graph: &Graph, scope: Scope) -> Self {
        let weight = (graph.node_count() as f64 / graph.edge_count() as f64).min(1.0);
        let mut table = Self { is_of_edges: true, weight, ..Self::default() };
        let mut cells = Vec::new();
        table.add_columns(graph, &graph.edge_attributes, scope, &mut cells);
        table.filled(if cells.is_empty() { 0 } else { graph.edge_count() }, &cells)
    }

    /// Returns the pairs of a node and a feature.
    fn add_titles(&mut self, graph: &Graph) -> Vec<(u32, u32)> {
        /// Reading a title takes about as long as so many steps of a simple loop.
        const WORK_PER_TITLE: usize = 20;
        let fill = |(): &mut (), node: u32, terms: &mut Vec<Term>| {
            let start = terms.len();
            if !graph.styles[node as usize].invisible {
                words::for_each_term(&words::readable(graph.title(node)), |term, _| {
                    if !terms[start..].contains(&term) {
                        terms.push(term);
                    }
                });
            }
        };
        let terms_of = Csr::from_rows(graph.node_count(), WORK_PER_TITLE * graph.node_count(), || (), fill);

        let mut numbers = FxHashMap::default();
        let mut counts: Vec<(Term, u32)> = Vec::new();
        let numbers_of = terms_of.map(|&term| {
            let number = *numbers.entry(term).or_insert_with(|| {
                counts.push((term, 0));
                counts.len() as u32 - 1
            });
            counts[number as usize].1 += 1;
            number
        });
        let feature_of = |&(term, count): &(Term, u32)| {
            (count >= LEAST_COUNT).then(|| {
                self.terms.push(term);
                self.terms.len() as u32 - 1
            })
        };
        let features: Vec<Option<u32>> = counts.iter().map(feature_of).collect();
        self.add_source(Source::Titles, self.terms.len());
        let mut cells = Vec::new();
        for (numbers, node) in numbers_of.rows().zip(0..) {
            cells.extend(numbers.iter().filter_map(|&number| Some((node, features[number as usize]?))));
        }
        cells
    }

    fn add_columns(&mut self, graph: &Graph, attributes: &Attributes, scope: Scope, cells: &mut Vec<(u32, u32)>) {
        for (name, column) in attributes.columns.iter().filter(|(name, _)| columns::is_data(graph, name)) {
            // The labels came from such a column, so its words are counted already.
            let is_label = |(row, value): (u32, &str)| graph.label(NodeId(row)) == value;
            if !self.is_of_edges && column.iter().all(is_label) {
                continue;
            }
            let Some(found) = columns::features(graph, name, column, self.is_of_edges, scope) else { continue };
            let first = self.add_source(found.source, found.count);
            let feature = |&(row, value): &(u32, u32)| Some((row, first + found.of_value[value as usize]?));
            cells.extend(column.cells.iter().filter_map(feature));
        }
    }

    /// Returns the number of the first of so many `features`.
    fn add_source(&mut self, source: Source, features: usize) -> u32 {
        let first = self.totals.len() as u32;
        self.totals.resize(self.totals.len() + features, 0);
        self.sources.push((first..self.totals.len() as u32, source));
        first
    }

    fn filled(mut self, rows: usize, cells: &[(u32, u32)]) -> Self {
        for &(_, feature) in cells {
            self.totals[feature as usize] += 1;
        }
        Self { features_of: Csr::group(rows, cells.iter().copied()), ..self }
    }

    pub fn tally(&self, rows: &[u32]) -> Tally {
        let mut counts = FxHashMap::default();
        if !self.features_of.items.is_empty() {
            for &feature in rows.iter().flat_map(|&row| &self.features_of[row]) {
                *counts.entry(feature).or_default() += 1;
            }
        }
        Tally { rows: rows.len(), counts }
    }

    /// Whether `row` has any of `features`.
    pub fn has(&self, row: u32, features: &Range<u32>) -> bool {
        self.features_of[row].iter().any(|feature| features.contains(feature))
    }
}
