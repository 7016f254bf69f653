//! Regions, as `export` and `render` show them.

use std::collections::{BTreeMap, BTreeSet};

use serde_json::Value;

use crate::common::*;

const WORDS: [&str; 8] = ["Harbour", "Forest", "Desert", "Glacier", "Meadow", "Canyon", "Island", "Volcano"];
const SIZE: usize = 120;

/// Eight communities, whose nodes `name` gives from their word and their number.
fn communities(name: impl Fn(&str, usize) -> String) -> String {
    let name = |node: usize| name(WORDS[node / SIZE], node);
    planted(WORDS.len(), SIZE).into_iter().map(|(a, b)| format!("\"{}\" -> \"{}\"\n", name(a), name(b))).collect()
}

/// A graph whose links ignore what `describe` says of each node.
fn unrelated(describe: impl Fn(usize) -> String) -> String {
    let edges: String = scale_free(600, 2, 3).into_iter().map(|(a, b)| format!("{a} -> {b}\n")).collect();
    format!("digraph {{ {} {edges} }}", (0..600).map(describe).collect::<String>())
}

fn is_inside(point: (f64, f64), region: &Value) -> bool {
    let rings = list(region, "outline").iter().flat_map(|polygon| polygon.as_array().unwrap());
    let sides =
        rings.flat_map(|ring| ring.as_array().unwrap().windows(2)).map(|side| (numbers(&side[0]), numbers(&side[1])));
    let crosses = |(a, b): &(Vec<f64>, Vec<f64>)| {
        (a[1] > point.1) != (b[1] > point.1) && point.0 < a[0] + (point.1 - a[1]) / (b[1] - a[1]) * (b[0] - a[0])
    };
    sides.filter(crosses).count() % 2 == 1
}

/// The name of each node's region of `level`, by id, once the export has kept every promise.
fn names_at(export: &Export, level: usize) -> BTreeMap<String, String> {
    let regions = list(&export.0, "regions");
    let siblings: BTreeSet<String> =
        regions.iter().map(|region| format!("{} {}", region["parent"], region["name"])).collect();
    assert_eq!(siblings.len(), regions.len());
    let mut names = BTreeMap::new();
    let mut inside = 0;
    for node in export.nodes() {
        let holding = regions.iter().filter(|region| region["level"] == level && is_inside(xy(node), region));
        assert!(holding.count() <= 1, "regions overlap at {node}");
        let Some(own) = list(node, "regions").get(level).map(|id| &regions[id.as_u64().unwrap() as usize]) else {
            continue;
        };
        assert_eq!(own["parent"], if level == 0 { Value::Null } else { node["regions"][level - 1].clone() });
        inside += usize::from(is_inside(xy(node), own));
        names.insert(node["id"].as_str().unwrap().to_owned(), own["name"].as_str().unwrap().to_owned());
    }
    assert!(inside * 100 >= names.len() * 97, "{inside} of {}", names.len());
    names
}

fn notes(text: &str, options: &str) -> String {
    let sandbox = Sandbox::with(&[("g", text)]);
    let notes = sandbox.fail(&format!("build g -o g.gmap {options}"), 0);
    sandbox.run("check g.gmap");
    notes
}

#[test]
fn communities_become_regions_that_are_named_by_their_shared_word() {
    let text = format!("digraph {{ {} }}", communities(|word, node| format!("No. {node} of the {word}")));
    let export = Export::of_text(&text, "");
    let names = names_at(&export, 0);
    let right = names.iter().filter(|(id, name)| id.ends_with(name.as_str())).count();
    assert!(right * 100 >= WORDS.len() * SIZE * 97, "{right}: {:?}", names.values().collect::<BTreeSet<_>>());
    assert!(names_at(&export, 1).len() > SIZE);
    assert!(notes(&text, "").contains("regions: community"));
    assert!(list(&Export::of_text(&text, "--regions none").0, "regions").is_empty());
}

#[test]
fn folders_nest_and_are_named_without_what_all_share() {
    let text =
        format!("digraph {{ {} }}", communities(|word, node| format!("src/{word}/part{}/file{node}.rs", node % 2)));
    assert!(notes(&text, "").contains("regions: path"));
    let export = Export::of_text(&text, "");
    for level in [0, 1] {
        let names = names_at(&export, level);
        assert_eq!(names.len(), WORDS.len() * SIZE);
        assert!(names.iter().all(|(id, name)| id.split('/').nth(level + 1) == Some(name)));
    }
}

