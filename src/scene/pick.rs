//! What is under the pointer.

use super::Scene;
use super::camera::Camera;
use crate::geometry::{Point, Rect, Segment};
use crate::map::Details;

/// How many pixels the pointer may miss by.
const SLACK: f64 = 5.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Target {
    Node(u32),
    Edge(u32),
}

/// A dot or a label if there is one; else a highlighted route, a hinted node or a rail, whichever is hit best.
pub fn pick(scene: &Scene, camera: &Camera, details: &Details, pointer: Point) -> Option<Target> {
    let dots = scene.nodes.iter().map(|node| (node.center.distance(pointer) - node.radius, Target::Node(node.id)));
    let label = || scene.labels.iter().find(|label| label.rect.contains(pointer)).map(|label| Target::Node(label.id));
    nearest(dots).or_else(label).or_else(|| {
        let mut hinted = Vec::new();
        details.tree.for_each_in(
            Rect::at(camera.to_world(pointer)).inflated(SLACK * camera.pixel()),
            |position, node| {
                hinted.extend(
                    (!scene.is_filtered).then(|| (camera.to_screen(position).distance(pointer), Target::Node(node))),
                );
            },
        );
        let line =
            |&(segment, edge): &(Segment, u32), bonus: f64| (segment.distance(pointer) - bonus, Target::Edge(edge));
        let lines =
            scene.routes.iter().map(|route| line(route, 1.5)).chain(scene.rails.iter().map(|rail| line(rail, 0.0)));
        nearest(hinted.into_iter().map(|(distance, node)| (distance - 1.0, node)).chain(lines))
    })
}

fn nearest(found: impl Iterator<Item = (f64, Target)>) -> Option<Target> {
    found.filter(|(miss, _)| *miss <= SLACK - 1.0).min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, target)| target)
}
