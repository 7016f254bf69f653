//! Every command line, flag and JSON field in the release's manual and help.

use std::io::Write;
use std::process::Stdio;

use serde_json::{Value, json};

use super::common::*;

/// It stands in for the graphs that the help's examples name.
const DEPS: &str = r##"digraph {
    subgraph cluster_own { main [size=3 color="#ff0000" pos="0,0"]; net [size=2 pos="90,0"] }
    libc6 [size=1 pos="90,60"]; ghost [style=invis size=0 pos="0,60"]
    main -> net [weight=2]; net -> libc6 [dir=none]; main -> ghost [style=invis]
}"##;

fn sandbox() -> Sandbox {
    Sandbox::with(&[("deps.dot", DEPS), ("calls.dot", DEPS)])
}

/// Without the viewer's feature there are no PNG pictures.
fn as_this_build_can(line: &str) -> String {
    if cfg!(feature = "viewer") { line.to_owned() } else { line.replace(".png", ".svg") }
}

/// Asserts that `value` has each field of `shape`, with the same kind of value. A list gives the shape of its items.
#[track_caller]
fn assert_shape(value: &Value, shape: &Value) {
    match shape {
        Value::Object(fields) => {
            for (name, shape) in fields {
                assert_shape(value.get(name).unwrap_or_else(|| panic!("no `{name}` in {value}")), shape);
            }
            assert!(value.is_object());
        }
        Value::Array(shape) => {
            assert!(!value.as_array().unwrap().is_empty());
            for item in value.as_array().unwrap() {
                assert_shape(item, &shape[0]);
            }
        }
        Value::Number(number) if number.is_u64() => assert!(value.is_u64(), "{value} is no count"),
        _ => assert_eq!(std::mem::discriminant(value), std::mem::discriminant(shape), "{value} is unlike {shape}"),
    }
}

#[test]
fn the_examples_of_the_manual_and_the_help_run() {
    let sandbox = sandbox();
    for line in [
        "build example: -o debian.gmap --timings",
        "check debian.gmap",
        "info debian.gmap",
        "render debian.gmap -o git.png --focus git --select git",
        "render debian.gmap -o whole.svg --whole --theme dark",
        "export debian.gmap -o debian.json",
        "layout example: -o placed.dot --layout stress",
        "metrics debian.gmap -o debian.csv --metrics degree,betweenness",
        "build calls.dot -o calls.gmap",
        "render calls.gmap -o main.png --select main",
        "build deps.dot -o deps.gmap --rank degree",
        "info deps.gmap --json",
        "layout deps.dot -o placed.gv --layout layered",
        "render deps.gmap -o libc.png --focus libc6 --select libc6",
        "export deps.gmap --output deps.json",
        "check deps.gmap",
        "metrics deps.dot -o deps.csv --metrics degree,betweenness",
    ] {
        let line = as_this_build_can(line);
        sandbox.run(&line);
        if let Some(output) = line.split(' ').skip_while(|word| !["-o", "--output"].contains(word)).nth(1) {
            assert!(sandbox.path(output).metadata().unwrap().len() > 0, "{line}");
        }
    }
    for shell in ["bash", "elvish", "fish", "powershell", "zsh"] {
        assert!(sandbox.run(&format!("completions {shell}")).contains("graphmaps"));
    }
    assert!(sandbox.run("--version").starts_with("graphmaps ") && sandbox.run("--help").contains("render"));
}

#[test]
fn exit_codes_tell_bad_input_from_bad_usage() {
    let sandbox = Sandbox::with(&[("bad.dot", "digraph { -> }"), ("bad.gmap", "none")]);
    for (line, code) in [("info bad.dot", 1), ("check bad.gmap", 1), ("info", 2), ("build bad.dot -o m --nothing", 2)] {
        assert!(!sandbox.fail(line, code).is_empty());
    }
}

/// `tests/window.rs` opens the window. Here it is enough that the line is understood, and fails only for want of a display.
#[cfg(target_os = "linux")]
#[test]
fn the_lines_that_open_the_window_are_understood() {
    let sandbox = sandbox();
    for line in ["", "example:", "deps.dot", "-", "deps.dot --theme dark --layout force --rank degree --format dot"] {
        let output = sandbox.command(line).env_remove("DISPLAY").env_remove("WAYLAND_DISPLAY").output().unwrap();
        let cause = if cfg!(feature = "viewer") { "display" } else { "viewer" };
        assert!(output.status.code() == Some(1) && String::from_utf8_lossy(&output.stderr).contains(cause), "{line}");
    }
}

