//! The Graph Modelling Language: nested lists of keys and values.

use html_escape::decode_html_entities;

use super::conventions::{Declared, arrow_name};
use super::limits;
use super::several::{Chooser, Identity};
use super::text::Text;
use crate::graph::{Kind, parse_number};
use crate::{Error, Graph, GraphBuilder, ReadOptions, Result};

enum Value {
    Plain(String, Kind),
    /// A list has been opened.
    List,
}

/// The plain values in a list and in those within it, whose keys are joined by dots.
type Fields = Vec<(String, String, Kind)>;

/// networkx writes a list as a repeated key, with this first if the list has one item.
const LIST_START: &str = "_networkx_list_start";

pub fn read(text: &mut Text<'_>, options: &ReadOptions) -> Result<Graph> {
    let mut chooser = Chooser::new(options, Identity::Label);
    while let Some((key, value)) = entry(text, false)? {
        match value {
            Value::List if key.eq_ignore_ascii_case("graph") && chooser.wants_next() => {
                chooser.add(graph(text)?, "", text)?
            }
            Value::List => skip_list(text)?,
            Value::Plain(..) => {}
        }
    }
    chooser.finish(text)
}

fn graph(text: &mut Text<'_>) -> Result<Graph> {
    let mut graph = GraphBuilder::new(false);
    let mut declared = Declared::default();
    let mut own = Fields::new();
    while let Some((key, value)) = entry(text, true)? {
        match (key.to_ascii_lowercase().as_str(), value) {
            ("directed", Value::Plain(value, _)) => graph.directed = matches!(value.as_str(), "1" | "true"),
            (_, Value::Plain(value, kind)) => add_field(&mut own, key, value, kind),
            ("node", Value::List) => node(text, &mut graph, &mut declared)?,
            ("edge", Value::List) => edge(text, &mut graph)?,
            (_, Value::List) => skip_list(text)?,
        }
        text.check_limits(&graph)?;
    }
    for (key, value, kind) in &own {
        graph.attributes.set_with_kind(0, key, value, *kind);
    }
    text.check_limits(&graph)?;
    // `directed` may follow the edges.
    let directed = graph.directed;
    for edge in &mut graph.edges {
        edge.directed = directed;
    }
    let graph = graph.finish();
    declared.note_missing(&graph, text);
    Ok(graph)
}

fn node(text: &mut Text<'_>, graph: &mut GraphBuilder, declared: &mut Declared) -> Result<()> {
    let mut fields = Fields::new();
    collect(text, "", 0, &mut fields)?;
    let label = fields.iter().find(|(key, ..)| key == "label" || key == "name").map(|(_, value, _)| value.clone());
    let id = take(&mut fields, "id").or(label).ok_or_else(|| text.error("the node that ends here has no `id`"))?;
    let node = graph.node(&id);
    if !declared.declare(node) {
        return Err(text.error("the node that ends here has the id of another"));
    }
    for (key, value, kind) in &fields {
        match key.to_ascii_lowercase().as_str() {
            "graphics.x" | "graphics.center.x" => graph.set_node_attribute(node, "x", value),
            // The editors that write `graphics` have y pointing down.
            "graphics.y" | "graphics.center.y" => {
                graph.set_node_attribute(node, "y", &parse_number(value).map_or(value.clone(), |y| (-y).to_string()));
            }
            "graphics.fill" => graph.set_node_attribute(node, "color", value),
            "graphics.w" => graph.set_node_attribute(node, "width", value),
            "graphics.h" => graph.set_node_attribute(node, "height", value),
            "graphics.type" => graph.set_node_attribute(node, "shape", value),
            "graphics.outline" => graph.set_node_attribute(node, "pencolor", value),
            "labelgraphics.text" => graph.set_node_attribute(node, "label", value),
            "gid" => graph.set_node_attribute(node, "cluster", value),
            key if is_drawing(key) => {}
            _ => graph.node_attributes.set_with_kind(node.0, key, value, *kind),
        }
    }
    Ok(())
}

