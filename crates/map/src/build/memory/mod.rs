//! Telling before a build, a full picture or a page starts whether it will fit in memory.
//!
//! What a job takes depends on the graph's shape, and what the system will give is known only roughly. So a job is
//! refused only if the least that any graph of its size takes is more than the system could ever give. If it just looks
//! too large, it gets a warning.

mod limits;

use crate::layout::Shape;
use graphmaps_graph::analysis::components;
use graphmaps_graph::graph::Adjacency;
use graphmaps_graph::wording::grouped;
use graphmaps_graph::{Error, Graph, Progress, Result};
use limits::Limit;

pub const GIGABYTE: f64 = (1u64 << 30) as f64;
/// Holds the gigabytes that a job is allowed, in place of what the system has.
const VARIABLE: &str = "GRAPHMAPS_MEMORY";
/// For less, asking the system would take longer than is worth it.
const LEAST_TO_CHECK: f64 = 0.05 * GIGABYTE;

// In bytes at the peak, beyond the graph itself. These fit the graphs of `docs/performance.md`.
const BYTES_PER_NODE: f64 = 650.0;
const BYTES_PER_EDGE: f64 = 50.0;
/// A node's first few edges bring it a network of roads, which the others share. A mesh needs none.
const BYTES_PER_EDGE_WITH_ROADS: f64 = 240.0;
const EDGES_WITH_ROADS_PER_NODE: usize = 3;
/// What the window needs besides, for the unfinished maps and its search.
const BYTES_PER_NODE_IN_THE_WINDOW: f64 = 250.0;
// For each node and each edge.
const LEAST_BYTES_IN_A_BUILD: [f64; 2] = [200.0, 12.0];
const BYTES_IN_A_FULL_PICTURE: [f64; 2] = [2000.0, 3000.0];
const BYTES_IN_A_PAGE: [f64; 2] = [300.0, 400.0];
/// Of those two, the share that even bare dots and straight lines take.
const LEAST_SHARE_IN_AN_OUTPUT: f64 = 0.1;

/// What a job takes, in bytes.
struct Need {
    /// Such as "a map of 5 nodes and 3 edges".
    what: String,
    usual: f64,
    least: f64,
}

/// `is_shown` says whether a window shows the map while it is built.
pub fn check(graph: &Graph, is_shown: bool, progress: &Progress) -> Result<()> {
    let counts = [graph.node_count(), graph.edge_count()];
    let need = |is_mesh| {
        Need::new("a map", counts, usual_build(counts, is_mesh, is_shown), total(counts, LEAST_BYTES_IN_A_BUILD))
    };
    let Some(limits) = need(false).limits_in_the_way()? else { return Ok(()) };
    // Telling a mesh takes memory too, so it is done only where it could help.
    let could_fit = limits.iter().all(|limit| need(true).usual <= limit.free);
    let is_mesh = could_fit && {
        let adjacency = Adjacency::of(graph);
        Shape::of(&adjacency, &components::of(&adjacency)).is_like_a_mesh()
    };
    need(is_mesh).judge(&limits, progress)
}

/// For a picture in which so many `nodes` are open and so many `edges` have a curve.
pub fn check_full_picture(nodes: usize, edges: usize, progress: &Progress) -> Result<()> {
    check_output("a full picture", [nodes, edges], BYTES_IN_A_FULL_PICTURE, progress)
}

pub fn check_page(nodes: usize, edges: usize, progress: &Progress) -> Result<()> {
    check_output("a page", [nodes, edges], BYTES_IN_A_PAGE, progress)
}

/// The bytes that a job can count on, if the system tells.
pub fn free() -> Option<f64> {
    limits().ok()?.into_iter().map(|limit| limit.free).min_by(f64::total_cmp)
}

fn check_output(what: &str, counts: [usize; 2], bytes: [f64; 2], progress: &Progress) -> Result<()> {
    let need = Need::new(what, counts, total(counts, bytes), LEAST_SHARE_IN_AN_OUTPUT * total(counts, bytes));
    need.limits_in_the_way()?.map_or(Ok(()), |limits| need.judge(&limits, progress))
}

fn total([nodes, edges]: [usize; 2], [per_node, per_edge]: [f64; 2]) -> f64 {
    per_node * nodes as f64 + per_edge * edges as f64
}

