//! The progress of a build, the offer to reload a source that has changed, and what a reload has changed.

use std::time::Duration;

use eframe::egui;

use crate::Progress;
use crate::viewer::action::Action;
use crate::viewer::commands::Command;
use crate::viewer::files::{Files, News, Revision};
use crate::viewer::icons::Icon;
use crate::viewer::style;

pub fn show(context: &egui::Context, map: egui::Rect, files: &Files) -> Vec<Action> {
    if let Some((name, progress)) = files.opening() {
        context.request_repaint_after(Duration::from_millis(100));
        style::card(context, "progress", map, egui::Align2::CENTER_CENTER, |ui| bar(ui, name, progress)).inner
    } else if files.has_source_changed() {
        let below_the_search = map.translate(egui::vec2(0.0, 52.0));
        style::card(context, "changed", below_the_search, egui::Align2::CENTER_TOP, offer_to_reload).inner
    } else if let Some(news) = &files.news {
        style::card(context, "news", map.translate(egui::vec2(0.0, 52.0)), egui::Align2::CENTER_TOP, |ui| {
            tell(ui, news)
        })
        .inner
    } else {
        Vec::new()
    }
}

fn tell(ui: &mut egui::Ui, news: &News) -> Vec<Action> {
    let mut actions = Vec::new();
    ui.set_max_width(420.0);
    ui.horizontal_top(|ui| {
        if Icon::Close.button(ui, "Close the summary").clicked() {
            actions.push(Action::DismissNews);
        }
        ui.vertical(|ui| {
            ui.add_space(3.0);
            ui.add(egui::Label::new(format!("Reloaded. {}", news.summary)).wrap());
            ui.horizontal(|ui| {
                if news.before.is_some() && ui.button("Show the changes").clicked() {
                    actions.push(Revision::Compare(news.before.clone()).into());
                }
                if ui.button("Lay out afresh").on_hover_text("Nodes need not stay where they were").clicked() {
                    actions.push(Action::OpenAgain);
                }
            });
        });
    });
    actions
}

fn bar(ui: &mut egui::Ui, name: &str, progress: &Progress) -> Vec<Action> {
    let (stage, fraction) = progress.stage();
    ui.set_width(320.0);
    ui.add(egui::Label::new(egui::RichText::new(name).size(16.0).strong()).truncate());
    style::named(
        ui.add(egui::ProgressBar::new(fraction).desired_height(8.0)),
        egui::Role::ProgressIndicator,
        "Progress",
    );
    let (_, cancel) = egui::Sides::new().show(ui, |ui| ui.weak(format!("{stage}…")), |ui| ui.button("Cancel"));
    if cancel.clicked() { vec![Action::CancelOpening] } else { Vec::new() }
}

fn offer_to_reload(ui: &mut egui::Ui) -> Vec<Action> {
    let mut actions = Vec::new();
    ui.horizontal(|ui| {
        ui.label("The file has changed.");
        if ui.button("Reload").clicked() {
            actions.extend([Action::IgnoreChange, Command::Reload.into()]);
        }
        if Icon::Close.button(ui, "Keep this map").clicked() {
            actions.push(Action::IgnoreChange);
        }
    });
    actions
}
