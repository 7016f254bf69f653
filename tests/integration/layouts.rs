//! What each layout is for.

use serde_json::Value;

use crate::common::*;

type Points = Vec<(f64, f64)>;

/// The positions by order of first mention, the edges by those numbers, and the notes.
fn lay_out(text: &str, options: &str) -> (Points, Vec<(usize, usize)>, String) {
    let sandbox = Sandbox::with(&[("g", text)]);
    let notes =
        String::from_utf8(sandbox.command(&format!("layout g -o g.json {options}")).output().unwrap().stderr).unwrap();
    let graph = Export(sandbox.file_json("g.json"));
    (graph.nodes().iter().map(xy).collect(), graph.edges(), notes)
}

fn crossings(points: &Points, edges: &[(usize, usize)]) -> usize {
    let side = |(a, b): (usize, usize), c: usize| {
        let [a, b, c] = [a, b, c].map(|node| points[node]);
        (b.0 - a.0) * (c.1 - a.1) - (b.1 - a.1) * (c.0 - a.0)
    };
    let parts = |a, b: (usize, usize)| side(a, b.0) * side(a, b.1) < 0.0;
    edges
        .iter()
        .enumerate()
        .map(|(index, &a)| edges[..index].iter().filter(|&&b| parts(a, b) && parts(b, a)).count())
        .sum()
}

fn size(points: &[(f64, f64)]) -> (f64, f64) {
    let extent = |axis: fn(&(f64, f64)) -> f64| {
        points.iter().map(axis).fold(f64::MIN, f64::max) - points.iter().map(axis).fold(f64::MAX, f64::min)
    };
    (extent(|point| point.0), extent(|point| point.1))
}

/// Four groups of 100, with few edges between them.
fn communities() -> String {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut other =
        |node: usize| if rng.u8(..40) == 0 { rng.usize(..400) } else { node / 100 * 100 + rng.usize(..100) };
    let (nodes, edges): (String, String) = (
        (0..400).map(|node| format!("{node};")).collect(),
        (0..2400).map(|turn| format!("{}--{};", turn % 400, other(turn % 400))).collect(),
    );
    format!("graph {{ {nodes} {edges} }}")
}

#[test]
fn a_grid_comes_out_unfolded() {
    for layout in ["force", "stress"] {
        for side in [20, 55] {
            let (points, edges, _) = lay_out(&edge_list(&grid(side)), &format!("--layout {layout}"));
            assert!(crossings(&points, &edges) <= side, "{layout} on {side} by {side}");
        }
    }
}

/// The Delaunay triangulation of random points in a square. Its border has very few edges.
fn triangulation(nodes: usize) -> Vec<(usize, usize)> {
    use spade::Triangulation;
    let mut rng = fastrand::Rng::with_seed(1);
    let points = (0..nodes).map(|_| [rng.f64(), rng.f64()].into()).collect();
    let mesh = spade::DelaunayTriangulation::<spade::Point2<f64>>::bulk_load(points).unwrap();
    mesh.undirected_edges().map(|edge| edge.vertices().map(|vertex| vertex.index()).into()).collect()
}

#[test]
fn a_triangulation_comes_out_unfolded_whatever_small_flaws_it_has() {
    let mesh = triangulation(2000);
    let with = |extra: Vec<(usize, usize)>| [mesh.clone(), extra].concat();
    let without_some = mesh.iter().copied().enumerate().filter(|(index, _)| index % 150 != 0).map(|(_, edge)| edge);
    for (flaw, edges) in [
        ("none", mesh.clone()),
        ("a leaf", with(vec![(7, 2000)])),
        ("many leaves", with((0..100).map(|leaf| (leaf * 20, 2000 + leaf)).collect())),
        ("a stray edge", with(vec![(7, 1500)])),
        ("a second component", with(vec![(2000, 2001)])),
        ("missing edges", without_some.collect()),
    ] {
        let (points, edges, _) = lay_out(&edge_list(&edges), "");
        let crossings = crossings(&points, &edges);
        assert!(crossings < edges.len() / 10, "{flaw}: {crossings} crossings");
    }
}

/// The `count` nodes nearest to `node`.
fn nearest(points: &Points, node: usize, count: usize) -> Vec<usize> {
    let mut others: Vec<usize> = (0..points.len()).filter(|&other| other != node).collect();
    others.sort_by_key(|&other| distance(points[node], points[other]).to_bits());
    others[..count].to_vec()
}

