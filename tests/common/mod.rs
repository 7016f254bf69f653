//! What the integration tests share.
#![allow(dead_code, reason = "each test crate uses a part")]

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use graphmaps::{BuildOptions, Graph, GraphBuilder, Map, Point, Progress, ReadOptions};
use serde_json::Value;

pub fn graph_of(
    nodes: usize,
    edges: impl IntoIterator<Item = (usize, usize)>,
    position: impl Fn(usize) -> Option<(f64, f64)>,
) -> Graph {
    let mut builder = GraphBuilder::new(true);
    let ids: Vec<_> = (0..nodes).map(|node| builder.node(&format!("node {node}"))).collect();
    for (node, &id) in ids.iter().enumerate() {
        if let Some((x, y)) = position(node) {
            builder.set_position(id, Point::new(x, y));
        }
    }
    for (a, b) in edges {
        builder.edge(ids[a], ids[b]);
    }
    builder.finish()
}

/// Edges by preferential attachment, which gives hubs. Each leads to an earlier node.
pub fn scale_free(nodes: usize, edges_per_node: usize, seed: u64) -> Vec<(usize, usize)> {
    let mut rng = fastrand::Rng::with_seed(seed);
    let mut edges: Vec<(usize, usize)> = Vec::new();
    for node in 1..nodes {
        let known = edges.len();
        for _ in 0..edges_per_node {
            let target = if known > 0 && rng.f32() < 0.6 { edges[rng.usize(..known)].1 } else { rng.usize(..node) };
            edges.push((node, target));
        }
    }
    edges
}

pub fn grid(side: usize) -> Vec<(usize, usize)> {
    let across = (0..side * side).filter(|node| node % side > 0).map(|node| (node - 1, node));
    across.chain((side..side * side).map(|node| (node - side, node))).collect()
}

pub fn edge_list(edges: &[(usize, usize)]) -> String {
    edges.iter().map(|(a, b)| format!("n{a} n{b}\n")).collect()
}

/// Builds the map and runs the checker on it.
pub fn checked(graph: &Graph, configure: impl FnOnce(&mut BuildOptions)) -> Map {
    let mut options = BuildOptions::default();
    configure(&mut options);
    let map =
        Map::build(graph, &options, &Progress::default()).unwrap_or_else(|error| panic!("{error}, with {options:?}"));
    map.check().unwrap_or_else(|error| panic!("{error}, with {options:?}"));
    map
}

/// The graph or the error's text, and the notes.
pub fn try_read(
    name: &str,
    bytes: impl AsRef<[u8]>,
    configure: impl FnOnce(&mut ReadOptions),
) -> (Result<Graph, String>, String) {
    let mut options = ReadOptions::default();
    let progress = Progress::default();
    configure(&mut options);
    let graph = Graph::read_from(bytes.as_ref(), name, &options, &progress).map_err(|error| error.to_string());
    (graph, progress.take_notes().join("\n"))
}

pub fn read(bytes: impl AsRef<[u8]>) -> Graph {
    try_read("input", bytes, |_| {}).0.unwrap()
}

pub fn refusal(bytes: impl AsRef<[u8]>) -> String {
    try_read("input", bytes, |_| {}).0.map(|graph| edges(&graph)).unwrap_err()
}

/// Such as `a>b b>c`, by label.
pub fn edges(graph: &Graph) -> String {
    let ends = graph.edges().map(|edge| graph.ends(edge));
    ends.map(|(a, b)| format!("{}>{}", graph.label(a), graph.label(b))).collect::<Vec<_>>().join(" ")
}

pub fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::best());
    std::io::Write::write_all(&mut encoder, bytes).unwrap();
    encoder.finish().unwrap()
}

pub fn shared_graphs() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared/graphs")
}

/// A temporary folder in which the binary runs.
pub struct Sandbox(pub tempfile::TempDir);

