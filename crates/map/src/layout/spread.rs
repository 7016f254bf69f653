//! Evening out a layout's density, so that each zoom step shows more everywhere.
//!
//! In the plane, points that flow along their own 1/distance repulsion each gain area at one rate,
//! and empty space keeps its area. So crowds open up, neighbours stay neighbours, and the gaps
//! between communities remain.

use rayon::prelude::*;

use super::body_tree::BODIES_PER_TASK;
use super::repulsion::{ForceField, Vec2};
use graphmaps_graph::analysis::quantile;
use graphmaps_graph::geometry::{Point, Rect};
use graphmaps_graph::thresholds::{SPREAD_MIN_NODES, STRONG_SPREAD_MAX_NODES};
use graphmaps_graph::{Progress, Result};

/// A crowded node ends with at least this share of the mean area. More would round off every outline.
const EVENNESS: f64 = 0.55;
/// The same for a small graph, whose labels need more even space.
const SMALL_EVENNESS: f64 = 0.8;
/// The area gained grows by this factor in each step. Larger steps let points overtake each other.
const GROWTH: f64 = 1.4;

pub fn even_out(positions: &mut [Point], progress: &Progress) -> Result<()> {
    let nodes = positions.len() as f64;
    let bounds = Rect::around(positions.iter().copied());
    let mean_area = oval_area(bounds) / nodes;
    if positions.len() < SPREAD_MIN_NODES || !mean_area.is_normal() {
        return Ok(());
    }
    let unit = mean_area.sqrt();
    let mut rng = fastrand::Rng::with_seed(0);
    let mut points: Vec<Vec2> = (positions.iter().map(|&p| ((p - bounds.center()) / unit).array()))
        .map(|point| point.map(|value| value as f32 + (rng.f32() - 0.5) * 0.01))
        .collect();
    let crowded = crowded_area(&points);
    let evenness = if points.len() <= STRONG_SPREAD_MAX_NODES { SMALL_EVENNESS } else { EVENNESS };
    let wanted = (evenness - crowded) / (1.0 - evenness);
    let mut field = ForceField::new(points.len());
    let mut gained = 0.0;
    while gained < wanted {
        progress.check()?;
        progress.sketches.show_floats(&points);
        let area = crowded / 4.0 + gained;
        let gain = (area * (GROWTH - 1.0)).min(wanted - gained).max(1e-4);
        let softening = (0.1 * area + 1e-5) as f32;
        field.compute(&points, move |squared| 1.0 / (squared + softening));
        let step = (gain / std::f64::consts::TAU) as f32;
        points.par_iter_mut().enumerate().with_min_len(BODIES_PER_TASK).for_each(|(number, p)| {
            let push = field.force_on(number);
            *p = [p[0] + push[0] * step, p[1] + push[1] * step];
        });
        gained += gain;
    }
    for (position, [x, y]) in positions.iter_mut().zip(points) {
        *position = Point::new(x.into(), y.into()) * unit;
    }
    Ok(())
}

/// Stretches a layout toward a `shape`, its width over its height, by at most the factor `most`.
pub fn stretch_to(positions: &mut [Point], shape: f64, most: f64) {
    let size = Rect::around(positions.iter().copied()).size();
    let stretch = (shape * size.y / size.x).clamp(1.0 / most, most);
    if size.x > 0.0 && size.y > 0.0 {
        let factors = if stretch > 1.0 { Point::new(stretch, 1.0) } else { Point::new(1.0, 1.0 / stretch) };
        for position in positions.iter_mut() {
            *position = Point::new(position.x * factors.x, position.y * factors.y);
        }
    }
}

/// Scales `positions` so that each has about one unit of area, and components match in density.
pub fn to_unit_density(positions: &mut [Point]) {
    let area = oval_area(Rect::around(positions.iter().copied()));
    let scale = ((positions.len() as f64).sqrt() - 0.7) / area.sqrt();
    if scale.is_normal() {
        for position in positions.iter_mut() {
            *position = *position * scale;
        }
    }
}

/// The area of the oval in `bounds`, widened if it is thin.
fn oval_area(bounds: Rect) -> f64 {
    let size = bounds.size();
    let least = bounds.longer_side() / 4.0;
    size.x.max(least) * size.y.max(least) * std::f64::consts::FRAC_PI_4
}

/// The area that a node has in the crowded parts, from the cells of a k-d split.
fn crowded_area(points: &[Vec2]) -> f64 {
    fn split(points: &mut [Point], most: usize, areas: &mut Vec<f64>) {
        let bounds = Rect::around(points.iter().copied());
        if points.len() <= most {
            return areas.push(oval_area(bounds) * 1.5 / points.len() as f64);
        }
        let axis = usize::from(bounds.size().y > bounds.size().x);
        points.select_nth_unstable_by(points.len() / 2, |a, b| a.array()[axis].total_cmp(&b.array()[axis]));
        let (low, high) = points.split_at_mut(points.len() / 2);
        if low.len() < BODIES_PER_TASK {
            split(low, most, areas);
            split(high, most, areas);
        } else {
            let mut later = Vec::new();
            rayon::join(|| split(low, most, areas), || split(high, most, &mut later));
            areas.append(&mut later);
        }
    }
    // In a small graph the cells must be small too, or each would span the gaps between crowds.
    let most = (points.len() / 16).clamp(5, 24);
    let mut areas = Vec::new();
    split(&mut points.iter().map(|&[x, y]| Point::new(x.into(), y.into())).collect::<Vec<_>>(), most, &mut areas);
    quantile(areas, 0.1)
}
