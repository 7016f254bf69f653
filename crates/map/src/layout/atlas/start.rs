//! Where the bodies of the smallest level start: as far apart as their nodes are in the real graph.
//!
//! The forces of t-SNE are short, and know nothing of what is central and what is remote. This start tells them.

use super::hops;
use super::levels::Level;
use crate::layout::repulsion::Vec2;
use crate::layout::{spread, stress};
use graphmaps_graph::analysis::partition::Partition;
use graphmaps_graph::{Progress, Result};

/// Bodies of one community start at this share of their distance.
const WITHIN_COMMUNITY: f32 = 0.7;
/// Bodies start this far apart, which is near enough for their links to have a hold.
const SPACING: f64 = 0.4;

/// Positions for the bodies of the last of `levels`.
pub fn positions(levels: &[Level], seed: u64, progress: &Progress) -> Result<Vec<Vec2>> {
    let community_of = &levels[levels.len() - 1].community_of;
    let mut distances = mean_hops(levels, progress)?;
    for (a, row) in distances.iter_mut().enumerate() {
        for (b, distance) in row.iter_mut().enumerate() {
            if community_of[a] == community_of[b] {
                *distance *= WITHIN_COMMUNITY;
            }
        }
    }
    let mut positions = stress::from_distances(distances, seed, progress)?;
    spread::even_out(&mut positions, progress)?;
    spread::to_unit_density(&mut positions);
    Ok(positions.into_iter().map(|position| (position * SPACING).array().map(|value| value as f32)).collect())
}

/// For each two bodies of the last level, about how many links lie between their nodes.
fn mean_hops(levels: &[Level], progress: &Progress) -> Result<Vec<Vec<f32>>> {
    let graph = &levels[0].links;
    let last = &levels[levels.len() - 1];
    let finer = &levels[..levels.len() - 1];
    let body_of = |node: u32| finer.iter().fold(node, |body, level| level.merged_into[body as usize]);
    let bodies = Partition { group_of: graph.indices().map(body_of).collect(), count: last.len() };
    let members = bodies.members();
    // One node from each body is measured against all nodes.
    let sources: Vec<u32> = members.rows().map(|nodes| nodes[nodes.len() / 2]).collect();
    let means =
        |sums: Vec<u64>| sums.into_iter().zip(members.rows()).map(|(sum, nodes)| sum as f32 / nodes.len() as f32);
    let rows: Vec<Vec<f32>> =
        hops::sums(graph, &sources, &bodies, progress)?.into_iter().map(|sums| means(sums).collect()).collect();
    let both_ways = |a: usize, b: usize| if a == b { 0.0 } else { (rows[a][b] + rows[b][a]) / 2.0 };
    Ok((0..rows.len()).map(|a| (0..rows.len()).map(|b| both_ways(a, b)).collect()).collect())
}
