//! What we write reads back the same: in graphmaps, in networkx and in Graphviz. `scripts/test` installs both.

use std::process::Command;

use serde_json::{Value, json};

use crate::common::*;

fn sandbox_with(text: impl AsRef<[u8]>) -> Sandbox {
    let sandbox = Sandbox::with(&[]);
    std::fs::write(sandbox.path("g"), text).unwrap();
    sandbox
}

fn text_of(name: &str) -> String {
    std::fs::read_to_string(input(name)).unwrap()
}

/// What `command` prints for `text`. It must have nothing to complain of.
fn filtered(command: &mut Command, text: &str) -> String {
    let sandbox = sandbox_with(text);
    let output = command.stdin(std::fs::File::open(sandbox.path("g")).unwrap()).output().unwrap();
    assert_eq!((output.status.success(), &*String::from_utf8_lossy(&output.stderr)), (true, ""), "{text}");
    String::from_utf8(output.stdout).unwrap()
}

/// The weighted distance from the first node to the last, and the graph, as networkx sees what we make of `text`.
fn through_networkx(text: &str) -> (f64, Value) {
    let sandbox = sandbox_with(text);
    sandbox.run("build g -o g.gmap");
    let mut python = Command::new("/usr/bin/python3");
    python.arg(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/networkx_round_trip.py"));
    let printed = filtered(&mut python, &sandbox.run("layout g.gmap -o -"));
    let (distance, graph) = printed.split_once('\n').unwrap();
    (distance.parse().unwrap(), serde_json::from_str(graph).unwrap())
}

#[test]
fn networkx_gets_numbers_booleans_lists_and_keys() {
    assert_eq!(through_networkx(&text_of("weight-with-trailing-zero.csv")).0, 3.5);
    assert_eq!(through_networkx("source,target,weight\na,b,.5\nb,c,1e1\nc,d,+2\n").0, 12.5);

    let (_, typed) = through_networkx(&text_of("typed-values.json"));
    let node = &typed["nodes"][0];
    assert_eq!([&node["ok"], &node["tags"], &node["zip"]], [&json!(false), &json!(["a"]), &json!("12345")]);
    assert_eq!([&typed["edges"][0]["key"], &typed["graph"]["year"]], [&json!("friend"), &json!(2020)]);

    let (_, table) = through_networkx("source,target,key,code,ok\na,b,k,007,True\na,b,k,12,false\n");
    let seen: Vec<_> = list(&table, "edges").iter().map(|edge| json!([edge["code"], edge["ok"]])).collect();
    assert_eq!(seen, [json!(["007", true]), json!(["12", false])]);

    let (_, graphml) = through_networkx(
        r#"<graphml><key id="z" attr.name="zip" attr.type="string"/><key id="b" attr.name="ok" attr.type="boolean"/>
        <graph><node id="a"><data key="z">1</data><data key="b">True</data></node></graph></graphml>"#,
    );
    assert_eq!([&graphml["nodes"][0]["zip"], &graphml["nodes"][0]["ok"]], [&json!("1"), &json!(true)]);
}

#[test]
fn an_export_keeps_the_attributes_that_its_own_fields_hide() {
    let export = sandbox_with(text_of("typed-values.json")).run("export g -o -");
    assert_eq!(serde_json::from_str::<Value>(&export).unwrap()["nodes"][0]["attributes"]["rank"], "captain");
    let graph = read(export);
    assert_eq!(
        (graph.node_attribute(graph.find("1").unwrap(), "layer"), edge_values(&graph, "route").as_str()),
        (Some("db"), "A1")
    );
}

/// Every shape and text that Graphviz draws, with their places.
fn drawing(dot: &str) -> Vec<String> {
    let svg = filtered(Command::new("dot").arg("-Tsvg"), dot);
    let is_drawn =
        |line: &&str| ["<text", "<polygon", "<ellipse", "<path", "<polyline"].iter().any(|tag| line.starts_with(tag));
    let mut drawn: Vec<String> = svg.lines().filter(is_drawn).map(str::to_owned).collect();
    drawn.sort();
    drawn
}

#[test]
fn graphviz_draws_our_dot_as_it_draws_the_source() {
    let more = r#"digraph { label=Title; subgraph cluster_a { label=<<i>Outer</i>>; color=blue; subgraph cluster_b { label=""; r } h }
        r [shape=record, label="<p> x|{y|z\l}"]; h [shape=plain, label=<<table><tr><td port="q">1</td><td>2</td></tr></table>>]
        e [label=""]; o [xlabel=out]; r:p -> h:q:n [dir=back, arrowtail=dot, taillabel="\T"] }"#;
    for source in
        ["xlabel-escapes.dot", "arrow-directions.dot", "cluster-attribute.dot", "igraph-dot-name-attribute.dot"]
            .map(text_of)
            .iter()
            .map(String::as_str)
            .chain([more])
    {
        let sandbox = sandbox_with(source);
        sandbox.run("build g -o g.gmap");
        assert_eq!(drawing(&sandbox.run("layout g.gmap -o - --to dot")), drawing(source), "{source}");
    }
}

#[test]
fn graphviz_takes_the_colours_of_other_formats_and_ignores_their_data() {
    let dot = sandbox_with(text_of("css-colours.json")).run("layout g -o - --to dot");
    let nodes: Vec<String> = drawing(&dot).into_iter().filter(|line| line.starts_with("<ellipse")).collect();
    let count = |part: &str| nodes.iter().filter(|node| node.contains(part)).count();
    assert_eq!(["#ff0000", "#008000", "#00ff00", "rx=\"27\""].map(count), [3, 1, 1, 5]);
    filtered(Command::new("neato").args(["-n", "-Tsvg"]), &dot);
    // The data is still there, and stays hidden when it is written again.
    assert_eq!([node_values(&read(&dot), "width"), edge_values(&read(&dot), "dir")], ["1920 - - - -", "north - - -"]);
    assert_eq!(drawing(&sandbox_with(&dot).run("layout g -o - --to dot")), drawing(&dot));
}

#[test]
fn distinct_ids_stay_distinct() {
    let mut rng = fastrand::Rng::with_seed(3);
    let signs = ['\\', '\\', '"', '\n', '<', '>', '&', 'N', ' '];
    let mut ids: Vec<String> =
        (0..300).map(|_| (0..rng.usize(..5)).map(|_| rng.choice(signs).unwrap()).collect()).collect();
    ids.sort();
    ids.dedup();
    for text in [text_of("ids-with-backslashes.json"), json!({"nodes": ids}).to_string()] {
        let graph = read(&text);
        let dot = sandbox_with(&text).run("layout g -o - --to dot");
        let copy = read(&dot);
        assert!(graph.nodes().map(|node| graph.id(node)).eq(copy.nodes().map(|node| copy.id(node))));
        let counted = filtered(Command::new("gc").arg("-n"), &dot);
        assert_eq!(counted.split_whitespace().next().unwrap(), graph.node_count().to_string());
    }
}
