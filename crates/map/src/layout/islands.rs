//! Gathering small components and lone nodes into one group of islands, off the coast of the large ones.

use std::f64::consts::TAU;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::pack::{self, DrawnComponent, GAP};
use super::{discs, spread};
use graphmaps_graph::geometry::tile::WINDOW;
use graphmaps_graph::geometry::{Point, Rect};
use graphmaps_graph::{Progress, Result};

/// A component is an island if the largest one has at least this many times its nodes.
const SMALLER_BY: usize = 10;
/// An island that may be resized has this radius for each root of its number of nodes, its shore included.
/// The group is then about as dense as the mainland.
const RADIUS: f64 = 0.46;
const SHORE: f64 = 0.3;
/// All lone nodes together get at most this share of the area of the linked ones.
const MOST_LONE_AREA: f64 = 0.1;
/// The sea between two large components, or one and the islands, as a share of the taller one's height.
const STRAIT: f64 = 0.04;
/// The group's width over its height is at least this. It is upright while small, to suit the side of a window.
const NARROWEST: f64 = 0.64;
/// The corner beside an oval holds a group of islands up to this share of the oval's height.
const CORNER_CLEARANCE: f64 = 0.2;
/// The directions in which the group may lie, from straight to the left of the mainland to straight below it.
const DIRECTIONS: u32 = 12;

/// How much the shapes of components may change.
pub struct Freedom {
    /// How far the largest may be stretched to fill the window.
    pub most_stretch: f64,
    pub may_resize_islands: bool,
}

/// Moves the pieces so that none overlap, and together they have about the shape of the window.
pub fn arrange(pieces: &mut [DrawnComponent], freedom: &Freedom, seed: u64, progress: &Progress) -> Result<()> {
    let largest = pieces.iter().map(|piece| piece.positions.len()).max().unwrap_or(0);
    let lone_area = lone_area(pieces);
    let (mut islands, mut lands): (Vec<&mut DrawnComponent>, Vec<&mut DrawnComponent>) = pieces
        .iter_mut()
        .partition(|piece| piece.positions.len() * SMALLER_BY <= largest || (piece.is_lone() && largest > 1));
    let area = |island: &&mut DrawnComponent| if island.is_lone() { lone_area } else { island.positions.len() as f64 };
    let island_area: f64 = islands.iter().map(area).sum();
    let share = island_area / (island_area + lands.iter().map(|land| land.positions.len() as f64).sum::<f64>());
    let shape = (share * WINDOW.x / WINDOW.y).max(NARROWEST);
    gather(&mut islands, shape, lone_area, freedom.may_resize_islands, seed, progress)?;
    let group = positions_of(&islands);

    if let Some(mainland) = lands.iter_mut().find(|land| land.positions.len() == largest) {
        let group_width = if group.is_empty() { 0.0 } else { Rect::around(group.iter().copied()).size().x };
        let beside = (group_width / mainland.bounds().size().y.max(1.0) - CORNER_CLEARANCE).max(0.0);
        spread::stretch_to(&mut mainland.positions, (WINDOW.x / WINDOW.y - beside).max(1.0), freedom.most_stretch);
    }
    let tallest = lands.iter().map(|land| land.bounds().size().y).fold(0.0, f64::max);
    pack::arrange(&mut lands, strait_beside(tallest), progress)?;
    moor(&mut islands, &lands);
    Ok(())
}

/// The area of a lone node, as a share of that of a linked one. It is less than 1 if they would crowd those out.
fn lone_area(pieces: &[DrawnComponent]) -> f64 {
    let lone = pieces.iter().filter(|piece| piece.is_lone()).count();
    let linked = pieces.iter().map(|piece| piece.positions.len()).sum::<usize>() - lone;
    if linked == 0 { 1.0 } else { (MOST_LONE_AREA * linked as f64 / lone as f64).min(1.0) }
}

/// For a layout with rows, whose pieces are all packed alike. Lone nodes become islands only if they are many.
pub fn arrange_in_rows(pieces: &mut [DrawnComponent], seed: u64, progress: &Progress) -> Result<()> {
    let lone_area = lone_area(pieces);
    let (mut lone, mut linked): (Vec<&mut DrawnComponent>, Vec<&mut DrawnComponent>) =
        pieces.iter_mut().partition(|piece| piece.is_lone() && lone_area < 1.0);
    pack::arrange(&mut linked, GAP, progress)?;
    gather(&mut lone, NARROWEST, lone_area, false, seed, progress)?;
    moor(&mut lone, &linked);
    Ok(())
}

