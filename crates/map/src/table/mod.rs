//! The nodes, or the edges, as a table. Attributes, metrics, rank and region are all *columns* of it.
//!
//! A [`Field`] names a column, and a [`Column`] has its values. Charts, sorting, styles and files all read those.

pub mod chart;
mod column;
mod csv;
mod field;
mod parquet;
mod scale;
mod series;
mod sort;
mod stored;
#[cfg(test)]
mod tests;

pub use column::{Column, ColumnType};
pub use field::{Field, RowKind};
pub use scale::Scale;

use graphmaps_graph::output::Output;
use graphmaps_graph::{Progress, Result};

/// Some rows with some columns, ready to be written.
pub struct Table {
    pub columns: Vec<Column>,
    /// The numbers of nodes, or of edges.
    pub rows: Vec<u32>,
}

impl Table {
    /// What [`write`](Self::write) can make, the usual one first.
    pub const FORMATS: &[&str] = &["csv", "parquet", "tsv"];

    /// An attribute that is called as another column is keeps its `attr:`, so that no two headings are alike.
    pub fn headings(&self) -> Vec<String> {
        let heading = |field: &Field| {
            let clashes = |other: &Column| other.field != *field && other.field.name() == field.name();
            if self.columns.iter().any(clashes) { field.to_string() } else { field.name() }
        };
        self.columns.iter().map(|column| heading(&column.field)).collect()
    }

    /// As Parquet or TSV if that is asked for, or else as CSV.
    pub fn write(&self, output: &Output, progress: &Progress) -> Result<()> {
        output.check_own_format(Self::FORMATS)?;
        progress.begin("Writing")?;
        let written = output.write(|out| match output.format.as_str() {
            "parquet" => parquet::write(self, out, progress),
            format => csv::write(self, crate::write::delimiter_of(format), out, progress),
        });
        progress.check().and(written)
    }

    /// With tabs, as a spreadsheet takes it from the clipboard.
    pub fn to_text(&self) -> String {
        let mut bytes = Vec::new();
        // Writing to memory cannot fail.
        _ = csv::write(self, b'\t', &mut bytes, &Progress::default());
        String::from_utf8_lossy(&bytes).into_owned()
    }
}
