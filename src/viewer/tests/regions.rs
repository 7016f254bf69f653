use super::*;
use graphmaps_map::Map;

/// Six folders of thirty files in a ring. Each folder has three edges to the next.
fn folders() -> String {
    let folders = ["core", "net", "ui", "disk", "tools", "docs"];
    let mut text = String::new();
    for (number, folder) in folders.iter().enumerate() {
        for file in 1..30 {
            text += &format!("\"{folder}/f{file}\" -> {{\"{folder}/f{}\" \"{folder}/f0\"}}\n", file / 2);
        }
        for file in 1..=3 {
            text += &format!("\"{folder}/f{file}\" -> \"{}/f0\"\n", folders[(number + 1) % 6]);
        }
    }
    format!("strict digraph {{ {text} }}")
}

impl Viewer {
    fn region(&self, name: &str) -> u32 {
        self.document().geography().unwrap().regions.iter().position(|region| region.name == name).unwrap() as u32
    }

    fn name_spot(&self, name: &str) -> Pos2 {
        let drawn = self.document().scene().names.iter().find(|drawn| drawn.region == self.region(name));
        vector(drawn.unwrap().rect.center()).to_pos2()
    }

    fn search(&mut self, text: &str) {
        self.key(Key::Slash);
        self.enter(text);
    }

    fn rename(&mut self, name: &str, new: &str) {
        self.search(name);
        self.key(Key::F2);
        self.enter(new);
    }
}

#[test]
fn a_name_can_be_hovered_and_clicked_and_its_links_list_their_edges() {
    let mut viewer = Viewer::of(&folders());
    viewer.send([Event::PointerMoved(viewer.name_spot("net"))]);
    viewer.settle();
    assert!(viewer.shows("30 nodes, led by net/f0"));
    viewer.click_at(viewer.name_spot("net"), Modifiers::NONE);
    assert_eq!(viewer.document().selection().region, Some(viewer.region("net")));
    for text in ["30 nodes · 57 edges inside", "net/f0", "Links to 1 region · 3 edges", "Links from 1 region · 3 edges"]
    {
        assert!(viewer.shows(text), "{text}");
    }
    viewer.click("ui");
    assert!(viewer.shows("net → ui") && viewer.shows("net/f2 → ui/f0"));
    assert_eq!(viewer.highlighted(), ["net/f1", "net/f2", "net/f3", "ui/f0"]);
    viewer.click("net/f2 → ui/f0");
    assert_eq!(viewer.highlighted(), ["net/f2", "ui/f0"]);
}

#[test]
fn one_key_shows_only_regions_and_arrows_that_can_be_clicked() {
    let mut viewer = Viewer::of(&folders());
    viewer.key(Key::R);
    let scene = viewer.document().scene();
    let links: std::collections::BTreeSet<_> = scene.region_links.iter().map(|(_, link)| *link).collect();
    assert_eq!((scene.nodes.len(), scene.rails.len(), scene.names.len(), links.len()), (0, 0, 6, 6));
    let (piece, link) = scene.region_links[scene.region_links.len() - 9];
    viewer.click_at(vector(piece.middle()).to_pos2(), Modifiers::NONE);
    assert_eq!((viewer.document().selection().link, viewer.document().scene().highlighted_edges), (Some(link), 3));
}

#[test]
fn a_node_leads_to_its_region_which_opens_as_a_map() {
    let mut viewer = Viewer::of(&folders());
    viewer.search("disk/f17");
    viewer.click("disk");
    assert_eq!(viewer.document().selection().region, Some(viewer.region("disk")));
    viewer.click("Open as map");
    let graph = viewer.document().map().graph().unwrap();
    assert_eq!((graph.node_count(), graph.edge_count()), (30, 57));
}

#[test]
fn a_new_name_is_found_saved_and_there_the_next_time() {
    let mut viewer = Viewer::of(&folders());
    let region = viewer.region("net");
    viewer.rename("net", "UI");
    assert!(viewer.shows("A region beside it has that name"));
    viewer.enter("Networking  and more");
    viewer.key(Key::Escape);
    viewer.search("working");
    assert_eq!((viewer.region("Networking and more"), viewer.document().selection().region), (region, Some(region)));

    let [map, analysis, graph] = ["saved.gmap", "saved.gmview", "graph.dot"].map(|name| viewer.path(name));
    for (key, path) in [(Key::S, &map), (Key::D, &analysis)] {
        viewer.press(Modifiers::COMMAND, key);
        viewer.enter(path.to_str().unwrap());
    }
    let saved = Map::open(&map).unwrap();
    saved.check().unwrap();
    assert_eq!(saved.geography().unwrap().unwrap().region(region).name, "Networking and more");
    // Another user has the analysis, but not the names that this one's viewer keeps.
    let other = Viewer::launch(tempfile::tempdir().unwrap(), Some(Source::File(analysis)));
    assert_eq!(other.document().selection().region, Some(other.region("Networking and more")));

    let mut again = Viewer::launch(viewer.folder, Some(Source::File(graph)));
    again.search("Networking");
    again.key(Key::F2);
    again.key(Key::Backspace);
    again.key(Key::Enter);
    assert_eq!(again.region("net"), region);
}

#[test]
fn a_region_lists_its_traits_and_the_nodes_that_link_it_most() {
    let teams: String = (0..24).map(|file| format!("\"net/f{file}\" [team=wires]\n")).collect();
    let mut viewer = Viewer::of(&folders().replace("strict digraph {", &format!("strict digraph {{ {teams}")));
    viewer.click_at(viewer.name_spot("net"), Modifiers::NONE);
    for text in ["team wires", "80%", "Most linked to other regions", "3 edges"] {
        assert!(viewer.shows(text), "{text}");
    }
}

#[test]
fn a_trunk_road_can_be_hovered_and_lists_its_edges() {
    // Only the last files of a folder, which the first view leaves out, use the next folder.
    let mut text = String::new();
    for folder in 0..3 {
        for file in 1..600 {
            text += &format!(
                "\"part{folder}/f{file}\" -> {{\"part{folder}/f{}\" \"part{folder}/f{}\"}}\n",
                file / 2,
                file / 9
            );
        }
        for file in 590..597 {
            text += &format!("\"part{folder}/f{file}\" -> \"part{}/f{file}\"\n", (folder + 1) % 3);
        }
    }
    let mut viewer = Viewer::of(&format!("strict digraph {{ {text} }}"));
    let scene = viewer.document().scene();
    let room = |spot| scene.nodes.iter().map(|node| node.center.distance(spot)).fold(f64::MAX, f64::min);
    let spots = scene.trunk_roads.iter().map(|(piece, _)| piece.middle());
    let spot = vector(spots.max_by(|&a, &b| room(a).total_cmp(&room(b))).unwrap()).to_pos2();
    viewer.send([Event::PointerMoved(spot)]);
    viewer.settle();
    assert!(viewer.shows("7 edges"));
    viewer.click_at(spot, Modifiers::NONE);
    assert_eq!(viewer.document().scene().highlighted_edges, 7);
}
