//! Opened nodes, and what a file adds for whoever points at them.

use super::*;
use crate::viewer::document::Edit;
use graphmaps_graph::geometry::Point;
use graphmaps_scene::scene::pick::Target;

const CLASSES: &str = r#"digraph {
    node [shape=record, style=filled, fillcolor=gold, layer_name=model];
    shape [label="{Shape|area()\lperimeter()\l}", tooltip="Any closed\nfigure", URL="https://example.org/\N"];
    circle [label="{Circle|radius\l}", URL="file:///circle.html"];
    canvas [fillcolor=skyblue, layer_name=view];
    circle -> shape [label="extends"]; canvas -> shape [headlabel="many"]
}"#;

impl Viewer {
    fn figure(&self, id: &str) -> Option<graphmaps_graph::Rect> {
        self.document().scene().nodes.iter().find(|node| node.id == self.node(id))?.figure
    }

    /// Clicks the control with this name, and returns what that puts on the clipboard.
    fn copied_by(&mut self, name: &str) -> Option<String> {
        self.ui.get_by_label(name).click();
        self.ui.step();
        self.ui.output().platform_output.commands.iter().find_map(|command| match command {
            eframe::egui::OutputCommand::CopyText(text) => Some(text.clone()),
            _ => None,
        })
    }
}

#[test]
fn a_diagram_closes_and_opens_with_a_fade() {
    let mut viewer = Viewer::of(
        "digraph { node [shape=box]; shape -> a -> b -> c -> d -> e -> f -> g -> h -> i -> j -> k -> l -> m -> n -> o }",
    );
    assert!(viewer.figure("shape").is_some());
    let near = viewer.camera();
    for (camera, end) in [(near.with_zoom(0.1), 0.0), (near, 1.0)] {
        viewer.ui.state_mut().document.as_mut().unwrap().apply(Edit::Jump(camera));
        viewer.ui.run_steps(3);
        let opened = viewer.document().scene().opened.diagram;
        assert!(opened > 0.0 && opened < 1.0, "{opened}");
        viewer.settle();
        assert_eq!((viewer.document().scene().opened.diagram, viewer.figure("shape").is_some()), (end, end == 1.0));
    }
}

#[test]
fn the_corner_of_a_box_and_the_label_of_an_edge_can_be_pointed_at() {
    let mut viewer = Viewer::of(CLASSES);
    let corner = vector(viewer.figure("shape").unwrap().max - Point::new(3.0, 3.0)).to_pos2();
    viewer.send([Event::PointerMoved(corner)]);
    viewer.settle();
    assert!(viewer.shows("Any closed\nfigure"));
    viewer.click_at(corner, Modifiers::NONE);
    assert_eq!(viewer.selected(), ["shape"]);
    let (label, edge) = viewer.document().scene().edge_labels[0];
    viewer.click_at(vector(label.center()).to_pos2(), Modifiers::NONE);
    assert_eq!(viewer.document().selection().edge, Some(edge));
}

#[test]
fn details_offer_a_web_link_and_copies() {
    let mut viewer = Viewer::of(CLASSES);
    let links = |viewer: &Viewer| viewer.ui.query_all_by_role(eframe::egui::Role::Link).count();
    viewer.click_node("shape");
    assert!(links(&viewer) == 1 && viewer.shows("https://example.org/shape"));
    assert_eq!(viewer.copied_by("Copy id").as_deref(), Some("shape"));
    assert_eq!(viewer.copied_by("Copy label").as_deref(), Some("Shape\narea()\nperimeter()"));
    viewer.click_node("circle");
    assert_eq!((viewer.selected(), links(&viewer)), (vec!["circle"], 0));
}

#[test]
fn a_search_finds_later_lines_and_edge_labels() {
    let mut viewer = Viewer::of(CLASSES);
    for (query, found) in [("perimeter", Target::Node(0)), ("EXTEND", Target::Edge(0)), ("many", Target::Edge(1))] {
        viewer.key(Key::Slash);
        viewer.enter(query);
        assert_eq!(*viewer.document().selection(), found.selection(), "{query}");
        assert!(viewer.figure("shape").is_some(), "{query}");
    }
}

#[test]
fn the_legend_names_the_attribute_behind_the_files_colours() {
    let viewer = Viewer::of(CLASSES);
    assert!(viewer.shows("Nodes by layer_name") && viewer.shows("model") && viewer.shows("view"));
}
