//! A multilevel spring-electrical layout, after Yifan Hu's "Efficient, High-Quality Force-Directed
//! Graph Drawing". Each level starts from the layout of a coarser one, which keeps meshes unfolded.

use rayon::prelude::*;

use super::repulsion::{ForceField, Vec2};
use super::{border, coarsen, stress, unfold};
use graphmaps_graph::analysis::traversal::BreadthFirst;
use graphmaps_graph::analysis::{places_in, quantile};
use graphmaps_graph::geometry::Point;
use graphmaps_graph::graph::Adjacency;
use graphmaps_graph::{Progress, Result};

/// A graph of this size is laid out by stress, which does not fold it.
const COARSEST: usize = 60;
/// Hubs hold their neighbours a little less tightly, by this power of the lesser degree.
const HUB_SLACK: f32 = -0.25;
/// A pull that acts only at short range. It draws linked nodes together past the strangers between them.
const SHORT_RANGE_PULL: f32 = 0.12;
const MOMENTUM: f32 = 0.85;
/// The longest step in the first and the last round, in edge lengths.
const FIRST_STEP: f32 = 0.3;
const LAST_STEP: f32 = 0.01;
/// A coarse level need only be roughly right, and gets this share of the rounds.
const COARSE_SHARE: f32 = 0.4;

/// Positions for a connected graph, with the median edge one long.
pub fn lay_out(graph: &Adjacency, seed: u64, progress: &Progress) -> Result<Vec<Point>> {
    let rounds = (100_000 / graph.len()).clamp(50, 200);
    let positions = match border::short_border(graph) {
        Some(border) => unfold::lay_out(graph, &border, progress)?,
        None => with_rounds(graph, rounds.min(10 * graph.len()), seed, progress)?,
    };
    let edge =
        quantile(graph.pairs().map(|(a, b)| positions[a as usize].distance(positions[b as usize])).collect(), 0.5);
    Ok(positions.into_iter().map(|position| position / edge.max(1e-9)).collect())
}

/// Positions at any scale, after a chosen number of `rounds` on each level.
pub fn with_rounds(graph: &Adjacency, rounds: usize, seed: u64, progress: &Progress) -> Result<Vec<Point>> {
    // In breadth-first numbering, neighbours tend to be near in memory too.
    let hub = graph.indices().max_by_key(|&node| graph.degree(node)).unwrap_or(0);
    let order = BreadthFirst::new(graph.len()).run(graph, hub).order.clone();
    let number = places_in(&order);
    let mut levels = vec![graph.induced(&order, |node| Some(number[node as usize]))];

    let mut rng = fastrand::Rng::with_seed(seed);
    let mut merges = Vec::new();
    let mut sizes = vec![1; graph.len()];
    while let Some(finer) = levels.last().filter(|level| level.len() > COARSEST) {
        progress.check()?;
        let merge = coarsen::merge_neighbours(finer, &sizes, &mut rng);
        sizes = merge.members().rows().map(|group| group.iter().map(|&node| sizes[node as usize]).sum()).collect();
        levels.push(merge.quotient(finer));
        merges.push(merge);
    }

    let all = levels.iter().map(Adjacency::len).sum::<usize>() as f64;
    let mut done = 0.0;
    let mut points: Vec<Vec2> = Vec::new();
    for (depth, level) in levels.iter().enumerate().rev() {
        points = match merges.get(depth) {
            Some(merge) => merge.group_of.iter().map(|&group| points[group as usize]).collect(),
            None => stress::majorize(level, None, seed, &progress.silent())?
                .iter()
                .map(|p| [p.x as f32, p.y as f32])
                .collect(),
        };
        let share = level.len() as f64 / all;
        let rounds = if depth == 0 { rounds } else { (rounds as f32 * COARSE_SHARE) as usize };
        relax(level, &mut points, rounds, &mut rng, &|fraction, points| {
            progress.sketches.show_floats(points);
            progress.advance(done + share * fraction)
        })?;
        done += share;
    }
    let position = |node: u32| points[number[node as usize] as usize];
    Ok(graph.indices().map(position).map(|[x, y]| Point::new(x.into(), y.into())).collect())
}

fn relax(
    graph: &Adjacency,
    points: &mut [Vec2],
    rounds: usize,
    rng: &mut fastrand::Rng,
    report: &dyn Fn(f64, &[Vec2]) -> Result<()>,
) -> Result<()> {
    let nodes = graph.len();
    let looseness: Vec<f32> = graph.rows().map(|row| (row.len() as f32).powf(HUB_SLACK)).collect();
    let stiffness: Vec<f32> = graph
        .indices()
        .flat_map(|a| graph[a].iter().map(move |&b| (a, b)))
        .map(|(a, b)| looseness[a as usize].max(looseness[b as usize]))
        .collect();
    let springs = |node: u32| graph[node].iter().zip(&stiffness[graph.span(node)]);
    let length = |points: &[Vec2], a: u32, b: u32| {
        (points[a as usize][0] - points[b as usize][0]).hypot(points[a as usize][1] - points[b as usize][1])
    };
    // At rest the springs' pull balances the repulsion. Both are scaled so that this holds for edges about one long.
    let total_stiffness: f32 = stiffness.iter().map(|&s| f64::from(s)).sum::<f64>() as f32;
    let cubes: f64 = graph
        .indices()
        .flat_map(|a| springs(a).map(move |(&b, &s)| (a, b, s)))
        .map(|(a, b, s)| f64::from(s * length(points, a, b).powi(3)))
        .sum();
    let scale = (total_stiffness / (cubes as f32).max(1e-20)).cbrt();
    let charge = total_stiffness / (nodes as f32 * nodes as f32);
    for point in points.iter_mut() {
        *point = point.map(|value| value * scale + (rng.f32() - 0.5) * 0.05);
    }

    let mut field = ForceField::new(nodes);
    let mut states: Vec<(Vec2, Vec2)> = points.iter().map(|&point| (point, [0.0; 2])).collect();
    for round in 0..rounds {
        let fraction = round as f32 / rounds as f32;
        report(fraction.into(), points)?;
        let longest_step = FIRST_STEP * (LAST_STEP / FIRST_STEP).powf(fraction);
        field.compute(points, |squared| 1.0 / (squared + 1e-6));
        states.par_iter_mut().enumerate().with_min_len(1024).for_each(|(node, (point, velocity))| {
            let mut force = field.force_on(node).map(|push| push * charge);
            let mut resistance = 1e-3;
            for (&other, &stiffness) in springs(node as u32) {
                let offset = [0, 1].map(|axis| points[other as usize][axis] - point[axis]);
                let d = (offset[0] * offset[0] + offset[1] * offset[1]).sqrt();
                let pull = stiffness * (d + SHORT_RANGE_PULL / (0.02 + d * d));
                force = [force[0] + offset[0] * pull, force[1] + offset[1] * pull];
                resistance += 2.0 * pull;
            }
            *velocity = [0, 1].map(|axis| velocity[axis] * MOMENTUM + force[axis] / resistance);
            let brake = (longest_step / (velocity[0] * velocity[0] + velocity[1] * velocity[1]).sqrt()).min(1.0);
            *velocity = velocity.map(|speed| speed * brake);
            *point = [point[0] + velocity[0], point[1] + velocity[1]];
        });
        for (point, state) in points.iter_mut().zip(&states) {
            *point = state.0;
        }
    }
    Ok(())
}
