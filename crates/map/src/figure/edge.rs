//! How an edge is drawn along its curve.

use super::arrows::Arrow;
use super::dot_attributes::DotAttributes;
use super::{Figure, Mark, Pen, Stylist, remark};
use graphmaps_graph::Graph;
use graphmaps_graph::geometry::{Curve, Point};
use graphmaps_graph::graph::{Rgb, title};
use graphmaps_graph::wording::grouped;

/// In points, on a line of the usual width, and what each further point of width adds.
const ARROW_LENGTH: f64 = 9.0;
const ARROW_GROWTH: f64 = 1.5;
/// In points, of a line that stands for several edges.
const MERGED_WIDTH: f64 = 2.0;
const MOST_STRANDS: usize = 8;

pub struct EdgeLook {
    pub pen: Pen,
    /// The colours of lines side by side, if the file lists several.
    strands: Vec<Option<Rgb>>,
    /// At its source and its target.
    arrows: [Arrow; 2],
    arrow_length: f64,
    /// At its source, its middle and its target.
    pub labels: [Option<Figure>; 3],
}

impl Stylist {
    /// Parallel `edges` look like the first, with their count. Of their labels it keeps one that all have.
    pub fn edges_as_one(&self, graph: &Graph, edges: &[u32]) -> EdgeLook {
        let look = self.edge(graph, edges[0]);
        if edges.len() == 1 {
            return look;
        }
        let label = |&edge: &u32| DotAttributes::of_edge(graph, edge).whole("label").map_or("", title);
        let shared = Some(label(&edges[0])).filter(|&first| edges.iter().all(|edge| label(edge) == first));
        let text = format!("{} ×{}", shared.unwrap_or_default(), grouped(edges.len()));
        let size = DotAttributes::of_edge(graph, edges[0]).text_style("").size * self.text_scale;
        let pen = Pen { width: look.pen.width.max(MERGED_WIDTH), ..look.pen };
        EdgeLook { pen, labels: [None, remark(text.trim_start(), size), None], ..look }
    }

    pub fn edge(&self, graph: &Graph, edge: u32) -> EdgeLook {
        let attributes = DotAttributes::of_edge(graph, edge);
        let is_directed = graph.edges[edge as usize].directed;
        let mut pen = attributes.pen("color");
        if let Some(weights) = self.weights.filter(|_| attributes.own_pen_width().is_none()) {
            pen.width = weights.width(graph, edge);
        }
        let colors =
            attributes.get("color").filter(|list| attributes.is_dot() && list.contains(':')).unwrap_or_default();
        let has_both = attributes.written("dir") == Some("both")
            || (!attributes.is_dot() && attributes.get("arrowtail").is_some());
        let arrow = |name: &str, shows: bool| {
            Arrow::named(if shows { attributes.get(name).unwrap_or("normal") } else { "none" })
        };
        let size = attributes.number("arrowsize").unwrap_or(1.0).clamp(0.0, 10.0);
        EdgeLook {
            pen,
            strands: colors
                .split_terminator(':')
                .take(MOST_STRANDS)
                .map(|color| attributes.parse_color(color))
                .collect(),
            arrows: [arrow("arrowtail", has_both), arrow("arrowhead", has_both || is_directed)],
            arrow_length: size * ARROW_LENGTH + ARROW_GROWTH * (pen.width - 1.0).max(0.0),
            labels: [
                self.label(attributes, "taillabel", "label"),
                self.label(attributes, "label", "").or_else(|| self.label(attributes, "xlabel", "")),
                self.label(attributes, "headlabel", "label"),
            ],
        }
    }
}

impl EdgeLook {
    /// The length in points of its arrowheads together.
    pub fn arrows_length(&self) -> f64 {
        self.arrows.iter().map(Arrow::length).sum::<f64>() * self.arrow_length
    }

    /// The arrowheads at its source and its target, each with its length. Their tips are at the origin, and point left.
    pub fn arrowheads(&self) -> [(Vec<Mark>, f64); 2] {
        self.arrows.each_ref().map(|arrow| {
            let mut marks = Vec::new();
            arrow.draw(Point::ZERO, Point::new(self.arrow_length, 0.0), self.pen, &mut marks);
            (marks, arrow.length() * self.arrow_length)
        })
    }

    /// Those of its lines that lie side by side, or of its only one.
    pub fn pens(&self) -> Vec<Pen> {
        match &self.strands[..] {
            [] | [_] => vec![self.pen],
            strands => strands.iter().flatten().map(|&color| Pen { color: Some(color), ..self.pen }).collect(),
        }
    }

    /// Its line and arrowheads along `curve`, which runs from tip to tip.
    pub fn marks(&self, curve: &Curve) -> Vec<Mark> {
        if curve.is_empty() {
            return Vec::new();
        }
        // On a short edge the arrowheads shrink, and leave some line between them.
        let unit = self.arrow_length * (0.9 * curve.bounds().size().length() / self.arrows_length()).min(1.0);
        let mut line = curve.clone();
        let mut arrowheads = Vec::new();
        for arrow in &self.arrows {
            let tip = line.start();
            let length = arrow.length() * unit;
            line = line.leaving(|point| point.distance(tip) < length);
            if length > 0.0 {
                arrow.draw(tip, (line.start() - tip).unit() * unit, self.pen, &mut arrowheads);
            }
            line = line.reversed();
        }
        let mut marks =
            if self.strands.len() > 1 { self.side_by_side(&line) } else { vec![Mark::Line(line, self.pen)] };
        marks.append(&mut arrowheads);
        marks
    }

    fn side_by_side(&self, line: &Curve) -> Vec<Mark> {
        let corners = line.flattened(0.05);
        let normal = |at: usize| {
            (corners[(at + 1).min(corners.len() - 1)] - corners[at.saturating_sub(1)]).unit().perpendicular()
        };
        let strand = |(turn, &color): (usize, &Option<Rgb>)| {
            let aside = (turn as f64 - (self.strands.len() - 1) as f64 / 2.0) * (self.pen.width + 0.5);
            let moved: Vec<Point> = (0..corners.len()).map(|at| corners[at] + normal(at) * aside).collect();
            color.map(|_| Mark::Line(Curve::line(&moved), Pen { color, ..self.pen }))
        };
        self.strands.iter().enumerate().filter_map(strand).collect()
    }
}
