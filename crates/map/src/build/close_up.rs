//! Deciding what a map shows up close, and from which zoom.

use rustc_hash::FxHashMap;

use super::handles::RankId;
use crate::Layout;
use crate::diagram::{self, Diagram};
use crate::figure::{DescribedContent, Stylist};
use crate::map::close_up::{self, Caption, CloseUpSummary, Plan, figure_bounds};
use crate::map::content::Units;
use crate::map::{MapNode, Summary};
use graphmaps_graph::Graph;
use graphmaps_graph::geometry::tile::WORLD;
use graphmaps_graph::geometry::{Point, Rect, simplified};
use graphmaps_graph::thresholds::SINGLE_EDGES_MAX_EDGES;

/// A diagram opens once its usual text is this many pixels high. Until then, dots and titles are easier to read.
const COMFORTABLE_TEXT: f64 = 8.5;
/// Smaller text will do if that lets all of it show on a screen of this size. It may be smaller still in a diagram from
/// a file, as whoever had that laid out wants to see the picture.
const SCREEN: Point = Point::new(1900.0, 1050.0);
const LEGIBLE_TEXT: f64 = 6.2;
const LEGIBLE_TEXT_IF_GIVEN: f64 = 4.5;
/// Whatever its text, it opens between these numbers of pixels for each point.
const OPENING_SCALES: [f64; 2] = [0.2, 2.0];
/// In points: how far a node's dot may lie from the centre of its box.
pub const SLACK: f64 = 0.5;
/// In pixels of layer 0: how far a guide may stray from its curve.
const GUIDE_TOLERANCE: f64 = 6.0;
/// In pixels: the largest that the graph's label is beside a map, and its distance from the outermost dots.
const LARGEST_CAPTION: Point = Point::new(700.0, 100.0);
const CAPTION_GAP: f64 = 26.0;

/// Whether fitting the map has left each node at the centre of its box. It parts nodes that lie in one place.
pub fn still_matches(diagram: &Diagram, order: &[u32], positions: &[Point], units: Units) -> bool {
    let centers = diagram.positions();
    order
        .iter()
        .zip(positions)
        .all(|(&node, &position)| units.to_map(position).distance(centers[node as usize]) < SLACK / 2.0)
}

/// See [`Kept::guides`](super::placing::kept::Kept::guides). With them, edges stay where they are as the diagram opens.
pub fn guides(
    graph: &Graph,
    diagram: &Diagram,
    rank_of: &[RankId],
    units: Units,
) -> FxHashMap<[RankId; 2], Vec<Point>> {
    let mut guides = FxHashMap::default();
    for (edge, spline) in graph.edges.iter().zip(&diagram.splines) {
        if !edge.is_routed() || spline.curve.points().is_empty() {
            continue;
        }
        let [source, target] = [edge.source, edge.target].map(|end| diagram.boxes[end as usize].center());
        let whole = [vec![source], spline.curve.flattened(1.0), vec![target]].concat();
        let corners = simplified(&whole, GUIDE_TOLERANCE * units.pixel, false);
        let mut inner: Vec<Point> =
            corners[1..corners.len() - 1].iter().map(|corner| units.to_world(corner.flipped())).collect();
        let mut ends = [edge.source, edge.target].map(|end| rank_of[end as usize]);
        if ends[0] > ends[1] {
            ends.reverse();
            inner.reverse();
        }
        guides.entry(ends).or_insert(inner);
    }
    guides
}

/// Sets what `summary` says of it. `nodes` are by id, and have their labels.
pub fn plan(graph: &Graph, diagram: Option<Diagram>, nodes: &[MapNode], summary: &mut Summary) -> Plan {
    let mut stylist = Stylist::new(graph);
    let content = DescribedContent::of(graph);
    let mut own = CloseUpSummary::default();
    let mut drawing = summary.extent();
    let plan = if let Some(diagram) = diagram {
        stylist.text_scale = diagram.text_scale;
        let figure_scale =
            opening_scale(&diagram, stylist.usual_text_size(graph), summary.layout == Layout::Given.to_string());
        own.diagram_from = Some(figure_scale * summary.units.pixel);
        summary.full_scale = summary.full_scale.max(figure_scale.max(1.0) * summary.units.pixel);
        let clusters = diagram.clusters.iter().skip(1).flatten();
        drawing = clusters.map(|cluster| summary.units.paper_to_world(cluster.rect)).fold(drawing, Rect::union);
        Plan::Diagram(diagram)
    } else if content.of_nodes {
        let all_bounds =
            figure_bounds::find(nodes, &figure_bounds::boxes(graph, &stylist, close_up::figure_scale(graph, &stylist)));
        for bounds in all_bounds.iter().filter(|bounds| bounds.from_scale.is_finite()) {
            own.figure_reach = Point::new(own.figure_reach[0], own.figure_reach[1]).max(bounds.rect.reach()).array();
            summary.full_scale = summary.full_scale.max(bounds.from_scale.into());
        }
        Plan::Figures(all_bounds)
    } else {
        Plan::Dots
    };
    let has_few_edges = graph.edge_count() <= SINGLE_EDGES_MAX_EDGES.min(summary.rail_quota);
    if own.diagram_from.is_none() && has_few_edges && (content.of_nodes || content.of_edges) {
        // Bundled edges would hide each other, so rails stand for them as long as there is more to come.
        own.edges_from = Some(if summary.bundling == 0.0 { 0 } else { summary.last_layer() });
    }
    let gap = CAPTION_GAP + own.figure_reach[1].min(LARGEST_CAPTION.y);
    own.caption = stylist.title(graph).map(|title| caption(graph, title.size, drawing, gap));
    summary.close_up =
        (own != CloseUpSummary::default()).then_some(CloseUpSummary { wraps_text: stylist.wraps, ..own });
    plan
}

/// The pixels for each point from which `diagram` shows.
fn opening_scale(diagram: &Diagram, text_size: f64, is_given: bool) -> f64 {
    let least = if is_given { LEGIBLE_TEXT_IF_GIVEN } else { LEGIBLE_TEXT } / text_size;
    let size = diagram.bounds().size() * least;
    let figure_scale = if size.x <= SCREEN.x && size.y <= SCREEN.y { least } else { COMFORTABLE_TEXT / text_size };
    figure_scale.clamp(OPENING_SCALES[0], OPENING_SCALES[1])
}

fn caption(graph: &Graph, size: Point, drawing: Rect, gap: f64) -> Caption {
    let size = size * (LARGEST_CAPTION.x / size.x).min(LARGEST_CAPTION.y / size.y).min(1.0);
    let is_above = diagram::has_title_on_top(graph);
    let anchor = WORLD.clamp(Point::new(drawing.center().x, if is_above { drawing.max.y } else { drawing.min.y }));
    let center = Point::new(0.0, (gap + size.y / 2.0) * if is_above { 1.0 } else { -1.0 });
    Caption { anchor: anchor.array(), rect: Rect::centered(center, size).array() }
}
