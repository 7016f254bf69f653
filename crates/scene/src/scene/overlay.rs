//! Drawing what is selected, hovered and marked, over the map. All sizes are in pixels.

use rustc_hash::FxHashSet;

use super::frame::{Frame, RIM};
use super::highlight::{Flow, Highlight, Routes};
use super::thinning::{Piece, Pieces, Points};
use super::{DrawnNode, Scene, Shape, bends, changes};
use graphmaps_graph::geometry::{Point, Segment};
use graphmaps_graph::graph::Rgb;
use graphmaps_map::map::Details;

/// With more nodes than this in view, hidden ones are drawn smaller, and arrowheads would only be noise.
const CROWD: usize = 700;
/// Among more pieces of routes than this, nobody sees a corner.
const MOST_ROUNDED: usize = 2500;
/// Nor a dash among more than this.
const MOST_DASHED: usize = 4000;
/// How far off the screen a node, a search hit and a chosen node can be and still reach into it.
const NODE_OVERHANG: f64 = 8.0;
const HIT_OVERHANG: f64 = 10.0;
const CHOSEN_OVERHANG: f64 = 12.0;

/// A chosen node has one size whatever its rank, and a rim wide enough for its ring.
const CHOSEN_RADIUS: f64 = 5.0;
const CHOSEN_RIM: f64 = 3.0;
/// Other highlighted nodes are large enough to click, but for hidden ones in a crowd, which have no rim either.
const LEAST_RADIUS: f64 = 3.0;
const CROWDED_RADIUS: f64 = 1.8;
/// The other nodes of a huge answer only show how far it reaches.
const SPECK_RADIUS: f64 = 1.3;
const SPECK_STRENGTH: f32 = 0.4;
/// From a dot to the middle of the ring round it.
const RING_GAP: f64 = 2.5;
const CHOSEN_RING_WIDTH: f64 = 2.0;
const HIT_RING_WIDTH: f64 = 1.8;
/// A loop is a ring a little larger than its dot, and as wide as a route.
const LOOP_GROWTH: f64 = 2.0;
const LOOP_WIDTH: f64 = 1.6;
/// A hit in a deeper layer is a small dot in a ring.
const HIDDEN_HIT_RADIUS: f64 = 2.0;
const HIDDEN_HIT_RING: f64 = 5.5;

/// A piece with one route, and what each doubling of its routes adds, up to the width of the widest rail.
const ROUTE_WIDTH: f64 = 1.7;
const WIDTH_PER_DOUBLING: f64 = 0.3;
const WIDEST_ROUTE: f64 = 4.0;
/// In a crowd, single routes step back so that the trunks show.
const CROWDED_ROUTE_WIDTH: f64 = 0.7;
const CROWDED_STRENGTH: f64 = 0.35;
const STRENGTH_PER_DOUBLING: f64 = 0.09;
/// So do those that are not in a selection's foreground, and their trunks stay behind it.
const FAINT_STRENGTH: f64 = 0.33;
const STRONGEST_FAINT: f64 = 0.42;
const FAINT_PER_DOUBLING: f64 = 0.015;
const ARROWHEAD_LENGTH: f64 = 9.5;
/// Beyond a node's outline, so that an arrowhead always finds room on it.
const ARROW_SHAFT: f64 = 30.0;
share_with_the_page!(
    CROWD,
    MOST_ROUNDED,
    MOST_DASHED,
    NODE_OVERHANG,
    CHOSEN_RADIUS,
    CHOSEN_RIM,
    LEAST_RADIUS,
    CROWDED_RADIUS,
    RING_GAP,
    CHOSEN_RING_WIDTH,
    HIT_RING_WIDTH,
    ROUTE_WIDTH,
    WIDTH_PER_DOUBLING,
    WIDEST_ROUTE,
    CROWDED_ROUTE_WIDTH,
    CROWDED_STRENGTH,
    STRENGTH_PER_DOUBLING,
    FAINT_STRENGTH,
    STRONGEST_FAINT,
    FAINT_PER_DOUBLING,
    ARROWHEAD_LENGTH
);

