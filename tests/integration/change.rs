//! `--like` and `graphmaps diff`.

use std::collections::HashMap;

use serde_json::{Value, json};

use crate::common::{
    Sandbox, boxes_overlap, distance, edge_list, list, numbers, planted, scale_free, shared_graphs, xy,
};

/// The exports of the files `old` and `new`, of which the second is built like the first.
fn like(sandbox: &Sandbox, options: &str) -> [Value; 2] {
    sandbox.run(&format!("build old -o old.gmap {options}"));
    sandbox.run(&format!("build new -o new.gmap --like old.gmap {options}"));
    sandbox.run("check new.gmap");
    ["old", "new"].map(|name| sandbox.json(&format!("export {name}.gmap -o -")))
}

fn positions(map: &Value) -> HashMap<&str, (f64, f64)> {
    list(map, "nodes").iter().map(|node| (node["id"].as_str().unwrap(), xy(node))).collect()
}

fn width(map: &Value) -> f64 {
    let all = || list(map, "nodes").iter().map(|node| xy(node).0);
    all().fold(f64::MIN, f64::max) - all().fold(f64::MAX, f64::min)
}

fn assert_old_nodes_stay([old, new]: &[Value; 2]) {
    let (before, now) = (positions(old), positions(new));
    let moves: Vec<f64> = before.iter().filter_map(|(id, &was)| Some(distance(was, *now.get(id)?))).collect();
    let still = moves.iter().filter(|&&length| length < 0.02 * width(old)).count();
    assert!(now.len() > moves.len() && still * 100 >= moves.len() * 99, "{still} of {}", moves.len());
}

/// `edges`, and those without every tenth node, which thus is new.
fn growing(edges: &[(usize, usize)]) -> Sandbox {
    let old: Vec<_> = edges.iter().copied().filter(|&(a, b)| a % 10 != 9 && b % 10 != 9).collect();
    Sandbox::with(&[("old", &edge_list(&old)), ("new", &edge_list(edges))])
}

#[test]
fn old_nodes_stay_and_new_ones_settle_near_a_neighbour_in_every_layout() {
    for (nodes, layout) in
        [(1500, "atlas"), (40, "atlas"), (400, "force"), (300, "stress"), (400, "cores"), (120, "layered")]
    {
        let maps = like(&growing(&scale_free(nodes, 2, 3)), &format!("--layout {layout}"));
        assert_old_nodes_stay(&maps);
        let (before, now) = (positions(&maps[0]), positions(&maps[1]));
        let mut nearest = HashMap::new();
        for edge in list(&maps[1], "edges") {
            let ends = ["source", "target"].map(|end| edge[end].as_str().unwrap());
            for end in ends {
                let length: &mut f64 = nearest.entry(end).or_insert(f64::MAX);
                *length = length.min(distance(now[ends[0]], now[ends[1]]));
            }
        }
        let mean = |lengths: Vec<f64>| lengths.iter().sum::<f64>() / lengths.len() as f64;
        let of_new =
            mean(nearest.iter().filter(|(id, _)| !before.contains_key(*id)).map(|(_, &length)| length).collect());
        let length =
            |edge: &Value| distance(before[edge["source"].as_str().unwrap()], before[edge["target"].as_str().unwrap()]);
        let usual = mean(list(&maps[0], "edges").iter().map(length).collect());
        // In rows, the nearest is a row away at best.
        assert!(
            of_new < if layout == "layered" { usual } else { 0.75 * usual },
            "{layout}: {of_new} to the nearest neighbour, where an edge is {usual} long"
        );
    }
}

#[test]
fn the_edges_of_cores_keep_their_bends() {
    let mut edges = planted(4, 30);
    edges.extend((0..60).map(|leaf| (leaf, 120 + leaf)));
    let [old, new] = like(&growing(&edges), "--layout cores");
    let bends = |edge: &Value| ["source", "target", "bends"].map(|name| edge[name].clone());
    let kept: Vec<_> = list(&new, "edges").iter().map(bends).collect();
    assert!(list(&old, "edges").iter().any(|edge| !list(edge, "bends").is_empty()));
    assert!(list(&old, "edges").iter().all(|edge| kept.contains(&bends(edge))));
}

#[test]
fn new_nodes_in_rows_keep_edges_pointing_down() {
    let [_, new] = like(&growing(&scale_free(100, 2, 5)), "--layout layered");
    let at = positions(&new);
    let edges = list(&new, "edges");
    let points_down = |edge: &&Value| at[edge["source"].as_str().unwrap()].1 > at[edge["target"].as_str().unwrap()].1;
    assert!(edges.iter().filter(points_down).count() * 100 >= edges.len() * 95);
}

