//! The library gives what the commands give, and errors that a program can tell apart.

use std::path::Path;

use graphmaps::{
    BuildOptions, Change, Diff, Direction, Error, Filter, Graph, Loaded, Map, NodeId, NodeMetric, Output, OutputKind,
    Point, Progress, PublishOptions, Question, ReadOptions, RenderOptions, Result, Rule, Source,
};
use serde_json::{Value, json};

use crate::common::*;

const DEPS: &str = r#"digraph {
    app [size=1]; net [size=2]; log [size=4 kind=dev]; tls [size=8]; a [label=twin]; b [label=twin]
    app -> net [weight=2]; app -> log; app -> log; net -> log; net -> tls; tls -> net; log -> log; a -> b [dir=none]
}"#;

fn ids(graph: &Graph, nodes: &[NodeId]) -> String {
    nodes.iter().map(|&node| graph.id(node)).collect::<Vec<_>>().join(" ")
}

fn built(graph: &Graph) -> Map {
    checked(graph, |_| {})
}

#[test]
fn neighbours_come_once_each_and_without_loops() -> Result<()> {
    let graph = read(DEPS);
    for (id, direction, expected) in [
        ("net", Direction::In, "app tls"),
        ("net", Direction::Out, "log tls"),
        ("net", Direction::Both, "app log tls"),
        ("log", Direction::Both, "app net"),
        ("b", Direction::Out, "a"),
    ] {
        assert_eq!(ids(&graph, &graph.neighbours(graph.lookup(id)?, direction)), expected, "{id} {direction:?}");
    }
    Ok(())
}

#[test]
fn indexes_give_ids_and_attributes_have_names() {
    let graph = read(DEPS);
    assert!(graph.nodes().all(|node| graph.node_at(node.index()) == Some(node)));
    assert!(graph.edges().all(|edge| graph.edge_at(edge.index()) == Some(edge)));
    assert_eq!((graph.node_at(6), graph.edge_at(8), graph.node_at(1 << 32)), (None, None, None));
    assert_eq!(graph.node_attribute_names().collect::<Vec<_>>(), ["size", "kind"]);
    assert!(graph.edge_attribute_names().any(|name| name == "weight"));
    assert_eq!(graph.edges().filter(|&edge| !graph.is_edge_directed(edge)).count(), 1);
}

#[test]
fn each_question_has_its_answer() -> Result<()> {
    let graph = read(DEPS);
    let [app, net, log, tls] = ["app", "net", "log", "tls"].map(|id| graph.find(id).unwrap());
    let why = graph.why(log, None, 1);
    assert_eq!((why.shortest, why.count), (vec![vec![app, log]], None));
    assert_eq!(graph.why(log, Some(tls), 9).shortest, [[tls, net, log]]);
    assert!(graph.why(log, None, 0).shortest.is_empty());
    assert_eq!(graph.only_through(net).nodes, [tls]);
    assert_eq!(graph.reach(tls, Direction::Out, None), [net, log]);
    assert_eq!(graph.reach(tls, Direction::Out, Some(1)), [net]);
    assert_eq!(graph.between(app, tls), [app, net, tls]);
    assert_eq!(graph.cycles().iter().map(|group| ids(&graph, &group.nodes)).collect::<Vec<_>>(), ["net tls", "a b"]);
    assert_eq!([ids(&graph, &graph.roots().nodes), ids(&graph, &graph.roots().stand_ins)], ["app", "a"]);
    assert_eq!(graph.sum("size", &[net, tls, graph.lookup("a")?])?, 10.0);
    assert_eq!(graph.metric(NodeMetric::Degree, &Progress::default())?.values, [3.0, 4.0, 5.0, 2.0, 1.0, 1.0]);
    Ok(())
}

