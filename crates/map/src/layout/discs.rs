//! Arranging discs of different sizes so that none overlap.

use std::f64::consts::{PI, TAU};

use rustc_hash::FxHashMap;

use graphmaps_graph::analysis::traversal::BreadthFirst;
use graphmaps_graph::geometry::{GOLDEN_ANGLE, Point, Rect};
use graphmaps_graph::graph::Adjacency;
use graphmaps_graph::{Progress, Result};

/// The discs side by side on one circle.
pub fn circle(radii: &[f64]) -> Vec<Point> {
    let ring = ring_radius(radii.iter().copied(), radii.iter().copied().fold(0.0, f64::max));
    let needed: f64 = radii.iter().map(|&radius| width_at(radius, ring)).sum();
    let mut angle = 0.0;
    let place = |&radius: &f64| {
        let width = width_at(radius, ring) * TAU / needed;
        angle += width;
        Point::polar(ring, angle - width / 2.0)
    };
    radii.iter().map(place).collect()
}

/// The angle that a disc takes at distance `ring` from the centre.
fn width_at(radius: f64, ring: f64) -> f64 {
    2.0 * (radius / ring).min(1.0).asin()
}

/// The least ring, from `least` up, on which the discs fit.
fn ring_radius(radii: impl Iterator<Item = f64> + Clone, least: f64) -> f64 {
    let mut ring = least.max(radii.clone().sum::<f64>() / PI);
    while radii.clone().map(|radius| width_at(radius, ring)).sum::<f64>() > TAU {
        ring *= 1.03;
    }
    ring
}

/// A tree on rings round its largest disc. Each subtree gets a sector that suits its area, and each
/// disc the nearest ring beyond its parent that still has room in that direction.
pub fn rings(tree: &Adjacency, radii: &[f64]) -> Vec<Point> {
    let by_size =
        |&a: &u32, &b: &u32| radii[a as usize].total_cmp(&radii[b as usize]).then(tree.degree(a).cmp(&tree.degree(b)));
    let root = tree.indices().max_by(by_size).unwrap_or(0);
    let mut search = BreadthFirst::new(tree.len());
    let BreadthFirst { hops, order } = search.run(tree, root);
    let children = |node: u32| tree[node].iter().map(|&n| n as usize).filter(move |&n| hops[n] > hops[node as usize]);
    let mut areas: Vec<f64> = radii.iter().map(|radius| radius * radius).collect();
    for &node in order.iter().rev() {
        areas[node as usize] += children(node).map(|child| areas[child]).sum::<f64>();
    }
    let mut sectors = vec![(0.0, TAU); tree.len()];
    let mut plane = Plane::default();
    let mut positions = vec![Point::ZERO; tree.len()];
    plane.add(Point::ZERO, radii[root as usize]);
    for &node in order {
        let (mut start, width) = sectors[node as usize];
        let all: f64 = children(node).map(|child| areas[child]).sum();
        for child in children(node) {
            sectors[child] = (start, width * areas[child] / all);
            start += sectors[child].1;
        }
        // A stride that does not divide the count scatters the discs over the inner rings.
        let mut scattered: Vec<(u32, usize)> = (0u32..).map(u32::reverse_bits).zip(children(node)).collect();
        scattered.sort_unstable();
        for (_, child) in scattered {
            let outward = Point::polar(1.0, sectors[child].0 + sectors[child].1 / 2.0);
            let ring = positions[node as usize].length() + radii[node as usize] + radii[child];
            positions[child] = plane.add_outward(outward * ring, outward, radii[child]);
        }
    }
    positions
}

/// Scales `positions` to hold the discs, then moves each disc, largest first, outward until it is free.
pub fn separate(positions: &mut [Point], radii: &[f64]) {
    /// The share of the area that discs cover. Tighter packing moves them further from their places.
    const FILL: f64 = 0.3;
    let mut order: Vec<usize> = (0..radii.len()).collect();
    let center = Point::mean(positions.iter().copied());
    let from_center = |disc: usize| positions[disc].distance(center);
    order.sort_by(|&a, &b| radii[b].total_cmp(&radii[a]).then(from_center(a).total_cmp(&from_center(b))));
    let extent = Rect::around(positions.iter().copied()).longer_side().max(1e-9) / 2.0;
    // The largest disc makes its own room by pushing the others out.
    let scale = (order[1..].iter().map(|&disc| radii[disc].powi(2)).sum::<f64>() / FILL).sqrt() / extent;
    let origin = positions[order[0]];
    let hole = radii[order[0]].powi(2) - radii[order[order.len() - 1]].powi(2);
    let mut plane = Plane::default();
    for (turn, &disc) in order.iter().enumerate() {
        let offset = (positions[disc] - origin) * scale + Point::sunflower(turn).unit() * 1e-3;
        let start = if turn == 0 { Point::ZERO } else { offset.unit() * (offset.length_squared() + hole).sqrt() };
        let outward = (offset.unit() + Point::sunflower(turn).unit() * 0.6).unit();
        positions[disc] = plane.add_outward(start, outward, radii[disc]);
    }
}

