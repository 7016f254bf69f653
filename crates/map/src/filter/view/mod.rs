//! The dots, labels and lines of one view of a filtered map. They are worked out when the view first shows.

pub(super) mod labels;
mod lines;
mod rails;

use crate::Map;
use crate::map::label;
use crate::map::styled::EdgeMix;
use crate::map::{MapNode, Rail};
use graphmaps_graph::geometry::tile::{WINDOW, pixel};
use graphmaps_graph::geometry::{Point, Rect};
use graphmaps_graph::{Progress, Result};

/// The four tiles of a layer round one corner. They hold any view whose middle is nearest to that corner.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Block {
    pub layer: u8,
    corner: [u32; 2],
}

impl Block {
    pub fn round(layer: u8, middle: Point) -> Self {
        let size = WINDOW * pixel(layer);
        // A block on the border of the map would hold only half as much.
        let last = ((1u64 << layer) - 1).max(1) as u32;
        Self {
            layer,
            corner: [middle.x / size.x, middle.y / size.y].map(|place| (place.round() as u32).clamp(1, last)),
        }
    }

    pub fn rect(self) -> Rect {
        let size = WINDOW * pixel(self.layer);
        Rect::centered(size.stretched(Point::new(self.corner[0].into(), self.corner[1].into())), size * 2.0)
    }
}

pub struct BlockContent {
    /// By rank, with those whose labels can reach into it.
    pub nodes: Vec<MapNode>,
    /// Each carries a visible edge, and comes with what a style needs to know of all that it carries.
    pub rails: Vec<(Rail, EdgeMix)>,
}

impl Map {
    /// What this [filtered](Map::filtered) map shows in `block`.
    pub fn block(&self, block: Block, progress: &Progress) -> Result<BlockContent> {
        let details = self.details()?;
        let extra = if details.styled().sizes.is_some() { label::MOST_EXTRA_GAP } else { 0.0 };
        let reach = Point::new(label::REACH_X + extra, label::REACH_Y + extra) * pixel(block.layer);
        let near = Rect::new(block.rect().min - reach, block.rect().max + reach);
        let mut shown = Vec::new();
        details.tree.for_each_in(near, |_, node| shown.push(node));
        shown.retain(|&node| details.places[node as usize].layer <= block.layer);
        shown.sort_by_key(|&node| details.places[node as usize].rank);
        let (nodes, rails) = rayon::join(
            || labels::labelled(self, &shown, block.layer, near),
            || lines::find(self, &shown, block, progress),
        );
        Ok(BlockContent { nodes: nodes?, rails: rails? })
    }
}
