//! The card that says what is marked, and what can be done with it.

use eframe::egui;

use crate::viewer::commands::Command;
use crate::viewer::document::Document;
use crate::viewer::icons::Icon;
use crate::viewer::style::{self, counted};

pub fn show(context: &egui::Context, map: egui::Rect, document: &mut Document, clicked: &mut Vec<Command>) {
    let analysis = &mut document.analysis;
    if !analysis.has_marks() {
        return;
    }
    style::card(context, "marks", map, egui::Align2::LEFT_BOTTOM, |ui| {
        ui.horizontal(|ui| {
            let counts = analysis.marked.highlight().map(|marked| {
                format!(
                    "{} and {} marked",
                    counted(marked.reach.nodes.len(), "node"),
                    counted(marked.reach.edges.len(), "edge")
                )
            });
            ui.colored_label(style::color(style::theme(context).mark()), counts.as_deref().unwrap_or("Marking…"));
            if Icon::Close.button(ui, "Clear the marks").clicked() {
                analysis.views.iter_mut().for_each(|view| view.mark = None);
            }
        });
        if analysis.views.iter().filter(|view| view.mark.is_some()).count() > 1 {
            ui.horizontal(|ui| {
                [(false, "In all views"), (true, "In any view")]
                    .map(|(any, name)| ui.selectable_value(&mut analysis.filter.any, any, name))
            });
        }
        ui.horizontal(|ui| {
            ui.checkbox(&mut analysis.filter.hides_rest, "Hide the rest");
            ui.checkbox(&mut analysis.filter.with_neighbours, "With neighbours");
        });
        ui.horizontal(|ui| {
            for (name, command) in [("Save as a graph…", Command::SavePart), ("Open as a map", Command::OpenPart)] {
                clicked.extend(ui.button(name).clicked().then_some(command));
            }
        });
    });
}
