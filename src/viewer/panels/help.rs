//! The list of gestures and keys.

use eframe::egui;

use crate::viewer::commands::ALL;

const GESTURES: [(&str, &str); 9] = [
    ("Move", "Drag, or the arrow keys"),
    ("Zoom at the pointer", "Wheel, pinch or double-click"),
    ("Preview a node's edges", "Hover"),
    ("Select a node, an edge or a region", "Click"),
    ("Add a node to the selection", "Shift+click, Shift+Enter"),
    ("Select all in a box", "Shift+drag"),
    ("Select all in a lasso", "Drag with the right button, or Ctrl+drag"),
    ("Choose a search hit", "Up, Down, Enter"),
    ("Move through the panels", "Tab"),
];

pub fn show(ui: &mut egui::Ui) {
    let commands = ALL
        .iter()
        .filter(|(_, _, keys)| !keys.is_empty())
        .map(|(command, name, _)| (name.trim_end_matches('…'), command.keys().collect::<Vec<_>>().join("  or  ")));
    egui::ScrollArea::vertical()
        .max_height(ui.ctx().content_rect().height() - 120.0)
        .min_scrolled_height(ui.ctx().content_rect().height() - 120.0)
        .show(ui, |ui| {
            egui::Grid::new("help").spacing([24.0, 1.0]).striped(true).show(ui, |ui| {
                for (action, how) in GESTURES.into_iter().map(|(action, how)| (action, how.to_owned())).chain(commands)
                {
                    ui.label(action);
                    ui.weak(how);
                    ui.end_row();
                }
            });
        });
}
