//! The whole-graph view: every edge, as a straight line or as the `cores` layout bundles it.
//!
//! Its edges go into the hint tiles, so a frame costs the same however many there are.

use super::coloring::{self, Legend};
use super::metrics::Metric;
use super::theme::Theme;
use crate::analysis::quantile;
use crate::geometry::{Point, Rect, Segment};
use crate::graph::{Graph, Rgb, WEIGHT_ATTRIBUTES};
use crate::{Map, Progress, Result};

/// The colour and the opacity of each edge.
#[derive(Clone, Debug, PartialEq)]
pub struct EdgePalette {
    pub metric: Metric,
    pub legend: Legend,
    pub paints: Vec<(Rgb, f32)>,
    /// Weak edges first, so that strong ones lie on top.
    pub order: Vec<u32>,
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

    /// Under a metric of nodes, an edge takes the mean of its ends.
    pub fn new(metric: Metric, theme: Theme, map: &Map, progress: &Progress) -> Result<Self> {
        let (details, values) = (map.details()?, metric.compute(map, progress)?.values);
        let edges = &details.graph.edges;
        let of_edge = |edge: usize| {
            if metric.is_of_edges() {
                values[edge]
            } else {
                values[edges[edge].source as usize].midpoint(values[edges[edge].target as usize])
            }
        };
        let values: Vec<Option<f64>> = (0..edges.len())
            .map(|edge| Some(of_edge(edge)).filter(|value| !value.is_nan() && edges[edge].is_routed()))
            .collect();
        let (colors, legend) = coloring::scale(&values, theme);
        let length = |edge: u32| details.line(edge).length();
        let mut order: Vec<u32> = (0..edges.len() as u32).filter(|&edge| edges[edge as usize].is_routed()).collect();
        let short = quantile(order.iter().map(|&edge| length(edge)).collect(), 0.3);
        let opacity = |edge: u32| (0.85 * (short / length(edge)).powf(0.6)).clamp(0.06, 0.85) as f32;
        order
            .sort_by(|&a, &b| values[a as usize].partial_cmp(&values[b as usize]).unwrap_or(std::cmp::Ordering::Equal));
        Ok(Self { metric, legend, paints: colors.into_iter().zip((0..).map(opacity)).collect(), order })
    }
}

/// The points of `edge` in this view, or none if it cannot reach into `within`.
pub fn curve(map: &Map, details: &crate::map::Details, edge: u32, within: Rect, points: &mut Vec<Point>) {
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
