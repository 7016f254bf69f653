//! A *clearing* is a box that the first layers keep free of dots, so that the first view can name a region.
//!
//! It is chosen before the regions have their land and their names, from where their nodes lie.

use std::cmp::Reverse;

use super::zooms::{ALWAYS_NAMED_SHARE, NAMED_UNTIL, OPEN_FROM};
use crate::map::geography::REGION_LABEL_SPACING;
use graphmaps_graph::csr::Csr;
use graphmaps_graph::geometry::tile::{WINDOW, pixel};
use graphmaps_graph::geometry::{Point, Rect};
use graphmaps_graph::graph::{Groups, WHOLE};

/// In pixels: two lines of a small name, as wide as the region within these bounds.
const HEIGHT: f64 = 34.0;
const WIDTHS: [f64; 2] = [70.0, 116.0];
const LEAST_SIZE: Point = Point::new(60.0, 17.0);
/// In pixels. Each cell of this size goes to the region that has most nodes in it.
const CELL: f64 = 12.0;
/// The spread of its nodes makes a long region seem up to so many times wider than its area does.
const SPREAD_OVERSTATES: f64 = 1.4;
/// A clearing is tried round so many nodes of its region.
const SPOTS: usize = 200;
/// A spot costs 1 for lying a region's width from its middle, and this for lying wholly on the land of others.
const COST_OF_OTHER_LAND: f64 = 2.5;

#[derive(Clone, Copy)]
pub struct Clearing {
    pub center: Point,
    /// In pixels.
    size: Point,
    /// The name is likely to show until the zoom reaches this.
    last_zoom: f64,
}

impl Clearing {
    /// The box in pixels, from its centre.
    pub fn rect(&self) -> Rect {
        Rect::centered(Point::ZERO, self.size).inflated(REGION_LABEL_SPACING)
    }

    /// With room for only one short word.
    pub fn shrunk(&self) -> Self {
        Self { size: LEAST_SIZE, ..*self }
    }

    /// Whether the name is likely to show still in `layer`.
    pub fn is_needed_in(&self, layer: u8) -> bool {
        2f64.powi(layer.into()) < self.last_zoom || layer == 0
    }
}

/// For each outermost group that must show its name, largest first: the clearings that would do, best first.
/// `positions` are by node.
pub fn choices(groups: &Groups, positions: &[Point]) -> Vec<Vec<Clearing>> {
    let outermost_of: Vec<u32> =
        (0..groups.nesting.len() as u32).map(|group| groups.nesting.outermost(group)).collect();
    let owners = || groups.of_node.iter().map(|&group| outermost_of[group as usize]);
    let cells = CellOwners::new(owners().zip(positions.iter().copied()));
    let members = Csr::group(groups.nesting.len(), owners().zip(positions.iter().copied()));
    let is_large = |&group: &u32| members[group].len() as f64 >= ALWAYS_NAMED_SHARE * positions.len() as f64;
    let mut large: Vec<u32> = groups.nesting.proper().filter(is_large).collect();
    large.sort_by_key(|&group| Reverse(members[group].len()));

    let parts = groups.nesting.parts();
    let of_group = |group: u32| {
        let members = &members[group];
        let middle = Point::mean(members.iter().copied());
        // Nodes that fill a square of this width lie so far from its middle.
        let spread =
            members.iter().map(|position| position.distance(middle).powi(2)).sum::<f64>() / members.len() as f64;
        let region_width = ((6.0 * spread).sqrt() / pixel(0)).max(CELL);
        let size = Point::new(region_width.clamp(WIDTHS[0], WIDTHS[1]), HEIGHT);
        let last_zoom =
            SPREAD_OVERSTATES * if parts[group].is_empty() { NAMED_UNTIL } else { OPEN_FROM } / region_width;
        let with_cost = |&center: &Point| {
            let on_other_land = 1.0 - cells.share_of(group, Rect::centered(center / pixel(0), size));
            let cost = center.distance(middle) / pixel(0) / region_width + COST_OF_OTHER_LAND * on_other_land;
            (cost, Clearing { center, size, last_zoom })
        };
        let mut choices: Vec<_> = members.iter().step_by(members.len().div_ceil(SPOTS)).map(with_cost).collect();
        choices.sort_by(|a, b| a.0.total_cmp(&b.0));
        choices.into_iter().map(|(_, clearing)| clearing).collect()
    };
    large.into_iter().map(of_group).collect()
}

/// A rough map of the groups.
struct CellOwners {
    /// For each cell, the group that leads a majority vote, and by how much.
    leaders: Vec<(u32, u32)>,
}

impl CellOwners {
    const COLUMNS: usize = (WINDOW.x / CELL) as usize + 1;
    const ROWS: usize = (WINDOW.y / CELL) as usize + 1;

    fn new(nodes: impl Iterator<Item = (u32, Point)>) -> Self {
        let mut leaders = vec![(WHOLE, 0); Self::COLUMNS * Self::ROWS];
        for (group, position) in nodes {
            let (column, row) = Self::cell_at(position / pixel(0));
            let leader = &mut leaders[row * Self::COLUMNS + column];
            *leader = match *leader {
                (own, lead) if own == group || lead == 0 => (group, lead + 1),
                (other, lead) => (other, lead - 1),
            };
        }
        Self { leaders }
    }

    fn cell_at(pixels: Point) -> (usize, usize) {
        (((pixels.x / CELL) as usize).min(Self::COLUMNS - 1), ((pixels.y / CELL) as usize).min(Self::ROWS - 1))
    }

    /// The share of `rect`, in pixels, that belongs to `group`. An empty cell counts half.
    fn share_of(&self, group: u32, rect: Rect) -> f64 {
        let (left, bottom) = Self::cell_at(rect.min);
        let (right, top) = Self::cell_at(rect.max);
        let cells = (bottom..=top).flat_map(|row| &self.leaders[row * Self::COLUMNS..][left..=right]);
        let worth = |&(owner, _): &(u32, u32)| if owner == WHOLE { 0.5 } else { f64::from(owner == group) };
        cells.map(worth).sum::<f64>() / ((top - bottom + 1) * (right - left + 1)) as f64
    }
}
