//! The sheets of an Excel or OpenDocument workbook, and which of them hold the edges and the nodes.

use std::io::Cursor;

use calamine::{Data, ExcelDateTime, Ods, Reader, SheetType, SheetVisible, Xlsx};
use rustc_hash::FxHashSet;

use super::{Wanted, guarded, ods_size, push_cell};
use crate::calendar;
use crate::graph::{Strings, lowercase_words, parse_number};
use crate::read::conventions::{brief, some_of};
use crate::read::{limits, table};
use crate::{Format, Progress, ReadOptions, Result};

const NAMES_OF_EDGES: [&str; 9] =
    ["edges", "edge", "edgelist", "links", "relationships", "relations", "connections", "arcs", "ties"];
const NAMES_OF_NODES: [&str; 6] = ["nodes", "node", "nodelist", "vertices", "vertex", "elements"];
/// So many rows tell what a sheet holds, and so many of them can be its header.
const SAMPLE_ROWS: usize = 500;
const HEADER_ROWS: usize = 5;

/// A cell's row, its column and its text.
type Cells = Vec<(u32, u32, String)>;

pub struct Sheet {
    pub name: String,
    /// Those that hold anything, each with its number from 0.
    rows: Vec<(u32, Strings)>,
}

/// The sheets that show and hold anything. The outer error is that of a cancelled job.
pub fn read(bytes: Vec<u8>, format: Format, progress: &Progress) -> Result<Result<Vec<Sheet>, String>> {
    let most_bytes = limits::unpacked(bytes.len());
    let damage = |cause: String| format!("this workbook is damaged, cut short or locked: {cause}");
    let unpacked = zip::ZipArchive::new(Cursor::new(&bytes)).map(|archive| archive.decompressed_size());
    let repeats_too_much =
        || format == Format::Ods && ods_size::unpacked(&bytes).is_some_and(|size| size > most_bytes as f64);
    if unpacked.is_ok_and(|size| size.is_some_and(|size| size > most_bytes.into())) || repeats_too_much() {
        return Ok(Err(limits::past_unpacked()));
    }
    let mut reader = CellReader { spare_bytes: most_bytes, progress };
    let found = guarded(|| if format == Format::Ods { reader.of_ods(bytes) } else { reader.of_xlsx(bytes) });
    progress.check()?;
    let sheets =
        |all: Vec<(String, Cells)>| all.into_iter().filter(|(_, cells)| !cells.is_empty()).map(Sheet::new).collect();
    Ok(if reader.spare_bytes == 0 { Err(limits::past_unpacked()) } else { found.map_err(damage).and_then(sheets) })
}

struct CellReader<'a> {
    /// One long text can be shared by any number of cells.
    spare_bytes: u64,
    progress: &'a Progress,
}

impl CellReader<'_> {
    /// Cell by cell, as a table of the whole sheet would take room for each empty one too.
    fn of_xlsx(&mut self, bytes: Vec<u8>) -> Result<Vec<(String, Cells)>, String> {
        let mut book = Xlsx::new(Cursor::new(bytes)).map_err(|cause| cause.to_string())?;
        let mut sheets = Vec::new();
        for name in shown_sheets(&book) {
            let in_sheet = |cause: calamine::XlsxError| format!("in the sheet `{}`: {cause}", brief(&name));
            let mut reader = book.worksheet_cells_reader(&name).map_err(in_sheet)?;
            let mut cells = Cells::new();
            while let Some(cell) = reader.next_cell().map_err(in_sheet)? {
                self.add(cell.get_position(), &cell.get_value().clone().into(), &mut cells)?;
            }
            sheets.push((name, cells));
        }
        Ok(sheets)
    }

    fn of_ods(&mut self, bytes: Vec<u8>) -> Result<Vec<(String, Cells)>, String> {
        let mut book = Ods::new(Cursor::new(bytes)).map_err(|cause| cause.to_string())?;
        let mut sheets = Vec::new();
        for name in shown_sheets(&book) {
            let range = book.worksheet_range(&name).map_err(|cause| cause.to_string())?;
            let (top, left) = range.start().unwrap_or_default();
            let mut cells = Cells::new();
            for (row, column, data) in range.used_cells() {
                self.add((top + row as u32, left + column as u32), data, &mut cells)?;
            }
            sheets.push((name, cells));
        }
        Ok(sheets)
    }

    fn add(&mut self, (row, column): (u32, u32), data: &Data, cells: &mut Cells) -> Result<(), String> {
        /// What a cell takes besides its text.
        const BYTES_PER_CELL: u64 = 32;
        let Some(text) = text(data).filter(|text| !text.trim().is_empty()) else { return Ok(()) };
        self.spare_bytes = self.spare_bytes.saturating_sub(text.len() as u64 + BYTES_PER_CELL);
        cells.push((row, column, text));
        // The caller knows both causes.
        if self.spare_bytes == 0 || self.progress.check().is_err() { Err(String::new()) } else { Ok(()) }
    }
}

