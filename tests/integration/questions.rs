//! `graphmaps query` and the filter.

use std::path::Path;
use std::process::Command;

use serde_json::json;

use crate::common::{Sandbox, edge_list, list, planted, shared_graphs};

const APP: &str = r#"digraph {
    app [kib=5]; net [kib=20]; tls [kib=300]; crypto [kib=4000]; log [kib=7, team=core]; tester [label="The Tester"];
    app -> {net log}; net -> {tls log}; tls -> crypto -> log; app -> tester [kind=dev]; tester -> mock -> tester
}"#;

fn agrees_with_networkx(file: Option<&Path>) {
    let script = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/networkx_questions.py");
    let output =
        Command::new("/usr/bin/python3").args([script, env!("CARGO_BIN_EXE_graphmaps")]).args(file).output().unwrap();
    assert!(output.status.success(), "{file:?}: {}", String::from_utf8_lossy(&output.stderr));
}

#[test]
fn answers_agree_with_networkx_on_random_graphs() {
    agrees_with_networkx(None);
}

#[test]
fn answers_agree_with_networkx_on_the_example_and_our_own_lock_file() {
    let sandbox = Sandbox::with(&[("Cargo.lock", include_str!("../../Cargo.lock"))]);
    for source in ["example:", "Cargo.lock"] {
        sandbox.run(&format!("layout {source} -o graph.json --layout cores"));
        agrees_with_networkx(Some(&sandbox.path("graph.json")));
    }
}

#[test]
#[ignore = "needs ../shared/graphs"]
fn answers_agree_with_networkx_on_public_graphs() {
    let sandbox = Sandbox::with(&[]);
    for name in ["large/windows-dll-deps.dot", "tools/sbt-spark.dot"] {
        std::fs::copy(shared_graphs().join(name), sandbox.path("graph")).unwrap();
        sandbox.run("layout graph -o graph.json --layout cores");
        agrees_with_networkx(Some(&sandbox.path("graph.json")));
    }
}

#[test]
fn the_text_says_what_was_found() {
    let sandbox = Sandbox::with(&[("app.dot", APP)]);
    let ask = |question: &str| sandbox.run(&format!("query app.dot {question}"));
    assert_eq!(
        ask("why log"),
        "3 ways from the roots to log\n  app -> log\n  app -> net -> log\n  app -> net -> tls -> crypto -> log\n"
    );
    assert!(
        ask("why log --limit 1")
            .ends_with("  app -> log\nThese are the shortest 1. All ways lie among 5 nodes, which --json lists.\n")
    );
    assert_eq!(ask("only-through net --sum kib"), "2 nodes only through net, with kib 4300 in all\n  tls\n  crypto\n");
    assert_eq!(
        ask("cycles"),
        "1 group of nodes that all reach each other\n2 nodes: The Tester, mock\n  The Tester -> mock -> The Tester\n"
    );
    assert!(
        ask("why mock --hide app")
            .ends_with("No root leads to the cycle of The Tester, so that node stands in for one.\n")
    );
    assert_eq!(ask("reach mock"), "1 node reached from mock\n  The Tester (tester)\n");
}

#[test]
fn each_kind_of_rule_hides_or_keeps() {
    let sandbox = Sandbox::with(&[("app.dot", APP)]);
    let left = |rules: &str| {
        let found = sandbox.json(&format!("query app.dot nodes --json {rules}"));
        list(&found, "nodes").iter().map(|id| id.as_str().unwrap()).collect::<Vec<_>>().join(" ")
    };
    assert_eq!(left("--hide log --hide text:THE --hide pattern:^(m|c)"), "app net tls");
    assert_eq!(left("--keep attr:kib>=20 --keep attr:team=CORE --hide tls"), "net crypto log");
    assert_eq!(left("--keep attr:kib --hide attr:kib!=5"), "app");
    let reached = |rules: &str| sandbox.json(&format!("query app.dot reach app --json {rules}"))["nodes"].clone();
    assert_eq!(reached("--hide-edges attr:kind=dev --hide-edges net->tls"), json!(["net", "log"]));
    assert_eq!(reached("--keep-edges text:dev"), json!(["tester"]));
    sandbox.run("build app.dot -o left.gmap --hide log");
    assert_eq!(sandbox.json("info left.gmap --json")["edges"], 6);
}

