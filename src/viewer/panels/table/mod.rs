//! The data panel under the map: the nodes or the edges as a table, with a chart in each column's heading.

mod heading;
mod histogram;
mod rows;
mod toolbar;
mod values;

use eframe::egui::{self, Rect};
use rustc_hash::FxHashMap;

use crate::viewer::action::Action;
use crate::viewer::document::{Document, Slot};
use graphmaps_map::table::{Field, RowKind};

/// All sizes are in points.
const USUAL_HEIGHT: f32 = 310.0;
const LEAST_HEIGHT: f32 = 170.0;
/// It leaves the map at least this much.
const LEAST_MAP_HEIGHT: f32 = 140.0;
const MARGIN: egui::Margin = egui::Margin { left: 10, right: 4, top: 5, bottom: 2 };
const NAME_WIDTH: f32 = 170.0;
const COLUMN_WIDTH: f32 = 135.0;
const LEAST_COLUMN_WIDTH: f32 = 60.0;
/// A few columns spread over the panel, but to no more than so many times their width.
const MOST_STRETCH: f32 = 1.7;
/// On each side of a cell's text.
const PADDING: f32 = 7.0;
const TEXT_SIZE: f32 = 12.5;

#[derive(Default)]
pub struct TablePanel {
    rows: rows::Rows,
    /// Of the columns that the user has resized.
    widths: FxHashMap<(RowKind, Field), f32>,
}

/// A column, and where it is across the window.
struct Placed<'a> {
    slot: &'a Slot,
    across: egui::Rangef,
}

impl TablePanel {
    /// It takes its room from `ui`, so that it hides no part of the map.
    pub fn show(&mut self, ui: &mut egui::Ui, document: &Document) -> Vec<Action> {
        if !document.table().settings().is_open {
            return Vec::new();
        }
        let frame = egui::Frame::NONE.fill(ui.visuals().window_fill).inner_margin(MARGIN);
        let most = (ui.available_height() - LEAST_MAP_HEIGHT).max(LEAST_HEIGHT);
        let usual = USUAL_HEIGHT.min(ui.available_height() / 2.0);
        let panel = egui::Panel::bottom("table")
            .frame(frame)
            .resizable(true)
            .default_size(usual)
            .size_range(LEAST_HEIGHT..=most);
        let content = |ui: &mut egui::Ui| {
            let mut actions = toolbar::show(ui, document);
            let all = ui.available_rect_before_wrap();
            let (table, bar) = all.split_left_right_at_x(all.right() - rows::SCROLLBAR_WIDTH);
            ui.scope_builder(egui::UiBuilder::new().max_rect(table), |ui| {
                let area = egui::ScrollArea::horizontal().id_salt(document.table().settings().kind).auto_shrink(false);
                area.show(ui, |ui| actions.extend(self.grid(ui, table.size(), document)));
            });
            self.rows.scrollbar(ui, bar.with_min_y(bar.top() + heading::HEIGHT), document);
            actions
        };
        panel.show(ui, content).inner
    }

    fn grid(&mut self, ui: &mut egui::Ui, room: egui::Vec2, document: &Document) -> Vec<Action> {
        let kind = document.table().settings().kind;
        let slots = document.table().slots();
        let usual = |slot: &Slot| match slot.field {
            Field::Id | Field::Label | Field::Source | Field::Target | Field::Region => NAME_WIDTH,
            _ => COLUMN_WIDTH,
        };
        let stretch = ((room.x - 1.0) / slots.clone().map(usual).sum::<f32>()).clamp(1.0, MOST_STRETCH);
        let mut right = ui.cursor().left();
        let mut columns = Vec::new();
        for slot in slots {
            let width = self.widths.get(&(kind, slot.field.clone())).copied().unwrap_or(usual(slot) * stretch);
            columns.push(Placed { slot, across: (right..=right + width).into() });
            right += width;
        }
        let (rect, _) = ui.allocate_exact_size(egui::vec2(right - ui.cursor().left(), room.y), egui::Sense::hover());
        columns.retain(|column| column.across.intersects(ui.clip_rect().x_range()));

        let (top, body) = rect.split_top_bottom_at_y(rect.top() + heading::HEIGHT);
        let mut actions = Vec::new();
        for column in &columns {
            let rect = Rect::from_x_y_ranges(column.across, top.y_range());
            let builder = egui::UiBuilder::new()
                .id_salt((kind, &column.slot.field))
                .max_rect(rect.shrink2(egui::vec2(PADDING, 0.0)));
            actions.extend(heading::show(&mut ui.new_child(builder), column.slot, document));
            self.resize(ui, rect, (kind, column.slot.field.clone()));
        }
        ui.painter().hline(rect.x_range(), top.bottom() - 0.5, ui.visuals().widgets.noninteractive.bg_stroke);
        actions.extend(self.rows.show(ui, body, &columns, document));
        actions
    }

    /// The border at the right of a `heading` can be dragged.
    fn resize(&mut self, ui: &egui::Ui, heading: Rect, column: (RowKind, Field)) {
        let grip = Rect::from_x_y_ranges(heading.right() - 3.0..=heading.right() + 3.0, heading.y_range());
        let response = ui.interact(grip, egui::Id::unique(("border", &column)), egui::Sense::DRAG);
        let response = response.on_hover_and_drag_cursor(egui::CursorIcon::ResizeHorizontal);
        if let Some(pointer) = response.interact_pointer_pos().filter(|_| response.dragged()) {
            self.widths.insert(column, (pointer.x - heading.left()).max(LEAST_COLUMN_WIDTH));
        }
        ui.painter().vline(
            heading.right(),
            heading.y_range().shrink(4.0),
            ui.visuals().widgets.noninteractive.bg_stroke,
        );
    }
}

/// One line of `text` at that side of `rect`, cut to its width. Returns the width that it takes.
fn paint_text(
    painter: &egui::Painter,
    rect: Rect,
    side: egui::Align,
    text: &str,
    size: f32,
    color: egui::Color32,
) -> f32 {
    let mut job = egui::text::LayoutJob::simple_singleline(
        crate::viewer::style::one_line(text),
        egui::FontId::proportional(size),
        color,
    );
    job.wrap = egui::text::TextWrapping::truncate_at_width(rect.width().max(0.0));
    let galley = painter.layout_job(job);
    let place = egui::Align2([side, egui::Align::Center]).align_size_within_rect(galley.size(), rect);
    painter.galley(place.min, galley, color);
    place.width()
}
