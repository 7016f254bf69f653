//! Layouts with real boxes, and files that come laid out. The tests that run `dot` need Graphviz.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::process::Command;

use graphmaps::Layout;
use serde_json::Value;

use crate::common::*;
use crate::curves::*;

fn dot(format: &str, path: &Path) -> Option<String> {
    let output =
        Command::new("dot").arg(format).arg(path).output().expect("this test needs Graphviz; scripts/test installs it");
    output.status.success().then(|| String::from_utf8_lossy(&output.stdout).into_owned())
}

#[test]
fn ranks_constraints_and_lengths_decide_the_rows() {
    let same = diagram("a -> b -> c; a -> d; { rank=same; c; d } { rank=same; d; e }");
    assert!(row_of(&same, "c") == row_of(&same, "d") && row_of(&same, "d") == row_of(&same, "e"));

    let free = diagram("a -> b; a -> c; b -> c [constraint=false]");
    assert_eq!(row_of(&free, "b"), row_of(&free, "c"));

    let long = diagram("a -> b -> c -> d; a -> e [minlen=3]; a -> f [minlen=0]");
    assert_eq!([row_of(&long, "e"), row_of(&long, "f")], [row_of(&long, "d"), row_of(&long, "a")]);

    let extremes = diagram("a -> b -> c; x -> b; y; { rank=source; x } { rank=max; y }");
    assert!(row_of(&extremes, "x") > row_of(&extremes, "a") && row_of(&extremes, "y") == row_of(&extremes, "c"));

    // The rows follow the edge as it is written, and the arrow points back.
    let back = diagram("base -> derived [dir=back]");
    let [start, end] = ends(&list(&back.0, "edges")[0]);
    assert!(row_of(&back, "base") > row_of(&back, "derived") && end.1 > start.1);
}

#[test]
fn an_edge_within_a_row_points_to_the_right() {
    let export = diagram("top -> {c b a}; { rank=same; a -> b -> c }");
    let [a, b, c] = ["a", "b", "c"].map(|id| xy(export.node(id)).0);
    assert!(a < b && b < c);
}

