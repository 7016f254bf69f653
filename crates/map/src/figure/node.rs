//! What a node opens into.

use super::block::{Block, MarkList};
use super::colors::Ink;
use super::dot_attributes::{DotAttributes, LONGEST_LENGTH, LabelSource};
use super::fill::{Fill, Pattern};
use super::paragraph::Style;
use super::picture::Picture;
use super::record::{self, RecordField};
use super::shape::{self, Form, NodeShape};
use super::{Dashes, Figure, Mark, Pen, Stylist};
use graphmaps_graph::Graph;
use graphmaps_graph::geometry::{Point, Rect};
use graphmaps_graph::graph::{DotSource, Rgb};

/// In points. Shapes are a little smaller than Graphviz's, so that more of a diagram is legible at once.
const LEAST_SIZE: Point = Point::new(40.0, 26.0);
const POINT_SIZE: Point = Point::new(5.0, 5.0);
const MARGIN: Point = Point::new(7.0, 3.5);
/// The corners of a line of text are blank, so a round or pointed shape needs less.
const TIGHT_MARGIN: Point = Point::new(2.5, 1.0);
const OUTER_LABEL_GAP: f64 = 3.0;
/// Between the outlines of a shape that has several.
const PERIPHERY_GAP: f64 = 4.0;
/// Text is not shrunk below this share to fit a shape of a fixed size. It reaches over the outline instead.
const LEAST_SHRINKAGE: f64 = 0.65;
/// What Graphviz fills with if no colour is named.
pub const DEFAULT_FILL: Rgb = Rgb::hex(0xd3d3d3);
/// A size from another format than DOT is in points. One below this is in some other unit.
const LEAST_STATED_SIZE: f64 = 4.0;

/// The text of a node.
enum Inside {
    Block(Block),
    Record(RecordField),
}

/// A node's figure, before it has a size.
struct Draft<'a> {
    attributes: DotAttributes<'a>,
    shape: NodeShape,
    inside: Inside,
    /// It lies behind the text.
    picture: Option<Picture>,
    margin: Point,
    /// Without one it is a blank card.
    fill: Option<Fill>,
    pen: Pen,
}

impl Stylist {
    /// The figure of `node`. Its shape has the size that it needs, unless one is `given`.
    pub fn node(&self, graph: &Graph, node: u32, given: Option<Point>) -> Figure {
        let attributes = DotAttributes::of_node(graph, node);
        let draft = Draft::new(graph, node, self.disc(attributes).is_some(), self.wraps);
        let (fixed, least) = match (self.disc(attributes), stated_size(attributes)) {
            (Some(diameter), None) => (Some(Point::new(diameter, diameter)), Point::ZERO),
            (_, Some(size)) if !attributes.is_dot() => (Some(size), size),
            _ => {
                let least = draft.least_size();
                let is_fixed = attributes.flag("fixedsize") == Some(true) || draft.shape.form == Form::Point;
                (is_fixed.then(|| draft.shape.size_for(Point::ZERO, least)), least)
            }
        };
        let rim = Point::new(2.0, 2.0) * draft.rim();
        let size = given.or(fixed.map(|size| size + rim));
        let size = size.unwrap_or_else(|| draft.shape.size_for(draft.content() * self.text_scale, least) + rim);
        let mut figure = draft.figure(size, self.text_scale, fixed.is_some());
        self.add_outer_label(attributes, graph.flows_sideways(), &mut figure);
        figure
    }

    /// Gephi's `size`, as the width of a shape in points.
    fn disc(&self, attributes: DotAttributes<'_>) -> Option<f64> {
        const LEAST_WIDTH: f64 = 9.0;
        Some((attributes.number("size").filter(|&size| size > 0.0)? * self.points_per_size?).max(LEAST_WIDTH))
    }

