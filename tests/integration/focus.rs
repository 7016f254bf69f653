//! The focus diagram, and how much of a selection the map draws in full.

use std::process::Command;

use serde_json::Value;

use crate::common::{Sandbox, list, numbers, shared_graphs};

/// Three folders in layers. One edge leads back up, and `core` has two folders of its own.
fn project() -> String {
    let folders = ["ui", "core/text", "core/disk", "base"];
    let file = |folder: usize, number: usize| format!("\"app/{}/f{}.py\"", folders[folder], number % 30);
    let mut lines = vec![format!("{} -> {}", file(3, 7), file(0, 2))];
    for (folder, number) in (0..4).flat_map(|folder| (0..30).map(move |number| (folder, number))) {
        lines.extend((number > 0).then(|| format!("{} -> {}", file(folder, number), file(folder, number / 2))));
        lines
            .extend((folder < 3 && number < 9).then(|| format!("{} -> {}", file(folder, number), file(folder + 1, 0))));
    }
    format!("digraph {{\n{}\n}}", lines.join("\n"))
}

fn texts(diagram: &Value) -> Vec<&str> {
    let mut boxes = Vec::from_iter(list(diagram, "boxes"));
    boxes.sort_by_key(|own| numbers(&own["box"])[1] as i64);
    boxes.into_iter().map(|own| own["text"].as_str().unwrap()).collect()
}

fn agrees_with_networkx(source: Option<&str>) {
    let script = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/networkx_diagrams.py");
    let output = Command::new("/usr/bin/python3").args([script, env!("CARGO_BIN_EXE_graphmaps")]).args(source).output();
    let output = output.unwrap();
    assert!(output.status.success(), "{source:?}: {}", String::from_utf8_lossy(&output.stderr));
}

#[test]
fn counts_and_cycles_agree_with_networkx_on_random_projects() {
    agrees_with_networkx(None);
}

#[test]
fn counts_and_cycles_agree_with_networkx_on_the_example() {
    agrees_with_networkx(Some("example:"));
}

#[test]
#[ignore = "needs ../shared/graphs"]
fn counts_and_cycles_agree_with_networkx_on_public_graphs() {
    for name in ["large/windows-dll-deps.dot", "large/Caltech36.gml"] {
        agrees_with_networkx(shared_graphs().join(name).to_str());
    }
}

#[test]
fn the_whole_graph_is_its_folders_in_layers_with_the_edge_that_closes_their_cycle() {
    let sandbox = Sandbox::with(&[("app.dot", &project())]);
    let diagram = sandbox.json("render app.dot --diagram -o a.svg --json");
    assert_eq!(texts(&diagram), ["ui", "core", "base"]);
    assert_eq!(diagram["cycle_edges"], serde_json::json!([["app/base/f7.py", "app/ui/f2.py"]]));
    assert!(sandbox.text("a.svg").contains("Red arrows close a cycle."));

    let opened = sandbox.json("render app.dot --diagram --unfold core -o a.svg --json");
    assert_eq!(texts(&opened), ["ui", "text", "disk", "base"]);
    assert_eq!(opened["cycle_edges"], diagram["cycle_edges"]);
    for name in ["disk", "core/disk", "app/core/disk"] {
        let deeper = sandbox.json(&format!("render app.dot --diagram --unfold {name} -o a.svg --json"));
        let texts = texts(&deeper);
        assert!(texts.len() == 33 && texts.contains(&"text") && texts.contains(&"f29.py"), "{name}: {texts:?}");
    }
    assert_eq!(sandbox.json("render app.dot --diagram --unfold cor… -o a.svg --json"), opened);
    let output = sandbox.command("render app.dot --diagram --select app/ui/f20.py --unfold base -o a.svg").output();
    assert!(String::from_utf8_lossy(&output.unwrap().stderr).contains("no node of `base` to unfold"));
    let refusal = sandbox.fail("render app.dot --diagram --unfold disc -o a.svg", 1);
    assert!(refusal.contains("there is no region `disc`") && refusal.contains("`core`"), "{refusal}");
}

#[test]
fn a_filter_takes_its_nodes_and_their_cycles_out() {
    let sandbox = Sandbox::with(&[("app.dot", &project())]);
    sandbox.run("build app.dot -o app.gmap");
    let diagram = sandbox.json("render app.gmap --diagram --hide app/base/f7.py -o a.svg --json");
    let nodes: usize = list(&diagram, "boxes").iter().map(|own| list(own, "nodes").len()).sum();
    assert_eq!((nodes, list(&diagram, "arrows").len(), list(&diagram, "cycle_edges").len()), (119, 2, 0));
}

#[test]
fn a_diff_has_a_diagram_too() {
    let sandbox = Sandbox::with(&[("old.dot", "digraph { a -> b }"), ("new.dot", "digraph { a -> c }")]);
    sandbox.run("diff old.dot new.dot --diagram -o out.dot");
    let dot = sandbox.text("out.dot");
    assert_eq!(["change=added", "change=removed"].map(|change| dot.matches(change).count()), [2, 2], "{dot}");
    assert!(sandbox.fail("diff old.dot new.dot --diagram -o out.html", 1).contains("a diagram's name must end in"));
}

