//! The details of each format that were once misread, and the flags that change a graph as it is read.

use graphmaps::{Graph, Layout, Point};

use crate::common::*;

fn position(graph: &Graph, label: &str) -> Point {
    graph.position(graph.nodes().find(|&node| graph.label(node) == label).unwrap()).unwrap()
}

fn colors(graph: &Graph) -> Vec<Option<[u8; 3]>> {
    graph.nodes().map(|node| graph.color(node)).collect()
}

#[test]
fn json_is_read_as_its_writer_meant_it() {
    let with_source = read_input("cytoscape-node-with-source.json");
    assert_eq!([edges(&with_source), node_values(&with_source, "source")], ["a>b", "pubmed -"]);
    let typed = read_input("networkx-graph-type.json");
    assert_eq!((edges(&typed).as_str(), typed.is_directed()), ("1>2", false));
    assert_eq!(edges(&read_input("networkx-graph-links.json")), "a>b");
    assert_eq!(
        edges(&read(r#"{"graph": {"edges": ["x"], "nodes": 9}, "links": [{"source": 1.0, "target": 2}]}"#)),
        "1>2"
    );
    assert_eq!(
        edges(&read(r#"{"graph": {"nodes": {"a": {}, "b": {}}, "edges": [{"source": "a", "target": "b"}]}}"#)),
        "a>b"
    );
    assert_eq!(edges(&read_input("ids-past-64-bits.json")), "100000000000000000001>100000000000000000002");
    // networkx writes a tuple as text in a node's id, but as a list in its `value` and in the ends of edges.
    let tuples = read(
        r#"{"elements": {"edges": [{"data": {"source": [2, "a"], "target": [3, "b"]}}], "nodes": [
            {"data": {"id": "(2, 'a')", "value": [2, "a"]}}, {"data": {"id": "(3, 'b')", "value": [3, "b"]}}]}}"#,
    );
    assert_eq!((tuples.node_count(), edges(&tuples).as_str()), (2, "(2, 'a')>(3, 'b')"));
    let cytoscape = read_input("cytoscape-y-down.cyjs");
    assert_eq!(
        [position(&cytoscape, "top"), position(&cytoscape, "bottom-left")],
        [Point::new(0.0, 0.0), Point::new(-100.0, -200.0)]
    );
}

#[test]
fn pajek_projects_colours_and_times() {
    let project = read_input("pajek-partitions.paj");
    assert_eq!(
        ["My groups", "My other", "sel"].map(|name| node_values(&project, name)),
        ["1 1 2", "7 8 9", "- - true"]
    );
    let reordered = read(std::fs::read(input("pajek-partition-first.paj")).unwrap());
    assert_eq!([edges(&reordered), node_values(&reordered, "groups.clu")], ["a>b", "1 1 2"]);
    let red = Some([255, 0, 0]);
    let timed = read_input("pajek-time-intervals.net");
    assert_eq!(colors(&timed), [None, red, red]);
    assert_eq!([edge_values(&timed, "relation"), edge_values(&timed, "time")], ["likes hates", "[7] [6-8]"]);
    assert_eq!(
        colors(&read_input("pajek-named-colours.net")),
        [Some([166, 25, 22]), Some([255; 3]), Some([0, 0, 255])]
    );
    let values = read("*Vertices 4\n1 a ic Gray20\n2 b ic RGB(1, 0, 0)\n3 c ic RGBFF0000\n4 d ic CMYK(0,1,1,0)\n");
    assert_eq!(colors(&values), [Some([204; 3]), red, red, red]);
    assert!(
        try_read("p", "*Vertices 1\n*Vector v\n*Vertices 2\n1\n2\n", |_| {}).1.contains("`v` fits the vertices of no")
    );
}

#[test]
fn parents_descriptions_lists_and_clusters() {
    assert_eq!(node_values(&read_input("gexf-parents.gexf"), "cluster"), "- - Q Parent Parent");
    let described = read_input("graphml-desc-label.graphml");
    assert_eq!([edges(&described), node_values(&described, "desc")], ["ash>birch", "ash birch"]);
    let labelled =
        r#"<graphml><graph><node id="n"><desc>long</desc><data key="name">N</data></node></graph></graphml>"#;
    assert_eq!(labels(&read(labelled)), "N");
    assert_eq!(edges(&read_input("gml-with-brace.txt")), "f{x}>b");
    let lists = read_input("networkx-lists.gml");
    assert_eq!((node_values(&lists, "tags").as_str(), position(&lists, "a")), ("x -", Point::new(1.5, 2.5)));
    assert_eq!(node_values(&read_input("cluster-attribute.dot"), "cluster"), "A A cluster_b s t u");
    let late = read("graph { subgraph s { a { b } cluster=true } subgraph t { cluster=no; c } }");
    assert_eq!(node_values(&late, "cluster"), "s s -");
}

#[test]
fn positions_that_are_all_equal_are_none() {
    let dot = r#"graph { node [pos="3,3"]; a -- b -- c }"#;
    for graph in [read_input("networkx-pajek-all-zero-positions.net"), read(dot)] {
        assert!(graph.nodes().all(|node| graph.position(node).is_none()));
        // Release 1 took this, so it still works.
        checked(&graph, |options| options.layout = Layout::Given);
    }
}

#[test]
fn degrees_are_projected_once() {
    let sandbox = Sandbox::with(&[]);
    std::fs::copy(input("osmnx-degrees-square-block.graphml"), sandbox.path("g")).unwrap();
    for graph in [read_input("osmnx-degrees-square-block.graphml"), read(sandbox.run("layout g -o -"))] {
        let size = position(&graph, "ne") - position(&graph, "sw");
        assert!((size.y / size.x - 1.0).abs() < 1e-3, "{size:?}");
    }
    let places = |nodes: &str| read(format!(r#"{{"nodes": [{nodes}]}}"#));
    let fiji = places(r#"{"id": "w", "lon": 179, "lat": -17}, {"id": "e", "lon": -179, "lat": -17}"#);
    assert_eq!(position(&fiji, "e").x - position(&fiji, "w").x, 2.0);
    let metres = places(r#"{"id": "a", "lon": 5000, "lat": 60}, {"id": "b", "lon": 0, "lat": 0}"#);
    assert_eq!(position(&metres, "a"), Point::new(5000.0, 60.0));
}

#[test]
fn a_declared_encoding_wins_over_a_guess_and_a_named_one_over_both() {
    // The first id is valid UTF-8 by chance.
    assert_eq!(labels(&read_input("declared-euc-kr.graphml")), "책상 서울");
    let with =
        |name: &str, bytes: &[u8]| try_read("g", bytes, |options| options.encoding = Some(name.into())).0.unwrap();
    assert_eq!(labels(&with("utf-8", "digraph { charset=latin1; é }".as_bytes())), "é");
    assert_eq!(labels(&with("utf-8", b"\xcc\xee\xf1,b\n")), "\u{fffd}\u{fffd}\u{fffd} b");
    assert_eq!(
        labels(&with(
            "cp949",
            b"<?xml version='1.0' encoding='latin1'?><graphml><graph><node id='\xbc\xad'/></graph></graphml>"
        )),
        "서"
    );
    for only_speaks_of_one in ["digraph { /* charset=latin1 */ é [tooltip=\"charset=big5\"] }", "é,charset=latin1\n"]
    {
        assert!(labels(&read(only_speaks_of_one)).starts_with('é'));
    }
}

#[test]
fn an_attribute_labels_the_nodes() {
    let species = |label: &str| {
        try_input("other-label-edges.csv", |options| {
            (options.node_table, options.label) = (Some(input("other-label-nodes.csv")), Some(label.into()));
        })
        .0
    };
    assert_eq!(labels(&species("species").unwrap()), "ash birch cedar");
    assert!(species("kind").unwrap_err().contains("--label can be `id`, `species`"));
    let (named, notes) = try_input("igraph-dot-name-attribute.dot", |_| {});
    assert!(labels(&named.unwrap()) == "ash birch" && notes.contains("labelled by `name`"), "{notes}");
    assert_eq!(
        labels(&try_input("igraph-dot-name-attribute.dot", |options| options.label = Some("id".into())).0.unwrap()),
        "0 1"
    );

    for (attributes, expected) in [
        (["page_name=A kind=x", "page_name=B kind=y", "page_name=A kind=z"], "A B A"),
        (["candidate=A", "candidate=B", "candidate=C"], "A B C"),
        (["species=ash", "species=elm", "species=yew"], "ash elm yew"),
        (["team=red", "team=red", "team=blue"], "0 1 2"),
        (["color=red", "color=tan", "color=blue"], "0 1 2"),
        (["first_name=A last_name=X", "first_name=B last_name=Y", "first_name=C last_name=Z"], "0 1 2"),
        (["name=A label=own", "name=B", "name=C"], "own 1 2"),
    ] {
        let nodes: String = attributes.iter().enumerate().map(|(id, list)| format!("{id} [{list}] ")).collect();
        assert_eq!(labels(&read(format!("graph {{ {nodes} }}"))), expected, "{nodes}");
    }
}

#[test]
fn a_map_is_relabelled_and_turned_round_like_its_source() {
    let sandbox = Sandbox::with(&[("g.dot", "digraph { a [label=A, kind=tool]; a -> b [headlabel=at_b] }")]);
    sandbox.run("build g.dot -o g.gmap");
    for source in ["g.dot", "g.gmap"] {
        sandbox.run(&format!("build {source} -o turned.gmap --label kind --reverse"));
        let turned = read(sandbox.run("layout turned.gmap -o -"));
        assert_eq!([edges(&turned), edge_values(&turned, "taillabel")], ["b>tool", "at_b"]);
        assert_eq!(edges(&read(sandbox.run("layout turned.gmap -o - --label label --reverse"))), "A>b");
    }
}

#[test]
fn all_graphs_of_a_file_are_read_as_one() {
    let all = |text: &str| try_read("g", text, |options| options.all_graphs = true).0.unwrap();
    let maven = all(&std::fs::read_to_string(input("maven-appended-digraphs.dot")).unwrap());
    assert_eq!(
        (maven.node_count(), maven.edge_count(), maven.find("org.example:parent:pom:1.0").is_some()),
        (5, 3, true)
    );
    let (first, notes) = try_input("maven-appended-digraphs.dot", |_| {});
    assert!(first.unwrap().edge_count() == 1 && notes.contains("--graph all"), "{notes}");

    let dot = all(
        "digraph G {} digraph { subgraph cluster { a [label=A] } a -> b } graph { subgraph cluster_2 { c } b -- c [w=2] }",
    );
    assert_eq!(
        [edges(&dot), node_values(&dot, "cluster"), edge_values(&dot, "w")],
        ["A>b b>c", "cluster - cluster_2", "- 2"]
    );
    checked(&dot, |_| {});
    for numbered in [
        "graph [ node [ id 1 label \"a\" ] node [ id 2 label \"b\" ] edge [ source 1 target 2 ] ]
         graph [ node [ id 1 label \"b\" ] node [ id 2 label \"c\" ] edge [ source 1 target 2 ] ]",
        "*Network x\n*Vertices 2\n1 a\n2 b\n*Arcs\n1 2\n*Network y\n*Vertices 2\n1 b\n2 c\n*Arcs\n1 2\n",
    ] {
        assert_eq!([labels(&all(numbered)), edges(&all(numbered))], ["a b c", "a>b b>c"]);
    }
}
