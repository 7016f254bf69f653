//! `graphmaps info`.

use serde_json::{Value, json};

use crate::source::Loaded;
use graphmaps_map::map::file::container::FORMAT_VERSION;

fn counts(source: &Loaded) -> (usize, usize, bool) {
    match source {
        Loaded::Graph(graph) => (graph.node_count(), graph.edge_count(), graph.is_directed()),
        Loaded::Map(map) => (map.summary().nodes, map.summary().edges, map.summary().directed),
    }
}

pub fn json(source: &Loaded) -> Value {
    let (nodes, edges, directed) = counts(source);
    let Loaded::Map(map) = source else { return json!({"nodes": nodes, "edges": edges, "directed": directed}) };
    let summary = map.summary();
    json!({
        "nodes": nodes,
        "edges": edges,
        "directed": directed,
        "format_version": FORMAT_VERSION,
        "layers": summary.layers,
        "node_quota": summary.node_quota,
        "rail_quota": summary.rail_quota,
        "layout": summary.layout,
        "rank": summary.rank,
        "regions": summary.regions.as_deref().unwrap_or("none"),
        "fill": summary.fill,
        "bundling": summary.bundling,
        "seed": summary.seed,
    })
}

pub fn text(source: &Loaded) -> String {
    let (nodes, edges, directed) = counts(source);
    let mut lines = vec![format!("{nodes} nodes, {edges} edges, {}", if directed { "directed" } else { "undirected" })];
    if let Loaded::Map(map) = source {
        let graphmaps_map::map::Summary { layout, rank, fill, bundling, node_quota, rail_quota, seed, layers, .. } =
            map.summary();
        let regions = map.summary().regions.as_deref().unwrap_or("none");
        lines.push(format!("format version {FORMAT_VERSION}, layout {layout}, rank {rank}, regions {regions}, fill {fill}, bundling {bundling}, seed {seed}"));
        lines.push(format!("at most {node_quota} nodes and {rail_quota} rails in a view\n"));
        lines.push("                              nodes that waited for".to_owned());
        lines.push("layer     nodes     rails    node quota  rail quota        room  an earlier node".to_owned());
        for (layer, summary) in layers.iter().enumerate() {
            let (nodes, rails, waited) = (summary.nodes, summary.rails, summary.waited);
            let waits =
                format!("{:>14}{:>12}{:>12}{:>17}", waited.node_quota, waited.rail_quota, waited.room, waited.stopped);
            lines.push(format!("{layer:>5}{nodes:>10}{rails:>10}{waits}"));
        }
    }
    lines.join("\n")
}