/// Returns the highlighted nodes near the view: the chosen ones, the emphasised ones, those in the
/// foreground, then the others by rank.
pub fn draw(frame: &Frame<'_>, scene: &mut Scene) -> Vec<u32> {
    let Some(details) = frame.details else { return Vec::new() };
    let painter = OverlayPainter { frame, details, highlights: frame.overlays.highlights() };
    let mut in_view = Vec::new();
    for highlight in &painter.highlights {
        let nodes = highlight.reach.points.in_view(&frame.camera, NODE_OVERHANG);
        scene.highlighted_edges += highlight.reach.edges.len();
        if let Some(rest) = &highlight.reach.rest {
            painter.draw_specks(scene, &rest.points);
        }
        if let Some(routes) = &highlight.routes {
            // The edges of a diff can be many where its nodes are few.
            let is_diff =
                frame.overlays.changes_alone().is_some_and(|changes| std::ptr::eq(&changes.highlight, *highlight));
            let is_crowded = (nodes.len() > CROWD && highlight.reach.foreground.is_none())
                || (is_diff && routes.pieces.meeting(&frame.camera, frame.camera.viewport()).nth(CROWD).is_some());
            scene.with_opacity(1.0 - scene.opened.edges, |scene| {
                painter.draw_routes(scene, highlight, &routes.faint, Weight::Faint);
                painter.draw_routes(
                    scene,
                    highlight,
                    &routes.pieces,
                    if is_crowded { Weight::Crowded } else { Weight::Full },
                );
                if !is_crowded {
                    painter.draw_arrowheads(scene, highlight, routes);
                }
            });
        }
        in_view.extend(nodes);
    }
    let chosen = painter.chosen_near_view();
    in_view.retain(|node| !chosen.contains(node));
    let is_emphasised =
        |node: u32| painter.highlights.iter().any(|highlight| highlight.reach.emphasised.contains(&node));
    let foremost: FxHashSet<u32> =
        painter.highlights.iter().flat_map(|highlight| highlight.reach.foremost()).copied().collect();
    in_view.sort_by_cached_key(|&node| {
        (!is_emphasised(node), !foremost.contains(&node), details.places[node as usize].rank)
    });
    in_view.dedup();
    let nodes = [chosen.as_slice(), &in_view].concat();
    for (turn, &node) in nodes.iter().enumerate().rev() {
        scene.with_opacity(1.0 - scene.opened.of(node), |scene| {
            painter.draw_node(scene, node, turn < chosen.len(), nodes.len() > CROWD)
        });
    }
    painter.draw_hits(scene);
    nodes
}

#[derive(Clone, Copy)]
enum Weight {
    Full,
    Crowded,
    Faint,
}

struct OverlayPainter<'a> {
    frame: &'a Frame<'a>,
    details: &'a Details,
    highlights: Vec<&'a Highlight>,
}

