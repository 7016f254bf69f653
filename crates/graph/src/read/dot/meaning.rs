//! What DOT's attributes mean: labels, colours, positions, direction, visibility and clusters.

use super::label::{self, EscapeNames};
use super::parser::{Parsed, is_true};
use super::source::{differing, replace_html, restore_data_names};
use super::subgraphs::{ROOT, Subgraphs};
use super::{cluster_ends, ranks};
use crate::graph::{Attributes, Column, ColumnBuilder, DotSource, Groups, Kind, Strings, WHOLE, dot_color};
use crate::read::text::Text;
use crate::read::{limits, positions};
use crate::{Error, Graph, NodeId, Result};

/// `label_bytes` counts the text of the labels in all graphs of the file.
pub fn resolve(
    Parsed { graph: mut builder, mut subgraphs }: Parsed,
    text: &Text<'_>,
    label_bytes: &mut usize,
) -> Result<Graph> {
    let mut budget = Budget { spent: label_bytes, most: limits::expansion(text.offset()) as usize, file: &text.name };
    let of_subgraphs = subgraphs.take_attributes();
    let inherited = subgraphs.take_inherited();
    let (groups, cluster_attributes) =
        clusters(&subgraphs, [&of_subgraphs, &inherited], builder.styles.len(), &mut budget)?;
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
    let mut source = resolve_labels(&mut graph, name, &mut budget)?;
    source.clusters = cluster_attributes;
    let ranks_clusters = graph.attributes.get(0, "newrank").is_some_and(is_true);
    source.nodes.overlay(DotSource::RANK_SET, ranks::sets(&subgraphs, &inherited, &graph.ids, ranks_clusters));
    source.nodes.overlay("ordering", ranks::orderings(&subgraphs, &inherited));
    style_nodes(&mut graph);
    style_edges(&mut graph, &mut source.edges);
    positions::take_pos_attribute(&mut graph, text);
    restore_data_names(&mut graph.attributes, &mut source.graph);
    restore_data_names(&mut graph.node_attributes, &mut source.nodes);
    restore_data_names(&mut graph.edge_attributes, &mut source.edges);
    graph.dot_source = Some(source);
    Ok(cluster_ends::resolve(graph, text))
}

/// The clusters that hold any of so many `nodes`, each named by its own label or else by its id, and their attributes.
fn clusters(
    subgraphs: &Subgraphs,
    [own, inherited]: [&Attributes; 2],
    nodes: usize,
    budget: &mut Budget<'_>,
) -> Result<(Groups, Attributes)> {
    let mut groups = Groups::new(nodes);
    let mut group_of = vec![WHOLE];
    for (subgraph, number) in subgraphs.all.iter().zip(0..).skip(1) {
        let mut group = group_of[subgraph.parent as usize];
        if subgraphs.is_cluster(number) {
            let (label, kind) = own.column("label").and_then(|labels| labels.get_with_kind(number)).unwrap_or_default();
            let label =
                budget.with_names(label, EscapeNames { graph: &subgraph.name, ..EscapeNames::default() }, kind)?;
            let label = budget.text(&if kind == Kind::Html { label::from_html(&label) } else { label }, None, false)?;
            let name = [label, subgraph.name.clone()].into_iter().find(|name| !name.is_empty());
            group = groups.add(group, name.unwrap_or_else(|| format!("cluster {}", groups.names.len())));
        }
        group_of.push(group);
    }
    for (group, &cluster) in groups.of_node.iter_mut().zip(&subgraphs.node_clusters) {
        *group = group_of[cluster as usize];
    }
    let sizes = groups.sizes();
    let numbers = groups.retain(|group| sizes[group as usize] > 0);
    let new_row = |subgraph: u32| {
        let group = group_of[subgraph as usize] as usize;
        (subgraphs.is_cluster(subgraph) && sizes[group] > 0).then(|| numbers[group])
    };
    let mut attributes = own.renumbered(new_row);
    for (name, column) in inherited.renumbered(new_row).columns {
        attributes.overlay(&name, column);
    }
    Ok((groups, attributes))
}

/// Bounds the text that defaults and escapes can multiply to.
struct Budget<'a> {
    spent: &'a mut usize,
    most: usize,
    file: &'a str,
}

