//! Parquet files and workbooks, as `tests/fixtures/sheets/make.py` has written them.

use std::path::PathBuf;

use graphmaps::{Graph, ReadOptions};

use crate::common::{edge_values, edges, node_values, try_read};

fn path(name: &str) -> PathBuf {
    PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/sheets").join(name)
}

/// Without its extension, so that the content must tell the format.
fn try_file(name: &str, configure: impl FnOnce(&mut ReadOptions)) -> (Result<Graph, String>, String) {
    try_read("input", std::fs::read(path(name)).unwrap(), configure)
}

#[test]
fn the_same_tables_give_the_same_graph_in_every_format() {
    for (name, nodes) in [
        ("games.parquet", Some("people.parquet")),
        ("games.parquet", Some("club.xlsx")),
        ("club.xlsx", None),
        ("club.ods", None),
    ] {
        let (graph, notes) = try_file(name, |options| options.node_table = nodes.map(path));
        let graph = graph.unwrap();
        assert_eq!((edges(&graph).as_str(), graph.node_count()), ("Ann>#Bea #Bea>007 Ann>007", 4), "{name}");
        assert_eq!(edge_values(&graph, "played"), "1995-06-01 1996-01-02 14:30:00 1997-03-04", "{name}");
        assert_eq!(edge_values(&graph, "note"), "a, \"b\" - 1,234", "{name}");
        assert_eq!(node_values(&graph, "height"), "- 171 1.5 3", "{name}");
        assert_eq!(node_values(&graph, "pro"), "false true true false", "{name}");
        let names_the_sheets = notes.contains("`Games` and its nodes from `People`, and nothing from `Read me`");
        assert_eq!(names_the_sheets, nodes.is_none(), "{notes}");
    }
}

#[test]
fn parquet_keeps_its_types() {
    let graph = try_file("types.parquet", |_| {}).0.unwrap();
    assert_eq!(edges(&graph), "1>2 2>3");
    for (name, values) in [
        ("day", "1960-01-02 -"),
        ("moment", "1970-01-02 00:00:00.0000005 -"),
        ("price", "-1.50 -"),
        ("share", "0.1 -"),
        ("tags", r#"["a","b"] []"#),
        ("code", "1,5 02"),
    ] {
        assert_eq!(edge_values(&graph, name), values);
    }
}

#[test]
fn a_sheet_may_have_a_title_remarks_and_errors() {
    let (graph, notes) = try_file("untidy.xlsx", |_| {});
    let graph = graph.unwrap();
    assert_eq!([edges(&graph), edge_values(&graph, "Weight")], ["one>two two>three", "- 0.5"]);
    assert!(notes.contains("above line 3 were skipped as a title"), "{notes}");

    let refusal = try_file("untidy.xlsx", |options| options.sheet = Some("Links".into())).0.unwrap_err();
    assert!(refusal.contains("no sheet `Links`") && refusal.contains("`Edges`, `Nodes`"), "{refusal}");
    let refusal = try_file("untidy.xlsx", |options| options.sheet = Some("nodes".into())).0.unwrap_err();
    assert!(refusal.contains("sheet `Nodes`: this is a table of nodes"), "{refusal}");
}

#[test]
fn damage_gives_an_error_that_names_the_file_and_never_a_panic() {
    let mut random = fastrand::Rng::with_seed(3);
    for name in ["games.parquet", "people.parquet", "types.parquet", "club.xlsx", "club.ods"] {
        let sound = std::fs::read(path(name)).unwrap();
        let mut refused = 0;
        for round in 0..400 {
            let mut bytes = sound.clone();
            if round % 8 == 0 {
                bytes.truncate(random.usize(8..sound.len()));
            }
            for _ in 0..round % 4 {
                let at = random.usize(5..bytes.len());
                bytes[at] = random.u8(..);
            }
            if let Err(message) = try_read(name, bytes, |_| {}).0 {
                assert!(message.starts_with(name), "{message}");
                refused += 1;
            }
        }
        assert!(refused > 50, "{name}: {refused}");
    }
}
