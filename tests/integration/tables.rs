//! Text in rows and columns is read as what it is, or gets a message that says why not.

use graphmaps::Format;

use crate::common::*;

fn notes(text: &str) -> String {
    let (graph, notes) = try_read("input", text, |_| {});
    graph.unwrap();
    notes
}

#[test]
fn each_format_is_known_by_its_extension_and_by_its_content() {
    for (name, nodes, expected, is_directed) in [
        ("sif-middle-column-is-relation.sif", 4, "geneA>geneB geneB>geneC geneC>geneD geneA>geneD", true),
        ("igraph-lgl-weighted.lgl", 4, "ash>birch ash>cedar birch>cedar birch>damson", false),
        ("trivial-graph-format.tgf", 3, "ash>birch birch>cedar", true),
        ("gephi-gdf.gdf", 3, "ash>birch birch>cedar", false),
        ("ragged-adjacency-list.csv", 5, "ash>birch ash>cedar ash>damson birch>cedar cedar>damson cedar>elm", true),
        ("boolean-matrix.csv", 3, "a.js>b.js a.js>c.js b.js>c.js", true),
        ("rectangular-incidence-matrix.csv", 8, "ash>u1 ash>u2 birch>u2 birch>u3 cedar>u3 cedar>u4 cedar>u5", true),
        ("networkx-tuple-ids.edgelist", 4, "(0, 0)>(0, 1) (0, 0)>(1, 0) (0, 1)>(1, 1) (1, 0)>(1, 1)", true),
        ("r-write-table-rownames.txt", 3, "ash>birch ash>cedar birch>cedar", true),
        ("header-behind-hash.tsv", 3, "ash>birch birch>cedar", true),
        ("neo4j-apoc-all.csv", 3, "ash>hill birch>hill", true),
    ] {
        let graph = read_input(name);
        assert_eq!((graph.node_count(), edges(&graph).as_str(), graph.is_directed()), (nodes, expected, is_directed));
        assert_eq!(read(std::fs::read(input(name)).unwrap()), graph, "{name}");
    }
    assert_eq!(edge_values(&read_input("sif-middle-column-is-relation.sif"), "interaction"), "pp pp pd pd");
    assert_eq!(edge_values(&read_input("igraph-lgl-weighted.lgl"), "weight"), "1 2 1 3");
    assert!(try_input("ragged-adjacency-list.csv", |_| {}).1.contains("adjacency list"));
}

#[test]
fn headings_for_groups_of_columns_are_not_the_header() {
    for text in [
        ",,Looks,\nVertex 1,Vertex 2,Color,Weight\na,b,,1\nb,c,red,2\n",
        "Players,,Result,\nwinner,loser,surface,Weight\na,b,clay,1\nb,c,grass,2\n",
    ] {
        let graph = read(text);
        assert_eq!([edges(&graph), edge_values(&graph, "Weight")], ["a>b b>c", "1 2"]);
        assert!(notes(text).contains("above line 2 were skipped as a title"));
    }
    // A node without an edge has gaps too.
    let graph = read("lone,,clay,\na,b,clay,1\nb,c,grass,2\n");
    assert_eq!((edges(&graph).as_str(), graph.node_count()), ("a>b b>c", 4));
}

