use graphmaps_map::map::{Details, Geography};
use graphmaps_map::regions::all_traits;

use super::graph::NodeId;
use crate::{Filter, Map, Point, Progress, Result, TraitKind};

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

/// Something that is far more common in a region than outside it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Trait {
    /// What it is about.
    pub kind: TraitKind,
    /// The trait in words, such as `android`, `country SWE` or `edge date 1968–1976`.
    pub text: String,
    /// Nothing for a word.
    pub attribute: Option<String>,
    /// Whether it is about the edges with both ends in the region, and not about its nodes.
    pub is_of_edges: bool,
    /// The word, the value, or the range as text.
    pub value: String,
    /// The first and the last value of a range. Both are in it.
    pub range: Option<[String; 2]>,
    /// How many of the region's nodes or edges have it.
    pub count: usize,
    /// Their share, from 0 to 1.
    pub inside: f64,
    /// The share of all other nodes or edges that have it.
    pub outside: f64,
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

    /// For each of [`Map::regions`], what sets it apart, strongest first. They are worked out from the graph on each
    /// call.
    ///
    /// # Errors
    /// If the file is damaged.
    pub fn region_traits(&self) -> Result<Vec<Vec<Trait>>> {
        Ok(traits_in(self.inner.details()?))
    }

    /// [`Map::regions`], each with its traits, as `filter` leaves them. They keep their ids, their names and their
    /// land. One that has no node left has the size 0, and its old top node.
    ///
    /// # Errors
    /// As [`Graph::filtered`](crate::Graph::filtered).
    pub fn filtered_regions(&self, filter: &Filter, progress: &Progress) -> Result<Vec<(Region, Vec<Trait>)>> {
        let filtered = self.under(filter, progress)?;
        let details = filtered.as_ref().unwrap_or(&self.inner).details()?;
        let follow = |(region, number): (Region, u32)| {
            let (size, top_node) = details.population(number);
            Region { size, top_node: top_node.map_or(region.top_node, NodeId), ..region }
        };
        Ok(self.regions()?.into_iter().zip(1..).map(follow).zip(traits_in(details)).collect())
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

fn traits_in(details: &Details) -> Vec<Vec<Trait>> {
    let wrap = |found: graphmaps_graph::traits::Trait| Trait {
        text: found.text(),
        kind: found.kind,
        attribute: found.attribute,
        is_of_edges: found.is_of_edges,
        value: found.value,
        range: found.range,
        count: found.count,
        inside: found.inside,
        outside: found.outside,
    };
    all_traits(details).into_iter().skip(1).map(|traits| traits.into_iter().map(wrap).collect()).collect()
}
