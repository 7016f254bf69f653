//! What `render` draws. The PNG tests need a graphics adapter, and fail without one.

use serde_json::Value;

use crate::common::*;

fn with_map(options: &str) -> Sandbox {
    let sandbox = Sandbox::with(&[]);
    sandbox.run(&format!("build example: -o g.gmap {options}"));
    sandbox
}

fn ids<'a>(view: &'a Value, name: &str) -> Vec<&'a str> {
    list(view, name).iter().map(|item| item["id"].as_str().unwrap()).collect()
}

fn assert_labels_apart(view: &Value) {
    let boxes: Vec<Vec<f64>> = list(view, "labels").iter().map(|label| numbers(&label["box"])).collect();
    for (index, a) in boxes.iter().enumerate() {
        assert!(
            boxes[..index].iter().all(|b| a[0] >= b[2] || b[0] >= a[2] || a[1] >= b[3] || b[1] >= a[3]),
            "labels overlap at {a:?}"
        );
    }
}

#[test]
fn no_view_of_a_sweep_is_cluttered_and_zooming_in_only_adds() {
    let sandbox = with_map("--node-quota 120 --rail-quota 600");
    for (size, focus) in [("300x200", "libc6"), ("800x600", "python3"), ("2560x1440", "git"), ("500x1400", "perl")] {
        let mut before: Option<(f64, Value)> = None;
        let (width, height) =
            size.split_once('x').map(|(w, h)| (w.parse::<f64>().unwrap(), h.parse::<f64>().unwrap())).unwrap();
        for zoom in (0..22).map(|step| 0.5 * 1.3f64.powi(step)) {
            let view =
                sandbox.json(&format!("render g.gmap -o v.svg --size {size} --focus {focus} --zoom {zoom} --json"));
            assert!(list(&view, "nodes").len() <= 120 && view["rails"].as_u64().unwrap() <= 600);
            assert!(view["layer"].as_f64().unwrap() <= zoom.log2().max(0.0));
            assert_labels_apart(&view);
            let dots: Vec<_> =
                list(&view, "nodes").iter().map(|node| (xy(node), node["radius"].as_f64().unwrap())).collect();
            for (index, (a, radius)) in dots.iter().enumerate() {
                assert!(dots[..index].iter().all(|(b, other)| (a.0 - b.0).hypot(a.1 - b.1) >= radius + other));
            }
            if let Some((earlier_zoom, earlier)) = &before {
                for node in list(earlier, "nodes") {
                    let id = node["id"].as_str().unwrap();
                    let (x, y) = xy(node);
                    let moved = (
                        (x - width / 2.0) * zoom / earlier_zoom + width / 2.0,
                        (y - height / 2.0) * zoom / earlier_zoom + height / 2.0,
                    );
                    if moved.0 > 20.0 && moved.0 < width - 20.0 && moved.1 > 20.0 && moved.1 < height - 20.0 {
                        let now =
                            xy(list(&view, "nodes").iter().find(|other| other["id"] == id).expect("a node vanished"));
                        assert!((now.0 - moved.0).hypot(now.1 - moved.1) < 1e-3, "{id} moved");
                        assert!(
                            !ids(earlier, "labels").contains(&id) || ids(&view, "labels").contains(&id),
                            "{id} lost its label"
                        );
                    }
                }
            }
            before = Some((zoom, view));
        }
    }
}

#[test]
fn the_opening_view_fills_the_window_and_names_the_leaders() {
    let sandbox = with_map("");
    sandbox.run("export g.gmap -o g.json");
    let export = sandbox.file_json("g.json");
    let leaders: Vec<&str> = list(&export, "nodes")
        .iter()
        .filter(|node| node["rank"].as_u64() < Some(10))
        .map(|node| node["id"].as_str().unwrap())
        .collect();
    for (size, width) in [("800x600", 800.0), ("2560x1440", 2560.0)] {
        let view = sandbox.json(&format!("render g.gmap -o v.svg --size {size} --json"));
        let labelled = ids(&view, "labels");
        assert!(labelled.len() >= 15 && leaders.iter().filter(|id| labelled.contains(id)).count() >= 8);
        let xs = || list(&view, "nodes").iter().map(|node| xy(node).0);
        assert!(xs().fold(0.0, f64::max) - xs().fold(width, f64::min) > 0.6 * width);
    }
}

#[test]
fn a_graph_of_50_nodes_shows_them_all_with_their_labels() {
    for (seed, layout) in (0..).zip(["atlas", "force", "stress", "layered", "cores"]) {
        let name = |node: usize| format!("org.example.{}.Class{node}", "module".repeat(node % 4));
        let text: String =
            scale_free(50, 2, seed).into_iter().map(|(a, b)| format!("{} {}\n", name(a), name(b))).collect();
        let view = Sandbox::with(&[("g.txt", &text)])
            .json(&format!("render g.txt -o v.svg --size 800x600 --layout {layout} --json"));
        // In rows, no node makes way for a label.
        let least_labels = if layout == "layered" { 25 } else { 50 };
        let nodes = list(&view, "nodes").len();
        let labels = list(&view, "labels").len();
        assert!(nodes == 50 && labels >= least_labels, "{layout}: {nodes} nodes, {labels} labels");
        assert_labels_apart(&view);
    }
}