#[test]
fn the_library_writes_the_same_bytes_as_the_commands() -> Result<()> {
    let sandbox = Sandbox::with(&[("g", &edge_list(&planted(4, 60)))]);
    let progress = &Progress::default();
    let options = &BuildOptions::default();
    let graph = Graph::read(sandbox.path("g"), &ReadOptions::default(), progress)?;
    let map = built(&graph);
    let mut view = RenderOptions::default();
    view.select = vec![graph.lookup("n7")?];
    view.ask = Some(Question::Why);
    let mut page = PublishOptions::default();
    page.title = "g".to_owned();
    let filter = Filter::default().hide("pattern:5$".parse()?);

    let same = |line: &str, name: &str, write: &dyn Fn(&Path) -> Result<()>| {
        sandbox.run(&format!("{line} -o {name}"));
        let own = sandbox.path(&format!("own-{name}"));
        write(&own).unwrap();
        assert!(std::fs::read(own).unwrap() == std::fs::read(sandbox.path(name)).unwrap(), "{line}");
    };
    same("build g", "m.gmap", &|path| map.save(path));
    same("export g", "m.json", &|path| map.export(path, progress));
    same("export m.gmap --hide pattern:5$", "f.json", &|path| {
        map.filtered(&filter, options, progress)?.export(path, progress)
    });
    same("render g --select n7 --ask why", "m.svg", &|path| map.render(&view, progress)?.save(path, progress));
    same("publish g", "m.html", &|path| map.publish(&page, path, progress));
    same("layout g", "m.dot", &|path| graph.write(&graph.lay_out(None, options, progress)?, path, progress));
    same("metrics g --metrics clique", "m.csv", &|path| graph.write_metrics(&[NodeMetric::Clique], path, progress));
    same("build g --like m.gmap --hide pattern:5$", "l.gmap", &|path| {
        Map::build_incremental(&graph.filtered(&filter, options, progress)?, &map, options, progress)?.save(path)
    });
    Ok(())
}

#[test]
fn regions_are_those_of_the_export() -> Result<()> {
    let sandbox = Sandbox::with(&[]);
    let progress = &Progress::default();
    let Loaded::Graph(graph) = Source::named("example:").load(&ReadOptions::default(), progress)? else { panic!() };
    let map = built(&graph);
    map.export(sandbox.path("m.json"), progress)?;
    let export = Export(sandbox.file_json("m.json"));

    let regions = map.regions()?;
    assert!(regions.iter().any(|region| region.level == 1));
    assert_eq!(regions.len(), list(&export.0, "regions").len());
    for (region, written) in regions.iter().zip(list(&export.0, "regions")) {
        let ring = |ring: &Vec<Point>| ring.iter().map(|point| json!([point.x, point.y])).collect::<Value>();
        let outline: Value = region.outline.iter().map(|rings| rings.iter().map(ring).collect::<Value>()).collect();
        let own = json!({"id": region.id, "name": region.name, "level": region.level, "parent": region.parent, "outline": outline});
        assert_eq!(&own, written);
        let holds = |node: &Value| list(node, "regions").contains(&json!(region.id));
        assert_eq!(region.size, export.nodes().iter().filter(|node| holds(node)).count());
        assert!(holds(&export.nodes()[region.top_node.index()]));
    }
    for (node, written) in graph.nodes().zip(export.nodes()) {
        assert_eq!(json!(map.region_of(node)?), json!(list(written, "regions").last()));
    }

    let plain = built(&read(DEPS));
    assert_eq!((plain.regions()?, plain.region_of(graph.node_at(0).unwrap())?), (Vec::new(), None));
    Ok(())
}

#[test]
fn a_diff_is_listed_filtered_and_mapped() -> Result<()> {
    let progress = &Progress::default();
    let old = read("digraph { app -> gone; app -> log; log [size=1] }");
    let new = read("digraph { app -> log; app -> tls; log [size=2] }");
    let diff = Diff::new(&old, &new);
    let listed = |filter: &Filter| -> Result<Vec<_>> {
        let nodes = diff.filtered_changes(filter, None, progress)?.nodes;
        Ok(nodes.into_iter().map(|entry| (entry.change, diff.graph_of(entry.change).id(entry.node))).collect())
    };
    assert_eq!(
        listed(&Filter::default())?,
        [(Change::Added, "tls"), (Change::Removed, "gone"), (Change::Changed, "log")]
    );
    assert_eq!(listed(&Filter::default().hide("gone".parse()?).hide("log".parse()?))?, [(Change::Added, "tls")]);
    assert_eq!(diff.changes().nodes[2].note, "size 1 → 2");

    let base = built(&old);
    let map = diff.map(&base, ["old", "new"], &BuildOptions::default(), progress)?;
    assert_eq!(node_values(map.graph()?, "diff"), "- changed added removed");
    let by_region = Filter::default().hide("region:any".parse()?);
    assert!(diff.filtered_changes(&by_region, Some(&map), progress).is_ok());
    for wrong in [None, Some(&base)] {
        assert!(matches!(diff.filtered_changes(&by_region, wrong, progress), Err(Error::Request(_))));
    }
    Ok(())
}

