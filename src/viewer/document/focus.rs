//! The focus diagram beside the map. It follows the selection, but for one that was made in it.

use std::sync::Arc;

use eframe::egui;

use super::Document;
use crate::viewer::jobs::{Derived, Same};
use graphmaps_graph::{Progress, Result};
use graphmaps_map::map::Geography;
use graphmaps_scene::focus::{Focus, FocusDiagram};
use graphmaps_scene::scene::highlight::Selection;
use graphmaps_scene::scene::pick::Target;

pub enum DiagramEdit {
    /// Show the diagram of the selection.
    Open,
    Close,
    /// Something is folded, unfolded or added.
    Change(Focus),
    /// Select what was clicked in the diagram, which stays as it is. With `adds`, a node joins the selection.
    Select {
        selection: Selection,
        adds: bool,
    },
}

#[derive(Default)]
pub struct DiagramView {
    pub(super) is_open: bool,
    /// Until the map has made room for it.
    pub(super) has_just_opened: bool,
    /// It follows the selection while the diagram is closed too, so that Back has one to return to.
    pub(super) focus: Focus,
    /// That from before the last click on the map.
    pub(super) before_click: Option<Focus>,
    drawn: Derived<(Focus, Option<Same<Geography>>), Arc<FocusDiagram>>,
}

impl DiagramView {
    pub fn is_open(&self) -> bool {
        self.is_open
    }

    pub fn focus(&self) -> &Focus {
        &self.focus
    }

    /// The last one stays until the next is there.
    pub fn drawn(&self) -> Option<&Arc<FocusDiagram>> {
        self.drawn.latest().map(|(_, diagram)| diagram)
    }

    pub(super) fn renew(&mut self) {
        self.drawn.renew();
    }

    #[cfg(any(test, feature = "measure"))]
    pub fn is_working(&self) -> bool {
        self.drawn.is_working()
    }

    fn turn_to(&mut self, subject: &Selection) {
        if self.focus.subject != *subject {
            self.focus = Focus::of(subject.clone());
        }
    }
}

impl Document {
    pub fn diagram(&self) -> &DiagramView {
        &self.diagram
    }

    /// Whether the diagram is open, and to open it again would change nothing.
    pub fn shows_diagram_of_selection(&self) -> bool {
        self.diagram.is_open && (self.diagram.focus.subject == *self.selection() || self.selection().is_empty())
    }

    pub(super) fn edit_diagram(&mut self, edit: DiagramEdit) {
        match edit {
            DiagramEdit::Open => {
                if self.diagram.is_open && !self.shows_diagram_of_selection() {
                    self.remember_place();
                }
                self.diagram.has_just_opened = !std::mem::replace(&mut self.diagram.is_open, true);
                self.diagram.turn_to(&self.selector.selection);
            }
            DiagramEdit::Close => self.diagram.is_open = false,
            DiagramEdit::Change(focus) => {
                self.remember_place();
                self.diagram.focus = focus;
            }
            DiagramEdit::Select { selection, adds } => match selection.nodes[..] {
                [node] => self.choose(Target::Node(node), adds),
                _ if selection == *self.selection() => {}
                _ => {
                    self.remember_place();
                    self.selector.selection = selection;
                }
            },
        }
    }

    /// After the selection has changed from `before`, anywhere but in the diagram.
    pub(super) fn let_diagram_follow(&mut self, before: &Selection) {
        let selection = &self.selector.selection;
        let drawn = self.diagram.drawn();
        // One of an arrow's edges is looked at, or what was picked in the diagram is let go.
        let is_in_it = selection.edge.is_some() && drawn.is_some_and(|drawn| !drawn.spots_of(selection).is_empty());
        let ends_a_pick = selection.is_empty() && !before.is_empty() && *before != self.diagram.focus.subject;
        if !(self.diagram.is_open && (is_in_it || ends_a_pick)) {
            self.diagram.turn_to(selection);
        }
    }

    pub(super) fn update_diagram(&mut self, context: &egui::Context) -> Result<()> {
        let key = self.diagram.is_open.then(|| (self.diagram.focus.clone(), self.geography().cloned().map(Same)));
        let previous = self.diagram.drawn().cloned();
        self.diagram.drawn.follow(context, key.as_ref(), |(focus, renamed)| {
            let map = self.map.clone();
            move |progress: &Progress| {
                let renamed = renamed.as_ref().map(|Same(geography)| &**geography);
                FocusDiagram::new(focus, map.details()?, renamed, previous.as_deref(), progress).map(Arc::new)
            }
        })
    }
}
