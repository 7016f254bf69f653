//! Finding the row of an edge table that names its columns.

use super::columns::{essence, without_type};
use super::row::{BLANKS, is_number};
use super::sample::{Body, Row, Sample};
use crate::ReadOptions;
use crate::graph::Strings;
use crate::graph::typed::Date;

/// Names of the source and the target column, the surest first.
const END_NAMES: [[&str; 2]; 18] = [
    ["source", "target"],
    ["from", "to"],
    ["src", "dst"],
    ["src", "dest"],
    ["src", "tgt"],
    ["src", "trg"],
    ["src", "target"],
    ["source", "destination"],
    ["source", "dest"],
    ["source", "sink"],
    ["origin", "destination"],
    ["caller", "callee"],
    ["parent", "child"],
    ["sender", "receiver"],
    ["sender", "recipient"],
    ["start", "end"],
    ["tail", "head"],
    ["subject", "object"],
];
/// A header is looked for in this many rows.
const TITLE_ROWS: usize = 30;

pub fn named_ends<'a>(cells: impl Iterator<Item = &'a str>) -> Option<(usize, usize)> {
    let names: Vec<String> = cells.map(essence).collect();
    let find = |wanted| names.iter().position(|name| name == wanted);
    // An arc runs from its tail to its head, but a triple of a knowledge graph the other way.
    let of_triple = find("relation").and(find("head").zip(find("tail")));
    of_triple.or_else(|| END_NAMES.iter().find_map(|[source, target]| find(source).zip(find(target))))
}

pub fn names_ends(cells: &Strings) -> bool {
    named_ends(cells.iter()).is_some()
}

/// The row that names the columns, if one does.
pub fn header_row<'a>(sample: &'a Sample, options: &ReadOptions) -> Option<&'a Row> {
    let first = first_full_row(sample).filter(|_| options.header != Some(false))?;
    let above_row_names =
        || sample.data().next().filter(|row| lacks_row_names(sample, row) && is_unlike_data(sample, row));
    named_header(sample, options)
        .or_else(above_row_names)
        .or_else(|| header_below_groups(sample, first))
        .or_else(|| (options.header.is_some() || looks_like_header(sample, first)).then_some(first))
        .or_else(|| header_in_comment(sample, first))
}

/// The cells of `header`, with an empty one before them if it lacks one for the names of the rows.
pub fn aligned_header(sample: &Sample, header: &Row) -> Vec<String> {
    let corner = lacks_row_names(sample, header).then_some("");
    corner.into_iter().chain(header.cells.iter()).map(str::to_owned).collect()
}

/// R starts each row with its name, and gives that column no header. But a short header may also lack its last name.
fn lacks_row_names(sample: &Sample, header: &Row) -> bool {
    let body = sample.body(header.line + 1);
    let widest = body.0.iter().map(|row| row.len()).max();
    if header.cells.len() < 2 || widest != Some(header.cells.len() + 1) || body.distinct(0).len() < body.0.len() {
        return false;
    }
    match (body.is_numbered(), body.shared(0, 1)) {
        (true, 0) => true,
        (true, _) => body.0.len() >= 4 || [BLANKS, '\t'].contains(&sample.delimiter),
        (false, shared) => shared == 0 && body.shared(1, 2) > 0,
    }
}

/// The first row that is no title.
pub fn first_full_row(sample: &Sample) -> Option<&Row> {
    let rest_is_numbers = sample.data().skip(3).all(|row| is_number(row.cells.at(0))) && sample.data().count() > 5;
    let is_sentence = |row: &Row| {
        sample.delimiter == BLANKS
            && row.cells.len() != sample.width
            && rest_is_numbers
            && !row.cells.iter().all(is_number)
    };
    sample.data().find(|row| row.cells.len() >= 2 && !is_sentence(row))
}

