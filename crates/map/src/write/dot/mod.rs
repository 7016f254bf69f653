//! DOT with a `pos` for each node, which `neato -n` draws.

mod settings;
pub mod strings;

use std::io::{self, Write};

use rustc_hash::FxHashSet;
use settings::{Owner, Settings};
use strings::{id, label};

use super::keys;
use graphmaps_graph::csr::Csr;
use graphmaps_graph::geometry::Point;
use graphmaps_graph::graph::{DotSource, Groups, WHOLE};
use graphmaps_graph::{Graph, NodeId};

pub fn write(graph: &Graph, positions: &[Point], out: &mut dyn Write) -> io::Result<()> {
    let source = graph.dot_source.as_ref();
    writeln!(out, "{} {{", if graph.directed { "digraph" } else { "graph" })?;
    for setting in Settings::of(Owner::Graph, &graph.attributes, source.map(|source| &source.graph), 0).pairs() {
        writeln!(out, "  {setting};")?;
    }
    for (node, &position) in graph.nodes().zip(positions) {
        writeln!(out, "  {}{};", id(graph.id(node)), node_settings(graph, node, position).list())?;
    }
    if let Some(groups) = &graph.groups {
        write_clusters(graph, groups, out)?;
    }
    write_rank_sets(graph, out)?;
    let clashing_keys = keys::clashing(graph);
    for edge in 0..graph.edge_count() as u32 {
        writeln!(out, "  {};", edge_statement(graph, edge, clashing_keys.contains(&edge)))?;
    }
    writeln!(out, "}}")
}

fn node_settings(graph: &Graph, node: NodeId, position: Point) -> Settings {
    let source = graph.dot_source.as_ref().map(|source| &source.nodes);
    let mut settings = Settings::of(Owner::Node, &graph.node_attributes, source, node.0);
    let style = graph.styles[node.index()];
    let text = graph.label(node);
    if source.is_some_and(|source| source.get(node.0, DotSource::RANK_SET).is_some()) {
        settings.remove(DotSource::RANK_SET);
    }
    settings.set("pos", format!("\"{},{}\"", position.x, position.y));
    if settings.get("label").is_none() {
        // Graphviz takes an id that starts with `%` for one of its own, and would show a number.
        if text != graph.id(node) || text.contains(['\\', '&']) || text.starts_with('%') {
            settings.set("label", label(text));
        }
        // A record would split this plain text into fields.
        let is_record = settings.get("shape").is_some_and(|shape| shape.ends_with("record\""));
        if is_record && text.contains(['{', '}', '|', '<', '>']) {
            settings.set("shape", id("box"));
        }
    }
    if let Some(color) = style
        .color
        .filter(|_| source.is_none() || ["color", "fillcolor"].iter().all(|name| settings.get(name).is_none()))
    {
        settings.set("color", id(&color.to_string()));
    }
    if style.invisible && (source.is_none() || settings.get("style").is_none()) {
        settings.set("style", id("invis"));
    }
    if graph.groups.is_some() {
        settings.remove("cluster");
    }
    settings
}

fn edge_statement(graph: &Graph, row: u32, has_clashing_key: bool) -> String {
    let edge = graph.edges[row as usize];
    let source = graph.dot_source.as_ref().map(|source| &source.edges);
    let mut settings = Settings::of(Owner::Edge, &graph.edge_attributes, source, row);
    let mut ends = [edge.source, edge.target];
    let has_unlike_ends =
        DotSource::are_unlike(DotSource::ARROWS.map(|name| graph.edge_attributes.get(row, name).unwrap_or_default()));
    // What the source said still holds unless a flag has changed the direction since.
    match (source.and_then(|source| source.get(row, "dir")), edge.directed, graph.directed) {
        (Some("back"), true, _) => {
            ends.reverse();
            for pair in DotSource::AT_NODES.into_iter().chain([DotSource::ARROWS]) {
                settings.swap(pair);
            }
        }
        (Some("both"), false, _) => {}
        (Some("both"), true, true) if has_unlike_ends => {}
        (_, false, true) => settings.set("dir", id("none")),
        (_, true, false) => settings.set("dir", id("forward")),
        _ => _ = settings.remove("dir"),
    }
    if edge.invisible && (source.is_none() || settings.get("style").is_none()) {
        settings.set("style", id("invis"));
    }
    if has_clashing_key {
        settings.hide("key");
    }
    let [tail, head] = ends.map(|end| id(graph.ids.get(end)));
    format!("{tail} {} {head}{}", if graph.directed { "->" } else { "--" }, settings.list())
}

fn write_rank_sets(graph: &Graph, out: &mut dyn Write) -> io::Result<()> {
    let Some(sets) = graph.dot_source.as_ref().and_then(|source| source.nodes.column(DotSource::RANK_SET)) else {
        return Ok(());
    };
    let members = Csr::group(sets.values.len(), sets.cells.iter().map(|&(node, set)| (set, node)));
    for (set, members) in sets.values.iter().zip(members.rows()).filter(|(_, members)| !members.is_empty()) {
        let ids: Vec<String> = members.iter().map(|&node| id(graph.ids.get(node))).collect();
        writeln!(out, "  {{ rank={}; {}; }}", id(set.split(' ').next().unwrap_or_default()), ids.join("; "))?;
    }
    Ok(())
}

fn write_clusters(graph: &Graph, groups: &Groups, out: &mut dyn Write) -> io::Result<()> {
    let parts = groups.nesting.parts();
    let sizes = groups.sizes();
    let members = Csr::group(groups.nesting.len(), groups.of_node.iter().copied().zip(0u32..));
    let mut names = FxHashSet::default();
    // A group to open, or none to close the last. Unlike a recursion, this takes any depth.
    let mut steps: Vec<Option<u32>> = parts[WHOLE].iter().rev().copied().map(Some).collect();
    while let Some(step) = steps.pop() {
        let Some(group) = step else {
            writeln!(out, "  }}")?;
            continue;
        };
        if sizes[group as usize] == 0 {
            continue;
        }
        let (mut name, settings) = cluster_heading(graph, groups, group);
        while !names.insert(name.clone()) {
            name = format!("{name}_{group}");
        }
        writeln!(out, "  subgraph {} {{\n    graph{};", id(&name), settings.list())?;
        for &node in &members[group] {
            writeln!(out, "    {};", id(graph.ids.get(node)))?;
        }
        steps.push(None);
        steps.extend(parts[group].iter().rev().copied().map(Some));
    }
    Ok(())
}

/// A cluster's id and attributes.
fn cluster_heading(graph: &Graph, groups: &Groups, group: u32) -> (String, Settings) {
    let written = graph.dot_source.as_ref().map(|source| &source.clusters);
    let name = written.and_then(|written| written.get(group, DotSource::CLUSTER_ID)).filter(|name| !name.is_empty());
    let mut settings = Settings::of(Owner::Graph, &Default::default(), written, group);
    settings.remove(DotSource::CLUSTER_ID);
    if settings.get("label").is_none() {
        // Without one, it would take the label of the graph round it.
        let text = if written.is_some() { id("") } else { label(&groups.names[group as usize]) };
        settings.set("label", text);
    }
    (name.map_or_else(|| format!("cluster_{group}"), str::to_owned), settings)
}
