//! Signs that a table was not the list of edges that it was read as.

use rustc_hash::FxHashSet;

use super::row::{BLANKS, is_number};
use super::sample::Sample;
use super::shape::TableShape;
use crate::Graph;
use crate::read::conventions::brief;
use crate::read::text::Text;

/// Warns if the first row is an edge between two words that no other row mentions.
pub fn first_row(graph: &Graph, text: &Text<'_>) {
    let Some((first, rest)) = graph.edges.split_first() else { return };
    let ends = [first.source, first.target];
    let alone = !rest.iter().any(|edge| ends.contains(&edge.source) || ends.contains(&edge.target));
    let [source, target] = ends.map(|node| brief(graph.ids.get(node)));
    if alone && !rest.is_empty() && !is_number(&source) && !is_number(&target) {
        text.note(format_args!(
            "the first row was read as an edge from `{source}` to `{target}`; if it is a header, use --header yes"
        ));
    }
}

/// Warns if each node has one row, and the rows differ in length or hold more nodes, as those of an adjacency list do.
pub fn lists(graph: &Graph, sample: &Sample, shape: &TableShape, text: &Text<'_>) {
    let body = sample.body(shape.skipped_lines);
    let are_numbers = body.holds_numbers(0);
    let could_be_ids = body.column(2).all(|cell| is_number(cell) == are_numbers && !cell.starts_with('{'));
    if body.distinct(0).len() < body.0.len() || body.column(2).next().is_none() || !could_be_ids {
        return;
    }
    let widths = || body.0.iter().map(|row| row.len()).filter(|&width| width >= 2);
    let least = widths().min().unwrap_or(0);
    let most = widths().max().unwrap_or(0);
    let thirds = body.distinct(2);
    // Small weights are ids by chance.
    let names_nodes =
        (!are_numbers || most > 3) && graph.ids.iter().filter(|id| thirds.contains(id)).count() * 2 > thirds.len();
    let sign = match (least < most, names_nodes) {
        (true, _) => format!("its rows have from {least} to {most} cells"),
        (false, true) => "its third column names nodes too".to_owned(),
        (false, false) => return,
    };
    text.note(format_args!("{sign}, but each row was read as one edge; if they list neighbours, use --format adjlist"));
}

/// Warns if no target is also a source, while another column looks more like an end.
pub fn ends(graph: &Graph, sample: &Sample, shape: &TableShape, text: &Text<'_>) {
    let mut is_source = vec![false; graph.node_count()];
    let mut is_target = vec![false; graph.node_count()];
    for edge in &graph.edges {
        (is_source[edge.source as usize], is_target[edge.target as usize]) = (true, true);
    }
    if graph.edge_attributes.columns.is_empty() || is_source.iter().zip(&is_target).any(|(&a, &b)| a && b) {
        return;
    }
    let ids_of = |flags: &[bool]| -> FxHashSet<&str> {
        graph.ids.iter().zip(flags).filter(|(_, flag)| **flag).map(|(id, _)| id).collect()
    };
    let sources = ids_of(&is_source);
    let targets = ids_of(&is_target);
    let advice = if sample.delimiter == BLANKS { ", and if ids hold spaces, put quotes round them" } else { "" };
    for (place, name) in shape.columns.names.iter().enumerate() {
        let Some(column) = graph.edge_attributes.column(name) else { continue };
        let names = |ids: &FxHashSet<&str>| {
            column.values.iter().filter(|value| ids.contains(value)).count() * 4 >= column.values.len()
        };
        let has_few_targets = targets.len() * 2 <= graph.edge_count().min(column.values.len());
        let (doubt, kept) = match column.is_numeric() {
            // Small numbers are ids by chance.
            true if !(has_few_targets && names(&sources) && column.values.len() > 10) => continue,
            _ if has_few_targets => (format!("the column of targets has few values ({})", targets.len()), shape.source),
            _ if names(&sources) => {
                (format!("no target is a source, but column {} names some", place + 1), shape.source)
            }
            _ if names(&targets) => {
                (format!("no source is a target, but column {} names some", place + 1), shape.target)
            }
            _ => continue,
        };
        let columns = format!("{},{}", kept.min(place) + 1, kept.max(place) + 1);
        return text
            .note(format_args!("{doubt}; if the ends are other columns, name them as in --columns {columns}{advice}"));
    }
}

/// Neo4j numbers the nodes of each kind anew, and says so as in `:START_ID(Person)` and `:END_ID(Film)`.
pub fn kinds_of_ids(sample: &Sample, shape: &TableShape, text: &Text<'_>) {
    let kind = |column: usize| Some(shape.header.as_ref()?.get(column)?.split_once("_ID(")?.1);
    if kind(shape.source) != kind(shape.target)
        && sample.body(shape.skipped_lines).shared(shape.source, shape.target) > 0
    {
        text.note("its sources and targets are of two kinds but share ids, and each id was read as one node");
    }
}

/// Whether the first so many `edges` were the nodes of a TGF file, each with its label, and the others its edges.
pub fn were_nodes(graph: &Graph, edges: usize) -> bool {
    let (above, below) = graph.edges.split_at(edges);
    let listed: FxHashSet<u32> = above.iter().map(|edge| edge.source).collect();
    let is_label = |target: &u32| !listed.contains(target);
    !below.is_empty()
        && listed.len() == above.len()
        && above.iter().map(|edge| edge.target).filter(is_label).count() * 2 > above.len()
        && below.iter().all(|edge| listed.contains(&edge.source) && listed.contains(&edge.target))
}
