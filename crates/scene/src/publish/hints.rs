//! The chunks of specks and hinted edges. Each layer has its own, with all that it hides.
//!
//! A tile with too many has a [haze](super::haze) in their place. So the first view of a huge map is a small download.

use rayon::prelude::*;
use serde::Serialize;

use super::chunk;
use super::columns::{Integers, Palette};
use super::haze::Haze;
use super::publisher::{Color, Publisher, color_of};
use crate::scene::coloring::HintColors;
use crate::scene::edge_style::EdgeStyle;
use crate::scene::hints::{hinted_edge_ink, speck_ink};
use crate::scene::raster;
use crate::scene::texture::{HintedEdge, Texture};
use graphmaps_graph::Result;
use graphmaps_graph::geometry::tile::{Tile, WORLD, hilbert_index, pixel};
use graphmaps_graph::geometry::{Point, Rect, Segment};
use graphmaps_graph::graph::Rgb;

/// A tile with more has a haze. So many take about twice its bytes.
const MOST_IN_A_TILE: usize = 90_000;
const PER_CHUNK: usize = 16_000;
/// Opacities are rounded to so many steps.
pub const OPACITIES: f32 = 16.0;
/// Places are rounded to this share of a pixel of the layer.
const PRECISION: f64 = 0.5;

#[derive(Clone, Copy)]
pub struct Hint {
    /// A speck's ends are the same.
    pub line: Segment,
    /// In each theme.
    pub colors: [Rgb; 2],
    pub ink: f32,
}

/// Some hints in a row, or all those of a tile as a haze.
struct Part<'a> {
    hints: &'a [Hint],
    haze_of: Option<Tile>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
enum HintChunk {
    Shapes(Box<Shapes>),
    Haze(Box<Haze>),
}

#[derive(Serialize)]
struct Shapes {
    /// In pixels of layer 0.
    unit: f64,
    /// x and y from each hint to the next, and from the start of each to its end.
    starts: Integers,
    lines: Integers,
    colors: Palette<Color>,
    opacities: Palette<f64>,
}

/// Returns the box of each chunk.
pub fn write(publisher: &Publisher<'_>, layer: u8) -> Result<Vec<Rect>> {
    let hints = all(publisher, layer);
    let tile = |hint: &Hint| Tile::at(layer, hint.line.from);
    let mut parts = Vec::new();
    let in_rows = |hints| <[Hint]>::chunks(hints, PER_CHUNK).map(|hints| Part { hints, haze_of: None });
    // The hints from `start` to `end` are of tiles that have few.
    let mut start = 0;
    let mut end = 0;
    for of_tile in hints.chunk_by(|a, b| tile(a) == tile(b)) {
        if of_tile.len() > MOST_IN_A_TILE {
            parts.extend(in_rows(&hints[start..end]));
            parts.push(Part { hints: of_tile, haze_of: Some(tile(&of_tile[0])) });
            start = end + of_tile.len();
        }
        end += of_tile.len();
    }
    parts.extend(in_rows(&hints[start..]));
    publisher.add_each(&format!("hints-{layer}"), &parts, |&Part { hints, haze_of }| {
        let bounds = Rect::around(hints.iter().flat_map(|hint| [hint.line.from, hint.line.to]));
        let shapes = || HintChunk::Shapes(Box::new(Shapes::new(hints, layer)));
        Ok((haze_of.map_or_else(shapes, |tile| HintChunk::Haze(Box::new(Haze::new(tile, hints)))), bounds))
    })
}

/// Tile by tile, and with near ones together.
fn all(publisher: &Publisher<'_>, layer: u8) -> Vec<Hint> {
    let details = publisher.details;
    let of_nodes = publisher.frames.each_ref().map(|frame| HintColors::new(&frame.look.palette, details));
    let of_edges = publisher.frames.each_ref().map(|frame| EdgeStyle::of(publisher.styled, frame.look));
    // A common screen shows a layer at about the scale of the next one's tiles.
    let level = layer + 1;
    let texture = Texture::new(details, publisher.summary, layer);
    let mut hints = Vec::new();
    let ink = hinted_edge_ink(details, &texture, level);
    texture.for_each_in(WORLD, |HintedEdge { edge, node, strength, .. }| {
        let styled = |theme: usize| of_edges[theme].as_ref()?.color_of(edge);
        let colors = [0, 1].map(|theme| styled(theme).unwrap_or_else(|| of_nodes[theme].of(node)));
        let other_end = publisher.graph.edges[edge as usize].other_end(node);
        let line = Segment::new(details.position(node), details.position(other_end));
        hints.push(Hint { line, colors, ink: ink * strength });
    });
    let ink = speck_ink(details, level);
    details.tree.for_each_in(WORLD, |position, node| {
        if details.places[node as usize].layer > layer {
            let colors = of_nodes.each_ref().map(|colors| colors.of(node));
            hints.push(Hint { line: Segment::new(position, position), colors, ink });
        }
    });
    hints.par_sort_by_cached_key(|Hint { line: Segment { from, to }, .. }| {
        (
            hilbert_index(Tile::at(layer, *from).rect().center()),
            hilbert_index(*from),
            from.bits(),
            from == to,
            to.bits(),
        )
    });
    // Many files list each edge in both directions.
    hints.dedup_by(|later, first| {
        let is_same = later.line == first.line && later.colors == first.colors;
        first.ink += if is_same { later.ink } else { 0.0 };
        is_same
    });
    hints
}

impl Shapes {
    fn new(hints: &[Hint], layer: u8) -> Self {
        let unit = PRECISION * pixel(layer);
        let rounded = |point: Point| point.flipped().array().map(|value| (value / unit).round() as i64);
        let mut starts = Integers::default();
        let mut lines = Integers::default();
        let mut last = [0, 0];
        for hint in hints {
            let [from, to] = [hint.line.from, hint.line.to].map(rounded);
            // A line that rounds to nothing would become a speck.
            let to = if from == to && hint.line.from != hint.line.to { [to[0] + 1, to[1]] } else { to };
            for axis in [0, 1] {
                starts.push(from[axis] - last[axis]);
                lines.push(to[axis] - from[axis]);
            }
            last = from;
        }
        let steps = |hint: &Hint| (raster::opacity(hint.ink, 1.0) * OPACITIES).round().max(1.0) as u8;
        let opacity = |&steps: &u8| chunk::hundredths((f32::from(steps) / OPACITIES).into());
        Self {
            unit: unit / pixel(0),
            starts,
            lines,
            colors: Palette::of(hints.iter().map(|hint| color_of(hint.colors)), |&color| color),
            opacities: Palette::of(hints.iter().map(steps), opacity),
        }
    }
}
