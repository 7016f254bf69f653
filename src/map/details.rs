//! The parts of a map that concern the whole graph. A view needs none of them to be drawn.

use std::sync::Arc;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::close_up::{CloseUp, Plan};
use super::content::NO_ROUTE;
use super::file::codec::Reader;
use super::file::{self, ROUTES_PER_CHUNK, RouteIndex};
use super::label::{ELLIPSIS, Face};
use super::{Geography, Map, Place};
use crate::geometry::{KdTree, Point, Segment, tile};
use crate::graph::{Clusters, Incidence};
use crate::{Graph, Result};

pub(crate) struct Details {
    pub graph: Graph,
    pub incidence: Incidence,
    /// By node.
    pub places: Vec<Place>,
    /// The positions of all nodes that are drawn.
    pub tree: KdTree,
    pub clusters: Clusters,
    pub routes: RouteIndex,
    /// With the names that the file has.
    pub geography: Option<Arc<Geography>>,
    /// Each node's innermost region. Empty if the map has none.
    pub region_of: Vec<u32>,
    pub close_up: CloseUp,
    /// The texts of the labels that are shortened.
    short_texts: FxHashMap<u32, Box<str>>,
}

impl Details {
    pub fn read(map: &Map) -> Result<Self> {
        let Map { container, root, .. } = map;
        let mut graph = container.decode(root.graph_nodes, file::graph::read_nodes)?;
        let nodes = graph.node_count();
        (graph.edges, graph.edge_attributes) =
            container.decode(root.graph_edges, |from| file::graph::read_edges(from, nodes))?;
        graph.directed = root.summary.directed;
        let routes = container.decode(root.route_index, RouteIndex::read)?;
        if (nodes, graph.edge_count(), routes.route_of.len())
            != (root.summary.nodes, root.summary.edges, root.summary.edges)
        {
            return Err(container.damage("its sections disagree on the number of nodes or edges"));
        }

        let mut found: Vec<Option<Place>> = vec![None; nodes];
        let (mut count, mut short_texts) = (0, FxHashMap::default());
        for layer in 0..=root.summary.last_layer() {
            for entry in &map.directory(layer)?.nodes {
                for node in map.node_chunk(layer, entry)? {
                    found[node.id as usize] = Some(node.place);
                    count += 1;
                    if node.label.text.contains(ELLIPSIS) {
                        short_texts.insert(node.id, node.label.text.into());
                    }
                }
            }
        }
        let places: Option<Vec<Place>> = found.into_iter().collect();
        let places = places
            .filter(|_| count == nodes)
            .ok_or_else(|| container.damage("not every node has exactly one layer"))?;
        let drawn = places.iter().zip(0..).filter(|&(_, node)| !graph.styles[node as usize].invisible);
        let tree = KdTree::new(drawn.map(|(place, node)| (place.position, node)).collect());
        let clusters = container.decode(root.clusters, file::graph::read_clusters)?;
        if let Some(section) = root.graph_groups {
            graph.groups = Some(container.decode(section, |from| file::regions::read_groups(from, nodes))?);
        }
        if let Some(section) = root.dot_source {
            graph.dot_source = Some(container.decode(section, |from| file::graph::read_dot_source(from, &graph))?);
        }
        let geography = map.geography()?.cloned();
        let region_of = match (root.node_regions, &geography) {
            (Some(section), Some(geography)) => {
                container.decode(section, |from| file::regions::read_memberships(from, nodes, &geography.nesting))?
            }
            _ => Vec::new(),
        };
        let plan = match root.figures {
            Some(section) => container.decode(section, |from| file::close_up::read(from, &graph))?,
            None => Plan::Dots,
        };
        let mut details = Self {
            incidence: Incidence::of(&graph),
            close_up: CloseUp::new(plan, &graph),
            graph,
            places,
            tree,
            clusters,
            routes,
            geography,
            region_of,
            short_texts,
        };
        if root.summary.close_up.as_ref().is_some_and(|close_up| close_up.edges_from.is_some()) {
            details.close_up.routes = details.routes(map, 0..details.graph.edge_count() as u32)?;
        }
        Ok(details)
    }

    /// The route of each of `edges`, from source to target. A loop or an invisible edge has no points.
    pub fn routes(&self, map: &Map, edges: std::ops::Range<u32>) -> Result<Vec<Vec<Point>>> {
        let mut routes = vec![Vec::new(); edges.len()];
        let groups = self.by_chunk(edges.clone());
        let read: Result<Vec<_>> = groups.par_iter().map(|group| map.read_routes(self, group)).collect();
        for (group, found) in groups.iter().zip(read?) {
            for (&edge, route) in group.iter().zip(found) {
                routes[(edge - edges.start) as usize] = route;
            }
        }
        Ok(routes)
    }

