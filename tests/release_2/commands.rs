//! Every command, flag and JSON field that the release's manual and help added.

use serde_json::{Value, json};

use super::common::*;

const OLD: &str = r#"digraph {
    app [size=1]; net [size=2]; log [size=4]; tls [size=8]; gone [size=16]
    app -> net [kind=dev]; app -> log; net -> log; net -> tls; tls -> net; app -> gone
}"#;
const NEW: &str = r#"digraph {
    app [size=1]; net [size=3]; log [size=4]; tls [size=8]; zip [size=32]
    app -> net [kind=normal]; app -> log; net -> log; net -> tls; tls -> net; app -> zip
}"#;
const DIAGRAM: &str = r#"digraph {
    node [shape=box]
    subgraph cluster_outer { label=Outer; subgraph cluster_inner { label=Inner; a [label="a\nmore"] } b }
    a -> b [label=calls]; b -> c
}"#;

fn sandbox() -> Sandbox {
    let groups = edge_list(&planted(4, 60));
    Sandbox::with(&[("old.dot", OLD), ("new.dot", NEW), ("diagram.dot", DIAGRAM), ("groups.txt", &groups)])
}

fn sorted(ids: &Value) -> String {
    let mut ids: Vec<&str> = ids.as_array().unwrap().iter().map(|id| id.as_str().unwrap()).collect();
    ids.sort_unstable();
    ids.join(" ")
}

#[test]
fn each_question_has_its_fields() {
    let sandbox = sandbox();
    let ask = |question: &str| sandbox.json(&format!("query old.dot {question} --json"));

    let why = ask("why log");
    assert_eq!(why["ways"], json!([["app", "log"], ["app", "net", "log"]]));
    assert_eq!(json!([why["way_count"], why["stand_ins"]]), json!([2, []]));
    assert!(sorted(&why["nodes"]).starts_with("app log net"));
    assert_eq!(ask("why log --limit 1")["ways"], json!([["app", "log"]]));
    assert_eq!(ask("why log --from tls")["ways"], json!([["tls", "net", "log"]]));

    let through = ask("only-through net --sum size --timings");
    assert_eq!(json!([through["nodes"], through["stand_ins"], through["sum"]]), json!([["tls"], [], 8.0]));

    let cycles = ask("cycles");
    assert_eq!([sorted(&cycles["cycles"][0]), sorted(&cycles["examples"][0])], ["net tls", "net tls"]);
    assert_eq!(list(&ask("roots --hide app"), "stand_ins"), [json!("net")]);

    for (question, nodes) in [
        ("reach net", "log tls"),
        ("reach tls --direction out --depth 1", "net"),
        ("reach log --direction in", "app net tls"),
        ("reach net --direction both", "app log tls"),
        ("between app tls", "app net tls"),
        ("roots", "app"),
        ("nodes", "app gone log net tls"),
    ] {
        assert_eq!(sorted(&ask(question)["nodes"]), nodes, "{question}");
        assert!(sandbox.run(&format!("query old.dot {question}")).contains(&nodes[..3]), "{question}");
    }
}

#[test]
fn each_rule_keeps_its_meaning() {
    let sandbox = sandbox();
    let nodes = |question: &str| sorted(&sandbox.json(&format!("query old.dot {question} --json"))["nodes"]);
    for (flags, left) in [
        ("--hide log --hide name:tls --hide id:gone", "app net"),
        ("--keep text:O", "gone log"),
        ("--keep pattern:^.e --keep app", "app net"),
        ("--keep attr:size --hide attr:size=4", "app gone net tls"),
        ("--keep attr:size!=4 --hide attr:size>8 --hide attr:size<2", "net tls"),
        ("--hide attr:size>=8 --hide attr:size<=2", "log"),
    ] {
        assert_eq!(nodes(&format!("nodes {flags}")), left, "{flags}");
    }
    for (flags, reached) in [
        ("--hide-edges app->net", "gone log"),
        ("--hide-edges id:app->gone --hide-edges text:DEV", "log"),
        ("--keep-edges attr:kind=dev", "net"),
        ("--keep-edges pattern:^d --keep-edges net->tls", "net tls"),
    ] {
        assert_eq!(nodes(&format!("reach app {flags}")), reached, "{flags}");
    }
}