fn edge(text: &mut Text<'_>, graph: &mut GraphBuilder) -> Result<()> {
    let mut fields = Fields::new();
    collect(text, "", 0, &mut fields)?;
    let mut end = |name| {
        let id =
            take(&mut fields, name).ok_or_else(|| text.error(format!("the edge that ends here has no `{name}`")))?;
        Ok::<_, Error>(graph.node(&id))
    };
    let (source, target) = (end("source")?, end("target")?);
    let edge = graph.edge(source, target);
    for (key, value, kind) in &fields {
        match key.to_ascii_lowercase().as_str() {
            "graphics.fill" => graph.set_edge_attribute(edge, "color", value),
            "graphics.width" => graph.set_edge_attribute(edge, "penwidth", value),
            "graphics.style" => graph.set_edge_attribute(edge, "style", value),
            "graphics.targetarrow" => graph.set_edge_attribute(edge, "arrowhead", &arrow_name(value)),
            "graphics.sourcearrow" => graph.set_edge_attribute(edge, "arrowtail", &arrow_name(value)),
            "labelgraphics.text" => graph.set_edge_attribute(edge, "label", value),
            key if is_drawing(key) => {}
            _ => graph.edge_attributes.set_with_kind(edge.0, key, value, *kind),
        }
    }
    Ok(())
}

fn is_drawing(key: &str) -> bool {
    key.starts_with("graphics.") || key.starts_with("labelgraphics.")
}

fn take(fields: &mut Fields, name: &str) -> Option<String> {
    let at = fields.iter().position(|(key, ..)| key.eq_ignore_ascii_case(name))?;
    Some(fields.remove(at).1)
}

fn collect(text: &mut Text<'_>, prefix: &str, depth: usize, fields: &mut Fields) -> Result<()> {
    if depth == limits::NESTING {
        return Err(text.error(limits::past(limits::NESTING, "nested lists")));
    }
    while let Some((key, value)) = entry(text, true)? {
        let key = format!("{prefix}{}", &key[..key.floor_char_boundary(200)]);
        match value {
            Value::Plain(value, kind) => add_field(fields, key, value, kind),
            Value::List => collect(text, &format!("{}.", &key[..key.floor_char_boundary(200)]), depth + 1, fields)?,
        }
    }
    Ok(())
}

/// The values of a key that repeats are joined by commas.
fn add_field(fields: &mut Fields, key: String, value: String, kind: Kind) {
    match fields.last_mut().filter(|(last, ..)| *last == key) {
        Some((_, list, _)) if list == LIST_START => *list = value,
        Some((_, list, kind)) => {
            list.extend([", ", &value]);
            *kind = Kind::Text;
        }
        None => fields.push((key, value, kind)),
    }
}

fn skip_list(text: &mut Text<'_>) -> Result<()> {
    let mut depth = 1usize;
    while depth > 0 {
        match entry(text, true)? {
            Some((_, Value::List)) => depth += 1,
            Some(_) => {}
            None => depth -= 1,
        }
    }
    Ok(())
}

/// The next key and value, or nothing at the end of the list or, outside any, of the file.
fn entry(text: &mut Text<'_>, in_list: bool) -> Result<Option<(String, Value)>> {
    let key = match next_token(text) {
        None if in_list => return Err(text.error("the file ends inside a list; a `]` is missing")),
        None => return Ok(None),
        Some(b']') if in_list => {
            text.advance(1);
            return Ok(None);
        }
        Some(byte) if byte.is_ascii_alphabetic() || byte == b'_' || !byte.is_ascii() => word(text),
        Some(_) => return Err(text.error("expected a key")),
    };
    let value = match next_token(text) {
        Some(b'[') => {
            text.advance(1);
            Value::List
        }
        Some(b'"') => Value::Plain(string(text)?, Kind::Text),
        Some(b']') | None => {
            return Err(text.error(format!("expected a value for `{}`", super::conventions::brief(&key))));
        }
        Some(_) => Value::Plain(word(text), Kind::Number),
    };
    Ok(Some((key, value)))
}

fn next_token(text: &mut Text<'_>) -> Option<u8> {
    while text.skip_space()? == b'#' {
        text.scan(|byte| byte != b'\n');
    }
    text.peek()
}

fn word(text: &mut Text<'_>) -> String {
    text.scan(|byte| !byte.is_ascii_whitespace() && !b"[]\"".contains(&byte));
    text.marked().to_owned()
}

fn string(text: &mut Text<'_>) -> Result<String> {
    loop {
        text.advance(1);
        if text.scan(|byte| byte != b'"' && byte != b'\\').is_none() {
            return Err(text.error("this string is never closed"));
        }
        match text.ahead(3) {
            [b'"', ..] => break,
            // GML has no escapes, but some tools write `\"`. At the end of a line it closes a path.
            [b'\\', b'"', next] if *next != b'\n' => text.advance(1),
            _ => {}
        }
    }
    let value = decode_html_entities(&text.marked()[1..]).replace("\\\"", "\"");
    text.advance(1);
    Ok(value)
}
