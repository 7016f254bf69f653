//! What a layout method is given.

use graphmaps_graph::Progress;
use graphmaps_graph::graph::Adjacency;

/// One connected component, with its nodes numbered from 0.
pub struct Component<'a> {
    /// The nodes' numbers in the whole graph, rising.
    pub members: &'a [u32],
    pub adjacency: Adjacency,
    pub seed: u64,
    pub progress: Progress,
}
