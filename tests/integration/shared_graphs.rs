//! Tests on the public graphs in `../shared/graphs`. Run them with `scripts/test -- --include-ignored`.

use graphmaps::{Fill, Graph, Layout, Map, Progress, ReadOptions};

use crate::common::*;

/// Each graph file with its listed counts.
fn listed() -> Vec<(String, usize, usize)> {
    let table = std::fs::read_to_string(shared_graphs().join("counts.tsv")).unwrap();
    let rows = table.lines().skip(1).map(|line| line.split('\t').collect::<Vec<_>>());
    let files: Vec<_> =
        rows.filter_map(|row| Some((row[0].to_owned(), row[1].parse().unwrap(), row[2].parse().ok()?))).collect();
    assert!(files.len() > 200);
    files
}

fn open(name: &str) -> Graph {
    Graph::read(shared_graphs().join(name), &ReadOptions::default(), &Progress::default()).unwrap()
}

/// There no dot is pushed out of its box, so one that lies close to another waits for a deeper layer.
fn has_diagram(map: &Map) -> bool {
    let sandbox = Sandbox::with(&[]);
    map.save(sandbox.path("m.gmap")).unwrap();
    Export::of_file(&sandbox.path("m.gmap")).nodes()[0]["box"].is_array()
}

#[test]
#[ignore = "needs ../shared/graphs"]
fn every_file_gives_its_listed_counts() {
    for (name, nodes, edges) in listed() {
        let unnamed = read(std::fs::read(shared_graphs().join(&name)).unwrap());
        assert_eq!((unnamed.node_count(), unnamed.edge_count()), (nodes, edges), "{name}");
        assert!(unnamed == open(&name), "{name}");
    }
    let mut options = ReadOptions::default();
    options.node_table = Some(shared_graphs().join("tools/gephi-quakers-nodes.csv"));
    let quakers =
        Graph::read(shared_graphs().join("tools/gephi-quakers-edges.csv"), &options, &Progress::default()).unwrap();
    assert_eq!(
        (quakers.node_count(), quakers.node_attribute(quakers.find("George Keith").unwrap(), "birthdate")),
        (96, Some("1638"))
    );
}

#[test]
#[ignore = "needs ../shared/graphs"]
fn every_file_builds_a_sound_and_shallow_map() {
    for (name, nodes, _) in listed() {
        println!("{name}");
        let graph = open(&name);
        let map = checked(&graph, |_| {});
        let layers = map.layer_count();
        let usual = (nodes as f64 / 100.0).log(4.0).ceil().max(0.0) as usize + 3;
        let bound = if layers > usual && has_diagram(&map) { usual + 2 } else { usual };
        assert!(
            graph.nodes().any(|node| graph.position(node).is_some()) || layers <= bound,
            "{name} has {layers} layers"
        );
    }
}

#[test]
#[ignore = "needs ../shared/graphs"]
fn small_files_build_with_each_layout_and_fill() {
    for (name, ..) in listed().into_iter().filter(|(_, nodes, edges)| nodes + edges < 8000) {
        println!("{name}");
        let graph = open(&name);
        for layout in [Layout::Auto, Layout::Atlas, Layout::Force, Layout::Stress, Layout::Layered, Layout::Cores] {
            for fill in [Fill::Local, Fill::Strict] {
                checked(&graph, |options| (options.layout, options.fill) = (layout, fill));
            }
        }
        checked(&graph, |options| (options.node_quota, options.rail_quota, options.fill) = (80, 180, Fill::Strict));
    }
}

#[test]
#[ignore = "needs ../shared/graphs"]
fn opening_views_label_what_matters() {
    let sandbox = Sandbox::with(&[]);
    for (name, nodes, _) in
        listed().into_iter().filter(|(name, nodes, _)| *nodes <= 50 || (name.starts_with("large") && *nodes < 20_000))
    {
        let map = checked(&open(&name), |_| {});
        map.save(sandbox.path("g.gmap")).unwrap();
        let view = sandbox.json("render g.gmap -o v.svg --size 800x600 --json");
        let graph = map.graph().unwrap();
        let shown = map.view(map.bounds()).unwrap().nodes;
        let is_labelled = |node| {
            // An open node shows whatever text its file gives it.
            graph.label(node).trim().is_empty()
                || list(&view, "nodes").iter().any(|drawn| drawn["id"] == graph.id(node) && drawn["box"].is_array())
                || list(&view, "labels").iter().any(|label| label["id"] == graph.id(node))
        };
        let labelled = |ranks: usize| shown.iter().filter(|node| node.rank < ranks && is_labelled(node.node)).count();
        // A given or layered position is kept, so its label may have to wait, and its dot if that overlaps another.
        let layout = sandbox.json("info g.gmap --json")["layout"].clone();
        let is_shallow = nodes > 50 || map.layer_count() <= 2 || (map.layer_count() == 3 && has_diagram(&map));
        if layout == "given" || layout == "layered" {
            assert!(labelled(nodes) * 2 >= shown.len() && is_shallow, "{name}");
        } else if nodes <= 50 {
            assert_eq!((map.layer_count(), labelled(nodes)), (1, shown.len()), "{name}");
        } else {
            assert!(labelled(10) >= 8 && labelled(nodes) >= 15, "{name}: {} of the top 10", labelled(10));
        }
    }
}

