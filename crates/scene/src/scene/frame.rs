//! All that one frame depends on, and the drawing steps that its parts share.

use super::camera::Camera;
use super::changes::Changes;
use super::highlight::{Flow, Highlight};
use super::look::Look;
use super::region_graph::{RegionGraph, RegionLink};
use super::theme::Theme;
use super::thinning::Points;
use super::tiles::{PartRequest, Tiles};
use super::{DrawnNode, Scene, Shape};
use graphmaps_graph::geometry::{Rect, Segment};
use graphmaps_graph::graph::{Rgb, WHOLE};
use graphmaps_graph::thresholds::LARGE_DOTS_MAX_NODES;
use graphmaps_map::map::filtered::RISEN_SEPARATION;
use graphmaps_map::map::styled::Styled;
use graphmaps_map::map::{Details, Geography, NODE_RADIUS, Place, Summary};

/// The radius of the last-ranked node in view, in pixels. A graph of up to `LARGE_DOTS_MAX_NODES` has room for more.
const PLAIN_RADIUS: f64 = 3.4;
const PLAIN_RADIUS_AMONG_FEW: f64 = 4.2;
/// A dot is full-sized once the view could show 2 to this power times as many nodes as rank above it.
const FULL_STANDING: f64 = 6.0;
/// A node that is brought out before its layer shrinks only this far, so that it stays visible.
const LEAST_STANDING: f64 = -2.0;
/// A rim of background parts a dot from the rails under it.
pub const RIM: f64 = 1.0;
/// Lines are cut this many pixels off the screen, which is more than any is wide.
const LINE_OVERHANG: f64 = 8.0;
/// An arrowhead can reach the screen from a node whose outline is this many pixels off it.
const ARROW_OVERHANG: f64 = 20.0;
/// Between an arrowhead's tip and its dot.
const ARROW_GAP: f64 = 0.5;
share_with_the_page!(PLAIN_RADIUS, PLAIN_RADIUS_AMONG_FEW, FULL_STANDING, LEAST_STANDING, RIM, ARROW_GAP);

pub struct Frame<'a> {
    pub summary: &'a Summary,
    /// Nothing until they have been read.
    pub details: Option<&'a Details>,
    pub geography: Option<&'a Geography>,
    pub camera: Camera,
    pub look: &'a Look,
    pub tiles: &'a Tiles,
    /// The hint tiles that belong to the view.
    pub hints: &'a [PartRequest],
    pub overlays: Overlays<'a>,
}

/// What is drawn over the map.
#[derive(Clone, Copy, Default)]
pub struct Overlays<'a> {
    pub selection: Option<&'a Highlight>,
    /// The edges of the node under the pointer.
    pub preview: Option<&'a Highlight>,
    /// Search hits, which get a ring.
    pub hits: Option<&'a Points>,
    /// What is marked in the metric views.
    pub marked: Option<&'a Highlight>,
    pub regions: RegionOverlay<'a>,
    /// In the map of a diff.
    pub changes: Option<&'a Changes>,
}

#[derive(Clone, Copy, Default)]
pub struct RegionOverlay<'a> {
    pub selected: Option<u32>,
    /// The selected one.
    pub link: Option<RegionLink>,
    pub hovered: Option<u32>,
    pub hovered_link: Option<RegionLink>,
    /// The links to draw.
    pub region_graph: Option<&'a RegionGraph>,
    /// Whether only regions and their links show.
    pub is_alone: bool,
}

impl RegionOverlay<'_> {
    /// The regions that stand out while the rest is dimmed.
    pub fn chosen(&self) -> impl Iterator<Item = u32> + use<> {
        self.link
            .map_or([self.selected, None], |link| [Some(link.from), Some(link.to)])
            .into_iter()
            .flatten()
            .filter(|&region| region != WHOLE)
    }
}

impl<'a> Overlays<'a> {
    pub fn dims_rest(&self) -> bool {
        self.has_choice() || self.changes_alone().is_some()
    }

    /// The changes of a diff, while the user has chosen nothing else to stand out.
    pub fn changes_alone(&self) -> Option<&'a Changes> {
        self.changes.filter(|changes| !changes.is_empty() && !self.has_choice())
    }

    /// Whether the user has selected or marked anything.
    pub fn has_choice(&self) -> bool {
        self.selection.is_some() || self.marked.is_some() || self.regions.selected.is_some()
    }

    /// The colour of an edge of `highlight` with this `flow`. Beside a selection, those of a hovered node have their
    /// own.
    pub fn color_of(&self, highlight: &Highlight, flow: u8, theme: Theme) -> Rgb {
        let is_preview = self.preview.is_some_and(|preview| std::ptr::eq(preview, highlight));
        if is_preview && self.selection.is_some() { theme.hovered() } else { Flow::color(flow, theme) }
    }

    /// From the bottom up.
    pub fn highlights(&self) -> Vec<&'a Highlight> {
        [self.changes_alone().map(|changes| &changes.highlight), self.marked, self.selection, self.preview]
            .into_iter()
            .flatten()
            .collect()
    }
}

