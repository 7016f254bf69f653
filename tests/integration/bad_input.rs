//! Bad input gets a clear error, and never a panic or a graph that is silently wrong.

use crate::common::*;

fn assert_refused(bytes: impl AsRef<[u8]>, cause: &str) {
    let found = refusal(bytes);
    assert!(found.starts_with("input:") && found.contains(cause), "expected `{cause}`, found `{found}`");
}

#[test]
fn syntax_errors_name_the_line_and_column() {
    for (text, place) in [
        ("<graphml>\n<graph>\n <edge source=\"a\"/></graph></graphml>", "input:3:2: this <edge> has no `target`"),
        ("<gexf>\n<graph></gexf>", "input:2:8:"),
        ("graph [\n node [ id 1 ]\n edge [ source ] ]", "input:3:16: expected a value for `source`"),
        ("*Vertices 2\n*Edges\n1 3\n", "input:3:3: expected a vertex number from 1 to 2"),
        ("%%MatrixMarket matrix coordinate pattern general\n2 2 1\n1 x\n", "input:3:3: expected a column from 1 to 2"),
        ("{\"nodes\": [\n  {\"id\": 1,\n   \"x\" 2}]}", "input:3:8: expected `:`"),
        ("source,target\na,b\nc,d,e\n", "input:3:1: this row has 3 cells"),
        ("source,target\na,b\n\"c,d\n", "input:3:1: a quote in this row is never closed"),
    ] {
        let found = refusal(text);
        assert!(found.starts_with(place) && found.ends_with('^'), "expected `{place}`, found `{found}`");
    }
}

#[test]
fn files_that_are_no_graphs() {
    let packed = gzip(edge_list(&scale_free(30_000, 2, 1)).as_bytes());
    assert_refused(&packed[..packed.len() / 2], "gzip data is cut short");
    assert_refused(&packed[..packed.len() - 3], "gzip data is cut short");
    assert_refused(b"\x7fELF\x02\x01\x01\0\0\0\0\0 a b\n", "binary");
    assert_refused(b"PK\x03\x04", "zip archive");
    assert_refused("", "empty");
    assert_refused("# only\n# remarks\n", "no line holds an edge");
    assert_refused("one\ntwo\n", "no line holds an edge");
    assert_refused("<html><body/></html>", "neither GraphML nor GEXF");
    assert_refused(r#"{"name": "a package"}"#, "no list called `nodes`");
    assert_refused("<graphml></graphml>", "holds no graph");
    assert_refused("%%MatrixMarket matrix coordinate pattern general\n2 2 2\n1 2\n", "ends after 1 of its 2 entries");
    for dense in
        ["0 1 0\n1 0 1\n0 1 0\n", "%%MatrixMarket matrix array real general\n1 1\n3\n", "*Vertices 1\n*Matrix\n0\n"]
    {
        assert_refused(dense, "dense matrix");
    }
    assert!(Sandbox::with(&[]).fail("info .", 1).contains("a folder"));
    assert!(try_read("input", "digraph {}", |_| {}).1.contains("no nodes"));
}

#[test]
fn limits_stop_what_would_expand_without_bound() {
    let many = |prefix: &str, count: usize| (0..count).map(|n| format!("{prefix}{n} ")).collect::<String>();
    assert_refused(format!("graph {{ {}", "{".repeat(100_000)), "256 nested subgraphs");
    assert_refused(format!("<graphml>{}", "<a>".repeat(100_000)), "256 nested elements");
    assert_refused(format!("graph [ node [ {}", "a [ ".repeat(100_000)), "256 nested lists");
    assert_refused(format!("{{\"nodes\": [{}", "[".repeat(100_000)), "nested JSON values");
    assert_refused(
        format!("graph {{ {{ {} }} -- {{ {} }} }}", many("a", 6000), many("b", 6000)),
        "edges made by statements between subgraphs",
    );
    assert_refused(format!("graph {{ a [{}] }}", many("x", 5000).replace(' ', "=1 ")), "4096 attribute names");
    assert_refused(
        format!("graph {{ node [label=\"{}\"] {} }}", "x".repeat(1 << 20), many("n", 1000)),
        "labels expand",
    );
    assert_refused(format!("graph {{ a [label=\"{}\"] }}", "x".repeat(17 << 20)), "16 MiB");
    assert_refused("*Vertices 4000000000\n", "nodes that a header may announce");
    assert_refused(
        "%%MatrixMarket matrix coordinate real general\n9999999999 9999999999 1\n",
        "nodes that a header may announce",
    );
    assert_refused(gzip(&b"#\n".repeat(40 << 20)), "gzip may expand");
}

#[test]
fn xml_entities_are_never_expanded_or_fetched() {
    let sandbox = Sandbox::with(&[("secret.txt", "secret")]);
    let text = format!(
        r#"<!DOCTYPE graphml [<!ENTITY a "aaaa"><!ENTITY b "&a;&a;&a;"><!ENTITY file SYSTEM "file://{}">]>
        <graphml><graph><node id="&b;"><data key="label">&file;</data></node></graph></graphml>"#,
        sandbox.path("secret.txt").display()
    );
    let (graph, notes) = try_read("input", text, |_| {});
    let graph = graph.unwrap();
    assert_eq!(graph.find("&b;").map(|node| graph.label(node)), Some("&file;"));
    assert!(notes.contains("not expanded"));
}

/// A seeded mutation fuzzer over the fixtures.
#[test]
fn mutated_files_never_panic() {
    const SPLICES: [&str; 16] =
        ["\"", "\\", "{", "}", "[", "]", "<", ">", "\n", ",", "é", "\u{feff}", "-1", "99999", "&#", "*"];
    let mut rng = fastrand::Rng::with_seed(11);
    let folders = ["formats", "inputs", "inputs/dot", "packages"]
        .map(|name| format!("{}/tests/fixtures/{name}", env!("CARGO_MANIFEST_DIR")));
    let entries = folders.iter().flat_map(|folder| std::fs::read_dir(folder).unwrap());
    let mut paths: Vec<_> = entries.map(|entry| entry.unwrap().path()).filter(|path| path.is_file()).collect();
    paths.sort();
    let mut outcomes = [0, 0];
    for path in paths {
        let original = std::fs::read(&path).unwrap();
        for _ in 0..(1_000_000 / original.len().max(1)).min(1500) {
            let mut bytes = original.clone();
            for _ in 0..rng.usize(1..4) {
                let start = rng.usize(..=bytes.len());
                let end = (start + rng.usize(..2) * rng.usize(..30)).min(bytes.len());
                let insert =
                    if rng.bool() { SPLICES[rng.usize(..16)].into() } else { vec![rng.u8(1..); rng.usize(..2)] };
                bytes.splice(start..end, insert);
            }
            let name = if rng.bool() { path.to_str().unwrap() } else { "input" };
            let graph =
                try_read(name, bytes, |options| (options.all_graphs, options.reverse) = (rng.bool(), rng.bool())).0;
            outcomes[usize::from(graph.is_ok())] += 1;
        }
    }
    assert!(outcomes.iter().all(|&count| count > 3000), "{outcomes:?}");
}
