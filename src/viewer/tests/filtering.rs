use super::*;
use crate::viewer::cards;
use crate::viewer::document::{AnalysisEdit, Dock, Edit};
use graphmaps_map::filter::{Effect, Rule};
use graphmaps_scene::scene::coloring::Coloring;

const MATCHES: &str = r#"digraph {
    ann -> bea [date="1991-05-01" court=clay]; bea -> cat [date="1992-05-01"]; bea -> ann [date="1992-06-01" court=clay]
    cat -> dee [date="1993-05-01"]; dee -> eve [date="1995-05-01" court=clay]; ann [team=red]; eve [team=red]; lone
}"#;

impl Viewer {
    fn edit(&mut self, edit: impl Into<crate::viewer::action::Action>) {
        let context = self.ui.ctx.clone();
        self.ui.state_mut().execute(&context, edit.into());
        self.settle();
    }

    pub(super) fn add_rule(&mut self, effect: Effect, is_of_edges: bool, test: &str) {
        self.edit(Edit::AddRule(Rule { effect, is_of_edges, test: test.parse().unwrap() }));
    }

    fn drawn(&self) -> String {
        let mut ids = self.ids(self.document().scene().nodes.iter().map(|node| node.id));
        ids.sort_unstable();
        ids.join(" ")
    }

    /// The middle of a year on the timeline.
    fn year(&self, year: u16) -> Pos2 {
        let rect = self.rect_of("Timeline");
        rect.lerp_inside([(f32::from(year - 1991) + 0.5) / 5.0, 0.4])
    }

    fn undo(&mut self) {
        self.press(Modifiers::COMMAND, Key::Z);
    }
}

#[test]
fn a_range_is_clicked_dragged_stepped_and_played() {
    let mut viewer = Viewer::of(MATCHES);
    viewer.click("Show or hide the timeline");
    let place = viewer.spot("bea");
    assert_eq!(viewer.document().time().histogram().unwrap().len(), 49);
    viewer.click("Length of a step");
    viewer.click("Years");
    assert_eq!(viewer.document().time().histogram().unwrap(), [1, 2, 1, 0, 1]);

    viewer.click_at(viewer.year(1992), Modifiers::NONE);
    assert!(viewer.drawn() == "ann bea cat" && viewer.spot("bea") == place);
    assert!(viewer.shows("Filtered: 3 of 6 nodes") && viewer.shows("and 2 of 5 edges"));
    viewer.key(Key::Period);
    assert_eq!(viewer.drawn(), "cat dee");
    viewer.drag(viewer.year(1991), viewer.year(1992), PointerButton::Primary);
    assert!(viewer.shows("1991 to 1992") && viewer.shows("and 3 of 5 edges"));
    viewer.drag(viewer.year(1992), viewer.year(1995), PointerButton::Primary);
    assert!(viewer.shows("1994 to 1995") && viewer.drawn() == "dee eve");
    viewer.undo();
    assert!(viewer.shows("1991 to 1992"));

    viewer.click("How the range moves");
    viewer.click("Adding up");
    viewer.key(Key::K);
    assert!(viewer.shows("1991 to 1995") && viewer.drawn() == "ann bea cat dee eve");
    viewer.undo();
    assert!(viewer.shows("1991 to 1992"));
    viewer.add_rule(Effect::Require, true, "attr:court=clay");
    assert_eq!(viewer.document().time().histogram().unwrap(), [1, 1, 0, 0, 1]);
    viewer.click("Close the timeline");
    assert!(viewer.shows("and 3 of 5 edges") && viewer.drawn() == "ann bea cat dee eve lone");
}

#[test]
fn a_graph_without_dates_offers_no_timeline() {
    let mut viewer = Viewer::of(SMALL);
    assert!(!viewer.shows("timeline"));
    viewer.key(Key::L);
    assert!(viewer.shows("This graph has no dates."));
}

#[test]
fn search_neighbours_and_metrics_follow_the_filter() {
    let mut viewer = Viewer::of(MATCHES);
    viewer.click_node("bea");
    viewer.edit(AnalysisEdit::AddView("degree".parse().unwrap(), Dock::Top));
    viewer.add_rule(Effect::Require, true, "attr:date>=1992");
    viewer.add_rule(Effect::Hide, false, "cat");
    assert!(viewer.highlighted() == ["ann", "bea"] && viewer.shows("of 5 · 1 edge"));
    let degrees = viewer.document().analysis().values(&"degree".parse().unwrap()).unwrap().current().unwrap();
    assert_eq!(format!("{:?}", degrees.values), "[1.0, 1.0, NaN, 1.0, 1.0, 0.0]");

    viewer.add_rule(Effect::Hide, false, "bea");
    assert!(viewer.shows("The filter hides it.") && viewer.highlighted().is_empty());
    viewer.key(Key::Slash);
    viewer.write("a");
    assert!(viewer.shows("1 hit"));
}

