//! Rules that all must pass, dates in rules, and what a filtered map shows and stores.

use std::collections::BTreeMap;

use serde_json::Value;

use crate::common::{Sandbox, edge_list, list, planted, scale_free, shared_graphs, xy};

fn ids(value: &Value) -> String {
    list(value, "nodes").iter().map(|id| id.as_str().unwrap()).collect::<Vec<_>>().join(" ")
}

const TEAM: &str = r#"digraph {
    a [label="Ada Lovelace" team=core size=3 dev=yes]; b [team=core size=9 dev=False]; c [team=web size=9 dev=TRUE]; lone
    a -> b [kind=call weight=1]; b -> c [kind=call weight=5]; c -> c [kind=loop weight=5]
}"#;

#[test]
fn all_of_several_where_rules_must_pass() {
    let sandbox = Sandbox::with(&[("g.dot", TEAM)]);
    for (flags, left) in [
        ("--where attr:team=core --where attr:size>5", "b"),
        ("--keep attr:team=core --keep attr:size>5", "a b c"),
        ("--keep a --keep c --where attr:size>5", "c"),
        ("--where attr:team --hide b", "a c"),
        ("--drop-isolated", "a b c"),
        ("--where-edges attr:kind=call --where-edges attr:weight>2", "a b c lone"),
        ("--where-edges attr:kind=call --where-edges attr:weight>2 --drop-isolated", "b c"),
        ("--hide b --drop-isolated", "c"),
        ("--where attr:dev=true", "a c"),
        ("--where attr:label=b", "b"),
        ("--hide attr:Label!=lone", "lone"),
    ] {
        assert_eq!(ids(&sandbox.json(&format!("query g.dot nodes --json {flags}"))), left, "{flags}");
    }
    assert!(
        sandbox
            .fail("query g.dot nodes --where attr:kind=call", 1)
            .contains("no node, as none has the attribute `kind`")
    );
    let by_label = sandbox.command("query g.dot nodes --json --where").arg("attr:label=ada lovelace").output().unwrap();
    assert_eq!(ids(&serde_json::from_slice(&by_label.stdout).unwrap()), "a");
}

/// Four edges from `x`, with these dates.
fn dated(column: &str, dates: [&str; 4]) -> Sandbox {
    let rows: String =
        ["a", "b", "c", "d"].iter().zip(dates).map(|(node, date)| format!("x,{node},\"{date}\"\n")).collect();
    Sandbox::with(&[("g.csv", &format!("source,target,{column}\n{rows}"))])
}

#[test]
fn rules_compare_dates_in_any_form() {
    for (column, dates) in [
        ("date", ["1994-12-31", "1995-06-01", "1995-12-31", "1996-01-01"]),
        ("date", ["1995-01-01T01:00:00+02:00", "1995-06-01 23:59", "1995-12-31T23:59:59Z", "1995-12-31T23:00-02:00"]),
        ("date", ["19941231", "19950601", "19951231", "19960101"]),
        ("date", ["31/12/1994", "01/06/1995", "31/12/1995", "01/01/1996"]),
        ("date", ["12/31/1994", "6/1/1995", "12/31/1995", "1/1/1996"]),
        ("date", ["Dec 31, 1994", "1 Jun 1995", "31.12.1995", "1996/01/01"]),
        ("timestamp", ["788832000", "801964800", "820368000", "820454400"]),
    ] {
        let sandbox = dated(column, dates);
        for (rule, left) in [
            ("=1995", "x b c"),
            ("!=1995", "x a d"),
            (">=1995-06-01", "x b c d"),
            (">1995-06-01", "x c d"),
            ("<=1995-06", "x a b"),
            ("<1995-06", "x a"),
            ("<=1995", "x a b c"),
            (">19950601", "x c d"),
        ] {
            let line = format!("query g.csv nodes --json --drop-isolated --where-edges attr:{column}{rule}");
            assert_eq!(ids(&sandbox.json(&line)), left, "{dates:?} {rule}");
        }
    }
}

#[test]
fn doubtful_dates_are_never_guessed() {
    let sandbox = dated("date", ["01/02/2024", "02/01/2024", "03/03/2024", ""]);
    let rule = "nodes --json --drop-isolated --where-edges attr:date=2024-02";
    assert!(sandbox.fail("build g.csv -o doubt.gmap", 0).contains("either way round, as in `01/02/2024`"));
    assert!(sandbox.fail(&format!("query doubt.gmap {rule}"), 1).contains("--date-order"));
    assert_eq!(ids(&sandbox.json(&format!("query doubt.gmap {rule} --date-order mdy"))), "x b");
    sandbox.run("build g.csv -o sure.gmap --date-order dmy");
    assert_eq!(ids(&sandbox.json(&format!("query sure.gmap {rule}"))), "x a");
    assert!(sandbox.run("export sure.gmap -o -").contains("\"01/02/2024\""));

    let codes = dated("order_id", ["19941231", "19950601", "19951231", "19960101"]);
    assert!(codes.fail("query g.csv nodes --where-edges attr:order_id>1995-06-01", 1).contains("holds codes"));
    assert_eq!(
        ids(&codes.json("query g.csv nodes --json --drop-isolated --where-edges attr:order_id>1996")),
        "x a b c d"
    );
}

#[test]
fn a_rule_looks_into_spells() {
    let sandbox = Sandbox::with(&[("g.net", "*Vertices 3\n1 a [1-*]\n2 b [1-2,8]\n3 c [3-5]\n*Edges\n1 2\n")]);
    for (rule, left) in [("=4", "1 3"), (">5", "1 2"), ("<3", "1 2"), ("=[3-5]", "3")] {
        assert_eq!(ids(&sandbox.json(&format!("query g.net nodes --json --where attr:time{rule}"))), left, "{rule}");
    }
}