#[test]
fn a_selection_shows_all_neighbours_at_any_zoom() {
    let edges = scale_free(3000, 2, 1);
    let sandbox = Sandbox::with(&[("g.txt", &(edge_list(&edges) + "n3 n3\n"))]);
    let view = sandbox.json("render g.txt -o v.svg --select n3 --json");
    let incident: Vec<_> = edges.iter().filter(|(a, b)| *a == 3 || *b == 3).collect();
    let expected: std::collections::BTreeSet<String> =
        incident.iter().flat_map(|(a, b)| [format!("n{a}"), format!("n{b}")]).collect();
    let highlighted = list(&view, "nodes").iter().filter(|node| node["highlighted"] == true);
    assert_eq!(
        highlighted.map(|node| node["id"].as_str().unwrap().to_owned()).collect::<std::collections::BTreeSet<_>>(),
        expected
    );
    assert_eq!(
        (view["highlighted_edges"].as_u64(), view["layer"].as_u64()),
        (Some(incident.len() as u64 + 1), Some(0))
    );
    assert!(ids(&view, "labels").contains(&"n3"));
    assert_labels_apart(&view);
}

#[test]
fn svg_labels_stay_text_whatever_they_hold() {
    let sandbox = Sandbox::with(&[(
        "g.json",
        r#"{"nodes": [{"id": 1, "label": "</text><b>&\u0001]]>"}, {"id": 2, "label": "東京"}]}"#,
    )]);
    sandbox.run("render g.json -o v.svg");
    let svg = sandbox.text("v.svg");
    assert!(svg.contains(">&lt;/text&gt;&lt;b&gt;&amp; ]]&gt;</text>") && svg.contains(">東京</text>"), "{svg}");
}

#[cfg(feature = "viewer")]
mod png {
    use super::*;

    fn picture(sandbox: &Sandbox, line: &str) -> (Value, image::RgbImage) {
        (sandbox.json(&format!("render {line} -o v.png --json")), image::open(sandbox.path("v.png")).unwrap().to_rgb8())
    }

    fn region(picture: &image::RgbImage, rect: &[f64]) -> Vec<[u8; 3]> {
        (rect[1] as u32..rect[3] as u32)
            .flat_map(|y| (rect[0] as u32..rect[2] as u32).map(move |x| picture[(x, y)].0))
            .collect()
    }

    #[test]
    fn the_picture_shows_what_the_report_says() {
        let sandbox = Sandbox::with(&[(
            "g.json",
            r##"{"nodes": [{"id": "a", "color": "#cc0000", "x": 0, "y": 0}, {"id": "b", "color": "#0000cc", "x": 9, "y": 0}],
                "links": [{"source": "a", "target": "b"}]}"##,
        )]);
        for (theme, scale) in [("light", 1.0), ("dark", 2.0)] {
            let (view, picture) = picture(&sandbox, &format!("g.json --size 801x600 --theme {theme} --scale {scale}"));
            assert_eq!(picture.dimensions(), (801 * scale as u32, 600 * scale as u32));
            let at = |(x, y): (f64, f64)| picture[((x * scale) as u32, (y * scale) as u32)].0;
            let [b, a] = [0, 1].map(|node| xy(&list(&view, "nodes")[node]));
            let background = at((0.0, 0.0));
            assert_eq!(background[0] > 200, theme == "light");
            assert!(at(a)[0] > at(a)[2] + 60 && at(b)[2] > at(b)[0] + 60 && at((400.0, 300.0)) != background);
            let rect: Vec<f64> = numbers(&view["labels"][0]["box"]).iter().map(|value| value * scale).collect();
            assert!(region(&picture, &rect).iter().any(|pixel| pixel[1].abs_diff(background[1]) > 150));
        }
    }

    #[test]
    fn other_scripts_are_drawn_with_system_fonts() {
        // A missing font draws every letter as the same box, so two words would look alike.
        for words in [["東京", "大阪"], ["سلم", "باب"], ["שלם", "בית"]] {
            let drawn = words.map(|word| {
                let (view, picture) = picture(&Sandbox::with(&[("g.dot", &format!("graph {{ {word} }}"))]), "g.dot");
                region(&picture, &numbers(&view["labels"][0]["box"]))
            });
            assert_ne!(drawn[0], drawn[1], "{words:?}");
        }
    }

    #[test]
    fn hints_follow_the_colouring() {
        let sandbox = with_map("");
        let by_community = picture(&sandbox, "g.gmap").1;
        let by_section = picture(&sandbox, "g.gmap --color attr:section").1;
        // The hundred dots of the opening view cover far fewer pixels than this.
        assert!(by_community.pixels().zip(by_section.pixels()).filter(|(a, b)| a != b).count() > 20_000);
    }

    #[test]
    fn a_picture_too_large_or_without_an_adapter_says_what_works() {
        let sandbox = Sandbox::with(&[("g.txt", "a b\n")]);
        assert!(sandbox.fail("render g.txt -o v.png --size 900000x10", 1).contains("pixels a side"));
        let output = sandbox.command("render g.txt -o v.png").env("WGPU_BACKEND", "dx12").output().unwrap();
        assert!(
            String::from_utf8_lossy(&output.stderr).contains("mesa-vulkan-drivers") && !sandbox.path("v.png").exists()
        );
    }
}
