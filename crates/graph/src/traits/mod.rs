//! What sets some nodes apart from the rest of their graph.
//!
//! A *feature* is something that a node or an edge has or lacks: a word in its title, a value of an attribute, or a
//! number or a date in some bin. A *trait* of a set of nodes is a feature, or a range of bins, that is far more common
//! inside the set than outside it. A [`Describer`] indexes all features once, and can then describe any set.

mod columns;
mod contrast;
mod phrases;
mod table;
mod words;

use std::ops::Range;

use rustc_hash::FxHashMap;

pub use phrases::Phrase;

use crate::Graph;
use contrast::Finding;
use table::{Source, Table, Tally};

/// A description has at most so many traits, and so many of one attribute.
const MOST_TRAITS: usize = 12;
const MOST_OF_ONE_ATTRIBUTE: usize = 3;
/// Many findings are only other forms of one word. No more than these are looked at.
const MOST_FINDINGS: usize = 60;
/// So many titles tell how a word is usually spelled.
const TITLES_FOR_SPELLING: usize = 5;

/// What a trait is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum TraitKind {
    /// A word of titles, the start of an identifier such as `libqt*`, or an extension such as `*.sys`.
    Word,
    /// A value of an attribute.
    Value,
    /// A range of an attribute's numbers.
    Numbers,
    /// A range of an attribute's dates, in whole years, months or days.
    Dates,
}

#[derive(Clone, Debug)]
pub struct Trait {
    pub kind: TraitKind,
    /// Nothing for a word.
    pub attribute: Option<String>,
    /// Whether it is a trait of the edges between the nodes.
    pub is_of_edges: bool,
    /// The word, the value, or the range as in `1968–1976`.
    pub value: String,
    /// The first and the last value of a range.
    pub range: Option<[String; 2]>,
    /// How many inside have it, and their share.
    pub count: usize,
    pub inside: f64,
    /// Its share in the rest of the graph.
    pub outside: f64,
    /// How well it tells the set from its surroundings. It is zero if it only tells both from the rest of the graph.
    pub strength: f64,
    /// Of all in the surroundings that have it, the share that is in the set.
    pub precision: f64,
    features: Range<u32>,
}

impl Trait {
    /// Such as `android`, `country SWE` or `edge date 1968–1976`.
    pub fn text(&self) -> String {
        match &self.attribute {
            Some(attribute) if self.is_of_edges => format!("edge {attribute} {}", self.value),
            Some(attribute) => format!("{attribute} {}", self.value),
            None => self.value.clone(),
        }
    }
}

/// Which features a [`Describer`] indexes.
#[derive(Clone, Copy, PartialEq)]
pub enum Scope {
    All,
    /// Words, the values of nodes, and dates. The others make poor names, and take time.
    ForNames,
}

pub struct Describer {
    nodes: Table,
    edges: Table,
}

/// Some nodes, with the counts of their features and of those of their edges.
pub struct Subset<'a> {
    members: &'a [u32],
    nodes: Tally,
    edges: Tally,
}

impl Describer {
    pub fn new(graph: &Graph, scope: Scope) -> Self {
        let (nodes, edges) = rayon::join(|| Table::of_nodes(graph, scope), || Table::of_edges(graph, scope));
        Self { nodes, edges }
    }

    /// If not, a [subset](Self::subset) needs no edges.
    pub fn describes_edges(&self) -> bool {
        !self.edges.sources.is_empty()
    }

