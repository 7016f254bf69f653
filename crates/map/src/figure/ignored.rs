//! Notes on what a DOT file asks for that changes its picture, and that is not drawn as Graphviz would.

use std::collections::BTreeSet;

use super::DotAttributes;
use super::colors::Ink;
use super::shape::NodeShape;
use graphmaps_graph::Graph;
use graphmaps_graph::graph::{Attributes, DotSource, on_one_line};

/// A note lists so many values.
const MOST_LISTED: usize = 5;
/// In characters.
const LONGEST_LISTED: usize = 40;
const COLORS: [&str; 6] = ["color", "fillcolor", "fontcolor", "pencolor", "bgcolor", "labelfontcolor"];
/// Unknown values are looked for in so many rows, since a default repeats them in every one.
const MOST_ROWS: usize = 100_000;

pub fn notes(graph: &Graph) -> Vec<String> {
    let Some(source) = &graph.dot_source else { return Vec::new() };
    let of_graph = DotAttributes::of_graph(graph);
    let has = |attributes: &Attributes, name: &str, counts: &dyn Fn(&str) -> bool| {
        attributes.column(name).is_some_and(|column| column.iter().any(|(_, value)| counts(value)))
    };
    let is_set = |value: &str| !value.is_empty();
    let is_laid_out = graph.is_laid_out_by_graphviz();
    let is_turned = of_graph.number("rotate") == Some(90.0)
        || of_graph.flag("landscape") == Some(true)
        || of_graph.initial("orientation") == Some('l');
    let ignored = [
        (
            !is_laid_out && of_graph.flag("concentrate") == Some(true),
            "`concentrate` is ignored: each edge has its own line",
        ),
        (
            !is_laid_out && ["samehead", "sametail"].iter().any(|name| has(&graph.edge_attributes, name, &is_set)),
            "`samehead` and `sametail` are ignored: each edge has its own end",
        ),
        (of_graph.get("splines") == Some("none"), "`splines=none` is ignored: the edges are drawn"),
        (of_graph.get("layers").is_some(), "`layers` is ignored: all layers are drawn together"),
        (is_turned, "`rotate` and `landscape` are ignored: the drawing is upright"),
        (
            graph.groups.is_some() && matches!(of_graph.get("clusterrank"), Some("none" | "global")),
            "`clusterrank` is ignored: the clusters are drawn",
        ),
        (
            !is_laid_out && matches!(of_graph.get("layout"), Some("circo" | "twopi" | "osage" | "patchwork")),
            "the file's `layout` is ignored; to get it, open the output of `dot -Tdot`",
        ),
    ];
    let mut notes: Vec<String> = ignored.into_iter().filter(|found| found.0).map(|found| found.1.to_owned()).collect();

    let shapes =
        rows_with(&graph.node_attributes, "shape").filter_map(|node| DotAttributes::of_node(graph, node).get("shape"));
    let is_unknown = |name: &&str| !["polygon", "custom"].contains(name) && NodeShape::named(name).is_none();
    notes.extend(
        listed(shapes.collect::<BTreeSet<_>>().into_iter().filter(is_unknown))
            .map(|names| format!("these shapes are drawn as boxes: {names}")),
    );
    notes.extend(
        listed(unknown_colors(graph, source).into_iter())
            .map(|names| format!("these are no colours that Graphviz knows, and are left out: {names}")),
    );
    notes
}

fn rows_with<'a>(attributes: &'a Attributes, name: &str) -> impl Iterator<Item = u32> + use<'a> {
    attributes.column(name).into_iter().flat_map(|column| column.iter().map(|(row, _)| row)).take(MOST_ROWS)
}

fn unknown_colors<'a>(graph: &'a Graph, source: &'a DotSource) -> BTreeSet<&'a str> {
    type Owner<'a> = fn(&'a Graph, u32) -> DotAttributes<'a>;
    let owners: [(&Attributes, Owner<'a>); 4] = [
        (&graph.attributes, |graph, _| DotAttributes::of_graph(graph)),
        (&graph.node_attributes, DotAttributes::of_node),
        (&graph.edge_attributes, DotAttributes::of_edge),
        (&source.clusters, DotAttributes::of_cluster),
    ];
    let mut seen = rustc_hash::FxHashSet::default();
    let mut unknown = BTreeSet::new();
    for ((table, owner), name) in owners.into_iter().flat_map(|owner| COLORS.map(|name| (owner, name))) {
        for attributes in rows_with(table, name).map(|row| owner(graph, row)) {
            let Some(text) = attributes.get(name).filter(|text| seen.insert((*text, attributes.get("colorscheme"))))
            else {
                continue;
            };
            if attributes.parse_colors(text).parts.iter().any(|part| part.0 == Ink::Usual) {
                unknown.insert(text);
            }
        }
    }
    unknown
}

fn listed<'a>(values: impl Iterator<Item = &'a str>) -> Option<String> {
    let quoted = |value: &str| format!("`{}`", on_one_line(&value.chars().take(LONGEST_LISTED).collect::<String>()));
    let mut names: Vec<String> = values.take(MOST_LISTED + 1).map(quoted).collect();
    if let Some(last) = names.get_mut(MOST_LISTED) {
        "and more".clone_into(last);
    }
    (!names.is_empty()).then(|| names.join(", "))
}
