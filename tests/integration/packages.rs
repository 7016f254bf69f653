//! Lock files, bills of materials and dependency maps. `scripts/package_fixtures.py` has the real tools write most.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::process::Command;

use graphmaps::{Graph, NodeId};

use crate::common::{Sandbox, edges, labels, read, read_input, refusal};

fn fixture(name: &str) -> String {
    std::fs::read_to_string(PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/packages").join(name))
        .unwrap()
}

/// As the lists of the tools' own trees have them.
fn versioned_edges(graph: &Graph) -> BTreeSet<String> {
    let name =
        |node: NodeId| ["name", "version"].map(|field| graph.node_attribute(node, field).unwrap_or("?")).join("@");
    graph.edges().map(|edge| graph.ends(edge)).map(|(from, to)| format!("{} {}", name(from), name(to))).collect()
}

fn tree(name: &str) -> BTreeSet<String> {
    fixture(name).lines().map(str::to_owned).collect()
}

fn fact<'a>(graph: &'a Graph, label: &str, name: &str) -> &'a str {
    let node = graph
        .nodes()
        .find(|&node| graph.label(node) == label)
        .unwrap_or_else(|| panic!("no {label} in {}", labels(graph)));
    graph.node_attribute(node, name).unwrap_or("")
}

/// The edges that `cargo tree` shows in `folder`.
fn cargo_tree(folder: &Path) -> BTreeSet<String> {
    // Any run of the tests has fetched the crates that these features need.
    let arguments = "tree --offline --no-default-features --edges normal,build,dev --prefix depth --format {p}";
    let output = Command::new(env!("CARGO")).args(arguments.split(' ')).current_dir(folder).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let mut above = Vec::<String>::new();
    let mut edges = BTreeSet::new();
    for line in String::from_utf8(output.stdout).unwrap().lines().filter(|line| !line.is_empty()) {
        let (depth, rest) = line.split_at(line.find(|c: char| !c.is_ascii_digit()).unwrap());
        let words: Vec<&str> = rest.split(' ').collect();
        above.truncate(depth.parse().unwrap());
        above.push(format!("{}@{}", words[0], &words[1][1..]));
        if let [.., from, to] = &above[..] {
            edges.insert(format!("{from} {to}"));
        }
    }
    edges
}

#[test]
fn a_lock_file_that_cargo_writes_has_the_edges_of_its_tree() {
    let sandbox = Sandbox::with(&[]);
    for (folder, name, version, rest) in [
        ("app", "app", "0.1.0", "log.path = '../log2'\nnet.path = '../net'\n[dev-dependencies]\nmock.path = '../mock'"),
        ("net", "net", "0.3.0", "log.path = '../log1'"),
        ("log1", "log", "1.4.0", ""),
        ("log2", "log", "2.0.0", ""),
        ("mock", "mock", "1.0.0", "app.path = '../app'"),
    ] {
        std::fs::create_dir_all(sandbox.path(folder).join("src")).unwrap();
        std::fs::write(sandbox.path(folder).join("src/lib.rs"), "").unwrap();
        let manifest =
            format!("[package]\nname = '{name}'\nversion = '{version}'\nedition = '2021'\n[dependencies]\n{rest}");
        std::fs::write(sandbox.path(folder).join("Cargo.toml"), manifest).unwrap();
    }
    let expected = cargo_tree(&sandbox.path("app"));
    let graph = read(sandbox.text("app/Cargo.lock"));
    assert_eq!((versioned_edges(&graph), expected.len()), (expected, 5));
    assert_eq!(
        graph.nodes().map(|node| graph.label(node)).collect::<Vec<_>>(),
        ["app", "log 1.4.0", "log 2.0.0", "mock", "net"]
    );
    // The folder stands for its lock file, which no command may write over.
    assert_eq!(
        sandbox.run("query app why log@1.4.0 --from app@0.1.0"),
        "1 way from app to log 1.4.0\n  app -> net -> log 1.4.0\n"
    );
    assert!(sandbox.fail("query app why log", 1).contains("2 have that name: `log@1.4.0`, `log@2.0.0`"));
    sandbox.fail("export app -o app/Cargo.lock", 1);
}

