//! Reading lock files, SBOMs and dependency maps. `scripts/package_fixtures.py` has npm and uv write some of the
//! fixtures, and `tests/package_managers` compares each reader with its real tool.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::process::Command;

use graphmaps::{Graph, NodeId};

use crate::common::{Sandbox, edge_values, edges, labels, node_values, read, read_input, refusal, try_read};

pub fn fixture(name: &str) -> String {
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
    assert!(sandbox.fail("query app between app log", 1).contains("2 have that name: `log@1.4.0`, `log@2.0.0`"));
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
        ("[[package]]\nname = \"a\"\npython-versions = \"*\"\n".to_owned(), "package 1 lacks a `name` or a `version`"),
        ("# yarn lockfile v1\n\nlog@1:\n  resolved \"x\"\n".to_owned(), ":3:1: `log@1` lacks a name or a version"),
        ("# yarn lockfile v1\n\nlog@1:\n  version\n".to_owned(), ":4:3: expected a key and its value"),
        (fixture("berry.yarn.lock") + "<<<<<<< HEAD\n", "a merge conflict"),
        ("lockfileVersion: '9.0'\nimporters:\n  é: {a: 'b\n".to_owned(), ":3:10: "),
        ("lockfileVersion: '9.0'\na: &x [1]\nb: *x\n".to_owned(), ":3:4: an alias"),
        (format!("lockfileVersion: '9.0'\na: {}", "[".repeat(100)), "64 nested YAML values"),
        ("lockfileVersion: 4\n".to_owned(), "only versions 5 and later"),
        (fixture("Gemfile.lock").replace("aa (1.0.0)", "aa"), ":11:5: expected a gem and its version"),
        (fixture("Gemfile.lock").replace("DEPENDENCIES\n  admin!", ""), "ends without its section DEPENDENCIES"),
        (fixture("flake.lock").replace("[", "[\"tools\", "), "leads to no node"),
        (fixture("dbt-manifest.json").replace("/manifest/", "/catalog/"), "not its manifest"),
    ] {
        let error = refusal(&text);
        assert!(error.contains(cause), "{cause}: {error}");
    }
}

/// The labels of the packages that are only for development.
fn dev_packages(graph: &Graph) -> String {
    let dev = graph.nodes().filter(|&node| graph.node_attribute(node, "kind") == Some("dev"));
    dev.map(|node| graph.label(node)).collect::<Vec<_>>().join(" ")
}

fn notes(text: &str) -> String {
    let (graph, notes) = try_read("input", text, |_| {});
    graph.unwrap();
    notes
}

#[test]
fn a_package_is_dev_as_its_tool_has_it() {
    for (name, dev) in [
        ("optional-peer.package-lock.json", "rewriter"),
        ("dev-and-normal.package-lock.json", "isarray ms"),
        ("version-1.package-lock.json", "debug"),
        ("uv-extra-for-dev.uv.lock", "turbo"),
        ("uv-virtual-root.uv.lock", "linter"),
        ("pnpm-lock.yaml", "host 2.0.0"),
        ("poetry.lock", "py-socks"),
        ("copies.cdx.xml", "right"),
        ("version-3.spdx.json", "mock"),
    ] {
        assert_eq!(dev_packages(&read(fixture(name))), dev, "{name}");
    }
    assert_eq!(edges(&read(fixture("version-1.package-lock.json"))), "app>ms app>debug debug>ms");
    let script = fixture("uv-virtual-root.uv.lock").replace("[manifest.dependency-groups]\ndev =", "requirements =");
    assert_eq!(fact(&read(script), "linter", "kind"), "normal");
}

