//! The progress of a build, and the offer to reload a source that has changed.

use std::time::Duration;

use eframe::egui;

use crate::viewer::commands::Command;
use crate::viewer::files::Files;
use crate::viewer::icons::Icon;
use crate::viewer::style;

pub fn show(context: &egui::Context, map: egui::Rect, files: &mut Files, has_map: bool, clicked: &mut Vec<Command>) {
    if let Some(job) = &files.opening {
        let (stage, fraction) = job.progress.stage();
        let card = style::card(context, "progress", map, egui::Align2::CENTER_CENTER, |ui| {
            ui.set_width(320.0);
            ui.add(egui::Label::new(egui::RichText::new(&files.opening_name).size(16.0).strong()).truncate());
            style::named(
                ui.add(egui::ProgressBar::new(fraction).desired_height(8.0)),
                egui::Role::ProgressIndicator,
                "Progress",
            );
            egui::Sides::new().show(ui, |ui| ui.weak(format!("{stage}…")), |ui| ui.button("Cancel").clicked()).1
        });
        files.opening.take_if(|_| card.inner);
        context.request_repaint_after(Duration::from_millis(100));
    } else if let Some(watch) = files.watch.as_ref().filter(|watch| has_map && watch.has_changed()) {
        style::card(context, "changed", map.translate(egui::vec2(0.0, 52.0)), egui::Align2::CENTER_TOP, |ui| {
            ui.horizontal(|ui| {
                ui.label("The file has changed.");
                let reloads = ui.button("Reload").clicked();
                clicked.extend(reloads.then_some(Command::Reload));
                if Icon::Close.button(ui, "Keep this map").clicked() || reloads {
                    watch.ignore_change();
                }
            });
        });
    }
}
