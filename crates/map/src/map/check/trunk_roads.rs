//! Checks that each trunk road follows the route of an edge between its two regions.

use super::Checker;
use crate::map::Geography;
use crate::map::geography::{TRUNK_ROAD_TOLERANCE, TrunkRoad};
use graphmaps_graph::Result;
use graphmaps_graph::geometry::tile::pixel;
use graphmaps_graph::geometry::{Point, Segment};

impl Checker<'_> {
    pub(super) fn trunk_roads(&self, geography: &Geography) -> Result<()> {
        for road in &geography.trunk_roads {
            if !self.is_true(road, geography)? {
                let [a, b] = road.regions.map(|region| geography.region(region).name.escape_debug());
                let how = format!("the trunk road from `{a}` to `{b}` follows no route between them");
                return Err(self.broken("true to its regions", how));
            }
        }
        Ok(())
    }

    fn is_true(&self, road: &TrunkRoad, geography: &Geography) -> Result<bool> {
        let edge = self.details.graph.edges[road.edge as usize];
        let [a, b] = [edge.source, edge.target].map(|end| geography.shown_for(self.details.region_of[end as usize], 0));
        let route = self.map.routes_in(self.details, road.edge..road.edge + 1)?.concat();
        let is_near = |&corner: &Point| {
            Segment::along(&road.points).any(|piece| piece.distance(corner) <= 1.001 * TRUNK_ROAD_TOLERANCE * pixel(0))
        };
        Ok([a.min(b), a.max(b)] == road.regions
            && road.points.iter().all(|corner| route.contains(corner))
            && route.iter().all(is_near))
    }
}