#[test]
fn atlas_keeps_an_attribute_s_values_together_whatever_the_links() {
    let text = unrelated(|node| format!("{node} [team={}]\n", WORDS[node % 5]));
    let names = names_at(&Export::of_text(&text, "--regions attr:team"), 0);
    assert!(names.len() == 600 && names.iter().all(|(id, name)| WORDS[id.parse::<usize>().unwrap() % 5] == name));
    assert!(notes(&text, "--regions attr:team --layout force").contains("the map has no regions"));
    let refusal = Sandbox::with(&[("g", &text)]).fail("build g -o g.gmap --regions attr:floor", 1);
    assert!(refusal.contains("`attr:floor`: no node has that attribute"), "{refusal}");
}

#[test]
fn clusters_nest_under_their_labels_even_after_a_rebuild() {
    let text = unrelated(|node| {
        let (outer, inner) = (node % 6, node % 12);
        format!(
            "subgraph cluster_{outer} {{ label={} subgraph cluster_in{inner} {{ label=Room{inner} {node} }} }}\n",
            WORDS[outer]
        )
    });
    let sandbox = Sandbox::with(&[("g", &text)]);
    for line in ["build g -o a.gmap --regions none", "build a.gmap -o b.gmap --layout atlas", "export b.gmap -o g.json"]
    {
        sandbox.run(line);
    }
    let export = Export(sandbox.file_json("g.json"));
    assert_eq!((&*names_at(&export, 0)["13"], &*names_at(&export, 1)["13"]), ("Forest", "Room1"));
}

#[test]
fn given_positions_keep_only_the_groups_that_lie_together() {
    let text = unrelated(|node| {
        let (x, y) = (node % 30, node / 30);
        let team = if x < 10 { "West" } else { WORDS[(x + y) % 4] };
        format!("{node} [team={team} pos=\"{x},{y}\"]\n")
    });
    let names = names_at(&Export::of_text(&text, "--regions attr:team"), 0);
    assert_eq!((names.len(), names.into_values().collect()), (200, BTreeSet::from(["West".to_owned()])));
}

#[test]
fn auto_draws_none_where_they_would_mislead() {
    let mut random = fastrand::Rng::with_seed(1);
    let by_chance: Vec<_> = (0..4000).map(|_| (random.usize(..1000), random.usize(..1000))).collect();
    for (edges, reason) in [(grid(40), "like a mesh"), (planted(3, 20), "small"), (by_chance, "communities are weak")] {
        let notes = notes(&edge_list(&edges), "");
        assert!(notes.lines().any(|note| note.contains("regions: none") && note.contains(reason)), "{notes}");
    }
}

#[test]
fn names_give_way_to_those_of_parts_and_meet_nothing() {
    let sandbox = Sandbox::with(&[]);
    sandbox.run("build example: -o g.gmap");
    sandbox.run("export g.gmap -o g.json");
    let export = sandbox.file_json("g.json");
    for size in ["800x600", "1280x800", "2560x1440"] {
        let opening = sandbox.json(&format!("render g.gmap -o v.svg --size {size} --json"));
        assert!((5..=40).contains(&list(&opening, "region_labels").len()), "{size}");
        let mut levels = Vec::new();
        for zoom in (0..9).map(|step| 0.7 * 1.4f64.powi(step)) {
            let view = sandbox.json(&format!("render g.gmap -o v.svg --size {size} --zoom {zoom} --json"));
            let names = list(&view, "region_labels");
            let dots = list(&view, "nodes").iter().map(|node| {
                let (x, y) = xy(node);
                let radius = node["radius"].as_f64().unwrap();
                vec![x - radius, y - radius, x + radius, y + radius]
            });
            let mut taken: Vec<_> =
                list(&view, "labels").iter().map(|label| numbers(&label["box"])).chain(dots).collect();
            for name in names {
                assert!(!taken.iter().any(|other| boxes_overlap(other, &numbers(&name["box"]))), "{name} at {zoom}");
                taken.push(numbers(&name["box"]));
            }
            let level = |name: &Value| export["regions"][name["id"].as_u64().unwrap() as usize]["level"].as_u64();
            levels.push(names.iter().filter_map(level).max());
        }
        assert!(levels[0] == Some(0) && levels.contains(&Some(1)), "{levels:?}");
    }
}

#[test]
fn the_land_goes_plain_when_nodes_are_coloured() {
    let sandbox = Sandbox::with(&[]);
    let tints = |options: &str| {
        sandbox.run(&format!("render example: -o v.svg {options}"));
        let picture = sandbox.text("v.svg");
        let fills = picture
            .lines()
            .filter(|line| line.contains("class=\"region\""))
            .filter_map(|line| line.split("fill=").nth(1));
        fills.collect::<BTreeSet<_>>().len()
    };
    assert!(tints("") >= 6);
    assert_eq!(tints("--color attr:section"), 1);
}