#[test]
fn our_own_lock_file_has_every_edge_of_cargos_tree() {
    // The tree is that of this platform and these features. The file has all.
    let expected = cargo_tree(Path::new(env!("CARGO_MANIFEST_DIR")));
    let graph = read(include_str!("../../Cargo.lock"));
    assert!(expected.len() > 500 && expected.is_subset(&versioned_edges(&graph)));
    assert_eq!([fact(&graph, "graphmaps", "kind"), fact(&graph, "rayon", "kind")], ["project", "dependency"]);
}

#[test]
fn old_cargo_files_name_versions_and_sources() {
    let lock = r#"
        [root]
        name = "app"
        version = "0.1.0"
        dependencies = ["log 0.3.0 (git+https://me:secret@git.invalid/log)", "log 0.3.0"]
        [[package]]
        name = "log"
        version = "0.3.0"
        source = "git+https://me:secret@git.invalid/log#abc"
        [[package]]
        name = "log"
        version = "0.3.0"
        [metadata]
        "checksum x" = "y""#;
    let graph = read(lock);
    let targets: Vec<&str> = graph.edges().map(|edge| graph.id(graph.ends(edge).1)).collect();
    assert_eq!(targets, ["log@0.3.0 (git+https://git.invalid/log#abc)", "log@0.3.0 (local)"]);
}

#[test]
fn npms_lock_file_has_the_edges_of_its_tree() {
    let graph = read(fixture("package-lock.json"));
    assert_eq!(versioned_edges(&graph), tree("npm-tree.txt"));
    let kinds = ["shop", "@shop/cart", "server", "native", "mock"].map(|label| fact(&graph, label, "kind"));
    assert_eq!(kinds, ["project", "project", "normal", "optional", "dev"]);
    // The file has three copies of log 1.2.0.
    assert_eq!((graph.node_count(), fact(&graph, "log 1.2.0", "version")), (13, "1.2.0"));
    let lock = r#"{"lockfileVersion": 3, "packages": {"node_modules/@a/b": {"resolved": "https://me:token@packages.invalid/@a/b/-/b-1.tgz"}}}"#;
    assert_eq!(fact(&read(lock), "@a/b", "source"), "https://packages.invalid");
}

#[test]
fn npms_first_format_lacks_only_what_it_does_not_say() {
    // It has no peers, no versions of local packages, and does not say what the project needs.
    let is_stated = |edge: &String| {
        !["shop@", "till@", "@shop/cart@", "@net/router@1.0.0 server"].iter().any(|start| edge.starts_with(start))
    };
    let found = versioned_edges(&read(fixture("package-lock-1.json")));
    assert!(found.contains("shop@1.0.0 tester@5.0.0") && found.contains("shop@1.0.0 log@2.0.0"));
    assert!(found.into_iter().filter(is_stated).eq(tree("npm-tree.txt").into_iter().filter(is_stated)));
}

#[test]
fn bills_that_npm_writes_have_the_edges_of_its_tree() {
    for name in ["cyclonedx.json", "spdx.json"] {
        let graph = read(fixture(name));
        // In a CycloneDX bill, npm names a workspace and an alias by their folders.
        let found: BTreeSet<String> =
            versioned_edges(&graph).iter().map(|edge| edge.replace("@shop/", "").replace("colours", "paint")).collect();
        assert_eq!(found, tree("npm-tree.txt").iter().map(|edge| edge.replace("@shop/", "")).collect(), "{name}");
        assert_eq!([fact(&graph, "shop", "kind"), fact(&graph, "log 1.2.0", "name")], ["project", "log"]);
    }
}

#[test]
fn uvs_lock_file_has_the_edges_of_its_tree() {
    let graph = read(fixture("uv.lock"));
    assert_eq!(versioned_edges(&graph), tree("uv-tree.txt"));
    let kinds = ["lab", "socks", "numbers 2.0", "charts", "colour"].map(|label| fact(&graph, label, "kind"));
    assert_eq!(kinds, ["project", "normal", "normal", "optional", "dev"]);
}

