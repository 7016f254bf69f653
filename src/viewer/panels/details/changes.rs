//! The list of what has changed, in the map of a diff.

use eframe::egui;

use super::Sections;
use crate::viewer::document::Edit;
use crate::viewer::files::Revision;
use crate::viewer::icons::Icon;
use crate::viewer::panels::rows;
use crate::viewer::style;
use graphmaps_graph::change::{self, Change};
use graphmaps_graph::graph::package;
use graphmaps_graph::wording::grouped;
use graphmaps_scene::scene::changes::{Changes, Row, count_texts};

/// So many rows show at a time.
const ROWS_OF_NODES: f32 = 12.5;
const ROWS_OF_OTHERS: f32 = 5.5;
/// In bytes. A longer remark would leave the name no room, so it names only the attribute. All shows on hover.
const LONGEST_REMARK: usize = 24;

impl Sections<'_> {
    pub(super) fn changes(&mut self, ui: &mut egui::Ui, changes: &Changes) {
        let details = self.details;
        let theme = self.document.stage().palette().theme;
        let graph = &details.graph;
        ui.horizontal(|ui| {
            ui.label(egui::RichText::new("Changes").size(17.0).strong());
            ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
                if self.document.origin().before.is_some()
                    && Icon::Close.button(ui, "Show the later graph alone").clicked()
                {
                    self.actions.push(Revision::Compare(None).into());
                }
            });
        });
        ui.weak(style::one_line(change::compared(graph).unwrap_or_default()));
        if changes.is_empty() {
            ui.label("No node or edge has changed.");
            return;
        }
        self.scrolled(
            ui,
            title("Nodes", &changes.nodes),
            &changes.rows,
            ROWS_OF_NODES,
            |sections, ui, row| match *row {
                Row::Heading(heading, count) => {
                    if rows::heading(ui, &heading.text(graph), &grouped(count)).clicked() {
                        let place = changes.rows.iter().position(|other| std::ptr::eq(other, row)).unwrap_or_default();
                        let below = changes.rows[place + 1..][..count].iter();
                        let nodes =
                            below.filter_map(|row| if let Row::Node(node, _) = row { Some(*node) } else { None });
                        sections.actions.push(Edit::FlyOver(nodes.collect()).into());
                    }
                }
                Row::Node(node, change) => sections.changed_node(ui, node, change),
            },
        );
        self.scrolled(
            ui,
            title("Edges", &changes.edges),
            &changes.edges,
            ROWS_OF_OTHERS,
            |sections, ui, &(edge, change)| {
                let text = rows::edge_name(details, edge);
                let edge = graph.edges[edge as usize];
                if rows::badged(ui, theme, change, &text, "").on_hover_text(&text).clicked() {
                    sections.actions.push(Edit::FlyOver(vec![edge.source, edge.target]).into());
                }
            },
        );
        let is_outer =
            |&&(region, _): &&(u32, _)| details.geography.as_ref().is_some_and(|all| all.has_own_hue(region));
        let regions: Vec<_> = changes.regions.iter().filter(is_outer).copied().collect();
        if !regions.is_empty() {
            self.scrolled(ui, "Nodes by region".into(), &regions, ROWS_OF_OTHERS, |sections, ui, &(region, counts)| {
                let remark: Vec<String> = count_texts(counts).map(|(_, text)| text).collect();
                if rows::region(ui, sections.document, region, &remark.join(" "), false).clicked() {
                    sections.actions.push(Edit::FlyOverRegion(region).into());
                }
            });
        }
    }

    fn changed_node(&mut self, ui: &mut egui::Ui, node: u32, change: Change) {
        let graph = &self.details.graph;
        let theme = self.document.stage().palette().theme;
        let note = match change {
            Change::Changed => change::node_note(graph, node),
            _ => graph.node_attributes.get(node, package::VERSION).unwrap_or_default(),
        };
        let remark = note.strip_prefix("version ").unwrap_or(note).split(", ").next().unwrap_or_default();
        let remark = if remark.len() > LONGEST_REMARK { note.split(' ').next().unwrap_or_default() } else { remark };
        let row = rows::badged(ui, theme, change, self.details.caption(node, rows::TEXT_WIDTH), remark);
        if row.on_hover_text(style::clipped(format!("{} {note}", change.name()).trim_end(), 600)).clicked() {
            self.actions.push(Edit::FlyToNode(node).into());
        }
    }
}

/// Such as "Nodes: 2 added, 1 changed". The `entries` are sorted by change.
fn title(what: &str, entries: &[(u32, Change)]) -> egui::RichText {
    let count = |change: Change| {
        let count =
            entries.partition_point(|entry| entry.1 <= change) - entries.partition_point(|entry| entry.1 < change);
        (count > 0).then(|| format!("{} {}", grouped(count), change.name()))
    };
    let counts: Vec<String> = Change::ALL.into_iter().filter_map(count).collect();
    format!("{what}: {}", if counts.is_empty() { "no change".to_owned() } else { counts.join(", ") }).into()
}