    /// The title of `node` or, if that is wider than `room` pixels, the text of its label on the map.
    pub fn caption(&self, node: u32, room: f64) -> &str {
        let title = self.graph.title(node);
        self.short_texts.get(&node).filter(|_| !Face::Regular.fits(title, room)).map_or(title, |short| short)
    }

    pub fn is_in_region(&self, node: u32, region: u32) -> bool {
        self.geography.as_ref().is_some_and(|geography| geography.nesting.holds(region, self.region_of[node as usize]))
    }

    /// The nodes of `region`, in their order.
    pub fn members(&self, region: u32) -> Vec<u32> {
        (0..self.places.len() as u32).filter(|&node| self.is_in_region(node, region)).collect()
    }

    pub fn position(&self, node: u32) -> Point {
        self.places[node as usize].position
    }

    /// The straight line between the ends of `edge`.
    pub fn line(&self, edge: u32) -> Segment {
        let edge = self.graph.edges[edge as usize];
        Segment::new(self.position(edge.source), self.position(edge.target))
    }

    /// Those of `edges` that have a route, in groups whose routes are stored together.
    pub fn by_chunk(&self, edges: impl Iterator<Item = u32>) -> Vec<Vec<u32>> {
        let route = |edge: &u32| self.routes.route_of[*edge as usize];
        let mut edges: Vec<u32> = edges.filter(|edge| route(edge) != NO_ROUTE).collect();
        edges.par_sort_by_key(route);
        edges
            .chunk_by(|a, b| route(a) as usize / ROUTES_PER_CHUNK == route(b) as usize / ROUTES_PER_CHUNK)
            .map(<[_]>::to_vec)
            .collect()
    }

    /// The bends of `edge` on the borders of the `cores` layout's clusters.
    pub fn bends(&self, map: &Map, edge: u32) -> Vec<Point> {
        let edge = self.graph.edges[edge as usize];
        let bends = self.clusters.bends(edge.source, edge.target);
        bends.into_iter().map(|bend| tile::WORLD.clamp(map.summary().units.to_world(bend))).collect()
    }
}

impl Map {
    /// The routes, each from source to target, of one group from [`Details::by_chunk`].
    pub(crate) fn routes_of(&self, group: &[u32]) -> Result<Vec<Vec<Point>>> {
        self.read_routes(self.details()?, group)
    }

    fn read_routes(&self, details: &Details, group: &[u32]) -> Result<Vec<Vec<Point>>> {
        let route = |edge: u32| details.routes.route_of[edge as usize] as usize;
        let Some(&first) = group.first() else { return Ok(Vec::new()) };
        let section = details.routes.chunks[route(first) / ROUTES_PER_CHUNK];
        let stored = self.container.decode(section, |from| from.list(Reader::polyline))?;
        let oriented = |&edge: &u32| {
            let found = stored.get(route(edge) % ROUTES_PER_CHUNK).filter(|points| points.len() >= 2);
            let mut points = found.ok_or_else(|| self.container.damage("an edge's route is missing"))?.clone();
            if points[0] != details.position(details.graph.edges[edge as usize].source) {
                points.reverse();
            }
            Ok(points)
        };
        group.iter().map(oriented).collect()
    }

    /// Every rail, layer by layer.
    pub(crate) fn all_rails(&self) -> Result<Vec<super::Rail>> {
        self.gather(|directory| directory.rails, Self::rail_chunk)
    }

    /// Every node, layer by layer.
    pub(crate) fn all_nodes(&self) -> Result<Vec<super::MapNode>> {
        self.gather(|directory| directory.nodes, Self::node_chunk)
    }

    fn gather<T: Send>(
        &self,
        entries: impl Fn(super::Directory) -> Vec<super::ChunkEntry>,
        read: impl Fn(&Self, u8, &super::ChunkEntry) -> Result<Vec<T>> + Sync,
    ) -> Result<Vec<T>> {
        let mut all = Vec::new();
        for layer in 0..=self.summary().last_layer() {
            let chunks: Result<Vec<_>> =
                entries(self.directory(layer)?).par_iter().map(|entry| read(self, layer, entry)).collect();
            all.extend(chunks?.into_iter().flatten());
        }
        Ok(all)
    }
}
