//! Drawing the land of a frame: the regions' tints, their borders and the coast.

use std::sync::Arc;

use super::camera::Camera;
use super::fades::{Fades, Fading};
use super::frame::Frame;
use super::{Paint, Scene, Shape};
use graphmaps_graph::geometry::outline::{Polygon, clipped};
use graphmaps_graph::geometry::{Point, Rect, Segment};
use graphmaps_graph::graph::WHOLE;
use graphmaps_map::map::geography::{Geography, Land};
use graphmaps_map::map::label::{WIDEST, WIDEST_GROWN};

/// Widths in pixels: of the coast, of a border in the opening view, and of one between later parts.
pub const COAST_WIDTH: f64 = 1.2;
const OUTER_BORDER_WIDTH: f64 = 2.4;
const INNER_BORDER_WIDTH: f64 = 1.3;
/// Of the outline of a region that is chosen or hovered.
const OUTLINE_WIDTH: f64 = 2.2;
/// A corner of a line is left out if that moves the line by less than about this many pixels.
const TOLERANCE: f64 = 0.22;
/// Dimmed land keeps this much more of its tint than dots do of their colour, so that the map stays familiar.
const UNDIMMED_SHARE: f32 = 0.3;
/// Regions this many pixels off the screen count as near, since their names can reach into it or meet labels that do.
const NEAR: f64 = WIDEST_GROWN + WIDEST;
share_with_the_page!(OUTLINE_WIDTH, UNDIMMED_SHARE);

/// Regions in the order of their drawing.
pub struct DrawnLand {
    land: Arc<Land>,
    camera: Camera,
    pub fills: Vec<LandFill>,
}

pub struct LandFill {
    region: u32,
    /// Its parts hide the rest.
    is_remainder: bool,
    pub paint: Paint,
}

impl DrawnLand {
    fn polygons(&self, fill: &LandFill) -> &[Polygon] {
        let outlines = if fill.is_remainder { &self.land.remainders } else { &self.land.outlines };
        &outlines[fill.region as usize].polygons
    }

    /// It stays in `map`, which is a part of a picture of this `size`.
    pub(super) fn move_into(&mut self, map: Rect, size: Point) {
        self.camera = Camera { size, ..self.camera }.panned(map.center() - size * 0.5);
    }

    /// Visits triangles that cover what is in view of `fill`, in pixels.
    pub fn for_each_triangle(&self, fill: &LandFill, mut visit: impl FnMut([Point; 3])) {
        let viewport = self.camera.viewport();
        // A device cuts triangles itself, but its floats cannot hold those that reach much further.
        let safe = viewport.inflated(viewport.longer_side());
        for polygon in self.polygons(fill).iter().filter(|polygon| polygon.bounds.meets(viewport)) {
            for &corners in polygon.triangles() {
                let bounds = Rect::around(corners);
                if !bounds.meets(viewport) {
                    continue;
                }
                if safe.encloses(bounds) {
                    visit(corners.map(|corner| self.camera.to_screen(corner)));
                    continue;
                }
                let part = clipped(corners.to_vec(), safe);
                for pair in part.windows(2).skip(1) {
                    visit([part[0], pair[0], pair[1]].map(|corner| self.camera.to_screen(corner)));
                }
            }
        }
    }

    /// The rings of what is in view of `fill`, in pixels.
    pub fn rings(&self, fill: &LandFill) -> impl Iterator<Item = Vec<Point>> {
        let near = self.camera.screen().inflated(1.0);
        let rings = self.polygons(fill).iter().flat_map(|polygon| &polygon.rings);
        rings
            .map(move |ring| clipped(ring.iter().map(|&point| self.camera.to_screen(point)).collect(), near))
            .filter(|ring| ring.len() > 2)
    }
}

/// A region near the view, whose parent has opened.
pub struct NearRegion {
    pub region: u32,
    /// From 0 to 1: how far it has faded in, and how far its parts have.
    opacity: f32,
    openness: f32,
}