#[test]
fn errors_that_a_caller_can_act_on_have_their_own_variants() -> Result<()> {
    let sandbox = Sandbox::with(&[("g.dot", DEPS)]);
    let progress = &Progress::default();
    let graph = read(DEPS);
    let filtered = |filter: Filter| graph.filtered(&filter, &BuildOptions::default(), progress);

    assert!(matches!(graph.lookup("none"), Err(Error::NoSuchNode { name, .. }) if name == "none"));
    assert!(matches!(graph.lookup("twin"), Err(Error::AmbiguousNode { ids, .. }) if ids == ["a", "b"]));
    assert!(matches!(graph.sum("kind", &[]), Err(Error::NotNumeric { choices, .. }) if choices == ["size"]));
    assert!(matches!("pattern:(".parse::<Rule>(), Err(Error::InvalidRule { rule, .. }) if rule == "pattern:("));
    assert!(matches!(filtered(Filter::default().hide_edges("app".parse()?)), Err(Error::InvalidRule { .. })));
    assert!(matches!(filtered(Filter::default().keep("none".parse()?)), Err(Error::NothingLeft)));
    let checked = Output::from(sandbox.path("g.dot")).check(OutputKind::Layout, &[sandbox.path("g.dot")]);
    assert!(matches!(checked, Err(Error::WouldReplaceInput { .. })));

    let mut view = RenderOptions::default();
    view.color = Some("attr:none".parse()?);
    assert!(
        matches!(built(&graph).render(&view, progress), Err(Error::NoSuchAttribute { name, .. }) if name == "none")
    );

    let chain: Vec<String> = (0..40).map(|node| format!("n{node}")).collect();
    let tall = read(format!("digraph {{ node [shape=box height=20]; {} }}", chain.join(" -> ")));
    let mut view = RenderOptions::default();
    view.full = true;
    let saved = built(&tall).render(&view, progress)?.save(sandbox.path("m.png"), progress);
    assert!(matches!(saved, Err(Error::TooLarge { .. })), "{saved:?}");
    Ok(())
}

#[test]
fn options_out_of_range_are_refused_without_a_panic() {
    let sandbox = Sandbox::with(&[]);
    let progress = &Progress::default();
    let graph = read("a b");
    let map = built(&graph);
    let foreign = read(DEPS).find("tls");
    let faults: [&dyn Fn(&mut RenderOptions); 7] = [
        &|view| view.size = [0, 100],
        &|view| view.pixel_ratio = f64::NAN,
        &|view| view.zoom = Some(0.0),
        &|view| view.center = Some(Point::new(f64::INFINITY, 0.0)),
        &|view| view.focus = foreign,
        &|view| view.ask = Some(Question::Why),
        &|view| (view.full, view.whole) = (true, true),
    ];
    for fault in faults {
        let mut view = RenderOptions::default();
        fault(&mut view);
        assert!(matches!(map.render(&view, progress), Err(Error::Request(_))), "{view:?}");
    }
    for positions in [&[Point::default()][..], &[Point::default(), Point::new(f64::NAN, 0.0)]] {
        assert!(matches!(graph.write(positions, sandbox.path("g.json"), progress), Err(Error::Request(_))));
    }
}

#[test]
fn the_commands_call_only_the_public_api() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("src/cli");
    let mut paths = vec![folder];
    while let Some(file) = paths.pop() {
        if file.is_dir() {
            paths.extend(std::fs::read_dir(file).unwrap().map(|entry| entry.unwrap().path()));
            continue;
        }
        let text = std::fs::read_to_string(&file).unwrap();
        let code = text.split("#[cfg(test)]").next().unwrap();
        // The window shares a few phrases, and the frame benchmark is no part of the product.
        let code = code.replace("graphmaps_graph::wording", "").replace("crate::viewer::measure", "");
        // A program has no use for the checks of `doctor`, so they are not exported.
        let code = if file.ends_with("doctor.rs") { code.replace("crate::doctor", "") } else { code };
        for private in ["graphmaps_", "crate::api", "crate::doctor", "crate::render", "crate::source", "crate::viewer"]
        {
            assert!(!code.contains(private), "{} uses {private}", file.display());
        }
    }
}
