//! What a DOT file asks of its diagram's layout, and diagrams that are large.

use serde_json::Value;

use crate::common::*;
use crate::curves::*;

fn fixture(name: &str) -> Export {
    checked(&read_input(&format!("dot/{name}.dot")), |_| {});
    Export::of_file(&input(&format!("dot/{name}.dot")))
}

fn x_of(export: &Export, id: &str) -> f64 {
    xy(export.node(id)).0
}

fn has_diagram(export: &Export) -> bool {
    export.nodes().iter().all(|node| node["box"].is_array())
}

/// What the command says as it builds the map of `text`.
fn notes(text: &str, options: &str) -> String {
    let output =
        Sandbox::with(&[("g.dot", text)]).command(&format!("build g.dot -o m.gmap {options}")).output().unwrap();
    assert!(output.status.success());
    String::from_utf8(output.stderr).unwrap()
}

/// Jobs of 25 steps, five to a team. Each step reads from three that came shortly before it.
fn pipeline(steps: usize) -> String {
    let mut random = fastrand::Rng::with_seed(1);
    let mut text = "digraph { node [shape=box]\n".to_owned();
    for step in 0..steps {
        text += &format!("subgraph cluster_t{} {{ subgraph cluster_j{} {{ s{step} }} }}\n", step / 125, step / 25);
    }
    for step in (1..steps).flat_map(|step| [step; 3]) {
        let reach = if random.u8(..20) == 0 { 200 } else { 12 };
        text += &format!("s{} -> s{step}\n", random.usize(step.saturating_sub(reach)..step));
    }
    text + "}"
}

#[test]
fn five_thousand_nodes_in_nested_clusters_get_a_diagram_that_is_whole_up_close() {
    let sandbox = Sandbox::with(&[("g.dot", &pipeline(5000))]);
    sandbox.run("build g.dot -o m.gmap");
    sandbox.run("check m.gmap");
    let export = Export(sandbox.json("export m.gmap -o -"));
    assert!(has_diagram(&export) && list(&export.0, "clusters").len() == 240);
    let from_afar = sandbox.json("render m.gmap -o v.svg --json");
    assert!(
        list(&from_afar, "nodes").iter().all(|node| node["box"].is_null()) && !list(&export.0, "regions").is_empty()
    );

    // Every box whose centre lies among those that show is drawn too.
    let near = sandbox.json("render m.gmap -o v.svg --json --focus s2500");
    let shown: Vec<&Value> = list(&near, "nodes").iter().filter(|node| node["box"].is_array()).collect();
    let places: Vec<Spot> = shown.iter().map(|node| xy(export.node(node["id"].as_str().unwrap()))).collect();
    let is_among = |(x, y): Spot| {
        let sides: [fn(Spot, Spot) -> bool; 4] =
            [|a, b| a.0 <= b.0, |a, b| a.0 >= b.0, |a, b| a.1 <= b.1, |a, b| a.1 >= b.1];
        sides.iter().all(|lies_beyond| places.iter().any(|&place| lies_beyond(place, (x, y))))
    };
    assert!(shown.len() > 10);
    assert_eq!(export.nodes().iter().filter(|node| is_among(xy(node))).count(), shown.len());
}

#[test]
fn a_chain_of_clusters_flows_down() {
    let export = fixture("pipeline-516-nodes");
    assert!(has_diagram(&export) && list(&export.0, "clusters").len() == 6);
    assert!(export.edges().iter().all(|&(tail, head)| xy(&export.nodes()[tail]).1 > xy(&export.nodes()[head]).1));
    assert_eq!(crossings(&our_curves(&export)), 0);
}

#[test]
fn many_long_edges_get_a_diagram() {
    let blocks: String = (0..289).map(|block| format!("n{block} -> n{}; n{block} -> exit;", block + 1)).collect();
    assert!(has_diagram(&diagram(&blocks)));
}

#[test]
fn a_note_says_why_there_is_no_diagram() {
    let mut random = fastrand::Rng::with_seed(1);
    let tangle: String = (0..2000).map(|_| format!("{} -> {};", random.u32(..200), random.u32(200..400))).collect();
    let star: String = (0..400).map(|leaf| format!("hub -> {leaf};")).collect();
    let boxes = |edges: &str| format!("digraph {{ node [shape=box]; {edges} }}");
    for (edges, reason) in [(&tangle, "its edges would cross too often"), (&star, "400 nodes would share one row")] {
        assert!(notes(&boxes(edges), "").contains(&format!("there is no diagram, as {reason}")));
        assert!(has_diagram(&Export::of_text(&boxes(edges), "--layout layered")));
    }
    let chain: String = (0..10_001).map(|node| format!("{node} -> {};", node + 1)).collect();
    assert!(
        notes(&boxes(&chain), "--layout layered").contains("there is no diagram, as the graph has over 10,000 nodes")
    );
}

