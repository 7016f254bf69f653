//! What the default rank puts first, and how well layer 0 stands for the whole map.

use crate::common::*;

fn digraph(edges: impl IntoIterator<Item = (usize, usize)>) -> String {
    format!("digraph {{ {} }}", edges.into_iter().map(|(a, b)| format!("{a}->{b};")).collect::<String>())
}

fn both_ways(edges: Vec<(usize, usize)>) -> [String; 2] {
    [digraph(edges.iter().copied()), digraph(edges.iter().map(|&(a, b)| (b, a)))]
}

fn rank(export: &Export, id: &str) -> u64 {
    export.node(id)["rank"].as_u64().unwrap()
}

#[test]
fn a_hub_comes_first_whichever_way_its_edges_point() {
    let edges = (1..=300).map(|node| (0, node)).chain((1..300).step_by(2).map(|node| (node, node + 1)));
    let [outward, inward] = both_ways(edges.collect());
    assert_eq!([&outward, &inward].map(|text| rank(&Export::of_text(text, ""), "0")), [0, 0]);
    assert_eq!(rank(&Export::of_text(&outward, "--rank pagerank"), "0"), 300);
}

#[test]
fn a_tree_opens_on_its_root_and_first_forks() {
    for text in both_ways((1..1093).map(|node| ((node - 1) / 3, node)).collect()) {
        let export = Export::of_text(&text, "");
        assert_eq!(rank(&export, "0"), 0);
        assert!(["0", "1", "2", "3"].iter().all(|id| export.node(id)["layer"] == 0 && rank(&export, id) < 4));
    }
}

#[test]
fn the_root_of_a_dependency_graph_shows_though_it_has_few_edges() {
    // Node 2000 needs two packages, which between them need all that nothing else does.
    let needs = scale_free(2000, 3, 1);
    let is_needed = |node: usize| needs.iter().any(|edge| edge.1 == node);
    let tops = (0..2000).filter(|&node| !is_needed(node)).map(|node| (2001 + node % 2, node));
    for text in both_ways(tops.chain([(2000, 2001), (2000, 2002)]).chain(needs.iter().copied()).collect()) {
        assert_eq!(Export::of_text(&text, "").node("2000")["layer"], 0);
    }
}

#[test]
fn layer_0_covers_the_map_and_holds_the_hubs_and_each_community_s_top_node() {
    // A dense group has all the best ranks. Twelve sparse ones hang from it.
    let mut edges: Vec<_> = (0..300).flat_map(|a| (1..=40).map(move |step| (a, (a + step * step) % 300))).collect();
    edges.extend((0..6000).map(|leaf| (leaf % 300, 10_000 + leaf)));
    for group in 1..=12 {
        let first = 300 * group;
        edges.extend((0..300).flat_map(|a| [1, 7, 31, 100].map(|step| (first + a, first + (a + step) % 300))));
        edges.extend((1..8).map(|other| (first, first + 37 * other)).chain([(first + 5, group)]));
    }
    let export = Export::of_text(&digraph(edges), "");
    assert!(export.covered() >= 0.97 && export.hubs_shown() >= 8, "{} {}", export.covered(), export.hubs_shown());
    for group in 1..=12 {
        let top = export.node(&(300 * group).to_string());
        assert!(top["layer"] == 0 && top["rank"].as_u64() >= Some(300), "{top}");
    }
}

#[test]
fn no_mesh_is_torn_round_its_top_nodes() {
    let export = Export::of_text(&edge_list(&grid(120)), "--layout force");
    let nodes = export.nodes();
    let median_length = |is_wanted: &dyn Fn(usize) -> bool| {
        let edges = export.edges().into_iter().filter(|&(a, b)| is_wanted(a) || is_wanted(b));
        let mut lengths: Vec<f64> = edges.map(|(a, b)| distance(xy(&nodes[a]), xy(&nodes[b]))).collect();
        lengths.sort_by(f64::total_cmp);
        lengths[lengths.len() / 2]
    };
    let ratio = median_length(&|node| nodes[node]["layer"] == 0) / median_length(&|_| true);
    assert!(ratio < 1.25, "{ratio}");
}

#[test]
fn a_node_with_few_neighbours_but_many_edges_shows_with_its_label() {
    let crowd: String = scale_free(5000, 3, 1).into_iter().map(|(a, b)| format!("{a}->{b};")).collect();
    for rivalry in ["4000->4001;".repeat(900), "4000->4001 [weight=900];".to_owned()] {
        let sandbox = Sandbox::with(&[("g", &format!("digraph {{ {crowd} {rivalry} }}"))]);
        let view = sandbox.json("render g -o v.svg --json");
        assert!(["4000", "4001"].iter().all(|&id| list(&view, "labels").iter().any(|label| label["id"] == id)));
    }
}
