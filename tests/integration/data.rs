//! Tables, styles, and pictures with a title and a legend.

use std::process::Command;

use serde_json::Value;

use crate::common::{Sandbox, boxes_overlap, edge_list, list, numbers, scale_free, shared_graphs};

const TEAM: &str = r#"digraph {
    ann [label="=Ann" wins=9 born="1990-05-01" zip="007" rank=captain]; bea [wins=12 pro=yes]; cat [wins=3 pro=no]; lone
    ann -> bea [court=clay sets=2]; ann -> bea [court=grass sets=3]; bea -> cat [court=clay sets=2]
}"#;

/// The first `columns` of each line.
fn cut(csv: &str, columns: usize) -> Vec<String> {
    csv.lines().map(|line| line.split(',').take(columns).collect::<Vec<_>>().join(",")).collect()
}

#[test]
fn a_table_has_a_row_for_each_node_or_edge_that_is_left() {
    let sandbox = Sandbox::with(&[("g.dot", TEAM)]);
    let table = sandbox.run("table g.dot -o - --metrics degree --sort wins");
    assert_eq!(table.lines().next(), Some("id,label,wins,born,zip,attr:rank,pro,rank,region,x,y,degree"));
    assert_eq!(cut(&table, 3)[1..], ["bea,bea,12", "ann,'=Ann,9", "cat,cat,3", "lone,lone,"]);

    sandbox.run("build g.dot -o g.gmap");
    let clay = sandbox.run("table g.gmap -o - --where-edges attr:court=clay --drop-isolated --sort degree --ascending");
    assert_eq!(cut(&clay, 1), ["id", "ann", "cat", "bea"]);
    assert!(clay.ends_with(",2\n"), "a metric counts what is left: {clay}");
    for source in ["g.dot", "g.gmap"] {
        let edges = sandbox.run(&format!("table {source} -o - --edges --hide cat --sort sets"));
        assert_eq!(edges, "source,target,court,sets\nann,bea,grass,3\nann,bea,clay,2\n");
    }
    assert!(sandbox.fail("table g.dot -o - --sort court", 1).contains("that is a column of the edges"));
    assert!(sandbox.fail("table g.dot -o - --metrics wns", 1).contains("`wns` is no metric"));
}

#[test]
fn columns_keep_their_order_though_the_first_row_has_gaps() {
    let sandbox = Sandbox::with(&[("e.csv", "from,to,p,q\na,b,,1\nb,a,2,3\n"), ("n.csv", "id,r,s\na,,4\nb,5,6\n")]);
    assert_eq!(sandbox.run("table e.csv -o - --edges"), "source,target,p,q\na,b,,1\nb,a,2,3\n");
    assert_eq!(cut(&sandbox.run("table e.csv --nodes n.csv -o -"), 4)[0], "id,label,r,s");
}

#[test]
fn tables_in_parquet_open_as_the_same_graph() {
    let sandbox = Sandbox::with(&[("g.dot", TEAM)]);
    sandbox.run("table g.dot -o edges.parquet --edges");
    sandbox.run("table g.dot -o nodes.parquet");
    let again = "edges.parquet --nodes nodes.parquet";
    assert_eq!(sandbox.run(&format!("table {again} -o - --edges")), sandbox.run("table g.dot -o - --edges"));
    assert_eq!(
        cut(&sandbox.run(&format!("table {again} -o -")), 8)[1..3],
        ["ann,'=Ann,9,1990-05-01,007,captain,,3", "bea,bea,12,,,,true,1"]
    );
}

#[test]
fn a_name_that_ends_as_another_formats_is_refused_before_the_source_is_read() {
    let sandbox = Sandbox::with(&[("g.dot", TEAM)]);
    for line in
        ["export -o x.gexf", "export -o x.graphml.gz", "build -o x.dot", "metrics -o x.parquet", "table -o x.xlsx"]
    {
        let message = sandbox.fail(&format!("{line} missing.dot"), 1);
        assert!(message.contains("this cannot be written as"), "{message}");
    }
    assert!(sandbox.fail("publish missing.dot -o x.gexf", 1).contains("must end in .html"));
    for line in ["export -o x.txt", "export -o x.out", "build -o map", "publish -o example.net", "metrics -o x.tsv"] {
        sandbox.run(&format!("{line} g.dot"));
    }
    assert!(sandbox.text("x.tsv").starts_with("id\tdegree\t"));
}

/// A map whose least important nodes have the most `wins`.
fn club() -> Sandbox {
    let edges = scale_free(1500, 2, 4);
    let with_columns = |(line, turn): (&str, usize)| {
        format!("{},{},{}\n", line.replace(' ', ","), ["clay", "grass"][turn % 2], turn % 9)
    };
    let edges: String = edge_list(&edges).lines().zip(0..).map(with_columns).collect();
    let nodes: String = (0..1500).map(|node| format!("n{node},{},club {node}\n", 1_000_000 / (1520 - node))).collect();
    let sandbox = Sandbox::with(&[
        ("e.csv", &format!("source,target,court,sets\n{edges}")),
        ("n.csv", &format!("id,wins,club\n{nodes}")),
    ]);
    sandbox.run("build e.csv --nodes n.csv -o g.gmap");
    sandbox
}

fn radius(picture: &Value, id: &str) -> Option<f64> {
    list(picture, "nodes").iter().find(|node| node["id"] == id)?["radius"].as_f64()
}

