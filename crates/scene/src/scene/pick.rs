//! What is under the pointer.

use super::Scene;
use super::camera::Camera;
use super::highlight::Selection;
use super::region_graph::RegionLink;
use graphmaps_graph::geometry::{Point, Rect, Segment};
use graphmaps_map::map::Details;
use graphmaps_map::map::close_up::Item;

/// How many pixels the pointer may miss by.
const SLACK: f64 = 4.0;
/// A speck can be picked if no other lies within this many pixels of the pointer.
const SPECK_CLEARANCE: f64 = 9.0;
/// A highlighted route counts as this much nearer, so that it wins over a rail beside it.
const ROUTE_BONUS: f64 = 1.5;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Target {
    Node(u32),
    Edge(u32),
    Region(u32),
    Link(RegionLink),
}

impl Target {
    pub fn node(self) -> Option<u32> {
        if let Self::Node(node) = self { Some(node) } else { None }
    }

    pub fn item(self) -> Option<Item> {
        match self {
            Self::Node(node) => Some(Item::Node(node)),
            Self::Edge(edge) => Some(Item::Edge(edge)),
            Self::Region(_) | Self::Link(_) => None,
        }
    }

    /// The selection of this alone.
    pub fn selection(self) -> Selection {
        match self {
            Self::Node(node) => Selection { nodes: vec![node], ..Selection::default() },
            Self::Edge(edge) => Selection { edge: Some(edge), ..Selection::default() },
            Self::Region(region) => Selection { region: Some(region), ..Selection::default() },
            Self::Link(link) => Selection { region: link.grouping.focus(), link: Some(link), ..Selection::default() },
        }
    }
}

/// A dot, a figure, a name, a label or an arrow between regions if there is one; else a highlighted route, a hinted
/// node, a rail or a trunk road, whichever is hit best.
pub fn pick(scene: &Scene, camera: &Camera, details: &Details, pointer: Point) -> Option<Target> {
    let figures =
        scene.nodes.iter().filter_map(|node| Some((node.figure.filter(|rect| rect.contains(pointer))?, node.id)));
    // Of a node and a group round it, the node is meant.
    let figure = figures.min_by(|a, b| a.0.size().x.total_cmp(&b.0.size().x)).map(|(_, node)| Target::Node(node));
    let edge_label =
        || scene.edge_labels.iter().find(|(rect, _)| rect.contains(pointer)).map(|&(_, edge)| Target::Edge(edge));
    let dots = scene.nodes.iter().map(|node| (node.center.distance(pointer) - node.radius, Target::Node(node.id)));
    let label = || scene.labels.iter().find(|label| label.rect.contains(pointer)).map(|label| Target::Node(label.id));
    let name = || scene.names.iter().find(|name| name.rect.contains(pointer)).map(|name| Target::Region(name.region));
    // The later lie on top, and win a tie.
    let links = scene
        .region_links
        .iter()
        .rev()
        .map(|&(piece, link)| (piece.distance(pointer) - ROUTE_BONUS, Target::Link(link)));
    let faint_thing = || {
        let routes = misses(&scene.routes, ROUTE_BONUS, pointer);
        // What has stepped back is background, where a click clears the selection.
        if scene.is_dimmed || scene.shows_regions_alone {
            return nearest(routes);
        }
        let lines = misses(&scene.rails, 0.0, pointer).chain(misses(&scene.curves, 0.0, pointer));
        let roads = scene.trunk_roads.iter().rev().map(|&(piece, link)| (piece.distance(pointer), Target::Link(link)));
        nearest(lone_speck(camera, details, pointer).into_iter().chain(routes).chain(lines).chain(roads))
    };
    // The label of a highlighted node is drawn over the dimmed dots.
    let is_highlighted =
        |target: &Target| scene.nodes.iter().any(|node| node.highlighted && Target::Node(node.id) == *target);
    let mut labels = scene.labels.iter().filter(|label| scene.is_dimmed && label.rect.contains(pointer));
    let highlighted_label = labels.find_map(|label| Some(Target::Node(label.id)).filter(is_highlighted));
    highlighted_label
        .or_else(|| nearest(dots))
        .or(figure)
        .or_else(name)
        .or_else(label)
        .or_else(edge_label)
        .or_else(|| nearest(links))
        .or_else(faint_thing)
}

/// The only node near the pointer, with the pixels by which it is missed. Among others a speck is mere texture.
fn lone_speck(camera: &Camera, details: &Details, pointer: Point) -> Option<(f64, Target)> {
    let mut found = Vec::new();
    details.tree.for_each_in(
        Rect::at(camera.to_world(pointer)).inflated(SPECK_CLEARANCE * camera.pixel()),
        |position, node| {
            found.extend(
                details.has_node(node).then(|| (camera.to_screen(position).distance(pointer), Target::Node(node))),
            );
        },
    );
    found.pop().filter(|_| found.is_empty())
}

fn misses(lines: &[(Segment, u32)], bonus: f64, pointer: Point) -> impl Iterator<Item = (f64, Target)> {
    lines.iter().map(move |&(segment, edge)| (segment.distance(pointer) - bonus, Target::Edge(edge)))
}

fn nearest(found: impl Iterator<Item = (f64, Target)>) -> Option<Target> {
    found.filter(|(miss, _)| *miss <= SLACK).min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, target)| target)
}

/// All visible nodes inside `ring`, which is on the map, whichever layer they are of.
pub fn nodes_within(ring: &[Point], details: &Details) -> Vec<u32> {
    /// Each node is tested only against the sides that cross its band.
    const BANDS: usize = 128;
    let Some(&last) = ring.last() else { return Vec::new() };
    let bounds = Rect::around(ring.iter().copied());
    let band = |y: f64| (((y - bounds.min.y) / bounds.size().y * BANDS as f64) as usize).min(BANDS - 1);
    let mut sides = vec![Vec::new(); BANDS];
    for side in Segment::along(ring).chain([Segment::new(last, ring[0])]) {
        sides[band(side.bounds().min.y)..=band(side.bounds().max.y)].iter_mut().for_each(|own| own.push(side));
    }
    let mut inside = Vec::new();
    details.tree.for_each_in(bounds, |point, node| {
        let crossing = sides[band(point.y)].iter().filter(|side| (side.from.y <= point.y) != (side.to.y <= point.y));
        let turn = |side: &Segment| {
            let along = side.to - side.from;
            if (along.cross(point - side.from) > 0.0) == (along.y > 0.0) { along.y.signum() as i32 } else { 0 }
        };
        // By the winding number, what a hand circles twice is still inside.
        if crossing.map(turn).sum::<i32>() != 0 && details.has_node(node) {
            inside.push(node);
        }
    });
    inside
}
