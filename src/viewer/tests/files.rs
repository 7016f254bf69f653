use super::*;
use crate::viewer::files::SaveKind;

fn node_count(viewer: &Viewer) -> usize {
    viewer.document().map().summary().nodes
}

#[test]
fn the_start_screen_opens_a_typed_path_a_recent_file_and_the_example() {
    let mut viewer = Viewer::launch(tempfile::tempdir().unwrap(), None);
    std::fs::write(viewer.path("typed.dot"), SMALL).unwrap();
    viewer.enter(&viewer.path("typed.dot").display().to_string());
    assert_eq!(node_count(&viewer), 7);

    let mut viewer = Viewer::launch(viewer.folder, None);
    viewer.click("typed.dot");
    assert_eq!(node_count(&viewer), 7);
    viewer.press(Modifiers::COMMAND, Key::O);
    viewer.click("Open the example");
    assert!(node_count(&viewer) > 2000);
}

#[derive(Debug)]
struct Dropped(PathBuf);

impl egui::DroppedFile for Dropped {
    fn path(&self) -> &std::path::Path {
        &self.0
    }

    fn bytes(&self) -> Result<Vec<u8>, String> {
        std::fs::read(&self.0).map_err(|error| error.to_string())
    }
}

fn drop_file(viewer: &mut Viewer, name: &str, bytes: impl AsRef<[u8]>) {
    let path = viewer.path(name);
    std::fs::write(&path, bytes).unwrap();
    viewer.ui.input_mut().dropped_files.push(std::sync::Arc::new(Dropped(path)));
}

#[test]
fn an_error_shows_in_the_window_and_leaves_the_open_map() {
    let mut viewer = Viewer::of(SMALL);
    viewer.click_node("net");
    drop_file(&mut viewer, "bad.dot", "digraph {\n a -> }");
    viewer.settle();
    assert!(viewer.shows("bad.dot:2:7: expected a node") && viewer.selected() == ["net"]);
    drop_file(&mut viewer, "good.csv", "x,y\n");
    viewer.settle();
    assert!(node_count(&viewer) == 2 && !viewer.shows("bad.dot"));
}

#[test]
fn damage_in_a_part_that_loads_late_is_reported() {
    let mut viewer = Viewer::example();
    let map = viewer.document().map().clone();
    map.save(viewer.path("whole.gmap")).unwrap();
    let mut bytes = std::fs::read(viewer.path("whole.gmap")).unwrap();
    for entry in &map.directory(3).unwrap().rails {
        bytes[entry.section.offset as usize + 9] ^= 4;
    }
    drop_file(&mut viewer, "damaged.gmap", bytes);
    viewer.settle();
    assert!(viewer.document().origin().short_name() == "damaged.gmap" && !viewer.shows("fails its checksum"));
    for _ in 0..3 {
        viewer.key(Key::Plus);
    }
    assert!(viewer.shows("damaged.gmap: the map is damaged"));
}

#[test]
fn a_build_shows_its_stage_and_can_be_cancelled() {
    let mut viewer = Viewer::of(SMALL);
    drop_file(&mut viewer, "large.txt", (1..400_000).map(|node| format!("{node} {}\n", node / 3)).collect::<String>());
    viewer.ui.run_steps(4);
    assert!(viewer.shows("large.txt") && viewer.shows("Progress"));
    let progress = viewer.ui.state().files.opening().unwrap().1.clone();
    viewer.click("Cancel");
    assert!(progress.check().is_err() && node_count(&viewer) == 7 && !viewer.shows("Progress"));
}

#[test]
fn a_changed_source_offers_a_reload() {
    let mut viewer = Viewer::of(SMALL);
    std::fs::write(viewer.path("graph.dot"), "digraph { a -> b }").unwrap();
    let deadline = Instant::now() + Duration::from_secs(60);
    while !viewer.shows("The file has changed") {
        assert!(Instant::now() < deadline);
        viewer.settle();
    }
    viewer.settle();
    viewer.click("Reload");
    assert!(node_count(&viewer) == 2 && !viewer.shows("The file has changed"));
}

