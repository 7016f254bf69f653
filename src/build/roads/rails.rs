//! Which parts of each road have rails.

use typed_index_collections::TiVec;

use crate::build::handles::{LinkId, RailId, RoadId};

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
    /// Makes room for the rails of one more road.
    pub fn add_road(&mut self) {
        self.newest_on.push(None);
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

    /// Notes that a route of `layer` ends `at` one end of `road`, and whether it `enters` the node there.
    pub fn note_arrival(&mut self, road: RoadId, at: u32, enters: bool, layer: u8) {
        let end = if at == ROAD_END { 1 } else { 0 };
        let Some((rail, _)) = self.on(road).find(|(_, built)| [built.from, built.to][end] == at) else { return };
        let until = self.all[rail].arrivals[end].get_or_insert(u8::MAX);
        if !enters {
            *until = layer.min(*until);
        }
    }
}
