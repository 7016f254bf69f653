//! Verifies a stored map against its checksums and its promises. It shares no index and no test of contact
//! with the build, so that a fault there cannot hide itself.

mod close_up;
mod labels;
mod regions;
mod routes;
mod storage;
mod trunk_roads;

use std::ops::Range;

use rayon::prelude::*;
use rstar::RTree;
use rstar::primitives::GeomWithData;

use super::{Details, Map, MapNode, NODE_RADIUS, Rail};
use graphmaps_graph::geometry::tile::{MAX_LAYERS, Tile, pixel};
use graphmaps_graph::geometry::{Rect, Segment};
use graphmaps_graph::{Error, Result};

impl Map {
    /// Reads the whole map and verifies its checksums and its promises: that it is complete, bounded,
    /// clear and readable, and true to its regions.
    ///
    /// # Errors
    /// The first fault found.
    pub fn check(&self) -> Result<()> {
        self.check_storage()?;
        self.check_directories()?;
        let details = self.details()?;
        let nodes = self.all_nodes()?;
        let rails = self.all_rails()?;
        let points = nodes.iter().zip(0..).map(|(node, index)| GeomWithData::new(node.place.position.array(), index));
        let checker = Checker { map: self, details, node_tree: RTree::bulk_load(points.collect()), nodes, rails };
        checker.totals()?;
        checker.quotas()?;
        checker.discs()?;
        checker.routes()?;
        checker.labels()?;
        checker.close_up()?;
        checker.regions()
    }
}

/// A position, with an index into [`Checker::nodes`].
type NodeEntry = GeomWithData<[f64; 2], u32>;

struct Checker<'a> {
    map: &'a Map,
    details: &'a Details,
    nodes: Vec<MapNode>,
    rails: Vec<Rail>,
    node_tree: RTree<NodeEntry>,
}

impl Checker<'_> {
    fn broken(&self, promise: &str, how: String) -> Error {
        self.map.container.fault(format!("the map is not {promise}: {how}"))
    }

    fn name(&self, node: u32) -> String {
        format!("`{}`", self.details.graph.ids.get(node).escape_debug())
    }

    fn nodes_in(&self, rect: Rect) -> impl Iterator<Item = &MapNode> {
        self.node_tree.locate_in_envelope(rect.envelope()).map(|found| &self.nodes[found.data as usize])
    }

    fn totals(&self) -> Result<()> {
        for (summary, layer) in self.map.summary().layers.iter().zip(0u8..) {
            let found = (
                self.nodes.partition_point(|n| n.place.layer <= layer),
                self.rails.partition_point(|r| r.layer <= layer),
            );
            if found != (summary.nodes, summary.rails) {
                return Err(self.broken("complete", format!("layer {layer} holds other totals than its summary gives")));
            }
        }
        Ok(())
    }

    fn quotas(&self) -> Result<()> {
        let summary = self.map.summary();
        let discs = self
            .nodes
            .iter()
            .map(|node| (node.place.layer..MAX_LAYERS, Segment::new(node.place.position, node.place.position)));
        self.quota(Tile::TOP, discs.collect(), NODE_RADIUS, summary.node_quota / 4, "nodes")?;
        let rails = self.rails.iter().map(|rail| (rail.layer..MAX_LAYERS, rail.segment));
        let roads = self.details.geography.iter().flat_map(|geography| &geography.trunk_roads);
        let pieces = roads.flat_map(|road| Segment::along(&road.points).map(|piece| (0..road.until_layer, piece)));
        self.quota(Tile::TOP, rails.chain(pieces).collect(), 0.0, summary.rail_quota / 4, "rails")
    }

    /// `items` are all, of any layer, that meet `tile`. Each comes with the layers that show it.
    fn quota(&self, tile: Tile, items: Vec<(Range<u8>, Segment)>, radius: f64, quota: usize, what: &str) -> Result<()> {
        let shown = items.iter().filter(|(layers, _)| layers.contains(&tile.layer)).count();
        if shown > quota {
            let Tile { layer, column, row } = tile;
            return Err(self.broken(
                "bounded",
                format!("tile {column},{row} of layer {layer} meets {shown} {what}, above {quota}"),
            ));
        }
        if items.len() <= quota || tile.layer >= self.map.summary().last_layer() {
            return Ok(());
        }
        tile.children().into_par_iter().try_for_each(|child| {
            let inside =
                items.iter().filter(|(_, segment)| child.meets(*segment, radius * pixel(child.layer))).cloned();
            self.quota(child, inside.collect(), radius, quota, what)
        })
    }

    fn discs(&self) -> Result<()> {
        first_fault(&self.nodes, |node| {
            let center = node.place.position;
            let reach = 2.0 * NODE_RADIUS * pixel(node.place.layer);
            let overlaps = |other: &&MapNode| {
                other.id != node.id
                    && other.place.layer <= node.place.layer
                    && other.place.position.distance(center) < reach
            };
            match self.nodes_in(Rect::at(center).inflated(reach)).find(overlaps) {
                Some(other) => {
                    Err(self.broken("clear", format!("{} overlaps {}", self.name(node.id), self.name(other.id))))
                }
                None => Ok(()),
            }
        })
    }
}

/// Tests all `items` in parallel, and reports the same fault on every run.
fn first_fault<T: Sync>(items: &[T], test: impl Fn(&T) -> Result<()> + Sync) -> Result<()> {
    items.par_iter().find_map_first(|item| test(item).err()).map_or(Ok(()), Err)
}
