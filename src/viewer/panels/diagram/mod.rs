//! The panel at the right of the map that shows the focus diagram.

mod cycles;
mod motion;
mod spots;
mod toolbar;

use std::sync::Arc;

use eframe::egui::{self, emath::GuiRounding};

use crate::viewer::action::Action;
use crate::viewer::canvas::Screen;
use crate::viewer::document::{Document, Edit};
use crate::viewer::gestures::zoom_factor;
use crate::viewer::point;
use graphmaps_scene::focus::FocusDiagram;
use graphmaps_scene::focus::paint::Canvas;
use motion::Motion;

/// All sizes are in points.
const LEAST_WIDTH: f32 = 240.0;
/// It leaves the map at least this much.
const LEAST_MAP_WIDTH: f32 = 330.0;
/// The diagram leaves this much of the left border free, so that a drag there resizes the panel.
const BORDER_GRIP: f32 = 6.0;
const MARGIN: egui::Margin = egui::Margin::symmetric(10, 5);
/// After a stall, an animation goes on as if no more seconds than these had passed.
const LONGEST_STEP: f32 = 0.05;

#[derive(Default)]
pub struct DiagramPanel {
    motion: Option<Motion>,
    lists_cycles: bool,
}

impl DiagramPanel {
    /// It takes its room from `ui`, so that it hides no part of the map.
    pub fn show(&mut self, ui: &mut egui::Ui, document: &Document, screen: Option<&mut Screen>) -> Vec<Action> {
        if !document.diagram().is_open() {
            self.motion = None;
            return Vec::new();
        }
        let bar = egui::Frame::NONE.fill(ui.visuals().window_fill).inner_margin(MARGIN);
        let panel = egui::Panel::right("diagram")
            .frame(egui::Frame::NONE.fill(ui.visuals().panel_fill))
            .resizable(true)
            .default_size(ui.available_width() / 2.0)
            .size_range(LEAST_WIDTH..=(ui.available_width() - LEAST_MAP_WIDTH).max(LEAST_WIDTH));
        let content = |ui: &mut egui::Ui| {
            let toolbar = |ui: &mut egui::Ui| toolbar::show(ui, document, self.motion.as_mut());
            let mut actions = egui::Panel::top("diagram's toolbar").frame(bar).show(ui, toolbar).inner;
            let Some(diagram) = document.diagram().drawn() else {
                ui.allocate_space(ui.available_size());
                return actions;
            };
            if diagram.arrows.iter().any(|arrow| arrow.closes_cycle) {
                let list = |ui: &mut egui::Ui| cycles::show(ui, diagram, document, &mut self.lists_cycles);
                actions.extend(egui::Panel::bottom("diagram's cycles").frame(bar).show(ui, list).inner);
            }
            actions.extend(self.canvas(ui, diagram, document, screen));
            actions
        };
        panel.show(ui, content).inner
    }

    fn canvas(
        &mut self,
        ui: &mut egui::Ui,
        diagram: &Arc<FocusDiagram>,
        document: &Document,
        screen: Option<&mut Screen>,
    ) -> Vec<Action> {
        let all = ui.available_rect_before_wrap();
        let rect = all.with_min_x(all.left() + BORDER_GRIP).round_to_pixels(ui.pixels_per_point());
        let Some(details) = document.map().loaded_details().filter(|_| rect.size().min_elem() >= 1.0) else {
            return Vec::new();
        };
        let response = ui.allocate_rect(rect, egui::Sense::CLICK | egui::Sense::DRAG);
        response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Image, true, "Focus diagram"));
        let size = point(rect.size());
        let motion = self.motion.get_or_insert_with(|| Motion::new(diagram.clone(), size));
        motion.follow(diagram, size);
        steer(ui, &response, motion);
        motion.advance(ui.input(|input| input.stable_dt).min(LONGEST_STEP).into());
        if motion.is_under_way() {
            ui.ctx().request_repaint();
        }

        let (spot, mut actions) = spots::interact(ui, &response, diagram, motion.view(), document);
        let elsewhere = document.hover().selection().map(|selection| diagram.spots_of(&selection));
        let pointed = spot.map(|spot| vec![spot]).or(elsewhere).unwrap_or_default();
        actions.extend(spot.and_then(|spot| diagram.selection(spot, details)).map(|it| Edit::PointAt(Some(it)).into()));
        if let Some(screen) = screen {
            let selected = &diagram.spots_of(document.selection());
            let palette = document.stage().palette();
            let canvas = Canvas { details, palette, size, view: motion.view(), selected, pointed: &pointed };
            screen.paint(ui, rect, &canvas.paint_between(motion.before(), diagram, motion.share()));
        }
        if diagram.boxes().is_empty() {
            let text = egui::RichText::new("Nothing to show.").weak();
            ui.put(egui::Rect::from_center_size(rect.center(), egui::vec2(rect.width(), 30.0)), egui::Label::new(text));
        }
        actions
    }

    #[cfg(test)]
    pub fn is_moving(&self) -> bool {
        self.motion.as_ref().is_some_and(Motion::is_under_way)
    }
}

/// It is dragged and zoomed as the map is.
fn steer(ui: &egui::Ui, response: &egui::Response, motion: &mut Motion) {
    if response.dragged() {
        motion.pan(point(response.drag_delta()));
        ui.ctx().set_cursor_icon(egui::CursorIcon::Grabbing);
    }
    let Some(pointer) = ui.ctx().pointer_hover_pos().filter(|_| response.contains_pointer()) else { return };
    let sideways = egui::vec2(ui.input(|input| input.smooth_scroll_delta.x), 0.0);
    if zoom_factor(ui) != 1.0 || sideways.x != 0.0 {
        motion.zoom(zoom_factor(ui), point(pointer - response.rect.min));
        motion.pan(point(sideways));
    }
}
