//! The form for another rule of the filter.

use eframe::egui::{self, Role};

use crate::viewer::action::Action;
use crate::viewer::document::{Document, Edit, TableSettings};
use crate::viewer::style;
use graphmaps_map::filter::{Effect, MakeTest, Rule, Test};
use graphmaps_map::table::RowKind;

/// Each kind of test with its name, how it is made, and an example for nodes and one for edges.
type TestKind = (&'static str, MakeTest, [&'static str; 2]);
const KINDS: [TestKind; 4] = [
    ("Text", Test::Text, ["A part of the label or id", "A part of any attribute"]),
    ("Name", Test::Name, ["A whole label or id", "app->log"]),
    ("Pattern", Test::Pattern, ["^lib.*-dev$", "^(dev|peer)$"]),
    ("Region", Test::Region, ["A region's name", "A region that holds both ends"]),
];

#[derive(Default)]
pub struct RuleForm {
    effect: Effect,
    is_of_edges: bool,
    /// A place in [`KINDS`].
    kind: usize,
    text: String,
}

impl RuleForm {
    pub fn show(&mut self, ui: &mut egui::Ui, document: &Document) -> Option<Action> {
        let keeps_some = document
            .filter()
            .rules
            .iter()
            .any(|rule| rule.effect == Effect::Keep && rule.is_of_edges == self.is_of_edges);
        ui.horizontal(|ui| {
            ui.selectable_value(&mut self.effect, Effect::Hide, "Hide");
            ui.selectable_value(&mut self.effect, Effect::Keep, if keeps_some { "Keep also" } else { "Keep only" });
            ui.selectable_value(&mut self.effect, Effect::Require, "Require")
                .on_hover_text("Of what the other rules leave, only those that match stay");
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
        let apply = |ui: &mut egui::Ui| ui.add_enabled(outcome.is_ok(), egui::Button::new("Apply")).clicked();
        let (is_clicked, opens_table) =
            egui::Sides::new().show(ui, apply, |ui| ui.link("Filter by an attribute in the table").clicked());
        if opens_table {
            let kind = RowKind::of(self.is_of_edges);
            return Some(
                Edit::Table(TableSettings { is_open: true, kind, ..document.table().settings().clone() }).into(),
            );
        }
        let rule = Rule { effect: self.effect, is_of_edges: self.is_of_edges, test };
        (outcome.is_ok() && (is_entered || is_clicked)).then(|| Edit::AddRule(rule).into())
    }

    /// For a test of this `kind`, the regions that start with what is typed.
    fn suggestions(&mut self, ui: &mut egui::Ui, kind: &Test, document: &Document) {
        const MOST: usize = 14;
        let Some(geography) = document.map().loaded_geography().filter(|_| matches!(kind, Test::Region(_))) else {
            return;
        };
        let typed = self.text.trim().to_lowercase();
        let all = geography.regions[1..].iter().map(|region| region.name.clone());
        ui.horizontal_wrapped(|ui| {
            for text in all.filter(|text| text.to_lowercase().starts_with(&typed)).take(MOST) {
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