#[test]
fn the_ends_are_found_in_every_shape_of_table() {
    for (text, expected) in [
        // SIF and other triples.
        ("a pp b c\nb pd c\nlone\n", "a>b a>c b>c"),
        ("gene A\tbinds\tgene B\ngene B\tactivates\tgene C\n", "gene A>gene B gene B>gene C"),
        ("a,knows,b\nb,likes,c\n", "a>b b>c"),
        ("a\tpp\tb\t0.5\nb\tpp\tc\t0.7\n", "a>b b>c"),
        ("subject,predicate,object\na,k,b\n", "a>b"),
        ("head\trelation\ttail\na\tk\tb\n", "a>b"),
        ("gene1,type,gene2,score\nA,pp,B,1\nC,pd,D,2\n", "A>B C>D"),
        ("1 101 5\n2 102 1\n", "1>101 2>102"),
        // Lists of neighbours.
        (
            "ash birch cedar damson\nbirch cedar\ncedar damson elm\n",
            "ash>birch ash>cedar ash>damson birch>cedar cedar>damson cedar>elm",
        ),
        ("1 2 3 4\n2 3\n3 4 5\n", "1>2 1>3 1>4 2>3 3>4 3>5"),
        ("a,b,c,,\nb,c,,,\n", "a>b a>c b>c"),
        ("a: b c\nb: c\nc:\n", "a>b a>c b>c"),
        ("a: b, c\nc: b, d\n", "a>b a>c c>b c>d"),
        ("Up: Part 1,x\nUp: Part 2,y\n", "Up: Part 1>x Up: Part 2>y"),
        ("# 0\n1\n2\n# 1\n2\n", "0>1 0>2 1>2"),
        ("# part1\n1 2\n# part2\n3 4\n", "1>2 3>4"),
        ("1 Old Town\n2 harbour\n#\n1 2 leads to\n", "Old Town>harbour"),
        ("a b\nb c\n#\nc d\n", "a>b b>c c>d"),
        // Matrices, and what only looks like one.
        ("name,a,b\na,0,2.5\nb,1,0\n", "a>b b>a"),
        (";a;b;c\na;;x;\nb;;;x\nc;;;\n", "a>b b>c"),
        ("a b c\na 0 1 0\nb 0 0 1\nc 0 0 0\n", "a>b b>c"),
        ("a,b,c\n0,1,0\n0,0,1\n0,0,0\n", "a>b b>c"),
        (",0,1,2\n0,0,1,0\n1,0,0,1\n2,0,0,0\n", "0>1 1>2"),
        ("\"\",\"V1\",\"V2\",\"V3\"\n\"1\",0,1,0\n\"2\",0,0,1\n\"3\",0,0,0\n", "1>2 2>3"),
        ("species,s1,s2,s3\nash,1,0,0\nbirch,0,4,1\n", "ash>s1 birch>s2 birch>s3"),
        (",0,1\n0,0,1\n1,0,2\n2,1,2\n", "0>1 0>2 1>2"),
        ("u,v,w\n0,1,0\n1,2,0\n2,0,1\n", "0>1 1>2 2>0"),
        ("user,item,a,b\nann,7,0,0\nbob,8,0,1\n", "ann>7 bob>8"),
        (",A,B\na,0,1\nb,0,0\n", "a>b"),
        // Brackets and arrows.
        ("<b>a</b>\tb\n", "<b>a</b>>b"),
        ("('a', 1) ('b', 2) {'weight': 1, 'k': 'x y'}\n", "('a', 1)>('b', 2)"),
        ("f(int, int) g()\ng() h(a, b)\n", "f(int, int)>g() g()>h(a, b)"),
        (":(,:)\n:),x\n", ":(>:) :)>x"),
        ("a <- b\n", "b>a"),
        ("<http://a/> <http://b/>\n", "<http://a/>><http://b/>"),
        // Headers.
        ("\"V1\" \"V2\"\n\"1\" 5 7\n\"2\" 5 9\n", "5>7 5>9"),
        ("from\tto\tw\ne1\ta\tb\t1\ne2\tb\tc\t2\n", "a>b b>c"),
        ("# made by Ann, in May\na,b\n", "a>b"),
        (":START_ID(P),since:int,:END_ID(P),:TYPE\n1,2020,2,K\n", "1>2"),
        ("```\n| source | target |\n|---|---|\n| a | b |\n```\n", "a>b"),
    ] {
        assert_eq!(edges(&read(text)), expected, "{text}");
    }
    let bare = try_read("input", "0 2 0\n0 0 1\n0 0 0\n", |options| options.format = Some(Format::Matrix)).0.unwrap();
    assert_eq!((edges(&bare).as_str(), edge_values(&bare, "weight").as_str()), ("1>2 2>3", "2 1"));
}

#[test]
fn no_column_is_dropped() {
    let from_r = read_input("r-write-table-rownames.txt");
    assert_eq!([edge_values(&from_r, "weight"), edge_values(&from_r, "column1")], ["2 1 4", "1 2 3"]);
    let hashed = read_input("header-behind-hash.tsv");
    assert_eq!([edge_values(&hashed, "node1_internal_id"), edge_values(&hashed, "weight")], ["3001 3002", "- -"]);
    assert_eq!(edge_values(&read("#boss,worker,years\nann,bob,3\n"), "years"), "3");
    let columns = Some(["2".to_owned(), "4".to_owned()]);
    let chosen = try_input("headerless-columns-drop-earlier.csv", |options| options.columns = columns).0.unwrap();
    assert_eq!(
        [edge_values(&chosen, "column1"), edge_values(&chosen, "column3")],
        ["redair blueair redair", "x1 x2 x3"]
    );
    let twice = read("source,target,x,x\na,b,1,2\n");
    assert_eq!([edge_values(&twice, "x"), edge_values(&twice, "x_4")], ["1", "2"]);
    let mixed = read("_id,name,_start,_end,name\n0,ash,,,\n1,elm,,,\n,,0,1,near\n");
    assert_eq!([edges(&mixed), edge_values(&mixed, "name")], ["ash>elm", "near"]);

    let nodes = Some(input("typed-header-nodes.csv"));
    let towns = try_input("typed-header-edges.csv", |options| options.node_table = nodes).0.unwrap();
    assert_eq!([edges(&towns), edge_values(&towns, "~label")], ["Northby>Midby Midby>Southby", "road road"]);
    let ys: Vec<f64> = towns.nodes().map(|node| towns.position(node).unwrap().y).collect();
    assert!(ys[0] > ys[1] && ys[1] > ys[2]);
}

