//! A position that the file gives, or that a row gives, stays as it is on the map.

use crate::common::*;

/// A grid whose labels are far wider than its spacing.
fn labelled_grid(side: usize) -> String {
    let node =
        |node| format!("{node} [label=\"station {node} north\" pos=\"{},{}\"];", node % side * 100, node / side * 100);
    let nodes: String = (0..side * side).map(node).collect();
    format!("graph {{ {nodes} {} }}", grid(side).iter().map(|(a, b)| format!("{a}--{b};")).collect::<String>())
}

#[test]
fn a_given_grid_does_not_move() {
    for side in [8, 10, 30, 70] {
        let export = Export::of_text(&labelled_grid(side), "");
        for (index, node) in export.nodes().iter().enumerate() {
            let given = ((index % side * 100) as f64, (index / side * 100) as f64);
            assert!(distance(xy(node), given) < 0.01, "{side}: {node}");
        }
    }
}

#[test]
fn long_edges_make_way_for_given_nodes_of_deeper_layers() {
    // Straight, the edges along a row or a diagonal would run through the very centres of other nodes.
    for (side, bundling) in [(12, 0.0), (20, 0.0), (20, 1.0), (40, 0.0), (40, 1.0)] {
        let given = |node: usize| ((node % side * 150) as f64, (node / side * 100) as f64);
        let nodes: String =
            (0..side * side).map(|node| format!("{node} [pos=\"{},{}\"];", given(node).0, given(node).1)).collect();
        let edges: String = scale_free(side * side, 1, 7).iter().map(|(a, b)| format!("{a}--{b};")).collect();
        let text = format!("graph {{ {nodes} {edges} }}");
        checked(&read(&text), |options| options.bundling = Some(bundling));
        let export = Export::of_text(&text, &format!("--bundling {bundling}"));
        let moved = (0..side * side).filter(|&node| distance(xy(&export.nodes()[node]), given(node)) > 0.01);
        assert_eq!(moved.count(), 0, "side {side}, bundling {bundling}");
    }
}

#[test]
fn a_layered_map_of_several_layers_keeps_its_rows() {
    for (nodes, seed) in [(150, 1), (250, 2), (350, 3)] {
        let edges: String = scale_free(nodes, 2, seed).iter().map(|(a, b)| format!("{a}->{b};")).collect();
        let sandbox = Sandbox::with(&[("g", &format!("digraph {{ {edges} }}"))]);
        sandbox.run("layout g -o layout.json --layout layered");
        sandbox.run("export g -o map.json --layout layered");
        let [layout, map] = ["layout.json", "map.json"].map(|name| sandbox.file_json(name));
        assert!(list(&map, "nodes").iter().any(|node| node["layer"] != 0));
        for (wanted, shown) in list(&layout, "nodes").iter().zip(list(&map, "nodes")) {
            assert!(distance(xy(wanted), xy(shown)) < 0.01, "{nodes} nodes: {wanted} became {shown}");
        }
    }
}

#[test]
fn linked_nodes_that_are_nearly_in_one_place_part_without_a_deep_map() {
    let text = r#"graph { a [pos="0,0"]; b [pos="1000,600"]; c [pos="500,300"]; d [pos="500.01,300"]; c -- d }"#;
    let export = Export::of_text(text, "--rank input");
    assert!(xy(export.node("d")).0 > xy(export.node("c")).0);
    assert!(export.nodes().iter().all(|node| node["layer"].as_u64() < Some(2)));
}

#[test]
fn a_label_without_room_waits_for_a_deeper_zoom() {
    let sandbox = Sandbox::with(&[("g", &labelled_grid(8))]);
    let counts = |options: &str| {
        let view = sandbox.json(&format!("render g -o v.svg --json {options}"));
        (list(&view, "nodes").len(), list(&view, "labels").len())
    };
    let (nodes, labels) = counts("--size 800x600");
    assert!(nodes == 64 && (8..64).contains(&labels), "{nodes} {labels}");
    assert_eq!(counts("--size 3200x2400"), (64, 64));
}

#[test]
fn only_a_dot_that_would_overlap_another_moves() {
    let text =
        r#"graph { a [pos="0,0"]; b [pos="1000,600"]; c [pos="500,300"]; d [pos="501,300"]; e [pos="520,300"] }"#;
    let export = Export::of_text(text, "--rank input");
    let moved = |id, given| distance(xy(export.node(id)), given);
    assert!(moved("c", (500.0, 300.0)) < 0.01 && moved("e", (520.0, 300.0)) < 0.01);
    assert!((1.0..25.0).contains(&moved("d", (501.0, 300.0))));
    assert!(export.nodes().iter().all(|node| node["layer"] == 0));
}

#[test]
fn no_edge_of_a_layered_map_turns_round() {
    for (nodes, seed) in [(30, 1), (60, 2), (64, 3), (200, 4), (1500, 5)] {
        for (direction, (x, y)) in [("TB", (0.0, -1.0)), ("LR", (1.0, 0.0))] {
            let name = |node: usize| format!("\"a package with a long name, number {node}\"");
            let edges: String =
                scale_free(nodes, 2, seed).iter().map(|&(a, b)| format!("{}->{};", name(a), name(b))).collect();
            let export = Export::of_text(&format!("digraph {{ rankdir={direction} {edges} }}"), "--layout layered");
            let along = |node: usize| xy(&export.nodes()[node]).0 * x + xy(&export.nodes()[node]).1 * y;
            assert!(export.edges().iter().all(|&(a, b)| along(b) > along(a)), "{nodes} nodes, {direction}");
        }
    }
}

#[test]
fn no_edge_between_crowded_given_rows_turns_round() {
    // The rows are far nearer than a dot is wide, and the nodes of each lie nearly in one place.
    let nodes: String = (0..60).map(|node| format!("{node} [pos=\"{},{}\"];", node % 6, -(node / 6))).collect();
    let edges: String = (6..60).map(|node| format!("{}->{node};", node / 6 * 6 - 1 - node % 6)).collect();
    let export = Export::of_text(&format!("digraph {{ {nodes} far [pos=\"3000,0\"]; {edges} }}"), "");
    let height = |node: usize| xy(&export.nodes()[node]).1;
    assert!(export.edges().iter().all(|&(a, b)| height(b) < height(a)));
}
