//! A *filter* says which nodes and edges are [visible](Visible). It moves none of them, and changes no number.
//!
//! `matching` applies its rules. [`Map::filtered`](crate::Map::filtered) gives what is left new ranks and layers, and
//! `view` finds the dots, labels and lines of one view of that.

mod comparison;
mod matching;
mod pick;
mod ranking;
mod rising;
mod rule;
mod shown;
pub mod view;

use std::ops::Range;

pub use matching::{Matched, Matches};
pub use pick::{Choice, Pick};
pub use rule::{Effect, MakeTest, Rule, Test};

use crate::map::Details;
use crate::table::{Field, RowKind};
use graphmaps_graph::graph::Visible;
use graphmaps_graph::timeline::Timeline;
use graphmaps_graph::{Error, Graph, Progress, Result};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Filter {
    pub rules: Vec<Rule>,
    pub period: Option<Period>,
    /// Whether the nodes go that have no edge left.
    pub drops_isolated: bool,
}

/// A range of a graph's [`Timeline`].
#[derive(Clone, Debug, PartialEq)]
pub struct Period {
    /// Its key.
    pub timeline: String,
    pub range: Range<f64>,
}

impl Filter {
    pub fn is_empty(&self) -> bool {
        *self == Self::default()
    }

    /// Without the picks in the charts of metrics, which measure what this leaves; and those picks.
    pub fn split_at_metrics(&self) -> (Self, Vec<Rule>) {
        let is_of_a_metric = |rule: &Rule| matches!(&rule.test, Test::Pick(pick) if pick.field.is_computed());
        let (picks, rules) = self.rules.iter().cloned().partition(is_of_a_metric);
        (Self { rules, period: self.period.clone(), drops_isolated: self.drops_isolated }, picks)
    }

    /// The rule that was picked in the chart of a column.
    pub fn pick_of(&self, kind: RowKind, field: &Field) -> Option<(&Rule, &Pick)> {
        self.rules.iter().find_map(|rule| match &rule.test {
            Test::Pick(pick) if pick.field == *field && RowKind::of(rule.is_of_edges) == kind => Some((rule, pick)),
            _ => None,
        })
    }

    pub fn needs_regions(&self) -> bool {
        self.rules.iter().any(|rule| matches!(rule.test, Test::Region(_) | Test::Outside(_)))
    }

    /// What it leaves of `graph`. A rule about regions needs the details of its `map`.
    ///
    /// # Errors
    /// If a rule does not suit the graph, or no node is left.
    pub fn apply(&self, graph: &Graph, map: Option<&Details>, progress: &Progress) -> Result<Visible> {
        progress.begin("Filtering")?;
        let matches = Matches::of(&self.rules, graph, map);
        for (rule, matched) in self.rules.iter().zip(&matches.of_rule) {
            let invalid = |cause: &String| Error::InvalidRule { rule: rule.test.to_string(), cause: cause.clone() };
            if let Some(remark) = &matched.as_ref().map_err(invalid)?.remark {
                progress.note(format!("`{}` {remark}", rule.test));
            }
        }
        Some(self.finish(&matches, graph)).filter(|visible| visible.node_count() > 0).ok_or(Error::NothingLeft)
    }

    /// What it leaves of `graph`, given the `matches` of its rules. A period of a timeline that is gone hides nothing.
    pub fn finish(&self, matches: &Matches, graph: &Graph) -> Visible {
        let during = |period: &Period| {
            Some(Timeline::find(graph, &period.timeline)?.during(&period.range, graph, &matches.visible))
        };
        let visible = self.period.as_ref().and_then(during).unwrap_or_else(|| matches.visible.clone());
        if self.drops_isolated { visible.without_isolated(graph, |_| false) } else { visible }
    }
}
