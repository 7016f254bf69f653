//! Drawing figures and single edges on a map that has no diagram. Curves are worked out anew for each frame, in points
//! from the screen's corner, as figures keep their size while routes grow.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::painter::{Brush, Painter};
use crate::scene::Scene;
use crate::scene::fades::{Fades, Fading};
use crate::scene::frame::RIM;
use graphmaps_graph::geometry::{Curve, Point, Rect, Segment};
use graphmaps_map::diagram::MergedEdges;
use graphmaps_map::diagram::splines::{self, End, EndForm, Loops};
use graphmaps_map::figure::EdgeLook;

/// How dark an edge without a colour is, on the scale of rails: beside dots, and beside figures.
pub const DARKNESS: [f64; 2] = [0.55, 0.9];
/// In pixels: loops and their labels can reach the screen from a node this far off it.
const OVERHANG: f64 = 300.0;
/// No more labels of edges than these show in one view.
const MOST_LABELS: usize = 120;
const BACKING_OPACITY: f32 = 0.88;
share_with_the_page!(OVERHANG, MOST_LABELS, BACKING_OPACITY);

/// The edges of a frame that have labels, the highlighted ones first.
#[derive(Default)]
pub struct EdgeLabels(Vec<DrawnEdge>);

/// An edge that is drawn by itself.
pub struct SingleEdge<'a> {
    pub number: u32,
    pub route: &'a [Point],
    pub opacity: f32,
}

pub struct DrawnEdge {
    pub edge: u32,
    pub look: Arc<EdgeLook>,
    pub curve: Curve,
    /// Beyond a loop there is room for its label.
    pub label_center: Option<Point>,
    opacity: f32,
}

pub fn brush(painter: &Painter<'_>, opacity: f32) -> Brush {
    painter.brush(painter.close_up.figure_scale, Point::ZERO, opacity)
}

pub fn draw_single_edges(painter: &Painter<'_>, scene: &mut Scene, fades: &mut Fades) -> EdgeLabels {
    let mut edges = single_edges(painter, scene, fades);
    edges.retain(|edge| edge.opacity > 0.0);
    let merged = MergedEdges::among(painter.graph, edges.iter().map(|edge| edge.number));
    edges.retain(|edge| merged.is_drawn(edge.number));
    let mut drawn = draw_edges(painter, scene, &edges, &merged);
    drawn.retain(|edge| edge.look.labels.iter().any(Option::is_some));
    drawn.reverse();
    EdgeLabels(drawn)
}

pub fn draw_figure(painter: &Painter<'_>, scene: &mut Scene, node: u32) {
    let openness = scene.opened.of(node);
    if openness == 0.0 {
        return;
    }
    let figure = painter.close_up.figure(painter.graph, node);
    let brush =
        Brush { origin: painter.frame.camera.to_screen(painter.details.position(node)), ..brush(painter, openness) };
    // Text that has no shape behind it must still hide the rails.
    if let Some(text) = figure.bare_text_bounds() {
        back(scene, brush.on_screen(text), brush);
    }
    painter.node(scene, node, &figure, brush);
}

/// Covers what lies in `rect` with the ground.
pub fn back(scene: &mut Scene, rect: Rect, brush: Brush) {
    if brush.opacity > 0.0 && rect.meets(Rect::new(Point::ZERO, scene.size)) {
        scene.add_path(
            Curve::rectangle(rect.inflated(1.0), 3.0),
            None,
            brush.ground.with_opacity(BACKING_OPACITY * brush.opacity),
        );
    }
}

/// By rising number: all that a small graph shows, or else those of the chosen nodes.
fn single_edges<'a>(painter: &Painter<'a>, scene: &Scene, fades: &mut Fades) -> Vec<SingleEdge<'a>> {
    if scene.opened.edges == 0.0 || painter.close_up.diagram().is_some() {
        let of_highlights = painter.highlights.iter().filter_map(|highlight| highlight.routes.as_deref());
        let single = |(number, route): &'a (u32, Vec<Point>)| SingleEdge {
            number: *number,
            route,
            opacity: 1.0 - scene.opened.diagram,
        };
        let mut edges: Vec<_> = of_highlights.flat_map(|routes| &routes.single).map(single).collect();
        edges.sort_by_key(|edge| edge.number);
        edges.dedup_by_key(|edge| edge.number);
        return edges;
    }
    let shows = |node: u32| !scene.shows_regions_alone && painter.details.places[node as usize].layer <= scene.layer;
    let single = |(number, route): (u32, &'a Vec<Point>)| {
        let edge = painter.graph.edges[number as usize];
        let is_shown = !edge.invisible
            && painter.details.has_edge(number)
            && ((shows(edge.source) && shows(edge.target)) || painter.flow(number).is_some());
        SingleEdge { number, route, opacity: fades.opacity(Fading::Edge(number), is_shown).min(scene.opened.edges) }
    };
    (0..).zip(&painter.close_up.routes).map(single).collect()
}

