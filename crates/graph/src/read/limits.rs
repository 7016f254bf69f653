//! What a file may ask for. `docs/formats.md` lists these.

use crate::graph::GraphBuilder;

pub const NESTING: usize = 256;
pub const JSON_NESTING: usize = 64;
pub const NODES: usize = 50_000_000;
pub const EDGES: usize = 500_000_000;
/// Nodes that a header may announce, since each costs memory before the file has shown anything.
pub const DECLARED_NODES: usize = 20_000_000;
/// Edges that DOT statements with a subgraph or a list at an end may add in all.
pub const EXPANDED_EDGES: usize = 20_000_000;
/// Versions that the ranges in a `poetry.lock` may be compared with, beyond one for each range. Each can be an edge.
pub const VERSION_COMPARISONS: usize = 2_000_000;
/// One id, label, value, tag or line.
pub const TOKEN_BYTES: usize = 16 << 20;
pub const ATTRIBUTE_NAMES: usize = 4096;
/// Real graphs compress some 10 to 100 times, and deflate cannot pass 1032.
pub const GZIP_RATIO: u64 = 400;
/// Any file may grow this large, whatever its ratio.
pub const FREE_EXPANSION_BYTES: u64 = 64 << 20;

/// A Parquet file or a workbook may come to so many times its size. Columns of few values pack very well.
const TABLE_RATIO: u64 = 2000;

/// The most bytes that the cells of a Parquet file or a workbook of this `size` may come to.
pub fn unpacked(size: usize) -> u64 {
    (4 * FREE_EXPANSION_BYTES).max(TABLE_RATIO * size as u64)
}

pub fn past_unpacked() -> String {
    past(TABLE_RATIO, "times its size that such a file may expand to; save it as CSV")
}

/// The most attribute values, or bytes of label text, that a file of `bytes` may expand to.
pub fn expansion(bytes: u64) -> u64 {
    FREE_EXPANSION_BYTES / 2 + 8 * bytes
}

/// Why `graph`, read from the first `bytes` of a file, is too large.
#[inline]
pub fn exceeded(graph: &GraphBuilder, bytes: u64) -> Option<String> {
    let (nodes, edges) = (&graph.node_attributes, &graph.edge_attributes);
    let (limit, what) = if graph.styles.len() > NODES {
        (NODES as u64, "nodes")
    } else if graph.edges.len() > EDGES {
        (EDGES as u64, "edges")
    } else if nodes.name_count().max(edges.name_count()).max(graph.attributes.name_count()) > ATTRIBUTE_NAMES {
        (ATTRIBUTE_NAMES as u64, "attribute names")
    } else if (nodes.cell_count + edges.cell_count) as u64 > expansion(bytes) {
        (expansion(bytes), "attribute values for a file of this size")
    } else {
        return None;
    };
    Some(past(limit, what))
}

pub fn past(limit: impl std::fmt::Display, what: &str) -> String {
    format!("past the limit of {limit} {what}")
}
