//! Settling new nodes in a drawing whose edges point from row to row. All positions here have y up.

use super::settling_order;
use crate::diagram::splines::CollisionIndex;
use crate::layout::{POINTS_PER_EDGE, Request};
use graphmaps_graph::Graph;
use graphmaps_graph::analysis::quantile;
use graphmaps_graph::geometry::{Point, Rect};
use graphmaps_graph::questions::Arcs;

/// Nodes are in one row if they differ by less than this share of the widest gap between rows.
const SAME_ROW: f64 = 0.15;
/// A dot needs this share of the usual distance between two in a row, so that one more fits between them.
const SHARE_FOR_A_DOT: f64 = 0.45;
/// A dot tries so many spots in its row. If none is free, the map's layers will part it from the others.
const SPOTS_FOR_A_DOT: usize = 200;
/// A box tries so many spots in each of so many rows.
const SPOTS_IN_EACH_ROW: usize = 80;
const NEAREST_ROWS: usize = 8;

pub struct Rows {
    /// The direction in which edges point, and the one along a row.
    down: Point,
    across: Point,
    /// How far down each row is, from the first.
    depths: Vec<f64>,
    gap: f64,
    arcs: Arcs,
}

impl Rows {
    /// Rows are at least `least_gap` apart where there are none yet.
    pub fn new(graph: &Graph, known: &[Option<Point>], least_gap: f64) -> Self {
        let down = match graph.rankdir().as_str() {
            "LR" => Point::new(1.0, 0.0),
            "RL" => Point::new(-1.0, 0.0),
            "BT" => Point::new(0.0, 1.0),
            _ => Point::new(0.0, -1.0),
        };
        let mut depths: Vec<f64> = known.iter().flatten().map(|position| position.dot(down)).collect();
        depths.sort_unstable_by(f64::total_cmp);
        let gaps = |depths: &[f64]| depths.windows(2).map(|pair| pair[1] - pair[0]).collect::<Vec<_>>();
        let tolerance = (SAME_ROW * quantile(gaps(&depths), 1.0)).max(1.0);
        let depths: Vec<f64> = depths.chunk_by(|a, b| b - a <= tolerance).map(|row| row[row.len() / 2]).collect();
        let gap = if depths.len() > 1 { quantile(gaps(&depths), 0.5) } else { POINTS_PER_EDGE };
        Self { down, across: down.perpendicular(), depths, gap: gap.max(least_gap), arcs: Arcs::of(graph) }
    }

    /// The depth of the lowest placed node that points to `node`, and of the highest that it points to.
    fn limits(&self, node: u32, positions: &[Option<Point>]) -> (Option<f64>, Option<f64>) {
        let depth = |&other: &u32| Some(positions[other as usize]?.dot(self.down));
        let above = self.arcs.sources[node].iter().filter_map(depth).reduce(f64::max);
        (above, self.arcs.targets[node].iter().filter_map(depth).reduce(f64::min))
    }

    /// Where `node` would best be: below all that point to it, above all that it points to, and in line with the
    /// middle one of them.
    pub fn best_spot(&self, node: u32, positions: &[Option<Point>]) -> Point {
        let (above, below) = self.limits(node, positions);
        let rows = self.depths.iter().copied();
        let near = SAME_ROW * self.gap;
        let after = |depth: f64| rows.clone().find(|&row| row > depth + near).unwrap_or(depth + self.gap);
        let depth = match (above, below) {
            (Some(above), Some(below)) if above + near < below && after(above) > below - near => (above + below) / 2.0,
            (Some(above), _) => after(above),
            (None, Some(below)) => rows.clone().rfind(|&row| row < below - near).unwrap_or(below - self.gap),
            (None, None) => self.depths.first().copied().unwrap_or_default(),
        };
        let neighbours = self.arcs.sources[node].iter().chain(&self.arcs.targets[node]);
        let mut all: Vec<Point> = neighbours.filter_map(|&other| positions[other as usize]).collect();
        if all.is_empty() {
            all.extend(positions.iter().flatten().next());
        }
        self.down * depth + self.across * quantile(all.iter().map(|other| other.dot(self.across)).collect(), 0.5)
    }

