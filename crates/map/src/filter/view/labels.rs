//! Giving the nodes of a block their labels, each with a side and the scale from which it meets nothing.

use std::ops::RangeInclusive;

use rustc_hash::FxHashMap;

use crate::Map;
use crate::map::geography::least_scale_at;
use crate::map::label::{self, ELLIPSIS, Face, Label, Side, last_contact};
use crate::map::styled::{FULL_SIZE_SCALE, Styled};
use crate::map::{Details, MapNode};
use graphmaps_graph::Result;
use graphmaps_graph::geometry::tile::{WORLD, pixel};
use graphmaps_graph::geometry::{Point, Rect};
use graphmaps_graph::thresholds::LABEL_FIRST_MAX_NODES;

/// Room for labels is kept at this many times the scale at which a layer starts. Few windows show it smaller.
pub const USUAL_SCALE: f64 = 1.25;
/// No label shows at a smaller scale than this share of its layer's.
const LEAST_SHARE: f64 = 0.5;
/// So often the scale at which a label clears a sized dot is worked out anew.
const SHRINKINGS: usize = 4;

/// By id, the nodes that the whole map adds in these `layers`, from the chunks whose bounds are wanted.
pub fn stored_nodes(
    map: &Map,
    layers: RangeInclusive<u8>,
    is_wanted: impl Fn(Rect) -> bool,
) -> Result<FxHashMap<u32, MapNode>> {
    let mut found = FxHashMap::default();
    for layer in layers {
        for entry in map.directory(layer)?.nodes.iter().filter(|entry| is_wanted(entry.bounds)) {
            found.extend(map.node_chunk(layer, entry)?.into_iter().map(|node| (node.id, node)));
        }
    }
    Ok(found)
}

/// The `stored` label of `node` if that suits its new `rank`, or else one that has no place yet.
pub fn label_of(details: &Details, styled: &Styled, node: u32, rank: u32, stored: Option<&MapNode>) -> Label {
    let is_bold = (rank as usize) < label::BOLD_LABELS && details.places.len() > LABEL_FIRST_MAX_NODES;
    let (face, widest) = if is_bold { (Face::Bold, label::WIDEST) } else { (Face::Regular, label::USUAL_WIDTH) };
    match stored.map(|stored| &stored.label) {
        Some(label) if label.face == face => Label { grown: None, ..label.clone() },
        other => Label {
            side: other.map_or(Side::default(), |label| label.side),
            ..Label::measure(details.label_text(node, widest, styled), face, widest).beside(styled.radius(node))
        },
    }
}

/// The most that dots have of their full size at this `scale` of their layer.
pub fn dot_scale(styled: &Styled, scale: f64) -> f64 {
    if styled.sizes.is_some() { (scale / FULL_SIZE_SCALE).min(1.0) } else { 1.0 }
}

/// The box round the dot of `node`, up to this `scale` of the layer that shows.
pub fn dot_rect(styled: &Styled, node: u32, scale: f64) -> Rect {
    Rect::at(Point::ZERO).inflated(styled.radius(node) * dot_scale(styled, scale))
}

/// The `shown` nodes of `layer`, which are by rank and lie in `rect`.
pub fn labelled(map: &Map, shown: &[u32], layer: u8, rect: Rect) -> Result<Vec<MapNode>> {
    let details = map.details()?;
    let styled = details.styled();
    let stored = stored_nodes(map, 0..=layer, |bounds| !styled.changes_nodes() && bounds.meets(rect))?;
    let least = 2f64.powi(layer.into());
    let reserved = |node: u32| details.filtered.as_ref()?.reserved_labels.get(&node);
    let mut nodes = Vec::new();
    // For each, the scale from which it is to show on the side that it has, if it has been promised one.
    let mut promised = Vec::new();
    for &id in shown {
        let place = details.places[id as usize];
        let label = reserved(id).cloned().unwrap_or_else(|| label_of(details, styled, id, place.rank, stored.get(&id)));
        promised.push(if reserved(id).is_some() {
            USUAL_SCALE * least
        } else {
            f64::from(label.from_scale).max(least)
        });
        let label = Label { from_scale: f32::INFINITY, ..label };
        nodes.push(MapNode { id, place, style: details.graph.styles[id as usize], label });
    }

    let mut placer = Placer { nodes, least, styled };
    for (index, promised) in promised.into_iter().enumerate().filter(|&(_, promised)| promised < 2.0 * least) {
        let label = &placer.nodes[index].label;
        let scale = placer.first_clear_scale(index, label.rect(), &placer.near(index, label), promised);
        if scale <= promised {
            placer.nodes[index].label.from_scale = rounded_up(scale);
        }
    }
    for index in 0..shown.len() {
        if placer.nodes[index].label.from_scale.is_infinite() {
            placer.nodes[index].label = placer.on_best_side(index, placer.nodes[index].label.clone(), least);
        }
    }
    for (index, &node) in shown.iter().enumerate() {
        let short = &placer.nodes[index].label;
        if short.text.contains(ELLIPSIS) {
            let old =
                stored.get(&node).and_then(|stored| stored.label.grown.as_deref()).filter(|old| old.face == short.face);
            // Any sooner, and the nodes of deeper layers would make it shrink again.
            let from_scale = least_scale_at(details.stored_layer(node)) as f32;
            let new = || Label {
                side: short.side,
                from_scale,
                extra_gap: short.extra_gap,
                ..Label::measure(details.label_text(node, f64::INFINITY, styled), short.face, label::WIDEST_GROWN)
            };
            placer.grow(index, old.cloned().unwrap_or_else(new));
        }
    }
    Ok(placer.nodes)
}

