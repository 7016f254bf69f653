//! A title above a picture and a legend to its right, for print. They cover nothing of the map.

use super::frame::Overlays;
use super::highlight::Flow;
use super::legend::{Channel, Legend, Section, sections};
use super::look::Look;
use super::theme::Theme;
use super::{Scene, Shape};
use graphmaps_graph::change::Change;
use graphmaps_graph::geometry::{Curve, Point, Rect, Segment};
use graphmaps_graph::graph::{Rgb, on_one_line};
use graphmaps_graph::wording::grouped;
use graphmaps_map::Map;
use graphmaps_map::figure::{Align, Run};
use graphmaps_map::font::Typeface;

/// All in pixels.
const PADDING: f64 = 16.0;
const TITLE_SIZE: f64 = 22.0;
const TITLE_LINE: f64 = 28.0;
const TEXT_SIZE: f64 = 13.0;
const ROW: f64 = 19.0;
const COLUMN_WIDTH: f64 = 190.0;
/// Between two sections.
const GAP: f64 = 12.0;
/// Round a smaller map, the title and the legend still take this much.
const LEAST_ROOM: Point = Point::new(320.0, 240.0);
const MOST_TITLE_LINES: usize = 4;
const BOLD: Typeface = Typeface { is_bold: true, is_italic: false, is_fixed_width: false };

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

/// What a picture's legend says beyond the `sections` of its look: the marks that the window explains in other ways.
fn with_the_rest(mut sections: Vec<Section>, scene: &Scene, overlays: &Overlays<'_>, theme: Theme) -> Vec<Section> {
    let has = |channel: Channel| sections.iter().any(|section| section.channel == channel);
    let mut rest = Vec::new();
    let mut add =
        |channel: Channel, title: &str, legend: Legend| rest.push(Section { channel, title: title.to_owned(), legend });
    if !has(Channel::NodeSize) && scene.nodes.iter().any(|node| node.figure.is_none()) {
        add(Channel::NodeSize, "Dots", Legend::Remark("Larger ones matter more".to_owned()));
    }
    if !has(Channel::EdgeWidth) && !scene.rails.is_empty() {
        add(Channel::EdgeWidth, "Lines", Legend::Remark("Wider ones carry more edges".to_owned()));
    }
    if !scene.trunk_roads.is_empty() {
        let road = (theme.trunk_road_casing(), "Between two regions".to_owned(), 0);
        add(Channel::EdgeColor, "Main routes", Legend::Categories(vec![road]));
    }
    if let Some(selection) = overlays.selection.filter(|selection| !selection.reach.edges.is_empty()) {
        let name = |flow: u8| match flow {
            _ if let Some(change) = Flow::change(flow) => change.name(),
            _ if flow & Flow::MARKED != 0 => "Emphasised",
            Flow::IN => "Incoming",
            Flow::OUT => "Outgoing",
            _ => "Linked",
        };
        let mut entries: Vec<(Rgb, String, usize)> = Vec::new();
        for &flow in selection.reach.edges.values() {
            match entries.iter_mut().find(|entry| entry.1 == name(flow)) {
                Some(entry) => entry.2 += 1,
                None => entries.push((Flow::color(flow, theme), name(flow).to_owned(), 1)),
            }
        }
        entries.sort_by(|a, b| a.1.cmp(&b.1));
        add(Channel::EdgeColor, "Selected edges", Legend::Categories(entries));
    }
    if overlays.changes.is_some() {
        let entries = Change::ALL.map(|change| (theme.change(change), change.name().to_owned(), 0));
        add(Channel::NodeColor, "Changes", Legend::Categories(entries.into()));
    }
    if overlays.marked.is_some() || overlays.hits.is_some() {
        let name = if overlays.hits.is_some() { "Found by the search" } else { "In the metric views" };
        add(Channel::NodeColor, "Marked", Legend::Categories(vec![(theme.mark(), name.to_owned(), 0)]));
    }
    // A category that the filter has emptied explains nothing.
    for section in &mut sections {
        if let Legend::Categories(entries) = &mut section.legend {
            entries.retain(|entry| entry.2 > 0);
        }
    }
    [sections, rest].concat()
}

fn height_of(column: &[Section]) -> f64 {
    column.iter().map(height).sum()
}

fn height(section: &Section) -> f64 {
    let content = match &section.legend {
        Legend::None => 0.0,
        Legend::Categories(entries) => ROW * entries.len() as f64,
        Legend::Ramp { of_missing, .. } => ROW * (2.0 + f64::from(of_missing.is_some())),
        Legend::Sizes(samples) => samples.iter().map(|&(size, _)| sample_height(size)).sum(),
        Legend::Remark(_) => ROW,
    };
    ROW + content + GAP
}

fn sample_height(radius: f64) -> f64 {
    ROW.max(2.0 * radius + 4.0)
}

fn width_of(text: &str, typeface: Typeface, size: f64) -> f64 {
    size * text.chars().map(|character| typeface.advance(character)).sum::<f64>()
}

/// The bytes of the longest start of `text` that is at most `room` pixels wide.
fn fitting(text: &str, typeface: Typeface, size: f64, room: f64) -> usize {
    let mut width = 0.0;
    let is_past = |&(_, character): &(usize, char)| {
        width += size * typeface.advance(character);
        width > room
    };
    text.char_indices().find(is_past).map_or(text.len(), |(at, _)| at)
}