    /// For when the row of `best` is full: spots in it and in other rows that keep the edges of `node` pointing down,
    /// nearest first.
    pub fn spots_round(&self, node: u32, positions: &[Option<Point>], best: Point, size: Point) -> Vec<Point> {
        let (above, below) = self.limits(node, positions);
        let (above, below) = (above.unwrap_or(f64::MIN), below.unwrap_or(f64::MAX));
        let outer = [self.depths.first().map(|first| first - self.gap), self.depths.last().map(|last| last + self.gap)];
        let own = best.dot(self.down);
        let near = SAME_ROW * self.gap;
        let mut rows: Vec<f64> = self.depths.iter().copied().chain(outer.into_iter().flatten()).collect();
        rows.retain(|&row| above + near < row && row < below - near && row != own);
        rows.push(own);
        rows.sort_by(|a, b| (a - own).abs().total_cmp(&(b - own).abs()));
        let in_row = |row: &f64| self.spots_beside(best + self.down * (row - own), size).take(SPOTS_IN_EACH_ROW);
        let mut spots: Vec<Point> = rows.iter().take(NEAREST_ROWS).flat_map(in_row).collect();
        spots.sort_by(|a, b| a.distance(best).total_cmp(&b.distance(best)));
        spots
    }

    /// The same for all spots in one row.
    pub fn key(&self, spot: Point) -> i64 {
        spot.dot(self.down).round() as i64
    }

    /// Spots in the row of `best`, ever further to one side and the other in turn.
    pub fn spots_beside(&self, best: Point, size: Point) -> impl Iterator<Item = Point> + use<> {
        let step = self.across * (size.dot(self.across).abs() / 4.0);
        (0..).flat_map(move |steps: i32| [best + step * f64::from(steps), best - step * f64::from(steps + 1)])
    }

    /// The usual distance between two of the `known` nodes that follow each other in a row.
    fn usual_distance(&self, known: &[Option<Point>]) -> f64 {
        let row_of =
            |position: &Point| self.depths.partition_point(|&row| row < position.dot(self.down) - self.gap / 2.0);
        let mut spots: Vec<_> =
            known.iter().flatten().map(|position| (row_of(position), position.dot(self.across))).collect();
        spots.sort_unstable_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
        let in_one_row = spots.windows(2).filter(|pair| pair[0].0 == pair[1].0);
        let distance = quantile(in_one_row.map(|pair| pair[1].1 - pair[0].1).collect(), 0.5);
        if distance.is_normal() { distance } else { 2.0 * self.gap }
    }
}

pub fn settle_dots(request: &Request<'_>, mut positions: Vec<Option<Point>>) -> Vec<Point> {
    let rows = Rows::new(request.graph, &positions, 0.0);
    let size =
        rows.across * (SHARE_FOR_A_DOT * rows.usual_distance(&positions)) + rows.down * (SHARE_FOR_A_DOT * rows.gap);
    let size = Point::new(size.x.abs(), size.y.abs());
    let mut occupied =
        CollisionIndex::beside(positions.iter().flatten().map(|&position| Rect::centered(position, size)));
    for node in settling_order(request.adjacency, &positions) {
        let best = rows.best_spot(node, &positions);
        let free = rows
            .spots_beside(best, size)
            .take(SPOTS_FOR_A_DOT)
            .find(|&spot| occupied.is_free(Rect::centered(spot, size)));
        let spot = free.unwrap_or_else(|| best + Point::polar(1.0, f64::from(node)).stretched(size));
        occupied.take(Rect::centered(spot, size));
        positions[node as usize] = Some(spot);
    }
    positions.into_iter().map(Option::unwrap_or_default).collect()
}
