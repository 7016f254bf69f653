//! What a binding for another language needs: tables in memory, more attributes, and a page that is served live.

use graphmaps::{
    Graph, Map, NodeId, Progress, PublishOptions, ReadOptions, RenderOptions, Result, Series, TableOptions, Values,
};

use crate::common::*;

fn texts(name: &str, values: &[&'static str]) -> Series<'static> {
    Series::new(name, Values::Texts(values.iter().map(|&text| (!text.is_empty()).then(|| text.into())).collect()))
}

fn integers(name: &str, values: impl IntoIterator<Item = i64>) -> Series<'static> {
    Series::new(name, Values::Integers(values.into_iter().map(Some).collect()))
}

fn of_tables(edges: &[Series<'_>], nodes: &[Series<'_>]) -> Result<Graph> {
    Graph::from_tables(edges, nodes, &ReadOptions::default(), &Progress::default())
}

fn planted_map() -> Map {
    checked(&read(edge_list(&planted(8, 150))), |_| {})
}

#[test]
fn typed_columns_come_back_as_they_went_in() -> Result<()> {
    let columns = [
        Series::new("share", Values::Floats(vec![Some(0.1), None])),
        Series::new("day", Values::Times(vec![Some(-86_400_000_000), Some(0)])),
        Series::new("is_new", Values::Booleans(vec![None, Some(true)])),
        texts("code", &["01", "2"]),
    ];
    let ends = [texts("from", &["a", "b"]), texts("to", &["b", "c"])];
    let graph = of_tables(&[&ends[..], &columns].concat(), &[texts("id", &["c", "b"]), texts("name", &["", "Bo"])])?;
    assert_eq!(graph.nodes().map(|node| graph.label(node)).collect::<Vec<_>>(), ["c", "Bo", "a"]);

    let map = checked(&graph, |_| {});
    let mut options = TableOptions::default();
    options.edges = true;
    let table = map.table(&options, &Progress::default())?;
    assert_eq!((&table[0].values, &table[2..]), (&Values::Nodes(vec![2, 1]), &columns[..]));
    options.rows = Some(vec![1, 0, 1]);
    assert_eq!(map.table(&options, &Progress::default())?[1].values, Values::Nodes(vec![0, 1, 0]));
    options.rows = Some(vec![2]);
    assert!(map.table(&options, &Progress::default()).is_err());
    Ok(())
}

#[test]
fn tables_that_do_not_fit_are_refused() {
    let rows = |indexes: &[u32]| Series::new("end", Values::Nodes(indexes.to_vec()));
    for (edges, nodes, cause) in [
        (vec![integers("a", [1])], vec![], "a column of sources and one of targets"),
        (vec![integers("a", [1]), integers("b", [1, 2])], vec![], "`b` has 2 rows, and `a` has 1"),
        (vec![rows(&[0]), rows(&[1])], vec![integers("id", [7])], "in row 1, no node has the index 1"),
        (vec![integers("a", [1]), integers("b", [2])], vec![integers("id", [7])], "no id in its column `id`"),
    ] {
        let message = of_tables(&edges, &nodes).unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
}

#[test]
fn added_attributes_are_saved_with_a_sound_map() -> Result<()> {
    let map = checked(&read("digraph { a -> b [w=1]; b -> c; a [old=1] }"), |_| {});
    let more = map.with_attributes(&[texts("old", &["", "x", ""])], &[integers("new", [5, 6])])?;
    let sandbox = Sandbox::with(&[]);
    more.save(sandbox.path("m.gmap"))?;
    sandbox.run("check m.gmap");
    assert_eq!(sandbox.run("table m.gmap --edges -o -"), "source,target,w,new\na,b,1,5\nb,c,,6\n");
    let graph = more.graph()?;
    assert_eq!(
        graph.nodes().map(|node| graph.node_attribute(node, "old")).collect::<Vec<_>>(),
        [None, Some("x"), None]
    );
    assert!(map.with_attributes(&[integers("short", [1])], &[]).is_err());
    Ok(())
}

#[test]
fn a_live_page_has_the_chunks_of_a_site_in_any_order() -> Result<()> {
    let progress = Progress::default();
    let sandbox = Sandbox::with(&[]);
    let diagram = checked(&read("digraph { node [shape=box]; a -> b [label=x]; a -> c }"), |_| {});
    for (map, size_by) in [(planted_map(), None), (planted_map(), Some("degree")), (diagram, None)] {
        let mut options = PublishOptions::default();
        options.style.size_by = size_by.map(str::to_owned);
        map.publish(&options, sandbox.path("site"), &progress)?;
        let page = map.page(&options, Some(&map.page(&options, None, &progress)?), &progress)?;
        let entries = |folder| std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
        let files: Vec<_> = entries(sandbox.path("site")).filter(|path| path.is_dir()).flat_map(entries).collect();
        assert!(files.len() >= 5);
        for file in files {
            let name = file.file_stem().unwrap().to_str().unwrap();
            let chunk = page.chunk(name, &progress)?.unwrap_or_else(|| panic!("{name} is missing"));
            assert!(std::fs::read_to_string(&file).unwrap().contains(&format!("\"{chunk}\"")), "{name} differs");
        }
        for name in ["links-999", "nodes-200-0", "directory-x", "", "../map"] {
            assert_eq!(page.chunk(name, &progress)?, None);
        }
    }
    Ok(())
}

#[test]
fn a_live_page_tells_what_was_picked() -> Result<()> {
    let progress = Progress::default();
    let map = planted_map();
    let page = map.page(&PublishOptions::default(), None, &progress)?;
    let nodes: Vec<NodeId> = map.graph()?.nodes().collect();
    assert_eq!(page.picked(&page.selecting(&nodes[7..8], &progress)?)?, nodes[7..8]);
    assert_eq!(page.picked(r#"{"region": 1}"#)?.len(), map.regions()?[0].size);
    assert_eq!(page.picked(r#"{"ring": [[0, 0], [768, 0], [768, -512], [0, -512]]}"#)?, nodes);
    for nothing in ["{}", r#"{"node": 4000000}"#, r#"{"region": 4000000}"#, r#"{"ring": [[1, 1]]}"#] {
        assert_eq!(page.picked(nothing)?, []);
    }
    assert!(page.picked("[").is_err());
    Ok(())
}

#[test]
fn a_group_stands_out_without_its_neighbours() -> Result<()> {
    let graph = read("digraph { a -> b -> c -> d }");
    let mut options = RenderOptions::default();
    options.select = vec![graph.lookup("c")?, graph.lookup("b")?];
    let map = checked(&graph, |_| {});
    assert_eq!(map.render(&options, &Progress::default())?.highlighted_edges, 3);
    options.group = true;
    let picture = map.render(&options, &Progress::default())?;
    assert_eq!(picture.highlighted_edges, 1);
    let preview = image::load_from_memory(&picture.to_jpeg()?).unwrap().to_luma8();
    assert!(preview.dimensions() == (1280, 800) && preview.iter().any(|&shade| shade < 80));
    Ok(())
}
