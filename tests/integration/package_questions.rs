//! Questions and diffs about packages, and checks for CI.

use serde_json::json;

use crate::common::Sandbox;
use crate::packages::fixture;

fn with_fixtures(names: &[&str]) -> Sandbox {
    let sandbox = Sandbox::with(&[]);
    for name in names {
        std::fs::write(sandbox.path(name), fixture(name)).unwrap();
    }
    sandbox
}

fn ask(name: &str, question: &str) -> String {
    with_fixtures(&[name]).run(&format!("query {name} {question}"))
}

/// From entries such as `net 1.0: log 2.0, tls 1.0`. The first is the project.
fn cargo_lock(entries: &[&str]) -> String {
    let package = |(place, entry): (usize, &&str)| {
        let (own, wanted) = entry.split_once(": ").unwrap_or((entry, ""));
        let (name, version) = own.split_once(' ').unwrap();
        let wanted: Vec<&str> = wanted.split(", ").filter(|own| !own.is_empty()).collect();
        let source = if place == 0 { "" } else { "source = 'registry+r'\n" };
        format!("[[package]]\nname = '{name}'\nversion = '{version}'\n{source}dependencies = {wanted:?}\n")
    };
    entries.iter().enumerate().map(package).collect()
}

#[test]
fn answers_about_an_sbom_follow_real_dependencies() {
    assert_eq!(ask("syft-contains-all.spdx.json", "only-through web"), "1 node only through web\n  parser\n");
    assert_eq!(
        ask("syft-contains-all.spdx.json", "why parser"),
        "1 way from the roots to parser\n  . -> app -> web -> parser\n"
    );
    assert!(ask("syft-rootless.cdx.json", "why clib --from shop-image").starts_with("2 ways"));
    assert!(ask("copies.cdx.json", "why tiny@2.1.2").starts_with("2 ways"));
    assert!(ask("same-name-other-group.cdx.json", "why org.one:core").ends_with("shop -> web -> org.one:core\n"));
}

#[test]
fn why_marks_edges_and_starts_anew_at_a_dev_edge() {
    let member = "uv-dev-of-member.uv.lock";
    assert_eq!(ask(member, "why tester"), "1 way from the roots to tester\n  core -> tester (dev)\n");
    assert!(ask(member, "why tester --from core").starts_with("1 way"));
    assert!(ask(member, "why tester --from cli").starts_with("0 ways from cli to tester\nOnly another package's dev"));
    assert!(ask("uv-extra-for-dev.uv.lock", "why turbo").ends_with("app -> client -> turbo (dev, extra fast)\n"));
    assert!(ask("pnpm-lock.yaml", "why native").ends_with("project -> paint -> native (optional)\n"));
    let found: serde_json::Value = serde_json::from_str(&ask("pnpm-lock.yaml", "why host@1.0.0 --json")).unwrap();
    assert_eq!(found["way_marks"], json!([[null, "peer"], ["dev", "peer"]]));
}

/// Against a listing of all simple paths, with cycles through dev edges too.
#[test]
fn only_the_first_edge_of_a_path_is_ever_dev() {
    fn extend(path: Vec<usize>, goal: usize, edges: &[(usize, usize, bool)], found: &mut Vec<Vec<usize>>) {
        let last = path[path.len() - 1];
        if last == goal {
            return found.push(path);
        }
        for &(_, to, _) in edges.iter().filter(|&&(from, to, is_dev)| from == last && !is_dev && !path.contains(&to)) {
            extend([&path[..], &[to]].concat(), goal, edges, found);
        }
    }
    let mut rng = fastrand::Rng::with_seed(3);
    for _ in 0..300 {
        let pairs = (0..7).flat_map(|from| (1..7).map(move |to| (from, to))).filter(|(from, to)| from != to);
        let pairs: Vec<_> = pairs.filter(|&(from, to)| from + 1 == to || rng.f32() < 0.2).collect();
        let edges: Vec<_> = pairs.into_iter().map(|(from, to)| (from, to, rng.f32() < 0.3)).collect();
        let nodes: String = (0..7).map(|node| format!("{node} [name=p{node} kind=project];")).collect();
        let arcs: String = edges
            .iter()
            .map(|&(from, to, is_dev)| format!("{from} -> {to} [kind={}];", if is_dev { "dev" } else { "normal" }))
            .collect();
        let graph = crate::common::read(format!("digraph {{ {nodes} {arcs} }}"));
        let goal = rng.usize(1..7);
        let mut expected = Vec::new();
        extend(vec![0], goal, &edges, &mut expected);
        for &(from, to, _) in edges.iter().filter(|&&(from, _, is_dev)| is_dev && from != goal) {
            extend(vec![from, to], goal, &edges, &mut expected);
        }
        let paths = graph.why(graph.node_at(goal).unwrap(), None, 10_000);
        assert!(paths.shortest.is_sorted_by_key(Vec::len) && paths.count == Some(expected.len() as u64));
        let mut found: Vec<Vec<usize>> =
            paths.shortest.iter().map(|path| path.iter().map(|node| node.index()).collect()).collect();
        found.sort();
        expected.sort();
        assert_eq!(found, expected, "{arcs}");
    }
}

