//! The *mesh* is the new arcs that a layer's routes can take: a constrained Delaunay triangulation of the nodes'
//! polygons and the earlier roads' stations, refined by a lattice where it would be coarse. The earlier roads but for
//! their spokes are its constraints, so a new route meets one at a station, where it can join.
//!
//! Blocks are triangulated apart, each with a margin of its neighbours, and give the arcs whose
//! middle they hold. Whether an arc is allowed depends on its distance to the nodes alone.

use std::f64::consts::TAU;

use nonmax::NonMaxU32;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::growing::{append_all, reserve};
use super::network::{Network, STATION_SPACING};
use super::triangulation;
use crate::build::CLEARANCE;
use crate::build::active::MeshArea;
use crate::build::area::{Area, BLOCK, CELL, Cell, block_of};
use crate::build::handles::{ArcId, Handle, Lists, RankId, VertexId};
use graphmaps_graph::csr::Csr;
use graphmaps_graph::geometry::tile::WORLD;
use graphmaps_graph::geometry::{KdTree, Point, Rect, Segment};
use graphmaps_graph::tasks::InTasks;

/// A node's polygon. Its sides keep the clearance, and its corners fit between two nodes.
const CORNERS: u32 = 5;
const CORNER_RADIUS: f64 = 15.0;
/// Lattice points in each direction of a cell.
const LATTICE: u32 = 2;
/// Each is shaken within this share of their spacing, so that routes have no favoured direction.
const LATTICE_SHAKE: f64 = 0.4;
/// A corner, or a lattice point, is left out this many pixels from a vertex that is already there.
const CORNER_CLEARANCE: f64 = 14.0;
const LATTICE_CLEARANCE: f64 = 30.0;
/// A block sees this many pixels of its neighbours.
const MARGIN: f64 = 64.0;
/// An arc whose middle is in a block then lies, with its clearance, within what the block sees.
const LONGEST_ARC: f64 = 2.0 * (MARGIN - CLEARANCE);
/// Points are triangulated as if they lay on a grid with so many lines to a pixel. Within a block, all arithmetic on
/// those is exact.
const LINES_PER_PIXEL: f64 = 3.0;
const ROADS_PER_TASK: usize = 16_384;
/// The arcs of so many blocks are found before they join the network, so that the next can use their memory.
const BLOCKS_AT_ONCE: usize = 2048;
/// About so many, for making room.
const ARCS_PER_VERTEX: usize = 2;
const VERTICES_PER_CELL: usize = 16;

/// Tells the nodes that may get no more spokes.
type IsClosed<'a> = dyn Fn(RankId) -> bool + Sync + 'a;

/// Adds the mesh of `area` to `network`.
pub fn add(network: &mut Network, area: &MeshArea, is_closed: &IsClosed<'_>) {
    let blocks: Vec<&[Cell]> = area.cells.cells.chunk_by(|&a, &b| block_of(a) == block_of(b)).collect();
    let points = {
        let mesher = Mesher::new(network, area);
        blocks.par_iter().in_tasks_of(1).map(|cells| mesher.new_points(cells, area)).collect()
    };
    network.add_vertices(points);
    let roads = short_roads(network, area.finest(), area.cells.grid.pixel);
    let mut ends = std::mem::take(&mut network.ends.raw);
    reserve(&mut ends, ARCS_PER_VERTEX * network.points.len().min(VERTICES_PER_CELL * area.cells.cells.len()));
    let mesher = Mesher::new(network, area);
    for blocks in blocks.chunks(BLOCKS_AT_ONCE) {
        append_all(
            &mut ends,
            blocks.par_iter().in_tasks_of(1).map(|cells| mesher.new_arcs(cells, &roads, is_closed)).collect(),
        );
    }
    drop(mesher);
    network.set_arcs(ends);
}