    /// An `xlabel` stands where no edge comes: to the left of its node, or above it if the graph `flows_sideways`.
    fn add_outer_label(&self, attributes: DotAttributes<'_>, flows_sideways: bool, figure: &mut Figure) {
        let Some(label) = self.label(attributes, "xlabel", "").filter(|_| attributes.is_dot()) else { return };
        let outside = figure.bounds.min - label.size * 0.5;
        let beside = if flows_sideways {
            Point::new(-figure.size.x / 4.0, outside.y)
        } else {
            Point::new(outside.x - OUTER_LABEL_GAP, (figure.bounds.min.y + label.size.y / 4.0).min(0.0))
        };
        let center =
            point_of(attributes, "xlp").zip(attributes.laid_out_at()).map_or(beside, |(label, node)| label - node);
        figure.marks.extend(label.marks.iter().map(|mark| mark.placed(1.0, center)));
        figure.bounds = figure.bounds.union(label.bounds.shifted(center));
    }
}

/// A point that Graphviz's layout wrote, with y turned down.
pub fn point_of(attributes: DotAttributes<'_>, name: &str) -> Option<Point> {
    attributes.numbers(name).map(|[x, y]| Point::new(x, -y))
}

/// The size that the file gives to a node's shape, in points. Outside DOT, `width` may be anything's, so it counts only
/// beside a shape.
pub fn stated_size(attributes: DotAttributes<'_>) -> Option<Point> {
    if attributes.is_dot() {
        return Some(Point::new(attributes.inches("width")?, attributes.inches("height")?));
    }
    NodeShape::named(attributes.get("shape")?)?;
    let length = |name| attributes.number(name).filter(|length| (LEAST_STATED_SIZE..LONGEST_LENGTH).contains(length));
    Some(Point::new(length("width")?, length("height")?))
}

fn shape_of(attributes: DotAttributes<'_>, has_disc: bool) -> NodeShape {
    let number = |name: &str, most: f64| attributes.number(name).unwrap_or(0.0).clamp(-most, most);
    let mut shape = match (attributes.get("shape"), attributes.is_dot()) {
        (Some("polygon"), true) => {
            let sides = attributes.number("sides").unwrap_or(4.0).clamp(0.0, 120.0) as u8;
            NodeShape::of(Form::polygon(sides, number("distortion", 100.0), number("skew", 100.0)))
        }
        (Some(name), _) if let Some(shape) = NodeShape::named(name) => shape,
        (Some(_), true) => NodeShape::of(Form::Box),
        (None, true) if attributes.get("shapefile").is_some() => NodeShape::of(Form::Box),
        _ if has_disc || attributes.is_dot() => NodeShape::of(Form::Ellipse),
        _ => NodeShape { is_rounded: true, ..NodeShape::of(Form::Box) },
    };
    if attributes.is_dot() {
        shape.turn(number("orientation", 3600.0));
    }
    shape.is_regular |= attributes.flag("regular") == Some(true);
    shape.is_rounded |= attributes.has_style("rounded");
    shape.has_diagonals |= attributes.has_style("diagonals");
    shape.peripheries = attributes.number("peripheries").map_or(shape.peripheries, |count| count.clamp(0.0, 8.0) as u8);
    shape
}

