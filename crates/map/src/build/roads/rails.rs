//! Which parts of each road have rails.

use prefetch_index::prefetch_index;
use typed_index_collections::TiVec;

use super::growing::{append_each, fill_up_to};
use super::network::NewRoad;
use crate::build::handles::{Handle, LinkId, RailId, RoadId};

/// A place along a road is a number from 0 at its start to this at its end, so that halving is exact.
pub const ROAD_END: u32 = 1 << 31;

/// Part of a road, in the direction of travel.
#[derive(Clone, Copy)]
pub struct Stretch {
    pub road: RoadId,
    pub from: u32,
    pub to: u32,
}

#[derive(Clone, Copy)]
pub struct RailEnd {
    rail: RailId,
    /// 0 for its start.
    end: u8,
}

#[derive(Clone, Copy)]
pub struct BuiltRail {
    /// It runs in the direction of its road.
    pub stretch: Stretch,
    pub layer: u8,
    /// The link that built it.
    pub link: LinkId,
    /// For each end at which a route has arrived, the first layer in which one does not point at the node there.
    arrivals: [Option<u8>; 2],
    /// The rail built on the same road before this one.
    previous: Option<RailId>,
}

impl BuiltRail {
    /// For each end, the layer from which it has no arrowhead. That is 0 if it never has one.
    pub fn arrow_until(&self) -> [u8; 2] {
        self.arrivals.map(|until| until.filter(|&until| until > self.layer).unwrap_or(0))
    }
}

#[derive(Default)]
pub struct Rails {
    all: TiVec<RailId, BuiltRail>,
    newest_on: TiVec<RoadId, Option<RailId>>,
}

impl Rails {
    /// The next `roads`, and the rail of each that has one.
    pub fn add_roads(&mut self, roads: &[NewRoad], layer: u8) {
        let first_road = self.newest_on.len();
        let first_rail = self.all.len();
        let built: Vec<(u32, LinkId)> =
            (0..).zip(roads).filter_map(|(place, road)| Some((place, road.link?))).collect();
        let road_of = |rail: usize| RoadId::from(first_road + built[rail].0 as usize);
        fill_up_to(&mut self.newest_on.raw, first_road + roads.len(), None);
        for rail in 0..built.len() {
            self.newest_on[road_of(rail)] = Some(RailId::from(first_rail + rail));
        }
        append_each(&mut self.all.raw, built.len(), |rail| {
            let stretch = Stretch { road: road_of(rail), from: 0, to: ROAD_END };
            BuiltRail { stretch, layer, link: built[rail].1, arrivals: [None; 2], previous: None }
        });
    }

    pub fn add(&mut self, stretch: Stretch, layer: u8, link: LinkId) {
        let previous = self.newest_on[stretch.road].replace(self.all.next_key());
        self.all.push(BuiltRail { stretch, layer, link, arrivals: [None; 2], previous });
    }

    pub fn all(&self) -> &[BuiltRail] {
        &self.all.raw
    }

    pub fn count(&self) -> usize {
        self.all.len()
    }

    /// Removes the rails that were added after the first `count`.
    pub fn truncate(&mut self, count: usize) {
        for rail in self.all.raw.drain(count..).rev() {
            self.newest_on[rail.stretch.road] = rail.previous;
        }
    }

    /// Has the processor fetch the newest rail of each of `roads`, so that a loop over them waits only once.
    pub fn prefetch(&self, roads: impl Iterator<Item = RoadId> + Clone) {
        for road in roads.clone() {
            prefetch_index(&self.newest_on.raw, road.index());
        }
        for rail in roads.filter_map(|road| self.newest_on[road]) {
            prefetch_index(&self.all.raw, rail.index());
        }
    }

    /// The rails of `road`, newest first.
    pub fn on(&self, road: RoadId) -> impl Iterator<Item = (RailId, Stretch)> {
        let rails = std::iter::successors(self.newest_on[road], |&rail| self.all[rail].previous);
        rails.map(|rail| (rail, self.all[rail].stretch))
    }

    /// The first part of `stretch`, from the road's start, that has no rail.
    pub fn first_gap(&self, Stretch { road, from, to }: Stretch) -> Option<Stretch> {
        let (mut from, to) = (from.min(to), from.max(to));
        while let Some((_, built)) = self.on(road).find(|(_, built)| (built.from..built.to).contains(&from)) {
            from = built.to;
            if from >= to {
                return None;
            }
        }
        let later_starts = self.on(road).map(|(_, built)| built.from).filter(|&start| start > from);
        Some(Stretch { road, from, to: later_starts.fold(to, u32::min) })
    }

    /// The first place along `stretch` at which one rail ends and another starts, or else its end.
    pub fn next_joint(&self, Stretch { road, from, to }: Stretch) -> u32 {
        let joints = self.on(road).map(|(_, built)| built.from);
        if from < to {
            joints.filter(|&joint| joint > from).fold(to, u32::min)
        } else {
            joints.filter(|&joint| joint < from).fold(to, u32::max)
        }
    }

    /// The rail that reaches one end of `road`, which is `at` 0 or [`ROAD_END`].
    pub fn ending_at(&self, road: RoadId, at: u32) -> Option<RailEnd> {
        let end = u8::from(at == ROAD_END);
        let (rail, _) = self.on(road).find(|(_, built)| [built.from, built.to][usize::from(end)] == at)?;
        Some(RailEnd { rail, end })
    }

    /// Whether [`Self::note_arrival`] would change anything.
    pub fn is_news(&self, RailEnd { rail, end }: RailEnd, enters: bool) -> bool {
        self.all[rail].arrivals[usize::from(end)].is_none_or(|until| until == u8::MAX && !enters)
    }

    /// Notes that a route of `layer` ends there, and whether it `enters` the node.
    pub fn note_arrival(&mut self, RailEnd { rail, end }: RailEnd, enters: bool, layer: u8) {
        let until = self.all[rail].arrivals[usize::from(end)].get_or_insert(u8::MAX);
        if !enters {
            *until = layer.min(*until);
        }
    }
}
