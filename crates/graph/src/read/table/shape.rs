//! Where an edge table starts, and what its columns are.

use super::columns::{Columns, essence, unnamed, without_type};
use super::header::{aligned_header, first_full_row, header_row, named_ends, paired_ends};
use super::margins;
use super::sample::{Body, Sample};
use crate::graph::{Kind, Strings};
use crate::read::conventions::brief;
use crate::read::text::Text;
use crate::{Error, ReadOptions, Result};

/// What may stand between the two ends. The last two point to the left.
const ARROWS: [&str; 7] = ["->", "--", "-->", "=>", "→", "<-", "←"];

pub struct TableShape {
    /// The number of lines before the first edge.
    pub skipped_lines: usize,
    pub columns: Columns,
    /// The header's cells, each above its column.
    pub header: Option<Vec<String>>,
    pub header_is_comment: bool,
    pub source: usize,
    pub target: usize,
    /// Neither the header nor the user has named the ends.
    pub ends_are_guessed: bool,
    /// The column that holds only arrows.
    pub arrow: Option<usize>,
    /// The column with the ids of the nodes, in a table that has rows for nodes as well.
    pub id: Option<usize>,
}

impl TableShape {
    pub fn of(sample: &Sample, options: &ReadOptions, text: &Text<'_>) -> Result<Self> {
        let fault = |cause: &str| Error::input(&text.name, cause);
        let Some(first) = first_full_row(sample) else {
            return Err(fault("no line holds an edge: two ids with a comma, semicolon, tab or space between them"));
        };
        if options.columns.is_none() && margins::is_surely_matrix(sample) {
            return Err(fault(
                "this is a dense matrix, not a list of edges; read it with --format matrix, or name the source and \
                 target with --columns",
            ));
        }
        let header_row = header_row(sample, options);
        let start = header_row.unwrap_or(first);
        if let Some(title) = sample.data().next().filter(|row| row.line < start.line) {
            let title = brief(&title.cells.iter().filter(|cell| !cell.is_empty()).collect::<Vec<_>>().join(" "));
            text.note(format_args!("the lines above line {} were skipped as a title: `{title}`", start.line + 1));
        }
        let skipped_lines = start.line + usize::from(header_row.is_some());
        let body = sample.body(skipped_lines);
        let header = header_row.map(|row| aligned_header(sample, row));
        let named = header.as_ref().and_then(|header| named_ends(header.iter().map(String::as_str)));
        let arrow =
            (header.is_none() && body.0.iter().all(|row| row.len() == 1 || ARROWS.contains(&row.at(1)))).then_some(1);
        let (source, target) = match (&options.columns, named, &header) {
            (Some([source, target]), ..) => {
                let names = header.clone().unwrap_or_else(|| unnamed_columns(sample, &body, true).names);
                (column(&names, source, text)?, column(&names, target, text)?)
            }
            (None, Some(ends), _) => ends,
            (None, None, Some(header)) => guessed_ends(header, &body, text)?,
            (None, None, None) => unnamed_ends(&body, arrow.is_some(), text)?,
        };
        let place_of = |wanted: &&str| header.as_ref()?.iter().position(|name| essence(name) == *wanted);
        let id = ["id", "key", "name"].iter().find_map(place_of);
        let id = id.filter(|id| ![source, target].contains(id));
        // Neo4j lists the properties of nodes and then those of edges, which may have the same names.
        let is_mixed = id.is_some() && body.0.iter().any(|row| row.at(source).is_empty() && row.at(target).is_empty());
        let columns = match &header {
            Some(header) => Columns::named(header.iter().map(String::as_str), is_mixed).with_kinds(&text.column_kinds),
            None => unnamed_columns(sample, &body, source.max(target) == 1),
        };
        let header_is_comment = header_row.is_some_and(|row| row.is_comment);
        let ends_are_guessed = options.columns.is_none() && named.is_none() && arrow.is_none();
        Ok(Self { skipped_lines, columns, header, header_is_comment, source, target, ends_are_guessed, arrow, id })
    }
}

