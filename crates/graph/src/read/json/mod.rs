//! Node-link JSON as d3, networkx, graphology and Cytoscape write it. Any other JSON goes to [`other_kinds`].

mod element;
mod other_kinds;
mod value;
mod walk;

use std::path::Path;

use rustc_hash::FxHashMap;

use element::{END_NAMES, flatten, is_node, restore_hidden, take};
pub use value::{Dialect, Fields, Value};
use walk::items;
pub use walk::{expect_end, long_value, members, value};

use super::conventions::{brief, some_of};
use super::packages::{dbt, detection, flake};
use super::text::Text;
use crate::graph::{Edge, Interner};
use crate::{Error, Graph, GraphBuilder, Result};

/// A `graph` that is longer than this holds nodes and edges, and not just attributes.
const MOST_ATTRIBUTE_BYTES: usize = 1 << 18;

const ADJACENCY: &str = "this is adjacency JSON; write it in the node-link form";

#[derive(Default)]
struct JsonReader {
    graph: GraphBuilder,
    /// The ends that edges name. Nodes may follow edges, so these are looked up last.
    ends: Interner,
    has_textual_end: bool,
    /// The nodes whose `value` is their id in another form, by that form.
    by_value: FxHashMap<String, u32>,
    directed: Option<bool>,
    /// Edges that state a direction of their own.
    own_directions: Vec<(usize, bool)>,
    has_lists: bool,
    /// The outermost members, until something shows that the file is node-link JSON.
    undecided: Option<Fields>,
    /// What is wrong with those, if it is.
    put_off: Option<Error>,
    /// networkx says `multigraph`, and keeps only attributes under `graph`.
    is_from_networkx: bool,
    /// The file is what `graphmaps export` writes.
    is_export: bool,
}

pub fn read(text: &mut Text<'_>, manifest: Option<&Path>, is_guessed: bool) -> Result<Graph> {
    // These two have `nodes` of their own kind.
    let start = String::from_utf8_lossy(text.ahead(MOST_ATTRIBUTE_BYTES));
    if detection::is_from_dbt(&start) {
        return dbt::read(text);
    } else if detection::is_flake_lock(&start) {
        let lock = long_value(text)?;
        return expect_end(text).and_then(|()| flake::read(&lock, text));
    }
    let mut reader = JsonReader::default();
    if text.skip_space() == Some(b'[') {
        reader.elements(text)?;
    } else {
        reader.undecided = Some(Fields::new());
        reader.document(text, 0)?;
    }
    expect_end(text)?;
    match reader.undecided.take() {
        Some(members) if other_kinds::is_dependency_map(&members) => {
            if is_guessed {
                other_kinds::check_dependency_map(&members, text)?;
            }
            other_kinds::dependency_map(&members, text)
        }
        _ if let Some(fault) = reader.put_off => Err(fault),
        members if !reader.has_lists => other_kinds::read(members.unwrap_or_default(), text, manifest),
        _ => reader.finish(text),
    }
}

impl JsonReader {
    fn document(&mut self, text: &mut Text<'_>, depth: usize) -> Result<()> {
        members(text, |text, key| match (key.to_ascii_lowercase().as_str(), text.skip_space()) {
            ("nodes" | "vertices", Some(b'[')) => self.list(text, key, |own, node, text| own.node(node, None, text)),
            ("edges" | "links", Some(b'[')) => self.list(text, key, Self::edge),
            ("elements", Some(b'[')) => self.list(text, key, Self::element),
            ("adjacency", Some(b'[')) => self.list(text, key, |_, _, text| Err(text.error(ADJACENCY))),
            ("adjacency", _) => Err(text.error(ADJACENCY)),
            ("nodes" | "vertices", Some(b'{')) => {
                (self.has_lists, self.undecided) = (true, None);
                members(text, |text, id| self.node(value(text)?, Some(id), text))
            }
            ("elements", Some(b'{')) if depth < 2 => self.inner_document(text, depth),
            ("graph", Some(b'{')) if depth < 2 && self.is_at_structure(text) => self.inner_document(text, depth),
            _ => {
                let value = if self.undecided.is_some() { long_value(text)? } else { value(text)? };
                self.setting(key, &value);
                if let Some(members) = &mut self.undecided {
                    members.push((key.to_owned(), value));
                }
                text.check_limits(&self.graph)
            }
        })
    }

