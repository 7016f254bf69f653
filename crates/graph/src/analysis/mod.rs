//! What can be worked out from a graph alone: ranks, cores, communities, paths and metrics.

pub mod auto_rank;
pub mod centrality;
mod cliques;
pub mod communities;
pub mod components;
pub mod cores;
pub mod feedback;
mod leiden;
pub mod metrics;
pub mod partition;
pub mod paths;
pub mod rank;
pub mod structure;
mod sweeps;
pub mod traversal;
pub mod values;

pub use rank::Rank;

/// The value that a share `below` of `values` does not pass, or zero if there are none.
pub fn quantile(mut values: Vec<f64>, below: f64) -> f64 {
    let Some(last) = values.len().checked_sub(1) else { return 0.0 };
    *values.select_nth_unstable_by((last as f64 * below).round() as usize, f64::total_cmp).1
}

/// For each number, its place in `order`, which lists each number below its length once.
pub fn places_in(order: &[u32]) -> Vec<u32> {
    let mut places = vec![0; order.len()];
    for (place, &number) in (0..).zip(order) {
        places[number as usize] = place;
    }
    places
}
