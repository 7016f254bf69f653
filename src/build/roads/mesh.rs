//! The *mesh* is the new arcs that a layer's routes can take: a constrained Delaunay triangulation of the nodes'
//! polygons and the earlier roads, refined by a lattice where it would be coarse.
//!
//! Blocks are triangulated apart, each with a margin of its neighbours, and give the arcs whose
//! middle they hold. Whether an arc is allowed depends on its distance to the nodes alone.

use std::f64::consts::TAU;

use rayon::prelude::*;
use spade::{ConstrainedDelaunayTriangulation, HasPosition, Point2, Triangulation};

use super::network::{Network, STATION_SPACING};
use crate::build::CLEARANCE;
use crate::build::area::{Area, CELL, Cell, block_of};
use crate::build::handles::{Handle, Lists, RankId, VertexId};
use crate::geometry::tile::WORLD;
use crate::geometry::{KdTree, Point, Rect};
use crate::graph::Csr;

/// A node's polygon. Its sides keep the clearance, and its corners fit between two nodes.
const CORNERS: u32 = 5;
const CORNER_RADIUS: f64 = 15.0;
/// Lattice points in each direction of a cell.
const LATTICE: u32 = 2;
/// Each is shaken within this share of their spacing, so that routes have no favoured direction.
const LATTICE_SHAKE: f64 = 0.4;
/// A corner, or a lattice point, is left out this many pixels from a vertex that is already there.
const CORNER_ROOM: f64 = 11.0;
const LATTICE_ROOM: f64 = 30.0;
/// A block sees this many pixels of its neighbours.
const MARGIN: f64 = 64.0;
/// An arc whose middle is in a block then lies, with its clearance, within what the block sees.
const LONGEST_ARC: f64 = 2.0 * (MARGIN - CLEARANCE);

/// Tells the nodes that may get no more spokes.
type IsClosed<'a> = dyn Fn(RankId) -> bool + Sync + 'a;

struct MeshVertex {
    at: Point2<f64>,
    id: VertexId,
}

impl HasPosition for MeshVertex {
    type Scalar = f64;
    fn position(&self) -> Point2<f64> {
        self.at
    }
}

/// Adds the mesh of `area` to `network`.
pub fn add(network: &mut Network, area: &Area, layer: u8, is_closed: &IsClosed<'_>) {
    let blocks: Vec<&[Cell]> = area.cells.chunk_by(|&a, &b| block_of(a) == block_of(b)).collect();
    let mesher = Mesher::new(network, area);
    let points: Vec<Vec<Point>> = blocks.par_iter().map(|cells| mesher.new_points(cells)).collect();
    for point in points.into_iter().flatten() {
        network.add_vertex(point, None);
    }

    let roads = short_roads(network, area);
    let mesher = Mesher::new(network, area);
    let arcs: Vec<Vec<[VertexId; 2]>> =
        blocks.par_iter().map(|cells| mesher.new_arcs(cells, &roads, is_closed)).collect();
    for ends in arcs.into_iter().flatten() {
        network.add_arc(ends, layer);
    }
}

/// The roads between neighbouring stations, as the higher ends that each vertex leads to.
fn short_roads(network: &Network, area: &Area) -> Lists<VertexId, VertexId> {
    let leaves = network.leaves.par_iter().map(|&arc| network.arcs[arc].ends);
    let is_short = |&ends: &[VertexId; 2]| network.segment(ends).length() <= STATION_SPACING * area.grid.pixel;
    let roads: Vec<[VertexId; 2]> = leaves.filter(is_short).collect();
    Lists::group(network.points.len(), roads.iter().map(|&[a, b]| (a.min(b), a.max(b))))
}

struct Mesher<'a> {
    network: &'a Network,
    area: &'a Area,
    vertices_in_cell: Csr<VertexId>,
}

impl<'a> Mesher<'a> {
    fn new(network: &'a Network, area: &'a Area) -> Self {
        let cells: Vec<Option<u32>> = network.points.raw.par_iter().map(|&point| area.number_at(point)).collect();
        let inside = VertexId::range(0..cells.len()).zip(&cells).filter_map(|(vertex, &cell)| Some((cell?, vertex)));
        Self { network, area, vertices_in_cell: Csr::group(area.cells.len(), inside) }
    }