#[test]
fn each_command_that_writes_takes_a_filter() {
    let sandbox = sandbox();
    sandbox.run("build old.dot -o old.gmap");
    for source in ["old.dot", "old.gmap"] {
        sandbox.run(&format!("build {source} -o m.gmap --hide gone"));
        assert_eq!(sandbox.json("info m.gmap --json")["nodes"], 4);
        for command in ["layout", "export"] {
            sandbox.run(&format!("{command} {source} -o m.json --hide gone"));
            assert_eq!(list(&sandbox.file_json("m.json"), "nodes").len(), 4);
        }
        assert_eq!(list(&sandbox.json(&format!("render {source} -o m.svg --json --hide gone")), "nodes").len(), 4);
        assert_eq!(sandbox.run(&format!("metrics {source} -o - --hide gone")).lines().count(), 5);
        sandbox.run(&format!("publish {source} -o m.html --hide gone"));
    }
}

#[test]
fn a_diff_is_listed_and_written() {
    let sandbox = sandbox();
    let found = sandbox.json("diff old.dot new.dot --json");
    for (field, value) in [
        ("added_nodes", json!(["zip"])),
        ("removed_nodes", json!(["gone"])),
        ("changed_nodes", json!(["net"])),
        ("renamed_nodes", json!([])),
        ("added_edges", json!([["app", "zip"]])),
        ("removed_edges", json!([["app", "gone"]])),
        ("changed_edges", json!([["app", "net"]])),
    ] {
        assert_eq!(found[field], value, "{field}");
    }
    assert_eq!(sandbox.json("diff old.dot new.dot --json --hide zip")["added_nodes"], json!([]));
    assert!(sandbox.run("diff old.dot new.dot --text").contains("+ zip"));

    let png = cfg!(feature = "viewer").then_some("d.png --size 300x200 --scale 2");
    for output in
        ["d.gmap", "d.svg --select net --theme dark", "d.html --title T --no-attributes"].into_iter().chain(png)
    {
        sandbox.run(&format!("diff old.dot new.dot -o {output}"));
        assert!(sandbox.path(output.split(' ').next().unwrap()).metadata().unwrap().len() > 0, "{output}");
    }
    sandbox.run("diff old.dot new.dot --output site");
    assert!(sandbox.path("site/index.html").is_file());

    sandbox.run("export d.gmap -o d.json");
    let union = Export(sandbox.file_json("d.json"));
    assert_eq!(["zip", "gone", "net"].map(|id| union.node(id)["diff"].clone()), ["added", "removed", "changed"]);
    assert!(union.node("net")["diff_note"].is_string() && union.0["graph"]["diff_of"].is_string());

    let renamed =
        Sandbox::with(&[("a", "digraph { 1 [label=x] 2 [label=y] }"), ("b", "digraph { 2 [label=x] 1 [label=y] }")]);
    assert_eq!(renamed.json("diff a b --json")["renamed_nodes"], json!([["1", "2"], ["2", "1"]]));
}

#[test]
fn a_map_is_published_as_a_file_or_a_site() {
    let sandbox = sandbox();
    sandbox.run("publish old.dot -o m.htm --title Mine --no-attributes --color attr:size --theme dark --seed 1");
    assert!(sandbox.text("m.htm").contains("<title>Mine</title>"));
    assert!(sandbox.run("publish old.dot -o -").contains("<title>old.dot</title>"));
    sandbox.run("publish old.dot --output site");
    assert!(sandbox.text("site/index.html").starts_with("<!doctype html>"));
}

