//! The card at the top left: the menu, the search, and under them the hits or the selection's details.

use eframe::egui;

use super::details::DetailsPanel;
use super::search::SearchPanel;
use crate::viewer::action::Action;
use crate::viewer::cards;
use crate::viewer::commands::Command;
use crate::viewer::document::{Document, Edit, PANEL_WIDTH, Revisit};
use crate::viewer::icons::Icon;
use crate::viewer::style;
use graphmaps_graph::graph::package;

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
                egui::Popup::menu(&Icon::Menu.button(ui, "Menu")).show(|ui| actions.extend(menu(ui, document)));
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

fn menu(ui: &mut egui::Ui, document: &Document) -> Option<Action> {
    use Command::*;
    let graph = document.map().loaded_details().map(|details| &details.graph);
    let has_versions = graph.is_some_and(|graph| graph.node_attributes.column(package::VERSION).is_some());
    let mut clicked = None;
    for (group, commands) in [
        &[Open, Reload, Rebuild][..],
        &[SaveMap, SaveView, Publish, SaveAnalysis, SavePart, OpenPart],
        &[Undo, Redo],
        if has_versions { &[Filter, Cycles, Duplicates] } else { &[Filter, Cycles] },
        &[AddView, RegionsAlone, Whole, Minimap, Counts],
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
            let is_enabled = match command {
                Undo => document.can_undo(Revisit::Back),
                Redo => document.can_undo(Revisit::Forward),
                _ => true,
            };
            if style::named(ui.add_enabled(is_enabled, button), egui::Role::Button, command.name()).clicked() {
                clicked = Some(command.into());
            }
        }
    }
    clicked
}
