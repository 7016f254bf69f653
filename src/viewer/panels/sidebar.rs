//! The card at the top left: the menu, the search, and under them the hits or the selection's details.

use eframe::egui;

use super::details::Details;
use super::search::Search;
use crate::viewer::commands::Command;
use crate::viewer::document::{Document, PANEL_WIDTH};
use crate::viewer::icons::Icon;
use crate::viewer::style;

#[derive(Default)]
pub struct Sidebar {
    pub search: Search,
    details: Details,
}

impl Sidebar {
    pub fn show(
        &mut self,
        context: &egui::Context,
        map: egui::Rect,
        document: &mut Document,
        clicked: &mut Vec<Command>,
    ) {
        style::card(context, "sidebar", map, egui::Align2::LEFT_TOP, |ui| {
            ui.set_width(PANEL_WIDTH as f32 - 3.0 * style::INSET);
            ui.set_max_height(map.height() - 2.0 * style::INSET - 18.0);
            ui.horizontal(|ui| {
                egui::Popup::menu(&Icon::Menu.button(ui, "Menu")).show(|ui| menu(ui, clicked));
                self.search.field(ui, document);
            });
            document.is_listing_hits = self.search.is_open(document);
            if document.is_listing_hits {
                ui.separator();
                self.search.hits(ui, document);
            } else if !document.selection.is_empty() {
                ui.separator();
                egui::ScrollArea::vertical().show(ui, |ui| self.details.show(ui, document, clicked));
            }
        });
    }

    #[cfg(test)]
    pub fn is_working(&self) -> bool {
        self.details.neighbours.is_working()
    }
}

fn menu(ui: &mut egui::Ui, clicked: &mut Vec<Command>) {
    use Command::*;
    for (group, commands) in [
        &[Open, Reload, Rebuild][..],
        &[SaveMap, SaveView, SaveAnalysis, SavePart, OpenPart],
        &[AddView, Whole, Minimap, Overlay],
        &[Theme, Help, Quit],
    ]
    .into_iter()
    .enumerate()
    {
        if group > 0 {
            ui.separator();
        }
        for &command in commands {
            let button = egui::Button::new(command.name()).shortcut_text(command.keys().next().unwrap_or_default());
            clicked
                .extend(style::named(ui.add(button), egui::Role::Button, command.name()).clicked().then_some(command));
        }
    }
}
