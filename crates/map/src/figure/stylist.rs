//! What the figures of one graph have in common, and the looks of its clusters and its own label.

use super::block::Block;
use super::dot_attributes::DotAttributes;
use super::fill::Fill;
use super::node::DEFAULT_FILL;
use super::paragraph::Style;
use super::weights::Weights;
use super::{Align, Figure, Mark, Pen};
use graphmaps_graph::Graph;
use graphmaps_graph::analysis::quantile;
use graphmaps_graph::geometry::{Curve, Rect};
use graphmaps_graph::graph::Rgb;

/// Widths in points that Gephi's sizes are scaled to: of the usual node, and at most of the largest.
const USUAL_DISC: f64 = 18.0;
const LARGEST_DISC: f64 = 72.0;
/// So many nodes tell the usual size of a graph's text.
const SAMPLE: usize = 500;
const CLUSTER_ROUNDING: f64 = 9.0;
const WHITE: Rgb = Rgb::hex(0xffffff);

/// Makes the figures of one graph.
#[derive(Clone, Debug)]
pub struct Stylist {
    /// Below 1 where the file's boxes were made for a narrower font than ours.
    pub text_scale: f64,
    /// Whether very long lines are wrapped. They are not where the boxes were made for them as they are.
    pub wraps: bool,
    pub(super) weights: Option<Weights>,
    /// What a unit of Gephi's `size` becomes, if nodes have that.
    pub(super) points_per_size: Option<f64>,
}

pub struct ClusterLook {
    fill: Option<Fill>,
    border: Option<Pen>,
    is_rounded: bool,
    pub title: Option<Figure>,
    /// Where the title stands along the box, and whether at its top or its bottom.
    pub title_align: Align,
    pub has_title_on_top: bool,
    /// In points, round its members.
    pub margin: f64,
}

impl Stylist {
    pub fn new(graph: &Graph) -> Self {
        let wraps = graph.positions.is_empty();
        Self { text_scale: 1.0, wraps, weights: Weights::of(graph), points_per_size: points_per_size(graph) }
    }

    /// The size in points of the text of most nodes.
    pub fn usual_text_size(&self, graph: &Graph) -> f64 {
        let sample = (0..graph.node_count().max(1) as u32).step_by(graph.node_count() / SAMPLE + 1);
        quantile(sample.map(|node| DotAttributes::of_node(graph, node).text_style("").size).collect(), 0.5)
            * self.text_scale
    }

    /// The label called `name`, unless it is blank. Font attributes that start with `prefix` go first.
    pub(super) fn label(&self, attributes: DotAttributes<'_>, name: &str, prefix: &str) -> Option<Figure> {
        let style = Style { wraps: self.wraps, ..attributes.text_style(prefix) };
        Block::new(attributes.label(name)?, attributes, style).into_figure(self.text_scale)
    }

    /// The graph's own label.
    pub fn title(&self, graph: &Graph) -> Option<Figure> {
        self.label(DotAttributes::of_graph(graph), "label", "")
    }

    /// The sheet in the graph's `bgcolor`. White is the paper that the theme stands for.
    pub fn sheet(graph: &Graph, rect: Rect) -> Vec<Mark> {
        let mut marks = DotAttributes::of_graph(graph).fill(&["bgcolor"], WHITE).marks(&Curve::rectangle(rect, 0.0));
        marks.retain(|mark| !matches!(mark, Mark::Area(_, Some(WHITE))));
        marks
    }

    /// Its colour, unless that is white.
    pub fn paper(graph: &Graph) -> Option<Rgb> {
        DotAttributes::of_graph(graph).fill(&["bgcolor"], WHITE).mean().filter(|&color| color != WHITE)
    }

    pub fn cluster(&self, graph: &Graph, group: u32) -> ClusterLook {
        let attributes = DotAttributes::of_cluster(graph, group);
        let is_shown = !attributes.has_style("invis");
        let fill = if ["filled", "striped", "radial"].iter().any(|word| attributes.has_style(word)) {
            Some(attributes.fill(&["fillcolor", "color", "bgcolor"], DEFAULT_FILL))
        } else {
            attributes.color("bgcolor").map(|color| attributes.fill(&["bgcolor"], color))
        };
        let color = if attributes.get("pencolor").is_some() { "pencolor" } else { "color" };
        let has_border = is_shown && attributes.number("peripheries") != Some(0.0);
        ClusterLook {
            fill: fill.filter(|_| is_shown),
            border: Some(attributes.pen(color)).filter(|pen| has_border && pen.width > 0.0),
            is_rounded: attributes.has_style("rounded"),
            title: self.label(attributes, "label", "").filter(|_| is_shown),
            title_align: attributes.justification(),
            has_title_on_top: attributes.initial("labelloc") != Some('b'),
            margin: attributes.number("margin").map_or(8.0, |margin| margin.clamp(4.0, 200.0)),
        }
    }
}

impl DotAttributes<'_> {
    /// Where the label of a graph or a cluster stands along it.
    pub fn justification(self) -> Align {
        match self.initial("labeljust") {
            Some('l') => Align::Start,
            Some('r') => Align::End,
            _ => Align::Middle,
        }
    }
}

impl ClusterLook {
    /// What lies behind its members, if it is filled.
    pub fn ground(&self) -> Option<Rgb> {
        self.fill.as_ref()?.mean()
    }

    /// Its box, without the title.
    pub fn marks(&self, rect: Rect) -> Vec<Mark> {
        let outline = Curve::rectangle(rect, if self.is_rounded { CLUSTER_ROUNDING } else { 0.0 });
        let area = self.fill.as_ref().map(|fill| fill.marks(&outline)).unwrap_or_default();
        area.into_iter().chain(self.border.map(|pen| Mark::Line(outline, pen))).collect()
    }
}

/// A `size` is a drawing's only where nodes have positions too.
fn points_per_size(graph: &Graph) -> Option<f64> {
    let is_drawing = graph.dot_source.is_none() && !graph.positions.is_empty();
    let column = graph.node_attributes.column("size").filter(|_| is_drawing)?;
    let sizes: Vec<f64> = column.numbers(graph.node_count()).into_iter().flatten().filter(|&size| size > 0.0).collect();
    let least = sizes.iter().copied().reduce(f64::min)?;
    let largest = sizes.iter().copied().reduce(f64::max)?;
    Some((USUAL_DISC / quantile(sizes, 0.5)).min(LARGEST_DISC / largest))
        .filter(|scale| scale.is_normal() && least < largest)
}
