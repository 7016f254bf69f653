//! Tables that a program holds in memory, column by column. Their columns mean what those of a file mean.

use std::collections::BTreeSet;

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::conventions::{self, brief, some_of, unused_name};
use super::text::Text;
use super::{complete, decode, limits, positions, table};
use crate::graph::Attributes;
use crate::series::{Series, Values, to_attribute};
use crate::{Error, Graph, GraphBuilder, NodeId, Progress, ReadOptions, Result};

const EDGE_TABLE: &str = "the table of edges";
const NODE_TABLE: &str = "the table of nodes";
/// So many ends of edges are looked for in each column that may hold the ids.
const SAMPLE: usize = 1000;
const ROWS_AT_ONCE: usize = 1 << 16;

impl Series<'_> {
    /// The places of the two columns whose `names` say that they hold the ends of edges, such as `from` and `to`.
    pub fn find_ends<'a>(names: impl IntoIterator<Item = &'a str>) -> Option<[usize; 2]> {
        table::named_ends(names.into_iter()).map(Into::into)
    }

    /// The place of the column of `nodes` that holds most of the ids in the columns of `ends`, if one holds any.
    pub fn find_ids(nodes: &[Series<'_>], ends: &[Series<'_>]) -> Option<usize> {
        let mut buffer = String::new();
        let mut sample = FxHashSet::default();
        for Series { values, .. } in ends {
            let rows = (0..values.len()).step_by(values.len().div_ceil(SAMPLE).max(1));
            sample.extend(rows.filter_map(|row| values.text(row, &mut buffer).map(str::to_owned)));
        }
        let hits = |&column: &usize| {
            let values = &nodes[column].values;
            let mut buffer = String::new();
            let found = (0..values.len()).filter_map(|row| sample.get(values.text(row, &mut buffer)?));
            found.collect::<FxHashSet<_>>().len()
        };
        let likelihood = |&column: &usize| table::likelihood_of_ids(&nodes[column].name);
        if sample.is_empty() {
            return (0..nodes.len()).rev().max_by_key(likelihood);
        }
        let scored: Vec<_> = (0..nodes.len()).into_par_iter().map(|column| (hits(&column), column)).collect();
        let matching = scored.into_iter().rev().filter(|&(hits, _)| hits > 0);
        matching.max_by_key(|(hits, column)| (*hits, likelihood(column))).map(|(_, column)| column)
    }
}

/// The first two columns of `edges` hold their ends, and the first of any `nodes` their ids.
pub fn read(edges: &[Series<'_>], nodes: &[Series<'_>], options: &ReadOptions, progress: &Progress) -> Result<Graph> {
    progress.begin("Reading")?;
    check_size(edges, limits::EDGES, EDGE_TABLE)?;
    check_size(nodes, limits::NODES, NODE_TABLE)?;
    let [source, target, others @ ..] = edges else {
        return Err(Error::input(EDGE_TABLE, "it needs a column of sources and one of targets"));
    };
    // The conventions report through a text, though they read none.
    let [of_edges, of_nodes] =
        [EDGE_TABLE, NODE_TABLE].map(|name| decode(std::io::empty(), name, None, options, progress));
    let (of_edges, of_nodes) = (of_edges?, of_nodes?);

    let mut builder = GraphBuilder::new(options.directed.unwrap_or(true));
    let node_of_row = nodes.first().map(|ids| add_nodes(&ids.values, &mut builder, &of_nodes)).unwrap_or_default();
    let ends = [&source.values, &target.values];
    let edge_of_row = number_whole_rows(ends);
    let (lone, (edge_attributes, node_attributes)) = rayon::join(
        || add_edges(ends, &node_of_row, &mut builder, progress),
        || (attributes(others, &edge_of_row), attributes(nodes.get(1..).unwrap_or_default(), &node_of_row)),
    );
    let lone = lone?;
    let mut graph = Graph { node_attributes, edge_attributes, ..builder.finish() };
    if !lone.is_empty() {
        let names = some_of(BTreeSet::from_iter(&lone).into_iter().map(|&node| graph.id(node)));
        of_edges.note(format_args!("rows that lack an end were read as a node without an edge: {names}"));
    }
    let empty_rows = edge_of_row.len() - graph.edge_count() - lone.len();
    if empty_rows > 0 {
        of_edges.note(format_args!("{empty_rows} of its rows have neither end, and were skipped"));
    }
    if let Some(ids) = nodes.first() {
        check_ids_match(&graph, &node_of_row, &ids.name)?;
    }
    let names: Vec<String> = graph.node_attributes.names().map(str::to_owned).collect();
    conventions::apply(&mut graph, &names, &conventions::LABEL_NAMES, &of_nodes);
    conventions::note_odd_weights(&graph, &of_edges);
    positions::drop_if_all_equal(&mut graph, &of_nodes);
    table::apply_type_column(&mut graph);
    complete(graph, "the graph", options, progress)
}

