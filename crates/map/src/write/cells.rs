//! The cells of CSV and TSV.

use std::borrow::Cow;

use graphmaps_graph::graph::parse_number;

pub fn delimiter_of(format: &str) -> u8 {
    if format == "tsv" { b'\t' } else { b',' }
}

/// Puts an apostrophe before what a spreadsheet would run as a formula.
pub fn as_spreadsheet_text(text: &str) -> Cow<'_, str> {
    let could_run = text.starts_with(['\t', '\r']) || text.trim_start().starts_with(['=', '+', '-', '@']);
    let is_negative_number = text.starts_with('-') && parse_number(text).is_some();
    if could_run && !is_negative_number { format!("'{text}").into() } else { text.into() }
}
