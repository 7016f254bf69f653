//! The line above the diagram: what it is of, and its few buttons.

use eframe::egui;

use super::motion::Motion;
use crate::viewer::action::Action;
use crate::viewer::commands::Command;
use crate::viewer::document::{DiagramEdit, Document};
use crate::viewer::icons::Icon;
use crate::viewer::panels::rows;
use crate::viewer::style;
use graphmaps_graph::wording::counted;
use graphmaps_scene::focus::Focus;
use graphmaps_scene::scene::answer;
use graphmaps_scene::scene::highlight::{Group, Selection};

pub fn show(ui: &mut egui::Ui, document: &Document, motion: Option<&mut Motion>) -> Vec<Action> {
    let mut actions = Vec::new();
    let focus = document.diagram().focus();
    let drawn = document.diagram().drawn();
    let names = |ui: &mut egui::Ui| {
        ui.label(egui::RichText::new(title(&focus.subject, document).unwrap_or_default()).size(15.0).strong());
        ui.weak(drawn.map_or("Working it out…".to_owned(), |diagram| diagram.summary()));
    };
    let buttons = |ui: &mut egui::Ui| {
        ui.spacing_mut().item_spacing.x = 2.0;
        if Icon::Close.button(ui, "Close the diagram").clicked() {
            actions.push(DiagramEdit::Close.into());
        }
        if let (true, Some(motion)) = (Icon::Fit.button(ui, "Show the whole diagram").clicked(), motion) {
            motion.fit();
        }
        if Icon::Export.button(ui, Command::SaveDiagram.name()).clicked() {
            actions.push(Command::SaveDiagram.into());
        }
        if drawn.is_some_and(|diagram| diagram.can_have_more_edges()) {
            let toggle = ui.selectable_label(focus.has_all_edges, "All edges");
            if toggle.on_hover_text("Show every edge among these nodes").clicked() {
                actions
                    .push(DiagramEdit::Change(Focus { has_all_edges: !focus.has_all_edges, ..focus.clone() }).into());
            }
        }
    };
    egui::Sides::new().height(Icon::BUTTON.y).shrink_left().truncate().show(ui, names, buttons);
    actions
}

fn title(subject: &Selection, document: &Document) -> Option<String> {
    let details = document.map().loaded_details()?;
    let name = |node: u32| style::one_line(details.caption(node, rows::TEXT_WIDTH));
    Some(match subject {
        Selection { question: Some(question), nodes, .. } => answer::title(*question, nodes, name),
        Selection { group: Some(Group::Named(name)), .. } => style::one_line(name),
        _ if let Some([from, to]) = subject.path_ends() => format!("From {} to {}", name(from), name(to)),
        _ if let [node] = subject.nodes[..] => name(node),
        _ if !subject.nodes.is_empty() => counted(subject.nodes.len(), "node"),
        Selection { bundle: Some(bundle), .. } => bundle.name.clone(),
        Selection { link: Some(link), .. } => rows::link_name(document.geography()?, *link),
        Selection { edge: Some(edge), .. } => rows::edge_name(details, *edge),
        Selection { region: Some(region), .. } => style::one_line(rows::region_name(document.geography()?, *region)),
        _ => "The whole graph".to_owned(),
    })
}
