//! Giving nodes spots in one layer, one at a time.

use rayon::prelude::*;

use super::bitmap::{BIT, Bitmap, KeepOut};
use super::obstacles::{self, Keeping};
use super::push;
use super::tight_clearance::TightClearance;
use crate::build::area::{Area, CellGrid};
use crate::build::handles::RankId;
use crate::build::quota::Quota;
use crate::build::state::State;
use crate::build::{CLEARANCE, SEPARATION, Settings, active, labels};
use crate::map::NODE_RADIUS;
use crate::map::label::{Label, SPACING, Side, dot_rect, last_contact};
use crate::regions::Clearing;
use graphmaps_graph::geometry::tile::{WORLD, pixel};
use graphmaps_graph::geometry::{Point, Rect, Segment};

/// Positions are rounded to this share of a pixel of their layer, which makes the file smaller.
const ROUNDING: f64 = 1.0 / 8.0;
/// Kept positions are rounded as in this layer at least, so that a row stays straight however far one zooms.
const KEPT_ROUNDING_LAYER: u8 = 12;
/// Among so many waiting nodes, the cells of the others cover most of a last, longer push.
const MANY_WAITING: usize = 20_000;
/// From a reserved label to the centre of a later node, in pixels, with some air beside the dot.
const LABEL_CLEARANCE: f64 = NODE_RADIUS + 3.0;

/// A node that joins the layer if its edges fit too.
#[derive(Clone, Copy)]
pub struct Candidate {
    pub node: RankId,
    pub position: Point,
    pub reserved: Option<Side>,
}

pub enum Lack {
    Space,
    Quota,
}

pub struct Placer<'a> {
    pub state: &'a State,
    pub settings: &'a Settings,
    /// In the order in which they came.
    pub candidates: Vec<Candidate>,
    /// The nodes whose labels must be [narrowed](labels::narrowed).
    pub narrowed: Vec<RankId>,
    /// Those that it keeps free.
    pub clearings: Vec<Clearing>,
    layer: u8,
    quota: Quota,
    bitmap: Bitmap<'a>,
    /// The labels that have room kept for them: each node's position, and the box from there in pixels.
    /// Only layer 0 has any.
    reserved: Vec<(Point, Rect)>,
    /// Those of them that later dots must spare.
    labels_of_hubs: Vec<(Point, Rect)>,
    /// Made when the first node is squeezed in.
    tight: Option<TightClearance<'a>>,
}

/// Whether a dot at `spot` stays clear of these `reserved` labels at every zoom.
fn spares(reserved: &[(Point, Rect)], spot: Point) -> bool {
    reserved
        .iter()
        .all(|&(position, label)| last_contact(label.inflated(SPACING), dot_rect(), (spot - position) / pixel(0)) < 1.0)
}

impl<'a> Placer<'a> {
    /// `area` comes from [`area_within_reach`].
    pub fn new(state: &'a State, settings: &'a Settings, layer: u8, area: Area) -> Self {
        let keeping = Keeping { from_roads_and_dots: Some((CLEARANCE, SEPARATION)), clear_of_labels: true };
        let spots = state.shown.par_iter().map(|&rank| state.nodes[rank].spot());
        let mut placer = Self {
            state,
            settings,
            candidates: Vec::new(),
            narrowed: Vec::new(),
            clearings: Vec::new(),
            layer,
            quota: Quota::new(layer, settings.tile_nodes, NODE_RADIUS, spots),
            bitmap: obstacles::bitmap(state, layer, area, keeping),
            reserved: Vec::new(),
            labels_of_hubs: Vec::new(),
            tight: None,
        };
        for &clearing in state.clearings.iter().filter(|clearing| clearing.is_needed_in(layer)) {
            placer.keep_free(clearing);
        }
        placer
    }

    /// In layer 0, keeps free the first of `choices` that nothing is in yet. If it can, it takes one that none of the
    /// `wanted` spots for dots is in either.
    pub fn make_clearing(&mut self, choices: &[Clearing], wanted: &[Point]) {
        let taken = self.taken_boxes();
        let is_apart = |own: &Clearing, at: Point, other: Rect| {
            last_contact(own.rect(), other, (at - own.center) / pixel(0)) < 1.0
        };
        let is_free = |own: &Clearing| taken.iter().all(|&(at, other)| is_apart(own, at, other));
        let is_unwanted = |own: &Clearing| wanted.iter().all(|&dot| is_apart(own, dot, dot_rect()));
        let best = choices[..choices.len().div_ceil(2)].iter().copied().find(|own| is_free(own) && is_unwanted(own));
        let any = || choices.iter().copied().chain(choices.iter().map(Clearing::shrunk)).find(is_free);
        if let Some(clearing) = best.or_else(any) {
            self.keep_free(clearing);
        }
    }