fn cut(text: &str, typeface: Typeface, size: f64, room: f64) -> String {
    let text = on_one_line(text);
    if fitting(&text, typeface, size, room) == text.len() {
        return text;
    }
    format!("{}…", &text[..fitting(&text, typeface, size, room - size)])
}

/// Lines break between words if they can.
fn wrapped(title: &str, room: f64) -> Vec<String> {
    let title = on_one_line(title);
    let mut rest = title.as_str();
    let mut lines = Vec::new();
    while !rest.is_empty() {
        let end = fitting(rest, BOLD, TITLE_SIZE, room);
        if end == rest.len() || lines.len() + 1 == MOST_TITLE_LINES {
            lines.push(cut(rest, BOLD, TITLE_SIZE, room));
            break;
        }
        let (line, more) = rest.split_at(rest[..end].rfind(' ').unwrap_or(end));
        lines.push(line.to_owned());
        rest = more.trim_start();
    }
    lines
}

/// Draws downward from a corner.
struct Pen<'a> {
    scene: &'a mut Scene,
    theme: Theme,
    at: Point,
}

impl Pen<'_> {
    fn text(&mut self, text: &str, typeface: Typeface, size: f64, start: Point, color: Rgb) {
        let width = width_of(text, typeface, size);
        let run = Run {
            text: text.to_owned(),
            typeface,
            size,
            start,
            width,
            align: Align::Start,
            color: None,
            backdrop: None,
        };
        if width > 0.0 {
            self.scene.runs.push((run, color.with_opacity(1.0)));
        }
    }

    /// Text from `indent` on and a `remark` at the right, in a row of this `height`. Returns the middle of its left end.
    fn row(&mut self, indent: f64, text: &str, typeface: Typeface, remark: &str, height: f64) -> Point {
        let middle = self.at + Point::new(0.0, height / 2.0);
        let baseline = middle + Point::new(0.0, 0.36 * TEXT_SIZE);
        let remark_width = width_of(remark, Typeface::default(), TEXT_SIZE);
        let text =
            cut(text, typeface, TEXT_SIZE, COLUMN_WIDTH - indent - remark_width - 4.0 * f64::from(remark_width > 0.0));
        self.text(&text, typeface, TEXT_SIZE, baseline + Point::new(indent, 0.0), self.theme.text());
        let weak = self.theme.card().mix(self.theme.text(), 0.7);
        self.text(
            remark,
            Typeface::default(),
            TEXT_SIZE,
            baseline + Point::new(COLUMN_WIDTH - remark_width, 0.0),
            weak,
        );
        self.at.y += height;
        middle
    }

    /// A dot of this radius or, for edges, a dash of this width, in the middle of so many pixels from `left`.
    fn sign(&mut self, channel: Channel, left: Point, room: f64, size: f64, color: Rgb) {
        let at = |x: f64| left + Point::new(x, 0.0);
        let shape = match channel.is_of_edges() {
            true => Shape::Line { segment: Segment::new(at(size / 2.0), at(room - size / 2.0)), width: size },
            false => Shape::Dot { center: at(room / 2.0), radius: size },
        };
        self.scene.shapes.push((shape, color.with_opacity(1.0)));
    }

    fn category(&mut self, channel: Channel, color: Rgb, name: &str, count: usize) {
        let left =
            self.row(22.0, name, Typeface::default(), &if count > 0 { grouped(count) } else { String::new() }, ROW);
        self.sign(channel, left, 15.0, if channel.is_of_edges() { 3.5 } else { 5.0 }, color);
    }

    fn section(&mut self, Section { channel, title, legend }: &Section) {
        let plain = Typeface::default();
        self.row(0.0, title, BOLD, "", ROW);
        match legend {
            Legend::None => {}
            Legend::Remark(text) => _ = self.row(0.0, text, plain, "", ROW),
            Legend::Categories(entries) => {
                entries.iter().for_each(|(color, name, count)| self.category(*channel, *color, name, *count))
            }
            Legend::Ramp { colors, end_texts: [low, high], is_logarithmic, of_missing } => {
                for (step, color) in colors.iter().enumerate() {
                    // Each reaches to the end, so that no seam shows.
                    let corner = Point::new(COLUMN_WIDTH * step as f64 / colors.len() as f64, 4.0);
                    let bar = Rect::new(corner, Point::new(COLUMN_WIDTH, ROW - 2.0)).shifted(self.at);
                    self.scene.add_path(Curve::rectangle(bar, 0.0), None, color.with_opacity(1.0));
                }
                self.at.y += ROW;
                self.row(0.0, &format!("{low}{}", if *is_logarithmic { " (log scale)" } else { "" }), plain, high, ROW);
                of_missing.iter().for_each(|&color| self.category(*channel, color, "no value", 0));
            }
            Legend::Sizes(samples) => {
                let widest = samples.iter().map(|&(size, _)| 2.0 * size).fold(24.0, f64::max);
                for (size, text) in samples {
                    let left = self.row(widest + 8.0, text, plain, "", sample_height(*size));
                    self.sign(*channel, left, widest, *size, self.theme.rail(0.9));
                }
            }
        }
        self.at.y += GAP;
    }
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
        self.paths.iter_mut().for_each(|path| path.curve = path.curve.mapped(|point| point + by));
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
        self.size = size;
    }
}
