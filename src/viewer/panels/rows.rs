//! The lines of lists that can be clicked: a sign, a text, and a remark at the right.

use eframe::egui::{self, Role};

use crate::viewer::document::Document;
use crate::viewer::style;
use graphmaps_graph::change::Change;
use graphmaps_graph::graph::{Rgb, WHOLE};
use graphmaps_graph::wording::{counted, grouped};
use graphmaps_map::figure::DotAttributes;
use graphmaps_map::map::{Details, Geography};
use graphmaps_scene::scene::changes;
use graphmaps_scene::scene::region_graph::RegionLink;
use graphmaps_scene::scene::search::EDGE_LABELS;
use graphmaps_scene::scene::theme::Theme;

/// About the room that a row has for text, in pixels of a label on the map.
pub const TEXT_WIDTH: f64 = 200.0;
/// The same for each end of an edge.
const END_WIDTH: f64 = 120.0;

/// The placed graph must have been read.
pub fn node(ui: &mut egui::Ui, document: &Document, node: u32, remark: &str, is_current: bool) -> egui::Response {
    let Some(placed_graph) = document.map().loaded_placed_graph() else { return ui.response() };
    let color = document.stage().palette().color_in(placed_graph, node);
    dotted(ui, color, placed_graph.caption(node, TEXT_WIDTH), remark, is_current)
}

pub fn dotted(ui: &mut egui::Ui, dot: Rgb, text: &str, remark: &str, is_current: bool) -> egui::Response {
    let (response, middle) = row(ui, text, remark, is_current);
    ui.painter().circle_filled(middle, 4.0, style::color(dot));
    response
}

/// With the badge that the map has for `change`.
pub fn badged(ui: &mut egui::Ui, theme: Theme, change: Change, text: &str, remark: &str) -> egui::Response {
    const RADIUS: f32 = 6.0;
    let (response, middle) = row(ui, text, remark, false);
    let fill = style::color(theme.change(change));
    let (corners, sign) = changes::badge_form(change);
    let at = |x: f64, y: f64| middle + egui::vec2(x as f32, y as f32) * RADIUS;
    if corners.is_empty() {
        ui.painter().circle_filled(middle, RADIUS, fill);
    } else {
        ui.painter().add(egui::Shape::convex_polygon(
            corners.iter().map(|&[x, y]| at(x, y)).collect(),
            fill,
            egui::Stroke::NONE,
        ));
    }
    for &[x0, y0, x1, y1] in sign {
        ui.painter().line_segment([at(x0, y0), at(x1, y1)], (1.5, style::color(theme.background())));
    }
    style::named(response, Role::Button, &format!("{} {}", style::one_line(text), change.name()))
}

/// Without a sign. All of a `text` that is cut shows on hover.
pub fn plain(ui: &mut egui::Ui, text: &str, remark: &str, is_current: bool) -> egui::Response {
    let text = style::one_line(text);
    button(ui, &text, (text.as_str(), egui::Atom::grow(), egui::RichText::new(remark).weak()), is_current)
        .on_hover_text(text)
}

/// Stands above the rows that belong to it.
pub fn heading(ui: &mut egui::Ui, text: &str, remark: &str) -> egui::Response {
    let text = style::one_line(text);
    let content = (egui::RichText::new(&text).strong(), egui::Atom::grow(), egui::RichText::new(remark).weak());
    button(ui, &text, content, false).on_hover_text(&text)
}

/// One of those under a [heading].
pub fn indented(ui: &mut egui::Ui, text: &str, is_current: bool) -> egui::Response {
    row(ui, text, "", is_current).0.on_hover_text(text)
}

/// Stands for so many rows that are left out.
pub fn more(ui: &mut egui::Ui, count: usize) -> egui::Response {
    let text = format!("{} more…", grouped(count));
    let indent = egui::AtomExt::atom_size(egui::Atom::default(), egui::Vec2::splat(11.0));
    button(ui, &text, (indent, egui::RichText::new(&text).weak(), egui::Atom::grow()), false)
}

