//! The diagram in a file that Graphviz or an editor such as yEd has laid out.

use rstar::RTree;
use rstar::primitives::Rectangle;

use super::splines::{self, CollisionIndex, End, EndForm, Loops};
use super::{ClusterBox, Diagram, MergedEdges, Spline};
use crate::figure::{DotAttributes, Figure, Stylist, point_of, stated_size};
use graphmaps_graph::analysis::quantile;
use graphmaps_graph::geometry::{Curve, Point, Rect};
use graphmaps_graph::graph::{Groups, WHOLE, parse_number};
use graphmaps_graph::thresholds::{GIVEN_DIAGRAM_MAX_ITEMS, OVERLAPPING_DIAGRAM_MAX_NODES};
use graphmaps_graph::wording::grouped;
use graphmaps_graph::{Graph, Progress};

/// In a large graph, at most one box in so many may overlap another. Else each node waits for room of its own.
const FEW_OVERLAPS: usize = 20;
/// No drawing on paper reaches further, in points.
const FARTHEST: f64 = 1e8;
/// All text shrinks as far as this share of the nodes needs, and at most to this share of its size.
const SHARE_THAT_FITS: f64 = 0.85;
const LEAST_TEXT_SCALE: f64 = 0.7;

/// Nothing unless every node has a position and a size. If that is so and there is none, a note says why.
pub fn read(graph: &Graph, progress: &Progress) -> Option<Diagram> {
    // A `width` in a DOT file is only a least size, until a layout has written it.
    let is_laid_out = graph.dot_source.is_none() || graph.is_laid_out_by_graphviz();
    if !is_laid_out || graph.node_count() == 0 {
        return None;
    }
    let box_of = |node: graphmaps_graph::NodeId| {
        let center = graph.position(node).filter(|position| position.length() < FARTHEST)?;
        Some(Rect::centered(center.flipped(), stated_size(DotAttributes::of_node(graph, node.0))?))
    };
    let boxes: Vec<Rect> = graph.nodes().map(box_of).collect::<Option<_>>()?;
    if graph.node_count() + graph.edge_count() > GIVEN_DIAGRAM_MAX_ITEMS {
        let most = grouped(GIVEN_DIAGRAM_MAX_ITEMS);
        progress.note(format!("there is no diagram, as the graph has over {most} nodes and edges"));
        return None;
    }
    if boxes.len() > OVERLAPPING_DIAGRAM_MAX_NODES && overlapping(&boxes) * FEW_OVERLAPS > boxes.len() {
        progress.note("there is no diagram, as many of the file's boxes overlap");
        return None;
    }
    let mut stylist = Stylist::new(graph);
    let figures = |stylist: &Stylist| -> Vec<Figure> {
        boxes.iter().zip(0..).map(|(rect, node)| stylist.node(graph, node, Some(rect.size()))).collect()
    };
    let shrinkages = figures(&stylist).iter().map(|figure| figure.shrinkage).collect();
    stylist.text_scale = quantile(shrinkages, 1.0 - SHARE_THAT_FITS).clamp(LEAST_TEXT_SCALE, 1.0);
    let figures = figures(&stylist);
    let sizes = graph.groups.as_ref().map_or(vec![0], Groups::sizes);
    // A part of a graph still knows the clusters that it has no node of.
    let cluster_of = |(size, group): (usize, u32)| {
        cluster(DotAttributes::of_cluster(graph, group)).filter(|_| size > 0 && group != WHOLE)
    };
    let mut diagram = Diagram {
        splines: splines(graph, &stylist, &figures, &boxes),
        clusters: sizes.into_iter().zip(0..).map(cluster_of).collect(),
        text_scale: stylist.text_scale,
        boxes,
    };
    diagram.enclose(graph, &stylist, &figures, point_of(DotAttributes::of_graph(graph), "lp"));
    Some(diagram).filter(|diagram| diagram.bounds().longer_side() < 4.0 * FARTHEST)
}

