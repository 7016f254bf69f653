//! The card at the top left: the menu, the search, and under them the hits or the selection's details.

use eframe::egui;

use super::details::DetailsPanel;
use super::menu;
use super::search::SearchPanel;
use crate::viewer::action::Action;
use crate::viewer::cards;
use crate::viewer::commands::Command;
use crate::viewer::document::{Document, Edit, PANEL_WIDTH};
use crate::viewer::icons::Icon;
use crate::viewer::style;

#[derive(Default)]
pub struct Sidebar {
    pub search: SearchPanel,
    details: DetailsPanel,
}

impl Sidebar {
    pub fn show(&mut self, context: &egui::Context, map: egui::Rect, document: &Document) -> Vec<Action> {
        let mut actions = Vec::new();
        // What is typed in this frame already decides what is shown under the field.
        let mut input = document.finder().input().clone();
        cards::show(context, "sidebar", map, egui::Align2::LEFT_TOP, |ui| {
            ui.set_width(PANEL_WIDTH as f32 - 3.0 * style::INSET);
            ui.set_max_height(map.height() - 2.0 * style::INSET - 18.0);
            ui.horizontal(|ui| {
                egui::Popup::menu(&Icon::Menu.button(ui, "Menu")).show(|ui| actions.extend(menu::show(ui, document)));
                // While there is a query, the button that clears it has the place of these.
                let mut buttons = vec![(Icon::Table, Command::Table)];
                if !document.time().axes().is_empty() {
                    buttons.insert(0, (Icon::Clock, Command::Timeline));
                }
                buttons.retain(|_| input.query.is_empty());
                actions.extend(self.search.field(ui, document, &mut input, buttons.len().max(1)));
                for (icon, command) in buttons.into_iter().filter(|_| input.query.is_empty()) {
                    actions.extend(icon.button(ui, command.name()).clicked().then(|| command.into()));
                }
            });
            if input.lists_hits() {
                ui.separator();
                actions.extend(self.search.hits(ui, document, &mut input));
            } else if !document.selection().is_empty() || document.changes().is_some() {
                ui.separator();
                actions.extend(egui::ScrollArea::vertical().show(ui, |ui| self.details.show(ui, document)).inner);
            }
        });
        if input != *document.finder().input() {
            actions.push(Edit::Search(input).into());
        }
        actions
    }

    #[cfg(test)]
    pub fn is_working(&self) -> bool {
        self.details.neighbours.is_working()
    }
}