#[test]
fn a_rule_can_name_a_region() {
    let sandbox = Sandbox::with(&[("graph.txt", &edge_list(&planted(8, 60)))]);
    let map = sandbox.json("export graph.txt -o -");
    let members = list(&map, "nodes").iter().filter(|node| node["regions"][0] == 0);
    let members: serde_json::Value = members.map(|node| node["id"].clone()).collect();
    let name = map["regions"][0]["name"].as_str().unwrap();
    for rule in [format!("--keep=region:{name}"), format!("--hide=outside:{name}")] {
        let output = sandbox.command("query graph.txt nodes --json").arg(rule).output().unwrap();
        assert_eq!(serde_json::from_slice::<serde_json::Value>(&output.stdout).unwrap()["nodes"], members);
    }
    assert!(sandbox.fail("query graph.txt nodes --hide outside:Atlantis", 0).contains("matches no node"));
    assert!(members.as_array().unwrap().len() > 10);
}

#[test]
fn a_faulty_question_is_refused_with_its_cause() {
    let sandbox = Sandbox::with(&[("app.dot", APP)]);
    for (question, code, cause) in [
        ("why nothing", 1, "no node with the id `nothing`"),
        ("why log --hide log", 1, "the filter hides `log`"),
        ("nodes --keep text:zzz", 1, "would leave no node"),
        ("nodes --hide-edges log", 1, "by its ends"),
        ("only-through net --sum team", 1, "there are `kib`"),
        ("between app", 2, "takes two nodes"),
        ("cycles --depth 2", 2, "--depth goes with `reach` only"),
        ("nodes --hide pattern:(", 2, "unclosed group"),
        ("nodes --hide attr:kib>big", 2, "expected a number"),
    ] {
        let error = sandbox.fail(&format!("query app.dot {question}"), code);
        assert!(error.contains(cause), "{question}: {error}");
    }
    assert!(sandbox.fail("query app.dot nodes --hide lgo", 0).contains("`lgo` matches no node"));
}

#[test]
fn a_chain_or_a_ring_of_a_million_nodes_overflows_no_stack() {
    const NODES: usize = 1_000_000;
    let chain = edge_list(&(1..NODES).map(|node| (node - 1, node)).collect::<Vec<_>>());
    let sandbox = Sandbox::with(&[("chain", &chain), ("ring", &format!("{chain}n{} n0\n", NODES - 1))]);
    let length = |line: &str, pointer: &str| {
        sandbox.json(&format!("{line} --json")).pointer(pointer).unwrap().as_array().unwrap().len()
    };
    for file in ["chain", "ring"] {
        assert_eq!(length(&format!("query {file} why n{}", NODES - 1), "/ways/0"), NODES);
        assert_eq!(length(&format!("query {file} only-through n1"), "/nodes"), NODES - 2);
    }
    assert_eq!(length("query chain cycles", "/cycles"), 0);
    assert_eq!(length("query ring cycles", "/examples/0"), NODES);
    assert_eq!(length("diff chain ring", "/added_edges"), 1);
}

#[test]
fn countless_ways_and_dead_ends_are_cut_short() {
    // Each diamond doubles the ways. In the clique, every beginning leads back only to the one node before it.
    let diamonds: String = (0..70).map(|at| format!("d{at} -> {{l{at} r{at}}} -> d{};", at + 1)).collect();
    let clique: String = (0..30).map(|at| format!("c{at} ")).collect();
    let graph = format!("digraph {{ {diamonds} start -> gate -> goal; gate -> {{{clique}}} -> {{{clique}}} -> gate }}");
    let sandbox = Sandbox::with(&[("graph.dot", &graph)]);
    assert_eq!(sandbox.json("query graph.dot why d40 --json")["way_count"], 1u64 << 40);
    assert!(sandbox.run("query graph.dot why d70").starts_with("At least 100 ways"));
    let found = sandbox.json("query graph.dot why goal --json");
    assert_eq!((&found["ways"], &found["way_count"]), (&json!([["start", "gate", "goal"]]), &json!(null)));
}
