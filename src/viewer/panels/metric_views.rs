//! The histograms docked round the map, and brushing in them.

use eframe::egui::{self, Color32, PointerButton, Pos2, Rect, Role};

use super::view_menu;
use crate::geometry::Point;
use crate::scene::metrics::histogram::Binning;
use crate::scene::metrics::marks::Mark;
use crate::viewer::analysis::{Histogram, Side, View};
use crate::viewer::canvas::zoom_factor;
use crate::viewer::document::Document;
use crate::viewer::style;

/// Takes the views' room from `ui`, and returns each one's. They are drawn once the map's place is known.
pub fn dock(ui: &mut egui::Ui, views: &mut [View]) -> Vec<Rect> {
    let frame = egui::Frame::NONE.fill(ui.visuals().window_fill);
    let mut rects = vec![Rect::NOTHING; views.len()];
    for side in Side::ALL {
        for (view, rect) in views.iter_mut().zip(&mut rects).filter(|(view, _)| view.side == side) {
            let id = ("metric view", view.id, side as u8);
            let panel =
                [egui::Panel::top, egui::Panel::bottom, egui::Panel::left, egui::Panel::right][side as usize](id);
            let room = if side.is_vertical() { ui.available_width() } else { ui.available_height() };
            let panel =
                panel.frame(frame).resizable(true).default_size(view.size).size_range(36.0..=(room - 120.0).max(36.0));
            *rect = panel.show(ui, |ui| ui.take_available_space()).response.rect;
            view.size = if side.is_vertical() { rect.width() } else { rect.height() };
        }
    }
    rects
}

pub fn show(ui: &mut egui::Ui, map: Rect, docks: &[Rect], document: &mut Document) {
    let mut change = None;
    for (index, dock) in docks.iter().enumerate() {
        let (camera, side) = (document.navigator.camera, document.analysis.views[index].side);
        // The border stays free for resizing.
        let rect = match side.is_vertical() {
            true => Rect::from_x_y_ranges(dock.x_range().shrink(4.0), map.y_range()),
            false => Rect::from_x_y_ranges(map.x_range(), dock.y_range().shrink(4.0)),
        };
        let view = &mut document.analysis.views[index];
        let response =
            ui.interact(rect, egui::Id::unique(("histogram", view.id)), egui::Sense::CLICK | egui::Sense::DRAG);
        let response = style::named(response, Role::Image, &format!("Histogram of {}", view.metric));
        let plot = Plot::new(rect, view, view.binning(&camera));
        brush(ui, &response, &plot, view);
        plot.draw(&ui.painter_at(rect), view, response.hover_pos());
        if let Some(pointer) = response.hover_pos() {
            // The wheel moves the map along this view's axis, and a pinch zooms it.
            let (scroll, pinch) =
                ui.input(|input| (input.smooth_scroll_delta.x + input.smooth_scroll_delta.y, input.zoom_delta()));
            let shift =
                if side.is_vertical() { Point::new(0.0, scroll.into()) } else { Point::new(scroll.into(), 0.0) };
            if zoom_factor(ui) != 1.0 || scroll != 0.0 {
                let anchor = crate::viewer::point(map.clamp(pointer) - map.min);
                document.navigator.jump(camera.panned(shift).zoomed(pinch.into(), anchor, document.map.summary()));
                ui.ctx().request_repaint();
            }
        }
        let mut header = ui.new_child(egui::UiBuilder::new().max_rect(rect.shrink(2.0)).id_salt(("header", index)));
        change = change.or(view_menu::header(&mut header, document, index, plot.scale).map(|change| (index, change)));
    }
    change.into_iter().for_each(|(index, change)| change.apply(&mut document.analysis.views, index));
}

fn brush(ui: &egui::Ui, response: &egui::Response, plot: &Plot, view: &mut View) {
    let (origin, shift) = ui.input(|input| (input.pointer.press_origin(), input.modifiers.shift));
    if let Some((origin, pointer)) = origin.zip(response.interact_pointer_pos()).filter(|_| response.dragged()) {
        let mut mark = view.mark_in(plot.binning);
        if shift || response.dragged_by(PointerButton::Secondary) {
            mark.threshold = Some(plot.value_at(pointer));
        } else {
            let (a, b) = (plot.offset_at(origin), plot.offset_at(pointer));
            mark.range = Some([a.min(b), a.max(b)]);
        }
        if view.mark.replace(mark) != Some(mark) {
            ui.ctx().request_repaint();
        }
    } else if response.clicked() {
        view.mark = None;
        ui.ctx().request_repaint();
    }
}

impl View {
    /// This view's mark, or an empty one, carried over to the view that `binning` is of.
    pub fn mark_in(&self, binning: Binning) -> Mark {
        let carried = |mark: Mark| Some(mark.range?.map(|offset| binning.offset(mark.binning.point_at(offset))));
        Mark { binning, range: self.mark.and_then(carried), threshold: self.mark.and_then(|mark| mark.threshold) }
    }
}

/// A view's coordinates. Bars stand on the side that faces the map.
struct Plot {
    rect: Rect,
    side: Side,
    binning: Binning,
    /// The values at the base and at the far border.
    scale: [f64; 2],
}

impl Plot {
    fn new(rect: Rect, view: &View, binning: Binning) -> Self {
        let values = view.histogram.iter().flat_map(|histogram| histogram.all.iter().chain(&histogram.part));
        let [low, high] = values.fold([0.0, 0.0], |[low, high], &value| [value.min(low), value.max(high)]);
        Self { rect, side: view.side, binning, scale: [low, if high > low { high } else { low + 1.0 }] }
    }

    /// The screen coordinates of the base and of the top of the tallest bar.
    fn depth(&self) -> [f32; 2] {
        match self.side {
            Side::Top => [self.rect.bottom(), self.rect.top() + 4.0],
            Side::Bottom => [self.rect.top(), self.rect.bottom() - 4.0],
            Side::Left => [self.rect.right(), self.rect.left() + 4.0],
            Side::Right => [self.rect.left(), self.rect.right() - 4.0],
        }
    }

    fn position(&self, offset: f64, value: f64) -> Pos2 {
        let [base, top] = self.depth();
        let (along, out) = (
            offset.clamp(-1e5, 1e5) as f32,
            base + (top - base) * ((value - self.scale[0]) / (self.scale[1] - self.scale[0])).clamp(-1.0, 2.0) as f32,
        );
        if self.side.is_vertical() {
            Pos2::new(out, self.rect.bottom() - along)
        } else {
            Pos2::new(self.rect.left() + along, out)
        }
    }

    fn offset_at(&self, pointer: Pos2) -> f64 {
        f64::from(if self.side.is_vertical() { self.rect.bottom() - pointer.y } else { pointer.x - self.rect.left() })
    }

    fn value_at(&self, pointer: Pos2) -> f64 {
        let [base, top] = self.depth();
        let share = (if self.side.is_vertical() { pointer.x } else { pointer.y } - base) / (top - base);
        self.scale[0] + f64::from(share.clamp(0.0, 1.0)) * (self.scale[1] - self.scale[0])
    }

    fn draw(&self, painter: &egui::Painter, view: &View, pointer: Option<Pos2>) {
        let theme = style::theme(painter.ctx());
        let (mark, accent) = (view.mark_in(self.binning), style::color(theme.mark()));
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
                style::color(theme.rail(if view.is_paused { 0.1 } else { 0.45 })),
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
                    &style::rounded(value),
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