fn named_header<'a>(sample: &'a Sample, options: &ReadOptions) -> Option<&'a Row> {
    let names_the_ends = |row: &Row| match &options.columns {
        Some(wanted) if !wanted.iter().all(|name| is_number(name)) => wanted.iter().all(|name| {
            row.cells.iter().any(|cell| [cell, without_type(cell).0].iter().any(|cell| cell.eq_ignore_ascii_case(name)))
        }),
        _ => names_ends(&row.cells),
    };
    // A title or a comment may speak of "edges from a to b", and a later row may be an edge from `start` to `end`.
    let fits = |row: &Row| {
        sample.delimiter != BLANKS
            || row.cells.len() == sample.width
            || (!row.is_comment && lacks_row_names(sample, row))
    };
    let full_rows_above =
        |row: &Row| sample.data().filter(|r| r.line < row.line && r.cells.len() >= sample.width).count();
    let is_surest = |row: &Row| row.cells.iter().any(|cell| essence(cell) == "source");
    let is_first = |row: &Row| full_rows_above(row) <= if is_surest(row) { 2 } else { 0 };
    let comments = sample.rows.iter().take_while(|row| row.is_comment).count();
    let mut headers =
        sample.rows.iter().take(comments + TITLE_ROWS).filter(|row| names_the_ends(row) && fits(row) && is_first(row));
    headers.clone().find(|row| !row.is_comment).or_else(|| headers.next_back())
}

/// The row after the `first`, if that only has headings for groups of columns, as in a workbook of NodeXL.
fn header_below_groups<'a>(sample: &'a Sample, first: &Row) -> Option<&'a Row> {
    let second = sample.data().find(|row| row.line > first.line)?;
    let filled = |row: &Row| row.cells.iter().filter(|cell| !cell.is_empty()).count();
    let lacks_an_end = first.cells.iter().take(2).any(str::is_empty);
    let heads_groups = lacks_an_end && is_unlike_data(sample, first) && 2 * filled(first) <= filled(second);
    (heads_groups && looks_like_header(sample, second)).then_some(second)
}

/// The comment straight above the `first` row, if it has a word for each column.
fn header_in_comment<'a>(sample: &'a Sample, first: &Row) -> Option<&'a Row> {
    let row = sample.rows.iter().rfind(|row| row.line < first.line)?;
    let is_one_word = |cell: &str| !cell.contains(char::is_whitespace);
    let is_list = sample.delimiter == '\t' || (sample.delimiter != BLANKS && row.cells.iter().all(is_one_word));
    let is_header = row.is_comment
        && row.cells.len() == sample.width
        && is_unlike_data(sample, row)
        && (is_list || paired_ends(&row.cells, &sample.body(first.line)).is_some());
    is_header.then_some(row)
}

/// Whether `row` has no number, and its first two cells come nowhere below it.
fn is_unlike_data(sample: &Sample, row: &Row) -> bool {
    let body = sample.body(row.line + 1);
    let recurs = |name: &str| body.0.iter().any(|row| row.iter().any(|cell| cell.eq_ignore_ascii_case(name)));
    !row.cells.iter().any(is_number) && !row.cells.iter().take(2).filter(|name| !name.is_empty()).any(recurs)
}

fn looks_like_header(sample: &Sample, first: &Row) -> bool {
    let body = sample.body(first.line + 1);
    let [a, b] = [0, 1].map(|column| first.cells.at(column).to_lowercase());
    // pandas numbers the rows below an empty corner, and the columns too if they have no names.
    let is_data_frame = a.is_empty() && first.cells.len() > 2 && body.is_numbered();
    let is_date = |cell: &str| Date::parse(cell).is_some();
    let heads_dates = |column: usize| {
        let cell = first.cells.at(column);
        !cell.is_empty() && !is_date(cell) && body.column(column).next().is_some() && body.column(column).all(is_date)
    };
    is_data_frame
        || is_unlike_data(sample, first)
            && (paired_ends(&first.cells, &body).is_some()
                || (0..first.cells.len()).any(|column| body.holds_numbers(column) || heads_dates(column))
                || matches!((a.as_str(), b.as_str()), ("id", "label") | ("u", "v")))
}

/// Two columns such as `protein1` and `protein2`, above ids that do not start that way.
pub fn paired_ends(header: &Strings, body: &Body<'_>) -> Option<(usize, usize)> {
    let names: Vec<String> = header.iter().take(TITLE_ROWS).map(str::to_lowercase).collect();
    names.iter().enumerate().find_map(|(source, name)| {
        let (stem, last) = [('1', '2'), ('a', 'b')].into_iter().find_map(|(x, y)| Some((name.strip_suffix(x)?, y)))?;
        let target = names.iter().position(|other| other.strip_suffix(last) == Some(stem))?;
        let starts_ids = body.column(source).any(|id| id.to_lowercase().starts_with(stem));
        // Further right, `score1` and `score2` are likelier than ends.
        (stem.len() > 1 && !starts_ids && source <= 1 && (source == 0 || body.shared(0, 1) == 0))
            .then_some((source, target))
    })
}
