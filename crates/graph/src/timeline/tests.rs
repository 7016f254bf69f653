use super::*;
use crate::{Progress, ReadOptions};

fn read(text: &str) -> Graph {
    Graph::read_from(text.as_bytes(), "graph", &ReadOptions::default(), &Progress::default()).unwrap()
}

/// For each of the usual bins: its text, its count, and the nodes and the number of edges in it.
fn steps(graph: &Graph) -> Vec<String> {
    let timeline = &Timeline::all(graph)[0];
    let all = timeline.bins(graph);
    let bins = Bins::usual(&all).unwrap();
    let counts = timeline.histogram(bins, graph, &Visible::all(graph));
    let step = |bin: usize| {
        let left = timeline.during(&bins.range(bin..bin + 1), graph, &Visible::all(graph));
        let ids: String = left.nodes().map(|node| graph.title(node)).collect();
        format!("{}: {} {ids} {}", bins.text(bin..bin + 1), counts[bin], left.edge_count())
    };
    (0..bins.len()).map(step).collect()
}

#[test]
fn a_node_without_a_date_is_there_when_it_has_an_edge() {
    let graph = read("source,target,year\na,b,1994\nb,c,1996\nc,a,1996\nd,a,\n");
    assert_eq!(steps(&graph), ["1994: 1 ab 1", "1995: 0  0", "1996: 2 abc 2"]);
    let graph = read("digraph { a [year=2001]; b [year=2002]; lone; a -> b; c -> b }");
    assert_eq!(steps(&graph), ["2001: 1 a 0", "2002: 1 bc 1"]);
}

#[test]
fn two_columns_make_intervals() {
    let graph = read("source,target,start_date,end_date\na,b,2020-01,2020-02\nb,c,2020-02,\nc,d,,2020-03\n");
    assert_eq!(Timeline::all(&graph).len(), 1);
    assert_eq!(steps(&graph), ["2020-01: 2 abcd 2", "2020-02: 3 abcd 3", "2020-03: 2 bcd 2"]);
}

#[test]
fn gexf_has_intervals_spells_and_changing_values() {
    let graph = read(
        r#"<gexf><graph mode="dynamic" timeformat="date">
        <attributes class="node" mode="dynamic"><attribute id="0" title="price" type="float"/></attributes>
        <nodes>
          <node id="a" start="2009-03-01"><attvalues>
            <attvalue for="0" value="2" end="2009-03-02"/><attvalue for="0" value="3" startopen="2009-03-02"/>
          </attvalues></node>
          <node id="b"><spells><spell end="2009-03-02"/><spell start="2009-03-04" end="2009-03-04"/></spells></node>
          <node id="c" timestamps="&lt;[2009-03-01, 2009-03-03]&gt;"/>
        </nodes>
        <edges><edge source="a" target="b" start="2009-03-02" endopen="2009-03-04"/><edge source="a" target="c"/></edges>
        </graph></gexf>"#,
    );
    assert_eq!(Timeline::all(&graph).len(), 1);
    assert_eq!(
        steps(&graph),
        ["2009-03-01: 0 abc 1", "2009-03-02: 1 ab 1", "2009-03-03: 1 ac 1", "2009-03-04: 0 ab 0"]
    );
    let prices = "<[-Infinity, 2009-03-02, 2]; (2009-03-02, Infinity, 3]>";
    assert_eq!(graph.node_attributes.get(0, "price_over_time"), Some(prices));
}

#[test]
fn a_gexf_node_may_be_listed_for_each_of_its_times() {
    let graph = read(r#"<gexf><graph><node id="a" start="1" end="1"/><node id="a" start="3"/></graph></gexf>"#);
    assert_eq!(steps(&graph), ["1: 1 a 0", "2: 0  0", "3: 1 a 0"]);
}

#[test]
fn pajek_counts_in_steps() {
    let graph = read("*Vertices 3\n1 a [1-*]\n2 b [1-2,4]\n3 c [3]\n*Edges\n1 2 1 [2,4]\n1 3 1 [3]\n");
    assert_eq!(steps(&graph), ["1: 0 ab 0", "2: 1 ab 1", "3: 1 ac 1", "4: 1 ab 1"]);
}

#[test]
fn odd_times_get_bins_or_none() {
    let count = |first: &str, last: &str| {
        let graph = read(&format!(r#"<gexf><graph><node id="a" start="{first}" end="{last}"/></graph></gexf>"#));
        Bins::usual(&Timeline::all(&graph)[0].bins(&graph)).map(Bins::len)
    };
    assert_eq!(count("0.29", "0.57"), Some(29));
    assert_eq!(count("1000-01-01", "2200-01-01"), Some(121));
    assert_eq!([count("5", "5"), count("-1e300", "1e300")], [None; 2]);
}
