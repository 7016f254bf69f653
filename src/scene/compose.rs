//! Putting one frame together from the parts that are in memory. It never waits for more.

use super::camera::Camera;
use super::coloring::Palette;
use super::fades::{Fades, Fading};
use super::highlight::Highlight;
use super::hints::Hint;
pub use super::thinning::Points;
use super::tiles::{Key, LABEL_REACH, Part, Request, Tiles};
use super::{DrawnImage, DrawnNode, Scene, Shape, labels, overlay};
use crate::geometry::{Point, Segment};
use crate::graph::Rgb;
use crate::map::{Details, MapNode, NODE_RADIUS, Place, Rail, Summary};

/// How much of their strength things keep that a selection does not concern.
const DIMMED: f32 = 0.3;
/// Chunks this many pixels outside the view are kept faded in, so that panning shows them at once.
pub const MARGIN: f64 = 200.0;

/// All that a frame depends on.
pub struct Frame<'a> {
    pub summary: &'a Summary,
    /// Nothing until they have been read.
    pub details: Option<&'a Details>,
    pub camera: Camera,
    pub palette: &'a Palette,
    pub tiles: &'a Tiles,
    /// The hint tiles that belong to the view.
    pub hints: &'a [Request],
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
    /// What is marked in the metric views, and whether all else is hidden.
    pub marked: Option<&'a Highlight>,
    pub hides_rest: bool,
}

impl Overlays<'_> {
    pub fn dims_rest(&self) -> bool {
        self.selection.is_some() || self.marked.is_some()
    }
}

