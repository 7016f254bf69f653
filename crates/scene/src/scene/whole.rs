//! The whole-graph view: every edge, as a straight line or as the `cores` layout bundles it.
//!
//! Its edges go into the hint tiles, so a frame costs the same however many there are.

use std::borrow::Cow;

use prefetch_index::prefetch_index;
use rayon::prelude::*;

use super::Paint;
use super::edge_index::EdgeIndex;
use super::legend::Legend;
use super::schemes::{ClassColors, class_named};
use super::theme::Theme;
use graphmaps_graph::analysis::quantile;
use graphmaps_graph::csr::filled;
use graphmaps_graph::geometry::tile::{Tile, WINDOW, pixel};
use graphmaps_graph::geometry::{Point, Rect, Segment};
use graphmaps_graph::graph::{Graph, Rgb, WEIGHT_ATTRIBUTES};
use graphmaps_graph::thresholds::VECTOR_EDGES_MAX_EDGES;
use graphmaps_graph::{Progress, Result};
use graphmaps_map::Map;
use graphmaps_map::map::styled::{Classes, NO_CLASS};
use graphmaps_map::metric::Metric;
use graphmaps_map::style::ScaleOptions;
use graphmaps_map::table::{Column, Field, RowKind};

/// So many edges tell what is short, and how crowded they are.
const SAMPLE: usize = 100_000;
/// So many edges are fetched from memory together.
const EDGES_AT_ONCE: usize = 128;

/// The colour and the opacity of each edge.
#[derive(Clone, Debug, PartialEq)]
pub struct EdgePalette {
    pub metric: Metric,
    /// Of the column that gives the colours.
    pub name: String,
    pub legend: Legend,
    /// By edge, with the opacity in 255ths.
    paints: Vec<(Rgb, u8)>,
    /// How many opaque lines cross a pixel of layer 0, where a usual piece of a line lies.
    pub crowding: f32,
    /// Those that are drawn.
    pub index: EdgeIndex,
    /// Only for a graph with few edges: weak ones first, so that strong ones lie on top.
    pub order: Option<Vec<u32>>,
}

impl EdgePalette {
    /// The edges' weight if they have one, or else their length.
    pub fn usual_metric(graph: &Graph) -> Metric {
        let is_weight =
            |name: &&str| graph.edge_attributes.column_ignoring_case(name).is_some_and(|column| column.is_numeric());
        WEIGHT_ATTRIBUTES
            .into_iter()
            .find(is_weight)
            .map_or(Metric::Length, |name| Metric::EdgeAttribute(name.to_owned()))
    }

    /// A style's colours win over the `metric`.
    pub fn new(metric: Metric, theme: Theme, spotlight: Option<&str>, map: &Map, progress: &Progress) -> Result<Self> {
        let details = map.details()?;
        let classes = match &details.styled().edge_colors {
            Some(classes) => Cow::Borrowed(classes),
            None => {
                let column =
                    Column::of_map(&Field::of_metric(metric.clone(), RowKind::Edges), RowKind::Edges, map, progress)?;
                Cow::Owned(Classes::of(&column, &ScaleOptions::default(), details.visible(), progress)?)
            }
        };
        let colors = ClassColors::new(&classes, theme);
        let legend = colors.legend(&classes);
        let spotlit = class_named(&classes, spotlight);
        let colors = colors.with_spotlight(spotlit, theme.background());
        let edges = &details.graph.edges;
        let is_drawn = |&edge: &u32| edges[edge as usize].is_routed();
        let all = 0..edges.len() as u32;
        let length = |edge: u32| details.line(edge).length();
        let step = 1 + details.edge_count() / SAMPLE;
        let sample: Vec<u32> = details.edges().filter(is_drawn).step_by(step).collect();
        let short = quantile(sample.iter().copied().map(length).collect(), 0.3);
        let opacity = |edge: u32| (0.85 * (short / length(edge)).powf(0.6)).clamp(0.06, 0.85);
        let crowding = step as f32 * crowding(sample.into_iter().map(|edge| (details.line(edge), opacity(edge))));
        let paint = |edge: u32| (colors.of(classes.of_row[edge as usize]), (255.0 * opacity(edge)).round() as u8);
        let mut paints = filled((theme.neutral(), 0), edges.len());
        paints.par_chunks_mut(EDGES_AT_ONCE).enumerate().for_each(|(number, paints)| {
            let edges = (number * EDGES_AT_ONCE) as u32..(number * EDGES_AT_ONCE + paints.len()) as u32;
            details.prefetch_edges(edges.clone());
            paints.iter_mut().zip(edges).for_each(|(own, edge)| *own = paint(edge));
        });
        let order = (edges.len() <= VECTOR_EDGES_MAX_EDGES).then(|| {
            let mut order: Vec<u32> = all.clone().filter(is_drawn).collect();
            let class = |edge: u32| Some(classes.of_row[edge as usize]).filter(|&class| class != NO_CLASS);
            order.sort_by_key(|&edge| (spotlit.is_some() && class(edge) == spotlit, class(edge)));
            order
        });

        progress.check()?;
        let ends = |edge: u32| match (details.line(edge), details.bends(map, edge)) {
            (line, bends) if bends.is_empty() => [line.from, line.to].map(Rect::at),
            (line, bends) => [Rect::around(bends).union(line.bounds()); 2],
        };
        let index = EdgeIndex::new(
            all.end,
            |edge| is_drawn(&edge),
            ends,
            |edges| details.prefetch_edges(edges.iter().copied()),
        );
        Ok(Self { metric, name: classes.name.clone(), legend, paints, crowding, index, order })
    }

