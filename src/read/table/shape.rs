//! Where an edge table starts, and what its columns are.

use super::row::{BLANKS, is_number};
use super::sample::{Row, Sample};
use crate::graph::Strings;
use crate::read::conventions::brief;
use crate::read::text::Text;
use crate::{Error, ReadOptions, Result};

/// Names of the source and the target column, the surest first.
const END_NAMES: [[&str; 2]; 17] = [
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
];
/// A header is looked for in this many rows.
const TITLE_ROWS: usize = 30;

pub struct TableShape {
    /// The number of lines before the first edge.
    pub skipped_lines: usize,
    pub names: Vec<String>,
    pub has_header: bool,
    pub source: usize,
    pub target: usize,
}

/// A column's name in lower case, without the words that tools add to it.
pub fn essence(name: &str) -> String {
    let letters: String = name.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect();
    let mut name = letters.as_str();
    for filler in ["id", "name", "node", "vertex"] {
        name = name.strip_suffix(filler).filter(|rest| !rest.is_empty()).unwrap_or(name);
    }
    name.strip_prefix("node").filter(|rest| rest.len() > 1).unwrap_or(name).to_owned()
}

fn named_ends(cells: &Strings) -> Option<(usize, usize)> {
    let names: Vec<String> = cells.iter().map(essence).collect();
    let find = |wanted| names.iter().position(|name| name == wanted);
    END_NAMES.iter().find_map(|[source, target]| find(source).zip(find(target)))
}

impl TableShape {
    pub fn of(sample: &Sample, options: &ReadOptions, text: &Text<'_>) -> Result<Self> {
        let fault = |cause: &str| Error::input(&text.name, cause);
        let Some(first) = first_full_row(sample) else {
            return Err(fault("no line holds an edge: two ids with a comma, semicolon, tab or space between them"));
        };
        if options.columns.is_none() && is_dense_matrix(sample) {
            return Err(fault(
                "this is a dense matrix, not a list of edges; save it as an edge list or in Matrix Market's \
                 coordinate form, or name the source and target with --columns",
            ));
        }
        let header = match options.header {
            Some(false) => None,
            wanted => named_header(sample, options)
                .or_else(|| (wanted.is_some() || looks_like_header(sample, first)).then_some(first)),
        };
        let start = header.unwrap_or(first);
        if let Some(title) = sample.data().next().filter(|row| row.line < start.line) {
            let title = brief(&title.cells.iter().collect::<Vec<_>>().join(" "));
            text.note(format_args!("the lines above line {} were skipped as a title: `{title}`", start.line + 1));
        }
        let names =
            header.map_or_else(|| unnamed_columns(sample, first), |row| row.cells.iter().map(str::to_owned).collect());
        let (source, target) = match (&options.columns, header) {
            (Some([source, target]), _) => (column(&names, source, text)?, column(&names, target, text)?),
            (None, Some(row)) => named_ends(&row.cells).map_or_else(|| guessed_ends(&names, text), Ok)?,
            (None, None) if sample.data().all(|row| matches!(row.cells.at(1), "->" | "--" | "=>" | "→")) => (0, 2),
            (None, None) => (0, 1),
        };
        let skipped_lines = start.line + usize::from(header.is_some());
        Ok(Self { skipped_lines, names, has_header: header.is_some(), source, target })
    }
}

/// The first row that is no title.
fn first_full_row(sample: &Sample) -> Option<&Row> {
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
        Some(wanted) if !wanted.iter().all(|name| is_number(name)) => {
            wanted.iter().all(|name| row.cells.iter().any(|cell| cell.eq_ignore_ascii_case(name)))
        }
        _ => named_ends(&row.cells).is_some(),
    };
    // A title or a comment may speak of "edges from a to b", and a later row may be an edge from `start` to `end`.
    let fits = |row: &Row| sample.delimiter != BLANKS || row.cells.len() == sample.width;
    let full_rows_above =
        |row: &Row| sample.data().filter(|r| r.line < row.line && r.cells.len() >= sample.width).count();
    let is_surest = |row: &Row| row.cells.iter().any(|cell| essence(cell) == "source");
    let is_first = |row: &Row| full_rows_above(row) <= if is_surest(row) { 2 } else { 0 };
    let comments = sample.rows.iter().take_while(|row| row.is_comment).count();
    let mut headers =
        sample.rows.iter().take(comments + TITLE_ROWS).filter(|row| names_the_ends(row) && fits(row) && is_first(row));
    headers.clone().find(|row| !row.is_comment).or_else(|| headers.next_back())
}

