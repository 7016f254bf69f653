//! What a map takes over from the regions of the previous one.

use rstar::RTree;
use rstar::primitives::GeomWithData;
use rustc_hash::FxHashMap;

use super::Regions;
use crate::layout::PreviousLayout;
use crate::map::Geography;
use graphmaps_graph::geometry::Point;
use graphmaps_graph::graph::{Groups, WHOLE};

pub struct Inherited<'a> {
    pub made_of: Regions,
    geography: &'a Geography,
    /// For each node of the new graph, the region that it was in.
    region_of: Vec<Option<u32>>,
}

impl<'a> Inherited<'a> {
    /// Why `auto` chooses them.
    pub(super) const REASON: &'static str = "the earlier map has them";

    /// Nothing if the previous map has no regions.
    pub fn from(previous: &PreviousLayout<'a>) -> Option<Self> {
        let map = previous.map?;
        let details = map.details().ok()?;
        Some(Self {
            made_of: map.summary().regions.as_ref()?.parse().ok()?,
            geography: details.geography.as_ref()?,
            region_of: previous.old_of.iter().map(|&old| details.region_of.get(old? as usize).copied()).collect(),
        })
    }

    /// The old regions with their names. A new node is in that of the nearest old one.
    pub fn groups(&self, positions: &[Point]) -> Groups {
        let has_new_nodes = self.region_of.contains(&None);
        let old = positions.iter().zip(&self.region_of).filter(|_| has_new_nodes);
        let tree =
            RTree::bulk_load(old.filter_map(|(at, &region)| Some(GeomWithData::new(at.array(), region?))).collect());
        let nearest = |at: &Point| tree.nearest_neighbor(at.array()).map_or(WHOLE, |found| found.data);
        Groups {
            nesting: self.geography.nesting.clone(),
            names: self.geography.regions.iter().map(|region| region.name.clone()).collect(),
            of_node: positions
                .iter()
                .zip(&self.region_of)
                .map(|(at, region)| region.unwrap_or_else(|| nearest(at)))
                .collect(),
        }
    }

    /// For each region of `new`, the tint that it had, if that is still of the right kind: a hue or a shade.
    pub fn tints(&self, new: &Geography) -> Vec<Option<u8>> {
        let key = |geography: &Geography, region: u32| {
            let names = geography.nesting.lineage(region).map(|outer| geography.region(outer).name.clone());
            (names.collect::<Vec<_>>(), geography.has_own_hue(region))
        };
        let old = self.geography;
        let tints: FxHashMap<_, _> =
            old.nesting.proper().map(|region| (key(old, region), old.region(region).tint)).collect();
        new.parts.indices().map(|region| tints.get(&key(new, region)).copied()).collect()
    }
}
