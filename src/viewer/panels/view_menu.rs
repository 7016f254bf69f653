//! Adding a metric view, and the title and settings of each.

use std::time::Duration;

use eframe::egui::{self, Role};

use crate::viewer::document::{Analysis, AnalysisEdit, Dock, MetricView};
use crate::viewer::style;
use graphmaps_graph::analysis::metrics::NodeMetric;
use graphmaps_graph::graph::{Graph, name_parts};
use graphmaps_graph::names::Named;
use graphmaps_graph::wording::rounded;
use graphmaps_map::metric::Metric;
use graphmaps_scene::scene::metrics::histogram::{Aggregate, Binning};
use graphmaps_scene::scene::metrics::marks::BrushMark;

/// The metrics that `graph` offers, by kind.
pub fn metrics(graph: &Graph) -> [(&'static str, Vec<Metric>); 3] {
    let of_nodes = graph.node_attributes.numeric_names().map(|name| Metric::NodeAttribute(name.to_owned()));
    let of_edges = graph.edge_attributes.numeric_names().map(|name| Metric::EdgeAttribute(name.to_owned()));
    let mut of_data: Vec<Metric> = of_nodes.chain(of_edges).collect();
    if graph.nodes().take(1000).any(|node| name_parts(graph.label(node)).nth(1).is_some()) {
        of_data.extend(Metric::OF_THE_HIERARCHY.map(|(_, metric)| metric));
    }
    [
        ("Of the layout", Metric::OF_THE_LAYOUT.map(|(_, metric)| metric).to_vec()),
        ("Of the graph", NodeMetric::all().map(Metric::Graph).collect()),
        ("Of the data", of_data),
    ]
}

/// The content of the dialog that adds a view. Returns the metric that was chosen.
pub fn choose(ui: &mut egui::Ui, dock: &mut Dock, metrics: &[(&str, Vec<Metric>)]) -> Option<Metric> {
    ui.horizontal(|ui| {
        ui.weak("Side");
        choose_dock(ui, dock);
    });
    let mut chosen = None;
    egui::ScrollArea::vertical().show(ui, |ui| {
        for (kind, metrics) in metrics.iter().filter(|(_, metrics)| !metrics.is_empty()) {
            ui.add_space(6.0);
            ui.weak(*kind);
            ui.horizontal_wrapped(|ui| {
                for metric in metrics {
                    if ui.button(style::one_line(&metric.to_string())).clicked() {
                        chosen = Some(metric.clone());
                    }
                }
            });
        }
    });
    chosen
}

fn choose_dock(ui: &mut egui::Ui, chosen: &mut Dock) {
    for dock in Dock::ALL {
        ui.selectable_value(chosen, dock, format!("{dock:?}"));
    }
}

/// A view's title, which opens its settings. Its values run over `value_range`.
pub fn header(
    ui: &mut egui::Ui,
    analysis: &Analysis,
    view: &MetricView,
    binning: Binning,
    value_range: [f64; 2],
) -> Vec<AnalysisEdit> {
    let title = format!(
        "{}{}{:?} {}",
        style::one_line(&view.metric.to_string()),
        if view.settings.dock.is_vertical() { "\n" } else { " · " },
        view.settings.aggregate,
        state(ui, analysis, view, value_range[1]),
    );
    let button = egui::Button::new(egui::RichText::new(&title).size(11.5))
        .fill(ui.visuals().window_fill.gamma_multiply(0.8))
        .wrap();
    let response =
        style::named(ui.add(button), Role::Button, &format!("Settings of {title}")).on_hover_text("Settings");
    let menu = egui::Popup::from_toggle_button_response(&response)
        .close_behavior(egui::PopupCloseBehavior::CloseOnClickOutside);
    menu.show(|ui| menu_content(ui, view, binning, value_range)).map(|menu| menu.inner).unwrap_or_default()
}

fn state(ui: &egui::Ui, analysis: &Analysis, view: &MetricView, highest: f64) -> String {
    let values = analysis.values(&view.metric);
    if let Some(progress) = values.and_then(|values| values.progress()) {
        ui.ctx().request_repaint_after(Duration::from_millis(200));
        format!("working, {:.0}%", progress.stage().1 * 100.0)
    } else if view.settings.is_paused {
        "paused".to_owned()
    } else if values.and_then(|values| values.current()).is_some_and(|values| values.is_estimate) {
        format!("to {}, estimate", rounded(highest))
    } else {
        format!("to {}", rounded(highest))
    }
}

fn menu_content(ui: &mut egui::Ui, view: &MetricView, binning: Binning, [low, high]: [f64; 2]) -> Vec<AnalysisEdit> {
    let mut edits = Vec::new();
    let mut settings = view.settings;
    ui.horizontal(|ui| {
        for aggregate in [Aggregate::Sum, Aggregate::Minimum, Aggregate::Maximum, Aggregate::Mean] {
            ui.selectable_value(&mut settings.aggregate, aggregate, format!("{aggregate:?}"));
        }
    });
    ui.horizontal(|ui| choose_dock(ui, &mut settings.dock));
    ui.add(egui::Slider::new(&mut settings.width, 1.0..=200.0).logarithmic(true).integer().text("Filter width"));
    let mark = view.mark_in(binning);
    let mut threshold = mark.threshold.unwrap_or(low);
    let slider = egui::Slider::new(&mut threshold, low..=high).clamping(egui::SliderClamping::Never);
    if ui.add(slider.text("Threshold")).changed() {
        edits.push(AnalysisEdit::Mark(view.id, Some(BrushMark { threshold: Some(threshold), ..mark })));
    }
    ui.checkbox(&mut settings.is_paused, "Pause");
    if settings != view.settings {
        edits.push(AnalysisEdit::Set(view.id, settings));
    }
    ui.horizontal(|ui| {
        for (name, edit) in [
            ("Move inward", AnalysisEdit::MoveInward(view.id)),
            ("Move outward", AnalysisEdit::MoveOutward(view.id)),
            ("Remove", AnalysisEdit::Remove(view.id)),
        ] {
            if ui.button(name).clicked() {
                edits.push(edit);
                ui.close();
            }
        }
    });
    edits
}
