//! From the owners of cells to smooth borders.
//!
//! Borders first run along the cells' sides, from corner to corner. Smoothing then keeps each corner within a box
//! round its first place, and since no two boxes meet, no two borders come to cross.

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::claims::SEA;
use super::grid::LandGrid;
use crate::map::geography::Border;
use graphmaps_graph::geometry::{Point, Rect, simplified};
use graphmaps_graph::graph::Nesting;

/// In cells: how far a corner may move, and how far a border may then stray from one that is dropped.
const MAX_DISPLACEMENT: f64 = 0.47;
const TOLERANCE: f64 = 0.025;
/// Enough to level the stairs of a gentle slope.
const SMOOTHING_ROUNDS: usize = 18;
/// That pulls a border taut round the boxes. These rounds then even out its curvature, each by this share.
const ROUNDING_ROUNDS: usize = 24;
const ROUNDING: f64 = 0.4;
/// Points are rounded to about so many steps for each cell, which shortens them in the file.
const STEPS_PER_CELL: f64 = 256.0;
const CORNERS_PER_TASK: usize = 8192;

/// A border as a list of corners. Each has the number of the cell above it and to its right.
struct Trace {
    left: u32,
    right: u32,
    corners: Vec<usize>,
}

/// The grid's rim must be sea.
pub fn trace(grid: &LandGrid, owners: &mut [u32], nesting: &Nesting) -> Vec<Border> {
    remove_crossings(grid, owners);
    let traces = follow_sides(grid, owners);
    let step = 2f64.powf((grid.side / STEPS_PER_CELL).log2().floor());
    let border = |(trace, points): (&Trace, Vec<Point>)| Border {
        left: trace.left,
        right: Some(trace.right).filter(|&right| right != SEA),
        points: simplified(&points, TOLERANCE, true)
            .into_iter()
            .map(|point| (grid.origin + point * grid.side).snapped(step))
            .collect(),
    };
    traces.par_iter().zip(smoothed(grid, &traces, nesting)).map(border).collect()
}

/// The owners round `corner`, anticlockwise from the upper right.
fn round(grid: &LandGrid, corner: usize) -> [usize; 4] {
    [corner, corner - 1, corner - 1 - grid.columns, corner - grid.columns]
}

/// The corners that have four cells round them.
fn inner_corners(grid: &LandGrid) -> impl Iterator<Item = usize> {
    (1..grid.rows).flat_map(|row| row * grid.columns + 1..(row + 1) * grid.columns)
}

/// Changes cells until no four borders meet at a corner, so that no outline touches itself.
fn remove_crossings(grid: &LandGrid, owners: &mut [u32]) {
    let mut doubtful: Vec<usize> = inner_corners(grid).filter(|&corner| exits(grid, owners, corner) == 4).collect();
    while let Some(corner) = doubtful.pop() {
        if exits(grid, owners, corner) == 4 {
            // Owners' numbers only ever fall, so this ends. The rim is never changed, as its corners have two sea
            // cells in a row.
            let cells = round(grid, corner);
            let highest = (0..4).max_by_key(|&turn| owners[cells[turn]]).unwrap_or(0);
            let cell = cells[highest];
            owners[cell] = owners[cells[(highest + 1) % 4]].max(owners[cells[(highest + 3) % 4]]);
            doubtful.extend([cell, cell + 1, cell + grid.columns, cell + grid.columns + 1]);
        }
    }
}

fn exits(grid: &LandGrid, owners: &[u32], corner: usize) -> usize {
    let [a, b, c, d] = round(grid, corner).map(|cell| owners[cell]);
    usize::from(a != b) + usize::from(b != c) + usize::from(c != d) + usize::from(d != a)
}

/// All borders, each with the lower number on its left. They end where three meet, or close by themselves.
fn follow_sides(grid: &LandGrid, owners: &[u32]) -> Vec<Trace> {
    // To the right, up, to the left and down. Going each way, the cell of that turn lies on the left.
    let steps = [1, grid.columns as isize, -1, -(grid.columns as isize)];
    let sides = |corner: usize, direction: usize| {
        let cells = round(grid, corner);
        (owners[cells[direction]], owners[cells[(direction + 3) % 4]])
    };
    let mut traces = Vec::new();
    let mut is_taken = vec![[false; 4]; grid.len()];
    for exits_at_start in [3, 2] {
        for start in inner_corners(grid).filter(|&corner| exits(grid, owners, corner) == exits_at_start) {
            for first_direction in 0..4 {
                let (left, right) = sides(start, first_direction);
                if left >= right || is_taken[start][first_direction] {
                    continue;
                }
                let mut corners = vec![start];
                let mut corner = start;
                let mut next_direction = Some(first_direction);
                while let Some(direction) = next_direction {
                    is_taken[corner][direction] = true;
                    corner = corner.wrapping_add_signed(steps[direction]);
                    corners.push(corner);
                    let goes_on = corner != start && exits(grid, owners, corner) == 2;
                    next_direction = (0..4).find(|&direction| goes_on && sides(corner, direction) == (left, right));
                }
                traces.push(Trace { left, right, corners });
            }
        }
    }
    traces
}

