//! How strongly linked nodes attract each other.

use graphmaps_graph::analysis::communities::Communities;
use graphmaps_graph::graph::Weighted;

/// The share of its weight that a link keeps between two outermost communities, and between two parts of one.
const KEPT_BETWEEN_COMMUNITIES: f32 = 0.25;
const KEPT_BETWEEN_PARTS: f32 = 0.6;

/// `graph` with less weight on the links that leave a community.
pub fn weakened_between(mut graph: Weighted, communities: &Communities) -> Weighted {
    graph.par_for_each_row(|node, row| {
        for (other, weight) in row {
            match communities.depth_of_parting(node, *other) {
                Some(0) => *weight *= KEPT_BETWEEN_COMMUNITIES,
                Some(1) => *weight *= KEPT_BETWEEN_PARTS,
                _ => {}
            }
        }
    });
    graph
}

/// Scales the weights at each node toward a sum equal to its mass: fully if `degree` is 1, and not at all if it is 0.
/// A link gets the mean of what its two ends make of it.
/// So a hub pulls little on each neighbour, and a leaf holds fast to its only one.
pub fn balanced(mut graph: Weighted, masses: &[f32], degree: f64) -> Weighted {
    let strengths = graph.strengths();
    let scales: Vec<f64> =
        masses.iter().zip(&strengths).map(|(&mass, strength)| (f64::from(mass) / strength).powf(degree)).collect();
    let mean_strength = scales.iter().zip(&strengths).map(|(a, b)| a * b).sum::<f64>() / masses.len() as f64;
    graph.par_for_each_row(|node, row| {
        for (other, weight) in row {
            let scale = (scales[node as usize] + scales[*other as usize]) / 2.0;
            *weight = (f64::from(*weight) * scale / mean_strength) as f32;
        }
    });
    graph
}
