//! The chunks of specks and threads. Each layer has its own, with all that it hides.
//!
//! The window paints every one of them. So that the first view of a huge map is a small download, a tile here keeps an
//! even sample, in stronger ink.

use std::collections::BTreeMap;

use rayon::prelude::*;
use serde::Serialize;

use super::chunk;
use super::publisher::{Color, Publisher, color_of};
use crate::Result;
use crate::geometry::tile::{Tile, WORLD, hilbert_index, pixel};
use crate::geometry::{Point, Rect, Segment};
use crate::scene::coloring::HintColors;
use crate::scene::hints::{speck_ink, thread_ink};
use crate::scene::raster;
use crate::scene::texture::Texture;

/// In one tile. With these, a screen has a speck for about every 20 pixels of land.
const MOST_SPECKS: usize = 32_000;
const MOST_THREADS: usize = 16_000;
const PER_CHUNK: usize = 8_000;
/// One that stands for many has no more ink than this, or a haze would turn into dots.
const MOST_INK: f32 = 1.2;
/// Opacities are rounded to so many steps, so that many hints share one.
const OPACITIES: f32 = 12.0;
/// Places are rounded to this share of a pixel of the layer.
const PRECISION: f64 = 0.5;

#[derive(Clone, Copy)]
struct Hint {
    /// A speck's ends are the same.
    line: Segment,
    /// The one that gives it its colour.
    node: u32,
    ink: f32,
}

#[derive(Serialize)]
struct Hints {
    points: Vec<i64>,
    groups: Vec<Group>,
}

/// So many hints in a row that look alike.
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Group {
    color: Color,
    opacity: f64,
    count: usize,
    are_lines: bool,
}

/// Returns the box of each chunk.
pub fn write(publisher: &Publisher<'_>, layer: u8) -> Result<Vec<Rect>> {
    let details = publisher.details;
    // A common screen shows a layer at about the scale of the next one's tiles.
    let (level, texture) = (layer + 1, Texture::new(details, publisher.summary, layer));
    let (mut threads, mut specks) = (Vec::new(), Vec::new());
    let ink = thread_ink(details, &texture, level);
    texture.for_each_in(WORLD, |thread| {
        threads.push(Hint { line: thread.line, node: thread.node, ink: ink * thread.strength });
    });
    let ink = speck_ink(details, level);
    details.tree.for_each_in(WORLD, |position, node| {
        if details.places[node as usize].layer > layer {
            specks.push(Hint { line: Segment::new(position, position), node, ink });
        }
    });

    let (threads, specks) = (sample(threads, layer, MOST_THREADS), sample(specks, layer, MOST_SPECKS));
    let parts: Vec<&[Hint]> = threads.chunks(PER_CHUNK).chain(specks.chunks(PER_CHUNK)).collect();
    let colors = publisher.frames.each_ref().map(|frame| HintColors::new(&frame.look.palette, details));
    publisher.add_each(&format!("hints-{layer}"), &parts, |hints| {
        let bounds = Rect::around(hints.iter().flat_map(|hint| [hint.line.from, hint.line.to]));
        Ok((grouped(hints, &colors, layer), bounds))
    })
}

/// The `most` of `hints` that each tile of `layer` may have, in an order in which near ones are near.
fn sample(mut hints: Vec<Hint>, layer: u8, most: usize) -> Vec<Hint> {
    let tile = |hint: &Hint| Tile::at(layer, hint.line.from);
    hints.par_sort_by_cached_key(|hint| (hilbert_index(tile(hint).rect().center()), hilbert_index(hint.line.from)));
    let mut kept = Vec::new();
    for of_tile in hints.chunk_by(|a, b| tile(a) == tile(b)) {
        let count = of_tile.len().min(most);
        for turn in 0..count {
            let hint = of_tile[turn * of_tile.len() / count];
            kept.push(Hint { ink: (hint.ink * of_tile.len() as f32 / count as f32).min(MOST_INK), ..hint });
        }
    }
    kept
}

fn grouped(hints: &[Hint], colors: &[HintColors<'_>; 2], layer: u8) -> Hints {
    let mut alike: BTreeMap<(bool, Color, u8), Vec<Segment>> = BTreeMap::new();
    for hint in hints {
        let color = color_of(colors.each_ref().map(|colors| colors.of(hint.node)));
        let steps = (raster::opacity(hint.ink, 1.0) * OPACITIES).round().max(1.0) as u8;
        alike.entry((hint.line.from != hint.line.to, color, steps)).or_default().push(hint.line);
    }
    let (mut points, mut groups): (Vec<Point>, _) = (Vec::new(), Vec::new());
    for ((are_lines, color, steps), lines) in alike {
        let opacity = chunk::hundredths((f32::from(steps) / OPACITIES).into());
        groups.push(Group { color, opacity, count: lines.len(), are_lines });
        for line in lines {
            points.push(line.from);
            if are_lines {
                points.push(line.to);
            }
        }
    }
    Hints { points: chunk::packed(points, PRECISION * pixel(layer)), groups }
}