#[test]
fn each_file_has_its_packages_and_edges() {
    for (name, nodes, expected) in [
        ("bundled.package-lock.json", 3, "app>ms app>tool tool>ms"),
        ("npm-ls.json", 3, "app>web web>parser"),
        ("dbt-manifest.json", 3, "stg>orders mart>stg"),
        ("flake.lock", 3, "root>pkgs root>tools tools>pkgs"),
        ("Gemfile.lock", 12, "project>admin admin>web web>router"),
        ("composer.lock", 2, "acme/web>acme/router"),
        ("copies.cdx.json", 4, "app>left app>right left>tiny right>tiny"),
        ("copies.cdx.xml", 4, "app>left app>right left>tiny right>tiny"),
        ("syft-contains-all.spdx.json", 4, ".>app app>web web>parser"),
        ("syft-rootless.cdx.json", 5, "shop-image>pkgtool shop-image>shell shop-image>certs pkgtool>clib shell>clib"),
        ("berry.yarn.lock", 4, "finder>log 1.2.0 shop>finder shop>log 2.0.0"),
        ("poetry.lock", 5, "Fetch>numbers 1.10 Fetch>py-socks project>Fetch project>numbers 2.0"),
        (
            "classic.yarn.lock",
            6,
            "@net/router>log 1.2.0 log 2.0.0>paint tester>log 2.0.0 project>@net/router project>tester",
        ),
        (
            "pnpm-lock.yaml",
            7,
            "project>paint project>plugin project>@shop/cart @shop/cart>plugin paint>native plugin>host 1.0.0 \
             plugin>host 2.0.0",
        ),
    ] {
        let graph = read(fixture(name));
        assert_eq!((graph.node_count(), edges(&graph).as_str()), (nodes, expected), "{name}");
    }
    assert_eq!(fact(&read(fixture("pnpm-lock.yaml")), "native", "source"), "https://packages.invalid/native.tgz");
    let platforms = fixture("Gemfile.lock").replace("    web (1.4.0)", "    web (1.4.0-x86_64-linux)\n    web (1.4.0)");
    assert_eq!(read(platforms), read(fixture("Gemfile.lock")));
}

#[test]
fn an_sbom_keeps_its_licences_groups_and_scopes() {
    assert_eq!(fact(&read(fixture("two-licences.cdx.json")), "lib", "license"), "MIT AND GPL-3.0-only");
    assert_eq!(fact(&read(fixture("copies.cdx.xml")), "left", "license"), "MIT AND (Zlib OR ISC)");
    assert_eq!(labels(&read(fixture("same-name-other-group.cdx.json"))), "shop web db org.one:core org.two:core ghost");
    let graph = read(fixture("version-3.spdx.json"));
    assert_eq!(node_values(&graph, "license"), "- GPL-3.0-only - - -");
    assert_eq!(edges(&graph), "app>lib app>compiler app>jdk app>mock");
    assert_eq!(edge_values(&graph, "kind"), "normal build build dev");
}

#[test]
fn what_a_scanner_leaves_open_gets_a_note() {
    assert!(notes(&fixture("syft-rootless.cdx.json")).contains("leads to all that nothing else needs"));
    let scan = fixture("syft-contains-all.spdx.json");
    assert_eq!(notes(&scan), "");
    assert!(notes(&scan.replace("DEPENDENCY_OF", "OTHER")).contains("only what contains each package"));
}

#[test]
fn a_container_that_lists_just_its_direct_dependencies_keeps_them() {
    let package = |id: &str| serde_json::json!({"SPDXID": id, "name": id});
    let related = |[from, kind, to]: [&str; 3]| serde_json::json!({"spdxElementId": from, "relationshipType": kind, "relatedSpdxElement": to});
    let relationships =
        [["lock", "CONTAINS", "a"], ["lock", "CONTAINS", "b"], ["a", "DEPENDS_ON", "b"], ["b", "DEPENDS_ON", "c"]];
    let packages = ["lock", "a", "b", "c"].map(package);
    let sbom = serde_json::json!({"spdxVersion": "SPDX-2.3", "packages": packages, "relationships": relationships.map(related)});
    assert_eq!(edges(&read(sbom.to_string())), "lock>a lock>b a>b b>c");
}