fn positions(value: &Value) -> BTreeMap<&str, (f64, f64)> {
    list(value, "nodes").iter().map(|node| (node["id"].as_str().unwrap(), xy(node))).collect()
}

#[test]
fn nothing_moves_in_a_picture_or_an_export() {
    let sandbox = Sandbox::with(&[("graph.txt", &edge_list(&scale_free(2000, 3, 1)))]);
    sandbox.run("build graph.txt -o whole.gmap");
    for command in ["export whole.gmap -o -", "render whole.gmap -o v.svg --json"] {
        let [whole, left] = ["", "--hide n0"].map(|rule| sandbox.json(&format!("{command} {rule}")));
        let [whole, left] = [&whole, &left].map(positions);
        let same =
            left.iter().filter(|(id, at)| whole.get(*id).is_some_and(|was| crate::common::distance(*was, **at) < 1e-6));
        assert!(same.count() == left.keys().filter(|id| whole.contains_key(*id)).count(), "{command}");
        assert!(whole.contains_key("n0") && !left.contains_key("n0") && left.len() + 1 >= whole.len());
    }
    assert!(sandbox.fail("render whole.gmap -o v.svg --hide n0 --select n0", 1).contains("the filter hides `n0`"));
    let [plain, with_ghost] =
        ["", "--ghost"].map(|flag| sandbox.run(&format!("render whole.gmap -o - --keep text:n19 {flag}")));
    assert!(with_ghost.len() > plain.len());
}

#[test]
fn regions_stay_and_their_counts_follow() {
    let sandbox = Sandbox::with(&[("graph.txt", &edge_list(&planted(4, 150)))]);
    sandbox.run("build graph.txt -o whole.gmap");
    let [whole, left] =
        ["", "--keep pattern:^n.$"].map(|rule| sandbox.json(&format!("query whole.gmap regions --json {rule}")));
    let column = |regions: &Value, name: &str| {
        list(regions, "regions").iter().map(|region| region[name].clone()).collect::<Vec<_>>()
    };
    assert_eq!(column(&left, "name"), column(&whole, "name"));
    let outermost = list(&left, "regions").iter().filter(|region| region["level"] == 0);
    assert_eq!(outermost.map(|region| region["size"].as_u64().unwrap()).sum::<u64>(), 10);
}

#[test]
fn a_filtered_diagram_keeps_its_boxes() {
    let sandbox = Sandbox::with(&[("g.dot", TEAM)]);
    sandbox.run("build g.dot -o g.gmap");
    let [whole, left] = ["", "--hide a --hide-edges attr:kind=loop"]
        .map(|rule| sandbox.json(&format!("render g.gmap -o v.svg --json {rule}")));
    assert_eq!((list(&left, "nodes").len(), &left["rails"]), (3, &1.into()));
    assert!(list(&left, "nodes").iter().all(|node| list(&whole, "nodes").iter().any(|old| old["box"] == node["box"])));
    assert!(
        !sandbox.text("v.svg").contains("Ada") && !sandbox.run("render g.gmap -o - --full --hide a").contains("Ada")
    );
}

#[test]
fn what_is_stored_holds_nothing_that_is_hidden() {
    let clustered = "digraph { subgraph cluster_x { label=Secret; a [note=Secret] } subgraph cluster_y { label=Open; b } a -> b [label=Secret]; b -> c }";
    // Each third node of one community has the word in its title, and so the region is named after it.
    let name =
        |node: usize| if node < 150 && node.is_multiple_of(3) { format!("Secret_{node}") } else { format!("n{node}") };
    let communities: String = planted(4, 150).into_iter().map(|(a, b)| format!("{} {}\n", name(a), name(b))).collect();
    let sandbox = Sandbox::with(&[("clustered", clustered), ("communities", &communities)]);
    for (source, rule) in [("clustered", "a"), ("communities", "text:secret")] {
        sandbox.run(&format!("build {source} -o whole.gmap"));
        sandbox.run(&format!("diff whole.gmap whole.gmap -o left.gmap --hide {rule}"));
        for command in [
            "export left.gmap -o -",
            "layout left.gmap -o - --to dot",
            &format!("export whole.gmap -o - --hide {rule}"),
        ] {
            assert!(!sandbox.run(command).to_lowercase().contains("secret"), "{source}: {command}");
        }
    }
    assert!(sandbox.run("query whole.gmap regions").to_lowercase().contains("secret"));
}

#[test]
#[ignore = "needs ../shared/graphs"]
fn a_year_of_tennis_opens_on_its_players() {
    let sandbox = Sandbox::with(&[]);
    std::fs::copy(shared_graphs().join("dated/matches.csv.gz"), sandbox.path("matches.csv.gz")).unwrap();
    sandbox.run("build matches.csv.gz -o all.gmap");
    let year = "--where-edges attr:tourney_date>=1995-01-01 --where-edges attr:tourney_date<1996-01-01";
    assert!(
        sandbox.run(&format!("query all.gmap nodes {year} --drop-isolated")).starts_with("450 nodes and 2,529 edges")
    );
    let players = sandbox.json(&format!("query all.gmap nodes {year} --drop-isolated --json"));
    // The others stay in the graph without that flag, and wait for later layers.
    let view = sandbox.json(&format!("render all.gmap -o v.svg --json {year}"));
    assert!(
        list(&view, "nodes").len() >= 40
            && list(&view, "nodes").iter().all(|node| list(&players, "nodes").contains(&node["id"]))
    );
    for player in ["Conchita Martinez", "Arantxa Sanchez Vicario"] {
        assert!(list(&view, "labels").iter().any(|label| label["id"] == player), "{player}");
    }
}
