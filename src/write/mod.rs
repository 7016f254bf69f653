//! Writing a graph with positions, in formats that this and other tools read.

mod dot;
mod json;
mod metrics;

use std::path::Path;

pub use json::export;
pub use metrics::metrics;

use crate::geometry::Point;
use crate::{Error, Graph, Result, output};

/// Checks that `path` is named as a format that [`graph`] writes.
pub fn check_name(path: &Path) -> Result<()> {
    match output::extension(path).as_str() {
        "json" | "dot" | "gv" | "" => Ok(()),
        _ => Err(Error::Request(format!("{}: the name must end in .json, .dot or .gv", path.display()))),
    }
}

/// Writes `graph` at `positions` as DOT if `path` is named so, or else as node-link JSON.
pub fn graph(graph: &Graph, positions: &[Point], path: &Path) -> Result<()> {
    check_name(path)?;
    let is_dot = matches!(output::extension(path).as_str(), "dot" | "gv");
    output::write_file(path, |out| {
        if is_dot { dot::write(graph, positions, out) } else { json::write(graph, positions, out) }
    })
}
