//! A diagram as a scene, at rest or on its way from the one before.

mod arrows;
mod boxes;

use super::captions::{GAP, Remark, SMALL_SIZE};
use super::{FocusDiagram, Spot};
use crate::scene::coloring::Palette;
use crate::scene::margins::text::width_of;
use crate::scene::theme::Theme;
use crate::scene::{Scene, Stroke};
use graphmaps_graph::geometry::{Curve, Point, Rect};
use graphmaps_graph::graph::Rgb;
use graphmaps_map::figure::{Align, Run};
use graphmaps_map::font::Typeface;
use graphmaps_map::map::Details;

/// Where a diagram lies in a picture.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct View {
    pub scale: f64,
    /// Where its origin is.
    pub offset: Point,
}

impl View {
    /// With `bounds` in the middle of `room`, as large as fits, and at most at this scale.
    pub fn fitting(bounds: Rect, room: Rect, most_scale: f64) -> Self {
        let scale = (room.size().x / bounds.size().x).min(room.size().y / bounds.size().y).min(most_scale);
        Self { scale, offset: room.center() - bounds.center() * scale }
    }

    pub fn to_screen(self, point: Point) -> Point {
        point * self.scale + self.offset
    }

    pub fn rect_to_screen(self, rect: Rect) -> Rect {
        rect.scaled(self.scale).shifted(self.offset)
    }

    pub fn to_diagram(self, point: Point) -> Point {
        (point - self.offset) / self.scale
    }
}

/// All that one picture of a diagram depends on.
pub struct Canvas<'a> {
    pub details: &'a Details,
    pub palette: &'a Palette,
    pub size: Point,
    pub view: View,
    pub selected: &'a [Spot],
    pub pointed: &'a [Spot],
}

impl Canvas<'_> {
    pub fn paint(&self, diagram: &FocusDiagram) -> Scene {
        self.paint_between(diagram, diagram, 1.0)
    }

    /// A `share` of the way from the diagram `before` to this one.
    pub fn paint_between(&self, before: &FocusDiagram, diagram: &FocusDiagram, share: f64) -> Scene {
        let mut scene = Scene { size: self.size, background: self.palette.theme.background(), ..Scene::default() };
        let plain = Canvas { selected: &[], pointed: &[], ..*self };
        let mut painters =
            Vec::from_iter((share < 1.0).then(|| Painter::new(&plain, before, diagram, 1.0 - share, true)));
        painters.push(Painter::new(self, diagram, before, share, false));
        for layer in [Painter::frames, Painter::arrows, Painter::titles, Painter::boxes] {
            painters.iter().for_each(|painter| layer(painter, &mut scene));
        }
        scene
    }
}

/// Draws one diagram, whose boxes may have moved toward their places in another.
struct Painter<'a> {
    canvas: &'a Canvas<'a>,
    theme: Theme,
    diagram: &'a FocusDiagram,
    other: &'a FocusDiagram,
    /// 1 if it is at rest, and 0 if it has become the other.
    share: f64,
    /// If so, it leaves what the two share to the other.
    is_leaving: bool,
    /// By box, how far it has moved.
    moves: Vec<Point>,
}

impl<'a> Painter<'a> {
    fn new(
        canvas: &'a Canvas<'a>,
        diagram: &'a FocusDiagram,
        other: &'a FocusDiagram,
        share: f64,
        is_leaving: bool,
    ) -> Self {
        let moved = |number: usize| {
            let origin = || Some(other.rect(other.box_with(diagram.origins[number]?)?));
            let there = (share < 1.0).then(|| other.place_for(&diagram.boxes()[number]).or_else(origin)).flatten();
            there.map_or(Point::ZERO, |there| (there.center() - diagram.rect(number).center()) * (1.0 - share))
        };
        let moves = (0..diagram.boxes().len()).map(moved).collect();
        Self { canvas, theme: canvas.palette.theme, diagram, other, share, is_leaving, moves }
    }

    /// Of something that the other diagram has too, or does not.
    fn opacity(&self, is_shared: bool) -> f32 {
        if is_shared { f32::from(!self.is_leaving) } else { (self.share * self.share) as f32 }
    }

    fn fill(&self, scene: &mut Scene, rect: Rect, corner: f64, color: Rgb) {
        let view = self.canvas.view;
        scene.add_path(Curve::rectangle(view.rect_to_screen(rect), corner * view.scale), None, color.with_opacity(1.0));
    }

    fn outline(&self, scene: &mut Scene, rect: Rect, corner: f64, width: f64, color: Rgb) {
        let view = self.canvas.view;
        let stroke = Stroke { width: width * view.scale, dashes: None };
        scene.add_path(
            Curve::rectangle(view.rect_to_screen(rect), corner * view.scale),
            Some(stroke),
            color.with_opacity(1.0),
        );
    }

    /// `left` is the middle of its left end. Returns that of its right end.
    fn text(&self, scene: &mut Scene, text: &str, typeface: Typeface, size: f64, left: Point, color: Rgb) -> Point {
        let view = self.canvas.view;
        let width = width_of(text, typeface, size);
        let run = Run {
            text: text.to_owned(),
            typeface,
            size: size * view.scale,
            start: view.to_screen(left + Point::new(0.0, 0.36 * size)),
            width: width * view.scale,
            align: Align::Start,
            color: None,
            backdrop: None,
        };
        if width > 0.0 && run.bounds().meets(Rect::new(Point::ZERO, scene.size)) {
            scene.runs.push((run, color.with_opacity(1.0)));
        }
        left + Point::new(width, 0.0)
    }

    fn remarks(&self, scene: &mut Scene, remarks: &[Remark], mut left: Point, color: Rgb) {
        for (text, change) in remarks {
            let color = change.map_or(color, |change| self.theme.change(change));
            left = self.text(scene, text, Typeface::default(), SMALL_SIZE, left + Point::new(GAP, 0.0), color);
        }
    }
}
