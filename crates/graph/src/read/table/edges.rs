//! A table with an edge in each row.

use super::direction::{apply_type_column, lists_pairs_once, stated_direction};
use super::row::{self, BLANKS};
use super::sample::Sample;
use super::shape::TableShape;
use super::{delimiters, doubts, is_guessed};
use crate::graph::{AttributesBuilder, Strings};
use crate::read::conventions::{brief, some_of};
use crate::read::guess;
use crate::read::json::{Dialect, Value};
use crate::read::text::Text;
use crate::{Error, Format, Graph, GraphBuilder, NodeId, ReadOptions, Result};

const IDS_WITH_SPACES: &str = "the ids in this row hold spaces, so where the first ends cannot be known; write the \
    file with tabs, as networkx's `write_edgelist` does with `delimiter=\"\\t\"`, or put quotes round the ids";
const MULTILINE_ADJACENCY: &str =
    "this is networkx's multiline adjacency list, which is not read; write it with `write_edgelist` or `write_graphml`";

pub fn read(text: &mut Text<'_>, format: Format, options: &ReadOptions) -> Result<Graph> {
    let delimiters = delimiters(format, options);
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
        skipped: 0,
    };
    let mut cells = Strings::default();
    let mut edges_above_hash = None;
    for _ in 0..shape.skipped_lines {
        text.next_line();
    }
    let ends_cell = |byte: u8| byte.is_ascii_control() || char::from(byte) == sample.delimiter;
    while text.next_line() {
        text.prefetch_ids(&table.graph, ends_cell);
        if !table.is_comment(text.line(), &mut cells) {
            row::complete(text, sample.delimiter, &mut cells)?;
            table.add_row(&cells, text.line()).map_err(|cause| text.error(cause))?;
            text.check_limits(&table.graph)?;
        } else if text.line().trim() == "#" && !table.graph.edges.is_empty() {
            edges_above_hash.get_or_insert(table.graph.edges.len());
        }
    }
    if table.skipped > 0 {
        text.note(format_args!("{} of its rows have neither end, and were skipped", table.skipped));
    }
    let lone = table.lone;
    let mut graph = table.graph.finish();
    shape.columns.arrange(&mut graph.edge_attributes);
    // In a large TGF file, the `#` comes too late to be seen when the format is chosen.
    if options.format.is_none() && edges_above_hash.is_some_and(|edges| doubts::were_nodes(&graph, edges)) {
        let cause = "this lists nodes, a `#` and then edges, as TGF does; use --format tgf, or else --format edgelist";
        return Err(Error::input(&text.name, cause));
    }
    if shape.ends_are_guessed && is_guessed(options) {
        guess::check_table(&graph, text)?;
    }
    if !lone.is_empty() {
        let names = some_of(lone.iter().map(|&node| graph.id(node)));
        text.note(format_args!("rows that lack an end were read as a node without an edge: {names}"));
    }
    if shape.header.is_none() && options.header.is_none() {
        doubts::first_row(&graph, text);
    }
    if shape.header.is_none() && shape.ends_are_guessed && options.format.is_none() {
        doubts::lists(&graph, &sample, &shape, text);
    }
    doubts::kinds_of_ids(&sample, &shape, text);
    if shape.ends_are_guessed {
        doubts::ends(&graph, &sample, &shape, text);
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

struct EdgeTable<'a> {
    graph: GraphBuilder,
    sample: &'a Sample,
    shape: &'a TableShape,
    lone: Vec<NodeId>,
    /// The number of rows that hold something, but no id.
    skipped: usize,
}