    /// The dots, the reserved labels and the clearings of layer 0, each as a position and a box from there in pixels.
    fn taken_boxes(&self) -> Vec<(Point, Rect)> {
        let dots = self.candidates.iter().map(|candidate| (candidate.position, dot_rect()));
        let clearings = self.clearings.iter().map(|clearing| (clearing.center, clearing.rect()));
        dots.chain(clearings).chain(self.reserved.iter().copied()).collect()
    }

    fn keep_free(&mut self, clearing: Clearing) {
        self.clearings.push(clearing);
        // A clearing must not cost the map a layer.
        if !self.settings.could_hold(self.state.nodes.len(), self.layer) {
            let rect = clearing.rect().scaled(pixel(self.layer)).shifted(clearing.center);
            self.bitmap.add(KeepOut::Box(rect, NODE_RADIUS + BIT));
        }
    }

    /// Takes the nearest free spot within `reach` pixels.
    pub fn place(&mut self, rank: RankId, reach: f64) -> Result<(), Lack> {
        let position = self.wish(rank, reach)?;
        self.take(Candidate { node: rank, position, reserved: None })
    }

    /// The spot that [`Self::place`] would take now.
    pub fn wish(&self, rank: RankId, reach: f64) -> Result<Point, Lack> {
        if !self.quota.has_room(self.state.nodes[rank].position) {
            return Err(Lack::Quota);
        }
        let start = self.start(rank);
        let may_move_to = |spot| spot == start || self.state.stays_in_its_region(rank, spot);
        self.bitmap.nearest_free(start, reach, |spot| may_move_to(spot) && self.spares_labels(spot)).ok_or(Lack::Space)
    }

    /// Whether a dot at `spot` would pass through no hub's label on zooming in. The label would have to wait for that.
    pub fn spares_labels(&self, spot: Point) -> bool {
        spares(&self.labels_of_hubs, spot)
    }

    /// As [`Self::place`], but quicker for knowing an earlier `wish`. Others can only have taken room since.
    pub fn place_as_wished(&mut self, rank: RankId, wish: Result<Point, Lack>, reach: f64) -> Result<(), Lack> {
        if matches!(wish, Err(Lack::Quota)) || !self.quota.has_room(self.state.nodes[rank].position) {
            return Err(Lack::Quota);
        }
        match wish? {
            position if self.bitmap.is_still_free(position) => {
                self.take(Candidate { node: rank, position, reserved: None })
            }
            _ => self.place(rank, reach),
        }
    }

    /// In layer 0, takes the nearest spot within `reach` pixels beside which the label fits too, or else any.
    pub fn place_with_label(&mut self, rank: RankId, reach: f64) -> Result<(), Lack> {
        let label = &self.state.labels[rank];
        // Kept nodes cannot step aside for a label, which matters if they could all show.
        let may_crowd_out = self.state.kept.is_none() || !self.settings.could_hold(self.state.nodes.len(), 0);
        let is_wanted = may_crowd_out && !self.state.nodes[rank].invisible;
        // A label beside or above its dot reads better than one at a corner.
        let spot_for = |label: &Label, reach| {
            let on_sides = |sides| self.spot_with_label(self.start(rank), reach, label, sides);
            on_sides(&Side::ALL[..4])
                .or_else(|| on_sides(&Side::ALL[4..]))
                .map(|(spot, side)| (spot, side, label.rect_on(side)))
        };
        let is_hub = self.state.hubs.contains(&rank);
        let mut found = if is_wanted { spot_for(label, reach) } else { None };
        // A hub must show with its label. So that may be narrower, and a hub that may move far may move further still.
        if found.is_none() && is_wanted && is_hub {
            let narrow = labels::narrowed(label);
            found = spot_for(&narrow, if reach >= push::LONGEST { push::LONGEST_OF_A_HUB } else { reach });
            self.narrowed.extend(found.map(|_| rank));
        }
        let Some((spot, side, rect)) = found else { return self.place(rank, reach) };
        self.take(Candidate { node: rank, position: spot, reserved: Some(side) })?;
        self.bitmap.add(KeepOut::Box(rect.scaled(pixel(0)).shifted(spot), LABEL_CLEARANCE));
        self.reserved.push((spot, rect));
        // Where all nodes could show at once, none should wait for a label.
        if is_hub && !self.settings.could_hold(self.state.nodes.len(), 0) {
            self.labels_of_hubs.push((spot, rect));
        }
        Ok(())
    }

