//! Asks why a package is in a project, and what would go with it, leaving development dependencies out.
//!
//!     cargo run --release --example questions -- . memchr

use graphmaps::{BuildOptions, Direction, Error, Filter, Progress, ReadOptions, Source};

fn main() -> graphmaps::Result<()> {
    let mut arguments = std::env::args().skip(1);
    let project = arguments.next().unwrap_or_else(|| "example:".to_owned());
    let name = arguments.next().unwrap_or_else(|| "libcairo2".to_owned());

    let progress = Progress::default();
    let filter = Filter::default().hide_edges("attr:kind=dev".parse()?);
    let loaded = Source::named(project).load(&ReadOptions::default(), &progress)?;
    let graph = loaded.filtered_graph(&filter, &BuildOptions::default(), &progress)?;

    let packages = match graph.lookup(&name) {
        Ok(node) => vec![node],
        // It comes in several versions.
        Err(Error::AmbiguousNode { ids, .. }) => ids.iter().filter_map(|id| graph.find(id)).collect(),
        Err(error) => return Err(error),
    };
    for package in packages {
        let users = graph.neighbours(package, Direction::In).len();
        let followers = graph.only_through(package).nodes.len();
        println!("{}: {users} need it, and {followers} would go with it", graph.title(package));
        for path in graph.why(package, None, 3).shortest {
            println!("  {}", path.iter().map(|&node| graph.title(node)).collect::<Vec<_>>().join(" -> "));
        }
    }
    Ok(())
}
