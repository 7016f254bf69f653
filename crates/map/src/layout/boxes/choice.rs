//! Choosing among good orders, and among ways to place them, the one that is easiest to read.

use rayon::prelude::*;

use super::grid::RowGrid;
use super::input::BoxInput;
use super::order::Order;
use super::place::Placement;
use super::spacing::distance;
use super::stagger;
use graphmaps_graph::geometry::{Point, Segment};
use graphmaps_graph::{Progress, Result};

/// Orders are placed and compared if they cost at most this many times the best, up to so many vertices in all.
const NEARLY_AS_GOOD: f64 = 1.15;
const COMPARED_VERTICES: usize = 3000;
const MOST_COMPARED: usize = 16;
/// What a usual window shows of a diagram at its natural size, in points.
const WINDOW: Point = Point::new(1250.0, 720.0);
/// Long rows are staggered unless the diagram fits that window at this scale, and only if that gains this much.
const ROOMY_SCALE: f64 = 0.75;
const LEAST_GAIN: f64 = 1.15;
/// The numbers of lines that are tried for the longest row.
const STAGGERINGS: [f64; 4] = [2.0, 3.0, 4.0, 6.0];
/// With more vertices, a grid is placed only once, and an estimate of its size says how.
const LARGE_GRID: usize = 1000;
/// Where the window has width to spare, gaps grow to so many times their least. They grow more in a diagram that fits
/// it only at an illegible scale, since that first shows as dots, whose labels need the room.
const LOOSEST: f64 = 1.6;
const LOOSEST_FROM_AFAR: f64 = 2.6;
const ILLEGIBLE_SCALE: f64 = 0.45;

/// `orders` come with the best first. The eye expects an edge to run about straight from node to node, so of orders
/// that are nearly as good, that one wins in which straight lines would cross least too.
pub fn best(
    grid: RowGrid,
    mut orders: Vec<Order>,
    input: &BoxInput<'_>,
    progress: &Progress,
) -> Result<(RowGrid, Placement)> {
    if grid.vertices.len() > LARGE_GRID {
        let grid = RowGrid { rows: orders.swap_remove(0).rows, ..grid };
        let size = estimated_size(&grid, input);
        let looseness = looseness(size, input);
        let estimate = |grid: &RowGrid| Ok((estimated_size(grid, input), ()));
        let grid = staggered(&grid, size, input, estimate)?.map_or(grid, |(grid, ())| grid);
        let placement = Placement::new(&grid, input, looseness, progress)?;
        return Ok((grid, placement));
    }
    let most = orders[0].cost * NEARLY_AS_GOOD;
    orders.retain(|order| order.cost <= most);
    orders.truncate((COMPARED_VERTICES / grid.vertices.len()).clamp(1, MOST_COMPARED));
    let has_rivals = orders.len() > 1;
    let place = |Order { rows, cost }: Order| {
        let grid = RowGrid { rows, ..grid.clone() };
        let placement = Placement::new(&grid, input, 1.0, progress)?;
        let straight = if has_rivals { straight_crossings(&grid, &placement, input) } else { 0 };
        Ok((cost + straight as f64, grid, placement))
    };
    let mut placed = orders.into_par_iter().map(place).collect::<Result<Vec<_>>>()?;
    placed.sort_by(|a, b| a.0.total_cmp(&b.0));
    let (_, grid, plain) = placed.swap_remove(0);

    let looseness = looseness(plain.size, input);
    if looseness > 1.0 {
        let loose = Placement::new(&grid, input, looseness, progress)?;
        return Ok((grid, loose));
    }
    let place =
        |grid: &RowGrid| Placement::new(grid, input, 1.0, progress).map(|placement| (placement.size, placement));
    Ok(staggered(&grid, plain.size, input, place)?.unwrap_or((grid, plain)))
}

fn straight_crossings(grid: &RowGrid, placement: &Placement, input: &BoxInput<'_>) -> usize {
    let visible =
        input.edges.iter().filter(|edge| edge.is_visible).map(|edge| edge.ends.map(|end| placement.center(grid, end)));
    let lines: Vec<Segment> = visible.map(|[from, to]| Segment::new(from, to)).collect();
    let parts = |line: Segment, other: Segment| {
        let side = |point: Point| (line.to - line.from).cross(point - line.from);
        side(other.from) * side(other.to) < 0.0
    };
    let crossed_later = |(turn, &line): (usize, &Segment)| {
        lines[turn..].iter().filter(|&&other| parts(line, other) && parts(other, line)).count()
    };
    lines.iter().enumerate().map(crossed_later).sum()
}

/// With each row packed tight.
pub fn estimated_size(grid: &RowGrid, input: &BoxInput<'_>) -> Point {
    let width = |row: &Vec<u32>| -> f64 {
        row.windows(2).map(|pair| distance(grid.vertex(pair[0]), grid.vertex(pair[1]), input, 1.0)).sum()
    };
    let height = |row: &Vec<u32>| row.iter().map(|&vertex| grid.vertex(vertex).height).fold(0.0, f64::max);
    let heights = grid.rows.iter().map(height).chain(grid.gaps.iter().copied());
    Point::new(grid.rows.iter().map(width).fold(1.0, f64::max), heights.sum())
}

/// At which a diagram of this `size` fits the window.
fn scale(size: Point, input: &BoxInput<'_>) -> f64 {
    let window = input.turn.size(WINDOW);
    (window.x / size.x).min(window.y / size.y)
}

/// More than 1 if a diagram of this `size` is too narrow for the window.
fn looseness(size: Point, input: &BoxInput<'_>) -> f64 {
    let scale = scale(size, input);
    let spare_width = input.turn.size(WINDOW).x / (size.x * scale.min(1.0));
    let loosest = if scale < ILLEGIBLE_SCALE { LOOSEST_FROM_AFAR } else { LOOSEST };
    if spare_width > LEAST_GAIN { spare_width.min(loosest) } else { 1.0 }
}

/// If a `grid` of this `size` is too wide for the window, its best staggering. `measure` gives a grid's size, and
/// whatever else it has made of it.
fn staggered<T>(
    grid: &RowGrid,
    size: Point,
    input: &BoxInput<'_>,
    measure: impl Fn(&RowGrid) -> Result<(Point, T)>,
) -> Result<Option<(RowGrid, T)>> {
    let mut best = None;
    let mut best_size = size;
    for lines in STAGGERINGS {
        let is_too_wide = scale(best_size, input) < ROOMY_SCALE && looseness(best_size, input) == 1.0;
        let Some(staggered) = is_too_wide.then(|| stagger::rows(grid, input, lines)).flatten() else { break };
        let (size, made) = measure(&staggered)?;
        if scale(size, input) > scale(best_size, input) * LEAST_GAIN {
            best_size = size;
            best = Some((staggered, made));
        }
    }
    Ok(best)
}
