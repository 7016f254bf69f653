"""Tables, questions, filters and diffs, beside the command and networkx."""

import networkx as nx
import pandas as pd
import pytest
from graphmaps import InputError, Map, NodeError


def ids(frame):
    return set(frame["id"].tolist())


def test_the_tables_are_those_of_the_command(example, stored_example, command, tmp_path):
    command("table", stored_example, "-o", "nodes.parquet", "--metrics", "degree", "--where", "attr:section=libs")
    command("table", stored_example, "-o", "edges.parquet", "--edges")
    ours = example.table(metrics="degree", where="attr:section=libs")
    pd.testing.assert_frame_equal(ours, pd.read_parquet(tmp_path / "nodes.parquet"))
    pd.testing.assert_frame_equal(example.edges, pd.read_parquet(tmp_path / "edges.parquet"))
    outermost = example.regions.query("level == 0").set_index("name")["size"]
    assert outermost.to_dict() == example.nodes["region"].value_counts().to_dict()


@pytest.mark.parametrize("seed", range(3))
def test_answers_agree_with_networkx(seed):
    graph = nx.relabel_nodes(nx.gnm_random_graph(40, 55, seed=seed, directed=True), lambda node: (node, "x"))
    m = Map(graph, progress=False)
    for node in list(graph)[:8]:
        assert ids(m.reach(node)) == nx.descendants(graph, node)
        assert ids(m.reach(node, "in", depth=1)) == set(graph.predecessors(node))
        assert ids(m.neighbours(node)) == set(nx.all_neighbors(graph, node))
        for goal in nx.descendants(graph, node):
            first = m.why(goal, start=node).query("path == 0")["id"].tolist()
            assert nx.is_path(graph, first) and len(first) == nx.shortest_path_length(graph, node, goal) + 1
            assert ids(m.between(node, goal)) == ({node} | ids(m.reach(node))) & ({goal} | nx.ancestors(graph, goal))
    groups = {frozenset(rows["id"]) for _, rows in m.cycles().groupby("group")}
    assert groups == {frozenset(group) for group in nx.strongly_connected_components(graph) if len(group) > 1}
    cores = m.metrics("coreness", "degree")
    assert list(cores.columns) == ["id", "label", "coreness", "degree"]
    assert dict(zip(cores["id"], cores["coreness"], strict=True)) == nx.core_number(graph.to_undirected())


def test_questions_about_packages(tmp_path):
    (tmp_path / "deps.dot").write_text(
        'digraph { 1 [label="app v1.0.0"]; 2 [label="net v1.0.0"]; 3 [label="log v0.3.0"]; 4 [label="log v0.4.0"]'
        "1 -> 2 -> 3; 1 -> 4 }"
    )
    m = Map(tmp_path / "deps.dot")
    assert m.duplicates().to_numpy().tolist() == [["log", "v0.3.0", "3"], ["log", "v0.4.0", "4"]]
    assert (ids(m.roots()), ids(m.only_through("net")), ids(m.only_through(["1"]))) == ({"1"}, {"3"}, {"2", "3", "4"})
    assert m.why("log@v0.3.0")[["path", "step", "id"]].to_numpy().tolist() == [[0, 0, "1"], [0, 1, "2"], [0, 2, "3"]]
    with pytest.raises(NodeError, match="^the graph has no node with the id `log`, and 2 have that name"):
        m.why("log")


def test_nodes_can_be_named_in_many_ways():
    graph = nx.path_graph([7, 8, 9])
    m = Map(graph.edges)
    mask = m.nodes["id"] > 7
    for nodes in ([8, 9], mask, mask.to_numpy(), m.nodes[mask], m.nodes["id"][1:], graph.subgraph([8, 9]).nodes):
        m.select(nodes)
        assert ids(m.selection) == {8, 9}
    with pytest.raises(InputError, match="in that order"):
        m.select(mask[::-1])


def test_an_unknown_node_gets_a_suggestion(example):
    with pytest.raises(KeyError, match="did you mean `libc6`"):
        example.select(["python3", "libc7"])
    assert example.selection.empty


def test_a_filter_moves_nothing_and_keeps_the_ids():
    m = Map(nx.karate_club_graph(), progress=False)
    before = m.nodes.set_index("id")
    officers = before[before["club"] == "Officer"]
    for part in (m.filter(where="attr:club=Officer"), m.filter(officers.reset_index()), m.filter(officers.index)):
        after = part.nodes.set_index("id")
        assert (list(after.columns), list(after.index)) == (list(before.columns), list(officers.index))
        assert after[["x", "y"]].to_numpy() == pytest.approx(officers[["x", "y"]].to_numpy(), abs=1e-3)
    assert ids(m.filter([0, 1, 16], hide="id:1", drop_isolated=False).nodes) == {0, 16}
    with pytest.raises(InputError, match="would leave no node"):
        m.filter(where="attr:club=Chess")
    with pytest.raises(TypeError, match="wher"):
        m.filter(wher="attr:club=Officer")


def test_a_diff(tmp_path):
    old = nx.DiGraph([(1, 2), (2, 3)])
    new = nx.DiGraph([(1, 2), (2, (4, 4))])
    new.nodes[1]["team"] = "ops"
    m = Map(old)
    for diff in (m.diff(new), m.diff(Map(new))):
        assert diff.nodes[["change", "id"]].to_numpy().tolist() == [["added", (4, 4)], ["removed", 3], ["changed", 1]]
        assert diff.edges.iloc[:, :3].to_numpy().tolist() == [["added", 2, (4, 4)], ["removed", 2, 3]]
        assert diff and "1 added" in diff.summary
        assert ids(diff.map.nodes) == {1, 2, 3, (4, 4)}
    assert not m.diff(old)


def test_like_keeps_the_places():
    graph = nx.les_miserables_graph()
    first = Map(graph)
    graph.add_edge("Valjean", "Hugo")
    assert Map(graph, like=first, seed=5).nodes[["x", "y"]][:-1].to_numpy() == pytest.approx(
        first.nodes[["x", "y"]].to_numpy(), abs=1e-3
    )
