//! The grid of cells on which land is shared out, and smooth fields over it.

use graphmaps_graph::analysis::quantile;
use graphmaps_graph::geometry::tile::{WINDOW, pixel};
use graphmaps_graph::geometry::{Point, Rect};

/// A graph of n nodes gets this many cells times n to the power of 2/3, within these bounds. Small graphs need
/// many cells for each node to look smooth, and large ones cannot afford them.
const CELLS_FACTOR: f64 = 200.0;
const FEWEST_CELLS: f64 = 256.0 * 170.0;
const MOST_CELLS: f64 = 1536.0 * 1024.0;
/// Fewer cells than this make no land, and so many times more make a shape that is worth a name.
const LEAST_CELLS: f64 = 30.0;
pub const ROOM_FOR_A_SHAPE: usize = 6;
/// The sea round the outermost nodes, in spacings and at least in pixels of layer 0.
const SEA_MARGIN: f64 = 2.5;
const LEAST_SEA_MARGIN: f64 = 20.0;
/// A blur reaches this many times its radius.
const BLUR_REACH: f64 = 3.0;

fn cell_count(nodes: usize) -> f64 {
    (CELLS_FACTOR * (nodes as f64).powf(2.0 / 3.0)).clamp(FEWEST_CELLS, MOST_CELLS)
}

/// The fewest nodes, of a graph with so many, that get land of their own.
pub fn least_nodes(nodes: usize) -> usize {
    (LEAST_CELLS * nodes as f64 / cell_count(nodes)).ceil().max(1.0) as usize
}

/// Cells are numbered row by row from the bottom left.
pub struct LandGrid {
    pub origin: Point,
    /// The side of a cell.
    pub side: f64,
    pub columns: usize,
    pub rows: usize,
    /// How far a node usually is from the next, in cells.
    pub spacing: f64,
}

impl LandGrid {
    /// A grid round `positions`, of which there is at least one. The spacing is that of the `usual` ones.
    pub fn around(positions: &[Point], usual: &[Point]) -> Self {
        let order = super::along_curve(usual);
        let gaps = order.windows(2).map(|pair| usual[pair[0] as usize].distance(usual[pair[1] as usize]));
        // Rather more than the median, so that thinner parts hold together too.
        let spacing = quantile(gaps.collect(), 0.65).clamp(pixel(8), WINDOW.y / 8.0 * pixel(0));
        let bounds = Rect::around(positions.iter().copied());
        let bounds = bounds.inflated((SEA_MARGIN * spacing).max(LEAST_SEA_MARGIN * pixel(0)));
        let size = bounds.size();
        let side = (size.x * size.y / cell_count(positions.len())).sqrt();
        let [columns, rows] = (size / side).array().map(|count| count.ceil() as usize);
        Self { origin: bounds.min, side, columns, rows, spacing: spacing / side }
    }

    pub fn len(&self) -> usize {
        self.columns * self.rows
    }

    /// `position` in cells from the origin.
    pub fn in_cells(&self, position: Point) -> Point {
        (position - self.origin) / self.side
    }

    pub fn cell_at(&self, position: Point) -> usize {
        let Point { x, y } = self.in_cells(position);
        (y as usize).min(self.rows - 1) * self.columns + (x as usize).min(self.columns - 1)
    }

    pub fn is_at_rim(&self, cell: usize) -> bool {
        let (column, row) = (cell % self.columns, cell / self.columns);
        column == 0 || row == 0 || column + 1 == self.columns || row + 1 == self.rows
    }

    /// The cells that share a side with `cell`. At the rim they wrap round, which does no harm as it is all sea.
    pub fn beside(&self, cell: usize) -> impl Iterator<Item = usize> + use<> {
        let count = self.len();
        [cell.wrapping_sub(1), cell + 1, cell.wrapping_sub(self.columns), cell + self.columns]
            .into_iter()
            .filter(move |&other| other < count)
    }

    /// The cells that are connected to `start` by those that `enter` accepts. It must accept each only once.
    pub fn flood(&self, start: usize, mut enter: impl FnMut(usize) -> bool) -> Vec<usize> {
        let mut found = Vec::from_iter(Some(start).filter(|&start| enter(start)));
        let mut done = 0;
        while let Some(&cell) = found.get(done) {
            found.extend(self.beside(cell).filter(|&other| enter(other)));
            done += 1;
        }
        found
    }
}

/// A value for each cell in a box of a grid.
pub struct DensityField {
    first_column: usize,
    first_row: usize,
    columns: usize,
    pub values: Vec<f32>,
}

