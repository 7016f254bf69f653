//! Finding the scale from which each shortened label has room for its whole title.

use rayon::prelude::*;

use super::sides::next_step;
use crate::map::MapNode;
use crate::map::content::trees_by_layer;
use crate::map::geography::least_scale_at;
use crate::map::label::{self, Label, dot_rect, last_contact};
use crate::map::label::{DOT_SPACING, SPACING};
use graphmaps_graph::geometry::tile::{WORLD, pixel};
use graphmaps_graph::geometry::{KdTree, Point, Rect};

/// Few windows have so large a scale in their opening view.
const PAST_THE_OPENING: f64 = 3.0;

/// `nodes` are by id.
pub fn find_growth(nodes: &mut [MapNode]) {
    for label in nodes.iter_mut().map(|node| &mut node.label) {
        if let Some(grown) = &mut label.grown {
            grown.side = label.side;
        }
    }
    let Some(widest) = nodes.iter().filter_map(|node| Some(node.label.grown.as_ref()?.width)).max() else { return };
    let trees = trees_by_layer(nodes);
    let reach = label::reach(widest);
    let scale_of = |node: &MapNode| Some((node.id, first_clear_scale(node, node.label.grown.as_ref()?, &trees, reach)));
    let scales: Vec<(u32, f64)> = nodes.par_iter().filter_map(scale_of).collect();
    for (id, scale) in scales {
        if let Some(grown) = &mut nodes[id as usize].label.grown {
            grown.from_scale = scale as f32;
        }
    }
}

/// The scale after which the `grown` label of `node` meets nothing. No label reaches further than `reach`.
fn first_clear_scale(node: &MapNode, grown: &Label, trees: &[KdTree<&MapNode>], reach: f64) -> f64 {
    let own = grown.rect();
    let position = node.place.position;
    let mut scale = node.first_label_scale().max(next_step(scale_within_the_map(own, position)));
    for (tree, layer) in trees.iter().zip(0..) {
        let dots_show_from = least_scale_at(layer);
        let near =
            Rect::centered(own.center(), own.size() + Point::new(reach + SPACING, label::REACH_Y + SPACING) * 2.0);
        tree.for_each_in(near.scaled(pixel(0) / scale.max(dots_show_from)).shifted(position), |center, other| {
            if other.id == node.id {
                return;
            }
            // Of two labels that grow, the less important waits for the other.
            let grows_first = other.label.grown.as_deref().filter(|_| other.place.rank < node.place.rank);
            let obstacles = [
                (dot_rect().inflated(DOT_SPACING), dots_show_from),
                (grows_first.unwrap_or(&other.label).rect().inflated(SPACING), other.first_label_scale()),
            ];
            for (rect, shows_from) in obstacles {
                let contact = last_contact(own, rect, (center - position) / pixel(0));
                if contact > shows_from && contact > scale {
                    scale = next_step(contact);
                }
            }
        });
    }
    scale
}

/// The scale from which the box `own` at `position` no longer hangs out of the map, which the opening view would
/// have to shrink for.
fn scale_within_the_map(own: Rect, position: Point) -> f64 {
    let (left, right) = ((position.x - WORLD.min.x) / pixel(0), (WORLD.max.x - position.x) / pixel(0));
    (-own.min.x / left).max(own.max.x / right).min(PAST_THE_OPENING)
}