#[test]
fn undo_and_redo_cover_filters_selections_styles_and_names() {
    let mut viewer = Viewer::example();
    let state = |viewer: &Viewer| {
        let document = viewer.document();
        let left = document.map().details().unwrap().node_count();
        (
            left,
            viewer.selected().join(" "),
            document.stage().palette().coloring.clone(),
            document.geography().unwrap().region(1).name.clone(),
        )
    };
    let mut states = vec![state(&viewer)];
    let steps: [&dyn Fn(&mut Viewer); 4] = [
        &|viewer| viewer.click_node("libc6"),
        &|viewer| viewer.click("Hide"),
        &|viewer| {
            viewer.click("Colour by");
            viewer.click("Communities");
        },
        &|viewer| viewer.edit(Edit::Rename(1, "Mine".into())),
    ];
    for step in steps {
        step(&mut viewer);
        viewer.key(Key::M);
        states.push(state(&viewer));
    }
    assert_eq!(states[4], (states[0].0 - 1, String::new(), Coloring::Community, "Mine".into()));
    for before in states.iter().rev().skip(1) {
        viewer.undo();
        assert_eq!(state(&viewer), *before);
    }
    for after in &states[1..] {
        viewer.press(Modifiers::COMMAND | Modifiers::SHIFT, Key::Z);
        assert_eq!(state(&viewer), *after);
    }
}

#[test]
fn an_analysis_keeps_the_whole_filter_and_a_map_only_what_is_left() {
    let mut viewer = Viewer::of(MATCHES);
    viewer.add_rule(Effect::Require, true, "attr:court=clay");
    viewer.edit(Edit::DropIsolated(true));
    viewer.key(Key::Comma);
    let filter = viewer.document().filter().clone();
    let [analysis, map] = ["a.gmview", "m.gmap"].map(|name| viewer.path(name));
    for (key, path) in [(Key::D, &analysis), (Key::S, &map)] {
        viewer.press(Modifiers::COMMAND, key);
        viewer.enter(path.to_str().unwrap());
    }
    assert_eq!(graphmaps_map::Map::open(map).unwrap().graph().unwrap().ids.iter().collect::<Vec<_>>(), ["dee", "eve"]);
    let viewer = Viewer::launch(viewer.folder, Some(Source::File(analysis)));
    assert!(*viewer.document().filter() == filter && viewer.drawn() == "dee eve" && viewer.shows("1995-05"));
}

#[test]
fn an_analysis_of_release_2_counts_only_what_its_rules_leave() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/version-1/with-rules.gmview");
    let viewer = Viewer::launch(tempfile::tempdir().unwrap(), Some(Source::File(path.into())));
    assert!(viewer.drawn() == "b c d" && viewer.highlighted() == ["c", "d"] && !viewer.shows("has changed"));
}

#[test]
fn cards_never_cover_each_other_and_rules_show_whole() {
    let long = format!("text:{}", "many words ".repeat(20));
    for size in [[1280.0, 800.0], [1000.0, 700.0], [1920.0, 1080.0]] {
        let mut viewer = Viewer::of(MATCHES);
        viewer.ui.set_size(size.into());
        viewer.add_rule(Effect::Hide, false, &long);
        viewer.click_node("bea");
        std::fs::write(viewer.path("graph.dot"), MATCHES.replace("lone", "alone")).unwrap();
        viewer.key(Key::F5);
        viewer.key(Key::L);
        viewer.ui.state_mut().notices.report(&graphmaps_graph::Error::NothingLeft);
        viewer.settle();
        let rects = cards::rects(&viewer.ui.ctx);
        assert!(rects.len() == 6 && viewer.shows("Reloaded.") && viewer.shows(&long[5..]), "{rects:?}");
        for (place, rect) in rects.iter().enumerate() {
            assert!(rects[..place].iter().all(|other| !other.intersects(*rect)), "{size:?}: {rects:?}");
            assert!(viewer.rect_of("Map").contains_rect(*rect));
        }
    }
}

#[test]
fn a_node_that_goes_from_under_the_pointer_is_no_longer_hovered() {
    let mut viewer = Viewer::of(MATCHES);
    viewer.send([Event::PointerMoved(viewer.spot("lone"))]);
    viewer.settle();
    assert_eq!(viewer.document().hover().target().and_then(|target| target.node()), Some(viewer.node("lone")));
    viewer.add_rule(Effect::Hide, false, "id:lone");
    assert_eq!(viewer.document().hover().target(), None);
}
