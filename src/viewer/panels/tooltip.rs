//! A few words on what is under the pointer.

use eframe::egui;

use crate::NodeId;
use crate::map::Details;
use crate::scene::pick::Target;
use crate::viewer::style::{self, counted, grouped};

pub fn show(context: &egui::Context, pointer: egui::Pos2, target: Target, details: &Details) {
    let graph = &details.graph;
    let (title, facts) = match target {
        Target::Node(node) => {
            let (rank, edges) = (details.places[node as usize].rank as usize, details.incidence.edges_at(node).len());
            (
                style::clipped(graph.label(NodeId(node)), 400),
                format!("Rank {} · {}", grouped(rank + 1), counted(edges, "edge")),
            )
        }
        Target::Edge(number) => {
            let edge = graph.edges[number as usize];
            let [source, target] = [edge.source, edge.target].map(|end| style::one_line(graph.title(end)));
            let facts = ["label", "weight"].into_iter().filter_map(|name| {
                Some(format!(
                    "{name} {}",
                    style::one_line(graph.edge_attributes.column_ignoring_case(name)?.get(number)?)
                ))
            });
            (
                format!("{source} {} {target}", if edge.directed { "to" } else { "and" }),
                facts.collect::<Vec<_>>().join(" · "),
            )
        }
    };
    text(context, pointer, &title, &facts);
}

pub fn text(context: &egui::Context, pointer: egui::Pos2, title: &str, facts: &str) {
    let area =
        egui::Area::new(egui::Id::unique("tooltip")).order(egui::Order::Tooltip).interactable(false).fade_in(false);
    area.fixed_pos(pointer + egui::vec2(14.0, 16.0)).show(context, |ui| {
        egui::Frame::popup(ui.style()).show(ui, |ui| {
            ui.set_max_width(360.0);
            ui.strong(title);
            if !facts.is_empty() {
                ui.weak(facts);
            }
        });
    });
}
