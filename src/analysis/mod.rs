//! What can be worked out from a graph alone: ranks, cores, communities, paths and metrics.

pub(crate) mod auto_rank;
pub(crate) mod centrality;
mod cliques;
pub(crate) mod communities;
pub(crate) mod components;
pub(crate) mod cores;
mod leiden;
pub(crate) mod metrics;
pub(crate) mod partition;
pub(crate) mod paths;
mod rank;
pub(crate) mod structure;
mod sweeps;
pub(crate) mod traversal;
pub(crate) mod values;

pub use rank::Rank;

/// The value that a share `below` of `values` does not pass, or zero if there are none.
pub(crate) fn quantile(mut values: Vec<f64>, below: f64) -> f64 {
    let Some(last) = values.len().checked_sub(1) else { return 0.0 };
    *values.select_nth_unstable_by((last as f64 * below).round() as usize, f64::total_cmp).1
}

/// For each number, its place in `order`, which lists each number below its length once.
pub(crate) fn places_in(order: &[u32]) -> Vec<u32> {
    let mut places = vec![0; order.len()];
    for (place, &number) in (0..).zip(order) {
        places[number as usize] = place;
    }
    places
}
