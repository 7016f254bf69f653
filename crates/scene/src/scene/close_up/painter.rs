//! Putting marks into a scene, in the theme's colours and as the selection calls for.

use super::inks;
use crate::scene::coloring::Coloring;
use crate::scene::edge_style::EdgeStyle;
use crate::scene::frame::Frame;
use crate::scene::highlight::{Flow, Highlight};
use crate::scene::labels::text_strength;
use crate::scene::theme::Theme;
use crate::scene::{DrawnNode, FigureImage, Scene, Stroke};
use graphmaps_graph::Graph;
use graphmaps_graph::geometry::{Curve, Point, Rect, Segment};
use graphmaps_graph::graph::Rgb;
use graphmaps_graph::graph::image::Image;
use graphmaps_map::figure::{Dashes, EdgeLook, Figure, Mark, Pen};
use graphmaps_map::map::Details;
use graphmaps_map::map::close_up::CloseUp;

/// All in pixels. Thinner lines and smaller text could not be made out.
const THINNEST: f64 = 0.75;
const SMALLEST_TEXT: f64 = 0.8;
/// What a highlight adds to an edge's width, and how much wider the glow is under one that keeps its own colour.
const HIGHLIGHT_WIDTH: f64 = 0.8;
const GLOW_WIDTH: f64 = 5.0;
const GLOW_STRENGTH: f32 = 0.2;
/// Of a highlighted edge that is not in the foreground.
const FAINT_STRENGTH: f32 = 0.4;
/// The frame round a chosen node or a search hit.
const FRAME_GAP: f64 = 4.0;
const FRAME_WIDTH: f64 = 2.2;
/// The share of a colouring's colour in a node's fill.
const TINT: f32 = 0.25;
share_with_the_page!(THINNEST, HIGHLIGHT_WIDTH, GLOW_WIDTH, GLOW_STRENGTH, FAINT_STRENGTH, FRAME_GAP, FRAME_WIDTH);

pub struct Painter<'a> {
    pub frame: &'a Frame<'a>,
    pub details: &'a Details,
    pub graph: &'a Graph,
    pub close_up: &'a CloseUp,
    pub highlights: Vec<&'a Highlight>,
    /// What is left of things that no highlight concerns.
    pub strength: f32,
    pub edge_style: Option<EdgeStyle<'a>>,
    /// Whether the scene gets what a pointer needs to find an edge.
    pub can_pick: bool,
}

/// How marks get onto the screen.
#[derive(Clone, Copy)]
pub struct Brush {
    /// Pixels for each point, and where the origin lands.
    pub scale: f64,
    pub origin: Point,
    pub opacity: f32,
    pub strength: f32,
    /// What lies behind the marks.
    pub ground: Rgb,
    /// Of lines without one of their own, if not the theme's.
    pub line_color: Option<Rgb>,
    /// A colour that takes the place of the file's.
    pub tint: Option<Rgb>,
    /// In pixels, added to the width of lines.
    pub widening: f64,
    pub theme: Theme,
}

impl Brush {
    fn dimmed(&self, color: Rgb) -> Rgb {
        self.ground.mix(color, self.strength)
    }

    fn fill(&self, color: Option<Rgb>) -> Rgb {
        let own = color.map_or(self.theme.card(), |color| self.theme.fill(color));
        self.tint.map_or(own, |tint| self.theme.card().mix(tint, TINT))
    }

    fn stroke(&self, color: Option<Rgb>) -> Rgb {
        self.tint
            .or(self.line_color.filter(|_| color.is_none()))
            .unwrap_or_else(|| self.theme.stroke(color, self.ground))
    }

    pub fn paint(&self, marks: &[Mark], scene: &mut Scene) {
        let screen = Rect::new(Point::ZERO, scene.size);
        let mut is_on_card = false;
        for mark in marks.iter().filter(|_| self.opacity > 0.0) {
            is_on_card |= matches!(mark, Mark::Area(_, None));
            let overhang = if let Mark::Line(_, pen) = mark { pen.width } else { 0.0 };
            if !mark.bounds().inflated(overhang).scaled(self.scale).shifted(self.origin).meets(screen) {
                continue;
            }
            let paint = self.color(mark, is_on_card).with_opacity(self.opacity);
            match mark.placed(self.scale, self.origin) {
                Mark::Area(outline, _) | Mark::Solid(outline, _) => scene.add_path(outline, None, paint),
                Mark::Gradient(outline, gradient) => {
                    scene.add_gradient(outline, gradient.with_colors(|color| self.color_in_gradient(color)), paint);
                }
                Mark::Line(_, pen) if pen.width == 0.0 => {}
                Mark::Line(curve, Pen { width, dashes, .. }) => {
                    let width = width.max(THINNEST) + self.widening;
                    scene.add_path(curve, Some(Stroke { width, dashes: self.pattern(dashes, width) }), paint);
                }
                Mark::Text(run) if run.size >= SMALLEST_TEXT => scene.runs.push((run, paint)),
                Mark::Text(_) => {}
                Mark::Image(rect, image) => {
                    if self.theme == Theme::Dark && needs_light_ground(&image) {
                        scene.add_path(Curve::rectangle(rect, 0.0), None, paint);
                    }
                    scene.figure_images.push(FigureImage { image, rect, opacity: self.opacity * self.strength });
                }
            }
        }
    }

