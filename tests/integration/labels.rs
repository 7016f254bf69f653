//! What labels say, and where they are in the opening view.

use std::collections::BTreeSet;

use serde_json::Value;

use crate::common::*;

fn texts(view: &Value) -> Vec<&str> {
    list(view, "labels").iter().map(|label| label["text"].as_str().unwrap()).collect()
}

#[test]
fn long_titles_stay_apart_and_grow_back() {
    let name = |node: usize| format!("org.example.group{}.services:artifact{}:jar:5.9.1:compile", node / 12, node % 12);
    let text: String =
        scale_free(120, 1, 1).into_iter().map(|(a, b)| format!("\"{}\" -> \"{}\"\n", name(a), name(b))).collect();
    let sandbox = Sandbox::with(&[("g", &format!("digraph {{ {text} }}"))]);
    sandbox.run("build g -o g.gmap");
    sandbox.run("check g.gmap");
    for options in ["".to_owned(), "--zoom 2".to_owned(), format!("--select {} --depth 9", name(0))] {
        let view = sandbox.json(&format!("render g.gmap -o v.svg --json {options}"));
        let texts = texts(&view);
        assert!(texts.len() > 10 && texts.iter().all(|text| text.contains("artifact")), "{texts:?}");
        assert_eq!(texts.iter().collect::<BTreeSet<_>>().len(), texts.len());
    }
    for node in (0..120).step_by(17).map(name) {
        let view = sandbox.json(&format!("render g.gmap -o v.svg --json --focus {node} --zoom 64"));
        assert!(texts(&view).contains(&node.as_str()), "{:?}", texts(&view));
    }
}

#[test]
fn a_label_of_several_lines_is_titled_by_its_first() {
    let sandbox = Sandbox::with(&[("g", r#"digraph { a [label="entry:\lstore 0\lret\l"] }"#)]);
    assert_eq!(texts(&sandbox.json("render g -o v.svg --json")), ["entry:"]);
}

#[test]
fn no_label_of_the_opening_view_is_cut_or_under_a_card() {
    let mut random = fastrand::Rng::with_seed(2);
    for (width, height) in [(1000, 300), (900, 600), (300, 900)] {
        let mut node = |node| {
            format!(
                "\"a rather long name of a service {node}\" [pos=\"{},{}\"]\n",
                random.u32(..width),
                random.u32(..height)
            )
        };
        let sandbox = Sandbox::with(&[("g", &format!("graph {{ {} }}", (0..90).map(&mut node).collect::<String>()))]);
        for (x, y) in [(800.0, 600.0), (1024.0, 768.0), (1280.0, 800.0), (1920.0, 1080.0)] {
            let view = sandbox.json(&format!("render g -o v.svg --size {x}x{y} --json"));
            let cards = [
                [10.0, 10.0, 298.0, 54.0],
                [x - 198.0, 10.0, x - 10.0, 54.0],
                [x - 202.0, y - 54.0, x - 10.0, y - 10.0],
            ];
            assert!(list(&view, "labels").len() >= 5);
            for rect in list(&view, "labels").iter().map(|label| numbers(&label["box"])) {
                assert!(rect[0] >= 0.0 && rect[1] >= 0.0 && rect[2] <= x && rect[3] <= y, "{rect:?}");
                // The smallest window has no room to spare for a map that fills its corners.
                assert!(x == 800.0 || !cards.iter().any(|card| boxes_overlap(card, &rect)), "{rect:?}");
            }
        }
    }
}

#[test]
fn a_label_first_drops_what_its_region_says_and_is_cut_between_words() {
    const TOPICS: [&str; 4] = ["accounting", "navigation", "monitoring", "publishing"];
    let name = |node: usize| format!("\"{}-service-for-customer-project-tracking-system-{node}\"", TOPICS[node / 200]);
    let edges: String = planted(4, 200).into_iter().map(|(a, b)| format!("{} -> {}\n", name(a), name(b))).collect();
    let view = Sandbox::with(&[("g", &format!("digraph {{ {edges} }}"))]).json("render g -o v.svg --json");
    assert!(list(&view, "labels").len() >= 10);
    for label in list(&view, "labels") {
        let [id, text] = ["id", "text"].map(|field| label[field].as_str().unwrap());
        let is_whole = |word: &str| word.is_empty() || id.split('-').any(|own| own == word);
        assert!(text.split(['-', '…']).all(is_whole), "{text}");
        assert!(text == id || !TOPICS.iter().any(|topic| text.contains(topic)), "{text}");
    }
}

#[test]
fn a_very_long_label_is_wrapped_in_its_box() {
    let sentence = "a sentence that goes on and on ".repeat(30);
    let export =
        Export::of_text(&format!("digraph {{ node [shape=box] a [label=\"{sentence}\"] a -> b -> c; a -> c }}"), "");
    let rect = numbers(&export.node("a")["box"]);
    assert!(rect[2] - rect[0] < 10.0 * (rect[3] - rect[1]), "{rect:?}");
}
