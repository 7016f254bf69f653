//! The rows of the table. They scroll by their numbers, since the height of ten million is too much for egui's floats.

use eframe::egui::{self, Align, Rect, Role};

use super::{PADDING, Placed, TEXT_SIZE, paint_text};
use crate::viewer::action::Action;
use crate::viewer::document::{Document, Edit, Sort};
use crate::viewer::style;
use graphmaps_map::table::{ColumnType, RowKind};
use graphmaps_scene::scene::highlight::Group;
use graphmaps_scene::scene::pick::Target;

/// In points.
pub const SCROLLBAR_WIDTH: f32 = 12.0;
const HEIGHT: f32 = 20.0;
const LEAST_THUMB: f32 = 24.0;
/// The room for the dot before a node's name.
const DOT_ROOM: f32 = 14.0;

#[derive(Default)]
pub struct Rows {
    /// How many are scrolled off the top, and how many fit.
    top: f64,
    fitting: f64,
    /// The place of the one that was clicked last, from which Shift selects a range.
    anchor: Option<usize>,
    /// What the table showed in the last frame. A change scrolls to the top.
    order: Option<(RowKind, bool, Option<Sort>)>,
    /// The node or edge that was selected last. A new one is scrolled to.
    selected: Option<u32>,
}

impl Rows {
    pub fn show(&mut self, ui: &egui::Ui, rect: Rect, columns: &[Placed<'_>], document: &Document) -> Option<Action> {
        let settings = document.table().settings();
        let rows = document.table().rows()?;
        let rect = rect.intersect(ui.clip_rect());
        self.scroll(ui, rect, rows, document);
        let painter = ui.painter().with_clip_rect(rect);
        if rows.is_empty() {
            let has_nothing = settings.shows_selection && document.selection().is_empty();
            let text = if has_nothing { "Click a node or a region, or draw a lasso." } else { "No rows" };
            let line = rect.with_max_y(rect.top() + 2.0 * HEIGHT).shrink2(egui::vec2(PADDING, 0.0));
            paint_text(&painter, line, Align::Min, text, TEXT_SIZE, ui.visuals().weak_text_color());
        }

        let mut action = None;
        let mut pointed = None;
        let elsewhere = document.hover().selection();
        let first = self.top as usize;
        for (place, &row) in rows.iter().enumerate().skip(first).take(self.fitting.ceil() as usize + 1) {
            let top = rect.top() + (place as f64 - self.top) as f32 * HEIGHT;
            let line = Rect::from_x_y_ranges(rect.x_range(), top..=top + HEIGHT);
            let response =
                ui.interact(line.intersect(rect), ui.scope_id().with(("row", place - first)), egui::Sense::CLICK);
            let is_selected = match settings.kind {
                _ if settings.shows_selection => self.anchor == Some(place),
                RowKind::Nodes => document.selection().has_node(row),
                RowKind::Edges => document.selection().has_edge(row),
            };
            let target = if settings.kind == RowKind::Nodes { Target::Node(row) } else { Target::Edge(row) };
            if response.contains_pointer() {
                pointed = Some(Edit::PointAt(Some(target.selection())));
            }
            let fill = match (is_selected, response.hovered() || elsewhere == Some(target.selection())) {
                (true, _) => ui.visuals().selection.bg_fill,
                (false, true) => ui.visuals().widgets.inactive.weak_bg_fill,
                (false, false) => ui.visuals().faint_bg_color.gamma_multiply((place % 2) as f32),
            };
            painter.rect_filled(line, 0.0, fill);
            paint_cells(ui, &painter, line, row, columns, document);
            if style::named(response, Role::Row, &format!("Row {}", place + 1)).clicked() {
                action = self.click(rows, place, ui.input(|input| input.modifiers), document);
            }
            if settings.kind == RowKind::Nodes {
                let sign = line.with_max_x(line.left() + PADDING + DOT_ROOM).intersect(rect);
                let response = ui.interact(sign, ui.scope_id().with(("dot", place - first)), egui::Sense::CLICK);
                let response = response
                    .on_hover_cursor(egui::CursorIcon::Copy)
                    .on_hover_text("Add to the selection, or take from it");
                if style::named(response, Role::Button, &format!("Dot of row {}", place + 1)).clicked() {
                    action = Some(Edit::Choose { target: Target::Node(row), adds: true });
                }
            }
        }
        action.or(pointed).map(Action::from)
    }

    fn scroll(&mut self, ui: &egui::Ui, rect: Rect, rows: &[u32], document: &Document) {
        let settings = document.table().settings();
        self.fitting = f64::from(rect.height().max(0.0) / HEIGHT);
        let order = Some((settings.kind, settings.shows_selection, settings.sort().cloned()));
        if self.order != order {
            *self = Self { order, fitting: self.fitting, selected: self.selected, ..Self::default() };
        }
        let selection = document.selection();
        let selected = match settings.kind {
            RowKind::Nodes => selection.nodes.last().copied().filter(|_| selection.group.is_none()),
            RowKind::Edges => selection.edge,
        };
        if std::mem::replace(&mut self.selected, selected) != selected {
            let place =
                selected.and_then(|wanted| rows.iter().position(|&row| row == wanted)).map(|place| place as f64);
            if let Some(place) = place.filter(|&place| place + 1.0 <= self.top || place >= self.top + self.fitting) {
                self.top = (place - self.fitting / 2.0).ceil();
            }
        }
        if ui.rect_contains_pointer(rect) {
            self.top -= f64::from(ui.input_mut(|input| std::mem::take(&mut input.smooth_scroll_delta.y)) / HEIGHT);
        }
        self.top = self.top.clamp(0.0, self.last_top(rows.len()));
    }

    fn last_top(&self, rows: usize) -> f64 {
        (rows as f64 - self.fitting).max(0.0)
    }

    fn click(&mut self, rows: &[u32], place: usize, held: egui::Modifiers, document: &Document) -> Option<Edit> {
        let settings = document.table().settings();
        let row = rows[place];
        if let Some(anchor) = self.anchor.filter(|_| held.shift && settings.kind == RowKind::Nodes) {
            let nodes = rows.get(anchor.min(place)..=anchor.max(place))?.to_vec();
            return Some(Edit::SelectGroup { group: Group::Plain, nodes, adds: held.command });
        }
        self.anchor = Some(place);
        Some(match (settings.kind, settings.shows_selection) {
            // A new selection would take the other rows away.
            (RowKind::Nodes, true) => Edit::FlyToNode(row),
            (RowKind::Edges, true) => {
                let edge = document.map().loaded_details()?.graph.edges[row as usize];
                Edit::FlyOver(vec![edge.source, edge.target])
            }
            (RowKind::Nodes, false) if held.command => Edit::Choose { target: Target::Node(row), adds: true },
            (RowKind::Nodes, false) => Edit::Visit { target: Target::Node(row), adds: false },
            (RowKind::Edges, false) => Edit::Visit { target: Target::Edge(row), adds: false },
        })
    }

    pub fn scrollbar(&mut self, ui: &egui::Ui, track: Rect, document: &Document) {
        let Some(rows) = document.table().rows().map(|rows| rows.len()).filter(|&rows| self.last_top(rows) > 0.0)
        else {
            return;
        };
        let response = ui.interact(track, ui.scope_id().with("scrollbar"), egui::Sense::CLICK | egui::Sense::DRAG);
        let response = style::named(response, Role::ScrollBar, "Scroll the rows");
        let length = (track.height() * (self.fitting / rows as f64) as f32).max(LEAST_THUMB).min(track.height() - 1.0);
        let travel = track.height() - length;
        let start = track.top() + travel * (self.top / self.last_top(rows)) as f32;
        let thumb = Rect::from_x_y_ranges(track.x_range().shrink(3.0), start..=start + length);
        let is_beside_the_thumb =
            |at: &egui::Pos2| !thumb.y_range().contains(at.y) && ui.input(|input| input.pointer.any_pressed());
        if let Some(pointer) = response.interact_pointer_pos().filter(is_beside_the_thumb) {
            self.top = f64::from((pointer.y - track.top() - length / 2.0) / travel) * self.last_top(rows);
            ui.ctx().request_repaint();
        }
        self.top += f64::from(response.drag_delta().y / travel) * self.last_top(rows);
        let darkness = if response.hovered() || response.dragged() { 0.8 } else { 0.35 };
        ui.painter().rect_filled(thumb, 3.0, style::color(style::theme(ui.ctx()).rail(darkness)));
    }
}

fn paint_cells(
    ui: &egui::Ui,
    painter: &egui::Painter,
    line: Rect,
    row: u32,
    columns: &[Placed<'_>],
    document: &Document,
) {
    let first = document.table().slots().next().map(|slot| &slot.field);
    for Placed { slot, across } in columns {
        let Some(column) = slot.column().map(|charted| &charted.column) else { continue };
        let mut cell = Rect::from_x_y_ranges(across.shrink(PADDING), line.y_range());
        let has_dot = column.row_kind == RowKind::Nodes && first == Some(&slot.field);
        if let Some(placed_graph) = document.map().loaded_placed_graph().filter(|_| has_dot) {
            let color = style::color(document.stage().palette().color_in(placed_graph, row));
            painter.circle_filled(cell.left_center() + egui::vec2(4.0, 0.0), 3.5, color);
            cell.min.x += DOT_ROOM;
        }
        let Some(value) = column.value_of(row) else { continue };
        let side = if column.value_type == ColumnType::Number { Align::Max } else { Align::Min };
        paint_text(painter, cell, side, &column.shown_text(value), TEXT_SIZE, ui.visuals().text_color());
    }
}
