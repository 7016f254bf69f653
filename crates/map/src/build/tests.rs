//! The checker must catch a map broken in each way. The breaks are made before the map is encoded,
//! so its checksums are right.

use super::*;
use crate::map::content::NO_ROUTE;
use crate::map::file::codec::Reader;
use crate::map::file::container::Packed;
use crate::map::geography::{Land, Region, RegionLabel};
use graphmaps_graph::geometry::tile::{WORLD, pixel};
use graphmaps_graph::geometry::{Point, Segment};
use graphmaps_graph::{GraphBuilder, ReadOptions};

type Break = fn(&mut Content);

fn sound() -> (Graph, Content) {
    let mut builder = GraphBuilder::new(true);
    let mut rng = fastrand::Rng::with_seed(1);
    let nodes: Vec<_> = (0..400).map(|node| builder.node(&format!("node {node}"))).collect();
    for turn in 0..1200 {
        builder.edge(nodes[1 + turn % 389], nodes[rng.usize(..=turn % 389)]);
    }
    let graph = builder.finish();
    let content = content(&graph, &BuildOptions::default(), None, &Progress::default(), None).unwrap();
    (graph, content)
}

fn change_first_route(content: &mut Content, change: impl Fn(&mut Vec<Point>)) {
    let mut routes = content.routes[0].decode(|from| from.list(Reader::polyline)).unwrap();
    change(&mut routes[0]);
    content.routes[0] = Packed::new(|out| {
        out.count(routes.len());
        routes.iter().for_each(|points| out.polyline(points));
    });
}

fn recount(content: &mut Content) {
    for (summary, layer) in content.summary.layers.iter_mut().zip(0..) {
        summary.rails = content.rails.iter().filter(|rail| rail.layer <= layer).count();
    }
}

/// The last node has no edges, so moving it breaks nothing else.
const LONE: usize = 399;

#[test]
fn the_checker_catches_each_broken_promise() {
    let breaks: [(&str, Break); 16] = [
        ("not every node has exactly one layer", |map| _ = map.nodes.pop()),
        ("other totals", |map| map.summary.layers[0].nodes += 1),
        ("lacks its route", |map| map.route_of[0] = NO_ROUTE),
        ("from centre to centre", |map| change_first_route(map, |points| points.last_mut().unwrap().x += pixel(4))),
        ("leaves the rails", |map| {
            map.rails.remove(0);
            recount(map);
        }),
        ("leaves the rails of layer 0", |map| {
            map.rails[0].layer = 1;
            recount(map);
        }),
        ("a rail carries no edge", |map| {
            map.rails.push(crate::map::Rail {
                segment: Segment::new(Point::ZERO, Point::new(pixel(0), 0.0)),
                ..map.rails[0]
            });
            recount(map);
        }),
        ("names an edge that it does not carry", |map| map.rails[0].edge = map.rails.last().unwrap().edge),
        ("nodes, above 10", |map| map.summary.node_quota = 40),
        ("rails, above 32", |map| map.summary.rail_quota = 128),
        ("overlaps", |map| {
            map.summary.node_quota *= 2;
            map.nodes[LONE].place.position = map.nodes[0].place.position + Point::new(pixel(4), 0.0);
        }),
        ("crosses `node 399`", |map| {
            map.summary.node_quota *= 2;
            let longest = map.rails.iter().max_by_key(|rail| rail.segment.length() as u64).unwrap();
            map.nodes[LONE].place.position = longest.segment.middle().snapped(1.0);
        }),
        ("never shows", |map| map.nodes[0].label.from_scale = f32::INFINITY),
        ("covers", |map| {
            let late = map.summary.full_scale as f32;
            map.summary.full_scale *= 2.0;
            for node in &mut map.nodes {
                node.label.from_scale = if node.place.rank == 0 { 0.01 } else { late };
            }
        }),
        ("`node 0`", |map| {
            let label = &mut map.nodes[0].label;
            label.grown = Some(Box::new(crate::map::label::Label {
                width: 900,
                side: crate::map::label::Side(2),
                ..label.clone()
            }));
            map.summary.widest_grown = 900;
        }),
        ("meets that of", |map| {
            // Two labels that face each other across a gap, with no dot under either.
            for (node, x, side) in [(LONE - 1, 0.0, 0), (LONE, 100.0, 4)] {
                let node = &mut map.nodes[node];
                node.place.position = Point::new(1.0 + x * pixel(12), 1.0);
                (node.place.layer, node.label.side, node.label.width) = (12, crate::map::label::Side(side), 60);
            }
            let mut last = *map.summary.layers.last().unwrap();
            map.summary.layers.resize(13, last);
            for (summary, layer) in map.summary.layers.iter_mut().zip(0..) {
                last.nodes = map.nodes.iter().filter(|node| node.place.layer <= layer).count();
                summary.nodes = last.nodes;
            }
            map.summary.full_scale = 1e6;
        }),
    ];
    let (graph, content) = sound();
    assert_each_is_caught(&graph, &content, &breaks);
}