/// The points of each trace, in cells. Where three meet, the corner follows the weightiest, which so has no kink.
fn smoothed(grid: &LandGrid, traces: &[Trace], nesting: &Nesting) -> Vec<Vec<Point>> {
    let mut numbers = FxHashMap::default();
    let mut homes = Vec::new();
    let mut number = |&corner: &usize| {
        *numbers.entry(corner).or_insert_with(|| {
            homes.push(Point::new((corner % grid.columns) as f64, (corner / grid.columns) as f64));
            homes.len() - 1
        })
    };
    let lines: Vec<Vec<usize>> = traces.iter().map(|trace| trace.corners.iter().map(&mut number).collect()).collect();

    // For each corner, the depth of its weightiest borders, and its neighbours along them. A coast has none.
    let mut followed: Vec<(Option<u32>, Vec<usize>)> = vec![(Some(u32::MAX), Vec::new()); homes.len()];
    for (trace, line) in traces.iter().zip(&lines) {
        let depth = (trace.right != SEA).then(|| nesting.depth(nesting.common(trace.left, trace.right)));
        for (corner, neighbour) in line.windows(2).flat_map(|pair| [(pair[0], pair[1]), (pair[1], pair[0])]) {
            if depth < followed[corner].0 {
                followed[corner] = (depth, Vec::new());
            }
            if depth == followed[corner].0 {
                followed[corner].1.push(neighbour);
            }
        }
    }
    // From each corner's value to the mean of its neighbours'.
    let pulls = |values: &[Point]| -> Vec<Point> {
        let pull =
            |((_, near), &own): (&(_, Vec<usize>), &Point)| Point::mean(near.iter().map(|&other| values[other])) - own;
        followed.par_iter().zip(values).with_min_len(CORNERS_PER_TASK).map(pull).collect()
    };
    let mut points = homes.clone();
    for round in 0..SMOOTHING_ROUNDS + ROUNDING_ROUNDS {
        let (moves, share) =
            if round < SMOOTHING_ROUNDS { (pulls(&points), 0.5) } else { (pulls(&pulls(&points)), -ROUNDING) };
        (&mut points, &homes, moves).into_par_iter().with_min_len(CORNERS_PER_TASK).for_each(|(point, &home, step)| {
            *point = Rect::at(home).inflated(MAX_DISPLACEMENT).clamp(*point + step * share);
        });
    }
    lines.iter().map(|line| line.iter().map(|&corner| points[corner]).collect()).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::map::geography::Land;
    use graphmaps_graph::graph::WHOLE;

    #[test]
    fn even_random_cells_get_outlines_that_hold_just_their_own_middles() {
        let grid = LandGrid { origin: Point::ZERO, side: 1024.0, columns: 14, rows: 11, spacing: 1.0 };
        let mut nesting = Nesting::default();
        for parent in [WHOLE, WHOLE, 1, 1, 3] {
            nesting.add(parent);
        }
        for seed in 0..200 {
            let mut random = fastrand::Rng::with_seed(seed);
            let mut owner = |cell| if grid.is_at_rim(cell) || random.u8(..4) == 0 { SEA } else { random.u32(..6) };
            let mut owners: Vec<u32> = (0..grid.len()).map(&mut owner).collect();
            let land = Land::new(&nesting, trace(&grid, &mut owners, &nesting)).unwrap();
            for (cell, &owner) in owners.iter().enumerate() {
                let middle = Point::new((cell % 14) as f64 + 0.5, (cell / 14) as f64 + 0.5) * grid.side;
                for (outline, region) in land.outlines.iter().zip(0..) {
                    assert_eq!(outline.contains(middle), owner != SEA && nesting.holds(region, owner), "{seed} {cell}");
                }
            }
        }
    }
}
