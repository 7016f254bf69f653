//! Taking any layout into layer 0's tile, so that a bounded number of layers can part all its nodes.

use rayon::prelude::*;

use crate::map::content::Units;
use graphmaps_graph::Progress;
use graphmaps_graph::analysis::quantile;
use graphmaps_graph::geometry::tile::{self, WINDOW, WORLD};
use graphmaps_graph::geometry::{Point, Rect};

/// Room in pixels, on each side, for the labels of the outermost nodes.
const MARGIN: Point = Point::new(44.0, 22.0);
/// In pixels. Nodes that were pushed lie in the margin, but no further out than this.
const LEAST_MARGIN: f64 = 1.0;
/// A node further out than this many times the bulk's size would cost a layer for each doubling, and show nothing.
const FARTHEST: f64 = 1024.0;
/// Nodes nearer than this share of the whole count as being in one place.
pub const FINEST: f64 = 1.0 / (1 << 24) as f64;
/// Nodes of a tiny graph are kept about this many pixels apart, not thrown into the corners.
const LOOSEST: f64 = 190.0;
/// A tiny diagram is not enlarged either: a pixel is at least this many of its points.
const DIAGRAM_PIXEL: f64 = 1.0;
/// Lengths stay between these, so that their squares are neither infinite nor zero.
const HUGE: f64 = 1e150;
const TINY: f64 = 1e-140;
/// The *bulk* is the circle round the median that holds this share of the nodes.
const BULK_SHARE: f64 = 0.7;
/// Far from the origin, floats tell apart only steps of about this share of the distance.
const FLOAT_STEP: f64 = 1e-13;
/// Nodes that all lie in one place get a few steps of this size: an inch, in Graphviz's points.
const DEFAULT_STEP: f64 = 72.0;

/// `diagram` is the box round all that is drawn with these `positions`, if that is more than dots.
/// The units of an `earlier` map stay if all still fits its tile, so that the same zoom shows the same.
pub fn fit(
    mut positions: Vec<Point>,
    diagram: Option<Rect>,
    earlier: Option<Units>,
    progress: &Progress,
) -> (Vec<Point>, Units) {
    let allowed = Rect::at(Point::ZERO).inflated(HUGE);
    for position in &mut positions {
        *position = allowed.clamp(*position);
    }
    let bulk = pull_in_outliers(&mut positions, progress);
    part_coincident(&mut positions, bulk);
    let bounds = if positions.is_empty() { Rect::at(Point::ZERO) } else { Rect::around(positions.iter().copied()) };
    let bounds = diagram.map_or(bounds, |diagram| diagram.union(bounds));
    let size = bounds.size();
    let available = WINDOW - MARGIN * 2.0;
    let loosest = bounds.longer_side() / (LOOSEST * (positions.len().max(2) - 1) as f64);
    let loosest = if diagram.is_some() { DIAGRAM_PIXEL } else { loosest };
    let fitting = (size.x / available.x).max(size.y / available.y).max(loosest);
    let pixel = if fitting.is_normal() { fitting } else { 1.0 };
    let holds_all = |units: &Units| {
        let tile = WORLD.inflated(-LEAST_MARGIN * tile::pixel(0));
        tile.contains(units.to_world(bounds.min)) && tile.contains(units.to_world(bounds.max))
    };
    let units = earlier.filter(holds_all).unwrap_or(Units { center: bounds.center().array(), pixel });
    (positions.into_iter().map(|position| WORLD.clamp(units.to_world(position))).collect(), units)
}

/// Returns the size of the bulk of the nodes, which is zero if most are in one place.
fn pull_in_outliers(positions: &mut [Point], progress: &Progress) -> f64 {
    let median = |axis: usize| quantile(positions.iter().map(|position| position.array()[axis]).collect(), 0.5);
    let center = Point::new(median(0), median(1));
    let bulk = 2.0 * quantile(positions.iter().map(|position| position.distance(center)).collect(), BULK_SHARE);
    let limit = bulk * FARTHEST;
    let mut pulled = 0;
    for position in positions.iter_mut().filter(|position| limit > TINY && position.distance(center) > limit) {
        let beyond = (position.distance(center) / limit).ln();
        *position = center + (*position - center).unit() * limit * (1.0 + beyond / (1.0 + beyond));
        pulled += 1;
    }
    if pulled > 0 {
        progress.note(format!(
            "{pulled} of the nodes lie over {FARTHEST} times as far out as the rest, and were drawn nearer"
        ));
    }
    bulk
}

fn part_coincident(positions: &mut [Point], bulk: f64) {
    let bounds = Rect::around(positions.iter().copied());
    let coarseness = bounds.center().length() * FLOAT_STEP;
    let cell = (bounds.longer_side() * FINEST).max(coarseness).max(TINY);
    let extent =
        [bulk, bounds.longer_side()].into_iter().find(|&extent| extent > cell).unwrap_or(cell.max(DEFAULT_STEP) * 4.0);
    let spacing = (0.5 * extent / (positions.len() as f64).sqrt()).max(4.0 * cell);
    let mut cells: Vec<([u64; 2], usize)> =
        positions.iter().map(|&p| (p - bounds.min).snapped(cell).bits()).zip(0..).collect();
    cells.par_sort_unstable();
    for group in cells.chunk_by(|a, b| a.0 == b.0) {
        for (seed, &(_, node)) in group.iter().enumerate().skip(1) {
            positions[node] += Point::sunflower(seed + 1) * spacing;
        }
    }
}
