//! Why a node is there, what comes only through it, cycles, the filter and changes.

use eframe::egui::{Key, Modifiers};
use egui_kittest::kittest::Queryable;

use super::{SMALL, Viewer};
use crate::source::Source;
use crate::viewer::document::Edit;

const APP: &str = "digraph {
    tls [kib=300]; crypto [kib=4000]; net [kib=20];
    app -> {net log}; net -> {tls log}; tls -> crypto -> log; app -> tester [kind=dev]; tester -> mock -> tester
}";

#[test]
fn a_node_leads_to_the_paths_to_it() {
    let mut viewer = Viewer::of(APP);
    viewer.click_node("log");
    viewer.click("Why is it here?");
    assert_eq!(viewer.highlighted(), ["app", "crypto", "log", "net", "tls"]);
    assert!(viewer.shows("Shortest path · 1 edge") && viewer.shows("3 paths among 5 nodes"));
    viewer.click("… → net → tls → crypto");
    assert!(viewer.shows("Path 3 · 4 edges"));

    let before = viewer.camera().center;
    viewer.click("crypto");
    assert!(viewer.camera().center != before && viewer.selected() == ["log"]);
    viewer.click("a node…");
    viewer.enter("tls");
    assert!(viewer.shows("There is no other.") && viewer.selected() == ["log", "tls"]);
    viewer.click("Back to the node");
    assert!(viewer.shows("Incoming · 3"));
}

#[test]
fn a_node_leads_to_what_would_go_with_it_and_to_cycles() {
    let mut viewer = Viewer::of(APP);
    viewer.click_node("net");
    viewer.click("Only through it");
    assert_eq!(viewer.highlighted(), ["crypto", "net", "tls"]);
    assert!(viewer.shows("2 nodes would go with it") && viewer.shows("4,300, or 4,320 with the node itself"));
    viewer.key(Key::C);
    assert!(viewer.shows("net is on no cycle."));
    viewer.click("tester, mock");
    assert!(viewer.shows("A short cycle · 2 edges") && viewer.highlighted() == ["mock", "tester"]);
}

#[test]
fn hiding_moves_nothing_and_answers_respect_it() {
    let mut viewer = Viewer::of(APP);
    let spots = |viewer: &Viewer| ["app", "tls", "log"].map(|id| viewer.spot(id));
    let before = spots(&viewer);
    viewer.click_node("net");
    viewer.click("Hide");
    assert!(viewer.shows("Filtered: 6 of 7 nodes"));
    assert!(before.iter().zip(spots(&viewer)).all(|(was, is)| was.distance(is) < 1.0));

    viewer.key(Key::Slash);
    viewer.write("kind=dev");
    viewer.click("Hide");
    viewer.click_node("log");
    viewer.key(Key::W);
    assert!(viewer.shows("2 paths among 4 nodes") && viewer.shows("Hide edges with kind=dev"));

    let path = viewer.path("saved.gmview");
    viewer.press(Modifiers::COMMAND, Key::D);
    viewer.enter(path.to_str().unwrap());
    viewer.key(Key::Escape);
    viewer.click("Open as map");
    let summary = viewer.document().map().summary();
    assert!((summary.nodes, summary.edges) == (6, 5) && !viewer.shows("Filtered"));

    let mut viewer = Viewer::launch(viewer.folder, Some(Source::File(path)));
    assert!(viewer.shows("2 paths among 4 nodes"));
    viewer.click("Remove: Hide net");
    assert!(viewer.shows("3 paths among 5 nodes") && viewer.shows("Filtered: 7 of 7 nodes"));
}

#[test]
fn a_filter_that_leaves_nothing_says_why() {
    let mut viewer = Viewer::of(APP);
    viewer.key(Key::H);
    viewer.click("Keep only");
    viewer.enter("zzz");
    assert!(
        viewer.shows("Filtered: 0 of 7 nodes")
            && viewer.shows("It matches no node.")
            && viewer.document().scene().nodes.is_empty()
    );
}

#[test]
fn a_reload_moves_nothing_and_says_what_has_changed() {
    let mut viewer = Viewer::of(SMALL);
    let map_positions = |viewer: &Viewer| {
        ["app", "net", "log"]
            .map(|id| viewer.document().map().position(graphmaps_graph::NodeId(viewer.node(id))).unwrap())
    };
    let before = map_positions(&viewer);
    viewer.key(Key::F5);
    assert!(viewer.shows("The file is as it was."));
    std::fs::write(viewer.path("graph.dot"), SMALL.replace("island", "app -> cache")).unwrap();
    viewer.key(Key::F5);
    assert!(viewer.shows("Nodes: 1 added (cache), 1 removed (island). Edges: 1 added."));
    assert!(before.iter().zip(map_positions(&viewer)).all(|(was, is)| was.distance(is) < 1.0));

    viewer.click("Show the changes");
    assert!(viewer.shows("Nodes: 1 added, 1 removed") && viewer.shows("The App → cache added"));
    viewer.click("island removed");
    assert!(viewer.spot("island").distance([790.0, 400.0].into()) < 1.0);
    viewer.click("Show the later graph alone");
    assert!(viewer.document().changes().is_none() && viewer.document().map().summary().nodes == 7);
}

#[test]
fn no_card_hides_a_node_of_an_answer() {
    let mut viewer = Viewer::example();
    viewer.click("Colour by");
    viewer.click("Communities");
    for id in ["libc6", "zlib1g", "perl", "libx11-6"] {
        viewer.key(Key::Slash);
        viewer.enter(id);
        viewer.click("Why is it here?");
        let cards = crate::viewer::cards::rects(&viewer.ui.ctx);
        for id in viewer.ids(viewer.document().selector().reach().unwrap().by_rank.clone()) {
            assert!(!cards.iter().any(|card| card.contains(viewer.spot(id))), "{id}");
        }
    }
}