#[test]
fn a_note_names_what_is_ignored() {
    let said = notes(
        r#"digraph { concentrate=true; layers="a:b"; a [shape=promoter color=blurple]; a -> b [samehead=x] }"#,
        "",
    );
    for wanted in ["`concentrate` is ignored", "`layers` is", "`samehead`", "boxes: `promoter`", "left out: `blurple`"]
    {
        assert!(said.contains(wanted), "{said}");
    }
    let plain = notes("digraph { concentrate=false; a [shape=box color=\"red;0.2:transparent\"] }", "");
    assert!(!plain.contains("ignored") && !plain.contains("these"), "{plain}");
}

#[test]
fn a_cluster_is_not_stretched_round_other_nodes_unless_the_file_asks_for_newrank() {
    let export = fixture("cluster-detour");
    assert!(["h1", "h4", "reg1", "get1", "get2"].iter().all(|id| x_of(&export, id) == x_of(&export, "h2")));
    assert_eq!(crossings(&our_curves(&export)), 0);

    let statements = "subgraph cluster_a { a; b } a -> x -> y -> b";
    assert_eq!(row_of(&diagram(statements), "a"), row_of(&diagram(statements), "b"));
    let global = diagram(&format!("newrank=true; {statements}"));
    assert!(row_of(&global, "y") > row_of(&global, "b"));

    let ranked = fixture("newrank");
    assert_eq!(["b", "c", "e"].map(|id| row_of(&ranked, id)), ["a", "a", "f"].map(|id| row_of(&ranked, id)));
}

#[test]
fn an_edge_passes_the_border_of_a_cluster_of_its_ends_just_once() {
    for seed in 0..30 {
        let mut random = fastrand::Rng::with_seed(seed);
        let members: String = (0..18).map(|node| format!("subgraph cluster_{} {{ n{node} }}", node % 3)).collect();
        let edges: String = (0..36).map(|_| format!("n{} -> n{};", random.u8(..24), random.u8(..24))).collect();
        let export = diagram(&format!("{members} {edges}"));
        for (edge, cluster) in
            list(&export.0, "edges").iter().flat_map(|edge| list(&export.0, "clusters").iter().map(move |c| (edge, c)))
        {
            let rect = numbers(&cluster["box"]);
            let is_inside = |&(x, y): &Spot| rect[0] < x && x < rect[2] && rect[1] < y && y < rect[3];
            let sides: Vec<bool> = flattened(&curve(edge)).iter().map(is_inside).collect();
            let passes = sides.windows(2).filter(|pair| pair[0] != pair[1]).count();
            assert!(passes <= 1 || !(sides[0] || sides[sides.len() - 1]), "seed {seed}: {edge}");
        }
    }
}

#[test]
fn ordering_keeps_the_edges_of_a_node_as_they_were_written() {
    let export = fixture("ordering-out");
    assert!(
        [("m1", "m2"), ("a", "b"), ("c", "a")].iter().all(|(left, right)| x_of(&export, left) < x_of(&export, right))
    );
    // Without it, b and c would change places.
    let edges = "p -> b; p -> c; q -> b; r -> c; { rank=same; r -> p -> q [style=invis] }";
    for statements in [format!("p [ordering=out]; {edges}"), format!("subgraph {{ ordering=out; p }} {edges}")] {
        assert!(x_of(&diagram(&statements), "b") < x_of(&diagram(&statements), "c"), "{statements}");
    }
    assert!(x_of(&diagram(edges), "b") > x_of(&diagram(edges), "c"));
    let inward = diagram("ordering=in; a; b; c; c -> z; a -> z; b -> z");
    assert!(x_of(&inward, "c") < x_of(&inward, "a") && x_of(&inward, "a") < x_of(&inward, "b"));
}

#[test]
fn a_state_machine_starts_with_its_first_state() {
    let export = fixture("start-state");
    assert!(export.nodes().iter().all(|node| node["id"] == "start" || xy(node).0 > x_of(&export, "start")));
}

#[test]
fn splines_says_whether_edges_are_straight_or_orthogonal() {
    let edges = "a -> {b c d e}; b -> f; e -> f; a -> f; c -> g; d -> g [label=x]; b -> h; e -> g; f -> f; { rank=same; b -> d }";
    let pieces = |splines: &str| -> Vec<Vec<Spot>> {
        let curves = our_curves(&diagram(&format!("splines={splines}; {edges}")));
        curves.iter().flat_map(|curve| curve.windows(4).step_by(3).map(<[Spot]>::to_vec)).collect()
    };
    let is_along_an_axis = |piece: &Vec<Spot>| {
        piece.iter().all(|point| (point.0 - piece[0].0).abs() < 0.01)
            || piece.iter().all(|point| (point.1 - piece[0].1).abs() < 0.01)
    };
    let is_straight = |piece: &&Vec<Spot>| {
        let by_handles = piece.windows(2).map(|pair| distance(pair[0], pair[1])).sum::<f64>();
        by_handles - distance(piece[0], piece[3]) < 0.01
    };
    assert!(pieces("ortho").iter().all(is_along_an_axis));
    let bent = |splines: &str| pieces(splines).iter().filter(|piece| !is_straight(piece)).count();
    // The loop stays round.
    assert!(bent("polyline") == 1 && bent("true") > 5);
}

