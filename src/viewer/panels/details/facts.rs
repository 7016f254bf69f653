//! What the file says of a node or an edge: its link, its attributes, and its texts to copy.

use eframe::egui;

use super::{LONGEST_TEXT, Sections};
use crate::viewer::action::Action;
use crate::viewer::style;
use graphmaps_graph::wording::counted;
use graphmaps_scene::scene::notes;
use graphmaps_scene::scene::pick::Target;

impl Sections<'_> {
    /// The whole address shows before it is clicked. One that is no [`Hyperlink`](notes::Hyperlink) can only be read
    /// among the attributes.
    pub(super) fn address(&mut self, ui: &mut egui::Ui, target: Target) {
        let Some(link) = target.item().and_then(|item| notes::link(&self.details.graph, item)) else {
            return;
        };
        let text = egui::RichText::new(link.address()).color(ui.visuals().hyperlink_color).underline();
        let response = ui.add(egui::Label::new(text).truncate().selectable(false).sense(egui::Sense::click()));
        let response =
            style::named(response, egui::Role::Link, link.address()).on_hover_cursor(egui::CursorIcon::PointingHand);
        response.context_menu(|ui| copy_buttons(ui, &[("address", link.address())]));
        if response.clicked() {
            self.actions.push(Action::OpenLink(link));
        }
    }
}

/// A button for each of `texts`, which are a name and what is copied.
pub fn copy_buttons(ui: &mut egui::Ui, texts: &[(&str, &str)]) {
    ui.horizontal(|ui| {
        for (name, text) in texts {
            if ui.small_button(format!("Copy {name}")).clicked() {
                ui.ctx().copy_text((*text).to_owned());
            }
        }
    });
}

pub fn attributes(ui: &mut egui::Ui, mut rows: Vec<(&str, &str)>) {
    /// Any more are folded away, so that the neighbours stay in view.
    const AT_ONCE: usize = 5;
    rows.retain(|(name, _)| notes::is_for_people(name));
    let grid = |ui: &mut egui::Ui| {
        egui::Grid::new("attributes").num_columns(2).max_col_width(170.0).min_row_height(14.0).show(ui, |ui| {
            for (name, value) in &rows {
                ui.weak(style::clipped(name, 40));
                ui.add(egui::Label::new(style::clipped(value, LONGEST_TEXT)).wrap().selectable(true));
                ui.end_row();
            }
        });
    };
    if rows.len() > AT_ONCE || rows.iter().any(|(_, value)| value.len() > 200) {
        ui.collapsing(counted(rows.len(), "attribute"), grid);
    } else if !rows.is_empty() {
        grid(ui);
    }
}