#[test]
fn the_map_is_rebuilt_with_other_options() {
    let mut viewer = Viewer::of(SMALL);
    for name in [
        "Menu",
        "View",
        "Labels, layout and rank…",
        "Choose the layout",
        "stress",
        "Choose the rank",
        "input",
        "Nodes in a view",
    ] {
        viewer.click(name);
    }
    viewer.enter("8");
    viewer.click("Rebuild");
    let summary = viewer.document().map().summary();
    assert_eq!((summary.layout.as_str(), summary.rank.as_str(), summary.node_quota), ("stress", "input", 8));
}

#[test]
fn the_map_and_the_view_are_saved_but_never_over_the_source() {
    let mut viewer = Viewer::of(SMALL);
    for (key, name) in [(Key::S, "saved.gmap"), (Key::E, "view.svg"), (Key::E, "view.png"), (Key::S, "graph.dot")] {
        viewer.press(Modifiers::COMMAND, key);
        viewer.enter(&viewer.path(name).display().to_string());
    }
    viewer.click("Replace it");
    assert!(
        viewer.shows("would replace the input") && std::fs::read_to_string(viewer.path("graph.dot")).unwrap() == SMALL
    );
    graphmaps_map::Map::open(viewer.path("saved.gmap")).unwrap().check().unwrap();
    assert!(std::fs::read_to_string(viewer.path("view.svg")).unwrap().contains(">The App</text>"));
    assert_eq!(image::open(viewer.path("view.png")).unwrap().width() as f64, viewer.camera().size.x);
}

#[test]
fn a_reload_keeps_the_camera_the_selection_and_the_views() {
    let mut viewer = Viewer::of(SMALL);
    viewer.click_node("net");
    viewer.key(Key::Minus);
    viewer.key(Key::V);
    viewer.click("degree");
    let spot = viewer.spot("net");
    let scale = viewer.camera().scale;
    // Every node gets another number, and another place.
    std::fs::write(viewer.path("graph.dot"), SMALL.replacen('{', "{ first -> second -> tls;", 1)).unwrap();
    viewer.key(Key::F5);
    assert_eq!((node_count(&viewer), viewer.selected(), viewer.camera().scale), (9, vec!["net"], scale));
    assert!(viewer.spot("net").distance(spot) < 0.01, "{:?} {spot:?}", viewer.spot("net"));
    assert_eq!(viewer.document().analysis().views().len(), 1);
}

#[test]
fn labels_and_the_direction_of_edges_are_chosen_in_the_window_and_saved() {
    let mut viewer = Viewer::of(SMALL);
    viewer.press(Modifiers::COMMAND, Key::B);
    for name in ["Choose the labels", "team", "Choose the edges", "turned round", "Rebuild"] {
        viewer.click(name);
    }
    let first_edge = |viewer: &Viewer| {
        let graph = viewer.document().map().graph().unwrap();
        let (source, target) = graph.ends(graph.edges().next().unwrap());
        format!("{} {} > {} {}", graph.id(source), graph.label(source), graph.id(target), graph.label(target))
    };
    assert_eq!(first_edge(&viewer), "net lib > app core");
    let context = viewer.ui.ctx.clone();
    let path = viewer.path("saved.gmview");
    let app = viewer.ui.state_mut();
    app.files.save(&context, SaveKind::Analysis, path.clone(), app.document.as_ref().unwrap());
    viewer.settle();
    assert_eq!(first_edge(&Viewer::launch(viewer.folder, Some(Source::File(path)))), "net lib > app core");
}