#[test]
#[ignore = "needs ../shared/graphs"]
fn layer_0_of_a_large_graph_covers_it_and_holds_its_hubs() {
    for (name, ..) in listed().into_iter().filter(|(name, nodes, _)| name.starts_with("large") && *nodes < 40_000) {
        let export = Export::of_file(&shared_graphs().join(&name));
        assert!(
            export.covered() >= 0.97 && export.hubs_shown() >= 8,
            "{name}: {} {}",
            export.covered(),
            export.hubs_shown()
        );
    }
}

#[test]
#[ignore = "needs ../shared/graphs"]
fn no_edge_of_a_small_layered_file_turns_round() {
    let sandbox = Sandbox::with(&[]);
    for (name, ..) in listed().into_iter().filter(|(_, nodes, _)| *nodes <= 200) {
        std::fs::copy(shared_graphs().join(&name), sandbox.path("g")).unwrap();
        sandbox.run("layout g -o rows.json --layout layered");
        sandbox.run("export g -o map.json --layout layered");
        let [rows, map] = ["rows.json", "map.json"].map(|file| Export(sandbox.file_json(file)));
        let is_sideways = rows.0["graph"]["rankdir"].as_str().is_some_and(|way| ["LR", "RL"].contains(&way));
        let rise = |export: &Export, (a, b): (usize, usize)| {
            let [from, to] = [a, b].map(|node| xy(&export.nodes()[node]));
            if is_sideways { to.0 - from.0 } else { to.1 - from.1 }
        };
        let is_routed = list(&map.0, "edges").iter().map(|edge| !list(edge, "route").is_empty());
        for (edge, _) in map.edges().into_iter().zip(is_routed).filter(|(_, is_routed)| *is_routed) {
            let stays_level = rise(&rows, edge) == 0.0 && rise(&map, edge).abs() <= 1.0;
            assert!(rise(&rows, edge) * rise(&map, edge) > 0.0 || stays_level, "{name}: {edge:?}");
        }
    }
}

/// Builds `g.gmap` of the graph in these files, and gives the names of its outer regions.
fn outer_names(sandbox: &Sandbox, edges: &str, nodes: Option<&str>) -> Vec<String> {
    let mut command = sandbox.command("build -o g.gmap");
    command.arg(shared_graphs().join(edges));
    if let Some(nodes) = nodes {
        command.arg("--nodes").arg(shared_graphs().join(nodes));
    }
    assert!(command.output().unwrap().status.success());
    assert_eq!(sandbox.unnamed_regions("g.gmap"), Vec::<String>::new());
    let regions = sandbox.json("query g.gmap regions --json");
    let outer = list(&regions, "regions").iter().filter(|region| region["level"] == 0);
    outer.map(|region| region["name"].as_str().unwrap().to_owned()).collect()
}

#[test]
#[ignore = "needs ../shared/graphs"]
fn the_regions_of_repositories_are_named_by_their_subjects_and_joined_by_roads() {
    let sandbox = Sandbox::with(&[]);
    let names = outer_names(&sandbox, "named/repositories.tsv.gz", None);
    assert!(
        names.len() <= 40 && 10 * names.iter().filter(|name| name.contains("around ")).count() <= names.len(),
        "{names:?}"
    );
    assert!(
        ["android", "django", "pytorch"].iter().all(|word| names.iter().any(|name| name.to_lowercase().contains(word)))
    );
    assert!(sandbox.json("render g.gmap -o v.svg --json")["rails"].as_u64() > Some(100));
}

#[test]
#[ignore = "needs ../shared/graphs"]
fn tennis_opens_on_its_eras_and_on_those_who_played_most() {
    let sandbox = Sandbox::with(&[]);
    let names = outer_names(&sandbox, "dated/matches.csv.gz", Some("dated/players.csv.gz"));
    let is_era = |name: &&String| name.split_once('–').is_some_and(|(from, _)| from.parse::<u16>().is_ok());
    assert!(names.iter().filter(is_era).count() >= 4, "{names:?}");
    let view = sandbox.json("render g.gmap -o v.svg --size 1280x800 --json");
    assert!(list(&view, "labels").iter().any(|label| label["text"] == "Steffi Graf"));
}
