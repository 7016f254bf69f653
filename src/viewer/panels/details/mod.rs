//! What is known of the selection.

mod answers;
mod changes;
mod duplicates;
mod facts;
mod group;
mod path;
mod region;
mod traits;

use eframe::egui::{self, RichText};

use facts::{attributes, copy_buttons};

use super::rows;
use crate::viewer::action::Action;
use crate::viewer::commands::Command;
use crate::viewer::document::{Document, Edit};
use crate::viewer::icons::Icon;
use crate::viewer::jobs::{Derived, Same};
use crate::viewer::style;
use graphmaps_graph::analysis::paths::{self, Direction};
use graphmaps_graph::change::Heading;
use graphmaps_graph::graph::Rgb;
use graphmaps_graph::wording::{counted, grouped, rounded};
use graphmaps_graph::{NodeId, Progress};
use graphmaps_map::Map;
use graphmaps_map::figure::DotAttributes;
use graphmaps_map::map::Details;
use graphmaps_scene::scene::highlight::ANY_DEPTH;
use graphmaps_scene::scene::neighbours::{self, Neighbour, Weights};
use graphmaps_scene::scene::pick::Target;

/// Longer labels and values are cut for display. Copying gives them whole.
const LONGEST_TEXT: usize = 20_000;

/// The strongest first or, if they are more than one step away, by rank and without counts.
type List = Vec<Neighbour>;

/// The selected nodes, and how many steps to go from them.
type Starts = (Vec<u32>, u32);

#[derive(Default)]
pub struct DetailsPanel {
    /// Those that lead to the selection, and those that it leads to.
    pub neighbours: Derived<(Starts, Same<Map>), [List; 2]>,
    /// Which of an answer's sums is shown.
    summed: usize,
    /// The groups of a diff that show all their nodes.
    unfolded: Vec<Heading>,
}

impl DetailsPanel {
    pub fn show(&mut self, ui: &mut egui::Ui, document: &Document) -> Vec<Action> {
        let Some(details) = document.map().loaded_details() else { return Vec::new() };
        let selection = document.selection();
        let mut sections = Sections { document, details, actions: Vec::new() };
        match (&selection.nodes[..], selection.edge) {
            _ if let Some(changes) = document.changes().filter(|_| selection.is_empty()) => {
                sections.changes(ui, changes, &mut self.unfolded)
            }
            _ if selection.is_hidden(details) => sections.hidden(ui),
            _ if let Some(question) = selection.question => sections.answer(ui, question, &mut self.summed),
            _ if let Some(group) = &selection.group => sections.group(ui, group),
            _ if let Some(bundle) = &selection.bundle => sections.bundle(ui, &bundle.name),
            _ if let Some(link) = selection.link => sections.link(ui, link),
            _ if let Some(region) = selection.region => sections.region(ui, region),
            ([], Some(edge)) => sections.edge(ui, edge),
            _ if selection.path_ends().is_some() => sections.path(ui),
            (nodes, _) => {
                match nodes {
                    &[node] => sections.node(ui, node),
                    _ => sections.several(ui, nodes),
                }
                sections.neighbourhood(ui);
                self.neighbour_lists(ui, &mut sections);
            }
        }
        sections.actions
    }

    fn neighbour_lists(&mut self, ui: &mut egui::Ui, sections: &mut Sections<'_>) {
        let document = sections.document;
        let selection = sections.document.selection();
        // The lists come from memory, so this cannot fail.
        let wanted = ((selection.nodes.clone(), selection.depth), Same(document.map().clone()));
        _ = self.neighbours.follow(ui.ctx(), Some(&wanted), |((nodes, depth), Same(map))| {
            move |_: &Progress| {
                let details = map.details()?;
                Ok([Direction::In, Direction::Out].map(|choice| neighbours(details, &nodes, choice, depth)))
            }
        });
        // Those under the last filter will do until the new ones are there.
        let Some((_, [incoming, outgoing])) = self.neighbours.latest().filter(|(key, _)| key.0 == wanted.0) else {
            return;
        };
        let theme = document.stage().palette().theme;
        if !sections.details.graph.directed {
            return sections.list(ui, "Neighbours", theme.linked(), incoming);
        }
        if selection.direction != Direction::In {
            sections.list(ui, "Outgoing", theme.outgoing(), outgoing);
        }
        if selection.direction != Direction::Out {
            sections.list(ui, "Incoming", theme.incoming(), incoming);
        }
    }
}

