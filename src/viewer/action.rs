//! What panels return. They only read the viewer's state, and [`App`](super::app::App) carries out what they ask for.

use std::path::PathBuf;

use super::commands::Command;
use super::document::{AnalysisEdit, Edit};
use super::files::SaveKind;
use super::origin::Origin;

pub enum Action {
    /// One that a key or the menu can give too.
    Command(Command),
    Edit(Edit),
    Open(Box<Origin>),
    CancelOpening,
    Save(SaveKind, PathBuf),
    /// Stop offering to reload a source that has changed.
    IgnoreChange,
}

impl From<Command> for Action {
    fn from(command: Command) -> Self {
        Self::Command(command)
    }
}

impl From<Edit> for Action {
    fn from(edit: Edit) -> Self {
        Self::Edit(edit)
    }
}

impl From<AnalysisEdit> for Action {
    fn from(edit: AnalysisEdit) -> Self {
        Self::Edit(Edit::Analysis(edit))
    }
}