impl Frame<'_> {
    pub fn layer(&self) -> u8 {
        self.summary.layer_at(self.camera.zoom())
    }

    pub fn is_filtered(&self) -> bool {
        self.details.is_some_and(|details| details.visible().is_some())
    }

    pub fn theme(&self) -> Theme {
        self.look.palette.theme
    }

    /// What lies under all else, while no diagram shows.
    pub fn background(&self) -> Rgb {
        if self.geography.is_some() { self.theme().sea() } else { self.theme().background() }
    }

    /// What dots and lines stand on, and fade toward.
    pub fn ground(&self) -> Rgb {
        if self.geography.is_some() { self.theme().plain_land() } else { self.theme().background() }
    }

    /// The land of a chosen region is not dimmed to `strength`.
    pub fn strength_of_region(&self, region: u32, strength: f32) -> f32 {
        let holds_it = |chosen: u32| self.geography.is_some_and(|geography| geography.nesting.holds(chosen, region));
        if self.overlays.regions.chosen().any(holds_it) { 1.0 } else { strength }
    }

    /// Nor are the nodes of the selected one, unless they would compete with a link's.
    pub fn strength_of_node(&self, node: u32, strength: f32) -> f32 {
        let selected = self.overlays.regions.selected.filter(|_| self.overlays.regions.link.is_none());
        if selected.zip(self.details).is_some_and(|(region, details)| details.is_in_region(node, region)) {
            1.0
        } else {
            strength
        }
    }

    /// Where the name of `region` is on the screen, or would be.
    pub fn name_rect(&self, region: u32) -> Option<Rect> {
        let region_label = self.geography?.region(region).region_label.as_ref()?;
        Some(region_label.rect().shifted(self.camera.to_screen(region_label.center)))
    }

    pub fn styled(&self) -> &Styled {
        self.details.map_or(Styled::NONE, |details| details.styled())
    }

    /// A dot's radius. Unless a style gives it, it is greater for a better rank, and as the zoom leaves its layer behind.
    pub fn radius(&self, node: u32, place: &Place) -> f64 {
        if self.styled().sizes.is_some() {
            return self.styled().radius(node) * self.camera.dot_scale();
        }
        let zoom = self.camera.zoom().max(1.0);
        let shown = (self.summary.node_quota as f64 / 4.0 * zoom * zoom).min(self.summary.nodes as f64);
        let standing = (shown / (f64::from(place.rank) + 1.0)).log2().clamp(LEAST_STANDING, FULL_STANDING);
        let plain = if self.summary.nodes <= LARGE_DOTS_MAX_NODES { PLAIN_RADIUS_AMONG_FEW } else { PLAIN_RADIUS };
        let shrinkage_from_afar = self.camera.scale.sqrt().min(1.0);
        let radius = (plain + (NODE_RADIUS - plain) * standing / FULL_STANDING) * shrinkage_from_afar;
        // Dots that have risen can be nearer to each other than the build leaves them.
        if self.is_filtered() { radius.min(0.48 * RISEN_SEPARATION * self.camera.scale) } else { radius }
    }

    /// Draws a dot if it is in view.
    pub fn draw_node(&self, scene: &mut Scene, id: u32, place: &Place, color: Rgb, opacity: f32) {
        let center = self.camera.to_screen(place.position);
        let radius = self.radius(id, place);
        if self.camera.screen().inflated(radius).contains(center) {
            scene.shapes.push((Shape::Dot { center, radius: radius + RIM }, self.ground().with_opacity(opacity)));
            scene.shapes.push((Shape::Dot { center, radius }, color.with_opacity(opacity)));
            scene.nodes.push(DrawnNode { id, center, radius, highlighted: false, figure: None, text: None });
        }
    }

    /// The part of `segment` that is on or just off the screen. The GPU's floats could not hold the rest.
    pub fn project(&self, segment: Segment) -> Option<Segment> {
        let near = self.camera.screen().inflated(LINE_OVERHANG);
        let whole = Segment::new(self.camera.to_screen(segment.from), self.camera.to_screen(segment.to));
        if near.contains(whole.from) && near.contains(whole.to) { Some(whole) } else { whole.clipped(near) }
    }

    /// An arrowhead on `segment` that touches a dot of `radius` at its end.
    pub fn arrowhead(&self, segment: Segment, radius: f64, length: f64) -> Option<Shape> {
        let from = self.camera.to_screen(segment.from);
        let end = self.camera.to_screen(segment.to);
        if !self.camera.screen().inflated(radius + ARROW_OVERHANG).contains(end) || from.distance(end) <= radius {
            return None;
        }
        let back = (from - end).unit();
        let base = end + back * (radius + ARROW_GAP + length);
        let tip = end + back * (radius + ARROW_GAP);
        Some(Shape::Arrowhead { axis: Segment::new(base, tip) })
    }
}
