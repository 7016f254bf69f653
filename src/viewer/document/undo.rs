//! Undoing and redoing changes to the filter, the selection, the style and the names of regions.

use super::metric_view::ViewId;
use super::{AnalysisEdit, Appearance, Document, Edit, History, RegionNames, Revisit};
use graphmaps_map::filter::Filter;
use graphmaps_scene::scene::highlight::Selection;
use graphmaps_scene::scene::metrics::marks::{BrushMark, MarkFilter};

/// All that an undo brings back.
#[derive(PartialEq)]
pub struct State {
    filter: Filter,
    marks: Vec<(ViewId, BrushMark)>,
    mark_filter: MarkFilter,
    selection: Selection,
    /// Which cards show is no part of it.
    style: Appearance,
    names: RegionNames,
}

pub struct UndoStack {
    states: History<State>,
    /// Whether a drag or a playback has left a state here already. All its changes are undone at once.
    is_in_gesture: bool,
}

impl Default for UndoStack {
    fn default() -> Self {
        Self { states: History::new(), is_in_gesture: false }
    }
}

impl UndoStack {
    pub(super) fn end_gesture(&mut self) {
        self.is_in_gesture = false;
    }
}

impl Edit {
    /// These come in every frame, so they are not worth a look at the state.
    fn is_passing(&self) -> bool {
        matches!(
            self,
            Self::Jump(_)
                | Self::Glide(_)
                | Self::StopGliding
                | Self::Cover(_)
                | Self::Adjoin(_)
                | Self::Hover { .. }
                | Self::PointAt(_)
                | Self::EndGesture
        )
    }

    fn is_part_of_a_gesture(&self) -> bool {
        matches!(self, Self::Time(_) | Self::Appearance(_) | Self::Pick(..) | Self::Analysis(AnalysisEdit::Mark(..)))
    }
}

impl Document {
    pub fn apply(&mut self, edit: Edit) {
        if edit.is_passing() || matches!(edit, Edit::Undo(_)) {
            return self.carry_out(edit);
        }
        let before = self.state();
        let is_part_of_a_gesture = edit.is_part_of_a_gesture();
        let takes_back = matches!(edit, Edit::TakeBackClick);
        let sets_diagram = matches!(edit, Edit::Diagram(_) | Edit::Go(_) | Edit::TakeBackClick);
        self.carry_out(edit);
        if !sets_diagram && *self.selection() != before.selection {
            self.let_diagram_follow(&before.selection);
        }
        if self.state() == before {
            return;
        }
        if takes_back {
            self.undo.states.forget_last();
        } else if !(is_part_of_a_gesture && self.undo.is_in_gesture) {
            self.undo.states.leave(before);
        }
        self.undo.is_in_gesture = is_part_of_a_gesture;
    }

    /// [`Revisit::Back`] undoes, and [`Revisit::Forward`] redoes.
    pub(super) fn undo(&mut self, direction: Revisit) {
        self.time.stop();
        self.undo.end_gesture();
        let now = self.state();
        let Some(State { filter, marks, mark_filter, selection, style, names }) = self.undo.states.go(direction, now)
        else {
            return;
        };
        self.origin.filter = filter;
        self.analysis.restore_marks(&marks, mark_filter);
        let before = std::mem::replace(&mut self.selector.selection, selection);
        if *self.selection() != before {
            self.let_diagram_follow(&before);
        }
        let Appearance { shows_minimap, shows_counts, .. } = self.appearance;
        self.appearance = Appearance { shows_minimap, shows_counts, ..style };
        self.naming.names = names;
    }

    pub fn can_undo(&self, direction: Revisit) -> bool {
        self.undo.states.can_go(direction)
    }

    fn state(&self) -> State {
        State {
            filter: self.origin.filter.clone(),
            marks: self.analysis.views().iter().filter_map(|view| Some((view.id, view.mark?))).collect(),
            mark_filter: self.analysis.filter(),
            selection: self.selection().clone(),
            style: Appearance { shows_minimap: false, shows_counts: false, ..self.appearance.clone() },
            names: self.naming.names.clone(),
        }
    }
}
