//! The packages that come in several versions, and who needs each.

use eframe::egui;

use super::Sections;
use crate::viewer::document::Edit;
use crate::viewer::panels::rows;
use crate::viewer::style;
use graphmaps_graph::questions::Duplicate;
use graphmaps_graph::wording::counted;
use graphmaps_scene::scene::answer::{OpenDuplicate, Question};

/// So many rows show at a time.
const ROWS_OF_DEPENDANTS: f32 = 10.5;
const ROWS_OF_PACKAGES: f32 = 9.5;
const ROWS_OF_PACKAGES_ALONE: f32 = 20.5;
/// In characters. Longer versions would leave the name no room, so they are counted.
const LONGEST_REMARK: usize = 20;

/// A row of the open package.
enum Row<'a> {
    /// With its text, and the number of nodes that need it.
    Version(u32, &'a str, usize),
    Dependant(u32),
}

impl Sections<'_> {
    pub(super) fn duplicates(&mut self, ui: &mut egui::Ui, all: &[Duplicate], open: Option<&OpenDuplicate>) {
        if all.is_empty() {
            ui.label("No package comes in several versions.");
            return;
        }
        match (open, self.document.selection().nodes.first()) {
            (Some(open), _) => self.dependants(ui, &all[open.place], &open.dependants),
            (None, Some(&node)) => _ = ui.label(format!("{} comes in one version.", self.name(node))),
            (None, None) => _ = ui.weak("Click a package to see who needs each version."),
        }
        let title = format!("{} in several versions", counted(all.len(), "package"));
        let rows = if open.is_some() { ROWS_OF_PACKAGES } else { ROWS_OF_PACKAGES_ALONE };
        self.scrolled_in_place(ui, title.into(), all, rows, |sections, ui, duplicate| {
            let versions = duplicate.versions.iter().take(LONGEST_REMARK).map(|(_, version)| version.as_str());
            let listed = versions.collect::<Vec<_>>().join(", ");
            let remark =
                if listed.len() > LONGEST_REMARK { counted(duplicate.versions.len(), "version") } else { listed };
            let is_open = open.is_some_and(|open| std::ptr::eq(&all[open.place], duplicate));
            if rows::plain(ui, &duplicate.name, &remark, is_open).clicked() {
                let nodes = duplicate.nodes().collect();
                sections.actions.push(Edit::Ask { question: Some(Question::Duplicates), nodes }.into());
            }
        });
    }

    fn dependants(&mut self, ui: &mut egui::Ui, duplicate: &Duplicate, dependants: &[Vec<u32>]) {
        let mut list = Vec::new();
        for ((node, version), dependants) in duplicate.versions.iter().zip(dependants) {
            list.push(Row::Version(*node, version, dependants.len()));
            list.extend(dependants.iter().copied().map(Row::Dependant));
        }
        let color = style::color(self.document.stage().palette().theme.incoming());
        let title = egui::RichText::new(format!("Who needs {}", style::one_line(&duplicate.name))).color(color);
        self.scrolled(ui, title, &list, ROWS_OF_DEPENDANTS, |sections, ui, row| match *row {
            Row::Version(node, version, count) => {
                if rows::heading(ui, &format!("Version {version}"), &format!("needed by {count}")).clicked() {
                    sections.actions.push(Edit::FlyToNode(node).into());
                }
            }
            Row::Dependant(node) => sections.node_to_fly_to(ui, node, ""),
        });
    }
}
