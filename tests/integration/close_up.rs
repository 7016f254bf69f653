//! What opens as the zoom makes room, as `render` draws and reports it.

use serde_json::Value;

use crate::common::*;

const FLOW: &str = r##"digraph {
    label="The flow"; node [shape=box];
    subgraph cluster_work { label="Work"; load [label="load\lfrom disk\l"]; check [shape=diamond] }
    load -> check [label="rows" color="#cc0000" style=dashed headlabel="in" taillabel="out"];
    check -> check [label="again"]; check -> done [xlabel="ok"]; done [xlabel="the end"]
}"##;

fn open_nodes(view: &Value) -> Vec<&Value> {
    list(view, "nodes").iter().filter(|node| node["box"].is_array()).collect()
}

fn holds_text(svg: &str, text: &str) -> bool {
    svg.contains(&format!(">{text}</text>"))
}

/// Too many nodes for a diagram, each with three lines, and labelled red edges.
fn services() -> Sandbox {
    let nodes: String =
        (0..600).map(|node| format!("n{node} [label=\"service {node}\\nowner {node}\\nport {node}\"];")).collect();
    let edges: String =
        scale_free(600, 2, 1).iter().map(|(a, b)| format!("n{a} -> n{b} [label=\"{a} calls {b}\"];")).collect();
    let sandbox = Sandbox::with(&[(
        "g.dot",
        &format!("digraph {{ node [shape=box]; edge [color=\"#cc0000\"]; {nodes} {edges} }}"),
    )]);
    sandbox.run("build g.dot -o m.gmap");
    sandbox.run("check m.gmap");
    sandbox
}

#[test]
fn a_small_diagram_opens_whole_and_is_dots_from_afar() {
    let sandbox = Sandbox::with(&[("g.dot", FLOW)]);
    for layout in ["layered", "force"] {
        let view = sandbox.json(&format!("render g.dot -o v.svg --json --layout {layout}"));
        assert_eq!((open_nodes(&view).len(), &view["rails"]), (3, &3.into()), "{layout}");
        let svg = sandbox.text("v.svg");
        for text in ["The flow", "load", "from disk", "rows", "in", "out", "again", "ok", "the end"] {
            assert!(holds_text(&svg, text), "{layout} lacks {text}");
        }
        assert!(svg.lines().any(|line| line.contains("stroke-dasharray") && line.contains("#cc0000")), "{layout}");
        assert_eq!(holds_text(&svg, "Work"), layout == "layered");
    }
    let far = sandbox.json("render g.dot -o v.svg --json --zoom 0.25");
    assert!(open_nodes(&far).is_empty() && list(&far, "nodes").len() == 3);
    assert!(holds_text(&sandbox.text("v.svg"), "The flow") && !holds_text(&sandbox.text("v.svg"), "from disk"));
}

#[test]
fn a_graph_that_says_no_more_than_its_titles_stays_dots() {
    let sandbox = Sandbox::with(&[("g.dot", "digraph { a -> b -> c; a [label=First] }")]);
    let view = sandbox.json("render g.dot -o v.svg --json --focus b --zoom 4");
    assert!(open_nodes(&view).is_empty() && !list(&view, "labels").is_empty());
}

#[test]
fn in_a_large_graph_nodes_open_where_they_cover_nothing_and_stay_open() {
    let sandbox = services();
    assert!(open_nodes(&sandbox.json("render m.gmap -o v.svg --json")).len() < 10);
    let mut was_open = false;
    for zoom in (0..14).map(|step| 1.5f64.powi(step)) {
        let view = sandbox.json(&format!("render m.gmap -o v.svg --json --focus n300 --zoom {zoom}"));
        assert!(list(&view, "nodes").len() <= 400);
        for node in open_nodes(&view) {
            let others =
                |name: &str| list(&view, name).iter().filter(|other| other["id"] != node["id"]).collect::<Vec<_>>();
            let dot = |other: &Value| vec![xy(other).0 - 3.0, xy(other).1 - 3.0, xy(other).0 + 3.0, xy(other).1 + 3.0];
            for other in [others("nodes"), others("labels")].concat() {
                let rect = if other["box"].is_array() { numbers(&other["box"]) } else { dot(other) };
                assert!(!boxes_overlap(&numbers(&node["box"]), &rect), "{node} covers {other} at {zoom}");
            }
        }
        let own = open_nodes(&view).into_iter().find(|node| node["id"] == "n300");
        assert!(own.is_some() || !was_open, "it closed again at {zoom}");
        assert!(own.is_none_or(|node| distance(xy(node), (640.0, 400.0)) < 0.01));
        was_open = own.is_some();
    }
    sandbox.run("render m.gmap -o v.svg --focus n300");
    assert!(was_open && holds_text(&sandbox.text("v.svg"), "port 300"));
}

