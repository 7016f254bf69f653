//! Drawing what is selected, hovered and marked, over the map.

use super::compose::Frame;
use super::highlight::{Flow, Highlight, Routes};
use super::theme::Theme;
use super::{DrawnNode, Scene, Shape};
use crate::geometry::Point;
use crate::graph::Rgb;
use crate::map::Details;

/// With more nodes than this in view, hidden ones are drawn smaller, and arrowheads would only be noise.
const CROWD: usize = 700;

/// Returns the highlighted nodes near the view: the chosen ones, then the others by rank.
pub fn draw(frame: &Frame<'_>, details: &Details, highlights: &[&Highlight], scene: &mut Scene) -> Vec<u32> {
    let in_view: Vec<Vec<u32>> =
        highlights.iter().map(|highlight| highlight.reach.points.in_view(&frame.camera, 8.0)).collect();
    for (highlight, nodes) in highlights.iter().zip(&in_view) {
        scene.highlighted_edges += highlight.reach.edges.len();
        highlight.routes.iter().for_each(|routes| draw_routes(frame, details, routes, nodes.len() > CROWD, scene));
    }
    let is_near =
        |node: &u32| frame.camera.screen().inflated(12.0).contains(frame.camera.to_screen(details.position(*node)));
    let is_drawn = |node: &u32| !details.graph.styles[*node as usize].invisible;
    let mut chosen: Vec<u32> = highlights
        .iter()
        .rev()
        .flat_map(|highlight| highlight.reach.chosen.iter().copied())
        .filter(is_near)
        .filter(is_drawn)
        .collect();
    chosen.dedup();
    let mut others: Vec<(u32, u32)> =
        in_view.concat().into_iter().map(|node| (details.places[node as usize].rank, node)).collect();
    others.sort_unstable();
    others.dedup();
    let nodes: Vec<u32> = chosen
        .iter()
        .copied()
        .chain(others.into_iter().map(|(_, node)| node).filter(|node| !chosen.contains(node)))
        .collect();

    let theme = frame.palette.theme;
    for (turn, &id) in nodes.iter().enumerate().rev() {
        let (place, is_chosen) = (&details.places[id as usize], turn < chosen.len());
        let center = frame.camera.to_screen(place.position);
        let radius = match (is_chosen, place.layer > scene.layer && nodes.len() > CROWD) {
            (true, _) => 5.0,
            (false, true) => 1.8,
            (false, false) => frame.radius(place).max(3.0),
        };
        if highlights.iter().any(|highlight| highlight.reach.loops.contains(&id)) {
            let center = center + Point::new(-1.0, -1.0) * (radius + 2.5);
            scene
                .shapes
                .push((Shape::Ring { center, radius: radius + 2.0, width: 1.6 }, theme.linked().with_opacity(1.0)));
        }
        if radius > 2.0 {
            scene.shapes.push((
                Shape::Dot { center, radius: radius + if is_chosen { 3.0 } else { 1.0 } },
                scene.background.with_opacity(1.0),
            ));
        }
        scene.shapes.push((Shape::Dot { center, radius }, frame.palette.color_in(details, id).with_opacity(1.0)));
        if is_chosen {
            scene
                .shapes
                .push((Shape::Ring { center, radius: radius + 2.5, width: 2.0 }, theme.text().with_opacity(1.0)));
        }
        scene.nodes.push(DrawnNode { id, center, radius, highlighted: true });
    }
    draw_hits(frame, details, scene);
    nodes
}

fn flow_color(flow: u8, theme: Theme) -> Rgb {
    match flow {
        Flow::IN => theme.incoming(),
        Flow::OUT => theme.outgoing(),
        Flow::MARKED => theme.mark(),
        _ => theme.linked(),
    }
}

fn draw_routes(frame: &Frame<'_>, details: &Details, routes: &Routes, is_crowded: bool, scene: &mut Scene) {
    let (theme, viewport) = (frame.palette.theme, frame.camera.viewport());
    let mut pieces: Vec<_> = routes.pieces.meeting(&frame.camera, viewport).collect();
    pieces.sort_by_key(|piece| piece.routes);
    for piece in pieces {
        let Some(segment) = frame.project(piece.segment) else { continue };
        let doublings = f64::from(piece.routes.ilog2());
        // In a crowd, single routes step back so that the trunks show.
        let (thinnest, strength) = if is_crowded { (0.7, (0.35 + 0.09 * doublings).min(1.0)) } else { (1.7, 1.0) };
        let color = scene.background.mix(flow_color(piece.flow, theme), strength as f32);
        scene
            .shapes
            .push((Shape::Line { segment, width: (thinnest + 0.3 * doublings).min(4.0) }, color.with_opacity(1.0)));
        scene.routes.push((segment, piece.edge));
    }
    if !is_crowded {
        routes.arrow_tips.for_each_in(viewport, |_, index| {
            let (segment, node, flow) = routes.arrows[index as usize];
            let radius = frame.radius(&details.places[node as usize]).max(3.0);
            let is_chosen = frame
                .overlays
                .selection
                .iter()
                .chain(&frame.overlays.preview)
                .any(|highlight| highlight.reach.chosen.contains(&node));
            // Zoomed out, a deep node's last piece is shorter than its dot, and only its direction counts.
            let segment = crate::geometry::Segment::new(
                segment.to - (segment.to - segment.from).unit() * (30.0 * frame.camera.pixel()),
                segment.to,
            );
            let arrowhead = frame.arrowhead(segment, if is_chosen { 8.0 } else { radius }, 9.5);
            scene.shapes.extend(arrowhead.map(|shape| (shape, flow_color(flow, theme).with_opacity(1.0))));
        });
    }
}

fn draw_hits(frame: &Frame<'_>, details: &Details, scene: &mut Scene) {
    let marked = frame.overlays.hits.map(|marks| marks.in_view(&frame.camera, 10.0)).unwrap_or_default();
    let paint = frame.palette.theme.mark().with_opacity(1.0);
    for &node in &marked {
        let place = &details.places[node as usize];
        let center = frame.camera.to_screen(place.position);
        let is_hidden = place.layer > scene.layer;
        scene.shapes.extend(is_hidden.then_some((Shape::Dot { center, radius: 2.0 }, paint)));
        if !is_hidden || marked.len() <= CROWD {
            scene.shapes.push((
                Shape::Ring { center, radius: if is_hidden { 5.5 } else { frame.radius(place) + 2.5 }, width: 1.8 },
                paint,
            ));
        }
    }
}
