//! The heading of a column: its name, which sorts, its menu, and its chart.

use std::time::Duration;

use eframe::egui::{self, Align, Role};

use super::{TEXT_SIZE, histogram, paint_text, values};
use crate::viewer::action::Action;
use crate::viewer::document::{Chart, Document, Edit, Slot, Sort, TableSettings};
use crate::viewer::icons::Icon;
use crate::viewer::style;
use graphmaps_map::filter::{Choice, Effect, Pick, Rule, Test};
use graphmaps_map::table::{ColumnType, Field, RowKind};
use graphmaps_scene::scene::legend::Channel;

/// In points.
pub const HEIGHT: f32 = 88.0;
const NAME_HEIGHT: f32 = 20.0;
const MENU_WIDTH: f32 = 22.0;

/// What has been picked in a column's chart.
#[derive(Clone, Copy)]
pub struct Picked<'a> {
    pub choice: Option<&'a Choice>,
    /// Whether that is hidden, and not kept.
    pub hides: bool,
}

/// What the user has done in a chart: chosen something, with its words, or cleared the choice.
pub type Picking = Option<(Choice, String)>;

pub fn show(ui: &mut egui::Ui, slot: &Slot, document: &Document) -> Vec<Action> {
    let kind = document.table().settings().kind;
    let (top, chart) = ui.max_rect().split_top_bottom_at_y(ui.max_rect().top() + NAME_HEIGHT);
    let (name, menu_rect) = top.split_left_right_at_x(top.right() - MENU_WIDTH);
    let mut actions = Vec::from_iter(show_name(ui, name, slot, document));
    let title = style::one_line(&slot.field.name());
    let button = Icon::More
        .small_button(&mut ui.new_child(egui::UiBuilder::new().max_rect(menu_rect)), &format!("Menu of {title}"));
    egui::Popup::menu(&button).show(|ui| menu(ui, slot, document, &mut actions));

    let chart = chart.shrink2(egui::vec2(0.0, 3.0));
    let own = document.filter().pick_of(kind, &slot.field);
    let picked = Picked {
        choice: own.map(|(_, pick)| &pick.choice),
        hides: own.is_some_and(|(rule, _)| rule.effect == Effect::Hide),
    };
    let mut hides = picked.hides;
    let picking = match (slot.chart(), slot.progress()) {
        (Some((column, Chart::Bins(counts))), _) => histogram::show(ui, chart, column, counts, picked),
        (Some((column, Chart::Values(counts))), _) => {
            values::show(ui, chart, &column.column, counts, picked, &mut hides)
        }
        (None, Some(share)) => {
            let text = format!("Computing, {:.0}%", 100.0 * share);
            paint_text(ui.painter(), chart, Align::Min, &text, TEXT_SIZE, ui.visuals().weak_text_color());
            ui.ctx().request_repaint_after(Duration::from_millis(200));
            None
        }
        (None, None) => None,
    };
    let unchanged = own.map(|(_, pick)| (pick.choice.clone(), pick.text.clone()));
    if let Some(picking) = picking.or((hides != picked.hides).then_some(unchanged)) {
        actions.push(pick(kind, &slot.field, picking, hides));
    }
    actions
}

fn pick(kind: RowKind, field: &Field, picking: Picking, hides: bool) -> Action {
    let rule = |(choice, text)| Rule {
        effect: if hides { Effect::Hide } else { Effect::Require },
        is_of_edges: kind == RowKind::Edges,
        test: Test::Pick(Pick { field: field.clone(), choice, text }),
    };
    Edit::Pick(kind, field.clone(), picking.map(rule)).into()
}

fn show_name(ui: &egui::Ui, rect: egui::Rect, slot: &Slot, document: &Document) -> Option<Action> {
    let sort = document.table().settings().sort().filter(|sort| sort.field == slot.field);
    let is_estimate = slot.column().is_some_and(|own| own.column.is_estimate());
    let name = style::one_line(&slot.field.name());
    let arrow = sort.map_or("", |sort| if sort.is_descending { "↓ " } else { "↑ " });
    let text = format!("{arrow}{name}{}", if is_estimate { " (estimate)" } else { "" });
    let response = ui
        .interact(rect, ui.scope_id().with("name"), egui::Sense::click())
        .on_hover_cursor(egui::CursorIcon::PointingHand);
    let color =
        if sort.is_some() { style::color(style::theme(ui.ctx()).incoming()) } else { ui.visuals().strong_text_color() };
    paint_text(ui.painter(), rect, Align::Min, &text, TEXT_SIZE + 1.0, color);
    // Of numbers the largest come first, but of ranks the best.
    let is_number =
        slot.column().is_some_and(|own| own.column.value_type == ColumnType::Number) && slot.field != Field::Rank;
    let is_descending = sort.map_or(is_number, |sort| !sort.is_descending);
    let hint = format!("Sort by {name}");
    style::named(response, Role::Button, &hint).on_hover_text(hint).clicked().then(|| {
        let mut settings = document.table().settings().clone();
        settings.sorts[settings.kind as usize] = Some(Sort { field: slot.field.clone(), is_descending });
        Edit::Table(settings).into()
    })
}

fn menu(ui: &mut egui::Ui, slot: &Slot, document: &Document, actions: &mut Vec<Action>) {
    let settings = document.table().settings();
    let field = &slot.field;
    let has_numbers = slot.column().is_some_and(|own| own.histogram.is_some());
    let channels: &[(Channel, &str)] = match settings.kind {
        RowKind::Nodes => &[
            (Channel::NodeColor, "Colour the dots"),
            (Channel::NodeSize, "Size the dots"),
            (Channel::Label, "Label the dots"),
        ],
        RowKind::Edges => &[(Channel::EdgeColor, "Colour the lines"), (Channel::EdgeWidth, "Widen the lines")],
    };
    for &(channel, name) in channels {
        let is_on = document.appearance().field(channel) == Some(field);
        let can_serve = has_numbers || !matches!(channel, Channel::NodeSize | Channel::EdgeWidth);
        let button = ui.add_enabled(can_serve || is_on, egui::Button::selectable(is_on, name));
        if button.on_disabled_hover_text("That needs numbers or dates, and this column has none").clicked() {
            let appearance =
                document.appearance().clone().with_field(channel, (!is_on).then(|| field.clone()), document.map());
            actions.push(Edit::from(appearance).into());
        }
    }
    if let Some((rule, own)) = document.filter().pick_of(settings.kind, field) {
        ui.separator();
        let hides = rule.effect == Effect::Hide;
        if ui.button(if hides { "Keep what is picked" } else { "Hide what is picked" }).clicked() {
            actions.push(pick(settings.kind, field, Some((own.choice.clone(), own.text.clone())), !hides));
        }
        if ui.button("Clear its filter").clicked() {
            actions.push(pick(settings.kind, field, None, false));
        }
    }
    if settings.added().contains(field) {
        ui.separator();
        if ui.button("Remove the column").clicked() {
            let mut settings = settings.clone();
            let kind = settings.kind as usize;
            settings.added[kind].retain(|other| other != field);
            if settings.sort().is_some_and(|sort| sort.field == *field) {
                settings.sorts[kind] = TableSettings::default().sorts[kind].take();
            }
            actions.push(Edit::Table(settings).into());
        }
    }
}