#[test]
fn edges_leave_at_their_ports() {
    let export =
        diagram(r#"r [shape=record label="<l> left|middle|<r> right"]; r:r -> a; r:l -> b; a:e -> c:w; c:s -> r:n"#);
    let [r, a, c] = ["r", "a", "c"].map(|id| box_of(&export, id));
    let edges = list(&export.0, "edges");
    let third = (r[2] - r[0]) / 3.0;
    assert!(ends(&edges[0])[0].0 > r[2] - third && ends(&edges[1])[0].0 < r[0] + third);
    assert!(xy(export.node("b")).0 < xy(export.node("a")).0, "the two would cross");
    let middle = |rect: &[f64], axis: usize| rect[axis].midpoint(rect[axis + 2]);
    let wanted = [(a[2], middle(&a, 1)), (c[0], middle(&c, 1)), (middle(&c, 0), c[1]), (middle(&r, 0), r[3])];
    for (end, wanted) in [ends(&edges[2]), ends(&edges[3])].concat().into_iter().zip(wanted) {
        assert!(distance(end, wanted) < 0.5, "{end:?} is not {wanted:?}");
    }
}

#[test]
fn a_port_stays_on_its_node_though_its_table_is_larger() {
    let table = r#"<<table><tr><td port="p" width="2000">x</td></tr></table>>"#;
    let export = diagram(&format!("a [fixedsize=true label={table}]; b; a:p:se -> c"));
    assert!(ends(&list(&export.0, "edges")[0])[0].0 <= box_of(&export, "a")[2]);
}

#[test]
fn clusters_nest_and_an_edge_can_stop_at_one() {
    let export = diagram(
        "compound=true; subgraph cluster_out { label=Outer; a; subgraph cluster_in { label=\"A long inner title\"; b -> c } }
         a -> c; x -> b [lhead=cluster_out]; c -> y",
    );
    let [outer, inner] = [0, 1].map(|index| &list(&export.0, "clusters")[index]);
    assert_eq!((&outer["name"], &outer["parent"], &inner["parent"]), (&"Outer".into(), &Value::Null, &0.into()));
    let [outer, inner] = [outer, inner].map(|cluster| numbers(&cluster["box"]));
    assert!(outer[0] < inner[0] && outer[1] < inner[1] && inner[2] < outer[2] && inner[3] + 15.0 < outer[3]);
    assert!(inner[2] - inner[0] > 100.0 && !boxes_overlap(&inner, &box_of(&export, "a")));
    assert!((ends(&list(&export.0, "edges")[2])[1].1 - outer[3]).abs() < 0.5);
}

#[test]
fn loops_and_parallel_edges_each_have_a_curve_of_their_own() {
    let export = diagram("a -> b; a -> b; b -> a; a -> a; a -> a; { rank=same; b -> c; b -> c }");
    let middles: Vec<Spot> = list(&export.0, "edges")
        .iter()
        .map(|edge| flattened(&curve(edge)))
        .map(|line| {
            let count = line.len() as f64;
            line.iter().fold((0.0, 0.0), |sum, point| (sum.0 + point.0 / count, sum.1 + point.1 / count))
        })
        .collect();
    for (turn, &middle) in middles.iter().enumerate() {
        assert!(middles[..turn].iter().all(|&other| distance(middle, other) > 3.0), "{middles:?}");
    }
}

#[test]
fn a_wide_diagram_is_staggered_until_it_opens_legibly() {
    let leaves: String = (0..60).map(|leaf| format!("root -> \"dependency {leaf}\";")).collect();
    let sandbox = Sandbox::with(&[("g.dot", &format!("digraph {{ node [shape=box]; {leaves} }}"))]);
    let view = sandbox.json("render g.dot -o v.svg --json");
    assert_eq!(list(&view, "nodes").iter().filter(|node| node["box"].is_array()).count(), 61);
    assert_eq!(crossings(&our_curves(&Export::of_file(&sandbox.path("g.dot")))), 0);
}

/// A graph with all that the layout has to make room for.
fn random_statements(random: &mut fastrand::Rng) -> String {
    let pick = |random: &mut fastrand::Rng, choices: &[&str]| choices[random.usize(..choices.len())].to_owned();
    let mut text =
        format!("rankdir={}; compound=true; nodesep={};", pick(random, &["TB", "LR", "BT", "RL"]), 0.4 * random.f64());
    text += &pick(random, &["", "", "splines=ortho;", "splines=polyline;", "ordering=out;", "newrank=true;"]);
    let nodes = random.usize(1..22);
    let mut depth = 0;
    for node in 0..nodes {
        if random.u8(..5) == 0 {
            text += &format!(
                "subgraph cluster_{node} {{ label=\"{}\"; ",
                pick(random, &["", "c", "a long title\\nof two lines"])
            );
            depth += 1;
        }
        let shape = pick(random, &["box", "ellipse", "record", "record", "diamond", "point", "circle", "plaintext"]);
        let label = pick(random, &["x", "<p>p|<q>q", "{<p>a wide field|b|<q>c}|d", "1\\n2\\n3\\n4\\n5"]);
        text += &format!("n{node} [shape={shape} label=\"{label}\"];");
        while depth > 0 && random.u8(..3) == 0 {
            text += "}";
            depth -= 1;
        }
    }
    text += &"}".repeat(depth);
    for _ in 0..random.usize(..2 * nodes) {
        let [tail, head] = [(); 2].map(|()| {
            format!(
                "n{}{}",
                random.usize(..nodes),
                pick(random, &["", "", "", "", ":p", ":q", ":n", ":e", ":sw", ":q:w"])
            )
        });
        let attributes = [
            "",
            "",
            "",
            "label=\"a label\"",
            "headlabel=h taillabel=\"t\\nt\"",
            "constraint=false",
            "minlen=0",
            "minlen=2",
            "dir=back",
        ];
        text += &format!("{tail} -> {head} [{}];", pick(random, &attributes));
    }
    for _ in 0..random.usize(..3) {
        text += &format!(
            "{{ rank={}; n{}; n{} }}",
            pick(random, &["same", "same", "min", "sink"]),
            random.usize(..nodes),
            random.usize(..nodes)
        );
    }
    text
}

#[test]
fn no_box_overlaps_another_and_no_curve_runs_through_one() {
    for seed in 0..250 {
        let text = format!("digraph {{ {} }}", random_statements(&mut fastrand::Rng::with_seed(seed)));
        println!("{text}");
        checked(&read(&text), |options| options.layout = Layout::Layered);
    }
}

#[test]
fn a_file_from_dot_keeps_its_boxes_splines_and_clusters() {
    let text = r#"digraph { label=Whole; subgraph cluster_a { label=Part; a [shape=record label="x|y"]; a -> b [label=ab] }
        c -> a [dir=back]; b -> b; c -> b [dir=both] }"#;
    let sandbox = Sandbox::with(&[("g.dot", text)]);
    let theirs: Value = serde_json::from_str(&dot("-Tjson0", &sandbox.path("g.dot")).unwrap()).unwrap();
    for format in ["-Tdot", "-Txdot"] {
        let laid_out = dot(format, &sandbox.path("g.dot")).unwrap();
        checked(&read(&laid_out), |_| {});
        let export = Export::of_text(&laid_out, "");
        let [cluster, nodes @ ..] = list(&theirs, "objects") else { panic!() };
        assert_eq!(numbers(&list(&export.0, "clusters")[0]["box"]), dot_numbers(&cluster["bb"]));
        for node in nodes {
            let own = box_of(&export, node["name"].as_str().unwrap());
            let center = dot_numbers(&node["pos"]);
            let size = (72.0 * dot_numbers(&node["width"])[0], 72.0 * dot_numbers(&node["height"])[0]);
            assert!(distance((own[0] + size.0 / 2.0, own[1] + size.1 / 2.0), (center[0], center[1])) < 0.01);
            assert!(distance((own[2] - own[0], own[3] - own[1]), size) < 0.01);
        }
        let ours = list(&export.0, "edges");
        for spline in list(&theirs, "edges").iter().map(spline) {
            assert!(ours.iter().any(|edge| spline.iter().all(|point| curve(edge).contains(point))), "{spline:?}");
        }
        for edge in ours.iter().filter(|edge| edge["source"] != edge["target"]) {
            let source = xy(export.node(edge["source"].as_str().unwrap()));
            assert!(distance(ends(edge)[0], source) < distance(ends(edge)[1], source), "{edge}");
        }
    }
}

