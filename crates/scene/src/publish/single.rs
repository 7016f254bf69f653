//! How an edge looks that the page draws by itself, outside a diagram.

use rustc_hash::FxHashMap;
use serde::Serialize;

use super::chunk::hundredths;
use super::marks::{self, PageFigure, PageMark};
use super::publisher::Publisher;
use graphmaps_graph::geometry::{Curve, Point};
use graphmaps_graph::graph::Rgb;
use graphmaps_map::diagram::MergedEdges;
use graphmaps_map::diagram::splines::{self, End, EndForm, Loops};
use graphmaps_map::figure::{EdgeLook, Mark};
use graphmaps_map::map::NODE_RADIUS;

/// In points. A loop's corners stray no further from its curve.
const TOLERANCE: f64 = 0.3;

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Single {
    strands: Vec<PageMark>,
    is_plain: bool,
    is_vivid: bool,
    aside: f64,
    arrows: [Arrowhead; 2],
    labels: [Option<PageFigure>; 3],
    /// At a dot, and at a figure.
    #[serde(rename = "loop", skip_serializing_if = "Option::is_none")]
    loops: Option<[Loop; 2]>,
}

#[derive(Serialize)]
struct Arrowhead {
    marks: Vec<PageMark>,
    length: f64,
}

#[derive(Serialize)]
struct Loop {
    corners: Vec<[f64; 2]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    label: Option<[f64; 2]>,
}

/// By edge. Those of `edges` that join the same nodes fan out, and loops lie one round the other.
pub fn all(publisher: &Publisher<'_>, edges: &[u32], merged: &MergedEdges) -> FxHashMap<u32, Single> {
    let graph = publisher.graph;
    let brushes = marks::plain_brushes(publisher);
    let mut loops_at = FxHashMap::<u32, [Loops; 2]>::default();
    let single = |(&edge, fan): (&u32, splines::Fan)| {
        let ends = graph.edges[edge as usize];
        let look = publisher.details.close_up.stylist.edges_as_one(graph, merged.members(&edge));
        let strands: Vec<Mark> = look.pens().into_iter().map(|pen| Mark::Line(Curve::default(), pen)).collect();
        let is_loop = ends.source == ends.target;
        let single = Single {
            strands: marks::painted(&strands, Point::ZERO, &brushes),
            is_plain: look.pens().iter().all(|pen| pen.color.is_none()),
            is_vivid: look.pen.color.is_some_and(Rgb::is_vivid),
            aside: if is_loop { 0.0 } else { hundredths(fan.aside()) },
            arrows: look.arrowheads().map(|(own, length)| Arrowhead {
                marks: marks::painted(&own, Point::ZERO, &brushes),
                length: hundredths(length),
            }),
            labels: look.labels.each_ref().map(|label| Some(marks::of_label(label.as_ref()?, &brushes))),
            loops: is_loop.then(|| next_loop(publisher, ends.source, &look, loops_at.entry(ends.source).or_default())),
        };
        (edge, single)
    };
    edges.iter().zip(splines::fans(graph, edges)).map(single).collect()
}

/// Above `node`, and round its `earlier` ones.
fn next_loop(publisher: &Publisher<'_>, node: u32, look: &EdgeLook, earlier: &mut [Loops; 2]) -> [Loop; 2] {
    let close_up = &publisher.details.close_up;
    let figure = close_up.bounds_of(node).map(|_| close_up.figure(publisher.graph, node));
    let dot = EndForm::Dot(NODE_RADIUS / close_up.figure_scale);
    let forms = [dot, figure.as_deref().map_or(dot, EndForm::Figure)];
    [0, 1].map(|which| {
        let end = End { center: Point::ZERO, form: forms[which] };
        let label = look.labels[1].as_ref();
        let (curve, label) = earlier[which].draw(end, Point::new(0.0, -1.0), label.map(|label| label.size));
        let rounded = |point: Point| point.array().map(hundredths);
        Loop { corners: curve.flattened(TOLERANCE).into_iter().map(rounded).collect(), label: label.map(rounded) }
    })
}
