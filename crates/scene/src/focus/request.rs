//! What a focus diagram is asked to show.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::scope::MOST_LAYERS;
use crate::scene::highlight::Selection;
use graphmaps_graph::graph::Nesting;

/// Only the edges of so many nodes can be added. Beyond that, those of the earliest go again.
const MOST_ADDED: usize = 20;

/// A subject, and what the user has opened in its diagram since.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Focus {
    /// An empty one stands for the whole graph.
    pub subject: Selection,
    /// The latest last.
    pub steps: Vec<Step>,
    /// Whether it also shows the edges among its nodes that are no part of the subject.
    pub has_all_edges: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Step {
    Unfold(ListId),
    /// Show this range of a list that is too long, or as much of its end as there is room for.
    More(ListId, Range<usize>),
    /// Add the edges on one side of a node.
    Add(u32, Side),
}

/// The edges that point to a node, or those that leave it. One without a direction counts as leaving.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Side {
    In,
    Out,
}

impl Side {
    pub const BOTH: [Self; 2] = [Self::In, Self::Out];

    /// Which way its nodes lie, along the layers.
    pub(super) fn sign(self) -> i32 {
        if self == Self::In { -1 } else { 1 }
    }
}

/// A *section* is some nodes that are folded together.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum SectionId {
    /// 0 is the subject itself. The others lie so many steps before it or after it.
    Layer(i32),
    /// Those that came with a [`Step::Add`].
    Added(u32, Side),
}

/// A *list* is what lies straight inside one region, within one section. `WHOLE` stands for the section's outermost.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ListId {
    pub section: SectionId,
    pub region: u32,
}

impl Focus {
    pub fn of(subject: Selection) -> Self {
        Self { subject, ..Self::default() }
    }

    /// Opens `region` and those round it, wherever the subject has nodes of it.
    pub fn unfold_everywhere(&mut self, region: u32) {
        let lists = (-MOST_LAYERS..=MOST_LAYERS).map(|layer| ListId { section: SectionId::Layer(layer), region });
        self.steps.extend(lists.map(Step::Unfold));
    }

    pub fn take(&mut self, step: Step) {
        self.steps.push(step);
        let is_added = |step: &Step| matches!(step, Step::Add(..));
        if self.steps.iter().filter(|step| is_added(step)).count() > MOST_ADDED
            && let Some(earliest) = self.steps.iter().position(is_added)
        {
            self.steps.remove(earliest);
        }
    }

    /// Forgets that `list`, or anything in it, was opened.
    pub(super) fn fold(&mut self, list: ListId, regions: &Nesting) {
        let is_inside = |other: &ListId| other.section == list.section && regions.holds(list.region, other.region);
        self.steps.retain(|step| !matches!(step, Step::Unfold(other) | Step::More(other, _) if is_inside(other)));
    }
}

impl Step {
    /// The same step for a graph whose nodes and regions have other numbers, if it has those of this one.
    pub fn renumbered(&self, node: impl Fn(u32) -> Option<u32>, region: impl Fn(u32) -> Option<u32>) -> Option<Self> {
        let list = |list: &ListId| {
            let section = match list.section {
                SectionId::Added(from, side) => SectionId::Added(node(from)?, side),
                layer => layer,
            };
            Some(ListId { section, region: region(list.region)? })
        };
        Some(match self {
            Self::Unfold(own) => Self::Unfold(list(own)?),
            Self::More(own, range) => Self::More(list(own)?, range.clone()),
            Self::Add(from, side) => Self::Add(node(*from)?, *side),
        })
    }
}
