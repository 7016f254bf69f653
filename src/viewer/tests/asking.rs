use super::*;
use graphmaps_scene::scene::Shape;
use graphmaps_scene::scene::legend::Legend;

/// Nothing in it opens.
const DOTS: &str = r#"digraph {
    app [label="The App"]; app -> {net log}; net -> tls -> crypto; net -> log; tool -> log;
    crypto [label="Crýpto Größe"]; island
}"#;

fn arrowheads(viewer: &Viewer, color: graphmaps_graph::graph::Rgb) -> usize {
    viewer
        .document()
        .scene()
        .shapes
        .iter()
        .filter(|(shape, paint)| matches!(shape, Shape::Arrowhead { .. }) && paint.color == color)
        .count()
}

#[test]
fn hovering_names_a_node_and_previews_its_edges() {
    let mut viewer = Viewer::of(DOTS);
    viewer.send([Event::PointerMoved(viewer.spot("app"))]);
    viewer.settle();
    assert!(viewer.shows("The App") && viewer.shows("2 edges") && viewer.selected().is_empty());
    assert_eq!(viewer.highlighted(), ["app", "log", "net"]);
}

#[test]
fn a_pointer_that_rests_keeps_its_target_though_the_preview_moves_labels() {
    let mut viewer = Viewer::example();
    viewer.key(Key::Slash);
    viewer.enter("libcairo2");
    let labels = viewer.document().scene().labels.iter().map(|label| (label.id, label.rect.center()));
    let beside_the_panel: Vec<_> = labels.filter(|(_, spot)| spot.x > 400.0).take(40).collect();
    let mut moved_away = 0;
    for (node, spot) in beside_the_panel {
        viewer.send([Event::PointerMoved(vector(spot).to_pos2())]);
        let first = viewer.document().hover().target();
        viewer.settle();
        assert_eq!(viewer.document().hover().target(), first, "at {spot:?}");
        let is_there = viewer.document().scene().labels.iter().any(|now| now.id == node && now.rect.contains(spot));
        moved_away += usize::from(!is_there);
        viewer.send([Event::PointerGone]);
        viewer.settle();
    }
    assert!(moved_away > 0, "no preview moved the label under the pointer, so this shows nothing");
}

#[test]
fn a_click_selects_shift_adds_and_escape_clears() {
    let mut viewer = Viewer::of(DOTS);
    viewer.click_node("net");
    assert_eq!(viewer.highlighted(), ["app", "log", "net", "tls"]);
    let theme = viewer.document().stage().palette().theme;
    assert_eq!((arrowheads(&viewer, theme.incoming()), arrowheads(&viewer, theme.outgoing())), (1, 2));
    let opacity =
        |id| viewer.document().scene().labels.iter().find(|label| label.id == viewer.node(id)).unwrap().paint.opacity;
    assert!(opacity("tls") == 1.0 && opacity("island") < 0.5);
    viewer.click_at(viewer.spot("crypto"), Modifiers::SHIFT);
    assert_eq!(viewer.selected(), ["net", "crypto"]);
    viewer.key(Key::Escape);
    assert!(viewer.highlighted().is_empty());
}

#[test]
fn a_lone_speck_can_be_clicked() {
    let mut viewer = Viewer::example();
    viewer.key(Key::Plus);
    let details = viewer.document().map().details().unwrap();
    let is_far = |node: &u32| {
        let at = viewer.camera().to_screen(details.position(*node));
        let scene = viewer.document().scene();
        (350.0..1000.0).contains(&at.x)
            && (50.0..750.0).contains(&at.y)
            && scene.nodes.iter().all(|other| other.center.distance(at) > 20.0)
            && scene.text().iter().all(|label| !label.rect.contains(at))
            && !details
                .tree
                .any_within(details.position(*node), 14.0 * viewer.camera().pixel(), |_, other| other != *node)
    };
    let hidden = (0..).filter(|&node| details.places[node as usize].layer > 1).find(is_far).unwrap();
    let id = viewer.ids([hidden])[0].to_owned();
    viewer.click_node(&id);
    assert_eq!(viewer.selected(), [id.as_str()]);
    assert!(viewer.highlighted().len() > 1);
    assert!(viewer.document().scene().layer <= 1, "it was a speck, and the view has not gone to its layer");
}