#[cfg(unix)]
#[test]
fn quitting_waits_for_a_save() {
    let mut viewer = Viewer::of(SMALL);
    // Saving to a named pipe lasts until that is read.
    let pipe = viewer.path("slow.gmap");
    assert!(std::process::Command::new("mkfifo").arg(&pipe).status().unwrap().success());
    let context = viewer.ui.ctx.clone();
    let app = viewer.ui.state_mut();
    app.files.save(&context, SaveKind::Map, pipe.clone(), app.document.as_ref().unwrap());
    let asks_for = |viewer: &Viewer, command| {
        viewer.ui.output().viewport_output[&egui::ViewportId::ROOT].commands.contains(&command)
    };

    viewer.ui.input_mut().viewports.entry(egui::ViewportId::ROOT).or_default().events.push(egui::ViewportEvent::Close);
    viewer.ui.step();
    assert!(asks_for(&viewer, egui::ViewportCommand::CancelClose));
    viewer.ui.run_steps(5);
    assert!(viewer.shows("The window closes when") && !asks_for(&viewer, egui::ViewportCommand::Close));

    graphmaps_map::Map::from_bytes(std::fs::read(pipe).unwrap(), "saved").unwrap().check().unwrap();
    viewer.settle();
    assert!(asks_for(&viewer, egui::ViewportCommand::Close));
}

#[test]
fn a_note_names_the_file_without_its_folder_and_quotes_legibly() {
    let viewer = Viewer::of("digraph { 0 [name=ash]; 1 [name=elm]; 0 -> 1 }");
    assert!(viewer.ui.state().notices.0[0].text.starts_with("graph.dot: ") && viewer.shows("labelled by “name”"));
}

/// The chunk with this `name`, of a page in one file.
fn chunk_of(page: &str, name: &str) -> serde_json::Value {
    use base64::Engine;
    let text = page.split(&format!("id=\"chunk-{name}\">")).nth(1).unwrap().split('<').next().unwrap();
    let bytes = base64::engine::general_purpose::STANDARD.decode(text).unwrap();
    serde_json::from_reader(flate2::read::ZlibDecoder::new(&bytes[..])).unwrap()
}

#[test]
fn a_page_opens_on_the_view_and_the_selection_of_the_window_even_under_a_filter() {
    let mut viewer = Viewer::without_regions("digraph { hidden -> a -> b -> c -> d }");
    let publish = |viewer: &mut Viewer, name: &str| {
        viewer.press(Modifiers::COMMAND, Key::P);
        viewer.enter(&viewer.path(name).display().to_string());
        std::fs::read_to_string(viewer.path(name)).unwrap()
    };
    assert_eq!(chunk_of(&publish(&mut viewer, "plain.html"), "map")["start"], serde_json::json!({}));

    viewer.add_rule(graphmaps_map::filter::Effect::Hide, false, "hidden");
    viewer.click_node("b");
    viewer.key(Key::Plus);
    let start = &chunk_of(&publish(&mut viewer, "node.html"), "map")["start"];
    let center = viewer.document().map().summary().units.to_map(viewer.camera().center);
    assert_eq!(start["node"], "b");
    assert!(start["view"].as_str().unwrap().starts_with(&format!("{},{},", center.x, center.y)), "{start}");

    viewer.key(Key::P);
    viewer.enter("d");
    let selection = chunk_of(&publish(&mut viewer, "path.html"), "selection");
    let names: Vec<&serde_json::Value> = selection["nodes"]["texts"].as_array().unwrap().iter().collect();
    assert_eq!(selection["about"]["title"], "Shortest path from b to d");
    assert!(names.len() == 3 && names[0][0] == "b" && names[1] == "c" && names[2][0] == "d", "{names:?}");
}

#[test]
fn the_map_is_published_as_one_file_or_as_a_site() {
    let mut viewer = Viewer::of("digraph { a [owner=ada]; a -> b }");
    for name in ["with.html", "without.html", "site"] {
        viewer.press(Modifiers::COMMAND, Key::P);
        if name == "without.html" {
            viewer.click("With the nodes' attributes, links and tooltips");
        }
        viewer.enter(&viewer.path(name).display().to_string());
    }
    let [with, without, site] = ["with.html", "without.html", "site/index.html"]
        .map(|name| std::fs::read_to_string(viewer.path(name)).unwrap());
    assert!(with.len() > without.len() && without.contains("chunk-links-0"));
    assert!(site.contains("chunk-map") && !site.contains("chunk-links-0"));
}
