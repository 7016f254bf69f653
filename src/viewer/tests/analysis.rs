use super::*;
use crate::viewer::document::Dock;
use graphmaps_map::metric::Metric;
use graphmaps_scene::scene::look::Mode;

/// A grid of 30 by 20, whose nodes have their row as `height`. Two edges are heavy.
fn grid() -> String {
    let nodes = (0..600).map(|node| format!("\"g.r{1}.c{0}\" [pos=\"{0},{1}\" height={1}]\n", node % 30, node / 30));
    let weight = |node: usize| if node == 35 || node == 565 { 50 } else { 1 };
    let edges = (0..600).filter(|node| node % 30 > 0).map(|node| {
        format!("\"g.r{1}.c{0}\" -> \"g.r{1}.c{2}\" [weight={3}]\n", node % 30, node / 30, node % 30 - 1, weight(node))
    });
    format!("digraph {{\n{}}}", nodes.chain(edges).collect::<String>())
}

impl Viewer {
    fn add_view(&mut self, side: &str, metric: &str) {
        self.key(Key::V);
        self.click(side);
        self.click(metric);
    }

    /// Marks the part of a view that lies between two nodes, with a little to spare.
    fn brush(&mut self, metric: &str, first: &str, last: &str) {
        let rect = self.rect_of(&format!("Histogram of {metric}"));
        let origin = self.rect_of("Map").min.to_vec2();
        let around = egui::Rect::from_two_pos(self.spot(first) + origin, self.spot(last) + origin).expand(12.0);
        let inner = rect.shrink(20.0);
        let [from, to] = [around.min, around.max].map(|end| {
            if rect.width() > rect.height() {
                Pos2::new(end.x, inner.bottom())
            } else {
                Pos2::new(inner.center().x, end.y)
            }
        });
        self.drag(from, to, PointerButton::Primary);
    }

    fn setting(&mut self, metric: &str, name: &str) {
        self.ui.get_by_label_contains(&format!("Settings of {metric}")).click();
        self.settle();
        self.click(name);
        egui::Popup::close_all(&self.ui.ctx);
        self.settle();
    }

    fn marked(&self) -> (usize, usize) {
        self.document().analysis().marked().reach().map_or((0, 0), |reach| (reach.nodes.len(), reach.edges.len()))
    }

    fn peak(&self, view: usize, of_part: bool) -> f64 {
        let histogram = self.document().analysis().views()[view].histogram.as_ref().unwrap();
        if of_part { &histogram.part } else { &histogram.all }.iter().fold(0.0, |peak, &bin| bin.max(peak))
    }
}

#[test]
fn a_view_is_aligned_with_the_map_counts_hidden_nodes_and_follows_it() {
    let mut viewer = Viewer::of(&grid());
    viewer.add_view("Top", "nodes");
    viewer.add_view("Left", "node:height");
    let map = viewer.rect_of("Map");
    assert!(
        viewer.rect_of("Histogram of nodes").x_range() == map.x_range()
            && viewer.rect_of("Histogram of node:height").y_range() == map.y_range()
    );
    assert!(
        viewer.peak(1, false) == 20.0 && viewer.peak(0, false) == 19.0 && viewer.document().scene().nodes.len() <= 100
    );
    viewer.setting("node:height", "Pause");
    viewer.key(Key::Plus);
    assert!(viewer.peak(1, false) < 16.0 && viewer.peak(0, false) == 19.0 && viewer.shows("paused"));

    let before = viewer.camera();
    let wheel = Event::MouseWheel {
        unit: egui::MouseWheelUnit::Point,
        delta: egui::vec2(0.0, 80.0),
        phase: egui::TouchPhase::Move,
        source: egui::MouseWheelSource::Unknown,
        modifiers: Modifiers::NONE,
    };
    viewer.send([Event::PointerMoved(viewer.rect_of("Histogram of nodes").center()), wheel]);
    viewer.settle();
    assert!(
        viewer.camera().center.x < before.center.x
            && (viewer.camera().center.y, viewer.camera().scale) == (before.center.y, before.scale)
    );
}

