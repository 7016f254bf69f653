//! Edge lists, and tables of edges and of nodes.

mod nodes;
mod row;
mod sample;
mod shape;

pub use nodes::join as join_nodes;
use row::BLANKS;
use sample::Sample;
use shape::TableShape;

use super::conventions::{brief, some_of};
use super::json::{Dialect, Value};
use super::text::Text;
use crate::graph::{AttributesBuilder, Strings};
use crate::{Format, Graph, GraphBuilder, ReadOptions, Result};

const DELIMITERS: [char; 5] = ['\t', ';', ',', '|', BLANKS];

pub fn read_edges(text: &mut Text<'_>, format: Format, options: &ReadOptions) -> Result<Graph> {
    let delimiters = match (&options.delimiter, format) {
        (Some(delimiter), _) => std::slice::from_ref(delimiter),
        (None, Format::Tsv) => &DELIMITERS[..1],
        (None, Format::Csv) => &DELIMITERS[1..3],
        (None, _) => &DELIMITERS,
    };
    let mut sample = Sample::take(text, delimiters);
    let stated = options.directed.or_else(|| stated_direction(&sample));
    // Opening comments may be longer than a sample.
    while sample.data().next().is_none() && !sample.is_whole && text.next_line() {
        for _ in 1..sample.lines {
            text.next_line();
        }
        sample = Sample::take(text, delimiters);
    }
    let shape = TableShape::of(&sample, options, text)?;
    let mut table = EdgeTable {
        graph: GraphBuilder::new(stated.unwrap_or(true)),
        sample: &sample,
        shape: &shape,
        lone: Vec::new(),
    };
    let mut cells = Strings::default();
    for _ in 0..shape.skipped_lines {
        text.next_line();
    }
    while text.next_line() {
        if !table.is_comment(text.line(), &mut cells) {
            row::complete(text, sample.delimiter, &mut cells)?;
            table.add_row(&cells).map_err(|cause| text.error(cause))?;
            text.check_limits(&table.graph)?;
        }
    }
    let (lone, mut graph) = (table.lone, table.graph.finish());
    if !lone.is_empty() {
        let names = some_of(lone.iter().map(|&node| graph.id(node)));
        text.note(format_args!("rows with one end were read as a node without an edge: {names}"));
    }
    if !shape.has_header && options.header.is_none() {
        doubt_first_row(&graph, text);
    }
    if !apply_type_column(&mut graph) && stated.is_none() && lists_pairs_once(&graph) {
        text.note("every row has its lower id first, so the edges were read as undirected; --directed overrides this");
        graph.directed = false;
        for edge in &mut graph.edges {
            edge.directed = false;
        }
    }
    Ok(graph)
}

pub fn read_adjacency(text: &mut Text<'_>) -> Result<Graph> {
    let delimiter = Sample::take(text, &DELIMITERS).delimiter;
    let (mut graph, mut cells) = (GraphBuilder::new(true), Strings::default());
    while text.next_line() {
        if row::comment(text.line()).is_none() {
            row::complete(text, delimiter, &mut cells)?;
            let mut source = None;
            for id in cells.iter().filter(|id| !id.is_empty()) {
                match source {
                    None => source = Some(graph.node(id.strip_suffix(':').unwrap_or(id))),
                    Some(source) => {
                        let target = graph.node(id);
                        graph.edge(source, target);
                    }
                }
            }
            text.check_limits(&graph)?;
        }
    }
    Ok(graph.finish())
}

struct EdgeTable<'a> {
    graph: GraphBuilder,
    sample: &'a Sample,
    shape: &'a TableShape,
    lone: Vec<crate::NodeId>,
}

