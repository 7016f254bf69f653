//! Giving nodes spots in one layer, one at a time.

use rayon::prelude::*;

use super::bitmap::{Bitmap, Shape};
use super::push::{self, Positions};
use super::quota::Quota;
use super::region::{Grid, Region};
use super::state::State;
use super::{SEPARATION, Settings, labels, obstacles};
use crate::geometry::tile::{WORLD, pixel};
use crate::geometry::{Point, Rect, Segment};
use crate::map::NODE_RADIUS;
use crate::map::label::{Label, Side, dot_rect};

/// Between the centres of two dots that just do not overlap, in pixels.
const TOUCHING: f64 = 2.0 * NODE_RADIUS + 0.1;
/// Positions are rounded to this share of a pixel of their layer, which makes the file smaller.
const ROUNDING: f64 = 1.0 / 8.0;
/// Kept positions are rounded as in this layer at least, so that a row stays straight however far one zooms.
const KEPT_ROUNDING_LAYER: u8 = 12;

/// A node that joins the layer if its edges fit too.
#[derive(Clone, Copy)]
pub struct Candidate {
    pub node: u32,
    pub position: Point,
    pub reserved: Option<Side>,
}

pub enum Lack {
    Room,
    Quota,
}

pub struct Placer<'a> {
    pub state: &'a State,
    pub settings: &'a Settings,
    /// In the order in which they came.
    pub candidates: Vec<Candidate>,
    layer: u8,
    quota: Quota,
    bitmap: Bitmap,
    /// In layer 0, the dots of the candidates and the labels that have room kept for them, in pixels.
    taken: Vec<Rect>,
}

impl<'a> Placer<'a> {
    pub fn new(state: &'a State, settings: &'a Settings, layer: u8) -> Self {
        // Among many nodes, the cells of the others cover most of a last, longer push.
        let least_reach = if state.waiting.len() < 20_000 { push::LONGEST } else { push::USUAL };
        let region = region_round(state, &state.waiting, layer, |rank| {
            push::reach(state, settings, rank, layer).max(least_reach)
        });
        let mut shapes = obstacles::roads(state, layer);
        shapes.extend(obstacles::dots(state, SEPARATION).chain(obstacles::labels(state, layer)));
        let spots = state.placed().map(|(_, node)| node.spot()).collect();
        Self {
            state,
            settings,
            candidates: Vec::new(),
            layer,
            quota: Quota::new(layer, settings.tile_nodes, NODE_RADIUS, spots),
            bitmap: Bitmap::new(region, &shapes),
            taken: Vec::new(),
        }
    }

    /// Takes the nearest free spot within `reach` pixels.
    pub fn place(&mut self, rank: u32, reach: f64) -> Result<(), Lack> {
        let start = self.start(rank);
        if !self.quota.has_room(start, 1) {
            return Err(Lack::Quota);
        }
        let spot = self.bitmap.nearest_free(start, reach).ok_or(Lack::Room)?;
        self.take(Candidate { node: rank, position: spot, reserved: None })
    }

    /// In layer 0, takes the nearest spot within `reach` pixels beside which the label fits too, or else any.
    pub fn place_with_label(&mut self, rank: u32, reach: f64) -> Result<(), Lack> {
        let label = &self.state.labels[rank as usize];
        let is_wanted = self.settings.positions == Positions::Free && !self.state.nodes[rank as usize].invisible;
        let found = if is_wanted { self.spot_with_label(self.start(rank), reach, label) } else { None };
        let Some((spot, side)) = found else { return self.place(rank, reach) };
        self.take(Candidate { node: rank, position: spot, reserved: Some(side) })?;
        let rect = label.rect_on(side);
        self.bitmap.paint(Shape::Box(rect.scaled(pixel(0)).shifted(spot), NODE_RADIUS + 3.0));
        self.taken.push(rect.shifted(spot / pixel(0)));
        Ok(())
    }

    /// Places kept nodes that lack the usual room, and returns those that must wait even so.
    /// One moves only if its dot would overlap a dot or a road. One that a label would cover waits.
    pub fn squeeze_in(&mut self, ranks: Vec<u32>) -> Vec<u32> {
        let (state, layer) = (self.state, self.layer);
        let bitmap_of = |shapes: &[Shape]| Bitmap::new(region_round(state, &ranks, layer, |_| push::USUAL), shapes);
        let mut shapes = obstacles::roads(state, layer);
        shapes.extend(obstacles::dots(state, TOUCHING));
        shapes.extend(self.candidates.iter().map(|candidate| Shape::disc(candidate.position, TOUCHING)));
        let mut solid = bitmap_of(&shapes);
        let labels = bitmap_of(&obstacles::labels(state, layer).collect::<Vec<_>>());

        let mut left = Vec::new();
        for rank in ranks {
            // The bitmap may be off by one of its bits.
            let reach = (push::leeway(state, rank, layer) - super::bitmap::BIT).clamp(0.0, push::USUAL);
            let spot = solid.nearest_free(self.start(rank), reach).filter(|&spot| labels.is_free(spot));
            match spot {
                Some(position) if self.take(Candidate { node: rank, position, reserved: None }).is_ok() => {
                    solid.paint(Shape::disc(position, TOUCHING));
                }
                _ => left.push(rank),
            }
        }
        left
    }

    fn start(&self, rank: u32) -> Point {
        let is_kept = self.settings.positions != Positions::Free;
        let layer = if is_kept { self.layer.max(KEPT_ROUNDING_LAYER) } else { self.layer };
        self.state.nodes[rank as usize].position.snapped(pixel(layer) * ROUNDING)
    }

    fn take(&mut self, candidate: Candidate) -> Result<(), Lack> {
        let position = candidate.position;
        if !self.quota.try_add(&[Segment::new(position, position)]) {
            return Err(Lack::Quota);
        }
        self.bitmap.paint(Shape::disc(position, SEPARATION));
        if self.layer == 0 {
            self.taken.push(dot_rect().shifted(position / pixel(0)));
        }
        self.candidates.push(candidate);
        Ok(())
    }

    fn spot_with_label(&self, start: Point, reach: f64, label: &Label) -> Option<(Point, Side)> {
        /// Between the spots that are tried, in pixels.
        const STEP: f64 = 3.0;
        let window = WORLD.scaled(1.0 / pixel(0));
        let fits = |spot: Point, side: Side| {
            let rect = label.rect_on(side).shifted(spot / pixel(0));
            window.encloses(rect) && !self.taken.iter().any(|taken| taken.meets(rect.inflated(labels::SPACING)))
        };
        let offsets = (0..).map(|seed| Point::sunflower(seed) * STEP).take_while(|offset| offset.length() <= reach);
        let spots = offsets.map(|offset| start + offset.snapped(1.0) * pixel(0));
        spots.filter(|&spot| self.bitmap.is_free(spot)).find_map(|spot| {
            let side = Side::ALL[..4].iter().find(|&&side| fits(spot, side))?;
            Some((spot, *side))
        })
    }
}

/// The cells within each node's `reach`, in pixels.
fn region_round(state: &State, ranks: &[u32], layer: u8, reach: impl Fn(u32) -> f64 + Sync) -> Region {
    let surroundings = |&rank: &u32| Rect::at(state.nodes[rank as usize].position).inflated(reach(rank) * pixel(layer));
    Region::covering(Grid::of(layer), ranks.par_iter().map(surroundings))
}
