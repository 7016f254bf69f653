//! Brings a stored map up to date without moving its nodes, and draws what has changed.
//!
//!     graphmaps build . -o deps.gmap && cargo update
//!     cargo run --release --example changes -- deps.gmap Cargo.lock

use graphmaps::{BuildOptions, Diff, Graph, Map, Progress, ReadOptions, RenderOptions};

fn main() -> graphmaps::Result<()> {
    let mut arguments = std::env::args().skip(1);
    let map_path = arguments.next().unwrap_or_else(|| "deps.gmap".to_owned());
    let graph_path = arguments.next().unwrap_or_else(|| "Cargo.lock".to_owned());

    let progress = Progress::default();
    let options = BuildOptions::default();
    let previous = Map::open(&map_path)?;
    let graph = Graph::read(&graph_path, &ReadOptions::default(), &progress)?;

    let diff = Diff::new(previous.graph()?, &graph);
    println!("{}", diff.changes().summary);
    let marked = diff.map(&previous, [&map_path, &graph_path], &options, &progress)?;
    marked.render(&RenderOptions::default(), &progress)?.save("changes.svg", &progress)?;

    Map::build_incremental(&graph, &previous, &options, &progress)?.save(&map_path)
}