fn shown_sheets(book: &impl Reader<Cursor<Vec<u8>>>) -> Vec<String> {
    let sheets = book.sheets_metadata().iter();
    let shown = sheets.filter(|sheet| sheet.typ == SheetType::WorkSheet && sheet.visible == SheetVisible::Visible);
    shown.map(|sheet| sheet.name.clone()).collect()
}

/// Nothing for an empty cell, or for an error such as `#N/A`.
fn text(data: &Data) -> Option<String> {
    match data {
        Data::Empty | Data::Error(_) => None,
        Data::DateTime(time) => Some(excel_time(time).unwrap_or_else(|| time.as_f64().to_string())),
        Data::DateTimeIso(time) => Some(time.replace('T', " ").trim_end_matches(" 00:00:00").to_owned()),
        other => Some(other.to_string()),
    }
}

/// Nothing for a duration, which stays a number of days.
fn excel_time(time: &ExcelDateTime) -> Option<String> {
    let (year, month, day, hour, minute, second, milliseconds) = time.is_datetime().then(|| time.to_ymd_hms_milli())?;
    let clock = 3600 * i64::from(hour) + 60 * i64::from(minute) + i64::from(second);
    let is_only_a_clock = (0.0..1.0).contains(&time.as_f64());
    let midnight = if is_only_a_clock { 0 } else { calendar::midnight(year.into(), month, day)? };
    let text = calendar::time_text(1000 * (midnight + clock) + i64::from(milliseconds), 1000);
    Some(if is_only_a_clock { text.split_once(' ')?.1 } else { text.trim_end_matches(" 00:00:00") }.to_owned())
}

impl Sheet {
    /// Columns that are wholly empty are left out.
    fn new((name, mut cells): (String, Cells)) -> Result<Self, String> {
        let mut columns = Vec::from_iter(cells.iter().map(|&(_, column, _)| column).collect::<FxHashSet<u32>>());
        columns.sort_unstable();
        if columns.len() > limits::ATTRIBUTE_NAMES {
            return Err(format!(
                "the sheet `{}` is {}",
                brief(&name),
                limits::past(limits::ATTRIBUTE_NAMES, "columns")
            ));
        }
        cells.sort_by_key(|&(row, column, _)| (row, column));
        cells.dedup_by_key(|&mut (row, column, _)| (row, column));
        let row = |cells: &[(u32, u32, String)]| {
            let mut texts = Strings::default();
            for (_, column, text) in cells {
                while columns[texts.len()] < *column {
                    texts.push("");
                }
                texts.push(text);
            }
            (cells[0].0, texts)
        };
        Ok(Self { name: brief(&name), rows: cells.chunk_by(|a, b| a.0 == b.0).map(row).collect() })
    }

    pub fn to_csv(&self) -> Vec<u8> {
        /// No sheet has more, so a greater number is damage.
        const MOST_ROWS: u32 = 1 << 20;
        let width = self.rows.iter().map(|(_, cells)| cells.len()).max().unwrap_or(0);
        let header = self.rows.iter().take(HEADER_ROWS).position(|(_, cells)| table::names_ends(cells));
        let is_words = |cells: &Strings| cells.iter().all(|cell| parse_number(cell).is_none());
        let header = header.or(self
            .rows
            .iter()
            .position(|(_, cells)| cells.len() >= 2)
            .filter(|&row| is_words(&self.rows[row].1)));
        let mut csv = Vec::new();
        let mut lines = 0;
        for (turn, (number, cells)) in self.rows.iter().enumerate() {
            let number = (*number).min(MOST_ROWS);
            csv.resize(csv.len() + number.saturating_sub(lines) as usize, b'\n');
            // Remarks beside a table have no heading, and a row must not be longer than the header.
            let unnamed = (cells.len()..width).filter(|_| Some(turn) == header).map(table::unnamed);
            for cell in cells.iter().map(str::to_owned).chain(unnamed) {
                if !cell.is_empty() {
                    push_cell(&cell, &mut csv);
                }
                csv.push(b',');
            }
            csv.push(b'\n');
            lines = number + 1;
        }
        csv
    }

