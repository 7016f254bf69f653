//! The parts of a map that are in memory, and which of them a view needs.

use rayon::prelude::*;
use rstar::RTree;
use rstar::primitives::{GeomWithData, Rectangle};
use rustc_hash::{FxHashMap, FxHashSet};

use super::camera::Camera;
use super::hints::{self, Hint};
use super::look::Look;
use graphmaps_graph::geometry::tile::{MAX_LAYERS, Tile};
use graphmaps_graph::geometry::{Point, Rect};
use graphmaps_graph::{Progress, Result};
use graphmaps_map::Map;
use graphmaps_map::filter::view::{Block, BlockContent};
use graphmaps_map::map::{ChunkEntry, Directory, MapNode, Rail, Summary, label};

/// Parts beyond this many bytes are dropped, least recently used first.
const MEMORY: usize = 192 << 20;
/// What is left after that. Dropping more than is needed means that it is seldom done.
const MEMORY_AFTER_DROPPING: usize = MEMORY / 4 * 3;
/// Hints follow a screen's density only this far, and lie at most this many levels below the zoom.
/// Beyond either, they would need more tiles than their sharpness is worth.
const MOST_HINT_PIXEL_RATIO: f64 = 1.5;
const MOST_LEVELS_BELOW_ZOOM: f64 = 2.5;
/// Stretched lines blur more than specks do, so the whole graph takes finer tiles this much sooner.
const WHOLE_GRAPH_SHARPNESS: f64 = 1.3;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum PartKey {
    Directory(u8),
    /// A layer, and a chunk's number in it.
    Nodes(u8, u32),
    Rails(u8, u32),
    /// In a filtered map, in place of those.
    Block(Block),
    /// A tile, the deepest layer that shows, and the look's edition.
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

pub enum MapPart {
    Directory { nodes: Indexed<ChunkEntry>, rails: Indexed<ChunkEntry> },
    Nodes(Indexed<MapNode>),
    Rails(Indexed<Rail>),
    Block(BlockContent),
    Hint(Hint),
}

impl MapPart {
    /// Roughly, with each item's text and its share of the R-tree.
    fn bytes(&self) -> usize {
        200 + match self {
            Self::Directory { nodes, rails } => 120 * (nodes.items.len() + rails.items.len()),
            Self::Nodes(nodes) => 200 * nodes.items.len(),
            Self::Rails(rails) => 120 * rails.items.len(),
            Self::Block(content) => 200 * content.nodes.len() + 110 * content.rails.len(),
            Self::Hint(Hint::Shapes(shapes)) => 40 * shapes.lines.len() + 24 * shapes.dots.len(),
            Self::Hint(Hint::Image(image)) => image.len(),
        }
    }
}

/// A part, with what is needed to load it.
#[derive(Clone, Copy, PartialEq)]
pub enum PartRequest {
    Directory(u8),
    Nodes(u8, u32, ChunkEntry),
    Rails(u8, u32, ChunkEntry),
    Block(Block),
    Hint(Tile, u8, u32),
    /// A rough hint for the whole map, until its details have been read.
    FirstSpecks,
}

impl PartRequest {
    pub fn key(&self) -> PartKey {
        match *self {
            Self::Directory(layer) => PartKey::Directory(layer),
            Self::Nodes(layer, chunk, _) => PartKey::Nodes(layer, chunk),
            Self::Rails(layer, chunk, _) => PartKey::Rails(layer, chunk),
            Self::Block(block) => PartKey::Block(block),
            Self::Hint(tile, layer, edition) => PartKey::Hint(tile, layer, edition),
            // No look has this edition, so the real hints fade in over it.
            Self::FirstSpecks => PartKey::Hint(Tile::TOP, 0, u32::MAX),
        }
    }

    pub fn load(&self, map: &Map, look: &Look, progress: &Progress) -> Result<MapPart> {
        Ok(match *self {
            Self::Directory(layer) => {
                let Directory { nodes, rails } = map.directory(layer)?;
                MapPart::Directory {
                    nodes: Indexed::new(nodes, |entry| entry.bounds),
                    rails: Indexed::new(rails, |entry| entry.bounds),
                }
            }
            Self::Nodes(layer, _, entry) => {
                MapPart::Nodes(Indexed::new(map.node_chunk(layer, &entry)?, |node| Rect::at(node.place.position)))
            }
            Self::Rails(layer, _, entry) => {
                MapPart::Rails(Indexed::new(map.rail_chunk(layer, &entry)?, |rail| rail.segment.bounds()))
            }
            Self::Block(block) => MapPart::Block(map.block(block, progress)?),
            Self::Hint(tile, layer, _) => MapPart::Hint(hints::draw(map, look, tile, layer, progress)?),
            Self::FirstSpecks => MapPart::Hint(hints::first_specks(map, look)?),
        })
    }
}

#[derive(Default)]
pub struct Tiles {
    /// Each with the frame that last wanted it.
    parts: FxHashMap<PartKey, (MapPart, u64)>,
    /// Hints of an earlier map, which show until their own have been drawn.
    stand_ins: FxHashSet<PartKey>,
    frame: u64,
    bytes: usize,
}

impl Tiles {
    pub fn get(&self, key: PartKey) -> Option<&MapPart> {
        self.parts.get(&key).map(|(part, _)| part)
    }

    /// Adds `part`, and returns the parts that had to make room.
    pub fn insert(&mut self, key: PartKey, part: MapPart) -> Vec<MapPart> {
        self.bytes += part.bytes();
        let mut dropped = Vec::from_iter(self.remove(key));
        self.parts.insert(key, (part, self.frame));
        if self.bytes > MEMORY {
            for key in self.idle_longest_first() {
                if self.bytes <= MEMORY_AFTER_DROPPING {
                    break;
                }
                dropped.extend(self.remove(key));
            }
        }
        dropped
    }

    /// Lets the hints in the `earlier` tiles stand in for those of these `hints` that are missing here.
    pub fn borrow_hints(&mut self, earlier: &Self, hints: &[PartRequest]) {
        for key in hints.iter().map(PartRequest::key) {
            if let (None, Some(MapPart::Hint(hint))) = (self.get(key), earlier.get(key)) {
                self.insert(key, MapPart::Hint(hint.clone()));
                self.stand_ins.insert(key);
            }
        }
    }

    pub fn is_stand_in(&self, key: PartKey) -> bool {
        self.stand_ins.contains(&key)
    }

    fn remove(&mut self, key: PartKey) -> Option<MapPart> {
        let (part, _) = self.parts.remove(&key)?;
        self.stand_ins.remove(&key);
        self.bytes -= part.bytes();
        Some(part)
    }

    /// The parts that the present frame does not want.
    fn idle_longest_first(&self) -> Vec<PartKey> {
        let mut idle: Vec<(u64, PartKey)> = self.parts.iter().map(|(&key, &(_, wanted_in))| (wanted_in, key)).collect();
        idle.retain(|&(wanted_in, _)| wanted_in < self.frame);
        idle.sort_unstable();
        idle.into_iter().map(|(_, key)| key).collect()
    }

    /// Starts a frame: keeps the parts of `wanted` that are here, and returns the others.
    pub fn missing(&mut self, wanted: Vec<PartRequest>) -> Vec<PartRequest> {
        self.frame += 1;
        let mut missing = Vec::new();
        for request in wanted {
            match self.parts.get_mut(&request.key()) {
                Some((_, wanted_in)) => *wanted_in = self.frame,
                None => missing.push(request),
            }
            missing.extend(self.is_stand_in(request.key()).then_some(request));
        }
        missing
    }

    /// All that a view of `map` needs, with these `hints`. This waits for it, and uses all threads.
    pub fn for_view(
        map: &Map,
        camera: &Camera,
        look: &Look,
        hints: &[PartRequest],
        progress: &Progress,
    ) -> Result<Self> {
        let mut tiles = Self::default();
        // The first pass loads the directories, which tell the second what else there is.
        for _ in 0..2 {
            let wanted = [&tiles.parts_for(camera, map, 0.0, map.summary().layer_at(camera.zoom())), hints].concat();
            let load = |request: PartRequest| Ok((request.key(), request.load(map, look, progress)?));
            let parts: Vec<_> =
                tiles.missing(wanted).into_par_iter().with_max_len(1).map(load).collect::<Result<_>>()?;
            for (key, part) in parts {
                tiles.insert(key, part);
            }
        }
        Ok(tiles)
    }

    /// What holds the nodes and rails of `layer` for `camera`'s view. A whole map has them for a `margin` round it too.
    pub fn parts_for(&self, camera: &Camera, map: &Map, margin: f64, layer: u8) -> Vec<PartRequest> {
        match map.visible() {
            Some(_) => vec![PartRequest::Block(Block::round(layer, camera.center))],
            None => self.chunks_for(camera, map.summary(), margin, layer),
        }
    }

    /// What the view will need next, if it zooms in or moves by `margin` pixels.
    pub fn parts_ahead(&self, camera: &Camera, map: &Map, margin: f64) -> Vec<PartRequest> {
        let layer = map.summary().layer_at(camera.zoom());
        let mut wanted = self.parts_for(camera, map, 0.0, (layer + 1).min(map.summary().last_layer()));
        if map.visible().is_some() {
            let middles = Rect::at(camera.center).inflated(margin * camera.pixel()).corners();
            wanted.extend(middles.map(|middle| PartRequest::Block(Block::round(layer, middle))));
            wanted.push(PartRequest::Block(Block::round(layer.saturating_sub(1), camera.center)));
        }
        wanted
    }

    /// The directories of the layers up to `last`, and those of their chunks that reach into `camera`'s view.
    pub fn chunks_for(&self, camera: &Camera, summary: &Summary, margin: f64, last: u8) -> Vec<PartRequest> {
        let rect = camera.viewport().inflated(margin * camera.pixel());
        let mut wanted = Vec::new();
        for layer in 0..=last {
            wanted.push(PartRequest::Directory(layer));
            if let Some(MapPart::Directory { nodes, rails }) = self.get(PartKey::Directory(layer)) {
                let reach = within_label_reach(rect, camera, summary);
                wanted.extend(nodes.meeting(reach).map(|(chunk, &entry)| PartRequest::Nodes(layer, chunk, entry)));
                wanted.extend(rails.meeting(rect).map(|(chunk, &entry)| PartRequest::Rails(layer, chunk, entry)));
            }
        }
        wanted
    }
}

/// Where the nodes are whose labels or figures can reach into `rect`.
pub fn within_label_reach(rect: Rect, camera: &Camera, summary: &Summary) -> Rect {
    let reach = Point::new(label::reach(summary.widest_grown), label::REACH_Y);
    let [across, upright] = summary.close_up.as_ref().map_or([0.0; 2], |close_up| close_up.figure_reach);
    let reach = reach.max(Point::new(across, upright));
    Rect::centered(rect.center(), rect.size() + reach * (2.0 * camera.pixel()))
}

/// The hint tiles of a view on a screen with `pixel_ratio` device pixels for each of its own.
pub fn hints_for(camera: &Camera, pixel_ratio: f64, map: &Map, look: &Look, edition: u32) -> Vec<PartRequest> {
    let summary = map.summary();
    let is_filtered = map.visible().is_some();
    let layer = summary.layer_at(camera.zoom());
    if layer == summary.last_layer()
        && summary.built_layers.is_none()
        && !look.mode.is_whole()
        && !(is_filtered && look.has_ghost)
    {
        return Vec::new();
    }
    let layer = summary.built_layers.filter(|_| !is_filtered).map_or(layer, |built| layer.min(built - 1));
    let sharpness = if look.mode.is_whole() { WHOLE_GRAPH_SHARPNESS } else { 1.0 };
    let sharp_level = (camera.scale * pixel_ratio.min(MOST_HINT_PIXEL_RATIO) * sharpness).log2().round();
    let level = sharp_level.min(camera.zoom().log2().max(0.0) + MOST_LEVELS_BELOW_ZOOM).max(0.0) as u8;
    let tiles = Tile::covering(level.min(MAX_LAYERS - 1), camera.viewport());
    tiles.map(|tile| PartRequest::Hint(tile, layer, edition)).collect()
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use super::*;

    fn request(number: u32) -> PartRequest {
        PartRequest::Hint(Tile::TOP, 0, number)
    }

    /// Nine of these fit into the memory, and seven into what is left after dropping.
    fn add(tiles: &mut Tiles, number: u32) -> usize {
        let image = image::RgbaImage::new(1024, (MEMORY / 10 / 4096 + 1) as u32);
        tiles.insert(request(number).key(), MapPart::Hint(Hint::Image(Arc::new(image)))).len()
    }

    fn held(tiles: &Tiles) -> Vec<u32> {
        (0..20).filter(|&number| tiles.get(request(number).key()).is_some()).collect()
    }

    #[test]
    fn the_parts_wanted_longest_ago_make_room() {
        let mut tiles = Tiles::default();
        for number in 0..9 {
            assert_eq!(tiles.missing(vec![request(number)]).len(), 1);
            assert_eq!(add(&mut tiles, number), 0);
        }
        assert!(tiles.missing(vec![request(0), request(2)]).is_empty());
        tiles.missing(vec![request(9)]);
        assert_eq!(add(&mut tiles, 9), 3);
        assert_eq!(held(&tiles), [0, 2, 5, 6, 7, 8, 9]);
    }

    #[test]
    fn what_the_present_frame_wants_is_never_dropped() {
        let mut tiles = Tiles::default();
        tiles.missing((0..12).map(request).collect());
        assert!((0..12).all(|number| add(&mut tiles, number) == 0));
        tiles.missing(vec![request(3), request(12)]);
        add(&mut tiles, 12);
        assert_eq!(held(&tiles), [3, 7, 8, 9, 10, 11, 12]);
    }

    #[test]
    fn a_part_that_comes_again_counts_once() {
        let mut tiles = Tiles::default();
        add(&mut tiles, 0);
        for _ in 0..20 {
            tiles.missing(Vec::new());
            add(&mut tiles, 1);
        }
        assert_eq!(held(&tiles), [0, 1]);
    }
}
