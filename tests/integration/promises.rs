//! Every map keeps its promises, on random graphs and on awkward ones.

use graphmaps::{BuildOptions, Error, Fill, Graph, Layout, Map, Progress, Rank};
use proptest::prelude::*;
use proptest::sample::select;

use crate::common::*;

const LAYOUTS: [Layout; 6] =
    [Layout::Auto, Layout::Atlas, Layout::Force, Layout::Stress, Layout::Layered, Layout::Cores];

fn any_graph() -> impl Strategy<Value = Graph> {
    (1..260usize, 0..5usize, 0..5u8, any::<u64>()).prop_map(|(nodes, density, placing, seed)| {
        let mut rng = fastrand::Rng::with_seed(seed);
        let random = (0..nodes * density).map(|_| (rng.usize(..nodes), rng.usize(..nodes))).collect();
        let position = |node: usize| {
            let mut rng = fastrand::Rng::with_seed(seed ^ node as u64);
            match placing {
                0 => Some((rng.f64(), rng.f64())),
                1 => Some((rng.u8(..4).into(), rng.u8(..3).into())),
                2 => rng.bool().then(|| (rng.f64().powi(9), rng.f64().powi(9))),
                _ => None,
            }
        };
        graph_of(nodes, if seed % 2 == 0 { random } else { scale_free(nodes, density, seed) }, position)
    })
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 150, rng_seed: proptest::test_runner::RngSeed::Fixed(1), failure_persistence: None, max_shrink_iters: 0, ..ProptestConfig::default() })]

    #[test]
    fn random_graphs_pass_the_checker(
        graph in any_graph(),
        layout in select(&LAYOUTS[..]),
        rank in select(vec![Rank::Auto, Rank::PageRank, Rank::Degree, Rank::Betweenness, Rank::Coreness, Rank::Input]),
        quotas in select(vec![(4, 128), (80, 180), (400, 128), (400, 4000), (100_000, 1_000_000)]),
        fill in select(vec![Fill::Local, Fill::Strict]),
        bundling in select(vec![None, Some(0.0), Some(0.4), Some(1.0)]),
    ) {
        let map = checked(&graph, |options| {
            (options.layout, options.rank, options.fill, options.bundling) = (layout, rank, fill, bundling);
            (options.node_quota, options.rail_quota) = quotas;
        });
        prop_assert_eq!(map.graph().unwrap(), &graph);
    }
}

#[test]
fn graphs_with_next_to_nothing_in_them() {
    for layout in LAYOUTS {
        for (nodes, edges) in [(0, vec![]), (1, vec![]), (1, vec![(0, 0)]), (2, vec![(0, 1)]), (40, vec![])] {
            let map = checked(&graph_of(nodes, edges, |_| None), |options| options.layout = layout);
            assert_eq!((map.layer_count(), map.view(map.bounds()).unwrap().nodes.len()), (1, nodes));
        }
    }
}

#[test]
fn positions_that_leave_no_room() {
    type Placing = fn(usize) -> (f64, f64);
    let cases: [(&str, Placing, usize); 7] = [
        ("all equal", |_| (7.0, 7.0), 5),
        ("on a row", |node| (node as f64, 0.0), 8),
        ("on a column", |node| (3.0, node as f64), 8),
        ("one far outlier", |node| if node == 0 { (1e15, 1e15) } else { ((node % 25) as f64, (node / 25) as f64) }, 18),
        ("ever closer", |node| (0.5f64.powi(node as i32), 0.0), 30),
        ("at the end of the floats", |node| (f64::MAX / (node + 1) as f64, -f64::MAX), 20),
        ("far from the origin", |node| (1e15 + (node % 25) as f64, (node / 25) as f64), 8),
    ];
    for (name, position, most_layers) in cases {
        let map = checked(&graph_of(600, scale_free(600, 2, 1), |node| Some(position(node))), |_| {});
        assert!(map.layer_count() <= most_layers, "{name}: {} layers", map.layer_count());
    }
}

#[test]
fn routes_that_coincide_share_one_rail() {
    let nodes: String = (0..12).map(|node| format!("{node} [pos=\"{node},0\"]; 0 -- {node};")).collect();
    let sandbox = Sandbox::with(&[("g.dot", &format!("graph {{ {nodes} }}"))]);
    sandbox.run("export g.dot -o g.json");
    let export = sandbox.file_json("g.json");
    let rails: std::collections::HashSet<_> = list(&export, "rails")
        .iter()
        .map(|rail| std::collections::BTreeSet::from([rail["from"].to_string(), rail["to"].to_string()]))
        .collect();
    assert!(
        rails.len() == list(&export, "rails").len()
            && list(&export, "rails").iter().any(|rail| rail["traffic"].as_u64() > Some(1))
    );
}

#[test]
fn a_star_of_20000_leaves() {
    let star = graph_of(20_001, (0..20_000).map(|leaf| (leaf, 20_000)), |_| None);
    assert!(checked(&star, |_| {}).layer_count() <= 7);
    // The hub comes last and needs all its routes at once.
    checked(&star, |options| (options.rank, options.bundling) = (Rank::Input, Some(0.0)));
}