/// Each region comes before its parts.
pub fn near_regions(frame: &Frame<'_>, fades: &mut Fades) -> Vec<NearRegion> {
    let Some(geography) = frame.geography else { return Vec::new() };
    let near = frame.camera.viewport().inflated(NEAR * frame.camera.pixel());
    let step = frame.camera.step();
    let mut found = vec![NearRegion { region: WHOLE, opacity: 1.0, openness: 1.0 }];
    let mut done = 0;
    while let Some(&NearRegion { region, openness: opacity, .. }) = found.get(done) {
        done += 1;
        for &part in &geography.parts[region] {
            if opacity > 0.0 && geography.outline(part).bounds.meets(near) {
                let openness = fades.opacity(Fading::Parts(part), step >= geography.region(part).opens_at);
                found.push(NearRegion { region: part, opacity, openness: openness.min(opacity) });
            }
        }
    }
    found
}

pub fn draw(frame: &Frame<'_>, scene: &mut Scene, regions: &[NearRegion], strength: f32) {
    let Some(geography) = frame.geography else { return };
    let theme = frame.theme();
    let viewport = frame.camera.viewport();
    let in_view = || regions.iter().filter(|near| geography.outline(near.region).bounds.meets(viewport));
    let mut fills = Vec::new();
    for &NearRegion { region, opacity, openness } in in_view() {
        let kept = UNDIMMED_SHARE + (1.0 - UNDIMMED_SHARE) * frame.strength_of_region(region, strength);
        let tint = theme.plain_land().mix(frame.look.palette.land(geography, region), kept);
        fills.push(LandFill {
            region,
            is_remainder: openness == 1.0,
            paint: tint.with_opacity(opacity * (1.0 - scene.opened.diagram)),
        });
    }
    scene.land = Some(DrawnLand { land: geography.land.clone(), camera: frame.camera, fills });

    // The weightier lines lie on top.
    let border_color = frame.look.palette.border();
    let mut coasts = Vec::new();
    for near in in_view().rev().filter(|near| near.openness > 0.0) {
        let width = border_width(geography, near.region);
        for &(number, bounds) in &geography.land.inner_borders[near.region] {
            let border = &geography.land.borders[number as usize];
            if !Rect::from_array(bounds).meets(viewport) {
                continue;
            }
            match border.right {
                Some(_) => draw_line(frame, scene, &border.points, width, border_color.with_opacity(near.openness)),
                None => coasts.push(border),
            }
        }
    }
    for coast in coasts {
        draw_line(frame, scene, &coast.points, COAST_WIDTH, theme.coast().with_opacity(1.0));
    }
}

/// Of the borders between the parts of `region`.
pub fn border_width(geography: &Geography, region: u32) -> f64 {
    if geography.region(region).opens_at == 0 { OUTER_BORDER_WIDTH } else { INNER_BORDER_WIDTH }
}

/// Round the regions that are chosen or hovered.
pub fn draw_outlines(frame: &Frame<'_>, scene: &mut Scene) {
    let Some(geography) = frame.geography else { return };
    for region in frame.overlays.regions.chosen().chain(frame.overlays.regions.hovered) {
        let paint = frame.look.palette.name(geography, region).with_opacity(1.0);
        let polygons = geography.outline(region).polygons.iter();
        for ring in
            polygons.filter(|polygon| polygon.bounds.meets(frame.camera.viewport())).flat_map(|polygon| &polygon.rings)
        {
            draw_line(frame, scene, ring, OUTLINE_WIDTH, paint);
        }
    }
}

fn draw_line(frame: &Frame<'_>, scene: &mut Scene, points: &[Point], width: f64, paint: Paint) {
    let tolerance = TOLERANCE * frame.camera.pixel();
    let viewport = frame.camera.viewport();
    let mut from = points[0];
    let mut skipped = 1;
    for (index, &to) in points.iter().enumerate().skip(1) {
        // Borders are smooth, so a chord strays furthest near its middle.
        let middle = points[usize::midpoint(skipped, index)];
        let strays = |&next: &Point| Segment::new(from, next).distance_squared(middle) > tolerance * tolerance;
        if points.get(index + 1).is_none_or(strays) {
            skipped = index + 1;
            let piece = Segment::new(std::mem::replace(&mut from, to), to);
            if piece.bounds().meets(viewport)
                && let Some(segment) = frame.project(piece)
            {
                scene.shapes.push((Shape::Line { segment, width }, paint));
            }
        }
    }
}
