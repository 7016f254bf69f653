//! The promises under random filters.

use super::Scene;
use super::camera::Camera;
use super::frame::Overlays;
use super::look::Look;
use super::opening::Opening;
use super::snapshot::Snapshot;
use super::theme::Theme;
use graphmaps_graph::geometry::tile::pixel;
use graphmaps_graph::geometry::{Point, Rect, Segment};
use graphmaps_graph::graph::Visible;
use graphmaps_graph::{GraphBuilder, NodeId, Progress};
use graphmaps_map::style::{Encoding, ScaleOptions, Style};
use graphmaps_map::table::Field;
use graphmaps_map::{BuildOptions, Map};

const NODES: u32 = 3000;

/// Ten communities with hubs. Some titles are too long for a label.
fn map(node_quota: usize, rail_quota: usize) -> Map {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut graph = GraphBuilder::new(true);
    for node in 0..NODES {
        graph.node(&format!("node {node}{}", " of many words".repeat(if node % 9 == 0 { 3 } else { 0 })));
    }
    for node in (10..NODES).flat_map(|node| [node; 3]) {
        let earlier = (rng.f64().powi(2) * f64::from(node / 10)) as u32 * 10;
        graph.edge(NodeId(node), NodeId(earlier + if rng.u8(..12) == 0 { rng.u32(..10) } else { node % 10 }));
    }
    let mut options = BuildOptions::default();
    (options.node_quota, options.rail_quota) = (node_quota, rail_quota);
    Map::build(&graph.finish(), &options, &Progress::default()).unwrap()
}

fn filtered(whole: &Map, keeps_node: impl Fn(u32) -> bool, keeps_edge: impl Fn(u32) -> bool) -> Map {
    let graph = whole.graph().unwrap();
    whole.filtered(Visible::all(graph).narrowed(graph, keeps_node, keeps_edge), &Progress::default()).unwrap()
}

fn opening(map: &Map) -> Camera {
    Opening::read(map).unwrap().camera(Point::new(1280.0, 800.0))
}

fn scene(map: &Map, camera: Camera) -> Scene {
    let look = &Look::usual(map.summary(), Theme::Light);
    let geography = map.geography().unwrap().map(AsRef::as_ref);
    Snapshot { camera, pixel_ratio: 0.25, look, geography, overlays: Overlays::default() }.compose(map).unwrap()
}

fn assert_clear(scene: &Scene) {
    for (place, a) in scene.nodes.iter().enumerate() {
        for b in &scene.nodes[..place] {
            assert!(a.center.distance(b.center) >= a.radius + b.radius, "the dots of {} and {}", a.id, b.id);
        }
    }
    let text = scene.text();
    for (place, label) in text.iter().enumerate() {
        let inside = label.rect.inflated(-0.01);
        assert!(text[..place].iter().all(|other| !other.rect.meets(inside)), "another label meets `{}`", label.text);
        let covered = scene.nodes.iter().find(|node| inside.clamp(node.center).distance(node.center) < node.radius);
        assert!(covered.is_none(), "`{}` covers a dot", label.text);
    }
}

fn assert_true_to_the_filter(scene: &Scene, camera: Camera, map: &Map, whole: &Map, routes: &[Vec<Point>]) {
    let details = map.details().unwrap();
    for node in &scene.nodes {
        assert!(
            details.has_node(node.id) && node.center == camera.to_screen(whole.details().unwrap().position(node.id))
        );
    }
    for &(rail, edge) in &scene.rails {
        let ends = details.graph.edges[edge as usize];
        assert!(
            details.has_edge(edge)
                && [ends.source, ends.target].iter().all(|&end| details.places[end as usize].layer <= scene.layer)
        );
        for point in [rail.from, rail.middle(), rail.to].map(|point| camera.to_world(point)) {
            let miss =
                Segment::along(&routes[edge as usize]).map(|piece| piece.distance(point)).fold(f64::MAX, f64::min);
            assert!(miss <= 2.1 * pixel(scene.layer), "a rail leaves the route of edge {edge}");
        }
    }
    for road in &details.geography.as_ref().unwrap().trunk_roads {
        let is_drawn = scene.trunk_roads.iter().any(|(_, link)| [link.from, link.to] == road.regions);
        assert!(!is_drawn || details.has_edge(road.edge));
    }
}

