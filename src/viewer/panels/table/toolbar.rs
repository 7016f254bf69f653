//! The line above the table: which rows it lists, and what can be done with them.

use eframe::egui;

use crate::viewer::action::Action;
use crate::viewer::commands::Command;
use crate::viewer::document::{Document, Edit, Sort, TableSettings};
use crate::viewer::icons::Icon;
use crate::viewer::lasso::Tool;
use crate::viewer::style;
use graphmaps_graph::wording::counted;
use graphmaps_map::table::{Field, RowKind};

/// In points.
const LIST_HEIGHT: f32 = 320.0;

pub fn show(ui: &mut egui::Ui, document: &Document) -> Vec<Action> {
    let table = document.table();
    let mut settings = table.settings().clone();
    let TableSettings { mut kind, mut shows_selection, .. } = settings;
    let choices = |ui: &mut egui::Ui| {
        ui.spacing_mut().item_spacing.x = 2.0;
        ui.selectable_value(&mut kind, RowKind::Nodes, "Nodes");
        ui.selectable_value(&mut kind, RowKind::Edges, "Edges");
        ui.add_space(10.0);
        ui.checkbox(&mut shows_selection, "Only the selection");
        ui.add_space(10.0);
        if let Some(rows) = table.rows() {
            ui.weak(counted(rows.len(), table.settings().kind.noun()) + if table.is_sorting() { "…" } else { "" });
        }
    };
    let buttons = |ui: &mut egui::Ui| {
        let mut actions: Vec<Action> = Vec::new();
        settings.is_open = !Icon::Close.button(ui, "Close the table").clicked();
        actions.extend(
            ui.button("Export…").on_hover_text(Command::SaveTable.name()).clicked().then(|| Command::SaveTable.into()),
        );
        actions.extend(
            ui.button("Copy").on_hover_text("Copy these rows, for a spreadsheet").clicked().then_some(Action::CopyRows),
        );
        ui.menu_button("Add a column", |ui| add_column(ui, document, &mut settings));
        for (icon, tool, name) in
            [(Icon::Box, Tool::Box, "Select with a box"), (Icon::Lasso, Tool::Lasso, "Select with a lasso")]
        {
            let is_taken = document.selector().tool() == Some(tool);
            if icon.toggle(ui, is_taken, name).clicked() {
                actions.push(Edit::TakeTool((!is_taken).then_some(tool)).into());
            }
        }
        actions
    };
    let ((), mut actions) =
        egui::Sides::new().shrink_left().truncate().height(Icon::BUTTON.y).show(ui, choices, buttons);
    let settings = TableSettings { kind, shows_selection, ..settings };
    actions.extend((settings != *table.settings()).then(|| Edit::Table(settings).into()));
    actions
}

/// A column that is added also sorts the rows, since its top is what most people want to see.
fn add_column(ui: &mut egui::Ui, document: &Document, settings: &mut TableSettings) {
    let Some(details) = document.map().loaded_details() else { return };
    let kind = settings.kind;
    let shown = settings.fields(details);
    let others = kind
        .usual_fields(&details.graph)
        .into_iter()
        .filter(|field| matches!(field, Field::Attribute(_) | Field::X | Field::Y));
    let fields = kind.metrics(&details.graph).into_iter().chain(others).filter(|field| !shown.contains(field));
    egui::ScrollArea::vertical().max_height(LIST_HEIGHT).show(ui, |ui| {
        for field in fields {
            if ui.button(style::one_line(&field.name())).clicked() {
                settings.added[kind as usize].push(field.clone());
                settings.sorts[kind as usize] = Some(Sort { field, is_descending: true });
            }
        }
    });
}
