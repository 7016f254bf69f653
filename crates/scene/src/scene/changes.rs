//! What the map of a [diff](graphmaps_graph::change) shows over its nodes and edges. All sizes are in pixels.
//!
//! Each change has a shape and a sign besides its colour. Added is a disc with a plus, or a solid line. Removed is a
//! square with a minus, or a dashed line. Changed is a diamond with a wave, or a dotted line.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::frame::Frame;
use super::highlight::{Flow, Highlight, Reach, Routes};
use super::thinning::Points;
use super::{DrawnLabel, Scene, Shape, Stroke};
use graphmaps_graph::change::{self, Change, Group};
use graphmaps_graph::geometry::{Curve, Point, Rect, Segment};
use graphmaps_graph::graph::Rgb;
use graphmaps_graph::{Graph, Progress, Result};
use graphmaps_map::Map;
use graphmaps_map::map::label::Face;

/// A *badge* marks a node. It shrinks among so many in view, and has no sign among so many more.
const BADGE_RADIUS: f64 = 6.5;
const MANY: usize = 150;
const RADIUS_AMONG_MANY: f64 = 4.6;
const CROWD: usize = 900;
const RADIUS_IN_A_CROWD: f64 = 2.6;
/// More ends of changed edges than this would hide the changed nodes, so they are not brought out.
const MOST_ENDS: usize = 80;
/// Between the counts under a region's name.
const COUNT_GAP: f64 = 6.0;
share_with_the_page!(BADGE_RADIUS, MANY, RADIUS_AMONG_MANY, CROWD, RADIUS_IN_A_CROWD, COUNT_GAP);

pub struct Changes {
    /// The nodes and edges that have changed, with the ends of those edges if they are few.
    pub highlight: Highlight,
    /// Both by change, then the most important first.
    pub nodes: Vec<(u32, Change)>,
    pub edges: Vec<(u32, Change)>,
    /// The same `nodes` in [groups](change::groups), if they are packages.
    pub groups: Vec<Group>,
    /// The regions that have any, each with its number of nodes for each change, most first.
    pub regions: Vec<(u32, [usize; 3])>,
    of_node: FxHashMap<u32, Change>,
    points: Points,
}

fn groups(graph: &Graph, nodes: &[(u32, Change)]) -> Vec<Group> {
    let changed: Vec<_> = nodes.iter().map(|&(node, change)| (node, change, change::node_note(graph, node))).collect();
    let is_there = |edge: u32| change::edge_change(graph, edge) != Some(Change::Removed);
    change::groups(graph, is_there, &changed).unwrap_or_default()
}

impl Changes {
    /// Nothing unless `map` is that of a diff. In the whole-graph view, `is_whole`, edges leave the rails.
    pub fn of(map: &Map, is_whole: bool, progress: &Progress) -> Result<Option<Self>> {
        let details = map.details()?;
        let graph = &details.graph;
        let rank = |node: u32| details.places[node as usize].rank;
        if change::compared(graph).is_none() {
            return Ok(None);
        }
        let (mut nodes, mut edges) = (change::node_changes(graph), change::edge_changes(graph));
        nodes.retain(|&(node, _)| details.has_node(node) && !graph.styles[node as usize].invisible);
        edges.retain(|&(edge, _)| details.has_edge(edge) && !graph.edges[edge as usize].invisible);
        nodes.sort_by_cached_key(|&(node, change)| (change, rank(node)));
        edges.sort_by_cached_key(|&(edge, change)| {
            let edge = graph.edges[edge as usize];
            (change, rank(edge.source), rank(edge.target))
        });
        let flows = edges.iter().map(|&(edge, change)| (edge, Flow::of_change(change))).collect();
        let changed: Vec<u32> = nodes.iter().map(|&(node, _)| node).collect();
        let mut reach = Reach::from_parts(Vec::new(), &changed, flows, details);
        reach.emphasised = changed.iter().copied().collect();
        if reach.nodes.len() > changed.len() + MOST_ENDS && !changed.is_empty() {
            let Reach { nodes, by_rank, points, .. } =
                Reach::from_parts(Vec::new(), &changed, FxHashMap::default(), details);
            reach = Reach { nodes, by_rank, points, ..reach };
        }
        let routes = Some(Arc::new(Routes::read(&reach, map, is_whole, progress)?));

        let mut counts: FxHashMap<u32, [usize; 3]> = FxHashMap::default();
        if let Some(geography) = &details.geography {
            for &(node, change) in &nodes {
                for region in geography.nesting.lineage(details.region_of[node as usize]) {
                    counts.entry(region).or_default()[change as usize] += 1;
                }
            }
        }
        let mut regions: Vec<_> = counts.into_iter().collect();
        regions.sort_unstable_by_key(|&(region, counts)| (std::cmp::Reverse(counts.iter().sum::<usize>()), region));
        Ok(Some(Self {
            highlight: Highlight { reach: Arc::new(reach), routes },
            points: Points::new(changed.into_iter().map(|node| (details.position(node), node)).collect()),
            groups: groups(graph, &nodes),
            of_node: nodes.iter().copied().collect(),
            nodes,
            edges,
            regions,
        }))
    }

    pub fn is_empty(&self) -> bool {
        self.nodes.is_empty() && self.edges.is_empty()
    }

    pub fn of_node(&self, node: u32) -> Option<Change> {
        self.of_node.get(&node).copied()
    }
}

