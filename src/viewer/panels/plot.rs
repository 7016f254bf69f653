//! The picture of one metric view.

use eframe::egui::{self, Color32, Pos2, Rect};

use crate::viewer::document::{Dock, Histogram, MetricView};
use crate::viewer::style;
use graphmaps_graph::wording::rounded;
use graphmaps_scene::scene::metrics::histogram::Binning;

/// A view's coordinates. Bars stand on the side that faces the map.
pub struct Plot {
    rect: Rect,
    dock: Dock,
    pub binning: Binning,
    /// The values at the base and at the far border.
    pub value_range: [f64; 2],
}

impl Plot {
    pub fn new(rect: Rect, view: &MetricView, binning: Binning) -> Self {
        let values = view.histogram.iter().flat_map(|histogram| histogram.all.iter().chain(&histogram.part));
        let [low, high] = values.fold([0.0, 0.0], |[low, high], &value| [value.min(low), value.max(high)]);
        Self { rect, dock: view.settings.dock, binning, value_range: [low, if high > low { high } else { low + 1.0 }] }
    }

    /// The screen coordinates of the base and of the top of the tallest bar.
    fn depth(&self) -> [f32; 2] {
        match self.dock {
            Dock::Top => [self.rect.bottom(), self.rect.top() + 4.0],
            Dock::Bottom => [self.rect.top(), self.rect.bottom() - 4.0],
            Dock::Left => [self.rect.right(), self.rect.left() + 4.0],
            Dock::Right => [self.rect.left(), self.rect.right() - 4.0],
        }
    }

    fn position(&self, offset: f64, value: f64) -> Pos2 {
        let [base, top] = self.depth();
        let along = offset.clamp(-1e5, 1e5) as f32;
        let out = base
            + (top - base)
                * ((value - self.value_range[0]) / (self.value_range[1] - self.value_range[0])).clamp(-1.0, 2.0) as f32;
        if self.dock.is_vertical() {
            Pos2::new(out, self.rect.bottom() - along)
        } else {
            Pos2::new(self.rect.left() + along, out)
        }
    }

    pub fn offset_at(&self, pointer: Pos2) -> f64 {
        f64::from(if self.dock.is_vertical() { self.rect.bottom() - pointer.y } else { pointer.x - self.rect.left() })
    }

    pub fn value_at(&self, pointer: Pos2) -> f64 {
        let [base, top] = self.depth();
        let share = (if self.dock.is_vertical() { pointer.x } else { pointer.y } - base) / (top - base);
        self.value_range[0] + f64::from(share.clamp(0.0, 1.0)) * (self.value_range[1] - self.value_range[0])
    }

    pub fn draw(&self, painter: &egui::Painter, view: &MetricView, pointer: Option<Pos2>) {
        let theme = style::theme(painter.ctx());
        let mark = view.mark_in(self.binning);
        let accent = style::color(theme.mark());
        if let Some([low, high]) = mark.range {
            painter.rect_filled(
                Rect::from_two_pos(self.position(low, f64::MIN), self.position(high, f64::MAX)),
                0.0,
                accent.gamma_multiply(0.12),
            );
        }
        if let Some(histogram) = &view.histogram {
            self.bars(
                painter,
                histogram,
                &histogram.all,
                style::color(theme.rail(if view.settings.is_paused { 0.1 } else { 0.45 })),
            );
            self.bars(painter, histogram, &histogram.part, accent.gamma_multiply(0.8));
            let under_pointer = |pointer: Pos2| {
                histogram.all.get(histogram.binning.offset(self.binning.point_at(self.offset_at(pointer))) as usize)
            };
            if let Some((pointer, value)) = pointer
                .and_then(|pointer| Some((pointer, *under_pointer(pointer)?)))
                .filter(|(_, value)| !value.is_nan())
            {
                super::tooltip::text(
                    painter.ctx(),
                    pointer,
                    &rounded(value),
                    "Drag to mark a range, Shift+drag for a threshold",
                );
            }
        }
        if let Some(threshold) = mark.threshold {
            painter.line_segment(
                [self.position(0.0, threshold), self.position(self.binning.bins as f64, threshold)],
                (1.5, accent),
            );
        }
    }

    /// A histogram of an earlier frame is shifted and stretched to where its bins are now.
    fn bars(&self, painter: &egui::Painter, histogram: &Histogram, values: &[f64], color: Color32) {
        let [start, next] = [0.0, 1.0].map(|bin| self.binning.offset(histogram.binning.point_at(bin)));
        let mut mesh = egui::Mesh::default();
        for (bin, &value) in values.iter().enumerate().filter(|(_, value)| !value.is_nan()) {
            let offset = start + bin as f64 * (next - start);
            mesh.add_colored_rect(
                Rect::from_two_pos(self.position(offset, 0.0), self.position(offset + next - start, value)),
                color,
            );
        }
        painter.add(mesh);
    }
}