fn looks_like_header(sample: &Sample, first: &Row) -> bool {
    let rest = sample.data().filter(|row| row.line > first.line);
    let (a, b) = (first.cells.at(0).to_lowercase(), first.cells.at(1).to_lowercase());
    let recurs = |name: &str| rest.clone().any(|row| row.cells.iter().any(|cell| cell.eq_ignore_ascii_case(name)));
    if first.cells.iter().any(is_number) || recurs(&a) || recurs(&b) {
        return false;
    }
    let tops_numbers = |column: usize| {
        let mut cells = rest.clone().map(|row| row.cells.at(column)).filter(|cell| !cell.is_empty()).peekable();
        cells.peek().is_some() && cells.all(is_number)
    };
    // Such as `protein1` and `protein2`, above ids that do not start that way.
    let paired = [('1', '2'), ('a', 'b')]
        .into_iter()
        .filter_map(|(x, y)| a.strip_suffix(x).zip(b.strip_suffix(y)))
        .any(|(a, b)| a == b && a.len() > 1 && !rest.clone().any(|row| row.cells.at(0).to_lowercase().starts_with(a)));
    paired || (0..first.cells.len()).any(tops_numbers) || (a == "id" && b == "label") || (a == "u" && b == "v")
}

fn unnamed_columns(sample: &Sample, first: &Row) -> Vec<String> {
    let thirds =
        || sample.data().filter(|row| row.line >= first.line).map(|row| row.cells.at(2)).filter(|c| !c.is_empty());
    let is_time = |cell: &str| cell.parse::<u64>().is_ok_and(|number| number >= 100_000_000);
    let is_weight = thirds().all(is_number) && (thirds().next().is_none() || !thirds().all(is_time));
    let name =
        |column: usize| if column == 2 && is_weight { "weight".to_owned() } else { format!("column{}", column + 1) };
    (0..sample.width.max(if is_weight { 3 } else { 2 })).map(name).collect()
}

fn column(names: &[String], wanted: &str, text: &Text<'_>) -> Result<usize> {
    let by_number = || wanted.parse::<usize>().ok().filter(|number| (1..=names.len()).contains(number)).map(|n| n - 1);
    let found = names.iter().position(|name| name.eq_ignore_ascii_case(wanted)).or_else(by_number);
    found.ok_or_else(|| {
        Error::input(&text.name, format!("it has no column `{wanted}`, only {}", brief(&names.join(", "))))
    })
}

fn guessed_ends(names: &[String], text: &Text<'_>) -> Result<(usize, usize)> {
    // Spreadsheets and data frames put a row number first.
    let first = usize::from(names.len() > 2 && matches!(essence(&names[0]).as_str(), "" | "id" | "index"));
    if names.iter().take(2).map(|name| essence(name)).eq(["id", "label"]) {
        let cause = "this is a table of nodes; give the table of edges, and this file with --nodes";
        return Err(Error::input(&text.name, cause));
    }
    let (source, target) = (brief(&names[first]), brief(&names[first + 1]));
    text.note(format_args!(
        "the first row was read as a header, with edges from `{source}` to `{target}`; \
         --columns chooses others, and --header no makes it an edge"
    ));
    Ok((first, first + 1))
}

fn is_dense_matrix(sample: &Sample) -> bool {
    let rows: Vec<&Strings> = sample.data().map(|row| &row.cells).collect();
    let Some((top, body)) = rows.split_first() else { return false };
    let size = body.first().map_or(0, |row| row.len());
    let all_rows_seen = |count: usize| if sample.is_whole { rows.len() == count } else { rows.len() <= count };
    let numbers_from = |start| body.iter().all(|row| row.len() == size && row.iter().skip(start).all(is_number));
    let margins_match = |shift: usize| body.iter().enumerate().all(|(i, row)| row.at(0) == top.at(i + shift));
    if size >= 3 && numbers_from(1) && all_rows_seen(size) && (margins_match(1) || margins_match(0)) && top.at(0) != "0"
    {
        let is_edge_list = size == 3 && top.len() == 3 && top.iter().all(is_number);
        return !is_edge_list;
    }
    let grid = if top.iter().all(is_number) { &rows[..] } else { body };
    let is_square = if sample.is_whole { grid.len() == size } else { grid.len() <= size };
    if size < 3 || !numbers_from(0) || !is_square {
        return false;
    }
    size >= 8
        || grid.iter().enumerate().all(|(i, row)| row.at(i) == grid[0].at(0) && row.iter().any(|cell| cell == "0"))
}