impl OverlayPainter<'_> {
    /// Those of the topmost highlight first.
    fn chosen_near_view(&self) -> Vec<u32> {
        let camera = self.frame.camera;
        let mut chosen = Vec::new();
        for &node in self.highlights.iter().rev().flat_map(|highlight| &highlight.reach.chosen) {
            let is_near =
                camera.screen().inflated(CHOSEN_OVERHANG).contains(camera.to_screen(self.details.position(node)));
            if is_near && !self.details.graph.styles[node as usize].invisible {
                chosen.push(node);
            }
        }
        // A node can be chosen in several.
        let mut seen = FxHashSet::default();
        chosen.retain(|&node| seen.insert(node));
        chosen
    }

    fn radius(&self, node: u32, is_chosen: bool) -> f64 {
        let place = &self.details.places[node as usize];
        let own = self.frame.radius(node, place).max(LEAST_RADIUS);
        match self.frame.styled().sizes {
            // Before its layer it has no room for its size.
            Some(_) if place.layer > self.frame.layer() && !is_chosen => LEAST_RADIUS,
            None if is_chosen => CHOSEN_RADIUS,
            _ => own,
        }
    }

    fn draw_node(&self, scene: &mut Scene, id: u32, is_chosen: bool, is_crowded: bool) {
        let frame = self.frame;
        let place = &self.details.places[id as usize];
        let center = frame.camera.to_screen(place.position);
        let (radius, rim) = if is_crowded && place.layer > scene.layer && !is_chosen {
            (CROWDED_RADIUS, None)
        } else {
            (self.radius(id, is_chosen), Some(if is_chosen { CHOSEN_RIM } else { RIM }))
        };
        let lacks_loop = |highlight: &&Highlight| {
            let is_drawn = highlight.reach.chosen.contains(&id)
                && highlight.routes.as_ref().is_some_and(|routes| !routes.single.is_empty());
            highlight.reach.loops.contains(&id) && !is_drawn
        };
        if scene.opened.edges == 0.0 && self.highlights.iter().any(lacks_loop) {
            let center = center + Point::new(-1.0, -1.0) * (radius + RING_GAP);
            add(scene, Shape::Ring { center, radius: radius + LOOP_GROWTH, width: LOOP_WIDTH }, frame.theme().linked());
        }
        if let Some(rim) = rim {
            add(scene, Shape::Dot { center, radius: radius + rim }, frame.ground());
        }
        // A badge takes the place of the dot.
        if frame.overlays.changes.is_none_or(|changes| changes.of_node(id).is_none()) {
            add(scene, Shape::Dot { center, radius }, frame.look.palette.color_in(self.details, id));
        }
        if is_chosen {
            add(
                scene,
                Shape::Ring { center, radius: radius + RING_GAP, width: CHOSEN_RING_WIDTH },
                frame.theme().text(),
            );
        }
        scene.nodes.push(DrawnNode { id, center, radius, highlighted: true, figure: None, text: None });
    }

    fn draw_specks(&self, scene: &mut Scene, points: &Points) {
        let frame = self.frame;
        let color = frame.ground().mix(frame.theme().incoming(), SPECK_STRENGTH);
        for node in points.in_view(&frame.camera, SPECK_RADIUS) {
            let center = frame.camera.to_screen(self.details.position(node));
            add(scene, Shape::Dot { center, radius: SPECK_RADIUS }, color);
        }
    }

    fn draw_routes(&self, scene: &mut Scene, highlight: &Highlight, pieces: &Pieces, weight: Weight) {
        let frame = self.frame;
        let near = frame.camera.viewport().inflated(bends::REACH * frame.camera.pixel());
        let mut pieces: Vec<&Piece> = pieces.meeting(&frame.camera, near).collect();
        pieces.sort_by_key(|piece| (piece.flow & Flow::MARKED, piece.routes));
        scene.routes.extend(pieces.iter().filter_map(|piece| Some((frame.project(piece.segment)?, piece.edge))));
        let mut draw = |index: usize, segment: Segment| {
            let Some(segment) = frame.project(segment) else { return };
            let doublings = f64::from(pieces[index].routes.ilog2());
            let flow = pieces[index].flow;
            let is_emphasised = !highlight.reach.emphasised.is_empty() && flow & Flow::MARKED != 0;
            let (thinnest, strength) = match weight {
                _ if is_emphasised => (WIDEST_ROUTE, 1.0),
                Weight::Full => (ROUTE_WIDTH, 1.0),
                Weight::Crowded => {
                    (CROWDED_ROUTE_WIDTH, (CROWDED_STRENGTH + STRENGTH_PER_DOUBLING * doublings).min(1.0))
                }
                Weight::Faint => {
                    (CROWDED_ROUTE_WIDTH, (FAINT_STRENGTH + FAINT_PER_DOUBLING * doublings).min(STRONGEST_FAINT))
                }
            };
            let width = (thinnest + WIDTH_PER_DOUBLING * doublings).min(WIDEST_ROUTE);
            if Flow::change(flow).is_some() && pieces.len() <= MOST_DASHED {
                changes::draw_piece(frame, scene, segment, flow, width, strength as f32);
            } else {
                let color =
                    frame.ground().mix(frame.overlays.color_of(highlight, flow, frame.theme()), strength as f32);
                add(scene, Shape::Line { segment, width }, color);
            }
        };
        if pieces.len() > MOST_ROUNDED {
            for (index, piece) in pieces.iter().enumerate() {
                draw(index, piece.segment);
            }
            return;
        }
        let lines: Vec<bends::JoinedLine> = pieces.iter().map(|piece| (piece.segment, piece.routes)).collect();
        let is_node = |point: Point| self.details.tree.any_within(point, 1.0, |_, _| true);
        bends::round(&lines, frame.camera.pixel(), is_node, draw);
    }

    fn draw_arrowheads(&self, scene: &mut Scene, highlight: &Highlight, routes: &Routes) {
        let frame = self.frame;
        routes.arrow_tips.for_each_in(frame.camera.viewport(), |_, index| {
            let (last_piece, node, flow) = routes.arrows[index as usize];
            let mut pointed_at = frame.overlays.selection.iter().chain(&frame.overlays.preview);
            let radius = if pointed_at.any(|highlight| highlight.reach.chosen.contains(&node)) {
                self.radius(node, true) + CHOSEN_RIM
            } else {
                self.radius(node, false)
            };
            let radius = scene.opened.reach(frame, node, last_piece.from - last_piece.to).unwrap_or(radius);
            // Zoomed out, a deep node's last piece is shorter than its dot, and only its direction counts.
            let direction = (last_piece.to - last_piece.from).unit();
            let shaft = Segment::new(
                last_piece.to - direction * ((radius + ARROW_SHAFT) * frame.camera.pixel()),
                last_piece.to,
            );
            if let Some(arrowhead) = frame.arrowhead(shaft, radius, ARROWHEAD_LENGTH) {
                add(scene, arrowhead, frame.overlays.color_of(highlight, flow, frame.theme()));
            }
        });
    }

    fn draw_hits(&self, scene: &mut Scene) {
        let frame = self.frame;
        let Some(hits) = frame.overlays.hits else { return };
        let hits = hits.in_view(&frame.camera, HIT_OVERHANG);
        let color = frame.theme().mark();
        for &node in &hits {
            // An open one gets a frame instead.
            if scene.opened.of(node) > 0.5 {
                continue;
            }
            let place = &self.details.places[node as usize];
            let center = frame.camera.to_screen(place.position);
            if place.layer <= scene.layer {
                add(
                    scene,
                    Shape::Ring { center, radius: frame.radius(node, place) + RING_GAP, width: HIT_RING_WIDTH },
                    color,
                );
            } else {
                add(scene, Shape::Dot { center, radius: HIDDEN_HIT_RADIUS }, color);
                if hits.len() <= CROWD {
                    add(scene, Shape::Ring { center, radius: HIDDEN_HIT_RING, width: HIT_RING_WIDTH }, color);
                }
            }
        }
    }
}

fn add(scene: &mut Scene, shape: Shape, color: Rgb) {
    scene.shapes.push((shape, color.with_opacity(1.0)));
}
