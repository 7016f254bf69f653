//! Selecting all nodes inside a lasso or a box that is dragged over the map.

use eframe::egui::{self, PointerButton};

use super::document::{Document, Edit};
use super::{point, style, vector};
use graphmaps_graph::geometry::{Point, Rect};
use graphmaps_scene::scene::highlight::Group;
use graphmaps_scene::scene::pick::nodes_within;

/// In pixels, between two corners of a lasso.
const LEAST_STEP: f64 = 3.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Tool {
    Lasso,
    Box,
}

/// A drag that is under way. Its points are on the map, so the wheel can zoom meanwhile.
#[derive(Clone)]
struct Drag {
    tool: Tool,
    points: Vec<Point>,
    adds: bool,
}

impl Drag {
    fn ring(&self) -> Vec<Point> {
        match (self.tool, &self.points[..]) {
            (Tool::Box, &[first, .., last]) => {
                let Rect { min, max } = Rect::new(first, last);
                vec![min, Point::new(max.x, min.y), max, Point::new(min.x, max.y)]
            }
            _ => self.points.clone(),
        }
    }
}

/// Returns whether it has the pointer's drag, which then does not move the map.
pub fn follow(ui: &egui::Ui, response: &egui::Response, document: &mut Document) -> bool {
    let camera = document.camera();
    let on_the_map = |position: egui::Pos2| camera.to_world(point(position - response.rect.min));
    let (held, origin) = ui.input(|input| (input.modifiers, input.pointer.press_origin()));
    let mut drag = ui.data_mut(|data| data.remove_temp::<Option<Drag>>(response.id)).flatten();
    if let Some(origin) = origin.filter(|_| response.drag_started()) {
        let lasso = (held.command || response.dragged_by(PointerButton::Secondary)).then_some(Tool::Lasso);
        let chosen = document.selector().tool().or(lasso);
        let tool = chosen.or(held.shift.then_some(Tool::Box));
        drag = tool.map(|tool| Drag { tool, points: vec![on_the_map(origin)], adds: held.shift && chosen.is_some() });
    }
    if drag.is_some() || (document.selector().tool().is_some() && response.hovered()) {
        ui.ctx().set_cursor_icon(egui::CursorIcon::Crosshair);
    }
    let Some(mut drag) = drag else { return false };
    let is_new = |at: &Point| drag.points.last().is_none_or(|last| last.distance(*at) >= LEAST_STEP * camera.pixel());
    let next = response.interact_pointer_pos().map(on_the_map).filter(is_new);
    drag.points.extend(next);
    if response.dragged() {
        ui.data_mut(|data| data.insert_temp(response.id, Some(drag)));
    } else if let Some(details) = document.map().loaded_details() {
        let nodes = nodes_within(&drag.ring(), details);
        document.apply(Edit::SelectGroup { group: Group::Plain, nodes, adds: drag.adds });
        ui.ctx().request_repaint();
    }
    true
}

/// The outline of a drag that is under way.
pub fn draw(ui: &egui::Ui, response: &egui::Response, document: &Document) {
    let Some(drag) = ui.data(|data| data.get_temp::<Option<Drag>>(response.id)).flatten() else { return };
    let corners: Vec<egui::Pos2> =
        drag.ring().into_iter().map(|at| response.rect.min + vector(document.camera().to_screen(at))).collect();
    let theme = style::theme(ui.ctx());
    for (width, color) in [(4.0, theme.background()), (2.0, theme.incoming())] {
        ui.painter().add(egui::Shape::closed_line(corners.clone(), (width, style::color(color))));
    }
}
