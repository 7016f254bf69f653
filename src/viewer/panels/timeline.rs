//! The strip under the map: a histogram over time, with a range to drag, step and play.

use std::ops::Range;

use eframe::egui::{self, CursorIcon, Rect, Role};

use super::tooltip;
use crate::viewer::action::Action;
use crate::viewer::commands::Command;
use crate::viewer::document::{Axis, Document, TimeEdit};
use crate::viewer::icons::Icon;
use crate::viewer::style;
use graphmaps_graph::timeline::Bins;
use graphmaps_graph::wording::counted;

/// All sizes are in points.
const MARGIN: egui::Margin = egui::Margin::symmetric(12, 6);
const BARS_HEIGHT: f32 = 46.0;
const TICKS_HEIGHT: f32 = 15.0;
/// The pointer takes hold of an end of the range from this far.
const GRIP: f32 = 5.0;
/// With less, the name of the only timeline would crowd the range.
const ROOM_FOR_A_NAME: f32 = 420.0;
const TICK_FONT: f32 = 10.5;

/// It takes its room from `ui`, so that it hides no part of the map.
pub fn show(ui: &mut egui::Ui, document: &Document) -> Vec<Action> {
    let Some((axis, bins)) = document.time().shown() else { return Vec::new() };
    let selected = document.time().bins_of(document.filter().period.as_ref());
    let content = |ui: &mut egui::Ui| {
        let mut actions = heading(ui, document, axis, bins, selected.clone());
        let (rect, response) = ui.allocate_exact_size(
            egui::vec2(ui.available_width(), BARS_HEIGHT + TICKS_HEIGHT),
            egui::Sense::CLICK | egui::Sense::DRAG,
        );
        let response = style::named(response, Role::Slider, "Timeline");
        let chart = Chart { bars: rect.with_max_y(rect.top() + BARS_HEIGHT), bins, selected };
        let counts = document.time().histogram().unwrap_or_default();
        chart.draw(ui, counts);
        actions.extend(
            chart.drag(ui, &response, document.time().adds_up()).map(|bins| TimeEdit::Select(Some(bins)).into()),
        );
        if let Some(pointer) = response.hover_pos().filter(|_| !response.is_pointer_button_down_on()) {
            let bin = chart.bin_at(pointer.x);
            let noun = if axis.timeline.counts_edges() { "edge" } else { "node" };
            let count = counts.get(bin).map(|&count| counted(count as usize, noun)).unwrap_or_default();
            tooltip::text(ui.ctx(), egui::pos2(pointer.x, rect.top() - 116.0), &bins.text(bin..bin + 1), &count);
        }
        actions
    };
    let frame = egui::Frame::NONE.fill(ui.visuals().window_fill).inner_margin(MARGIN);
    egui::Panel::bottom("timeline").frame(frame).resizable(false).show(ui, content).inner
}

fn heading(
    ui: &mut egui::Ui,
    document: &Document,
    axis: &Axis,
    bins: &Bins,
    selected: Option<Range<usize>>,
) -> Vec<Action> {
    let time = document.time();
    let playback = |ui: &mut egui::Ui| {
        let mut actions: Vec<Action> = Vec::new();
        ui.spacing_mut().item_spacing.x = 1.0;
        let play = if time.is_playing() { Icon::Pause } else { Icon::Play };
        for (icon, command) in [(Icon::Left, Command::StepBack), (play, Command::Play), (Icon::Right, Command::StepOn)]
        {
            actions.extend(icon.button(ui, command.name()).clicked().then(|| command.into()));
        }
        ui.add_space(6.0);
        match selected {
            Some(selected) => {
                ui.label(egui::RichText::new(bins.text(selected)).size(15.0).strong());
                ui.add_space(6.0);
                actions.extend(ui.small_button("All time").clicked().then(|| TimeEdit::Select(None).into()));
            }
            None => _ = ui.weak("Click or drag to choose a time"),
        }
        actions
    };
    let settings = |ui: &mut egui::Ui| {
        let mut edits =
            Vec::from_iter(Icon::Close.button(ui, "Close the timeline").clicked().then_some(TimeEdit::Open(false)));
        let modes = [false, true].map(|adds_up| (mode_name(adds_up).to_owned(), TimeEdit::AddUp(adds_up)));
        edits.extend(choice(ui, "How the range moves", mode_name(time.adds_up()), modes.into()));
        let steps = axis.cuts.iter().rev().map(|cut| (cut.step.name(), TimeEdit::CutBy(cut.step)));
        edits.extend(choice(ui, "Length of a step", &bins.step.name(), steps.collect()));
        let name = |axis: &Axis| style::clipped(&axis.timeline.name, 28);
        let timelines = time.axes().iter().map(|other| (name(other), TimeEdit::Choose(other.timeline.key.clone())));
        edits.extend(choice(ui, "Which dates", &name(axis), timelines.collect()));
        if time.axes().len() == 1 && ui.available_width() > ROOM_FOR_A_NAME {
            ui.weak(name(axis));
        }
        edits
    };
    let (mut actions, edits) =
        egui::Sides::new().shrink_left().truncate().height(Icon::BUTTON.y).show(ui, playback, settings);
    actions.extend(edits.into_iter().map(Action::from));
    actions
}

fn mode_name(adds_up: bool) -> &'static str {
    if adds_up { "Adding up" } else { "Moving window" }
}