#[test]
fn gdf_has_quotes_types_defaults_and_colours() {
    let graph = read(
        "nodedef> name,label VARCHAR,color VARCHAR,kind VARCHAR default 'x y'\ns1,'Site, one','114,116,177'\n\
         s2,'it''s',,z\nedgedef> node1,node2,directed BOOLEAN,weight DOUBLE\ns1,s2,true,2\n",
    );
    assert_eq!(
        [edges(&graph), node_values(&graph, "kind"), edge_values(&graph, "weight")],
        ["Site, one>it's", "x y z", "2"]
    );
    assert_eq!((graph.color(graph.find("s1").unwrap()), graph.is_directed()), (Some([114, 116, 177]), true));
}

#[test]
fn a_doubtful_reading_names_its_cause_and_the_flag() {
    for (text, note) in [
        (
            "hub binds a\nhub binds b\nhub binds c\n",
            "few values (1); if the ends are other columns, name them as in --columns 1,3",
        ),
        ("red,AAA,x1,BBB\nblue,BBB,x2,CCC\nred,CCC,x3,AAA\n", "--columns 2,4"),
        (":START_ID(Person),:END_ID(Film)\n1,1\n", "two kinds but share ids"),
        ("source,target,weight\na,b,1\n,,1\n", "1 of its rows have neither end"),
        ("id,source,target\ne1,a,b\nTotal,,\n", "a node without an edge: `Total`"),
        ("1 2 5\n2 3\n3 1 2\n", "from 2 to 3 cells"),
        ("a,b,c\nb,c,a\nc,a,b\n", "--format adjlist"),
    ] {
        assert!(notes(text).contains(note), "{text}: {}", notes(text));
    }
    for plain in [
        "a,b,1.5\nb,c\n",
        "1 2 3\n2 3 1\n3 4 2\n1 4 1\n",
        "a b calls\nb c imports\n",
        "ann,tea,3\nann,jam,1\nbob,tea,2\n",
    ] {
        assert_eq!(notes(plain), "", "{plain}");
    }
}

#[test]
fn what_cannot_be_known_is_refused_with_its_cause() {
    let large_tgf: String = (0..30_000).map(|node| format!("{node} name{node}\n")).collect::<String>() + "#\n1 2\n";
    for (text, cause) in [
        (
            "Old Town harbour {}\nNew Town harbour {}\n",
            "where the first ends cannot be known; write the file with tabs",
        ),
        ("a b {}\nNew Town b {}\n", "input:2:1: the ids in this row hold spaces"),
        ("New York Los Angeles\nLos Angeles Boston\nBoston Salem\n", "put quotes round ids that hold spaces"),
        ("(0, 0),(0, 1)\n", "opens a bracket"),
        ("a -> b -> c\n", "one edge on each line"),
        ("New York -> Boston\nSan Diego -> Boston\n", "one edge on each line"),
        ("source,target\na,b,1\nb,c,2\n", "this row has 3 cells"),
        (&large_tgf, "--format tgf"),
    ] {
        assert!(refusal(text).contains(cause), "{}", refusal(text));
    }
}

#[test]
fn a_format_that_is_not_read_is_refused_by_its_name() {
    for (text, name) in [
        ("graph LR\n  app --> core\n", "Mermaid"),
        ("graph LR\n A{x} --> B\n", "Mermaid"),
        ("---\ntitle: T\n---\nflowchart TD\n A[x] --> B\n", "Mermaid"),
        ("graph\n A[x] --> B\n", "Mermaid"),
        ("a -> b: calls\nb -> c\n", "D2"),
        ("x: {\n a -> b\n}\n", "D2"),
        ("@startuml\na --> b\n@enduml\n", "PlantUML"),
        ("<graph xmlns=\"http://www.cs.rpi.edu/XGMML\"><node id=\"1\"/></graph>", "XGMML"),
        ("PK\x03\x04 xl/workbook.xml", "workbook is damaged"),
        ("c x\np edge 2 1\ne 1 2\n", "DIMACS"),
        ("<http://a/> <http://p> <http://b/> .\n", "RDF"),
        ("dl n=3\ndata:\n1 2\n", "UCINET"),
        ("a:\n  - b\n", "YAML"),
        ("app v1\n├── log v2\n└── net v3\n", "a tree drawn in text"),
        ("a -> b;\nb -> c;\n", "DOT without its heading"),
        ("0 1\n1 {'weight': 4}\n", "multiline adjacency list"),
    ] {
        assert!(refusal(text).contains(name), "{}", refusal(text));
    }
    assert!(try_read("x.d2", "a -> b\n", |_| {}).0.unwrap_err().contains("D2"));
    assert_eq!(edges(&read("graph LR\n{ a -- b }")), "a>b");
    assert_eq!(edges(&read("source,target,label\na,b,a -> b: x\n")), "a>b");
}
