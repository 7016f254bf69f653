//! A few small views, compared with stored pictures. They need a graphics adapter, and fail without one.
//!
//! After a change that is meant to show, run these with `UPDATE_PICTURES=1` and look at the new ones.

use std::path::Path;

use image::{Rgb, RgbImage};

use crate::common::*;

/// Adapters round differently, so a channel may be off by this much, and a few pixels by more.
const TOLERANCE: u8 = 12;
const MOST_WRONG_PIXELS: usize = 8;

fn assert_looks_as_stored(name: &str, sandbox: &Sandbox, scale: f64, arguments: &str) {
    let view = sandbox.json(&format!("render {arguments} -o view.png --json --scale {scale}"));
    let stored_path = Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("tests/fixtures/pictures/{name}.png"));
    let drawn = image::open(sandbox.path("view.png")).unwrap().to_rgb8();
    if std::env::var_os("UPDATE_PICTURES").is_some() {
        drawn.save(&stored_path).unwrap();
    }
    let stored = image::open(&stored_path).unwrap().to_rgb8();
    assert_eq!(drawn.dimensions(), stored.dimensions());

    let unsure = boxes_in_system_fonts(&view);
    let mut difference = RgbImage::new(drawn.width(), drawn.height());
    let mut wrong = 0;
    for (x, y, pixel) in drawn.enumerate_pixels() {
        let left = f64::from(x) / scale;
        let top = f64::from(y) / scale;
        if unsure.iter().any(|rect| (rect[0]..rect[2]).contains(&left) && (rect[1]..rect[3]).contains(&top)) {
            continue;
        }
        if (0..3).any(|channel| pixel[channel].abs_diff(stored[(x, y)][channel]) > TOLERANCE) {
            difference[(x, y)] = Rgb([255, 0, 0]);
            wrong += 1;
        }
    }
    if wrong > MOST_WRONG_PIXELS {
        let folder = Path::new(env!("CARGO_TARGET_TMPDIR"));
        drawn.save(folder.join(format!("{name}.png"))).unwrap();
        difference.save(folder.join(format!("{name}-difference.png"))).unwrap();
        panic!("{wrong} pixels differ from {}; see {}", stored_path.display(), folder.display());
    }
}

/// East Asian labels look as the machine's fonts have it. Each box includes the halo.
fn boxes_in_system_fonts(view: &serde_json::Value) -> Vec<[f64; 4]> {
    let labels = list(view, "labels").iter().filter(|label| label["text"].as_str().unwrap() >= "\u{1100}");
    labels.map(|label| numbers(&label["box"])).map(|at| [at[0] - 3.0, at[1] - 3.0, at[2] + 3.0, at[3] + 3.0]).collect()
}

/// A stored map, so that a better layout leaves these pictures as they are.
fn team() -> Sandbox {
    let sandbox = Sandbox::with(&[]);
    std::fs::write(sandbox.path("m.gmap"), include_bytes!("../fixtures/version-1/team.gmap")).unwrap();
    sandbox
}

#[test]
fn an_opening_view() {
    assert_looks_as_stored("opening", &team(), 1.0, "m.gmap --size 480x320");
}

#[test]
fn a_selection_in_the_dark_on_a_dense_screen() {
    assert_looks_as_stored("selection", &team(), 1.5, "m.gmap --size 400x260 --theme dark --select ada");
}

#[test]
fn a_diagram_in_both_themes() {
    let sandbox = Sandbox::with(&[]);
    std::fs::write(sandbox.path("m.gmap"), include_bytes!("../fixtures/version-1/diagram.gmap")).unwrap();
    assert_looks_as_stored("diagram", &sandbox, 1.0, "m.gmap --full");
    assert_looks_as_stored("diagram-selection", &sandbox, 1.0, "m.gmap --full --theme dark --select order");
}

#[test]
fn a_focus_diagram() {
    let sandbox = Sandbox::with(&[("g.dot", include_str!("../fixtures/version-1/with-diagram.dot"))]);
    assert_looks_as_stored("focus", &sandbox, 1.0, "g.dot --diagram --unfold core --size 300x320");
}

#[test]
fn a_whole_graph_with_too_many_edges_for_shapes() {
    let spot = |node: usize| (node % 45, node / 45);
    let nodes =
        (0..45 * 45).map(|node| format!("{node} [pos=\"{},{}\" label=\"\"]\n", 3 * spot(node).0, 2 * spot(node).1));
    let edges = grid(45).into_iter().map(|(a, b)| format!("{a} -- {b} [weight={}]\n", 1 + spot(a).0));
    let sandbox = Sandbox::with(&[("g.dot", &format!("graph {{ {} }}", nodes.chain(edges).collect::<String>()))]);
    let plain = "--rank input --node-quota 4 --color coreness";
    assert_looks_as_stored("whole", &sandbox, 1.0, &format!("g.dot --size 300x200 --whole {plain}"));
}