#[test]
fn many_folders_are_gathered_by_their_links() {
    // Twenty sets of six folders. Only the links say which folders make a set.
    let name = |node: usize| format!("\"folder{}/file{node}\"", node % 120);
    let in_set = |set: usize, node: usize| node / 6 * 120 + node % 6 * 20 + set;
    let of_set =
        |set: usize| scale_free(90, 3, set as u64).into_iter().map(move |(a, b)| (in_set(set, a), in_set(set, b)));
    let edges = (0..20).flat_map(of_set).chain((1..20).map(|set| (set - 1, set)));
    let text =
        format!("digraph {{ {} }}", edges.map(|(a, b)| format!("{} -> {}\n", name(a), name(b))).collect::<String>());
    let export = Export::of_text(&text, "--regions path");
    let outer = names_at(&export, 0);
    let mut sets_of = BTreeMap::<&String, BTreeSet<usize>>::new();
    for (id, name) in &outer {
        sets_of.entry(name).or_default().insert(id.rsplit("file").next().unwrap().parse::<usize>().unwrap() % 20);
    }
    assert!(outer.len() == 1800 && (20..=40).contains(&sets_of.len()), "{sets_of:?}");
    assert!(sets_of.values().all(|sets| sets.len() == 1), "{sets_of:?}");
    let folders = list(&export.0, "regions")
        .iter()
        .filter_map(|region| region["name"].as_str()?.strip_prefix("folder")?.parse::<usize>().ok());
    assert_eq!(folders.count(), 120);
}

#[test]
fn nodes_in_no_folder_have_a_region_of_their_own() {
    let name = |word: &str, node| if node % 8 == 0 { format!("file{node}") } else { format!("{word}/file{node}") };
    let names = names_at(&Export::of_text(&format!("digraph {{ {} }}", communities(name)), "--regions path"), 0);
    assert_eq!(names.len(), WORDS.len() * SIZE);
    assert!(names.iter().all(|(id, name)| name == id.split_once('/').map_or("Other", |(folder, _)| folder)));
}

#[test]
fn deep_folders_keep_neighbours_nearly_as_close_as_communities_do() {
    // Each folder at the fifth level has 30 files that use each other, and some files of the next folder.
    let name =
        |node: usize| format!("\"src/a{}/b{}/c{}/d{}/file{node}\"", node / 480, node / 240, node / 120, node / 30);
    let edges: String = planted(64, 30).into_iter().map(|(a, b)| format!("{} -> {}\n", name(a), name(b))).collect();
    let score = |regions: &str| {
        Export::of_text(&format!("digraph {{ {edges} }}"), &format!("--regions {regions}")).neighbourhood()
    };
    let (by_path, by_community) = (score("path"), score("community"));
    assert!(by_path >= 0.7 * by_community, "{by_path} for {by_community}");
}

/// Thirty folders of all sizes, whose names start alike. `shuffle` gives a node its place among their files.
fn departments(shuffle: impl Fn(usize) -> usize) -> Sandbox {
    let name =
        |node: usize| format!("\"department-of-topic-{}/a-file-with-a-long-name-{node}\"", shuffle(node).isqrt() / 2);
    let edges: String =
        scale_free(3600, 2, 1).into_iter().map(|(a, b)| format!("{} -> {}\n", name(a), name(b))).collect();
    let sandbox = Sandbox::with(&[("g", &format!("digraph {{ {edges} }}"))]);
    sandbox.run("build g -o g.gmap --regions path");
    sandbox
}

#[test]
fn each_outer_region_with_a_hundredth_of_the_nodes_shows_a_name_of_its_own() {
    let sandbox = departments(|node| (node + 1) * 1999 % 3600);
    sandbox.run("build example: -o example.gmap");
    for map in ["example.gmap", "g.gmap"] {
        assert_eq!(sandbox.unnamed_regions(map), Vec::<String>::new(), "{map}");
    }
    let picture = sandbox.text("v.svg");
    assert!(picture.contains(">…topic-") && !picture.contains(">departm…"));
}

#[test]
fn hubs_in_a_knot_of_small_regions_keep_their_labels() {
    let view = departments(|node| node).json("render g.gmap -o v.svg --json");
    let mut edges_at = vec![0; 3600];
    for node in scale_free(3600, 2, 1).into_iter().flat_map(<[usize; 2]>::from) {
        edges_at[node] += 1;
    }
    let mut nodes: Vec<usize> = (0..3600).collect();
    nodes.sort_by_key(|&node| std::cmp::Reverse(edges_at[node]));
    for hub in &nodes[..10] {
        let is_its_label = |label: &Value| label["id"].as_str().unwrap().ends_with(&format!("name-{hub}"));
        assert!(list(&view, "labels").iter().any(is_its_label), "{hub}");
    }
}