impl DensityField {
    pub fn whole(grid: &LandGrid, values: Vec<f32>) -> Self {
        Self { first_column: 0, first_row: 0, columns: grid.columns, values }
    }

    /// The weight for each cell, once each of `points` is blurred by `radius` cells.
    pub fn density(grid: &LandGrid, points: &[(Point, f32)], radius: f64) -> Self {
        let bounds = Rect::around(points.iter().map(|&(position, _)| grid.in_cells(position)));
        let Rect { min, max } = bounds.inflated(BLUR_REACH * radius + 2.0);
        let first_column = min.x as usize;
        let first_row = min.y as usize;
        let columns = (max.x as usize).min(grid.columns).saturating_sub(first_column).max(1);
        let rows = (max.y as usize).min(grid.rows).saturating_sub(first_row);
        let mut values = vec![0.0; columns * rows];
        for &(position, weight) in points {
            // The four cells round a point share its weight, by how near their middles are.
            let at = grid.in_cells(position) - Point::new(first_column as f64 + 0.5, first_row as f64 + 0.5);
            for (row, row_share) in [(at.y as usize, 1.0 - at.y.fract()), (at.y as usize + 1, at.y.fract())] {
                for (column, share) in [(at.x as usize, 1.0 - at.x.fract()), (at.x as usize + 1, at.x.fract())] {
                    if row < rows && column < columns {
                        values[row * columns + column] += weight * (share * row_share) as f32;
                    }
                }
            }
        }
        Self { first_column, first_row, columns, values }.blurred(radius)
    }

    /// With a Gaussian blur whose standard deviation is `radius` cells.
    pub fn blurred(self, radius: f64) -> Self {
        /// Runs of so many zeros are passed over, as a group's nodes fill little of their box.
        const RUN: usize = 32;
        let reach = (BLUR_REACH * radius).ceil() as usize;
        let bell: Vec<f64> =
            (0..=2 * reach).map(|at| (-0.5 * ((at as f64 - reach as f64) / radius).powi(2)).exp()).collect();
        let sum: f64 = bell.iter().sum();
        let kernel: Vec<f32> = bell.iter().map(|value| (value / sum) as f32).collect();

        let (columns, rows) = (self.columns, self.values.len() / self.columns);
        let mut result = vec![0.0; self.values.len()];
        let mut line = vec![0.0; columns + 2 * reach];
        for (row, values) in self.values.chunks(columns).enumerate() {
            line.fill(0.0);
            for (column, &value) in values.iter().enumerate().filter(|(_, value)| **value != 0.0) {
                add_scaled(&mut line[column..], &kernel, value);
            }
            for (run, start) in line[reach..reach + columns].chunks(RUN).zip((0..).step_by(RUN)) {
                if run.iter().any(|&value| value != 0.0) {
                    for other in row.saturating_sub(reach)..(row + reach + 1).min(rows) {
                        add_scaled(&mut result[other * columns + start..], run, kernel[other + reach - row]);
                    }
                }
            }
        }
        Self { values: result, ..self }
    }

    /// The cells with a value above zero.
    pub fn cells(&self, grid: &LandGrid) -> impl Iterator<Item = (usize, f32)> {
        let row_starts = (self.first_row * grid.columns + self.first_column..).step_by(grid.columns);
        let rows = self.values.chunks(self.columns).zip(row_starts);
        rows.flat_map(|(values, start)| (start..).zip(values.iter().copied())).filter(|&(_, value)| value > 0.0)
    }
}

fn add_scaled(sums: &mut [f32], values: &[f32], factor: f32) {
    for (sum, value) in sums.iter_mut().zip(values) {
        *sum += value * factor;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_blur_keeps_a_point_s_weight_and_its_middle() {
        let grid = LandGrid { origin: Point::ZERO, side: 2.0, columns: 100, rows: 60, spacing: 1.0 };
        let field = DensityField::density(&grid, &[(Point::new(81.4, 50.2), 3.0)], 2.5);
        let mut weight = 0.0;
        let mut middle = Point::ZERO;
        for (cell, value) in field.cells(&grid) {
            weight += value;
            middle += Point::new((cell % 100) as f64 + 0.5, (cell / 100) as f64 + 0.5) * f64::from(value / 3.0);
        }
        assert!((weight - 3.0).abs() < 1e-3 && middle.distance(Point::new(40.7, 25.1)) < 1e-2, "{weight} {middle:?}");
    }
}
