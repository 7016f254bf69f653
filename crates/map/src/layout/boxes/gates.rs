//! Pulling edges taut. An edge has a *gate* where it enters each row's band and one where it leaves. Gates slide along
//! their row, in their order and between the boxes on either side, so a line that goes from gate to gate without
//! overshooting meets no box.

use smallvec::SmallVec;

use super::grid::{Role, RowGrid};
use super::input::{BoxInput, Routing};
use super::place::Placement;
use super::spacing::{AT_REST, CLEARANCE, EDGE_GAP, PORT_RUN, looseness_in};
use crate::layout::layered::rising_fit;
use graphmaps_graph::geometry::{Curve, Point, simplified};

/// Gates slide at most so often, and in a large diagram only until so many have slid in all.
const ROUNDS: [usize; 2] = [3, 40];
const EFFORT: usize = 4_000_000;
/// A handle of a curve reaches this share of the way to the next gate. Beyond a half, the curve could overshoot.
const HANDLE: f64 = 0.4;
/// Between the edges at one side of a node, if it is wide enough. They use this share of its width.
const END_GAP: f64 = 10.0;
const FLOWING_END_GAP: f64 = 12.5;
const SHARE_OF_NODE: f64 = 0.85;
/// Along a label, an edge may lean away by this share of the band's height.
const LEAN: f64 = 0.5;

/// An edge's points from top to bottom: where it starts, its gates, and where it ends.
#[derive(Default)]
pub struct GateLine {
    pub points: Vec<Point>,
    /// For each vertex of its chain, the gates at the top and the bottom of the band. A flat band has one for both.
    pub gates: Vec<[usize; 2]>,
    /// At each point, how far the curve goes sideways for each step down.
    slopes: Vec<f64>,
    /// Whether a port makes it start, and end, upright.
    pub is_upright: [bool; 2],
}

/// Gates side by side, each as an edge and a place in its line, with their room.
struct Bundle {
    gates: Vec<(usize, usize)>,
    span: [f64; 2],
    gap: f64,
    /// Counts the tops and bottoms of the bands.
    level: usize,
}

impl GateLine {
    /// Through the waypoints of `chain`. An end that has a port starts at its `fixed` point, and any other at its
    /// centre.
    pub fn new(chain: &[u32], fixed: [Option<Point>; 2], grid: &RowGrid, placement: &Placement) -> Self {
        let mut line = Self { is_upright: fixed.map(|point| point.is_some()), ..Self::default() };
        for (turn, &vertex) in chain.iter().enumerate() {
            let center = placement.center(grid, vertex);
            let half = placement.halves[grid.vertex(vertex).row];
            let at = |end: usize| fixed[end].unwrap_or(center);
            let beyond = |end: usize| half + if fixed[end].is_some() { PORT_RUN } else { 0.0 };
            let pair = match turn {
                0 => [at(0), Point::new(at(0).x, center.y + beyond(0))],
                _ if turn + 1 == chain.len() => [Point::new(at(1).x, center.y - beyond(1)), at(1)],
                _ => [-half, half].map(|y| center + Point::new(0.0, y)),
            };
            let first = line.points.len();
            line.points.extend(if pair[1].y - pair[0].y > 0.25 { &pair[..] } else { &pair[..1] });
            line.gates.push([first, line.points.len() - 1]);
        }
        line
    }

    /// Sets the slopes with which a smooth curve through its points never overshoots one, after Fritsch and Butland.
    fn find_slopes(&mut self) {
        let slopes: Vec<f64> =
            self.points.windows(2).map(|pair| (pair[1].x - pair[0].x) / (pair[1].y - pair[0].y)).collect();
        let slope_at = |at: usize| match (at.checked_sub(1).map(|before| slopes[before]), slopes.get(at)) {
            (Some(before), Some(&after)) if before * after > 0.0 => 2.0 * before * after / (before + after),
            (None, Some(&only)) if !self.is_upright[0] => only,
            (Some(only), None) if !self.is_upright[1] => only,
            _ => 0.0,
        };
        self.slopes = (0..self.points.len()).map(slope_at).collect();
    }

    /// From the point `at` to the curve's handle toward the point before or after it, which is `other`.
    fn handle(&self, at: usize, other: usize) -> Point {
        Point::new(self.slopes[at], 1.0) * (HANDLE * (self.points[other].y - self.points[at].y))
    }

    /// Whether the curve leaves the point `from` straight toward the point `to`, and arrives there like that.
    fn runs_straight(&self, from: usize, to: usize) -> bool {
        let step = self.points[to] - self.points[from];
        [from, to].iter().all(|&at| (self.slopes[at] * step.y - step.x).abs() < AT_REST)
    }

    pub fn polyline(&self) -> Curve {
        Curve::line(&simplified(&self.points, AT_REST, false))
    }

