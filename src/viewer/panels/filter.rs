//! The card that says what the filter leaves, and lists its rules.

use eframe::egui;

use crate::viewer::action::Action;
use crate::viewer::commands::Command;
use crate::viewer::document::{AnalysisEdit, Appearance, Document, Edit, PANEL_WIDTH, TableSettings, TimeEdit};
use crate::viewer::icons::Icon;
use crate::viewer::{cards, style};
use graphmaps_graph::geometry::{Point, Rect};
use graphmaps_graph::wording::{counted, grouped};
use graphmaps_map::filter::{Effect, Matched, Rule, Test};
use graphmaps_scene::scene::metrics::marks::MarkFilter;

const CARD_WIDTH: f32 = 270.0;
/// What the card takes of the map with its options. Where that would hide any of the opening view, those start folded.
const UNFOLDED: Point = Point::new(300.0, 200.0);
/// More rules than fit into this many points scroll.
const LIST_HEIGHT: f32 = 180.0;
/// In bytes. Laying out a longer rule would hold up each frame.
const LONGEST_RULE: usize = 4000;

/// It stands at the top of the `map`, beside the search.
pub fn show(context: &egui::Context, map: egui::Rect, document: &Document) -> Vec<Action> {
    if document.filter().is_empty() && document.map().narrowed().is_none() {
        return Vec::new();
    }
    let beside_the_search =
        map.with_min_x((map.left() + PANEL_WIDTH as f32 - style::INSET / 2.0).min(map.right() - CARD_WIDTH));
    let corner = Point::new(f64::from(beside_the_search.left() - map.left()), 0.0);
    let has_room = !document.navigator().would_hide(Rect::new(corner, corner + UNFOLDED));
    let starts_open = has_room && !document.filter().rules.is_empty();
    let content = |ui: &mut egui::Ui| {
        ui.set_width(CARD_WIDTH);
        let mut actions = Vec::new();
        let is_open = heading(ui, document, starts_open);
        if is_open || !document.filter().rules.is_empty() {
            let list = egui::ScrollArea::vertical().max_height(LIST_HEIGHT).min_scrolled_height(LIST_HEIGHT);
            list.show(ui, |ui| list_rules(ui, document, &mut actions));
        }
        if is_open {
            choices(ui, document, &mut actions);
        }
        actions
    };
    cards::show(context, "filter", beside_the_search, egui::Align2::LEFT_TOP, content).inner
}

/// Returns whether the card is unfolded.
fn heading(ui: &mut egui::Ui, document: &Document, starts_open: bool) -> bool {
    let id = egui::Id::unique("filter is open");
    let is_open = ui.data(|data| data.get_temp(id)).unwrap_or(starts_open);
    let (icon, name) =
        if is_open { (Icon::Up, "Hide the filter's options") } else { (Icon::Down, "Show the filter's options") };
    let all = document.whole().summary();
    ui.with_layout(egui::Layout::right_to_left(egui::Align::TOP), |ui| {
        if icon.button(ui, name).clicked() {
            ui.data_mut(|data| data.insert_temp(id, !is_open));
        }
        ui.vertical(|ui| {
            ui.spacing_mut().item_spacing.y = 0.0;
            let Some(visible) = document.map().visible() else { return ui.strong("Filtering…") };
            ui.strong(format!("Filtered: {} of {}", grouped(visible.node_count()), counted(all.nodes, "node")));
            ui.weak(format!("and {} of {}", grouped(visible.edge_count()), counted(all.edges, "edge")))
        });
    });
    is_open
}

