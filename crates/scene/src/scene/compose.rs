//! Putting one frame together from the parts that are in memory. It never waits for more.

use super::close_up::{self, Opened};
use super::fades::{Fades, Fading};
use super::frame::Frame;
use super::in_view::InView;
use super::{Scene, arrows, backdrop, changes, labels, land, overlay, rails, trunk_roads};
use graphmaps_map::map::MapNode;

/// How much of their strength things keep that a selection does not concern.
pub const DIMMED: f32 = 0.3;
/// Few views have more, so their list seldom has to move as it grows.
const USUAL_SHAPES: usize = 8192;
/// Chunks this many pixels outside the view are kept faded in, so that panning shows them at once.
pub const MARGIN: f64 = 200.0;
share_with_the_page!(DIMMED);

/// Draws from the bottom up: land, clusters, hints, trunk roads, rails, dots, links between regions, highlights, what
/// has opened, and text.
pub fn compose(frame: &Frame<'_>, fades: &mut Fades) -> Scene {
    let mut scene = Scene {
        size: frame.camera.size,
        background: frame.background(),
        zoom: frame.camera.zoom(),
        layer: frame.layer(),
        shows_regions_alone: frame.overlays.regions.is_alone,
        is_dimmed: frame.overlays.has_choice(),
        shapes: Vec::with_capacity(USUAL_SHAPES),
        ..Scene::default()
    };
    let strength = 1.0 - (1.0 - DIMMED) * fades.opacity(Fading::Dimming, frame.overlays.dims_rest());
    let visible = InView::find(frame, fades);
    scene.opened = Opened::find(frame, fades, &visible.nodes);
    let closed = 1.0 - scene.opened.diagram;
    scene.background = frame.theme().background().mix(scene.background, closed);
    let regions = land::near_regions(frame, fades);
    scene.with_opacity(closed, |scene| land::draw(frame, scene, &regions, strength));
    close_up::draw_clusters(frame, &mut scene, strength);
    let of_hints = strength * (1.0 - scene.opened.without_hints());
    backdrop::draw(frame, &mut scene, fades, of_hints);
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
