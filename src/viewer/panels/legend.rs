//! The card at the top right: what colours stand for.

use eframe::egui;

use crate::viewer::action::Action;
use crate::viewer::cards;
use crate::viewer::document::{Document, Edit};
use crate::viewer::icons::Icon;
use crate::viewer::style;
use graphmaps_graph::Graph;
use graphmaps_graph::geometry::{Point, Rect};
use graphmaps_graph::graph::Rgb;
use graphmaps_graph::wording::{grouped, rounded};
use graphmaps_map::Regions;
use graphmaps_map::map::Summary;
use graphmaps_map::metric::Metric;
use graphmaps_scene::scene::coloring::{Coloring, Legend};
use graphmaps_scene::scene::look::Mode;
use graphmaps_scene::scene::theme::Theme;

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

pub fn show(context: &egui::Context, map: egui::Rect, document: &Document) -> Option<Action> {
    let graph = &document.map().loaded_details()?.graph;
    if map.width() <= LEAST_MAP_WIDTH {
        return None;
    }
    let mut appearance = document.appearance().clone();
    let look = document.stage().look();
    cards::show(context, "legend", map, egui::Align2::RIGHT_TOP, |ui| {
        ui.set_width(WIDTH);
        let is_roomy = map.width() >= ROOMY_MAP.x && map.height() >= ROOMY_MAP.y && !would_hide_labels(map, document);
        if header(ui, graph, document.map().summary(), &mut appearance.coloring, is_roomy) {
            entries(ui, &look.palette.legend, look.palette.theme);
            if let Some(regions) =
                document.map().summary().regions.as_ref().filter(|_| appearance.coloring == Coloring::Region)
            {
                ui.weak(made_of(regions));
            }
            for key in look.palette.keys.iter().filter(|key| !(key.is_of_edges && look.mode.is_whole())) {
                let whose = if key.is_of_edges { "Edges" } else { "Nodes" };
                ui.add(
                    egui::Label::new(
                        egui::RichText::new(format!("{whose} by {}", style::one_line(&key.attribute))).weak(),
                    )
                    .truncate(),
                );
                category_rows(ui, &key.entries, key.is_of_edges);
            }
        }
        if let Mode::Whole(metric) = &mut appearance.mode {
            ui.separator();
            choose_edge_metric(ui, graph, metric);
            if let Mode::Whole(edges) = &look.mode {
                entries(ui, &edges.legend, look.palette.theme);
            }
        }
    });
    (appearance != *document.appearance()).then(|| Edit::Appearance(appearance).into())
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
fn header(ui: &mut egui::Ui, graph: &Graph, summary: &Summary, coloring: &mut Coloring, starts_open: bool) -> bool {
    let id = egui::Id::unique("legend is open");
    let was_open = ui.data(|data| data.get_temp(id)).unwrap_or(starts_open);
    let before = coloring.clone();
    let is_toggled = ui.horizontal(|ui| {
        choose_coloring(ui, graph, summary, coloring);
        let (icon, name) = if was_open { (Icon::Up, "Hide the legend") } else { (Icon::Down, "Show the legend") };
        icon.button(ui, name).clicked()
    });
    let is_open = match (*coloring != before, is_toggled.inner) {
        (true, _) => true,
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
        let mut colorings = vec![Coloring::Community, Coloring::Coreness];
        if summary.regions.is_some() {
            colorings.insert(0, Coloring::Region);
        }
        if has_file_look() {
            colorings.insert(0, Coloring::File);
        }
        colorings.extend(graph.node_attributes.names().map(|name| Coloring::Attribute(name.to_owned())));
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
        Coloring::Coreness => "Coreness".to_owned(),
        Coloring::Attribute(name) => style::one_line(name),
    }
}

/// `regions` are as `--regions` names them.
fn made_of(regions: &str) -> String {
    match regions.parse() {
        Ok(Regions::Cluster) => "The file's clusters or groups".to_owned(),
        Ok(Regions::Path) => "Folders or packages".to_owned(),
        Ok(Regions::Attribute(name)) => format!("By {}", style::one_line(&name)),
        _ => "Closely linked communities".to_owned(),
    }
}

/// The colours of edges show as dashes, and those of nodes as dots.
fn category_rows(ui: &mut egui::Ui, categories: &[(Rgb, String, usize)], are_edges: bool) {
    for (color, name, count) in categories {
        let left = |ui: &mut egui::Ui| {
            let (rect, _) = ui.allocate_exact_size(egui::Vec2::splat(9.0), egui::Sense::hover());
            let size = if are_edges { egui::vec2(11.0, 3.0) } else { egui::Vec2::splat(8.0) };
            ui.painter().rect_filled(egui::Rect::from_center_size(rect.center(), size), 4.0, style::color(*color));
            ui.label(style::one_line(name));
        };
        egui::Sides::new().shrink_left().truncate().show(ui, left, |ui| ui.weak(grouped(*count)));
    }
}

fn entries(ui: &mut egui::Ui, legend: &Legend, theme: Theme) {
    ui.spacing_mut().item_spacing.y = 1.0;
    match legend {
        Legend::None => {}
        Legend::Categories(categories) => category_rows(ui, categories, false),
        &Legend::Scale(low, high, is_logarithmic) => {
            const STEPS: u16 = 48;
            let (rect, _) = ui.allocate_exact_size(egui::vec2(ui.available_width(), 10.0), egui::Sense::hover());
            for share in (0..STEPS).map(|step| f32::from(step) / f32::from(STEPS)) {
                ui.painter().rect_filled(
                    rect.with_min_x(rect.left() + share * rect.width()),
                    0.0,
                    style::color(theme.scale(share.into())),
                );
            }
            let low = rounded(low) + if is_logarithmic { "  (log scale)" } else { "" };
            egui::Sides::new().show(ui, |ui| ui.weak(low), |ui| ui.weak(rounded(high)));
        }
    }
}
