//! The format of GUESS, which Gephi writes too: a table of nodes and one of edges, each below its `nodedef>` or
//! `edgedef>`.

use crate::graph::{AttributesBuilder, Kind, Rgb};
use crate::read::conventions::Declared;
use crate::read::text::Text;
use crate::{Graph, GraphBuilder, Result};

/// What the heading says of a column, as in `weight DOUBLE default 1`.
struct Definition {
    name: String,
    kind: Kind,
    default: String,
}

pub fn read(text: &mut Text<'_>) -> Result<Graph> {
    let mut graph = GraphBuilder::new(false);
    let mut declared = Declared::default();
    let mut columns = Vec::new();
    let mut is_at_edges = false;
    while text.next_line() {
        let line = text.line().trim();
        if let Some((section, heading)) = line.split_once('>')
            && let section @ ("nodedef" | "edgedef") = section.trim().to_ascii_lowercase().as_str()
        {
            is_at_edges = section == "edgedef";
            columns = heading.split(',').map(definition).collect();
            continue;
        }
        if line.is_empty() || (line.starts_with('#') && !line.contains(',')) {
            continue;
        }
        let cells = split(line).ok_or_else(|| text.error("a quote in this row is never closed"))?;
        if columns.is_empty() {
            return Err(text.error("expected `nodedef>` and the names of the columns"));
        }
        if cells.iter().skip(columns.len()).any(|cell| !cell.is_empty()) {
            let cause = format!("this row has {} cells where the table has {} columns", cells.len(), columns.len());
            return Err(text.error(cause + "; put quotes round a cell that holds a comma"));
        }
        let added = if is_at_edges {
            add_edge(&mut graph, &columns, &cells)
        } else {
            add_node(&mut graph, &mut declared, &columns, &cells)
        };
        added.map_err(|cause| text.error(cause))?;
        text.check_limits(&graph)?;
    }
    let graph = graph.finish();
    declared.note_missing(&graph, text);
    Ok(graph)
}

fn add_node(
    graph: &mut GraphBuilder,
    declared: &mut Declared,
    columns: &[Definition],
    cells: &[String],
) -> Result<(), &'static str> {
    let node = graph.node(&cells[0]);
    if !declared.declare(node) {
        return Err("another node has this id");
    }
    for (column, value) in values(columns, cells).skip(1) {
        store(&mut graph.node_attributes, node.0, column, value);
    }
    Ok(())
}

fn add_edge(graph: &mut GraphBuilder, columns: &[Definition], cells: &[String]) -> Result<(), &'static str> {
    let [source, target, ..] = cells else { return Err("expected the ids of two nodes") };
    let (source, target) = (graph.node(source), graph.node(target));
    let edge = graph.edge(source, target);
    for (column, value) in values(columns, cells).skip(2) {
        if column.name.eq_ignore_ascii_case("directed") {
            graph.edges[edge.index()].directed = value.eq_ignore_ascii_case("true") || value == "1";
        } else {
            store(&mut graph.edge_attributes, edge.0, column, value);
        }
    }
    Ok(())
}

/// Each column with its cell, or else its default.
fn values<'a>(columns: &'a [Definition], cells: &'a [String]) -> impl Iterator<Item = (&'a Definition, &'a str)> {
    let value = |place: usize| cells.get(place).filter(|cell| !cell.is_empty()).unwrap_or(&columns[place].default);
    columns.iter().enumerate().map(move |(place, column)| (column, value(place).as_str()))
}

fn store(attributes: &mut AttributesBuilder, row: u32, column: &Definition, value: &str) {
    // A colour is written as `114,116,177`.
    let channels = || value.split(',').map(|channel| channel.trim().parse::<u8>().ok()).collect::<Option<Vec<_>>>();
    if column.name.eq_ignore_ascii_case("color")
        && let Some(&[red, green, blue]) = channels().as_deref()
    {
        attributes.set(row, &column.name, &Rgb([red, green, blue]).to_string());
    } else if !value.is_empty() {
        attributes.set_with_kind(row, &column.name, value, column.kind);
    }
}

fn definition(heading: &str) -> Definition {
    let mut words: Vec<&str> = heading.split_whitespace().collect();
    let default = words.iter().skip(1).position(|word| word.eq_ignore_ascii_case("default"));
    let default = default.map(|at| words.split_off(at + 1)[1..].join(" ")).unwrap_or_default();
    let kind = words.last().filter(|_| words.len() > 1).and_then(|word| Kind::named(word.split('(').next()?));
    let name = words[..words.len() - usize::from(kind.is_some())].join(" ");
    let unquoted = |text: &str| text.trim_matches(['\'', '"']).to_owned();
    Definition { name: unquoted(&name), kind: kind.unwrap_or_default(), default: unquoted(&default) }
}

/// The cells of a row, which may stand in single or double quotes. None if one is left open.
fn split(mut rest: &str) -> Option<Vec<String>> {
    let mut cells = Vec::new();
    loop {
        rest = rest.trim_start();
        let (cell, after) = match rest.chars().next() {
            Some(quote @ ('\'' | '"')) => {
                // Writers differ on how to escape a quote, so only one before a comma or the end closes the cell.
                let closes =
                    |&(at, _): &(usize, &str)| matches!(rest[at + 1..].trim_start().chars().next(), None | Some(','));
                let (end, _) = rest.match_indices(quote).skip(1).find(closes)?;
                let plain = quote.to_string();
                let cell = rest[1..end].replace(&plain.repeat(2), &plain).replace(&format!("\\{quote}"), &plain);
                (cell, rest[end + 1..].trim_start())
            }
            _ => {
                let (cell, after) = rest.split_at(rest.find(',').unwrap_or(rest.len()));
                (cell.trim_end().to_owned(), after)
            }
        };
        cells.push(cell);
        let Some(after) = after.strip_prefix(',') else { return Some(cells) };
        rest = after;
    }
}
