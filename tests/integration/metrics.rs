//! `graphmaps metrics`.

use crate::common::*;

fn columns(sandbox: &Sandbox, line: &str) -> std::collections::HashMap<String, Vec<String>> {
    sandbox.run(&format!("metrics {line} -o m.csv"));
    let mut table = csv::Reader::from_path(sandbox.path("m.csv")).unwrap();
    let rows: Vec<_> = table.records().map(Result::unwrap).collect();
    table
        .headers()
        .unwrap()
        .iter()
        .enumerate()
        .map(|(at, name)| (name.to_owned(), rows.iter().map(|row| row[at].to_owned()).collect()))
        .collect()
}

fn assert_close(found: &[String], expected: &[f64], what: &str) {
    assert_eq!(found.len(), expected.len());
    for (found, expected) in found.iter().zip(expected) {
        assert!(
            (found.parse::<f64>().unwrap() - expected).abs() <= 1e-6 * expected.abs(),
            "{what}: {found}, not {expected}"
        );
    }
}

#[test]
fn each_metric_on_a_graph_small_enough_to_work_out() {
    // A triangle with a tail, a repeated edge, and a node alone.
    let found = columns(&Sandbox::with(&[("g.dot", "graph { a -- b -- c -- a; c -- d -- c; e }")]), "g.dot");
    for (name, expected) in [
        ("degree", [2.0, 2.0, 4.0, 2.0, 0.0]),
        ("betweenness", [0.0, 0.0, 2.0, 0.0, 0.0]),
        ("closeness", [0.5625, 0.5625, 0.75, 0.45, 0.0]),
        ("eccentricity", [2.0, 2.0, 1.0, 2.0, 0.0]),
        ("coreness", [2.0, 2.0, 2.0, 1.0, 0.0]),
        ("clustering", [1.0, 1.0, 1.0 / 3.0, 0.0, 0.0]),
        ("clique", [3.0, 3.0, 3.0, 2.0, 1.0]),
    ] {
        assert_close(&found[name], &expected, name);
    }
    let found = columns(&Sandbox::with(&[("g.txt", "a b\n")]), "g.txt --metrics pagerank");
    assert_eq!(found.len(), 2);
    assert_close(&found["pagerank"], &[1.0 / 2.85, 1.85 / 2.85], "pagerank");
}

#[test]
fn ids_that_a_spreadsheet_would_run_stay_text() {
    let found = columns(
        &Sandbox::with(&[("g.dot", r#"graph { "=1+1" "@x" "+y" "-z" -3 "a,\"b\"" }"#)]),
        "g.dot --metrics degree",
    );
    assert_eq!(found["id"], ["'=1+1", "'@x", "'+y", "'-z", "-3", "a,\"b\""]);
}

#[test]
fn on_a_large_graph_costly_metrics_are_close_estimates_and_say_so() {
    let sandbox = Sandbox::with(&[("g.txt", &edge_list(&grid(150)))]);
    let notes = sandbox.command("metrics g.txt -o m.csv --metrics closeness,coreness").output().unwrap().stderr;
    assert!(
        String::from_utf8_lossy(&notes).contains("closeness is an estimate")
            && !String::from_utf8_lossy(&notes).contains("coreness")
    );
    // From a corner, the mean distance is about one side.
    let corner: f64 = sandbox.text("m.csv").lines().nth(1).unwrap().split(',').nth(1).unwrap().parse().unwrap();
    assert!((corner * 149.0 - 1.0).abs() < 0.02, "{corner}");
}

#[test]
#[ignore = "needs ../shared/graphs and networkx"]
fn exact_metrics_agree_with_networkx() {
    for name in ["large/Caltech36.gml", "tools/gephi-lesmis.gexf"] {
        let sandbox = Sandbox::with(&[]);
        std::fs::copy(shared_graphs().join(name), sandbox.path("graph")).unwrap();
        sandbox.run("layout graph -o graph.json");
        let script = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/networkx_metrics.py");
        let output = std::process::Command::new("/usr/bin/python3")
            .arg(script)
            .arg(sandbox.path("graph.json"))
            .output()
            .unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        let expected: serde_json::Value = serde_json::from_slice(&output.stdout).unwrap();
        let found = columns(&sandbox, "graph");
        assert_eq!(found.len(), 9);
        for (metric, values) in found.iter().filter(|(metric, _)| *metric != "id") {
            assert_close(values, &numbers(&expected[metric]), metric);
        }
    }
}
