//! The buttons at the bottom right, and how much of the graph the view shows.

use eframe::egui;

use crate::viewer::commands::Command;
use crate::viewer::document::Document;
use crate::viewer::style;

pub fn show(context: &egui::Context, map: egui::Rect, document: &Document, clicked: &mut Vec<Command>) {
    style::card(context, "controls", map, egui::Align2::RIGHT_BOTTOM, |ui| {
        ui.spacing_mut().interact_size.y = 26.0;
        ui.horizontal(|ui| {
            ui.spacing_mut().item_spacing.x = 1.0;
            let (layer, layers) = (usize::from(document.scene.layer) + 1, document.map.layer_count());
            if map.width() > 640.0 {
                let meaning = if layer < layers { "Zoom in for more nodes" } else { "Every node here is shown" };
                let text = format!("{} layout · level {layer} of {layers} ", document.map.summary().layout);
                ui.weak(text).on_hover_text(meaning);
            }
            for (sign, command, is_enabled) in [
                ("⏴", Command::Back, document.history.can_go(true)),
                ("⏵", Command::Forward, document.history.can_go(false)),
                ("−", Command::ZoomOut, true),
                ("+", Command::ZoomIn, true),
                ("⛶", Command::Fit, true),
                ("?", Command::Help, true),
            ] {
                clicked.extend(
                    ui.add_enabled_ui(is_enabled, |ui| style::icon(ui, sign, command.name()).clicked())
                        .inner
                        .then_some(command),
                );
            }
        });
    });
}