    /// A straight run through many gates is one piece of it.
    pub fn curve(&self) -> Curve {
        let mut curve = Curve::starting_at(self.points[0]);
        let mut from = 0;
        for to in 1..self.points.len() {
            if to + 1 == self.points.len() || !self.runs_straight(from, to) || !self.runs_straight(from, to + 1) {
                let [start, end] = [from, to].map(|at| self.points[at]);
                curve.bend_to(start + self.handle(from, to), end + self.handle(to, from), end);
                from = to;
            }
        }
        curve
    }
}

/// `lines` are by edge. Those that are not drawn have no points.
pub fn pull_taut(lines: &mut [GateLine], input: &BoxInput<'_>, grid: &RowGrid, placement: &Placement) {
    let bundles = bundles(lines, input, grid, placement);
    // For each gate of each line, its bundle.
    let mut bundle_of: Vec<Vec<usize>> = lines.iter().map(|line| vec![bundles.len(); line.points.len()]).collect();
    for (number, bundle) in bundles.iter().enumerate() {
        for &(edge, at) in &bundle.gates {
            bundle_of[edge][at] = number;
        }
    }
    let mut is_pulled = vec![true; bundles.len() + 1];
    let mut work = 0;
    for round in 0..ROUNDS[1] {
        for number in (0..bundles.len()).chain((0..bundles.len()).rev()) {
            if std::mem::take(&mut is_pulled[number]) {
                work += bundles[number].gates.len();
                bundles[number].slide(lines, input.routing, |edge, at| {
                    for &next in &bundle_of[edge][at.saturating_sub(1)..(at + 2).min(bundle_of[edge].len())] {
                        is_pulled[next] |= next != number;
                    }
                });
            }
        }
        if work > EFFORT && round >= ROUNDS[0] {
            break;
        }
    }
    if !input.routing.is_curved() {
        return;
    }
    for line in lines.iter_mut() {
        if let (Routing::Flowing, Some(last @ 3..)) = (input.routing, line.points.len().checked_sub(1)) {
            line.points[0].x = line.points[1].x;
            line.points[last].x = line.points[last - 1].x;
        }
        line.find_slopes();
    }
    for level in bundles.chunk_by(|a, b| a.level == b.level) {
        keep_apart(&level.iter().flat_map(|bundle| bundle.gates.iter().copied()).collect::<Vec<_>>(), lines);
    }
}

/// Two curves whose gates and handles are all in one order cannot cross. So a handle that reaches past that of
/// its neighbour is drawn back. `gates` lie side by side.
fn keep_apart(gates: &[(usize, usize)], lines: &mut [GateLine]) {
    let rightward = gates.windows(2).rev().map(|pair| (pair[0], pair[1], 1.0));
    let leftward = gates.windows(2).map(|pair| (pair[1], pair[0], -1.0));
    for ((own, neighbour, direction), step) in rightward.chain(leftward).flat_map(|pair| [(pair, -1), (pair, 1)]) {
        // Of a gate, its handle and the point beyond: how far each lies in this `direction`.
        let measured = |(edge, at): (usize, usize)| {
            let line = &lines[edge];
            let other = at.checked_add_signed(step).filter(|&other| other < line.points.len())?;
            Some([line.points[at].x, line.handle(at, other).x, line.points[other].x].map(|x| x * direction))
        };
        let Some(([gate, handle, beyond], theirs)) = measured(own).zip(measured(neighbour)) else { continue };
        let span = theirs[0] + theirs[1] - gate - (theirs[0] - gate) / 2.0;
        if beyond <= theirs[2] && handle > span.max(0.0) {
            lines[own.0].slopes[own.1] *= span.max(0.0) / handle;
        }
    }
}

impl Bundle {
    /// At a node, for an orthogonal edge that goes on to `next`. If it must bend anyway, it starts in the middle.
    fn in_line_or_middle(&self, next: Point) -> Point {
        let [left, right] = self.span;
        if (left..=right).contains(&next.x) { next } else { Point::new(left.midpoint(right), next.y) }
    }

    /// Moves each gate toward the straight line between the points before and after it, and tells of each that
    /// has `moved`.
    fn slide(&self, lines: &mut [GateLine], routing: Routing, mut moved: impl FnMut(usize, usize)) {
        let steps = (self.gates.len() - 1) as f64;
        let gap = self.gap.min((self.span[1] - self.span[0]).max(0.0) / steps.max(1.0));
        let wish = |(turn, &(edge, at)): (usize, &(usize, usize))| {
            let points = &lines[edge].points;
            let (before, after) = (points[at.saturating_sub(1)], points[(at + 1).min(points.len() - 1)]);
            let wanted = match routing {
                Routing::Orthogonal if at == lines[edge].gates[0][1] => self.in_line_or_middle(after),
                Routing::Orthogonal => self.in_line_or_middle(before),
                Routing::Flowing if at == 1 || at + 2 == points.len() => {
                    Point::new(self.span[0].midpoint(self.span[1]), 0.0)
                }
                _ => before.lerp(after, (points[at].y - before.y) / (after.y - before.y)),
            };
            (wanted.x - gap * turn as f64, 1.0)
        };
        let fitted = rising_fit(self.gates.iter().enumerate().map(wish));
        for (turn, (&(edge, at), x)) in self.gates.iter().zip(fitted).enumerate() {
            let x = x.min(self.span[1] - gap * steps).max(self.span[0]) + gap * turn as f64;
            if (std::mem::replace(&mut lines[edge].points[at].x, x) - x).abs() > AT_REST {
                moved(edge, at);
            }
        }
    }
}