#[test]
fn the_manifest_beside_a_lock_file_says_what_is_dev() {
    let manifest =
        r#"{"name": "shop", "workspaces": ["own/*"], "dependencies": {"colours": "npm:paint@1", "cart": "*"}}"#;
    let sandbox = Sandbox::with(&[("yarn.lock", &fixture("classic.yarn.lock")), ("package.json", manifest)]);
    std::fs::create_dir_all(sandbox.path("own/cart")).unwrap();
    let member = r#"{"name": "cart", "dependencies": {"@net/router": "^1.0.0"}, "devDependencies": {"tester": "5"}}"#;
    std::fs::write(sandbox.path("own/cart/package.json"), member).unwrap();
    let dev = "query . nodes --keep attr:kind=dev";
    assert_eq!(sandbox.run(dev), "2 nodes and 1 edge\n  log 2.0.0\n  tester\n");
    assert!(sandbox.fail(&format!("{dev} --no-manifest"), 1).contains("without the package.json"));

    // An old copy has no manifest, and that is no change.
    std::fs::copy(sandbox.path("yarn.lock"), sandbox.path("old.lock")).unwrap();
    assert_eq!(sandbox.run("diff old.lock . --text"), "No node or edge has changed.\n");
    assert!(sandbox.fail("diff old.lock . --text", 0).contains("package.json was left out"));

    std::fs::write(sandbox.path("package.json"), manifest.replace("cart", "till")).unwrap();
    assert!(sandbox.fail("info .", 0).contains("lacks what the manifest needs: `till`"));
    std::fs::write(sandbox.path("package.json"), "{").unwrap();
    assert!(sandbox.fail("info .", 0).contains("without this manifest: ./package.json:1:2"));
}

