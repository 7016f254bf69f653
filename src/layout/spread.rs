//! Evening out a layout's density, so that each zoom step shows more everywhere.
//!
//! In the plane, points that flow along their own 1/distance repulsion each gain area at one rate,
//! and empty space keeps its area. So crowds open up, neighbours stay neighbours, and the gaps
//! between communities remain.

use rayon::prelude::*;
use wide::f32x8;

use super::repulsion::{Field, Vec2};
use crate::analysis::quantile;
use crate::geometry::tile::WINDOW;
use crate::geometry::{Point, Rect};
use crate::{Progress, Result};

/// A crowded node ends with at least this share of the mean area. More would round off every outline.
const EVENNESS: f64 = 0.55;
/// A graph up to this size is seen nearly whole, where labels need more even room.
const SMALL: usize = 300;
const SMALL_EVENNESS: f64 = 0.8;
/// The area gained grows by this factor in each step. Larger steps let points overtake each other.
const GROWTH: f64 = 1.4;
/// The nodes that get room for their labels in the opening view, and the share of the map that each needs.
const LEADERS: usize = 40;
const LEADER_ROOM: f64 = 0.005;

/// Spreads `positions`. The first of `order` get room between them.
pub fn even_out(positions: &mut [Point], order: &[u32], progress: &Progress) -> Result<()> {
    let (nodes, bounds) = (positions.len() as f64, Rect::around(positions.iter().copied()));
    let mean_area = oval_area(bounds) / nodes;
    if positions.len() < 12 || !mean_area.is_normal() {
        return Ok(());
    }
    let unit = mean_area.sqrt();
    let mut rng = fastrand::Rng::with_seed(0);
    let mut points: Vec<Vec2> = (positions.iter().map(|&p| ((p - bounds.center()) / unit).array()))
        .map(|point| point.map(|value| value as f32 + (rng.f32() - 0.5) * 0.01))
        .collect();
    let crowded = crowded_area(&points);
    let evenness = if points.len() <= SMALL { SMALL_EVENNESS } else { EVENNESS };
    let wanted = (evenness - crowded) / (1.0 - evenness);
    let (mut field, mut gained) = (Field::new(points.len()), 0.0);
    while gained < wanted {
        progress.check()?;
        let area = crowded / 4.0 + gained;
        let gain = (area * (GROWTH - 1.0)).min(wanted - gained).max(1e-4);
        field.compute(&points, |squared| f32x8::ONE / (squared + (0.1 * area + 1e-5) as f32));
        let step = (gain / std::f64::consts::TAU) as f32;
        points.iter_mut().zip(&field.forces).for_each(|(p, push)| *p = [p[0] + push[0] * step, p[1] + push[1] * step]);
        gained += gain;
    }
    if points.len() > 4 * LEADERS {
        part_leaders(&mut points, &order[..order.len().min(LEADERS)], (nodes * (1.0 + gained) * LEADER_ROOM) as f32);
    }
    positions.iter_mut().zip(points).for_each(|(position, [x, y])| *position = Point::new(x.into(), y.into()) * unit);
    Ok(())
}

/// Draws a force layout's thin rim in, so that its bulk fills the opening view.
pub fn pull_in_rim(positions: &mut [Point]) {
    /// The share of the nodes, on each side, that counts as rim, and the most room that it keeps.
    const RIM: f64 = 0.015;
    const RIM_ROOM: f64 = 0.05;
    const CORNER_FROM: f64 = 0.9;
    if positions.len() < 40 {
        return;
    }
    let edge = |below: f64| {
        let [x, y] = [0, 1].map(|axis| quantile(positions.iter().map(|p| p.array()[axis]).collect(), below));
        Point::new(x, y)
    };
    let rim = RIM.max(3.0 / positions.len() as f64);
    let bulk = Rect::new(edge(rim), edge(1.0 - rim));
    let room = bulk.longer_side() * RIM_ROOM;
    if room > 0.0 {
        let squeezed = |beyond: f64| beyond / (1.0 + beyond.abs() / room);
        for position in positions.iter_mut() {
            let (inside, beyond) = (bulk.clamp(*position), *position - bulk.clamp(*position));
            let offset = inside + Point::new(squeezed(beyond.x), squeezed(beyond.y)) - bulk.center();
            // The corners are rounded off, since the window's panels lie over them.
            let radius = (offset.x / (bulk.size().x / 2.0 + room)).hypot(offset.y / (bulk.size().y / 2.0 + room));
            let kept = if radius > CORNER_FROM { (CORNER_FROM + (radius - CORNER_FROM) * 0.3) / radius } else { 1.0 };
            *position = bulk.center() + offset * kept;
        }
    }
}

