//! A *diagram* draws a whole graph as on paper: each node in its real box, each edge along a curve, and each cluster
//! as a box round its members. It is measured in points, with y down. The map has the same units, with y up.
//!
//! The `layered` layout makes one, and [`given`] reads one from a file that has been laid out.

pub mod given;
mod merged;
pub mod splines;

pub use merged::MergedEdges;

use crate::figure::{DotAttributes, Figure, Stylist};
use graphmaps_graph::Graph;
use graphmaps_graph::geometry::{Curve, Point, Rect};
use graphmaps_graph::graph::WHOLE;

/// Between a drawing and the graph's label.
const TITLE_GAP: f64 = 10.0;

#[derive(Clone, Debug, PartialEq)]
pub struct Diagram {
    /// The box of each node's shape.
    pub boxes: Vec<Rect>,
    /// By edge.
    pub splines: Vec<Spline>,
    /// By group. That of [`WHOLE`] holds all that is drawn, and its title is the graph's label.
    pub clusters: Vec<Option<ClusterBox>>,
    /// As [`Stylist::text_scale`].
    pub text_scale: f64,
}

/// Where an edge is drawn.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Spline {
    /// From the tip at its source to that at its target. An invisible edge has none, and nor has one that
    /// is [merged](MergedEdges) into another.
    pub curve: Curve,
    /// The centres of the labels that it has: at its source, its middle and its target.
    pub labels: [Option<Point>; 3],
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ClusterBox {
    pub rect: Rect,
    /// The centre of its title.
    pub title: Point,
}

impl Diagram {
    /// The nodes' centres, with y up.
    pub fn positions(&self) -> Vec<Point> {
        self.boxes.iter().map(|rect| rect.center().flipped()).collect()
    }

    pub fn bounds(&self) -> Rect {
        self.clusters[WHOLE as usize].map_or(Rect::at(Point::ZERO), |whole| whole.rect)
    }

    /// The clusters that have a box, each with its group and before its parts. [`WHOLE`] is not among them.
    pub fn boxed_clusters(&self) -> impl Iterator<Item = (u32, ClusterBox)> {
        (0..).zip(&self.clusters).skip(1).filter_map(|(group, cluster)| Some((group, (*cluster)?)))
    }

    /// Draws the box of [`WHOLE`] round all else, and places the graph's label unless it has a `title_center`.
    pub fn enclose(&mut self, graph: &Graph, stylist: &Stylist, figures: &[Figure], title_center: Option<Point>) {
        let nodes = figures.iter().zip(&self.boxes).map(|(figure, rect)| figure.bounds.shifted(rect.center()));
        let mut rect =
            nodes.chain(self.clusters.iter().flatten().map(|cluster| cluster.rect)).fold(Rect::EMPTY, Rect::union);
        let merged = MergedEdges::of_splines(graph, &self.splines);
        for (spline, edge) in self.splines.iter().zip(0..) {
            if !rect.encloses(spline.curve.bounds()) {
                rect = rect.union(Rect::around(spline.curve.flattened(1.0)));
            }
            if spline.labels == [None; 3] {
                continue;
            }
            for (label, center) in stylist.edges_as_one(graph, merged.members(&edge)).labels.iter().zip(spline.labels) {
                if let Some((label, center)) = label.as_ref().zip(center) {
                    rect = rect.union(label.bounds.shifted(center));
                }
            }
        }
        let mut title = rect.center();
        if let Some(label) = stylist.title(graph) {
            title = title_center.unwrap_or_else(|| beside(rect, label.size, graph, TITLE_GAP));
            rect = rect.union(label.bounds.shifted(title));
        }
        self.clusters[WHOLE as usize] = Some(ClusterBox { rect, title });
    }
}

/// The centre of the graph's label, if that has this `size` and stands a `gap` above or below the `drawing`.
pub fn beside(drawing: Rect, size: Point, graph: &Graph, gap: f64) -> Point {
    let attributes = DotAttributes::of_graph(graph);
    let x = drawing.min.x + size.x / 2.0 + (drawing.size().x - size.x) * attributes.justification().share();
    let away = gap + size.y / 2.0;
    Point::new(x, if has_title_on_top(graph) { drawing.min.y - away } else { drawing.max.y + away })
}

pub fn has_title_on_top(graph: &Graph) -> bool {
    DotAttributes::of_graph(graph).initial("labelloc") == Some('t')
}
