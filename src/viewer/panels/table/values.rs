//! The chart of a column of text: a bar for each of its commonest values, and a list of the others.

use std::borrow::Cow;

use eframe::egui::{self, Align, Rect, Role};

use super::heading::{Picked, Picking};
use super::paint_text;
use crate::viewer::style;
use graphmaps_graph::wording::grouped;
use graphmaps_map::filter::Choice;
use graphmaps_map::table::Column;
use graphmaps_map::table::chart::ValueCounts;

/// The last of them opens the list, unless all values fit.
const BARS: usize = 4;
/// In points.
const BAR_TEXT_SIZE: f32 = 11.0;
const LIST_SIZE: egui::Vec2 = egui::vec2(250.0, 260.0);
const OF_MISSING: &str = "(none)";

/// A value, or none, with the number of its rows.
type Entry = (Option<u32>, u32);

struct Values<'a> {
    column: &'a Column,
    counts: &'a ValueCounts,
    /// Of the values that are picked.
    keys: &'a [String],
    hides: bool,
}

/// The list can change whether the pick `hides`.
pub fn show(
    ui: &egui::Ui,
    rect: Rect,
    column: &Column,
    counts: &ValueCounts,
    picked: Picked<'_>,
    hides: &mut bool,
) -> Option<Picking> {
    let keys = if let Some(Choice::Values(keys)) = picked.choice { &keys[..] } else { &[] };
    let values = Values { column, counts, keys, hides: picked.hides };
    let shown = values.with_bars();
    let row = |turn: usize| {
        let height = rect.height() / BARS as f32;
        Rect::from_min_size(rect.min + egui::vec2(0.0, turn as f32 * height), egui::vec2(rect.width(), height))
    };
    let mut picking = None;
    for (turn, &entry) in shown.iter().enumerate() {
        let response = ui.interact(row(turn), ui.scope_id().with(turn), egui::Sense::click());
        if values.bar(ui, response, entry, BAR_TEXT_SIZE).clicked() {
            let adds = ui.input(|input| input.modifiers.shift || input.modifiers.command);
            picking = Some(values.toggled(entry, adds || picked.hides));
        }
    }
    if shown.len() < counts.distinct {
        let response = ui.interact(row(BARS - 1), ui.scope_id().with("more"), egui::Sense::click());
        let color = if response.hovered() { ui.visuals().hyperlink_color } else { ui.visuals().weak_text_color() };
        let text = format!("{} more…", grouped(counts.distinct - shown.len()));
        paint_text(ui.painter(), response.rect.shrink2(egui::vec2(3.0, 0.0)), Align::Min, &text, BAR_TEXT_SIZE, color);
        let response = style::named(response, Role::Button, &format!("All values of {}", column.field.name()));
        let popup = egui::Popup::from_toggle_button_response(&response)
            .close_behavior(egui::PopupCloseBehavior::CloseOnClickOutside);
        picking = picking.or(popup.show(|ui| values.list(ui, hides)).and_then(|list| list.inner));
    }
    picking
}

