//! Coordinates: x for each vertex, y for each row, and the boxes of the clusters.

use rustc_hash::{FxHashMap, FxHashSet};

use super::columns;
use super::grid::{Role, RowGrid};
use super::input::{BoxInput, Routing};
use super::level_edges::LevelEdges;
use super::orthogonal;
use super::simplex::Problem;
use super::spacing::{AT_REST, CLUSTER_GAP, STRAIGHTNESS, SpacingStep, distance, steps, weighted_median};
use graphmaps_graph::csr::Csr;
use graphmaps_graph::geometry::{Point, Rect};
use graphmaps_graph::graph::WHOLE;
use graphmaps_graph::{Progress, Result};

/// The diagram's width weighs this share of what the steps between two rows weigh together.
const NARROWNESS: f64 = 0.25;
/// A cluster's width weighs as much as sixteen edges between nodes do, so that those which leave it cannot pull it
/// wide.
const CLUSTER_NARROWNESS: i64 = 32;
/// A gap grows so that no edge in it is flatter than this slope, to at most so many times the gap between rows.
const LEAST_SLOPE: f64 = 0.13;
const LEAST_FLOWING_SLOPE: f64 = 0.34;
const MOST_GROWTH: f64 = 4.0;
/// The narrower gaps beside labels and between lines grow faster, up to that between rows, as sharp bends look worse.
const SLOPE_OF_BENDS: f64 = 0.5;
/// In points, beside what runs straight from ports.
const LEAST_GAP: f64 = 10.0;
/// In points, between a row and a channel that has any height. It leaves room for an arrowhead.
const RUN_TO_CHANNEL: f64 = 12.0;
const SHARING_ROUNDS: usize = 12;

pub struct Placement {
    /// By vertex.
    pub xs: Vec<f64>,
    /// The middle of each row, and half the height of its *band*, which holds all its vertices.
    pub ys: Vec<f64>,
    pub halves: Vec<f64>,
    /// Below each row: from where the clusters that end there have ended, to where the next start.
    pub channels: Vec<[f64; 2]>,
    /// By group.
    pub clusters: Vec<Option<Rect>>,
    pub level_edges: LevelEdges,
    pub size: Point,
    /// How many times their least size the gaps along the rows are.
    pub looseness: f64,
}

impl Placement {
    pub fn new(grid: &RowGrid, input: &BoxInput<'_>, looseness: f64, progress: &Progress) -> Result<Self> {
        let half = |row: &Vec<u32>| row.iter().map(|&vertex| grid.vertex(vertex).height / 2.0).fold(0.0, f64::max);
        let mut placement = Self {
            xs: Vec::new(),
            ys: Vec::new(),
            halves: grid.rows.iter().map(half).collect(),
            channels: Vec::new(),
            clusters: Vec::new(),
            level_edges: LevelEdges::plan(grid, input),
            size: Point::ZERO,
            looseness,
        };
        let sides = placement.along_rows(grid, input, progress)?;
        if input.routing != Routing::Orthogonal {
            placement.share_out_slants(grid, input, sides[WHOLE as usize]);
        }
        let ends = placement.across_rows(grid, input, progress)?;
        let rect = |(x, y): (&[f64; 2], Option<[f64; 2]>)| Some(Rect::from_array([x[0], y?[0], x[1], y?[1]]));
        placement.clusters = sides.iter().zip(ends).map(rect).collect();
        placement.size = placement.clusters[WHOLE as usize].map_or(Point::ZERO, Rect::size);
        Ok(placement)
    }

    pub fn center(&self, grid: &RowGrid, vertex: u32) -> Point {
        Point::new(self.xs[vertex as usize], self.ys[grid.vertex(vertex).row])
    }