/// The roads between neighbouring stations, as the higher ends that each vertex leads to.
fn short_roads(network: &Network, area: &Area, pixel: f64) -> Lists<VertexId, VertexId> {
    let is_wanted = |road: Segment| road.length() <= STATION_SPACING * pixel && area.number_at(road.from).is_some();
    let short_ones = |leaves: &[ArcId]| -> Vec<(VertexId, VertexId)> {
        let short = leaves.iter().filter(|&&arc| is_wanted(network.arc_segment(arc)));
        short.map(|&arc| network.ends[arc]).map(|[a, b]| (a.min(b), a.max(b))).collect()
    };
    let roads: Vec<_> = network.leaves.par_chunks(ROADS_PER_TASK).in_tasks_of(1).map(short_ones).collect();
    Lists::group(network.points.len(), roads.iter().flatten().copied())
}

struct Mesher<'a> {
    network: &'a Network,
    area: &'a Area,
    close_by: Option<&'a Area>,
    /// The centres, and the other vertices that are close by.
    vertices_in_cell: Csr<VertexId>,
}

impl<'a> Mesher<'a> {
    fn new(network: &'a Network, area: &'a MeshArea) -> Self {
        let mut mesher =
            Self { network, area: &area.cells, close_by: area.close_by.as_ref(), vertices_in_cell: Csr::default() };
        let cell_of = |(&point, node): (&Point, &Option<RankId>)| {
            let is_wanted = node.is_some() || mesher.is_close_by(point);
            if is_wanted { NonMaxU32::new(mesher.area.number_at(point)?) } else { None }
        };
        let cells: Vec<Option<NonMaxU32>> =
            network.points.raw.par_iter().zip(&network.node_at.raw).map(cell_of).collect();
        let inside =
            VertexId::range(0..cells.len()).zip(&cells).filter_map(|(vertex, &cell)| Some((cell?.get(), vertex)));
        mesher.vertices_in_cell = Csr::group(mesher.area.cells.len(), inside);
        mesher
    }

    fn is_close_by(&self, point: Point) -> bool {
        self.close_by.is_none_or(|close_by| close_by.number_at(point).is_some())
    }

    /// The vertices in `cells` or within the margin of their box, cell by cell.
    fn vertices_near(&self, cells: &[Cell]) -> Vec<(Point, VertexId)> {
        let grid = self.area.grid;
        let bounds = cells.iter().map(|&cell| grid.rect(cell)).fold(Rect::EMPTY, Rect::union);
        let seen = bounds.inflated(MARGIN * grid.pixel);
        let mut near = Vec::new();
        for cell in self.area.numbers_meeting(seen) {
            for &vertex in &self.vertices_in_cell[cell] {
                if seen.contains(self.network.points[vertex]) {
                    near.push((self.network.points[vertex], vertex));
                }
            }
        }
        near
    }

    /// The corners of the nodes' polygons in one block, and its lattice.
    fn new_points(&self, cells: &[Cell], area: &MeshArea) -> Vec<Point> {
        let grid = self.area.grid;
        let known = KdTree::new(self.vertices_near(cells));
        let mut points = Vec::new();
        let to_next_corner = Point::polar(1.0, TAU / f64::from(CORNERS));
        let mut offer = |point: Point, clearance: f64| {
            let point = whole(point / grid.pixel) * grid.pixel;
            if WORLD.contains(point)
                && self.is_close_by(point)
                && !known.any_within(point, clearance * grid.pixel, |_, _| true)
            {
                points.push(point);
            }
        };
        for &cell in cells {
            let mut rng = fastrand::Rng::with_seed((cell.0 as u64).rotate_left(32) ^ cell.1 as u64);
            let vertices = self.area.number(cell).map_or(&[][..], |number| &self.vertices_in_cell[number]);
            let has_polygon =
                |&&vertex: &&VertexId| self.network.node_at[vertex].is_some_and(|rank| area.has_polygon(rank));
            for &center in vertices.iter().filter(has_polygon) {
                let mut corner = Point::polar(CORNER_RADIUS * grid.pixel, rng.f64() * TAU / f64::from(CORNERS));
                for _ in 0..CORNERS {
                    offer(self.network.points[center] + corner, CORNER_CLEARANCE);
                    corner = corner.rotated(to_next_corner);
                }
            }
            for row in 0..LATTICE {
                for column in 0..LATTICE {
                    // Alternate rows are shifted by half a spacing, which makes triangles.
                    let shift = if row % 2 == 0 { 0.25 } else { 0.75 };
                    let regular = Point::new(f64::from(column) + shift, f64::from(row) + 0.5);
                    let shaken = regular + Point::new(rng.f64() - 0.5, rng.f64() - 0.5) * LATTICE_SHAKE;
                    offer(grid.rect(cell).min + shaken * (CELL / f64::from(LATTICE) * grid.pixel), LATTICE_CLEARANCE);
                }
            }
        }
        points
    }

