//! Drawing a map's diagram.

use std::cmp::Reverse;

use smallvec::SmallVec;

use super::painter::{Brush, Painter};
use crate::scene::Scene;
use crate::scene::fades::{Fades, Fading};
use crate::scene::frame::Frame;
use graphmaps_graph::geometry::{Point, Rect};
use graphmaps_graph::graph::{Rgb, WHOLE};
use graphmaps_map::diagram::{ClusterBox, Diagram};
use graphmaps_map::figure::{Mark, Stylist};
use graphmaps_map::map::Details;
use graphmaps_map::map::close_up::Item;
use graphmaps_map::map::label::Face;

/// From afar, clusters have this share of their strength, so that dots and labels stand out.
const STRENGTH_FROM_AFAR: f32 = 0.45;
const GHOST_OPACITY: f32 = 0.14;
/// In points, between a drawing and the edge of its `bgcolor`.
const PAPER_MARGIN: f64 = 8.0;
/// In pixels: a cluster's name stands this far inside its box. A narrower box has none, and a longer name is cut.
const NAME_INSET: f64 = 3.0;
const LEAST_NAMED_WIDTH: f64 = 24.0;
pub const WIDEST_NAME: f64 = 150.0;
share_with_the_page!(STRENGTH_FROM_AFAR, NAME_INSET, LEAST_NAMED_WIDTH);

fn brush(painter: &Painter<'_>, opacity: f32) -> Brush {
    let camera = painter.frame.camera;
    let units = painter.frame.summary.units;
    let brush = painter.brush(camera.scale / units.pixel, camera.to_screen(units.to_world(Point::ZERO)), opacity);
    Brush { ground: ground(painter, WHOLE), ..brush }
}

/// The sheet in the graph's `bgcolor`.
pub fn sheet(painter: &Painter<'_>, diagram: &Diagram) -> Vec<Mark> {
    Stylist::sheet(painter.graph, diagram.bounds().inflated(PAPER_MARGIN))
}

/// What lies behind the members of `group`.
pub fn ground(painter: &Painter<'_>, group: u32) -> Rgb {
    let lineage = painter.graph.groups.iter().flat_map(|groups| groups.nesting.lineage(group));
    let fill = lineage
        .filter_map(|group| painter.close_up.clusters[group as usize].ground())
        .next()
        .or(painter.close_up.paper);
    fill.map_or(painter.frame.theme().background(), |fill| painter.frame.theme().fill(fill))
}

pub fn ground_of_node(painter: &Painter<'_>, node: u32) -> Rgb {
    ground(painter, painter.graph.groups.as_ref().map_or(WHOLE, |groups| groups.of_node[node as usize]))
}

/// What lies behind `point`, among these `clusters`, each of which comes before its parts.
pub fn ground_at(painter: &Painter<'_>, clusters: &[(u32, ClusterBox)], point: Point) -> Rgb {
    ground(painter, clusters.iter().rfind(|(_, cluster)| cluster.rect.contains(point)).map_or(WHOLE, |found| found.0))
}

/// Sorts `nodes` from the bottom up.
pub fn stack(painter: &Painter<'_>, diagram: &Diagram, nodes: &mut [u32]) {
    // As with dots, what matters most lies on top.
    nodes.sort_by_key(|&node| (painter.is_highlighted(node), Reverse(painter.details.places[node as usize].rank)));
    // An editor's group is a node that holds others, so it lies under them.
    if painter.graph.dot_source.is_none() {
        let width = |node: u32| diagram.boxes[node as usize].size().x;
        nodes.sort_by(|&a, &b| width(b).total_cmp(&width(a)));
    }
}

/// Those in view, each before its parts.
fn clusters<'a>(painter: &'a Painter<'_>) -> impl Iterator<Item = (u32, ClusterBox)> + 'a {
    let brush = brush(painter, 1.0);
    let all = painter.close_up.diagram().into_iter().flat_map(Diagram::boxed_clusters);
    all.filter(move |(_, cluster)| brush.on_screen(cluster.rect).meets(painter.frame.camera.screen()))
}

