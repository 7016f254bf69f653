//! A few words on what is under the pointer.

use eframe::egui;

use super::rows;
use crate::viewer::document::Document;
use crate::viewer::style;
use graphmaps_graph::NodeId;
use graphmaps_graph::wording::{counted, grouped};
use graphmaps_scene::scene::notes;
use graphmaps_scene::scene::pick::Target;
use graphmaps_scene::scene::region_graph::RegionLink;

pub fn show(context: &egui::Context, pointer: egui::Pos2, target: Target, document: &Document) {
    let Some(details) = document.map().loaded_details() else { return };
    let graph = &details.graph;
    let is_news = |note: &String| target.node().is_none_or(|node| note != graph.label(NodeId(node)));
    let note = target.item().and_then(|item| notes::tooltip(graph, item)).filter(is_news);
    let (title, facts) = match target {
        // It would only cover the text that the user is reading.
        Target::Node(node)
            if note.is_none()
                && document.scene().nodes.iter().any(|drawn| drawn.id == node && drawn.text.is_some()) =>
        {
            return;
        }
        Target::Node(node) => {
            let edges = details.incidence.edges_at(node).len();
            // An open node shows all its lines already.
            let text =
                if document.scene().opened.of(node) > 0.5 { graph.title(node) } else { graph.label(NodeId(node)) };
            (
                style::clipped(text, 400),
                format!("Rank {} · {}", grouped(document.rank_of(node)), counted(edges, "edge")),
            )
        }
        Target::Edge(number) => {
            let edge = graph.edges[number as usize];
            let facts = ["label", "weight"].into_iter().filter_map(|name| {
                Some(format!(
                    "{name} {}",
                    style::one_line(graph.edge_attributes.column_ignoring_case(name)?.get(number)?)
                ))
            });
            (
                rows::pair([edge.source, edge.target].map(|end| graph.title(end)), edge.directed),
                facts.collect::<Vec<_>>().join(" · "),
            )
        }
        Target::Region(region) => {
            let Some(geography) = document.geography() else { return };
            let leader =
                details.population(region).1.map(|node| format!(", led by {}", style::one_line(graph.title(node))));
            (geography.region(region).name.clone(), rows::population(details, region) + &leader.unwrap_or_default())
        }
        Target::Link(link) => {
            let Some(geography) = document.geography() else { return };
            let road = geography.trunk_roads.iter().find(|road| RegionLink::of_trunk_road(road) == link);
            let edges =
                road.map(|road| details.traffic_on(road) as usize).or_else(|| document.region_graph()?.edges_of(link));
            (rows::link_name(geography, link), edges.map(|edges| counted(edges, "edge")).unwrap_or_default())
        }
    };
    let note = note.unwrap_or_default();
    card(context, pointer, [&title, &style::clipped(&note, 1200), &facts]);
}

pub fn text(context: &egui::Context, pointer: egui::Pos2, title: &str, facts: &str) {
    card(context, pointer, [title, "", facts]);
}

/// The `note` is such as the file's own tooltip.
pub fn card(context: &egui::Context, pointer: egui::Pos2, [title, note, facts]: [&str; 3]) {
    let area =
        egui::Area::new(egui::Id::unique("tooltip")).order(egui::Order::Tooltip).interactable(false).fade_in(false);
    area.fixed_pos(pointer + egui::vec2(14.0, 16.0)).show(context, |ui| {
        egui::Frame::popup(ui.style()).show(ui, |ui| {
            ui.set_max_width(360.0);
            ui.strong(title);
            if !note.is_empty() {
                ui.label(note);
            }
            if !facts.is_empty() {
                ui.weak(facts);
            }
        });
    });
}