/// The third column is the weight if it `follows_ends` and holds numbers that are no times.
fn unnamed_columns(sample: &Sample, body: &Body<'_>, follows_ends: bool) -> Columns {
    let is_time = |cell: &str| cell.parse::<u64>().is_ok_and(|number| number >= 100_000_000);
    let is_empty = body.column(2).next().is_none();
    let is_weight = follows_ends && (is_empty || (body.holds_numbers(2) && !body.column(2).all(is_time)));
    let mut columns = Columns::default();
    for column in 0..sample.width.max(if is_weight { 3 } else { 2 }) {
        columns.push(if column == 2 && is_weight { "weight".to_owned() } else { unnamed(column) }, Kind::Unstated);
    }
    columns
}

fn column(names: &[String], wanted: &str, text: &Text<'_>) -> Result<usize> {
    let by_number = || wanted.parse::<usize>().ok().filter(|number| (1..=names.len()).contains(number)).map(|n| n - 1);
    let is_wanted = |name: &String| [name, without_type(name).0].iter().any(|name| name.eq_ignore_ascii_case(wanted));
    let found = names.iter().position(is_wanted).or_else(by_number);
    found.ok_or_else(|| {
        Error::input(&text.name, format!("it has no column `{wanted}`, only {}", brief(&names.join(", "))))
    })
}

fn guessed_ends(names: &[String], body: &Body<'_>, text: &Text<'_>) -> Result<(usize, usize)> {
    if names.iter().take(2).map(|name| essence(name)).eq(["id", "label"]) {
        let cause = "this is a table of nodes; give the table of edges, and this file with --nodes";
        return Err(Error::input(&text.name, cause));
    }
    // Spreadsheets and data frames put a row number first.
    let first = usize::from(names.len() > 2 && matches!(essence(&names[0]).as_str(), "" | "id" | "index"));
    let mut header = Strings::default();
    for name in names {
        header.push(name);
    }
    let has_relation = first == 0 && names.len() > 2 && body.has_relation_between_ends();
    let ends = paired_ends(&header, body).unwrap_or((first, first + 1 + usize::from(has_relation)));
    let (source, target) = (brief(header.at(ends.0)), brief(header.at(ends.1)));
    text.note(format_args!(
        "the first row was read as a header, with edges from `{source}` to `{target}`; \
         --columns chooses others, and --header no makes it an edge"
    ));
    Ok(ends)
}

/// The ends in a table without a header.
fn unnamed_ends(body: &Body<'_>, has_arrows: bool, text: &Text<'_>) -> Result<(usize, usize)> {
    let points_left = |arrow: &str| ARROWS[ARROWS.len() - 2..].contains(&arrow);
    let has_both_ways = has_arrows && body.column(1).any(points_left) && !body.column(1).all(points_left);
    let is_chain = has_arrows && body.column(3).any(|cell| ARROWS.contains(&cell));
    // At the end of a row an arrow is a value, and `--` may be a missing one anywhere.
    let has_inner_arrow =
        |row: &&Strings| (1..row.len() - 1).any(|column| row.at(column) != "--" && ARROWS.contains(&row.at(column)));
    if has_both_ways || is_chain || (!has_arrows && body.0.iter().any(has_inner_arrow)) {
        let cause = "its arrows do not all stand alone between two ids and point one way; write one edge on each \
                     line, as in `a -> b`, with quotes round ids that hold spaces";
        return Err(Error::input(&text.name, cause));
    }
    if has_arrows {
        return Ok(if body.column(1).any(points_left) { (2, 0) } else { (0, 2) });
    }
    if !body.has_relation_between_ends() {
        return Ok((0, 1));
    }
    text.note(
        "its second column says how the first and the third are linked, so those are the ends; \
         --columns chooses others",
    );
    Ok((0, 2))
}
