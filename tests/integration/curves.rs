//! The boxes and curves of an exported diagram.

use serde_json::Value;

use crate::common::*;

pub type Spot = (f64, f64);

/// Of a DOT graph with boxes for nodes, after `check` has passed it.
pub fn diagram(statements: &str) -> Export {
    let text = format!("digraph {{ node [shape=box]; {statements} }}");
    checked(&read(&text), |_| {});
    Export::of_text(&text, "")
}

pub fn curve(edge: &Value) -> Vec<Spot> {
    list(edge, "curve").iter().map(numbers).map(|point| (point[0], point[1])).collect()
}

pub fn ends(edge: &Value) -> [Spot; 2] {
    [curve(edge)[0], *curve(edge).last().unwrap()]
}

pub fn box_of(export: &Export, id: &str) -> Vec<f64> {
    numbers(&export.node(id)["box"])
}

pub fn row_of(export: &Export, id: &str) -> i64 {
    xy(export.node(id)).1.round() as i64
}

pub fn flattened(curve: &[Spot]) -> Vec<Spot> {
    let at = |piece: &[Spot], t: f64| {
        let weights = [(1.0 - t).powi(3), 3.0 * (1.0 - t).powi(2) * t, 3.0 * (1.0 - t) * t * t, t.powi(3)];
        piece
            .iter()
            .zip(weights)
            .fold((0.0, 0.0), |sum, (point, weight)| (sum.0 + weight * point.0, sum.1 + weight * point.1))
    };
    let pieces =
        curve.windows(4).step_by(3).flat_map(|piece| (1..=8).map(move |step| at(piece, f64::from(step) / 8.0)));
    curve.first().copied().into_iter().chain(pieces).collect()
}

pub fn our_curves(export: &Export) -> Vec<Vec<Spot>> {
    list(&export.0, "edges").iter().map(curve).collect()
}

pub fn crossings(curves: &[Vec<Spot>]) -> usize {
    let parts = |line: &[Spot], other: &[Spot]| {
        let side = |p: Spot| (line[1].0 - line[0].0) * (p.1 - line[0].1) - (line[1].1 - line[0].1) * (p.0 - line[0].0);
        side(other[0]) * side(other[1]) < -1e-6
    };
    let lines: Vec<_> = curves.iter().map(|curve| flattened(curve)).collect();
    let between = |a: &[Spot], b: &[Spot]| -> usize {
        a.windows(2).map(|one| b.windows(2).filter(|other| parts(one, other) && parts(other, one)).count()).sum()
    };
    (0..lines.len()).map(|turn| lines[..turn].iter().map(|other| between(&lines[turn], other)).sum::<usize>()).sum()
}
