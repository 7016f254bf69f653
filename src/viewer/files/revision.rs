//! A change to the filter or the diff of the open map.

use crate::source::Source;
use crate::viewer::origin::Origin;
use graphmaps_graph::Result;
use graphmaps_map::Map;
use graphmaps_map::filter::{Rule, Test};

#[derive(Clone)]
pub enum Revision {
    /// Show what has changed since this source, or without one no diff.
    Compare(Option<Source>),
    Add(Rule),
    Remove(Rule),
    /// Finding the rule for just this node takes a pass over all, which is too slow for a frame.
    HideNode(u32),
}

impl Revision {
    /// `shown` is the map that the user asked for this in.
    pub(super) fn apply(self, origin: &mut Origin, shown: &Map) -> Result<()> {
        match self {
            Self::Compare(before) => origin.before = before,
            Self::Add(rule) if origin.rules.contains(&rule) => {}
            Self::Add(rule) => origin.rules.push(rule),
            Self::Remove(rule) => origin.rules.retain(|known| *known != rule),
            Self::HideNode(node) => {
                Self::Add(Rule::hiding(Test::of_node(shown.graph()?, node))).apply(origin, shown)?;
            }
        }
        Ok(())
    }
}
