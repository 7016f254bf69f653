//! Where the bodies of the smallest level start: as far apart as their nodes are in the real graph.
//!
//! The forces of t-SNE are short, and know nothing of what is central and what is remote. This start tells them.

use rayon::prelude::*;

use super::levels::Level;
use crate::analysis::partition::Partition;
use crate::analysis::traversal::BreadthFirst;
use crate::layout::repulsion::Vec2;
use crate::layout::{spread, stress};
use crate::{Progress, Result};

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
    let graph = levels[0].links.map(|&(other, _)| other);
    let body_of =
        |node: u32| levels[..levels.len() - 1].iter().fold(node, |body, level| level.merged_into[body as usize]);
    let bodies = Partition { group_of: graph.indices().map(body_of).collect(), count: levels[levels.len() - 1].len() };
    let members = bodies.members();
    // One node from each body is measured against all nodes.
    let from_body = |search: &mut BreadthFirst, body: u32| -> Result<Vec<f32>> {
        progress.check()?;
        let hops = &search.run(&graph, members[body][members[body].len() / 2]).hops;
        let mean = |nodes: &[u32]| {
            nodes.iter().map(|&node| u64::from(hops[node as usize])).sum::<u64>() as f32 / nodes.len() as f32
        };
        Ok(members.rows().map(mean).collect())
    };
    let rows: Vec<Vec<f32>> = members
        .indices()
        .into_par_iter()
        .map_init(|| BreadthFirst::new(graph.len()), from_body)
        .collect::<Result<_>>()?;
    let both_ways = |a: usize, b: usize| if a == b { 0.0 } else { (rows[a][b] + rows[b][a]) / 2.0 };
    Ok((0..rows.len()).map(|a| (0..rows.len()).map(|b| both_ways(a, b)).collect()).collect())
}
