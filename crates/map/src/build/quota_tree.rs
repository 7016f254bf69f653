//! Counting what meets each tile of a layer that has too many tiles to list, and in which a long rail crosses too many.
//!
//! The count is kept in a quadtree that splits only where a tile holds more than the quota.

use rayon::prelude::*;

use graphmaps_graph::geometry::tile::Tile;
use graphmaps_graph::geometry::{Point, Segment};

/// A tile with fewer items is not worth splitting on several threads.
const PARALLEL_FROM: usize = 20_000;

/// What meets one tile of the quadtree.
pub enum Count {
    /// A tile above the layer, all of whose tiles are within the quota.
    Sparse(Vec<Segment>),
    Split(Box<[Count; 4]>),
    /// A tile of the layer.
    Exact(usize),
}

#[derive(Clone, Copy)]
pub struct CountingRule {
    pub layer: u8,
    pub quota: usize,
    /// An item counts in the tiles that it comes this near to.
    pub margin: f64,
}

impl Count {
    pub fn new(tile: Tile, items: Vec<Segment>, rule: CountingRule) -> Self {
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

    /// Whether the `target` tile can take one more, as far as is known without splitting it.
    pub fn has_room(&self, target: Tile, rule: CountingRule) -> bool {
        let mut count = self;
        for layers_left in (0..rule.layer).rev() {
            let Self::Split(children) = count else { break };
            let is_in_far_half = |place: u32| (place >> layers_left) % 2 == 1;
            count = &children[quadrant(is_in_far_half(target.column), is_in_far_half(target.row))];
        }
        !matches!(count, Self::Exact(count) if *count >= rule.quota)
    }

    fn is_within(&self, quota: usize) -> bool {
        match self {
            Self::Sparse(_) => true,
            Self::Split(children) => children.iter().all(|child| child.is_within(quota)),
            Self::Exact(count) => *count <= quota,
        }
    }

    /// Returns whether the tiles that `item` meets are still within the quota.
    pub fn add(&mut self, tile: Tile, item: Segment, rule: CountingRule) -> bool {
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

    pub fn remove_last(&mut self, tile: Tile, item: Segment, rule: CountingRule) {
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
pub fn children_met(tile: Tile, item: Segment, rule: CountingRule, mut visit: impl FnMut(usize, Tile)) {
    let middle = tile.rect().center();
    let bounds = item.bounds().inflated(rule.margin);
    let children = tile.children();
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
