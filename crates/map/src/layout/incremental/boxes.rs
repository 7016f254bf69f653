//! An incremental diagram. Boxes and curves stay where they can, and new ones go where there is room.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::box_placement::{self, is_same};
use super::detours::Detours;
use crate::Layout;
use crate::diagram::splines::{self, CollisionIndex, End, EndForm, Loops};
use crate::diagram::{ClusterBox, Diagram, MergedEdges, Spline};
use crate::figure::{DescribedContent, DotAttributes, EdgeLook, Figure, Stylist, stated_size};
use crate::layout::{PreviousLayout, Request, boxes};
use graphmaps_graph::geometry::{Point, Rect, Segment};
use graphmaps_graph::{Graph, Result};

/// Nothing if so much is new that a diagram would not do.
pub fn lay_out(request: &Request<'_>, previous: &PreviousLayout<'_>, old: &Diagram) -> Result<Option<Diagram>> {
    let graph = request.graph;
    let Some(merged) = boxes::merged_edges(graph).or_else(|| {
        let was_given = previous.method != Layout::Layered && graph.node_count() <= 2 * old.boxes.len();
        was_given.then(MergedEdges::default)
    }) else {
        request.progress.note(format!("there is no diagram, as {}", boxes::Refusal::TooLarge));
        return Ok(None);
    };
    let mut stylist = Stylist::new(graph);
    stylist.text_scale = old.text_scale;
    let old_box = |node: u32| previous.old_of[node as usize].map(|node| old.boxes[node as usize]);
    let figure = |node: u32| {
        let stated = || {
            stated_size(DotAttributes::of_node(graph, node))
                .filter(|_| graph.position(graphmaps_graph::NodeId(node)).is_some())
        };
        let size = if previous.method == Layout::Given { stated().or(old_box(node).map(Rect::size)) } else { None };
        stylist.node(graph, node, size)
    };
    let figures: Vec<Figure> = (0..graph.node_count() as u32).map(figure).collect();
    let sizes: Vec<Point> = figures.iter().map(|figure| figure.size).collect();
    let old_boxes: Vec<_> = (0..graph.node_count() as u32).map(old_box).collect();
    let (boxes, clusters) =
        box_placement::place(request, &stylist, &sizes, &old_boxes, old_clusters(graph, previous, old))?;
    let mut diagram = Diagram {
        splines: draw_splines(graph, &merged, &stylist, &figures, &boxes, previous, old),
        clusters,
        text_scale: old.text_scale,
        boxes,
    };
    diagram.enclose(graph, &stylist, &figures, None);
    Ok(Some(diagram))
}

/// For a graph that has gained shapes or the like since it was drawn as dots: an earlier diagram to start from, which
/// has each node's new box round its old dot. Nothing if those do not all fit, as then the nodes would have to move.
pub fn round_dots(request: &Request<'_>, previous: &PreviousLayout<'_>) -> Option<Diagram> {
    let graph = request.graph;
    let has_gained = || DescribedContent::of(graph).any() && !DescribedContent::of(previous.graph).any();
    if graph.groups.is_some() || !has_gained() || boxes::merged_edges(graph).is_none() {
        return None;
    }
    let stylist = Stylist::new(graph);
    let mut occupied = CollisionIndex::default();
    let mut boxes = vec![Rect::EMPTY; previous.graph.node_count()];
    for (node, (old, position)) in (0..).zip(previous.old_of.iter().zip(previous.known_positions())) {
        let Some((old, position)) = old.zip(position) else { continue };
        let rect = Rect::centered(position.flipped(), stylist.node(graph, node, None).size);
        if !occupied.is_free(rect) {
            return None;
        }
        occupied.take(rect);
        boxes[old as usize] = rect;
    }
    Some(Diagram { boxes, splines: Vec::new(), clusters: Vec::new(), text_scale: 1.0 })
}

