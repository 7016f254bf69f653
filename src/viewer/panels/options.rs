//! The form for building the map again.

use eframe::egui::{self, Role};

use crate::viewer::document::Document;
use crate::viewer::style;
use graphmaps_graph::names::Named;
use graphmaps_graph::read::labels;
use graphmaps_graph::{Rank, ReadOptions};
use graphmaps_map::build::{LEAST_NODE_QUOTA, LEAST_RAIL_QUOTA};
use graphmaps_map::{BuildOptions, Fill, Layout, Regions};

pub fn form(ui: &mut egui::Ui, read: &mut ReadOptions, options: &mut BuildOptions, document: &Document) {
    let graph = document.map().loaded_details().map(|details| &details.graph);
    let has_positions = graph.is_some_and(|graph| !graph.positions.is_empty());
    egui::Grid::new("options").num_columns(2).spacing([20.0, 8.0]).show(ui, |ui| {
        let label_name = |label: &Option<String>| label.clone().unwrap_or("auto".to_owned());
        let label_choices = || {
            let names =
                graph.into_iter().flat_map(|graph| graph.node_attributes.names()).filter(|&name| name != labels::ID);
            let all = [None].into_iter().chain([labels::ID].into_iter().chain(names).map(|name| Some(name.to_owned())));
            all.map(|label| (label.clone(), label_name(&label))).collect()
        };
        choice(ui, "Labels", label_name(&read.label), &mut read.label, label_choices);
        let direction_name = |reverse: bool| if reverse { "turned round" } else { "as in the file" }.to_owned();
        choice(ui, "Edges", direction_name(read.reverse), &mut read.reverse, || {
            [false, true].map(|reverse| (reverse, direction_name(reverse))).to_vec()
        });
        let layouts = || {
            Layout::all()
                .filter(|&layout| layout != Layout::Given || has_positions)
                .map(|layout| (layout, layout.to_string()))
                .collect()
        };
        choice(ui, "Layout", options.layout.to_string(), &mut options.layout, layouts);
        let ranks = || {
            let names = graph.into_iter().flat_map(|graph| graph.node_attributes.numeric_names());
            let all = Rank::all().chain(names.map(|name| Rank::Attribute(name.to_owned())));
            all.map(|rank| (rank.clone(), rank.to_string())).collect()
        };
        choice(ui, "Rank", options.rank.to_string(), &mut options.rank, ranks);
        let bases = || {
            let names = graph.into_iter().flat_map(|graph| graph.node_attributes.names());
            let all = Regions::all();
            let all = all.chain(names.map(|name| Regions::Attribute(name.to_owned())));
            all.map(|regions| (regions.clone(), regions.to_string())).collect()
        };
        choice(ui, "Regions", options.regions.to_string(), &mut options.regions, bases);
        let fill_name =
            |fill: Fill| if fill == Fill::Local { "where there is room" } else { "strictly by rank" }.to_owned();
        choice(ui, "Nodes show", fill_name(options.fill), &mut options.fill, || {
            Fill::all().map(|fill| (fill, fill_name(fill))).collect()
        });
        let strength_name = |strength: Option<f64>| strength.map_or("auto".to_owned(), |strength| strength.to_string());
        let strengths = || {
            [None, Some(0.0), Some(0.3), Some(0.6), Some(1.0)]
                .map(|strength| (strength, strength_name(strength)))
                .to_vec()
        };
        choice(ui, "Bundling", strength_name(options.bundling), &mut options.bundling, strengths);
        for (name, quota, least) in [
            ("Nodes in a view", &mut options.node_quota, LEAST_NODE_QUOTA),
            ("Lines in a view", &mut options.rail_quota, LEAST_RAIL_QUOTA),
        ] {
            let label = ui.label(name);
            ui.add(egui::DragValue::new(quota).range(least..=1_000_000).speed(4.0)).labelled_by(label.id);
            ui.end_row();
        }
    });
}

fn choice<T: PartialEq>(
    ui: &mut egui::Ui,
    name: &str,
    shown: String,
    value: &mut T,
    choices: impl FnOnce() -> Vec<(T, String)>,
) {
    ui.label(name);
    let list = egui::ComboBox::from_id_salt(name).selected_text(shown).width(160.0).show_ui(ui, |ui| {
        for (choice, text) in choices() {
            ui.selectable_value(value, choice, text);
        }
    });
    style::named(list.response, Role::ComboBox, &format!("Choose the {}", name.to_lowercase()));
    ui.end_row();
}