#[test]
fn views_are_stacked_reordered_resized_moved_and_removed() {
    let mut viewer = Viewer::of(SMALL);
    viewer.add_view("Top", "links");
    viewer.add_view("Top", "degree");
    let top = |viewer: &Viewer, metric: &str| viewer.rect_of(&format!("Histogram of {metric}")).top();
    assert!(top(&viewer, "degree") < top(&viewer, "links"));
    viewer.setting("degree", "Move inward");
    assert!(top(&viewer, "degree") > top(&viewer, "links"));
    let border = viewer.rect_of("Map").center_top() - egui::vec2(0.0, 1.0);
    viewer.drag(border, border + egui::vec2(0.0, 70.0), PointerButton::Primary);
    assert!(viewer.document().analysis().views()[1].size > 140.0);
    viewer.setting("degree", "Right");
    viewer.setting("links", "Remove");
    assert!(matches!(viewer.document().analysis().views(), [view] if view.settings.dock == Dock::Right));
}

#[test]
fn marks_combine_reach_hidden_nodes_and_filter() {
    let mut viewer = Viewer::of(&grid());
    viewer.add_view("Top", "nodes");
    viewer.add_view("Right", "degree");
    viewer.brush("nodes", "g.r9.c10", "g.r9.c12");
    assert_eq!(viewer.marked(), (60, 40));
    viewer.brush("degree", "g.r4.c9", "g.r5.c9");
    assert!(viewer.marked() == (6, 4) && viewer.highlighted().len() == 6 && viewer.peak(1, true) == 2.0);
    viewer.click("In any view");
    assert_eq!(viewer.marked().0, 60 + 60 - 6);
    viewer.click("In all views");
    viewer.click("Hide the rest");
    assert_eq!((viewer.document().scene().nodes.len(), viewer.document().scene().rails.len()), (6, 0));
    viewer.click("With neighbours");
    viewer.key(Key::Minus);
    assert_eq!((viewer.marked(), viewer.document().scene().nodes.len()), ((10, 8), 10));
    viewer.key(Key::Escape);
    assert!(viewer.marked() == (0, 0) && viewer.document().scene().nodes.len() > 50);
}

#[test]
fn a_threshold_finds_the_heavy_edges_which_can_be_saved_and_opened() {
    let mut viewer = Viewer::of(&grid());
    viewer.add_view("Bottom", "edge:weight");
    viewer.setting("edge:weight", "Maximum");
    let middle = viewer.rect_of("Histogram of edge:weight").center();
    viewer.drag(middle - egui::vec2(30.0, 0.0), middle, PointerButton::Secondary);
    assert_eq!(viewer.highlighted(), ["g.r1.c4", "g.r1.c5", "g.r18.c24", "g.r18.c25"]);

    viewer.click("Save as a graph…");
    viewer.enter(&viewer.path("part.dot").display().to_string());
    let part = graphmaps_graph::Graph::read(viewer.path("part.dot"), &Default::default(), &Default::default()).unwrap();
    assert_eq!(part.edges().map(|edge| part.edge_attribute(edge, "weight")).collect::<Vec<_>>(), [Some("50"); 2]);
    viewer.click("Open as a map");
    assert_eq!((viewer.document().map().summary().nodes, viewer.document().map().summary().edges), (4, 2));
}

#[test]
fn a_selection_shows_in_the_views() {
    let mut viewer = Viewer::of(&grid());
    viewer.add_view("Left", "hierarchy-distance");
    assert_eq!((viewer.peak(0, false), viewer.peak(0, true)), (2.0, 0.0));
    viewer.key(Key::S);
    assert_eq!(viewer.peak(0, true), 2.0);
}

#[test]
fn the_minimap_moves_and_zooms_the_map() {
    assert!(!Viewer::of(SMALL).shows("Minimap"));
    let mut viewer = Viewer::example();
    let rect = viewer.rect_of("Minimap");
    let before = viewer.camera();
    viewer.drag(rect.center(), rect.lerp_inside([0.25, 0.25]), PointerButton::Primary);
    let world = graphmaps_graph::geometry::tile::WORLD.max;
    assert!(
        (viewer.camera().center.x / world.x - 0.25).abs() < 0.01
            && (viewer.camera().center.y / world.y - 0.75).abs() < 0.01
    );
    viewer.send([Event::PointerMoved(rect.center()), Event::Zoom(2.0)]);
    assert_eq!(viewer.camera().scale, 2.0 * before.scale);
    viewer.key(Key::M);
    viewer.key(Key::I);
    assert!(!viewer.shows("Minimap") && ["3,057", "atlas", "auto"].iter().all(|fact| viewer.shows(fact)));
}

