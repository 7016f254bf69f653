//! The card at the top right: what colours stand for.

use eframe::egui;

use crate::scene::coloring::{Coloring, Legend};
use crate::scene::look::Mode;
use crate::scene::metrics::Metric;
use crate::scene::theme::Theme;
use crate::viewer::document::Document;
use crate::viewer::icons::Icon;
use crate::viewer::style;

const WIDTH: f32 = 170.0;

pub fn show(context: &egui::Context, map: egui::Rect, document: &mut Document) {
    let shared = document.map.clone();
    let Some(details) = shared.loaded_details().filter(|_| map.width() > 520.0) else { return };
    style::card(context, "legend", map, egui::Align2::RIGHT_TOP, |ui| {
        ui.set_width(WIDTH);
        // In a small window the entries would hide too much of the map.
        let id = egui::Id::unique("legend is open");
        let mut is_open = ui.data(|data| data.get_temp(id)).unwrap_or(map.width() >= 1200.0 && map.height() >= 600.0);
        let before = (is_open, document.coloring.clone());
        ui.horizontal(|ui| {
            let choice = egui::ComboBox::from_id_salt("coloring")
                .selected_text(name(&document.coloring))
                .width(WIDTH - 36.0)
                .height(400.0)
                .truncate();
            let choice = choice.show_ui(ui, |ui| {
                let has_colors = details.graph.styles.iter().any(|style| style.color.is_some());
                let attributes = details.graph.node_attributes.names().map(|name| Coloring::Attribute(name.to_owned()));
                for coloring in has_colors
                    .then_some(Coloring::File)
                    .into_iter()
                    .chain([Coloring::Community, Coloring::Coreness])
                    .chain(attributes)
                {
                    ui.selectable_value(&mut document.coloring, coloring.clone(), name(&coloring));
                }
            });
            style::named(choice.response, egui::Role::ComboBox, "Colour by").on_hover_text("Colour by");
            is_open ^=
                if is_open { Icon::Up.button(ui, "Hide the legend") } else { Icon::Down.button(ui, "Show the legend") }
                    .clicked();
        });
        if before != (is_open, document.coloring.clone()) {
            is_open |= before.1 != document.coloring;
            ui.data_mut(|data| data.insert_temp(id, is_open));
        }
        if is_open {
            entries(ui, &document.stage.palette().legend, document.stage.palette().theme);
        }
        if let Mode::Whole(metric) = &mut document.mode {
            ui.separator();
            let choice = egui::ComboBox::from_id_salt("edges")
                .selected_text(format!("Edges: {metric}"))
                .width(WIDTH)
                .height(400.0)
                .truncate()
                .show_ui(ui, |ui| {
                    let all = super::view_menu::metrics(&details.graph).into_iter().flat_map(|(_, metrics)| metrics);
                    for choice in
                        all.filter(|choice| !matches!(choice, Metric::Nodes | Metric::Links | Metric::Coverage))
                    {
                        ui.selectable_value(metric, choice.clone(), choice.to_string());
                    }
                });
            style::named(choice.response, egui::Role::ComboBox, "Colour edges by");
            if let Mode::Whole(edges) = &document.stage.look().mode {
                entries(ui, &edges.legend, document.stage.palette().theme);
            }
        }
    });
}

fn name(coloring: &Coloring) -> String {
    match coloring {
        Coloring::File => "Colours of the file".to_owned(),
        Coloring::Community => "Communities".to_owned(),
        Coloring::Coreness => "Coreness".to_owned(),
        Coloring::Attribute(name) => style::one_line(name),
    }
}

fn entries(ui: &mut egui::Ui, legend: &Legend, theme: Theme) {
    ui.spacing_mut().item_spacing.y = 1.0;
    match legend {
        Legend::None => {}
        Legend::Categories(categories) => {
            for (color, name, count) in categories {
                let left = |ui: &mut egui::Ui| {
                    let (rect, _) = ui.allocate_exact_size(egui::Vec2::splat(9.0), egui::Sense::hover());
                    ui.painter().circle_filled(rect.center(), 4.0, style::color(*color));
                    ui.label(style::one_line(name));
                };
                egui::Sides::new().shrink_left().truncate().show(ui, left, |ui| ui.weak(style::grouped(*count)));
            }
        }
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
            let low = style::rounded(low) + if is_logarithmic { "  (log scale)" } else { "" };
            egui::Sides::new().show(ui, |ui| ui.weak(low), |ui| ui.weak(style::rounded(high)));
        }
    }
}