impl Sandbox {
    pub fn with(files: &[(&str, &str)]) -> Self {
        let sandbox = Self(tempfile::tempdir().unwrap());
        for (name, text) in files {
            std::fs::write(sandbox.path(name), text).unwrap();
        }
        sandbox
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn command(&self, line: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_graphmaps"));
        command.args(line.split_whitespace()).current_dir(self.0.path());
        command.env("XDG_CACHE_HOME", self.path(".cache")).env("XDG_STATE_HOME", self.path(".state"));
        command
    }

    /// The standard output of a command that must succeed.
    pub fn run(&self, line: &str) -> String {
        let Output { status, stdout, stderr } = self.command(line).output().unwrap();
        assert!(status.success(), "`{line}` failed: {}", String::from_utf8_lossy(&stderr));
        String::from_utf8(stdout).unwrap()
    }

    /// The standard error of a command that must exit with `code`.
    pub fn fail(&self, line: &str, code: i32) -> String {
        let Output { status, stderr, .. } = self.command(line).output().unwrap();
        let stderr = String::from_utf8(stderr).unwrap();
        assert_eq!(status.code(), Some(code), "`{line}`: {stderr}");
        stderr
    }

    pub fn json(&self, line: &str) -> Value {
        serde_json::from_str(&self.run(line)).unwrap()
    }

    /// The outer regions of `map` that hold 1% of its nodes, but show no name in the opening view.
    pub fn unnamed_regions(&self, map: &str) -> Vec<String> {
        let least = self.json(&format!("info {map} --json"))["nodes"].as_f64().unwrap() / 100.0;
        let view = self.json(&format!("render {map} -o v.svg --size 1280x800 --json"));
        let is_named = |region: &&Value| list(&view, "region_labels").iter().any(|name| name["id"] == region["id"]);
        let regions = self.json(&format!("query {map} regions --json"));
        let large = list(&regions, "regions")
            .iter()
            .filter(|region| region["level"] == 0 && region["size"].as_f64() >= Some(least));
        large.filter(|region| !is_named(region)).map(|region| region["name"].to_string()).collect()
    }

    pub fn text(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn file_json(&self, name: &str) -> Value {
        serde_json::from_str(&self.text(name)).unwrap()
    }
}

pub fn distance(a: (f64, f64), b: (f64, f64)) -> f64 {
    (a.0 - b.0).hypot(a.1 - b.1)
}

/// What `export` writes of a map, or `layout` of a graph.
pub struct Export(pub Value);

impl Export {
    pub fn of_text(text: &str, options: &str) -> Self {
        let sandbox = Sandbox::with(&[("g", text)]);
        sandbox.run(&format!("export g -o g.json {options}"));
        Self(sandbox.file_json("g.json"))
    }

    pub fn of_file(path: &Path) -> Self {
        let sandbox = Sandbox::with(&[]);
        assert!(sandbox.command("export -o g.json").arg(path).output().unwrap().status.success());
        Self(sandbox.file_json("g.json"))
    }

    pub fn nodes(&self) -> &[Value] {
        list(&self.0, "nodes")
    }

    pub fn node(&self, id: &str) -> &Value {
        self.nodes().iter().find(|node| node["id"] == id).unwrap()
    }

    /// The ends of each edge, as places in `nodes`.
    pub fn edges(&self) -> Vec<(usize, usize)> {
        let places: HashMap<&Value, usize> = self.nodes().iter().map(|node| &node["id"]).zip(0..).collect();
        list(&self.0, "edges").iter().map(|edge| (places[&edge["source"]], places[&edge["target"]])).collect()
    }

    /// The share of the nodes within a twelfth of the map's width of a node of layer 0.
    pub fn covered(&self) -> f64 {
        let bounds = numbers(&self.0["bounds"]);
        let shown: Vec<_> = self.nodes().iter().filter(|node| node["layer"] == 0).map(xy).collect();
        let is_covered =
            |&own: &(f64, f64)| shown.iter().any(|&at| distance(own, at) <= (bounds[2] - bounds[0]) / 12.0);
        self.nodes().iter().map(xy).filter(is_covered).count() as f64 / self.nodes().len() as f64
    }

    /// The mean overlap between a node's neighbours in the graph and as many of its nearest nodes on the map.
    pub fn neighbourhood(&self) -> f64 {
        let points: Vec<_> = self.nodes().iter().map(xy).collect();
        let mut neighbours = vec![HashSet::new(); points.len()];
        for (a, b) in self.edges().into_iter().filter(|(a, b)| a != b) {
            neighbours[a].insert(b);
            neighbours[b].insert(a);
        }
        let overlap = |(node, linked): (usize, &HashSet<usize>)| {
            let mut others: Vec<usize> = (0..points.len()).filter(|&other| other != node).collect();
            others.select_nth_unstable_by_key(linked.len(), |&other| distance(points[node], points[other]).to_bits());
            let shared = others[..linked.len()].iter().filter(|other| linked.contains(other)).count();
            shared as f64 / (2 * linked.len() - shared) as f64
        };
        neighbours.iter().enumerate().map(overlap).sum::<f64>() / points.len() as f64
    }

    /// How many of the ten nodes with most neighbours are in layer 0.
    pub fn hubs_shown(&self) -> usize {
        let links: HashSet<_> =
            self.edges().into_iter().filter(|(a, b)| a != b).map(|(a, b)| (a.min(b), a.max(b))).collect();
        let mut neighbours = vec![0; self.nodes().len()];
        for (a, b) in links {
            neighbours[a] += 1;
            neighbours[b] += 1;
        }
        let mut order: Vec<usize> = (0..neighbours.len()).collect();
        order.sort_by_key(|&node| std::cmp::Reverse(neighbours[node]));
        order[..10].iter().filter(|&&node| self.nodes()[node]["layer"] == 0).count()
    }
}

pub fn list<'a>(value: &'a Value, name: &str) -> &'a [Value] {
    value[name].as_array().unwrap()
}