fn neighbours(details: &Details, starts: &[u32], direction: Direction, depth: u32) -> List {
    let graph = &details.graph;
    let all = paths::edges_within(graph, &details.incidence, starts, direction, depth);
    let (loops, others): (Vec<u32>, Vec<u32>) =
        all.into_iter().partition(|&edge| !graph.edges[edge as usize].is_routed());
    let is_shown = |node: u32| !graph.styles[node as usize].invisible;
    let mut list = neighbours::of_edges(details, &loops, |node| is_shown(node) && starts.contains(&node));
    list.extend(neighbours::of_edges(details, &others, |node| is_shown(node) && !starts.contains(&node)));
    if depth > 1 {
        list.sort_by_cached_key(|neighbour| details.places[neighbour.node as usize].rank);
        list.iter_mut().for_each(|neighbour| neighbour.edges = 0);
    }
    list
}

/// The parts of the panel, with the actions that they gather.
struct Sections<'a> {
    document: &'a Document,
    details: &'a Details,
    actions: Vec<Action>,
}

impl Sections<'_> {
    fn heading(&mut self, ui: &mut egui::Ui, text: &str) {
        ui.with_layout(egui::Layout::right_to_left(egui::Align::TOP), |ui| {
            if Icon::Close.button(ui, "Clear the selection").clicked() {
                self.actions.push(Edit::ClearSelection.into());
            }
            let diagram = ui.add(egui::Button::new("Diagram").selected(self.document.shows_diagram_of_selection()));
            if diagram.on_hover_text(Command::Diagram.name()).clicked() {
                self.actions.push(Command::Diagram.into());
            }
            ui.vertical(|ui| {
                let size = if text.len() > 120 { 13.0 } else { 17.0 };
                ui.add(
                    egui::Label::new(RichText::new(style::clipped(text, LONGEST_TEXT)).size(size).strong())
                        .wrap()
                        .selectable(true),
                )
                .context_menu(|ui| {
                    if ui.button("Copy").clicked() {
                        ui.ctx().copy_text(text.to_owned());
                    }
                });
            });
        });
    }

    fn button(&mut self, ui: &mut egui::Ui, text: &str, command: Command) {
        if ui.button(text).on_hover_text(command.name()).clicked() {
            self.actions.push(command.into());
        }
    }

    fn node_row(&mut self, ui: &mut egui::Ui, node: u32, remark: &str) -> egui::Response {
        rows::node(ui, self.document, node, remark, false)
    }

    fn node(&mut self, ui: &mut egui::Ui, node: u32) {
        let graph = &self.details.graph;
        self.heading(ui, graph.label(NodeId(node)));
        let edges = self.details.incidence.edges_at(node).len();
        ui.weak(format!(
            "Rank {} of {} · {}",
            grouped(self.document.rank_of(node)),
            grouped(self.details.node_count()),
            counted(edges, "edge")
        ));
        self.whereabouts(ui, self.details.innermost_region(node));
        self.address(ui, Target::Node(node));
        let texts = [("id", Some(graph.ids.get(node))), ("label", graph.labels.get(node))];
        copy_buttons(ui, &texts.iter().filter_map(|&(name, text)| Some((name, text?))).collect::<Vec<_>>());
        let id = graph.labels.get(node).map(|_| ("id", graph.ids.get(node)));
        attributes(ui, id.into_iter().chain(graph.node_attributes.row(node)).collect());
        self.questions(ui, node);
    }

    /// The selection stays, since the next step in time may bring it back.
    fn hidden(&mut self, ui: &mut egui::Ui) {
        let node = self.document.selection().nodes.iter().find(|&&node| !self.details.has_node(node));
        self.heading(ui, node.map_or("Edge", |&node| self.details.graph.title(node)));
        ui.weak("The filter hides it.");
    }

    fn several(&mut self, ui: &mut egui::Ui, nodes: &[u32]) {
        self.heading(ui, &counted(nodes.len(), "node"));
        for &node in nodes.iter().take(50) {
            self.node_to_fly_to(ui, node, "");
        }
        ui.horizontal(|ui| {
            self.button(ui, "Zoom to fit", Command::FitSelection);
            if nodes.len() == 2 {
                self.button(ui, "Shortest path", Command::Path);
            }
        });
        if self.document.description().has_dependencies() {
            self.button(ui, "Only through them", Command::OnlyThrough);
        }
    }

    fn neighbourhood(&mut self, ui: &mut egui::Ui) {
        let selection = self.document.selection();
        let mut direction = selection.direction;
        let mut depth = selection.depth;
        ui.separator();
        egui::Grid::new("neighbourhood").show(ui, |ui| {
            if self.details.graph.directed {
                ui.weak("Edges");
                let choices = [
                    (Direction::Out, "Out", "What it leads to: its dependencies"),
                    (Direction::In, "In", "What leads to it: its dependants"),
                    (Direction::Both, "Both", "Each of the two"),
                ];
                ui.horizontal(|ui| {
                    for (choice, name, meaning) in choices {
                        ui.selectable_value(&mut direction, choice, name).on_hover_text(meaning);
                    }
                });
                ui.end_row();
            }
            ui.weak("Depth");
            ui.horizontal(|ui| {
                for (steps, text) in [(1, "1"), (2, "2"), (3, "3"), (4, "4"), (5, "5"), (ANY_DEPTH, "All")] {
                    let response = ui.selectable_value(&mut depth, steps, text);
                    response.widget_info(|| {
                        egui::WidgetInfo::selected(egui::Role::Button, true, depth == steps, format!("Depth {text}"))
                    });
                }
            });
        });
        if (direction, depth) != (selection.direction, selection.depth) {
            self.actions.push(Edit::Follow { direction, depth }.into());
        }
    }

    fn list(&mut self, ui: &mut egui::Ui, title: &str, color: Rgb, nodes: &List) {
        let title = RichText::new(format!("{title} · {}", grouped(nodes.len()))).color(style::color(color));
        let has_weights = Weights::of(&self.details.graph).are_given();
        self.scrolled(ui, title, nodes, 7.5, |sections, ui, &Neighbour { node, edges, weight }| {
            let remarks = [
                (sections.document.selection().nodes == [node]).then(|| "loop".to_owned()),
                (edges > 1).then(|| format!("×{edges}")),
                (has_weights && edges > 0).then(|| format!("weight {}", rounded(weight))),
            ];
            sections.node_to_visit(ui, node, &remarks.into_iter().flatten().collect::<Vec<_>>().join(" "));
        });
    }

    fn node_to_visit(&mut self, ui: &mut egui::Ui, node: u32, remark: &str) {
        if self.node_row(ui, node, remark).clicked() {
            let adds = ui.input(|input| input.modifiers.shift);
            self.actions.push(Edit::Visit { target: Target::Node(node), adds }.into());
        }
    }

    /// A list under `title`, with room for so many `rows` at a time.
    fn scrolled<T>(
        &mut self,
        ui: &mut egui::Ui,
        title: RichText,
        items: &[T],
        rows: f32,
        row: impl FnMut(&mut Self, &mut egui::Ui, &T),
    ) {
        let selection = self.document.selection();
        ui.push_id((&selection.nodes, selection.region, selection.link), |ui| {
            self.scrolled_in_place(ui, title, items, rows, row)
        });
    }

    /// As [`Self::scrolled`], for a list that stays where it was scrolled to when the selection changes.
    fn scrolled_in_place<T>(
        &mut self,
        ui: &mut egui::Ui,
        title: RichText,
        items: &[T],
        rows: f32,
        mut row: impl FnMut(&mut Self, &mut egui::Ui, &T),
    ) {
        let list = egui::ScrollArea::vertical().id_salt(title.text());
        ui.separator();
        ui.label(title.strong());
        ui.scope(|ui| {
            ui.spacing_mut().item_spacing.y = 0.0;
            let list = list.max_height(rows * style::ROW).min_scrolled_height(rows * style::ROW);
            list.show_rows(ui, style::ROW, items.len(), |ui, shown| {
                for item in &items[shown] {
                    row(self, ui, item);
                }
            });
        });
    }

    fn edge(&mut self, ui: &mut egui::Ui, number: u32) {
        let graph = &self.details.graph;
        let edge = graph.edges[number as usize];
        self.heading(ui, "Edge");
        let roles = if edge.directed { ["from", "to"] } else { ["end", "end"] };
        for (end, role) in [edge.source, edge.target].into_iter().zip(roles) {
            if self.node_row(ui, end, role).clicked() {
                self.actions.push(Edit::Visit { target: Target::Node(end), adds: false }.into());
            }
        }
        self.address(ui, Target::Edge(number));
        if let Some(label) = DotAttributes::of_edge(graph, number).whole("label").filter(|label| !label.is_empty()) {
            copy_buttons(ui, &[("label", label)]);
        }
        attributes(ui, graph.edge_attributes.row(number).collect());
        let twins = Vec::from_iter(self.details.edges_between(edge.source, edge.target));
        ui.horizontal(|ui| {
            self.button(ui, "Zoom to fit", Command::FitSelection);
            let turn = twins.iter().position(|&twin| twin == number).unwrap_or(0);
            if twins.len() > 1 && ui.button(format!("Next of {} between them", twins.len())).clicked() {
                let target = Target::Edge(twins[(turn + 1) % twins.len()]);
                self.actions.push(Edit::Choose { target, adds: false }.into());
            }
        });
    }
}
