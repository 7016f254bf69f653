//! Text as DOT spells it.

use graphmaps_graph::graph::Kind;

/// Graphviz refuses a longer string unless it comes in parts.
const PART_BYTES: usize = 8000;

/// A string that reads back as `text`.
pub fn id(text: &str) -> String {
    let mut quoted = "\"".to_owned();
    let mut is_escaping = false;
    let mut part_start = 0;
    for character in text.chars().map(Some).chain([None]) {
        if is_escaping && matches!(character, Some('"' | '\n') | None) {
            // No quoted string can hold an odd backslash here. An HTML string can, and `+` joins it on.
            quoted.pop();
            quoted.push_str(r#"" + <\> + ""#);
        } else if !is_escaping && quoted.len() - part_start > PART_BYTES {
            quoted.push_str("\" + \"");
            part_start = quoted.len();
        }
        match character {
            Some('"') => quoted.push_str("\\\""),
            // Graphviz drops a line break that has only quotes or backslashes beside it.
            Some('\n') if quoted.ends_with(['"', '\\']) => quoted.push_str("\" + <\n> + \""),
            // These two would not survive in a text file, so their symbols stand in.
            Some('\0') => quoted.push('␀'),
            Some('\r') => quoted.push('␍'),
            Some(other) => quoted.push(other),
            None => quoted.push('"'),
        }
        is_escaping = character == Some('\\') && !is_escaping;
    }
    quoted
}

/// A string that Graphviz shows as `text`.
pub fn label(text: &str) -> String {
    id(&text.replace('\\', "\\\\").replace('&', "&amp;").replace("\r\n", "\n").replace('\n', "\\n"))
}

/// A value as a DOT file had it.
pub fn as_written(text: &str, kind: Kind) -> String {
    if kind == Kind::Html { format!("<{text}>") } else { id(text) }
}
