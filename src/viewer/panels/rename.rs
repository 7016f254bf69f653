//! The form in which a region gets another name.

use eframe::egui;
use eframe::egui::text::{CCursor, CCursorRange};

use crate::viewer::action::Action;
use crate::viewer::document::{Document, Edit};
use graphmaps_map::regions::tidy_name;

pub struct RenameForm {
    region: u32,
    text: String,
    is_new: bool,
}

impl RenameForm {
    pub fn new(region: u32, name: &str) -> Self {
        Self { region, text: name.to_owned(), is_new: true }
    }

    pub fn show(&mut self, ui: &mut egui::Ui, document: &Document) -> Option<Action> {
        let id = egui::Id::unique("region name");
        if self.is_new {
            // The old name is selected, so that typing replaces it.
            let mut state = egui::TextEdit::load_state(ui.ctx(), id).unwrap_or_default();
            state
                .cursor
                .set_char_range(Some(CCursorRange::two(CCursor::new(0), CCursor::new(self.text.chars().count()))));
            state.store(ui.ctx(), id);
            ui.memory_mut(|memory| memory.request_focus(id));
            // A dialog's first pass only measures it, and keeps no focus.
            self.is_new = ui.is_sizing_pass();
        }
        let own_name = &document.map().loaded_geography()?.region(self.region).name;
        let field = egui::TextEdit::singleline(&mut self.text).id(id).hint_text(own_name).return_key(None);
        let response = ui.add(field.desired_width(f32::INFINITY));
        ui.ctx().accesskit_node_builder(id, |node| node.set_label("Name of the region"));

        let name = tidy_name(&self.text);
        let is_free = !document.is_name_taken(self.region, &name);
        if is_free {
            ui.weak("Leave it empty for the map's own name.");
        } else {
            ui.colored_label(ui.visuals().warn_fg_color, "A region beside it has that name.");
        }
        let is_entered = response.has_focus() && ui.input(|input| input.key_pressed(egui::Key::Enter));
        let is_clicked = ui.add_enabled(is_free, egui::Button::new("Rename")).clicked();
        (is_free && (is_entered || is_clicked)).then(|| Edit::Rename(self.region, name).into())
    }
}
