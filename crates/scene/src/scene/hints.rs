//! Hint tiles: the nodes of deeper layers as faint specks, which show where zooming finds more, and their
//! short edges as [texture](super::texture). In the whole-graph view they hold every edge.
//!
//! Under a filter they hold what is visible and, if the look asks for it, the rest as a grey ghost.
//!
//! They are drawn when a view needs them and not stored, so that they follow the colouring and the theme.

use std::sync::Arc;

use image::RgbaImage;
use rayon::prelude::*;

use super::Paint;
use super::coloring::HintColors;
use super::edge_style::EdgeStyle;
use super::look::{Look, Mode};
use super::raster::{self, Raster, SPECK_RADIUS};
use super::texture::{HintedEdge, Texture};
use super::whole::{self, EdgePalette};
use graphmaps_graph::geometry::tile::{Tile, WINDOW, pixel};
use graphmaps_graph::geometry::{Point, Rect, Segment};
use graphmaps_graph::graph::Rgb;
use graphmaps_graph::{Progress, Result};
use graphmaps_map::Map;
use graphmaps_map::map::{Details, MapNode};

/// A tile with no more nodes and lines than these keeps them as shapes, which stay sharp at any zoom.
const MOST_DOTS: usize = 1200;
const MOST_LINES: usize = 3000;
const MOST_HINTED_EDGES: usize = 600;
/// A tile has a quarter of its parent's nodes. It has more of its edges, since those cross several tiles.
const SPECK_INK: Ink = Ink { alone: 1.2, thinning: 14.0, parent_has: 4.0 };
const LINE_INK: Ink = Ink { alone: 1.5, thinning: 150.0, parent_has: 2.5 };
/// The ink of a hinted edge on an almost empty map. On land it is less, as the regions tell more there.
/// It halves once one pixel in so many has a hinted edge.
const HINTED_EDGE_INK: f64 = 1.3;
const HINTED_EDGE_INK_ON_LAND: f64 = 0.6;
const HINTED_EDGE_THINNING: f64 = 2.5;
/// Specks among lines need this many times the ink to be seen.
const SPECK_BOOST_AMONG_LINES: f32 = 4.0;
/// Lines get stronger on zooming in only while they add up to less than this. A crowd of long ones would fill the view.
const MOST_INK_OF_ALL_LINES: f32 = 0.35;
/// A fainter edge cannot be seen alone. Of those, a share is drawn with this ink, which adds up to the same.
const FAINTEST_LINE: f32 = 0.008;
/// The edges of so many buckets are looked up in one task, and those of so many are drawn together.
const BUCKETS_PER_TASK: usize = 64;
const BUCKETS_AT_ONCE: usize = 64 * BUCKETS_PER_TASK;
/// The greatest opacity of an image: behind the map it stays faint, and of the whole graph it is the picture.
const STRONGEST_ON_THE_MAP: f32 = 0.6;
const STRONGEST_IN_THE_WHOLE: f32 = 0.95;
/// The specks of the ghost have this share of the ink that they would have without the filter.
const GHOST_INK: f32 = 0.3;
share_with_the_page!(STRONGEST_ON_THE_MAP);

#[derive(Clone)]
pub enum Hint {
    Shapes(HintShapes),
    Image(Arc<RgbaImage>),
}

#[derive(Clone)]
pub struct HintShapes {
    pub lines: Vec<(Segment, Paint)>,
    pub dots: Vec<(Point, Paint)>,
}

/// How strongly one thing is drawn. The more the map has for each pixel, the fainter each, so that crowds still differ.
struct Ink {
    /// The strength on an almost empty map.
    alone: f32,
    /// The strength halves when there is one thing for this many pixels.
    thinning: f32,
    /// How many times more things a tile's parent has.
    parent_has: f32,
}

impl Ink {
    fn strength(&self, count: usize, level: u8) -> f32 {
        let per_pixel = count as f32 / (WINDOW.x * WINDOW.y) as f32 / self.parent_has.powi(level.into());
        self.alone / (1.0 + self.thinning * per_pixel)
    }
}

