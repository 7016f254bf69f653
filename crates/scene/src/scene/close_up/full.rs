//! The whole map in one scene, with every node open and every edge and text drawn, at the size that this takes.

use super::painter::Painter;
use super::{Opened, diagram, loose};
use crate::scene::camera::Camera;
use crate::scene::compose::DIMMED;
use crate::scene::fades::Fades;
use crate::scene::frame::{Frame, Overlays};
use crate::scene::look::Look;
use crate::scene::tiles::Tiles;
use crate::scene::{Scene, changes, land, names};
use graphmaps_graph::analysis::quantile;
use graphmaps_graph::geometry::tile::pixel;
use graphmaps_graph::geometry::{Point, Rect};
use graphmaps_graph::graph::WHOLE;
use graphmaps_graph::{Progress, Result};
use graphmaps_map::Map;
use graphmaps_map::build::memory;
use graphmaps_map::diagram::MergedEdges;
use graphmaps_map::diagram::splines::CollisionIndex;
use graphmaps_map::map::close_up::figure_bounds;

/// In pixels: round a diagram, and round other maps, whose loops and edge labels have no room of their own.
const MARGIN: f64 = 12.0;
const LOOSE_MARGIN: f64 = 60.0;
/// Without a diagram, the map is enlarged until this share of the edges with labels are long enough for them.
const SHARE_WITH_ROOM: f64 = 0.9;

pub fn compose(map: &Map, look: &Look, overlays: Overlays<'_>, progress: &Progress) -> Result<Scene> {
    let summary = map.summary();
    let details = map.details()?;
    let has_diagram = details.close_up.diagram().is_some();
    let is_drawn = |&edge: &u32| details.has_edge(edge) && !details.graph.edges[edge as usize].invisible;
    let visible = (0..summary.edges as u32).filter(is_drawn);
    let merged = MergedEdges::among(&details.graph, visible.clone());
    let edges: Vec<u32> = visible.filter(|&edge| merged.is_drawn(edge)).collect();
    memory::check_full_picture(details.node_count(), edges.len(), progress)?;
    let camera = match details.close_up.diagram() {
        Some(diagram) => {
            let figure_scale = details.close_up.figure_scale;
            let bounds = diagram.bounds();
            let center = summary.units.paper_to_world(bounds).center();
            Camera {
                center,
                scale: figure_scale * summary.units.pixel,
                size: whole_pixels(bounds.scaled(figure_scale).inflated(MARGIN)),
            }
        }
        None => loose_camera(map, &edges, &merged)?,
    };
    let geography = details.geography.as_deref().filter(|_| !has_diagram);
    let frame = Frame {
        summary,
        details: Some(details),
        geography,
        camera,
        look,
        tiles: &Tiles::default(),
        hints: &[],
        overlays,
    };
    let strength = if overlays.dims_rest() { DIMMED } else { 1.0 };
    let painter = Painter { can_pick: false, ..Painter::with_details(&frame, details, strength) };
    let mut scene = Scene {
        size: camera.size,
        background: if geography.is_some() { frame.theme().sea() } else { frame.theme().background() },
        zoom: camera.zoom(),
        layer: summary.last_layer(),
        highlighted_edges: painter.highlights.iter().map(|highlight| highlight.reach.edges.len()).sum(),
        opened: Opened { diagram: f32::from(has_diagram), edges: 1.0, has_quota: [true; 2], ..Opened::default() },
        ..Scene::default()
    };
    if has_diagram {
        diagram::draw_clusters(&painter, &mut scene);
        diagram::draw(&painter, &mut scene);
    } else {
        draw_loose(&painter, &mut scene, map, &edges, &merged)?;
    }
    changes::draw_badges(&frame, &mut scene);
    Ok(scene)
}

fn whole_pixels(rect: Rect) -> Point {
    Point::new(rect.size().x.ceil(), rect.size().y.ceil())
}

