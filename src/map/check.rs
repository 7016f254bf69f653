//! Verifies a stored map against its checksums and its promises. It shares no index with the build.

use std::sync::atomic::{AtomicU8, Ordering};

use rayon::prelude::*;
use rstar::RTree;
use rstar::primitives::{GeomWithData, Line};
use rustc_hash::FxHashMap;

use super::content::NO_ROUTE;
use super::file::container::{HEADER_BYTES, Section};
use super::label::{self, dot_rect, last_contact};
use super::{Details, Map, MapNode, NODE_RADIUS, Rail};
use crate::geometry::tile::{Tile, pixel};
use crate::geometry::{Point, Rect, Segment};
use crate::{Error, Result};

/// Points along a rail are rounded to whole units, a few times over.
const ON_RAIL: f64 = 48.0;
const CARRIES_AN_EDGE: u8 = 1;
const CARRIES_ITS_EDGE: u8 = 2;

impl Map {
    /// Reads the whole map and verifies its checksums and its promises: that it is complete, bounded,
    /// clear and readable.
    ///
    /// # Errors
    /// The first fault found.
    pub fn check(&self) -> Result<()> {
        self.check_storage()?;
        self.check_directories()?;
        let (details, nodes, rails) = (self.details()?, self.all_nodes()?, self.all_rails()?);
        let points = nodes.iter().zip(0..).map(|(node, index)| GeomWithData::new(node.place.position.array(), index));
        let checker = Checker { map: self, details, node_tree: RTree::bulk_load(points.collect()), nodes, rails };
        checker.totals()?;
        checker.quotas()?;
        checker.discs()?;
        checker.routes()?;
        checker.labels()
    }

    /// Verifies the checksum of every section. Gaps are allowed, for sections that a later release adds.
    pub(crate) fn check_storage(&self) -> Result<()> {
        let root = &self.root;
        let mut sections =
            vec![self.container.root()?, root.graph_nodes, root.graph_edges, root.route_index, root.clusters];
        sections.extend(&root.directories);
        sections.extend(self.container.decode(root.route_index, |from| from.list(Section::read))?);
        for layer in 0..=self.summary().last_layer() {
            let directory = self.directory(layer)?;
            sections.extend(directory.nodes.iter().chain(&directory.rails).map(|entry| entry.section));
        }
        sections.sort_by_key(|section| section.offset);
        let mut covered = HEADER_BYTES as u64;
        for section in sections {
            if section.offset < covered {
                return Err(self.container.damage("two of its sections overlap"));
            }
            covered = section.offset + self.container.verified(section)?.len() as u64;
        }
        Ok(())
    }

    /// Verifies that every chunk lies within the box that its directory gives.
    fn check_directories(&self) -> Result<()> {
        for layer in 0..=self.summary().last_layer() {
            let directory = self.directory(layer)?;
            let within = |entry: &super::Entry, bounds: Rect| match entry.bounds.encloses(bounds) {
                true => Ok(()),
                false => Err(self
                    .container
                    .damage(format_args!("a chunk of layer {layer} is larger than its directory says"))),
            };
            first_fault(&directory.nodes, |entry| {
                self.node_chunk(layer, entry)?.iter().try_for_each(|node| within(entry, Rect::at(node.place.position)))
            })?;
            first_fault(&directory.rails, |entry| {
                self.rail_chunk(layer, entry)?.iter().try_for_each(|rail| within(entry, rail.segment.bounds()))
            })?;
        }
        Ok(())
    }
}