/// An edge by its label, as a search finds it.
pub fn edge(ui: &mut egui::Ui, document: &Document, edge: u32, is_current: bool) -> egui::Response {
    let Some(graph) = document.map().loaded_placed_graph().map(|placed_graph| &placed_graph.graph) else {
        return ui.response();
    };
    let mut labels = EDGE_LABELS.iter().filter_map(|name| DotAttributes::of_edge(graph, edge).whole(name));
    let label = labels.find(|label| !label.trim().is_empty()).unwrap_or_default();
    let ends = graph.edges[edge as usize];
    let ends = pair([ends.source, ends.target].map(|end| graph.title(end)), ends.directed);
    let text = if label.is_empty() { ends } else { format!("{} ({ends})", style::one_line(label)) };
    let (response, middle) = row(ui, &text, "edge", is_current);
    ui.painter().hline(middle.x - 5.0..=middle.x + 5.0, middle.y, (2.0, ui.visuals().weak_text_color()));
    response
}

pub fn region(ui: &mut egui::Ui, document: &Document, region: u32, remark: &str, is_current: bool) -> egui::Response {
    let Some(geography) = document.geography() else { return ui.response() };
    let (response, middle) = row(ui, region_name(geography, region), remark, is_current);
    let palette = document.stage().palette();
    let fill = style::color(palette.land(geography, region));
    let border = style::color(palette.name(geography, region));
    let patch = egui::Rect::from_center_size(middle, egui::Vec2::splat(10.0));
    ui.painter().rect(patch, 3.0, fill, (1.0, border), egui::StrokeKind::Inside);
    response
}

pub fn region_name(geography: &Geography, region: u32) -> &str {
    if region == WHOLE { "No region" } else { &geography.region(region).name }
}

/// Such as "120 nodes" or, under a filter, "7 of 120 nodes".
pub fn population(details: &Details, region: u32) -> String {
    let all = details.geography.as_ref().map_or(0, |geography| geography.region(region).size as usize);
    let (left, _) = details.population(region);
    if left == all { counted(all, "node") } else { format!("{} of {}", grouped(left), counted(all, "node")) }
}

/// Such as "app → log".
pub fn pair([from, to]: [&str; 2], is_directed: bool) -> String {
    format!("{} {} {}", style::one_line(from), if is_directed { "→" } else { "–" }, style::one_line(to))
}

/// An edge by its ends.
pub fn edge_name(details: &Details, edge: u32) -> String {
    let edge = details.graph.edges[edge as usize];
    pair([edge.source, edge.target].map(|end| details.caption(end, END_WIDTH)), edge.directed)
}

pub fn link_name(geography: &Geography, link: RegionLink) -> String {
    let [from, to] = [link.from, link.to].map(|end| region_name(geography, end));
    // A dash would be lost among those of names such as "1968–1978".
    if link.is_directed { pair([from, to], true) } else { format!("Between {from} and {to}") }
}

/// Returns the middle of the room for its sign too.
fn row(ui: &mut egui::Ui, text: &str, remark: &str, is_current: bool) -> (egui::Response, egui::Pos2) {
    let text = style::one_line(text);
    let sign = egui::AtomExt::atom_size(egui::Atom::default(), egui::Vec2::splat(11.0));
    let content = (sign, text.as_str(), egui::Atom::grow(), egui::RichText::new(remark).weak());
    let response = button(ui, &text, content, is_current);
    let middle = response.rect.left_center() + egui::vec2(11.0, 0.0);
    (response, middle)
}

/// As wide as the list, and called `name`.
fn button<'a>(ui: &mut egui::Ui, name: &str, content: impl egui::IntoAtoms<'a>, is_current: bool) -> egui::Response {
    let button = egui::Button::selectable(is_current, content).truncate();
    style::named(ui.add(button.min_size(egui::vec2(ui.available_width(), style::ROW))), Role::Button, name)
}