/// Draws those of `edges` that are near the view, the highlighted ones last, and returns them in that order.
pub fn draw_edges(
    painter: &Painter<'_>,
    scene: &mut Scene,
    edges: &[SingleEdge<'_>],
    merged: &MergedEdges,
) -> Vec<DrawnEdge> {
    let frame = painter.frame;
    let graph = painter.graph;
    let scale = painter.close_up.figure_scale;
    let in_points = |point: Point| frame.camera.to_screen(point) / scale;
    let near = frame.camera.viewport().inflated(OVERHANG * frame.camera.pixel());
    let numbers: Vec<u32> = edges.iter().map(|edge| edge.number).collect();
    let mut loops = FxHashMap::<u32, Loops>::default();
    let mut drawn = Vec::new();
    for (&SingleEdge { number, route, opacity }, fan) in edges.iter().zip(splines::fans(graph, &numbers)) {
        let edge = graph.edges[number as usize];
        if !near.contains(painter.details.position(edge.source))
            && !Segment::along(route).any(|piece| piece.meets(near))
        {
            continue;
        }
        let nodes = [edge.source, edge.target];
        let figures = nodes.map(|node| {
            (scene.opened.nodes.get(&node).is_some_and(|&openness| openness > 0.5))
                .then(|| painter.close_up.figure(graph, node))
        });
        let ends = [0, 1].map(|end| {
            let place = &painter.details.places[nodes[end] as usize];
            let form = figures[end]
                .as_deref()
                .map_or(EndForm::Dot((frame.radius(nodes[end], place) + RIM) / scale), EndForm::Figure);
            End { center: in_points(place.position), form }
        });
        let look = painter.close_up.look_of_all(graph, merged.members(&number));
        let (curve, label_center) = if edge.source == edge.target {
            let label = look.labels[1].as_ref().map(|label| label.size);
            loops.entry(edge.source).or_default().draw(ends[0], Point::new(0.0, -1.0), label)
        } else {
            (splines::along(&route.iter().map(|&point| in_points(point)).collect::<Vec<_>>(), fan, ends), None)
        };
        let edge = painter.standing_for(merged.members(&number)).unwrap_or(number);
        drawn.push(DrawnEdge { edge, look, curve, label_center, opacity });
    }
    drawn.sort_by_key(|drawn| painter.flow(drawn.edge).is_some());
    for DrawnEdge { edge, look, curve, opacity, .. } in &drawn {
        let darkness = DARKNESS[usize::from(scene.opened.of(graph.edges[*edge as usize].source) > 0.5)];
        painter.edge(
            scene,
            *edge,
            look,
            curve,
            Brush { line_color: Some(frame.theme().rail(darkness)), ..brush(painter, *opacity) },
        );
    }
    drawn
}

/// Each label takes a free place beside its edge, and keeps it for as long as that stays free.
pub fn draw_labels(painter: &Painter<'_>, scene: &mut Scene, fades: &mut Fades, labels: &EdgeLabels) {
    if labels.0.is_empty() {
        return;
    }
    let mut occupied = scene.collision_index();
    let mut count = 0;
    let screen = painter.frame.camera.screen();
    for drawn in &labels.0 {
        let brush = brush(painter, drawn.opacity);
        let corners = drawn.curve.flattened(0.5);
        for (which, label) in drawn.look.labels.iter().enumerate() {
            let Some(label) = label else { continue };
            let own = drawn.label_center.filter(|_| which == 1);
            let key = |place: usize| Fading::EdgeLabel(drawn.edge, which as u8, place as u8);
            let mut places: Vec<_> =
                own.into_iter().chain(splines::label_places(&corners, which, label.size)).enumerate().collect();
            places.sort_by_key(|&(place, _)| fades.previous(key(place)) == 0.0);
            let rect_at = |center: Point| brush.at(center).on_screen(label.bounds);
            let fits =
                |&(_, center): &(usize, Point)| screen.encloses(rect_at(center)) && occupied.is_free(rect_at(center));
            let Some((place, center)) = places.into_iter().find(fits).filter(|_| count < MOST_LABELS) else { continue };
            occupied.take(rect_at(center).inflated(1.0));
            count += 1;
            let brush = Brush { opacity: drawn.opacity * fades.opacity(key(place), true), ..brush.at(center) };
            back(scene, rect_at(center), brush);
            painter.edge_label(scene, drawn.edge, label, brush);
        }
    }
}
