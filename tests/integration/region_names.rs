//! What regions are called, and the traits that `query regions` gives for them.

use std::collections::BTreeSet;

use serde_json::{Value, json};

use crate::common::*;

const GROUPS: usize = 6;
const SIZE: usize = 150;

/// Communities of numbered nodes. The two functions give the attributes of a node, and of an edge from that node.
fn described(of_node: impl Fn(usize) -> String, of_edge: impl Fn(usize) -> String) -> String {
    let nodes: String = (0..GROUPS * SIZE).map(|node| format!("{node} [{}]\n", of_node(node))).collect();
    let edges: String =
        planted(GROUPS, SIZE).into_iter().map(|(a, b)| format!("{a} -> {b} [{}]\n", of_edge(a))).collect();
    format!("digraph {{ {nodes} {edges} }}")
}

fn nothing(_: usize) -> String {
    String::new()
}

/// All regions, once it is clear that no part repeats its parent's name.
fn regions(text: &str) -> Vec<Value> {
    let regions = list(&Sandbox::with(&[("g", text)]).json("query g regions --json"), "regions").to_vec();
    for region in &regions {
        assert!(region["parent"].as_u64().is_none_or(|parent| regions[parent as usize]["name"] != region["name"]));
    }
    regions
}

fn outer_names(regions: &[Value]) -> BTreeSet<&str> {
    regions.iter().filter(|region| region["level"] == 0).map(|region| region["name"].as_str().unwrap()).collect()
}

#[test]
fn a_word_that_few_titles_have_names_a_region_if_no_others_have_it() {
    const WORDS: [&str; GROUPS] = ["robot", "kernel", "audio", "chess", "vision", "wallet"];
    let label = |node: usize| match node % 10 {
        0 => format!("label=\"project {node} for {}\"", WORDS[node / SIZE]),
        _ => format!("label=\"project {node}\""),
    };
    assert_eq!(outer_names(&regions(&described(label, nothing))), BTreeSet::from(WORDS));
}

#[test]
fn a_value_names_a_region_and_its_trait_has_the_true_shares() {
    const COUNTRIES: [&str; GROUPS] = ["Sweden", "Chile", "Japan", "Kenya", "Spain", "India"];
    let country = |node: usize| COUNTRIES[if node.is_multiple_of(5) { (node / 5) % GROUPS } else { node / SIZE }];
    let text = described(|node| format!("country={}", country(node)), nothing);
    let regions = regions(&text);
    assert_eq!(outer_names(&regions), BTreeSet::from(COUNTRIES));

    let chile = regions.iter().find(|region| region["name"] == "Chile").unwrap();
    let export = Export::of_text(&text, "");
    let (inside, outside): (Vec<&Value>, Vec<&Value>) =
        export.nodes().iter().partition(|node| node["regions"][0] == chile["id"]);
    let count = |nodes: &[&Value]| {
        nodes.iter().filter(|node| country(node["id"].as_str().unwrap().parse().unwrap()) == "Chile").count()
    };
    let found = &chile["traits"][0];
    assert_eq!(
        json!([found["text"], found["kind"], found["of"], found["attribute"], found["value"], found["count"]]),
        json!(["country Chile", "value", "nodes", "country", "Chile", count(&inside)])
    );
    for (share, nodes) in [("inside", inside), ("outside", outside)] {
        assert!((found[share].as_f64().unwrap() - count(&nodes) as f64 / nodes.len() as f64).abs() < 1e-9, "{found}");
    }
    let listing = Sandbox::with(&[("g", &text)]).run("query g regions");
    assert!(listing.contains("\n  - country Chile: 8"), "{listing}");
}

#[test]
fn eras_are_named_by_the_years_of_their_nodes_or_edges() {
    let year = |node: usize| 1960 + 10 * (node / SIZE) + node % 8;
    for text in [
        described(nothing, |node| format!("played=\"{}-06-15\"", year(node))),
        described(nothing, |node| format!("match_date={}0615", year(node))),
        described(|node| format!("born=\"{}-01-02\"", year(node)), nothing),
    ] {
        let regions = regions(&text);
        let decade = |name: &str| {
            let (from, to) = name.split_once('–').unwrap_or_else(|| panic!("{name}"));
            assert_eq!(from[..3], to[..3]);
            from[..3].to_owned()
        };
        assert_eq!(
            outer_names(&regions).into_iter().map(decade).collect::<Vec<_>>(),
            ["196", "197", "198", "199", "200", "201"]
        );
    }
}

#[test]
fn a_region_that_nothing_sets_apart_is_said_to_lie_around_its_top_node() {
    let signature = |node: usize| {
        let types = ["long", "const char *", "unsigned int", "void *", "bool", "double"];
        format!("label=\"f{node}({})\"", types[node / SIZE])
    };
    for text in [described(nothing, nothing), described(signature, nothing)] {
        let regions = regions(&text);
        assert!(regions.len() > GROUPS);
        assert!(
            regions.iter().all(|region| region["name"].as_str().unwrap().starts_with("around ")),
            "{:?}",
            outer_names(&regions)
        );
    }
}

#[test]
fn package_urls_are_decoded() {
    const STARTS: [&str; 4] = ["pkg:npm/%40acme/", "pkg:npm/%40tools/", "pkg:npm/", "pkg:deb/debian/"];
    let purl = |node: usize| format!("{}p{node}@1.0.0", STARTS[node / 60]);
    let edges: String =
        planted(4, 60).into_iter().map(|(a, b)| format!("\"{}\" -> \"{}\"\n", purl(a), purl(b))).collect();
    let regions = regions(&format!("digraph {{ {edges} }}"));
    let names: BTreeSet<&str> = regions.iter().map(|region| region["name"].as_str().unwrap()).collect();
    assert_eq!(names, BTreeSet::from(["@acme", "@tools", "npm", "debian"]));
}
