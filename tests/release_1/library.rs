//! Every public item, used as a program outside the crate could use it.

use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::path::PathBuf;
use std::process::ExitCode;
use std::str::FromStr;
use std::time::Duration;

use graphmaps::{
    BuildOptions, EdgeId, Error, Fill, Format, Graph, GraphBuilder, Layout, Map, NodeId, Point, Progress, Rank,
    ReadOptions, Rect, Result, Spot, View, ViewNode, ViewRail,
};

/// Compiles only while each type has the traits that it had.
macro_rules! has {
    ($($kind:ty),+: $($bounds:tt)+) => {
        const _: () = {
            const fn has<T: Send + Sync + Unpin + 'static + $($bounds)+>() {}
            $(has::<$kind>();)+
        };
    };
}

has!(NodeId, EdgeId: Copy + Debug + Hash + Ord);
has!(Point: Copy + Debug + Default + PartialEq);
has!(Rect: Copy + Debug + PartialEq);
has!(Graph, BuildOptions, ReadOptions: Clone + Debug + Default + PartialEq);
has!(View, ViewNode, ViewRail: Clone + Debug + PartialEq);
has!(Fill, Layout: Copy + Debug + Default + Eq + clap::ValueEnum);
has!(Format: Copy + Debug + Eq + clap::ValueEnum);
has!(Layout: Display);
has!(Rank: Clone + Debug + Default + Eq + Display + FromStr<Err = String>);
has!(Spot: Clone + Debug + Eq + Display);
has!(Progress: Clone + Debug + Default);
has!(GraphBuilder: Default);
has!(Map: Debug);
has!(Error: std::error::Error);
const _: fn() -> ExitCode = graphmaps::run_command_line;

fn trio() -> (Graph, [NodeId; 3], EdgeId) {
    let mut builder = GraphBuilder::new(true);
    let nodes: [NodeId; 3] = ["app", "net", "log"].map(|id| builder.node(id));
    let edge: EdgeId = builder.edge(nodes[0], nodes[1]);
    builder.edge(nodes[1], nodes[2]);
    builder.set_label(nodes[0], "The App");
    builder.set_color(nodes[0], [1, 2, 3]);
    builder.set_edge_attribute(edge, "weight", "2");
    for (node, (x, y, size)) in nodes.into_iter().zip([(0.0, 0.0, "1"), (90.0, 0.0, "5"), (90.0, 60.0, "9")]) {
        builder.set_position(node, Point::new(x, y));
        builder.set_node_attribute(node, "size", size);
    }
    (builder.finish(), nodes, edge)
}

#[test]
fn a_graph_is_made_and_asked() {
    let (graph, [app, net, log], edge) = trio();
    assert_eq!((graph.node_count(), graph.edge_count(), graph.is_directed()), (3usize, 2usize, true));
    assert_eq!((graph.nodes().len(), graph.edges().len()), (3, 2));
    assert_eq!((log.index(), edge.index()), (2usize, 0usize));
    assert_eq!((graph.find("net"), graph.find("none")), (Some(net), None));
    assert_eq!((graph.id(app), graph.label(app), graph.label(net)), ("app", "The App", "net"));
    assert_eq!(graph.position(net), Some(Point { x: 90.0, y: 0.0 }));
    assert_eq!((graph.color(app), graph.color(net)), (Some([1u8, 2, 3]), None));
    assert_eq!(graph.ends(edge), (app, net));
    assert_eq!((graph.node_attribute(log, "size"), graph.edge_attribute(edge, "weight")), (Some("9"), Some("2")));

    // The iterators do not borrow the graph.
    let (nodes, edges) = (graph.nodes(), graph.edges());
    drop(graph);
    assert_eq!((nodes.last(), edges.count()), (Some(log), 2));

    let mut theirs = petgraph::graph::UnGraph::<&str, ()>::new_undirected();
    let ends = ["a", "b"].map(|name| theirs.add_node(name));
    theirs.add_edge(ends[0], ends[1], ());
    let ours = Graph::from_petgraph(&theirs, |name| name.to_uppercase());
    assert_eq!((super::common::edges(&ours).as_str(), ours.is_directed()), ("A>B", false));
}

#[test]
fn points_and_rectangles_are_plain_values() {
    const START: Point = Point::new(1.0, 2.0);
    let mut point = (START + START - Point::default()) * 3.0 / 2.0;
    point += START;
    let Rect { min, max } = Rect::new(point, START);
    assert_eq!(Rect { min, max }, Rect { min: Point { x: 1.0, y: 2.0 }, max: Point { x: 4.0, y: 8.0 } });
}

