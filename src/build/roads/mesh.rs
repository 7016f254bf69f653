//! The new arcs that a layer's routes can take: a constrained Delaunay triangulation of the nodes'
//! polygons and the earlier roads, refined by a lattice where it would be coarse.
//!
//! Blocks are triangulated apart, each with a margin of its neighbours, and give the arcs whose
//! middle they hold. Whether an arc is allowed depends on its distance to the nodes alone.

use rayon::prelude::*;
use spade::{ConstrainedDelaunayTriangulation, HasPosition, Point2, Triangulation};

use super::network::{NONE, Network, STATION_SPACING};
use crate::build::CLEARANCE;
use crate::build::region::{CELL, Cell, Region, block_of};
use crate::geometry::tile::WORLD;
use crate::geometry::{KdTree, Point, Rect, Segment};
use crate::graph::Csr;

/// A node's polygon. Its sides keep the clearance, and its corners fit between two nodes.
const CORNERS: u32 = 5;
const CORNER_RADIUS: f64 = 15.0;
/// Lattice points in each direction of a cell.
const LATTICE: u32 = 2;
/// A corner, or a lattice point, is left out this near to a vertex that is already there.
const CORNER_ROOM: f64 = 11.0;
const LATTICE_ROOM: f64 = 30.0;
const MARGIN: f64 = 64.0;
const LONGEST_ARC: f64 = 2.0 * MARGIN;

struct Vertex {
    at: Point2<f64>,
    number: u32,
}

impl HasPosition for Vertex {
    type Scalar = f64;
    fn position(&self) -> Point2<f64> {
        self.at
    }
}

/// Adds the mesh of `region` to `network`. `is_closed` tells the nodes that may get no more spokes.
pub fn add(network: &mut Network, region: &Region, layer: u8, is_closed: &(dyn Fn(u32) -> bool + Sync)) {
    let by_cell = |network: &Network| {
        let cells: Vec<Option<u32>> = network.points.par_iter().map(|&point| region.number_at(point)).collect();
        Csr::group(region.cells.len(), cells.iter().zip(0u32..).filter_map(|(cell, vertex)| Some(((*cell)?, vertex))))
    };
    let blocks: Vec<&[Cell]> = region.cells.chunk_by(|&a, &b| block_of(a) == block_of(b)).collect();
    let known = Mesher { network, region, vertices: by_cell(network) };
    let added: Vec<Vec<Point>> = blocks.par_iter().map(|cells| known.new_points(cells)).collect();
    added.into_iter().flatten().for_each(|point| _ = network.add_vertex(point, NONE));

    let short = |&&arc: &&u32| network.arc_segment(arc).length() <= STATION_SPACING * region.grid.pixel;
    let roads: Vec<[u32; 2]> =
        network.leaves.par_iter().filter(short).map(|&arc| network.arcs[arc as usize].ends).collect();
    let roads = Csr::group(network.points.len(), roads.iter().map(|&[a, b]| (a.min(b), a.max(b))));
    let all = Mesher { network, region, vertices: by_cell(network) };
    let arcs: Vec<Vec<[u32; 2]>> = blocks.par_iter().map(|cells| all.triangulate(cells, &roads, is_closed)).collect();
    arcs.into_iter().flatten().for_each(|ends| _ = network.add_arc(ends, layer));
}

struct Mesher<'a> {
    network: &'a Network,
    region: &'a Region,
    /// By cell.
    vertices: Csr<u32>,
}

