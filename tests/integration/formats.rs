//! Each format gives the same graph, however the file was saved.

use std::path::{Path, PathBuf};

use graphmaps::{Format, Graph, Point};

use crate::common::*;

const DESCRIBED: [&str; 6] = ["dot", "graphml", "gexf", "gml", "net", "json"];

fn fixture(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/formats").join(name)
}

fn trio(extension: &str) -> String {
    std::fs::read_to_string(fixture(&format!("trio.{extension}"))).unwrap()
}

fn weights(graph: &Graph) -> Vec<Option<&str>> {
    graph.edges().map(|edge| graph.edge_attribute(edge, "weight")).collect()
}

#[test]
fn each_format_gives_labels_direction_weights_colours_positions_and_attributes() {
    let with_table =
        try_read("input", trio("csv"), |options| options.node_table = Some(fixture("trio-nodes.csv"))).0.unwrap();
    for graph in DESCRIBED.map(|extension| read(trio(extension))).into_iter().chain([with_table]) {
        assert_eq!((edges(&graph).as_str(), graph.is_directed()), ("Zoë>Bob & Co Bob & Co>Cy", true));
        assert_eq!(weights(&graph), [Some("2.5"), Some("1")]);
        let positions: Vec<_> = graph.nodes().filter_map(|node| graph.position(node)).collect();
        assert_eq!(positions, [Point::new(0.0, 0.0), Point::new(10.0, 20.0), Point::new(30.0, -5.0)]);
        let first = graph.nodes().next().unwrap();
        assert_eq!((graph.color(first), graph.node_attribute(first, "team")), (Some([255, 0, 0]), Some("core")));
    }
}

#[test]
fn how_a_file_was_saved_makes_no_difference() {
    for extension in DESCRIBED.into_iter().chain(["csv", "mtx"]) {
        let text = trio(extension);
        let clean = read(trio(extension));
        let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect::<Vec<u8>>();
        let marked = format!("\u{feff}{text}");
        for (how, bytes) in [
            ("byte-order mark", marked.clone().into_bytes()),
            ("UTF-16", utf16(&marked, u16::to_le_bytes)),
            ("UTF-16 without a mark", utf16(&text, u16::to_be_bytes)),
            ("windows-1252", encoding_rs::WINDOWS_1252.encode(&text).0.into_owned()),
            ("CRLF", text.replace('\n', "\r\n").into_bytes()),
            ("CR", text.replace('\n', "\r").into_bytes()),
            ("no last newline", text.trim_end().into()),
            ("gzip", gzip(text.as_bytes())),
        ] {
            for name in ["input", "wrong.csv", "wrong.dot"] {
                assert_eq!(try_read(name, &bytes, |_| {}).0.as_ref(), Ok(&clean), "{extension} as {name}, {how}");
            }
        }
    }
}

#[test]
fn a_legacy_code_page_is_guessed_aloud_and_can_be_named() {
    let bytes = encoding_rs::WINDOWS_1251.encode("Москва,Новосибирск\nМосква,Владивосток\n").0.into_owned();
    assert_eq!(edges(&read([b"Zo\xeb,", "Müller-Lüdenscheidt,é\n".as_bytes()].concat())), "Zoë>Müller-Lüdenscheidt");
    let (graph, notes) = try_read("r.csv", &bytes, |_| {});
    assert_eq!(edges(&graph.unwrap()), "Москва>Новосибирск Москва>Владивосток");
    assert!(notes.contains("windows-1251") && notes.contains("--encoding"), "{notes}");
    assert_eq!(
        edges(&try_read("p.csv", b"\xb3,b\n", |options| options.encoding = Some("latin2".into())).0.unwrap()),
        "ł>b"
    );
}

#[test]
fn tables_as_people_save_them() {
    for text in [
        "a b 2.5\nb c 1\n",
        "a b 2,5\nb c 1\n",
        "a\tb\t2.5\n\nb\tc\t1\n",
        "# From To weight\na  b 2.5 # heavy\n% a remark\nb c 1\n",
        "a b {'weight': 2.5}\nb c {'weight': 1, 'kind': 'x'}\n",
        "sep=;\nsource;target;weight\na;b;2,5\n;;\nb;c;1\n",
        "Who knows whom\n\nweight,TARGET,Source\n2.5,b,a\n1,c,b\n",
        "Who knows whom, 2024,,\n,,\nfrom,to,weight\na,b,\"2,5\"\nb,c,1\n",
        "\"\",\"from_id\",\"to_id\",\"weight\"\n0, \"a\", \"b\",2.5\n1,b,c,1\n",
        "person1|person2|weight\na|b|2.5\nb|c|1\n",
        "source,target,weight\na,b,2.5\nsource,target,weight\nb,c,1\n",
    ] {
        let graph = read(text);
        assert_eq!((edges(&graph).as_str(), weights(&graph)), ("a>b b>c", vec![Some("2.5"), Some("1")]), "{text}");
    }
    for (text, expected) in [
        ("New York,Los Angeles\nLos Angeles,\"Paris, TX\"\n", "New York>Los Angeles Los Angeles>Paris, TX"),
        ("\"New York\" Boston\nBoston Salem\n", "New York>Boston Boston>Salem"),
        ("a\u{a0}b,c\nc,a b\n", "a b>c c>a b"),
        ("a -> b\nb -> c\n", "a>b b>c"),
        ("x y\nstart end\n", "x>y start>end"),
        ("source,target\n#rust,#graphs\n# a remark\n", "#rust>#graphs"),
        ("source,target\n\"two\nlines\",b\n", "two\nlines>b"),
        ("graph node\nnode edge\n", "graph>node node>edge"),
        ("1 2 3\n2 3 1\n3 1 2\n", "1>2 2>3 3>1"),
    ] {
        assert_eq!(edges(&read(text)), expected, "{text}");
    }
    let kinds = read("a b calls\nb c imports\n");
    assert_eq!(
        (weights(&kinds), kinds.edge_attribute(kinds.edges().next().unwrap(), "column3")),
        (vec![None, None], Some("calls"))
    );
    assert!(
        !read("# Undirected graph\n1 2\n").is_directed() && !read("Source,Target,Type\na,b,Undirected\n").is_directed()
    );
}