impl Budget<'_> {
    fn text(&mut self, label: &str, node: Option<&str>, record: bool) -> Result<String> {
        self.spend(label, label::plain_text(label, node, record, limits::TOKEN_BYTES))
    }

    fn with_names(&mut self, label: &str, names: EscapeNames<'_>, kind: Kind) -> Result<String> {
        self.spend(label, label::with_names(label, names, kind == Kind::Html, limits::TOKEN_BYTES))
    }

    fn spend(&mut self, label: &str, text: Option<String>) -> Result<String> {
        *self.spent += text.as_ref().map_or(0, |text| text.len().max(label.len()));
        text.filter(|_| *self.spent <= self.most)
            .ok_or_else(|| Error::input(self.file, "its labels expand past the limit for a file of this size"))
    }

    /// Puts the `names` of each row into its labels, since the graph's name is not kept and an edge may be turned
    /// round.
    fn put_names<'n>(&mut self, attributes: &mut Attributes, names: impl Fn(u32) -> EscapeNames<'n>) -> Result<()> {
        let is_named =
            |(name, column): &&(String, Column)| is_label(name) && column.values.iter().any(label::names_others);
        let mut named: Vec<String> = attributes.columns.iter().filter(is_named).map(|(name, _)| name.clone()).collect();
        // The others can name this one.
        named.sort_by_key(|name| name != "label");
        for name in named {
            let mut changed = ColumnBuilder::default();
            let Some(column) = attributes.column(&name) else { continue };
            for (row, _) in column.iter().filter(|(_, written)| label::names_others(written)) {
                let (written, kind) = column.get_with_kind(row).unwrap_or_default();
                let label = attributes.get(row, "label").filter(|_| name != "label");
                changed.set_with_kind(row, &self.with_names(written, EscapeNames { label, ..names(row) }, kind)?, kind);
            }
            attributes.overlay(&name, changed.finish());
        }
        Ok(())
    }

    /// Makes each label plain text. `ids` are those of the rows, if they are nodes.
    fn resolve(&mut self, attributes: &mut Attributes, ids: Option<&Strings>) -> Result<()> {
        for (_, column) in attributes.columns.iter_mut().filter(|(name, _)| is_label(name)) {
            let mut resolved = ColumnBuilder::default();
            for (row, label) in column.iter() {
                resolved.set(row, &self.text(label, ids.map(|ids| ids.get(row)), false)?);
            }
            *column = resolved.finish();
        }
        Ok(())
    }
}

fn is_label(name: &str) -> bool {
    name.ends_with("label") && !name.starts_with(DotSource::DATA_PREFIX)
}

/// Makes every label the text that Graphviz would show. Returns what that loses.
fn resolve_labels(graph: &mut Graph, graph_name: &str, budget: &mut Budget<'_>) -> Result<DotSource> {
    let names = EscapeNames { graph: graph_name, ..EscapeNames::default() };
    let operator = if graph.directed { "->" } else { "--" };
    budget.put_names(&mut graph.attributes, |_| names)?;
    budget.put_names(&mut graph.node_attributes, |_| names)?;
    budget.put_names(&mut graph.edge_attributes, |edge| {
        let edge = graph.edges[edge as usize];
        EscapeNames { edge: Some([graph.ids.get(edge.source), operator, graph.ids.get(edge.target)]), ..names }
    })?;
    let [of_graph, mut of_nodes, of_edges] =
        [&mut graph.attributes, &mut graph.node_attributes, &mut graph.edge_attributes].map(replace_html);
    label_nodes(graph, of_nodes.column("label"), budget)?;
    budget.resolve(&mut graph.attributes, None)?;
    budget.resolve(&mut graph.node_attributes, Some(&graph.ids))?;
    budget.resolve(&mut graph.edge_attributes, None)?;

    // A node without a label of its own may have been given its `xlabel`, or the fields of its id.
    let mut labels = ColumnBuilder::default();
    for (node, _) in graph.labels.iter() {
        labels.set(node, DotSource::NODE_NAME);
    }
    labels.copy(&of_nodes.remove("label").unwrap_or_default(), Some);
    of_nodes.overlay("label", labels.finish());
    let of_node = |name: &str, node| match name {
        "label" if graph.labels.get(node).is_none() && of_nodes.get(node, name) == Some(DotSource::NODE_NAME) => {
            Some(DotSource::NODE_NAME)
        }
        "label" => Some(graph.label(NodeId(node))),
        _ => graph.node_attributes.get(node, name),
    };
    Ok(DotSource {
        graph: differing(&of_graph, |name, row| graph.attributes.get(row, name)),
        nodes: differing(&of_nodes, of_node),
        edges: differing(&of_edges, |name, edge| graph.edge_attributes.get(edge, name)),
        ..DotSource::default()
    })
}