pub fn numbers(value: &Value) -> Vec<f64> {
    value.as_array().unwrap().iter().map(|number| number.as_f64().unwrap()).collect()
}

pub fn xy(node: &Value) -> (f64, f64) {
    (node["x"].as_f64().unwrap(), node["y"].as_f64().unwrap())
}

/// Edges within so many `groups` of `size` nodes each, and a few between each group and the next.
pub fn planted(groups: usize, size: usize) -> Vec<(usize, usize)> {
    let within = |group: usize| {
        scale_free(size, 3, group as u64).into_iter().map(move |(a, b)| (group * size + a, group * size + b))
    };
    let between = (0..(groups - 1) * size).step_by(7).map(|node| (node, node + size));
    (0..groups).flat_map(within).chain(between).collect()
}

pub fn boxes_overlap(a: &[f64], b: &[f64]) -> bool {
    a[0] < b[2] && b[0] < a[2] && a[1] < b[3] && b[1] < a[3]
}

/// A file that was once misread.
pub fn input(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/inputs").join(name)
}

/// As [`try_read`], for one of those files.
pub fn try_input(name: &str, configure: impl FnOnce(&mut ReadOptions)) -> (Result<Graph, String>, String) {
    try_read(name, std::fs::read(input(name)).unwrap(), configure)
}

pub fn read_input(name: &str) -> Graph {
    try_input(name, |_| {}).0.unwrap()
}

/// Each node's value of an attribute, with `-` for none.
pub fn node_values(graph: &Graph, name: &str) -> String {
    graph.nodes().map(|node| graph.node_attribute(node, name).unwrap_or("-")).collect::<Vec<_>>().join(" ")
}

pub fn edge_values(graph: &Graph, name: &str) -> String {
    graph.edges().map(|edge| graph.edge_attribute(edge, name).unwrap_or("-")).collect::<Vec<_>>().join(" ")
}

pub fn labels(graph: &Graph) -> String {
    graph.nodes().map(|node| graph.label(node)).collect::<Vec<_>>().join(" ")
}