#[test]
fn columns_give_sizes_labels_colours_and_widths() {
    let sandbox = club();
    assert_eq!(radius(&sandbox.json("render g.gmap -o x.svg --json"), "n1499"), None);
    let sized = sandbox.json("render g.gmap -o x.svg --json --size-by wins --label-by club");
    let shown: Vec<(f64, f64)> = (1480..1500)
        .filter_map(|node| Some((radius(&sized, &format!("n{node}"))?, 1e6 / f64::from(1520 - node))))
        .collect();
    assert!(shown.len() >= 17 && radius(&sized, "n1499").is_some(), "{shown:?}");
    let area_per_win = |&(radius, wins): &(f64, f64)| radius * radius / wins;
    assert!(shown.iter().all(|dot| (area_per_win(dot) / area_per_win(&shown[0]) - 1.0).abs() < 0.001), "{shown:?}");
    assert!(list(&sized, "labels").iter().any(|label| label["text"] == "club 1499"));

    sandbox.run("render g.gmap -o x.svg --edge-color edge:court --width-by sets");
    let svg = sandbox.text("x.svg");
    let lines = |color: &str| svg.lines().filter(|line| line.contains(&format!(r#"stroke="{color}""#))).count();
    assert!(lines("#0072b2") > 50 && lines("#e69f00") > 50 && svg.contains(r#"stroke-width="7.00""#));
    sandbox.run("render g.gmap -o x.svg --whole --edge-color edge:court --legend");
    assert!(sandbox.text("x.svg").contains(">grass<"));
    sandbox.run("publish g.gmap -o site --size-by degree --label-by club --edge-color edge:court --width-by sets");
}

#[test]
fn a_column_that_cannot_serve_gets_a_message() {
    let sandbox = Sandbox::with(&[("g.dot", TEAM)]);
    for (flags, message) in [
        ("--size-by pro", "cannot size dots by `pro`: it holds no numbers, but text such as `yes`"),
        ("--size-by wns", "no node has the attribute `wns`; try wins, born"),
        ("--size-by length", "that is a column of the edges"),
        ("--width-by court", "cannot widen edges by `court`"),
        ("--edge-color edge:surface", "no edge has the attribute `surface`"),
        ("--whole --edge-color node:pro", "cannot measure edges by `pro`"),
    ] {
        let found = sandbox.fail(&format!("render g.dot -o x.svg {flags}"), 1);
        assert!(found.contains(message), "{found}");
    }
}

#[test]
fn a_title_and_a_legend_are_real_text_beside_the_map() {
    let sandbox = club();
    let flags = "--size-by wins --color degree --palette magma --color-range 2,50 --edge-color edge:court --legend --title Clubs&<co>";
    let picture = sandbox.json(&format!("render g.gmap -o x.svg --json --size 900x600 --zoom 3 {flags}"));
    assert_eq!(numbers(&picture["size"]), [900.0, 600.0]);
    let margins = [[0.0, 0.0, 900.0, 50.0], [680.0, 0.0, 900.0, 600.0]];
    let labels = list(&picture, "labels");
    assert!(
        labels.len() > 5
            && labels.iter().all(|label| margins.iter().all(|margin| !boxes_overlap(&numbers(&label["box"]), margin)))
    );

    sandbox.run(&format!("render g.gmap -o x.pdf --size 900x600 --zoom 3 {flags}"));
    let extracted =
        Command::new("pdftotext").arg(sandbox.path("x.pdf")).arg("-").output().expect("poppler is installed");
    assert_eq!(String::from_utf8_lossy(&extracted.stderr), "");
    let in_svg = html_escape::decode_html_entities(&sandbox.text("x.svg")).into_owned();
    for text in [String::from_utf8(extracted.stdout).unwrap(), in_svg] {
        let own = labels[0]["text"].as_str().unwrap();
        for wanted in ["Clubs&<co>", "Size by wins", "Nodes by degree", "≥ 50", "Edges by court", "clay", own] {
            assert!(text.contains(wanted), "{wanted}");
        }
    }
}

#[test]
#[ignore = "needs ../shared/graphs"]
fn the_tennis_players_with_most_wins_lead_the_table_and_the_map() {
    let sandbox = Sandbox::with(&[]);
    let [matches, players] = ["matches", "players"].map(|name| shared_graphs().join(format!("dated/{name}.csv.gz")));
    sandbox.run(&format!("build {} --nodes {} -o g.gmap", matches.display(), players.display()));
    let top = cut(&sandbox.run("table g.gmap -o - --sort wins"), 1);
    assert_eq!(top[1..4], ["Martina Navratilova", "Chris Evert", "Virginia Wade"]);
    let picture = sandbox.json("render g.gmap -o x.svg --json --size-by wins");
    assert!(top[1..11].iter().all(|id| radius(&picture, id).is_some()));
}

#[test]
fn the_palette_identity_takes_colours_as_they_are() {
    let sandbox = Sandbox::with(&[("g.dot", r##"graph { a [ink="#1b9e77" kind=ash]; a -- b }"##)]);
    assert!(sandbox.run("render g.dot -o - --color attr:ink --palette identity").contains("#1b9e77"));
    assert!(sandbox.fail("render g.dot -o - --color attr:kind --palette identity", 1).contains("`kind` has `ash`"));
    assert!(sandbox.fail("render g.dot -o - --edge-palette identity", 1).contains("only for nodes"));
}