fn label_nodes(graph: &mut Graph, written: Option<&Column>, budget: &mut Budget<'_>) -> Result<()> {
    let given = graph.node_attributes.remove("label").unwrap_or_default();
    let shapes = graph.node_attributes.column("shape");
    let outer_labels = graph.node_attributes.column("xlabel");
    let mut labels = ColumnBuilder::default();
    for (id, node) in graph.ids.iter().zip(0..) {
        let record = value(shapes, node).ends_with("record");
        let label = given.get(node).unwrap_or(DotSource::NODE_NAME);
        // A node that shows no text of its own goes by its `xlabel`.
        let is_blank = label.is_empty() || (label == DotSource::NODE_NAME && value(shapes, node) == "point");
        let outer = || outer_labels.and_then(|labels| labels.get(node)).filter(|label| !label.is_empty());
        let label = if is_blank { outer().unwrap_or(DotSource::NODE_NAME) } else { label };
        if label == DotSource::NODE_NAME && !record && !id.contains(['\\', '&']) {
            continue;
        }
        let markup = written.and_then(|labels| labels.get_with_kind(node)).filter(|(_, kind)| *kind == Kind::Html);
        let fields = markup.filter(|_| record).map(|(markup, _)| label::from_html_record(markup));
        let text = budget.text(fields.as_deref().unwrap_or(label), Some(id), record)?;
        if !text.is_empty() && text != id {
            labels.set(node, &text);
        }
    }
    graph.labels = labels.finish();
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
        let style = value(style, node);
        let scheme = value(scheme, node);
        let filled = ["filled", "striped", "wedged", "radial"].iter().any(|word| style.contains(word));
        let mut color = |column| {
            // Most nodes have none, and need not be looked up.
            let text = Some(value(column, node)).filter(|text| !text.is_empty())?;
            *parsed.entry((text, scheme)).or_insert_with(|| dot_color::parse(text, scheme))
        };
        let fill = if filled { color(fill) } else { None };
        let outline = color(outline);
        // Behind a box's text, a fill is often next to white, and the outline has the colour.
        node_style.color =
            fill.filter(|fill| fill.is_vivid()).or(outline.filter(|outline| outline.is_vivid())).or(fill).or(outline);
        node_style.invisible = style.contains("invis");
    }
}

fn style_edges(graph: &mut Graph, source: &mut Attributes) {
    let direction = graph.edge_attributes.remove("dir");
    let style = graph.edge_attributes.column("style");
    let arrows = DotSource::ARROWS.map(|name| graph.edge_attributes.column(name));
    for (edge, row) in graph.edges.iter_mut().zip(0..) {
        edge.invisible = value(style, row).contains("invis");
        match value(direction.as_ref(), row) {
            "back" => (edge.source, edge.target, edge.directed) = (edge.target, edge.source, true),
            "forward" => edge.directed = true,
            // Tools write this to get a mark at each end, as for "one" and "many". The edge still leads one way.
            "both" if DotSource::are_unlike(arrows.map(|column| value(column, row))) => {}
            "none" | "both" => edge.directed = false,
            _ => {}
        }
    }
    // What stood at the head of an edge that points back is now at its tail.
    for pair in DotSource::AT_NODES.into_iter().chain([DotSource::ARROWS]) {
        for attributes in [&mut graph.edge_attributes, &mut *source] {
            attributes.swap(pair, |edge| value(direction.as_ref(), edge) == "back");
        }
    }
    source.overlay("dir", direction.unwrap_or_default());
    // A spline belongs to the drawing that the file came from, and says nothing of its edge.
    source.overlay("pos", graph.edge_attributes.remove("pos").unwrap_or_default());
}
