//! The questions about a node, and their answers.

use eframe::egui::{self, RichText};

use super::Sections;
use crate::viewer::commands::Command;
use crate::viewer::document::Edit;
use crate::viewer::panels::rows;
use crate::viewer::style;
use graphmaps_graph::graph::{Versions, on_one_line};
use graphmaps_graph::questions::{Cycle, EdgeKinds, Paths};
use graphmaps_graph::wording::rounded;
use graphmaps_graph::wording::{about_stand_ins, counted, grouped};
use graphmaps_scene::scene::answer::{self, Answer, Question, Sum};

/// So many rows show at a time, of one path or cycle and of the list under it.
const ROWS_OF_STEPS: f32 = 8.5;
const ROWS_OF_A_LIST: f32 = 12.5;
/// A row names no more of the nodes on a path.
const NAMED_IN_A_ROW: usize = 6;
/// It leaves out no more of those at its start.
const MOST_SHARED: usize = 100;
/// The room for each of those, in pixels of a label on the map.
const NAME_WIDTH: f64 = 110.0;

impl Sections<'_> {
    /// Under the facts of one node.
    pub(super) fn questions(&mut self, ui: &mut egui::Ui, node: u32) {
        if self.document.description().has_dependencies() {
            ui.horizontal(|ui| {
                self.button(ui, "Why is it here?", Command::Why);
                self.button(ui, "Only through it", Command::OnlyThrough);
            });
        }
        ui.horizontal(|ui| {
            ui.spacing_mut().item_spacing.x = 4.0;
            self.button(ui, "Zoom to fit", Command::FitSelection);
            self.button(ui, "Path to…", Command::Path);
            if self.details.graph.directed {
                self.button(ui, "Cycles", Command::Cycles);
            }
            if ui.button("Hide").on_hover_text("Take it off the map, so that paths go round it").clicked() {
                self.actions.push(Edit::HideNode(node).into());
            }
        });
        if Versions::of(&self.details.graph).get(node).is_some() {
            self.button(ui, "Other versions", Command::Duplicates);
        }
    }

    pub(super) fn answer(&mut self, ui: &mut egui::Ui, question: Question, summed: &mut usize) {
        let nodes = &self.document.selection().nodes;
        let is_of_a_group = question == Question::OnlyThrough && nodes.len() > 1;
        if is_of_a_group {
            self.heading(ui, &format!("Only through these {}", counted(nodes.len(), "node")));
            ui.weak(self.chain(nodes, ", ") + if nodes.len() > NAMED_IN_A_ROW { ", …" } else { "" });
        } else {
            self.heading(ui, &answer::title(question, nodes, |node| self.name(node)));
        }
        ui.horizontal(|ui| {
            let (back, kept) = if is_of_a_group { ("Back to the nodes", nodes.len()) } else { ("Back to the node", 1) };
            if !nodes.is_empty() && ui.button(back).clicked() {
                self.actions.push(Edit::Ask { question: None, nodes: nodes[..kept].to_vec() }.into());
            }
            self.button(ui, "Open as map", Command::OpenPart);
        });
        // While another path or group is worked out, the last answer keeps the list in its place.
        let last = self.document.selector().highlight();
        let is_current = last.as_ref().is_some_and(|last| last.reach.chosen == *nodes);
        match (question, last.as_ref().and_then(|last| last.reach.answer.as_ref())) {
            (Question::Why, Some(Answer::Why(paths, kinds))) if is_current => self.why(ui, paths, kinds),
            (Question::OnlyThrough, Some(Answer::OnlyThrough(dominated, sums))) if is_current => {
                self.sums(ui, sums, summed);
                self.stand_ins(ui, &dominated.stand_ins);
                self.only_through(ui, &dominated.nodes);
            }
            (Question::Cycles, Some(Answer::Cycles { all, open })) => self.cycles(ui, all, *open),
            (Question::Duplicates, Some(Answer::Duplicates(all, open))) => self.duplicates(ui, all, open.as_ref()),
            _ => _ = ui.weak("Working it out…"),
        }
    }

    pub(super) fn name(&self, node: u32) -> String {
        style::one_line(self.details.caption(node, 2.0 * NAME_WIDTH))
    }

    fn chain(&self, nodes: &[u32], between: &str) -> String {
        let names = nodes.iter().take(NAMED_IN_A_ROW).map(|&node| self.details.caption(node, NAME_WIDTH));
        names.collect::<Vec<_>>().join(between)
    }

    fn stand_ins(&self, ui: &mut egui::Ui, stand_ins: &[u32]) {
        if !stand_ins.is_empty() {
            ui.weak(about_stand_ins(stand_ins.iter().map(|&node| on_one_line(self.details.graph.title(node)))));
        }
    }

    /// A list of nodes in which a click flies there, and keeps the answer.
    fn nodes_to_fly_to(&mut self, ui: &mut egui::Ui, title: RichText, nodes: &[u32], rows: f32) {
        self.scrolled(ui, title, nodes, rows, |sections, ui, &node| sections.node_to_fly_to(ui, node, ""));
    }

    pub(super) fn node_to_fly_to(&mut self, ui: &mut egui::Ui, node: u32, remark: &str) {
        if self.node_row(ui, node, remark).clicked() {
            self.actions.push(Edit::FlyToNode(node).into());
        }
    }

    fn has_rest(&self) -> bool {
        self.document.selector().highlight().is_some_and(|last| last.reach.rest.is_some())
    }

    fn emphasised(&self, text: String) -> RichText {
        RichText::new(text).color(style::color(self.document.stage().palette().theme.mark()))
    }

    fn why(&mut self, ui: &mut egui::Ui, paths: &Paths, kinds: &EdgeKinds) {
        let selection = self.document.selection();
        ui.horizontal_wrapped(|ui| {
            ui.weak("From");
            if ui
                .selectable_label(selection.nodes.len() == 1, "the roots")
                .on_hover_text("The nodes that no other points to")
                .clicked()
            {
                self.actions
                    .push(Edit::Ask { question: selection.question, nodes: selection.nodes[..1].to_vec() }.into());
            }
            let other = selection.nodes.get(1).map(|&node| self.name(node));
            if ui.selectable_label(other.is_some(), other.as_deref().unwrap_or("a node…")).clicked() {
                self.actions.push(Command::Path.into());
            }
        });
        self.stand_ins(ui, &paths.stand_ins);
        let Some(path) = paths.listed.get(selection.emphasised_path) else {
            ui.label("No path leads from there to here.");
            return;
        };
        if path.len() == 1 {
            ui.label(if paths.stand_ins.is_empty() {
                "It is a root: no other node points to it."
            } else {
                "All paths start here."
            });
            return;
        }
        let which = if selection.emphasised_path == 0 {
            "Shortest path".to_owned()
        } else {
            format!("Path {}", selection.emphasised_path + 1)
        };
        let graph = &self.details.graph;
        // Each step is marked at the node that it leads to.
        let mark = |path: &[u32], step: usize| kinds.mark(graph, path[step.checked_sub(1)?], path[step]);
        let title = self.emphasised(format!("{which} · {}", counted(path.len() - 1, "edge")));
        self.scrolled(ui, title, &Vec::from_iter(0..path.len()), ROWS_OF_STEPS, |sections, ui, &step| {
            let edges = step.checked_sub(1).map(|before| sections.edges_from(path[before], path[step]));
            let remarks =
                mark(path, step).into_iter().chain(edges.filter(|&edges| edges > 1).map(|edges| format!("×{edges}")));
            sections.node_to_fly_to(ui, path[step], &remarks.collect::<Vec<_>>().join(" "));
        });
        if paths.count == Some(1) {
            ui.weak("There is no other.");
            return;
        }
        // What all paths start with would fill each row.
        let is_shared =
            |&step: &usize| paths.listed.iter().all(|other| step + 1 < other.len() && other[step] == path[step]);
        let shared = (0..MOST_SHARED).take_while(|step| *step + 1 < path.len()).take_while(is_shared).count();
        let numbered: Vec<_> = paths.listed.iter().enumerate().collect();
        let title = format!("{} among {}", paths.number(), counted(paths.nodes.len(), "node"));
        self.scrolled(ui, title.into(), &numbered, ROWS_OF_A_LIST, |sections, ui, &(number, path)| {
            let rest = sections.chain(&path[shared..(path.len() - 1).max(shared + 1)], " → ");
            let text = if shared > 0 { format!("… → {rest}") } else { rest };
            let first_mark = (1..path.len().min(MOST_SHARED)).find_map(|step| mark(path, step));
            let kind = first_mark.as_deref().and_then(|mark| mark.split([',', ' ']).next());
            let remark = kind.map_or(String::new(), |kind| format!("{kind} · ")) + &grouped(path.len() - 1);
            if rows::plain(ui, &text, &remark, number == selection.emphasised_path).clicked() {
                sections.actions.extend([Edit::EmphasisePath(number).into(), Edit::FlyOver(path.clone()).into()]);
            }
        });
        if paths.count != Some(paths.listed.len() as u64) {
            let rest = if self.has_rest() {
                "The map has these, and a speck for each node of the others"
            } else {
                "The map has all"
            };
            ui.weak(format!("The list has the shortest {}. {rest}.", paths.listed.len()));
        }
    }

    fn sums(&mut self, ui: &mut egui::Ui, sums: &[Sum], summed: &mut usize) {
        *summed = (*summed).min(sums.len().saturating_sub(1));
        let Some(sum) = sums.get(*summed) else { return };
        ui.horizontal(|ui| {
            ui.weak("Sum of");
            let list = egui::ComboBox::from_id_salt("summed").selected_text(&sum.name).truncate().show_ui(ui, |ui| {
                for (index, sum) in sums.iter().enumerate() {
                    ui.selectable_value(summed, index, &sum.name);
                }
            });
            style::named(list.response, egui::Role::ComboBox, "Choose what to add up");
        });
        let [alone, together] = [sum.of_answer, sum.of_answer + sum.of_selected].map(rounded);
        let selected = if self.document.selection().nodes.len() > 1 { "nodes themselves" } else { "node itself" };
        ui.label(format!("{alone}, or {together} with the {selected}"));
    }

    fn only_through(&mut self, ui: &mut egui::Ui, nodes: &[u32]) {
        let selected = if self.document.selection().nodes.len() > 1 { "them" } else { "it" };
        if nodes.is_empty() {
            ui.label(format!("Nothing else would go with {selected}: the roots reach all the rest in other ways."));
        } else {
            let color = style::color(self.document.stage().palette().theme.outgoing());
            let title =
                RichText::new(format!("{} would go with {selected}", counted(nodes.len(), "node"))).color(color);
            self.nodes_to_fly_to(ui, title, nodes, ROWS_OF_A_LIST + ROWS_OF_STEPS);
        }
    }

    fn cycles(&mut self, ui: &mut egui::Ui, all: &[Cycle], open: Option<usize>) {
        if all.is_empty() {
            ui.label("This graph has no cycles.");
            return;
        }
        match (open, self.document.selection().nodes.first()) {
            (Some(open), _) => {
                let example = &all[open].example;
                let title = self.emphasised(format!("A short cycle · {}", counted(example.len(), "edge")));
                self.nodes_to_fly_to(ui, title, example, ROWS_OF_STEPS);
                let group = &all[open].group;
                if group.len() > example.len() {
                    self.nodes_to_fly_to(
                        ui,
                        format!("Its group · {}", counted(group.len(), "node")).into(),
                        group,
                        ROWS_OF_STEPS,
                    );
                }
            }
            (None, Some(&node)) => _ = ui.label(format!("{} is on no cycle.", self.name(node))),
            (None, None) => {}
        }
        if self.has_rest() {
            ui.weak("The rest is too much to draw, so its nodes are specks.");
        }
        let title = format!("{} of nodes that all reach each other", counted(all.len(), "group"));
        self.scrolled(ui, title.into(), all, ROWS_OF_A_LIST, |sections, ui, cycle| {
            let is_open = open.is_some_and(|open| all[open].group[0] == cycle.group[0]);
            if rows::plain(ui, &sections.chain(&cycle.example, ", "), &counted(cycle.group.len(), "node"), is_open)
                .clicked()
            {
                let nodes = cycle.example[..1].to_vec();
                sections.actions.push(Edit::Ask { question: Some(Question::Cycles), nodes }.into());
            }
        });
    }
}
