//! The rules of a saved filter.

use serde::{Deserialize, Serialize};

use graphmaps_map::filter::{Choice, Effect, Pick, Rule, Test};

#[derive(Serialize, Deserialize)]
pub struct SavedRule {
    keep: bool,
    /// Every node or edge must pass it, whatever other rules keep.
    #[serde(default, rename = "where")]
    is_required: bool,
    edges: bool,
    /// For a pick, its words.
    test: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pick: Option<SavedPick>,
}

/// It has values, or else a range, whose open ends are missing.
#[derive(Serialize, Deserialize)]
struct SavedPick {
    column: String,
    values: Option<Vec<String>>,
    from: Option<f64>,
    below: Option<f64>,
}

impl SavedPick {
    fn of(pick: &Pick) -> Self {
        let column = pick.field.to_string();
        let finite = |end: f64| Some(end).filter(|end| end.is_finite());
        match &pick.choice {
            Choice::Values(values) => Self { column, values: Some(values.clone()), from: None, below: None },
            Choice::Range(range) => Self { column, values: None, from: finite(range.start), below: finite(range.end) },
        }
    }

    fn restored(&self, text: &str) -> Result<Test, String> {
        let range = self.from.unwrap_or(f64::NEG_INFINITY)..self.below.unwrap_or(f64::INFINITY);
        let choice = self.values.clone().map_or(Choice::Range(range), Choice::Values);
        Ok(Test::Pick(Pick { field: self.column.parse()?, choice, text: text.to_owned() }))
    }
}

impl SavedRule {
    pub fn of(rule: &Rule) -> Self {
        let is_required = rule.effect == Effect::Require;
        let pick = if let Test::Pick(pick) = &rule.test { Some(SavedPick::of(pick)) } else { None };
        Self {
            keep: rule.effect != Effect::Hide,
            is_required,
            edges: rule.is_of_edges,
            test: rule.test.to_string(),
            pick,
        }
    }

    pub fn restored(&self) -> Result<Rule, String> {
        let effect = match (self.is_required, self.keep) {
            (true, _) => Effect::Require,
            (false, true) => Effect::Keep,
            (false, false) => Effect::Hide,
        };
        let test = self.pick.as_ref().map_or_else(|| self.test.parse(), |pick| pick.restored(&self.test))?;
        Ok(Rule { effect, is_of_edges: self.edges, test })
    }
}
