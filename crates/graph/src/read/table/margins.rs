//! Telling a matrix from a table of edges, by the names in its margins and the values in its cells.

use rustc_hash::FxHashSet;

use super::header::names_ends;
use super::row::is_number;
use super::sample::{Row, Sample};
use crate::graph::parse_number;

/// Besides zero, these say that there is no edge.
const NO: [&str; 11] = ["", "false", "f", "no", "n", "-", ".", "na", "n/a", "nan", "null"];
/// Any other cell is an edge, but only these and numbers show that a table is a matrix.
const YES: [&str; 7] = ["true", "t", "yes", "y", "x", "*", "✓"];

fn is_one_of(words: &[&str], cell: &str) -> bool {
    words.iter().any(|word| word.eq_ignore_ascii_case(cell))
}

pub fn is_yes(cell: &str) -> bool {
    is_one_of(&YES, cell)
}

fn is_value(cell: &str) -> bool {
    is_number(cell) || is_one_of(&NO, cell) || is_yes(cell)
}

pub fn is_edge(cell: &str) -> bool {
    !is_one_of(&NO, cell) && parse_number(&cell.replace(',', ".")) != Some(0.0)
}

/// Where the names of a matrix stand.
pub struct Margins<'a> {
    pub top: &'a Row,
    /// The number of cells of `top` before the first column's name.
    corner: usize,
    /// Whether each row starts with its name. If not, rows follow the order of the columns.
    pub has_row_names: bool,
}

impl<'a> Margins<'a> {
    /// Supposing that `sample` is of a matrix with names on top.
    pub fn of(sample: &'a Sample) -> Option<Self> {
        let top = sample.data().find(|row| row.cells.len() >= 2)?;
        let body = sample.body(top.line + 1);
        let widest = body.0.iter().map(|row| row.len()).max()?;
        // With blanks between the cells, or from R, the corner is missing. Empty cells at the end can hide that.
        let first_is_a_row = body.column(0).any(|name| name == top.cells.at(0));
        let all_are_values = body.column(0).all(is_value);
        let lacks_corner = widest > top.cells.len() || (first_is_a_row && !all_are_values);
        let could_be_names =
            body.distinct(0).len() == body.0.len() && !(all_are_values && body.0.len() == top.cells.len());
        let has_row_names = lacks_corner || top.cells.at(0).is_empty() || could_be_names;
        Some(Self { top, corner: usize::from(has_row_names && !lacks_corner), has_row_names })
    }

    pub fn column_names(&self) -> impl Iterator<Item = &'a str> + Clone {
        self.top.cells.iter().skip(self.corner)
    }
}

/// Whether `sample` is of a matrix with named columns.
pub fn is_labelled_matrix(sample: &Sample) -> bool {
    let Some(margins) = Margins::of(sample).filter(|margins| !names_ends(&margins.top.cells)) else { return false };
    let body = sample.body(margins.top.line + 1);
    let columns = margins.column_names().collect::<FxHashSet<_>>();
    let rows = body.0.len();
    let skipped = usize::from(margins.has_row_names);
    let cells = || body.0.iter().flat_map(|row| row.iter().skip(skipped));
    let fits = body.0.iter().all(|row| row.len() <= columns.len() + skipped);
    if columns.len() < 2 || columns.len() != margins.column_names().count() || columns.contains("") || !fits {
        return false;
    }
    let is_square = if sample.is_whole { rows == columns.len() } else { rows <= columns.len() };
    let has_words_on_top = !margins.top.cells.iter().any(is_number);
    let has_open_corner = margins.has_row_names && (margins.corner == 0 || margins.top.cells.at(0).is_empty());
    // Between two margins of names, a stray `#DIV/0!` raises no doubt.
    let strays = cells().filter(|cell| !is_value(cell)).count();
    let all_are_values = strays == 0 || (has_open_corner && !body.holds_numbers(0) && strays * 10 <= cells().count());
    let edges = cells().filter(|cell| is_edge(cell)).count();
    let is_binary = cells().all(|cell| !is_edge(cell) || cell == "1" || is_yes(cell));
    // A fifth of zeros would be many for a table of numbered edges.
    let is_sparse = edges * 5 <= rows * columns.len() * 4;
    if !margins.has_row_names {
        let diagonal = || body.0.iter().enumerate().map(|(place, row)| row.at(place));
        let has_even_diagonal = diagonal().all(|cell| cell == body.0[0].at(0));
        return has_words_on_top
            && is_square
            && columns.len() >= 3
            && all_are_values
            && (is_binary || has_even_diagonal);
    }
    if body.distinct(0).len() < rows {
        return false;
    }
    if is_square && body.column(0).all(|name| columns.contains(name)) {
        return has_open_corner || (all_are_values && !is_number(margins.top.cells.at(0)));
    }
    // What is left is a matrix whose rows and columns are different things, or a table of edges between numbers.
    let rows_have_words = !body.column(0).any(is_number);
    let is_mostly_empty = is_sparse && edges > 0 && (is_binary || (rows_have_words && columns.len() >= 3));
    let second_has_gaps = body.0.iter().filter(|row| !is_edge(row.at(1))).count() * 5 >= rows;
    match (has_open_corner, has_words_on_top) {
        _ if !all_are_values || rows < 2 => false,
        (true, true) if margins.corner == 1 => rows_have_words || is_mostly_empty,
        (true, _) => is_mostly_empty && columns.len() >= 3,
        (false, true) => is_mostly_empty && (is_binary || second_has_gaps),
        (false, false) => false,
    }
}

/// Whether `sample` is of a matrix even if the user calls it a table of edges.
pub fn is_surely_matrix(sample: &Sample) -> bool {
    let has_sure_margins = |margins: Margins<'_>| {
        let first_row = sample.body(margins.top.line + 1).column(0).next();
        margins.top.cells.at(0).is_empty()
            || !margins.has_row_names
            || margins.column_names().any(|name| Some(name) == first_row)
    };
    is_bare_matrix(sample) || (is_labelled_matrix(sample) && Margins::of(sample).is_some_and(has_sure_margins))
}

/// Whether `sample` is of a square of bare numbers, which could also be a list of edges.
fn is_bare_matrix(sample: &Sample) -> bool {
    let rows = sample.body(0).0;
    let size = rows.first().map_or(0, |row| row.len());
    let is_square = if sample.is_whole { rows.len() == size } else { rows.len() <= size };
    if size < 3 || !is_square || !rows.iter().all(|row| row.len() == size && row.iter().all(is_number)) {
        return false;
    }
    size >= 8
        || rows.iter().enumerate().all(|(i, row)| row.at(i) == rows[0].at(0) && row.iter().any(|cell| cell == "0"))
}
