//! The names of the regions in one frame.

use super::fades::{Fades, Fading};
use super::frame::Frame;
use super::land::NearRegion;
use super::{DrawnLabel, DrawnName, Scene, changes};
use graphmaps_graph::geometry::tile::pixel;
use graphmaps_graph::geometry::{Point, Rect};
use graphmaps_map::map::MapNode;
use graphmaps_map::map::geography::{REGION_LABEL_SPACING, RegionLabel};
use graphmaps_map::map::label::{self, Face, Label};

/// A halo in the land's own tint parts a name from the lines under it.
const HALO_OPACITY: f32 = 0.85;
/// Dimmed names keep this much more of their strength than dots do.
const UNDIMMED_SHARE: f32 = 0.45;
share_with_the_page!(UNDIMMED_SHARE);

/// The region labels of the present step that are near the view.
pub struct RegionLabels<'a>(Vec<&'a RegionLabel>);

impl<'a> RegionLabels<'a> {
    pub fn find(frame: &Frame<'a>, regions: &[NearRegion]) -> Self {
        let region_labels =
            regions.iter().filter_map(|near| frame.geography?.region(near.region).region_label.as_ref());
        Self(region_labels.filter(|region_label| region_label.steps.contains(&frame.camera.step())).collect())
    }

    /// Leaves out those that do not show, since they meet what is `taken`.
    pub fn keep_clear_of(&mut self, taken: &[Rect], frame: &Frame<'_>) {
        self.0.retain(|region_label| {
            let rect = region_label.rect().shifted(frame.camera.to_screen(region_label.center));
            !taken.iter().any(|taken| taken.meets(rect))
        });
    }

    /// Those that are level enough with `node` to meet its label.
    fn near(&self, node: &MapNode, scale: f64) -> impl Iterator<Item = &RegionLabel> {
        let reach = (label::REACH_Y + Face::LargeName.height() + REGION_LABEL_SPACING) * pixel(0) / scale;
        self.0
            .iter()
            .copied()
            .filter(move |region_label| (region_label.center.y - node.place.position.y).abs() <= reach)
    }

    /// Whether the label of `node` must wait, as it meets a name now or will further in.
    /// Names keep clear of the labels of earlier layers themselves.
    pub fn hold_up(&self, node: &MapNode, scale: f64) -> bool {
        let rect = node.label.rect();
        self.near(node, scale).any(|region_label| {
            node.place.layer >= region_label.steps.start
                && region_label.last_contact(rect, node.place.position) > scale.max(region_label.first_scale())
        })
    }

    /// Whether the `grown` label of `node` meets a name now or will further in. No name keeps clear of those.
    pub fn meet(&self, node: &MapNode, grown: &Label, scale: f64) -> bool {
        self.near(node, scale).any(|region_label| region_label.last_contact(grown.rect(), node.place.position) > scale)
    }
}

/// Draws the names that a selection or the links between regions call for, at any zoom, unless they meet what is
/// `taken`. Adds their boxes to that, and returns their regions.
pub fn draw_wanted(frame: &Frame<'_>, scene: &mut Scene, fades: &mut Fades, taken: &mut Vec<Rect>) -> Vec<u32> {
    let overlay = frame.overlays.regions;
    let mut wanted: Vec<u32> = overlay.chosen().collect();
    if let Some(region_graph) = overlay.region_graph.filter(|_| overlay.link.is_none()) {
        match region_graph.grouping.focus() {
            Some(focus) => wanted.extend(region_graph.drawn.iter().map(|(link, _)| link.other_end(focus))),
            None => wanted.extend(&region_graph.regions),
        }
    }
    let mut drawn = Vec::new();
    for region in wanted {
        let Some(rect) = frame.name_rect(region).filter(|rect| rect.meets(frame.camera.screen())) else { continue };
        if !taken.iter().any(|taken| taken.meets(rect)) {
            push(frame, scene, region, rect, fades.opacity(Fading::Name(region), true));
            taken.push(rect);
            drawn.push(region);
        }
    }
    drawn.extend(draw_with_counts(frame, scene, fades, taken));
    drawn
}

/// In the map of a diff, the names that are due come before all labels if their regions have changes to count.
fn draw_with_counts(frame: &Frame<'_>, scene: &mut Scene, fades: &mut Fades, taken: &mut Vec<Rect>) -> Vec<u32> {
    let Some((changes, geography)) = frame.overlays.changes_alone().zip(frame.geography) else { return Vec::new() };
    let mut drawn = Vec::new();
    for &(region, counts) in &changes.regions {
        let is_due = geography
            .region(region)
            .region_label
            .as_ref()
            .is_some_and(|region_label| region_label.steps.contains(&frame.camera.step()));
        let Some(rect) = frame.name_rect(region).filter(|rect| is_due && rect.meets(frame.camera.screen())) else {
            continue;
        };
        let labels = |opacity: f32| changes::count_labels(frame, region, counts, rect, opacity);
        let whole = labels(1.0).iter().fold(rect, |whole, label| whole.union(label.rect));
        if scene.opened.diagram == 1.0 || taken.iter().any(|taken| taken.meets(whole)) {
            continue;
        }
        let opacity = fades.opacity(Fading::Name(region), true);
        push(frame, scene, region, rect, opacity);
        if let Some(name) = scene.names.last_mut().filter(|name| name.region == region) {
            name.lines.extend(labels(opacity * (1.0 - scene.opened.diagram)));
        }
        taken.push(whole);
        drawn.push(region);
    }
    drawn
}

/// Draws the names of `regions` that are due, but for those that meet what is `taken`.
pub fn draw(
    frame: &Frame<'_>,
    scene: &mut Scene,
    fades: &mut Fades,
    regions: impl Iterator<Item = u32>,
    taken: &[Rect],
    strength: f32,
) {
    let Some(geography) = frame.geography else { return };
    for region in regions {
        let (Some(region_label), Some(rect)) = (&geography.region(region).region_label, frame.name_rect(region)) else {
            continue;
        };
        let is_due = region_label.steps.contains(&frame.camera.step())
            && frame.camera.scale >= f64::from(region_label.from_scale);
        let fade = fades.opacity(Fading::Name(region), is_due && !taken.iter().any(|taken| taken.meets(rect)));
        let strength = frame.strength_of_region(region, strength);
        push(frame, scene, region, rect, fade * (UNDIMMED_SHARE + (1.0 - UNDIMMED_SHARE) * strength));
    }
}

fn push(frame: &Frame<'_>, scene: &mut Scene, region: u32, rect: Rect, opacity: f32) {
    let opacity = opacity * (1.0 - scene.opened.diagram);
    let Some(geography) = frame.geography.filter(|_| opacity > 0.0 && rect.meets(frame.camera.screen())) else {
        return;
    };
    let Some(region_label) = &geography.region(region).region_label else { return };
    let palette = &frame.look.palette;
    let paint = palette.name(geography, region).with_opacity(opacity);
    let halo = palette.land(geography, region).with_opacity(HALO_OPACITY * opacity);
    let face = region_label.face;
    let size = Point::new(rect.size().x, region_label.face.height());
    let line = |(text, row): (&String, u8)| {
        let corner = rect.min + Point::new(0.0, f64::from(row) * size.y);
        DrawnLabel { id: region, text: text.clone(), face, rect: Rect::new(corner, corner + size), paint, halo }
    };
    scene.names.push(DrawnName { region, rect, lines: region_label.lines.iter().zip(0..).map(line).collect() });
}
