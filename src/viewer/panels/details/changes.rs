//! The list of what has changed, in the map of a diff.

use eframe::egui;

use super::Sections;
use crate::viewer::action::Action;
use crate::viewer::document::Edit;
use crate::viewer::icons::Icon;
use crate::viewer::panels::rows;
use crate::viewer::style;
use graphmaps_graph::change::{self, Change, Group, Heading};
use graphmaps_graph::graph::package;
use graphmaps_graph::wording::grouped;
use graphmaps_scene::scene::changes::{Changes, count_texts};

/// So many rows show at a time.
const ROWS_OF_NODES: f32 = 12.5;
const ROWS_OF_GROUPS: f32 = 14.5;
const ROWS_OF_OTHERS: f32 = 5.5;
/// In bytes. A longer remark would leave the name no room, so it names only the attribute. All shows on hover.
const LONGEST_REMARK: usize = 24;
/// So many nodes of a folded group show.
const FOLDED_ROWS: usize = 3;

enum Row<'a> {
    Heading(&'a Group),
    /// By its place among the changed nodes.
    Node(usize),
    More(&'a Group),
}

impl Sections<'_> {
    pub(super) fn changes(&mut self, ui: &mut egui::Ui, changes: &Changes, unfolded: &mut Vec<Heading>) {
        let details = self.details;
        let theme = self.document.stage().palette().theme;
        let graph = &details.graph;
        ui.horizontal(|ui| {
            ui.label(egui::RichText::new("Changes").size(17.0).strong());
            ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
                if self.document.origin().before.is_some()
                    && Icon::Close.button(ui, "Show the later graph alone").clicked()
                {
                    self.actions.push(Action::Compare(None));
                }
            });
        });
        ui.weak(style::one_line(change::compared(graph).unwrap_or_default()));
        if changes.is_empty() {
            ui.label("No node or edge has changed.");
            return;
        }
        if changes.groups.is_empty() {
            self.scrolled(
                ui,
                title("Nodes", &changes.nodes),
                &changes.nodes,
                ROWS_OF_NODES,
                |sections, ui, &(node, change)| sections.changed_node(ui, node, change),
            );
        } else {
            self.grouped_nodes(ui, changes, unfolded);
        }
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

    /// A long group shows only its start until it is `unfolded`, so that the groups below it can be seen.
    fn grouped_nodes(&mut self, ui: &mut egui::Ui, changes: &Changes, unfolded: &mut Vec<Heading>) {
        let graph = &self.details.graph;
        let mut list = Vec::new();
        for group in &changes.groups {
            let is_whole = group.entries.len() <= FOLDED_ROWS + 1
                || changes.groups.len() == 1
                || unfolded.contains(&group.heading);
            let shown = if is_whole { &group.entries[..] } else { &group.entries[..FOLDED_ROWS] };
            list.push(Row::Heading(group));
            list.extend(shown.iter().copied().map(Row::Node));
            list.extend((!is_whole).then_some(Row::More(group)));
        }
        self.scrolled(ui, title("Nodes", &changes.nodes), &list, ROWS_OF_GROUPS, |sections, ui, row| match *row {
            Row::Heading(group) => {
                if rows::heading(ui, &group.heading.text(graph), &grouped(group.entries.len())).clicked() {
                    let nodes = group.entries.iter().map(|&entry| changes.nodes[entry].0);
                    sections.actions.push(Edit::FlyOver(nodes.collect()).into());
                }
            }
            Row::Node(entry) => sections.changed_node(ui, changes.nodes[entry].0, changes.nodes[entry].1),
            Row::More(group) => {
                if rows::more(ui, group.entries.len() - FOLDED_ROWS).clicked() {
                    unfolded.push(group.heading);
                }
            }
        });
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