/// The least view in which no figure covers another.
fn loose_camera(map: &Map, edges: &[u32], merged: &MergedEdges) -> Result<Camera> {
    let details = map.details()?;
    let mut nodes = map.all_nodes()?;
    let graph = &details.graph;
    let close_up = &details.close_up;
    nodes.sort_unstable_by_key(|node| node.id);
    for node in nodes.iter_mut().filter(|node| !details.has_node(node.id)) {
        node.style.invisible = true;
    }
    let boxes = figure_bounds::boxes(graph, &close_up.stylist, close_up.figure_scale);
    let for_label = |edge: u32| {
        let size = close_up.look_of_all(graph, merged.members(&edge)).labels[1].as_ref()?.size * close_up.figure_scale;
        let ends = graph.edges[edge as usize];
        let covered = [ends.source, ends.target].map(|end| boxes[end as usize].longer_side() / 2.0);
        ends.is_routed().then(|| (size.length() + covered[0] + covered[1]) * pixel(0) / details.line(edge).length())
    };
    let for_labels = quantile(edges.iter().copied().filter_map(for_label).collect(), SHARE_WITH_ROOM);
    let for_figures = figure_bounds::clear_of_figures(&nodes, &boxes).into_iter().filter(|scale| scale.is_finite());
    let scale = for_figures.fold(for_labels.max(1.0), f64::max);
    let in_pixels = scale / pixel(0);
    let visible = nodes.iter().zip(boxes).filter(|(node, _)| details.has_node(node.id));
    let placed = visible.map(|(node, rect)| rect.shifted(node.place.position * in_pixels));
    let mut bounds =
        placed.reduce(Rect::union).unwrap_or(map.summary().extent().scaled(in_pixels)).inflated(LOOSE_MARGIN);
    // Round the little that a filter may leave, all the land would make a huge picture of nothing.
    if let Some(geography) = details.geography.as_ref().filter(|_| details.visible().is_none()) {
        bounds = bounds.union(geography.outline(WHOLE).bounds.scaled(in_pixels));
    }
    if let Some(title) = &close_up.title {
        let size = title.size * close_up.figure_scale;
        bounds = bounds.union(
            Rect::centered(graphmaps_map::diagram::beside(bounds.flipped(), size, graph, 0.0).flipped(), size)
                .inflated(MARGIN),
        );
    }
    Ok(Camera { center: bounds.center() / in_pixels, scale, size: whole_pixels(bounds) })
}

fn draw_loose(painter: &Painter<'_>, scene: &mut Scene, map: &Map, edges: &[u32], merged: &MergedEdges) -> Result<()> {
    let frame = painter.frame;
    let graph = painter.graph;
    let mut fades = Fades::default();
    fades.begin(f32::MAX);
    let regions = land::near_regions(frame, &mut fades);
    land::draw(frame, scene, &regions, painter.strength);

    let nodes = || painter.details.nodes().filter(|&node| !graph.styles[node as usize].invisible);
    scene.opened.nodes = nodes().map(|node| (node, 1.0)).collect();
    let routes = map.some_routes_in(painter.details, 0..graph.edge_count() as u32, |edge| merged.is_drawn(edge))?;
    let single = |&number: &u32| loose::SingleEdge { number, route: &routes[number as usize], opacity: 1.0 };
    let edges = loose::draw_edges(painter, scene, &edges.iter().map(single).collect::<Vec<_>>(), merged);
    for node in nodes() {
        loose::draw_figure(painter, scene, node);
    }

    let brush = loose::brush(painter, 1.0);
    let figures: Vec<Rect> = scene.nodes.iter().filter_map(|node| node.figure).collect();
    let mut occupied = CollisionIndex::beside(figures.iter().map(|rect| rect.scaled(1.0 / brush.scale)));
    for drawn in edges {
        let mut centers = [None, drawn.label_center, None];
        occupied.place_rest(&drawn.curve, &drawn.look.labels, &mut centers);
        for (label, center) in drawn.look.labels.iter().zip(centers) {
            let Some((label, center)) = label.as_ref().zip(center) else { continue };
            // One that found no room beside an outermost edge must still be in the picture.
            let inside = Rect::centered(
                scene.size * (0.5 / brush.scale),
                (scene.size / brush.scale - label.size).max(Point::ZERO),
            );
            let brush = brush.at(inside.clamp(center));
            loose::back(scene, brush.on_screen(label.bounds), brush);
            painter.edge_label(scene, drawn.edge, label, brush);
        }
    }
    names::draw(frame, scene, &mut fades, regions.iter().map(|near| near.region), &figures, painter.strength);
    if let Some(title) = &painter.close_up.title {
        let size = title.size * brush.scale;
        let inside = frame.camera.screen().inflated(-MARGIN);
        let center = graphmaps_map::diagram::beside(inside, size, graph, -size.y);
        painter.brush(brush.scale, center, 1.0).paint(&title.marks, scene);
    }
    Ok(())
}
