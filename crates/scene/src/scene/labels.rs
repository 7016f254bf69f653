//! The labels of one frame: those of highlighted nodes wherever they fit, then the regions' names, then the map's own.

use super::fades::{Fades, Fading};
use super::frame::Frame;
use super::land::NearRegion;
use super::names::{self, RegionLabels};
use super::{DrawnLabel, Scene};
use graphmaps_graph::geometry::{Point, Rect};
use graphmaps_map::map::MapNode;
use graphmaps_map::map::label::{Face, Label, Side, WIDEST, WIDEST_GROWN};

/// No screen holds more labels than this many tries find room for.
const MOST_TRIES: usize = 500;
/// Labels of highlighted nodes keep off the dots of this many of them.
const PROTECTED_DOTS: usize = 150;
const PROTECTED_RADIUS: f64 = 3.5;
/// This many of the most important labels show even if they must cover a dot.
const INSISTENT_LABELS: usize = 8;
/// A node that is brought out before its layer has its title shortened from this width, so that more fit.
pub const WIDEST_OF_HIDDEN: f64 = 160.0;
/// The label of a chosen node may take this share of the screen's width.
const SHARE_FOR_CHOSEN: f64 = 0.45;
/// The ring of a chosen node pushes its label out by this many pixels.
const RING_CLEARANCE: f64 = 2.0;
/// Dimmed labels keep this much more of their strength than dots do, so that they can still be read.
const UNDIMMED_SHARE: f32 = 0.15;
const HALO_OPACITY: f32 = 0.9;
share_with_the_page!(
    MOST_TRIES,
    PROTECTED_DOTS,
    PROTECTED_RADIUS,
    INSISTENT_LABELS,
    RING_CLEARANCE,
    UNDIMMED_SHARE,
    HALO_OPACITY
);

pub fn draw(
    frame: &Frame<'_>,
    scene: &mut Scene,
    fades: &mut Fades,
    nodes: &[(&MapNode, f32)],
    regions: &[NearRegion],
    brought_out: &[u32],
    strength: f32,
) {
    let mut placer = LabelPlacer { frame, scene, fades, taken: Vec::new() };
    let figures: Vec<Rect> = placer.scene.nodes.iter().filter_map(|node| node.figure).collect();
    let named = names::draw_wanted(frame, placer.scene, placer.fades, &mut placer.taken);
    // A hover that has nothing selected leaves the map's labels alone, and its tooltip names the node.
    let labelled =
        if frame.overlays.dims_rest() { placer.place_highlighted(nodes, brought_out, &figures) } else { Vec::new() };
    let mut taken = [&placer.taken[..], &figures].concat();
    if frame.overlays.dims_rest() {
        let highlighted = placer.scene.nodes.iter().filter(|node| node.highlighted);
        taken.extend(highlighted.map(|node| Rect::at(node.center).inflated(node.radius)));
    }
    // The build kept the names clear of the dots and labels that it had, but not of those that have risen.
    let is_filtered = frame.is_filtered();
    let mut region_labels = RegionLabels::find(frame, regions);
    if is_filtered {
        taken.extend(placer.scene.nodes.iter().map(|node| Rect::at(node.center).inflated(node.radius)));
        let unyielding = nodes.iter().map(|&(node, _)| node).filter(|node| is_due(frame, node, &region_labels));
        let rect =
            |node: &MapNode| on_screen(&node.label, node.label.side, frame.camera.to_screen(node.place.position));
        taken.extend(unyielding.map(rect));
        region_labels.keep_clear_of(&taken, frame);
    }
    let unnamed = regions.iter().map(|near| near.region).filter(|region| !named.contains(region));
    names::draw(frame, placer.scene, placer.fades, unnamed, &taken, strength);
    for &(node, opacity) in nodes {
        let center = frame.camera.to_screen(node.place.position);
        let label = Some(node.label.at(frame.camera.scale))
            .filter(|grown| node.label.grown.is_some() && !region_labels.meet(node, grown, frame.camera.scale))
            .unwrap_or(&node.label);
        if labelled.contains(&(node.id, label.side)) {
            continue;
        }
        let rect = on_screen(label, label.side, center);
        let is_due =
            is_due(frame, node, &region_labels) && !(is_filtered && lies_under_a_figure(node.id, rect, placer.scene));
        let is_free =
            !labelled.iter().any(|(id, _)| *id == node.id) && !placer.taken.iter().any(|taken| taken.meets(rect));
        // Round a selected region, other labels would only lie across its arrows.
        let is_wanted = frame.overlays.regions.selected.is_none() || frame.strength_of_node(node.id, 0.0) > 0.0;
        let fade = placer.fades.opacity(Fading::Label(node.id, label.side.0), is_due && is_free && is_wanted);
        let strength = frame.strength_of_node(node.id, strength);
        placer.push(node.id, label, rect, fade * opacity * text_strength(strength));
    }
}