#[test]
fn an_answer_with_countless_edges_draws_only_what_it_lists() {
    let ring: String =
        (0..700).flat_map(|at| [1, 2, 3, 4].map(|step| format!("n{at} -> n{};", (at + step) % 700))).collect();
    let mut viewer = Viewer::of(&format!("digraph {{ {ring} n2 -> n0 }}"));
    viewer.key(Key::Slash);
    viewer.enter("n0");
    viewer.click("Cycles");
    assert!(viewer.shows("A short cycle · 2 edges") && viewer.shows("Its group · 700 nodes"));
    assert_eq!(viewer.highlighted(), ["n0", "n2"]);
    assert!(viewer.camera().scale > viewer.document().navigator().home().scale);
    viewer.click("Open as map");
    assert_eq!(viewer.document().map().summary().edges, 2801);
}

#[test]
fn rules_and_a_reload_that_come_at_once_all_count() {
    let mut viewer = Viewer::of(APP);
    std::fs::write(viewer.path("graph.dot"), APP.replace("tester -> mock", "tester -> faker -> mock")).unwrap();
    let context = viewer.ui.ctx.clone();
    let [first, second] = ["net", "log"].map(|id| Edit::HideNode(viewer.node(id)));
    let app = viewer.ui.state_mut();
    app.execute(&context, first.into());
    app.execute(&context, crate::viewer::commands::Command::Reload.into());
    app.execute(&context, second.into());
    viewer.settle();
    assert!(viewer.shows("Filtered: 6 of 8 nodes") && viewer.shows("Hide net") && viewer.shows("Hide log"));
}

#[test]
fn a_saved_question_about_no_node_is_dropped() {
    let mut viewer = Viewer::of(APP);
    viewer.key(Key::C);
    let path = viewer.path("saved.gmview");
    viewer.press(Modifiers::COMMAND, Key::D);
    viewer.enter(path.to_str().unwrap());
    let saved = std::fs::read_to_string(&path).unwrap();
    assert!(saved.contains("\"cycles\""));
    std::fs::write(&path, saved.replace("\"cycles\"", "\"why\"")).unwrap();
    assert!(Viewer::launch(viewer.folder, Some(Source::File(path))).document().selection().is_empty());
}

#[test]
fn several_nodes_lead_to_what_would_go_with_them_all() {
    let mut viewer = Viewer::of("digraph { app -> {a b c}; {a b} -> shared; {b c} -> log }");
    viewer.click_node("a");
    viewer.click_at(viewer.spot("b"), Modifiers::SHIFT);
    viewer.click("Only through them");
    assert!(viewer.shows("1 node would go with them") && viewer.highlighted() == ["a", "b", "shared"]);
    viewer.click("Back to the nodes");
    assert_eq!(viewer.selected(), ["a", "b"]);
}

#[test]
fn duplicates_lead_to_who_needs_each_version() {
    let mut viewer = Viewer::of(include_str!("../../../tests/fixtures/packages/classic.yarn.lock"));
    viewer.key(Key::D);
    assert!(viewer.shows("1 package in several versions") && viewer.highlighted() == ["log@1.2.0", "log@2.0.0"]);
    viewer.click("log");
    assert!(viewer.shows("Who needs log"));
    assert_eq!(viewer.highlighted(), ["@net/router", "log@1.2.0", "log@2.0.0", "tester"]);

    let path = viewer.path("saved.gmview");
    viewer.press(Modifiers::COMMAND, Key::D);
    viewer.enter(path.to_str().unwrap());
    let mut viewer = Viewer::launch(viewer.folder, Some(Source::File(path)));
    assert!(viewer.shows("Who needs log"));
    viewer.click_node("tester");
    viewer.click("Other versions");
    assert!(viewer.shows("tester comes in one version."));
}

#[test]
fn a_path_starts_at_the_member_whose_tool_it_is() {
    let mut viewer = Viewer::of(include_str!("../../../tests/fixtures/packages/uv-dev-of-member.uv.lock"));
    viewer.click_node("tester");
    viewer.key(Key::W);
    assert_eq!(viewer.highlighted(), ["core", "tester"]);
}

#[test]
fn a_diff_of_packages_comes_in_groups() {
    let lock = include_str!("../../../tests/fixtures/packages/classic.yarn.lock");
    let mut viewer = Viewer::of(lock);
    let more = "web@1:\n  version \"1.0.0\"\n  dependencies:\n    a \"1\"\n    b \"1\"\n    c \"1\"\n    url \"1\"\n";
    let more = ["a", "b", "c", "url"].iter().fold(more.to_owned(), |all, name| all + name + "@1:\n  version \"1\"\n");
    std::fs::write(viewer.path("graph.dot"), lock.replace("\"5.0.0\"", "\"5.1.0\"") + &more).unwrap();
    viewer.key(Key::F5);
    viewer.click("Show the changes");
    let all_show = |viewer: &Viewer| {
        ["a", "b", "c", "url"].iter().all(|name| viewer.ui.query_by_label(&format!("{name} added")).is_some())
    };
    assert!(viewer.shows("Changed versions") && !all_show(&viewer));
    viewer.click("2 more…");
    assert!(all_show(&viewer));
    let before = viewer.camera().center;
    viewer.click("New with web");
    assert!(viewer.camera().center != before);
}
