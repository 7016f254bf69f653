use super::*;
use crate::viewer::document::Revisit;
use graphmaps_scene::focus::FocusDiagram;
use graphmaps_scene::scene::Shape;

const FOLDERS: &str = r#"digraph {
    subgraph cluster_ui { label=ui; menu -> view }
    subgraph cluster_core { label=core; model; subgraph cluster_disk { label=disk; file -> page } }
    menu -> model; view -> model; view -> model; model -> file; page -> view
}"#;

impl Viewer {
    fn diagram(&self) -> &FocusDiagram {
        self.document().diagram().drawn().unwrap()
    }

    fn boxes(&self) -> String {
        let mut texts: Vec<&str> =
            (0..self.diagram().boxes().len()).map(|number| self.diagram().text(number)).collect();
        texts.sort_unstable();
        texts.join(", ")
    }

    fn find(&mut self, query: &str) {
        self.key(Key::Slash);
        self.enter(query);
    }

    fn point_at(&mut self, at: Pos2) {
        self.send([Event::PointerMoved(at)]);
        self.settle();
    }

    fn export_diagram(&mut self, name: &str) -> String {
        self.click("Save the diagram as a picture or DOT…");
        self.enter(self.path(name).to_str().unwrap());
        std::fs::read_to_string(self.path(name)).unwrap()
    }
}

#[test]
fn one_key_shows_the_architecture_whose_boxes_unfold_and_back_returns() {
    let mut viewer = Viewer::of(FOLDERS);
    viewer.key(Key::A);
    assert_eq!(viewer.boxes(), "core, ui");
    assert!(viewer.rect_of("Map").right() <= viewer.rect_of("Focus diagram").left());
    viewer.click("Unfold core");
    viewer.click("Unfold disk");
    assert_eq!(viewer.boxes(), "file, model, page, ui");
    viewer.key(Key::OpenBracket);
    assert_eq!(viewer.boxes(), "disk, model, ui");
    viewer.key(Key::CloseBracket);
    viewer.click("Fold core");
    assert_eq!(viewer.boxes(), "core, ui");
    viewer.key(Key::A);
    assert!(viewer.document().diagram().drawn().is_none() && viewer.rect_of("Map").width() == 1280.0);
}

#[test]
fn its_border_is_dragged_and_a_double_click_makes_a_node_the_subject() {
    let mut viewer = Viewer::of(SMALL);
    viewer.key(Key::A);
    viewer.drag(Pos2::new(642.0, 400.0), Pos2::new(450.0, 400.0), PointerButton::Primary);
    assert!((viewer.rect_of("Map").right() - 450.0).abs() < 5.0);
    let at = viewer.rect_of("Box of tls").center();
    viewer.send(
        [Event::PointerMoved(at)].into_iter().chain([true, false, true, false].map(|down| Viewer::button(at, down))),
    );
    viewer.settle();
    assert_eq!(viewer.boxes(), "Crýpto Größe, net, tls");
}

#[test]
fn arrows_and_cycles_list_their_edges_and_the_diagram_stays() {
    let mut viewer = Viewer::of(FOLDERS);
    viewer.key(Key::A);
    assert!(viewer.shows("remove 1 edge in 1 red arrow"));
    viewer.click("List those edges");
    viewer.click("page → view");
    assert_eq!(viewer.highlighted(), ["page", "view"]);
    viewer.click("Arrow ui → core");
    assert!(viewer.shows("3 edges"));
    assert_eq!(viewer.highlighted(), ["menu", "model", "view"]);
    viewer.click("menu → model");
    assert_eq!((viewer.highlighted(), viewer.boxes().as_str()), (vec!["menu", "model"], "core, ui"));
}

