//! Coordinates in pixels: x along the rows and y across them.

use smallvec::SmallVec;

use super::ordering::Ordered;
use graphmaps_graph::geometry::tile::WINDOW;
use graphmaps_graph::geometry::{Point, Rect};

/// The height of a node with its label.
const LINE: f64 = 24.0;
/// The least room for edges between rows.
const ROW_GAP: f64 = 22.0;
const WAYPOINT_WIDTH: f64 = 5.0;
const ROUNDS: usize = 40;

/// Positions for the nodes, whose labels are `widths` wide. If the drawing is `sideways`, labels lie across the rows.
pub fn assign(ordered: &Ordered, widths: &[f64], sideways: bool) -> Vec<Point> {
    let nodes_of =
        |row: &[u32]| row.iter().copied().filter(|&vertex| (vertex as usize) < widths.len()).collect::<Vec<_>>();
    let rows: Vec<Vec<u32>> = ordered.rows.iter().map(|row| nodes_of(row)).collect();
    let along = |node: u32| if sideways { LINE } else { widths[node as usize] };
    let across =
        |row: &[u32]| if sideways { row.iter().map(|&node| widths[node as usize]).fold(0.0, f64::max) } else { LINE };
    let aspect = if sideways { WINDOW.y / WINDOW.x } else { WINDOW.x / WINDOW.y };

    // A long row is staggered over several lines, as few as let the whole take the window's shape.
    let lengths: Vec<f64> = rows.iter().map(|row| row.iter().map(|&node| along(node)).sum()).collect();
    let lines_at = |row: usize, width: f64| (lengths[row] / width).ceil().max(1.0);
    let depth_at =
        |width: f64| (0..rows.len()).map(|row| lines_at(row, width) * across(&rows[row]) + ROW_GAP).sum::<f64>();
    let mut width = if sideways { WINDOW.y } else { WINDOW.x } * 0.8;
    while width < aspect * depth_at(width) {
        width *= 1.1;
    }

    let width_of = |row: usize, vertex: u32| {
        if (vertex as usize) < widths.len() {
            (along(vertex) / lines_at(row, width)).max(WAYPOINT_WIDTH)
        } else {
            WAYPOINT_WIDTH
        }
    };
    let xs = straighten(ordered, widths.len(), width_of);
    let used_width = Rect::around(xs[..widths.len()].iter().map(|&x| Point::new(x, 0.0))).size().x;
    // Gaps grow to keep a wide drawing from turning into a strip.
    let spare = (used_width / aspect - depth_at(width)).max(0.0) / rows.len() as f64;
    let mut positions = vec![Point::ZERO; widths.len()];
    let mut y = 0.0;
    for (index, row) in rows.iter().enumerate() {
        let lines = lines_at(index, width);
        let pitch = across(row) + spare / (lines + 2.0) * f64::from(lines > 1.0);
        for (at, &node) in row.iter().enumerate() {
            positions[node as usize] = Point::new(xs[node as usize], y + (at % lines as usize) as f64 * pitch);
        }
        y += lines * across(row) + ROW_GAP + spare;
    }
    positions
}

/// Moves each row toward its neighbours in turn, keeping its order and each vertex's `width_of`.
fn straighten(ordered: &Ordered, nodes: usize, width_of: impl Fn(usize, u32) -> f64) -> Vec<f64> {
    let mut xs = vec![0.0; ordered.above.len()];
    for round in 0..ROUNDS {
        for step in 0..ordered.rows.len() {
            let index = if round % 2 == 0 { step } else { ordered.rows.len() - 1 - step };
            let row = &ordered.rows[index];
            let offsets = row.iter().scan(0.0, |end, &vertex| {
                *end += width_of(index, vertex);
                Some(*end - width_of(index, vertex) / 2.0)
            });
            let offsets: Vec<f64> = offsets.collect();
            let wish = |(&vertex, offset): (&u32, &f64)| {
                let mut sum = xs[vertex as usize] * 0.01;
                let mut weight = 0.01;
                for &other in ordered.above[vertex].iter().chain(&ordered.below[vertex]) {
                    // Long edges are drawn straight, so their waypoints hold together hardest.
                    let pull =
                        [1.0, 2.0, 4.0][usize::from(vertex as usize >= nodes) + usize::from(other as usize >= nodes)];
                    sum += pull * xs[other as usize];
                    weight += pull;
                }
                (sum / weight - offset, weight)
            };
            let fitted = rising_fit(row.iter().zip(&offsets).map(wish));
            for ((&vertex, x), offset) in row.iter().zip(fitted).zip(offsets) {
                xs[vertex as usize] = x + offset;
            }
        }
    }
    xs
}

/// The sequence that never falls and is nearest to the weighted values, by pooling adjacent violators.
pub fn rising_fit(values: impl Iterator<Item = (f64, f64)>) -> SmallVec<[f64; 8]> {
    let mut pools: SmallVec<[(f64, f64, usize); 8]> = SmallVec::new();
    for (mut mean, mut weight) in values {
        let mut count = 1;
        while let Some(&(last_mean, last_weight, last_count)) = pools.last().filter(|last| last.0 > mean) {
            pools.pop();
            mean = (mean * weight + last_mean * last_weight) / (weight + last_weight);
            weight += last_weight;
            count += last_count;
        }
        pools.push((mean, weight, count));
    }
    pools.into_iter().flat_map(|(mean, _, count)| std::iter::repeat_n(mean, count)).collect()
}
