//! Node-link JSON as d3, networkx, graphology and Cytoscape write it.
//!
//! The outer objects and arrays are walked here and each node or edge is parsed on its own, so
//! that the file is never in memory as a whole.

use serde_json::{Map, Value};

use super::conventions::{brief, some_of};
use super::limits;
use super::text::Text;
use crate::graph::{AttributesBuilder, Edge, Interner};
use crate::{Error, Graph, GraphBuilder, Result};

type Object = Map<String, Value>;

const END_NAMES: [[&str; 2]; 3] = [["source", "target"], ["from", "to"], ["src", "dst"]];

#[derive(Default)]
struct JsonReader {
    graph: GraphBuilder,
    /// The ends that edges name. Nodes may follow edges, so these are looked up last.
    ends: Interner,
    has_textual_end: bool,
    directed: Option<bool>,
    /// Edges that state a direction of their own.
    own_directions: Vec<(usize, bool)>,
    has_lists: bool,
}

pub fn read(text: &mut Text<'_>) -> Result<Graph> {
    let mut reader = JsonReader::default();
    match text.skip_space() {
        Some(b'[') => reader.elements(text)?,
        _ => reader.document(text, 0)?,
    }
    if text.skip_space().is_some() {
        return Err(text.error("expected the end of the file"));
    }
    if !reader.has_lists {
        return Err(Error::input(&text.name, "this JSON has no list called `nodes`, `edges` or `links`"));
    }
    reader.finish(text)
}

impl JsonReader {
    fn document(&mut self, text: &mut Text<'_>, depth: usize) -> Result<()> {
        members(text, |text, key| {
            match (key.to_ascii_lowercase().as_str(), text.skip_space()) {
                ("nodes" | "vertices", Some(b'[')) => items(text, b'[', |text| self.node(value(text)?, None, text))?,
                ("nodes" | "vertices", Some(b'{')) => {
                    members(text, |text, id| self.node(value(text)?, Some(id), text))?
                }
                ("edges" | "links", Some(b'[')) => items(text, b'[', |text| self.edge(value(text)?, text))?,
                ("elements", Some(b'[')) => self.elements(text)?,
                ("graph" | "elements" | "options" | "attributes", Some(b'{')) if depth < 2 => {
                    return self.document(text, depth + 1);
                }
                ("adjacency", _) => return Err(text.error("this is adjacency JSON; write it in the node-link form")),
                (name, _) => {
                    match (name, value(text)?) {
                        ("directed", Value::Bool(directed)) => self.directed = Some(directed),
                        ("type", Value::String(kind)) if kind.ends_with("directed") => {
                            self.directed = Some(kind == "directed")
                        }
                        (_, Value::Array(_) | Value::Object(_)) | ("multigraph", _) => {}
                        (_, other) => set_value(&mut self.graph.attributes, 0, key, &other),
                    }
                    return text.check_limits(&self.graph);
                }
            }
            self.has_lists = true;
            Ok(())
        })
    }

    /// One list that mixes nodes and edges, or holds only edges.
    fn elements(&mut self, text: &mut Text<'_>) -> Result<()> {
        self.has_lists = true;
        items(text, b'[', |text| {
            let element = value(text)?;
            let fields = element.get("data").unwrap_or(&element);
            match (
                element.get("data").is_some() || fields.get("id").is_some(),
                END_NAMES.iter().any(|[end, _]| fields.get(end).is_some()),
            ) {
                (true, false) => self.node(element, None, text),
                _ => self.edge(element, text),
            }
        })
    }

    fn node(&mut self, node: Value, id: Option<&str>, text: &Text<'_>) -> Result<()> {
        let known = self.graph.styles.len();
        let (id, fields) = match node {
            Value::Object(fields) => {
                let mut fields = flatten(fields);
                let own = ["id", "key", "Id", "ID", "name"].iter().find_map(|name| {
                    fields.get(*name).filter(|id| !id.is_null() && (*name != "name" || self.is_free(id)))?;
                    fields.shift_remove(*name)
                });
                (id.map(str::to_owned).or(own.as_ref().map(id_text)).unwrap_or_else(|| known.to_string()), fields)
            }
            other => (id.map_or_else(|| id_text(&other), str::to_owned), Object::new()),
        };
        let node = self.graph.node(&id);
        if node.index() != known {
            return Err(text.error(format!("another node has the id `{}`", brief(&id))));
        }
        for (name, value) in &fields {
            set_value(&mut self.graph.node_attributes, node.0, name, value);
        }
        text.check_limits(&self.graph)
    }