fn check_size(columns: &[Series<'_>], most_rows: usize, table: &str) -> Result<()> {
    let Some(first) = columns.first() else { return Ok(()) };
    let rows = first.values.len();
    let cause = match columns.iter().find(|column| column.values.len() != rows) {
        Some(odd) => {
            format!("`{}` has {} rows, and `{}` has {rows}", brief(&odd.name), odd.values.len(), brief(&first.name))
        }
        None if rows > most_rows => limits::past(most_rows, "rows"),
        None if columns.len() > limits::ATTRIBUTE_NAMES => limits::past(limits::ATTRIBUTE_NAMES, "columns"),
        None => return Ok(()),
    };
    Err(Error::input(table, cause))
}

/// Returns the node of each row that has an id.
fn add_nodes(ids: &Values<'_>, builder: &mut GraphBuilder, text: &Text<'_>) -> Vec<Option<u32>> {
    let mut buffer = String::new();
    let mut listed = conventions::Declared::default();
    let nodes: Vec<_> = (0..ids.len()).map(|row| Some(builder.node(ids.text(row, &mut buffer)?).0)).collect();
    let repeated: Vec<u32> = nodes.iter().flatten().copied().filter(|&node| !listed.declare(NodeId(node))).collect();
    if !repeated.is_empty() {
        let names = some_of(repeated.iter().map(|&node| builder.ids.strings.get(node)));
        text.note(format_args!("the last row counts for nodes that have several: {names}"));
    }
    let blank_rows = nodes.iter().filter(|node| node.is_none()).count();
    if blank_rows > 0 {
        text.note(format_args!("{blank_rows} of its rows have no id, and were skipped"));
    }
    nodes
}

/// The edge that each row becomes, if it has both ends.
fn number_whole_rows(ends: [&Values<'_>; 2]) -> Vec<Option<u32>> {
    let mut numbers = 0..;
    (0..ends[0].len()).map(|row| ends.iter().all(|end| end.is_given(row)).then(|| numbers.next())?).collect()
}

/// Returns the node of each row that has only one end.
fn add_edges(
    ends: [&Values<'_>; 2],
    node_of_row: &[Option<u32>],
    builder: &mut GraphBuilder,
    progress: &Progress,
) -> Result<Vec<NodeId>> {
    let rows = ends[0].len();
    let mut buffer = String::new();
    let mut lone = Vec::new();
    builder.edges.reserve(rows);
    for start in (0..rows).step_by(ROWS_AT_ONCE) {
        progress.advance(start as f64 / rows as f64)?;
        let block = start..rows.min(start + ROWS_AT_ONCE);
        // Most ids are known by now, and looking them up is most of the work. That can be done on all threads.
        let look_up =
            |buffer: &mut String, row: usize| ends.map(|column| known_node(column, row, node_of_row, builder, buffer));
        let known: Vec<_> = block.clone().into_par_iter().map_init(String::new, look_up).collect();
        for (row, known) in block.zip(known) {
            let mut node_at = |end: usize| match (known[end], ends[end]) {
                (Some(node), _) => Ok(Some(NodeId(node))),
                (None, Values::Nodes(indexes)) => {
                    Err(Error::input(EDGE_TABLE, format!("in row {}, no node has the index {}", row + 1, indexes[row])))
                }
                (None, column) => Ok(column.text(row, &mut buffer).map(|id| builder.node(id))),
            };
            match (node_at(0)?, node_at(1)?) {
                (Some(source), Some(target)) => _ = builder.edge(source, target),
                (source, target) => lone.extend(source.or(target)),
            }
        }
    }
    if builder.styles.len() > limits::NODES {
        return Err(Error::input(EDGE_TABLE, limits::past(limits::NODES, "nodes")));
    }
    Ok(lone)
}

fn known_node(
    column: &Values<'_>,
    row: usize,
    node_of_row: &[Option<u32>],
    builder: &GraphBuilder,
    buffer: &mut String,
) -> Option<u32> {
    match column {
        Values::Nodes(indexes) => *node_of_row.get(indexes[row] as usize)?,
        _ => builder.ids.find(column.text(row, buffer)?),
    }
}

fn attributes(columns: &[Series<'_>], new_rows: &[Option<u32>]) -> Attributes {
    let made: Vec<_> = columns.par_iter().map(|series| to_attribute(&series.values, |row| new_rows[row])).collect();
    let mut attributes = Attributes::default();
    for (place, (series, column)) in columns.iter().zip(made).enumerate() {
        let name = if series.name.is_empty() { table::unnamed(place) } else { series.name.clone() };
        attributes.overlay(&unused_name(&name, |name| attributes.column(name).is_some()), column);
    }
    attributes
}

/// A table of nodes that describes no end of any edge has surely been joined by the wrong column.
fn check_ids_match(graph: &Graph, node_of_row: &[Option<u32>], column: &str) -> Result<()> {
    let Some(&last_listed) = node_of_row.iter().flatten().max() else { return Ok(()) };
    if graph.edges.is_empty() || graph.edges.iter().any(|edge| edge.source.min(edge.target) <= last_listed) {
        return Ok(());
    }
    Err(Error::input(NODE_TABLE, format!("no id in its column `{}` is an end of an edge", brief(column))))
}