/// The corners of a badge of radius 1, or none for a disc, and the lines of its sign. The window's lists use them too.
pub fn badge_form(change: Change) -> (&'static [[f64; 2]], &'static [[f64; 4]]) {
    match change {
        Change::Added => (&[], &[[-0.52, 0.0, 0.52, 0.0], [0.0, -0.52, 0.0, 0.52]]),
        Change::Removed => (&[[-0.88, -0.88], [0.88, -0.88], [0.88, 0.88], [-0.88, 0.88]], &[[-0.5, 0.0, 0.5, 0.0]]),
        Change::Changed => (
            &[[0.0, -1.2], [1.2, 0.0], [0.0, 1.2], [-1.2, 0.0]],
            &[[-0.52, 0.12, -0.22, -0.16], [-0.22, -0.16, 0.22, 0.16], [0.22, 0.16, 0.52, -0.12]],
        ),
    }
}

/// The lengths of a dash and of a gap for an edge of this `width`, unless it is solid.
pub fn dashes(change: Change, width: f64) -> Option<[f64; 2]> {
    match change {
        Change::Added => None,
        Change::Removed => Some([3.0 + width, 2.0 + 2.0 * width]),
        Change::Changed => Some([0.4, 1.5 + 1.5 * width]),
    }
}

/// Each on its node's dot, or at the corner of its figure.
pub fn draw_badges(frame: &Frame<'_>, scene: &mut Scene) {
    let Some((changes, details)) = frame.overlays.changes.zip(frame.details) else { return };
    let mut nodes = changes.points.in_view(&frame.camera, BADGE_RADIUS);
    let figures: FxHashMap<u32, Rect> = scene.nodes.iter().filter_map(|node| Some((node.id, node.figure?))).collect();
    nodes.extend(figures.keys().filter(|&&node| changes.of_node(node).is_some()));
    nodes.sort_unstable_by_key(|&node| std::cmp::Reverse(details.places[node as usize].rank));
    nodes.dedup();
    let radius = match nodes.len() {
        count if count <= MANY => BADGE_RADIUS,
        count if count <= CROWD => RADIUS_AMONG_MANY,
        _ => RADIUS_IN_A_CROWD,
    };
    for node in nodes {
        let Some(change) = changes.of_node(node) else { continue };
        let corner = figures.get(&node).map(|figure| Point::new(figure.max.x, figure.min.y));
        let center = corner.unwrap_or_else(|| frame.camera.to_screen(details.position(node)));
        let is_dimmed = frame.overlays.selection.is_some_and(|selection| !selection.reach.nodes.contains_key(&node));
        let color =
            frame.ground().mix(frame.theme().change(change), if is_dimmed { super::compose::DIMMED } else { 1.0 });
        draw_badge(scene, change, center, radius, [color, frame.ground(), frame.theme().background()]);
    }
}

/// The colours are those of the badge, of its rim and of its sign.
pub fn draw_badge(scene: &mut Scene, change: Change, center: Point, radius: f64, [color, rim, ink]: [Rgb; 3]) {
    let (corners, sign) = badge_form(change);
    for (radius, color) in [(radius + 1.0, rim), (radius, color)] {
        if corners.is_empty() {
            scene.shapes.push((Shape::Dot { center, radius }, color.with_opacity(1.0)));
        } else {
            let corners: Vec<Point> = corners.iter().map(|&[x, y]| center + Point::new(x, y) * radius).collect();
            scene.add_path(Curve::polygon(&corners, 1.0), None, color.with_opacity(1.0));
        }
    }
    for &[x0, y0, x1, y1] in sign.iter().filter(|_| radius > RADIUS_IN_A_CROWD) {
        let segment = Segment::new(center + Point::new(x0, y0) * radius, center + Point::new(x1, y1) * radius);
        scene.shapes.push((Shape::Line { segment, width: radius / 4.0 }, ink.with_opacity(1.0)));
    }
}

/// Draws a piece of a route that changed edges take. Removed and added ones often share one, which then shows both.
pub fn draw_piece(frame: &Frame<'_>, scene: &mut Scene, segment: Segment, flow: u8, width: f64, strength: f32) {
    for change in Change::ALL.into_iter().filter(|&change| flow & Flow::of_change(change) != 0) {
        let paint = frame.ground().mix(frame.theme().change(change), strength).with_opacity(1.0);
        match dashes(change, width) {
            None => scene.shapes.push((Shape::Line { segment, width }, paint)),
            dashes => scene.add_path(Curve::line(&[segment.from, segment.to]), Some(Stroke { width, dashes }), paint),
        }
    }
}

/// Such as "+3 –1 ~2", each with its change. A count of zero is left out.
pub fn count_texts(counts: [usize; 3]) -> impl Iterator<Item = (Change, String)> + Clone {
    let signs = ['+', '–', '~'];
    let counted = Change::ALL.into_iter().filter(move |&change| counts[change as usize] > 0);
    counted.map(move |change| (change, format!("{}{}", signs[change as usize], counts[change as usize])))
}

/// The `counts` of `region`, in a line under its `name`.
pub fn count_labels(frame: &Frame<'_>, region: u32, counts: [usize; 3], name: Rect, opacity: f32) -> Vec<DrawnLabel> {
    let face = Face::Bold;
    let width: f64 = count_texts(counts).map(|(_, text)| face.width(&text) + COUNT_GAP).sum();
    let mut corner = Point::new(name.center().x - (width - COUNT_GAP) / 2.0, name.max.y);
    let label = |(change, text): (Change, String)| {
        let rect = Rect::new(corner, corner + Point::new(face.width(&text), face.height()));
        corner.x = rect.max.x + COUNT_GAP;
        let paint = frame.theme().change(change).with_opacity(opacity);
        let halo = frame.ground().with_opacity(opacity);
        DrawnLabel { id: region, text, face, rect, paint, halo }
    };
    count_texts(counts).map(label).collect()
}