#[test]
fn regions_are_built_reported_and_named_in_rules() {
    let sandbox = sandbox();
    sandbox.run("build groups.txt -o m.gmap --layout atlas --rank auto --regions community");
    let info = sandbox.json("info m.gmap --json");
    assert_eq!(json!([info["layout"], info["rank"], info["regions"]]), json!(["atlas", "auto", "community"]));

    sandbox.run("export m.gmap -o m.json");
    let export = Export(sandbox.file_json("m.json"));
    let region = &list(&export.0, "regions")[0];
    assert_eq!(json!([region["id"], region["level"], region["parent"]]), json!([0, 0, null]));
    assert_eq!(numbers(&region["outline"][0][0][0]).len(), 2);
    let members = export.nodes().iter().filter(|node| node["regions"][0] == 0).count();
    for (kind, count) in [("region", members), ("outside", export.nodes().len() - members)] {
        let rule = format!("{kind}:{}", region["name"].as_str().unwrap());
        let output = sandbox.command("query m.gmap nodes --json --keep").arg(rule).output().unwrap();
        assert_eq!(list(&serde_json::from_slice(&output.stdout).unwrap(), "nodes").len(), count, "{kind}");
    }

    let view = sandbox.json("render m.gmap -o v.svg --json --color region");
    let label = &view["region_labels"][0];
    assert!(label["id"].is_u64() && label["text"].is_string() && numbers(&label["box"]).len() == 4, "{label}");
    assert!(view["hinted_edges"].is_u64() && numbers(&view["size"]) == [1280.0, 800.0]);

    sandbox.run("build groups.txt -o m.gmap --regions none");
    assert_eq!(sandbox.json("info m.gmap --json")["regions"], "none");
    for regions in ["auto", "cluster", "path", "attr:team"] {
        Sandbox::with(&[("g", super::FOLDERS)]).run(&format!("build g -o m.gmap --regions {regions}"));
    }
}

#[test]
fn a_diagram_has_boxes_curves_and_clusters() {
    let export = Export::of_text(DIAGRAM, "");
    assert_eq!(numbers(&export.node("a")["box"]).len(), 4);
    assert_eq!(list(&export.0["edges"][0], "curve").len() % 3, 1);
    let clusters = list(&export.0, "clusters");
    let fields = |cluster: &Value| json!([cluster["id"], cluster["name"], cluster["parent"]]);
    assert_eq!([fields(&clusters[0]), fields(&clusters[1])], [json!([0, "Outer", null]), json!([1, "Inner", 0])]);
    assert_eq!(numbers(&clusters[0]["box"]).len(), 4);

    let full = sandbox().json("render diagram.dot -o v.svg --full --json");
    assert!(
        list(&full, "nodes").len() == 3 && list(&full, "nodes").iter().all(|node| numbers(&node["box"]).len() == 4)
    );
}

#[test]
fn render_highlights_each_answer() {
    let sandbox = sandbox();
    for (flags, highlighted) in [
        ("why --select gone", "app gone"),
        ("why --select log --select net", "log net"),
        ("only-through --select net", "net tls"),
        ("cycles", "net tls"),
    ] {
        let view = sandbox.json(&format!("render old.dot -o v.svg --json --ask {flags}"));
        let nodes = list(&view, "nodes").iter().filter(|node| node["highlighted"] == true);
        assert_eq!(sorted(&nodes.map(|node| node["id"].clone()).collect()), highlighted, "{flags}");
    }
}

#[test]
fn like_keeps_positions_and_may_name_the_output() {
    let sandbox = sandbox();
    let export = || Export(sandbox.json("export m.gmap -o -"));
    sandbox.run("build old.dot -o m.gmap --layout force");
    let before = export();
    sandbox.run("build new.dot -o m.gmap --like m.gmap --seed 5");
    let bounds = numbers(&before.0["bounds"]);
    for placed in [export(), Export(sandbox.json("layout new.dot -o - --like m.gmap"))] {
        assert!(distance(xy(before.node("log")), xy(placed.node("log"))) <= 0.02 * (bounds[2] - bounds[0]));
    }
    for line in
        ["render new.dot -o v.svg", "publish new.dot -o p.html", "export new.dot -o e.json", "layout new.dot -o -"]
    {
        sandbox.run(&format!("{line} --like old.dot"));
    }
}

#[test]
fn standard_output_takes_each_format() {
    let sandbox = sandbox();
    for (line, start) in [
        ("layout old.dot -o -", "{"),
        ("layout old.dot -o - --to json", "{"),
        ("layout old.dot -o - --to dot", "digraph"),
        ("render old.dot -o -", "<?xml"),
        ("render old.dot -o - --to svg", "<?xml"),
    ] {
        assert!(sandbox.run(line).starts_with(start), "{line}");
    }
    let bytes = |line: &str| sandbox.command(line).output().unwrap().stdout;
    assert!(bytes("build old.dot -o -").starts_with(b"\x89GMAP"));
    assert!(!cfg!(feature = "viewer") || bytes("render old.dot -o - --to png").starts_with(b"\x89PNG"));
}

