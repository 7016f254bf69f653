//! The chart of a column of numbers or dates. A click or a drag picks a range of its bins.

use std::ops::Range;

use eframe::egui::{self, Align, Rect, Role};

use super::heading::{Picked, Picking};
use super::paint_text;
use crate::viewer::document::ChartedColumn;
use crate::viewer::panels::tooltip;
use crate::viewer::style;
use graphmaps_graph::wording::counted;
use graphmaps_map::filter::Choice;

/// In points.
const TICKS_HEIGHT: f32 = 13.0;
const TICK_SIZE: f32 = 10.5;
/// Even a bin with one row stays visible.
const LEAST_BAR: f32 = 1.5;

/// `counts` are of the rows that are listed. Behind them, faintly and on a scale of its own, is the shape of all.
pub fn show(ui: &egui::Ui, rect: Rect, charted: &ChartedColumn, counts: &[u32], picked: Picked<'_>) -> Option<Picking> {
    let histogram = charted.histogram.as_ref()?;
    let (bars, ticks) = rect.split_top_bottom_at_y(rect.bottom() - TICKS_HEIGHT);
    let x_of = |bin: usize| bars.left() + bars.width() * bin as f32 / histogram.len() as f32;
    let bin_at =
        |x: f32| (((x - bars.left()) / bars.width() * histogram.len() as f32) as usize).min(histogram.len() - 1);
    let across = |bins: Range<usize>| Rect::from_x_y_ranges(x_of(bins.start)..=x_of(bins.end), bars.y_range());
    let chosen = if let Some(Choice::Range(range)) = picked.choice { Some(histogram.covering(range)) } else { None };

    let theme = style::theme(ui.ctx());
    let accent = style::color(theme.incoming());
    if let Some(bins) = chosen.clone() {
        ui.painter().rect_filled(across(bins), 2.0, accent.gamma_multiply(0.13));
    }
    let mut mesh = egui::Mesh::default();
    for (counts, is_listed) in [(&histogram.counts[..], false), (counts, true)] {
        let greatest = counts.iter().copied().max().unwrap_or(0) as f32;
        for (bin, &count) in counts.iter().enumerate().filter(|&(_, &count)| count > 0) {
            let color = match chosen.as_ref().is_none_or(|bins| bins.contains(&bin) != picked.hides) {
                _ if !is_listed => style::color(theme.rail(0.0)).gamma_multiply(0.6),
                true => accent.gamma_multiply(0.8),
                false => style::color(theme.rail(0.35)),
            };
            let top = bars.bottom() - (bars.height() * count as f32 / greatest).max(LEAST_BAR);
            mesh.add_colored_rect(across(bin..bin + 1).shrink2(egui::vec2(0.5, 0.0)).with_min_y(top), color);
        }
    }
    ui.painter().add(mesh);
    let weak = ui.visuals().weak_text_color();
    let [low, high] = &histogram.end_texts;
    let taken = paint_text(ui.painter(), ticks, Align::Max, high, TICK_SIZE, weak);
    let low = format!("{low}{}", if histogram.is_logarithmic { "  (log)" } else { "" });
    paint_text(ui.painter(), ticks.with_max_x(ticks.right() - taken - 4.0), Align::Min, &low, TICK_SIZE, weak);

    let response = ui.interact(rect, ui.scope_id().with("chart"), egui::Sense::CLICK | egui::Sense::DRAG);
    let response = style::named(response, Role::Slider, &format!("Chart of {}", charted.column.field.name()));
    let pointer = response.interact_pointer_pos().or(response.hover_pos())?;
    ui.ctx().set_cursor_icon(egui::CursorIcon::Crosshair);
    let bin = bin_at(pointer.x);
    let anchor = ui
        .input(|input| input.pointer.press_origin())
        .filter(|_| response.dragged())
        .map_or(bin, |origin| bin_at(origin.x));
    let bins = anchor.min(bin)..anchor.max(bin) + 1;
    let count = counts.get(bins.clone()).map_or(0, |counts| counts.iter().sum::<u32>());
    let facts = counted(count as usize, charted.column.row_kind.noun());
    tooltip::text(ui.ctx(), egui::pos2(pointer.x, rect.bottom() - 12.0), &histogram.text(bins.clone()), &facts);
    match Some(&bins) == chosen.as_ref() {
        true => response.clicked().then_some(None),
        false => (response.clicked() || response.dragged())
            .then(|| Some((Choice::Range(histogram.range(bins.clone())), histogram.text(bins)))),
    }
}