#[test]
fn a_folder_stands_for_each_kind_of_file() {
    for (name, content) in [
        ("pnpm-lock.yaml", "pnpm-lock.yaml"),
        ("yarn.lock", "berry.yarn.lock"),
        ("poetry.lock", "poetry.lock"),
        ("Gemfile.lock", "Gemfile.lock"),
        ("composer.lock", "composer.lock"),
        ("flake.lock", "flake.lock"),
        ("bom.xml", "copies.cdx.xml"),
        ("shop.spdx.json", "version-3.spdx.json"),
        ("npm-ls.json", "npm-ls.json"),
        ("target/manifest.json", "dbt-manifest.json"),
    ] {
        let sandbox = Sandbox::with(&[("manifest.json", r#"{"name": "a web page"}"#)]);
        std::fs::create_dir(sandbox.path("target")).unwrap();
        std::fs::write(sandbox.path(name), fixture(content)).unwrap();
        assert_eq!(sandbox.json("info . --json")["nodes"], read(fixture(content)).node_count(), "{name}");
    }
    let both = Sandbox::with(&[
        ("npm-shrinkwrap.json", &fixture("bundled.package-lock.json")),
        ("package-lock.json", &fixture("package-lock.json")),
    ]);
    assert_eq!(both.json("info . --json")["nodes"], 3);
    assert!(both.fail("info .", 0).contains("the folder also has package-lock.json"));
    assert!(Sandbox::with(&[("go.mod", &fixture("go.mod"))]).fail("info .", 1).contains("`go mod graph"));
}

#[test]
fn other_files_about_packages_are_refused_by_name() {
    for (text, name) in [
        (&*fixture("go.mod"), "a go.mod"),
        (&*fixture("go.sum"), "a go.sum"),
        ("flask>=3\nrequests[socks]==2.1 ; os_name == 'nt'\n-r more.txt\nrich\n", "a requirements.txt"),
        ("source 'https://gems.invalid'\ngem 'web'\n", "a Gemfile"),
        ("SPDXID: SPDXRef-DOCUMENT\nspdxVersion: SPDX-2.3\npackages:\n- name: a\n", "SPDX in YAML"),
        ("<rdf:RDF xmlns:spdx=\"http://spdx.org/rdf/terms#\"/>", "SPDX in RDF"),
        ("julia_version = \"1.10.0\"\n", "Julia's manifest"),
        ("version: 6\nenvironments:\n  default: {}\n", "a pixi.lock"),
        (r#"{"version": "5", "specifiers": {"npm:a@1": "1.0.0"}}"#, "a deno.lock"),
        (r#"{"R": {"Version": "4"}, "Packages": {}}"#, "an renv.lock"),
        (r#"{"lockfileVersion": 1, "workspaces": {"": {}}, "packages": {"a": ["a@1"],},}"#, "Bun's lock file"),
        (r#"{"version": 1, "dependencies": {"net8.0": {"A": {"type": "Direct"}}}}"#, "NuGet's packages.lock.json"),
    ] {
        assert!(refusal(text).contains(&format!("this is {name}, which is not read; ")), "{}", refusal(text));
    }
    // These only have the same words.
    assert_eq!(edges(&read("source target\ngem stone\n")), "gem>stone");
    assert_eq!(edges(&read("a;b;AA==\nb;c;BB==\n")), "a>b b>c");
}

#[test]
fn a_table_or_a_dependency_map_must_earn_its_guess() {
    for (text, cause) in [
        ("name = shop\nport = 80\nhost = here\n", "ids such as `=`"),
        ("export A=1\nexport B=2\n", "ids such as `A=1`"),
        ("Dear friend,\nmany thanks.\nbest wishes,\n", "ids such as `friend,`"),
        (r#"{"include": ["src"], "exclude": ["dist"]}"#, "its lists name none of its keys"),
        (r#"{"x": [1, 2, 3], "y": [2, 3, 4]}"#, "its lists name none of its keys"),
        (r#"{"source": ["a", "b"], "target": ["b", "c"]}"#, "in two columns"),
    ] {
        assert!(refusal(text).contains(cause), "{}", refusal(text));
    }
    for (text, doubt) in [
        ("a w\nb x\nc y\nd z\n", "no id comes twice"),
        ("a x\nb x\nc y\nd y\n", "no target is also a source"),
        ("5.1 3.5\n4.9 3.1\n3.5 4.9\n4.7 3.1\n", "look like measurements"),
        (r#"{"ann": ["tea"], "bob": ["tea"]}"#, "its lists name none of its keys"),
        (r#"{"a": [], "b": []}"#, "has no edges"),
        (r#"{"nodes": {"a": {}, "b": {}}}"#, "has no edges"),
        ("digraph { a }", "has no edges"),
    ] {
        assert!(notes(text).contains(doubt), "{text}: {}", notes(text));
    }
    // What the user or the file's name says is enough.
    let as_told = |text: &str, format| try_read("input", text, |options| options.format = Some(format));
    assert_eq!(edges(&as_told(r#"{"a": ["b"]}"#, graphmaps::Format::Json).0.unwrap()), "a>b");
    assert_eq!(as_told("digraph { a }", graphmaps::Format::Dot).1, "");
    assert_eq!(edges(&try_read("signs.csv", "a,+\nb,-\n", |_| {}).0.unwrap()), "a>+ b>-");
    assert_eq!(notes("a +\n+ b\nb =\n= a\n"), "");
}

#[test]
fn many_versions_of_one_name_each_find_their_dependant() {
    const VERSIONS: usize = 20_000;
    let each = |line: &dyn Fn(usize) -> String| (0..VERSIONS).map(line).collect::<String>();
    let cargo = each(&|at| {
        format!("[[package]]\nname = 'x'\nversion = '1.{at}'\ndependencies = ['x 1.{}']\n", (at + 1) % VERSIONS)
    });
    let uv = each(&|at| {
        let wanted = format!("dependencies = [{{ name = 'x', version = '1.{}' }}]", (at + 1) % VERSIONS);
        format!("[[package]]\nname = 'x'\nversion = '1.{at}'\nsource = {{ registry = 'r' }}\n{wanted}\n")
    });
    for lock in [cargo, uv] {
        let graph = read(lock);
        assert_eq!((graph.cycles()[0].example.len(), graph.duplicates()[0].nodes.len()), (VERSIONS, VERSIONS));
    }
}

#[test]
fn repeated_ids_are_each_numbered_from_2() {
    let graph = read(
        r#"{"bomFormat": "CycloneDX", "components": [{"name": "a"}, {"name": "a"}, {"name": "b"}, {"name": "b"}]}"#,
    );
    assert_eq!(graph.nodes().map(|node| graph.id(node)).collect::<Vec<_>>(), ["a", "a_2", "b", "b_2"]);
}
