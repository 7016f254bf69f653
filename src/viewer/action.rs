//! What panels return. They only read the viewer's state, and [`App`](super::app::App) carries out what they ask for.

use std::path::PathBuf;

use super::commands::Command;
use super::document::{AnalysisEdit, DiagramEdit, Edit, TimeEdit};
use super::files::SaveKind;
use super::origin::Origin;
use crate::source::Source;
use graphmaps_scene::scene::notes::Hyperlink;

pub enum Action {
    /// One that a key or the menu can give too.
    Command(Command),
    Edit(Edit),
    Open(Box<Origin>),
    /// Open the same source as if for the first time.
    OpenAgain,
    CancelOpening,
    OpenLink(Hyperlink),
    Save(SaveKind, PathBuf),
    /// Stop offering to reload a source that has changed.
    IgnoreChange,
    /// Close the card that says what a reload has changed.
    DismissNews,
    /// Show what has changed since this source, or without one no diff.
    Compare(Option<Source>),
    /// Build a map of its own from what the filter leaves.
    OpenWhatIsLeft,
    /// Put the rows of the table on the clipboard.
    CopyRows,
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

impl From<DiagramEdit> for Action {
    fn from(edit: DiagramEdit) -> Self {
        Self::Edit(Edit::Diagram(edit))
    }
}

impl From<TimeEdit> for Action {
    fn from(edit: TimeEdit) -> Self {
        Self::Edit(Edit::Time(edit))
    }
}