impl EdgeTable<'_> {
    /// Below a header, `#rust,#graphs` is an edge between two tags.
    fn is_comment(&self, line: &str, cells: &mut Strings) -> bool {
        let Some(rest) = row::comment(line) else { return false };
        let could_be_row = self.shape.header.is_some()
            && !self.shape.header_is_comment
            && self.sample.delimiter != BLANKS
            && !rest.starts_with([' ', '\t']);
        let ids_are_numbers =
            || self.sample.data().last().is_some_and(|row| row::is_number(row.cells.at(self.shape.source)));
        !(could_be_row && !ids_are_numbers() && row::split(line, self.sample.delimiter, cells) && cells.len() >= 2)
    }

    /// Adds the `cells` that `line` was split into.
    fn add_row(&mut self, cells: &Strings, line: &str) -> Result<(), String> {
        let &TableShape { ref columns, source, target, arrow, .. } = self.shape;
        let source_id = cells.at(source);
        let target_id = cells.at(target);
        if source_id.is_empty() || target_id.is_empty() {
            self.add_node(cells);
            return Ok(());
        }
        let is_name = |column: usize| {
            self.shape
                .header
                .as_ref()
                .and_then(|header| header.get(column))
                .is_some_and(|name| name == cells.at(column) && !row::is_number(name))
        };
        let is_rule = |id: &str| id.bytes().all(|byte| byte == b'-' || byte == b':') && id.contains("---");
        // Tables joined end to end repeat their header, and Markdown draws a line below it.
        if (is_name(source) && is_name(target)) || (is_rule(source_id) && is_rule(target_id)) {
            return Ok(());
        }
        self.check_ids(cells, line)?;
        self.check_width(cells)?;
        let (from, to) = (self.graph.node(source_id), self.graph.node(target_id));
        let edge = self.graph.edge(from, to).0;
        for (column, cell) in cells.iter().enumerate() {
            if column == source || column == target || Some(column) == arrow {
                continue;
            }
            if self.is_dict(cell) {
                set_python_dict(&mut self.graph.edge_attributes, edge, cell);
            } else {
                columns.store(&mut self.graph.edge_attributes, edge, column, cell, self.sample.delimiter);
            }
        }
        Ok(())
    }

    /// A row that lacks an end describes a node: the other end, or the one in the column of ids.
    fn add_node(&mut self, cells: &Strings) {
        let &TableShape { ref columns, source, target, arrow, id, .. } = self.shape;
        let key = [source, target].into_iter().chain(id).find(|&column| !cells.at(column).is_empty());
        let Some(key) = key else {
            self.skipped += usize::from(cells.iter().any(|cell| !cell.is_empty()));
            return;
        };
        let node = self.graph.node(cells.at(key));
        // Below the edges, such a row may be a total.
        if Some(key) != id || !self.graph.edges.is_empty() {
            self.lone.push(node);
        }
        for (column, cell) in cells.iter().enumerate().filter(|&(column, _)| column != key && Some(column) != arrow) {
            columns.store(&mut self.graph.node_attributes, node.0, column, cell, self.sample.delimiter);
        }
    }

    fn is_dict(&self, cell: &str) -> bool {
        let may_have_dicts =
            self.sample.delimiter == BLANKS || (self.sample.delimiter == '\t' && self.shape.header.is_none());
        may_have_dicts && cell.starts_with('{') && cell.ends_with('}')
    }

    /// Refuses ends that are only parts of ids.
    fn check_ids(&self, cells: &Strings, line: &str) -> Result<(), String> {
        let TableShape { source, target, ends_are_guessed, .. } = *self.shape;
        let last = cells.at(cells.len() - 1);
        if self.sample.delimiter == BLANKS && ends_are_guessed && self.is_dict(last) {
            return match cells.len() {
                2 if last == "{}" || last.starts_with("{'") => Err(MULTILINE_ADJACENCY.to_owned()),
                2 | 3 => Ok(()),
                _ => Err(IDS_WITH_SPACES.to_owned()),
            };
        }
        let cut = [source, target].into_iter().find(|&end| row::is_cut_in_brackets(cells, end) && !line.contains('"'));
        cut.map_or(Ok(()), |end| {
            Err(format!(
                "the id `{}` opens a bracket that only a later cell closes; put quotes round ids that hold the \
                 delimiter, or use --delimiter",
                brief(cells.at(end))
            ))
        })
    }

    /// A row of another width than the rest may have an id that holds the delimiter.
    fn check_width(&self, cells: &Strings) -> Result<(), String> {
        let found = cells.len();
        let names = &self.shape.columns.names;
        if self.sample.delimiter != BLANKS {
            let usual = if self.shape.header.is_some() {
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
        let fits = if found == 3 && self.is_dict(third) {
            true
        } else if weight_is_optional {
            found == 2 || (found == 3 && (row::is_number(third) || self.sample.width == 3))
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
