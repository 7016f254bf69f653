//! Lists a graph's outer regions, draws its most central node, and publishes its map.
//!
//!     cargo run --release --example report -- example: report

use std::path::PathBuf;

use graphmaps::{BuildOptions, Error, Map, NodeMetric, Progress, PublishOptions, ReadOptions, RenderOptions, Source};

fn main() -> graphmaps::Result<()> {
    let mut arguments = std::env::args().skip(1);
    let source = Source::named(arguments.next().unwrap_or_else(|| "example:".to_owned()));
    let stem = PathBuf::from(arguments.next().unwrap_or_else(|| "report".to_owned()));

    let progress = Progress::default();
    let loaded = source.load(&ReadOptions::default(), &progress)?;
    let graph = loaded.graph()?;
    let map = Map::build(graph, &BuildOptions::default(), &progress)?;
    for region in map.regions()?.iter().filter(|region| region.level == 0) {
        println!("{:>7}  {}, led by {}", region.size, region.name, graph.title(region.top_node));
    }

    let centrality = graph.metric(NodeMetric::Betweenness, &progress)?.values;
    let mut view = RenderOptions::default();
    view.select.extend(graph.nodes().max_by(|a, b| centrality[a.index()].total_cmp(&centrality[b.index()])));
    map.render(&view, &progress)?.save(stem.with_extension("svg"), &progress)?;

    let mut page = PublishOptions::default();
    page.title = source.short_name();
    match map.publish(&page, stem.with_extension("html"), &progress) {
        // A site, which is a folder, can have any size.
        Err(Error::TooLarge { .. }) => map.publish(&page, &stem, &progress),
        outcome => outcome,
    }
}
