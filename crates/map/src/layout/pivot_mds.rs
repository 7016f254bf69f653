//! Classical scaling from a few columns of the distance matrix: Brandes and Pich's PivotMDS.

use rayon::prelude::*;

use graphmaps_graph::geometry::Point;

/// Positions of unknown scale, from each pivot's distances to all nodes.
pub fn embed(distances: &[&[f32]], rng: &mut fastrand::Rng) -> Vec<Point> {
    let nodes = distances[0].len();
    let squared = |pivot: usize, node: usize| f64::from(distances[pivot][node]).powi(2);
    let pivots = 0..distances.len();
    let node_means: Vec<f64> = (0..nodes)
        .map(|node| pivots.clone().map(|pivot| squared(pivot, node)).sum::<f64>() / pivots.len() as f64)
        .collect();
    let center = |pivot: usize| {
        let mean = (0..nodes).map(|node| squared(pivot, node) - node_means[node]).sum::<f64>() / nodes as f64;
        (0..nodes).map(|node| mean + node_means[node] - squared(pivot, node)).collect::<Vec<f64>>()
    };
    let least_rows = (20_000 / nodes).max(1);
    let centered: Vec<Vec<f64>> = pivots.clone().into_par_iter().with_min_len(least_rows).map(center).collect();
    let products = |a: &Vec<f64>| centered.iter().map(|b| dot(a, b)).collect::<Vec<f64>>();
    let gram: Vec<Vec<f64>> = centered.par_iter().with_min_len(least_rows).map(products).collect();

    let first = leading_vector(&gram, None, rng);
    let second = leading_vector(&gram, Some(&first), rng);
    let [x, y] = [first, second].map(|axis| {
        let along: Vec<f64> =
            (0..nodes).map(|node| centered.iter().zip(&axis).map(|(row, a)| row[node] * a).sum()).collect();
        // Projecting gives the squares of the axes' true proportions.
        let size = dot(&along, &along).powf(0.25).max(1e-30);
        along.into_iter().map(move |value| value / size)
    });
    x.zip(y).map(|(x, y)| Point::new(x, y)).collect()
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

/// By power iteration, the leading eigenvector at right angles to `known`.
fn leading_vector(matrix: &[Vec<f64>], known: Option<&[f64]>, rng: &mut fastrand::Rng) -> Vec<f64> {
    let mut vector: Vec<f64> = matrix.iter().map(|_| rng.f64() - 0.5).collect();
    for _ in 0..(4 * matrix.len()).min(100) {
        vector = matrix.iter().map(|row| dot(row, &vector)).collect();
        if let Some(known) = known {
            let shared = dot(&vector, known);
            for (value, known) in vector.iter_mut().zip(known) {
                *value -= shared * known;
            }
        }
        let length = dot(&vector, &vector).sqrt().max(1e-300);
        for value in &mut vector {
            *value /= length;
        }
    }
    vector
}