fn list_rules(ui: &mut egui::Ui, document: &Document, actions: &mut Vec<Action>) {
    ui.spacing_mut().item_spacing.y = 0.0;
    for rule in &document.filter().rules {
        let applied = document.filtering().matches();
        let matched =
            applied.and_then(|(rules, matches)| matches.of_rule.get(rules.iter().position(|own| own == rule)?));
        if row(ui, &describe(rule, matched, document), matched.and_then(warning)) {
            actions.push(Edit::RemoveRule(rule.clone()).into());
        }
    }
    if let Some(period) = &document.filter().period {
        let shown = document.time().shown().zip(document.time().bins_of(Some(period)));
        let text = shown.map(|((axis, all), bins)| format!("Only {}, by {}", all.text(bins), axis.timeline.name));
        if row(ui, &text.unwrap_or_else(|| format!("Only a period of {}", period.timeline)), None) {
            actions.push(TimeEdit::Select(None).into());
        }
    }
    let marks = document.analysis().filter();
    if marks.hides_rest && document.analysis().mark_count() > 0 && row(ui, "Only what is marked", None) {
        actions.push(AnalysisEdit::MarkFilter(MarkFilter { hides_rest: false, ..marks }).into());
    }
}

/// Returns whether its button was clicked.
fn row(ui: &mut egui::Ui, text: &str, warning: Option<String>) -> bool {
    let content = |ui: &mut egui::Ui| {
        let button = Icon::Close.button(ui, &format!("Remove: {}", style::one_line(text)));
        ui.vertical(|ui| {
            ui.add_space(4.0);
            ui.add(egui::Label::new(style::clipped(text, LONGEST_RULE)).wrap());
            if let Some(warning) = warning {
                ui.add(egui::Label::new(egui::RichText::new(warning).color(ui.visuals().warn_fg_color)).wrap());
            }
        });
        button.clicked()
    };
    ui.horizontal_top(content).inner
}

fn warning(matched: &Result<Matched, String>) -> Option<String> {
    let text = match matched {
        Ok(matched) => format!("It {}.", matched.remark.as_ref()?),
        Err(cause) => format!("Not applied: {cause}."),
    };
    Some(style::with_quotes(&text))
}

fn choices(ui: &mut egui::Ui, document: &Document, actions: &mut Vec<Action>) {
    let mut drops_isolated = document.filter().drops_isolated;
    if ui.checkbox(&mut drops_isolated, "Hide nodes that have no edge left").changed() {
        actions.push(Edit::DropIsolated(drops_isolated).into());
    }
    let mut shows_ghost = document.appearance().shows_ghost;
    if ui.checkbox(&mut shows_ghost, "Keep the rest as a faint ghost").changed() {
        actions.push(Edit::from(Appearance { shows_ghost, ..document.appearance().clone() }).into());
    }
    ui.horizontal(|ui| {
        if ui.button("Add a rule…").clicked() {
            actions.push(Command::Filter.into());
        }
        if ui.button("Table").on_hover_text("List what is left").clicked() {
            actions.push(Edit::Table(TableSettings { is_open: true, ..document.table().settings().clone() }).into());
        }
        if ui.button("Open as map").on_hover_text("Lay out what is left as a map of its own").clicked() {
            actions.push(Action::OpenWhatIsLeft);
        }
    });
}

fn describe(rule: &Rule, matched: Option<&Result<Matched, String>>, document: &Document) -> String {
    let verb = match rule.effect {
        Effect::Hide => "Hide",
        Effect::Keep => "Keep",
        Effect::Require => "Only",
    };
    let things = if rule.is_of_edges { "edges" } else { "nodes" };
    let node = matched.and_then(|matched| matched.as_ref().ok()?.first).filter(|_| !rule.is_of_edges);
    match &rule.test {
        // An id alone may tell nothing.
        Test::Id(_) if let Some((node, details)) = node.zip(document.whole().loaded_details()) => {
            format!("{verb} {}", details.graph.title_with_id(node))
        }
        Test::Name(name) | Test::Id(name) => format!("{verb} {name}"),
        Test::Text(text) => format!("{verb} {things} with “{text}”"),
        Test::Pattern(pattern) => format!("{verb} {things} matching {pattern}"),
        Test::Attribute(comparison) => format!("{verb} {things} with {comparison}"),
        Test::Pick(pick) => format!("{verb} {things} with {pick}"),
        Test::Region(name) => format!("{verb} {things} in {name}"),
        Test::Outside(name) => format!("{verb} {things} outside {name}"),
    }
}