#[test]
fn one_key_switches_to_every_node_and_edge_in_the_same_places() {
    let mut viewer = Viewer::without_regions(&grid());
    let drawn =
        |viewer: &Viewer| viewer.document().scene().nodes.iter().map(|node| (node.id, node.center)).collect::<Vec<_>>();
    let nodes = drawn(&viewer);
    let shapes = viewer.document().scene().shapes.clone();
    viewer.key(Key::G);
    let lines = viewer
        .document()
        .scene()
        .shapes
        .iter()
        .filter(|(shape, _)| matches!(shape, graphmaps_scene::scene::Shape::Line { .. }));
    let colors: std::collections::HashSet<_> = lines.clone().map(|(_, paint)| paint.color).collect();
    assert!(
        lines.count() >= 580
            && colors.len() == 2
            && drawn(&viewer) == nodes
            && viewer.document().scene().rails.is_empty()
    );
    viewer.key(Key::G);
    assert!(viewer.document().scene().shapes == shapes);
}

#[test]
fn an_analysis_is_restored() {
    let mut viewer = Viewer::of(&grid());
    viewer.add_view("Top", "nodes");
    viewer.brush("nodes", "g.r9.c10", "g.r9.c12");
    viewer.click("Hide the rest");
    for key in [Key::Plus, Key::S, Key::G] {
        viewer.key(key);
    }
    let path = viewer.path("work.gmview");
    viewer.press(Modifiers::COMMAND, Key::D);
    viewer.enter(&path.display().to_string());
    let state = |viewer: &Viewer| {
        (
            viewer.marked(),
            viewer.document().selection().clone(),
            viewer.document().appearance().mode.clone(),
            viewer.highlighted().join(" "),
        )
    };
    let before = state(&viewer);
    let camera = viewer.camera();
    let viewer = Viewer::launch(viewer.folder, Some(Source::File(path)));
    assert!(state(&viewer) == before && viewer.document().map().visible().is_some());
    assert!(
        viewer.camera().center.distance(camera.center) < camera.pixel()
            && (viewer.camera().scale / camera.scale - 1.0).abs() < 1e-9
    );
}

fn stored() -> PathBuf {
    concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/version-1/analysis.gmview").into()
}

/// Every release must pass this with the fixture unchanged.
#[test]
fn an_analysis_of_version_1_opens_whole() {
    let viewer = Viewer::launch(tempfile::tempdir().unwrap(), Some(Source::File(stored())));
    let document = viewer.document();
    let views: Vec<_> = document
        .analysis()
        .views()
        .iter()
        .map(|view| (view.metric.to_string(), view.settings.dock, view.settings.width, view.settings.is_paused))
        .collect();
    assert_eq!(views, [("edge:weight".into(), Dock::Top, 12.0, false), ("clustering".into(), Dock::Left, 30.0, true)]);
    assert_eq!(
        (viewer.selected(), document.selection().depth, document.appearance().coloring.to_string()),
        (vec!["ada"], 2, "attr:team".into())
    );
    assert!(
        document.appearance().mode == Mode::Whole(Metric::Length)
            && document.appearance().shows_counts
            && document.analysis().filter().hides_rest
            && viewer.marked() == (2, 1)
    );
    assert_eq!(document.map().summary().units.pixel / viewer.camera().scale, 0.5);
}

#[test]
fn a_damaged_or_newer_analysis_is_refused() {
    let text = std::fs::read_to_string(stored()).unwrap();
    for (changed, cause) in [
        (&text[..text.len() / 2], "analysis is damaged"),
        (&text.replace("analysis\": 1", "analysis\": 2"), "needs a newer graphmaps"),
    ] {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("a.gmview");
        std::fs::write(&path, changed).unwrap();
        assert!(Viewer::launch(folder, Some(Source::File(path))).shows(cause));
    }
}