    /// That of `mark`, which `is_on_card` if a blank area has come before it in its figure.
    pub fn color(&self, mark: &Mark, is_on_card: bool) -> Rgb {
        match mark {
            Mark::Area(_, color) => self.dimmed(self.fill(*color)),
            // What a dark one stands on in the dark theme.
            Mark::Image(..) => self.dimmed(Theme::Light.background()),
            Mark::Gradient(_, gradient) => self.color_in_gradient(gradient.colors[0]),
            Mark::Solid(_, color) | Mark::Line(_, Pen { color, .. }) => self.dimmed(self.stroke(*color)),
            Mark::Text(run) => {
                let ground = if is_on_card || run.backdrop.is_some() { self.fill(run.backdrop) } else { self.ground };
                self.dimmed(ground).mix(inks::text(run.color, ground), text_strength(self.strength))
            }
        }
    }

    pub fn color_in_gradient(&self, color: Option<Rgb>) -> Rgb {
        color.map_or(self.ground, |_| self.dimmed(self.fill(color)))
    }

    /// The lengths of a dash and a gap, before round ends add a line's `width` to each dash.
    fn pattern(&self, dashes: Dashes, width: f64) -> Option<[f64; 2]> {
        let unit = self.scale.max(1.0);
        match dashes {
            Dashes::Solid => None,
            Dashes::Dashed => Some([4.0 * unit + width, 2.5 * unit + 1.5 * width]),
            Dashes::Dotted => Some([0.4, 2.0 * unit + 1.5 * width]),
        }
    }

    pub fn at(self, center: Point) -> Self {
        Self { origin: self.origin + center * self.scale, ..self }
    }

    pub fn on_screen(&self, rect: Rect) -> Rect {
        rect.scaled(self.scale).shifted(self.origin)
    }
}

pub fn needs_light_ground(image: &Image) -> bool {
    image.pixels().is_some_and(|pixels| pixels.needs_light_ground)
}

impl<'a> Painter<'a> {
    /// Nothing until the map's details have been read.
    pub fn new(frame: &'a Frame<'a>, strength: f32) -> Option<Self> {
        Some(Self::with_details(frame, frame.details?, strength))
    }

    pub fn with_details(frame: &'a Frame<'a>, details: &'a Details, strength: f32) -> Self {
        let highlights = frame.overlays.highlights();
        Self {
            frame,
            details,
            graph: &details.graph,
            close_up: &details.close_up,
            highlights,
            strength,
            edge_style: EdgeStyle::of(frame.styled(), frame.look),
            can_pick: true,
        }
    }

    pub fn brush(&self, scale: f64, origin: Point, opacity: f32) -> Brush {
        let theme = self.frame.theme();
        let ground = self.frame.ground();
        let strength = self.strength;
        Brush { scale, origin, opacity, strength, ground, line_color: None, tint: None, widening: 0.0, theme }
    }

    pub fn is_highlighted(&self, node: u32) -> bool {
        self.highlights.iter().any(|highlight| highlight.reach.nodes.contains_key(&node))
    }

    /// How `edge` lies to the topmost highlight that has it.
    pub fn flow(&self, edge: u32) -> Option<u8> {
        self.topmost_with(edge)?.reach.edges.get(&edge).copied()
    }

    fn topmost_with(&self, edge: u32) -> Option<&Highlight> {
        self.highlights.iter().rev().find(|highlight| highlight.reach.edges.contains_key(&edge)).copied()
    }

    /// Of `edges` that are drawn as one, that whose highlight shows and which a click picks.
    pub fn standing_for(&self, edges: &[u32]) -> Option<u32> {
        edges.iter().find(|&&edge| self.flow(edge).is_some()).or(edges.first()).copied()
    }

    /// The colouring's colour for `node`, unless the file's look should show.
    pub fn tint(&self, node: u32) -> Option<Rgb> {
        let palette = &self.frame.look.palette;
        let is_unasked = palette.coloring == Coloring::usual(self.frame.summary);
        let keeps_own =
            matches!(palette.coloring, Coloring::File | Coloring::Region) || (is_unasked && self.close_up.has_colors);
        (!keeps_own).then(|| palette.color_in(self.details, node))
    }