/// Of one speck, on a tile of this `level`.
pub fn speck_ink(details: &Details, level: u8) -> f32 {
    SPECK_INK.strength(details.node_count(), level)
}

/// Of one hinted edge of full strength, on a tile of this `level`.
pub fn hinted_edge_ink(details: &Details, texture: &Texture<'_>, level: u8) -> f32 {
    let alone = if details.geography.is_some() { HINTED_EDGE_INK_ON_LAND } else { HINTED_EDGE_INK };
    (alone / (1.0 + HINTED_EDGE_THINNING * texture.density(level))) as f32
}

/// Of one opaque line among so many `edges`, on a tile of this `level`. Each level halves their `crowding`.
fn line_ink(edges: usize, crowding: f32, level: u8) -> f32 {
    let most = MOST_INK_OF_ALL_LINES * 2f32.powi(level.into()) / crowding;
    LINE_INK.strength(edges, level).min(most.max(LINE_INK.strength(edges, 0)))
}

/// What `tile` holds beyond the nodes of `layer`.
pub fn draw(map: &Map, look: &Look, tile: Tile, layer: u8, progress: &Progress) -> Result<Hint> {
    let details = map.details()?;
    let colors = HintColors::new(&look.palette, details);
    let dots = specks(details, look, &colors, tile, layer);
    progress.check()?;
    Ok(match &look.mode {
        Mode::Map => {
            let style = EdgeStyle::of(details.styled(), look);
            let color = |hinted: &HintedEdge| {
                style.as_ref().and_then(|style| style.color_of(hinted.edge)).unwrap_or_else(|| colors.of(hinted.node))
            };
            nodes_and_texture(details, &Texture::new(details, map.summary(), layer), color, tile, dots)
        }
        Mode::Whole(edges) => nodes_and_edges(map, details, edges, tile, dots, progress)?,
    })
}

/// Specks for all of a large map, from its first layers alone. Unlike [`draw`], this need not wait for its details.
pub fn first_specks(map: &Map, look: &Look) -> Result<Hint> {
    /// So many are read in a few frames, and fill the image.
    const MOST_NODES: usize = 260_000;
    let summary = map.summary();
    let by_region = look.palette.hints_by_region(map.geography()?.map(AsRef::as_ref));
    let region_of = if by_region.is_empty() { Vec::new() } else { map.read_regions_of_nodes()? };
    let color = |node: &MapNode| match region_of.get(node.id as usize) {
        Some(&region) => by_region[region as usize],
        None => look.palette.color(node.id, &node.place, node.style),
    };
    let mut specks = Vec::new();
    for layer in (1..=summary.last_layer()).take_while(|&layer| summary.layers[usize::from(layer)].nodes <= MOST_NODES)
    {
        let read = |entry| {
            let drawn = map.node_chunk(layer, entry)?.into_iter().filter(|node| !node.style.invisible);
            Ok(drawn.map(|node| (node.place.position, color(&node).with_opacity(1.0))).collect())
        };
        specks.extend(map.directory(layer)?.nodes.par_iter().map(read).collect::<Result<Vec<Vec<_>>>>()?.concat());
    }
    // They stand for all nodes, and so get the ink of all.
    let ink = SPECK_INK.strength(summary.nodes, 0) * summary.nodes as f32 / specks.len().max(1) as f32;
    Ok(as_image(Raster::new(Tile::TOP.rect()), &specks, ink.min(SPECK_INK.alone), STRONGEST_ON_THE_MAP))
}

/// Each with its ink in place of an opacity. Those just outside count too, as they reach in.
fn specks(details: &Details, look: &Look, colors: &HintColors<'_>, tile: Tile, layer: u8) -> Vec<(Point, Paint)> {
    let mut near = Vec::new();
    let rect = tile.rect().inflated(2.0 * SPECK_RADIUS * pixel(tile.layer));
    details.tree.for_each_in(rect, |position, node| near.push((position, node)));
    // Short loops let the processor wait for many nodes at once.
    near.retain(|&(_, node)| look.has_ghost || details.has_node(node));
    near.retain(|&(_, node)| details.places[node as usize].layer > layer);
    let ink = speck_ink(details, tile.layer);
    let ghost =
        look.palette.theme.neutral().with_opacity(GHOST_INK * SPECK_INK.strength(details.places.len(), tile.layer));
    let paint = |node: u32| if details.has_node(node) { colors.of(node).with_opacity(ink) } else { ghost };
    near.into_iter().map(|(position, node)| (position, paint(node))).collect()
}

