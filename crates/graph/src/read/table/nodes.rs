//! A table of nodes, joined to a graph by id.

use super::columns::{Columns, essence, unnamed};
use super::sample::{Row, Sample};
use super::{DELIMITERS, row};
use crate::graph::{AttributesBuilder, Interner, NodeStyle, Strings};
use crate::read::conventions::{self, some_of};
use crate::read::limits;
use crate::read::text::Text;
use crate::{Error, Graph, Result};

const ID_NAMES: [&str; 6] = ["id", "node", "vertex", "key", "name", "label"];

pub fn join(text: &mut Text<'_>, graph: &mut Graph) -> Result<()> {
    let mut ids = Interner::default();
    for id in graph.ids.iter() {
        ids.intern(id);
    }
    let known = graph.node_count();
    // A lone column of names with spaces is not split at them.
    let mut sample = Sample::take(text, &DELIMITERS);
    if sample.data().next().is_some_and(|row| row.cells.len() == 1) && sample.delimiter == row::BLANKS {
        sample = Sample::take(text, &DELIMITERS[..1]);
    }
    let (skipped_lines, columns, key) =
        columns(&sample, &ids).ok_or_else(|| Error::input(&text.name, "it has no rows"))?;
    let columns = columns.with_kinds(&text.column_kinds);
    let names = &columns.names;

    let mut attributes = AttributesBuilder::default();
    let mut cells = Strings::default();
    let mut listed = conventions::Declared::default();
    let mut repeated = Vec::new();
    let mut matched = 0;
    for _ in 0..skipped_lines {
        text.next_line();
    }
    while text.next_line() {
        let is_comment = row::comment(text.line()).is_some();
        if is_comment {
            _ = row::split(text.line(), sample.delimiter, &mut cells)
        } else {
            row::complete(text, sample.delimiter, &mut cells)?
        }
        if cells.at(key).is_empty() || (is_comment && ids.find(cells.at(key)).is_none()) {
            continue;
        }
        if cells.len() > names.len() {
            let cause = format!("this row has {} cells where the table has {} columns", cells.len(), names.len());
            return Err(text.error(cause + "; put quotes round a cell that holds the delimiter"));
        }
        let node = ids.intern(cells.at(key));
        matched += usize::from((node as usize) < known);
        if !listed.declare(crate::NodeId(node)) {
            repeated.push(node);
        }
        for (column, cell) in cells.iter().enumerate().filter(|(column, _)| *column != key) {
            columns.store(&mut attributes, node, column, cell, sample.delimiter);
        }
        if ids.strings.len() > limits::NODES || attributes.name_count() > limits::ATTRIBUTE_NAMES {
            return Err(text.error("past the limit on nodes or on attribute names"));
        }
    }
    if matched == 0 && known > 0 {
        let cause = format!("no id in its column `{}` is a node of the graph; name the column of ids `id`", names[key]);
        return Err(Error::input(&text.name, cause));
    }
    if !repeated.is_empty() {
        let names = some_of(repeated.iter().map(|&node| ids.strings.get(node)));
        text.note(format_args!("the last row counts for nodes that have several: {names}"));
    }
    graph.ids = ids.strings;
    graph.styles.resize(graph.ids.len(), NodeStyle::default());
    if !graph.positions.is_empty() {
        graph.positions.resize(graph.ids.len(), None);
    }
    let mut attributes = attributes.finish();
    columns.arrange(&mut attributes);
    for (name, column) in attributes.columns {
        graph.node_attributes.overlay(&name, column);
    }
    conventions::apply(graph, names, &conventions::LABEL_NAMES, text);
    Ok(())
}

/// Greater for a `name` that is likelier to be that of the ids.
pub fn likelihood_of_ids(name: &str) -> Option<usize> {
    ID_NAMES.iter().rev().position(|known| *known == essence(name))
}

/// The number of lines before the first node, the columns, and the column of ids.
fn columns(sample: &Sample, ids: &Interner) -> Option<(usize, Columns, usize)> {
    let hits = |column: usize| sample.data().filter(|row| ids.find(row.cells.at(column)).is_some()).count();
    let is_node = |row: &Row| row.cells.iter().take(2).any(|cell| ids.find(cell).is_some());
    let names_ids = |row: &Row| row.cells.iter().any(|cell| ID_NAMES.contains(&essence(cell).as_str()));
    let above_nodes = || sample.rows.iter().take_while(|row| row.is_comment || !is_node(row)).take(30);
    let first = sample.data().find(|row| row.cells.len() >= sample.width.min(2))?;
    // R gives the column with the names of the rows no header.
    let is_one_short = |row: &Row| {
        let body = sample.body(row.line + 1);
        let is_below_header = |cells: &&Strings| cells.len() == row.cells.len() + 1;
        !row.is_comment
            && !body.0.is_empty()
            && body.0.iter().all(is_below_header)
            && (body.is_numbered() || !names_ids(row))
    };
    let header = above_nodes().find(|row| names_ids(row) && (row.cells.len() >= sample.width || is_one_short(row)));
    let (skipped_lines, names): (usize, Vec<String>) = match header.or((!is_node(first)).then_some(first)) {
        Some(header) => {
            let corner = is_one_short(header).then_some("");
            (header.line + 1, corner.into_iter().chain(header.cells.iter()).map(str::to_owned).collect())
        }
        None => {
            let width = sample.data().map(|row| row.cells.len()).max()?;
            let name =
                |column: usize| ["id", "label"].get(column).map_or_else(|| unnamed(column), |name| name.to_string());
            (first.line, (0..width).map(name).collect())
        }
    };
    // The column that matches the graph best holds the ids; on a tie, the one with the likeliest name.
    let likelihood = |column: usize| likelihood_of_ids(&names[column]);
    let key = (0..names.len()).rev().max_by_key(|&column| (hits(column) > 0, likelihood(column), hits(column)))?;
    Some((skipped_lines, Columns::named(names.iter().map(String::as_str), false), key))
}
