//! Attribute names that tools agree on for labels, positions and colours.

use super::positions;
use super::text::Text;
use crate::Graph;
use crate::graph::{Column, ColumnBuilder, Rgb, parse_number};

pub const LABEL_NAMES: [&str; 2] = ["name", "title"];

/// Gives the usual node attributes their meaning. What a node already has is replaced.
/// `names` are those of the attributes that `text` has given.
/// A node without a label takes the first of the `label_names` that it has.
pub fn apply(graph: &mut Graph, names: &[String], label_names: &[&str], text: &Text<'_>) {
    take_labels(graph, label_names);
    take_colors(graph);
    positions::take_pos_attribute(graph, text);
    positions::take_coordinates(graph, names, text);
}

pub fn note_odd_weights(graph: &Graph, text: &Text<'_>) {
    if let Some(column) = graph.edge_attributes.column_ignoring_case("weight") {
        let mut odd = column.iter().filter(|(_, value)| !value.is_empty() && parse_number(value).is_none());
        if let Some((edge, value)) = odd.next() {
            let edge = edge + 1;
            let value = brief(value);
            text.note(format_args!("the weight of edge {edge}, `{value}`, is no number; such edges count as 1"));
        }
    }
}

pub fn take_column(graph: &mut Graph, name: &str) -> Option<Column> {
    let found = graph.node_attributes.names().find(|known| known.eq_ignore_ascii_case(name))?.to_owned();
    graph.node_attributes.remove(&found)
}

fn take_labels(graph: &mut Graph, label_names: &[&str]) {
    let given = take_column(graph, "label");
    let others = label_names.iter().filter_map(|name| graph.node_attributes.column_ignoring_case(name));
    let sources: Vec<&Column> = given.iter().chain([&graph.labels]).chain(others).collect();
    let mut labels = ColumnBuilder::default();
    for (id, node) in graph.ids.iter().zip(0..) {
        let label = sources.iter().filter_map(|column| column.get(node)).map(str::trim).find(|text| !text.is_empty());
        if let Some(label) = label.filter(|&label| label != id) {
            labels.set(node, label);
        }
    }
    graph.labels = labels.finish();
}

fn take_colors(graph: &mut Graph) {
    let [red, green, blue] = ["r", "g", "b"].map(|name| graph.node_attributes.column(name));
    let named = ["color", "colour", "fill", "fillcolor"].map(|name| graph.node_attributes.column_ignoring_case(name));
    for (style, node) in graph.styles.iter_mut().zip(0..) {
        let channel = |column: Option<&Column>| column?.get(node)?.parse::<u8>().ok();
        let by_name = named.iter().flatten().find_map(|column| Rgb::from_css_name(column.get(node)?));
        style.color = by_name.or_else(|| Some(Rgb([channel(red)?, channel(green)?, channel(blue)?]))).or(style.color);
    }
}

/// What Graphviz calls the arrowhead that yEd calls `name`.
pub fn arrow_name(name: &str) -> String {
    let same = match name {
        "" | "none" | "diamond" => name,
        "white_delta" => "onormal",
        "white_diamond" => "odiamond",
        "plain" => "vee",
        "circle" => "dot",
        "transparent_circle" => "odot",
        "t_shape" | "dash" | "crows_foot_one" => "tee",
        _ if name.starts_with("crows_foot_many") => "crow",
        _ => "normal",
    };
    same.to_owned()
}

/// `name`, with the first number behind it that makes it one that is not taken.
pub fn unused_name(name: &str, mut is_taken: impl FnMut(&str) -> bool) -> String {
    let mut unused = name.to_owned();
    let mut number = 1;
    while is_taken(&unused) {
        number += 1;
        unused = format!("{name}_{number}");
    }
    unused
}

/// The first few of `names`, for a message.
pub fn some_of<'a>(names: impl ExactSizeIterator<Item = &'a str>) -> String {
    const SHOWN: usize = 5;
    let more = names.len().saturating_sub(SHOWN);
    let shown = names.take(SHOWN).map(|name| format!("`{}`", brief(name))).collect::<Vec<_>>().join(", ");
    if more > 0 { format!("{shown} and {more} more") } else { shown }
}

/// The start of `text`, safe to print in a message.
pub fn brief(text: &str) -> String {
    text.chars().take(60).map(|c| if c.is_control() { ' ' } else { c }).collect()
}

/// Notes the nodes that only edges mention, in a format that declares its nodes.
#[derive(Default)]
pub struct Declared(Vec<bool>);

impl Declared {
    /// Returns false if `node` was declared before.
    pub fn declare(&mut self, node: crate::NodeId) -> bool {
        self.0.resize(self.0.len().max(node.index() + 1), false);
        !std::mem::replace(&mut self.0[node.index()], true)
    }

    pub fn note_missing(&self, graph: &Graph, text: &Text<'_>) {
        let missing: Vec<_> = graph.nodes().filter(|node| self.0.get(node.index()) != Some(&true)).collect();
        if !missing.is_empty() && !self.0.is_empty() {
            let names = some_of(missing.iter().map(|&node| graph.id(node)));
            text.note(format_args!("edges name nodes that it does not list, which were added: {names}"));
        }
    }
}