/// The discs in a heap with an uneven outline and no pattern, the largest in the middle.
/// Its width over its height is about `shape`.
pub fn heap(radii: &[f64], shape: f64, rng: &mut fastrand::Rng, progress: &Progress) -> Result<Vec<Point>> {
    /// The share of the heap that discs cover. A tighter one would push its outer discs far from where they start.
    const FILL: f64 = 0.6;
    /// How far the outline's bays and capes go, as a share of its radius.
    const UNEVENNESS: f64 = 0.07;
    let mut order: Vec<usize> = (0..radii.len()).collect();
    rng.shuffle(&mut order);
    order.sort_by(|&a, &b| radii[b].total_cmp(&radii[a]));
    let phases = [rng.f64() * TAU, rng.f64() * TAU];
    let mut plane = Plane::default();
    let mut centers = vec![Point::ZERO; radii.len()];
    let mut squared_radii = 0.0;
    for (turn, disc) in order.into_iter().enumerate() {
        progress.check()?;
        let radius = radii[disc];
        let rim = f64::sqrt(squared_radii / FILL);
        let angle = turn as f64 * GOLDEN_ANGLE + rng.f64() * 2.0 * radius / (rim + radius);
        let waves = (3.0 * angle + phases[0]).sin() + (5.0 * angle + phases[1]).sin();
        let outward = Point::new(angle.cos() * shape.sqrt(), angle.sin() / shape.sqrt());
        centers[disc] = plane.add_outward(outward * (rim * (1.0 + UNEVENNESS * waves)), outward.unit(), radius);
        squared_radii += radius * radius;
    }
    Ok(centers)
}

/// The discs placed so far, in a grid for each class of size.
#[derive(Default)]
struct Plane {
    classes: Vec<i32>,
    cells: FxHashMap<(i32, i64, i64), Vec<(Point, f64)>>,
    discs: Vec<(Point, f64)>,
}

impl Plane {
    fn cell_size(class: i32) -> f64 {
        4f64.powi(class) * 4.0
    }

    fn cells_under(class: i32, center: Point, radius: f64) -> impl Iterator<Item = (i32, i64, i64)> {
        let range = move |at: f64| {
            ((at - radius) / Self::cell_size(class)).floor() as i64
                ..=((at + radius) / Self::cell_size(class)).floor() as i64
        };
        range(center.x).flat_map(move |x| range(center.y).map(move |y| (class, x, y)))
    }

    fn add(&mut self, center: Point, radius: f64) {
        let class = radius.log(4.0).ceil() as i32;
        if !self.classes.contains(&class) {
            self.classes.push(class);
        }
        for cell in Self::cells_under(class, center, radius) {
            self.cells.entry(cell).or_default().push((center, radius));
        }
        self.discs.push((center, radius));
    }

    fn obstacle(&self, center: Point, radius: f64) -> Option<(Point, f64)> {
        let overlaps = |disc: &(Point, f64)| disc.0.distance(center) < disc.1 + radius;
        if self.classes.iter().any(|&class| (radius / Self::cell_size(class)).powi(2) * 8.0 > self.discs.len() as f64) {
            return self.discs.iter().copied().find(overlaps);
        }
        let cells = self.classes.iter().flat_map(|&class| Self::cells_under(class, center, radius));
        cells.filter_map(|cell| self.cells.get(&cell)).flatten().copied().find(overlaps)
    }

    /// Adds a disc at the first free place from `center` along the unit vector `outward`.
    fn add_outward(&mut self, mut center: Point, outward: Point, radius: f64) -> Point {
        while let Some((other, other_radius)) = self.obstacle(center, radius) {
            let ahead = (other - center).dot(outward);
            let aside = (other - center).cross(outward);
            center +=
                outward * (ahead + ((radius + other_radius).powi(2) - aside * aside).max(0.0).sqrt() + radius * 0.01);
        }
        self.add(center, radius);
        center
    }
}