fn nodes_and_texture(
    details: &Details,
    texture: &Texture<'_>,
    color: impl Fn(&HintedEdge) -> Rgb,
    tile: Tile,
    dots: Vec<(Point, Paint)>,
) -> Hint {
    let mut lines = Vec::new();
    let hinted_edge_ink = hinted_edge_ink(details, texture, tile.layer);
    texture.for_each_in(tile.rect(), |hinted_edge| {
        lines.push((hinted_edge.line, color(&hinted_edge).with_opacity(hinted_edge.strength * hinted_edge_ink)));
    });
    if dots.len() <= MOST_DOTS && lines.len() <= MOST_HINTED_EDGES {
        for (_, paint) in &mut lines {
            paint.opacity = raster::opacity(paint.opacity, STRONGEST_ON_THE_MAP);
        }
        return as_shapes(tile, lines, dots, |ink| raster::opacity(ink, STRONGEST_ON_THE_MAP));
    }
    let mut raster = Raster::new(tile.rect());
    for (line, paint) in lines {
        raster.add_line(line, paint.color, paint.opacity);
    }
    as_image(raster, &dots, 1.0, STRONGEST_ON_THE_MAP)
}

fn nodes_and_edges(
    map: &Map,
    details: &Details,
    edges: &EdgePalette,
    tile: Tile,
    dots: Vec<(Point, Paint)>,
    progress: &Progress,
) -> Result<Hint> {
    let line_ink = line_ink(details.edge_count(), edges.crowding, tile.layer);
    let rect = tile.rect();
    // Shapes beside an image would show a seam, so a large graph's edges are in images throughout.
    if let Some(order) = edges.order.as_ref().filter(|_| details.places.len() <= MOST_DOTS) {
        let mut lines = Vec::new();
        let mut points = Vec::new();
        for &edge in order.iter().filter(|&&edge| details.has_edge(edge)) {
            let paint = edges.paint(edge);
            let paint = paint.color.with_opacity(paint.opacity * line_ink.min(1.0));
            lines.extend(pieces(map, details, edge, rect, &mut points).map(|line| (line, paint)));
        }
        if lines.len() <= MOST_LINES {
            return Ok(as_shapes(tile, lines, dots, |ink| (ink / speck_ink(details, tile.layer)).min(1.0)));
        }
    }
    let mut raster = Raster::new(rect);
    for buckets in edges.index.meeting(rect).chunks(BUCKETS_AT_ONCE) {
        progress.check()?;
        let strokes_of = |buckets: &[&[u32]]| {
            let mut strokes = Vec::new();
            let mut points = Vec::new();
            for bucket in buckets {
                let with_ink = |&edge: &u32| {
                    let paint = edges.paint(edge);
                    Some((edge, paint.color, ink_if_drawn(edge, paint.opacity * line_ink)?))
                };
                edges.prefetch_paints(bucket);
                let drawn: Vec<(u32, Rgb, f32)> =
                    bucket.iter().filter(|&&edge| details.has_edge(edge)).filter_map(with_ink).collect();
                details.prefetch_edges(drawn.iter().map(|&(edge, ..)| edge));
                for (edge, color, ink) in drawn {
                    let lines = pieces(map, details, edge, rect, &mut points);
                    strokes.extend(lines.map(|line| raster.stroke(line, color, ink)));
                }
            }
            strokes
        };
        let strokes: Vec<_> = buckets.par_chunks(BUCKETS_PER_TASK).map(strokes_of).collect();
        raster.add_strokes(&strokes);
    }
    Ok(as_image(raster, &dots, SPECK_BOOST_AMONG_LINES, STRONGEST_IN_THE_WHOLE))
}

