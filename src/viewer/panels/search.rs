//! The search field and its hits.

use eframe::egui::text::{CCursor, CCursorRange};
use eframe::egui::{self, Key, Modifiers};

use super::rows;
use crate::viewer::action::Action;
use crate::viewer::document::{Document, Edit, Finder, Hits, SearchInput};
use crate::viewer::icons::Icon;
use crate::viewer::style;
use graphmaps_graph::wording::{counted, grouped};
use graphmaps_map::filter::{Effect, Rule};
use graphmaps_scene::scene::highlight::Group;
use graphmaps_scene::scene::pick::Target;
use graphmaps_scene::scene::search;

const ROWS_SHOWN: f32 = 10.0;
/// The list scrolls to keep this many rows above the cursor, which is then near its middle.
const ROWS_ABOVE_CURSOR: f32 = 4.0;
/// In characters. A longer query was pasted by mistake.
const LONGEST_QUERY: usize = 500;
/// In bytes. A longer one would leave the name no room.
const LONGEST_PLACE: usize = 16;
const BUTTON_WIDTH: f32 = 34.0;

#[derive(Default)]
pub struct SearchPanel {
    /// The hit that Enter takes.
    cursor: usize,
    /// A hit was chosen before it could be shown. The value is whether Shift was held.
    pending: Option<bool>,
    scrolls_to_cursor: bool,
}

fn field_id() -> egui::Id {
    egui::Id::unique("search")
}

impl SearchPanel {
    pub fn focus(&self, context: &egui::Context) {
        context.memory_mut(|memory| memory.request_focus(field_id()));
        // The old query is selected, so that typing replaces it.
        let mut state = egui::TextEdit::load_state(context, field_id()).unwrap_or_default();
        state.cursor.set_char_range(Some(CCursorRange::two(CCursor::new(0), CCursor::new(LONGEST_QUERY))));
        state.store(context, field_id());
    }

    pub fn reset(&mut self, context: &egui::Context) {
        context.memory_mut(|memory| memory.surrender_focus(field_id()));
        *self = Self::default();
    }

    /// Moves the cursor on, and returns its hit.
    pub fn next_hit(&mut self, finder: &Finder) -> Option<Target> {
        let hits = &finder.hits().current()?.all;
        self.cursor = (self.cursor + 1).checked_rem(hits.len())?;
        Some(hits[self.cursor])
    }

    /// It leaves room for so many `buttons` at its right.
    pub fn field(
        &mut self,
        ui: &mut egui::Ui,
        document: &Document,
        input: &mut SearchInput,
        buttons: usize,
    ) -> Option<Action> {
        if ui.memory(|memory| memory.has_focus(field_id())) {
            self.take_keys(ui);
        }
        let hint = if document.selector().awaits_path_end() { "Path to: search, or click a node" } else { "Search" };
        let field = egui::TextEdit::singleline(&mut input.query)
            .id(field_id())
            .hint_text(hint)
            .frame(egui::Frame::NONE)
            .char_limit(LONGEST_QUERY)
            .font(egui::FontId::proportional(14.5))
            .return_key(None)
            .desired_width(ui.available_width() - buttons as f32 * BUTTON_WIDTH);
        let response = ui.add(field);
        ui.ctx().accesskit_node_builder(response.id, |node| node.set_label("Search labels and ids"));
        if response.changed() {
            self.cursor = 0;
            self.scrolls_to_cursor = true;
        }
        if response.changed() || response.clicked() {
            input.is_active = true;
        }
        if !input.query.is_empty() && Icon::Close.button(ui, "Clear the search").clicked() {
            self.reset(ui.ctx());
            *input = SearchInput::default();
            return Some(Edit::EndSearch.into());
        }
        // A click on the map ends the listing, and leaves the hits marked.
        if was_clicked_elsewhere(ui) {
            input.is_active = false;
        }
        None
    }

    fn take_keys(&mut self, ui: &egui::Ui) {
        let [up, down] = [Key::ArrowUp, Key::ArrowDown]
            .map(|key| ui.input_mut(|input| input.count_and_consume_key(Modifiers::NONE, key)));
        self.cursor = (self.cursor + down).saturating_sub(up);
        self.scrolls_to_cursor |= up + down > 0;
        if ui.input(|input| input.key_pressed(Key::Enter)) {
            self.pending = Some(ui.input(|input| input.modifiers.shift));
        }
    }