#[test]
fn a_file_from_yed_keeps_its_shapes_and_bends() {
    let node = |id: &str, x: u32, shape: &str| {
        format!(
            r#"<node id="{id}"><data key="d"><y:ShapeNode><y:Geometry x="{x}" y="0" width="80" height="40"/>
            <y:NodeLabel>{id}</y:NodeLabel><y:Shape type="{shape}"/></y:ShapeNode></data></node>"#
        )
    };
    let text = format!(
        r##"<graphml><graph>{}{}<edge source="a" target="b"><data key="e"><y:PolyLineEdge><y:Path><y:Point x="140" y="120"/></y:Path>
        <y:LineStyle color="#FF0000" type="dashed" width="2.0"/><y:Arrows source="none" target="white_delta"/>
        </y:PolyLineEdge></data></edge></graph></graphml>"##,
        node("a", 0, "diamond"),
        node("b", 200, "ellipse"),
    );
    let graph = read(&text);
    assert_eq!(node_values(&graph, "shape"), "diamond ellipse");
    assert_eq!(
        ["color", "style", "penwidth", "arrowhead"].map(|name| edge_values(&graph, name)),
        ["#FF0000", "dashed", "2.0", "onormal"]
    );
    let export = Export::of_text(&text, "");
    assert_eq!(box_of(&export, "b"), [200.0, -40.0, 280.0, 0.0]);
    assert!(curve(&list(&export.0, "edges")[0]).iter().any(|&point| distance(point, (140.0, -120.0)) < 6.0));
}

fn dot_numbers(value: &Value) -> Vec<f64> {
    value.as_str().unwrap().split(',').map(|number| number.parse().unwrap()).collect()
}

fn spline(edge: &Value) -> Vec<Spot> {
    let words =
        edge["pos"].as_str().unwrap_or_default().split_whitespace().filter(|word| !word.starts_with(['s', 'e']));
    words.map(|word| dot_numbers(&word.into())).map(|point| (point[0], point[1])).collect()
}

fn dot_files_of_tools() -> Vec<PathBuf> {
    let all = std::fs::read_dir(shared_graphs().join("tools")).unwrap().map(|entry| entry.unwrap().path());
    let files: Vec<_> = all.filter(|path| path.extension().is_some_and(|end| end == "dot" || end == "gv")).collect();
    assert!(files.len() >= 15);
    files
}

/// The lines of the first picture in `svg`, with one space for each run of them.
fn lines_of_text(svg: &str) -> BTreeSet<String> {
    let line = |element: &str| {
        let text = element.split_once('>').unwrap().1.split("</text>").next().unwrap();
        html_escape::decode_html_entities(text).split_whitespace().collect::<Vec<_>>().join(" ")
    };
    svg.split("</svg>").next().unwrap().split("<text ").skip(1).map(line).filter(|line| !line.is_empty()).collect()
}

#[test]
#[ignore = "needs ../shared/graphs"]
fn what_tools_write_has_all_of_dots_text_and_few_more_crossings() {
    let sandbox = Sandbox::with(&[]);
    let mut lines = 0;
    let mut diagrams = 0;
    for path in dot_files_of_tools() {
        // Graphviz cannot read UTF-16.
        let Some(svg) = dot("-Tsvg", &path) else { continue };
        checked(&read(std::fs::read(&path).unwrap()), |_| {}).save(sandbox.path("m.gmap")).unwrap();
        let (theirs, ours) = (lines_of_text(&svg), lines_of_text(&sandbox.run("render m.gmap --full -o -")));
        assert!(theirs.is_subset(&ours), "{path:?} lacks {:?}", theirs.difference(&ours));
        lines += theirs.len();

        let export = Export::of_file(&sandbox.path("m.gmap"));
        if export.nodes()[0]["box"].is_array() {
            let json = dot("-Tjson0", &path).unwrap();
            let drawn: Value = serde_json::Deserializer::from_str(&json).into_iter().next().unwrap().unwrap();
            let visible = list(&drawn, "edges").iter().filter(|edge| edge["style"] != "invis");
            let [theirs, ours] =
                [visible.map(spline).collect(), our_curves(&export)].map(|curves: Vec<_>| crossings(&curves));
            assert!(4 * ours <= 5 * theirs, "{path:?} has {ours} crossings, and {theirs} in dot");
            diagrams += 1;
        }
    }
    assert!(lines > 1500 && diagrams >= 12, "{lines} lines, {diagrams} diagrams");
}