/// From top to bottom.
fn bundles(lines: &[GateLine], input: &BoxInput<'_>, grid: &RowGrid, placement: &Placement) -> Vec<Bundle> {
    // For each vertex, the gates at the top and the bottom that can slide, each after the x of the point beyond it.
    let mut gates_at: Vec<[SmallVec<[_; 1]>; 2]> = vec![Default::default(); grid.vertices.len()];
    for (edge, (line, chain)) in lines.iter().zip(&grid.chains).enumerate() {
        for (turn, (&vertex, &[top, bottom])) in chain.iter().zip(&line.gates).enumerate() {
            let is_first = turn == 0;
            let is_last = turn + 1 == chain.len();
            if (is_first && line.is_upright[0]) || (is_last && line.is_upright[1]) {
                continue;
            }
            if !is_first {
                gates_at[vertex as usize][0].push((line.points[top - 1].x, edge, top));
            }
            if !is_last && (is_first || bottom != top) {
                gates_at[vertex as usize][1].push((line.points[bottom + 1].x, edge, bottom));
            }
        }
    }
    let mut bundles = Vec::new();
    for (level, (row, side)) in grid.rows.iter().flat_map(|row| [(row, 0), (row, 1)]).enumerate() {
        let mut start = 0;
        for run in row.chunk_by(|&a, &b| grid.vertex(a).is_bare() && grid.vertex(b).is_bare()) {
            let mut gates = Vec::new();
            for &vertex in run {
                let own = &mut gates_at[vertex as usize][side];
                own.sort_by(|a, b| a.0.total_cmp(&b.0));
                gates.extend(own.iter().map(|&(_, edge, at)| (edge, at)));
            }
            let is_node = grid.vertex(run[0]).role == Role::Node;
            if !gates.is_empty() && (is_node || input.routing != Routing::Orthogonal) {
                let gap = if is_node {
                    if input.routing == Routing::Flowing { FLOWING_END_GAP } else { END_GAP }
                } else {
                    EDGE_GAP * looseness_in(grid.vertex(run[0]).group, placement.looseness)
                };
                bundles.push(Bundle {
                    gates,
                    span: span(row, start..start + run.len(), input, grid, placement),
                    gap,
                    level,
                });
            }
            start += run.len();
        }
    }
    bundles
}

/// Where the gates of these `places` of `row` may lie. They hold a node, a waypoint with labels, or bare waypoints.
fn span(
    row: &[u32],
    places: std::ops::Range<usize>,
    input: &BoxInput<'_>,
    grid: &RowGrid,
    placement: &Placement,
) -> [f64; 2] {
    let first = grid.vertex(row[places.start]);
    let x = placement.xs[row[places.start] as usize];
    if first.role == Role::Node {
        let figure = &input.nodes[row[places.start] as usize].figure;
        let half = match input.routing {
            // The edge runs straight down from beside the centre, and should not graze a round or pointed shape.
            Routing::Orthogonal => {
                let size = input.turn.size(figure.size);
                let reach =
                    |x: f64, y: f64| figure.reach(input.turn.to_paper(size.stretched(Point::new(x, y)))) * size.x;
                [(-1.0, 0.0), (1.0, 0.0), (1.0, -1.0), (1.0, 1.0)]
                    .map(|(x, y)| reach(x, y))
                    .into_iter()
                    .fold(size.x, f64::min)
            }
            _ => input.turn.size(figure.size).x / 2.0,
        };
        return [-1.0, 1.0].map(|side| x + side * SHARE_OF_NODE * half);
    }
    // An edge with labels leans into the room on its other side, and a neighbour leaves half of that to it.
    let limit = |own: usize, neighbour: Option<&u32>, direction: f64| {
        let own_x = placement.xs[row[own] as usize];
        let Some(&other) = neighbour else { return direction * f64::INFINITY };
        let vertex = grid.vertex(other);
        let side = placement.xs[other as usize]
            - direction
                * (vertex.reach[usize::from(direction < 0.0)]
                    + CLEARANCE * looseness_in(first.group, placement.looseness));
        let leans_here = vertex.role == Role::Waypoint && (vertex.is_bare() || direction == input.turn.label_side());
        if leans_here { side.midpoint(own_x) } else { side }
    };
    let before = places.start.checked_sub(1).map(|place| &row[place]);
    let [left, right] = [limit(places.start, before, -1.0), limit(places.end - 1, row.get(places.end), 1.0)];
    let lean = LEAN * 2.0 * placement.halves[first.row];
    match (first.is_bare(), input.turn.label_side() > 0.0) {
        (true, _) => [left, right],
        (false, true) => [left.max(x - lean).min(x), x],
        (false, false) => [x, right.min(x + lean).max(x)],
    }
}
