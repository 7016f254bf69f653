//! Unfolding a triangle mesh whose border has too few edges to go round it.
//!
//! Springs draw such a border in like the string of a purse, over the mesh's own rim. Pinning the
//! border to a circle and putting every other node at the mean of its neighbours cannot fold, as
//! Tutte showed in "How to Draw a Graph".

use crate::geometry::Point;
use crate::graph::Adjacency;
use crate::{Progress, Result};

/// The nodes on the border, if `graph` is a triangulated disc with a short one.
pub fn short_border(graph: &Adjacency) -> Option<Vec<u32>> {
    let nodes = graph.len();
    // Euler's formula gives the border's length.
    let expected = (3 * nodes)
        .checked_sub(3 + graph.items.len() / 2)
        .filter(|&length| length >= 3 && length * length < 4 * nodes)?;
    let mut border = Vec::new();
    for (a, b) in graph.pairs() {
        let (few, many) = if graph.degree(a) < graph.degree(b) { (a, b) } else { (b, a) };
        match graph[few].iter().filter(|third| graph[many].binary_search(third).is_ok()).count() {
            0 => return None,
            1 => border.extend([a, b]),
            _ => {}
        }
    }
    border.sort_unstable();
    border.dedup();
    (nodes >= 200 && (expected.div_ceil(2).max(3)..=expected).contains(&border.len())).then_some(border)
}

/// Moves the `border` out to a circle, and solves for the other nodes by conjugate gradients.
pub fn unfold(graph: &Adjacency, border: &[u32], positions: &mut [Point], progress: &Progress) -> Result<()> {
    let (center, radius) = (Point::mean(positions.iter().copied()), (positions.len() as f64).sqrt());
    let mut is_pinned = vec![false; graph.len()];
    positions.iter_mut().for_each(|position| *position = *position - center);
    for &node in border {
        (is_pinned[node as usize], positions[node as usize]) = (true, positions[node as usize].unit() * radius);
    }
    let pull = |field: &[Point], node: u32| match is_pinned[node as usize] {
        true => Point::ZERO,
        false => {
            graph[node].iter().fold(Point::ZERO, |sum, &other| sum + (field[other as usize] - field[node as usize]))
        }
    };
    let product = |a: &[Point], b: &[Point]| a.iter().zip(b).map(|(a, b)| a.dot(*b)).sum::<f64>();
    let mut residual: Vec<Point> = graph.indices().map(|node| pull(positions, node)).collect();
    let (mut direction, mut error) = (residual.clone(), product(&residual, &residual));
    for _ in (0..2 * radius as usize).take_while(|_| progress.check().is_ok()) {
        let response: Vec<Point> = graph.indices().map(|node| pull(&direction, node)).collect();
        let step = -error / product(&direction, &response);
        if !step.is_normal() || error < 1e-6 {
            break;
        }
        positions.iter_mut().zip(&direction).for_each(|(position, &direction)| *position += direction * step);
        residual.iter_mut().zip(&response).for_each(|(residual, &response)| *residual += response * step);
        let earlier = std::mem::replace(&mut error, product(&residual, &residual));
        direction
            .iter_mut()
            .zip(&residual)
            .for_each(|(direction, &residual)| *direction = residual + *direction * (error / earlier));
    }
    progress.check()
}