#[test]
fn a_name_matches_as_in_its_ecosystem_or_near_ones_are_offered() {
    assert!(ask("uv-dev-of-member.uv.lock", "why Tester").starts_with("1 way"));
    assert!(ask("poetry.lock", "why PY_SOCKS").starts_with("1 way"));
    assert_eq!(ask("workspaces.package-lock.json", "roots"), "1 node that no other points to\n  root\n");
    assert!(ask("workspaces.package-lock.json", "why @acme/core").starts_with("2 ways"));
    let sandbox = with_fixtures(&["workspaces.package-lock.json", "same-name-other-group.cdx.json"]);
    for (name, offer) in [("core", "`@acme/core`"), ("WEB", "`web`"), ("utli-x", "`util-x`"), ("web@9", "`web@1.0.0`")]
    {
        let error = sandbox.fail(&format!("query workspaces.package-lock.json why {name}"), 1);
        assert!(error.contains(&format!("did you mean {offer}?")), "{error}");
    }
    let error = sandbox.fail("query same-name-other-group.cdx.json why core", 1);
    assert!(error.contains("`org.one:core@2.0`, `org.two:core@2.0`"), "{error}");
}

#[test]
fn a_name_with_several_versions_answers_for_each() {
    let answer = ask("go-mod-graph.txt", "why example.org/text");
    let headings: Vec<&str> = answer.lines().filter_map(|line| line.strip_prefix("1 way from the roots to ")).collect();
    assert_eq!(headings, ["example.org/text@v0.3.0", "example.org/text@v0.4.0"]);
    let sandbox = with_fixtures(&["classic.yarn.lock"]);
    assert_eq!(sandbox.json("query classic.yarn.lock why log --json")["way_count"], 2);
    assert_eq!(sandbox.json("query classic.yarn.lock only-through log --json")["nodes"], json!(["paint"]));
}

