//! What DOT's attributes mean, where a comparison with dot's drawing cannot tell. That is in `crates/map/tests`.

use crate::common::*;

fn sandbox(name: &str) -> Sandbox {
    Sandbox::with(&[("g.dot", &std::fs::read_to_string(input(&format!("dot/{name}.dot"))).unwrap())])
}

/// The number that an attribute of the element with this `text` has.
fn attribute(svg: &str, text: &str, name: &str) -> f64 {
    let element = svg.lines().find(|line| line.contains(&format!(">{text}<"))).unwrap();
    element.split(&format!(" {name}=\"")).nth(1).unwrap().split('"').next().unwrap().parse().unwrap()
}

#[test]
fn an_edge_with_unlike_marks_at_both_ends_keeps_its_direction() {
    let sandbox = sandbox("dir-both-one-arrow");
    sandbox.run("layout g.dot -o again.dot");
    for file in ["g.dot", "again.dot"] {
        let graph = read(sandbox.text(file));
        assert_eq!(edges(&graph), "Invoice>Document Line>Invoice");
        assert!(list(&sandbox.json(&format!("query {file} cycles --json")), "cycles").is_empty());
    }
    assert!(sandbox.text("again.dot").contains(r#""dir"="both""#));
    let alike = Sandbox::with(&[("g.dot", "digraph { a -> b [dir=both] }")]);
    assert_eq!(list(&alike.json("query g.dot cycles --json"), "cycles").len(), 1);
}

#[test]
fn a_layout_keeps_backslashes_fields_and_titles() {
    for name in ["backslash", "xlabel-roundtrip", "inherit", "inherit2", "text"] {
        let sandbox = sandbox(name);
        sandbox.run("layout g.dot -o again.dot");
        let [before, after] = ["g.dot", "again.dot"].map(|file| {
            let svg = sandbox.run(&format!("render {file} --layout layered --full -o -"));
            (labels(&read(sandbox.text(file))), svg)
        });
        assert_eq!(before, after, "{name}");
    }
    assert_eq!(labels(&read_input("dot/xlabel-roundtrip.dot")), "server client");
    assert!(sandbox("backslash").run("render g.dot --full -o -").contains(r">App\Entity\User<"));
}

#[test]
fn text_is_spaced_and_aligned_as_in_dot() {
    let svg = sandbox("text").run("render g.dot --full -o -");
    let end_of_one = attribute(&svg, "one", "x") + attribute(&svg, "one", "textLength");
    assert!(attribute(&svg, "two", "x") > end_of_one + 2.0);
    assert!((attribute(&svg, "left", "x") - attribute(&svg, "a much much longer cell", "x")).abs() < 1.0);
}

#[test]
fn an_xlabel_stands_beside_the_edges() {
    let sandbox = sandbox("xlabel-on-edge");
    let svg = sandbox.run("render g.dot --full -o -");
    let view = sandbox.json("render g.dot --full -o v.svg --json");
    let line = xy(&list(&view, "nodes")[0]).0;
    assert!(
        ["read", "combine", "print"]
            .iter()
            .all(|text| attribute(&svg, text, "x") + attribute(&svg, text, "textLength") < line - 3.0)
    );
}

#[test]
fn pajek_has_the_colours_of_dvips() {
    let graph = read("*Vertices 3\n1 \"a\" ic Plum\n2 \"b\" ic Green\n3 \"c\" ic Mahogany\n*Edges\n1 2\n");
    let colors: Vec<_> = graph.nodes().filter_map(|node| graph.color(node)).collect();
    assert_eq!(colors, [[0x7f, 0, 0xff], [0, 0xff, 0], [0xa6, 0x19, 0x16]]);
}

#[cfg(feature = "viewer")]
#[test]
fn gradients_and_emoji_have_their_colours() {
    let gradient = r#"digraph { a [shape=box label="" width=3 style=filled fillcolor="red:blue"] }"#;
    let sandbox = Sandbox::with(&[
        ("g.dot", gradient),
        ("figure.dot", "digraph { \"✅\" [shape=box] }"),
        ("label.csv", "a,b\n✅,b\n"),
    ]);
    let picture = |arguments: &str| {
        sandbox.run(&format!("render {arguments} -o p.png"));
        image::open(sandbox.path("p.png")).unwrap().into_rgb8()
    };
    let blend = picture("g.dot --full");
    let [left, middle, right] =
        [1, 5, 9].map(|tenths| blend.get_pixel(blend.width() * tenths / 10, blend.height() / 2).0);
    assert!(left[0] > 220 && right[2] > 220 && middle[0].abs_diff(128) < 10 && middle[2].abs_diff(128) < 10);
    assert!(sandbox.run("render g.dot --full -o -").contains("<linearGradient"));
    for file in ["figure.dot", "label.csv --header yes"] {
        let is_green =
            |pixel: &&image::Rgb<u8>| pixel[1] > pixel[0].saturating_add(30) && pixel[1] > pixel[2].saturating_add(60);
        assert!(picture(file).pixels().filter(is_green).count() > 50, "{file} needs Noto Color Emoji");
    }
}