impl EdgeTable<'_> {
    /// Below a header, `#rust,#graphs` is an edge between two tags.
    fn is_comment(&self, line: &str, cells: &mut Strings) -> bool {
        let Some(rest) = row::comment(line) else { return false };
        let could_be_row = self.shape.has_header && self.sample.delimiter != BLANKS && !rest.starts_with([' ', '\t']);
        let ids_are_numbers =
            || self.sample.data().last().is_some_and(|row| row::is_number(row.cells.at(self.shape.source)));
        !(could_be_row && !ids_are_numbers() && row::split(line, self.sample.delimiter, cells) && cells.len() >= 2)
    }

    fn add_row(&mut self, cells: &Strings) -> Result<(), String> {
        let TableShape { names, source, target, .. } = self.shape;
        let (source_id, target_id) = (cells.at(*source), cells.at(*target));
        if source_id.is_empty() || target_id.is_empty() {
            let id = if source_id.is_empty() { target_id } else { source_id };
            if !id.is_empty() {
                self.lone.push(self.graph.node(id));
            }
            return Ok(());
        }
        if self.shape.has_header && source_id == names[*source] && target_id == names[*target] {
            // Tables joined end to end repeat their header.
            return Ok(());
        }
        self.check_width(cells)?;
        let (from, to) = (self.graph.node(source_id), self.graph.node(target_id));
        let edge = self.graph.edge(from, to).0;
        for (column, cell) in cells.iter().enumerate().filter(|(column, _)| column != source && column != target) {
            if self.sample.delimiter == BLANKS && cell.starts_with('{') && cell.ends_with('}') {
                set_python_dict(&mut self.graph.edge_attributes, edge, cell);
            } else if self.shape.has_header || column > *target {
                set_cell(&mut self.graph.edge_attributes, edge, names, column, cell, self.sample.delimiter);
            }
        }
        Ok(())
    }

    /// A row of another width than the rest may have an id that holds the delimiter.
    fn check_width(&self, cells: &Strings) -> Result<(), String> {
        let (found, names) = (cells.len(), &self.shape.names);
        if self.sample.delimiter != BLANKS {
            let usual = if self.shape.has_header {
                names.len()
            } else {
                self.sample.data().map(|row| row.cells.len()).take(1).chain([names.len()]).max().unwrap_or(0)
            };
            return if found <= usual {
                Ok(())
            } else {
                Err(format!(
                    "this row has {found} cells where the table has {usual} columns; put quotes round a cell that \
                     holds the delimiter, or use --delimiter, or --format adjlist for lists of neighbours"
                ))
            };
        }
        let weight_is_optional = names.len() == 3 && names[2] == "weight";
        let third = cells.at(2);
        let fits = if weight_is_optional {
            found == 2 || (found == 3 && (row::is_number(third) || third.starts_with('{') || self.sample.width == 3))
        } else {
            found == names.len()
        };
        if fits {
            return Ok(());
        }
        Err(format!(
            "this row has {found} words where most have {}; put quotes round ids that hold spaces, or use \
             --format adjlist for lists of neighbours",
            self.sample.width
        ))
    }
}

fn set_cell(
    attributes: &mut AttributesBuilder,
    row: u32,
    names: &[String],
    column: usize,
    cell: &str,
    delimiter: char,
) {
    if cell.is_empty() {
        return;
    }
    let unnamed = format_args!("column{}", column + 1);
    let name = names
        .get(column)
        .filter(|name| !name.is_empty())
        .map_or_else(|| unnamed.to_string().into(), std::borrow::Cow::from);
    let is_text = ["label", "name", "title", "pos"].iter().any(|text| name.eq_ignore_ascii_case(text));
    let number = if is_text { None } else { row::plain_number(cell, delimiter != ',') };
    attributes.set(row, &name, number.as_deref().unwrap_or(cell));
}

/// networkx ends a row with the edge's attributes, as in `{'weight': 2}`.
fn set_python_dict(attributes: &mut AttributesBuilder, edge: u32, dict: &str) {
    match Value::parse(dict, Dialect::Python) {
        Ok(Value::Object(fields)) => {
            for (name, value) in &fields {
                value.store(attributes, edge, name);
            }
        }
        _ => attributes.set(edge, "data", dict),
    }
}

/// What the opening comments say, as in the collections of SNAP and KONECT.
fn stated_direction(sample: &Sample) -> Option<bool> {
    let comments = sample.rows.iter().take_while(|row| row.is_comment);
    comments.flat_map(|row| row.cells.iter().flat_map(str::split_whitespace).take(1)).find_map(|word| {
        match word.to_ascii_lowercase().as_str() {
            "directed" | "asym" => Some(true),
            "undirected" | "sym" | "bip" => Some(false),
            _ => None,
        }
    })
}

/// Gephi's `Type` column. Returns whether there is one.
fn apply_type_column(graph: &mut Graph) -> bool {
    let is_direction =
        |value: &str| ["directed", "undirected", "mutual"].iter().any(|known| value.eq_ignore_ascii_case(known));
    let column = graph.edge_attributes.column_ignoring_case("type");
    let Some(column) = column.filter(|column| column.values.iter().all(is_direction)) else { return false };
    for (edge, value) in column.iter() {
        graph.edges[edge as usize].directed = value.eq_ignore_ascii_case("directed");
    }
    graph.directed = graph.edges.iter().any(|edge| edge.directed);
    true
}

/// Numbered nodes with the lower one first in many rows are how undirected graphs are published.
fn lists_pairs_once(graph: &Graph) -> bool {
    const BEYOND_CHANCE: usize = 1000;
    let number = |node| graph.ids.get(node).parse::<u64>().ok();
    graph.edges.len() >= BEYOND_CHANCE
        && graph.edges.iter().all(|edge| number(edge.source).zip(number(edge.target)).is_some_and(|(a, b)| a <= b))
}

/// Warns if the first row is an edge between two words that no other row mentions.
fn doubt_first_row(graph: &Graph, text: &Text<'_>) {
    let Some((first, rest)) = graph.edges.split_first() else { return };
    let ends = [first.source, first.target];
    let alone = !rest.iter().any(|edge| ends.contains(&edge.source) || ends.contains(&edge.target));
    let [source, target] = ends.map(|node| brief(graph.ids.get(node)));
    if alone && !rest.is_empty() && !row::is_number(&source) && !row::is_number(&target) {
        text.note(format_args!(
            "the first row was read as an edge from `{source}` to `{target}`; if it is a header, use --header yes"
        ));
    }
}