#[test]
fn duplicates_say_who_needs_each_version() {
    let lock = cargo_lock(&["app 1.0: net, log 1.10", "net 1.0: log 1.9", "log 1.10", "log 1.9"]);
    let sandbox =
        Sandbox::with(&[("Cargo.lock", &lock), ("tree.dot", r#"digraph { app -> {"a v1.0.0" "a v2.0.0"} }"#)]);
    assert_eq!(
        sandbox.run("query . duplicates"),
        "1 package in several versions\nlog\n  1.9 is needed by net\n  1.10 is needed by app\n"
    );
    let entry = json!({"name": "log", "nodes": ["log@1.9", "log@1.10"], "versions": ["1.9", "1.10"], "needed_by": [["net"], ["app"]]});
    assert_eq!(sandbox.json("query . duplicates --json"), json!({"duplicates": [entry]}));
    assert_eq!(sandbox.json("query tree.dot duplicates --json")["duplicates"][0]["name"], "a");
    let view = sandbox.json("render . -o v.svg --json --ask duplicates");
    assert_eq!(crate::common::list(&view, "nodes").iter().filter(|node| node["highlighted"] == true).count(), 2);

    // Another group or ecosystem makes another package.
    let purls = ["maven/org.one/core@1", "maven/org.two/core@2", "npm/core@3", "pypi/core@4"];
    let components =
        purls.map(|purl| json!({"name": "core", "version": &purl[purl.len() - 1..], "purl": format!("pkg:{purl}")}));
    assert!(
        crate::common::read(json!({"bomFormat": "CycloneDX", "components": components}).to_string())
            .duplicates()
            .is_empty()
    );
}

#[test]
fn a_group_costs_more_than_its_members_singly() {
    let lock = cargo_lock(&[
        "app 1.0: a, b, c",
        "a 1.0: shared, own",
        "b 1.0: shared, log",
        "c 1.0: log",
        "shared 1.0",
        "own 1.0",
        "log 1.0",
    ]);
    let sandbox = Sandbox::with(&[("Cargo.lock", &lock)]);
    let cost = |names: &str| sandbox.json(&format!("query . only-through {names} --json"))["nodes"].clone();
    assert_eq!([cost("a"), cost("b"), cost("a b a")], [json!(["own"]), json!([]), json!(["shared", "own"])]);
}

#[test]
fn a_diff_lists_versions_first_and_then_what_each_dependency_brought() {
    let old =
        cargo_lock(&["app 1.0: net, cli, gone", "net 1.0: log", "cli 1.0: term", "term 1.0", "log 1.0", "gone 1.0"]);
    let new = cargo_lock(&[
        "app 1.0: net, cli, web",
        "net 1.1: log, tls",
        "cli 1.0: term",
        "term 2.0: colour",
        "log 1.0",
        "tls 1.0",
        "colour 1.0",
        "http 1.0: url",
        "url 1.0",
        "web 1.0: http, net",
    ]);
    let sandbox = Sandbox::with(&[("old", &old), ("new", &new)]);
    let text = sandbox.run("diff old new --text");
    let expected = [
        "Changed versions (2):\n~ net  version 1.0 → 1.1\n~ term  version 1.0 → 2.0",
        "New with web (3):\n+ web  1.0\n+ http  1.0\n+ url  1.0",
        "New with net (1):\n+ tls  1.0",
        "New with cli (1):\n+ colour  1.0",
        "Removed (1):\n- gone  1.0",
    ];
    assert_eq!(text.split("\n\n").skip(1).take(5).collect::<Vec<_>>(), expected);
    let found = sandbox.json("diff old new --json");
    assert_eq!(found["changed_versions"], json!(["net", "term"]));
    assert_eq!(found["brought_by"][0], json!({"dependency": "web", "nodes": ["web", "http", "url"]}));
}

#[test]
fn new_ids_or_a_new_tag_add_and_remove_nothing() {
    let sandbox = with_fixtures(&["trivy-scan-1.cdx.json", "trivy-scan-2.cdx.json"]);
    assert_eq!(
        sandbox.run("diff trivy-scan-1.cdx.json trivy-scan-2.cdx.json --text"),
        "No node or edge has changed.\n"
    );
    std::fs::write(sandbox.path("tagged"), fixture("trivy-scan-2.cdx.json").replace("\"shop\"", "\"shop:next\""))
        .unwrap();
    assert!(sandbox.run("diff trivy-scan-1.cdx.json tagged --text").starts_with("Nodes: 1 changed (shop:next).\n"));
}

#[test]
fn only_a_finding_exits_with_3() {
    let lock = cargo_lock(&["app 1.0: net, log 1.0", "net 1.0: log 2.0, tls", "tls 1.0: net", "log 1.0", "log 2.0"]);
    let sandbox = Sandbox::with(&[("Cargo.lock", &lock)]);
    for (question, code) in [
        (". cycles", 3),
        (". cycles --hide tls", 0),
        (". duplicates", 3),
        (". duplicates --hide log", 0),
        (". nodes --keep TLS", 3),
        (". nodes --keep openssl", 0),
        (". cycles --keep openssl", 0),
        (". why tls", 3),
        (". why tls --hide tls", 0),
        (". why app --from net", 0),
        (". why tsl", 1),
        ("missing cycles", 1),
        (". cylces", 2),
    ] {
        sandbox.fail(&format!("query {question} --fail-if-any"), code);
    }
    assert_eq!(sandbox.json("query . nodes --keep openssl --fail-if-any --json"), json!({"nodes": []}));
}

#[test]
fn the_manuals_job_fails_on_each_finding() {
    let manual = include_str!("../../docs/dependencies.md");
    let steps: Vec<&str> = manual.lines().filter_map(|line| line.trim().strip_prefix("- run: graphmaps ")).collect();
    let clean = Sandbox::with(&[("Cargo.lock", &cargo_lock(&["app 1.0: log", "log 1.0"]))]);
    let faulty = cargo_lock(&["app 1.0: log 1.0, openssl", "openssl 1.0: log 2.0, app", "log 1.0", "log 2.0"]);
    let faulty = Sandbox::with(&[("Cargo.lock", &faulty)]);
    assert_eq!(steps.len(), 3);
    for step in steps {
        clean.run(step);
        faulty.fail(step, 3);
    }
}
