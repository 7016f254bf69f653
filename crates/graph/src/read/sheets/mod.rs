//! Tables that are no text: Parquet files, and the sheets of workbooks.
//!
//! Each is turned into CSV with a line for each row. So the readers of tables find its header and its ends as in any
//! other, and a line's number in a message is that of its row.

mod ods_size;
mod parquet;
mod workbook;

use std::cell::Cell;
use std::io::{Cursor, Read};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Once;

use super::text::Text;
use super::{decode, format};
use crate::{Error, Format, Progress, ReadOptions, Result};

/// The first names in a zip archive tell a workbook from anything else.
pub const HEAD_BYTES: u64 = 1 << 16;

/// Which table of a workbook is wanted.
#[derive(Clone, Copy, PartialEq)]
pub enum Wanted {
    Edges,
    Nodes,
}

pub struct Tables {
    pub wanted: Text<'static>,
    /// The sheet of nodes that goes with one of edges.
    pub nodes: Option<Text<'static>>,
}

/// The format of a file called `name` that starts with `head`, if it is one of these.
pub fn detect(head: &[u8], name: &str) -> Option<Format> {
    let holds = |text: &str| memchr::memmem::find(head, text.as_bytes()).is_some();
    match format::extension(name).as_str() {
        // After its four letters, a file goes on with a page or its footer.
        _ if head.starts_with(b"PAR1\x15") || head.starts_with(b"PAR1\x19") => Some(Format::Parquet),
        "parquet" if head.starts_with(b"PAR1") => Some(Format::Parquet),
        _ if !head.starts_with(b"PK\x03\x04") || holds("xl/workbook.bin") => None,
        _ if holds("opendocument.spreadsheet") => Some(Format::Ods),
        _ if holds("xl/workbook") || holds("xl/worksheets") || holds("xl/_rels") => Some(Format::Xlsx),
        "xlsx" | "xlsm" => Some(Format::Xlsx),
        "ods" => Some(Format::Ods),
        _ => None,
    }
}

pub fn open(
    bytes: Vec<u8>,
    name: &str,
    format: Format,
    wanted: Wanted,
    options: &ReadOptions,
    progress: &Progress,
) -> Result<Tables> {
    let fault = |cause: String| Error::input(name, cause);
    if format == Format::Parquet {
        let rows = parquet::Rows::new(bytes, |note| progress.note(format!("{name}: {note}"))).map_err(fault)?;
        let kinds = rows.kinds();
        let mut text = as_text(rows, name, progress)?;
        text.column_kinds = kinds;
        return Ok(Tables { wanted: text, nodes: None });
    }
    let sheets = workbook::read(bytes, format, progress)?.map_err(fault)?;
    let (first, nodes) =
        workbook::choose(&sheets, wanted, options, |note| progress.note(format!("{name}: {note}"))).map_err(fault)?;
    let text_of = |sheet: &workbook::Sheet| {
        let name = if sheets.len() > 1 { format!("{name}, sheet `{}`", sheet.name) } else { name.to_owned() };
        as_text(Cursor::new(sheet.to_csv()), &name, progress)
    };
    Ok(Tables { wanted: text_of(first)?, nodes: nodes.map(text_of).transpose()? })
}

/// Those with which to read the CSV that a file of this `format` has become.
pub fn options_for(format: Format, asked: &ReadOptions) -> ReadOptions {
    let mut options = asked.clone();
    options.delimiter = Some(',');
    // A sheet can be a matrix, or list the neighbours of each node.
    options.format = asked.format.filter(|format| matches!(format, Format::Matrix | Format::AdjacencyList));
    if format == Format::Parquet {
        options.header = Some(true);
    }
    options
}

fn as_text(csv: impl Read + 'static, name: &str, progress: &Progress) -> Result<Text<'static>> {
    let stream = decode::TextStream::new(csv, name, Some(encoding_rs::UTF_8), progress);
    Ok(Text::new(stream.map_err(|cause| Error::input(name, cause.to_string()))?, name, None, progress))
}

/// In quotes, so that it can pass for neither a comment nor a delimiter.
fn push_cell(text: &str, line: &mut Vec<u8>) {
    line.push(b'"');
    for byte in text.bytes() {
        match byte {
            b'"' => line.extend(b"\"\""),
            0 => line.extend("\u{fffd}".bytes()),
            _ => line.push(byte),
        }
    }
    line.push(b'"');
}

/// The crates that decode these formats can panic on a damaged file. This makes that an error, and keeps it quiet.
fn guarded<T>(work: impl FnOnce() -> Result<T, String>) -> Result<T, String> {
    thread_local!(static IS_GUARDED: Cell<bool> = const { Cell::new(false) });
    static HOOK: Once = Once::new();
    HOOK.call_once(|| {
        let earlier = std::panic::take_hook();
        std::panic::set_hook(Box::new(move |panic| {
            if !IS_GUARDED.get() {
                earlier(panic);
            }
        }));
    });
    IS_GUARDED.set(true);
    let outcome = catch_unwind(AssertUnwindSafe(work));
    IS_GUARDED.set(false);
    outcome.unwrap_or_else(|_| Err("its parts do not fit together".to_owned()))
}
