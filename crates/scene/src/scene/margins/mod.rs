//! A title above a picture and a legend to its right, for print. They cover nothing of the map.

mod marks;
pub(crate) mod pen;
pub(crate) mod text;

use super::frame::Overlays;
use super::legend::{Channel, Section, sections};
use super::look::Look;
use super::theme::Theme;
use super::{Scene, Shape};
use graphmaps_graph::geometry::{Curve, Point, Rect, Segment};
use graphmaps_map::Map;
use marks::with_the_rest;
use pen::{COLUMN_WIDTH, Pen, height};
use text::{BOLD, TITLE_SIZE, width_of, wrapped};

/// All in pixels.
const PADDING: f64 = 16.0;
const TITLE_LINE: f64 = 28.0;
/// Round a smaller map, the title and the legend still take this much.
const LEAST_ROOM: Point = Point::new(320.0, 240.0);

/// What is asked for round a picture.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Caption {
    /// A blank is none.
    pub title: String,
    pub has_legend: bool,
}

impl Caption {
    /// Those for a `scene` of `map`, whose sized dots have `dot_scale` times their full size.
    pub fn margins(&self, scene: &Scene, map: &Map, look: &Look, overlays: &Overlays<'_>, dot_scale: f64) -> Margins {
        let theme = look.palette.theme;
        let all = || with_the_rest(sections(look, map.styled(), map.summary(), dot_scale), scene, overlays, theme);
        Margins::new(&self.title, if self.has_legend { all() } else { Vec::new() }, scene.size, theme)
    }

    /// Those for a focus diagram in a picture of this `size`. Of a style, it has only the colours of nodes.
    pub fn diagram_margins(&self, map: &Map, look: &Look, size: Point) -> Margins {
        let mut all = if self.has_legend { sections(look, map.styled(), map.summary(), 1.0) } else { Vec::new() };
        all.retain(|section| section.channel == Channel::NodeColor);
        Margins::new(&self.title, all, size, look.palette.theme)
    }
}

pub struct Margins {
    title_lines: Vec<String>,
    columns: Vec<Vec<Section>>,
    theme: Theme,
}

impl Margins {
    /// The title is as wide as the `room`, and the legend takes another column wherever it would pass its height.
    fn new(title: &str, sections: Vec<Section>, room: Point, theme: Theme) -> Self {
        let room = room.max(LEAST_ROOM);
        let mut margins = Self { title_lines: wrapped(title, room.x - 2.0 * PADDING), columns: Vec::new(), theme };
        let most = room.y - margins.size().y - 2.0 * PADDING;
        for section in sections {
            match margins.columns.last_mut().filter(|column| height_of(column) + height(&section) <= most) {
                Some(column) => column.push(section),
                None => margins.columns.push(vec![section]),
            }
        }
        margins
    }

    /// The width of the legend, and the height of the title.
    pub fn size(&self) -> Point {
        let width =
            if self.columns.is_empty() { 0.0 } else { PADDING + self.columns.len() as f64 * (COLUMN_WIDTH + PADDING) };
        let height =
            if self.title_lines.is_empty() { 0.0 } else { 1.5 * PADDING + self.title_lines.len() as f64 * TITLE_LINE };
        Point::new(width, height)
    }

    /// Makes `scene` larger by them.
    pub fn surround(&self, scene: &mut Scene) {
        let margin = self.size();
        if margin == Point::ZERO {
            return;
        }
        let map = Rect::new(Point::ZERO, scene.size).shifted(Point::new(0.0, margin.y));
        let title_width =
            self.title_lines.iter().map(|line| width_of(line, BOLD, TITLE_SIZE) + 2.0 * PADDING).fold(0.0, f64::max);
        let legend_height = self.columns.iter().map(|column| height_of(column) + PADDING).fold(0.0, f64::max);
        let size = (map.max + Point::new(margin.x, 0.0))
            .max(Point::new(title_width.ceil(), (margin.y + legend_height).ceil()));
        scene.move_into(map, size);
        let paper = self.theme.card().with_opacity(1.0);
        for cover in [
            Rect::new(Point::ZERO, Point::new(size.x, map.min.y)),
            Rect::new(Point::new(map.max.x, 0.0), size),
            Rect::new(Point::new(0.0, map.max.y), size),
        ] {
            if cover.size().x > 0.0 && cover.size().y > 0.0 {
                scene.add_path(Curve::rectangle(cover, 0.0), None, paper);
            }
        }

        let mut pen = Pen { scene, theme: self.theme, at: Point::new(PADDING, 0.75 * PADDING) };
        for line in &self.title_lines {
            pen.text(line, BOLD, TITLE_SIZE, pen.at + Point::new(0.0, TITLE_SIZE), self.theme.text());
            pen.at.y += TITLE_LINE;
        }
        for (turn, column) in self.columns.iter().enumerate() {
            let top = if margin.y > 0.0 { margin.y } else { PADDING };
            pen.at = Point::new(map.max.x + PADDING + turn as f64 * (COLUMN_WIDTH + PADDING), top);
            column.iter().for_each(|section| pen.section(section));
        }
    }
}

fn height_of(column: &[Section]) -> f64 {
    column.iter().map(height).sum()
}

impl Scene {
    /// Moves all that is drawn into `map`, which is a part of a picture of this `size`. Text that would reach out of
    /// that part and into the rest goes, as nothing can cover it.
    fn move_into(&mut self, map: Rect, size: Point) {
        let by = map.min;
        let moved = |segment: Segment| Segment::new(segment.from + by, segment.to + by);
        for (shape, _) in &mut self.shapes {
            match shape {
                Shape::Line { segment, .. } | Shape::Arrowhead { axis: segment } => *segment = moved(*segment),
                Shape::Dot { center, .. } | Shape::Ring { center, .. } => *center += by,
                Shape::Path(_) => {}
            }
        }
        for path in &mut self.paths {
            path.curve = path.curve.mapped(|point| point + by);
            path.gradient.iter_mut().for_each(|gradient| gradient.line = gradient.line.map(|point| point + by));
        }
        self.figure_images.iter_mut().for_each(|image| image.rect = image.rect.shifted(by));
        self.images.iter_mut().for_each(|image| image.rect = image.rect.shifted(by));
        self.runs.iter_mut().for_each(|(run, _)| run.start += by);
        self.land.iter_mut().for_each(|land| land.move_into(map, size));
        for node in &mut self.nodes {
            node.center += by;
            for rect in [&mut node.figure, &mut node.text].into_iter().flatten() {
                *rect = rect.shifted(by);
            }
        }
        self.names.iter_mut().for_each(|name| name.rect = name.rect.shifted(by));
        for label in self.names.iter_mut().flat_map(|name| &mut name.lines).chain(&mut self.labels) {
            label.rect = label.rect.shifted(by);
        }

        let picture = Rect::new(Point::ZERO, size);
        let stays = |rect: Rect| map.encloses(Rect::new(picture.clamp(rect.min), picture.clamp(rect.max)));
        self.labels.retain(|label| stays(label.rect));
        self.names.retain(|name| stays(name.rect));
        self.runs.retain(|(run, _)| stays(run.bounds()));
        self.figure_images.retain(|image| stays(image.rect));
        self.size = size;
    }
}