/// For an `edge` that is due so much `ink`. The choice is the same in all tiles, which so join without seams.
fn ink_if_drawn(edge: u32, ink: f32) -> Option<f32> {
    // From 0 to 1, and spread evenly over any run of edges.
    let lot = edge.wrapping_mul(0x9e37_79b9) as f32 / u32::MAX as f32;
    (ink >= FAINTEST_LINE * lot).then_some(ink.max(FAINTEST_LINE))
}

/// The straight pieces of `edge`, cut to `rect`.
fn pieces<'a>(
    map: &Map,
    details: &Details,
    edge: u32,
    rect: Rect,
    points: &'a mut Vec<Point>,
) -> impl Iterator<Item = Segment> + use<'a> {
    whole::curve(map, details, edge, rect, points);
    Segment::along(points).filter_map(move |piece| piece.clipped(rect))
}

fn as_shapes(
    tile: Tile,
    lines: Vec<(Segment, Paint)>,
    mut dots: Vec<(Point, Paint)>,
    opacity: impl Fn(f32) -> f32,
) -> Hint {
    // A shape is not cut at the border, so only one tile may draw it.
    dots.retain(|&(position, _)| Tile::at(tile.layer, position) == tile);
    for (_, paint) in &mut dots {
        paint.opacity = opacity(paint.opacity);
    }
    Hint::Shapes(HintShapes { lines, dots })
}

fn as_image(mut raster: Raster, dots: &[(Point, Paint)], boost: f32, strongest: f32) -> Hint {
    for &(position, paint) in dots {
        raster.add_speck(position, paint.color, boost * paint.opacity);
    }
    Hint::Image(Arc::new(raster.finish(strongest)))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scene::coloring::Coloring;
    use crate::scene::look::LookChoice;
    use crate::scene::theme::Theme;
    use graphmaps_map::metric::Metric;

    #[test]
    fn edges_too_faint_to_see_are_sampled_with_all_their_ink() {
        let drawn = |ink: f32| (0..100_000).filter_map(|edge| ink_if_drawn(edge, ink)).collect::<Vec<_>>();
        assert_eq!(drawn(FAINTEST_LINE).len(), 100_000);
        let faint = drawn(FAINTEST_LINE / 50.0);
        let sum = faint.iter().sum::<f32>();
        let due = 100_000.0 * FAINTEST_LINE / 50.0;
        assert!(faint.len() < 2100 && (sum / due - 1.0).abs() < 0.01, "{} with {sum} of {due}", faint.len());
    }

    #[test]
    fn a_mass_of_long_edges_thins_on_zooming_in() {
        let edges = 10_000_000;
        let crowding = 3600.0;
        let all_ink = |level: u8| line_ink(edges, crowding, level) * crowding / 2f32.powi(level.into());
        assert!(all_ink(0) > 1.0 && (3..12).all(|level| all_ink(level) < 0.4));
        // Short ones get their full strength.
        assert!((0..12).all(|level| line_ink(edges, 10.0, level) == LINE_INK.strength(edges, level)));
    }

    #[test]
    fn a_tile_of_the_whole_graph_can_be_cancelled() {
        let progress = &Progress::default();
        let example = concat!(env!("CARGO_MANIFEST_DIR"), "/../../assets/debian-packages.dot.gz");
        let graph = graphmaps_graph::Graph::read(example, &Default::default(), progress).unwrap();
        let map = Map::build(&graph, &Default::default(), progress).unwrap();
        let choice =
            LookChoice { mode: Mode::Whole(Metric::Length), ..LookChoice::plain(Coloring::Region, Theme::Light) };
        let look = Look::new(choice, &map, progress).unwrap();
        assert!(matches!(draw(&map, &look, Tile::TOP, 0, progress), Ok(Hint::Image(_))));
        progress.cancel();
        assert!(matches!(draw(&map, &look, Tile::TOP, 0, progress), Err(graphmaps_graph::Error::Cancelled)));
    }
}
