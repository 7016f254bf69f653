use super::*;
use graphmaps_graph::Graph;

fn read(text: &str) -> Graph {
    Graph::read_from(text.as_bytes(), "graph", &Default::default(), &Default::default()).unwrap()
}

/// That of a node with these attributes.
fn figure(attributes: &str) -> Figure {
    let graph = read(&format!("digraph {{ n [{attributes}] }}"));
    Stylist::new(&graph).node(&graph, 0, None)
}

fn runs(figure: &Figure) -> Vec<&Run> {
    figure.marks.iter().filter_map(|mark| if let Mark::Text(run) = mark { Some(run) } else { None }).collect()
}

fn texts(figure: &Figure) -> Vec<&str> {
    runs(figure).into_iter().map(|run| run.text.as_str()).collect()
}

fn port(figure: &Figure, name: &str) -> Rect {
    figure.ports.iter().find(|port| port.0 == name).unwrap().1
}

fn is_near(a: f64, b: f64) -> bool {
    (a - b).abs() < 0.01
}

#[test]
fn lines_are_aligned_as_their_escapes_say() {
    let figure = figure(r#"shape=box label="a long first line\n  left\lright\r\N &lt;""#);
    assert_eq!(texts(&figure), ["a long first line", "  left", "right", "n <"]);
    let [long, left, right, last] = [0, 1, 2, 3].map(|line| runs(&figure)[line].bounds());
    assert!(is_near(left.min.x, long.min.x) && is_near(right.max.x, long.max.x) && is_near(last.center().x, 0.0));
    assert!(long.max.y < left.min.y && left.max.y < right.min.y);
}

#[test]
fn every_shape_holds_its_text() {
    let shapes = "box ellipse circle diamond triangle invtriangle house hexagon octagon doubleoctagon doublecircle \
        parallelogram trapezium star cylinder note folder box3d Mdiamond Mrecord cds plaintext polygon unheard_of";
    for shape in shapes.split_whitespace() {
        for label in ["x", "a rather long single line", r"one\ntwo\nthree\nfour"] {
            let figure = figure(&format!("shape={shape} label=\"{label}\""));
            let corners = figure.text_bounds().unwrap().inflated(-1.0).corners();
            assert!(corners.iter().all(|&corner| figure.contains(corner)), "{shape}: {label}");
            assert!(is_near(figure.shrinkage, 1.0), "{shape}: {label}");
        }
    }
    let [circle, diamond] = ["circle", "diamond"].map(|shape| figure(&format!("shape={shape} label=\"wide text\"")));
    assert!(is_near(circle.size.x, circle.size.y) && !diamond.contains(diamond.size * 0.3));
}

#[test]
fn colours_go_to_the_fill_the_border_and_the_text() {
    let colors = |figure: &Figure| -> Vec<Option<Rgb>> {
        let color = |mark: &Mark| match mark {
            Mark::Area(_, color) | Mark::Solid(_, color) => *color,
            Mark::Line(_, pen) => pen.color,
            Mark::Text(run) => run.color,
            _ => panic!("{mark:?}"),
        };
        figure.marks.iter().map(color).collect()
    };
    let [red, blue, yellow] = [0xff0000, 0x0000ff, 0xffff00].map(|value| Some(Rgb::hex(value)));
    assert_eq!(colors(&figure("style=filled fillcolor=yellow color=red fontcolor=blue")), [yellow, blue, red]);
    assert_eq!(colors(&figure("style=filled color=red")), [red, None, red]);
    assert_eq!(colors(&figure("fillcolor=yellow color=red")), [None, None, red]);
    assert_eq!(colors(&figure("shape=plaintext")), [None]);
}

#[test]
fn a_record_turns_its_fields_at_each_brace_and_with_the_rows() {
    let node = r#"n [shape=record label="<a> one\|1 | { <b> two | <c> three\l }"]"#;
    for is_sideways in [false, true] {
        let graph = read(&format!("digraph {{ rankdir={}; {node} }}", if is_sideways { "LR" } else { "TB" }));
        let figure = Stylist::new(&graph).node(&graph, 0, None);
        assert_eq!(texts(&figure), ["one|1", "two", "three"]);
        let turned = |point: Point| if is_sideways { Point::new(point.y, point.x) } else { point };
        let [a, b, c] = ["a", "b", "c"].map(|name| turned(port(&figure, name).center()));
        assert!(a.x < b.x && is_near(b.x, c.x) && b.y < a.y && a.y < c.y, "{a:?} {b:?} {c:?}");
    }
}

#[test]
fn a_record_with_an_html_label_has_fields_too() {
    let node = r#"shape=record label=<{Shape|area()<br align="left"/><i>draw()</i><br align="left"/>}>"#;
    let figure = figure(node);
    assert_eq!(texts(&figure), ["Shape", "area()", "draw()"]);
    assert!(runs(&figure)[2].typeface.is_italic && is_near(runs(&figure)[1].start.x, runs(&figure)[2].start.x));
    assert_eq!(read(&format!("digraph {{ n [{node}] }}")).title(0), "Shape");
}

#[test]
fn a_table_keeps_its_rows_and_spans() {
    let figure = figure(
        r#"shape=none label=<<TABLE cellspacing="0">
            <TR><TD COLSPAN="2" port="head" bgcolor="navy"><font color="white"><b>users</b></font></TD></TR>
            <TR><TD rowspan='2' port="key">id</TD><TD port="a" align="left">name &amp; more</TD></TR>
            <TR><TD port="b" align="right">age</TD></TR></TABLE>>"#,
    );
    assert_eq!(texts(&figure), ["users", "id", "name & more", "age"]);
    let [head, key, a, b] = ["head", "key", "a", "b"].map(|name| port(&figure, name));
    assert!(is_near(head.min.x, key.min.x) && is_near(head.max.x, a.max.x) && is_near(a.min.x, b.min.x));
    assert!(is_near(key.min.y, a.min.y) && is_near(key.max.y, b.max.y) && is_near(a.max.y, b.min.y));
    let [title, age] = [0, 3].map(|index| runs(&figure)[index]);
    assert!(title.typeface.is_bold && title.backdrop == Some(Rgb::hex(0x000080)) && !age.typeface.is_bold);
    assert!(b.max.x - age.bounds().max.x < 4.0);
}

#[test]
fn markup_that_graphviz_refuses_still_shows_its_text() {
    let deep = format!("<{}x{}>", "<table><tr><td>".repeat(100), "</td></tr></table>".repeat(100));
    assert_eq!(texts(&figure(&format!("label={deep}"))), ["x"]);
    assert_eq!(texts(&figure("label=<before<table><tr><td>in<b>side</td></tr></table>>")), ["before", "in", "side"]);
    let braces = figure(&format!("shape=record label=\"{}a|b\"", "{".repeat(10_000)));
    assert!(texts(&braces).concat().ends_with("{ab"));
}

#[test]
fn text_shrinks_into_a_given_box() {
    let graph = read("digraph { n [shape=box label=\"a line that is too long\"] }");
    let figure = Stylist::new(&graph).node(&graph, 0, Some(Point::new(100.0, 30.0)));
    assert!(figure.shrinkage < 0.8 && figure.bounds.size() == Point::new(100.0, 30.0), "{figure:?}");
}

#[test]
fn an_edge_has_the_arrowheads_that_it_names() {
    // Each end, as `solid`, `hollow` or nothing.
    let ends = |statement: &str| {
        let graph = read(&format!("digraph {{ {statement} }}"));
        let marks = Stylist::new(&graph).edge(&graph, 0).marks(&Curve::line(&[Point::ZERO, Point::new(100.0, 0.0)]));
        let kind = |mark: &Mark| if matches!(mark, Mark::Solid(..)) { "solid" } else { "hollow" };
        let heads = || marks[1..].iter().filter(|mark| mark.bounds().size().y > 0.0);
        [true, false].map(|at_start| {
            heads().filter(|mark| (mark.bounds().min.x < 50.0) == at_start).map(kind).collect::<String>()
        })
    };
    assert_eq!(ends("a -> b"), ["", "solid"]);
    assert_eq!(ends("a -> b [arrowhead=empty arrowtail=dot]"), ["", "hollow"]);
    assert_eq!(ends("a -> b [dir=both arrowtail=odiamond arrowhead=teeodot]"), ["hollow", "solidhollow"]);
    assert_eq!(ends("a -> b [dir=back arrowtail=onormal]"), ["", "hollow"]);
    assert_eq!([ends("a -> b [dir=none]"), ends("a -> b [arrowhead=none]")], [["", ""]; 2]);
}

#[test]
fn a_weight_shows_as_width_unless_the_file_gives_widths() {
    let widths = |text: &str| {
        let graph = read(text);
        [0, 1, 2].map(|edge| Stylist::new(&graph).edge(&graph, edge).pen.width)
    };
    let [light, middling, heavy] = widths("source,target,weight\na,b,1\nb,c,4\nc,d,100\n");
    assert!(is_near(light, 0.65) && [middling, heavy] == [1.0, 5.0]);
    assert_eq!(widths("digraph { a -> b -> c; c -> d [weight=2] }"), [1.0, 1.0, 2.3]);
    assert_eq!(widths("digraph { a -> b [weight=9]; b -> c [penwidth=3]; c -> d [style=bold] }"), [1.0, 3.0, 2.0]);
}

#[test]
fn sizes_count_only_where_they_are_a_drawings() {
    let sizes = |nodes: &str| {
        let graph = read(&format!(r#"{{"nodes": [{nodes}], "links": []}}"#));
        (DescribedContent::of(&graph).of_nodes, [0, 1].map(|node| Stylist::new(&graph).node(&graph, node, None).size))
    };
    let (opens, [small, large]) =
        sizes(r#"{"id": 1, "x": 0, "y": 0, "size": 10}, {"id": 2, "x": 9, "y": 0, "size": 20}"#);
    assert!(opens && is_near(large.x, 2.0 * small.x) && is_near(large.x, large.y));
    let (opens, [boxed, _]) = sizes(r#"{"id": 1, "shape": "rectangle", "width": 90, "height": 50}, {"id": 2}"#);
    assert!(opens && boxed == Point::new(90.0, 50.0));
    assert!(!sizes(r#"{"id": 1, "width": 1920, "height": 1080, "size": 3}, {"id": 2, "size": 5}"#).0);
}
