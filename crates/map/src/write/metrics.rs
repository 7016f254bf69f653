//! Node metrics as CSV.

use std::borrow::Cow;

use graphmaps_graph::graph::parse_number;
use graphmaps_graph::output::Output;
use graphmaps_graph::{Graph, Result};

/// Writes a row for each node: its id, then its value in each of the named `columns`.
pub fn metrics(graph: &Graph, columns: &[(String, Vec<f64>)], output: &Output) -> Result<()> {
    output.write(|out| {
        let mut table = csv::Writer::from_writer(out);
        table.write_record(["id"].into_iter().chain(columns.iter().map(|(name, _)| name.as_str())))?;
        for (node, id) in graph.ids.iter().enumerate() {
            table.write_field(as_text(id).as_bytes())?;
            table.write_record(columns.iter().map(|(_, values)| values[node].to_string()))?;
        }
        table.flush()
    })
}

/// Puts an apostrophe before what a spreadsheet would run as a formula.
fn as_text(id: &str) -> Cow<'_, str> {
    let could_run = id.starts_with(['\t', '\r']) || id.trim_start().starts_with(['=', '+', '-', '@']);
    let is_negative_number = id.starts_with('-') && parse_number(id).is_some();
    if could_run && !is_negative_number { format!("'{id}").into() } else { id.into() }
}
