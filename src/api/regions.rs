use graphmaps_map::map::Geography;

use super::graph::NodeId;
use crate::{Map, Point, Result};

/// A group of nodes with its name and its land.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Region {
    /// Its index in [`Map::regions`].
    pub id: usize,
    /// No other region with the same parent has this name.
    pub name: String,
    /// 0 for an outermost region, 1 for a part of one, and so on.
    pub level: usize,
    /// The id of the region that it is a part of.
    pub parent: Option<usize>,
    /// The number of its nodes, with those of its parts.
    pub size: usize,
    /// Its most important node.
    pub top_node: NodeId,
    /// Its polygons, as in a GeoJSON MultiPolygon: each is an outer ring followed by its holes, and each ring ends at
    /// its first point.
    pub outline: Vec<Vec<Vec<Point>>>,
}

/// # Regions
impl Map {
    /// All regions, each after its parent. Empty if the map has none.
    ///
    /// # Errors
    /// If the file is damaged.
    pub fn regions(&self) -> Result<Vec<Region>> {
        let Some(geography) = self.inner.geography()? else { return Ok(Vec::new()) };
        let ring = |ring: &Vec<_>| ring.iter().map(|&point| self.in_map_units(point)).collect();
        let regions = geography.nesting.proper().enumerate().map(|(id, number)| {
            let region = geography.region(number);
            let polygons = geography.outline(number).polygons.iter();
            Region {
                id,
                name: region.name.clone(),
                level: geography.nesting.depth(number) as usize - 1,
                parent: region_id(geography.nesting.parent(number)),
                size: region.size as usize,
                top_node: NodeId(region.top_node),
                outline: polygons.map(|polygon| polygon.rings.iter().map(ring).collect()).collect(),
            }
        });
        Ok(regions.collect())
    }

    /// The id of the innermost region that holds `node`, if any does.
    ///
    /// # Errors
    /// If the file is damaged.
    pub fn region_of(&self, node: NodeId) -> Result<Option<usize>> {
        Ok(self.inner.details()?.region_of.get(node.index()).and_then(|&number| region_id(number)))
    }
}

pub(super) fn region_id(number: u32) -> Option<usize> {
    Geography::public_id(number).map(|id| id as usize)
}
