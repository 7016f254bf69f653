//! What is known of many nodes that were selected at once.

use eframe::egui;

use super::{Sections, traits};
use crate::viewer::commands::Command;
use graphmaps_graph::wording::{counted, grouped};
use graphmaps_scene::scene::highlight::Group;

/// So many of its nodes show at a time. The half row tells that there are more.
const ROWS: f32 = 6.5;

impl Sections<'_> {
    pub(super) fn group(&mut self, ui: &mut egui::Ui, group: &Group) {
        let highlight = self.document.selector().highlight();
        let nodes = highlight.as_ref().map_or(&[][..], |highlight| &highlight.reach.by_rank);
        match group {
            Group::Plain => self.heading(ui, &counted(nodes.len(), "node")),
            Group::Named(name) => {
                self.heading(ui, name);
                ui.weak(counted(nodes.len(), "node"));
            }
        }
        ui.horizontal_wrapped(|ui| {
            self.button(ui, "Zoom to fit", Command::FitSelection);
            self.button(ui, "Open as map", Command::OpenPart);
            if self.document.description().has_dependencies() {
                self.button(ui, "Only through them", Command::OnlyThrough);
            }
        });
        if let Some(traits) = self.document.description().traits() {
            traits::show(ui, traits);
        }
        self.scrolled_in_place(ui, "Top nodes".into(), nodes, ROWS, |sections, ui, &node| {
            sections.node_to_fly_to(ui, node, &format!("#{}", grouped(sections.document.rank_of(node))));
        });
    }
}
