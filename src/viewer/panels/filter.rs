//! The card that lists the filter's rules, and the form for another.

use eframe::egui::{self, Role};

use super::rows;
use crate::viewer::action::Action;
use crate::viewer::commands::Command;
use crate::viewer::document::{Document, Edit, PANEL_WIDTH};
use crate::viewer::files::Revision;
use crate::viewer::icons::Icon;
use crate::viewer::style;
use graphmaps_graph::geometry::{Point, Rect};
use graphmaps_graph::wording::{counted, grouped};
use graphmaps_map::filter::{MakeTest, Rule, Test};
use graphmaps_scene::scene::pick::Target;

const CARD_WIDTH: f32 = 250.0;
/// What the card takes of the map with a rule or two. Where that would hide any of the opening view, it starts folded.
const UNFOLDED: Point = Point::new(280.0, 160.0);
/// More rules than fit into this many points scroll.
const LIST_HEIGHT: f32 = 130.0;

/// Each kind of test with its name, how it is made, and an example for nodes and one for edges.
type TestKind = (&'static str, MakeTest, [&'static str; 2]);
const KINDS: [TestKind; 5] = [
    ("Text", Test::Text, ["A part of the label or id", "A part of any attribute"]),
    ("Name", Test::Name, ["A whole label or id", "app->log"]),
    ("Pattern", Test::Pattern, ["^lib.*-dev$", "^(dev|peer)$"]),
    ("Attribute", Test::Attribute, ["kind=dev, or size>1000", "kind=dev, or weight<2"]),
    ("Region", Test::Region, ["A region's name", "A region that holds both ends"]),
];

/// It stands at the top of the `map`, beside the search.
pub fn show(context: &egui::Context, map: egui::Rect, document: &Document) -> Vec<Action> {
    let rules = &document.origin().rules;
    let mut actions = Vec::new();
    if rules.is_empty() {
        return actions;
    }
    let beside_the_search =
        map.with_min_x((map.left() + PANEL_WIDTH as f32 - style::INSET / 2.0).min(map.right() - CARD_WIDTH));
    style::card(context, "filter", beside_the_search, egui::Align2::LEFT_TOP, |ui| {
        ui.set_width(CARD_WIDTH);
        let left = document.map().summary().nodes;
        let all = document.unfiltered_nodes();
        let id = egui::Id::unique("filter is open");
        let corner = Point::new(f64::from(beside_the_search.left() - map.left()), 0.0);
        let chosen: Option<bool> = ui.data(|data| data.get_temp(id));
        let is_open = chosen.unwrap_or_else(|| !document.navigator().would_hide(Rect::new(corner, corner + UNFOLDED)));
        let (icon, name) = if is_open { (Icon::Up, "Hide the rules") } else { (Icon::Down, "Show the rules") };
        let heading = format!("Filtered: {} of {}", grouped(left), counted(all, "node"));
        let (_, toggle) =
            egui::Sides::new().height(Icon::BUTTON.y).show(ui, |ui| ui.strong(heading), |ui| icon.button(ui, name));
        if toggle.clicked() {
            ui.data_mut(|data| data.insert_temp(id, !is_open));
        }
        if !is_open {
            return;
        }
        egui::ScrollArea::vertical().max_height(LIST_HEIGHT).show(ui, |ui| {
            ui.spacing_mut().item_spacing.y = 0.0;
            for rule in rules {
                ui.horizontal(|ui| {
                    let text = style::one_line(&describe(rule));
                    if Icon::Close.button(ui, &format!("Undo: {text}")).clicked() {
                        actions.push(Revision::Remove(rule.clone()).into());
                    }
                    ui.add(egui::Label::new(text).truncate());
                });
            }
        });
        if document.map().loaded_details().is_some() {
            ui.collapsing("What is left", |ui| actions.extend(list_nodes(ui, document)));
        }
        ui.horizontal(|ui| {
            if ui.button("Add a rule…").clicked() {
                actions.push(Command::Filter.into());
            }
            if ui.button("Open as map").on_hover_text("Lay out what is left as a map of its own").clicked() {
                actions.push(Action::OpenWhatIsLeft);
            }
        });
    });
    actions
}

fn list_nodes(ui: &mut egui::Ui, document: &Document) -> Option<Action> {
    let mut clicked = None;
    ui.spacing_mut().item_spacing.y = 0.0;
    let list = egui::ScrollArea::vertical()
        .id_salt("left")
        .max_height(2.0 * LIST_HEIGHT)
        .min_scrolled_height(2.0 * LIST_HEIGHT);
    list.show_rows(ui, style::ROW, document.map().summary().nodes, |ui, shown| {
        for node in shown.map(|node| node as u32) {
            if rows::node(ui, document, node, "", false).clicked() {
                clicked = Some(Edit::Visit { target: Target::Node(node), adds: false }.into());
            }
        }
    });
    clicked
}