    fn is_named(&self, names: &[&str]) -> bool {
        lowercase_words(&self.name).iter().any(|word| names.contains(&word.as_str()))
    }

    /// The first cells of a column below its first row.
    fn sample(&self, column: usize) -> impl Iterator<Item = &str> {
        self.rows
            .iter()
            .skip(1)
            .take(SAMPLE_ROWS)
            .map(move |(_, cells)| cells.at(column))
            .filter(|cell| !cell.is_empty())
    }

    fn is_unique(&self, column: usize) -> bool {
        self.sample(column).collect::<FxHashSet<_>>().len() == self.sample(column).count()
    }

    /// Greater for a sheet that more likely holds edges.
    fn edge_likeness(&self, ends: Option<&[String; 2]>) -> impl Ord {
        let headers = || self.rows.iter().take(HEADER_ROWS).map(|(_, cells)| cells);
        let has = |cells: &Strings, name: &String| cells.iter().any(|cell| cell.trim().eq_ignore_ascii_case(name));
        let has_the_columns = ends.is_some_and(|ends| headers().any(|cells| ends.iter().all(|name| has(cells, name))));
        let first: FxHashSet<&str> = self.sample(0).collect();
        let is_same_twice = self.sample(0).eq(self.sample(1));
        (
            has_the_columns,
            self.is_named(&NAMES_OF_EDGES),
            headers().any(table::names_ends),
            !self.is_named(&NAMES_OF_NODES) && self.sample(1).next().is_some(),
            !self.is_unique(0),
            !is_same_twice && self.sample(1).any(|cell| first.contains(cell)),
            self.rows.len(),
        )
    }

    /// Whether one of its first columns lists, once each, what the first columns of `edges` mostly hold.
    fn lists_nodes_of(&self, edges: &Self) -> bool {
        let lists_them = |column: usize| {
            let ids: FxHashSet<&str> = self.rows.iter().map(|(_, cells)| cells.at(column)).collect();
            let is_known = |own: usize| {
                2 * edges.sample(own).filter(|cell| ids.contains(cell)).count() > edges.sample(own).count()
            };
            (0..HEADER_ROWS).filter(|&own| is_known(own)).count() >= 2
        };
        (0..2).any(|column| self.is_unique(column) && lists_them(column))
    }
}

/// The sheet that is `wanted` and, with one of edges, any that has its nodes.
pub fn choose<'a>(
    sheets: &'a [Sheet],
    wanted: Wanted,
    options: &ReadOptions,
    note: impl Fn(String),
) -> Result<(&'a Sheet, Option<&'a Sheet>), String> {
    let names = |sheets: Vec<&Sheet>| some_of(sheets.iter().map(|sheet| sheet.name.as_str()));
    let likeliest = sheets.iter().rev().max_by_key(|sheet| sheet.edge_likeness(options.columns.as_ref()));
    let likeliest = likeliest.ok_or("no sheet of this workbook holds anything")?;
    let edges = match options.sheet.as_ref().filter(|_| wanted == Wanted::Edges) {
        Some(name) => sheets.iter().find(|sheet| sheet.name.eq_ignore_ascii_case(name)).ok_or_else(|| {
            format!("it has no sheet `{}` that holds anything, only {}", brief(name), names(sheets.iter().collect()))
        })?,
        None => likeliest,
    };
    let others = || sheets.iter().filter(|&sheet| !std::ptr::eq(sheet, edges));
    let by_name = others().find(|sheet| sheet.is_named(&NAMES_OF_NODES) && sheet.rows.len() > 1);
    let nodes = by_name.or_else(|| others().find(|sheet| sheet.lists_nodes_of(edges)));
    if wanted == Wanted::Nodes {
        return Ok((nodes.unwrap_or(&sheets[0]), None));
    }

    let nodes = nodes.filter(|_| options.node_table.is_none());
    let unread: Vec<&Sheet> = others().filter(|&sheet| nodes.is_none_or(|nodes| !std::ptr::eq(sheet, nodes))).collect();
    if sheets.len() > 1 && options.sheet.is_none() && !(unread.is_empty() && edges.is_named(&NAMES_OF_EDGES)) {
        let of_nodes = nodes.map(|nodes| format!(" and its nodes from `{}`", nodes.name)).unwrap_or_default();
        let of_others = if unread.is_empty() { String::new() } else { format!(", and nothing from {}", names(unread)) };
        note(format!(
            "its edges were read from the sheet `{}`{of_nodes}{of_others}; --sheet chooses another",
            edges.name
        ));
    }
    Ok((edges, nodes))
}