#[test]
fn a_clique_of_200() {
    let clique = graph_of(200, (0..200).flat_map(|a| (0..a).map(move |b| (a, b))), |_| None);
    assert!(checked(&clique, |_| {}).layer_count() <= 4);
    checked(&clique, |options| {
        (options.layout, options.rail_quota, options.bundling) = (Layout::Cores, 128, Some(0.0))
    });
}

#[test]
fn thousands_of_small_components() {
    let graph =
        graph_of(9000, (0..9000).filter(|node| node % 3 > 0 && node % 7 > 0).map(|node| (node - 1, node)), |_| None);
    assert!(checked(&graph, |_| {}).layer_count() <= 6);
}

#[test]
fn loops_and_repeated_edges_are_kept() {
    let graph = graph_of(2, [(0, 0), (0, 1), (0, 1), (1, 0)], |_| None);
    let map = checked(&graph, |_| {});
    let routes: Vec<_> = graph.edges().map(|edge| map.route(edge).unwrap()).collect();
    assert!(routes[0].is_empty() && routes[1].len() >= 2 && routes[1] == routes[2]);
    assert!(routes[3].iter().eq(routes[1].iter().rev()));
}

#[test]
fn a_quota_too_small_names_the_least_that_works() {
    let graph = graph_of(300, scale_free(300, 3, 2), |_| None);
    for (quotas, least) in [
        ((3, 4000), "node quota of 3 is too small; the least that works is 4"),
        ((400, 127), "the least that works is 128"),
    ] {
        let mut options = BuildOptions::default();
        (options.node_quota, options.rail_quota) = quotas;
        assert!(Map::build(&graph, &options, &Progress::default()).unwrap_err().to_string().contains(least));
    }
    checked(&graph, |options| (options.node_quota, options.rail_quota) = (4, 128));
}

#[test]
fn a_strict_fill_never_shows_a_node_before_a_better_one() {
    let sandbox = Sandbox::with(&[("g.txt", &edge_list(&scale_free(1200, 3, 3)))]);
    let layers_by_rank = |fill: &str| {
        sandbox.run(&format!("export g.txt -o g.json --node-quota 80 --rail-quota 180 --fill {fill}"));
        let export = sandbox.file_json("g.json");
        let mut nodes: Vec<_> =
            list(&export, "nodes").iter().map(|node| (node["rank"].as_u64(), node["layer"].as_u64())).collect();
        nodes.sort();
        nodes.into_iter().map(|(_, layer)| layer).collect::<Vec<_>>()
    };
    assert!(layers_by_rank("strict").is_sorted() && !layers_by_rank("local").is_sorted());
}

#[test]
fn any_thread_count_gives_the_same_bytes() {
    let sandbox = Sandbox::with(&[("g.txt", &(edge_list(&scale_free(4000, 3, 4)) + "x y\n"))]);
    for layout in ["atlas", "force", "stress", "layered", "cores"] {
        let bytes = |extra: &str| {
            sandbox.run(&format!("build g.txt -o g.gmap --layout {layout} --rank betweenness {extra}"));
            std::fs::read(sandbox.path("g.gmap")).unwrap()
        };
        let alone = bytes("--threads 1");
        assert!(alone == bytes("--threads 5"), "{layout}");
        assert!(!["atlas", "force"].contains(&layout) || alone != bytes("--seed 1"));
    }
}

#[test]
fn routes_stay_near_the_straight_line() {
    let graph = graph_of(5000, scale_free(5000, 3, 5), |_| None);
    let sandbox = Sandbox::with(&[]);
    checked(&graph, |options| options.bundling = Some(1.0)).save(sandbox.path("g.gmap")).unwrap();
    sandbox.run("export g.gmap -o g.json");
    let stretch = |edge: &serde_json::Value| {
        let route: Vec<Vec<f64>> = list(edge, "route").iter().map(numbers).collect();
        let distance = |a: &[f64], b: &[f64]| (a[0] - b[0]).hypot(a[1] - b[1]);
        route.windows(2).map(|pair| distance(&pair[0], &pair[1])).sum::<f64>()
            / distance(&route[0], &route[route.len() - 1])
    };
    let mut stretches: Vec<f64> = list(&sandbox.file_json("g.json"), "edges").iter().map(stretch).collect();
    stretches.sort_by(f64::total_cmp);
    let median = stretches[stretches.len() / 2];
    let worst = stretches[stretches.len() * 99 / 100];
    assert!(median <= 1.4 && worst <= 2.5, "{median} {worst}");
}

#[test]
fn a_cancelled_build_ends() {
    let graph = graph_of(30_000, scale_free(30_000, 3, 6), |_| None);
    for (layout, stage) in
        LAYOUTS.map(|layout| (layout, "Laying out")).into_iter().chain([(Layout::Force, "Building layers")])
    {
        let mut options = BuildOptions::default();
        let progress = Progress::default();
        options.layout = layout;
        std::thread::scope(|scope| {
            let build = scope.spawn(|| Map::build(&graph, &options, &progress));
            while progress.stage().0 != stage && !build.is_finished() {
                std::thread::yield_now();
            }
            progress.cancel();
            assert!(matches!(build.join().unwrap(), Err(Error::Cancelled)));
        });
    }
}
