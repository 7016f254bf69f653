//! The search field and its hits.

use eframe::egui::{self, Key, Modifiers};

use crate::NodeId;
use crate::viewer::document::Document;
use crate::viewer::icons::Icon;
use crate::viewer::style;

const ROWS_SHOWN: f32 = 10.0;

#[derive(Default)]
pub struct Search {
    /// The hit that Enter takes.
    cursor: usize,
    is_listing: bool,
    /// Enter came before the hits of what was typed. The value is whether Shift was held.
    pending: Option<bool>,
    follows_cursor: bool,
}

fn field_id() -> egui::Id {
    egui::Id::unique("search")
}

impl Search {
    pub fn focus(&mut self, context: &egui::Context) {
        context.memory_mut(|memory| memory.request_focus(field_id()));
        // The old query is selected, so that typing replaces it.
        let mut state = egui::TextEdit::load_state(context, field_id()).unwrap_or_default();
        state.cursor.set_char_range(Some(egui::text::CCursorRange::two(
            egui::text::CCursor::new(0),
            egui::text::CCursor::new(10_000),
        )));
        state.store(context, field_id());
        self.is_listing = true;
    }

    pub fn is_open(&self, document: &Document) -> bool {
        self.is_listing && !document.query.trim().is_empty()
    }

    /// Ends the search. Returns whether it was in use, so that one Esc need do no more.
    pub fn dismiss(&mut self, context: &egui::Context, document: &mut Document) -> bool {
        let was_in_use = self.is_open(document) || document.awaits_path_end;
        context.memory_mut(|memory| memory.surrender_focus(field_id()));
        (*self, document.query, document.awaits_path_end) = (Self::default(), String::new(), false);
        was_in_use
    }

    pub fn visit_next(&mut self, document: &mut Document) {
        if let Some(hits) = document.hits.current().cloned().filter(|hits| !hits.nodes.is_empty()) {
            self.cursor = (self.cursor + 1) % hits.nodes.len();
            document.visit(hits.nodes[self.cursor], false);
        }
    }

    pub fn field(&mut self, ui: &mut egui::Ui, document: &mut Document) {
        if ui.memory(|memory| memory.has_focus(field_id())) {
            let [up, down] = [Key::ArrowUp, Key::ArrowDown]
                .map(|key| ui.input_mut(|input| input.count_and_consume_key(Modifiers::NONE, key)));
            self.cursor = (self.cursor + down).saturating_sub(up);
            self.follows_cursor |= up + down > 0;
            if ui.input(|input| input.key_pressed(Key::Enter)) {
                self.pending = Some(ui.input(|input| input.modifiers.shift));
            }
        }
        let hint = if document.awaits_path_end { "Path to: search, or click a node" } else { "Search" };
        let edit = egui::TextEdit::singleline(&mut document.query)
            .id(field_id())
            .hint_text(hint)
            .frame(egui::Frame::NONE)
            .char_limit(500);
        let response = ui.add(
            edit.font(egui::FontId::proportional(14.5)).return_key(None).desired_width(ui.available_width() - 34.0),
        );
        ui.ctx().accesskit_node_builder(response.id, |node| node.set_label("Search labels and ids"));
        if response.changed() {
            (self.cursor, self.follows_cursor) = (0, true);
        }
        self.is_listing |= response.changed() || response.clicked();
        if !document.query.is_empty() && Icon::Close.button(ui, "Clear the search").clicked() {
            self.dismiss(ui.ctx(), document);
        }
        // A click on the map ends the listing, and leaves the hits marked.
        self.is_listing &= !ui.input(|input| input.pointer.any_click())
            || ui.ctx().layer_id_at(ui.input(|input| input.pointer.interact_pos()).unwrap_or_default())
                == Some(ui.layer_id());
    }

    pub fn hits(&mut self, ui: &mut egui::Ui, document: &mut Document) {
        let map = document.map.clone();
        let (Some((query, hits)), Some(details)) = (document.hits.latest().cloned(), map.loaded_details()) else {
            ui.weak("Searching…");
            return;
        };
        self.cursor = self.cursor.min(hits.nodes.len().saturating_sub(1));
        let mut chosen = self
            .pending
            .take_if(|_| query == document.query)
            .and_then(|adds| Some((*hits.nodes.get(self.cursor)?, adds)));
        ui.weak(if hits.nodes.is_empty() {
            "No label or id contains this".to_owned()
        } else {
            style::counted(hits.nodes.len(), "hit")
        });
        let pitch = style::ROW + ui.spacing().item_spacing.y;
        let mut list = egui::ScrollArea::vertical().max_height(ROWS_SHOWN * pitch);
        if std::mem::take(&mut self.follows_cursor) {
            list = list.vertical_scroll_offset((self.cursor as f32 - 4.0).max(0.0) * pitch);
        }
        list.show_rows(ui, style::ROW, hits.nodes.len(), |ui, rows| {
            for (row, &node) in rows.clone().zip(&hits.nodes[rows]) {
                let (color, rank) =
                    (document.stage.palette().color_in(details, node), details.places[node as usize].rank as usize);
                if style::row(
                    ui,
                    color,
                    details.graph.label(NodeId(node)),
                    &format!("#{}", style::grouped(rank + 1)),
                    row == self.cursor,
                )
                .clicked()
                {
                    (self.cursor, chosen) = (row, Some((node, ui.input(|input| input.modifiers.shift))));
                }
            }
        });
        if let Some((node, adds)) = chosen {
            document.visit(node, adds);
            self.is_listing = false;
            ui.memory_mut(|memory| memory.surrender_focus(field_id()));
            ui.ctx().request_repaint();
        }
    }
}
