//! The card at the bottom right: the minimap, facts about the map, and the buttons that move it.

use eframe::egui;

use crate::viewer::commands::Command;
use crate::viewer::document::Document;
use crate::viewer::icons::Icon;
use crate::viewer::style::{self, grouped};

const WIDTH: f32 = 173.0;

/// Returns the card's place.
pub fn show(
    context: &egui::Context,
    map: egui::Rect,
    document: &mut Document,
    minimap: &mut super::minimap::Minimap,
    clicked: &mut Vec<Command>,
) -> egui::Rect {
    let card = style::card(context, "controls", map, egui::Align2::RIGHT_BOTTOM, |ui| {
        ui.set_width(WIDTH);
        if document.shows_overlay {
            facts(ui, document);
        }
        if document.shows_minimap {
            // In a small window it gives way to the map.
            ui.vertical_centered(|ui| minimap.show(ui, WIDTH.min(map.width() / 7.0), document));
        }
        ui.horizontal_top(|ui| {
            ui.spacing_mut().item_spacing.x = 1.0;
            for (icon, command, is_enabled) in [
                (Icon::Left, Command::Back, document.history.can_go(true)),
                (Icon::Right, Command::Forward, document.history.can_go(false)),
                (Icon::Minus, Command::ZoomOut, true),
                (Icon::Plus, Command::ZoomIn, true),
                (Icon::Fit, Command::Fit, true),
                (Icon::Help, Command::Help, true),
            ] {
                clicked.extend(
                    ui.add_enabled_ui(is_enabled, |ui| icon.button(ui, command.name()).clicked())
                        .inner
                        .then_some(command),
                );
            }
        });
    });
    card.response.rect
}

fn facts(ui: &mut egui::Ui, document: &Document) {
    let (summary, scene) = (document.map.summary(), &document.scene);
    let rows = [
        ("Nodes", grouped(summary.nodes)),
        ("Edges", grouped(summary.edges)),
        ("Layout", summary.layout.clone()),
        ("Rank", style::one_line(&summary.rank)),
        ("Layer", format!("{} of 0 to {}", scene.layer, summary.last_layer())),
        ("Nodes in view", grouped(scene.nodes.len())),
        ("Rails in view", grouped(scene.rails.len())),
    ];
    ui.scope(|ui| {
        (ui.spacing_mut().item_spacing.y, ui.spacing_mut().interact_size.y) = (0.0, 16.0);
        for (name, value) in rows {
            egui::Sides::new().shrink_right().truncate().show(ui, |ui| ui.weak(name), |ui| ui.label(value));
        }
    });
    ui.separator();
}
