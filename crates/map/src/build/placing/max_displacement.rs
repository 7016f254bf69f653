//! A node's *maximum displacement* is the longest [push](super::push) that its links allow.

use rayon::prelude::*;
use typed_index_collections::{TiSlice, TiVec};

use crate::build::handles::{Handle, RankId};
use crate::build::links::{Links, Neighbour};
use graphmaps_graph::analysis::quantile;
use graphmaps_graph::geometry::Point;
use graphmaps_graph::tasks::InTasks;

/// A free node moves by at most this share of its median link.
const SHARE_OF_MEDIAN_LINK: f64 = 0.35;
const NODES_PER_TASK: usize = 1024;

/// In the units of `positions`.
pub fn max_displacements(positions: &TiSlice<RankId, Point>, links: &Links) -> TiVec<RankId, f32> {
    let max_displacement = |rank: RankId| {
        let length = |neighbour: &Neighbour| (positions[neighbour.node] - positions[rank]).length();
        let lengths: Vec<f64> = links.at[rank].iter().map(length).collect();
        if lengths.is_empty() { f32::INFINITY } else { (SHARE_OF_MEDIAN_LINK * quantile(lengths, 0.5)) as f32 }
    };
    let max_displacements: Vec<f32> =
        RankId::par_range(0..positions.len()).in_tasks_of(NODES_PER_TASK).map(max_displacement).collect();
    max_displacements.into()
}
