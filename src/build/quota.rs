//! Counting what meets each tile of one layer.
//!
//! A deep layer has too many tiles to list, and a long rail crosses too many. So the count is kept
//! in a quadtree that splits only where a tile holds more than the quota.

use rayon::prelude::*;

use crate::geometry::tile::{Tile, WINDOW, pixel};
use crate::geometry::{Point, Segment};

/// What comes this near to a tile, in pixels, is counted in it, so that rounding cannot tip a count.
const TOLERANCE: f64 = 0.05;
/// A tile with fewer items is not worth splitting on several threads.
const PARALLEL_FROM: usize = 20_000;

/// What meets one tile of the quadtree.
enum Count {
    /// A tile above the layer, all of whose tiles are within the quota.
    Sparse(Vec<Segment>),
    Split(Box<[Count; 4]>),
    /// A tile of the layer.
    Exact(usize),
}

#[derive(Clone, Copy)]
struct Rule {
    layer: u8,
    quota: usize,
    margin: f64,
}

pub struct Quota {
    root: Count,
    rule: Rule,
}

impl Quota {
    /// Starts with `items`, which count in the tiles within `radius` pixels.
    pub fn new(layer: u8, quota: usize, radius: f64, items: Vec<Segment>) -> Self {
        let rule = Rule { layer, quota, margin: (radius + TOLERANCE) * pixel(layer) };
        Self { root: Count::new(Tile::TOP, items, rule), rule }
    }

    pub fn raise_by(&mut self, more: usize) {
        self.rule.quota += more;
    }

    /// Adds all of `items`, or none if a tile would pass the quota.
    pub fn try_add(&mut self, items: &[Segment]) -> bool {
        for (index, &item) in items.iter().enumerate() {
            if !self.root.add(Tile::TOP, item, self.rule) {
                self.take_back(&items[..=index]);
                return false;
            }
        }
        true
    }

    /// Removes `items`, which must be the last that were added.
    fn take_back(&mut self, items: &[Segment]) {
        for &item in items.iter().rev() {
            self.root.remove_last(Tile::TOP, item, self.rule);
        }
    }

    /// Whether `new` may meet a tile that none of `old` does.
    pub fn reaches_new_tile(&self, new: Segment, old: &[Segment]) -> bool {
        /// Beyond this many tiles, listing them costs more than counting the segment twice.
        const LONGEST: f64 = 8.0;
        let Rule { layer, margin, .. } = self.rule;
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

    /// Whether the tile at `point` can take one more, as far as is known without splitting it.
    pub fn has_room(&self, point: Point) -> bool {
        let (target, mut count) = (Tile::at(self.rule.layer, point), &self.root);
        for layers_left in (0..self.rule.layer).rev() {
            let Count::Split(children) = count else { break };
            let is_in_far_half = |place: u32| (place >> layers_left) % 2 == 1;
            count = &children[quadrant(is_in_far_half(target.column), is_in_far_half(target.row))];
        }
        !matches!(count, Count::Exact(count) if *count >= self.rule.quota)
    }
}

impl Count {
    fn new(tile: Tile, items: Vec<Segment>, rule: Rule) -> Self {
        if tile.layer == rule.layer {
            return Self::Exact(items.len());
        }
        if items.len() <= rule.quota {
            return Self::Sparse(items);
        }
        let mut parts: [Vec<Segment>; 4] = Default::default();
        for item in items {
            children_met(tile, item, rule, |index, _| parts[index].push(item));
        }
        let mut children = [(); 4].map(|()| Self::Exact(0));
        let children_per_task = if parts.iter().map(Vec::len).sum::<usize>() > PARALLEL_FROM { 1 } else { 4 };
        let tasks = children.par_iter_mut().zip(parts).zip(tile.children()).with_min_len(children_per_task);
        tasks.for_each(|((child, items), tile)| *child = Self::new(tile, items, rule));
        Self::Split(Box::new(children))
    }

    fn is_within(&self, quota: usize) -> bool {
        match self {
            Self::Sparse(_) => true,
            Self::Split(children) => children.iter().all(|child| child.is_within(quota)),
            Self::Exact(count) => *count <= quota,
        }
    }

    /// Returns whether the tiles that `item` meets are still within the quota.
    fn add(&mut self, tile: Tile, item: Segment, rule: Rule) -> bool {
        match self {
            Self::Exact(count) => *count += 1,
            Self::Sparse(items) => {
                items.push(item);
                if items.len() > rule.quota {
                    *self = Self::new(tile, std::mem::take(items), rule);
                }
            }
            Self::Split(children) => {
                let mut fits = true;
                children_met(tile, item, rule, |index, child| fits &= children[index].add(child, item, rule));
                return fits;
            }
        }
        self.is_within(rule.quota)
    }

    fn remove_last(&mut self, tile: Tile, item: Segment, rule: Rule) {
        match self {
            Self::Exact(count) => *count -= 1,
            Self::Sparse(items) => _ = items.pop(),
            Self::Split(children) => {
                children_met(tile, item, rule, |index, child| children[index].remove_last(child, item, rule))
            }
        }
    }
}

#[inline]
fn children_met(tile: Tile, item: Segment, rule: Rule, mut visit: impl FnMut(usize, Tile)) {
    let (middle, bounds, children) = (tile.rect().center(), item.bounds().inflated(rule.margin), tile.children());
    let quadrant_of = |corner: Point| quadrant(corner.x > middle.x, corner.y > middle.y);
    let index = quadrant_of(bounds.min);
    if index == quadrant_of(bounds.max) {
        return visit(index, children[index]);
    }
    for (index, child) in children.into_iter().enumerate() {
        if child.meets(item, rule.margin) {
            visit(index, child);
        }
    }
}

/// A child's place in [`Tile::children`].
fn quadrant(is_in_far_column: bool, is_in_far_row: bool) -> usize {
    usize::from(is_in_far_column) + 2 * usize::from(is_in_far_row)
}