    /// Places a node that lacks the usual room, within `reach` pixels, where its dot just overlaps nothing.
    pub fn squeeze_in(&mut self, rank: RankId, reach: f64) -> Result<(), Lack> {
        let state = self.state;
        let start = self.start(rank);
        let turns_no_edge = |spot| state.kept.as_ref().is_none_or(|kept| kept.allows(&state.links, rank, spot));
        let labels_to_spare = if state.kept.is_none() { self.labels_of_hubs.clone() } else { Vec::new() };
        let may_move_to = |spot| spot == start || (turns_no_edge(spot) && state.stays_in_its_region(rank, spot));
        let is_allowed = |spot| may_move_to(spot) && spares(&labels_to_spare, spot);
        let position = self.tight_clearance().spot(start, reach, is_allowed).ok_or(Lack::Space)?;
        self.take(Candidate { node: rank, position, reserved: None })
    }

    /// Whether the dot of `rank` would overlap another, were it not pushed.
    pub fn is_on_dot(&mut self, rank: RankId) -> bool {
        let start = self.start(rank);
        self.tight_clearance().is_on_dot(start)
    }

    /// Whether the dot of `rank` would still overlap one of today's roads in the deeper `layer`.
    pub fn is_on_road_in(&mut self, rank: RankId, layer: u8) -> bool {
        let start = self.start(rank);
        self.tight_clearance().is_on_road(start, pixel(layer))
    }

    fn tight_clearance(&mut self) -> &TightClearance<'a> {
        let state = self.state;
        let layer = self.layer;
        self.tight.get_or_insert_with(|| {
            let mut tight = TightClearance::new(state, layer, area_round_waiting_nodes(state, layer, |_| push::USUAL));
            for candidate in &self.candidates {
                tight.add_dot(candidate.position);
            }
            tight
        })
    }

    fn start(&self, rank: RankId) -> Point {
        let layer = if self.state.kept.is_some() { self.layer.max(KEPT_ROUNDING_LAYER) } else { self.layer };
        self.state.nodes[rank].position.snapped(pixel(layer) * ROUNDING)
    }

    fn take(&mut self, candidate: Candidate) -> Result<(), Lack> {
        let position = candidate.position;
        if !self.quota.try_add(&[Segment::new(position, position)]) {
            return Err(Lack::Quota);
        }
        self.bitmap.add(KeepOut::Disc(position, SEPARATION));
        if let Some(tight) = &mut self.tight {
            tight.add_dot(position);
        }
        self.candidates.push(candidate);
        Ok(())
    }

    fn spot_with_label(&self, start: Point, reach: f64, label: &Label, sides: &[Side]) -> Option<(Point, Side)> {
        /// Between the spots that are tried, in pixels.
        const STEP: f64 = 3.0;
        let window = WORLD.scaled(1.0 / pixel(0));
        let taken = self.taken_boxes();
        let fits = |spot: Point, side: Side| {
            let rect = label.rect_on(side);
            // Two boxes that are apart in the opening view can still pass through each other on zooming in.
            let stays_clear = |&(position, other): &(Point, Rect)| {
                last_contact(rect.inflated(SPACING), other, (position - spot) / pixel(0)) < 1.0
            };
            window.encloses(rect.shifted(spot / pixel(0))) && taken.iter().all(stays_clear)
        };
        let offsets = (0..).map(|seed| Point::sunflower(seed) * STEP).take_while(|offset| offset.length() <= reach);
        let spots = offsets.map(|offset| start + offset.snapped(1.0) * pixel(0));
        spots.filter(|&spot| self.bitmap.is_free(spot) && self.spares_labels(spot)).find_map(|spot| {
            let side = sides.iter().find(|&&side| fits(spot, side))?;
            Some((spot, *side))
        })
    }
}

/// All that a waiting node could be pushed to.
pub fn area_within_reach(state: &State, settings: &Settings, layer: u8) -> Area {
    let least_reach = if state.waiting.len() < MANY_WAITING { push::LAST_RESORT } else { push::USUAL };
    area_round_waiting_nodes(state, layer, |rank| push::reach(state, settings, rank, layer).max(least_reach))
}

/// The cells within each waiting node's `reach`, in pixels.
fn area_round_waiting_nodes(state: &State, layer: u8, reach: impl Fn(RankId) -> f64 + Sync) -> Area {
    let surroundings = |&rank: &RankId| active::surroundings(state, rank, reach(rank) * pixel(layer));
    Area::covering(CellGrid::of(layer), state.waiting.par_iter().map(surroundings))
}
