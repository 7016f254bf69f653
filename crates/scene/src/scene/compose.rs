//! Putting one frame together from the parts that are in memory. It never waits for more.

use super::close_up::{self, Opened};
use super::fades::{Fades, Fading};
use super::frame::Frame;
use super::tiles::{self, MapPart, PartKey};
use super::{Scene, arrows, backdrop, bends, changes, labels, land, overlay, rails, trunk_roads};
use graphmaps_map::map::{MapNode, Rail};

/// How much of their strength things keep that a selection does not concern.
pub const DIMMED: f32 = 0.3;
/// Few views have more, so their list seldom has to move as it grows.
const USUAL_SHAPES: usize = 8192;
/// Chunks this many pixels outside the view are kept faded in, so that panning shows them at once.
pub const MARGIN: f64 = 200.0;

/// Draws from the bottom up: land, clusters, hints, trunk roads, rails, dots, links between regions, highlights, what
/// has opened, and text.
pub fn compose(frame: &Frame<'_>, fades: &mut Fades) -> Scene {
    let mut scene = Scene {
        size: frame.camera.size,
        background: frame.background(),
        zoom: frame.camera.zoom(),
        layer: frame.layer(),
        is_filtered: (frame.overlays.hides_rest && frame.overlays.marked.is_some()) || frame.overlays.regions.is_alone,
        is_dimmed: frame.overlays.has_choice(),
        shapes: Vec::with_capacity(USUAL_SHAPES),
        ..Scene::default()
    };
    let strength = 1.0 - (1.0 - DIMMED) * fades.opacity(Fading::Dimming, frame.overlays.dims_rest());
    let visible = Visible::find(frame, fades, scene.is_filtered);
    scene.opened = Opened::find(frame, fades, &visible.nodes);
    let closed = 1.0 - scene.opened.diagram;
    scene.background = frame.theme().background().mix(scene.background, closed);
    let regions = land::near_regions(frame, fades);
    scene.with_opacity(closed, |scene| land::draw(frame, scene, &regions, strength));
    close_up::draw_clusters(frame, &mut scene, strength);
    backdrop::draw(frame, &mut scene, fades, if frame.summary.fits_one_view() { strength * closed } else { strength });
    scene.with_opacity(1.0 - scene.opened.edges, |scene| {
        trunk_roads::draw(frame, scene, fades, strength);
        rails::draw(frame, scene, visible.rails, &visible.nodes, strength)
    });
    scene.with_opacity(closed, |scene| land::draw_outlines(frame, scene));
    let edge_labels = close_up::draw_edges(frame, &mut scene, fades, strength);
    draw_plain_nodes(frame, &mut scene, &visible.nodes, strength);
    arrows::draw(frame, &mut scene);
    let brought_out = overlay::draw(frame, &mut scene);
    close_up::draw_figures(frame, &mut scene, &visible.nodes, strength);
    changes::draw_badges(frame, &mut scene);
    labels::draw(frame, &mut scene, fades, &visible.nodes, &regions, &brought_out, strength);
    close_up::draw_text_between(frame, &mut scene, fades, &edge_labels, strength);
    scene.is_fading = fades.is_moving;
    scene
}

/// What the R-trees find in the view, each with its opacity.
#[derive(Default)]
struct Visible<'a> {
    /// By rank.
    nodes: Vec<(&'a MapNode, f32)>,
    rails: Vec<(&'a Rail, f32)>,
}

impl<'a> Visible<'a> {
    fn find(frame: &Frame<'a>, fades: &mut Fades, is_filtered: bool) -> Self {
        let camera = &frame.camera;
        let shown_layer = frame.layer();
        let within_label_reach = tiles::within_label_reach(camera.viewport(), camera, frame.summary);
        let within_bend_reach = camera.viewport().inflated(bends::REACH * camera.pixel());
        let mut visible = Self::default();
        // The next layer is looked at too, since it may still be fading out.
        for request in
            frame.tiles.chunks_for(camera, frame.summary, MARGIN, (shown_layer + 1).min(frame.summary.last_layer()))
        {
            let key = request.key();
            match (key, frame.tiles.get(key)) {
                (PartKey::Nodes(layer, _), Some(MapPart::Nodes(chunk))) => {
                    let opacity = fades.opacity(Fading::Tile(key), layer <= shown_layer && !is_filtered);
                    if opacity > 0.0 {
                        let drawn = chunk.meeting(within_label_reach).filter(|(_, node)| !node.style.invisible);
                        visible.nodes.extend(drawn.map(|(_, node)| (node, opacity)));
                    }
                }
                (PartKey::Rails(layer, _), Some(MapPart::Rails(chunk))) => {
                    let is_shown = layer <= shown_layer && !is_filtered && !frame.look.mode.is_whole();
                    let opacity = fades.opacity(Fading::Tile(key), is_shown);
                    if opacity > 0.0 {
                        visible.rails.extend(chunk.meeting(within_bend_reach).map(|(_, rail)| (rail, opacity)));
                    }
                }
                _ => {}
            }
        }
        visible.nodes.sort_unstable_by_key(|(node, _)| node.place.rank);
        visible
    }
}

/// The nodes that no highlight draws, with the best-ranked on top.
fn draw_plain_nodes(frame: &Frame<'_>, scene: &mut Scene, nodes: &[(&MapNode, f32)], strength: f32) {
    let highlights = frame.overlays.highlights();
    for &(node, opacity) in nodes.iter().rev() {
        let opacity = opacity * (1.0 - scene.opened.of(node.id));
        if opacity > 0.0 && !highlights.iter().any(|highlight| highlight.reach.nodes.contains_key(&node.id)) {
            let strength = frame.strength_of_node(node.id, strength);
            let color = frame.ground().mix(frame.look.palette.color(node.id, &node.place, node.style), strength);
            frame.draw_node(scene, node.id, &node.place, color, opacity);
        }
    }
}
