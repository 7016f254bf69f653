//! Reading the routes of edges, which are stored in chunks.

use std::ops::Range;
use std::sync::{Arc, MutexGuard, PoisonError};

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::content::NO_ROUTE;
use super::file::{ROUTES_PER_CHUNK, RouteChunk, RouteIndex};
use super::{Map, PlacedGraph};
use graphmaps_graph::Result;
use graphmaps_graph::geometry::Point;

/// What a map keeps for a program that asks for one route after another.
pub(super) struct RouteCache {
    chunks: FxHashMap<usize, Arc<RouteChunk>>,
    /// The bytes that more chunks may take.
    capacity: usize,
    /// Once that is used up, a loop over all edges would unpack each chunk anew for nearly every route. So a run of
    /// edges in a row has as many again read ahead, in one go.
    run: Range<u32>,
    ahead: std::vec::IntoIter<Vec<Point>>,
}

impl RouteCache {
    /// This holds the routes of a few million edges.
    const BYTES: usize = 256 << 20;
    /// Their points take about as much again.
    const MOST_AHEAD: u32 = 1 << 19;

    pub fn new() -> Self {
        Self { chunks: FxHashMap::default(), capacity: Self::BYTES, run: 0..0, ahead: Vec::new().into_iter() }
    }
}

impl Map {
    /// The first call reads it.
    pub(crate) fn route_index(&self) -> Result<&RouteIndex> {
        if let Some(index) = self.route_index.get() {
            return Ok(index);
        }
        let index = self.container.decode(self.root.route_index, RouteIndex::read)?;
        if index.route_of.len() != self.summary().edges {
            return Err(self.damage("its sections disagree on the number of nodes or edges"));
        }
        Ok(self.route_index.get_or_init(|| index))
    }

    /// Those of `edges` that have a route, in groups whose routes are stored together.
    pub fn by_chunk(&self, edges: impl Iterator<Item = u32>) -> Result<Vec<Vec<u32>>> {
        let route_of = &self.route_index()?.route_of;
        let with_routes = edges.map(|edge| (route_of[edge as usize], edge)).filter(|&(route, _)| route != NO_ROUTE);
        let mut edges: Vec<(u32, u32)> = with_routes.collect();
        edges.par_sort_by_key(|&(route, _)| route);
        let groups = edges.chunk_by(|a, b| a.0 as usize / ROUTES_PER_CHUNK == b.0 as usize / ROUTES_PER_CHUNK);
        Ok(groups.map(|group| group.iter().map(|&(_, edge)| edge).collect()).collect())
    }

    /// The routes, each from source to target, of one group from [`Map::by_chunk`].
    pub fn routes_of(&self, group: &[u32]) -> Result<Vec<Vec<Point>>> {
        self.read_group(self.placed_graph()?, group)
    }

    /// The same for a view, which asks for the same few again and again. Their chunk is kept while there is room.
    pub fn cached_routes_of(&self, group: &[u32]) -> Result<Vec<Vec<Point>>> {
        let Some(&first) = group.first() else { return Ok(Vec::new()) };
        let chunk = self.cached_chunk(first)?;
        group.iter().map(|&edge| self.oriented(self.placed_graph()?, &chunk, edge)).collect()
    }

    /// The route of each of `edges`, from source to target. A loop or an invisible edge has no points.
    pub fn routes_in(&self, details: &PlacedGraph, edges: Range<u32>) -> Result<Vec<Vec<Point>>> {
        self.some_routes_in(details, edges, |_| true)
    }

    /// As [`Map::routes_in`]. An edge that is not wanted has no points either.
    pub fn some_routes_in(
        &self,
        details: &PlacedGraph,
        edges: Range<u32>,
        is_wanted: impl Fn(u32) -> bool,
    ) -> Result<Vec<Vec<Point>>> {
        let mut routes = vec![Vec::new(); edges.len()];
        let groups = self.by_chunk(edges.clone().filter(|&edge| is_wanted(edge)))?;
        let read: Result<Vec<_>> = groups.par_iter().map(|group| self.read_group(details, group)).collect();
        for (group, found) in groups.iter().zip(read?) {
            for (&edge, route) in group.iter().zip(found) {
                routes[(edge - edges.start) as usize] = route;
            }
        }
        Ok(routes)
    }

