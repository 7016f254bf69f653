//! The card at the top right: what colours, sizes and widths stand for.

mod keys;
mod settings;

use eframe::egui;

use crate::viewer::action::Action;
use crate::viewer::cards;
use crate::viewer::document::{Appearance, Document, Edit};
use crate::viewer::icons::Icon;
use crate::viewer::style;
use graphmaps_graph::Graph;
use graphmaps_graph::geometry::{Point, Rect};
use graphmaps_map::map::Summary;
use graphmaps_map::metric::Metric;
use graphmaps_map::style::ScaleOptions;
use graphmaps_map::table::Field;
use graphmaps_scene::scene::coloring::Coloring;
use graphmaps_scene::scene::highlight::Group;
use graphmaps_scene::scene::legend::{self, Channel, Legend, Section};
use graphmaps_scene::scene::look::Mode;

const WIDTH: f32 = 170.0;
/// In a narrower window the card would meet the search.
const LEAST_MAP_WIDTH: f32 = 520.0;
/// In a smaller window the entries would hide too much of the map, so they start folded.
const ROOMY_MAP: egui::Vec2 = egui::vec2(1200.0, 600.0);
/// What the card takes of its corner with the usual eight entries, and its height with the one line for regions.
const UNFOLDED: Point = Point::new(206.0, 235.0);
const UNFOLDED_FOR_REGIONS: f64 = 82.0;
/// What each row adds that explains the file's colours.
const KEY_ROW: f64 = 20.0;
const LIST_HEIGHT: f32 = 400.0;
/// What the card leaves of the map's height for its heading and for the card below it.
const HEIGHT_OF_THE_REST: f32 = 120.0;

pub fn show(context: &egui::Context, map: egui::Rect, document: &Document) -> Vec<Action> {
    let Some(details) = document.map().loaded_details().filter(|_| map.width() > LEAST_MAP_WIDTH) else {
        return Vec::new();
    };
    let mut actions = Vec::new();
    let mut appearance = document.appearance().clone();
    let summary = document.map().summary();
    let sections = legend::sections(document.stage().look(), details.styled(), summary, document.camera().dot_scale());
    cards::show(context, "legend", map, egui::Align2::RIGHT_TOP, |ui| {
        ui.set_width(WIDTH);
        // Whoever has chosen a column wants to know what it shows.
        let is_styled = !appearance.style.is_empty() || matches!(appearance.coloring, Coloring::Column(_));
        let is_roomy = map.width() >= ROOMY_MAP.x && map.height() >= ROOMY_MAP.y && !would_hide_labels(map, document);
        if header(ui, &details.graph, summary, &mut appearance, is_roomy || is_styled) {
            let height = (map.height() - HEIGHT_OF_THE_REST).max(style::ROW);
            egui::ScrollArea::vertical().max_height(height).min_scrolled_height(height).show(ui, |ui| {
                for section in &sections {
                    actions.extend(show_section(ui, section, document, &mut appearance));
                }
            });
        }
        if let (Mode::Whole(metric), None) = (&mut appearance.mode, &appearance.style.edge_color) {
            choose_edge_metric(ui, &details.graph, metric);
        }
    });
    actions.extend((appearance != *document.appearance()).then(|| Edit::from(appearance).into()));
    actions
}

fn show_section(
    ui: &mut egui::Ui,
    section: &Section,
    document: &Document,
    appearance: &mut Appearance,
) -> Option<Action> {
    ui.spacing_mut().item_spacing.y = 1.0;
    let is_of_a_column = appearance.field(section.channel).is_some();
    // The list above says what the nodes' other colours are.
    if is_of_a_column || section.channel != Channel::NodeColor {
        let title = |ui: &mut egui::Ui| ui.weak(style::one_line(&section.title));
        egui::Sides::new().shrink_left().truncate().show(ui, title, |ui| {
            if is_of_a_column {
                settings::button(ui, section, document, appearance);
            }
        });
    }
    let is_lit = |name: &str| match section.channel {
        Channel::EdgeColor => appearance.spotlight.as_deref() == Some(name),
        _ => document.selection().group == Some(value_group(section, name)),
    };
    let entry = keys::show(ui, section, is_lit)?;
    let Legend::Categories(entries) = &section.legend else { return None };
    let name = &entries[entry].1;
    match section.channel {
        Channel::EdgeColor => appearance.spotlight = (!is_lit(name)).then(|| name.clone()),
        _ if is_lit(name) => return Some(Edit::ClearSelection.into()),
        _ => {
            let nodes = document.stage().palette().nodes_of_entry(entry, document.map().loaded_details()?);
            return Some(Edit::SelectGroup { group: value_group(section, name), nodes, adds: false }.into());
        }
    }
    None
}