#[test]
fn random_filters_keep_the_promises() {
    let mut rng = fastrand::Rng::with_seed(2);
    for (node_quota, rail_quota) in [(400, 4000), (60, 400)] {
        let whole = map(node_quota, rail_quota);
        let details = whole.details().unwrap();
        let routes = whole.routes_in(details, 0..details.graph.edge_count() as u32).unwrap();
        let mut rails = 0;
        for turn in 0..16 {
            let shares = [(); 2].map(|()| rng.choice([0.02, 0.2, 0.6, 0.99, 1.0]).unwrap());
            let lots: Vec<f64> = (0..routes.len()).map(|_| rng.f64()).collect();
            // Some filters also take the first layers, or all communities but one.
            let is_candidate = |node: u32| match turn % 4 {
                0 => details.places[node as usize].layer > 1,
                1 => node % 10 == 3,
                _ => true,
            };
            let map = filtered(
                &whole,
                |node| is_candidate(node) && lots[node as usize] < shares[0],
                |edge| lots[edge as usize] < shares[1],
            );
            let left: Vec<u32> = map.details().unwrap().nodes().collect();
            assert!(
                left.iter()
                    .all(|&node| map.details().unwrap().places[node as usize].layer <= whole.summary().last_layer())
            );
            for step in -1..=i32::from(whole.summary().last_layer()) + 1 {
                let size = rng
                    .choice([Point::new(768.0, 512.0), Point::new(1280.0, 800.0), Point::new(1900.0, 700.0)])
                    .unwrap();
                let center = details.position(rng.choice(&left).copied().unwrap_or(0));
                let camera = Camera { center, scale: 1.0, size }.with_zoom(2f64.powi(step) * (1.0 + rng.f64().powi(3)));
                let scene = scene(&map, camera);
                let centered = scene.nodes.iter().filter(|node| Rect::new(Point::ZERO, size).contains(node.center));
                assert!(centered.count() <= node_quota && scene.rails.len() + scene.trunk_roads.len() <= rail_quota);
                assert_clear(&scene);
                assert_true_to_the_filter(&scene, camera, &map, &whole, &routes);
                rails += scene.rails.len();
            }
        }
        assert!(rails > 2000, "{rails}");
    }
}

#[test]
fn what_is_left_rises_and_a_small_filter_changes_little() {
    let whole = map(400, 4000);
    let details = whole.details().unwrap();
    let camera = opening(&whole);

    let deep = filtered(&whole, |node| details.places[node as usize].layer >= 2, |_| true);
    let risen = scene(&deep, camera);
    let best =
        deep.details().unwrap().nodes().max_by_key(|&node| deep.details().unwrap().incidence.edges_at(node).len());
    assert!(risen.nodes.len() >= 90 && risen.labels.len() >= 60, "{} {}", risen.nodes.len(), risen.labels.len());
    assert!(risen.labels.iter().any(|label| Some(label.id) == best));

    let last = details.nodes().max_by_key(|&node| details.places[node as usize].rank).unwrap();
    let nearly_all = filtered(&whole, |node| node != last, |_| true);
    for camera in [camera, camera.with_zoom(2.5), camera.with_zoom(5.0)] {
        let [before, after] = [&whole, &nearly_all].map(|map| scene(map, camera));
        let same_dots = before.nodes.iter().filter(|node| after.nodes.iter().any(|other| other.id == node.id));
        let same_labels =
            before.labels.iter().filter(|label| after.labels.iter().any(|other| other.rect == label.rect));
        assert!(same_dots.count() + 2 >= before.nodes.len() && after.nodes.len() <= before.nodes.len() + 2);
        assert!(same_labels.count() * 10 >= before.labels.len() * 9);
        let length = |scene: &Scene| scene.rails.iter().map(|(rail, _)| rail.length()).sum::<f64>();
        assert!((0.9..1.1).contains(&(length(&after) / length(&before))), "{} {}", length(&after), length(&before));
    }
}

#[test]
fn far_in_every_visible_node_has_its_whole_title() {
    let whole = map(400, 4000);
    let map = filtered(&whole, |node| node % 3 == 0, |_| true);
    let details = map.details().unwrap();
    for node in details.nodes().step_by(33) {
        let camera = Camera { center: details.position(node), scale: f64::MAX, size: Point::new(1280.0, 800.0) };
        let scene = scene(&map, camera.bounded(map.summary()));
        assert!(scene.labels.iter().any(|label| label.text == details.graph.title(node)), "{node}");
    }
}

#[test]
fn dots_and_labels_keep_clear_however_they_are_sized() {
    let mut rng = fastrand::Rng::with_seed(3);
    let whole = map(400, 4000);
    let details = whole.details().unwrap();
    // Many large dots, a few among small ones, and sizes that grow across the map. The range makes nearly all the largest.
    for (field, range) in [("degree", Some([0.0, 3.0])), ("in-links", None), ("x", None), ("rank", None)] {
        let size = Encoding { field: field.parse().unwrap(), scale: ScaleOptions { range, ..ScaleOptions::default() } };
        let style = Style { size: Some(size), label: (field == "x").then_some(Field::Region), ..Style::default() };
        let map = whole.with_style(&whole, Visible::all(&details.graph), &style, &Progress::default()).unwrap();
        let shares = &map.styled().sizes.as_ref().unwrap().shares;
        let largest = shares.iter().copied().fold(0.0, f32::max);
        assert!(scene(&map, opening(&map)).nodes.iter().any(|node| shares[node.id as usize] == largest));
        for step in (-1..=i32::from(map.summary().last_layer()) + 1).flat_map(|step| [step; 3]) {
            let size = rng.choice([Point::new(500.0, 300.0), Point::new(1280.0, 490.0), Point::new(1900.0, 1000.0)]);
            let camera = Camera { center: details.position(rng.u32(..NODES)), scale: 1.0, size: size.unwrap() };
            let scene = scene(&map, camera.with_zoom(2f64.powi(step) * (1.0 + rng.f64().powi(3))));
            assert_clear(&scene);
            assert!(scene.nodes.len() <= 440 && (scene.layer < map.summary().last_layer() || !scene.nodes.is_empty()));
        }
    }
}
