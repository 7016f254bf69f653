//! Running dot, and the look of its drawing commands.

use std::io::Write;
use std::process::Command;

use serde_json::Value;

use graphmaps_graph::geometry::{Curve, Point, Rect};
use graphmaps_graph::graph::Rgb;

use crate::look::{Color, Look, Style, tenths};

/// Nothing if dot refuses the file.
pub fn drawing(text: &[u8]) -> Option<Value> {
    let mut file = tempfile::NamedTempFile::new().unwrap();
    file.write_all(text).unwrap();
    // Its order within the rows is of no concern here, and takes most of its time.
    let output = Command::new("dot").args(["-Tjson", "-Gmclimit=0.01", "-Gnslimit=1"]).arg(file.path()).output();
    let output = output.expect("this test needs Graphviz; scripts/test installs it");
    let json = String::from_utf8(output.stdout).ok().filter(|_| output.status.success())?;
    serde_json::Deserializer::from_str(&json).into_iter().next()?.ok()
}

/// Mixed with the white of paper. Nothing if it is clear.
fn color(value: &Value) -> Option<Color> {
    let text = value.as_str().unwrap();
    let opacity = text.get(7..9).map_or(255, |digits| u8::from_str_radix(digits, 16).unwrap());
    let own = Rgb::hex(u32::from_str_radix(&text[1..7], 16).unwrap());
    (opacity > 0).then(|| Rgb::hex(0xffffff).mix(own, f32::from(opacity) / 255.0).0)
}

fn numbers(value: &Value) -> Vec<f64> {
    value.as_array().unwrap().iter().map(|number| number.as_f64().unwrap()).collect()
}

fn corners(command: &Value, kind: &str) -> Vec<Point> {
    if kind.eq_ignore_ascii_case("e") {
        let [x, y, half_width, half_height] = numbers(&command["rect"])[..] else { panic!("{command}") };
        let rect = Rect::centered(Point::new(x, -y), Point::new(half_width, half_height) * 2.0);
        return Curve::ellipse(rect).flattened(0.02);
    }
    let points = command["points"].as_array().unwrap().iter().map(numbers);
    let points: Vec<Point> = points.map(|point| Point::new(point[0], -point[1])).collect();
    match kind {
        "b" | "B" => Curve::from_points(points).unwrap_or_default().flattened(0.02),
        "p" | "P" => [&points[..], &points[..1]].concat(),
        _ => points,
    }
}

/// Of the lists of commands that `object` has under these `names`.
pub fn look(object: &Value, names: &[&str]) -> Look {
    let mut look = Look::default();
    for commands in names.iter().filter_map(|name| object[name].as_array()) {
        let mut pen = Some([0; 3]);
        let mut fill = &Value::Null;
        let mut dashes = "solid";
        let mut width = 1.0;
        let mut font = (0.0, String::new());
        let mut flags = 0;
        for command in commands {
            match command["op"].as_str().unwrap() {
                "c" => pen = color(&command["color"]),
                "C" => fill = command,
                "F" => font = (command["size"].as_f64().unwrap(), command["face"].as_str().unwrap().to_lowercase()),
                "t" => flags = command["fontchar"].as_u64().unwrap(),
                "S" => match command["style"].as_str().unwrap() {
                    style if let Some(known) = ["solid", "dashed", "dotted"].iter().find(|known| **known == style) => {
                        dashes = known;
                    }
                    style if let Some(rest) = style.strip_prefix("setlinewidth(") => {
                        width = rest.trim_end_matches(')').parse().unwrap();
                    }
                    _ => {}
                },
                "T" if let Some(color) = pen => {
                    let is_bold = flags & 1 != 0 || ["bold", "demi"].iter().any(|word| font.1.contains(word));
                    let is_italic = flags & 2 != 0 || ["italic", "oblique"].iter().any(|word| font.1.contains(word));
                    let style = Style { size: tenths(font.0), color, is_bold, is_italic };
                    look.add_text(command["text"].as_str().unwrap(), style);
                }
                kind @ ("e" | "E" | "p" | "P" | "b" | "B" | "L") => {
                    let is_filled = matches!(kind, "E" | "P" | "B") && add_fill(&mut look, fill);
                    let line = pen.filter(|_| width > 0.0).map(|color| (color, dashes, tenths(width)));
                    look.lines.extend(line);
                    if is_filled || line.is_some() {
                        look.paths.push(corners(command, kind));
                    }
                }
                _ => {}
            }
        }
    }
    look
}

/// Returns whether anything of it can be seen.
fn add_fill(look: &mut Look, fill: &Value) -> bool {
    let Some(stops) = fill["stops"].as_array() else {
        return color(&fill["color"]).inspect(|&own| _ = look.fills.insert(own)).is_some();
    };
    let colors = [0, 1].map(|stop| color(&stops[stop]["color"]));
    let [from, to] = [0, 1].map(|stop| stops[stop]["frac"].as_f64().unwrap());
    if to - from < 0.5 {
        look.fills.extend(colors.iter().flatten());
    } else if colors != [None; 2] {
        look.gradients.insert((colors.map(|own| own.unwrap_or([255; 3])), fill["grad"] == "radial"));
    }
    colors != [None; 2]
}
