use super::*;
use crate::viewer::action::Action;
use crate::viewer::document::Edit;
use crate::viewer::origin::Origin;

/// A viewer that has just come to the first layers of a large graph.
fn at_the_first_layers() -> Viewer {
    let mut viewer = Viewer::launch(tempfile::tempdir().unwrap(), None);
    let mut rng = fastrand::Rng::with_seed(1);
    let edge = |node: u32| {
        format!(
            "n{node} n{}\n",
            if rng.u32(..20) == 0 { rng.u32(..node) } else { rng.u32((node - 1) / 900 * 900..node) }
        )
    };
    std::fs::write(viewer.path("large.txt"), (1..90_000).map(edge).collect::<String>()).unwrap();
    let context = viewer.ui.ctx.clone();
    let origin = Origin::new(Source::File(viewer.path("large.txt")));
    viewer.ui.state_mut().files.open(&context, origin);
    let deadline = Instant::now() + Duration::from_secs(120);
    while viewer.ui.state().document.is_none() {
        assert!(Instant::now() < deadline, "no map came");
        viewer.ui.step();
        std::thread::sleep(Duration::from_millis(20));
    }
    assert!(viewer.document().map().summary().built_layers.is_some() && viewer.document().geography().is_some());
    viewer
}

/// The last in rank, which has no layer yet.
fn waiting_node(viewer: &Viewer) -> u32 {
    let places = &viewer.document().map().details().unwrap().places;
    (0..places.len() as u32).max_by_key(|&node| places[node as usize].rank).unwrap()
}

#[test]
fn deeper_layers_arrive_without_changing_the_view_or_the_selection() {
    let mut viewer = at_the_first_layers();
    let node = waiting_node(&viewer);
    let camera = viewer.camera().with_zoom(3.0);
    let document = viewer.ui.state_mut().document.as_mut().unwrap();
    document.apply(Edit::Jump(camera));
    document.apply(Edit::Choose { target: graphmaps_scene::scene::pick::Target::Node(node), adds: false });
    viewer.settle();

    let document = viewer.document();
    assert!(document.map().summary().built_layers.is_none() && !viewer.shows("nodes drawn"));
    assert_eq!((viewer.camera().center, viewer.camera().scale), (camera.center, camera.scale));
    let routes = document.selector().highlight().unwrap().routes.unwrap();
    assert_eq!(document.selection().nodes, [node]);
    assert!(!routes.arrows.is_empty() || !document.map().summary().directed);
    assert!(
        document
            .selector()
            .reach()
            .unwrap()
            .span
            .unwrap()
            .bounds
            .contains(document.map().details().unwrap().position(node))
    );
}

#[test]
fn an_unfinished_map_is_searched_and_says_where_it_ends() {
    let mut viewer = at_the_first_layers();
    viewer.ui.state_mut().files.cancel_opening();
    viewer.settle();
    assert!(viewer.shows("of 90,000 nodes drawn") && !viewer.shows("ahead of the build"));
    assert!(viewer.document().scene().nodes.len() > 50);

    let id = viewer.ids([waiting_node(&viewer)])[0].to_owned();
    viewer.key(Key::Slash);
    viewer.enter(&id);
    assert_eq!(viewer.selected(), [id.as_str()]);
    assert!(viewer.highlighted().contains(&id.as_str()) && viewer.shows("This view is ahead of the build."));

    let context = viewer.ui.ctx.clone();
    let path = viewer.path("saved.gmap");
    viewer.ui.state_mut().execute(&context, Action::Save(crate::viewer::files::SaveKind::Map, path.clone()));
    viewer.settle();
    assert!(viewer.shows("not finished yet") && !path.exists());

    viewer.click("Build again");
    assert!(viewer.document().map().summary().built_layers.is_none() && !viewer.shows("ahead of the build"));
    assert_eq!(viewer.selected(), [id.as_str()]);
}

#[test]
fn a_filter_works_while_the_map_is_built_and_outlasts_that() {
    let mut viewer = at_the_first_layers();
    let rule = graphmaps_map::filter::Rule::hiding("pattern:[1-9]$".parse().unwrap());
    viewer.ui.state_mut().document.as_mut().unwrap().apply(Edit::AddRule(rule));
    while viewer.document().map().visible().is_none() || viewer.document().stage().is_loading() {
        viewer.ui.step();
    }
    assert!(viewer.document().map().summary().built_layers.is_some());
    let shows_what_is_left = |viewer: &Viewer| {
        let drawn = viewer.ids(viewer.document().scene().nodes.iter().map(|node| node.id));
        drawn.len() > 50 && drawn.iter().all(|id| id.ends_with('0'))
    };
    assert!(shows_what_is_left(&viewer));
    viewer.settle();
    assert!(viewer.document().map().summary().built_layers.is_none() && shows_what_is_left(&viewer));
}

#[test]
fn the_sketch_stays_until_the_first_view_is_whole() {
    let mut viewer = at_the_first_layers();
    let has_sketch = |viewer: &Viewer| viewer.ui.query_by_label("The layout so far").is_some();
    assert!(!viewer.document().stage().has_shown());
    while !viewer.document().stage().has_shown() {
        assert!(has_sketch(&viewer));
        viewer.ui.step();
    }
    viewer.settle();
    assert!(!has_sketch(&viewer));

    // Stored, the same map has specks in its first view, for which nothing that grows with the graph is read.
    let context = viewer.ui.ctx.clone();
    let path = viewer.path("large.gmap");
    viewer.document().map().save(&path).unwrap();
    viewer.ui.state_mut().files.open(&context, Origin::new(Source::File(path)));
    while viewer.ui.state().files.is_working() || !viewer.document().stage().has_shown() {
        viewer.ui.step();
    }
    assert_eq!(viewer.document().scene().images.len(), 1);
}