#[test]
fn clusters_fold_where_a_map_has_no_regions() {
    let text =
        "digraph { subgraph cluster_a { label=Outer; a; subgraph cluster_b { label=Inner; b -> c } } a -> b; c -> d }";
    let sandbox = Sandbox::with(&[("g.dot", text)]);
    let shown =
        |flags: &str| texts(&sandbox.json(&format!("render g.dot --diagram {flags} -o a.svg --json"))).join(" ");
    assert_eq!([shown(""), shown("--unfold Outer"), shown("--unfold Inner")], ["Outer d", "a Inner d", "a b c d"]);
}

#[test]
fn a_large_graph_without_regions_or_clusters_is_folded_by_its_communities() {
    let leaves = (0..120).map(|leaf| format!("hub{} -- leaf{leaf}; ", leaf % 3));
    let text = format!("graph {{ {} hub0 -- hub1 -- hub2; alone }}", leaves.collect::<String>());
    let sandbox = Sandbox::with(&[("g.dot", &text)]);
    let diagram = sandbox.json("render g.dot --regions none --diagram -o a.svg --json");
    let mut shown = texts(&diagram);
    shown.sort_unstable();
    assert_eq!(shown, ["alone", "around hub0", "around hub1", "around hub2"]);
    assert_eq!(list(&diagram, "arrows").len(), 2);
}

#[test]
fn graphviz_reads_the_dot_of_a_diagram_with_its_counts() {
    let sandbox = Sandbox::with(&[("app.dot", &project().replace("app/ui", r#"app/u\"i"#))]);
    sandbox.run("render app.dot --diagram --unfold core -o out.dot");
    let output = Command::new("dot").arg("-Tjson0").arg(sandbox.path("out.dot")).output().unwrap();
    assert!(output.stderr.is_empty(), "{}", String::from_utf8_lossy(&output.stderr));
    let read: Value = serde_json::from_slice(&output.stdout).unwrap();
    let values = |items: &str, name: &str| {
        let mut values: Vec<&str> = list(&read, items).iter().map(|own| own[name].as_str().unwrap()).collect();
        values.sort_unstable();
        values
    };
    assert_eq!(values("objects", "label"), ["base (30)", "core", "disk (30)", "text (30)", "u\"i (30)"]);
    assert_eq!(values("edges", "edges"), ["1", "9", "9", "9"]);
    assert!(sandbox.fail("render app.dot --diagram -o app.dot", 1).contains("app.dot"));
    assert!(sandbox.fail("render app.dot -o out.dot", 1).contains(".png, .svg or .pdf"));
}

#[test]
fn graphviz_reads_and_shows_a_name_as_it_is() {
    let name = r"src\new &amp; old";
    let graph =
        serde_json::json!({ "nodes": [{ "id": name }, { "id": "b" }], "links": [{ "source": name, "target": "b" }] });
    let sandbox = Sandbox::with(&[("g.json", &graph.to_string())]);
    sandbox.run("render g.json --diagram -o out.dot");
    let output = Command::new("dot").arg("-Tjson").arg(sandbox.path("out.dot")).output().unwrap();
    let read: Value = serde_json::from_slice(&output.stdout).unwrap();
    let node = list(&read, "objects").iter().find(|own| own["node_id"] == name).unwrap();
    assert!(list(node, "_ldraw_").iter().any(|mark| mark["text"] == name), "{node}");
}

#[test]
fn a_title_moves_the_boxes_and_full_gives_them_their_own_size() {
    let sandbox = Sandbox::with(&[("g.dot", "digraph { a -> b }")]);
    let diagram = sandbox.json("render g.dot --diagram --full --title Two -o a.svg --json");
    let first = numbers(&list(&diagram, "boxes").iter().find(|own| own["text"] == "a").unwrap()["box"]);
    assert!((first[3] - first[1] - 25.0).abs() < 0.5 && first[1] > 50.0, "{first:?}");
    let node = list(&diagram, "nodes").iter().find(|node| node["id"] == "a").unwrap();
    assert!(numbers(&node["box"]).iter().zip(&first).all(|(a, b)| (a - b).abs() < 1e-6));
}

#[test]
fn a_hub_shows_all_its_neighbours_but_only_its_strongest_edges_in_full() {
    let edges = (0..150).map(|leaf| format!("hub,n{leaf},{}\n", 1 + leaf));
    let sandbox = Sandbox::with(&[("g.csv", &format!("source,target,weight\n{}", edges.collect::<String>()))]);
    let picture = sandbox.json("render g.csv --select hub -o a.svg --json");
    assert_eq!(list(&picture, "nodes").iter().filter(|node| node["highlighted"] == true).count(), 151);
    assert_eq!(picture["highlighted_edges"], 150);
    let arrowheads = sandbox.text("a.svg").lines().filter(|line| line.contains(r##"fill="#e0620d""##)).count();
    assert_eq!(arrowheads, 36);
    let diagram = sandbox.json("render g.csv --select hub --diagram -o a.svg --json");
    assert_eq!(texts(&diagram)[..2], ["n149", "n148"]);
}
