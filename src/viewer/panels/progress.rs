//! The progress of a build, the offer to reload a source that has changed, and what a reload has changed.

use std::sync::Arc;
use std::time::Duration;

use eframe::egui;

use super::sketch;
use crate::viewer::action::Action;
use crate::viewer::cards;
use crate::viewer::commands::Command;
use crate::viewer::document::Document;
use crate::viewer::files::{Files, News};
use crate::viewer::icons::Icon;
use crate::viewer::style;
use graphmaps_graph::Progress;
use graphmaps_graph::sketch::Sketch;
use graphmaps_graph::wording::grouped;

/// Between the frames that only show progress. Without a GPU, each takes its time from the build.
const PAUSE: Duration = Duration::from_millis(300);
const PAUSE_OVER_A_MAP: Duration = Duration::from_secs(1);
/// In pixels: the size of a sketch that shares the card with the bar, and what the card takes below a large one.
const SMALL_SKETCH: egui::Vec2 = egui::vec2(320.0, 213.0);
const ROOM_FOR_THE_CARD: f32 = 96.0;

/// The sketch that fills the window.
#[derive(Default)]
pub struct LargeSketch(Option<Arc<Sketch>>);

impl LargeSketch {
    /// It stays over a new map until that has all of its first view, so that the window is never blank.
    pub fn show(&mut self, ui: &mut egui::Ui, map: egui::Rect, files: &Files, document: Option<&Document>) {
        const FADE_SECONDS: f32 = 0.25;
        if document.is_none() {
            self.0 = files.opening().and_then(|(_, progress)| progress.sketches.latest());
        }
        let Some(sketch) = &self.0 else { return };
        let is_needed = document.is_none_or(|document| !document.stage().has_shown());
        let opacity = ui.ctx().animate_bool_with_time(egui::Id::unique("large sketch"), is_needed, FADE_SECONDS);
        if opacity == 0.0 && !is_needed {
            self.0 = None;
            return;
        }
        let mut over_the_map = ui.new_child(egui::UiBuilder::new().max_rect(map));
        over_the_map.set_opacity(opacity);
        over_the_map.painter().rect_filled(map, 0.0, ui.visuals().panel_fill);
        sketch::show(&over_the_map, map.with_max_y(map.bottom() - ROOM_FOR_THE_CARD), sketch);
    }
}

pub fn show(ui: &egui::Ui, map: egui::Rect, files: &Files, document: Option<&Document>) -> Vec<Action> {
    let context = ui.ctx();
    if files.opening().is_some() {
        context.request_repaint_after(if files.is_deepening() { PAUSE_OVER_A_MAP } else { PAUSE });
    }
    let unfinished = document.and_then(|document| Some((document, document.whole().summary().built_layers?)));
    if let Some((name, progress)) = files.opening().filter(|_| !files.is_deepening()) {
        let sketch = progress.sketches.latest();
        let fills_the_window = sketch.is_some() && document.is_none();
        let corner = if fills_the_window { egui::Align2::CENTER_BOTTOM } else { egui::Align2::CENTER_CENTER };
        let card = cards::show(context, "progress", map, corner, |ui| {
            if let Some(sketch) = sketch.filter(|_| !fills_the_window) {
                let (_, rect) = ui.allocate_space(SMALL_SKETCH);
                sketch::show(ui, rect, &sketch);
            }
            opening(ui, name, progress)
        });
        card.inner
    } else if let Some((document, built)) = unfinished {
        let progress = files.opening().map(|(_, progress)| progress);
        let show = |ui: &mut egui::Ui| rest_of_the_build(ui, document, built, progress);
        cards::show(context, "unfinished", map, egui::Align2::CENTER_TOP, show).inner
    } else if files.has_source_changed() {
        cards::show(context, "changed", map, egui::Align2::CENTER_TOP, offer_to_reload).inner
    } else if let Some(news) = &files.news {
        cards::show(context, "news", map, egui::Align2::CENTER_TOP, |ui| tell(ui, news)).inner
    } else {
        Vec::new()
    }
}

/// For a map of which so many layers are `built`. There is no `progress` if its build has been stopped.
fn rest_of_the_build(ui: &mut egui::Ui, document: &Document, built: u8, progress: Option<&Progress>) -> Vec<Action> {
    let summary = document.whole().summary();
    ui.set_width(320.0);
    if summary.layer_at(document.camera().zoom()) >= built {
        ui.label(egui::RichText::new("This view is ahead of the build.").strong());
        ui.weak("Its other nodes show as specks so far.");
    }
    let placed = grouped(summary.layers[usize::from(built) - 1].nodes);
    let placed = |ui: &mut egui::Ui| ui.weak(format!("{placed} of {} nodes drawn", grouped(summary.nodes)));
    let (button, action) = match progress {
        Some(progress) => {
            bar(ui, progress);
            ("Stop", Action::CancelOpening)
        }
        None => ("Build again", Action::OpenAgain),
    };
    let (_, button) = egui::Sides::new().show(ui, placed, |ui| ui.button(button));
    if button.clicked() { vec![action] } else { Vec::new() }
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
                    actions.push(Action::Compare(news.before.clone()));
                }
                if ui.button("Lay out afresh").on_hover_text("Nodes need not stay where they were").clicked() {
                    actions.push(Action::OpenAgain);
                }
            });
        });
    });
    actions
}

fn opening(ui: &mut egui::Ui, name: &str, progress: &Progress) -> Vec<Action> {
    ui.set_width(320.0);
    ui.add(egui::Label::new(egui::RichText::new(name).size(16.0).strong()).truncate());
    bar(ui, progress);
    let stage = |ui: &mut egui::Ui| ui.weak(format!("{}…", progress.stage().0));
    let (_, cancel) = egui::Sides::new().show(ui, stage, |ui| ui.button("Cancel"));
    if cancel.clicked() { vec![Action::CancelOpening] } else { Vec::new() }
}

fn bar(ui: &mut egui::Ui, progress: &Progress) {
    let bar = ui.add(egui::ProgressBar::new(progress.stage().1).desired_height(8.0));
    style::named(bar, egui::Role::ProgressIndicator, "Progress");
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