    fn inner_document(&mut self, text: &mut Text<'_>, depth: usize) -> Result<()> {
        self.undecided = None;
        self.document(text, depth + 1)
    }

    /// Gives each item of the list called `key` to `take`. While it holds only ids, it may be one of a dependency map.
    fn list(
        &mut self,
        text: &mut Text<'_>,
        key: &str,
        take: impl Fn(&mut Self, Value, &Text<'_>) -> Result<()>,
    ) -> Result<()> {
        let mut ids = Vec::new();
        self.has_lists = true;
        items(text, b'[', |text| {
            let item = value(text)?;
            if self.undecided.is_none() || !matches!(item, Value::Text(_) | Value::Number(_)) {
                self.undecided = None;
                return self.put_off.take().map_or_else(|| take(self, item, text), Err);
            }
            ids.push(item.clone());
            if self.put_off.is_none() {
                self.put_off = take(self, item, text).err();
            }
            Ok(())
        })?;
        if let Some(members) = &mut self.undecided {
            members.push((key.to_owned(), Value::List(ids)));
        }
        Ok(())
    }

    /// Whether the `graph` that comes next holds the nodes and edges, as in the JSON Graph Format.
    fn is_at_structure(&self, text: &mut Text<'_>) -> bool {
        if self.has_lists || self.is_from_networkx {
            return false;
        }
        let Some(Value::Object(fields)) =
            Value::parse_start(&String::from_utf8_lossy(text.ahead(MOST_ATTRIBUTE_BYTES)))
        else {
            return true;
        };
        fields.iter().any(|(name, value)| match (name.to_ascii_lowercase().as_str(), value) {
            ("nodes" | "vertices" | "elements", Value::List(_) | Value::Object(_)) => true,
            ("edges" | "links", Value::List(edges)) => matches!(edges.first(), Some(Value::List(_) | Value::Object(_))),
            _ => false,
        })
    }

    /// Takes in what stands beside the lists of nodes and edges.
    fn setting(&mut self, key: &str, value: &Value) {
        match (key.to_ascii_lowercase().as_str(), value) {
            ("directed", Value::Boolean(directed)) => self.directed = Some(*directed),
            ("type", Value::Text(kind)) if kind == "directed" || kind == "undirected" => {
                self.directed = self.directed.or(Some(kind == "directed"));
            }
            ("multigraph", _) => self.is_from_networkx = true,
            ("options", Value::Object(fields)) => {
                for (name, value) in fields {
                    if !matches!(value, Value::Object(_)) {
                        self.setting(name, value);
                    }
                }
            }
            ("graph" | "attributes", Value::Object(fields)) => {
                for (name, value) in fields {
                    if let ("directed", Value::Boolean(directed)) = (name.as_str(), value) {
                        self.directed = self.directed.or(Some(*directed));
                    }
                    value.store(&mut self.graph.attributes, 0, name);
                }
            }
            (_, Value::List(_) | Value::Object(_)) => {}
            (name, value) => {
                self.is_export |= name == "rail_quota";
                value.store(&mut self.graph.attributes, 0, key);
            }
        }
    }

    /// A file that is one list, which mixes nodes and edges or holds only edges.
    fn elements(&mut self, text: &mut Text<'_>) -> Result<()> {
        self.list(text, "", Self::element)
    }

    fn element(&mut self, element: Value, text: &Text<'_>) -> Result<()> {
        if is_node(&element) { self.node(element, None, text) } else { self.edge(element, text) }
    }

    fn node(&mut self, node: Value, id: Option<&str>, text: &Text<'_>) -> Result<()> {
        let known = self.graph.styles.len();
        let (id, mut fields) = match node {
            Value::Object(fields) => {
                let mut fields = flatten(fields);
                let own = ["id", "key", "Id", "ID", "name"].iter().find_map(|&name| {
                    let is_id = |value: &Value| *value != Value::Null && (name != "name" || self.is_free(value));
                    take(&mut fields, |known, value| known == name && is_id(value))
                });
                (id.map(str::to_owned).or(own.map(|id| id.to_id())).unwrap_or_else(|| known.to_string()), fields)
            }
            other => (id.map_or_else(|| other.to_id(), str::to_owned), Vec::new()),
        };
        let node = self.graph.node(&id);
        if node.index() != known {
            return Err(text.error(format!("another node has the id `{}`", brief(&id))));
        }
        if self.is_export {
            restore_hidden(&mut fields, &["regions", "box"], &["rank", "layer"]);
        }
        for (name, value) in &fields {
            // A number there is a measure, and an end that is a number is an index.
            if name == "value" && matches!(value, Value::List(_) | Value::Boolean(_)) {
                self.by_value.insert(value.to_id(), node.0);
            }
            value.store(&mut self.graph.node_attributes, node.0, name);
        }
        text.check_limits(&self.graph)
    }

    /// Where edges give indices, names need not differ.
    fn is_free(&self, name: &Value) -> bool {
        self.graph.ids.find(&name.to_id()).is_none()
    }

    fn edge(&mut self, edge: Value, text: &Text<'_>) -> Result<()> {
        let mut fields = match edge {
            Value::Object(fields) => flatten(fields),
            Value::List(row) if row.len() <= 3 => {
                let third = if matches!(row.get(2), Some(Value::Object(_))) { "data" } else { "weight" };
                flatten(["source", "target", third].map(str::to_owned).into_iter().zip(row).collect())
            }
            _ => return Err(text.error("expected an edge, with a `source` and a `target`")),
        };
        let has = |wanted: &&str| fields.iter().any(|(name, _)| name.eq_ignore_ascii_case(wanted));
        let names = END_NAMES.iter().find(|names| names.iter().all(has));
        let ends = names.map(|names| {
            names.map(|wanted| take(&mut fields, |name, _| name.eq_ignore_ascii_case(wanted)).unwrap_or_default())
        });
        let Some(ends) = ends.filter(|ends| !ends.contains(&Value::Null)) else {
            return Err(text.error("this edge lacks a `source` or a `target`"));
        };
        let [source, target] = ends.map(|end| {
            // d3 replaces an end by the node itself once it has run.
            let end = ["id", "key", "name", "index"].iter().find_map(|name| end.get(name)).unwrap_or(&end);
            self.has_textual_end |= !matches!(end, Value::Number(_));
            self.ends.intern(&end.to_id())
        });
        if self.is_export {
            restore_hidden(&mut fields, &["route", "bends", "curve"], &[]);
        }
        let row = self.graph.edges.len();
        let mut edge = Edge { source, target, directed: true, invisible: false };
        for (name, value) in &fields {
            match (name.as_str(), value) {
                ("undirected", Value::Boolean(flag)) => self.own_directions.push((row, !flag)),
                ("directed", Value::Boolean(flag)) => self.own_directions.push((row, *flag)),
                ("invisible", Value::Boolean(flag)) => edge.invisible = *flag,
                _ => value.store(&mut self.graph.edge_attributes, row as u32, name),
            }
        }
        self.graph.edges.push(edge);
        text.check_limits(&self.graph)
    }

    /// The node of each end, if all ends are the `value` of one. networkx's Cytoscape files make a text of a node's
    /// id, but not of an edge's ends.
    fn ends_by_value(&self) -> Option<Vec<u32>> {
        let node_of = |end: &str| self.graph.ids.find(end).or_else(|| self.by_value.get(end).copied());
        self.ends.strings.iter().map(node_of).collect()
    }

    fn finish(mut self, text: &Text<'_>) -> Result<Graph> {
        let listed = self.graph.styles.len();
        let ends = &self.ends.strings;
        let index = |end: &str| end.parse::<u32>().ok().filter(|&index| (index as usize) < listed);
        let are_ids = ends.iter().all(|end| self.graph.ids.find(end).is_some());
        let by_value = if are_ids { None } else { self.ends_by_value() };
        let are_indices = !are_ids
            && (!self.has_textual_end || ends.iter().all(|end| self.graph.ids.find(end).is_none()))
            && ends.iter().all(|end| index(end).is_some());
        let nodes: Vec<u32> = if let Some(nodes) = by_value {
            nodes
        } else if are_indices {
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