#[test]
fn each_build_option_is_taken_and_reported() {
    let sandbox = sandbox();
    let info = |flags: &str| {
        sandbox.run(&format!("build deps.dot -o m.gmap {flags}"));
        sandbox.json("info m.gmap --json")
    };
    for (name, values) in [
        ("layout", "given force stress layered cores"),
        ("rank", "pagerank degree betweenness coreness input attr:size"),
        ("fill", "local strict"),
    ] {
        for value in values.split(' ') {
            assert_eq!(info(&format!("--{name} {value}"))[name], value);
        }
    }
    let found = info("--layout auto --node-quota 4 --rail-quota 128 --bundling 0.5 --seed 9 --threads 1 --spread");
    assert_eq!(
        ["node_quota", "rail_quota", "bundling", "seed"].map(|name| found[name].as_f64()),
        [4.0, 128.0, 0.5, 9.0].map(Some)
    );
    let found = info("--bundling auto --no-spread");
    assert_shape(
        &found,
        &json!({
            "nodes": 0, "edges": 0, "directed": true, "format_version": 0, "node_quota": 0, "rail_quota": 0,
            "layout": "", "rank": "", "fill": "", "bundling": 0.5, "seed": 0,
            "layers": [{"nodes": 0, "rails": 0, "waited": {"node_quota": 0, "rail_quota": 0, "room": 0, "stopped": 0}}],
        }),
    );
    for command in ["export deps.dot -o m.json", "render deps.dot -o m.svg"] {
        sandbox.run(&format!("{command} --layout force --rank degree --node-quota 8 --rail-quota 128 --fill strict"));
        sandbox.run(&format!("{command} --bundling 1 --seed 1 --threads 2 --spread"));
    }
    sandbox.run("layout deps.dot -o m.json --layout force --spread --seed 1 --threads 2");
}

#[test]
fn each_reading_flag_is_taken() {
    let sandbox = Sandbox::with(&[
        ("table", "one;two\na;b\nb;c\n"),
        ("nodes.csv", "id,label\na,Ay\nlone,Lone\n"),
        ("two.dot", "graph { a } digraph { a -> b }"),
        ("pairs", "a b\n"),
        ("tabs", "a\tb\n"),
    ]);
    for (arguments, nodes, edges, directed) in [
        ("table --format csv --delimiter ; --header yes --columns two,one --undirected", 3, 2, false),
        ("table --delimiter ; --header no --encoding windows-1251", 5, 3, true),
        ("pairs --format edgelist --delimiter space --nodes nodes.csv", 3, 1, true),
        ("pairs --format adjlist --encoding shift_jis --directed", 2, 1, true),
        ("tabs --format tsv --delimiter tab", 2, 1, true),
        ("two.dot --graph 2", 2, 1, true),
    ] {
        let found = sandbox.json(&format!("info --json {arguments}"));
        assert_eq!(
            json!([found["nodes"], found["edges"], found["directed"]]),
            json!([nodes, edges, directed]),
            "{arguments}"
        );
    }
    for (format, extension) in
        ["dot", "graphml", "gexf", "gml", "mtx", "json"].map(|name| (name, name)).into_iter().chain([("pajek", "net")])
    {
        let text = std::fs::read(format!("{}/tests/fixtures/formats/trio.{extension}", env!("CARGO_MANIFEST_DIR")));
        let mut command = sandbox.command(&format!("info - --json --format {format}"));
        let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        child.stdin.take().unwrap().write_all(&text.unwrap()).unwrap();
        let found: Value = serde_json::from_slice(&child.wait_with_output().unwrap().stdout).unwrap();
        assert_eq!(found["nodes"], 3, "{format}");
    }
}