/// The share of each node's ten nearest that are in its group.
fn togetherness(points: &Points, group_of: impl Fn(usize) -> usize) -> f64 {
    let fellows =
        |node| nearest(points, node, 10).into_iter().filter(|&other| group_of(other) == group_of(node)).count();
    (0..points.len()).map(fellows).sum::<usize>() as f64 / (10 * points.len()) as f64
}

#[test]
fn spreading_keeps_communities_apart() {
    for layout in ["atlas", "force"] {
        let (points, ..) = lay_out(&communities(), &format!("--spread --layout {layout}"));
        assert!((0..400).filter(|&node| nearest(&points, node, 1)[0] / 100 == node / 100).count() > 390, "{layout}");
    }
}

#[test]
fn atlas_keeps_communities_and_their_parts_together() {
    // Thirty countries of five towns of twenty nodes. A sixth of the edges leave the country, and as many the town.
    let mut rng = fastrand::Rng::with_seed(1);
    let mut text: String = (0..3000).map(|node| format!("{node};")).collect();
    for node in 0..3000 {
        for size in [20, 20, 20, 20, 100, 3000] {
            text += &format!("{node}--{};", node / size * size + rng.usize(..size));
        }
    }
    let (points, ..) = lay_out(&format!("graph {{ {text} }}"), "--spread --layout atlas");
    let countries = togetherness(&points, |node| node / 100);
    let towns = togetherness(&points, |node| node / 20);
    assert!(countries > 0.95 && towns > 0.8, "{countries} {towns}");
}

#[test]
fn atlas_honours_weights() {
    // Each row of the table is a clique, and so is each column. Only the weights say which belong together.
    let row_of = |node: usize| node / 15;
    let column_of = |node: usize| node % 15;
    let table = |along_rows: f64| {
        let mut text: String = (0..225).map(|node| format!("{node};")).collect();
        for (a, b) in (0..225).flat_map(|a| (0..a).map(move |b| (a, b))) {
            if row_of(a) == row_of(b) {
                text += &format!("{a}--{b} [weight={along_rows}];");
            } else if column_of(a) == column_of(b) {
                text += &format!("{a}--{b};");
            }
        }
        lay_out(&format!("graph {{ {text} }}"), "--layout atlas").0
    };
    assert!(togetherness(&table(5.0), row_of) > 0.95);
    assert!(togetherness(&table(0.2), column_of) > 0.95);
}

#[test]
fn atlas_gives_finite_positions_for_any_weights() {
    let weights = ["0", "-3", "1e308", "1e-320", "NaN", "inf", "heavy", "1"];
    let edges = scale_free(500, 2, 1).into_iter().zip(weights.iter().cycle());
    let text: String = edges.map(|((a, b), weight)| format!("{a}--{b} [weight=\"{weight}\"];")).collect();
    let (points, ..) = lay_out(&format!("graph {{ {text} }}"), "--layout atlas");
    assert!(size(&points).0 > 72.0 && size(&points).0 < 72.0 * 500.0);
}

#[test]
fn stress_honours_given_lengths() {
    let (points, edges, _) = lay_out("graph { a -- b [len=3]; b -- c [len=4]; c -- a [len=5] }", "");
    for ((a, b), inches) in edges.into_iter().zip([3.0, 4.0, 5.0]) {
        assert!((distance(points[a], points[b]) / 72.0 - inches).abs() < 0.05);
    }
}

#[test]
fn layered_edges_point_the_way_of_rankdir_and_a_tree_has_no_crossings() {
    let dot = |direction: &str, edges: &[(usize, usize)]| {
        format!(
            "digraph {{ rankdir={direction} {} }}",
            edges.iter().map(|(a, b)| format!("{a}->{b};")).collect::<String>()
        )
    };
    for (direction, (x, y)) in [("TB", (0.0, -1.0)), ("BT", (0.0, 1.0)), ("LR", (1.0, 0.0)), ("RL", (-1.0, 0.0))] {
        let (points, edges, _) = lay_out(&dot(direction, &scale_free(700, 2, 1)), "--layout layered");
        assert!(
            edges.iter().all(|&(a, b)| (points[b].0 - points[a].0) * x + (points[b].1 - points[a].1) * y > 0.0),
            "{direction}"
        );
        assert!((1.0..2.2).contains(&(size(&points).0 / size(&points).1)));
    }
    let (points, edges, _) = lay_out(&dot("TB", &(1..15).map(|node| ((node - 1) / 2, node)).collect::<Vec<_>>()), "");
    assert_eq!(crossings(&points, &edges), 0);
    let (points, edges, _) = lay_out("digraph { entry -> test -> body -> test -> exit }", "");
    assert_eq!(edges.iter().map(|&(a, b)| points[b].1 < points[a].1).collect::<Vec<_>>(), [true, true, false, true]);
}

