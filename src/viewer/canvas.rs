//! The map in the window: what the pointer does on it, and its picture.

use eframe::egui::{self, PointerButton};
use eframe::egui_wgpu;

use super::document::{Aim, Document, Edit};
use super::gestures::{arrow_direction, zoom_factor};
use super::{lasso, panels, point};
use crate::render::gpu::Renderer;
use graphmaps_graph::geometry::Point;
use graphmaps_scene::scene::Scene;
use graphmaps_scene::scene::pick::pick;

/// Pixels a second, while an arrow key is held.
const KEY_SPEED: f64 = 700.0;
/// After a stall or an idle spell, flights and fades go on as if no more seconds than these had passed.
const LONGEST_STEP: f32 = 0.1;

/// Draws scenes, and hands the texture to egui.
pub struct Screen {
    state: egui_wgpu::RenderState,
    /// Made when it first draws.
    renderer: Option<Renderer>,
    shown: Option<(wgpu::Texture, egui::TextureId)>,
}

impl Screen {
    pub fn new(state: &egui_wgpu::RenderState) -> Self {
        Self { renderer: None, state: state.clone(), shown: None }
    }

    pub fn paint(&mut self, ui: &egui::Ui, rect: egui::Rect, scene: &Scene) {
        let renderer = self.renderer.get_or_insert_with(|| Renderer::new(&self.state.device, &self.state.queue));
        let texture = renderer.draw(scene, ui.pixels_per_point().into());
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
    let seconds = ui.input(|input| input.stable_dt).min(LONGEST_STEP);
    steer(ui, &response, document, seconds);
    document.advance(seconds.into(), point(rect.size()));
    if document.awaits_filter() {
        return rect;
    }
    point_and_click(ui, &response, document);
    document.compose(ui.pixels_per_point().into(), seconds);
    if let Some(screen) = screen {
        screen.paint(ui, rect, document.scene());
    }
    lasso::draw(ui, &response, document);
    if document.navigator().is_moving() || document.stage().is_fading() {
        ui.ctx().request_repaint();
    }
    rect
}

/// Unlike a panel, the map applies its edits at once, so that it follows the hand in the same frame.
fn steer(ui: &egui::Ui, response: &egui::Response, document: &mut Document, seconds: f32) {
    if response.is_pointer_button_down_on() {
        document.apply(Edit::StopGliding);
    }
    let is_selecting = lasso::follow(ui, response, document);
    if response.dragged() && !is_selecting {
        document.apply(Edit::Jump(document.camera().panned(point(response.drag_delta()))));
        ui.ctx().set_cursor_icon(egui::CursorIcon::Grabbing);
    }
    if response.drag_stopped() && !is_selecting {
        document.apply(Edit::Glide(point(ui.input(|input| input.pointer.velocity()))));
    }
    if let Some(position) = response.hover_pos() {
        zoom_at(ui, response, document, point(position - response.rect.min));
    }
    let direction = arrow_direction(ui);
    if direction != Point::ZERO {
        // Half of the speed is a glide, which lets the map come to rest softly.
        let velocity = direction * (KEY_SPEED / 2.0);
        document.apply(Edit::Jump(document.camera().panned(velocity * f64::from(seconds))));
        document.apply(Edit::Glide(velocity));
    }
}

fn zoom_at(ui: &egui::Ui, response: &egui::Response, document: &mut Document, pointer: Point) {
    let factor = zoom_factor(ui);
    let sideways = ui.input(|input| input.smooth_scroll_delta.x);
    if factor != 1.0 || sideways != 0.0 {
        let zoomed = document.camera().zoomed(factor, pointer, document.map().summary());
        document.apply(Edit::Jump(zoomed.panned(Point::new(sideways.into(), 0.0))));
    }
    for (button, factor) in [(PointerButton::Primary, 2.0), (PointerButton::Secondary, 0.5)] {
        if response.double_clicked_by(button) {
            let zoomed = document.navigator().destination().zoomed(factor, pointer, document.map().summary());
            document.apply(Edit::Fly(zoomed));
        }
    }
}

fn point_and_click(ui: &egui::Ui, response: &egui::Response, document: &mut Document) {
    let map = document.map().clone();
    let Some(details) = map.loaded_details() else { return };
    let pointer = response.hover_pos().or(response.interact_pointer_pos()).filter(|_| !response.dragged());
    let aim = pointer.map(|pointer| Aim { pointer: point(pointer - response.rect.min), camera: document.camera() });
    // A hover's preview moves labels and adds dots. If it could change the target, two targets could take turns for
    // ever.
    let is_resting = document.hover().aim() == aim && !document.stage().is_loading();
    let target = match (document.hover().target(), aim) {
        (Some(held), _) if is_resting => Some(held),
        (_, Some(aim)) => pick(document.scene(), &aim.camera, details, aim.pointer),
        (_, None) => None,
    };
    // The last scene, or a preview in it, can still have what the filter has since hidden.
    let target = target.filter(|&target| !target.selection().is_hidden(details));
    let hover = target.filter(|_| !document.navigator().is_moving() && zoom_factor(ui) == 1.0);
    if response.double_clicked() || response.triple_clicked() {
        document.apply(Edit::TakeBackClick);
    } else if response.clicked() {
        document.apply(Edit::Click { target, adds: ui.input(|input| input.modifiers.shift) });
        ui.ctx().request_repaint();
    }
    if document.hover().target() != hover {
        ui.ctx().request_repaint();
    }
    document.apply(Edit::Hover { target: hover, aim });
    if let Some((target, pointer)) = hover.zip(pointer) {
        ui.ctx().set_cursor_icon(egui::CursorIcon::PointingHand);
        panels::tooltip::show(ui.ctx(), pointer, target, document);
    }
}
