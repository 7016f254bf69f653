//! Drawing the sections of a legend into a scene.

use super::text::{BOLD, cut, width_of};
use crate::scene::legend::{Channel, Legend, Section};
use crate::scene::theme::Theme;
use crate::scene::{Scene, Shape};
use graphmaps_graph::geometry::{Curve, Point, Rect, Segment};
use graphmaps_graph::graph::Rgb;
use graphmaps_graph::wording::grouped;
use graphmaps_map::figure::{Align, Run};
use graphmaps_map::font::Typeface;

/// All in pixels.
pub const COLUMN_WIDTH: f64 = 190.0;
const TEXT_SIZE: f64 = 13.0;
const ROW: f64 = 19.0;
/// Between two sections.
const GAP: f64 = 12.0;

pub fn height(section: &Section) -> f64 {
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

/// Draws downward from a corner.
pub struct Pen<'a> {
    pub scene: &'a mut Scene,
    pub theme: Theme,
    pub at: Point,
}

impl Pen<'_> {
    pub fn text(&mut self, text: &str, typeface: Typeface, size: f64, start: Point, color: Rgb) {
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

    pub fn section(&mut self, Section { channel, title, legend }: &Section) {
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