    /// `edges` are those with both ends among the `nodes`.
    pub fn subset<'a>(&self, nodes: &'a [u32], edges: &[u32]) -> Subset<'a> {
        Subset { members: nodes, nodes: self.nodes.tally(nodes), edges: self.edges.tally(edges) }
    }

    /// The traits of `subset`, strongest first. If it is part of a larger one, those that tell it from the rest of
    /// these `surroundings` come before all others.
    pub fn describe(&self, graph: &Graph, subset: &Subset<'_>, surroundings: Option<&Subset<'_>>) -> Vec<Trait> {
        let of_nodes = contrast::findings(&self.nodes, &subset.nodes, surroundings.map(|outer| &outer.nodes));
        let of_edges = contrast::findings(&self.edges, &subset.edges, surroundings.map(|outer| &outer.edges));
        let mut findings = [of_nodes, of_edges].concat();
        findings.sort_unstable_by(Finding::strongest_first);

        let mut traits: Vec<Trait> = Vec::new();
        let mut of_attribute = FxHashMap::<_, usize>::default();
        findings.retain(|finding| {
            let earlier = of_attribute.entry((finding.is_of_edges, finding.source)).or_default();
            *earlier += 1;
            *earlier <= MOST_OF_ONE_ATTRIBUTE || matches!(self.source_of(finding), Source::Titles)
        });
        for finding in findings.iter().take(MOST_FINDINGS) {
            let found = self.put_into_words(graph, finding, subset);
            let is_other_form = |earlier: &Trait| {
                [earlier.kind, found.kind] == [TraitKind::Word; 2] && words::are_alike(&earlier.value, &found.value)
            };
            if !traits.iter().any(is_other_form) {
                traits.push(found);
            }
            if traits.len() == MOST_TRAITS {
                break;
            }
        }
        traits
    }

    /// About what share of the nodes of `subset` that have the trait `own` have one of the `others` too.
    pub fn overlap(&self, subset: &Subset<'_>, own: &Trait, others: &[&Trait]) -> f64 {
        const SAMPLE: usize = 24;
        let holders = self.holders(subset, own, SAMPLE);
        let has_other =
            |&&node: &&u32| others.iter().any(|other| !other.is_of_edges && self.nodes.has(node, &other.features));
        holders.iter().filter(has_other).count() as f64 / holders.len().max(1) as f64
    }

    /// Up to so many nodes that have a trait, from all over `subset`.
    fn holders(&self, subset: &Subset<'_>, wanted: &Trait, most: usize) -> Vec<u32> {
        let members = if wanted.is_of_edges { &[] } else { subset.members };
        let step = (wanted.count / most).max(1);
        let spread = (0..step).flat_map(|start| members.iter().skip(start).step_by(step));
        spread.copied().filter(|&node| self.nodes.has(node, &wanted.features)).take(most).collect()
    }

    fn source_of(&self, finding: &Finding) -> &Source {
        let table = if finding.is_of_edges { &self.edges } else { &self.nodes };
        &table.sources[finding.source].1
    }

    fn put_into_words(&self, graph: &Graph, finding: &Finding, subset: &Subset<'_>) -> Trait {
        let Finding { is_of_edges, count, inside, outside, strength, precision, .. } = *finding;
        let features = finding.features.clone();
        let mut found = Trait {
            kind: TraitKind::Word,
            attribute: None,
            is_of_edges,
            value: String::new(),
            range: None,
            count,
            inside,
            outside,
            strength,
            precision,
            features,
        };
        let table = if is_of_edges { &self.edges } else { &self.nodes };
        let (all, source) = &table.sources[finding.source];
        let first = (found.features.start - all.start) as usize;
        match source {
            Source::Titles => found.value = self.spelling(graph, subset, &found, TITLES_FOR_SPELLING),
            Source::Values { attribute, values } => {
                found.kind = TraitKind::Value;
                found.attribute = Some(attribute.clone());
                found.value.clone_from(&values[first]);
            }
            Source::Ranges { attribute, kind, bins } => {
                let [low, _] = &bins[first];
                let [_, high] = &bins[first + found.features.len() - 1];
                // A dash would be lost among those of dates and of negative numbers.
                let joint = if low.contains('-') || high.contains('-') { " to " } else { "–" };
                found.kind = *kind;
                found.attribute = Some(attribute.clone());
                found.value = if low == high { low.clone() } else { format!("{low}{joint}{high}") };
                found.range = Some([low.clone(), high.clone()]);
            }
        }
        found
    }
}

#[cfg(test)]
mod tests;
