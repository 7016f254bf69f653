//! Marks as the page paints them: with paths as in SVG, and with their colours in both themes.

use std::collections::BTreeMap;
use std::fmt::Write;

use base64::Engine;
use serde::Serialize;
use serde_json::json;

use super::chunk::{hundredths, is_default};
use super::publisher::{Color, Publisher, color_of};
use crate::scene::close_up::{Brush, Painter, needs_light_ground};
use graphmaps_graph::geometry::{Curve, Point, Rect};
use graphmaps_graph::graph::image::Image;
use graphmaps_map::figure::{Figure, Gradient, Mark, Run};

/// An outline is told by its distance in so many directions.
const OUTLINE_TURNS: u8 = 48;

#[derive(Default, Serialize)]
pub struct PageMark {
    color: Color,
    #[serde(skip_serializing_if = "is_default")]
    path: String,
    #[serde(skip_serializing_if = "is_default")]
    width: f64,
    #[serde(skip_serializing_if = "is_default")]
    dashes: u8,
    #[serde(skip_serializing_if = "is_default")]
    text: String,
    #[serde(skip_serializing_if = "is_default")]
    font: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    place: Option<[f64; 4]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    gradient: Option<Box<PageGradient>>,
    /// The chunk of an image, whose box is `place`. Its `path` is a ground for the dark theme, if it needs one.
    #[serde(skip_serializing_if = "is_default")]
    image: String,
}

/// It starts with its mark's colour.
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct PageGradient {
    to: Color,
    line: [[f64; 2]; 2],
    is_radial: bool,
}

#[derive(Serialize)]
pub struct PageFigure {
    bounds: [f64; 4],
    marks: Vec<PageMark>,
    #[serde(skip_serializing_if = "Option::is_none")]
    backing: Option<[f64; 4]>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    outline: Vec<i32>,
}

/// In the light theme, and in the dark.
pub type Brushes = [Brush; 2];

/// The usual ones, after `adjust`.
pub fn brushes(publisher: &Publisher<'_>, adjust: impl Fn(&Painter<'_>, Brush) -> Brush) -> Brushes {
    publisher.frames.each_ref().map(|frame| {
        let painter = Painter::with_details(frame, publisher.details, 1.0);
        adjust(&painter, painter.brush(1.0, Point::ZERO, 1.0))
    })
}

pub fn plain_brushes(publisher: &Publisher<'_>) -> Brushes {
    brushes(publisher, |_, brush| brush)
}

/// The `marks` of one figure, moved by `offset`.
pub fn painted(marks: &[Mark], offset: Point, brushes: &Brushes) -> Vec<PageMark> {
    let mut found = Vec::new();
    let mut is_on_card = false;
    for mark in marks {
        is_on_card |= matches!(mark, Mark::Area(_, None));
        let color = color_of(brushes.map(|brush| brush.color(mark, is_on_card)));
        let plain = PageMark { color, ..PageMark::default() };
        found.push(match mark.placed(1.0, offset) {
            Mark::Area(curve, _) | Mark::Solid(curve, _) => PageMark { path: path(&curve), ..plain },
            Mark::Gradient(curve, Gradient { colors, line, is_radial }) => {
                let to = color_of(brushes.map(|brush| brush.color_in_gradient(colors[1])));
                let gradient = PageGradient { to, line: line.map(|point| point.array().map(hundredths)), is_radial };
                PageMark { path: path(&curve), gradient: Some(Box::new(gradient)), ..plain }
            }
            Mark::Line(_, pen) if pen.width == 0.0 => continue,
            Mark::Line(curve, pen) => PageMark {
                path: path(&curve),
                width: hundredths(pen.width).max(0.01),
                dashes: pen.dashes as u8,
                ..plain
            },
            Mark::Image(rect, image) => PageMark {
                image: image_chunk(&image),
                place: Some(on_paper(rect)),
                path: if needs_light_ground(&image) { path(&Curve::rectangle(rect, 0.0)) } else { String::new() },
                ..plain
            },
            Mark::Text(run) if run.text.is_empty() => continue,
            Mark::Text(run) => PageMark {
                font: font(&run),
                place: Some([run.start.x, run.start.y, run.size, run.align.share()].map(hundredths)),
                width: hundredths(run.width),
                text: run.text,
                ..plain
            },
        });
    }
    found
}

/// Adds a chunk for each of the graph's images.
pub fn write_images(publisher: &Publisher<'_>) -> graphmaps_graph::Result<()> {
    let images = publisher.graph.dot_source.iter().flat_map(|source| source.images.values());
    for (name, image) in images.map(|image| (image_chunk(image), image)).collect::<BTreeMap<_, _>>() {
        publisher.add(&name, &json!({"png": base64::engine::general_purpose::STANDARD.encode(&image.png)}))?;
    }
    Ok(())
}

/// It is named after its content, so that a mark needs no list of all images.
fn image_chunk(image: &Image) -> String {
    format!("image-{}-{}", image.png.len(), crc32fast::hash(&image.png))
}

pub fn on_paper(rect: Rect) -> [f64; 4] {
    rect.array().map(hundredths)
}

pub fn of_label(label: &Figure, brushes: &Brushes) -> PageFigure {
    let marks = painted(&label.marks, Point::ZERO, brushes);
    PageFigure { bounds: on_paper(label.bounds), marks, backing: None, outline: Vec::new() }
}

/// The figure of a `node` that is in no diagram.
pub fn of_loose_node(publisher: &Publisher<'_>, node: u32) -> PageFigure {
    let figure = publisher.details.close_up.stylist.node(publisher.graph, node, None);
    let direction = |turn: u8| Point::polar(1.0, std::f64::consts::TAU * f64::from(turn) / f64::from(OUTLINE_TURNS));
    PageFigure {
        backing: figure.bare_text_bounds().map(on_paper),
        outline: (0..OUTLINE_TURNS).map(|turn| figure.reach(direction(turn)).round() as i32).collect(),
        ..of_label(&figure, &brushes(publisher, |painter, brush| Brush { tint: painter.tint(node), ..brush }))
    }
}

fn path(curve: &Curve) -> String {
    let at = |point: Point| format!("{} {}", hundredths(point.x), hundredths(point.y));
    let mut path = if curve.is_empty() { String::new() } else { format!("M{}", at(curve.start())) };
    for [start, first, second, end] in curve.pieces() {
        _ = if (start, end) == (first, second) {
            write!(path, "L{}", at(end))
        } else {
            write!(path, "C{} {} {}", at(first), at(second), at(end))
        };
    }
    path
}

/// As in CSS, up to the families that the page adds.
fn font(run: &Run) -> String {
    let style = if run.typeface.is_italic { "italic " } else { "" };
    let weight = if run.typeface.is_bold { "bold " } else { "" };
    let family = if run.typeface.is_fixed_width { "Hack,monospace," } else { "" };
    format!("{style}{weight}{}px {family}", hundredths(run.size))
}
