//! The DOT language, and what its attributes mean.

use graphmaps::{Graph, Point};

use crate::common::*;

fn attribute(graph: &Graph, id: &str, name: &str) -> Option<String> {
    graph.node_attribute(graph.find(id).unwrap(), name).map(str::to_owned)
}

#[test]
fn every_form_of_statement() {
    for (body, expected) in [
        ("a -> b -> c", "a>b b>c"),
        ("a:p:n -> b:s; a -> b", "a>b a>b"),
        ("a -> {b c} -> d", "a>b a>c b>d c>d"),
        ("a, b -> c", "a>c b>c"),
        ("subgraph s { a { b } } c -> subgraph s { d }", "c>a c>b c>d"),
        ("{a -> b} -> c", "a>b a>c b>c"),
        ("a -> b [key=k]; a -> b [key=k]; a -> b []", "a>b a>b"),
        ("\"a\" + /* joined */ \"b\" -> \"q\\\"\\\nr\" // comment\n# 1 \"file\"\n", "ab>q\"r"),
        ("-1.5 -> .5; <x> -> Привет -> 漢字_2", "-1.5>.5 x>Привет Привет>漢字_2"),
        ("NODE [shape=box] EDGE [a=1; b=2][c=3] \"node\" -> b; size=3", "node>b"),
        ("a -> b [dir=back]", "b>a"),
    ] {
        assert_eq!(edges(&read(format!("diGraph \"G 1\" {{ {body} }}"))), expected, "{body}");
    }
    assert_eq!(edges(&read("strict graph { a -- b -- a -- a -- a }")), "a>b a>a");
    assert_eq!(edges(&read("strict digraph { a -> b -> a -> b }")), "a>b b>a");
}

#[test]
fn defaults_hold_in_their_scope_from_where_they_stand() {
    let graph =
        read("graph { early; node [t=outer]; a; subgraph s { node [t=inner]; b; a } c; subgraph s { d } e [t=own] }");
    let values = ["early", "a", "b", "c", "d", "e"].map(|id| attribute(&graph, id, "t").unwrap_or_default());
    assert_eq!(values, ["", "outer", "inner", "outer", "inner", "own"]);
}

#[test]
fn labels_are_what_graphviz_would_show() {
    let graph = read(
        r#"digraph G { node [label="\N of \G"]; a; r [shape=record label="<in> x|{y|z}"]; h [label=<<b>big</b><br/>&amp; bold>]
        empty [label=""]; a -> r [label="\T to \H"] }"#,
    );
    assert_eq!(
        graph.nodes().map(|node| graph.label(node)).collect::<Vec<_>>(),
        ["a of G", "x\ny\nz", "big\n& bold", "empty"]
    );
    assert_eq!(graph.edge_attribute(graph.edges().next().unwrap(), "label"), Some("a to r"));
}

#[test]
fn the_innermost_cluster_becomes_an_attribute() {
    let graph = read("graph { subgraph cluster_0 { a b subgraph cluster_1 { b } label=Outer } subgraph plain { c } }");
    assert_eq!(
        ["a", "b", "c"].map(|id| attribute(&graph, id, "cluster")),
        [Some("Outer".into()), Some("cluster_1".into()), None]
    );
}

#[test]
fn positions_that_are_not_finite_are_named_and_laid_out() {
    let (graph, notes) = try_read(
        "p.dot",
        r#"graph { a [pos="1,2!"]; b [pos="nan,0"]; c [pos="1e999,3"]; d [pos="9,2,7"]; a -- b -- c -- d }"#,
        |_| {},
    );
    let graph = graph.unwrap();
    assert_eq!(
        graph.nodes().map(|node| graph.position(node)).collect::<Vec<_>>(),
        [Some(Point::new(1.0, 2.0)), None, None, Some(Point::new(9.0, 2.0))]
    );
    assert!(notes.contains("`b`, `c`"), "{notes}");
    let map = checked(&graph, |_| {});
    let xs: Vec<f64> = graph.nodes().map(|node| map.position(node).unwrap().x).collect();
    assert!(xs.is_sorted() && (xs[0] - 1.0).abs() < 0.01 && (xs[3] - 9.0).abs() < 0.01, "{xs:?}");
}

#[test]
fn invisible_things_are_counted_but_not_drawn() {
    let graph = read("digraph { ghost [style=invis]; a -> b [style=\"dashed,invis\"]; c }");
    let map = checked(&graph, |_| {});
    let view = map.view(map.bounds()).unwrap();
    assert_eq!((graph.node_count(), graph.edge_count(), view.nodes.len(), view.rails.len()), (4, 1, 3, 0));
}

#[test]
fn a_flag_chooses_among_several_graphs() {
    let two = "digraph { a -> b }; graph { c -- d }";
    let (first, notes) = try_read("two.dot", two, |_| {});
    assert_eq!(
        (edges(&first.unwrap()).as_str(), notes.contains("holds 2 graphs") && notes.contains("--graph")),
        ("a>b", true)
    );
    assert_eq!(edges(&try_read("two.dot", two, |options| options.graph = Some(2)).0.unwrap()), "c>d");
    assert!(try_read("two.dot", two, |options| options.graph = Some(3)).0.unwrap_err().contains("from 1 to 2"));
}

#[test]
fn a_declared_charset_needs_no_guess() {
    let (graph, notes) = try_read("l.dot", b"digraph { charset=\"latin-1\"; caf\xe9 -> b }", |_| {});
    assert_eq!((edges(&graph.unwrap()).as_str(), notes.as_str()), ("café>b", ""));
}

#[test]
fn a_syntax_error_shows_its_spot() {
    assert_eq!(
        refusal("digraph {\n  é -> b [x 1]\n}"),
        "input:2:13: expected `=`, found `1`\n    é -> b [x 1]\n              ^"
    );
    let long = format!("digraph {{\n{}a -> \"open\n}}", "a -> b;\n".repeat(50_000));
    assert!(refusal(long).starts_with("input:50002:6: this string is never closed"));
    for (text, cause) in [
        ("graph { a -> b }", "`->` in an undirected graph"),
        ("graph { a /* ", "comment is never closed"),
        ("graph { a", "the end of the file"),
    ] {
        assert!(refusal(text).contains(cause), "{text}");
    }
}

#[test]
fn a_second_parser_sees_the_same_edges() {
    let mut rng = fastrand::Rng::with_seed(7);
    for _ in 0..200 {
        let end = |rng: &mut fastrand::Rng| match rng.u8(..4) {
            0 => format!("{{ a{} b{} }}", rng.u8(..5), rng.u8(..5)),
            1 => format!("a{}:port", rng.u8(..5)),
            _ => format!("b{}", rng.u8(..5)),
        };
        let chains: Vec<String> =
            (0..6).map(|_| (0..rng.u8(2..5)).map(|_| end(&mut rng)).collect::<Vec<_>>().join(" -> ")).collect();
        let text = format!("digraph {{ {} }}", chains.join(" [color=red]; /* next */ "));
        let theirs = dot_parser::canonical::Graph::from(dot_parser::ast::Graph::try_from(text.as_str()).unwrap());
        let mut expected: Vec<String> =
            theirs.edges.set.iter().map(|edge| format!("{}>{}", edge.from, edge.to)).collect();
        let mut found: Vec<String> = edges(&read(&text)).split(' ').map(str::to_owned).collect();
        expected.sort();
        found.sort();
        assert_eq!(found, expected, "{text}");
    }
}
