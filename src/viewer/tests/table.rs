use super::*;
use crate::viewer::document::Chart;
use graphmaps_map::table::Field;

const CLUB: &str = r#"digraph {
    ann [country=SWE wins=9]; bea [country=USA wins=12]; cat [country=SWE wins=3]; dee [country=GER wins=1]
    eve [country=USA]; fay [country=FRA wins=5]; gil [country=ESP wins=2]
    ann -> bea [court=clay]; bea -> ann [court=grass]; ann -> bea [court=clay]; bea -> cat [court=clay]
    cat -> ann [court=grass]; dee -> eve [court=clay]; eve -> dee [court=clay]; fay -> gil [court=clay]
}"#;

impl Viewer {
    fn with_table() -> Self {
        let mut viewer = Self::of(CLUB);
        viewer.click("Show or hide the table");
        viewer
    }

    fn list(&mut self, kind: &str) {
        self.ui.get_by_role_and_label(egui::Role::Button, kind).click();
        self.settle();
    }

    fn rows(&self) -> String {
        self.ids(self.document().table().rows().unwrap().iter().copied()).join(" ")
    }

    fn row_count(&self) -> usize {
        self.document().table().rows().unwrap().len()
    }

    /// The place of a number on the chart of `wins`, which has a bin for each from 1 to 12.
    fn wins(&self, number: u8) -> Pos2 {
        self.rect_of("Chart of wins").lerp_inside([(f32::from(number) - 0.5) / 12.0, 0.4])
    }

    fn save_as(&mut self, name: &str) -> PathBuf {
        let path = self.path(name);
        self.enter(path.to_str().unwrap());
        path
    }
}

#[test]
fn rows_sort_and_share_their_selection_with_the_map() {
    let mut viewer = Viewer::with_table();
    viewer.click("Sort by wins");
    assert_eq!(viewer.rows(), "bea ann fay cat gil dee eve");
    viewer.click("Sort by wins");
    assert_eq!(viewer.rows(), "dee gil cat fay ann bea eve");
    viewer.click("Row 5");
    viewer.click("Dot of row 6");
    assert_eq!(viewer.selected(), ["ann", "bea"]);
    viewer.list("Edges");
    assert_eq!(viewer.row_count(), 8);
    viewer.click("Only the selection");
    assert_eq!(viewer.document().table().rows().unwrap()[..], [0, 1, 2]);
    viewer.click("Row 1");
    assert_eq!(viewer.row_count(), 3, "a click only flies there");

    viewer.click("Only the selection");
    viewer.list("Nodes");
    viewer.click("Row 2");
    viewer.click_at(viewer.rect_of("Row 4").center(), Modifiers::SHIFT);
    assert_eq!(viewer.highlighted(), ["cat", "fay", "gil"]);
}

#[test]
fn charts_filter_and_follow_each_other() {
    let mut viewer = Viewer::with_table();
    viewer.click("Sort by id");
    viewer.drag(viewer.wins(3), viewer.wins(9), PointerButton::Primary);
    assert!(viewer.rows() == "ann cat fay" && viewer.shows("Only nodes with wins 3 to 9"));
    assert!(viewer.shows("country FRA") && !viewer.shows("country USA"));
    viewer.click("country SWE");
    assert_eq!(viewer.rows(), "ann cat");
    let slot = viewer.document().table().slots().find(|slot| slot.field.name() == "wins").unwrap();
    let Some((_, Chart::Bins(counts))) = slot.chart() else { panic!() };
    assert_eq!(counts, &[0, 0, 1, 0, 0, 0, 0, 0, 1, 0, 0, 0]);
    viewer.click("Menu of country");
    viewer.click("Hide what is picked");
    assert_eq!(viewer.rows(), "fay");
    for _ in 0..3 {
        viewer.press(Modifiers::COMMAND, Key::Z);
    }
    assert_eq!(viewer.row_count(), 7, "a drag is undone at once");

    viewer.click("All values of country");
    viewer.write("es");
    viewer.click("country ESP");
    assert_eq!(viewer.rows(), "gil");
}

#[test]
fn a_metric_measures_what_is_left_and_its_own_pick_does_not_change_it() {
    let mut viewer = Viewer::with_table();
    viewer.list("Edges");
    viewer.click("court clay");
    viewer.list("Nodes");
    viewer.click("Add a column");
    viewer.click("degree");
    assert!(viewer.rows().starts_with("bea ann dee eve"), "{}", viewer.rows());
    viewer.click_at(viewer.rect_of("Chart of degree").lerp_inside([0.95, 0.4]), Modifiers::NONE);
    assert_eq!(viewer.rows(), "bea");
    let slot = viewer.document().table().slots().find(|slot| matches!(slot.field, Field::Metric(_))).unwrap();
    assert_eq!(slot.column().unwrap().column.text(viewer.node("bea")), "3");
}

