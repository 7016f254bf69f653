//! Telling land from sea.

use std::f64::consts::TAU;

use super::grid::{DensityField, LandGrid};
use graphmaps_graph::geometry::Point;
use graphmaps_graph::geometry::tile::pixel;

/// A node is blurred by this many spacings, and at least by this many cells.
const NODE_BLUR: f64 = 0.6;
const LEAST_NODE_BLUR: f64 = 1.3;
/// As shares of a lone node's peak: the density that makes a first, ragged land, and the one that is land whatever
/// smoothing makes of it.
const RAGGED_LEVEL: f64 = 0.3;
const SURE_LEVEL: f64 = 0.55;
/// The ragged land is blurred by this many spacings, and at least by this many pixels of the opening view.
const COAST_BLUR: f64 = 0.9;
const LEAST_COAST_BLUR: f64 = 3.0;
/// The coast lies where that leaves this much. It is below a half, so that bays close before capes go.
const COAST_LEVEL: f32 = 0.4;
/// A lake smaller than this share of the land is filled.
const LEAST_LAKE: f64 = 0.004;

/// For each cell, whether it is land. The grid's rim is all sea.
pub fn land(grid: &LandGrid, positions: &[Point]) -> Vec<bool> {
    let radius = (NODE_BLUR * grid.spacing).max(LEAST_NODE_BLUR);
    let peak = 1.0 / (TAU * radius * radius);
    let points: Vec<(Point, f32)> = positions.iter().map(|&position| (position, 1.0)).collect();
    let mut ragged = vec![0.0; grid.len()];
    let mut is_land = vec![false; grid.len()];
    for (cell, density) in DensityField::density(grid, &points, radius).cells(grid) {
        ragged[cell] = f32::from(f64::from(density) > RAGGED_LEVEL * peak);
        is_land[cell] = f64::from(density) > SURE_LEVEL * peak;
    }
    let coast_blur = (COAST_BLUR * grid.spacing).max(LEAST_COAST_BLUR * pixel(0) / grid.side);
    for (cell, value) in DensityField::whole(grid, ragged).blurred(coast_blur).cells(grid) {
        is_land[cell] = (is_land[cell] || value > COAST_LEVEL) && !grid.is_at_rim(cell);
    }
    fill_small_lakes(grid, &mut is_land);
    is_land
}

fn fill_small_lakes(grid: &LandGrid, is_land: &mut [bool]) {
    let least = LEAST_LAKE * is_land.iter().filter(|&&is_land| is_land).count() as f64;
    let mut is_seen = is_land.to_vec();
    for start in 0..grid.len() {
        let water = grid.flood(start, |cell| !std::mem::replace(&mut is_seen[cell], true));
        // The first cell is in the open sea.
        if start > 0 && (water.len() as f64) < least {
            for cell in water {
                is_land[cell] = true;
            }
        }
    }
}
