//! What the wheel, a pinch and the arrow keys ask for in this frame.

use eframe::egui::{self, Key};

use graphmaps_graph::geometry::Point;

/// Points of scrolling that double the zoom.
const SCROLL_PER_DOUBLING: f64 = 110.0;

/// By how much the wheel or a pinch asks to zoom.
pub fn zoom_factor(ui: &egui::Ui) -> f64 {
    ui.input(|input| {
        f64::from(input.zoom_delta()) * (f64::from(input.smooth_scroll_delta.y) / SCROLL_PER_DOUBLING).exp2()
    })
}

/// The way that the arrow keys push the map, with -1, 0 or 1 on each axis.
pub fn arrow_direction(ui: &egui::Ui) -> Point {
    let is_for_a_control = ui.memory(|memory| memory.focused().is_some());
    ui.input(|input| {
        if is_for_a_control || !input.modifiers.is_none() {
            return Point::ZERO;
        }
        let held = direction(|key| input.key_down(key));
        // A tap that is over within one frame still counts.
        if held == Point::ZERO { direction(|key| input.key_pressed(key)) } else { held }
    })
}

fn direction(counts: impl Fn(Key) -> bool) -> Point {
    let axis = |plus: Key, minus: Key| f64::from(counts(plus)) - f64::from(counts(minus));
    Point::new(axis(Key::ArrowLeft, Key::ArrowRight), axis(Key::ArrowUp, Key::ArrowDown))
}
