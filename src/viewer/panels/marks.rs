//! The card that says what is marked, and what can be done with it.

use eframe::egui;

use crate::viewer::action::Action;
use crate::viewer::cards;
use crate::viewer::commands::Command;
use crate::viewer::document::{Analysis, AnalysisEdit};
use crate::viewer::icons::Icon;
use crate::viewer::style;
use graphmaps_graph::wording::counted;

pub fn show(context: &egui::Context, map: egui::Rect, analysis: &Analysis) -> Vec<Action> {
    let mut actions = Vec::new();
    let mut filter = analysis.filter();
    if analysis.mark_count() == 0 {
        return actions;
    }
    cards::show(context, "marks", map, egui::Align2::LEFT_BOTTOM, |ui| {
        ui.horizontal(|ui| {
            ui.colored_label(style::color(style::theme(context).mark()), counts(analysis));
            if Icon::Close.button(ui, "Clear the marks").clicked() {
                actions.push(AnalysisEdit::ClearMarks.into());
            }
        });
        if analysis.mark_count() > 1 {
            ui.horizontal(|ui| {
                ui.selectable_value(&mut filter.any, false, "In all views");
                ui.selectable_value(&mut filter.any, true, "In any view");
            });
        }
        ui.horizontal(|ui| {
            ui.checkbox(&mut filter.hides_rest, "Hide the rest");
            ui.checkbox(&mut filter.with_neighbours, "With neighbours");
        });
        ui.horizontal(|ui| {
            for (name, command) in [("Save as a graph…", Command::SavePart), ("Open as a map", Command::OpenPart)] {
                if ui.button(name).clicked() {
                    actions.push(command.into());
                }
            }
        });
    });
    if filter != analysis.filter() {
        actions.push(AnalysisEdit::MarkFilter(filter).into());
    }
    actions
}

fn counts(analysis: &Analysis) -> String {
    let Some(marked) = analysis.marked().highlight() else { return "Marking…".to_owned() };
    format!("{} and {} marked", counted(marked.reach.nodes.len(), "node"), counted(marked.reach.edges.len(), "edge"))
}
