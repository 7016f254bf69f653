//! How an edge is drawn along its curve.

use super::arrows::Arrow;
use super::colors::{ColorList, Ink};
use super::dot_attributes::DotAttributes;
use super::{Figure, Mark, Pen, Stylist, remark};
use graphmaps_graph::Graph;
use graphmaps_graph::geometry::{Curve, Point, Segment};
use graphmaps_graph::graph::title;
use graphmaps_graph::wording::grouped;

/// In points, on a line of the usual width, and what each further point of width adds.
const ARROW_LENGTH: f64 = 9.0;
const ARROW_GROWTH: f64 = 1.5;
/// In points, of a line that stands for several edges.
const MERGED_WIDTH: f64 = 2.0;
const MOST_STRANDS: usize = 8;
/// In points: how far the corners of a line that is cut up or moved aside may stray from its curve.
const TOLERANCE: f64 = 0.05;

pub struct EdgeLook {
    pub pen: Pen,
    /// Several lie side by side or, if they have shares, one after the other from its source on.
    colors: ColorList,
    /// Whether it narrows from its source to its target.
    is_tapered: bool,
    /// Of its arrowheads, at its source and its target: that of their lines, and that of their insides.
    arrow_inks: [[Ink; 2]; 2],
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
        let width = attributes.own_pen_width().unwrap_or(Pen::PLAIN.width);
        let mut pen = Pen { width, ..attributes.pen("color") };
        if let Some(weights) = self.weights.filter(|_| attributes.own_pen_width().is_none()) {
            pen.width = weights.width(graph, edge);
        }
        let mut colors = attributes.colors("color");
        let is_back = attributes.written("dir") == Some("back");
        // At the tail as it was written, and at the head.
        let mut inks = match (&colors.parts[..], colors.has_shares) {
            ([first, .., last], true) => [first.0, last.0],
            ([first, second, ..], false) => [second.0, first.0],
            _ => [colors.first(); 2],
        };
        let fill =
            if attributes.is_dot() && colors.parts.len() == 1 { attributes.ink("fillcolor") } else { Ink::Usual };
        if is_back {
            inks.reverse();
            colors.parts.reverse();
        }
        let has_both = attributes.written("dir") == Some("both")
            || (!attributes.is_dot() && attributes.get("arrowtail").is_some());
        let arrow = |name: &str, shows: bool| {
            Arrow::named(if shows { attributes.get(name).unwrap_or("normal") } else { "none" })
        };
        let size = attributes.number("arrowsize").unwrap_or(1.0).clamp(0.0, 10.0);
        EdgeLook {
            pen,
            colors,
            is_tapered: is_directed && attributes.has_style("tapered"),
            arrow_inks: inks.map(|ink| [ink, fill.or(ink)]),
            arrows: [arrow("arrowtail", has_both), arrow("arrowhead", has_both || is_directed)],
            arrow_length: size * ARROW_LENGTH + ARROW_GROWTH * (pen.width - 1.0).max(0.0),
            labels: [
                self.label(attributes, "taillabel", "label"),
                ["label", "xlabel"]
                    .into_iter()
                    .filter_map(|name| self.label(attributes, name, ""))
                    .reduce(Figure::above),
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
        [0, 1].map(|end| {
            let mut marks = Vec::new();
            self.draw_arrow(end, Point::ZERO, Point::new(self.arrow_length, 0.0), &mut marks);
            (marks, self.arrows[end].length() * self.arrow_length)
        })
    }

    fn draw_arrow(&self, end: usize, tip: Point, back: Point, marks: &mut Vec<Mark>) {
        let [line, fill] = self.arrow_inks[end];
        // A tapered line is wide only at its start.
        let pen = if self.is_tapered { Pen::PLAIN } else { self.pen };
        self.arrows[end].draw(tip, back, pen.with_ink(line), fill, marks);
    }

    /// Those of its lines that lie side by side, or of its only one.
    pub fn pens(&self) -> Vec<Pen> {
        let strands = self.colors.parts.iter().take(MOST_STRANDS).filter(|part| part.0 != Ink::Clear);
        strands.map(|part| self.pen.with_ink(part.0)).collect()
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
        for (end, arrow) in self.arrows.iter().enumerate() {
            let tip = line.start();
            let length = arrow.length() * unit;
            line = line.leaving(|point| point.distance(tip) < length);
            if length > 0.0 {
                self.draw_arrow(end, tip, (line.start() - tip).unit() * unit, &mut arrowheads);
            }
            line = line.reversed();
        }
        let mut marks = match (self.colors.parts.len(), self.colors.has_shares) {
            _ if self.is_tapered && self.colors.first() != Ink::Clear => vec![self.tapered(&line)],
            (1, _) => vec![Mark::Line(line, self.pen.with_ink(self.colors.first()))],
            (_, true) => self.in_segments(&line),
            (_, false) => self.side_by_side(&line),
        };
        marks.append(&mut arrowheads);
        marks
    }

    fn side_by_side(&self, line: &Curve) -> Vec<Mark> {
        let corners = line.flattened(TOLERANCE);
        let count = self.colors.parts.len().min(MOST_STRANDS);
        let strand = |(turn, &(ink, _)): (usize, &(Ink, f64))| {
            let aside = (turn as f64 - (count - 1) as f64 / 2.0) * (self.pen.width + 0.5);
            Mark::Line(Curve::line(&moved_aside(&corners, |_| aside)), self.pen.with_ink(ink))
        };
        self.colors.parts.iter().take(count).enumerate().map(strand).collect()
    }

    fn in_segments(&self, line: &Curve) -> Vec<Mark> {
        let corners = line.flattened(TOLERANCE);
        let shares = shares_along(&corners);
        let at = |share: f64| {
            let next = shares.partition_point(|&known| known < share).clamp(1, corners.len() - 1);
            corners[next - 1]
                .lerp(corners[next], (share - shares[next - 1]) / (shares[next] - shares[next - 1]).max(1e-9))
        };
        let segment = |(ink, [from, to]): (Ink, [f64; 2])| {
            let inner =
                corners.iter().zip(&shares).filter(|&(_, &share)| from < share && share < to).map(|found| *found.0);
            let corners: Vec<Point> = [at(from)].into_iter().chain(inner).chain([at(to)]).collect();
            Mark::Line(Curve::line(&corners), self.pen.with_ink(ink))
        };
        self.colors.spans().map(segment).collect()
    }

    fn tapered(&self, line: &Curve) -> Mark {
        let corners = line.flattened(TOLERANCE);
        let shares = shares_along(&corners);
        let [left, mut right] =
            [-0.5, 0.5].map(|side| moved_aside(&corners, |at| side * self.pen.width * (1.0 - shares[at])));
        right.reverse();
        Mark::Solid(Curve::polygon(&[left, right].concat(), 0.0), self.pen.color)
    }
}

/// How far along their line each of `corners` lies, from 0 to 1.
fn shares_along(corners: &[Point]) -> Vec<f64> {
    let whole = Segment::along(corners).map(Segment::length).sum::<f64>().max(1e-9);
    let later = Segment::along(corners).scan(0.0, |share, piece| {
        *share += piece.length() / whole;
        Some(*share)
    });
    [0.0].into_iter().chain(later).collect()
}

/// Each of `corners`, moved to one side of their line by the `distance` for its place.
fn moved_aside(corners: &[Point], distance: impl Fn(usize) -> f64) -> Vec<Point> {
    let normal =
        |at: usize| (corners[(at + 1).min(corners.len() - 1)] - corners[at.saturating_sub(1)]).unit().perpendicular();
    (0..corners.len()).map(|at| corners[at] + normal(at) * distance(at)).collect()
}
