//! The list under the diagram: the arrows that close its cycles, with their edges.

use eframe::egui;

use crate::viewer::action::Action;
use crate::viewer::document::{DiagramEdit, Document, Edit};
use crate::viewer::icons::Icon;
use crate::viewer::panels::rows;
use crate::viewer::style;
use graphmaps_graph::change::{self, Change};
use graphmaps_graph::wording::counted;
use graphmaps_scene::focus::{FocusDiagram, Spot};
use graphmaps_scene::scene::pick::Target;

/// So many rows show at a time. The half row tells that there are more.
const ROWS: f32 = 7.5;
/// Of one arrow's edges. A click on it lists all.
const MOST_LISTED: usize = 200;

enum Row {
    Arrow(usize),
    Edge(u32),
}

pub fn show(ui: &mut egui::Ui, diagram: &FocusDiagram, document: &Document, is_open: &mut bool) -> Vec<Action> {
    let Some(details) = document.map().loaded_details() else { return Vec::new() };
    if diagram.is_tangle {
        ui.add(egui::Label::new(egui::RichText::new(FocusDiagram::ABOUT_A_TANGLE).weak()).truncate());
        return Vec::new();
    }
    let arrows = diagram.cycle_arrows();
    let edges: usize = arrows.iter().map(|&arrow| diagram.arrows[arrow].present_edges()).sum();
    let text =
        format!("Cycles: to break them, remove {} in {}", counted(edges, "edge"), counted(arrows.len(), "red arrow"));
    let text = egui::RichText::new(text).color(style::color(document.stage().palette().theme.mark()));
    ui.horizontal(|ui| {
        let (icon, name) = if *is_open { (Icon::Down, "Hide the list") } else { (Icon::Up, "List those edges") };
        let by_icon = icon.small_button(ui, name).clicked();
        *is_open ^= by_icon | ui.add(egui::Label::new(text).truncate().sense(egui::Sense::CLICK)).clicked();
    });
    if !*is_open {
        return Vec::new();
    }

    let is_there = |edge: &u32| change::edge_change(&details.graph, *edge) != Some(Change::Removed);
    let of_arrow = |&arrow: &usize| {
        let edges = diagram.arrows[arrow].edges.iter().copied().filter(is_there).take(MOST_LISTED);
        [Row::Arrow(arrow)].into_iter().chain(edges.map(Row::Edge))
    };
    let all: Vec<Row> = arrows.iter().flat_map(of_arrow).collect();
    let mut actions = Vec::new();
    ui.spacing_mut().item_spacing.y = 0.0;
    let list = egui::ScrollArea::vertical().max_height(ROWS * style::ROW).min_scrolled_height(ROWS * style::ROW);
    list.show_rows(ui, style::ROW, all.len(), |ui, shown| {
        for row in &all[shown] {
            let (response, selection) = match *row {
                Row::Arrow(arrow) => {
                    let edges = counted(diagram.arrows[arrow].present_edges(), "edge");
                    let spot = Spot::Arrow(arrow);
                    (rows::heading(ui, &diagram.name(spot), &edges), diagram.selection(spot, details))
                }
                Row::Edge(number) => {
                    let edge = details.graph.edges[number as usize];
                    let text = rows::pair([edge.source, edge.target].map(|end| details.graph.title(end)), true);
                    let is_selected = document.selection().edge == Some(number);
                    (rows::indented(ui, &text, is_selected), Some(Target::Edge(number).selection()))
                }
            };
            match selection {
                Some(selection) if response.clicked() => {
                    actions.push(DiagramEdit::Select { selection, adds: false }.into())
                }
                _ if response.hovered() => actions.push(Edit::PointAt(selection).into()),
                _ => {}
            }
        }
    });
    actions
}
