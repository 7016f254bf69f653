//! Coordinates: x for each vertex, y for each row, and the boxes of the clusters.

use rustc_hash::FxHashSet;

use super::grid::{Role, RowGrid};
use super::input::BoxInput;
use super::level_edges::LevelEdges;
use super::simplex::Problem;
use super::spacing::{CLUSTER_GAP, STRAIGHTNESS, SpacingStep, distance, steps, weighted_median};
use graphmaps_graph::csr::Csr;
use graphmaps_graph::geometry::{Point, Rect};
use graphmaps_graph::graph::WHOLE;
use graphmaps_graph::{Progress, Result};

/// The diagram's width weighs this share of what the steps between two rows weigh together.
const NARROWNESS: f64 = 0.25;
/// A gap grows so that no edge in it is flatter than this slope, to at most so many times the gap between rows.
const LEAST_SLOPE: f64 = 0.13;
const MOST_GROWTH: f64 = 4.0;
/// The narrower gaps beside labels and between lines grow faster, up to that between rows, as sharp bends look worse.
const SLOPE_OF_BENDS: f64 = 0.5;
/// In points, beside what runs straight from ports.
const LEAST_GAP: f64 = 10.0;
const SHARING_ROUNDS: usize = 12;

pub struct Placement {
    /// By vertex.
    pub xs: Vec<f64>,
    /// The middle of each row, and half the height of its *band*, which holds all its vertices.
    pub ys: Vec<f64>,
    pub halves: Vec<f64>,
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
            clusters: Vec::new(),
            level_edges: LevelEdges::plan(grid, input),
            size: Point::ZERO,
            looseness,
        };
        let sides = placement.along_rows(grid, input, progress)?;
        placement.share_out_slants(grid, input, sides[WHOLE as usize]);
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
        let mut problem = Problem::with_variables(grid.vertices.len());
        let walls: Vec<[u32; 2]> = input.clusters.iter().map(|_| [(); 2].map(|()| problem.add_variable())).collect();
        let variable = |vertex: u32| match grid.vertex(vertex) {
            wall if wall.is_wall() => walls[wall.group as usize][usize::from(wall.role == Role::RightWall)],
            _ => vertex,
        };
        let [left, right] = walls[WHOLE as usize];
        for row in &grid.rows {
            let (Some(&first), Some(&last)) = (row.first(), row.last()) else { continue };
            problem.require(left, variable(first), grid.vertex(first).reach[0], 0);
            problem.require(variable(last), right, grid.vertex(last).reach[1], 0);
            for pair in row.windows(2) {
                let [a, b] = [grid.vertex(pair[0]), grid.vertex(pair[1])];
                problem.require(variable(pair[0]), variable(pair[1]), distance(a, b, input, self.looseness), 0);
            }
        }
        for &([a, b], length) in &self.level_edges.spans {
            problem.require(a, b, grid.vertex(a).reach[1] + length + grid.vertex(b).reach[0], STRAIGHTNESS[0]);
        }
        let mut all_weights = 0;
        for SpacingStep { ends, offsets, weight, .. } in steps(grid, input) {
            // This stays left of both ends, so its two constraints are together as long as they are apart.
            let helper = problem.add_variable();
            for end in 0..2 {
                problem.require(helper, ends[end], -offsets[end], weight);
            }
            all_weights += weight.min(STRAIGHTNESS[2]);
        }
        problem.require(left, right, 0.0, 1 + (NARROWNESS * all_weights as f64 / grid.rows.len() as f64) as i64);
        for (cluster, &[left, right]) in input.clusters.iter().zip(&walls).skip(1) {
            problem.require(left, right, cluster.least_size.x, STRAIGHTNESS[0]);
        }
        let values = problem.solve(true, progress)?;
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
        for row in (0..SHARING_ROUNDS).flat_map(|_| &grid.rows) {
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
                self.xs[vertex as usize] = wanted.min(most).max(least);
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
        // A line before each row and one after the last part the clusters that end there from those that start.
        let lines: Vec<u32> = (0..=count).map(|_| problem.add_variable()).collect();
        let arches = |row: usize, side: usize| self.level_edges.heights[row][side];
        let reach = |row: usize, side: usize| self.halves[row] + arches(row, side);
        for (row, gap) in self.gaps(grid, input).into_iter().enumerate() {
            problem.require(lines[row], row as u32, reach(row, 0), 0);
            problem.require(row as u32, lines[row + 1], reach(row, 1), 0);
            if row + 1 < count {
                problem.require(row as u32, row as u32 + 1, reach(row, 1) + gap + reach(row + 1, 0), 1);
            }
        }
        let spans = grid.spans(input);
        let whole = [lines[0], lines[count]];
        problem.require(whole[0], whole[1], 0.0, 1);
        let mut limits = vec![whole];
        for group in input.nesting.proper() {
            let [top, bottom] = [(); 2].map(|()| problem.add_variable());
            limits.push([top, bottom]);
            let Some([first, last]) = spans[group as usize] else { continue };
            problem.require(lines[first], top, CLUSTER_GAP / 2.0, 0);
            problem.require(bottom, lines[last + 1], CLUSTER_GAP / 2.0, 0);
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
        let values = problem.solve(true, progress)?;
        let y = |variable: u32| (values[variable as usize] - values[whole[0] as usize]) as f64;
        self.ys = (0..count as u32).map(y).collect();
        Ok(limits.into_iter().zip(spans).map(|(pair, span)| span.map(|_| pair.map(y))).collect())
    }

    /// The room below each row.
    fn gaps(&self, grid: &RowGrid, input: &BoxInput<'_>) -> Vec<f64> {
        let mut gaps = grid.gaps.clone();
        for SpacingStep { ends, offsets, play, run, .. } in steps(grid, input) {
            let [upper, lower] = [0, 1].map(|end| self.xs[ends[end] as usize] + offsets[end]);
            let slant = (upper - lower).abs() - play;
            let row = grid.vertex(ends[0]).row;
            let [for_bends, for_slope] =
                [(SLOPE_OF_BENDS * slant).min(input.row_gap), (LEAST_SLOPE * slant).min(MOST_GROWTH * input.row_gap)];
            gaps[row] = gaps[row].max(for_bends.max(LEAST_GAP) + run).max(for_slope);
        }
        gaps
    }
}