fn rounded_up(scale: f64) -> f32 {
    (scale as f32).next_up()
}

struct Placer<'a> {
    styled: &'a Styled,
    /// A label that has no place yet shows from an infinite scale.
    nodes: Vec<MapNode>,
    /// The scale at which the layer starts.
    least: f64,
}

impl Placer<'_> {
    /// The other nodes whose dots or labels could meet this `label` of the one at `index`, each with its offset in
    /// pixels of layer 0.
    fn near(&self, index: usize, label: &Label) -> Vec<(usize, Point)> {
        let position = self.nodes[index].place.position;
        let is_near = |&(other, offset): &(usize, Point)| {
            let widest = self.nodes[other].label.at(f64::MAX).width;
            let apart = offset * (LEAST_SHARE * self.least);
            let extra = f64::from(label.extra_gap + self.nodes[other].label.extra_gap);
            other != index
                && apart.y.abs() <= 2.0 * label::REACH_Y + label::SPACING + extra
                && apart.x.abs() <= label::reach(label.width) + label::reach(widest) + extra
        };
        self.nodes
            .iter()
            .map(|other| (other.place.position - position) / pixel(0))
            .enumerate()
            .filter(is_near)
            .collect()
    }

    /// The scale after which the box `own` of the node at `index` never again meets a dot or a label that shows. Past
    /// `most`, any greater scale may be returned.
    fn first_clear_scale(&self, index: usize, own: Rect, near: &[(usize, Point)], most: f64) -> f64 {
        let mut scale = LEAST_SHARE * self.least;
        for &(other, offset) in near {
            if scale > most {
                break;
            }
            let contact_up_to = |scale: f64| {
                last_contact(
                    own.inflated(label::DOT_SPACING),
                    dot_rect(self.styled, self.nodes[other].id, scale / self.least),
                    offset,
                )
            };
            let mut contact = contact_up_to(f64::INFINITY);
            // Up to that scale a sized dot is smaller, so it may be clear sooner.
            if contact > scale && self.styled.sizes.is_some() {
                contact = (0..SHRINKINGS).fold(contact, |contact, _| contact_up_to(contact));
            }
            scale = scale.max(contact);
            let label = &self.nodes[other].label;
            for form in std::iter::once(label).chain(label.grown.as_deref()) {
                let contact = last_contact(own.inflated(label::LEAST_SPACING), form.rect(), offset);
                if contact > f64::from(form.from_scale) {
                    scale = scale.max(contact);
                }
            }
        }
        // It would hang out of the opening view, so any other side is better.
        let hangs_out =
            self.least == 1.0 && !WORLD.encloses(own.scaled(pixel(0)).shifted(self.nodes[index].place.position));
        if hangs_out { scale.max(label::JUST_AFTER_OPENING) } else { scale }
    }

    /// `label`, for the node at `index`, on the side where it shows first. Any side is good that lets it show at
    /// the `wanted` scale, and its own is tried first.
    fn on_best_side(&self, index: usize, label: Label, wanted: f64) -> Label {
        let near = self.near(index, &label);
        let mut best = (label.side, f64::INFINITY);
        for side in [label.side].into_iter().chain(Side::ALL) {
            let scale = self.first_clear_scale(index, label.rect_on(side), &near, best.1);
            if scale < best.1 {
                best = (side, scale);
            }
            if scale <= wanted {
                break;
            }
        }
        Label { side: best.0, from_scale: rounded_up(best.1), ..label }
    }

    /// Lets the label at `index` grow into the `long` one, from the scale of that on and where it has room.
    fn grow(&mut self, index: usize, long: Label) {
        let earliest = long.from_scale.max(self.nodes[index].label.from_scale);
        let long = self.on_best_side(index, long, f64::from(earliest).max(self.least));
        let short = &mut self.nodes[index].label;
        if long.text != short.text {
            short.grown = Some(Box::new(Label { from_scale: long.from_scale.max(earliest), ..long }));
        }
    }
}