#[test]
fn in_a_large_graph_only_the_edges_of_a_selected_node_show_their_labels_and_colours() {
    let sandbox = services();
    let svg = sandbox.run("render m.gmap -o - --focus n599");
    assert!(!svg.contains(" calls ") && !svg.contains("#cc0000"));
    let svg = sandbox.run("render m.gmap -o - --focus n599 --select n599");
    assert!(svg.contains(">599 calls ") && svg.contains("#cc0000"));
    assert_eq!(svg.matches(" calls ").count(), svg.matches(">599 calls ").count());
}

#[test]
fn a_full_picture_holds_every_node_edge_and_text() {
    let sandbox = services();
    let view = sandbox.json("render m.gmap -o v.svg --full --json");
    let svg = sandbox.text("v.svg");
    let size = numbers(&view["size"]);
    assert_eq!((open_nodes(&view).len(), &view["rails"], svg.matches(" calls ").count()), (600, &1198.into(), 1198));
    assert_eq!(svg.matches(">owner ").count(), 600);
    let boxes: Vec<_> = open_nodes(&view).iter().map(|node| numbers(&node["box"])).collect();
    for (turn, rect) in boxes.iter().enumerate() {
        assert!(rect[0] >= 0.0 && rect[1] >= 0.0 && rect[2] <= size[0] && rect[3] <= size[1]);
        assert!(!boxes[..turn].iter().any(|other| boxes_overlap(rect, other)));
    }
    assert!(sandbox.fail("render m.gmap -o v.svg --full --zoom 2", 2).contains("--zoom"));
}

#[test]
fn a_full_picture_of_a_map_from_release_1_or_of_no_nodes_is_drawn() {
    let sandbox = Sandbox::with(&[("empty.dot", "digraph { label=Nothing }")]);
    std::fs::write(sandbox.path("m.gmap"), include_bytes!("../fixtures/version-1/team.gmap")).unwrap();
    let visible =
        Export::of_file(&sandbox.path("m.gmap")).nodes().iter().filter(|node| node["invisible"] != true).count();
    assert_eq!(open_nodes(&sandbox.json("render m.gmap -o v.svg --full --json")).len(), visible);
    assert!(holds_text(&sandbox.run("render empty.dot -o - --full"), "Nothing"));
}

#[cfg(feature = "viewer")]
#[test]
fn a_full_png_shrinks_to_its_limit_while_it_stays_legible() {
    let row = |inches: u32| format!("digraph {{ rankdir=LR; node [shape=box width={inches}]; a -> b -> c }}");
    let sandbox = Sandbox::with(&[("g.dot", FLOW), ("long.dot", &row(100)), ("longer.dot", &row(250))]);
    let size = numbers(&sandbox.json("render g.dot -o v.png --full --json --scale 2")["size"]);
    assert_eq!(image::image_dimensions(sandbox.path("v.png")).unwrap(), (2 * size[0] as u32, 2 * size[1] as u32));
    assert!(sandbox.fail("render long.dot -o v.png --full", 0).contains("drawn at a scale of 0.7"));
    assert_eq!(image::image_dimensions(sandbox.path("v.png")).unwrap().0, 16384);
    let refusal = sandbox.fail("render longer.dot -o w.png --full", 1);
    assert!(refusal.contains("w.png") && refusal.contains("16384") && refusal.contains(".svg"), "{refusal}");
}
