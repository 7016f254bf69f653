//! Regions that have their land, their names and their tints. Their region labels are placed as the layers under them
//! are done.

use std::ops::Range;

use super::fitting::LandIndex;
use super::region_labels::RegionLabelPlacer;
use super::{Clearing, Regions};
use crate::map::{Geography, MapNode};
use graphmaps_graph::geometry::Point;

/// A region label must keep clear of the dots of all layers in which it shows, and it shows for about so many.
pub const REGION_LABEL_STEPS: u8 = 4;

pub struct PlacedRegions {
    pub made_of: Regions,
    pub geography: Geography,
    /// Each node's innermost region.
    pub region_of: Vec<u32>,
    /// The places that were kept free for names.
    pub(super) clearings: Vec<Clearing>,
    /// No name holds up the labels of these nodes.
    pub(super) hubs: Vec<u32>,
    pub(super) land_index: LandIndex,
    /// By region, the steps of its region label, until that is placed.
    pub(super) region_labels_to_come: Vec<Option<Range<u8>>>,
}

impl PlacedRegions {
    pub fn are_on_the_same_land(&self, a: Point, b: Point) -> bool {
        self.land_index.owner_at(&self.geography.land, a) == self.land_index.owner_at(&self.geography.land, b)
    }

    /// Whether any region label can be placed once so many `layers` are done.
    pub fn has_region_labels_for(&self, layers: u8) -> bool {
        self.region_labels_to_come.iter().flatten().any(|steps| steps.start + REGION_LABEL_STEPS <= layers)
    }

    /// Places the region labels that need no more than the first so many `layers`, which have these `nodes`.
    pub fn place_first_region_labels(&mut self, layers: u8, nodes: &[MapNode]) {
        let due = self.region_labels_to_come.iter_mut().map(|steps| {
            let steps = steps.take_if(|steps| steps.start + REGION_LABEL_STEPS <= layers)?;
            Some(steps.start..steps.end.min(layers))
        });
        let due = due.collect();
        self.place(due, nodes);
    }

    /// Places the other region labels. `nodes` are all that the map has.
    pub fn finish(&mut self, nodes: &[MapNode]) {
        let due = std::mem::take(&mut self.region_labels_to_come);
        self.place(due, nodes);
    }

    fn place(&mut self, due: Vec<Option<Range<u8>>>, nodes: &[MapNode]) {
        if due.iter().any(Option::is_some) {
            RegionLabelPlacer::new(nodes, &self.hubs, &self.clearings).place_all(&mut self.geography, due);
        }
    }
}
