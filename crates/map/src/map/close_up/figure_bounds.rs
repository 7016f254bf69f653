//! The scale from which each node's figure covers no other node, however far one zooms in from there.

use rayon::prelude::*;

use crate::figure::Stylist;
use crate::map::MapNode;
use crate::map::geography::least_scale_at;
use crate::map::label::{self, dot_rect, last_contact};
use graphmaps_graph::Graph;
use graphmaps_graph::analysis::quantile;
use graphmaps_graph::geometry::tile::pixel;
use graphmaps_graph::geometry::{KdTree, Point, Rect};
use graphmaps_graph::thresholds::OPEN_TOGETHER_MAX_NODES;

/// In pixels: between two figures, which leaves room for an arrowhead, and between a figure and a label.
const FIGURE_GAP: f64 = 16.0;
const LABEL_GAP: f64 = 2.0;
/// No window shows a map at less.
const LEAST_SCALE: f64 = 0.25;
/// In a small graph, this share of the figures opens at once.
const SHARE_TOGETHER: f64 = 0.8;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct FigureBounds {
    /// The box of the figure in whole pixels, from the node's centre, with y up.
    pub rect: Rect,
    /// Infinite for an invisible node.
    pub from_scale: f32,
}

/// The boxes of all figures, as in a [`FigureBounds`], at `figure_scale` pixels for each point.
pub fn boxes(graph: &Graph, stylist: &Stylist, figure_scale: f64) -> Vec<Rect> {
    let box_of = |node: u32| {
        let rect = stylist.node(graph, node, None).bounds.scaled(figure_scale).flipped().union(dot_rect());
        Rect::from_array([rect.min.x.floor(), rect.min.y.floor(), rect.max.x.ceil(), rect.max.y.ceil()])
    };
    (0..graph.node_count() as u32).into_par_iter().map(box_of).collect()
}

/// `nodes` and their `boxes` are by id.
pub fn find(nodes: &[MapNode], boxes: &[Rect]) -> Vec<FigureBounds> {
    let mut scales = clear_of_figures(nodes, boxes);
    if nodes.len() <= OPEN_TOGETHER_MAX_NODES {
        let together = quantile(scales.iter().copied().filter(|scale| scale.is_finite()).collect(), SHARE_TOGETHER);
        for scale in &mut scales {
            *scale = scale.max(together);
        }
    }
    wait_for_labels(nodes, boxes, &mut scales);
    boxes.iter().zip(scales).map(|(&rect, scale)| FigureBounds { rect, from_scale: (scale as f32).next_up() }).collect()
}

/// For each node, the scale from which its box meets no other's. Nodes of deeper layers count too.
pub fn clear_of_figures(nodes: &[MapNode], boxes: &[Rect]) -> Vec<f64> {
    // Boxes are indexed by size, so that a few huge ones do not widen the search for all.
    let mut classes = vec![(dot_rect(), Vec::new()); 32];
    for (node, &rect) in nodes.iter().zip(boxes).filter(|(node, _)| !node.style.invisible) {
        let (widest, members) = &mut classes[(rect.longer_side().log2() as usize / 2).min(31)];
        *widest = widest.union(rect);
        members.push((node.place.position, node.id));
    }
    classes.retain(|(_, members)| !members.is_empty());
    let classes: Vec<(Rect, KdTree)> =
        classes.into_iter().map(|(widest, members)| (widest, KdTree::new(members))).collect();
    let scale_of = |node: &MapNode| {
        let own = boxes[node.id as usize].inflated(FIGURE_GAP);
        let position = node.place.position;
        let mut scale =
            if node.style.invisible { f64::INFINITY } else { least_scale_at(node.place.layer).max(LEAST_SCALE) };
        for (widest, tree) in &classes {
            tree.for_each_in(within_reach(own, *widest, position, scale), |center, other| {
                if other != node.id {
                    scale = scale.max(last_contact(own, boxes[other as usize], (center - position) / pixel(0)));
                }
            });
        }
        scale
    };
    nodes.par_iter().map(scale_of).collect()
}

/// Where a node with the box `other` can be, and meet the box `own` at `position` from `scale` on.
fn within_reach(own: Rect, other: Rect, position: Point, scale: f64) -> Rect {
    Rect::new(own.min - other.max, own.max - other.min).scaled(pixel(0) / scale).shifted(position)
}

/// A figure waits for each label in its way to pass, unless that label's node has opened by then.
fn wait_for_labels(nodes: &[MapNode], boxes: &[Rect], scales: &mut [f64]) {
    let shown = || nodes.par_iter().filter(|node| !node.style.invisible);
    let tree = KdTree::new(shown().map(|node| (node.place.position, node.id)).collect());
    let widest = shown().map(|node| node.label.at(f64::MAX).width).max().unwrap_or(0);
    let labels_reach = Rect::centered(Point::ZERO, Point::new(label::reach(widest), label::REACH_Y) * 2.0);
    let in_the_way = |node: &MapNode| {
        let own = boxes[node.id as usize].inflated(LABEL_GAP);
        let position = node.place.position;
        let scale = scales[node.id as usize];
        let mut found = Vec::new();
        tree.for_each_in(within_reach(own, labels_reach, position, scale), |center, other| {
            let label = &nodes[other as usize].label;
            for form in std::iter::once(label).chain(label.grown.as_deref()).filter(|_| other != node.id) {
                let contact = last_contact(own, form.rect(), (center - position) / pixel(0));
                if contact > scale.max(form.from_scale.into()) {
                    found.push((node.id as usize, other as usize, contact));
                }
            }
        });
        found
    };
    let waits: Vec<(usize, usize, f64)> = shown().flat_map_iter(in_the_way).collect();
    let mut has_changed = true;
    while std::mem::take(&mut has_changed) {
        for &(node, other, contact) in &waits {
            if scales[node] < contact.min(scales[other]) {
                scales[node] = contact.min(scales[other]);
                has_changed = true;
            }
        }
    }
}
