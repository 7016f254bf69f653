//! The look of our marks.

use graphmaps_graph::graph::Rgb;
use graphmaps_map::figure::{Dashes, Mark};

use crate::look::{Color, Look, Style, tenths};

/// Our text is this share of the size that the file gives.
const FONT_SHARE: f64 = 0.9;

/// What the file leaves to us is black in dot.
fn color(color: Option<Rgb>) -> Color {
    color.unwrap_or_default().0
}

pub fn look(marks: &[Mark]) -> Look {
    let mut look = Look::default();
    for mark in marks {
        let curve = match mark {
            Mark::Text(run) => {
                let style = Style {
                    size: tenths(run.size / FONT_SHARE),
                    color: color(run.color),
                    is_bold: run.typeface.is_bold,
                    is_italic: run.typeface.is_italic,
                };
                look.add_text(&run.text, style);
                continue;
            }
            Mark::Area(curve, fill @ Some(_)) | Mark::Solid(curve, fill) => {
                look.fills.insert(color(*fill));
                curve
            }
            Mark::Gradient(curve, gradient) => {
                look.gradients
                    .insert((gradient.colors.map(|own| own.map_or([255; 3], |own| own.0)), gradient.is_radial));
                curve
            }
            Mark::Line(curve, pen) if pen.width > 0.0 => {
                let dashes = match pen.dashes {
                    Dashes::Solid => "solid",
                    Dashes::Dashed => "dashed",
                    Dashes::Dotted => "dotted",
                };
                look.lines.insert((color(pen.color), dashes, tenths(pen.width)));
                curve
            }
            _ => continue,
        };
        look.paths.push(curve.flattened(0.02));
    }
    look
}