#[test]
fn what_is_ambiguous_names_the_flag_that_settles_it() {
    let (graph, notes) = try_read("t", "boss,worker\nAnn,Bob\n", |_| {});
    assert!(graph.unwrap().edge_count() == 2 && notes.contains("--header yes"), "{notes}");
    assert_eq!(
        edges(&try_read("t", "boss,worker\nAnn,Bob\n", |options| options.header = Some(true)).0.unwrap()),
        "Ann>Bob"
    );

    let table = "year,giver,taker\n1999,a,b\n";
    assert!(try_read("t", table, |_| {}).1.contains("--columns"));
    assert_eq!(
        edges(&try_read("t", table, |options| options.columns = Some(["giver".into(), "3".into()])).0.unwrap()),
        "a>b"
    );

    let lists = "a b c d\nb c\nc a\n";
    assert!(
        try_read("t", lists, |options| options.format = Some(Format::EdgeList))
            .0
            .unwrap_err()
            .contains("--format adjlist")
    );
    assert_eq!(
        edges(&try_read("t", lists, |options| options.format = Some(Format::AdjacencyList)).0.unwrap()),
        "a>b a>c a>d b>c c>a"
    );
    assert!(refusal("Paris Rome\nRome Oslo\nNew York Oslo\n").starts_with("input:3:1: this row has 3 words"));
    assert!(refusal("Id,Label\n1,Ann\n").contains("--nodes"));
}

#[test]
fn the_other_dialects_of_json() {
    for (text, is_directed) in [
        (
            r#"{"directed": false, "nodes": [{"id": 7, "label": "a"}, {"id": 0, "label": "b"}], "edges": [{"source": 7, "target": 0}]}"#,
            false,
        ),
        (
            r#"{"options": {"type": "undirected"}, "nodes": [{"key": "1", "attributes": {"label": "a"}}, {"key": "b"}], "edges": [{"source": "1", "target": "b"}]}"#,
            false,
        ),
        (r#"{"nodes": [{"id": "a"}, {"id": "b"}], "links": [{"source": 0, "target": 1}]}"#, true),
        (
            r#"{"elements": {"nodes": [{"data": {"id": "a"}}, {"data": {"id": "b"}}], "edges": [{"data": {"source": "a", "target": "b"}}]}}"#,
            true,
        ),
        (r#"[{"from": "a", "to": "b"}]"#, true),
    ] {
        let graph = read(text);
        assert_eq!(
            (edges(&graph).as_str(), graph.node_count(), graph.is_directed()),
            ("a>b", 2, is_directed),
            "{text}"
        );
    }
}

#[test]
fn pajek_lists_and_matrix_market_forms() {
    assert_eq!(edges(&read("*Vertices 4\n*Arcslist\n1 2 3\n*Edgeslist\n4 1\n")), "1>2 1>3 4>1");
    let symmetric = read("%%MatrixMarket matrix coordinate real symmetric\n5 5 3\n1 1 4\n2 1 0\n3 2 -1\n");
    assert_eq!(
        (edges(&symmetric).as_str(), symmetric.node_count(), symmetric.is_directed()),
        ("1>1 2>1 3>2", 5, false)
    );
    assert_eq!(edges(&read("%%MatrixMarket matrix coordinate pattern general\n1 2 1\n1 2\n")), "r1>c2");
}

#[test]
fn nested_groups_become_clusters() {
    let graph = read(
        r#"<graphml><graph><node id="g"><data key="label">Team</data><graph><node id="g::a"/></graph></node>
        <edge source="g::a" target="g"/></graph></graphml>"#,
    );
    assert_eq!(
        (edges(&graph).as_str(), graph.node_attribute(graph.find("g::a").unwrap(), "cluster")),
        ("g::a>Team", Some("Team"))
    );
}

#[test]
fn what_layout_writes_reads_back() {
    let odd = r#"digraph { "a\\" [label="x\n\"y\" \\N &amp;amp;", color=red, n=007]; "a\\" -> "b c" [weight=2, label="&"]; "b c" -> d [dir=none]; d -> d [style=invis] }"#;
    let sandbox = Sandbox::with(&[("g.dot", odd)]);
    let original = read(odd);
    for name in ["out.json", "out.dot"] {
        sandbox.run(&format!("layout g.dot -o {name}"));
        let copy = read(sandbox.text(name));
        assert_eq!((edges(&copy), weights(&copy)), (edges(&original), weights(&original)), "{name}");
        for node in original.nodes() {
            assert_eq!(
                (copy.id(node), copy.color(node), copy.node_attribute(node, "n")),
                (original.id(node), original.color(node), original.node_attribute(node, "n"))
            );
            assert!(copy.position(node).is_some());
        }
    }
}