fn overlapping(boxes: &[Rect]) -> usize {
    let tree = RTree::bulk_load(boxes.iter().map(|rect| Rectangle::from(rect.envelope())).collect());
    let meets_another = |rect: &&Rect| {
        tree.locate_in_envelope_intersecting(Rect::centered(rect.center(), rect.size() * 0.7).envelope())
            .nth(1)
            .is_some()
    };
    boxes.iter().filter(meets_another).count()
}

fn cluster(attributes: DotAttributes<'_>) -> Option<ClusterBox> {
    let rect = Rect::from_array(attributes.numbers("bb")?).flipped();
    let rect = Rect::new(rect.min, rect.max);
    Some(ClusterBox { rect, title: point_of(attributes, "lp").unwrap_or(rect.center()) })
}

fn splines(graph: &Graph, stylist: &Stylist, figures: &[Figure], boxes: &[Rect]) -> Vec<Spline> {
    let end = |node: u32| End { center: boxes[node as usize].center(), form: EndForm::Figure(&figures[node as usize]) };
    let mut occupied = CollisionIndex::beside(boxes.iter().copied());
    let mut loops = vec![Loops::default(); boxes.len()];
    let mut all = vec![Spline::default(); graph.edge_count()];
    for (number, fan) in splines::visible_edges(graph, &MergedEdges::default()) {
        let edge = graph.edges[number as usize];
        let attributes = DotAttributes::of_edge(graph, number);
        let ends = [end(edge.source), end(edge.target)];
        let look = stylist.edge(graph, number);
        let mut labels = ["tail_lp", "lp", "head_lp"].map(|name| point_of(attributes, name));
        labels[1] = labels[1].or(point_of(attributes, "xlp"));
        let curve = match attributes.written("pos").and_then(spline) {
            Some(curve) if runs_backward(&curve, ends, attributes) => {
                labels.reverse();
                curve.reversed()
            }
            Some(curve) => curve,
            None if edge.source == edge.target => {
                loops[edge.source as usize].draw(ends[0], Point::new(1.0, 0.0), None).0
            }
            None => {
                splines::along(&[vec![ends[0].center], bends(attributes), vec![ends[1].center]].concat(), fan, ends)
            }
        };
        occupied.place_rest(&curve, &look.labels, &mut labels);
        all[number as usize] = Spline { curve, labels };
    }
    all
}

/// `dir=back` and `--reverse` turn an edge round, and leave its spline as it was.
fn runs_backward(curve: &Curve, ends: [End<'_>; 2], attributes: DotAttributes<'_>) -> bool {
    let misses = |[from, to]: [Point; 2]| curve.start().distance(from) + curve.end().distance(to);
    match ends.map(|end| end.center) {
        [source, target] if source == target => attributes.written("dir") == Some("back"),
        [source, target] => misses([target, source]) < misses([source, target]),
    }
}

fn point(text: &str) -> Option<Point> {
    let mut numbers = text.split(',').map(parse_number);
    Some(Point::new(numbers.next()??, -numbers.next()??)).filter(|point| point.length() < FARTHEST)
}

/// Graphviz writes the tips of the arrowheads as `s,x,y` and `e,x,y`, then the points of the curve between them.
fn spline(text: &str) -> Option<Curve> {
    let mut whole = Curve::default();
    for part in text.split(';') {
        let tip = |mark: &str| part.split_whitespace().find_map(|word| point(word.strip_prefix(mark)?));
        let points = part.split_whitespace().filter(|word| !word.starts_with(['s', 'e'])).map(point);
        let curve = Curve::from_points(points.collect::<Option<_>>()?).filter(|curve| !curve.is_empty())?;
        for piece in
            [tip("s,").map(Curve::starting_at), Some(curve), tip("e,").map(Curve::starting_at)].iter().flatten()
        {
            whole.append(piece);
        }
    }
    Some(whole)
}

/// The corners that an editor has given to an edge.
fn bends(attributes: DotAttributes<'_>) -> Vec<Point> {
    attributes.whole("waypoints").unwrap_or_default().split_whitespace().filter_map(point).collect()
}
