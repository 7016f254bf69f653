//! Going from a map to a part of it that was opened as a map of its own, and back.

use super::App;
use crate::viewer::document::{Document, Edit, History, Revisit};
use crate::viewer::files::SetAside;
use crate::viewer::jobs::discard;

/// A map as it was left.
pub struct KeptMap {
    document: Document,
    files: SetAside,
}

impl App {
    /// Shows `document` in place of the open one. If it is a part of that, `whole` has what belongs to that one.
    pub(super) fn switch_to(&mut self, document: Document, whole: Option<SetAside>) {
        let is_same_source =
            self.document.as_ref().is_some_and(|open| open.origin().source == document.origin().source);
        match (self.document.replace(document), whole) {
            (Some(document), Some(files)) => self.other_maps.leave(KeptMap { document, files }),
            // A part that is built anew is still a part.
            (replaced, _) if is_same_source => {
                self.other_maps.forget_forward();
                discard(replaced);
            }
            (replaced, _) => discard(Some((replaced, std::mem::replace(&mut self.other_maps, History::new())))),
        }
        self.start_afresh();
    }

    pub(super) fn go_to_other_map(&mut self, direction: Revisit) {
        let Some(document) = self.document.take_if(|_| self.other_maps.can_go(direction)) else { return };
        let mut files = SetAside::default();
        self.files.cancel_opening();
        self.files.swap(&mut files);
        if let Some(mut other) = self.other_maps.go(direction, KeptMap { document, files }) {
            self.files.swap(&mut other.files);
            self.document = Some(other.document);
        }
        self.notices.replace_with(Vec::new());
        self.start_afresh();
    }

    /// The panels forget what they knew of the last map.
    fn start_afresh(&mut self) {
        self.sidebar = Default::default();
        self.minimap = Default::default();
        self.diagram = Default::default();
        if let Some(document) = &mut self.document {
            document.apply(Edit::Adjoin([Revisit::Back, Revisit::Forward].map(|way| self.other_maps.can_go(way))));
        }
    }
}