#[test]
fn regions_keep_their_names_and_tints() {
    let sandbox = growing(&planted(8, 100));
    let maps = like(&sandbox, "");
    assert_old_nodes_stay(&maps);
    let [old, new] = maps.each_ref().map(|map| {
        let name = |node: &Value| Some(map["regions"][node["regions"][0].as_u64()? as usize]["name"].clone());
        list(map, "nodes").iter().map(|node| (node["id"].to_string(), name(node))).collect::<HashMap<_, _>>()
    });
    assert!(old.iter().filter(|&(id, name)| name.is_some() && new[id] == *name).count() * 100 >= old.len() * 95);
    // A name is written in its region's tint.
    let [old, new] = ["old", "new"].map(|name| {
        let picture = sandbox.run(&format!("render {name}.gmap -o -"));
        let drawn = sandbox.json(&format!("render {name}.gmap -o view.svg --json"));
        let color = |name: &Value| {
            let end = format!(">{}</text>", name["text"].as_str().unwrap());
            let text = picture.lines().find(|line| line.contains(&end)).unwrap();
            (end, text.split("fill=\"").nth(1).unwrap()[..7].to_owned())
        };
        list(&drawn, "region_labels").iter().map(color).collect::<HashMap<_, _>>()
    });
    assert!(old.len() >= 6 && old == new, "{old:?} {new:?}");
}

#[test]
fn a_diagram_keeps_its_boxes_and_curves_and_new_ones_go_round() {
    let diagram = |edges: &[(usize, usize)]| {
        let members = if edges.iter().any(|edge| edge.0 == 39) { "n0 n1 n9 n29" } else { "n0 n1" };
        let edges: String = edges.iter().map(|(a, b)| format!("n{a} -> n{b};")).collect();
        format!("digraph {{ node [shape=box]; subgraph cluster_a {{ label=Core; {members} }} {edges} }}")
    };
    let mut edges = scale_free(40, 2, 1);
    edges.dedup();
    let old: Vec<_> = edges.iter().copied().filter(|&(a, b)| a % 10 != 9 && b % 10 != 9).collect();
    let maps = like(&Sandbox::with(&[("old", &diagram(&old)), ("new", &diagram(&edges))]), "");
    assert_old_nodes_stay(&maps);
    let boxes: Vec<(&Value, Vec<f64>)> =
        list(&maps[1], "nodes").iter().map(|node| (&node["id"], numbers(&node["box"]))).collect();
    for (id, own) in &boxes {
        assert!(boxes.iter().all(|(other, rect)| other == id || !boxes_overlap(own, rect)), "{id}");
    }
    let cluster = numbers(&maps[1]["clusters"][0]["box"]);
    let inside: Vec<_> = boxes.iter().filter(|(_, rect)| boxes_overlap(&cluster, rect)).map(|(id, _)| *id).collect();
    assert_eq!(inside, ["n0", "n1", "n9", "n29"]);
    let mut kept = 0;
    for edge in list(&maps[1], "edges") {
        kept += usize::from(list(&maps[0], "edges").iter().any(|old| old["curve"] == edge["curve"]));
        let points: Vec<Vec<f64>> = list(edge, "curve").iter().map(numbers).collect();
        for (piece, step) in points.windows(4).step_by(3).flat_map(|piece| (0..=50).map(move |step| (piece, step))) {
            let t = f64::from(step) / 50.0;
            let s = 1.0 - f64::from(step) / 50.0;
            let at = |axis: usize| {
                s * s * s * piece[0][axis]
                    + 3.0 * s * t * (s * piece[1][axis] + t * piece[2][axis])
                    + t * t * t * piece[3][axis]
            };
            let is_crossed = |(id, rect): &(&Value, Vec<f64>)| {
                **id != edge["source"]
                    && **id != edge["target"]
                    && (rect[0] + 1.0..rect[2] - 1.0).contains(&at(0))
                    && (rect[1] + 1.0..rect[3] - 1.0).contains(&at(1))
            };
            assert!(!boxes.iter().any(is_crossed), "{edge}");
        }
    }
    assert!(kept * 2 > old.len(), "{kept} of {}", old.len());
}

