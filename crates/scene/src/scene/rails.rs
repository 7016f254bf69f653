//! Drawing the rails of a frame. The more routes a rail carries, the darker and wider it is.

use rustc_hash::FxHashSet;

use super::edge_style::{EdgeStyle, Strand};
use super::frame::Frame;
use super::in_view::RailInView;
use super::{Paint, Scene, Shape, bends};
use graphmaps_graph::geometry::{Rect, Segment};
use graphmaps_graph::graph::Rgb;
use graphmaps_map::map::{MapNode, NODE_RADIUS, Rail, Summary};

/// No rail with fewer routes than this is drawn as a trunk, even if it is its map's busiest.
const LEAST_TOP_TRAFFIC: u32 = 150;
/// The darkness of a rail with one route in a fully bundled map, from 0 to 1.
const FAINTEST: f64 = 0.06;
/// Tints are nearer to the rails' colour than a plain background is.
const FAINTEST_ON_LAND: f64 = 0.22;
/// What an unbundled map adds to that. There each rail is an edge that must be legible by itself.
const UNBUNDLED_DARKNESS: f64 = 0.42;
/// Widths in pixels: of a rail with one route, and what the busiest adds.
const THINNEST: f64 = 1.0;
const TRUNK_WIDTH: f64 = 3.0;
/// Powers of a rail's importance. Darkness rises early and width late, so only a few trunks are wide.
const DARKNESS_POWER: f64 = 1.6;
const WIDTH_POWER: f64 = 2.6;
/// An arrowhead is this much longer than its rail is wide.
const ARROWHEAD_LENGTH: f64 = 6.0;
/// Stands in for a dot's radius until the map's details have been read.
const TYPICAL_RADIUS: f64 = NODE_RADIUS * 0.75;
share_with_the_page!(ARROWHEAD_LENGTH);

/// Rails are opaque and busier ones lie on top, so that they join without seams. `nodes` are those in view.
pub fn draw(
    frame: &Frame<'_>,
    scene: &mut Scene,
    mut rails: Vec<RailInView<'_>>,
    nodes: &[(&MapNode, f32)],
    strength: f32,
) {
    let viewport = frame.camera.viewport();
    let pixel = frame.camera.pixel();
    rails.retain(|shown| shown.rail.segment.meets(viewport.inflated(bends::REACH * pixel)));
    rails.sort_by_key(|shown| shown.rail.traffic);
    let mut strokes = strokes(frame, &rails, strength);
    if frame.styled().changes_edges() {
        strokes.sort_by_key(|stroke| (stroke.strands.iter().any(|strand| strand.is_spotlit), stroke.width.to_bits()));
    }

    let lines: Vec<bends::JoinedLine> =
        strokes.iter().map(|stroke| (stroke.rail.segment, stroke.rail.traffic)).collect();
    let centers: FxHashSet<_> = nodes.iter().map(|(node, _)| bends::key(node.place.position)).collect();
    bends::round(
        &lines,
        pixel,
        |point| centers.contains(&bends::key(point)),
        |index, piece| {
            if let Some(segment) = frame.project(piece) {
                strokes[index].draw(segment, scene);
            }
        },
    );

    for stroke @ Stroke { rail, .. } in strokes.iter().filter(|stroke| stroke.rail.segment.meets(viewport)) {
        scene.rails.extend(frame.project(rail.segment).map(|segment| (segment, rail.edge)));
        let toward_ends = [Segment::new(rail.segment.to, rail.segment.from), rail.segment];
        for (toward, until_layer) in toward_ends.into_iter().zip(rail.arrow_until) {
            if scene.layer < until_layer {
                let arrowhead =
                    frame.arrowhead(toward, radius_at(frame, scene, toward), ARROWHEAD_LENGTH + stroke.width);
                scene.shapes.extend(arrowhead.map(|arrowhead| (arrowhead, stroke.paint)));
            }
        }
    }
}

struct Stroke<'a> {
    rail: &'a Rail,
    width: f64,
    paint: Paint,
    /// Only under a style. Then they are drawn in place of the one line.
    strands: Vec<Strand>,
}

impl Stroke<'_> {
    /// `piece` is on the screen.
    fn draw(&self, piece: Segment, scene: &mut Scene) {
        if self.strands.is_empty() {
            return scene.shapes.push((Shape::Line { segment: piece, width: self.width }, self.paint));
        }
        // The pieces of a bend can run against their rail.
        let along = piece.to - piece.from;
        let sideways = along.unit().perpendicular()
            * along.dot((self.rail.segment.to - self.rail.segment.from).flipped()).signum();
        for strand in &self.strands {
            let segment = Segment::new(piece.from + sideways * strand.offset, piece.to + sideways * strand.offset);
            scene
                .shapes
                .push((Shape::Line { segment, width: strand.width }, strand.color.with_opacity(self.paint.opacity)));
        }
    }
}

/// `rails` are in the order of their traffic.
fn strokes<'a>(frame: &Frame<'_>, rails: &[RailInView<'a>], strength: f32) -> Vec<Stroke<'a>> {
    let style = EdgeStyle::of(frame.styled(), frame.look);
    let mut strokes = Vec::with_capacity(rails.len());
    for alike in rails.chunk_by(|a, b| a.rail.traffic == b.rail.traffic) {
        let (width, color) = width_and_color(alike[0].rail, frame);
        for &RailInView { rail, mix, opacity } in alike {
            let mut strands =
                style.as_ref().zip(mix).map(|(style, mix)| style.strands(mix, width, color)).unwrap_or_default();
            strands.iter_mut().for_each(|strand| strand.color = frame.ground().mix(strand.color, strength));
            let (width, color) = match strands.iter().max_by_key(|strand| (strand.is_spotlit, strand.width.to_bits())) {
                Some(leading) => (strands.iter().map(|strand| strand.width).sum(), leading.color),
                None => (width, frame.ground().mix(color, strength)),
            };
            strokes.push(Stroke { rail, width, paint: color.with_opacity(opacity), strands });
        }
    }
    strokes
}

pub fn width_and_color(rail: &Rail, frame: &Frame<'_>) -> (f64, Rgb) {
    let least = if frame.geography.is_some() { FAINTEST_ON_LAND } else { FAINTEST };
    let faintest = UNBUNDLED_DARKNESS * (1.0 - frame.summary.bundling).powi(2) + least;
    let importance = importance(rail, frame.summary);
    let color = frame.theme().rail(faintest + (1.0 - faintest) * importance.powf(DARKNESS_POWER));
    (THINNEST + TRUNK_WIDTH * importance.powf(WIDTH_POWER), color)
}

/// From 0 for one route to 1 for the map's busiest rail, on a logarithmic scale.
fn importance(rail: &Rail, summary: &Summary) -> f64 {
    let busiest = f64::from(summary.top_traffic.max(LEAST_TOP_TRAFFIC));
    (f64::from(rail.traffic.max(1)).ln() / busiest.ln()).min(1.0)
}

/// How far back along `piece` the dot or the figure at its end reaches.
fn radius_at(frame: &Frame<'_>, scene: &Scene, piece: Segment) -> f64 {
    let mut radius = TYPICAL_RADIUS;
    if let Some(details) = frame.details {
        details.tree.for_each_in(Rect::at(piece.to), |_, node| {
            let of_figure = scene.opened.reach(frame, node, piece.from - piece.to);
            radius = of_figure.unwrap_or_else(|| frame.radius(node, &details.places[node as usize]));
        });
    }
    radius
}
