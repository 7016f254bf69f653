//! A diagram as a scene, at rest or on its way from the one before.

use super::captions::{self, Caption, GAP, PADDING, Remark, SIGN_WIDTH, SMALL_SIZE, TEXT_SIZE};
use super::folding::Key;
use super::request::Side;
use super::scope::Kind;
use super::{Arrow, FocusDiagram, Spot};
use crate::scene::changes;
use crate::scene::coloring::{Coloring, Palette};
use crate::scene::margins::text::width_of;
use crate::scene::theme::Theme;
use crate::scene::{DrawnNode, Scene, Shape, Stroke};
use graphmaps_graph::change::Change;
use graphmaps_graph::geometry::{Curve, Point, Rect, Segment};
use graphmaps_graph::graph::{Rgb, WHOLE};
use graphmaps_map::figure::{Align, Run};
use graphmaps_map::font::Typeface;
use graphmaps_map::map::Details;

/// All in pixels at full scale.
const CORNER: f64 = 5.0;
const DOT_RADIUS: f64 = 3.6;
const BADGE_RADIUS: f64 = 5.2;
/// A folded box has another behind it, which shows by this much.
const STACK: Point = Point::new(2.5, 2.5);
/// An arrow of one edge. The strongest is wider by so much for each doubling of its edges, up to the most.
const THINNEST: f64 = 1.0;
const WIDTH_PER_DOUBLING: f64 = 0.33;
const WIDEST: f64 = 3.6;
const FAINT_WIDTH: f64 = 0.8;
/// The strength of a faint arrow, and of one that closes a cycle. They weaken further beyond so many.
const FAINT: [f32; 2] = [0.3, 0.5];
const MANY_FAINT: f32 = 50.0;
/// What is left of the other arrows while some are pointed at.
const DIMMED: f32 = 0.25;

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

    /// Its name and remarks, in a box or a title that takes `rect`. Returns the middle of the room for its sign.
    fn caption(&self, scene: &mut Scene, caption: &Caption, rect: Rect, color: Rgb) -> Point {
        let start = Point::new(rect.min.x + caption.button_width(Side::In) + PADDING, rect.center().y);
        let left = start + Point::new(if caption.has_sign { SIGN_WIDTH } else { 0.0 }, 0.0);
        let end = self.text(scene, &caption.name, caption.typeface(), TEXT_SIZE, left, color);
        self.remarks(
            scene,
            &caption.remarks,
            end + Point::new(0.0, 0.5),
            self.theme.card().mix(self.theme.text(), 0.72),
        );
        start + Point::new(DOT_RADIUS, 0.0)
    }

    /// The fill and the ink of `region`, as on the map.
    fn colors_of(&self, region: u32) -> [Rgb; 2] {
        let palette = self.canvas.palette;
        match self.canvas.details.geography.as_deref().filter(|_| region != WHOLE) {
            Some(geography) => [palette.land(geography, region), palette.name(geography, region)],
            None => [self.theme.card().mix(self.theme.neutral(), 0.14), self.theme.rail(1.0)],
        }
    }

    /// Round what is selected or pointed at.
    fn ring(&self, scene: &mut Scene, spot: Spot, rect: Rect) {
        if self.canvas.selected.contains(&spot) {
            self.outline(scene, rect, CORNER, 2.0, self.theme.text());
        } else if self.canvas.pointed.contains(&spot) {
            self.outline(scene, rect, CORNER, 1.6, self.theme.rail(1.0));
        }
    }

    /// Calls `draw` with each frame, the place that it has now, and its fill and its ink.
    fn each_frame(&self, scene: &mut Scene, draw: impl Fn(&mut Scene, u32, Rect, [Rgb; 2])) {
        for frame in self.diagram.folded.nesting.proper() {
            let own = &self.diagram.folded.frames[frame as usize];
            let here = self.diagram.places.frames[frame as usize];
            let twin = self.other.frame_for(own.key);
            let folded = self.other.boxes().iter().position(|other| other.key == own.key);
            let there = twin.or(folded.map(|number| self.other.rect(number))).unwrap_or(here);
            let rect = Rect::new(there.min.lerp(here.min, self.share), there.max.lerp(here.max, self.share));
            let [land, ink] = self.colors_of(if matches!(own.key, Key::Rest(_)) { WHOLE } else { own.region });
            let colors = [self.theme.background().mix(land, 0.6), ink];
            scene.with_opacity(self.opacity(twin.is_some()), |scene| draw(scene, frame, rect, colors));
        }
    }

    fn frames(&self, scene: &mut Scene) {
        self.each_frame(scene, |scene, frame, rect, [fill, ink]| {
            self.fill(scene, rect, CORNER + 2.0, fill);
            self.outline(scene, rect, CORNER + 2.0, 1.0, fill.mix(ink, 0.4));
            self.ring(scene, Spot::Title(frame), rect);
        });
    }

    /// They hide the arrows that pass under them.
    fn titles(&self, scene: &mut Scene) {
        self.each_frame(scene, |scene, frame, rect, [fill, ink]| {
            let caption = &self.diagram.titles[frame as usize];
            let title = self.diagram.title_in(frame, rect);
            self.fill(scene, title.inflated(-2.0), CORNER, fill);
            let sign = self.caption(scene, caption, title, ink);
            if caption.has_sign {
                let [from, to] =
                    [-DOT_RADIUS, DOT_RADIUS].map(|x| self.canvas.view.to_screen(sign + Point::new(x, 0.0)));
                let minus = Shape::Line { segment: Segment::new(from, to), width: 1.6 * self.canvas.view.scale };
                scene.shapes.push((minus, ink.with_opacity(1.0)));
            }
        });
    }

    fn boxes(&self, scene: &mut Scene) {
        for (number, own) in self.diagram.boxes().iter().enumerate() {
            let rect = self.diagram.rect(number).shifted(self.moves[number]);
            let is_shared = self.share == 1.0 || self.other.same_box(own).is_some();
            scene.with_opacity(self.opacity(is_shared), |scene| {
                match own.key {
                    Key::Node(node) => self.node(scene, number, node, rect),
                    Key::Region(list) => self.folded_box(scene, number, list.region, rect),
                    Key::Rest(_) => self.folded_box(scene, number, WHOLE, rect),
                }
                self.ring(scene, Spot::Box(number), rect);
            });
        }
    }

    fn folded_box(&self, scene: &mut Scene, number: usize, region: u32, rect: Rect) {
        let [land, ink] = self.colors_of(region);
        for rect in [rect.shifted(STACK), rect] {
            self.fill(scene, rect, CORNER, land);
            self.outline(scene, rect, CORNER, 1.0, land.mix(ink, 0.55));
        }
        self.caption(scene, &self.diagram.captions[number], rect, self.theme.text());
    }

    fn node(&self, scene: &mut Scene, number: usize, node: u32, rect: Rect) {
        let Canvas { details, palette, view, .. } = *self.canvas;
        let caption = &self.diagram.captions[number];
        let change = Change::ALL.into_iter().find(|&change| self.diagram.counts[number].changes[change as usize] > 0);
        self.fill(scene, rect, CORNER, self.theme.card());
        for side in Side::BOTH {
            let (Some(text), Some(button)) = (&caption.buttons[side as usize], caption.button_in(rect, side)) else {
                continue;
            };
            let ink = match side {
                _ if !details.graph.directed => self.theme.linked(),
                Side::In => self.theme.incoming(),
                Side::Out => self.theme.outgoing(),
            };
            let is_pointed_at = self.canvas.pointed.contains(&Spot::Button(number, side));
            self.fill(
                scene,
                button.inflated(-2.0),
                CORNER - 2.0,
                self.theme.card().mix(ink, if is_pointed_at { 0.3 } else { 0.1 }),
            );
            let left = button.center() - Point::new(captions::small_width(text) / 2.0, 0.0);
            self.text(scene, text, Typeface::default(), SMALL_SIZE, left, ink.mix(self.theme.text(), 0.25));
        }
        let border = change
            .map_or(self.theme.rail(if caption.is_bold { 1.0 } else { 0.45 }), |change| self.theme.change(change));
        self.outline(scene, rect, CORNER, if caption.is_bold || change.is_some() { 1.6 } else { 1.0 }, border);
        let center = view.to_screen(self.caption(scene, caption, rect, self.theme.text()));
        let color = match (&palette.coloring, details.region_of.get(node as usize)) {
            (Coloring::Region, Some(&region)) => self.colors_of(region)[1].mix(self.colors_of(region)[0], 0.3),
            _ => palette.color_in(details, node),
        };
        let radius = DOT_RADIUS * view.scale;
        match change {
            Some(change) => changes::draw_badge(
                scene,
                change,
                center,
                BADGE_RADIUS * view.scale,
                [self.theme.change(change), self.theme.card(), self.theme.card()],
            ),
            None => scene.shapes.push((Shape::Dot { center, radius }, color.with_opacity(1.0))),
        }
        let figure = Some(view.rect_to_screen(rect));
        scene.nodes.push(DrawnNode { id: node, center, radius, highlighted: caption.is_bold, figure, text: figure });
    }

    /// If `arrow` is one of these `spots` or ends at one: the side of that box on which it lies.
    fn side_among(&self, spots: &[Spot], arrow: usize) -> Option<Side> {
        let Arrow { from, to, .. } = self.diagram.arrows[arrow];
        let is_among = |end: usize| {
            let frames = self.diagram.folded.nesting.lineage(self.diagram.boxes()[end].frame);
            spots.contains(&Spot::Box(end)) || frames.map(Spot::Title).any(|title| spots.contains(&title))
        };
        let leaves = spots.contains(&Spot::Arrow(arrow)) || is_among(from);
        leaves.then_some(Side::Out).or(is_among(to).then_some(Side::In))
    }

    fn color_of(&self, arrow: &Arrow, side: Option<Side>) -> Rgb {
        let [from, to] = [arrow.from, arrow.to].map(|end| self.diagram.columns[end]);
        let of_subject = match self.diagram.kind {
            Kind::Neighbourhood if from == 0 || (to != 0 && to > from && from > 0) => Some(Side::Out),
            Kind::Neighbourhood if to == 0 || (to > from && to < 0) => Some(Side::In),
            _ => None,
        };
        match of_subject.or(side) {
            _ if let Some(change) = arrow.change() => self.theme.change(change),
            _ if self.diagram.marks_cycle(arrow) || arrow.is_emphasised => self.theme.mark(),
            Some(_) if !arrow.is_directed && side.is_some() => self.theme.linked(),
            Some(Side::In) if arrow.is_directed => self.theme.incoming(),
            Some(Side::Out) if arrow.is_directed => self.theme.outgoing(),
            _ => self.theme.rail(0.72),
        }
    }

    fn arrows(&self, scene: &mut Scene) {
        let Canvas { selected, pointed, .. } = *self.canvas;
        let arrows = &self.diagram.arrows;
        // All of a subject's arrows would stand out at once, which tells nothing.
        let selected = if self.diagram.spots_of(&self.diagram.focus.subject) == selected { &[] } else { selected };
        let sides: Vec<_> = (0..arrows.len()).map(|arrow| self.side_among(pointed, arrow)).collect();
        let dims_rest = sides.iter().any(Option::is_some);
        let side_of = |arrow: usize| if dims_rest { sides[arrow] } else { self.side_among(selected, arrow) };
        let crowding = (MANY_FAINT / arrows.iter().filter(|arrow| arrow.is_faint).count() as f32).sqrt().min(1.0);
        let mut order: Vec<(usize, Option<Side>)> = (0..arrows.len()).map(|arrow| (arrow, side_of(arrow))).collect();
        order.sort_by_key(|&(arrow, side)| (side.is_some(), !arrows[arrow].is_faint, arrows[arrow].closes_cycle));
        let style = |&(number, side): &(usize, Option<Side>)| {
            let arrow = &arrows[number];
            let is_faint = arrow.is_faint && side.is_none();
            let own = if is_faint {
                FAINT[usize::from(self.diagram.marks_cycle(arrow) || arrow.change().is_some())] * crowding
            } else {
                1.0
            };
            let strength = if dims_rest && side.is_none() { DIMMED } else { 1.0 };
            // A wide line that lets the ground through would show its joints.
            let color = self.theme.background().mix(self.color_of(arrow, side), if is_faint { 1.0 } else { strength });
            (number, color, is_faint, own * if is_faint { strength } else { 1.0 } * self.share as f32)
        };
        for (number, color, is_faint, opacity) in order.iter().map(style) {
            scene.with_opacity(opacity, |scene| self.line(scene, number, color, is_faint));
        }
        let mut taken: Vec<Rect> = Vec::new();
        for (number, color, _, opacity) in order.iter().rev().map(style).filter(|style| !style.2) {
            let Some(rect) = self.diagram.places.counts[number] else { continue };
            if !taken.iter().any(|other| other.inflated(-2.0).meets(rect)) {
                taken.push(rect);
                scene.with_opacity(opacity, |scene| {
                    self.count(scene, number, rect, color, dims_rest && sides[number].is_none())
                });
            }
        }
    }

    /// Where a `point` of an arrow is, if it follows the boxes at its ends.
    fn dragged(&self, number: usize, point: Point) -> Point {
        let Arrow { from, to, .. } = self.diagram.arrows[number];
        let [start, end] = [from, to].map(|end| self.diagram.rect(end).center());
        point + self.moves[from].lerp(self.moves[to], Segment::new(start, end).nearest_share(point))
    }

    fn line(&self, scene: &mut Scene, number: usize, color: Rgb, is_faint: bool) {
        let view = self.canvas.view;
        let arrow = &self.diagram.arrows[number];
        let mut curve = self.diagram.places.curves[number].mapped(|point| view.to_screen(self.dragged(number, point)));
        if curve.is_empty() {
            return;
        }
        let strongest = self.diagram.arrows.iter().map(|arrow| arrow.edges.len()).max().unwrap_or(1) as f64;
        let range = (WIDTH_PER_DOUBLING * strongest.log2()).min(WIDEST - THINNEST);
        let share = ((arrow.edges.len() as f64 - 1.0) / strongest).sqrt();
        let full = THINNEST + range * share + f64::from(arrow.is_emphasised);
        let width = if is_faint { FAINT_WIDTH } else { full };
        if arrow.is_directed {
            let tip = curve.end();
            let length = ((5.0 + 1.7 * width) * view.scale).min(0.8 * tip.distance(curve.start()));
            curve = curve.entering(|point| point.distance(tip) < length);
            scene.shapes.push((Shape::Arrowhead { axis: Segment::new(curve.end(), tip) }, color.with_opacity(1.0)));
        }
        let width = width * view.scale;
        let dashes = arrow.change().and_then(|change| changes::dashes(change, width));
        scene.add_path(curve, Some(Stroke { width, dashes }), color.with_opacity(1.0));
    }

    fn count(&self, scene: &mut Scene, number: usize, rect: Rect, color: Rgb, is_dimmed: bool) {
        let rect = Rect::centered(self.dragged(number, rect.center()), rect.size());
        self.fill(scene, rect, rect.size().y / 2.0, self.theme.background());
        let left = Point::new(rect.min.x - 1.0, rect.center().y);
        self.remarks(
            scene,
            &captions::of_arrow(&self.diagram.arrows[number]),
            left,
            color.mix(self.theme.text(), if is_dimmed { 0.1 } else { 0.45 }),
        );
    }
}