    /// `brush` has its origin at the node.
    pub fn node(&self, scene: &mut Scene, id: u32, figure: &Figure, brush: Brush) {
        let rect = brush.on_screen(figure.bounds);
        let highlighted = self.is_highlighted(id);
        if !rect.meets(self.frame.camera.screen()) {
            return;
        }
        let strength = if highlighted { 1.0 } else { self.frame.strength_of_node(id, self.strength) };
        Brush { strength, tint: self.tint(id), ..brush }.paint(&figure.marks, scene);
        let is_chosen = self.highlights.iter().any(|highlight| highlight.reach.chosen.contains(&id));
        let is_hit = self.frame.overlays.hits.is_some_and(|hits| hits.has(id, self.details.position(id)));
        if is_chosen || is_hit {
            let color = if is_hit { brush.theme.mark() } else { brush.theme.text() };
            let stroke = Stroke { width: FRAME_WIDTH, dashes: None };
            scene.add_path(
                Curve::rectangle(rect.inflated(FRAME_GAP), 2.0 * FRAME_GAP),
                Some(stroke),
                color.with_opacity(brush.opacity),
            );
        }
        if brush.opacity > 0.5 {
            let radius = self.frame.radius(id, &self.details.places[id as usize]);
            let text = figure.text_bounds().map(|text| brush.on_screen(text));
            if brush.opacity < 1.0 {
                scene.nodes.retain(|node| node.id != id);
            }
            let center = self.frame.camera.to_screen(self.details.position(id));
            scene.nodes.push(DrawnNode { id, center, radius, highlighted, figure: Some(rect), text });
        }
    }

    /// Its line and arrowheads. A highlight colours it, or glows under it if it has a colour of its own.
    pub fn edge(&self, scene: &mut Scene, edge: u32, look: &EdgeLook, curve: &Curve, mut brush: Brush) {
        let flow = self.flow(edge);
        let on_screen = curve.mapped(|point| point * brush.scale + brush.origin);
        let near = self.frame.camera.screen().inflated(look.pen.width * brush.scale + GLOW_WIDTH);
        let pieces: Vec<_> =
            Segment::along(&on_screen.flattened(1.0)).filter_map(|piece| piece.clipped(near)).collect();
        if pieces.is_empty() {
            return;
        }
        let change = flow.and_then(Flow::change);
        if let Some(style) = self.edge_style.as_ref().filter(|_| flow.is_none()) {
            brush.tint = style.color_of(edge);
            brush.widening =
                style.width_of(edge).map_or(0.0, |width| width - (look.pen.width * brush.scale).max(THINNEST));
        }
        if let Some((highlight, flow)) = self.topmost_with(edge).zip(flow) {
            let color = self.frame.overlays.color_of(highlight, flow, brush.theme);
            brush = Brush { strength: 1.0, widening: HIGHLIGHT_WIDTH, ..brush };
            if highlight.reach.is_faint(edge) {
                brush = Brush { strength: FAINT_STRENGTH, widening: 0.0, tint: Some(color), ..brush };
            } else if look.pen.color.is_some_and(Rgb::is_vivid) && change.is_none() {
                let stroke = Stroke { width: look.pen.width * brush.scale + GLOW_WIDTH, dashes: None };
                scene.add_path(
                    on_screen,
                    Some(stroke),
                    brush.ground.mix(color, GLOW_STRENGTH).with_opacity(brush.opacity),
                );
            } else {
                brush.tint = Some(color);
            }
        }
        let mut marks = look.marks(curve);
        if let (Some(change), Some(Mark::Line(_, pen))) = (change, marks.first_mut()) {
            pen.dashes = [Dashes::Solid, Dashes::Dashed, Dashes::Dotted][change as usize];
        }
        brush.paint(&marks, scene);
        if brush.opacity > 0.5 {
            scene.curve_count += usize::from(scene.opened.edges > 0.0);
            let picked_from = if flow.is_some() { &mut scene.routes } else { &mut scene.curves };
            picked_from.extend(pieces.into_iter().filter(|_| self.can_pick).map(|piece| (piece, edge)));
        }
    }

    /// `brush` has its origin at the label.
    pub fn edge_label(&self, scene: &mut Scene, edge: u32, label: &Figure, brush: Brush) {
        let strength = if self.flow(edge).is_some() { 1.0 } else { self.strength };
        Brush { strength, ..brush }.paint(&label.marks, scene);
        if brush.opacity > 0.5 && brush.on_screen(label.bounds).meets(self.frame.camera.screen()) {
            scene.edge_labels.push((brush.on_screen(label.bounds), edge));
        }
    }
}
