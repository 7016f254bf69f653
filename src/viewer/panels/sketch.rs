//! A [sketch](graphmaps_graph::sketch) of the layout that is being worked out.

use eframe::egui;

use crate::viewer::{point, style, vector};
use graphmaps_graph::geometry::{Point, Rect};
use graphmaps_graph::sketch::Sketch;
use graphmaps_scene::scene::camera::Camera;
use graphmaps_scene::scene::coloring::community_color;

/// The dots together cover about this share of the picture, within these radii in pixels.
const COVERED: f32 = 0.16;
const RADII: [f32; 2] = [0.6, 7.0];
/// Smaller dots look the same as squares, which are far quicker to draw.
const ROUND_FROM: f32 = 1.8;
const OPACITY: f32 = 0.8;

pub fn show(ui: &egui::Ui, rect: egui::Rect, sketch: &Sketch) {
    let painter = ui.painter_at(rect);
    let theme = style::theme(ui.ctx());
    ui.interact(rect, egui::Id::unique("sketch"), egui::Sense::hover())
        .widget_info(|| egui::WidgetInfo::labeled(egui::Role::Image, true, "The layout so far"));
    let bounds = Rect::around(sketch.iter().map(|&(position, _)| position));
    let camera = Camera::fitting(bounds, point(rect.size()), Point::new(1.0, 1.0) * f64::from(2.0 * RADII[1]));
    if !camera.scale.is_normal() {
        return;
    }
    let area = vector(camera.rect_to_screen(bounds).size());
    let radius =
        (COVERED * area.x * area.y / sketch.len() as f32 / std::f32::consts::PI).sqrt().clamp(RADII[0], RADII[1]);
    let mut squares = egui::Mesh::default();
    for &(position, group) in sketch {
        let color = group.and_then(|group| community_color(group, theme)).unwrap_or(theme.neutral());
        let center = rect.min + vector(camera.to_screen(position));
        let color = style::color(color).gamma_multiply(OPACITY);
        if radius < ROUND_FROM {
            squares.add_colored_rect(egui::Rect::from_center_size(center, egui::Vec2::splat(1.8 * radius)), color);
        } else {
            painter.circle_filled(center, radius, color);
        }
    }
    painter.add(squares);
}