#[test]
fn a_clicked_rail_shows_its_edge_and_jumps_to_either_end() {
    let mut viewer = Viewer::of(SMALL);
    viewer.click_at(viewer.spot("app").lerp(viewer.spot("net"), 0.5), Modifiers::NONE);
    assert!(viewer.highlighted() == ["app", "net"] && viewer.shows("weight"));
    viewer.click("The App");
    assert_eq!(viewer.selected(), ["app"]);
}

#[test]
fn details_list_attributes_and_neighbours_that_fly_there() {
    let mut viewer = Viewer::of(SMALL);
    viewer.click_node("log");
    assert!(["Rank 1 of 7 · 4 edges", "team", "Incoming · 4", "Outgoing · 1"].iter().all(|text| viewer.shows(text)));
    let edges = &viewer.document().map().graph().unwrap().edges;
    assert!(viewer.document().scene().routes.iter().any(|&(_, edge)| !edges[edge as usize].is_routed()), "the loop");
    viewer.click("tool");
    assert!(viewer.selected() == ["tool"] && viewer.spot("tool").distance(Pos2::new(790.0, 400.0)) < 1.0);
}

#[test]
fn the_neighbourhood_follows_direction_and_depth() {
    let mut viewer = Viewer::of(SMALL);
    viewer.click_node("tls");
    viewer.click("Depth All");
    assert_eq!(viewer.highlighted(), ["app", "crypto", "net", "tls"]);
    viewer.click("In");
    assert_eq!(viewer.highlighted(), ["app", "net", "tls"]);
    viewer.click("Out");
    viewer.click("Depth 2");
    viewer.click_node("app");
    assert!(viewer.highlighted() == ["app", "log", "net", "tls"] && viewer.shows("Outgoing · 3"));
}

#[test]
fn a_shortest_path_is_drawn_along_its_routes() {
    let mut viewer = Viewer::of(SMALL);
    for (far, says, nodes) in [
        ("crypto", "3 steps, along the arrows", &["app", "crypto", "net", "tls"][..]),
        ("tool", "2 steps, along and against", &["app", "log", "tool"]),
        ("island", "Nothing links", &["app", "island"]),
    ] {
        viewer.key(Key::Slash);
        viewer.enter("app");
        viewer.click("Path to…");
        viewer.enter(far);
        assert!(viewer.shows(says) && viewer.highlighted() == nodes, "{far}");
        assert_eq!(viewer.document().scene().routes.is_empty(), far == "island");
    }
}

#[test]
fn search_ignores_case_and_accents_and_puts_the_best_first() {
    let mut viewer = Viewer::of(DOTS);
    let mut hits = |query: &str| {
        viewer.key(Key::Escape);
        viewer.key(Key::Slash);
        viewer.write(query);
        let marks =
            viewer.document().scene().shapes.iter().filter(|(shape, _)| matches!(shape, Shape::Ring { .. })).count();
        let found =
            viewer.ids(viewer.document().finder().hits().current().unwrap().all.iter().filter_map(|hit| hit.node()));
        assert_eq!(marks, found.len());
        found.join(" ")
    };
    assert_eq!([hits("CRYPTO GROSSE"), hits("the app"), hits("zzz")], ["crypto", "app", ""]);
    assert!(hits("l").starts_with("log tls"));
    viewer.key(Key::ArrowDown);
    viewer.key(Key::Enter);
    assert_eq!(viewer.selected(), ["tls"]);
    viewer.key(Key::N);
    assert!(["tool", "island"].contains(&viewer.selected()[0]));
}

#[test]
fn search_ignores_punctuation_and_order_and_tells_namesakes_apart() {
    let mut viewer = Viewer::of(
        r#"graph { hub [label="Army of the US in Europe"]; a [label="U.S. Army Europe"]; hub -- { a b c d e }
        b [label="Barack Obama"]; c [label="McDonald’s"]; d [label="LEON"]; e [label="Léon"]; d -- { b c } }"#,
    );
    for (query, expected) in
        [("US Army Europe", "a hub"), ("obama barack", "b"), ("mcdonald's", "c"), ("Léon", "e d"), ("LEON", "d e")]
    {
        viewer.key(Key::Escape);
        viewer.key(Key::Slash);
        viewer.write(query);
        let hits = viewer.document().finder().hits().current().unwrap();
        assert_eq!(viewer.ids(hits.all.iter().filter_map(|hit| hit.node())).join(" "), expected);
        assert_eq!(hits.namesakes.len(), if expected.contains('e') { 2 } else { 0 });
    }
}

