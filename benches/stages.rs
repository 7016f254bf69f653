//! A benchmark for each stage of a build, on the bundled example: `cargo bench`.

use std::time::Duration;

use criterion::{Criterion, criterion_group, criterion_main};
use graphmaps::{BuildOptions, Graph, Layout, Map, Progress, Rank, ReadOptions};

const EXAMPLE: &[u8] = include_bytes!("../assets/debian-packages.dot.gz");

fn read() -> Graph {
    Graph::read_from(EXAMPLE, "example", &ReadOptions::default(), &Progress::default()).expect("the example is sound")
}

/// Times one step of whole builds, since the steps of a layer cannot run apart.
fn step(criterion: &mut Criterion, name: &str, step: &str, configure: impl Fn(&mut BuildOptions)) {
    let graph = read();
    let mut options = BuildOptions::default();
    configure(&mut options);
    let once = || {
        let progress = Progress::default();
        Map::build(&graph, &options, &progress).expect("the example builds");
        progress.timings().into_iter().find(|(timed, _)| *timed == step).expect("the step has run").1
    };
    criterion.bench_function(name, |bencher| bencher.iter_custom(|builds| (0..builds).map(|_| once()).sum()));
}

fn stages(criterion: &mut Criterion) {
    criterion.bench_function("read", |bencher| bencher.iter(read));
    for rank in [Rank::Auto, Rank::PageRank, Rank::Betweenness] {
        step(criterion, &format!("rank/{rank}"), "Ranking", |options| options.rank = rank.clone());
    }
    for layout in [Layout::Atlas, Layout::Force, Layout::Stress, Layout::Layered, Layout::Cores] {
        step(criterion, &format!("layout/{layout}"), "Laying out", |options| options.layout = layout);
    }
    for name in ["Placing", "Meshing", "Routing", "Planning", "Straightening", "Storing routes", "Labelling", "Packing"]
    {
        step(criterion, &format!("build/{}", name.to_lowercase()), name, |_| {});
    }
    let map = Map::build(&read(), &BuildOptions::default(), &Progress::default()).expect("the example builds");
    criterion.bench_function("view", |bencher| bencher.iter(|| map.view(map.bounds())));
    let graph = map.graph().expect("a new map is sound");
    criterion.bench_function("route of each edge", |bencher| {
        bencher.iter(|| graph.edges().filter_map(|edge| map.route(edge).ok()).count())
    });
    criterion.bench_function("find each id", |bencher| {
        bencher.iter(|| graph.nodes().filter_map(|node| graph.find(graph.id(node))).count())
    });
    criterion.bench_function("check", |bencher| bencher.iter(|| map.check()));
}

criterion_group! {
    name = benches;
    config = Criterion::default().sample_size(10).warm_up_time(Duration::from_millis(300)).measurement_time(Duration::from_secs(2));
    targets = stages
}
criterion_main!(benches);