impl Mesher<'_> {
    /// The vertices in `cells` or within the margin of their box, in rising order.
    fn vertices_near(&self, cells: &[Cell]) -> Vec<(Point, u32)> {
        let grid = self.region.grid;
        let rect =
            cells.iter().map(|&cell| grid.rect(cell)).fold(Rect::EMPTY, Rect::union).inflated(MARGIN * grid.pixel);
        let numbers =
            grid.covering(rect).filter_map(|cell| self.region.number(cell)).flat_map(|cell| &self.vertices[cell]);
        let mut near: Vec<_> =
            numbers.map(|&v| (self.network.points[v as usize], v)).filter(|(point, _)| rect.contains(*point)).collect();
        near.sort_unstable_by_key(|(_, vertex)| *vertex);
        near
    }

    fn new_points(&self, cells: &[Cell]) -> Vec<Point> {
        let grid = self.region.grid;
        let known = KdTree::new(self.vertices_near(cells));
        let mut points = Vec::new();
        for &cell in cells {
            let mut rng = fastrand::Rng::with_seed((cell.0 as u64).rotate_left(32) ^ cell.1 as u64);
            let mut offer = |point: Point, room: f64| {
                let point = point.snapped(grid.pixel);
                if WORLD.contains(point) && !known.any_within(point, room * grid.pixel, |_, _| true) {
                    points.push(point);
                }
            };
            let vertices = self.region.number(cell).map_or(&[][..], |number| &self.vertices[number]);
            for &center in vertices.iter().filter(|&&vertex| self.network.node_at[vertex as usize] != NONE) {
                let turn = rng.f64();
                for corner in 0..CORNERS {
                    let angle = (f64::from(corner) + turn) * std::f64::consts::TAU / f64::from(CORNERS);
                    offer(
                        self.network.points[center as usize] + Point::polar(CORNER_RADIUS * grid.pixel, angle),
                        CORNER_ROOM,
                    );
                }
            }
            for (row, column) in (0..LATTICE).flat_map(|row| (0..LATTICE).map(move |column| (row, column))) {
                // Alternate rows are shifted and all points shaken, so that routes have no favoured direction.
                let regular = Point::new(f64::from(column) + 0.25 + 0.5 * f64::from(row % 2), f64::from(row) + 0.5);
                let shaken = regular + Point::new(rng.f64() - 0.5, rng.f64() - 0.5) * 0.4;
                offer(grid.rect(cell).min + shaken * (CELL / f64::from(LATTICE) * grid.pixel), LATTICE_ROOM);
            }
        }
        points
    }

    fn triangulate(&self, cells: &[Cell], roads: &Csr<u32>, is_closed: &dyn Fn(u32) -> bool) -> Vec<[u32; 2]> {
        let (grid, network) = (self.region.grid, self.network);
        let near = self.vertices_near(cells);
        let origin = grid.rect(cells[0]).min;
        let vertex = |&(point, number): &(Point, u32)| {
            let local = (point - origin) / grid.pixel;
            Vertex { at: Point2::new(local.x, local.y), number }
        };
        let index_of = |vertex: u32| near.binary_search_by_key(&vertex, |entry| entry.1).ok();
        let constraints = near
            .iter()
            .enumerate()
            .flat_map(|(a, &(_, vertex))| roads[vertex].iter().filter_map(move |&b| Some([a, index_of(b)?])));
        let constraints = constraints.filter(|&[a, b]| near[a].0 != near[b].0).collect();
        // Roads that cross are no fault: one of them is just not followed by the mesh.
        let Ok(mesh) = ConstrainedDelaunayTriangulation::<Vertex>::try_bulk_load_cdt(
            near.iter().map(vertex).collect(),
            constraints,
            |_| {},
        ) else {
            return Vec::new();
        };
        let node_at = |vertex: u32| network.node_at[vertex as usize];
        let centers = KdTree::new(near.iter().copied().filter(|&(_, vertex)| node_at(vertex) != NONE).collect());
        let is_allowed = |ends: &[u32; 2]| {
            let segment: Segment = network.segment(*ends);
            // Nodes outside the region are unknown here, so an arc must keep its clearance inside it.
            let is_inside = || {
                grid.covering(segment.bounds().inflated(CLEARANCE * grid.pixel))
                    .all(|cell| self.region.number(cell).is_some())
            };
            block_of(grid.cell_at(segment.middle())) == block_of(cells[0])
                && segment.length() <= (LONGEST_ARC - 2.0 * CLEARANCE) * grid.pixel
                && !ends.iter().any(|&end| node_at(end) != NONE && is_closed(node_at(end)))
                && !centers.any_near(segment, CLEARANCE * grid.pixel, |_, center| !ends.contains(&center))
                && is_inside()
        };
        let free = mesh.undirected_edges().filter(|edge| !edge.is_constraint_edge());
        let mut arcs: Vec<[u32; 2]> =
            free.map(|edge| edge.vertices().map(|vertex| vertex.data().number)).filter(is_allowed).collect();
        arcs.sort_unstable();
        arcs
    }
}
