//! Timing a build on one thread and on all.

use std::time::Instant;

use serde_json::json;

use super::Finding;
use crate::{BuildOptions, Error, Graph, GraphBuilder, Map, Progress, Result};
use graphmaps_graph::wording::counted;

/// A graph with nested communities and hubs, which is the same on every machine and takes a few seconds to build.
pub fn generated_graph() -> Graph {
    const NODES: usize = 50_000;
    const EDGES: usize = 3 * NODES;
    let mut builder = GraphBuilder::new(true);
    let nodes: Vec<_> = (0..NODES).map(|number| builder.node(&format!("n{number}"))).collect();
    let mut random = fastrand::Rng::with_seed(1);
    for source in (0..NODES).cycle().take(EDGES) {
        let community = match random.u8(..10) {
            0..7 => 100,
            7..9 => 2500,
            _ => NODES,
        };
        // The first nodes of a community get most of its edges.
        let share = random.f64() * random.f64() * random.f64();
        builder.edge(nodes[source], nodes[source / community * community + (share * community as f64) as usize]);
    }
    builder.finish()
}

pub fn time(graph: &Graph) -> Result<Finding> {
    let threads = rayon::current_num_threads();
    let (on_all, map) = build(graph, threads)?;
    let (on_one, same_map) = build(graph, 1)?;
    let size = format!("{} and {}", counted(graph.node_count(), "node"), counted(graph.edge_count(), "edge"));
    let mut text = format!("{size} in {on_one:.2} s on one thread");
    if threads > 1 {
        text += &format!(", and in {on_all:.2} s on {threads} ({:.1} times as fast)", on_one / on_all);
    }
    let finding = Finding::ok("build", text).with_facts(json!({
        "nodes": graph.node_count(),
        "edges": graph.edge_count(),
        "seconds_on_one_thread": on_one,
        "seconds_on_all_threads": on_all,
    }));
    let fault = match map.check() {
        Err(error) => format!("The map fails its check: {error}"),
        Ok(()) if map.inner.to_bytes()? != same_map.inner.to_bytes()? => "The two maps differ".to_owned(),
        Ok(()) => return Ok(finding),
    };
    Ok(finding.failing(format!("{fault}. That is a fault of graphmaps, so please report it with this output.")))
}

/// With the seconds that it takes.
fn build(graph: &Graph, threads: usize) -> Result<(f64, Map)> {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
    let pool = pool.map_err(|cause| Error::Request(format!("cannot start the threads: {cause}")))?;
    let start = Instant::now();
    let map = pool.install(|| Map::build(graph, &BuildOptions::default(), &Progress::default()))?;
    Ok((start.elapsed().as_secs_f64(), map))
}