fn value_group(section: &Section, value: &str) -> Group {
    let column = section.title.trim_start_matches(section.channel.phrase()).trim();
    Group::Named(format!("{column} {value}"))
}

fn would_hide_labels(map: egui::Rect, document: &Document) -> bool {
    let right = f64::from(map.width());
    let key_rows: usize = document.stage().palette().keys.iter().map(|key| key.entries.len() + 1).sum();
    let height = KEY_ROW * key_rows as f64
        + match document.appearance().coloring {
            Coloring::Region | Coloring::File => UNFOLDED_FOR_REGIONS,
            _ => UNFOLDED.y,
        };
    document.navigator().would_hide(Rect::new(Point::new(right - UNFOLDED.x, 0.0), Point::new(right, height)))
}

/// Returns whether the entries are unfolded.
fn header(ui: &mut egui::Ui, graph: &Graph, summary: &Summary, appearance: &mut Appearance, starts_open: bool) -> bool {
    let id = egui::Id::unique("legend is open");
    let was_open = ui.data(|data| data.get_temp(id)).unwrap_or(starts_open);
    let coloring = &mut appearance.coloring;
    let before = coloring.clone();
    let is_toggled = ui.horizontal(|ui| {
        choose_coloring(ui, graph, summary, coloring);
        let (icon, name) = if was_open { (Icon::Up, "Hide the legend") } else { (Icon::Down, "Show the legend") };
        icon.button(ui, name).clicked()
    });
    let is_open = match (*coloring != before, is_toggled.inner) {
        (true, _) => {
            appearance.color_scale = ScaleOptions::default();
            true
        }
        (false, true) => !was_open,
        (false, false) => return was_open,
    };
    ui.data_mut(|data| data.insert_temp(id, is_open));
    is_open
}

fn choose_coloring(ui: &mut egui::Ui, graph: &Graph, summary: &Summary, chosen: &mut Coloring) {
    let has_file_look = || summary.diagram_from().is_some() || graph.styles.iter().any(|style| style.color.is_some());
    let list = egui::ComboBox::from_id_salt("coloring").selected_text(name(chosen));
    let list = list.width(WIDTH - 36.0).height(LIST_HEIGHT).truncate().show_ui(ui, |ui| {
        let mut colorings = vec![Coloring::Community, Coloring::CORENESS];
        if summary.regions.is_some() {
            colorings.insert(0, Coloring::Region);
        }
        if has_file_look() {
            colorings.insert(0, Coloring::File);
        }
        colorings.extend(graph.node_attributes.names().map(|name| Coloring::Column(Field::Attribute(name.to_owned()))));
        for coloring in colorings {
            ui.selectable_value(chosen, coloring.clone(), name(&coloring));
        }
    });
    style::named(list.response, egui::Role::ComboBox, "Colour by").on_hover_text("Colour by");
}

fn choose_edge_metric(ui: &mut egui::Ui, graph: &Graph, chosen: &mut Metric) {
    let list = egui::ComboBox::from_id_salt("edges").selected_text(format!("Edges: {chosen}"));
    let list = list.width(WIDTH).height(LIST_HEIGHT).truncate().show_ui(ui, |ui| {
        for metric in super::view_menu::metrics(graph).into_iter().flat_map(|(_, metrics)| metrics) {
            // These are the same for every edge.
            if !matches!(metric, Metric::Nodes | Metric::Links | Metric::Coverage) {
                ui.selectable_value(chosen, metric.clone(), metric.to_string());
            }
        }
    });
    style::named(list.response, egui::Role::ComboBox, "Colour edges by");
}

fn name(coloring: &Coloring) -> String {
    match coloring {
        Coloring::File => "Colours of the file".to_owned(),
        Coloring::Region => "Regions".to_owned(),
        Coloring::Community => "Communities".to_owned(),
        _ if *coloring == Coloring::CORENESS => "Coreness".to_owned(),
        Coloring::Column(field) => style::one_line(&field.name()),
    }
}