pub fn draw_clusters(painter: &Painter<'_>, scene: &mut Scene) {
    let Some(diagram) = painter.close_up.diagram() else { return };
    let open = scene.opened.diagram;
    Brush { strength: 1.0, ..brush(painter, open) }.paint(&sheet(painter, diagram), scene);
    // Where there is land, that shows the groups from afar.
    let mut brush = brush(painter, if painter.frame.geography.is_some() { open } else { 1.0 });
    brush.ground = painter.frame.theme().background().mix(brush.ground, open);
    brush.strength = brush.strength.max(STRENGTH_FROM_AFAR).min(STRENGTH_FROM_AFAR + open);
    for (group, cluster) in clusters(painter) {
        let look = &painter.close_up.clusters[group as usize];
        brush.paint(&look.marks(cluster.rect), scene);
        if let Some(title) = &look.title {
            let ground = brush.ground.mix(ground(painter, group), brush.strength);
            Brush { ground, opacity: open, ..brush }.at(cluster.title).paint(&title.marks, scene);
        }
    }
}

/// From afar, the first line of each cluster's title stands in or near its box, where it covers nothing.
pub fn draw_cluster_names(painter: &Painter<'_>, scene: &mut Scene, fades: &mut Fades) {
    let Some(groups) = painter.graph.groups.as_ref() else { return };
    if scene.opened.diagram == 1.0 || painter.frame.geography.is_some() {
        return;
    }
    let mut occupied = scene.collision_index();
    let face = Face::Regular;
    for (group, cluster) in
        clusters(painter).filter(|&(group, _)| painter.close_up.clusters[group as usize].title.is_some())
    {
        let outer = brush(painter, 1.0).on_screen(cluster.rect);
        let text = face
            .cut_at_end(graphmaps_graph::graph::title(&groups.names[group as usize]), WIDEST_NAME.max(outer.size().x));
        let mut places: Vec<_> = (0..).zip(name_places(outer, Point::new(face.width(&text), face.height()))).collect();
        places.sort_by_key(|&(place, _)| fades.previous(Fading::ClusterName(group, place)) == 0.0);
        let is_large = outer.size().x >= LEAST_NAMED_WIDTH;
        let Some((place, rect)) = places.into_iter().find(|&(_, rect)| is_large && occupied.is_free(rect)) else {
            continue;
        };
        occupied.take(rect);
        let opacity = fades.opacity(Fading::ClusterName(group, place), true) * (1.0 - scene.opened.diagram);
        if let Some(name) = graphmaps_map::figure::remark(&text, face.size()) {
            painter.brush(1.0, rect.center(), opacity).paint(&name.marks, scene);
        }
    }
}

/// For a name of this `size`, best first: in the corners of the box `outer`, then just above and below it.
fn name_places(outer: Rect, size: Point) -> Vec<Rect> {
    let inside = outer.inflated(-NAME_INSET);
    let in_corners = inside.corners().map(|corner| {
        let inward = inside.center() - corner;
        Rect::new(corner, corner + size.stretched(Point::new(inward.x.signum(), inward.y.signum())))
    });
    let outside =
        [0.6, 1.7, 2.8].into_iter().flat_map(|lines| [outer.min.y - lines * size.y, outer.max.y + lines * size.y]);
    let outside = outside.map(|y| Rect::centered(Point::new(outer.center().x, y), size));
    in_corners.into_iter().filter(|&rect| outer.encloses(rect)).chain(outside).collect()
}

/// The part of the diagram that `frame` shows.
fn view(frame: &Frame<'_>) -> Rect {
    let viewport = frame.camera.viewport();
    let units = frame.summary.units;
    Rect::new(units.to_map(viewport.min), units.to_map(viewport.max)).flipped()
}