    /// Sets `xs`, and returns the left and right of each cluster.
    fn along_rows(&mut self, grid: &RowGrid, input: &BoxInput<'_>, progress: &Progress) -> Result<Vec<[f64; 2]>> {
        let (column_of, count) = columns::find(grid);
        let mut problem = Problem::with_variables(count);
        let walls: Vec<[u32; 2]> = input.clusters.iter().map(|_| [(); 2].map(|()| problem.add_variable())).collect();
        let variable = |vertex: u32| match grid.vertex(vertex) {
            wall if wall.is_wall() => walls[wall.group as usize][usize::from(wall.role == Role::RightWall)],
            _ => column_of[vertex as usize],
        };
        let [left, right] = walls[WHOLE as usize];
        // Two columns can be neighbours in many rows.
        let mut apart: FxHashMap<[u32; 2], f64> = FxHashMap::default();
        let mut keep_apart = |pair: [u32; 2], length: f64| {
            apart.entry(pair).and_modify(|known| *known = known.max(length)).or_insert(length);
        };
        for row in &grid.rows {
            let (Some(&first), Some(&last)) = (row.first(), row.last()) else { continue };
            keep_apart([left, variable(first)], grid.vertex(first).reach[0]);
            keep_apart([variable(last), right], grid.vertex(last).reach[1]);
            for pair in row.windows(2) {
                let [a, b] = [grid.vertex(pair[0]), grid.vertex(pair[1])];
                keep_apart([variable(pair[0]), variable(pair[1])], distance(a, b, input, self.looseness));
            }
        }
        let mut apart: Vec<_> = apart.into_iter().collect();
        apart.sort_unstable_by_key(|&(pair, _)| pair);
        for ([a, b], length) in apart {
            problem.require(a, b, length, 0);
        }
        for &([a, b], length) in &self.level_edges.spans {
            let length = grid.vertex(a).reach[1] + length + grid.vertex(b).reach[0];
            problem.require(variable(a), variable(b), length, STRAIGHTNESS[0]);
        }
        let mut all_weights = 0;
        for SpacingStep { ends, offsets, weight, .. } in steps(grid, input) {
            problem.prefer(variable(ends[0]), variable(ends[1]), offsets[0] - offsets[1], [weight; 2]);
            all_weights += weight.min(STRAIGHTNESS[2]);
        }
        problem.require(left, right, 0.0, 1 + (NARROWNESS * all_weights as f64 / grid.rows.len() as f64) as i64);
        for (cluster, &[left, right]) in input.clusters.iter().zip(&walls).skip(1) {
            problem.require(left, right, cluster.least_size.x, CLUSTER_NARROWNESS);
        }
        let values = problem.solve(Some(left), progress)?;
        let x = |variable: u32| (values[variable as usize] - values[left as usize]) as f64;
        self.xs = (0..grid.vertices.len() as u32).map(|vertex| x(variable(vertex))).collect();
        Ok(walls.into_iter().map(|pair| pair.map(x)).collect())
    }

    /// To the simplex method, one very slanted step is as good as two that share the slant. So each vertex whose
    /// neighbours pull equally to both sides goes to the middle between them, as far as it has room within `sides`.
    fn share_out_slants(&mut self, grid: &RowGrid, input: &BoxInput<'_>, sides: [f64; 2]) {
        let steps: Vec<SpacingStep> = steps(grid, input).collect();
        let at_ends = steps.iter().flat_map(|step| [0, 1].map(|end| (step.ends[end], (*step, end))));
        let steps_at = Csr::group(grid.vertices.len(), at_ends);
        let held: FxHashSet<u32> = self.level_edges.spans.iter().flat_map(|(ends, _)| *ends).collect();
        let mut is_restless = vec![true; grid.rows.len() + 1];
        for (number, row) in (0..SHARING_ROUNDS).flat_map(|_| grid.rows.iter().enumerate()) {
            if !std::mem::take(&mut is_restless[number]) {
                continue;
            }
            for (place, &vertex) in row.iter().enumerate().filter(|(_, vertex)| !held.contains(vertex)) {
                let wish = |&(step, end): &(SpacingStep, usize)| {
                    (self.xs[step.ends[1 - end] as usize] + step.offsets[1 - end] - step.offsets[end], step.weight)
                };
                let Some(wanted) = weighted_median(steps_at[vertex].iter().map(wish).collect()) else { continue };
                let apart =
                    |left: u32, right: u32| distance(grid.vertex(left), grid.vertex(right), input, self.looseness);
                let reach = grid.vertex(vertex).reach;
                let least = row[..place]
                    .last()
                    .map_or(sides[0] + reach[0], |&left| self.xs[left as usize] + apart(left, vertex));
                let most = row
                    .get(place + 1)
                    .map_or(sides[1] - reach[1], |&right| self.xs[right as usize] - apart(vertex, right));
                let x = wanted.min(most).max(least);
                if (std::mem::replace(&mut self.xs[vertex as usize], x) - x).abs() > AT_REST {
                    is_restless[number.saturating_sub(1)..=number + 1].fill(true);
                }
            }
        }
    }

