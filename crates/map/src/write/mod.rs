//! Writing a graph with positions, in formats that this and other tools read.

mod cells;
mod dot;
mod json;
mod json_values;
mod keys;
mod metrics;

pub use cells::{as_spreadsheet_text, delimiter_of};
pub use dot::strings as dot_strings;
pub use json::export;
pub use metrics::metrics;

use graphmaps_graph::geometry::Point;
use graphmaps_graph::output::Output;
use graphmaps_graph::wording::printable;
use graphmaps_graph::{Error, Graph, Result};

/// Checks that `output` is in a format that [`graph`] writes.
pub fn check_format(output: &Output) -> Result<()> {
    match output.format.as_str() {
        "json" | "dot" | "gv" | "" => Ok(()),
        _ => Err(Error::Request(format!("{}: the name must end in .json, .dot or .gv", printable(output.name())))),
    }
}

/// Writes `graph` at `positions` as DOT if that is asked for, or else as node-link JSON.
pub fn graph(graph: &Graph, positions: &[Point], output: &Output) -> Result<()> {
    check_format(output)?;
    let is_dot = matches!(output.format.as_str(), "dot" | "gv");
    output.write(|out| if is_dot { dot::write(graph, positions, out) } else { json::write(graph, positions, out) })
}
