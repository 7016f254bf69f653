//! Dense matrices, in which each cell says whether its row links to its column.

use super::margins::{Margins, is_edge, is_labelled_matrix, is_yes};
use super::row::{self, is_number};
use super::sample::Sample;
use crate::graph::{Edge, Interner, Strings};
use crate::read::conventions::brief;
use crate::read::text::Text;
use crate::{Error, Graph, GraphBuilder, NodeId, Result};

pub fn read(text: &mut Text<'_>, sample: &Sample, has_header: Option<bool>) -> Result<Graph> {
    let is_bare =
        sample.data().next().is_some_and(|top| top.cells.iter().all(is_number)) && !is_labelled_matrix(sample);
    let margins = Margins::of(sample).filter(|_| has_header.unwrap_or(!is_bare));
    let mut matrix = Matrix::default();
    if let Some(margins) = &margins {
        for name in margins.column_names() {
            if matrix.columns.intern(name) as usize + 1 != matrix.columns.strings.len() || name.is_empty() {
                return Err(Error::input(&text.name, format!("the column `{}` needs a name of its own", brief(name))));
            }
        }
    }
    let mut cells = Strings::default();
    for _ in 0..margins.as_ref().map_or(0, |margins| margins.top.line + 1) {
        text.next_line();
    }
    while text.next_line() {
        let first_cell = text.line().split(sample.delimiter).next().unwrap_or_default();
        if row::comment(text.line()).is_some() && matrix.columns.find(first_cell).is_none() {
            continue;
        }
        row::complete(text, sample.delimiter, &mut cells)?;
        if !text.line().trim().is_empty() {
            let has_name = margins.as_ref().is_some_and(|margins| margins.has_row_names);
            matrix.add_row(&cells, has_name, sample.delimiter).map_err(|cause| text.error(cause))?;
            text.check_limits(&matrix.graph)?;
        }
    }
    Ok(matrix.finish(text))
}

#[derive(Default)]
struct Matrix {
    rows: Interner,
    columns: Interner,
    /// Its edges lead from the number of a row to that of a column, until the nodes are known.
    graph: GraphBuilder,
}

impl Matrix {
    fn add_row(&mut self, cells: &Strings, has_name: bool, delimiter: char) -> Result<(), String> {
        if cells.is_empty() && has_name {
            return Ok(());
        }
        if self.columns.strings.is_empty() {
            for number in 1..=cells.len() {
                self.columns.intern(&number.to_string());
            }
        }
        let place = self.rows.strings.len();
        let width = self.columns.strings.len();
        let by_place =
            || if place < width { self.columns.strings.at(place).to_owned() } else { (place + 1).to_string() };
        let name = if has_name { cells.at(0).to_owned() } else { by_place() };
        if self.rows.intern(&name) as usize != place || name.is_empty() {
            return Err("this row of the matrix needs a name of its own".to_owned());
        }
        let values = cells.iter().skip(usize::from(has_name));
        if values.len() > width {
            return Err(format!("this row has {} values where the matrix has {width} columns", values.len()));
        }
        for (cell, column) in values.zip(0..).filter(|(cell, _)| is_edge(cell)) {
            let edge = self.graph.edges.len() as u32;
            self.graph.edges.push(Edge { source: place as u32, target: column, directed: true, invisible: false });
            let number = row::plain_number(cell, delimiter != ',');
            if is_number(cell) {
                self.graph.edge_attributes.set(edge, "weight", number.as_deref().unwrap_or(cell));
            } else if !is_yes(cell) {
                self.graph.edge_attributes.set(edge, "label", cell);
            }
        }
        Ok(())
    }

    fn finish(mut self, text: &Text<'_>) -> Graph {
        let (rows, mut columns) = (&self.rows.strings, &self.columns.strings);
        if rows.len() == columns.len() && rows.iter().zip(columns.iter()).all(|(row, column)| is_respelled(row, column))
        {
            columns = rows;
        }
        let shared = rows.iter().filter(|name| self.columns.find(name).is_some());
        let is_square = rows == columns || (shared.clone().count() == rows.len() && rows.len() == columns.len());
        // Row 1 is not column 1, where both are only counted.
        let are_counted = !is_square && shared.clone().next().is_some() && shared.clone().all(is_number);
        let [rows, columns]: [Vec<NodeId>; 2] = [(rows, "r"), (columns, "c")].map(|(names, prefix)| {
            names.iter().map(|name| self.graph.node(&[if are_counted { prefix } else { "" }, name].concat())).collect()
        });
        for edge in &mut self.graph.edges {
            (edge.source, edge.target) = (rows[edge.source as usize].0, columns[edge.target as usize].0);
        }
        self.graph.directed = true;
        text.note(format_args!(
            "it was read as a matrix, whose {} rows link to its {} columns; for a table of edges, use --columns",
            rows.len(),
            columns.len()
        ));
        self.graph.finish()
    }
}

/// Whether `column` is `name` in another case, or as R has it.
/// R makes the names of columns valid for variables: `1` becomes `V1` or `X1`, and `a b` becomes `a.b`.
fn is_respelled(name: &str, column: &str) -> bool {
    let valid = name.replace(|c: char| !c.is_alphanumeric() && c != '_', ".");
    column.eq_ignore_ascii_case(name) || column == valid || column.strip_prefix(['V', 'X']) == Some(&valid)
}