    /// Where edges give indices, names need not differ.
    fn is_free(&self, name: &Value) -> bool {
        self.graph.ids.find(&id_text(name)).is_none()
    }

    fn edge(&mut self, edge: Value, text: &Text<'_>) -> Result<()> {
        let mut fields = match edge {
            Value::Object(fields) => flatten(fields),
            Value::Array(row) if row.len() <= 3 => {
                ["source", "target", "weight"].map(str::to_owned).into_iter().zip(row).collect()
            }
            _ => return Err(text.error("expected an edge, with a `source` and a `target`")),
        };
        let key = |wanted: &str| fields.keys().find(|key| key.eq_ignore_ascii_case(wanted)).cloned();
        let keys = END_NAMES.iter().find_map(|[source, target]| Some([key(source)?, key(target)?]));
        let ends = keys.map(|keys| keys.map(|key| fields.shift_remove(&key).unwrap_or_default()));
        let Some(ends) = ends.filter(|ends| !ends.iter().any(Value::is_null)) else {
            return Err(text.error("this edge lacks a `source` or a `target`"));
        };
        let [source, target] = ends.map(|end| {
            // d3 replaces an end by the node itself once it has run.
            let end = ["id", "key", "name", "index"].iter().find_map(|name| end.get(name)).unwrap_or(&end);
            self.has_textual_end |= !end.is_number();
            self.ends.intern(&id_text(end))
        });
        let row = self.graph.edges.len();
        let mut edge = Edge { source, target, directed: true, invisible: false };
        for (name, value) in &fields {
            match (name.as_str(), value) {
                ("undirected", Value::Bool(flag)) => self.own_directions.push((row, !flag)),
                ("directed", Value::Bool(flag)) => self.own_directions.push((row, *flag)),
                ("invisible", Value::Bool(flag)) => edge.invisible = *flag,
                // An export's geometry belongs to the map that it came from.
                ("route", Value::Array(_)) => {}
                _ => set_value(&mut self.graph.edge_attributes, row as u32, name, value),
            }
        }
        self.graph.edges.push(edge);
        text.check_limits(&self.graph)
    }

    fn finish(mut self, text: &Text<'_>) -> Result<Graph> {
        let listed = self.graph.styles.len();
        let ends = &self.ends.strings;
        let index = |end: &str| end.parse::<u32>().ok().filter(|&index| (index as usize) < listed);
        let are_ids = ends.iter().all(|end| self.graph.ids.find(end).is_some());
        let are_indices = !are_ids
            && (!self.has_textual_end || ends.iter().all(|end| self.graph.ids.find(end).is_none()))
            && ends.iter().all(|end| index(end).is_some());
        let nodes: Vec<u32> = if are_indices {
            ends.iter().filter_map(index).collect()
        } else {
            ends.iter().map(|end| self.graph.node(end).0).collect()
        };
        if listed > 0 && self.graph.styles.len() > listed {
            let names = some_of(self.graph.ids.strings.iter().skip(listed));
            text.note(format_args!("edges name nodes that it does not list, which were added: {names}"));
        }
        self.graph.directed = self.directed.unwrap_or(true);
        for edge in &mut self.graph.edges {
            (edge.source, edge.target) = (nodes[edge.source as usize], nodes[edge.target as usize]);
            edge.directed = self.graph.directed;
        }
        for &(edge, directed) in &self.own_directions {
            self.graph.edges[edge].directed = directed;
        }
        self.graph.directed &= self.graph.edges.is_empty() || self.directed.is_some();
        let mut graph = self.graph.finish();
        for (node, flag) in graph.node_attributes.column("invisible").into_iter().flat_map(|column| column.iter()) {
            graph.styles[node as usize].invisible = flag == "true";
        }
        Ok(graph)
    }
}

/// Lifts the fields of the inner objects in which tools keep attributes. Outer fields win.
fn flatten(mut fields: Object) -> Object {
    for name in ["data", "attributes", "metadata", "position"] {
        if fields.get(name).is_some_and(Value::is_object)
            && let Some(Value::Object(inner)) = fields.shift_remove(name)
        {
            for (key, value) in inner {
                let clashes = fields.contains_key(&key) || (key == "id" && fields.contains_key("key"));
                fields.insert(if clashes { format!("{name}.{key}") } else { key }, value);
            }
        }
    }
    fields
}