fn is_due(frame: &Frame<'_>, node: &MapNode, region_labels: &RegionLabels<'_>) -> bool {
    let must_yield = !(frame.is_filtered() && node.label.face == Face::Bold);
    frame.camera.scale >= f64::from(node.label.from_scale)
        && node.place.layer <= frame.layer()
        && !(must_yield && region_labels.hold_up(node, frame.camera.scale))
}

/// Whether the label of `node` in `rect` meets the figure of another.
fn lies_under_a_figure(node: u32, rect: Rect, scene: &Scene) -> bool {
    scene.nodes.iter().any(|other| other.id != node && other.figure.is_some_and(|figure| figure.meets(rect)))
}

/// That of text whose dots and lines have this `strength`.
pub fn text_strength(strength: f32) -> f32 {
    UNDIMMED_SHARE + (1.0 - UNDIMMED_SHARE) * strength
}

fn on_screen(label: &Label, side: Side, center: Point) -> Rect {
    label.rect_on(side).flipped().shifted(center)
}

struct LabelPlacer<'a, 'f> {
    frame: &'a Frame<'f>,
    scene: &'a mut Scene,
    fades: &'a mut Fades,
    taken: Vec<Rect>,
}

impl LabelPlacer<'_, '_> {
    fn place_highlighted(&mut self, visible: &[(&MapNode, f32)], nodes: &[u32], figures: &[Rect]) -> Vec<(u32, Side)> {
        let (Some(details), camera) = (self.frame.details, self.frame.camera) else { return Vec::new() };
        let center = |node: u32| camera.to_screen(details.position(node));
        let styled = details.styled();
        let is_chosen =
            |node: &u32| self.frame.overlays.selection.is_some_and(|selection| selection.reach.chosen.contains(node));
        let nodes: Vec<u32> = nodes.iter().copied().filter(|&node| self.scene.opened.of(node) < 1.0).collect();
        let radius = |node: u32| {
            let place = &details.places[node as usize];
            let has_its_size = styled.sizes.is_some() && place.layer <= self.frame.layer();
            if has_its_size { self.frame.radius(node, place) } else { PROTECTED_RADIUS }
        };
        let dots: Vec<Rect> =
            nodes.iter().take(PROTECTED_DOTS).map(|&node| Rect::at(center(node)).inflated(radius(node))).collect();
        let mut placed = Vec::new();
        for &node in nodes.iter().take(MOST_TRIES) {
            let own = visible.iter().find(|(shown, _)| shown.id == node).map(|(shown, _)| &shown.label);
            let label = match own {
                _ if is_chosen(&node) => {
                    let max_width = (SHARE_FOR_CHOSEN * camera.size.x).clamp(WIDEST, WIDEST_GROWN);
                    Label::measure(details.caption(node, max_width), Face::Bold, WIDEST_GROWN)
                        .beside(styled.radius(node))
                }
                Some(own) => own.at(camera.scale).clone(),
                None => Label::measure(details.label_text(node, WIDEST_OF_HIDDEN, styled), Face::Regular, WIDEST),
            };
            // A label stays on the side that it had, so that it does not jump as the view moves.
            let mut sides = Side::ALL;
            sides.sort_by_key(|side| {
                (self.fades.previous(Fading::Label(node, side.0)) == 0.0, own.is_none_or(|own| own.side != *side))
            });
            let rect = |side: Side| {
                let rect = on_screen(&label, side, center(node));
                if is_chosen(&node) {
                    rect.shifted((rect.center() - center(node)).unit() * RING_CLEARANCE)
                } else {
                    rect
                }
            };
            let is_clear = |side: &Side, of: &[Rect]| !of.iter().any(|other| other.meets(rect(*side)));
            let fits = |side: &Side| {
                camera.screen().encloses(rect(*side)) && is_clear(side, &self.taken) && is_clear(side, figures)
            };
            let found = sides
                .iter()
                .find(|side| fits(side) && is_clear(side, &dots))
                .or_else(|| sides.iter().find(|side| placed.len() < INSISTENT_LABELS && fits(side)));
            if let Some(&side) = found {
                let rect = rect(side);
                let opacity = self.fades.opacity(Fading::Label(node, side.0), true);
                self.push(node, &label, rect, opacity);
                self.taken.push(rect.inflated(1.0));
                placed.push((node, side));
            }
        }
        self.taken.extend(dots);
        placed
    }

    fn push(&mut self, id: u32, label: &Label, rect: Rect, opacity: f32) {
        let opacity = opacity * (1.0 - self.scene.opened.of(id));
        if opacity > 0.0 && rect.meets(self.frame.camera.screen()) && !label.text.is_empty() {
            let paint = self.frame.theme().text().with_opacity(opacity);
            let halo = self.frame.ground().with_opacity(HALO_OPACITY * opacity);
            self.scene.labels.push(DrawnLabel { id, text: label.text.clone(), face: label.face, rect, paint, halo });
        }
    }
}
