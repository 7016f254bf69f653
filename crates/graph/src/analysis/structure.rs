//! What a build works out about a graph's links once, for the layout and the regions.

use super::communities::Communities;
use super::partition::Partition;
use crate::graph::Adjacency;

pub struct Structure {
    pub adjacency: Adjacency,
    /// The connected ones.
    pub components: Partition,
    pub communities: Communities,
}