fn id_text(id: &Value) -> String {
    match id {
        Value::String(text) => text.clone(),
        Value::Number(number) => number.to_string().trim_end_matches(".0").to_owned(),
        other => other.to_string(),
    }
}

pub fn set_value(attributes: &mut AttributesBuilder, row: u32, name: &str, value: &Value) {
    match value {
        Value::Null => {}
        Value::String(text) => attributes.set(row, name, text),
        other => attributes.set(row, name, &other.to_string()),
    }
}

fn members(text: &mut Text<'_>, mut visit: impl FnMut(&mut Text<'_>, &str) -> Result<()>) -> Result<()> {
    items(text, b'{', |text| {
        let Value::String(key) = value(text)? else { return Err(text.error("expected a name in double quotes")) };
        if text.skip_space() != Some(b':') {
            return Err(text.error("expected `:`"));
        }
        text.advance(1);
        visit(text, &key)
    })
}

/// Walks the array or object that `open` starts. `visit` reads one item.
fn items(text: &mut Text<'_>, open: u8, mut visit: impl FnMut(&mut Text<'_>) -> Result<()>) -> Result<()> {
    let close = if open == b'[' { b']' } else { b'}' };
    if text.skip_space() != Some(open) {
        return Err(text.error(format!("expected `{}`", char::from(open))));
    }
    text.advance(1);
    while text.skip_space() != Some(close) {
        visit(text)?;
        match text.skip_space() {
            Some(b',') => text.advance(1),
            Some(byte) if byte == close => {}
            Some(_) => return Err(text.error(format!("expected `,` or `{}`", char::from(close)))),
            None => return Err(text.error(format!("the file ends where `,` or `{}` should be", char::from(close)))),
        }
    }
    text.advance(1);
    Ok(())
}

/// Parses the next value, and leaves the mark at its start.
fn value(text: &mut Text<'_>) -> Result<Value> {
    text.skip_space();
    let mut depth = 0usize;
    // Python writes numbers that are not finite as bare words, which JSON lacks.
    let mut bare_words = Vec::new();
    while let Some(byte) = text.peek() {
        match byte {
            b'"' if text.skip_quoted() => {}
            b'"' => return Err(text.error("a string in this value is never closed")),
            b'{' | b'[' if depth == limits::NESTING / 4 => {
                return Err(text.error(limits::past(depth, "nested JSON values")));
            }
            b'{' | b'[' => {
                depth += 1;
                text.advance(1);
            }
            b'}' | b']' if depth > 0 => {
                depth -= 1;
                text.advance(1);
            }
            b'}' | b']' | b',' | b':' if depth == 0 => break,
            _ if byte.is_ascii_alphanumeric() || byte == b'-' => {
                let start = text.marked_len();
                text.scan(|byte| byte.is_ascii_alphanumeric() || b"+-.".contains(&byte));
                let word = text.marked_from(start);
                if word.parse::<f64>().is_ok_and(|number| !number.is_finite()) {
                    bare_words.push(start..start + word.len());
                }
            }
            _ => {
                text.advance(1);
                text.scan(|byte| !byte.is_ascii() || byte.is_ascii_whitespace());
            }
        }
        if depth == 0 {
            break;
        }
    }
    let (source, mut quoted, mut copied) = (text.marked(), String::new(), 0);
    for word in &bare_words {
        quoted.extend([&source[copied..word.start], "\"", &source[word.clone()], "\""]);
        copied = word.end;
    }
    let parsed = if bare_words.is_empty() {
        serde_json::from_str(source)
    } else {
        serde_json::from_str(&(quoted + &source[copied..]))
    };
    parsed.map_err(|fault| {
        let line = source.lines().nth(fault.line().saturating_sub(1)).unwrap_or(source);
        let place = &line[line.floor_char_boundary(fault.column().saturating_sub(1))..];
        let cause = fault.to_string();
        let cause = if fault.is_eof() {
            "the value is missing or cut short"
        } else {
            cause.split(" at line ").next().unwrap_or_default()
        };
        text.error_in(place, cause)
    })
}