/// Stretches a layout toward the window's shape, by at most the factor `most`.
pub fn stretch_to_window(positions: &mut [Point], most: f64) {
    let size = Rect::around(positions.iter().copied()).size();
    let stretch = (WINDOW.x / WINDOW.y * size.y / size.x).clamp(1.0 / most, most);
    if size.x > 0.0 && size.y > 0.0 {
        let factors = if stretch > 1.0 { Point::new(stretch, 1.0) } else { Point::new(1.0, 1.0 / stretch) };
        positions
            .iter_mut()
            .for_each(|position| *position = Point::new(position.x * factors.x, position.y * factors.y));
    }
}

/// Scales `positions` so that each has about one unit of area, and components match in density.
pub fn to_unit_density(positions: &mut [Point]) {
    let area = oval_area(Rect::around(positions.iter().copied()));
    let scale = ((positions.len() as f64).sqrt() - 0.7) / area.sqrt();
    if scale.is_normal() {
        positions.iter_mut().for_each(|position| *position = *position * scale);
    }
}

/// The area of the oval in `bounds`, widened if it is thin.
fn oval_area(bounds: Rect) -> f64 {
    let (size, least) = (bounds.size(), bounds.longer_side() / 4.0);
    size.x.max(least) * size.y.max(least) * std::f64::consts::FRAC_PI_4
}

/// The area that a node has in the crowded parts, from the cells of a k-d split.
fn crowded_area(points: &[Vec2]) -> f64 {
    fn split(points: &mut [Point], areas: &mut Vec<f64>) {
        let bounds = Rect::around(points.iter().copied());
        if points.len() <= 24 {
            return areas.push(oval_area(bounds) * 1.5 / points.len() as f64);
        }
        let axis = usize::from(bounds.size().y > bounds.size().x);
        points.select_nth_unstable_by(points.len() / 2, |a, b| a.array()[axis].total_cmp(&b.array()[axis]));
        let (low, high) = points.split_at_mut(points.len() / 2);
        split(low, areas);
        split(high, areas);
    }
    let mut areas = Vec::new();
    split(&mut points.iter().map(|&[x, y]| Point::new(x.into(), y.into())).collect::<Vec<_>>(), &mut areas);
    quantile(areas, 0.1)
}

/// Adds up to `room` round each leader that has others near. It is added softly, so the nodes there thin out and leave no hole.
fn part_leaders(points: &mut [Vec2], leaders: &[u32], room: f32) {
    const STEPS: usize = 5;
    let softness = room * 0.5;
    for _ in 0..STEPS {
        let centers: Vec<Vec2> = leaders.iter().map(|&leader| points[leader as usize]).collect();
        let nearness = |a: Vec2, b: Vec2| 1.0 / ((a[0] - b[0]).powi(2) + (a[1] - b[1]).powi(2) + softness);
        let crowding = |a: Vec2| centers.iter().map(|&b| (nearness(a, b) * softness).powi(2)).sum::<f32>() - 1.0;
        let gains: Vec<f32> =
            centers.iter().map(|&a| crowding(a).min(1.5) * room / STEPS as f32 / std::f32::consts::TAU).collect();
        points.par_iter_mut().with_min_len(1024).for_each(|point| {
            *point = centers.iter().zip(&gains).fold(*point, |moved, (&center, gain)| {
                let push = gain * nearness(*point, center);
                [moved[0] + (point[0] - center[0]) * push, moved[1] + (point[1] - center[1]) * push]
            });
        });
    }
}