#[test]
fn edges_are_followed_step_by_step() {
    let mut viewer = Viewer::of(SMALL);
    viewer.click_node("app");
    viewer.click("Diagram");
    assert_eq!(viewer.boxes(), "The App, log, net");
    viewer.click("Add 2 more edges from net");
    viewer.click("Add 1 more edge from tls");
    assert_eq!((viewer.boxes().as_str(), viewer.diagram().arrows.len()), ("Crýpto Größe, The App, log, net, tls", 5));
    let lefts = ["The App", "net", "tls", "Crýpto Größe"].map(|name| viewer.rect_of(&format!("Box of {name}")).left());
    assert!(lefts.is_sorted());
    viewer.click("Take away what was added after tls");
    viewer.click("Box of tls");
    assert_eq!((viewer.selected(), viewer.boxes().as_str()), (vec!["tls"], "The App, log, net, tls"));
    viewer.key(Key::A);
    assert_eq!(viewer.boxes(), "Crýpto Größe, net, tls");
    viewer.find("tool");
    assert_eq!(viewer.boxes(), "log, tool");
    viewer.key(Key::Escape);
    assert_eq!(viewer.diagram().boxes().len(), 7);
}

#[test]
fn a_path_and_an_answer_have_their_own_diagrams_under_the_filter() {
    let mut viewer = Viewer::of(SMALL);
    viewer.find("log");
    viewer.key(Key::W);
    viewer.key(Key::A);
    assert_eq!(viewer.boxes(), "The App, log, net, tool");
    let hide = crate::viewer::document::Edit::HideNode(viewer.node("net"));
    viewer.ui.state_mut().document.as_mut().unwrap().apply(hide);
    viewer.settle();
    assert_eq!(viewer.boxes(), "The App, log, tool");

    let mut viewer = Viewer::of(FOLDERS);
    viewer.find("view");
    viewer.key(Key::P);
    viewer.enter("file");
    viewer.key(Key::A);
    assert_eq!(viewer.boxes(), "file, model, view");
    assert!(viewer.shows("view → model, 2 edges") && viewer.shows("model → file, 1 edge"));
}

#[test]
fn the_diagram_the_map_and_the_table_share_the_hover() {
    let mut viewer = Viewer::of(SMALL);
    viewer.key(Key::A);
    viewer.key(Key::E);
    let hovered =
        |viewer: &Viewer| viewer.document().hover().selection().map(|selection| viewer.ids(selection.nodes).concat());
    viewer.point_at(viewer.rect_of("Box of tls").center());
    assert_eq!((hovered(&viewer).as_deref(), viewer.highlighted()), (Some("tls"), vec!["crypto", "net", "tls"]));
    viewer.point_at(viewer.rect_of("Row 2").center());
    let row = viewer.document().table().rows().unwrap()[1];
    assert_eq!(hovered(&viewer), Some(viewer.ids([row]).concat()));
    let spots = viewer.diagram().spots_of(&viewer.document().hover().selection().unwrap());
    assert_eq!(spots, [graphmaps_scene::focus::Spot::Box(viewer.diagram().box_with(row).unwrap())]);
    viewer.send([Event::PointerGone]);
    viewer.settle();
    assert!(hovered(&viewer).is_none() && viewer.highlighted().is_empty());
}

#[test]
fn it_is_saved_with_the_analysis_and_outlives_a_reload() {
    let mut viewer = Viewer::of(FOLDERS);
    viewer.key(Key::A);
    viewer.click("Unfold core");
    viewer.click("Box of model");
    viewer.press(Modifiers::COMMAND, Key::D);
    let saved = viewer.path("saved.gmview");
    viewer.enter(saved.to_str().unwrap());
    std::fs::write(
        viewer.path("graph.dot"),
        FOLDERS.replace("digraph {", "digraph { subgraph cluster_n { label=new; x -> y }"),
    )
    .unwrap();
    viewer.key(Key::F5);
    assert_eq!(viewer.boxes(), "disk, model, new, ui");
    let again = Viewer::launch(viewer.folder, Some(Source::File(saved)));
    assert_eq!((again.boxes().as_str(), again.selected()), ("disk, model, new, ui", vec!["model"]));
}

#[test]
fn a_stored_analysis_has_its_diagram() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/version-1/with-diagram.gmview");
    assert_eq!(
        Viewer::launch(tempfile::tempdir().unwrap(), Some(Source::File(path.into()))).boxes(),
        "disk, model, ui"
    );
}

