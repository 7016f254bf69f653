//! What can be worked out from a graph alone: ranks, cores, communities, paths and metrics.

pub(crate) mod auto_rank;
pub(crate) mod centrality;
mod cliques;
pub(crate) mod communities;
pub(crate) mod cores;
pub(crate) mod metrics;
pub(crate) mod paths;
mod rank;
pub(crate) mod traversal;

pub use rank::Rank;

/// The value that a share `below` of `values` does not pass, or zero if there are none.
pub(crate) fn quantile(mut values: Vec<f64>, below: f64) -> f64 {
    let Some(last) = values.len().checked_sub(1) else { return 0.0 };
    *values.select_nth_unstable_by((last as f64 * below).round() as usize, f64::total_cmp).1
}