/// A list called `name` to choose from, if there is any choice.
fn choice(ui: &mut egui::Ui, name: &str, chosen: &str, choices: Vec<(String, TimeEdit)>) -> Option<TimeEdit> {
    if choices.len() < 2 {
        return None;
    }
    let list = egui::ComboBox::from_id_salt(name).selected_text(chosen).width(0.0).show_ui(ui, |ui| {
        let clicked = choices
            .into_iter()
            .filter(|(text, _)| ui.selectable_label(text == chosen, text).clicked() && text != chosen);
        clicked.map(|(_, edit)| edit).reduce(|first, _| first)
    });
    style::named(list.response, Role::ComboBox, name).on_hover_text(name);
    list.inner.flatten()
}

/// What a drag holds.
#[derive(Clone, Copy)]
enum Grip {
    /// The range reaches from this bin to the pointer.
    Anchor(usize),
    /// The whole range, at so many bins from its start, and of this length.
    Range(usize, usize),
}

struct Chart<'a> {
    bars: Rect,
    bins: &'a Bins,
    selected: Option<Range<usize>>,
}

impl Chart<'_> {
    /// Where `bin` starts.
    fn x_of(&self, bin: usize) -> f32 {
        self.bars.left() + self.bars.width() * bin as f32 / self.bins.len() as f32
    }

    fn bin_at(&self, x: f32) -> usize {
        (((x - self.bars.left()) / self.bars.width() * self.bins.len() as f32) as usize).min(self.bins.len() - 1)
    }

    fn draw(&self, ui: &egui::Ui, counts: &[u32]) {
        let painter = ui.painter();
        let theme = style::theme(ui.ctx());
        let accent = style::color(theme.incoming());
        let column = |bins: Range<usize>| {
            Rect::from_x_y_ranges(self.x_of(bins.start)..=self.x_of(bins.end), self.bars.y_range())
        };
        if let Some(range) = self.selected.clone().map(column) {
            painter.rect_filled(range, 0.0, accent.gamma_multiply(0.14));
            for x in [range.left(), range.right()] {
                painter.vline(x, self.bars.y_range(), (1.5, accent));
            }
        }

        let greatest = counts.iter().copied().max().unwrap_or(0) as f32;
        let gap = (0.08 * column(0..1).width()).min(1.5);
        let mut mesh = egui::Mesh::default();
        for (bin, &count) in counts.iter().enumerate().filter(|&(_, &count)| count > 0) {
            let is_selected = self.selected.as_ref().is_some_and(|selected| selected.contains(&bin));
            let color = if is_selected { accent } else { style::color(theme.rail(0.3)) };
            // Even the least stays visible.
            let top = self.bars.bottom() - ((self.bars.height() - 3.0) * count as f32 / greatest).max(1.5);
            mesh.add_colored_rect(column(bin..bin + 1).shrink2(egui::vec2(gap, 0.0)).with_min_y(top), color);
        }
        painter.add(mesh);

        let font = egui::FontId::proportional(TICK_FONT);
        let color = ui.visuals().weak_text_color();
        let room = TICK_FONT * (0.6 * self.bins.tick(self.bins.len() - 1).len() as f32 + 2.0);
        for bin in self.bins.ticks((self.bars.width() / room) as usize) {
            let text = painter.layout_no_wrap(self.bins.tick(bin), font.clone(), color);
            let left = column(bin..bin + 1).center().x - text.size().x / 2.0;
            let left = left.min(self.bars.right() - text.size().x).max(self.bars.left());
            painter.galley(egui::pos2(left, self.bars.bottom() + 2.0), text, color);
        }
    }

    /// What a press at `x` takes hold of.
    fn grip_at(&self, x: f32) -> (Grip, CursorIcon) {
        let new_range = (Grip::Anchor(self.bin_at(x)), CursorIcon::Crosshair);
        let Some(Range { start, end }) = self.selected else { return new_range };
        let [left, right] = [start, end].map(|bin| self.x_of(bin));
        // A narrow range must leave a middle to move it by.
        let inward = GRIP.min((right - left) / 5.0);
        match x {
            _ if (left - GRIP..=left + inward).contains(&x) => (Grip::Anchor(end - 1), CursorIcon::ResizeHorizontal),
            _ if (right - inward..=right + GRIP).contains(&x) => (Grip::Anchor(start), CursorIcon::ResizeHorizontal),
            _ if (left..=right).contains(&x) => {
                (Grip::Range(self.bin_at(x).saturating_sub(start), end - start), CursorIcon::Grab)
            }
            _ => new_range,
        }
    }

    /// The range that the pointer asks for, if that is new. One that `adds_up` starts with the first bin.
    fn drag(&self, ui: &egui::Ui, response: &egui::Response, adds_up: bool) -> Option<Range<usize>> {
        let pointer = response.interact_pointer_pos().or(response.hover_pos())?;
        let bin = self.bin_at(pointer.x);
        if let Some(origin) = ui.input(|input| input.pointer.press_origin()).filter(|_| response.drag_started()) {
            ui.data_mut(|data| data.insert_temp(response.id, self.grip_at(origin.x)));
        }
        let held = ui.data(|data| data.get_temp::<(Grip, CursorIcon)>(response.id)).filter(|_| response.dragged());
        ui.ctx().set_cursor_icon(held.unwrap_or_else(|| self.grip_at(pointer.x)).1);
        let bins = match held {
            None if !response.clicked() => return None,
            _ if adds_up => 0..bin + 1,
            None => bin..bin + 1,
            Some((Grip::Anchor(anchor), _)) => anchor.min(bin)..anchor.max(bin) + 1,
            Some((Grip::Range(offset, length), _)) => {
                let start = bin.saturating_sub(offset).min(self.bins.len().saturating_sub(length));
                start..start + length
            }
        };
        Some(bins).filter(|bins| Some(bins) != self.selected.as_ref())
    }
}
