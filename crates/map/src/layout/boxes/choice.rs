//! Choosing among good orders, and among ways to place them, the one that is easiest to read.

use rayon::prelude::*;

use super::grid::RowGrid;
use super::input::BoxInput;
use super::order::Order;
use super::place::Placement;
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
/// The numbers of lines that are tried for the longest row. A large grid tries only the second.
const STAGGERINGS: [f64; 4] = [2.0, 3.0, 4.0, 6.0];
const LARGE_GRID: usize = 4000;
/// Where the window has width to spare, gaps grow to so many times their least. They grow more in a diagram that fits
/// it only at an illegible scale, since that first shows as dots, whose labels need the room.
const LOOSEST: f64 = 1.6;
const LOOSEST_FROM_AFAR: f64 = 2.6;
const ILLEGIBLE_SCALE: f64 = 0.45;

/// `orders` come with the best first. The eye expects an edge to run about straight from node to node, so of orders
/// that are nearly as good, that one wins in which straight lines would cross least too.
pub fn best(
    grid: &RowGrid,
    mut orders: Vec<Order>,
    input: &BoxInput<'_>,
    progress: &Progress,
) -> Result<(RowGrid, Placement)> {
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
    let (_, grid, placement) = placed.swap_remove(0);
    shaped_for_window(grid, placement, input, progress)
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

/// A diagram that is too wide for the window is staggered, and one that is too narrow loosened.
fn shaped_for_window(
    grid: RowGrid,
    plain: Placement,
    input: &BoxInput<'_>,
    progress: &Progress,
) -> Result<(RowGrid, Placement)> {
    let window = input.turn.size(WINDOW);
    let scale = |placement: &Placement| (window.x / placement.size.x).min(window.y / placement.size.y);
    let spare_width = window.x / (plain.size.x * scale(&plain).min(1.0));
    if spare_width > LEAST_GAIN {
        let loosest = if scale(&plain) < ILLEGIBLE_SCALE { LOOSEST_FROM_AFAR } else { LOOSEST };
        let loose = Placement::new(&grid, input, spare_width.min(loosest), progress)?;
        return Ok((grid, loose));
    }
    let tries = if grid.vertices.len() > LARGE_GRID { &STAGGERINGS[1..2] } else { &STAGGERINGS };
    let mut best = None;
    let mut best_scale = scale(&plain);
    for &lines in tries {
        let Some(staggered) = (best_scale < ROOMY_SCALE).then(|| stagger::rows(&grid, input, lines)).flatten() else {
            break;
        };
        let placement = Placement::new(&staggered, input, 1.0, progress)?;
        if scale(&placement) > best_scale * LEAST_GAIN {
            best_scale = scale(&placement);
            best = Some((staggered, placement));
        }
    }
    Ok(best.unwrap_or((grid, plain)))
}