impl Frame<'_> {
    pub fn compose(&self, fades: &mut Fades) -> Scene {
        let (camera, layer) = (self.camera, self.layer());
        let mut scene = Scene {
            size: camera.size,
            background: self.palette.theme.background(),
            zoom: camera.zoom(),
            layer,
            ..Scene::default()
        };
        let strength = 1.0 - (1.0 - DIMMED) * fades.opacity(Fading::Dimming, self.overlays.dims_rest());
        scene.is_filtered = self.overlays.hides_rest && self.overlays.marked.is_some();
        let (nodes, rails) = self.visible(fades, scene.is_filtered);
        self.draw_hints(&mut scene, fades, strength);
        self.draw_rails(&mut scene, rails, strength);
        let highlights: Vec<&Highlight> =
            [self.overlays.marked, self.overlays.selection, self.overlays.preview].into_iter().flatten().collect();
        let is_highlighted =
            |node: &MapNode| highlights.iter().any(|highlight| highlight.reach.nodes.contains(&node.id));
        for &(node, opacity) in nodes.iter().rev().filter(|(node, _)| !is_highlighted(node)) {
            let color = scene.background.mix(self.palette.color(node.id, &node.place, node.style), strength);
            self.draw_node(&mut scene, node.id, &node.place, color, opacity);
        }
        let brought_out =
            self.details.map(|details| overlay::draw(self, details, &highlights, &mut scene)).unwrap_or_default();
        labels::draw(self, &mut scene, fades, &nodes, &brought_out, strength);
        scene
    }

    pub fn layer(&self) -> u8 {
        self.summary.layer_at(self.camera.zoom())
    }

    /// A dot's radius: greater for a better rank, and as the zoom leaves its layer behind.
    pub fn radius(&self, place: &Place) -> f64 {
        let zoom = self.camera.zoom().max(1.0);
        let shown = (self.summary.node_quota as f64 / 4.0 * zoom * zoom).min(self.summary.nodes as f64);
        let standing = (shown / (f64::from(place.rank) + 1.0)).log2().clamp(-2.0, 6.0);
        let least = if self.summary.nodes <= 100 { 4.2 } else { 3.4 };
        (least + (NODE_RADIUS - least) * standing / 6.0) * self.camera.detail.sqrt().min(1.0)
    }

    /// Draws a dot if it is in view.
    pub fn draw_node(&self, scene: &mut Scene, id: u32, place: &Place, color: Rgb, opacity: f32) {
        let (center, radius) = (self.camera.to_screen(place.position), self.radius(place));
        if self.camera.screen().inflated(radius).contains(center) {
            scene.shapes.push((Shape::Dot { center, radius: radius + 1.0 }, scene.background.with_opacity(opacity)));
            scene.shapes.push((Shape::Dot { center, radius }, color.with_opacity(opacity)));
            scene.nodes.push(DrawnNode { id, center, radius, highlighted: false });
        }
    }

    /// The part of `segment` that is on or just off the screen. The GPU's floats could not hold the rest.
    pub fn project(&self, segment: Segment) -> Option<Segment> {
        Segment::new(self.camera.to_screen(segment.from), self.camera.to_screen(segment.to))
            .clipped(self.camera.screen().inflated(8.0))
    }

    /// An arrowhead on `segment` that touches a dot of `radius` at its end.
    pub fn arrowhead(&self, segment: Segment, radius: f64, length: f64) -> Option<Shape> {
        let (from, end) = (self.camera.to_screen(segment.from), self.camera.to_screen(segment.to));
        let back = (from - end).unit();
        let axis = Segment::new(end + back * (radius + 0.5 + length), end + back * (radius + 0.5));
        (self.camera.screen().inflated(20.0).contains(end) && from.distance(end) > radius)
            .then_some(Shape::Arrowhead { axis })
    }

    /// The nodes, by rank, and the rails that the R-trees find in the view, each with its opacity.
    #[expect(clippy::type_complexity, reason = "two plain lists")]
    fn visible(&self, fades: &mut Fades, is_filtered: bool) -> (Vec<(&MapNode, f32)>, Vec<(&Rail, f32)>) {
        let (camera, shown) = (&self.camera, self.layer());
        let (mut nodes, mut rails) = (Vec::new(), Vec::new());
        // The next layer is looked at too, since it may still be fading out.
        for request in self.tiles.chunks_for(camera, MARGIN, (shown + 1).min(self.summary.last_layer())) {
            let (key, Some(part)) = (request.key(), self.tiles.get(request.key())) else { continue };
            let (Key::Nodes(layer, _) | Key::Rails(layer, _)) = key else { continue };
            let is_replaced = matches!(key, Key::Rails(..)) && self.palette.edges.is_some();
            match (part, fades.opacity(Fading::Tile(key), layer <= shown && !is_filtered && !is_replaced)) {
                (_, 0.0) => {}
                (Part::Nodes(chunk), opacity) => {
                    let near = chunk.meeting(camera.viewport().inflated(LABEL_REACH * camera.pixel()));
                    nodes.extend(near.filter(|(_, node)| !node.style.invisible).map(|(_, node)| (node, opacity)));
                }
                (Part::Rails(chunk), opacity) => {
                    rails.extend(chunk.meeting(camera.viewport()).map(|(_, rail)| (rail, opacity)))
                }
                _ => {}
            }
        }
        nodes.sort_unstable_by_key(|(node, _)| node.place.rank);
        (nodes, rails)
    }

    fn draw_hints(&self, scene: &mut Scene, fades: &mut Fades, strength: f32) {
        // Tiles of another zoom stay until all that replace them are there, so the hints never blink.
        let is_complete = self.hints.iter().all(|request| self.tiles.get(request.key()).is_some());
        let mut keys: Vec<(Key, bool)> = self
            .hints
            .iter()
            .map(Request::key)
            .map(|key| (key, is_complete || fades.previous(Fading::Tile(key)) > 0.0))
            .collect();
        for item in fades.unmentioned() {
            if let Fading::Tile(key @ Key::Hint(..)) = item
                && !keys.iter().any(|(known, _)| *known == key)
            {
                keys.push((key, !is_complete));
            }
        }
        keys.sort_unstable();
        for (key, shown) in keys {
            let (Key::Hint(tile, ..), Some(Part::Hint(hint))) = (key, self.tiles.get(key)) else { continue };
            let (rect, opacity) = (
                self.camera.rect_to_screen(tile.rect()),
                fades.opacity(Fading::Tile(key), shown && !scene.is_filtered) * strength,
            );
            match hint {
                _ if opacity == 0.0 || !rect.meets(self.camera.screen()) => {}
                // An image that a fast zoom has left far behind would show its specks as blots.
                Hint::Image(image) if rect.size().x > 5.0 * f64::from(image.width()) => {}
                Hint::Image(image) => scene.images.push(DrawnImage { image: image.clone(), rect, opacity }),
                Hint::Shapes { lines, dots } => {
                    for (segment, paint) in lines.iter().filter_map(|&(line, paint)| Some((self.project(line)?, paint)))
                    {
                        scene.shapes.push((
                            Shape::Line { segment, width: 1.1 },
                            paint.color.with_opacity(paint.opacity * opacity),
                        ));
                    }
                    let (radius, opacity) =
                        if self.palette.edges.is_some() { (2.0, opacity) } else { (1.5, 0.5 * opacity) };
                    let on_screen = dots.iter().map(|&(position, color)| (self.camera.to_screen(position), color));
                    for (center, color) in
                        on_screen.filter(|(center, _)| self.camera.screen().inflated(2.0).contains(*center))
                    {
                        scene.shapes.push((Shape::Dot { center, radius }, color.with_opacity(opacity)));
                    }
                }
            }
        }
    }

    /// Rails are opaque and busier ones lie on top, so that they join without seams.
    fn draw_rails(&self, scene: &mut Scene, mut rails: Vec<(&Rail, f32)>, strength: f32) {
        rails.sort_by_key(|(rail, _)| rail.traffic);
        let busiest = f64::from(self.summary.top_traffic.max(150)).ln();
        // Where few rails are shared, each is an edge that must be legible by itself.
        let faintest = 0.42 * (1.0 - self.summary.bundling).powi(2) + 0.06;
        let mut arrowheads = Vec::new();
        for (rail, opacity) in rails {
            let Some(segment) = self.project(rail.segment).filter(|_| rail.segment.meets(self.camera.viewport()))
            else {
                continue;
            };
            let importance = (f64::from(rail.traffic.max(1)).ln() / busiest).min(1.0);
            let color = self.palette.theme.rail(faintest + (1.0 - faintest) * importance.powf(1.6));
            let (paint, width) =
                (scene.background.mix(color, strength).with_opacity(opacity), 1.0 + 3.0 * importance.powf(2.6));
            scene.shapes.push((Shape::Line { segment, width }, paint));
            scene.rails.push((segment, rail.edge));
            let toward_ends = [Segment::new(rail.segment.to, rail.segment.from), rail.segment];
            for (toward, _) in toward_ends.into_iter().zip(rail.arrow_until).filter(|(_, until)| scene.layer < *until) {
                arrowheads
                    .extend(self.arrowhead(toward, self.radius_at(toward.to), 6.0 + width).map(|shape| (shape, paint)));
            }
        }
        scene.shapes.extend(arrowheads);
    }

    fn radius_at(&self, center: Point) -> f64 {
        let mut radius = NODE_RADIUS * 0.75;
        if let Some(details) = self.details {
            details.tree.for_each_in(crate::geometry::Rect::at(center), |_, node| {
                radius = self.radius(&details.places[node as usize])
            });
        }
        radius
    }
}
