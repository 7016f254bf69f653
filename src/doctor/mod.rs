//! The checks of `graphmaps doctor`: what this machine is, whether it draws maps as it should, and how fast it is.

mod building;
#[cfg(feature = "viewer")]
mod graphics;
#[cfg(feature = "viewer")]
mod pictures;
mod system;

use std::path::Path;

use serde::Serialize;
use serde_json::{Value, json};

pub use building::generated_graph;

use crate::{Graph, Result};

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Status {
    Ok,
    /// All works, but the user may want to change something.
    Note,
    Failed,
}

/// What one check has found.
#[derive(Debug, Serialize)]
pub struct Finding {
    pub name: &'static str,
    pub status: Status,
    pub text: String,
    /// What to do about a note or a failure.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub advice: Option<String>,
    /// An object with the facts of `text`.
    #[serde(flatten)]
    pub facts: Value,
}

impl Finding {
    fn ok(name: &'static str, text: impl Into<String>) -> Self {
        Self { name, status: Status::Ok, text: text.into(), advice: None, facts: json!({}) }
    }

    fn with_facts(self, facts: Value) -> Self {
        Self { facts, ..self }
    }

    fn noting(self, advice: impl Into<String>) -> Self {
        Self { status: Status::Note, advice: Some(advice.into()), ..self }
    }

    fn failing(self, advice: impl Into<String>) -> Self {
        Self { status: Status::Failed, advice: Some(advice.into()), ..self }
    }
}

/// Is given each finding at once, since a faulty driver can end the process before the next.
pub type Report<'a> = dyn FnMut(Finding) -> Result<()> + 'a;

/// Runs all checks. It times builds of `graph`, and saves the pictures that it draws in a `folder`.
pub fn examine(graph: &Graph, folder: Option<&Path>, report: &mut Report<'_>) -> Result<()> {
    system::describe().into_iter().try_for_each(&mut *report)?;
    examine_graphics(folder, report)?;
    report(building::time(graph)?)
}

#[cfg(feature = "viewer")]
use graphics::examine as examine_graphics;

#[cfg(not(feature = "viewer"))]
fn examine_graphics(_: Option<&Path>, report: &mut Report<'_>) -> Result<()> {
    let advice = "For the window, PNG and PDF, install graphmaps with its default features.";
    report(Finding::ok("adapter", "not looked for, as this build lacks the feature `viewer`").noting(advice))
}
