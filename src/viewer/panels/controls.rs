//! The card at the bottom right: the minimap, facts about the map, and the buttons that move it.

use eframe::egui;

use super::minimap::Minimap;
use crate::viewer::action::Action;
use crate::viewer::cards;
use crate::viewer::commands::Command;
use crate::viewer::document::{Document, Revisit};
use crate::viewer::icons::Icon;
use crate::viewer::{style, vector};
use graphmaps_graph::wording::grouped;
use graphmaps_scene::scene::opening::minimap_size;

const WIDTH: f32 = 173.0;

/// Returns the card's place too.
pub fn show(
    context: &egui::Context,
    map: egui::Rect,
    document: &Document,
    minimap: &mut Minimap,
) -> egui::InnerResponse<Vec<Action>> {
    cards::show(context, "controls", map, egui::Align2::RIGHT_BOTTOM, |ui| {
        let mut actions = Vec::new();
        ui.set_width(WIDTH);
        if document.appearance().shows_counts {
            counts(ui, document);
        }
        if document.appearance().shows_minimap {
            let size = vector(minimap_size(map.width().into()));
            actions.extend(ui.vertical_centered(|ui| minimap.show(ui, size, document)).inner);
        }
        ui.horizontal_top(|ui| {
            ui.spacing_mut().item_spacing.x = 1.0;
            for (icon, command, is_enabled) in [
                (Icon::Left, Command::Back, document.can_go(Revisit::Back)),
                (Icon::Right, Command::Forward, document.can_go(Revisit::Forward)),
                (Icon::Minus, Command::ZoomOut, true),
                (Icon::Plus, Command::ZoomIn, true),
                (Icon::Fit, Command::Fit, true),
                (Icon::Help, Command::Help, true),
            ] {
                if ui.add_enabled_ui(is_enabled, |ui| icon.button(ui, command.name())).inner.clicked() {
                    actions.push(command.into());
                }
            }
        });
        actions
    })
}

fn counts(ui: &mut egui::Ui, document: &Document) {
    let summary = document.map().summary();
    let scene = document.scene();
    let rows = [
        ("Nodes", grouped(summary.nodes)),
        ("Edges", grouped(summary.edges)),
        ("Layout", summary.layout.clone()),
        ("Rank", style::one_line(&summary.rank)),
        ("Regions", style::one_line(summary.regions.as_deref().unwrap_or("none"))),
        ("Level of detail", format!("{} of {}", scene.layer + 1, summary.last_layer() + 1)),
        ("Nodes in view", grouped(scene.nodes.len())),
        ("Lines in view", grouped(scene.rails.len() + scene.trunk_roads.len())),
    ];
    ui.scope(|ui| {
        (ui.spacing_mut().item_spacing.y, ui.spacing_mut().interact_size.y) = (0.0, 16.0);
        for (name, value) in rows {
            egui::Sides::new().shrink_right().truncate().show(ui, |ui| ui.weak(name), |ui| ui.label(value));
        }
    });
    ui.separator();
}
