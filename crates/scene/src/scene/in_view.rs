//! Finding the nodes and rails of a frame among the parts that are in memory.

use super::bends;
use super::compose::MARGIN;
use super::fades::{Fades, Fading};
use super::frame::Frame;
use super::tiles::{self, MapPart, PartKey};
use graphmaps_graph::geometry::Rect;
use graphmaps_map::filter::view::{Block, BlockContent};
use graphmaps_map::map::styled::EdgeMix;
use graphmaps_map::map::{MapNode, Rail};

/// Each comes with its opacity.
#[derive(Default)]
pub struct InView<'a> {
    /// By rank.
    pub nodes: Vec<(&'a MapNode, f32)>,
    pub rails: Vec<RailInView<'a>>,
}

pub struct RailInView<'a> {
    pub rail: &'a Rail,
    /// Only in a filtered map.
    pub mix: Option<&'a EdgeMix>,
    pub opacity: f32,
}

impl<'a> InView<'a> {
    pub fn find(frame: &Frame<'a>, fades: &mut Fades) -> Self {
        if frame.is_filtered() { Self::of_block(frame, fades) } else { Self::of_chunks(frame, fades) }
    }

    fn of_chunks(frame: &Frame<'a>, fades: &mut Fades) -> Self {
        let [for_nodes, for_rails] = reaches(frame);
        let mut found = Self::default();
        // The next layer is looked at too, since it may still be fading out.
        let last = (frame.layer() + 1).min(frame.summary.last_layer());
        for request in frame.tiles.chunks_for(&frame.camera, frame.summary, MARGIN, last) {
            let key = request.key();
            match (key, frame.tiles.get(key)) {
                (PartKey::Nodes(layer, _), Some(MapPart::Nodes(chunk))) => {
                    let opacity = fades.opacity(Fading::Tile(key), shows_nodes(frame, layer));
                    if opacity > 0.0 {
                        let drawn = chunk.meeting(for_nodes).filter(|(_, node)| !node.style.invisible);
                        found.nodes.extend(drawn.map(|(_, node)| (node, opacity)));
                    }
                }
                (PartKey::Rails(layer, _), Some(MapPart::Rails(chunk))) => {
                    let opacity = fades.opacity(Fading::Tile(key), shows_rails(frame, layer));
                    if opacity > 0.0 {
                        found.rails.extend(chunk.meeting(for_rails).map(|(_, rail)| RailInView {
                            rail,
                            mix: None,
                            opacity,
                        }));
                    }
                }
                _ => {}
            }
        }
        found.nodes.sort_unstable_by_key(|(node, _)| node.place.rank);
        found
    }

    fn of_block(frame: &Frame<'a>, fades: &mut Fades) -> Self {
        let Some((block, content)) = best_block(frame, fades) else { return Self::default() };
        let [for_nodes, for_rails] = reaches(frame);
        let by_layer = |layer: u8| {
            let of_nodes = fades.opacity(Fading::Nodes(layer), shows_nodes(frame, layer));
            [of_nodes, fades.opacity(Fading::Rails(layer), shows_rails(frame, layer))]
        };
        let opacities: Vec<[f32; 2]> = (0..=block.layer).map(by_layer).collect();
        let nodes = content.nodes.iter().filter(|node| for_nodes.contains(node.place.position));
        let nodes = nodes.map(|node| (node, opacities[usize::from(node.place.layer)][0]));
        let rails = content.rails.iter().filter(|(rail, _)| rail.segment.meets(for_rails));
        let rails = rails.map(|(rail, mix)| RailInView {
            rail,
            mix: Some(mix),
            opacity: opacities[usize::from(rail.layer)][1],
        });
        Self {
            nodes: nodes.filter(|&(_, opacity)| opacity > 0.0).collect(),
            rails: rails.filter(|shown| shown.opacity > 0.0).collect(),
        }
    }
}

/// The block of this view. The last frame's stays while that is loading, or while its own layer fades out.
fn best_block<'a>(frame: &Frame<'a>, fades: &mut Fades) -> Option<(Block, &'a BlockContent)> {
    let loaded = |block: Block| match frame.tiles.get(PartKey::Block(block)) {
        Some(MapPart::Block(content)) => Some((block, content)),
        _ => None,
    };
    let last = fades.block.and_then(loaded);
    let is_fading_out =
        |(block, _): &(Block, _)| block.layer == frame.layer() + 1 && fades.previous(Fading::Nodes(block.layer)) > 0.0;
    let found = last.filter(is_fading_out).or(loaded(Block::round(frame.layer(), frame.camera.center))).or(last);
    fades.block = found.map(|(block, _)| block);
    // When that layer has gone, the next frame takes the right block.
    fades.is_moving |= found.as_ref().is_some_and(|(block, _)| block.layer > frame.layer());
    found
}

/// Where the nodes are, and the rails, that can reach into the view.
fn reaches(frame: &Frame<'_>) -> [Rect; 2] {
    let camera = &frame.camera;
    [
        tiles::within_label_reach(camera.viewport(), camera, frame.summary),
        camera.viewport().inflated(bends::REACH * camera.pixel()),
    ]
}

fn shows_nodes(frame: &Frame<'_>, layer: u8) -> bool {
    layer <= frame.layer() && !frame.overlays.regions.is_alone
}

fn shows_rails(frame: &Frame<'_>, layer: u8) -> bool {
    shows_nodes(frame, layer) && !frame.look.mode.is_whole()
}