fn usual_build([nodes, edges]: [usize; 2], is_mesh: bool, is_shown: bool) -> f64 {
    let per_node = BYTES_PER_NODE + if is_shown { BYTES_PER_NODE_IN_THE_WINDOW } else { 0.0 };
    let with_roads = if is_mesh { 0 } else { edges.min(EDGES_WITH_ROADS_PER_NODE * nodes) };
    total([nodes, edges], [per_node, BYTES_PER_EDGE]) + BYTES_PER_EDGE_WITH_ROADS * with_roads as f64
}

/// The user's setting, or else the system's.
fn limits() -> Result<Vec<Limit>> {
    let Some(text) = std::env::var_os(VARIABLE).filter(|text| !text.is_empty()) else { return Ok(limits::of_system()) };
    let gigabytes = text.to_str().and_then(|text| text.trim().parse::<f64>().ok()).filter(|&number| number > 0.0);
    let wrong = || Error::Request(format!("{VARIABLE} must be a number of gigabytes, not `{}`", text.display()));
    let bytes = gigabytes.ok_or_else(wrong)? * GIGABYTE;
    Ok(vec![Limit { who_leaves: "the setting allows", free: bytes, most: bytes, is_chosen: true }])
}

impl Need {
    fn new(what: &str, [nodes, edges]: [usize; 2], usual: f64, least: f64) -> Self {
        Self { what: format!("{what} of {} nodes and {} edges", grouped(nodes), grouped(edges)), usual, least }
    }

    /// Those that leave too little, tightest first. Nothing if none does.
    fn limits_in_the_way(&self) -> Result<Option<Vec<Limit>>> {
        let mut limits = if self.usual < LEAST_TO_CHECK { Vec::new() } else { limits()? };
        limits.retain(|limit| limit.free < self.usual);
        limits.sort_by(|a, b| a.free.total_cmp(&b.free));
        Ok(Some(limits).filter(|limits| !limits.is_empty()))
    }

    fn judge(&self, limits: &[Limit], progress: &Progress) -> Result<()> {
        let shortage = |limit: &Limit, bytes: f64| {
            let [usual, left] = [self.usual, bytes.max(0.0)].map(|bytes| bytes / GIGABYTE);
            format!("{} needs about {usual:.2} GB of memory, but {} only {left:.2} GB", self.what, limit.who_leaves)
        };
        // The user's own limit is kept, and not just tried.
        let is_passed = |limit: &&Limit| limit.most < if limit.is_chosen { self.usual } else { self.least };
        if let Some(limit) = limits.iter().find(is_passed) {
            let remedy =
                format!("free some, take a part of the graph, or set {VARIABLE} to more gigabytes to try anyway");
            return Err(Error::Request(format!("{}; {remedy}", shortage(limit, limit.most))));
        }
        if let Some(limit) = limits.iter().find(|limit| limit.free < self.usual) {
            progress.note(format!("{}; it may run out", shortage(limit, limit.free)));
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_estimate_is_near_what_builds_took() {
        // Peaks in megabytes: a tree, and the two largest graphs of `docs/performance.md`.
        for (counts, peak) in
            [([150_000, 149_999], 116.0), ([1_000_000, 3_000_000], 1548.0), ([1_984_772, 10_000_000], 3149.0)]
        {
            let peak = peak / 1024.0 * GIGABYTE;
            let share = usual_build(counts, false, false) / peak;
            assert!((0.9..1.25).contains(&share), "{counts:?}: {share}");
            assert!(total(counts, LEAST_BYTES_IN_A_BUILD) < peak / 3.0);
        }
    }

    #[test]
    fn only_what_cannot_fit_is_refused() {
        let need = Need::new("a map", [7, 9], 8.0 * GIGABYTE, 2.0 * GIGABYTE);
        let outcome = |free: f64, most: f64, is_chosen: bool| {
            let progress = Progress::default();
            let limit = Limit { who_leaves: "it has", free: free * GIGABYTE, most: most * GIGABYTE, is_chosen };
            need.judge(&[limit], &progress).map(|()| progress.take_notes().concat()).map_err(|error| error.to_string())
        };
        assert_eq!(outcome(9.0, 9.0, false), Ok(String::new()));
        assert!(
            outcome(0.5, 3.0, false).unwrap().ends_with("8.00 GB of memory, but it has only 0.50 GB; it may run out")
        );
        assert!(outcome(0.5, 1.0, false).unwrap_err().contains("it has only 1.00 GB"));
        assert!(outcome(7.0, 7.0, true).is_err());
    }
}