impl<'a> Draft<'a> {
    fn new(graph: &'a Graph, node: u32, has_disc: bool, wraps: bool) -> Self {
        let attributes = DotAttributes::of_node(graph, node);
        let mut shape = shape_of(attributes, has_disc);
        let style = Style { wraps, ..attributes.text_style("") };
        let wording = attributes.label("label").filter(|_| shape.form != Form::Point).unwrap_or(LabelSource::Plain(""));
        let margin = match (attributes.inches("margin"), &shape.form) {
            (Some(both), _) => {
                let above =
                    attributes.numbers("margin").map_or(both, |[x, y]| if x > 0.0 { both * y / x } else { 0.0 });
                Point::new(both, above.clamp(0.0, LONGEST_LENGTH)).max(TIGHT_MARGIN)
            }
            (_, Form::Ellipse | Form::Polygon(..)) => TIGHT_MARGIN,
            _ => MARGIN,
        };
        let inside = if shape.form == Form::Record {
            Inside::Record(record::parse(
                wording,
                record::FieldSetting { attributes, style, margin },
                !graph.flows_sideways(),
            ))
        } else {
            Inside::Block(Block::new(wording, attributes, style))
        };
        let margin = match &inside {
            Inside::Record(_) => Point::ZERO,
            // Edges then reach the table itself.
            Inside::Block(Block::Table(_)) if shape.form == Form::Text => Point::ZERO,
            Inside::Block(_) => margin,
        };
        let (fill, pen) = if attributes.is_dot() {
            let fill = attributes.fill(&["fillcolor", "color"], DEFAULT_FILL);
            // Graphviz has stripes only for boxes, and wedges only for ellipses.
            let fill = match (fill.pattern, &shape.form) {
                (Pattern::Wedged, Form::Ellipse) | (Pattern::Radial, _) => Some(fill),
                (Pattern::Striped, form) if !matches!(form, Form::Ellipse | Form::Polygon(..)) => Some(fill),
                _ => attributes.has_style("filled").then_some(Fill { pattern: fill.pattern.without_parts(), ..fill }),
            };
            let pen = attributes.pen("color");
            (fill, if shape.form == Form::Point { Pen { dashes: Dashes::Solid, ..pen } } else { pen })
        } else {
            (graph.styles[node as usize].color.map(Fill::plain), attributes.pen("pencolor"))
        };
        let named = DotSource::IMAGES.into_iter().find_map(|name| attributes.get(name)).filter(|_| attributes.is_dot());
        let picture = named
            .filter(|_| !matches!(shape.form, Form::Point | Form::Record))
            .map(|name| Picture::new(attributes, name, attributes.get("imagescale"), attributes.get("imagepos")));
        // Edges should not end in the air.
        if picture.as_ref().is_some_and(Picture::is_missing) && shape.form == Form::Text {
            shape = NodeShape::of(Form::Box);
        }
        let picture = picture.filter(|picture| !picture.is_missing());
        Self { attributes, shape, inside, picture, margin, fill, pen }
    }

    fn least_size(&self) -> Point {
        let usual = match (&self.shape.form, &self.inside) {
            (Form::Point, _) => POINT_SIZE,
            (Form::Text, Inside::Block(Block::Table(_))) => Point::ZERO,
            _ if self.shape.is_regular => Point::new(LEAST_SIZE.y, LEAST_SIZE.y),
            _ => LEAST_SIZE,
        };
        let least = match (self.attributes.inches("width"), self.attributes.inches("height")) {
            (Some(side), None) | (None, Some(side)) if self.shape.is_regular => Point::new(side, side),
            (width, height) => Point::new(width.unwrap_or(usual.x), height.unwrap_or(usual.y)),
        };
        least.max(Point::new(1.0, 1.0))
    }

    fn backdrop(&self) -> Option<Rgb> {
        self.fill.as_ref()?.mean()
    }

    /// From the innermost outline to the outermost.
    fn rim(&self) -> f64 {
        f64::from(self.shape.peripheries.saturating_sub(1)) * PERIPHERY_GAP
    }

    /// The size of its text with the margin, and of its image.
    fn content(&self) -> Point {
        let of_picture = self.picture.as_ref().map_or(Point::ZERO, |picture| picture.size() + Point::new(2.0, 2.0));
        let of_text = match &self.inside {
            Inside::Block(block) if block.is_blank() => Point::ZERO,
            Inside::Block(block) => block.size() + self.margin * 2.0,
            Inside::Record(field) => field.size,
        };
        of_text.max(of_picture)
    }