/// For each cluster, the box of the one that held the same nodes at the same depth.
fn old_clusters(graph: &Graph, previous: &PreviousLayout<'_>, old: &Diagram) -> Vec<Option<ClusterBox>> {
    let mut found = vec![None; graph.groups.as_ref().map_or(1, |groups| groups.nesting.len())];
    let Some((now, before)) = graph.groups.as_ref().zip(previous.graph.groups.as_ref()) else { return found };
    for (node, earlier) in previous.old_of.iter().enumerate().filter_map(|(node, old)| Some((node, (*old)? as usize))) {
        for (own, other) in now.nesting.lineage(now.of_node[node]).zip(before.nesting.lineage(before.of_node[earlier]))
        {
            if now.names[own as usize] == before.names[other as usize] && found[own as usize].is_none() {
                found[own as usize] = old.clusters.get(other as usize).copied().flatten();
            }
        }
    }
    found
}

fn draw_splines(
    graph: &Graph,
    merged: &MergedEdges,
    stylist: &Stylist,
    figures: &[Figure],
    boxes: &[Rect],
    previous: &PreviousLayout<'_>,
    old: &Diagram,
) -> Vec<Spline> {
    // The old node of each whose box is as it was.
    let unmoved = |node: u32| {
        let own = boxes[node as usize];
        previous.old_of[node as usize].filter(|&earlier| {
            let earlier = old.boxes[earlier as usize];
            is_same(earlier.min, own.min) && is_same(earlier.max, own.max)
        })
    };
    let shown = || (0..boxes.len() as u32).filter(|&node| !graph.styles[node as usize].invisible);
    let mut all_boxes = Detours::new(boxes, shown());
    let new_boxes = Detours::new(boxes, shown().filter(|&node| unmoved(node).is_none()));
    let mut old_splines: FxHashMap<[u32; 2], VecDeque<&Spline>> = FxHashMap::default();
    for (edge, spline) in previous.graph.edges.iter().zip(&old.splines).filter(|(_, spline)| !spline.curve.is_empty()) {
        old_splines.entry([edge.source, edge.target]).or_default().push_back(spline);
    }
    let end = |node: u32| End { center: boxes[node as usize].center(), form: EndForm::Figure(&figures[node as usize]) };
    let mut all = vec![Spline::default(); graph.edge_count()];
    let mut loops = vec![Loops::default(); boxes.len()];
    for (number, fan) in splines::visible_edges(graph, merged) {
        let edge = graph.edges[number as usize];
        let ends = [edge.source, edge.target];
        let before = unmoved(edge.source).zip(unmoved(edge.target));
        let kept = before.and_then(|(source, target)| old_splines.get_mut(&[source, target])?.pop_front());
        let is_clear = |spline: &&Spline| {
            !Segment::along(&spline.curve.flattened(0.5))
                .any(|piece| new_boxes.in_the_way(piece, ends).next().is_some())
        };
        all[number as usize] = kept.filter(is_clear).cloned().unwrap_or_else(|| {
            let curve = if edge.source == edge.target {
                loops[edge.source as usize].draw(end(edge.source), Point::new(1.0, 0.0), None).0
            } else {
                splines::along(&all_boxes.route(ends), fan, ends.map(end))
            };
            Spline { curve, labels: [None; 3] }
        });
    }
    let has_curve = |(spline, _): &(&mut Spline, u32)| !spline.curve.points().is_empty();
    let with_look = |(spline, edge)| (spline, stylist.edges_as_one(graph, merged.members(&edge)));
    place_labels(all.iter_mut().zip(0..).filter(has_curve).map(with_look).collect(), boxes);
    all
}

/// A label stays where it was if it still has room there.
fn place_labels(mut splines: Vec<(&mut Spline, EdgeLook)>, boxes: &[Rect]) {
    let mut occupied = CollisionIndex::beside(boxes.iter().copied());
    for (spline, look) in &mut splines {
        let line = spline.curve.flattened(1.0);
        let has_room = |rect: Rect, occupied: &CollisionIndex| {
            let core = Rect::centered(rect.center(), rect.size() * 0.8);
            occupied.is_free(core) && !Segment::along(&line).any(|piece| piece.meets(core))
        };
        for (center, label) in spline.labels.iter_mut().zip(&look.labels) {
            let rect = center.zip(label.as_ref()).map(|(center, label)| label.bounds.shifted(center));
            match rect.filter(|&rect| has_room(rect, &occupied)) {
                Some(rect) => occupied.take(rect),
                None => *center = None,
            }
        }
    }
    for (spline, look) in &mut splines {
        occupied.place_rest(&spline.curve, &look.labels, &mut spline.labels);
    }
}
