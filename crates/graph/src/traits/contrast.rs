//! Testing which features are more common in some rows than in the others.
//!
//! The test is the log-likelihood ratio of "Accurate Methods for the Statistics of Surprise and Coincidence" by
//! Dunning. It needs no least share, so it finds a word that only 2% of a large set have.

use std::cmp::Ordering;
use std::ops::Range;

use super::table::{LEAST_COUNT, Source, Table, Tally};

/// Chance reaches this ratio about once in 100,000 tests.
const LEAST_RATIO: f64 = 20.0;
/// In a large set, a slight difference is no chance either, but it says little. The odds must grow by this factor.
const LEAST_ODDS_RATIO: f64 = 3.0;
/// A range leaves out up to this share of the values at either end.
const TAIL: f64 = 0.1;
/// A range is no trait unless this share of the set lies in it.
const LEAST_IN_RANGE: f64 = 0.4;

#[derive(Clone)]
pub struct Finding {
    pub is_of_edges: bool,
    /// Its place in [`Table::sources`].
    pub source: usize,
    pub features: Range<u32>,
    /// As in a [`Trait`](super::Trait).
    pub count: usize,
    pub inside: f64,
    pub outside: f64,
    pub strength: f64,
    pub precision: f64,
    strength_in_graph: f64,
}

impl Finding {
    pub fn strongest_first(&self, other: &Self) -> Ordering {
        let by_strength =
            other.strength.total_cmp(&self.strength).then(other.strength_in_graph.total_cmp(&self.strength_in_graph));
        // Of two starts of the same titles, the longer has the higher number.
        by_strength.then((self.is_of_edges, other.features.start).cmp(&(other.is_of_edges, self.features.start)))
    }
}

/// So many rows have a feature, among so many.
#[derive(Clone, Copy)]
struct Share {
    count: f64,
    among: f64,
}

impl Share {
    fn without(self, part: Self) -> Self {
        Self { count: self.count - part.count, among: self.among - part.among }
    }

    fn fraction(self) -> f64 {
        self.count / self.among.max(1.0)
    }

    /// The logarithm of how likely it is, if each row has the feature with the chance that it has here.
    fn log_likelihood(self) -> f64 {
        let term = |count: f64| if count > 0.0 { count * (count / self.among).ln() } else { 0.0 };
        term(self.count) + term(self.among - self.count)
    }

    /// The ratio against the rest of the `whole`, or zero if it does not stand out. Each row counts for `weight`.
    fn ratio_in(self, whole: Self, weight: f64) -> f64 {
        let rest = whole.without(self);
        if self.count * (rest.among - rest.count) <= LEAST_ODDS_RATIO * rest.count * (self.among - self.count) {
            return 0.0;
        }
        let ratio = 2.0 * weight * (self.log_likelihood() + rest.log_likelihood() - whole.log_likelihood());
        if ratio >= LEAST_RATIO { ratio } else { 0.0 }
    }
}

/// What sets the rows of `own` apart, in no order. They are a part of the `surroundings`, or else of the whole table.
pub fn findings(table: &Table, own: &Tally, surroundings: Option<&Tally>) -> Vec<Finding> {
    let sum = |tally: &Tally, features: &Range<u32>| -> f64 {
        features.clone().filter_map(|feature| tally.counts.get(&feature)).map(|&count| f64::from(count)).sum()
    };
    let total = |features: &Range<u32>| features.clone().map(|at| f64::from(table.totals[at as usize])).sum::<f64>();
    let rows = table.features_of.len() as f64;
    // A range is tested among the rows that have any of `all` bins, so that missing values make no trait.
    let test = |source: usize, features: Range<u32>, all: Option<&Range<u32>>| {
        let share_of = |tally: &Tally| Share {
            count: sum(tally, &features),
            among: all.map_or(tally.rows as f64, |all| sum(tally, all)),
        };
        let inside = share_of(own);
        let whole = Share { count: total(&features), among: all.map_or(rows, total) };
        // What many other sets have too says less about this one. That goes less for a word, which few have anyway.
        let strength_in = |outer: Share| {
            let precision = inside.count / outer.count.max(1.0);
            let term = table.terms.get(features.start as usize);
            inside.ratio_in(outer, table.weight) * term.map_or(precision, |term| term.kind.worth() * precision.sqrt())
        };
        let around = surroundings.map_or(whole, share_of);
        let strength = strength_in(around);
        let strength_in_graph = strength_in(whole);
        let inside = Share { among: own.rows as f64, ..inside };
        let outside = Share { among: rows, ..whole }.without(inside).fraction();
        let is_trait = (strength > 0.0 || strength_in_graph > 0.0) && inside.fraction() > outside;
        is_trait.then_some(Finding {
            is_of_edges: table.is_of_edges,
            source,
            features,
            count: inside.count as usize,
            inside: inside.fraction(),
            outside,
            strength,
            precision: inside.count / around.count,
            strength_in_graph,
        })
    };

    let mut findings = Vec::new();
    let mut with_ranges = Vec::new();
    for (&feature, &count) in &own.counts {
        let source = table.sources.partition_point(|(features, _)| features.end <= feature);
        match table.sources[source].1 {
            Source::Ranges { .. } => with_ranges.push(source),
            _ if count >= LEAST_COUNT => findings.extend(test(source, feature..feature + 1, None)),
            _ => {}
        }
    }
    with_ranges.sort_unstable();
    with_ranges.dedup();
    for source in with_ranges {
        let bins = &table.sources[source].0;
        findings.extend(test(source, middle(own, bins), Some(bins)).filter(|found| found.inside >= LEAST_IN_RANGE));
    }
    findings
}

/// The `bins` without those of the two tails of `tally`.
fn middle(tally: &Tally, bins: &Range<u32>) -> Range<u32> {
    let count = |bin: u32| f64::from(tally.counts.get(&bin).copied().unwrap_or(0));
    let tail = TAIL * bins.clone().map(count).sum::<f64>();
    let is_past_the_tail = || {
        let mut passed = 0.0;
        move |&bin: &u32| {
            passed += count(bin);
            passed > tail
        }
    };
    let first = bins.clone().find(is_past_the_tail()).unwrap_or(bins.start);
    first..bins.clone().rev().find(is_past_the_tail()).map_or(bins.end, |last| last + 1)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_ratio_is_that_of_a_g_test() {
        // scipy.stats.chi2_contingency([[30, 70], [20, 880]], correction=False, lambda_="log-likelihood")
        let ratio = Share { count: 30.0, among: 100.0 }.ratio_in(Share { count: 50.0, among: 1000.0 }, 1.0);
        assert!((ratio - 83.04).abs() < 0.01, "{ratio}");
    }
}