    pub fn prefetch_paints(&self, edges: &[u32]) {
        edges.iter().for_each(|&edge| prefetch_index(&self.paints, edge as usize));
    }

    pub fn paint(&self, edge: u32) -> Paint {
        let (color, opacity) = self.paints[edge as usize];
        color.with_opacity(f32::from(opacity) / 255.0)
    }
}

/// As [`EdgePalette::crowding`], of `lines` with their opacities. A mean over the window would miss a dense core.
fn crowding(lines: impl Iterator<Item = (Segment, f64)>) -> f32 {
    /// The ink is summed in the tiles of this layer.
    const LAYER: u8 = 4;
    const SIDE: usize = 1 << LAYER;
    let tile_size = WINDOW * (1.0 / SIDE as f64);
    let mut inked_pixels = [[0.0; SIDE]; SIDE];
    for (line, opacity) in lines {
        let pixels = line.length() / pixel(0);
        let pieces = (pixels / tile_size.y).ceil();
        for piece in 0..pieces as u32 {
            let tile = Tile::at(LAYER, line.from + (line.to - line.from) * ((f64::from(piece) + 0.5) / pieces));
            inked_pixels[tile.row as usize][tile.column as usize] += opacity * pixels / pieces;
        }
    }
    let all = inked_pixels.as_flattened();
    let sum: f64 = all.iter().sum();
    let squares: f64 = all.iter().map(|ink| ink * ink).sum();
    if sum > 0.0 { (squares / sum / (tile_size.x * tile_size.y)) as f32 } else { 0.0 }
}

/// The points of `edge` in this view, or none if it cannot reach into `within`.
pub fn curve(map: &Map, details: &graphmaps_map::map::Details, edge: u32, within: Rect, points: &mut Vec<Point>) {
    const STEPS: u32 = 6;
    let Segment { from, to } = details.line(edge);
    let bends = details.bends(map, edge);
    points.clear();
    if !Rect::around(bends.iter().copied().chain([from, to])).meets(within) {
        return;
    }
    points.push(from);
    if !bends.is_empty() {
        // A uniform cubic B-spline, which reaches its ends because they count three times.
        for control in [&[from; 3], &bends[..], &[to; 3]].concat().windows(4) {
            points.extend((1..=STEPS).map(|step| f64::from(step) / f64::from(STEPS)).map(|t| {
                let weights =
                    [(1.0 - t).powi(3), 4.0 + t * t * (3.0 * t - 6.0), 1.0 + 3.0 * t * (1.0 + t - t * t), t.powi(3)];
                control.iter().zip(weights).fold(Point::ZERO, |sum, (&point, weight)| sum + point * (weight / 6.0))
            }));
        }
        points.pop();
    }
    points.push(to);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn crowding_is_that_of_the_part_where_the_lines_are() {
        // Three half-opaque lines along each row of pixels.
        let filled = |size: Point| {
            let ends = move |row: u32| [0.0, size.x].map(|x| Point::new(x, f64::from(row / 3) + 0.5) * pixel(0));
            crowding((0..3 * size.y as u32).map(ends).map(|[from, to]| (Segment::new(from, to), 0.5)))
        };
        for size in [WINDOW, WINDOW * 0.25] {
            assert!((1.5..1.7).contains(&filled(size)), "{}", filled(size));
        }
        assert_eq!(filled(Point::ZERO), 0.0);
    }
}