fn assert_each_is_caught(graph: &Graph, content: &Content, breaks: &[(&str, Break)]) {
    let check = |content: &Content| Map::from_pieces(file::encode(graph, content)).unwrap().check();
    check(content).unwrap();
    for (complaint, damage) in breaks {
        let mut broken = content.clone();
        damage(&mut broken);
        let found = check(&broken).expect_err(complaint).to_string();
        assert!(found.contains(complaint), "expected `{complaint}`, found `{found}`");
    }
}

#[test]
fn the_checker_catches_each_fault_of_a_region() {
    fn regions(map: &mut Content) -> &mut Vec<Region> {
        &mut map.geography.as_mut().unwrap().regions
    }
    fn region_label(map: &mut Content, region: usize) -> &mut RegionLabel {
        regions(map)[region].region_label.as_mut().unwrap()
    }
    let breaks: [(&str, Break); 6] = [
        ("other nodes than it says", |map| regions(map)[1].size += 1),
        ("two siblings are named", |map| regions(map)[2].name = regions(map)[1].name.clone()),
        ("lie inside their own", |map| {
            map.region_of[..300].rotate_left(50);
            for region in 1..regions(map).len() {
                regions(map)[region].top_node =
                    map.region_of.iter().position(|&own| own == region as u32).unwrap() as u32;
            }
        }),
        ("two borders cross", |map| {
            let geography = map.geography.as_mut().unwrap();
            let mut borders = geography.land.borders.clone();
            let longest = borders.iter_mut().max_by_key(|border| border.points.len()).unwrap();
            let middle = longest.points.len() / 2;
            longest.points[middle] = WORLD.center() * 2.0 - longest.points[middle];
            geography.land = Land::new(&geography.nesting, borders).unwrap().into();
        }),
        ("covers", |map| region_label(map, 1).center = map.nodes[0].place.position.snapped(2.0)),
        ("meets `", |map| region_label(map, 2).center = region_label(map, 1).center),
    ];
    let mut builder = GraphBuilder::new(true);
    let nodes: Vec<_> = (0..400).map(|node| builder.node(&format!("folder{}/file{node}", node / 100))).collect();
    for node in 1..400 {
        builder.edge(nodes[node], nodes[(node - 1) / 100 * 100]);
    }
    let graph = builder.finish();
    let options = BuildOptions { regions: crate::Regions::Path, ..BuildOptions::default() };
    assert_each_is_caught(&graph, &content(&graph, &options, None, &Progress::default(), None).unwrap(), &breaks);
}

#[test]
fn an_arrowhead_marks_only_rails_whose_edges_all_enter_the_node() {
    let heads = |dot: &str| {
        let graph = Graph::read_from(dot.as_bytes(), "test", &ReadOptions::default(), &Progress::default()).unwrap();
        let content = content(&graph, &BuildOptions::default(), None, &Progress::default(), None).unwrap();
        let tips = content
            .rails
            .iter()
            .flat_map(|rail| [rail.segment.from, rail.segment.to].into_iter().zip(rail.arrow_until));
        let node_at = |tip: Point| content.nodes.iter().find(|node| node.place.position == tip).unwrap().id;
        let mut heads: Vec<&str> =
            tips.filter(|(_, until)| *until > 0).map(|(tip, _)| graph.ids.get(node_at(tip))).collect();
        heads.sort_unstable();
        heads.concat()
    };
    assert_eq!(heads("digraph { a -> b; c -> a [dir=back]; d -> e -> d; f -> g [dir=none] }"), "bcde");
    assert_eq!(heads("graph { a -- b }"), "");
}

#[test]
fn a_build_leaves_sketches_only_for_one_who_looks() {
    let graph = crate::example_graph();
    let options = BuildOptions { layout: Layout::Atlas, ..Default::default() };
    let progress = Progress::default();
    Map::build(&graph, &options, &progress).unwrap();
    assert!(progress.sketches.latest().is_none());
    std::thread::sleep(graphmaps_graph::sketch::FIRST_PAUSE);
    Map::build(&graph, &options, &progress).unwrap();
    let sketch = progress.sketches.latest().unwrap();
    assert_eq!(sketch.len(), graph.node_count());
    assert!(sketch.iter().all(|(point, group)| point.is_finite() && group.is_some()));
}