#[test]
fn dots_that_gain_shapes_become_a_diagram_if_that_moves_nothing() {
    for (shape, fits) in [("shape=box", true), ("shape=box, width=30", false)] {
        let edges = "a -> {b c}; b -> d";
        let (old, new) = (format!("digraph {{ {edges} }}"), format!("digraph {{ node [{shape}]; {edges}; c -> e }}"));
        let maps = like(&Sandbox::with(&[("old", &old), ("new", &new)]), "");
        assert_old_nodes_stay(&maps);
        assert_eq!(maps.map(|map| map["edges"][0]["curve"].is_array()), [false, fits]);
    }
}

#[test]
fn like_takes_a_graph_too_and_copes_with_any_overlap() {
    let sandbox = growing(&scale_free(200, 2, 2));
    assert_old_nodes_stay(&["layout old -o -", "layout new -o - --like old"].map(|line| sandbox.json(line)));
    assert_old_nodes_stay(&["export old -o -", "export new -o - --like old"].map(|line| sandbox.json(line)));
    for (name, text) in [("one", "n0 x\n"), ("none", "x y\n"), ("islands", "n0 n1\nn1 n2\nn2 n3\nn3 n4\nx y\nz z\n")] {
        std::fs::write(sandbox.path(name), text).unwrap();
        for line in
            [format!("new --like {name}"), format!("{name} --like new"), format!("{name} --like new --layout layered")]
        {
            sandbox.run(&format!("build {line} -o map.gmap"));
            sandbox.run("check map.gmap");
        }
    }
    assert!(sandbox.fail("build new -o map.gmap --like none", 0).contains("shares no node"));
}

#[test]
#[ignore = "needs ../shared/graphs"]
fn real_maps_stay_when_a_tenth_is_new() {
    for name in [
        "large/composers.json",
        "large/b100.dot",
        "tools/cargodepgraph-backend.dot",
        "tools/sbt-spark.dot",
        "tools/depcruiser-focus.dot",
    ] {
        let sandbox = Sandbox::with(&[]);
        std::fs::copy(shared_graphs().join(name), sandbox.path("new")).unwrap();
        let all = sandbox.json("query new nodes --json");
        let rules = list(&all, "nodes").iter().step_by(10).map(|id| format!("--hide=id:{}", id.as_str().unwrap()));
        assert!(sandbox.command("build new -o old.gmap").args(rules).output().unwrap().status.success());
        sandbox.run("build new -o new.gmap --like old.gmap");
        sandbox.run("check new.gmap");
        assert_old_nodes_stay(&["old", "new"].map(|name| sandbox.json(&format!("export {name}.gmap -o -"))));
    }
}

fn lock_file(packages: &[(&str, &str, &str)]) -> String {
    let table = |(name, version, needs): &(&str, &str, &str)| {
        format!("[[package]]\nname = '{name}'\nversion = '{version}'\ndependencies = [{needs}]\n")
    };
    packages.iter().map(table).collect()
}

fn upgrade() -> Sandbox {
    let old = [
        ("app", "1.0.0", "'log', 'syn', 'time'"),
        ("log", "0.4.1", ""),
        ("syn", "1.0.5", "'log'"),
        ("time", "0.1.0", ""),
    ];
    let new = [
        ("app", "1.0.0", "'log', 'syn 2.0.0', 'syn 1.0.9'"),
        ("log", "0.5.0", ""),
        ("syn", "2.0.0", ""),
        ("syn", "1.0.9", "'log'"),
    ];
    Sandbox::with(&[("old", &lock_file(&old)), ("new", &lock_file(&new))])
}

#[test]
fn a_package_stays_itself_when_its_version_changes() {
    let sandbox = upgrade();
    let expected = json!({
        "added_nodes": ["syn@2.0.0"], "removed_nodes": ["time"], "changed_nodes": ["log", "syn@1.0.9"],
        "added_edges": [["app", "syn@2.0.0"]], "removed_edges": [["app", "time"]], "changed_edges": [],
        "renamed_nodes": [["syn", "syn@1.0.9"]], "changed_versions": ["log", "syn@1.0.9"], "brought_by": [],
    });
    assert_eq!(sandbox.json("diff old new --json"), expected);
    let lines = [
        "Nodes: 1 added (syn 2.0.0), 1 removed (time), 2 changed (log, syn 1.0.9). Edges: 1 added, 1 removed.",
        "Changed versions (2):",
        "~ log  version 0.4.1 → 0.5.0",
        "~ syn 1.0.9  version 1.0.5 → 1.0.9",
        "Other additions (1):",
        "+ syn 2.0.0  2.0.0",
        "Removed (1):",
        "- time  0.1.0",
        "Edges (2):",
        "+ app -> syn 2.0.0",
        "- app -> time",
    ];
    assert_eq!(sandbox.run("diff old new --text").lines().filter(|line| !line.is_empty()).collect::<Vec<_>>(), lines);
    let [old, new] = like(&sandbox, "");
    assert!(distance(positions(&old)["syn"], positions(&new)["syn@1.0.9"]) < 0.02 * width(&old));
}

