//! Adding a metric view, and the title and settings of each.

use std::time::Duration;

use clap::ValueEnum;
use eframe::egui::{self, Role};

use crate::analysis::metrics::NodeMetric;
use crate::graph::{Attributes, Graph};
use crate::scene::metrics::histogram::Aggregate;
use crate::scene::metrics::{Metric, name_parts};
use crate::viewer::analysis::{Side, View};
use crate::viewer::document::Document;
use crate::viewer::style;

/// The metrics that `graph` offers, by kind.
pub fn metrics(graph: &Graph) -> [(&'static str, Vec<Metric>); 3] {
    let numeric = |attributes: &Attributes| {
        attributes
            .columns
            .iter()
            .filter(|(_, column)| column.is_numeric())
            .map(|(name, _)| name.clone())
            .collect::<Vec<_>>()
    };
    let mut of_data: Vec<Metric> = numeric(&graph.node_attributes).into_iter().map(Metric::NodeAttribute).collect();
    of_data.extend(numeric(&graph.edge_attributes).into_iter().map(Metric::EdgeAttribute));
    if graph.nodes().take(1000).any(|node| name_parts(graph, node.0).nth(1).is_some()) {
        of_data.extend(Metric::OF_THE_HIERARCHY.map(|(_, metric)| metric));
    }
    [
        ("Of the layout", Metric::OF_THE_LAYOUT.map(|(_, metric)| metric).to_vec()),
        ("Of the graph", NodeMetric::value_variants().iter().copied().map(Metric::Graph).collect()),
        ("Of the data", of_data),
    ]
}

/// The dialog's content. Returns the view that was chosen.
pub fn choose(ui: &mut egui::Ui, side: &mut Side, metrics: &[(&str, Vec<Metric>)]) -> Option<View> {
    ui.horizontal(|ui| {
        ui.weak("Side");
        Side::ALL.map(|choice| ui.selectable_value(side, choice, format!("{choice:?}")))
    });
    let mut chosen = None;
    egui::ScrollArea::vertical().show(ui, |ui| {
        for (kind, metrics) in metrics.iter().filter(|(_, metrics)| !metrics.is_empty()) {
            ui.add_space(6.0);
            ui.weak(*kind);
            ui.horizontal_wrapped(|ui| {
                metrics
                    .iter()
                    .filter(|metric| ui.button(style::one_line(&metric.to_string())).clicked())
                    .for_each(|metric| chosen = Some(metric.clone()))
            });
        }
    });
    chosen.map(|metric| View::new(metric, *side))
}

#[derive(Clone, Copy)]
pub enum Change {
    Inward,
    Outward,
    Remove,
}

impl Change {
    pub fn apply(self, views: &mut Vec<View>, index: usize) {
        let on_same_side = |other: &usize| views[*other].side == views[index].side;
        let other = match self {
            Self::Inward => (index + 1..views.len()).find(on_same_side),
            Self::Outward => (0..index).rfind(on_same_side),
            Self::Remove => return drop(views.remove(index)),
        };
        other.into_iter().for_each(|other| views.swap(index, other));
    }
}

/// A view's title, which opens its settings. Its values run over `scale`.
pub fn header(ui: &mut egui::Ui, document: &mut Document, index: usize, scale: [f64; 2]) -> Option<Change> {
    let (camera, analysis) = (document.navigator.camera, &mut document.analysis);
    let values = analysis.values(&analysis.views[index].metric);
    let state = match values.and_then(|values| values.progress()) {
        Some(progress) => {
            ui.ctx().request_repaint_after(Duration::from_millis(200));
            format!("working, {:.0}%", progress.stage().1 * 100.0)
        }
        None if analysis.views[index].is_paused => "paused".to_owned(),
        None if values.and_then(|values| values.current()).is_some_and(|values| values.is_estimate) => {
            format!("to {}, estimate", style::rounded(scale[1]))
        }
        None => format!("to {}", style::rounded(scale[1])),
    };
    let view = &mut analysis.views[index];
    let title = format!(
        "{}{}{:?} {state}",
        style::one_line(&view.metric.to_string()),
        if view.side.is_vertical() { "\n" } else { " · " },
        view.aggregate
    );
    let button = egui::Button::new(egui::RichText::new(&title).size(11.5))
        .fill(ui.visuals().window_fill.gamma_multiply(0.8))
        .wrap();
    let response =
        style::named(ui.add(button), Role::Button, &format!("Settings of {title}")).on_hover_text("Settings");
    let before = (view.side, view.aggregate, view.width);
    let menu = egui::Popup::from_toggle_button_response(&response)
        .close_behavior(egui::PopupCloseBehavior::CloseOnClickOutside);
    let change = menu.show(|ui| settings(ui, view, view.binning(&camera), scale)).and_then(|menu| menu.inner);
    if before != (view.side, view.aggregate, view.width) {
        // A threshold means nothing for other values, nor a range on another axis.
        view.mark = None;
        view.histogram.take_if(|_| before.0.is_vertical() != view.side.is_vertical());
    }
    change
}

fn settings(
    ui: &mut egui::Ui,
    view: &mut View,
    binning: crate::scene::metrics::histogram::Binning,
    [low, high]: [f64; 2],
) -> Option<Change> {
    ui.horizontal(|ui| {
        [Aggregate::Sum, Aggregate::Minimum, Aggregate::Maximum, Aggregate::Mean]
            .map(|choice| ui.selectable_value(&mut view.aggregate, choice, format!("{choice:?}")))
    });
    ui.horizontal(|ui| Side::ALL.map(|choice| ui.selectable_value(&mut view.side, choice, format!("{choice:?}"))));
    ui.add(egui::Slider::new(&mut view.width, 1.0..=200.0).logarithmic(true).integer().text("Filter width"));
    let mut mark = view.mark_in(binning);
    let mut threshold = mark.threshold.unwrap_or(low);
    if ui
        .add(egui::Slider::new(&mut threshold, low..=high).clamping(egui::SliderClamping::Never).text("Threshold"))
        .changed()
    {
        mark.threshold = Some(threshold);
        view.mark = Some(mark);
    }
    ui.checkbox(&mut view.is_paused, "Pause");
    let changes = [("Move inward", Change::Inward), ("Move outward", Change::Outward), ("Remove", Change::Remove)];
    let change = ui
        .horizontal(|ui| changes.map(|(name, change)| ui.button(name).clicked().then_some(change)))
        .inner
        .into_iter()
        .flatten()
        .next();
    change.inspect(|_| ui.close())
}
