//! A table as CSV or TSV.

use std::io::{self, Write};

use super::{ColumnType, Table};
use crate::write::as_spreadsheet_text;
use graphmaps_graph::Progress;
use graphmaps_graph::graph::parse_number;

const ROWS_PER_REPORT: usize = 1 << 14;

pub fn write(table: &Table, delimiter: u8, out: &mut dyn Write, progress: &Progress) -> io::Result<()> {
    let mut writer = csv::WriterBuilder::new().delimiter(delimiter).from_writer(out);
    let cause = |error: csv::Error| match error.into_kind() {
        // The caller must see a closed pipe for what it is.
        csv::ErrorKind::Io(cause) => cause,
        other => io::Error::other(format!("{other:?}")),
    };
    writer.write_record(table.headings().iter().map(|name| as_spreadsheet_text(name).into_owned())).map_err(cause)?;
    for (turn, &row) in table.rows.iter().enumerate() {
        if turn % ROWS_PER_REPORT == 0 {
            progress.advance(turn as f64 / table.rows.len() as f64).map_err(io::Error::other)?;
        }
        for column in &table.columns {
            let text = column.text(row);
            let is_number = column.value_type == ColumnType::Number && parse_number(&text).is_some();
            let cell = if is_number { text.as_ref().into() } else { as_spreadsheet_text(&text) };
            writer.write_field(cell.as_bytes()).map_err(cause)?;
        }
        writer.write_record(None::<&[u8]>).map_err(cause)?;
    }
    writer.flush()
}
