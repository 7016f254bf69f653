//! The histograms docked round the map, and brushing in them.

use eframe::egui::{self, PointerButton, Rect, Role};

use super::plot::Plot;
use super::view_menu;
use crate::viewer::action::Action;
use crate::viewer::document::{AnalysisEdit, Dock, Document, Edit, MetricView};
use crate::viewer::gestures::zoom_factor;
use crate::viewer::{point, style};
use graphmaps_graph::geometry::Point;

/// In pixels: a view keeps room for its title, and leaves some to the map.
const LEAST_SIZE: f32 = 36.0;
const LEAST_MAP: f32 = 120.0;
/// This much of a view's border stays free for resizing.
const GRIP: f32 = 4.0;

/// Takes the views' room from `ui`, and returns each one's. They are drawn once the map's place is known.
pub fn reserve_space(ui: &mut egui::Ui, views: &[MetricView]) -> Vec<Rect> {
    let frame = egui::Frame::NONE.fill(ui.visuals().window_fill);
    let mut all_bounds = vec![Rect::NOTHING; views.len()];
    for dock in Dock::ALL {
        for (view, bounds) in views.iter().zip(&mut all_bounds).filter(|(view, _)| view.settings.dock == dock) {
            let id = ("metric view", view.id, dock as u8);
            let panel = match dock {
                Dock::Top => egui::Panel::top(id),
                Dock::Bottom => egui::Panel::bottom(id),
                Dock::Left => egui::Panel::left(id),
                Dock::Right => egui::Panel::right(id),
            };
            let available = if dock.is_vertical() { ui.available_width() } else { ui.available_height() };
            let sizes = LEAST_SIZE..=(available - LEAST_MAP).max(LEAST_SIZE);
            let panel = panel.frame(frame).resizable(true).default_size(view.size).size_range(sizes);
            *bounds = panel.show(ui, |ui| ui.take_available_space()).response.rect;
        }
    }
    all_bounds
}

pub fn show(ui: &mut egui::Ui, map: Rect, all_bounds: &[Rect], document: &Document) -> Vec<Action> {
    let mut actions = Vec::new();
    for (view, bounds) in document.analysis().views().iter().zip(all_bounds) {
        let (rect, size) = if view.settings.dock.is_vertical() {
            (Rect::from_x_y_ranges(bounds.x_range().shrink(GRIP), map.y_range()), bounds.width())
        } else {
            (Rect::from_x_y_ranges(map.x_range(), bounds.y_range().shrink(GRIP)), bounds.height())
        };
        if size != view.size {
            actions.push(AnalysisEdit::Resize(view.id, size).into());
        }
        let response =
            ui.interact(rect, egui::Id::unique(("histogram", view.id)), egui::Sense::CLICK | egui::Sense::DRAG);
        let response = style::named(response, Role::Image, &format!("Histogram of {}", view.metric));
        let plot = Plot::new(rect, view, view.binning(&document.camera()));
        actions.extend(brush(ui, &response, &plot, view));
        plot.draw(&ui.painter_at(rect), view, response.hover_pos());
        if let Some(pointer) = response.hover_pos() {
            actions.extend(scroll(ui, document, view, point(map.clamp(pointer) - map.min)));
        }
        let mut header = ui.new_child(egui::UiBuilder::new().max_rect(rect.shrink(2.0)).id_salt(("header", view.id)));
        let edits = view_menu::header(&mut header, document.analysis(), view, plot.binning, plot.value_range);
        actions.extend(edits.into_iter().map(Action::from));
    }
    actions
}

/// The wheel moves the map along the view's axis, and a pinch zooms it about `anchor`.
fn scroll(ui: &egui::Ui, document: &Document, view: &MetricView, anchor: Point) -> Option<Action> {
    let (wheel, pinch) = ui.input(|input| (input.smooth_scroll_delta, input.zoom_delta()));
    let distance = f64::from(wheel.x + wheel.y);
    if zoom_factor(ui) == 1.0 && distance == 0.0 {
        return None;
    }
    let shift = if view.settings.dock.is_vertical() { Point::new(0.0, distance) } else { Point::new(distance, 0.0) };
    Some(Edit::Jump(document.camera().panned(shift).zoomed(pinch.into(), anchor, document.map().summary())).into())
}

/// A drag marks a range or sets a threshold, and a click clears both.
fn brush(ui: &egui::Ui, response: &egui::Response, plot: &Plot, view: &MetricView) -> Option<Action> {
    if response.clicked() {
        return Some(AnalysisEdit::Mark(view.id, None).into());
    }
    if !response.dragged() {
        return None;
    }
    let origin = ui.input(|input| input.pointer.press_origin())?;
    let pointer = response.interact_pointer_pos()?;
    let mut mark = view.mark_in(plot.binning);
    if ui.input(|input| input.modifiers.shift) || response.dragged_by(PointerButton::Secondary) {
        mark.threshold = Some(plot.value_at(pointer));
    } else {
        let (a, b) = (plot.offset_at(origin), plot.offset_at(pointer));
        mark.range = Some([a.min(b), a.max(b)]);
    }
    (view.mark != Some(mark)).then(|| AnalysisEdit::Mark(view.id, Some(mark)).into())
}
