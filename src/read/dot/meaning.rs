//! What DOT's attributes mean: labels, colours, positions, direction, visibility and clusters.

use super::color;
use super::label::{self, Names};
use super::parser::Parsed;
use super::subgraphs::{ROOT, Subgraphs};
use crate::graph::{Column, ColumnBuilder, Groups, Kind, WHOLE};
use crate::read::text::Text;
use crate::read::{limits, positions};
use crate::{Error, Graph, Result};

pub fn resolve(Parsed { graph: mut builder, subgraphs }: Parsed, text: &Text<'_>) -> Result<Graph> {
    let mut budget = Budget { left: limits::expansion(text.offset()) as usize, file: &text.name };
    let groups = clusters(&subgraphs, builder.styles.len(), &mut budget)?;
    let mut settings = vec![None; groups.names.len()];
    for (&group, node) in groups.of_node.iter().zip(0..).filter(|(group, _)| **group != WHOLE) {
        let setting = *settings[group as usize].get_or_insert_with(|| {
            builder.node_attributes.setting("cluster", &groups.names[group as usize], Kind::Unstated)
        });
        builder.node_attributes.apply(node, setting);
    }
    let mut graph = builder.finish();
    graph.groups = Some(groups).filter(|groups| groups.nesting.len() > 1);
    let name = &subgraphs.all[ROOT as usize].name;
    label_nodes(&mut graph, name, &mut budget)?;
    label_edges(&mut graph, name, &mut budget)?;
    style_nodes(&mut graph);
    style_edges(&mut graph);
    positions::take_pos_attribute(&mut graph, text);
    Ok(graph)
}

/// The clusters that hold any of so many `nodes`, each named by its label or else by its id.
fn clusters(subgraphs: &Subgraphs, nodes: usize, budget: &mut Budget<'_>) -> Result<Groups> {
    let (mut groups, mut group_of) = (Groups::new(nodes), vec![WHOLE]);
    for (subgraph, number) in subgraphs.all.iter().zip(0..).skip(1) {
        let mut group = group_of[subgraph.parent as usize];
        if subgraphs.is_cluster(number) {
            let names = Names { graph: &subgraph.name, ..Names::default() };
            let label = budget.text(subgraph.label.as_deref().unwrap_or_default(), names, false)?;
            group = groups.add(group, if label.is_empty() { subgraph.name.clone() } else { label });
        }
        group_of.push(group);
    }
    for (group, &cluster) in groups.of_node.iter_mut().zip(&subgraphs.node_clusters) {
        *group = group_of[cluster as usize];
    }
    let sizes = groups.sizes();
    groups.retain(|group| sizes[group as usize] > 0);
    Ok(groups)
}

/// Bounds the text that defaults and escapes can multiply to.
struct Budget<'a> {
    left: usize,
    file: &'a str,
}

impl Budget<'_> {
    fn text(&mut self, label: &str, names: Names<'_>, record: bool) -> Result<String> {
        let text = label::plain_text(label, names, record, self.left.min(limits::TOKEN_BYTES));
        let cost = text.as_ref().map_or(0, |text| text.len().max(label.len()));
        match (text, self.left.checked_sub(cost)) {
            (Some(text), Some(left)) => {
                self.left = left;
                Ok(text)
            }
            _ => Err(Error::input(self.file, "its labels expand past the limit for a file of this size")),
        }
    }
}

fn label_nodes(graph: &mut Graph, graph_name: &str, budget: &mut Budget<'_>) -> Result<()> {
    let given = graph.node_attributes.remove("label").unwrap_or_default();
    let (shapes, outer_labels) = (graph.node_attributes.column("shape"), graph.node_attributes.column("xlabel"));
    let mut labels = ColumnBuilder::default();
    for (id, node) in graph.ids.iter().zip(0..) {
        let record = value(shapes, node).ends_with("record");
        let label = given.get(node).filter(|label| !label.is_empty());
        let label = label.or_else(|| outer_labels?.get(node)).unwrap_or("\\N");
        if label == "\\N" && !record && !id.contains(['\\', '&']) {
            continue;
        }
        let text = budget.text(label, Names { graph: graph_name, node: id, ..Names::default() }, record)?;
        if !text.is_empty() && text != id {
            labels.set(node, &text);
        }
    }
    graph.labels = labels.finish();
    Ok(())
}

fn label_edges(graph: &mut Graph, graph_name: &str, budget: &mut Budget<'_>) -> Result<()> {
    let operator = if graph.directed { "->" } else { "--" };
    for (_, column) in graph.edge_attributes.columns.iter_mut().filter(|(name, _)| name.ends_with("label")) {
        let mut resolved = ColumnBuilder::default();
        for (row, label) in column.iter() {
            let edge = graph.edges[row as usize];
            let (tail, head) = (graph.ids.get(edge.source), graph.ids.get(edge.target));
            resolved.set(row, &budget.text(label, Names { graph: graph_name, node: "", tail, head, operator }, false)?);
        }
        *column = resolved.finish();
    }
    Ok(())
}

/// The value in `row`, cut to a length that no keyword or colour passes.
fn value(column: Option<&Column>, row: u32) -> &str {
    let text = column.and_then(|column| column.get(row)).unwrap_or_default();
    &text[..text.floor_char_boundary(200)]
}

fn style_nodes(graph: &mut Graph) {
    let [style, fill, outline, scheme] =
        ["style", "fillcolor", "color", "colorscheme"].map(|name| graph.node_attributes.column(name));
    let mut parsed = rustc_hash::FxHashMap::default();
    for (node_style, node) in graph.styles.iter_mut().zip(0..) {
        let (style, scheme) = (value(style, node), value(scheme, node));
        let filled = ["filled", "striped", "wedged", "radial"].iter().any(|word| style.contains(word));
        let mut color = |column| {
            let text = value(column, node);
            *parsed.entry((text, scheme)).or_insert_with(|| color::parse(text, scheme))
        };
        let (fill, outline) = (if filled { color(fill) } else { None }, color(outline));
        // Behind a box's text, a fill is often next to white, and the outline has the colour.
        node_style.color =
            fill.filter(|fill| fill.is_vivid()).or(outline.filter(|outline| outline.is_vivid())).or(fill).or(outline);
        node_style.invisible = style.contains("invis");
    }
}

fn style_edges(graph: &mut Graph) {
    let direction = graph.edge_attributes.remove("dir");
    let style = graph.edge_attributes.column("style");
    for (edge, row) in graph.edges.iter_mut().zip(0..) {
        edge.invisible = value(style, row).contains("invis");
        match value(direction.as_ref(), row) {
            "back" => (edge.source, edge.target, edge.directed) = (edge.target, edge.source, true),
            "forward" => edge.directed = true,
            "none" | "both" => edge.directed = false,
            _ => {}
        }
    }
    // Splines belong to the drawing that the file came from.
    graph.edge_attributes.remove("pos");
}
