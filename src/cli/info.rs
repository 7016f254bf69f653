//! `graphmaps info` and `graphmaps check`.

use std::path::PathBuf;

use clap::Args;
use serde_json::{Value, json};

use super::flags::ReadArgs;
use super::terminal::{print, watched};
use crate::{Error, LayerInfo, Loaded, Map, MapInfo, ReadOptions, Result, Source};

#[derive(Args)]
pub struct InfoCommand {
    /// A graph file, `-` for standard input, or a .gmap
    source: PathBuf,
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    read: ReadArgs,
}

impl InfoCommand {
    pub fn run(&self) -> Result<()> {
        let loaded = watched("Reading", |progress| Source::named(&self.source).load(&self.read.options(), progress))?;
        print(&match loaded {
            Loaded::Graph(graph) if self.json => {
                json!({"nodes": graph.node_count(), "edges": graph.edge_count(), "directed": graph.is_directed()})
                    .to_string()
            }
            Loaded::Graph(graph) => counts(graph.node_count(), graph.edge_count(), graph.is_directed()),
            Loaded::Map(map) if self.json => as_json(&map.info()).to_string(),
            Loaded::Map(map) => as_text(&map.info()),
        })
    }
}

fn counts(nodes: usize, edges: usize, directed: bool) -> String {
    format!("{nodes} nodes, {edges} edges, {}", if directed { "directed" } else { "undirected" })
}

fn as_json(info: &MapInfo) -> Value {
    let layer = |layer: &LayerInfo| {
        let waited = json!({
            "node_quota": layer.waited_for_node_quota,
            "rail_quota": layer.waited_for_rail_quota,
            "room": layer.waited_for_space,
            "stopped": layer.waited_for_earlier_node,
        });
        json!({"nodes": layer.nodes, "rails": layer.rails, "waited": waited})
    };
    json!({
        "nodes": info.nodes,
        "edges": info.edges,
        "directed": info.directed,
        "format_version": info.format_version,
        "layers": info.layers.iter().map(layer).collect::<Value>(),
        "node_quota": info.node_quota,
        "rail_quota": info.rail_quota,
        "layout": info.layout,
        "rank": info.rank,
        "regions": info.regions.as_deref().unwrap_or("none"),
        "fill": info.fill,
        "bundling": info.bundling,
        "seed": info.seed,
    })
}

fn as_text(info: &MapInfo) -> String {
    let MapInfo { format_version, layout, rank, fill, bundling, node_quota, rail_quota, seed, .. } = info;
    let regions = info.regions.as_deref().unwrap_or("none");
    let mut lines = vec![
        counts(info.nodes, info.edges, info.directed),
        format!(
            "format version {format_version}, layout {layout}, rank {rank}, regions {regions}, fill {fill}, \
             bundling {bundling}, seed {seed}"
        ),
        format!("at most {node_quota} nodes and {rail_quota} rails in a view\n"),
        "                              nodes that waited for".to_owned(),
        "layer     nodes     rails    node quota  rail quota        room  an earlier node".to_owned(),
    ];
    for (number, layer) in info.layers.iter().enumerate() {
        lines.push(format!(
            "{number:>5}{:>10}{:>10}{:>14}{:>12}{:>12}{:>17}",
            layer.nodes,
            layer.rails,
            layer.waited_for_node_quota,
            layer.waited_for_rail_quota,
            layer.waited_for_space,
            layer.waited_for_earlier_node
        ));
    }
    lines.join("\n")
}

#[derive(Args)]
pub struct CheckCommand {
    /// A .gmap
    map: PathBuf,
}

impl CheckCommand {
    pub fn run(&self) -> Result<()> {
        let source = Source::named(&self.map);
        let map = match source.path() {
            Some(path) => Map::open(path)?,
            None => match watched("Reading", |progress| source.load(&ReadOptions::default(), progress))? {
                Loaded::Map(map) => *map,
                Loaded::Graph(_) => {
                    return Err(Error::Request(format!("{}: this is a graph, not a map", source.name())));
                }
            },
        };
        watched("Checking", |_| map.check())?;
        print(&format!("{}: the checksums match, and the map is complete, bounded, clear and readable", source.name()))
    }
}
