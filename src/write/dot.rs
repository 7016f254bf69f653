//! DOT with a `pos` for each node, which `neato -n` draws.

use std::io::{self, Write};

use crate::Graph;
use crate::geometry::Point;

/// Attributes that describe the drawing that the graph came from, or that are written from the graph's own fields.
const LEFT_OUT: [&str; 13] =
    ["pos", "label", "dir", "bb", "lp", "xlp", "head_lp", "tail_lp", "rects", "charset", "layout", "key", "root"];

pub fn write(graph: &Graph, positions: &[Point], out: &mut dyn Write) -> io::Result<()> {
    let (kind, operator) = if graph.directed { ("digraph", "->") } else { ("graph", "--") };
    let kept = |(name, _): &(&str, &str)| !LEFT_OUT.contains(name) && !name.ends_with("draw_");
    let pair = |(name, value): (&str, &str)| {
        format!("{}={}", id(name), if name.ends_with("label") { label(value) } else { id(value) })
    };
    writeln!(out, "{kind} {{")?;
    for setting in graph.attributes.row(0).filter(kept) {
        writeln!(out, "  {};", pair(setting))?;
    }
    for (node, position) in graph.nodes().zip(positions) {
        let (style, has) = (graph.styles[node.index()], |name| graph.node_attribute(node, name).is_some());
        let mut settings = vec![format!("pos=\"{},{}\"", position.x, position.y)];
        let is_plain = graph.label(node) == graph.id(node) && !graph.id(node).contains(['\\', '&']);
        if !is_plain {
            settings.push(pair(("label", graph.label(node))));
        }
        if let Some(color) = style.color
            && !has("color")
            && !has("fillcolor")
        {
            settings.push(format!("color=\"{color}\""));
        }
        if style.invisible && !has("style") {
            settings.push("style=invis".to_owned());
        }
        // The label is plain text by now, which a record would try to split into fields.
        let plain_shape =
            |(name, value)| (name, if name == "shape" && str::ends_with(value, "record") { "box" } else { value });
        settings.extend(graph.node_attributes.row(node.0).filter(kept).map(plain_shape).map(pair));
        writeln!(out, "  {} [{}];", id(graph.id(node)), settings.join(", "))?;
    }
    for (edge, row) in graph.edges.iter().zip(0..) {
        let mut settings: Vec<String> =
            graph.edge_attributes.row(row).filter(|setting| kept(setting) || setting.0 == "label").map(pair).collect();
        if graph.directed && !edge.directed {
            settings.push("dir=none".to_owned());
        }
        if !graph.directed && edge.directed {
            settings.push("dir=forward".to_owned());
        }
        if edge.invisible && graph.edge_attributes.get(row, "style").is_none() {
            settings.push("style=invis".to_owned());
        }
        let list = if settings.is_empty() { String::new() } else { format!(" [{}]", settings.join(", ")) };
        writeln!(out, "  {} {operator} {}{list};", id(graph.ids.get(edge.source)), id(graph.ids.get(edge.target)))?;
    }
    writeln!(out, "}}")
}

/// A quoted string that reads back as `text`. DOT cannot spell an odd backslash before a quote, a newline or the end, so that gets a second.
fn id(text: &str) -> String {
    /// Graphviz refuses a longer string unless it comes in parts.
    const PART_BYTES: usize = 8000;
    let (mut quoted, mut is_escaping, mut part_start) = ("\"".to_owned(), false, 0);
    for character in text.chars() {
        if !is_escaping && quoted.len() - part_start > PART_BYTES {
            quoted.push_str("\" + \"");
            part_start = quoted.len();
        }
        if is_escaping && matches!(character, '"' | '\n') {
            quoted.push('\\');
        }
        if character == '"' {
            quoted.push('\\');
        }
        quoted.push(character);
        is_escaping = character == '\\' && !is_escaping;
    }
    quoted + if is_escaping { "\\\"" } else { "\"" }
}

/// A quoted string that Graphviz shows as `text`.
fn label(text: &str) -> String {
    id(&text.replace('\\', "\\\\").replace('&', "&amp;").replace('\n', "\\n"))
}
