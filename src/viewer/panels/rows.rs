//! The lines of lists that can be clicked: a sign, a text, and a remark at the right.

use eframe::egui::{self, Role};

use crate::graph::{Rgb, WHOLE};
use crate::map::Geography;
use crate::scene::survey::RegionLink;
use crate::viewer::document::Document;
use crate::viewer::style;

/// About the room that a row has for text, in pixels of a label on the map.
const TEXT_WIDTH: f64 = 200.0;

/// The details must have been read.
pub fn node(ui: &mut egui::Ui, document: &Document, node: u32, remark: &str, is_current: bool) -> egui::Response {
    let Some(details) = document.map().loaded_details() else { return ui.response() };
    let color = document.stage().palette().color_in(details, node);
    dotted(ui, color, details.caption(node, TEXT_WIDTH), remark, is_current)
}

pub fn dotted(ui: &mut egui::Ui, dot: Rgb, text: &str, remark: &str, is_current: bool) -> egui::Response {
    let (response, middle) = row(ui, text, remark, is_current);
    ui.painter().circle_filled(middle, 4.0, style::color(dot));
    response
}

pub fn region(ui: &mut egui::Ui, document: &Document, region: u32, remark: &str, is_current: bool) -> egui::Response {
    let Some(geography) = document.geography() else { return ui.response() };
    let (response, middle) = row(ui, region_name(geography, region), remark, is_current);
    let palette = document.stage().palette();
    let (fill, border) = (style::color(palette.land(geography, region)), style::color(palette.name(geography, region)));
    let patch = egui::Rect::from_center_size(middle, egui::Vec2::splat(10.0));
    ui.painter().rect(patch, 3.0, fill, (1.0, border), egui::StrokeKind::Inside);
    response
}

pub fn region_name(geography: &Geography, region: u32) -> &str {
    if region == WHOLE { "No region" } else { &geography.region(region).name }
}

/// Such as "app → log".
pub fn pair([from, to]: [&str; 2], is_directed: bool) -> String {
    format!("{} {} {}", style::one_line(from), if is_directed { "→" } else { "–" }, style::one_line(to))
}

pub fn link_name(geography: &Geography, link: RegionLink) -> String {
    pair([link.from, link.to].map(|end| region_name(geography, end)), link.is_directed)
}

/// Returns the middle of the room for its sign too.
fn row(ui: &mut egui::Ui, text: &str, remark: &str, is_current: bool) -> (egui::Response, egui::Pos2) {
    let text = style::one_line(text);
    let sign = egui::AtomExt::atom_size(egui::Atom::default(), egui::Vec2::splat(11.0));
    let content = (sign, text.as_str(), egui::Atom::grow(), egui::RichText::new(remark).weak());
    let button = egui::Button::selectable(is_current, content).truncate();
    let response = ui.add(button.min_size(egui::vec2(ui.available_width(), style::ROW)));
    let middle = response.rect.left_center() + egui::vec2(11.0, 0.0);
    (style::named(response, Role::Button, &text), middle)
}