#[test]
fn a_style_applies_at_once_and_the_legend_highlights_a_value() {
    let mut viewer = Viewer::with_table();
    let (whole, place) = (viewer.document().whole().clone(), viewer.spot("bea"));
    for (column, choice) in [("wins", "Size the dots"), ("country", "Colour the dots"), ("country", "Label the dots")] {
        viewer.click(&format!("Menu of {column}"));
        viewer.click(choice);
    }
    assert!(std::sync::Arc::ptr_eq(&whole, viewer.document().whole()) && viewer.spot("bea") == place);
    assert!(viewer.shows("Size by wins") && !viewer.shows("Filtered"));
    let scene = viewer.document().scene();
    let radius = |id: &str| scene.nodes.iter().find(|node| node.id == viewer.node(id)).unwrap().radius;
    assert!((radius("bea") / radius("cat") - 2.0).abs() < 1e-6);
    assert!(scene.labels.iter().any(|label| label.text == "GER"));

    viewer.click("Highlight SWE");
    assert!(viewer.highlighted() == ["ann", "cat"] && viewer.document().scene().nodes.len() == 7);
    viewer.click("Highlight SWE");
    assert!(viewer.selected().is_empty());
    viewer.click("Settings of Size by wins");
    viewer.click("Remove from the map");
    assert!(!viewer.shows("Size by wins"));
    viewer.press(Modifiers::COMMAND, Key::Z);
    assert!(viewer.shows("Size by wins"));
}

#[test]
fn a_box_and_a_lasso_select_specks_too() {
    let mut viewer = Viewer::example();
    viewer.click("Show or hide the table");
    let camera = viewer.camera();
    let corners = [[400.0, 150.0], [700.0, 150.0], [700.0, 350.0]].map(Pos2::from);
    let inside = |viewer: &Viewer, test: &dyn Fn(f64, f64) -> bool| {
        let details = viewer.document().map().details().unwrap();
        let is_inside = |&node: &u32| {
            let at = camera.to_screen(details.position(node));
            (400.0..700.0).contains(&at.x) && (150.0..350.0).contains(&at.y) && test(at.x - 400.0, at.y - 150.0)
        };
        details.nodes().filter(is_inside).collect::<Vec<u32>>()
    };
    viewer.click("Select with a box");
    viewer.drag(corners[0], corners[2], PointerButton::Primary);
    assert_eq!(viewer.document().selection().nodes, inside(&viewer, &|_, _| true));
    assert!(viewer.selected().len() > 200 && viewer.shows("Traits") && viewer.camera() == camera);

    let press = |pos, pressed| Event::PointerButton {
        pos,
        button: PointerButton::Secondary,
        pressed,
        modifiers: Modifiers::NONE,
    };
    viewer.send([Event::PointerMoved(corners[0]), press(corners[0], true)]);
    viewer.send([corners[1], corners[1], corners[2]].map(Event::PointerMoved));
    viewer.send([press(corners[2], false), Event::PointerGone]);
    viewer.settle();
    assert_eq!(viewer.document().selection().nodes, inside(&viewer, &|x, y| y / 200.0 < x / 300.0));
}

#[test]
fn the_search_compares_an_attribute() {
    let mut viewer = Viewer::of(CLUB);
    for (query, hits) in [("court=grass", "2 hits"), ("wins>4", "3 hits"), ("country=swe", "2 hits")] {
        viewer.key(Key::Slash);
        viewer.write(query);
        assert!(viewer.shows(hits), "{query}");
        viewer.key(Key::Escape);
    }
    viewer.key(Key::Slash);
    viewer.write("country=swe");
    viewer.click("Select all");
    assert_eq!(viewer.selected(), ["ann", "cat"]);
}

#[test]
fn why_is_offered_only_where_most_edges_lie_on_no_cycle() {
    for (text, node, is_offered) in [(SMALL, "log", true), (CLUB, "ann", false)] {
        let mut viewer = Viewer::of(text);
        viewer.click_node(node);
        assert_eq!((viewer.shows("Why is it here?"), viewer.shows("Path to…")), (is_offered, true));
    }
}

#[test]
fn rows_and_a_figure_are_exported_and_an_analysis_keeps_it_all() {
    let mut viewer = Viewer::with_table();
    viewer.click("Sort by wins");
    viewer.drag(viewer.wins(3), viewer.wins(12), PointerButton::Primary);
    viewer.click("Menu of wins");
    viewer.click("Size the dots");
    viewer.click("Export…");
    let table = std::fs::read_to_string(viewer.save_as("rows.csv")).unwrap();
    assert!(table.starts_with("id,label,country,wins,rank,region,x,y\nbea,bea,USA,12,") && table.lines().count() == 5);

    viewer.click("Export…");
    viewer.click("Picture");
    viewer.click("With a legend");
    viewer.click("Title");
    viewer.write("Our club");
    viewer.click("Path");
    let svg = std::fs::read_to_string(viewer.save_as("figure.svg")).unwrap();
    assert!(svg.contains(">Our club<") && svg.contains(">Size by wins<"));

    viewer.list("Edges");
    viewer.click("Menu of court");
    viewer.click("Colour the lines");
    viewer.click("Highlight grass");
    viewer.click("Menu");
    viewer.click("Save…");
    let path = viewer.save_as("club.gmview");
    let again = Viewer::launch(tempfile::tempdir().unwrap(), Some(Source::File(path)));
    let [before, after] = [viewer.document(), again.document()];
    assert!(before.appearance() == after.appearance() && after.appearance().spotlight.is_some());
    assert_eq!((before.filter(), before.table().settings()), (after.filter(), after.table().settings()));
    assert_eq!(again.row_count(), 5);
}