    /// Sets `ys`, and returns the top and bottom of each cluster that holds anything.
    fn across_rows(
        &mut self,
        grid: &RowGrid,
        input: &BoxInput<'_>,
        progress: &Progress,
    ) -> Result<Vec<Option<[f64; 2]>>> {
        let count = grid.rows.len();
        let mut problem = Problem::with_variables(count);
        // A channel before each row and one after the last part the clusters that end there from those that start.
        let channels: Vec<[u32; 2]> = (0..=count).map(|_| [(); 2].map(|()| problem.add_variable())).collect();
        let spans = grid.spans(input);
        let heights = self.channel_heights(grid, input, &spans);
        for (&[top, bottom], &height) in channels.iter().zip(&heights) {
            problem.require(top, bottom, height, 1);
        }
        let arches = |row: usize, side: usize| self.level_edges.heights[row][side];
        let reach = |row: usize, side: usize| self.halves[row] + arches(row, side);
        for (row, gap) in self.gaps(grid, input).into_iter().enumerate() {
            let run = |channel: usize| if heights[channel] > 0.0 { RUN_TO_CHANNEL } else { 0.0 };
            problem.require(channels[row][1], row as u32, reach(row, 0) + run(row), 0);
            problem.require(row as u32, channels[row + 1][0], reach(row, 1) + run(row + 1), 0);
            if row + 1 < count {
                problem.require(row as u32, row as u32 + 1, reach(row, 1) + gap + reach(row + 1, 0), 1);
            }
        }
        let whole = [channels[0][0], channels[count][1]];
        problem.require(whole[0], whole[1], 0.0, 1);
        let mut limits = vec![whole];
        for group in input.nesting.proper() {
            let [top, bottom] = [(); 2].map(|()| problem.add_variable());
            limits.push([top, bottom]);
            let Some([first, last]) = spans[group as usize] else { continue };
            problem.require(channels[first][1], top, CLUSTER_GAP / 2.0, 0);
            problem.require(bottom, channels[last + 1][0], CLUSTER_GAP / 2.0, 0);
            problem.require(top, bottom, input.clusters[group as usize].least_size.y, 1);
            let parent = input.nesting.parent(group) as usize;
            if parent != WHOLE as usize {
                problem.require(limits[parent][0], top, input.clusters[parent].padding[0].y, 0);
                problem.require(bottom, limits[parent][1], input.clusters[parent].padding[1].y, 0);
            }
        }
        for vertex in grid.vertices.iter().filter(|vertex| vertex.group != WHOLE && vertex.height > 0.0) {
            let [top, bottom] = limits[vertex.group as usize];
            let padding = input.clusters[vertex.group as usize].padding;
            let own = |side: usize| {
                if arches(vertex.row, side) > 0.0 { reach(vertex.row, side) } else { vertex.height / 2.0 }
            };
            problem.require(top, vertex.row as u32, own(0) + padding[0].y, 0);
            problem.require(vertex.row as u32, bottom, own(1) + padding[1].y, 0);
        }
        let values = problem.solve(Some(whole[0]), progress)?;
        let y = |variable: u32| (values[variable as usize] - values[whole[0] as usize]) as f64;
        self.ys = (0..count as u32).map(y).collect();
        self.channels = channels[1..].iter().map(|channel| channel.map(y)).collect();
        Ok(limits.into_iter().zip(spans).map(|(pair, span)| span.map(|_| pair.map(y))).collect())
    }

    /// Before each row, and after the last. Orthogonal edges need some, and so does one that stops at a cluster.
    fn channel_heights(&self, grid: &RowGrid, input: &BoxInput<'_>, spans: &[Option<[usize; 2]>]) -> Vec<f64> {
        let mut passing = vec![Vec::new(); grid.rows.len() + 1];
        if input.routing == Routing::Orthogonal {
            for SpacingStep { ends, offsets, .. } in steps(grid, input) {
                passing[grid.vertex(ends[1]).row].push([0, 1].map(|end| self.xs[ends[end] as usize] + offsets[end]));
            }
        }
        let mut heights: Vec<f64> = passing.iter().map(|steps| orthogonal::channel_height(steps)).collect();
        for (end, group) in input.edges.iter().flat_map(|edge| edge.stops.into_iter().enumerate()) {
            if let Some([first, last]) = group.and_then(|group| spans[group as usize]) {
                let channel = [last + 1, first][end];
                heights[channel] = heights[channel].max(LEAST_GAP);
            }
        }
        heights
    }

    /// The room below each row.
    fn gaps(&self, grid: &RowGrid, input: &BoxInput<'_>) -> Vec<f64> {
        let mut gaps = grid.gaps.clone();
        if input.routing == Routing::Orthogonal {
            return gaps;
        }
        let least_slope = if input.routing == Routing::Flowing { LEAST_FLOWING_SLOPE } else { LEAST_SLOPE };
        for SpacingStep { ends, offsets, play, run, .. } in steps(grid, input) {
            let [upper, lower] = [0, 1].map(|end| self.xs[ends[end] as usize] + offsets[end]);
            let slant = (upper - lower).abs() - play;
            let row = grid.vertex(ends[0]).row;
            let [for_bends, for_slope] =
                [(SLOPE_OF_BENDS * slant).min(input.row_gap), (least_slope * slant).min(MOST_GROWTH * input.row_gap)];
            gaps[row] = gaps[row].max(for_bends.max(LEAST_GAP) + run).max(for_slope);
        }
        gaps
    }
}
