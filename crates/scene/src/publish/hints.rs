//! The chunks of specks and hinted edges. Each layer has its own, with all that it hides.
//!
//! The window paints every one of them. Where a tile has too many to be told apart, they become a *haze* here: a few
//! wide and faint discs with the same ink in all. So the first view of a huge map is a small download.

use rayon::prelude::*;
use serde::Serialize;

use super::chunk;
use super::columns::{Integers, Palette};
use super::publisher::{Color, Publisher, color_of};
use crate::scene::coloring::HintColors;
use crate::scene::hints::{hinted_edge_ink, speck_ink};
use crate::scene::raster;
use crate::scene::texture::Texture;
use graphmaps_graph::Result;
use graphmaps_graph::geometry::tile::{Tile, WORLD, hilbert_index, pixel};
use graphmaps_graph::geometry::{Point, Rect, Segment};

/// A tile with more has a haze in their place.
const MOST_SPECKS: usize = 40_000;
const MOST_HINTED_EDGES: usize = 64_000;
/// So many discs make one tile's haze. With this radius in pixels of the layer, two or three cover each place.
const DISCS_OF_HAZE: usize = 12_000;
const HAZE_RADIUS: f64 = 4.0;
const PER_CHUNK: usize = 8_000;
/// Opacities are rounded to so many steps, so that many hints share one.
const OPACITIES: f32 = 16.0;
/// Places are rounded to this share of a pixel of the layer.
const PRECISION: f64 = 0.5;

#[derive(Clone, Copy)]
struct Hint {
    /// A speck's ends are the same.
    line: Segment,
    /// The one that gives it its colour.
    node: u32,
    ink: f32,
    is_haze: bool,
}

#[derive(Serialize)]
struct Hints {
    /// In pixels of layer 0.
    unit: f64,
    /// x and y from each hint to the next, and from the start of each line to its end.
    starts: Integers,
    lines: Integers,
    colors: Palette<Color>,
    opacities: Palette<f64>,
    /// Of the discs of a haze on the map, and 0 for other hints.
    radii: Palette<f64>,
}

/// Returns the box of each chunk.
pub fn write(publisher: &Publisher<'_>, layer: u8) -> Result<Vec<Rect>> {
    let details = publisher.details;
    // A common screen shows a layer at about the scale of the next one's tiles.
    let level = layer + 1;
    let texture = Texture::new(details, publisher.summary, layer);
    let mut hinted_edges = Vec::new();
    let mut specks = Vec::new();
    let ink = hinted_edge_ink(details, &texture, level);
    texture.for_each_in(WORLD, |hinted_edge| {
        hinted_edges.push(Hint {
            line: hinted_edge.line,
            node: hinted_edge.node,
            ink: ink * hinted_edge.strength,
            is_haze: false,
        });
    });
    let ink = speck_ink(details, level);
    details.tree.for_each_in(WORLD, |position, node| {
        if details.places[node as usize].layer > layer {
            specks.push(Hint { line: Segment::new(position, position), node, ink, is_haze: false });
        }
    });

    let hinted_edges = thinned(hinted_edges, layer, MOST_HINTED_EDGES);
    let specks = thinned(specks, layer, MOST_SPECKS);
    let parts: Vec<&[Hint]> = hinted_edges.chunks(PER_CHUNK).chain(specks.chunks(PER_CHUNK)).collect();
    let colors = publisher.frames.each_ref().map(|frame| HintColors::new(&frame.look.palette, details));
    publisher.add_each(&format!("hints-{layer}"), &parts, |hints| {
        let bounds = Rect::around(hints.iter().flat_map(|hint| [hint.line.from, hint.line.to]));
        Ok((in_columns(hints, &colors, layer), bounds))
    })
}

/// `hints` in an order in which near ones are near, with a haze in each tile of `layer` that has more than the `most`.
fn thinned(mut hints: Vec<Hint>, layer: u8, most: usize) -> Vec<Hint> {
    let tile = |hint: &Hint| Tile::at(layer, hint.line.from);
    hints.par_sort_by_cached_key(|hint| (hilbert_index(tile(hint).rect().center()), hilbert_index(hint.line.from)));
    let mut kept = Vec::new();
    for of_tile in hints.chunk_by(|a, b| tile(a) == tile(b)) {
        if of_tile.len() <= most {
            kept.extend(of_tile);
        } else {
            kept.extend(of_tile.chunks(of_tile.len().div_ceil(DISCS_OF_HAZE)).map(|near| disc(near, layer)));
        }
    }
    kept
}

/// One that has the ink of all these `hints`.
fn disc(hints: &[Hint], layer: u8) -> Hint {
    // Inks are for the pixels of the next layer, where a hinted edge is one wide.
    let area = |radius: f64| std::f64::consts::PI * radius * radius;
    let covered = |hint: &Hint| match hint.line.length() {
        0.0 => area(raster::SPECK_RADIUS),
        length => length / pixel(layer + 1),
    };
    let ink: f64 = hints.iter().map(|hint| f64::from(hint.ink) * covered(hint)).sum();
    let Hint { line, node, .. } = hints[hints.len() / 2];
    Hint { line: Segment::new(line.from, line.from), node, ink: (ink / area(2.0 * HAZE_RADIUS)) as f32, is_haze: true }
}

/// They are all specks or all lines, but for any haze.
fn in_columns(hints: &[Hint], colors: &[HintColors<'_>; 2], layer: u8) -> Hints {
    let unit = PRECISION * pixel(layer);
    let rounded = |point: Point| point.flipped().array().map(|value| (value / unit).round() as i64);
    let mut starts = Integers::default();
    let mut lines = Integers::default();
    let mut last = [0, 0];
    for hint in hints {
        let [from, to] = [hint.line.from, hint.line.to].map(rounded);
        for axis in [0, 1] {
            starts.push(from[axis] - last[axis]);
            lines.push(to[axis] - from[axis]);
        }
        last = from;
    }
    let color = |hint: &Hint| color_of(colors.each_ref().map(|colors| colors.of(hint.node)));
    let steps = |hint: &Hint| (raster::opacity(hint.ink, 1.0) * OPACITIES).round().max(1.0) as u8;
    let radius = |&is_haze: &bool| if is_haze { HAZE_RADIUS * pixel(layer) / pixel(0) } else { 0.0 };
    Hints {
        unit: unit / pixel(0),
        starts,
        lines,
        colors: Palette::of(hints.iter().map(color), |&color| color),
        opacities: Palette::of(hints.iter().map(steps), |&steps| {
            chunk::hundredths((f32::from(steps) / OPACITIES).into())
        }),
        radii: Palette::of(hints.iter().map(|hint| hint.is_haze), radius),
    }
}