impl Values<'_> {
    fn key(&self, (value, _): Entry) -> Cow<'_, str> {
        value.map_or("".into(), |value| self.column.value_key(value))
    }

    fn text(&self, (value, _): Entry) -> Cow<'_, str> {
        value.map_or(OF_MISSING.into(), |value| self.column.shown_text(value))
    }

    fn is_picked(&self, entry: Entry) -> bool {
        self.keys.iter().any(|key| *key == self.key(entry))
    }

    /// The commonest, of which the last give way to any that are picked.
    fn with_bars(&self) -> Vec<Entry> {
        let all = &self.counts.commonest;
        let room = if self.counts.distinct <= BARS { BARS } else { BARS - 1 };
        let picked = (0..all.len()).filter(|&place| self.is_picked(all[place]));
        let others = (0..all.len()).filter(|&place| !self.is_picked(all[place]));
        let mut places: Vec<usize> = picked.chain(others).take(room).collect();
        places.sort_unstable();
        places.into_iter().map(|place| all[place]).collect()
    }

    /// Draws `entry` where the `response` is.
    fn bar(&self, ui: &egui::Ui, response: egui::Response, entry: Entry, text_size: f32) -> egui::Response {
        let theme = style::theme(ui.ctx());
        let is_picked = self.is_picked(entry);
        let stays = self.keys.is_empty() || is_picked != self.hides;
        let all = &self.counts.commonest;
        let greatest = all.first().into_iter().chain(all.last()).map(|&(_, count)| count).max().unwrap_or(1);
        let rect = response.rect.shrink2(egui::vec2(0.0, 0.5));
        let color = if stays { style::color(theme.incoming()) } else { style::color(theme.rail(0.5)) };
        let strength = if response.hovered() || (is_picked && stays) { 0.38 } else { 0.2 };
        let width = (rect.width() * entry.1 as f32 / greatest as f32).max(1.5);
        ui.painter().rect_filled(rect.with_max_x(rect.left() + width), 2.0, color.gamma_multiply(strength));
        if is_picked {
            ui.painter().rect_stroke(rect, 2.0, (1.0, color), egui::StrokeKind::Inside);
        }
        let rect = rect.shrink2(egui::vec2(3.0, 0.0));
        let weak = ui.visuals().weak_text_color();
        let taken = paint_text(ui.painter(), rect, Align::Max, &grouped(entry.1 as usize), text_size, weak);
        let text = style::one_line(&self.text(entry));
        let color = if stays { ui.visuals().text_color() } else { weak };
        paint_text(ui.painter(), rect.with_max_x(rect.right() - taken - 4.0), Align::Min, &text, text_size, color);
        let name = format!("{} {text}", self.column.field.name());
        style::named(response, Role::Button, &name).on_hover_cursor(egui::CursorIcon::PointingHand)
    }

    /// The pick after a click on `entry`, which `adds` it to the others or takes it from them, or else replaces them.
    fn toggled(&self, entry: Entry, adds: bool) -> Picking {
        let own = self.key(entry).into_owned();
        let mut keys: Vec<String> = self.keys.iter().filter(|&key| adds && *key != own).cloned().collect();
        if !self.is_picked(entry) || (!adds && self.keys.len() > 1) {
            keys.push(own);
        }
        let text = |key: &String| {
            let entry = self.counts.commonest.iter().find(|&&entry| self.key(entry) == *key);
            entry.map_or(key.clone(), |&entry| self.text(entry).into_owned())
        };
        let words = keys.iter().map(text).collect::<Vec<_>>().join(" or ");
        (!keys.is_empty()).then_some((Choice::Values(keys), words))
    }

    /// All values, with a field that finds one.
    fn list(&self, ui: &mut egui::Ui, hides: &mut bool) -> Option<Picking> {
        ui.set_width(LIST_SIZE.x);
        let id = ui.scope_id().with("typed");
        let mut typed: String = ui.data(|data| data.get_temp(id)).unwrap_or_default();
        let field =
            ui.add(egui::TextEdit::singleline(&mut typed).hint_text("Find a value").desired_width(f32::INFINITY));
        if ui.memory(|memory| memory.focused().is_none()) {
            field.request_focus();
        }
        let wanted = typed.trim().to_lowercase();
        ui.data_mut(|data| data.insert_temp(id, typed));
        let mut found = self.counts.commonest.clone();
        found.retain(|&entry| wanted.is_empty() || self.text(entry).to_lowercase().contains(&wanted));

        let mut picking = None;
        ui.scope(|ui| {
            ui.spacing_mut().item_spacing.y = 0.0;
            let list = egui::ScrollArea::vertical().max_height(LIST_SIZE.y).min_scrolled_height(LIST_SIZE.y);
            list.show_rows(ui, style::ROW, found.len(), |ui, shown| {
                for &entry in &found[shown] {
                    let response =
                        ui.allocate_response(egui::vec2(ui.available_width(), style::ROW), egui::Sense::click());
                    if self.bar(ui, response, entry, super::TEXT_SIZE).clicked() {
                        picking = Some(self.toggled(entry, true));
                    }
                }
            });
        });
        if self.counts.commonest.len() < self.counts.distinct {
            ui.weak(format!("For a rarer one, search for {}=…", style::one_line(&self.column.field.name())));
        }
        ui.add_enabled(!self.keys.is_empty(), egui::Checkbox::new(hides, "Hide what is picked"));
        picking
    }
}