#[test]
fn each_new_reading_flag_is_taken() {
    let lock = "[[package]]\nname = \"a\"\nversion = \"1.0.0\"\ndependencies = [\"b\"]\n\
                [[package]]\nname = \"b\"\nversion = \"2.0.0\"\n";
    let two = "digraph { a [name=Ay]; a -> b } digraph { b -> c }";
    let sandbox = Sandbox::with(&[("two.dot", two), ("Cargo.lock", lock)]);
    let read = Export(sandbox.json("layout two.dot -o - --graph all --label name --reverse"));
    assert_eq!((&read.node("a")["label"], read.edges()), (&json!("Ay"), vec![(1, 0), (2, 1)]));

    assert_eq!(sandbox.json("query . why b@2.0.0 --json --format cargo-lock")["ways"], json!([["a", "b"]]));
    let package = Export(sandbox.json("layout . -o -")).node("a").clone();
    assert_eq!(json!([package["name"], package["version"], package["kind"]]), json!(["a", "1.0.0", "project"]));
    for (format, file) in [
        ("sif", "inputs/sif-middle-column-is-relation.sif"),
        ("lgl", "inputs/igraph-lgl-weighted.lgl"),
        ("tgf", "inputs/trivial-graph-format.tgf"),
        ("gdf", "inputs/gephi-gdf.gdf"),
        ("matrix", "inputs/boolean-matrix.csv"),
        ("uv-lock", "packages/uv.lock"),
        ("json", "packages/package-lock.json"),
        ("json", "packages/cyclonedx.json"),
        ("json", "packages/spdx.json"),
    ] {
        std::fs::copy(format!("{}/tests/fixtures/{file}", env!("CARGO_MANIFEST_DIR")), sandbox.path("file")).unwrap();
        assert!(sandbox.json(&format!("info file --json --format {format}"))["edges"].as_u64() > Some(0), "{file}");
    }
}

#[test]
fn exit_codes_tell_bad_input_from_bad_usage() {
    let sandbox = sandbox();
    for (line, code) in [
        ("query old.dot why nothing", 1),
        ("query old.dot nodes --keep nothing", 1),
        ("query old.dot nodes --sum nothing", 1),
        ("diff old.dot missing.dot --text", 1),
        ("publish old.dot -o m.png", 1),
        ("query old.dot why", 2),
        ("query old.dot roots --depth 1", 2),
        ("query old.dot nodes --hide pattern:(", 2),
        ("diff old.dot new.dot --text --json", 2),
    ] {
        assert!(!sandbox.fail(line, code).is_empty());
    }
    std::fs::write(sandbox.path("large.txt"), edge_list(&grid(250))).unwrap();
    let refused = sandbox.command("build large.txt -o m.gmap").env("GRAPHMAPS_MEMORY", "0.001").output().unwrap();
    assert_eq!(refused.status.code(), Some(1));
}

/// It is enough that the line is understood, and fails only for want of a display.
#[cfg(target_os = "linux")]
#[test]
fn the_lines_that_open_the_window_are_understood() {
    let sandbox = sandbox();
    for line in
        ["diff old.dot new.dot", "new.dot --like old.dot --hide log --keep-edges attr:kind --regions none --reverse"]
    {
        let output = sandbox.command(line).env_remove("DISPLAY").env_remove("WAYLAND_DISPLAY").output().unwrap();
        let cause = if cfg!(feature = "viewer") { "display" } else { "viewer" };
        assert!(output.status.code() == Some(1) && String::from_utf8_lossy(&output.stderr).contains(cause), "{line}");
    }
}

#[cfg(not(feature = "viewer"))]
#[test]
fn without_the_viewer_a_png_is_refused_with_the_cause() {
    let sandbox = sandbox();
    assert!(sandbox.fail("render old.dot -o v.png", 1).contains("`viewer` feature"));
    assert!(!sandbox.path("v.png").exists());
}