#[test]
fn search_shows_a_node_of_a_deep_layer_with_its_label() {
    let mut viewer = Viewer::example();
    viewer.key(Key::Slash);
    viewer.enter("inkscape");
    let scene = viewer.document().scene();
    let node = viewer.node("inkscape");
    let layer = viewer.document().map().details().unwrap().places[node as usize].layer;
    assert!(layer > scene.layer && scene.labels.iter().any(|label| label.id == node));
}

#[test]
fn a_click_on_a_highlighted_label_is_not_for_a_dimmed_dot_under_it() {
    let mut viewer = Viewer::example();
    viewer.click_node("python3");
    let scene = viewer.document().scene();
    let is_highlighted = |id: u32| scene.nodes.iter().any(|node| node.id == id && node.highlighted);
    let dimmed = scene.nodes.iter().filter(|node| !node.highlighted && node.center.x > 330.0);
    let mut covered = dimmed.flat_map(|dot| scene.labels.iter().map(move |label| (dot.center, label)));
    let (at, label) = covered.find(|(at, label)| label.rect.contains(*at) && is_highlighted(label.id)).unwrap();
    let node = label.id;
    viewer.click_at(eframe::egui::pos2(at.x as f32, at.y as f32), Default::default());
    assert_eq!(viewer.document().selection().nodes, [node]);
}

#[test]
fn a_hub_of_20000_neighbours_is_thinned_to_what_pixels_can_show() {
    let mut viewer = Viewer::of(&format!(
        "digraph {{ hub -> {{ {} }} }}",
        (0..20_000).map(|leaf| format!("{leaf} ")).collect::<String>()
    ));
    viewer.key(Key::Slash);
    viewer.enter("hub");
    viewer.key(Key::Num0);
    let scene = viewer.document().scene();
    assert!(
        scene.highlighted_edges == 20_000 && scene.routes.len() > 1000 && scene.shapes.len() < 120_000,
        "{}",
        scene.shapes.len()
    );
    assert!(viewer.shows("Outgoing · 20,000"));
}

#[test]
fn colours_follow_the_choice_and_have_a_legend() {
    let mut viewer = Viewer::example();
    viewer.click("Colour by");
    viewer.click("Communities");
    assert!(
        matches!(&viewer.document().stage().palette().legend, Legend::Categories(communities) if communities.len() == 8)
    );
    for (choice, says) in [("section", "libs"), ("installed_kib", "log scale"), ("Coreness", "Colour by")] {
        let before = viewer.document().scene().shapes.clone();
        viewer.click("Colour by");
        viewer.click(choice);
        assert!(viewer.shows(says) && viewer.document().scene().shapes != before, "{choice}");
    }
}

#[test]
fn a_click_among_specks_clears_the_selection() {
    let mut viewer = Viewer::example();
    viewer.click_node("npm");
    let details = viewer.document().map().details().unwrap();
    let scene = viewer.document().scene();
    let is_clear = |at: &graphmaps_graph::Point| {
        (700.0..1000.0).contains(&at.x)
            && scene.nodes.iter().all(|other| other.center.distance(*at) > 15.0)
            && scene.text().iter().all(|label| !label.rect.inflated(2.0).contains(*at))
    };
    let speck = details.places.iter().map(|place| viewer.camera().to_screen(place.position)).find(is_clear).unwrap();
    viewer.click_at(vector(speck).to_pos2(), Modifiers::NONE);
    assert!(viewer.document().selection().is_empty());
}

#[test]
fn a_found_node_has_most_neighbours_in_view_and_pointers_to_others() {
    let mut viewer = Viewer::example();
    viewer.key(Key::Slash);
    viewer.enter("gimp");
    assert!(viewer.highlighted().len() > 30, "{:?}", viewer.highlighted());
    for _ in 0..3 {
        viewer.key(Key::Plus);
    }
    assert!(!viewer.highlighted().contains(&"libglib2.0-0"));
    viewer.click("Out of view: libglib2.0-0");
    assert_eq!(viewer.selected(), ["libglib2.0-0"]);
}