#[test]
fn cores_puts_cliques_on_circles_overlaps_nothing_and_keeps_its_bends() {
    let clique = (0..12).flat_map(|a| (0..a).map(move |b| (b, a)));
    let others = scale_free(900, 2, 1)
        .into_iter()
        .chain(scale_free(1200, 1, 2).into_iter().skip(900))
        .map(|(a, b)| (a + 11, b + 11));
    let text = edge_list(&clique.chain(others).chain([(5000, 5001)]).collect::<Vec<_>>());
    let (points, ..) = lay_out(&text, "--layout cores");
    assert!(points.iter().enumerate().all(|(index, &a)| points[..index].iter().all(|&b| distance(a, b) > 71.9)));
    let center = points[..12].iter().fold((0.0, 0.0), |sum, point| (sum.0 + point.0 / 12.0, sum.1 + point.1 / 12.0));
    assert!(
        points[..12].iter().all(|&point| (distance(point, center) / distance(points[0], center) - 1.0).abs() < 1e-6)
    );

    let sandbox = Sandbox::with(&[("g", &text)]);
    sandbox.run("build g -o g.gmap --layout cores");
    sandbox.run("export g.gmap -o g.json");
    let export = sandbox.file_json("g.json");
    let bends = |edge: &Value| list(edge, "bends").len();
    assert!(
        list(&export, "edges")[..66].iter().all(|edge| bends(edge) == 0)
            && list(&export, "edges").iter().any(|edge| bends(edge) > 0)
    );
    assert_a_bent_edge_is_drawn_along_its_bends(&sandbox, &Export(export));
}

/// How far `points` stray from the line between `from` and `to` at most, as a share of its length. Left is positive.
fn bulge(from: (f64, f64), to: (f64, f64), points: impl Iterator<Item = (f64, f64)>) -> f64 {
    let cross = |(x, y): (f64, f64)| (to.0 - from.0) * (y - from.1) - (to.1 - from.1) * (x - from.0);
    points.map(cross).max_by(|a, b| a.abs().total_cmp(&b.abs())).unwrap_or(0.0) / distance(from, to).powi(2)
}

/// In the whole-graph view of `g.gmap`, the only lines are those of the selection: here a leaf's one edge.
fn assert_a_bent_edge_is_drawn_along_its_bends(sandbox: &Sandbox, export: &Export) {
    let ends = export.edges();
    let nodes = export.nodes();
    let is_leaf = |node: usize| ends.iter().filter(|(a, b)| [a, b].contains(&&node)).count() == 1;
    let of_leaves = ends.iter().zip(list(&export.0, "edges")).filter(|((source, _), _)| is_leaf(*source));
    let bulges = of_leaves.map(|(&(source, target), edge)| {
        let bends = list(edge, "bends").iter().map(|bend| (numbers(bend)[0], numbers(bend)[1]));
        (bulge(xy(&nodes[source]), xy(&nodes[target]), bends), [source, target])
    });
    let (stored, ends) = bulges.max_by(|a, b| a.0.abs().total_cmp(&b.0.abs())).unwrap();
    assert!(stored.abs() > 0.05, "{stored}");

    let ids = ends.map(|end| nodes[end]["id"].as_str().unwrap());
    let view = sandbox.json(&format!("render g.gmap -o v.svg --whole --select {} --json", ids[0]));
    let [from, to] = ids.map(|id| xy(list(&view, "nodes").iter().find(|node| node["id"] == id).unwrap()));
    let svg = sandbox.text("v.svg");
    let starts = svg.lines().filter(|line| line.contains("stroke-width")).filter_map(|line| {
        let (x, y) = line.strip_prefix("<path d=\"M")?.split_once('L')?.0.split_once(' ')?;
        Some((x.parse().ok()?, y.parse().ok()?))
    });
    // On the screen y points down. A B-spline stays a little inside its control points.
    let drawn = -bulge(from, to, starts);
    assert!((0.6..=1.0).contains(&(drawn / stored)), "{drawn} for {stored}");
}