/// Moves the group of `islands` just off the coast of the `lands`.
fn moor(islands: &mut [&mut DrawnComponent], lands: &[&mut DrawnComponent]) {
    if !islands.is_empty() {
        let shift = mooring(&positions_of(lands), &positions_of(islands));
        for island in islands {
            island.shift(shift);
        }
    }
}

/// The width of the sea beside a land of this `height`.
fn strait_beside(height: f64) -> f64 {
    (STRAIT * height).max(GAP)
}

fn positions_of(pieces: &[&mut DrawnComponent]) -> Vec<Point> {
    pieces.iter().flat_map(|piece| &piece.positions).copied().collect()
}

/// Puts the islands side by side round the origin, in a group whose width over its height is `shape`.
/// Each is turned at random, so that they form no pattern.
fn gather(
    islands: &mut [&mut DrawnComponent],
    shape: f64,
    lone_area: f64,
    may_resize: bool,
    seed: u64,
    progress: &Progress,
) -> Result<()> {
    let mut rng = fastrand::Rng::with_seed(seed);
    let mut radii = Vec::new();
    for island in islands.iter_mut() {
        let center = Point::mean(island.positions.iter().copied());
        let own_radius = island.positions.iter().map(|position| position.distance(center)).fold(0.0, f64::max);
        let (radius, scale) = if may_resize && own_radius > 0.0 {
            let radius = RADIUS * (island.positions.len() as f64).sqrt();
            (radius, (radius - SHORE) / own_radius)
        } else if island.is_lone() {
            (GAP / 2.0 * lone_area.sqrt(), 1.0)
        } else {
            (own_radius + GAP / 2.0, 1.0)
        };
        let turn = Point::polar(scale, rng.f64() * TAU);
        for position in &mut island.positions {
            *position = (*position - center).rotated(turn);
        }
        radii.push(radius);
    }
    for (island, center) in islands.iter_mut().zip(discs::heap(&radii, shape, &mut rng, progress)?) {
        island.shift(center);
    }
    Ok(())
}

/// The shift that takes `group` just off the coast of `land`, in the direction in which both fit the smallest window.
fn mooring(land: &[Point], group: &[Point]) -> Point {
    let [land_bounds, group_bounds] = [land, group].map(|points| Rect::around(points.iter().copied()));
    let strait = strait_beside(land_bounds.size().y.max(group_bounds.size().y));
    let in_direction = |step: u32| {
        let outward = Point::polar(1.0, TAU / 2.0 + TAU / 4.0 * f64::from(step) / f64::from(DIRECTIONS));
        land_bounds.center() + outward * distance_to_clear(land, land_bounds.center(), group, outward, strait)
    };
    let window_needed = |shift: &Point| {
        let size = land_bounds.union(group_bounds.shifted(*shift)).size();
        (size.x / WINDOW.x).max(size.y / WINDOW.y)
    };
    let shifts: Vec<Point> = (0..=DIRECTIONS).into_par_iter().map(in_direction).collect();
    shifts.into_iter().min_by(|a, b| window_needed(a).total_cmp(&window_needed(b))).unwrap_or_default()
}

/// How far `group` must go `outward` from `start` to have a `strait` between it and all of `land`.
fn distance_to_clear(land: &[Point], start: Point, group: &[Point], outward: Point, strait: f64) -> f64 {
    // The plane is cut into lanes that run outward.
    let lane_of = |offset: Point| (offset.cross(outward) / strait).floor() as i64;
    let mut coast: FxHashMap<i64, f64> = FxHashMap::default();
    for offset in land.iter().map(|&point| point - start) {
        let furthest = coast.entry(lane_of(offset)).or_insert(f64::MIN);
        *furthest = furthest.max(offset.dot(outward));
    }
    let mut distance: f64 = 0.0;
    for &point in group {
        for furthest in (-1..=1).filter_map(|aside| coast.get(&(lane_of(point) + aside))) {
            distance = distance.max(furthest + strait - point.dot(outward));
        }
    }
    distance
}