    /// As [`Map::routes_in`] for one edge, by way of the cache.
    pub(super) fn cached_route(&self, edge: u32) -> Result<Vec<Point>> {
        let details = self.placed_graph()?;
        let route = self.route_index()?.route_of[edge as usize];
        let number = route as usize / ROUTES_PER_CHUNK;
        let mut locked = self.cache();
        if edge != locked.run.end {
            (locked.run.start, locked.ahead) = (edge, Vec::new().into_iter());
        }
        locked.run.end = edge + 1;
        if let Some(points) = locked.ahead.next().or((route == NO_ROUTE).then(Vec::new)) {
            return Ok(points);
        }
        let must_read_ahead = locked.capacity == 0 && !locked.chunks.contains_key(&number);
        let run = locked.run.clone();
        drop(locked);

        if must_read_ahead {
            let end = edge.saturating_add((run.len() as u32).min(RouteCache::MOST_AHEAD));
            let mut ahead = self.routes_in(details, edge..end.min(self.summary().edges as u32))?.into_iter();
            let points = ahead.next().unwrap_or_default();
            let mut locked = self.cache();
            (locked.run, locked.ahead) = (run, ahead);
            return Ok(points);
        }
        self.oriented(details, &*self.cached_chunk(edge)?, edge)
    }

    /// It is never locked during work that other threads help with, as they may be waiting for it.
    fn cache(&self) -> MutexGuard<'_, RouteCache> {
        self.route_cache.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn cached_chunk(&self, edge: u32) -> Result<Arc<RouteChunk>> {
        let number = self.route_index()?.route_of[edge as usize] as usize / ROUTES_PER_CHUNK;
        if let Some(chunk) = self.cache().chunks.get(&number) {
            return Ok(chunk.clone());
        }
        let chunk = Arc::new(self.route_chunk(edge)?);
        let mut cache = self.cache();
        if cache.capacity > 0 {
            cache.capacity = cache.capacity.saturating_sub(chunk.bytes());
            cache.chunks.insert(number, chunk.clone());
        }
        Ok(chunk)
    }

    fn read_group(&self, details: &PlacedGraph, group: &[u32]) -> Result<Vec<Vec<Point>>> {
        let Some(&first) = group.first() else { return Ok(Vec::new()) };
        let chunk = self.route_chunk(first)?;
        group.iter().map(|&edge| self.oriented(details, &chunk, edge)).collect()
    }

    /// The chunk that has the route of `edge`.
    fn route_chunk(&self, edge: u32) -> Result<RouteChunk> {
        let index = self.route_index()?;
        self.container.decode(index.chunks[index.route_of[edge as usize] as usize / ROUTES_PER_CHUNK], RouteChunk::read)
    }

    fn oriented(&self, details: &PlacedGraph, chunk: &RouteChunk, edge: u32) -> Result<Vec<Point>> {
        let found = chunk.route(self.route_index()?.route_of[edge as usize] as usize % ROUTES_PER_CHUNK);
        let mut points = found.ok_or_else(|| self.damage("an edge's route is missing"))?;
        if points[0] != details.position(details.graph.edges[edge as usize].source) {
            points.reverse();
        }
        Ok(points)
    }
}

#[cfg(test)]
mod tests {
    use crate::BuildOptions;
    use graphmaps_graph::Progress;

    #[test]
    fn single_routes_are_the_same_in_any_order_and_with_a_full_cache() {
        let progress = &Progress::default();
        let map = crate::Map::build(&crate::example_graph(), &BuildOptions::default(), progress).unwrap();
        let edges = map.summary().edges as u32;
        let all = map.routes_in(map.details().unwrap(), 0..edges).unwrap();
        for capacity in [usize::MAX, 100_000, 0] {
            *map.route_cache.lock().unwrap() = super::RouteCache { capacity, ..super::RouteCache::new() };
            for edge in (0..edges).chain(100..300).chain((0..300).rev()).chain([7, 7, 8, edges - 1]) {
                assert_eq!(map.cached_route(edge).unwrap(), all[edge as usize]);
            }
            let kept: usize = map.route_cache.lock().unwrap().chunks.values().map(|chunk| chunk.bytes()).sum();
            assert!(kept <= capacity.saturating_mul(2) && (kept > 0) == (capacity > 0), "{kept} in {capacity}");
        }
    }
}