#[test]
fn a_filter_is_about_both_graphs_as_one() {
    let sandbox = upgrade();
    let changes = |rules: &str| {
        sandbox.run(&format!("diff old new --text {rules}")).lines().skip(1).collect::<Vec<_>>().join("; ")
    };
    assert_eq!(changes("--keep attr:version=2.0.0"), "+ syn 2.0.0  2.0.0");
    assert_eq!(changes("--keep attr:version=0.5.0"), "; Changed versions (1):; ~ log  version 0.4.1 → 0.5.0");
    assert_eq!(changes("--hide syn --hide log"), "- time  0.1.0; - app -> time");
    assert_eq!(sandbox.json("diff old new --json --keep time -o both.gmap")["renamed_nodes"], json!([]));
    assert_eq!(sandbox.json("info both.gmap --json")["nodes"], 1);
}

#[test]
fn nodes_are_matched_by_what_stays_the_same() {
    let changes = |old: &str, new: &str| {
        let sandbox =
            Sandbox::with(&[("old", &format!("digraph {{ {old} }}")), ("new", &format!("digraph {{ {new} }}"))]);
        sandbox.run("diff old new -o both.gmap");
        sandbox.run("check both.gmap");
        sandbox.run("diff old new --text").lines().skip(1).collect::<Vec<_>>().join("; ")
    };
    // A tool has numbered its nodes anew.
    assert_eq!(changes("0 [label=a]; 1 [label=b]; 2 [label=c]; 1 -> 2", "0 [label=b]; 1 [label=c]; 0 -> 1"), "- a (0)");
    // The version is a part of the id, or only looks like one.
    assert_eq!(
        changes(r#"app -> "x:y:jar:1.2:test""#, r#"app -> "x:y:jar:1.3:test""#),
        "; Changed versions (1):; ~ x:y:jar:1.3:test  label x:y:jar:1.2:test → x:y:jar:1.3:test"
    );
    assert_eq!(changes(r#"app; "part 1.2""#, r#"app; "part 1.3""#), "+ part 1.3; - part 1.2");
    // Files of one name in two folders are two files.
    assert_eq!(changes(r#"app; "a/x" [label=x]"#, r#"app; "b/x" [label=x]"#), "+ x (b/x); - x (a/x)");
    assert_eq!(
        changes("a -> b [w=1]; a -> b [w=2]; a [k=1]", "a -> b [w=2]; a -> b [w=3]; a"),
        "~ a  k 1 → none; ~ a -> b  w 1 → 3"
    );
}

#[test]
fn a_diff_takes_pipes_and_marks_changes_by_more_than_colour() {
    let sandbox = upgrade();
    let line = format!("{} diff <(cat old) <(cat new) -o both.gmap --json", env!("CARGO_BIN_EXE_graphmaps"));
    let output = std::process::Command::new("bash").args(["-c", &line]).current_dir(sandbox.0.path()).output().unwrap();
    assert_eq!(serde_json::from_slice::<Value>(&output.stdout).unwrap()["removed_nodes"], json!(["time"]));
    let both = sandbox.json("export both.gmap -o -");
    let marks: Vec<_> = list(&both, "nodes").iter().map(|node| node["diff"].as_str().unwrap_or("")).collect();
    assert_eq!(marks, ["", "changed", "added", "changed", "removed"]);
    assert!(sandbox.run("render both.gmap -o -").contains("stroke-dasharray"));
    assert!(!sandbox.run("diff new new -o -").contains("stroke-dasharray"));
    assert!(sandbox.fail("diff old new -o both.txt", 1).contains(".gmap, .png, .svg, .pdf or .html"));
}

#[test]
fn from_afar_each_region_counts_its_changes() {
    let picture = growing(&planted(8, 100)).run("diff old new -o -");
    let counts = picture.split(">+").skip(1).map(|rest| rest.split('<').next().unwrap().parse::<usize>().unwrap());
    assert!(counts.clone().count() >= 6 && (60..=90).contains(&counts.sum::<usize>()));
}
