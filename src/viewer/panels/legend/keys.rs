//! The colours and sizes of one section of the legend.

use eframe::egui::{self, Role};

use crate::viewer::style;
use graphmaps_graph::graph::Rgb;
use graphmaps_graph::wording::grouped;
use graphmaps_scene::scene::legend::{Channel, Legend, Section};

/// In points.
const ROW: f32 = 19.0;
const SIGN: f32 = 11.0;

/// Returns the category that was clicked. One that `is_lit` stands out.
pub fn show(ui: &mut egui::Ui, section: &Section, is_lit: impl Fn(&str) -> bool) -> Option<usize> {
    let is_of_edges = section.channel.is_of_edges();
    let mut clicked = None;
    match &section.legend {
        Legend::None => {}
        Legend::Remark(text) => _ = ui.weak(style::one_line(text)),
        Legend::Categories(entries) => {
            // The file's own lines are drawn one by one, and know no spotlight.
            let sense = if section.channel == Channel::FileEdges { egui::Sense::hover() } else { egui::Sense::click() };
            for (entry, (color, name, count)) in entries.iter().enumerate() {
                if category(ui, *color, name, &grouped(*count), is_of_edges, is_lit(name), sense).clicked() {
                    clicked = Some(entry);
                }
            }
        }
        Legend::Ramp { colors, end_texts: [low, high], is_logarithmic, of_missing } => {
            let (rect, _) = ui.allocate_exact_size(egui::vec2(ui.available_width(), 10.0), egui::Sense::hover());
            ramp(ui, rect, colors);
            let low = format!("{low}{}", if *is_logarithmic { "  (log scale)" } else { "" });
            egui::Sides::new().show(ui, |ui| ui.weak(low), |ui| ui.weak(high));
            if let Some(color) = *of_missing {
                category(ui, color, "no value", "", is_of_edges, false, egui::Sense::hover());
            }
        }
        Legend::Sizes(samples) => sizes(ui, samples, is_of_edges),
    }
    clicked
}

pub fn ramp(ui: &egui::Ui, rect: egui::Rect, colors: &[Rgb]) {
    for (step, &color) in colors.iter().enumerate() {
        let left = rect.left() + rect.width() * step as f32 / colors.len() as f32;
        ui.painter().rect_filled(rect.with_min_x(left), 0.0, style::color(color));
    }
}

/// The colours of edges show as dashes, and those of nodes as dots.
fn category(
    ui: &mut egui::Ui,
    color: Rgb,
    name: &str,
    remark: &str,
    is_of_edges: bool,
    is_lit: bool,
    sense: egui::Sense,
) -> egui::Response {
    ui.spacing_mut().button_padding = egui::vec2(3.0, 0.0);
    ui.spacing_mut().interact_size.y = ROW;
    let name = style::one_line(name);
    let sign = egui::AtomExt::atom_size(egui::Atom::default(), egui::Vec2::splat(SIGN));
    let content = (sign, name.as_str(), egui::Atom::grow(), egui::RichText::new(remark).weak());
    let button = egui::Button::selectable(is_lit, content).truncate().sense(sense);
    let response = ui.add(button.min_size(egui::vec2(ui.available_width(), ROW)));
    let size = if is_of_edges { egui::vec2(SIGN, 3.0) } else { egui::Vec2::splat(8.0) };
    let middle = response.rect.left_center() + egui::vec2(3.0 + SIGN / 2.0, 0.0);
    ui.painter().rect_filled(egui::Rect::from_center_size(middle, size), 4.0, style::color(color));
    style::named(response, Role::Button, &format!("Highlight {name}"))
}

/// Side by side, each above its number.
fn sizes(ui: &mut egui::Ui, samples: &[(f64, String)], is_of_edges: bool) {
    let tallest =
        samples.iter().map(|&(size, _)| size as f32 * if is_of_edges { 1.0 } else { 2.0 }).fold(0.0, f32::max);
    let (rect, _) = ui.allocate_exact_size(egui::vec2(ui.available_width(), tallest + ROW + 2.0), egui::Sense::hover());
    let color = style::color(style::theme(ui.ctx()).rail(0.9));
    let width = rect.width() / samples.len() as f32;
    for (turn, (size, text)) in samples.iter().rev().enumerate() {
        let middle = rect.min + egui::vec2(width * (turn as f32 + 0.5), tallest / 2.0 + 1.0);
        if is_of_edges {
            ui.painter().hline(middle.x - 16.0..=middle.x + 16.0, middle.y, (*size as f32, color));
        } else {
            ui.painter().circle_filled(middle, *size as f32, color);
        }
        // Dates are long.
        let font = egui::FontId::proportional(if text.len() > 8 { 10.0 } else { 12.0 });
        ui.painter().text(
            egui::pos2(middle.x, rect.bottom()),
            egui::Align2::CENTER_BOTTOM,
            text,
            font,
            ui.visuals().weak_text_color(),
        );
    }
}