struct Checker<'a> {
    map: &'a Map,
    details: &'a Details,
    nodes: Vec<MapNode>,
    rails: Vec<Rail>,
    node_tree: RTree<GeomWithData<[f64; 2], u32>>,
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
        let discs =
            self.nodes.iter().map(|node| (node.place.layer, Segment::new(node.place.position, node.place.position)));
        self.quota(Tile::TOP, discs.collect(), NODE_RADIUS, summary.node_quota / 4, "nodes")?;
        let rails = self.rails.iter().map(|rail| (rail.layer, rail.segment));
        self.quota(Tile::TOP, rails.collect(), 0.0, summary.rail_quota / 4, "rails")
    }

    /// `items` are all, of any layer, that meet `tile`.
    fn quota(&self, tile: Tile, items: Vec<(u8, Segment)>, radius: f64, quota: usize, what: &str) -> Result<()> {
        let shown = items.iter().filter(|(layer, _)| *layer <= tile.layer).count();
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
                items.iter().copied().filter(|(_, segment)| child.meets(*segment, radius * pixel(child.layer)));
            self.quota(child, inside.collect(), radius, quota, what)
        })
    }

    fn discs(&self) -> Result<()> {
        first_fault(&self.nodes, |node| {
            let (center, reach) = (node.place.position, 2.0 * NODE_RADIUS * pixel(node.place.layer));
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

    fn routes(&self) -> Result<()> {
        let edges = &self.details.graph.edges;
        let route_of = &self.details.routes.route_of;
        let edge_name = |edge: u32| {
            format!("{} to {}", self.name(edges[edge as usize].source), self.name(edges[edge as usize].target))
        };
        if let Some(edge) = (0..edges.len()).find(|&edge| edges[edge].is_routed() == (route_of[edge] == NO_ROUTE)) {
            return Err(self.broken(
                "complete",
                format!("the edge from {} lacks its route, or should have none", edge_name(edge as u32)),
            ));
        }
        let lines = self.rails.iter().zip(0..).map(|(rail, index)| {
            GeomWithData::new(Line::new(rail.segment.from.array(), rail.segment.to.array()), index)
        });
        let rail_tree: RTree<GeomWithData<Line<[f64; 2]>, u32>> = RTree::bulk_load(lines.collect());
        let marks: Vec<AtomicU8> = self.rails.iter().map(|_| AtomicU8::new(0)).collect();
        let groups = self.details.by_chunk(0..edges.len() as u32);
        first_fault(&groups.chunks(16).collect::<Vec<_>>(), |groups| {
            // Neighbouring routes share most of their pieces.
            let mut known: FxHashMap<_, (Vec<u32>, Vec<u32>)> = FxHashMap::default();
            for group in *groups {
                for (&edge, route) in group.iter().zip(self.map.routes_of(group)?) {
                    let fault = |promise, how: &str| {
                        Err(self.broken(promise, format!("the route from {} {how}", edge_name(edge))))
                    };
                    let ends = [edges[edge as usize].source, edges[edge as usize].target];
                    let [source, target] = ends.map(|end| self.details.places[end as usize]);
                    if (route[0], route[route.len() - 1]) != (source.position, target.position) {
                        return fault("complete", "does not run from centre to centre");
                    }
                    let layer = source.layer.max(target.layer);
                    for piece in Segment::along(&route) {
                        let (rails, crossed) =
                            known.entry((piece.from.bits(), piece.to.bits(), layer)).or_insert_with(|| {
                                let near = rail_tree.locate_in_envelope_intersecting(
                                    Rect::at(piece.middle()).inflated(ON_RAIL).envelope(),
                                );
                                let carries = |rail: &Rail| {
                                    rail.layer <= layer
                                        && [piece.from, piece.to]
                                            .iter()
                                            .all(|&end| rail.segment.distance(end) <= ON_RAIL)
                                };
                                (
                                    near.map(|found| found.data)
                                        .filter(|&rail| carries(&self.rails[rail as usize]))
                                        .collect(),
                                    self.crossed(piece, layer),
                                )
                            });
                        if let Some(&node) = crossed.iter().find(|node| !ends.contains(node)) {
                            return fault("clear", &format!("crosses {}", self.name(node)));
                        }
                        if rails.is_empty() {
                            return fault("complete", &format!("leaves the rails of layer {layer}"));
                        }
                        for &rail in rails.iter() {
                            let is_own = self.rails[rail as usize].edge == edge;
                            marks[rail as usize]
                                .fetch_max(if is_own { CARRIES_ITS_EDGE } else { CARRIES_AN_EDGE }, Ordering::Relaxed);
                        }
                    }
                }
            }
            Ok(())
        })?;
        match marks.iter().map(|mark| mark.load(Ordering::Relaxed)).min().unwrap_or(CARRIES_ITS_EDGE) {
            CARRIES_ITS_EDGE => Ok(()),
            CARRIES_AN_EDGE => Err(self.broken("complete", "a rail names an edge that it does not carry".into())),
            _ => Err(self.broken("complete", "a rail carries no edge".into())),
        }
    }

    /// The nodes whose discs `piece` enters, in `layer` or a deeper one.
    fn crossed(&self, piece: Segment, layer: u8) -> Vec<u32> {
        struct Near(Segment, f64);
        impl rstar::SelectionFunction<GeomWithData<[f64; 2], u32>> for Near {
            fn should_unpack_parent(&self, envelope: &rstar::AABB<[f64; 2]>) -> bool {
                let ([x0, y0], [x1, y1]) = (envelope.lower(), envelope.upper());
                self.0.meets(Rect::from_array([x0, y0, x1, y1]).inflated(self.1))
            }
        }
        let near = self.node_tree.locate_with_selection_function(Near(piece, NODE_RADIUS * pixel(layer)));
        let is_crossed =
            |node: &&MapNode| piece.distance(node.place.position) < NODE_RADIUS * pixel(layer.max(node.place.layer));
        near.map(|found| &self.nodes[found.data as usize]).filter(is_crossed).map(|node| node.id).collect()
    }

    fn labels(&self) -> Result<()> {
        let summary = self.map.summary();
        let first_detail = |node: &MapNode| match node.place.layer {
            0 => f64::from(node.label.from_detail),
            layer => f64::from(node.label.from_detail).max(2f64.powi(layer.into())),
        };
        first_fault(&self.nodes, |node| {
            let (detail, own) = (first_detail(node), node.label.rect());
            let fault =
                |how: String| Err(self.broken("readable", format!("the label of {} {how}", self.name(node.id))));
            if node.style.invisible {
                return Ok(());
            }
            if detail > summary.full_detail {
                return fault("never shows".into());
            }
            let reach = Point::new(4.0 * (label::WIDEST + 40.0), 4.0 * label::REACH_Y) * (pixel(0) / detail);
            for other in self.nodes_in(Rect::centered(node.place.position, reach)) {
                let offset = (other.place.position - node.place.position) / pixel(0);
                if other.id == node.id || other.style.invisible {
                    continue;
                }
                if other.place.layer <= summary.layer_at(detail) && last_contact(own, dot_rect(), offset) > detail {
                    return fault(format!("covers {}", self.name(other.id)));
                }
                if last_contact(own, other.label.rect(), offset) > detail.max(first_detail(other)) {
                    return fault(format!("meets that of {}", self.name(other.id)));
                }
            }
            Ok(())
        })
    }
}

/// Tests all `items` in parallel, and reports the same fault on every run.
fn first_fault<T: Sync>(items: &[T], test: impl Fn(&T) -> Result<()> + Sync) -> Result<()> {
    items.par_iter().find_map_first(|item| test(item).err()).map_or(Ok(()), Err)
}