#[test]
fn auto_picks_what_a_person_would_and_says_so() {
    let undirected_grid = format!("# undirected\n{}", edge_list(&grid(30)));
    for (text, choice) in [
        ("graph { a [pos=\"1,1\"]; a -- b }", "given"),
        (&edge_list(&scale_free(40, 2, 1)), "layered"),
        (&undirected_grid, "stress"),
        (&communities(), "atlas"),
        (&edge_list(&scale_free(3000, 2, 1)), "atlas"),
        (&edge_list(&triangulation(1000)), "force"),
    ] {
        let notes = lay_out(text, "").2;
        assert!(notes.contains(&format!("layout: {choice}, as")), "{notes}");
    }
}

#[test]
fn given_positions_are_kept_unless_spreading_is_asked_for() {
    let nodes: String = (0..200)
        .map(|node| format!("{node} [pos=\"{},{}\"];", f64::from(node % 20).powi(4), f64::from(node / 20).powi(5)))
        .collect();
    let text = format!("graph {{ {nodes} 0 -- free -- 199; loose }}");
    let (points, ..) = lay_out(&text, "");
    assert_eq!((points[21], points[199]), ((1.0, 1.0), (130_321.0, 59_049.0)));
    assert!(points[200].0 > 0.0 && points[200].0 < 130_321.0);
    let (spread, ..) = lay_out(&text, "--spread");
    assert!(distance(spread[21], spread[22]) > 100.0 * distance(points[21], points[22]));
}

#[test]
fn small_components_and_lone_nodes_lie_together_off_the_large_one() {
    let pairs = (0..100).map(|pair| (5000 + 2 * pair, 5001 + 2 * pair));
    let lone = (6000..6100).map(|node| (node, node));
    let text = edge_list(&scale_free(3000, 2, 1).into_iter().chain(pairs).chain(lone).collect::<Vec<_>>());
    for layout in ["atlas", "force", "stress"] {
        let (points, ..) = lay_out(&text, &format!("--spread --layout {layout}"));
        let whole = size(&points);
        let mainland = size(&points[..3000]);
        let islands = size(&points[3000..]);
        assert!(islands.0 < 0.35 * whole.0 && islands.1 < 0.45 * whole.1, "{layout}: {islands:?} in {whole:?}");
        assert!(mainland.0 > 0.75 * whole.0 && mainland.1 > 0.85 * whole.1, "{layout}: {mainland:?} in {whole:?}");
        assert!((3000..3300).all(|node| nearest(&points, node, 1)[0] >= 3000), "{layout}");
    }
}

#[test]
fn neighbours_lie_side_by_side_in_a_long_thin_graph() {
    let chain = |nodes: usize| (1..nodes).map(|node| (node - 1, node));
    let twigs = (0..200).flat_map(|twig| [(twig * 5, 1000 + 2 * twig), (1000 + 2 * twig, 1001 + 2 * twig)]);
    let merged_branches = (0..90).flat_map(|branch| [(branch * 11, 1000 + branch), (1000 + branch, branch * 11 + 3)]);
    let shapes: [(&str, Vec<(usize, usize)>); 5] = [
        ("a chain", chain(300).collect()),
        ("a long chain", chain(3000).collect()),
        ("a chain with twigs", chain(1000).chain(twigs).collect()),
        ("a history", chain(1000).chain(merged_branches).collect()),
        ("a ring", chain(500).chain([(499, 0)]).collect()),
    ];
    for (shape, edges) in shapes {
        let score = Export::of_text(&edge_list(&edges), "").neighbourhood();
        assert!(score >= 0.8, "{shape}: {score}");
    }
}

#[test]
fn lone_nodes_leave_most_of_the_map_to_the_linked_ones() {
    let edges: String = scale_free(450, 4, 1).into_iter().map(|(a, b)| format!("{a}->{b};")).collect();
    let text = format!("digraph {{ {edges} {} }}", (450..7450).map(|node| format!("{node};")).collect::<String>());
    for layout in ["auto", "force", "stress", "layered"] {
        let points: Points = Export::of_text(&text, &format!("--layout {layout}")).nodes().iter().map(xy).collect();
        let area = |(width, height): (f64, f64)| width * height;
        let share = area(size(&points[..450])) / area(size(&points));
        assert!(share > 0.6, "{layout}: {share}");
    }
}
