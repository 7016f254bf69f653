//! Counting what meets each tile of one layer.

use std::sync::atomic::AtomicU32;
use std::sync::atomic::Ordering::Relaxed;

use rayon::prelude::*;

use super::quota_tree::{Count, CountingRule, children_met};
use graphmaps_graph::geometry::tile::{Tile, WINDOW, pixel};
use graphmaps_graph::geometry::{Point, Segment};

/// What comes this near to a tile, in pixels, is counted in it, so that rounding cannot tip a count.
const TOLERANCE: f64 = 0.05;
/// A layer's tiles are listed if they are no more than so many, or than so many for each item.
const FEW_TILES: u64 = 1 << 14;
const TILES_PER_ITEM: u64 = 4;

pub struct Quota {
    counts: Counts,
    rule: CountingRule,
}

enum Counts {
    /// For each tile, row by row.
    Listed(Vec<AtomicU32>),
    Tree(Count),
}

impl Quota {
    /// Starts with `items`, which count in the tiles within `radius` pixels.
    pub fn new(layer: u8, quota: usize, radius: f64, items: impl IndexedParallelIterator<Item = Segment>) -> Self {
        let rule = CountingRule { layer, quota, margin: (radius + TOLERANCE) * pixel(layer) };
        let tiles = 1u64 << (2 * layer);
        if tiles > FEW_TILES.max(TILES_PER_ITEM * items.len() as u64) {
            return Self { counts: Counts::Tree(Count::new(Tile::TOP, items.collect(), rule)), rule };
        }
        let counts: Vec<AtomicU32> = (0..tiles).map(|_| AtomicU32::new(0)).collect();
        items.for_each(|item| for_each_tile(item, rule, &mut |tile| _ = counts[tile].fetch_add(1, Relaxed)));
        Self { counts: Counts::Listed(counts), rule }
    }

    pub fn raise_by(&mut self, more: usize) {
        self.rule.quota += more;
    }

    /// Adds all of `items`, or none if a tile would pass the quota.
    pub fn try_add(&mut self, items: &[Segment]) -> bool {
        for (index, &item) in items.iter().enumerate() {
            if !self.add(item) {
                self.take_back(&items[..=index]);
                return false;
            }
        }
        true
    }

    /// Returns whether the tiles that `item` meets are still within the quota.
    fn add(&mut self, item: Segment) -> bool {
        let rule = self.rule;
        let mut fits = true;
        match &mut self.counts {
            Counts::Tree(root) => fits = root.add(Tile::TOP, item, rule),
            Counts::Listed(counts) => for_each_tile(item, rule, &mut |tile| {
                *counts[tile].get_mut() += 1;
                fits &= *counts[tile].get_mut() as usize <= rule.quota;
            }),
        }
        fits
    }

    /// Removes `items`, which must be the last that were added.
    fn take_back(&mut self, items: &[Segment]) {
        for &item in items.iter().rev() {
            match &mut self.counts {
                Counts::Tree(root) => root.remove_last(Tile::TOP, item, self.rule),
                Counts::Listed(counts) => for_each_tile(item, self.rule, &mut |tile| *counts[tile].get_mut() -= 1),
            }
        }
    }

    /// Whether `new` may meet a tile that none of `old` does.
    pub fn reaches_new_tile(&self, new: Segment, old: &[Segment]) -> bool {
        /// Beyond this many tiles, listing them costs more than counting the segment twice.
        const LONGEST: f64 = 8.0;
        let CountingRule { layer, margin, .. } = self.rule;
        let is_uncounted = |tile: Tile| tile.meets(new, margin) && !old.iter().any(|&old| tile.meets(old, margin));
        new.length() > LONGEST * WINDOW.x * pixel(layer)
            || Tile::covering(layer, new.bounds().inflated(margin)).any(is_uncounted)
    }

    /// The rails that must be counted again if the junction that joins `far_ends` moves.
    pub fn uncounted_after_move(&self, from: Point, to: Point, far_ends: impl Iterator<Item = Point>) -> Vec<Segment> {
        far_ends
            .filter(|&end| self.reaches_new_tile(Segment::new(to, end), &[Segment::new(from, end)]))
            .map(|end| Segment::new(to, end))
            .collect()
    }

    /// Whether the tile at `point` can take one more, as far as is quick to tell.
    pub fn has_room(&self, point: Point) -> bool {
        let tile = Tile::at(self.rule.layer, point);
        match &self.counts {
            Counts::Tree(root) => root.has_room(tile, self.rule),
            Counts::Listed(counts) => (counts[place_of(tile)].load(Relaxed) as usize) < self.rule.quota,
        }
    }
}

fn place_of(tile: Tile) -> usize {
    (tile.row as usize) << tile.layer | tile.column as usize
}

/// Visits the place in the list of each tile that `item` counts in.
fn for_each_tile(item: Segment, rule: CountingRule, visit: &mut impl FnMut(usize)) {
    fn descend(tile: Tile, item: Segment, rule: CountingRule, visit: &mut impl FnMut(usize)) {
        if tile.layer == rule.layer {
            return visit(place_of(tile));
        }
        children_met(tile, item, rule, |_, child| descend(child, item, rule, visit));
    }
    let bounds = item.bounds().inflated(rule.margin);
    let (low, high) = (Tile::at(rule.layer, bounds.min), Tile::at(rule.layer, bounds.max));
    // So many layers up, one tile holds all of it.
    let up = u32::BITS - ((low.column ^ high.column) | (low.row ^ high.row)).leading_zeros();
    descend(Tile { layer: rule.layer - up as u8, column: low.column >> up, row: low.row >> up }, item, rule, visit);
}

#[cfg(test)]
mod tests {
    use super::*;
    use graphmaps_graph::geometry::tile::WORLD;

    #[test]
    fn the_list_and_the_tree_admit_the_same() {
        let mut rng = fastrand::Rng::with_seed(1);
        let none = rayon::iter::empty();
        let mut listed = Quota::new(5, 6, 6.0, none);
        let mut tree = Quota { counts: Counts::Tree(Count::Sparse(Vec::new())), rule: listed.rule };
        let mut admitted = 0;
        for _ in 0..3000 {
            let items = [(); 2].map(|()| {
                let from = WORLD.max.stretched(Point::new(rng.f64(), rng.f64()));
                Segment::new(
                    from,
                    WORLD.clamp(from + Point::polar(rng.f64().powi(5) * 200.0 * pixel(0), 7.0 * rng.f64())),
                )
            });
            let fits = listed.try_add(&items);
            assert_eq!(fits, tree.try_add(&items));
            admitted += usize::from(fits);
        }
        assert!((500..2500).contains(&admitted), "{admitted}");
    }
}
