//! The trunk roads that show how regions connect before the ends of their edges do.

use std::collections::HashMap;

use serde_json::json;

use crate::common::*;

/// Only nodes that come late link one community to the next.
fn loosely_linked() -> String {
    let (groups, size) = (8, 800);
    let within = planted(groups, size).into_iter().filter(|(a, b)| a / size == b / size);
    let between = (0..(groups - 1) * size).filter(|node| node % size >= size - 30).map(|node| (node, node + size));
    edge_list(&within.chain(between).collect::<Vec<_>>())
}

#[test]
fn each_follows_the_route_of_an_edge_between_its_regions() {
    let export = Export::of_text(&loosely_linked(), "");
    let region = |node: usize| export.nodes()[node]["regions"][0].as_u64().unwrap();
    let pairs: Vec<[u64; 2]> =
        export.edges().into_iter().map(|(a, b)| [region(a).min(region(b)), region(a).max(region(b))]).collect();
    let mut counts = HashMap::<[u64; 2], usize>::new();
    for &pair in &pairs {
        *counts.entry(pair).or_default() += 1;
    }
    let roads = list(&export.0, "trunk_roads");
    assert!(roads.len() >= 4, "{}", roads.len());
    // Each of the seven links of the chain of regions shows, as a trunk road or as the rails of an edge.
    let is_first = |node: usize| export.nodes()[node]["layer"] == 0;
    let with_rails = export.edges().into_iter().zip(&pairs).filter(|((a, b), _)| is_first(*a) && is_first(*b));
    let mut shown: Vec<_> = with_rails.map(|(_, pair)| json!(pair)).collect();
    shown.extend(roads.iter().map(|road| road["regions"].clone()));
    let busy: Vec<_> = counts.iter().filter(|&(&[a, b], &count)| a != b && count >= 25).collect();
    assert!(busy.len() == 7 && busy.iter().all(|(pair, _)| shown.contains(&json!(pair))), "{busy:?}");
    for road in roads {
        let edge = road["edge"].as_u64().unwrap() as usize;
        assert_eq!(road["regions"], json!(pairs[edge]));
        assert_eq!(road["edge_count"], counts[&pairs[edge]]);
        let route = list(&export.0["edges"][edge], "route");
        assert!(list(road, "points").iter().all(|point| route.contains(point)), "{road}");
    }
}

#[test]
fn they_are_drawn_and_count_against_the_rail_quota() {
    let sandbox = Sandbox::with(&[("g", &loosely_linked())]);
    let road_color = "#fff0b3";
    for quota in [4000, 400, 180] {
        sandbox.run(&format!("build g -o g.gmap --rail-quota {quota}"));
        sandbox.run("check g.gmap");
        for zoom in [1, 2, 4] {
            let view = sandbox.json(&format!("render g.gmap -o v.svg --zoom {zoom} --json"));
            assert!(view["rails"].as_u64().unwrap() <= quota, "{} at {zoom}", view["rails"]);
            assert!(quota < 4000 || zoom > 1 || sandbox.text("v.svg").contains(road_color));
        }
    }
}