#[test]
fn a_map_is_built_saved_opened_and_asked() -> Result<()> {
    let (graph, [app, net, log], edge) = trio();
    let (mut options, progress) = (BuildOptions::default(), Progress::default());
    options.layout = Layout::Given;
    options.spread = Some(false);
    options.rank = Rank::Attribute("size".to_owned());
    options.node_quota = 40usize;
    options.rail_quota = 400usize;
    options.fill = Fill::Strict;
    options.bundling = Some(0.0f64);
    options.seed = 7u64;
    let folder = tempfile::tempdir().unwrap();
    Map::build(&graph, &options, &progress)?.save(folder.path().join("m.gmap"))?;
    let (_, fraction): (&'static str, f32) = progress.stage();
    let timings: Vec<(&'static str, Duration)> = progress.timings();
    assert!((0.0..=1.0).contains(&fraction) && !timings.is_empty());

    let map = Map::open(folder.path().join("m.gmap"))?;
    map.check()?;
    assert_eq!((map.layer_count(), map.graph()?), (1usize, &graph));
    let bounds: Rect = map.bounds();
    let View { layer, nodes, rails, .. } = map.view(bounds)?;
    let ViewNode { node, position, rank, layer: first_layer, .. } = nodes[0];
    assert_eq!((layer, node, position, rank, first_layer), (0usize, log, map.position(log)?, 0usize, 0usize));
    let route: Vec<Point> = map.route(edge)?;
    assert_eq!(route, [map.position(app)?, map.position(net)?]);
    let ViewRail { from, to, traffic, .. } = *rails.iter().find(|rail| rail.edge == edge).unwrap();
    assert!(route.contains(&from) && route.contains(&to) && traffic == 1usize);
    Ok(())
}

#[test]
fn each_named_option_keeps_its_name_and_builds() {
    use Layout::*;
    let (graph, ..) = trio();
    let layouts = [Auto, Given, Force, Stress, Layered, Cores];
    assert_eq!(layouts.map(|layout| layout.to_string()), ["auto", "given", "force", "stress", "layered", "cores"]);
    let ranks =
        [Rank::PageRank, Rank::Degree, Rank::Betweenness, Rank::Coreness, Rank::Input, Rank::Attribute("size".into())];
    let names = ["pagerank", "degree", "betweenness", "coreness", "input", "attr:size"];
    for ((layout, rank), name) in layouts.into_iter().zip(ranks).zip(names) {
        assert_eq!((name.parse(), rank.to_string()), (Ok(rank.clone()), name.to_owned()));
        super::common::checked(&graph, |options| {
            (options.layout, options.rank, options.fill) = (layout, rank, Fill::Local)
        });
    }
}

#[test]
fn each_format_and_each_reading_option_is_taken() -> Result<()> {
    use Format::*;
    let folder = PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/formats");
    let (mut options, progress) = (ReadOptions::default(), Progress::default());
    for (format, extension) in [
        (Dot, "dot"),
        (GraphMl, "graphml"),
        (Gexf, "gexf"),
        (Gml, "gml"),
        (Pajek, "net"),
        (MatrixMarket, "mtx"),
        (Json, "json"),
        (Csv, "csv"),
    ] {
        options.format = Some(format);
        assert_eq!(Graph::read(folder.join(format!("trio.{extension}")), &options, &progress)?.node_count(), 3);
    }
    for (format, text) in [(EdgeList, "a b\na c\n"), (Tsv, "a\tb\na\tc\n"), (AdjacencyList, "a b c\n")] {
        options.format = Some(format);
        assert_eq!(super::common::edges(&Graph::read_from(text.as_bytes(), "text", &options, &progress)?), "a>b a>c");
    }

    let sandbox = super::common::Sandbox::with(&[("nodes.csv", "id,label\nb,Bee\n")]);
    options.format = None;
    options.node_table = Some::<PathBuf>(sandbox.path("nodes.csv"));
    options.encoding = Some("windows-1251".to_owned());
    options.directed = Some(false);
    options.header = Some(true);
    options.delimiter = Some(';');
    options.columns = Some(["two".to_owned(), "one".to_owned()]);
    let graph = Graph::read_from(&b"one;two\nb;\xff\n"[..], "text", &options, &progress)?;
    assert_eq!((super::common::edges(&graph).as_str(), graph.is_directed()), ("я>Bee", false));

    let (two_graphs, mut options) = ("graph { a } graph { b c }".as_bytes(), ReadOptions::default());
    Graph::read_from(two_graphs, "text", &options, &progress)?;
    let notes: Vec<String> = progress.take_notes();
    assert!(!notes.is_empty() && progress.take_notes().is_empty());
    options.graph = Some(2usize);
    assert_eq!(Graph::read_from(two_graphs, "text", &options, &progress)?.node_count(), 2);
    Ok(())
}

#[test]
fn each_kind_of_error_can_be_told_apart() {
    let sandbox = super::common::Sandbox::with(&[("bad.gmap", "no map")]);
    let (reading, progress) = (ReadOptions::default(), Progress::default());

    let Err(Error::Io { path, cause, .. }) = Graph::read(sandbox.path("none"), &reading, &progress) else { panic!() };
    assert_eq!((path, cause.kind()), (sandbox.path("none"), std::io::ErrorKind::NotFound));

    let read = Graph::read_from("digraph {\n a -> }".as_bytes(), "g.dot", &reading, &progress);
    let Err(Error::Input { file, spot, cause, .. }) = read else { panic!() };
    let spot: Box<Spot> = spot.unwrap();
    assert_eq!((file.as_str(), spot.line, spot.column, cause.is_empty()), ("g.dot", 2u64, 7u64, false));

    let Err(Error::Map { file, cause, .. }) = Map::open(sandbox.path("bad.gmap")) else { panic!() };
    assert!(file.ends_with("bad.gmap") && !cause.is_empty());

    let mut options = BuildOptions::default();
    options.rank = Rank::Attribute("none".to_owned());
    assert!(matches!(Map::build(&trio().0, &options, &progress), Err(Error::Request(text)) if text.contains("none")));

    let own: Result<(), Error> = Err(Error::Graphics("no adapter".to_owned()));
    assert_eq!(own.map_err(|error| error.to_string()), Err("no adapter".to_owned()));

    progress.clone().cancel();
    assert!(matches!(Map::build(&trio().0, &BuildOptions::default(), &progress), Err(Error::Cancelled)));
}