#[test]
fn layout_and_export_write_each_field() {
    let sandbox = sandbox();
    sandbox.run("layout deps.dot -o layout.json");
    sandbox.run("export deps.dot -o export.json");
    for name in ["layout.json", "export.json"] {
        let found = sandbox.file_json(name);
        assert_shape(
            &found,
            &json!({
                "directed": true, "multigraph": true, "graph": {},
                "nodes": [{"id": "", "label": "", "x": 0.5, "y": 0.5, "size": 0.5}],
                "edges": [{"source": "", "target": ""}],
            }),
        );
        let (nodes, edges) = (&found["nodes"], &found["edges"]);
        assert_eq!(json!([nodes[0]["color"], nodes[3]["invisible"]]), json!(["#ff0000", true]));
        assert_eq!(json!([edges[0]["weight"], edges[1]["directed"], edges[2]["invisible"]]), json!([2, false, true]));
        assert!(xy(&nodes[2]).1 > xy(&nodes[1]).1, "y points up");
    }
    let found = sandbox.file_json("export.json");
    assert_shape(
        &found,
        &json!({
            "bounds": [0.5], "node_quota": 0, "rail_quota": 0, "node_radius": 0.5,
            "nodes": [{"rank": 0, "layer": 0}],
            "rails": [{"from": [0.5], "to": [0.5], "layer": 0, "traffic": 0}],
        }),
    );
    assert_shape(&found["edges"][0]["route"], &json!([[0.5]]));
    assert_eq!((list(&found, "bounds").len(), &found["edges"][2]["route"]), (4, &json!([])));

    let sandbox = Sandbox::with(&[("g", &edge_list(&scale_free(300, 2, 1)))]);
    sandbox.run("export g -o cores.json --layout cores");
    let found = sandbox.file_json("cores.json");
    let bent = list(&found, "edges").iter().find(|edge| !list(edge, "bends").is_empty()).unwrap();
    assert_shape(&bent["bends"], &json!([[0.5]]));
}

#[test]
fn render_takes_each_flag_and_reports_each_field() {
    let sandbox = sandbox();
    sandbox.run("build deps.dot -o m.gmap");
    let render = |flags: &str| sandbox.json(&as_this_build_can(&format!("render m.gmap --json {flags}")));
    assert_shape(
        &render("-o v.png --size 300x200 --scale 2"),
        &json!({
            "zoom": 0.5, "layer": 0, "rails": 0, "highlighted_edges": 0,
            "nodes": [{"id": "", "x": 0.5, "y": 0.5, "radius": 0.5, "highlighted": true}],
            "labels": [{"id": "", "text": "", "box": [0.5]}],
        }),
    );
    if cfg!(feature = "viewer") {
        assert_eq!(image::image_dimensions(sandbox.path("v.png")).unwrap(), (600, 400));
    }
    for flags in ["--center 90,0 --zoom 8", "--focus net --zoom 8"] {
        let view = render(&format!("-o v.svg {flags}"));
        assert!(view["zoom"] == 8.0 && distance(xy(&view["nodes"][0]), (640.0, 400.0)) < 1.0, "{view}");
    }
    for (flags, edges) in [
        ("--select net --direction both", 2),
        ("--select main --direction in", 0),
        ("--select main --direction out --depth 2", 2),
        ("--select main --select libc6", 2),
    ] {
        assert_eq!(render(&format!("-o v.svg {flags}"))["highlighted_edges"], edges, "{flags}");
    }
    for color in ["file", "community", "coreness", "cluster", "attr:size"] {
        assert_eq!(list(&render(&format!("-o v.svg --theme light --color {color}")), "nodes").len(), 3);
    }
    let metrics = "nodes links in-links out-links length crossings coverage orthogonality degree pagerank betweenness \
        closeness eccentricity coreness clustering clique node:size edge:weight hierarchy-distance";
    for metric in metrics.split_whitespace() {
        assert_eq!(render(&format!("-o v.svg --whole --edge-color {metric}"))["rails"], 0);
    }
}

#[test]
fn metrics_writes_each_column() {
    let (sandbox, all) = (sandbox(), "degree,pagerank,betweenness,closeness,eccentricity,coreness,clustering,clique");
    for flags in [String::new(), format!("--metrics {all} --threads 1")] {
        sandbox.run(&format!("metrics deps.dot -o m.csv {flags}"));
        let text = sandbox.text("m.csv");
        assert!(text.starts_with(&format!("id,{all}")) && text.lines().count() == 5, "{text}");
    }
}