    pub fn hits(&mut self, ui: &mut egui::Ui, document: &Document, input: &mut SearchInput) -> Option<Action> {
        let Some(((query, _), hits)) = document.finder().hits().latest() else {
            ui.weak("Searching…");
            return None;
        };
        self.cursor = self.cursor.min(hits.all.len().saturating_sub(1));
        if hits.all.is_empty() {
            ui.weak("No label, id or region matches this");
        } else if let Some(edit) = act_on_all(ui, query, hits) {
            self.reset(ui.ctx());
            *input = SearchInput::default();
            return Some(edit.into());
        }
        let clicked = self.list(ui, hits, document);
        if let Some(row) = clicked {
            (self.cursor, self.pending) = (row, Some(ui.input(|input| input.modifiers.shift)));
        }
        // Going to a hit needs the details, which come a moment after the placed graph.
        document.map().loaded_details()?;
        let adds = self.pending.take_if(|_| clicked.is_some() || *query == input.query)?;
        let target = *hits.all.get(self.cursor)?;
        input.is_active = false;
        ui.memory_mut(|memory| memory.surrender_focus(field_id()));
        Some(Edit::Visit { target, adds }.into())
    }

    /// Returns the row that was clicked.
    fn list(&mut self, ui: &mut egui::Ui, hits: &Hits, document: &Document) -> Option<usize> {
        let pitch = style::ROW + ui.spacing().item_spacing.y;
        let mut list = egui::ScrollArea::vertical().max_height(ROWS_SHOWN * pitch);
        if std::mem::take(&mut self.scrolls_to_cursor) {
            list = list.vertical_scroll_offset((self.cursor as f32 - ROWS_ABOVE_CURSOR).max(0.0) * pitch);
        }
        let mut clicked = None;
        list.show_rows(ui, style::ROW, hits.all.len(), |ui, shown| {
            for row in shown {
                let response = match hits.all[row] {
                    Target::Node(node) => {
                        rows::node(ui, document, node, &remark(node, hits, document), row == self.cursor)
                    }
                    Target::Region(region) => rows::region(ui, document, region, "region", row == self.cursor),
                    Target::Edge(edge) => rows::edge(ui, document, edge, row == self.cursor),
                    Target::Link(_) => continue,
                };
                if response.clicked() {
                    clicked = Some(row);
                }
            }
        });
        clicked
    }
}

/// The rank of `node` and, if it has a namesake, where it is.
fn remark(node: u32, hits: &Hits, document: &Document) -> String {
    let rank = format!("#{}", grouped(document.rank_of(node)));
    let Some(details) = document.map().loaded_details().filter(|_| hits.namesakes.contains(&node)) else {
        return rank;
    };
    let place = search::whereabouts(node, details, document.geography().map(|geography| &**geography));
    format!("{} {rank}", style::clipped(&style::one_line(place), LONGEST_PLACE))
}

/// The line that counts the hits, with what can be done to them all.
fn act_on_all(ui: &mut egui::Ui, query: &str, hits: &Hits) -> Option<Edit> {
    let buttons = |ui: &mut egui::Ui| {
        let mut edit = None;
        for (name, effect) in [("Hide", Effect::Hide), ("Keep", Effect::Require)] {
            if let Some(rule) = hits.rule.as_ref().filter(|_| ui.small_button(name).clicked()) {
                edit = Some(Edit::AddRule(Rule { effect, ..rule.clone() }));
            }
        }
        let has_nodes = hits.all.len() > 1 && hits.all.iter().take(ROWS_SHOWN as usize).any(|hit| hit.node().is_some());
        if has_nodes && ui.small_button("Select all").clicked() {
            let nodes = hits.all.iter().filter_map(|hit| hit.node()).collect();
            edit = Some(Edit::SelectGroup { group: Group::Named(query.trim().to_owned()), nodes, adds: false });
        }
        edit
    };
    egui::Sides::new().show(ui, |ui| ui.weak(counted(hits.all.len(), "hit")), buttons).1
}

fn was_clicked_elsewhere(ui: &egui::Ui) -> bool {
    let (was_clicked, position) = ui.input(|input| (input.pointer.any_click(), input.pointer.interact_pos()));
    was_clicked && ui.ctx().layer_id_at(position.unwrap_or_default()) != Some(ui.layer_id())
}