    /// The arcs whose middle lies in one block.
    fn new_arcs(
        &self,
        cells: &[Cell],
        roads: &Lists<VertexId, VertexId>,
        is_closed: &IsClosed<'_>,
    ) -> Vec<[VertexId; 2]> {
        let grid = self.area.grid;
        let network = self.network;
        let mut near = self.vertices_near(cells);
        let centers = KdTree::new(near.iter().copied().filter(|&(_, vertex)| network.is_center(vertex)).collect());
        near.retain(|&(point, vertex)| !network.is_center(vertex) || self.is_close_by(point));
        let is_closed: Vec<bool> = near.iter().map(|&(_, end)| network.node_at[end].is_some_and(is_closed)).collect();
        let is_all_inside = !near.is_empty()
            && self.area.encloses(Rect::around(near.iter().map(|&(point, _)| point)).inflated(CLEARANCE * grid.pixel));
        let is_allowed = |&side: &[usize; 2]| {
            let [(from, a), (to, b)] = side.map(|end| near[end]);
            let segment = Segment::new(from, to);
            block_of(grid.cell_at(segment.middle())) == block_of(cells[0])
                && (to - from).length_squared() <= (LONGEST_ARC * grid.pixel).powi(2)
                && !side.iter().any(|&end| is_closed[end])
                && !roads[a.min(b)].contains(&a.max(b))
                && !centers.any_near(segment, CLEARANCE * grid.pixel, |_, center| center != a && center != b)
                // Nodes outside the area are unknown here, so an arc must keep its clearance inside it.
                && (is_all_inside || self.area.encloses(segment.bounds().inflated(CLEARANCE * grid.pixel)))
        };
        let corner = grid.rect(cells[0]).min - Point::new(CELL, CELL) * (BLOCK as f64 * grid.pixel);
        let on_grid = near.iter().map(|&(point, _)| whole((point - corner) * (LINES_PER_PIXEL / grid.pixel)));
        let can_pass = |corner: usize| !network.is_center(near[corner].1);
        let mut constraints = roads_among(&near, roads);
        // As constraints, a node's spokes would fence it in, and routes that pass it would take long detours.
        constraints.retain(|ends| ends.iter().all(|&end| can_pass(end)));
        let mut sides = triangulation::sides(on_grid, &constraints, can_pass);
        sides.retain(is_allowed);
        // The arcs of one vertex should be near in memory.
        let arcs = sides.iter().map(|&[a, b]| (a.min(b) as u32, [near[a].1, near[b].1]));
        Csr::group(near.len(), arcs).items
    }
}

/// The `roads` that have both ends among `vertices`, as the indexes of those ends.
fn roads_among(vertices: &[(Point, VertexId)], roads: &Lists<VertexId, VertexId>) -> Vec<[usize; 2]> {
    let index_of: FxHashMap<VertexId, usize> = vertices.iter().map(|&(_, vertex)| vertex).zip(0..).collect();
    let mut found = Vec::new();
    for (index, &(_, vertex)) in vertices.iter().enumerate() {
        found.extend(roads[vertex].iter().filter_map(|far_end| Some([index, *index_of.get(far_end)?])));
    }
    found
}

/// The nearest whole numbers, for coordinates that are not negative. `f64::round` is a call on most processors.
fn whole(point: Point) -> Point {
    Point::new((point.x + 0.5) as i64 as f64, (point.y + 0.5) as i64 as f64)
}
