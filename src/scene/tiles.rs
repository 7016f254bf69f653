//! The parts of a map that are in memory, and which of them a view needs.

use rstar::RTree;
use rstar::primitives::{GeomWithData, Rectangle};
use rustc_hash::FxHashMap;

use super::camera::Camera;
use super::coloring::Palette;
use super::hints::{self, Hint};
use crate::geometry::Rect;
use crate::geometry::tile::{MAX_LAYERS, Tile};
use crate::map::{Directory, Entry, MapNode, Rail, Summary};
use crate::{Map, Result};

/// Parts beyond this many bytes are dropped, least recently used first.
const MEMORY: usize = 192 << 20;
/// How far outside a view, in pixels, a node can be whose label reaches into it.
pub const LABEL_REACH: f64 = crate::map::label::WIDEST + 12.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Key {
    Directory(u8),
    /// A layer, and a chunk's number in it.
    Nodes(u8, u32),
    Rails(u8, u32),
    /// A tile, the deepest layer that shows, and the palette's edition.
    Hint(Tile, u8, u32),
}

/// Items under an R-tree of their boxes.
pub struct Indexed<T> {
    items: Vec<T>,
    tree: RTree<GeomWithData<Rectangle<[f64; 2]>, u32>>,
}

impl<T> Indexed<T> {
    pub fn new(items: Vec<T>, bounds: impl Fn(&T) -> Rect) -> Self {
        let boxes = items.iter().zip(0..).map(|(item, index)| GeomWithData::new(bounds(item).envelope().into(), index));
        Self { tree: RTree::bulk_load(boxes.collect()), items }
    }

    pub fn meeting(&self, rect: Rect) -> impl Iterator<Item = (u32, &T)> {
        self.tree
            .locate_in_envelope_intersecting(rect.envelope())
            .map(|found| (found.data, &self.items[found.data as usize]))
    }
}

pub enum Part {
    Directory { nodes: Indexed<Entry>, rails: Indexed<Entry> },
    Nodes(Indexed<MapNode>),
    Rails(Indexed<Rail>),
    Hint(Hint),
}

impl Part {
    fn bytes(&self) -> usize {
        200 + match self {
            Self::Directory { nodes, rails } => 120 * (nodes.items.len() + rails.items.len()),
            Self::Nodes(nodes) => 200 * nodes.items.len(),
            Self::Rails(rails) => 120 * rails.items.len(),
            Self::Hint(Hint::Shapes { lines, dots }) => 40 * lines.len() + 24 * dots.len(),
            Self::Hint(Hint::Image(image)) => image.len(),
        }
    }
}

/// A part, with what is needed to load it.
#[derive(Clone, Copy, PartialEq)]
pub enum Request {
    Directory(u8),
    Nodes(u8, u32, Entry),
    Rails(u8, u32, Entry),
    Hint(Tile, u8, u32),
}

impl Request {
    pub fn key(&self) -> Key {
        match *self {
            Self::Directory(layer) => Key::Directory(layer),
            Self::Nodes(layer, chunk, _) => Key::Nodes(layer, chunk),
            Self::Rails(layer, chunk, _) => Key::Rails(layer, chunk),
            Self::Hint(tile, layer, edition) => Key::Hint(tile, layer, edition),
        }
    }

    pub fn load(&self, map: &Map, palette: &Palette) -> Result<Part> {
        Ok(match *self {
            Self::Directory(layer) => {
                let Directory { nodes, rails } = map.directory(layer)?;
                Part::Directory {
                    nodes: Indexed::new(nodes, |entry| entry.bounds),
                    rails: Indexed::new(rails, |entry| entry.bounds),
                }
            }
            Self::Nodes(layer, _, entry) => {
                Part::Nodes(Indexed::new(map.node_chunk(layer, &entry)?, |node| Rect::at(node.place.position)))
            }
            Self::Rails(layer, _, entry) => {
                Part::Rails(Indexed::new(map.rail_chunk(layer, &entry)?, |rail| rail.segment.bounds()))
            }
            Self::Hint(tile, layer, _) => Part::Hint(hints::draw(map, palette, tile, layer)?),
        })
    }
}

#[derive(Default)]
pub struct Tiles {
    /// Each with the frame that last wanted it.
    parts: FxHashMap<Key, (Part, u64)>,
    frame: u64,
    bytes: usize,
}

impl Tiles {
    pub fn get(&self, key: Key) -> Option<&Part> {
        self.parts.get(&key).map(|(part, _)| part)
    }

    /// Adds `part`, and returns the parts that had to make room.
    pub fn insert(&mut self, key: Key, part: Part) -> Vec<Part> {
        self.bytes += part.bytes();
        let mut dropped: Vec<Part> =
            self.parts.insert(key, (part, self.frame)).into_iter().map(|(old, _)| old).collect();
        self.bytes -= dropped.iter().map(Part::bytes).sum::<usize>();
        if self.bytes > MEMORY {
            let mut idle: Vec<(u64, Key)> = self
                .parts
                .iter()
                .map(|(&key, (_, used))| (*used, key))
                .filter(|(used, _)| *used < self.frame)
                .collect();
            idle.sort_unstable_by(|a, b| b.cmp(a));
            while let Some((part, _)) =
                idle.pop().filter(|_| self.bytes > MEMORY / 4 * 3).and_then(|(_, key)| self.parts.remove(&key))
            {
                self.bytes -= part.bytes();
                dropped.push(part);
            }
        }
        dropped
    }

    /// Keeps the parts of `wanted` that are here, and returns the others.
    pub fn missing(&mut self, mut wanted: Vec<Request>) -> Vec<Request> {
        self.frame += 1;
        wanted.retain(|request| self.parts.get_mut(&request.key()).map(|(_, used)| *used = self.frame).is_none());
        wanted
    }

    /// The directories of the layers up to `last`, and those of their chunks that reach into `camera`'s view.
    pub fn chunks_for(&self, camera: &Camera, margin: f64, last: u8) -> Vec<Request> {
        let rect = camera.viewport().inflated(margin * camera.pixel());
        let mut wanted = Vec::new();
        for layer in 0..=last {
            wanted.push(Request::Directory(layer));
            if let Some(Part::Directory { nodes, rails }) = self.get(Key::Directory(layer)) {
                let reach = rect.inflated(LABEL_REACH * camera.pixel());
                wanted.extend(nodes.meeting(reach).map(|(chunk, &entry)| Request::Nodes(layer, chunk, entry)));
                wanted.extend(rails.meeting(rect).map(|(chunk, &entry)| Request::Rails(layer, chunk, entry)));
            }
        }
        wanted
    }
}

/// The hint tiles of a view on a screen with `scale` device pixels for each of its own.
pub fn hints_for(camera: &Camera, scale: f64, summary: &Summary, palette: &Palette, edition: u32) -> Vec<Request> {
    let layer = summary.layer_at(camera.zoom());
    // Larger pictures would need more tiles than are worth their sharpness.
    let level = (camera.detail * scale.min(1.5) * if palette.edges.is_some() { 1.3 } else { 1.0 })
        .log2()
        .round()
        .min(camera.zoom().log2().max(0.0) + 2.5);
    let tiles = Tile::covering((level.max(0.0) as u8).min(MAX_LAYERS - 1), camera.viewport());
    tiles
        .filter(|_| layer < summary.last_layer() || palette.edges.is_some())
        .map(|tile| Request::Hint(tile, layer, edition))
        .collect()
}
