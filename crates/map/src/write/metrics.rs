//! Node metrics as CSV.

use super::{as_spreadsheet_text, delimiter_of};
use graphmaps_graph::output::Output;
use graphmaps_graph::{Graph, Result};

/// Writes a row for each node: its id, then its value in each of the named `columns`.
pub fn metrics(graph: &Graph, columns: &[(String, Vec<f64>)], output: &Output) -> Result<()> {
    output.write(|out| {
        let mut table = csv::WriterBuilder::new().delimiter(delimiter_of(&output.format)).from_writer(out);
        table.write_record(["id"].into_iter().chain(columns.iter().map(|(name, _)| name.as_str())))?;
        for (node, id) in graph.ids.iter().enumerate() {
            table.write_field(as_spreadsheet_text(id).as_bytes())?;
            table.write_record(columns.iter().map(|(_, values)| values[node].to_string()))?;
        }
        table.flush()
    })
}