    /// The vertices in `cells` or within the margin of their box, in rising order.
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
        near.sort_unstable_by_key(|(_, vertex)| *vertex);
        near
    }

    /// The corners of the nodes' polygons in one block, and its lattice.
    fn new_points(&self, cells: &[Cell]) -> Vec<Point> {
        let grid = self.area.grid;
        let known = KdTree::new(self.vertices_near(cells));
        let mut points = Vec::new();
        let mut offer = |point: Point, room: f64| {
            let point = point.snapped(grid.pixel);
            if WORLD.contains(point) && !known.any_within(point, room * grid.pixel, |_, _| true) {
                points.push(point);
            }
        };
        for &cell in cells {
            let mut rng = fastrand::Rng::with_seed((cell.0 as u64).rotate_left(32) ^ cell.1 as u64);
            let vertices = self.area.number(cell).map_or(&[][..], |number| &self.vertices_in_cell[number]);
            for &center in vertices.iter().filter(|&&vertex| self.network.is_center(vertex)) {
                let turn = rng.f64();
                for corner in 0..CORNERS {
                    let angle = (f64::from(corner) + turn) * TAU / f64::from(CORNERS);
                    offer(self.network.points[center] + Point::polar(CORNER_RADIUS * grid.pixel, angle), CORNER_ROOM);
                }
            }
            for row in 0..LATTICE {
                for column in 0..LATTICE {
                    // Alternate rows are shifted by half a spacing, which makes triangles.
                    let shift = if row % 2 == 0 { 0.25 } else { 0.75 };
                    let regular = Point::new(f64::from(column) + shift, f64::from(row) + 0.5);
                    let shaken = regular + Point::new(rng.f64() - 0.5, rng.f64() - 0.5) * LATTICE_SHAKE;
                    offer(grid.rect(cell).min + shaken * (CELL / f64::from(LATTICE) * grid.pixel), LATTICE_ROOM);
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
        let (grid, network) = (self.area.grid, self.network);
        let near = self.vertices_near(cells);
        let mut arcs = self.triangulate(&near, grid.rect(cells[0]).min, roads);
        let centers = KdTree::new(near.into_iter().filter(|&(_, vertex)| network.is_center(vertex)).collect());
        arcs.retain(|&ends| {
            let segment = network.segment(ends);
            block_of(grid.cell_at(segment.middle())) == block_of(cells[0])
                && segment.length() <= LONGEST_ARC * grid.pixel
                && !ends.iter().any(|&end| network.node_at[end].is_some_and(is_closed))
                && !centers.any_near(segment, CLEARANCE * grid.pixel, |_, center| !ends.contains(&center))
                // Nodes outside the area are unknown here, so an arc must keep its clearance inside it.
                && self.area.encloses(segment.bounds().inflated(CLEARANCE * grid.pixel))
        });
        arcs.sort_unstable();
        arcs
    }

    /// The sides of the triangles between `vertices`, other than the `roads` that they follow.
    fn triangulate(
        &self,
        vertices: &[(Point, VertexId)],
        origin: Point,
        roads: &Lists<VertexId, VertexId>,
    ) -> Vec<[VertexId; 2]> {
        let mut constraints = Vec::new();
        for (index, &(point, vertex)) in vertices.iter().enumerate() {
            for &far_end in &roads[vertex] {
                if let Ok(far_index) = vertices.binary_search_by_key(&far_end, |(_, vertex)| *vertex)
                    && vertices[far_index].0 != point
                {
                    constraints.push([index, far_index]);
                }
            }
        }
        let in_pixels = |&(point, id): &(Point, VertexId)| {
            let local = (point - origin) / self.area.grid.pixel;
            MeshVertex { at: Point2::new(local.x, local.y), id }
        };
        // Roads that cross are no fault: one of them is just not followed by the mesh.
        let on_crossing = |_| {};
        let vertices = vertices.iter().map(in_pixels).collect();
        let Ok(mesh) =
            ConstrainedDelaunayTriangulation::<MeshVertex>::try_bulk_load_cdt(vertices, constraints, on_crossing)
        else {
            return Vec::new();
        };
        let free = mesh.undirected_edges().filter(|edge| !edge.is_constraint_edge());
        free.map(|edge| edge.vertices().map(|vertex| vertex.data().id)).collect()
    }
}