fn describe(rule: &Rule) -> String {
    let verb = if rule.keeps { "Keep" } else { "Hide" };
    let things = if rule.is_of_edges { "edges" } else { "nodes" };
    match &rule.test {
        Test::Name(name) | Test::Id(name) => format!("{verb} {name}"),
        Test::Text(text) => format!("{verb} {things} with “{text}”"),
        Test::Pattern(pattern) => format!("{verb} {things} matching {pattern}"),
        Test::Attribute(comparison) => format!("{verb} {things} with {comparison}"),
        Test::Region(name) => format!("{verb} {things} in {name}"),
        Test::Outside(name) => format!("{verb} {things} outside {name}"),
    }
}

#[derive(Default)]
pub struct RuleForm {
    keeps: bool,
    is_of_edges: bool,
    /// A place in [`KINDS`].
    kind: usize,
    text: String,
}

impl RuleForm {
    pub fn show(&mut self, ui: &mut egui::Ui, document: &Document) -> Option<Action> {
        let keeps_some = document.origin().rules.iter().any(|rule| rule.keeps && rule.is_of_edges == self.is_of_edges);
        ui.horizontal(|ui| {
            ui.selectable_value(&mut self.keeps, false, "Hide");
            ui.selectable_value(&mut self.keeps, true, if keeps_some { "Keep also" } else { "Keep only" });
            ui.separator();
            ui.selectable_value(&mut self.is_of_edges, false, "nodes");
            ui.selectable_value(&mut self.is_of_edges, true, "edges");
        });
        ui.horizontal(|ui| {
            ui.weak("by");
            for (index, (name, ..)) in KINDS.iter().enumerate() {
                ui.selectable_value(&mut self.kind, index, *name);
            }
        });
        let (_, make, examples) = KINDS[self.kind];
        let id = egui::Id::unique("rule");
        let field =
            egui::TextEdit::singleline(&mut self.text).id(id).hint_text(examples[usize::from(self.is_of_edges)]);
        let response = ui.add(field.return_key(None).desired_width(f32::INFINITY));
        ui.ctx().accesskit_node_builder(id, |node| node.set_label("What the rule looks for"));
        // Typing goes on in the field after a click on any of the choices.
        if ui.memory(|memory| memory.focused().is_none()) {
            response.request_focus();
        }
        self.suggestions(ui, &make(String::new()), document);

        let test = make(self.text.trim().to_owned());
        let outcome = test.validate_for(self.is_of_edges);
        if let (Err(cause), false) = (&outcome, self.text.trim().is_empty()) {
            ui.colored_label(ui.visuals().warn_fg_color, cause.replace('`', ""));
        }
        let is_entered = response.has_focus() && ui.input(|input| input.key_pressed(egui::Key::Enter));
        let is_clicked = ui.add_enabled(outcome.is_ok(), egui::Button::new("Apply")).clicked();
        let rule = Rule { keeps: self.keeps, is_of_edges: self.is_of_edges, test };
        (outcome.is_ok() && (is_entered || is_clicked)).then(|| Revision::Add(rule).into())
    }

    /// What the graph has for this `kind` of test: its attributes and then their values, or its regions.
    fn suggestions(&mut self, ui: &mut egui::Ui, kind: &Test, document: &Document) {
        const MOST: usize = 14;
        let Some(details) = document.map().loaded_details() else { return };
        let attributes = if self.is_of_edges { &details.graph.edge_attributes } else { &details.graph.node_attributes };
        let typed = self.text.trim().to_lowercase();
        // A column can have a million values, and this runs in each frame.
        let all: Vec<String> = match (
            kind,
            typed.split_once('=').and_then(|(name, _)| Some((name, attributes.column_ignoring_case(name)?))),
        ) {
            (Test::Attribute(_), Some((name, column))) => {
                column.values.iter().take(MOST * MOST).map(|value| format!("{name}={value}")).collect()
            }
            (Test::Attribute(_), None) => attributes.names().map(|name| format!("{name}=")).collect(),
            (Test::Region(_), _) => details
                .geography
                .iter()
                .flat_map(|geography| &geography.regions[1..])
                .map(|region| region.name.clone())
                .collect(),
            _ => return,
        };
        ui.horizontal_wrapped(|ui| {
            for text in all.into_iter().filter(|text| text.to_lowercase().starts_with(&typed)).take(MOST) {
                let response = ui.add(egui::Button::new(style::clipped(&text, 40)).small());
                if style::named(response, Role::Button, &text).clicked() {
                    self.text = text;
                    let mut state = egui::TextEdit::load_state(ui.ctx(), egui::Id::unique("rule")).unwrap_or_default();
                    let end = egui::text::CCursor::new(self.text.chars().count());
                    state.cursor.set_char_range(Some(egui::text::CCursorRange::one(end)));
                    state.store(ui.ctx(), egui::Id::unique("rule"));
                }
            }
        });
    }
}
