//! What can be worked out from a graph alone: ranks, cores, communities, paths and metrics.

pub(crate) mod centrality;
mod cliques;
pub(crate) mod communities;
pub(crate) mod cores;
pub(crate) mod metrics;
pub(crate) mod paths;
mod rank;
pub(crate) mod traversal;

pub use rank::Rank;