#[test]
fn arches_from_the_ports_of_one_node_have_heights_of_their_own() {
    let export = fixture("flat-edges-merge");
    let tops: Vec<f64> =
        our_curves(&export).iter().filter_map(|curve| curve.iter().map(|point| point.1).reduce(f64::max)).collect();
    assert!(tops.len() == 2 && (tops[0] - tops[1]).abs() > 10.0, "{tops:?}");
    assert!(x_of(&export, "b") < x_of(&export, "a") && x_of(&export, "a") < x_of(&export, "c"));
}

#[test]
fn an_edge_can_end_at_a_cluster_that_it_names() {
    let export = fixture("cluster-as-end");
    let [a, b] = [0, 1].map(|cluster| numbers(&list(&export.0, "clusters")[cluster]["box"]));
    let [.., to_a, between] = list(&export.0, "edges") else { panic!() };
    assert_eq!(export.nodes().len(), 5);
    for (end, border) in [(ends(to_a)[1], a[3]), (ends(between)[0], a[1]), (ends(between)[1], b[3])] {
        assert!((end.1 - border).abs() < 0.5, "{end:?} is not at {border}");
    }
    assert!(a[1] - b[3] >= 20.0);
}

#[test]
fn many_parallel_edges_are_one_with_their_count() {
    let export = fixture("parallel100");
    assert!(our_curves(&export).len() == 100 && our_curves(&export).windows(2).all(|pair| pair[0] == pair[1]));
    let many: String =
        (0..40_000).map(|edge| format!("n{},n{},{}\n", edge % 20, (edge + 1) % 20, edge / 20 % 4)).collect();
    let sandbox = Sandbox::with(&[("g.csv", &format!("source,target,kind\n{many}"))]);
    for layout in ["layered", "force"] {
        sandbox.run(&format!("build g.csv -o m.gmap --layout {layout}"));
        assert_eq!(sandbox.run("render m.gmap --full -o -").matches(">×2,000<").count(), 20);
        assert_eq!(sandbox.run("render m.gmap --full --where-edges attr:kind=1 -o -").matches(">×500<").count(), 20);
    }
}

#[test]
fn a_picture_or_a_page_that_cannot_fit_in_memory_is_refused() {
    let all: Vec<(usize, usize)> = (0..200_000).map(|edge| (edge % 200, edge / 200 % 200)).collect();
    let sandbox = Sandbox::with(&[("g.txt", &edge_list(&all))]);
    sandbox.run("build g.txt -o m.gmap");
    for (command, what) in [("render m.gmap --full -o x.svg", "a full picture"), ("publish m.gmap -o x.html", "a page")]
    {
        let output = sandbox.command(command).env("GRAPHMAPS_MEMORY", "0.06").output().unwrap();
        let said = String::from_utf8(output.stderr).unwrap();
        assert!(output.status.code() == Some(1) && said.contains(&format!("{what} of 200 nodes")), "{said}");
    }
}

#[test]
fn an_incremental_diagram_takes_many_new_nodes_and_keeps_its_curves_clear() {
    let star = |leaves: usize| -> String {
        format!(
            "digraph {{ node [shape=box]; {} }}",
            (0..leaves).map(|leaf| format!("h -> n{leaf};")).collect::<String>()
        )
    };
    let sandbox = Sandbox::with(&[("old", &star(20)), ("new.dot", &star(300))]);
    sandbox.run("build new.dot --like old -o m.gmap");
    sandbox.run("check m.gmap");
    let export = Export(sandbox.json("export m.gmap -o -"));
    for edge in list(&export.0, "edges") {
        let others = export.nodes().iter().filter(|node| node["id"] != edge["source"] && node["id"] != edge["target"]);
        let line = flattened(&curve(edge));
        assert!(
            others
                .map(|node| numbers(&node["box"]))
                .all(|rect| line.iter().all(|&(x, y)| !boxes_overlap(&rect, &[x, y, x, y])))
        );
    }

    assert!(sandbox.fail("build new.dot --like old -o old", 1).contains("old"));
    assert_eq!(sandbox.text("old"), star(20));
    sandbox.run("build new.dot --like m.gmap -o m.gmap");
}
