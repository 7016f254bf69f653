//! The map in the window: what the pointer does on it, and its picture.

use eframe::egui::{self, PointerButton};
use eframe::{egui_wgpu, wgpu};

use super::document::Document;
use super::{panels, point};
use crate::geometry::Point;
use crate::render::gpu::Renderer;
use crate::scene::Scene;
use crate::scene::pick::{Target, pick};

/// Points of scrolling that double the zoom.
const SCROLL_PER_DOUBLING: f64 = 110.0;
/// Pixels a second, while an arrow key is held.
const KEY_SPEED: f64 = 700.0;

/// Draws scenes, and hands the texture to egui.
pub struct Screen {
    state: egui_wgpu::RenderState,
    renderer: Renderer,
    shown: Option<(wgpu::Texture, egui::TextureId)>,
}

impl Screen {
    pub fn new(state: &egui_wgpu::RenderState) -> Self {
        Self { renderer: Renderer::new(&state.device, &state.queue), state: state.clone(), shown: None }
    }

    fn paint(&mut self, ui: &egui::Ui, rect: egui::Rect, scene: &Scene) {
        let texture = self.renderer.draw(scene, ui.pixels_per_point().into());
        let mut egui_renderer = self.state.renderer.write();
        if let Some((_, outdated)) = self.shown.take_if(|(shown, _)| shown != texture) {
            egui_renderer.free_texture(&outdated);
        }
        let (_, id) = self.shown.get_or_insert_with(|| {
            let view = texture.create_view(&Default::default());
            (
                texture.clone(),
                egui_renderer.register_native_texture(&self.state.device, &view, wgpu::FilterMode::Nearest),
            )
        });
        ui.painter().image(
            *id,
            rect,
            egui::Rect::from_min_max(egui::Pos2::ZERO, egui::pos2(1.0, 1.0)),
            egui::Color32::WHITE,
        );
    }
}

/// Fills `ui` with the map, and returns where it is.
pub fn show(ui: &mut egui::Ui, document: &mut Document, screen: Option<&mut Screen>) -> egui::Rect {
    use egui::emath::GuiRounding;
    let rect = ui.available_rect_before_wrap().round_to_pixels(ui.pixels_per_point());
    if rect.width() < 1.0 || rect.height() < 1.0 {
        return rect;
    }
    let response = ui.allocate_rect(rect, egui::Sense::CLICK | egui::Sense::DRAG);
    response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Image, true, "Map"));
    let seconds = ui.input(|input| input.stable_dt).min(0.1);
    steer(ui, &response, document, seconds);
    document.navigator.advance(seconds.into(), point(rect.size()), document.map.summary());
    point_and_click(ui, &response, document);
    document.compose(ui.pixels_per_point().into(), seconds);
    screen.into_iter().for_each(|screen| screen.paint(ui, rect, &document.scene));
    if document.navigator.is_moving() || document.stage.is_fading() {
        ui.ctx().request_repaint();
    }
    rect
}

/// By how much the wheel or a pinch asks to zoom in this frame.
pub fn zoom_factor(ui: &egui::Ui) -> f64 {
    ui.input(|input| {
        f64::from(input.zoom_delta()) * (f64::from(input.smooth_scroll_delta.y) / SCROLL_PER_DOUBLING).exp2()
    })
}

fn steer(ui: &egui::Ui, response: &egui::Response, document: &mut Document, seconds: f32) {
    let (summary, navigator) = (document.map.summary(), &mut document.navigator);
    let pointer = response.hover_pos().map(|position| point(position - response.rect.min));
    if response.is_pointer_button_down_on() {
        navigator.stop();
    }
    if response.dragged() {
        navigator.jump(navigator.camera.panned(point(response.drag_delta())));
        ui.ctx().set_cursor_icon(egui::CursorIcon::Grabbing);
    }
    if response.drag_stopped() {
        navigator.glide(point(ui.input(|input| input.pointer.velocity())));
    }
    if let Some(pointer) = pointer {
        let (factor, sideways) = (zoom_factor(ui), ui.input(|input| input.smooth_scroll_delta.x));
        if factor != 1.0 || sideways != 0.0 {
            navigator.jump(navigator.camera.zoomed(factor, pointer, summary).panned(Point::new(sideways.into(), 0.0)));
        }
        for (button, factor) in [(PointerButton::Primary, 2.0), (PointerButton::Secondary, 0.5)] {
            if response.double_clicked_by(button) {
                navigator.fly(navigator.destination().zoomed(factor, pointer, summary), summary);
            }
        }
    }
    if ui.memory(|memory| memory.focused().is_none()) {
        let (pressed, held) = ui.input(|input| {
            let axis = |test: &dyn Fn(egui::Key) -> bool, less, more| f64::from(test(less)) - f64::from(test(more));
            let both = |test: &dyn Fn(egui::Key) -> bool| {
                Point::new(
                    axis(test, egui::Key::ArrowLeft, egui::Key::ArrowRight),
                    axis(test, egui::Key::ArrowUp, egui::Key::ArrowDown),
                )
            };
            let is_plain = input.modifiers.is_none();
            (both(&|key| is_plain && input.key_pressed(key)), both(&|key| is_plain && input.key_down(key)))
        });
        // A tap that is over within one frame still counts.
        let direction = if held == Point::ZERO { pressed } else { held };
        if direction != Point::ZERO {
            navigator.jump(navigator.camera.panned(direction * (KEY_SPEED * f64::from(seconds) * 0.5)));
            navigator.glide(direction * (KEY_SPEED * 0.5));
        }
    }
}

fn point_and_click(ui: &egui::Ui, response: &egui::Response, document: &mut Document) {
    let map = document.map.clone();
    let Some(details) = map.loaded_details() else { return };
    let pointer = response.hover_pos().or(response.interact_pointer_pos()).filter(|_| !response.dragged());
    let camera = document.navigator.camera;
    let aim = pointer.map(|pointer| (point(pointer - response.rect.min), camera));
    // A hover's preview moves labels and adds dots. If it could change the target, two targets could take turns for ever.
    let is_resting = std::mem::replace(&mut document.aim, aim) == aim && !document.stage.is_loading;
    let held = document.hover.filter(|_| is_resting);
    let target = held.or_else(|| pick(&document.scene, &camera, details, aim?.0));
    let hover = target.filter(|_| !document.navigator.is_moving() && zoom_factor(ui) == 1.0);
    if response.clicked() && !response.double_clicked() {
        match (target, ui.input(|input| input.modifiers.shift)) {
            (Some(target @ Target::Node(_)), adds) | (Some(target), adds @ false) => document.choose(target, adds),
            (None, false) => document.clear_selection(),
            (_, true) => {}
        }
        ui.ctx().request_repaint();
    }
    if std::mem::replace(&mut document.hover, hover) != hover {
        ui.ctx().request_repaint();
    }
    if let Some((target, pointer)) = hover.zip(pointer) {
        ui.ctx().set_cursor_icon(egui::CursorIcon::PointingHand);
        panels::tooltip::show(ui.ctx(), pointer, target, details);
    }
}
