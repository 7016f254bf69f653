//! The rules of a saved filter.

use serde::{Deserialize, Serialize};

use graphmaps_map::filter::{Effect, Rule};

#[derive(Serialize, Deserialize)]
pub struct SavedRule {
    keep: bool,
    /// Every node or edge must pass it, whatever other rules keep.
    #[serde(default, rename = "where")]
    is_required: bool,
    edges: bool,
    test: String,
}

impl SavedRule {
    pub fn of(rule: &Rule) -> Self {
        let is_required = rule.effect == Effect::Require;
        Self { keep: rule.effect != Effect::Hide, is_required, edges: rule.is_of_edges, test: rule.test.to_string() }
    }

    pub fn restored(&self) -> Result<Rule, String> {
        let effect = match (self.is_required, self.keep) {
            (true, _) => Effect::Require,
            (false, true) => Effect::Keep,
            (false, false) => Effect::Hide,
        };
        Ok(Rule { effect, is_of_edges: self.edges, test: self.test.parse()? })
    }
}