#[test]
fn spdx_3_and_nested_components_are_read() {
    let spdx = r#"{"@context": "https://spdx.org/rdf/3.0.1/spdx-context.jsonld", "@graph": [
        {"type": "software_Package", "spdxId": "a", "name": "ash"}, {"type": "software_Package", "spdxId": "b", "name": "birch"},
        {"type": "software_File", "spdxId": "f"}, {"type": "Relationship", "relationshipType": "dependsOn", "from": "a", "to": ["b", "f"]}]}"#;
    let nested = r#"{"components": [{"bom-ref": "a", "name": "ash", "components": [{"bom-ref": "b", "name": "birch"}]}],
        "dependencies": [{"ref": "a", "dependsOn": ["b", "b"]}], "bomFormat": "CycloneDX"}"#;
    let expected = read_input("cyclonedx.json");
    assert_eq!(expected.nodes().map(|node| expected.label(node)).collect::<Vec<_>>(), ["ash", "birch"]);
    for graph in [read(spdx), read(nested)] {
        assert_eq!((labels(&graph), edges(&graph)), (labels(&expected), edges(&expected)));
    }
}

#[test]
fn a_dependency_map_may_have_any_ids() {
    let counts = |graph: Graph| (graph.node_count(), graph.edge_count());
    assert_eq!(counts(read_input("dependency-map.json")), (3, 3));
    assert_eq!(counts(read(r#"{"1": [2, 3], "2": null}"#)), (3, 2));
    assert_eq!(
        counts(read(
            r#"{"main": ["nodes", "edges"], "nodes": ["os"], "edges": ["nodes"], "graph": [], "adjacency": ["os"]}"#
        )),
        (6, 5)
    );
    // These are node-link JSON.
    assert_eq!(counts(read(r#"{"nodes": ["a", "edges"], "edges": []}"#)), (2, 0));
    assert_eq!(counts(read(r#"{"tags": ["x"], "nodes": ["a", "b"], "edges": []}"#)), (2, 0));
    assert_eq!(counts(read(r#"{"nodes": ["a", "nodes"], "edges": [["a", "nodes"]]}"#)), (2, 1));
}

#[test]
fn a_faulty_file_is_refused_with_its_place_and_cause() {
    let cargo = "version = 4\n\n[[package]]\nname = \"app\"\nversion = \"1.0.0\"\n";
    for (text, cause) in [
        (format!("{cargo}dependencies = [\n \"log\",\n]"), ":7:2: the file lists no package `log`"),
        (format!("{cargo}<<<<<<< HEAD\n"), ":6:1: a merge conflict"),
        (format!("{cargo}[[package]]\nname = \"log\"\n"), "missing field `version`"),
        (format!("{cargo}source = \"regis"), ":6:"),
        (
            fixture("uv.lock").replace("\nname = \"socks\"", "\nname = \"sox\""),
            "the file lists no such package `socks`",
        ),
        (
            r#"{"lockfileVersion": 3, "packages": {"node_modules/a": 1}}"#.to_owned(),
            "`node_modules/a` is no JSON object",
        ),
        (r#"{"bomFormat": "CycloneDX", "dependencies": [{}]}"#.to_owned(), "entry 1 of `dependencies` has no `ref`"),
        (r#"{"a": ["b"], "b": [{}]}"#.to_owned(), "as `b` has something else"),
        (r#"{"name": "app", "dependencies": {"log": "1"}}"#.to_owned(), "open the package-lock.json"),
        ("[package]\nname = \"app\"\n".to_owned(), "open the Cargo.lock"),
        ("[[package]]\nname = \"a\"\nversion = \"1\"\npython-versions = \"*\"\n".to_owned(), "Poetry"),
        ("# yarn lockfile v1\n\nlog@1:\n  version \"1.0.0\"\n".to_owned(), "Yarn"),
    ] {
        let error = refusal(&text);
        assert!(error.contains(cause), "{cause}: {error}");
    }
}