/// See [`Opened::has_quota`](super::Opened::has_quota).
pub fn has_quota(frame: &Frame<'_>, details: &Details) -> [bool; 2] {
    let is_visible = |item: Item| match item {
        Item::Node(node) => details.has_node(node),
        Item::Edge(edge) => details.close_up.merged.members(&edge).iter().any(|&edge| details.has_edge(edge)),
    };
    let [nodes, edges] = details.close_up.counts_in(view(frame), is_visible);
    let has_nodes = nodes <= frame.summary.node_quota;
    [has_nodes, has_nodes && edges <= frame.summary.rail_quota]
}

pub fn draw(painter: &Painter<'_>, scene: &mut Scene) {
    let Some(diagram) = painter.close_up.diagram().filter(|_| scene.opened.diagram > 0.0) else { return };
    let graph = painter.graph;
    let brush = brush(painter, scene.opened.diagram);
    let details = painter.details;
    let [node_layer, edge_layer] =
        scene.opened.has_quota.map(|has_quota| if has_quota { u8::MAX } else { scene.layer });
    let may_show = !scene.shows_regions_alone;
    let shows =
        |node: u32, layer: u8| may_show && details.has_node(node) && details.places[node as usize].layer <= layer;
    let view = view(painter.frame);
    let (mut edges, mut nodes) = (Vec::new(), Vec::new());
    if painter.frame.look.has_ghost && may_show {
        draw_ghost(painter, scene, diagram, view, brush);
    }
    for item in painter.close_up.items_in(view) {
        match item {
            Item::Node(node) if shows(node, node_layer) || painter.is_highlighted(node) => nodes.push(node),
            Item::Edge(edge) => {
                let ends = graph.edges[edge as usize];
                let has_ends = shows(ends.source, edge_layer) && shows(ends.target, edge_layer);
                let is_shown = |&edge: &u32| (has_ends && details.has_edge(edge)) || painter.flow(edge).is_some();
                let members: SmallVec<[u32; 1]> =
                    painter.close_up.merged.members(&edge).iter().copied().filter(is_shown).collect();
                if let Some(shown) = painter.standing_for(&members) {
                    edges.push((shown, &diagram.splines[edge as usize], painter.close_up.look_of_all(graph, &members)));
                }
            }
            Item::Node(_) => {}
        }
    }
    stack(painter, diagram, &mut nodes);
    for node in nodes {
        let brush = Brush { ground: ground_of_node(painter, node), ..brush };
        painter.node(
            scene,
            node,
            &painter.close_up.figure(graph, node),
            brush.at(diagram.boxes[node as usize].center()),
        );
    }
    // Edges lie on top, as one from a field starts inside its node.
    edges.sort_by_key(|&(edge, ..)| painter.flow(edge).is_some());
    let in_view: Vec<_> = clusters(painter).collect();
    let ground_at = |point: Point| ground_at(painter, &in_view, point);
    for (edge, spline, look) in edges {
        painter.edge(
            scene,
            edge,
            &look,
            &spline.curve,
            Brush { ground: ground_at(spline.curve.bounds().center()), ..brush },
        );
        for (label, center) in look.labels.iter().zip(spline.labels) {
            if let Some((label, center)) = label.as_ref().zip(center) {
                painter.edge_label(scene, edge, label, Brush { ground: ground_at(center), ..brush }.at(center));
            }
        }
    }
    if let Some((title, whole)) = painter.close_up.title.as_ref().zip(diagram.clusters[WHOLE as usize]) {
        brush.at(whole.title).paint(&title.marks, scene);
    }
}

/// The nodes in `view` that the filter hides, too faint to be picked.
fn draw_ghost(painter: &Painter<'_>, scene: &mut Scene, diagram: &Diagram, view: Rect, brush: Brush) {
    let brush = Brush { opacity: GHOST_OPACITY * brush.opacity, ..brush };
    for item in painter.close_up.items_in(view) {
        if let Item::Node(node) = item
            && !painter.details.has_node(node)
        {
            let figure = painter.close_up.figure(painter.graph, node);
            brush.at(diagram.boxes[node as usize].center()).paint(&figure.marks, scene);
        }
    }
}
