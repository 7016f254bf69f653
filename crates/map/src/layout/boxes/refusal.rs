//! Why a graph gets no diagram.

use graphmaps_graph::thresholds::{DIAGRAM_MAX_EDGES, DIAGRAM_MAX_NODES};
use graphmaps_graph::wording::grouped;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Refusal {
    TooLarge,
    /// Its edges would pass over this many rows in all.
    LongEdges(usize),
    /// So many nodes would share a row.
    WideRow(usize),
    Tangled,
}

impl std::fmt::Display for Refusal {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match *self {
            Self::TooLarge => {
                let [nodes, edges] = [DIAGRAM_MAX_NODES, DIAGRAM_MAX_EDGES].map(grouped);
                write!(out, "the graph has over {nodes} nodes or {edges} edges")
            }
            Self::LongEdges(rows) => write!(out, "its edges would pass over {} rows in all", grouped(rows)),
            Self::WideRow(nodes) => write!(out, "{} nodes would share one row", grouped(nodes)),
            Self::Tangled => out.write_str("its edges would cross too often to be followed"),
        }
    }
}