    fn figure(&self, size: Point, text_scale: f64, is_fixed: bool) -> Figure {
        let outer = Rect::centered(Point::ZERO, size);
        let inner = outer.inflated(-self.rim().min(size.x.min(size.y) * 0.45));
        let mut drawn = MarkList::default();
        let outline = self.shape.outline(inner);
        match (&self.shape.form, &self.fill) {
            (Form::Point, _) => {
                let ink = self.attributes.ink("fillcolor").or(self.attributes.ink("color"));
                let color = if self.attributes.is_dot() { ink.color() } else { self.backdrop().or(self.pen.color) };
                drawn.marks.extend((ink != Ink::Clear).then_some(Mark::Solid(outline, color)));
            }
            (_, Some(fill)) => drawn.marks.extend(fill.marks(&outline)),
            (Form::Text, None) => {}
            (_, None) if self.attributes.ink("color") == Ink::Clear => {}
            (_, None) => drawn.marks.push(Mark::Area(outline, None)),
        }
        if let Some(picture) = &self.picture {
            let outline = self.shape.outline(inner).flattened(0.2);
            let is_box = !matches!(self.shape.form, Form::Ellipse | Form::Polygon(..));
            let room = if is_box {
                inner
            } else {
                Rect::centered(Point::ZERO, picture.size() * shape::share_that_fits(&outline, picture.size()))
            };
            drawn.marks.push(picture.mark(room));
        }
        let first_inside = drawn.marks.len();
        let shrinkage = self.draw_text(inner, text_scale, is_fixed, &mut drawn);
        let bounds = drawn.marks[first_inside..].iter().map(Mark::bounds).fold(outer, Rect::union);
        self.draw_outlines(inner, &mut drawn);
        Figure {
            size,
            bounds,
            outline: self.shape.outline(outer).flattened(0.2),
            marks: drawn.marks,
            ports: drawn.ports,
            shrinkage,
        }
    }

    /// Returns how far it had to shrink to fit into the shape in `rect`.
    fn draw_text(&self, rect: Rect, text_scale: f64, is_fixed: bool, drawn: &mut MarkList) -> f64 {
        let mut text = MarkList::default();
        let outline = NodeShape { is_rounded: false, ..self.shape.clone() }.outline(rect);
        let block = match &self.inside {
            Inside::Block(block) => block,
            Inside::Record(field) => {
                let fitting = (rect.size().x / field.size.x).min(rect.size().y / field.size.y).max(1e-3);
                let scale = text_scale.min(fitting);
                field.draw(rect.scaled(1.0 / scale), self.pen, self.backdrop(), &mut text);
                drawn.add(text, scale, Point::ZERO);
                return scale / text_scale;
            }
        };
        let needed = block.size() + Point::new(self.margin.x.min(TIGHT_MARGIN.x), 0.0) * 2.0;
        let is_box = !matches!(self.shape.form, Form::Ellipse | Form::Polygon(..));
        let corners = if is_box { rect.corners().to_vec() } else { outline.flattened(0.2) };
        let shrinkage = (shape::share_that_fits(&corners, needed) / text_scale).min(1.0);
        let overflows = is_fixed && shrinkage < LEAST_SHRINKAGE;
        let scale = if overflows { text_scale } else { text_scale * shrinkage };
        let mut text_bounds = Rect::centered(Point::ZERO, block.size());
        if is_box && matches!(block, Block::Text(_)) {
            text_bounds = text_bounds.union(Rect::centered(
                Point::ZERO,
                Point::new(rect.size().x / scale - 2.0 * self.margin.x, 0.0).max(Point::ZERO),
            ));
        }
        let spare = (rect.size().y / 2.0 - (text_bounds.max.y + self.margin.y) * scale).max(0.0);
        // Editors show a long label under a small shape.
        let is_below = overflows && !self.attributes.is_dot();
        let drop = match self.attributes.initial("labelloc") {
            _ if is_below => rect.max.y + text_bounds.max.y * scale,
            Some('t') if is_box => -spare,
            Some('b') if is_box => spare,
            _ if self.shape.form == Form::Cylinder => spare.min(3.0),
            _ => 0.0,
        };
        block.draw(text_bounds, self.backdrop().filter(|_| !is_below), &mut text);
        drawn.add(text, scale, Point::new(0.0, drop));
        if is_fixed { 1.0 } else { shrinkage }
    }

    fn draw_outlines(&self, inner: Rect, drawn: &mut MarkList) {
        if self.pen.width == 0.0 || self.shape.peripheries == 0 {
            return;
        }
        let count = if self.shape.form == Form::Underline { 0 } else { self.shape.peripheries };
        let outlines = (0..count).map(|turn| self.shape.outline(inner.inflated(f64::from(turn) * PERIPHERY_GAP)));
        let lines = outlines.chain(self.shape.inner_lines(inner));
        drawn.marks.extend(lines.map(|line| Mark::Line(line, self.pen)));
    }
}
