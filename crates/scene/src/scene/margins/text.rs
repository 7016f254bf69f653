//! Measuring, cutting and wrapping the text of a title or a legend.

use graphmaps_graph::graph::on_one_line;
use graphmaps_map::font::Typeface;

/// In pixels.
pub const TITLE_SIZE: f64 = 22.0;
pub const BOLD: Typeface = Typeface { is_bold: true, is_italic: false, is_fixed_width: false };
const MOST_TITLE_LINES: usize = 4;

pub fn width_of(text: &str, typeface: Typeface, size: f64) -> f64 {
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

pub fn cut(text: &str, typeface: Typeface, size: f64, room: f64) -> String {
    let text = on_one_line(text);
    if fitting(&text, typeface, size, room) == text.len() {
        return text;
    }
    format!("{}…", &text[..fitting(&text, typeface, size, room - size)])
}

/// Lines break between words if they can.
pub fn wrapped(title: &str, room: f64) -> Vec<String> {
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
