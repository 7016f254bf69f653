//! The menu beside the search.

use eframe::egui;

use crate::viewer::action::Action;
use crate::viewer::commands::Command::{self, *};
use crate::viewer::document::{Document, Revisit};
use crate::viewer::style;
use graphmaps_graph::graph::package;

pub fn show(ui: &mut egui::Ui, document: &Document) -> Option<Action> {
    let graph = document.map().loaded_details().map(|details| &details.graph);
    let has_versions = graph.is_some_and(|graph| graph.node_attributes.column(package::VERSION).is_some());
    let is_directed = document.map().summary().directed;
    let questions = [(Diagram, true), (Filter, true), (Cycles, is_directed), (Duplicates, has_versions)];
    let questions: Vec<Command> =
        questions.into_iter().filter_map(|(command, applies)| applies.then_some(command)).collect();

    let mut clicked = None;
    let mut items = |ui: &mut egui::Ui, commands: &[Command]| {
        for &command in commands {
            if item(ui, command, document) {
                clicked = Some(command.into());
            }
        }
    };
    for group in [&[Open, Reload, Save, Export][..], &[Undo, Redo], &questions] {
        items(ui, group);
        ui.separator();
    }
    ui.menu_button("View", |ui| {
        items(ui, &[Theme, Minimap, Counts]);
        ui.separator();
        items(ui, &[RegionsAlone, Whole, AddView]);
        ui.separator();
        items(ui, &[Rebuild]);
    });
    items(ui, &[Help, Quit]);
    clicked
}

/// Returns whether it was clicked.
fn item(ui: &mut egui::Ui, command: Command, document: &Document) -> bool {
    let button = egui::Button::new(command.name()).shortcut_text(command.keys().next().unwrap_or_default());
    let is_enabled = match command {
        Undo => document.can_undo(Revisit::Back),
        Redo => document.can_undo(Revisit::Forward),
        _ => true,
    };
    style::named(ui.add_enabled(is_enabled, button), egui::Role::Button, command.name()).clicked()
}
