//! The layout in which near means linked, and each community is one piece of land.
//!
//! It is t-SNE on the graph's own links, as in "Node Embeddings via Neighbor Embeddings" by Böhm and others.
//! They take 750 rounds. Far fewer do here, as the graph is first shrunk along its communities, laid out small,
//! and then grown back one level at a time.

mod affinity;
pub mod grouping;
mod hops;
mod levels;
mod relax;
mod start;

use levels::Level;
use relax::Schedule;

use super::repulsion::Vec2;
use super::spread;
use graphmaps_graph::analysis::communities::Communities;
use graphmaps_graph::analysis::places_in;
use graphmaps_graph::geometry::Point;
use graphmaps_graph::graph::Weighted;
use graphmaps_graph::{Progress, Result};

/// Positions at any scale for a connected graph.
pub fn lay_out(graph: Weighted, communities: &Communities, seed: u64, progress: &Progress) -> Result<Vec<Point>> {
    // Numbered by community, neighbours tend to be near in memory too.
    let order = communities.nodes_in_order();
    let number = places_in(&order);
    let links = affinity::weakened_between(graph, communities).induced(&order, |node| Some(number[node as usize]));
    let community_of = order.iter().map(|&node| communities.outermost().group_of[node as usize]).collect();

    let mut rng = fastrand::Rng::with_seed(seed);
    let levels = levels::coarsen(Level::of_nodes(links, community_of), &mut rng, progress)?;
    let start = start::positions(&levels, seed, &progress.silent())?;
    let points = grow_back(levels, start, &mut rng, progress)?;

    let position = |&number: &u32| Point::new(points[number as usize][0].into(), points[number as usize][1].into());
    let mut positions: Vec<Point> = number.iter().map(position).collect();
    spread::to_unit_density(&mut positions);
    progress.sketches.group(|| communities.outermost().group_of.clone());
    Ok(positions)
}

/// Relaxes each level in turn, from the smallest, whose bodies are at `points`, to the real graph.
fn grow_back(
    levels: Vec<Level>,
    mut points: Vec<Vec2>,
    rng: &mut fastrand::Rng,
    progress: &Progress,
) -> Result<Vec<Vec2>> {
    let plans: Vec<Schedule> = levels.iter().map(Schedule::for_level).collect();
    let work = |level: &Level, plan: &Schedule| (level.len() * plan.rounds) as f64;
    let all_work: f64 = levels.iter().zip(&plans).map(|(level, plan)| work(level, plan)).sum();
    let mut work_done = 0.0;
    for (level, plan) in levels.into_iter().zip(plans).rev() {
        if level.len() > points.len() {
            points = split(&level, &points, rng);
        }
        let own_work = work(&level, &plan);
        progress.sketches.group(|| level.community_of.clone());
        relax::relax(level, &plan, &mut points, &|done, points| {
            progress.sketches.show_floats(points);
            progress.advance((work_done + done * own_work) / all_work)
        })?;
        work_done += own_work;
    }
    Ok(points)
}

/// Puts each body of `level` near the one that it was merged into, on a map that has grown to hold them.
fn split(level: &Level, merged: &[Vec2], rng: &mut fastrand::Rng) -> Vec<Vec2> {
    let growth = (level.len() as f32 / merged.len() as f32).sqrt();
    level.merged_into.iter().map(|&body| merged[body as usize].map(|value| value * growth + rng.f32() - 0.5)).collect()
}
