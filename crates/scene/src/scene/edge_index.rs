//! An index of edges by where they run. A long edge crosses most boxes, so a tree of boxes would rule out few.
//!
//! A *bucket* is some edges that start near each other and end near each other. All lie close to its middle line.

use rayon::prelude::*;

use graphmaps_graph::csr::filled;
use graphmaps_graph::geometry::tile::WORLD;
use graphmaps_graph::geometry::{Point, Rect, Segment};

const EDGES_PER_BUCKET: usize = 64;

#[derive(Clone, Debug, PartialEq)]
pub struct EdgeIndex {
    /// Bucket by bucket.
    edges: Vec<u32>,
    /// For each bucket, its middle line, and how far from that its edges can be along each axis.
    shapes: Vec<(Segment, Point)>,
}

impl EdgeIndex {
    /// Of those edges below `count` that are `wanted`. An edge lies between the two boxes that `ends` gives for it.
    /// `prefetch` hears of some edges before their ends are asked for.
    pub fn new(
        count: u32,
        wanted: impl Fn(u32) -> bool + Sync,
        ends: impl Fn(u32) -> [Rect; 2] + Sync,
        prefetch: impl Fn(&[u32]) + Sync,
    ) -> Self {
        let in_order = |edge: u32| {
            let [a, b] = ends(edge);
            if a.center().x <= b.center().x { [a, b] } else { [b, a] }
        };
        const UNWANTED: u64 = u64::MAX;
        let mut keys: Vec<u64> = filled(UNWANTED, count as usize);
        keys.par_chunks_mut(EDGES_PER_BUCKET).enumerate().for_each(|(number, keys)| {
            let edges: [u32; EDGES_PER_BUCKET] =
                std::array::from_fn(|place| (number * EDGES_PER_BUCKET + place) as u32);
            prefetch(&edges[..keys.len()]);
            for (key, edge) in keys.iter_mut().zip(edges).filter(|&(_, edge)| wanted(edge)) {
                *key = u64::from(place_of(in_order(edge))) << 32 | u64::from(edge);
            }
        });
        keys.par_sort_unstable();
        keys.truncate(keys.partition_point(|&key| key != UNWANTED));
        let edges: Vec<u32> = keys.into_par_iter().map(|key| key as u32).collect();
        let shape = |edges: &[u32]| {
            prefetch(edges);
            let widened = |[a, b]: [Rect; 2], [from, to]: [Rect; 2]| [a.union(from), b.union(to)];
            let [from, to] = edges.iter().map(|&edge| in_order(edge)).fold([Rect::EMPTY; 2], widened);
            (Segment::new(from.center(), to.center()), from.size().max(to.size()) * 0.5)
        };
        Self { shapes: edges.par_chunks(EDGES_PER_BUCKET).map(shape).collect(), edges }
    }

    /// The buckets that may have an edge that meets `rect`.
    pub fn meeting(&self, rect: Rect) -> Vec<&[u32]> {
        let may_meet =
            |&(middle, reach): &(Segment, Point)| middle.meets(Rect::new(rect.min - reach, rect.max + reach));
        let all = self.shapes.iter().zip(self.edges.chunks(EDGES_PER_BUCKET));
        all.filter(|(shape, _)| may_meet(shape)).map(|(_, edges)| edges).collect()
    }
}

/// A byte for each coordinate of both ends, with their bits dealt out in turn. Like edges get near numbers.
fn place_of(ends: [Rect; 2]) -> u32 {
    let coordinates = ends.map(|end| (end.center() * (256.0 / WORLD.max.x)).array());
    let spread = |byte: u8| {
        [(12, 0x000f_000f), (6, 0x0303_0303), (3, 0x1111_1111)]
            .into_iter()
            .fold(u32::from(byte), |bits, (shift, mask)| (bits | bits << shift) & mask)
    };
    coordinates.as_flattened().iter().fold(0, |place, &coordinate| place << 1 | spread(coordinate as u8))
}

#[cfg(test)]
mod tests {
    use super::*;
    use graphmaps_graph::geometry::tile::Tile;

    #[test]
    fn a_small_tile_gets_all_its_edges_and_few_others() {
        let mut rng = fastrand::Rng::with_seed(1);
        let mut point = || WORLD.max.stretched(Point::new(rng.f64(), rng.f64()));
        let lines: Vec<Segment> = (0..200_000).map(|_| Segment::new(point(), point())).collect();
        let ends = |edge: u32| [lines[edge as usize].from, lines[edge as usize].to].map(Rect::at);
        let buckets = EdgeIndex::new(lines.len() as u32, |_| true, ends, |_| {});
        for layer in [0, 3, 6, 9] {
            let rect = Tile::at(layer, point()).rect();
            let found = buckets.meeting(rect).concat();
            let meeting = found.iter().filter(|&&edge| lines[edge as usize].meets(rect)).count();
            assert_eq!(meeting, lines.iter().filter(|line| line.meets(rect)).count());
            assert!(layer < 6 || found.len() < lines.len() / 2, "{} at layer {layer}", found.len());
        }
    }
}