#[test]
fn it_shows_the_marks_of_a_diff_and_is_exported() {
    let mut viewer = Viewer::of(FOLDERS);
    let before = viewer.path("before.dot");
    std::fs::write(&before, FOLDERS.replace("menu -> model;", "").replace("menu -> view", "view -> gone")).unwrap();
    let context = viewer.ui.ctx.clone();
    viewer.ui.state_mut().execute(&context, crate::viewer::action::Action::Compare(Some(Source::File(before))));
    viewer.settle();
    viewer.key(Key::A);
    let dot = viewer.export_diagram("out.dot");
    assert!(dot.contains("(+1) (–1)") && dot.contains("label=\"3 +1\""), "{dot}");
    viewer.click("Unfold ui");
    let svg = viewer.export_diagram("out.svg");
    assert!(svg.contains(">gone<") && svg.contains("stroke-dasharray"));
}

#[test]
fn a_part_has_all_edges_among_its_nodes_and_back_returns_to_the_whole_map() {
    let mut viewer = Viewer::of("digraph { a -> {b c}; b -> c; b -> c; c -> d }");
    viewer.click_node("a");
    let camera = viewer.camera();
    viewer.press(Modifiers::COMMAND, Key::M);
    let counts = |viewer: &Viewer| (viewer.document().map().summary().nodes, viewer.document().map().summary().edges);
    assert!(counts(&viewer) == (3, 4) && viewer.document().can_go(Revisit::Back));
    viewer.click("Back");
    assert_eq!((counts(&viewer), viewer.selected(), viewer.camera()), ((4, 5), vec!["a"], camera));
    viewer.click("Forward");
    assert_eq!(counts(&viewer), (3, 4));
    viewer.click("Back");
    std::fs::write(viewer.path("graph.dot"), "digraph { a -> b }").unwrap();
    viewer.key(Key::F5);
    assert_eq!((counts(&viewer), viewer.selected()), ((2, 1), vec!["a"]));
}

#[test]
fn a_hub_has_few_names_at_the_edge_and_a_hover_has_a_colour_of_its_own() {
    let mut viewer = Viewer::example();
    viewer.find("libglib2.0-0");
    viewer.key(Key::Plus);
    viewer.key(Key::Plus);
    assert!((1..=8).contains(&viewer.ui.query_all_by_label_contains("Out of view").count()));
    let has_hover_lines = |viewer: &Viewer| {
        let mut shapes = viewer.document().scene().shapes.iter();
        shapes.any(|(shape, paint)| {
            matches!(shape, Shape::Line { .. }) && paint.color == viewer.document().stage().palette().theme.hovered()
        })
    };
    assert!(!has_hover_lines(&viewer));
    let middle = viewer.rect_of("Map").center();
    let others = viewer.document().scene().nodes.iter().filter(|node| !viewer.document().selection().has_node(node.id));
    let nearest = others.map(|node| vector(node.center).to_pos2()).min_by_key(|at| at.distance(middle) as u32);
    viewer.point_at(nearest.unwrap());
    assert!(has_hover_lines(&viewer));
}

#[test]
fn neighbours_are_listed_by_weight() {
    let mut viewer = Viewer::of("digraph { a -> b; a -> c [weight=5]; a -> d; a -> d; {x y z} -> b }");
    viewer.find("a");
    let tops = ["c", "d", "b"].map(|name| viewer.ui.get_by_role_and_label(egui::Role::Button, name).rect().top());
    assert!(tops.is_sorted(), "{tops:?}");
}

#[test]
fn no_label_is_drawn_twice_while_an_edge_of_a_path_is_pointed_at() {
    let mut viewer = Viewer::example();
    viewer.find("gimp");
    viewer.key(Key::P);
    viewer.enter("python3");
    let edges = viewer.document().selector().reach().unwrap().path.as_ref().unwrap().edges.clone();
    for edge in edges {
        let pieces = viewer.document().scene().routes.iter().filter(|(_, own)| *own == edge);
        let longest = pieces.map(|(piece, _)| *piece).max_by_key(|piece| piece.length() as u32).unwrap();
        viewer.point_at(vector(longest.middle()).to_pos2());
        let mut labelled: Vec<u32> = viewer.document().scene().labels.iter().map(|label| label.id).collect();
        labelled.sort_unstable();
        assert!(viewer.document().hover().target().is_some() && labelled.windows(2).all(|pair| pair[0] != pair[1]));
    }
}
