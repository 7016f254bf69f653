"""Each kind of graph arrives whole, and its ids come back as they went in."""

import datetime
import decimal
import uuid

import graphmaps
import igraph
import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
import scipy.sparse
from graphmaps import InputError, Map

TABLES = {
    "pandas": pd.DataFrame,
    "pandas of objects": lambda columns: pd.DataFrame(columns, dtype=object),
    "pandas with nulls": lambda columns: pd.DataFrame(columns, dtype=object).convert_dtypes(),
    "pandas on Arrow": lambda columns: pa.table(columns).to_pandas(types_mapper=pd.ArrowDtype),
    "pandas of categories": lambda columns: pd.DataFrame(columns, dtype=object).astype("category"),
    "polars": pl.DataFrame,
    "lazy polars": pl.LazyFrame,
    "Arrow": pa.table,
    "Arrow in batches": lambda columns: pa.RecordBatchReader.from_batches(
        pa.table(columns).schema, pa.table(columns).to_batches(max_chunksize=1)
    ),
    "dict": dict,
}


def pairs(m):
    return list(zip(m.edges["source"].tolist(), m.edges["target"].tolist(), strict=True))


def typed(values):
    return [(type(value), value) for value in values]


@pytest.mark.parametrize("make", TABLES.values(), ids=TABLES)
@pytest.mark.parametrize("ids", [["a", "é", "007"], [10, -3, 2**62]], ids=["texts", "integers"])
def test_a_table_keeps_its_ids_and_types(make, ids):
    a, b, c = ids
    days = [datetime.datetime(1969, 7, 20), None, datetime.datetime(2024, 2, 29)]
    edges = {"n": [1, 2, 3], "to": [b, c, a], "from": [a, b, c], "share": [0.1, None, 2.5], "day": days}
    nodes = {"code": ["01", None, "03"], "key": [c, b, a], "is_old": [True, False, None]}
    m = Map(make(edges), make(nodes), frames="dict", progress=False)
    assert m.edges == {"source": [a, b, c], "target": [b, c, a], "n": [1, 2, 3], "share": [0.1, None, 2.5], "day": days}
    assert typed(m.nodes["id"]) == typed([c, b, a])
    assert (m.nodes["code"], m.nodes["is_old"]) == (nodes["code"], nodes["is_old"])


ODD_IDS = [
    [(0, 1), (1, 0), (1, ("a", 2))],
    [1, "1", 1.5],
    [2**70, -(2**70), 0],
    [frozenset({1}), uuid.UUID(int=7), datetime.date(2020, 1, 2)],
    [True, False, "true"],
    [0.1, 1e21, 2.0],
    ["", " a", "a\0b"],
    ["\udcff", "\\udcff", b"a"],
]


@pytest.mark.parametrize("ids", ODD_IDS, ids=ascii)
@pytest.mark.parametrize("kind", ["networkx", "pairs", "pandas"])
def test_any_key_of_a_dict_is_an_id(kind, ids):
    edges = [(ids[0], ids[1]), (ids[1], ids[2])]
    graph = {"networkx": nx.DiGraph, "pairs": list, "pandas": lambda rows: pd.DataFrame(rows, dtype=object)}[kind]
    m = Map(graph(edges), frames="dict", progress=False)
    assert typed(m.nodes["id"]) == typed(ids)
    for node in ids:
        m.select(node)
        assert typed(m.selection["id"]) == typed([node])
    assert m.reach(ids[0])["id"] == ids[1:]


def test_pandas_gives_back_tuples_and_mixed_ids():
    grid = nx.grid_2d_graph(3, 3)
    assert Map(grid).nodes["id"].tolist() == list(grid)
    assert typed(Map([(1, 2.5), (2.5, "x")]).nodes["id"].tolist()) == typed([1, 2.5, "x"])


@pytest.mark.parametrize("make", [pd.DataFrame, pl.DataFrame, pa.table])
def test_hashes_of_64_bits_stay_integers(make):
    hashes = np.array([2**64 - 1, 2**63, 5], dtype="uint64")
    assert pairs(Map(make({"source": hashes[:2], "target": hashes[1:]}))) == [(2**64 - 1, 2**63), (2**63, 5)]


def test_a_column_of_integers_with_a_gap_joins_one_without():
    m = Map(pd.DataFrame({"source": [1, 2, 3, None], "target": [2, 3, None, None], "n": [7, 8, 9, 10]}), progress=False)
    assert (pairs(m), m.edges["n"].tolist(), len(m.nodes)) == ([(1, 2), (2, 3)], [7, 8], 3)
    assert any("lack an end" in note for note in m.notes) and any("neither end" in note for note in m.notes)
    listed = Map(pd.DataFrame({"source": [1, 2], "target": [3, None]}), pd.DataFrame({"id": [2, 1]}), progress=False)
    assert typed(listed.nodes["id"].tolist()) == typed([2, 1, 3])


def test_rarer_types_are_attributes_too():
    noon = datetime.datetime(2020, 1, 1, 12, tzinfo=datetime.timezone(datetime.timedelta(hours=2)))
    columns = {
        "source": ["a"],
        "target": ["b"],
        "narrow": np.array([0.1], dtype="float32"),
        "price": [decimal.Decimal("1.50")],
        "when": [noon],
        "tags": [[1, 2]],
        "nothing": [None],
    }
    for make in (pd.DataFrame, pl.DataFrame, pa.table):
        edges = Map(make(columns), frames="dict").edges
        row = [edges[name][0] for name in ("narrow", "price", "when", "tags")]
        assert row == [0.1, 1.5, datetime.datetime(2020, 1, 1, 10), "[1, 2]"], make


def test_the_ends_and_the_ids_are_found_or_named():
    matches = pd.DataFrame({"year": [1, 2], "winner": [20, 21], "loser": [21, 22]})
    players = pd.DataFrame({"age": [20, 30, 31], "who": [22, 21, 20], "name": ["Cy", "Bo", "Al"]})
    for nodes in (players, players.set_index("who"), players.set_index("who").rename_axis(None)):
        m = Map(matches, nodes, source="winner", target="loser")
        assert m.nodes[["id", "label", "age"]].to_numpy().tolist() == [[22, "Cy", 20], [21, "Bo", 30], [20, "Al", 31]]
    assert Map(matches, players, source="winner", target="loser", id="age").nodes["id"].tolist() == [20, 30, 31, 21, 22]
    assert "`year` and `winner` were read as the ends" in Map(matches).notes[0]
    counts = matches.rename(columns={"winner": "src", "loser": "dst"}).groupby(["src", "dst"]).size().to_frame("weight")
    assert Map(counts).edges.to_numpy().tolist() == [[20, 21, 1], [21, 22, 1]]


def test_a_frame_gives_the_map_that_its_file_gives(tmp_path):
    edges = nx.to_pandas_edgelist(nx.les_miserables_graph())
    edges.to_csv(tmp_path / "edges.csv", index=False)
    pd.testing.assert_frame_equal(Map(edges).nodes, Map(tmp_path / "edges.csv").nodes)


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
def test_networkx(kind):
    graph = kind([(3, 1, {"weight": 2}), (3, 1, {"weight": 5}), (1, 1, {}), (1, 2, {"weight": np.float64(0.5)})])
    graph.add_node(9, club="chess")
    m = Map(graph, frames="dict")
    assert list(zip(*m.edges.values(), strict=True)) == list(graph.edges(data="weight"))
    assert (m.nodes["id"], m.nodes["club"]) == ([3, 1, 2, 9], [None, None, None, "chess"])
    assert m.reach(2)["id"] == ([] if graph.is_directed() else [1, 3])


def test_positions_and_labels_mean_what_they_do_in_a_file():
    graph = nx.path_graph(3)
    nx.set_node_attributes(graph, {0: (0, 0), 1: np.array([100.0, 0]), 2: [100, 50]}, "pos")
    nx.set_node_attributes(graph, {0: "ash", 1: "oak"}, "label")
    nodes = Map(graph).nodes
    assert nodes["label"].tolist() == ["ash", "oak", "2"]
    assert nodes[["x", "y"]].to_numpy() == pytest.approx(np.array([[0, 0], [100, 0], [100, 50]]), abs=1)


def test_igraph():
    graph = igraph.Graph([(0, 2), (2, 1)], directed=True, edge_attrs={"weight": [2, 3]})
    assert Map(graph).edges.to_numpy().tolist() == [[0, 2, 2], [2, 1, 3]]
    graph.vs["name"] = ["a", "b", "c"]
    assert pairs(Map(graph)) == [("a", "c"), ("c", "b")]
    graph.vs["name"] = ["a", "a", "c"]
    assert Map(graph).nodes[["id", "label"]].to_numpy().tolist() == [[0, "a"], [1, "a"], [2, "c"]]


@pytest.mark.parametrize("make", [scipy.sparse.csr_array, scipy.sparse.coo_matrix, scipy.sparse.dok_array])
def test_sparse_matrices(make):
    one_way = np.array([[0, 2.5, 0, 0], [0, 0, 1, 0], [0, 0, 4, 0], [0, 0, 0, 0]])
    for dense, kind in [(one_way, nx.DiGraph), (one_way + one_way.T, nx.Graph)]:
        m = Map(make(dense), frames="dict")
        expected = nx.from_scipy_sparse_array(scipy.sparse.csr_array(dense), create_using=kind)
        assert list(zip(*m.edges.values(), strict=True)) == list(expected.edges(data="weight"))
        assert (m.nodes["id"], m.reach(2)["id"]) == ([0, 1, 2, 3], [] if kind is nx.DiGraph else [1, 0])
    assert pairs(Map(make(one_way), nodes=list("wxyz"))) == [("w", "x"), ("x", "y"), ("y", "y")]
    assert Map(make(one_way), nodes=pd.DataFrame({"age": [3, 2, 1, 0]})).nodes["age"].tolist() == [3, 2, 1, 0]


def test_paths(tmp_path):
    (tmp_path / "edges.csv").write_text("a,b,c\n1,2,3\n")
    (tmp_path / "nodes.csv").write_text("id,name\n2,two\n")
    m = Map(str(tmp_path / "edges.csv"), tmp_path / "nodes.csv", source="c", target="b")
    assert (pairs(m), m.nodes["label"].tolist()) == ([("3", "2")], ["3", "two"])
    m.select(3)
    assert m.selection["id"].tolist() == ["3"]


@pytest.mark.parametrize("graph", [nx.Graph(), [], pd.DataFrame({"source": [], "target": []})])
def test_an_empty_graph_has_empty_tables(graph):
    m = Map(graph)
    assert (len(m.nodes), len(m.edges), len(m.regions), len(m.cycles())) == (0, 0, 0, 0)


@pytest.mark.parametrize("library", ["pandas", "polars", "pyarrow"])
def test_results_come_in_the_library_that_is_asked_for(library):
    m = Map(nx.karate_club_graph(), frames=library)
    for frame in (m.nodes, m.edges, m.regions, m.selection, m.why(5), m.cycles(), m.duplicates(), m.diff(m).nodes):
        assert type(frame).__module__.startswith(library)
    m.select(m.neighbours(11))
    assert len(m.selection) == 1


EDGES = pd.DataFrame({"source": [1], "target": [2]})


@pytest.mark.parametrize(
    ("graph", "options", "kind", "message"),
    [
        (42, {}, TypeError, "a graph must be a path"),
        (EDGES, {"source": "from", "target": "target"}, InputError, "no column `from`; it has source, target"),
        (EDGES, {"source": "source"}, InputError, "both the source and the target"),
        (EDGES[["source"]], {}, InputError, "a column of sources and one of targets"),
        (EDGES, {"nodes": pd.DataFrame({"id": [7, 8]}, index=[5, 6])}, InputError, "name it with id="),
        (EDGES, {"nodes": pd.DataFrame({"id": ["1", "2"]})}, InputError, "no id in its column `id`"),
        ({"source": [1, 2], "target": [1]}, {}, InputError, "`target` has 1 rows, and `source` has 2"),
        ({"a": ["b"], "b": ["c"]}, {}, InputError, "a dict is read as columns"),
        ([(1, 2), (3,)], {}, InputError, "edge 2 is"),
        ([({}, 2)], {}, InputError, "cannot be an id"),
        (np.eye(3), {}, InputError, "scipy.sparse"),
        (scipy.sparse.csr_array((2, 3)), {}, InputError, "must be square"),
        (EDGES, {"layout": "round"}, InputError, "layout cannot be `round`; expected one of"),
        (EDGES, {"seed": "x"}, TypeError, "seed"),
        (EDGES, {"colour": "x"}, TypeError, "colour"),
        (EDGES, {"color": "tema"}, InputError, "no node has the attribute `tema`"),
        ("missing.dot", {}, FileNotFoundError, "missing.dot"),
    ],
)
def test_bad_input_says_what_is_wrong(graph, options, kind, message):
    with pytest.raises(kind, match=message):
        Map(graph, **options)


def test_a_fault_in_a_file_has_its_place(tmp_path):
    (tmp_path / "bad.dot").write_text("digraph {\n  a -> \n}")
    with pytest.raises(graphmaps.Error, match=r"bad\.dot:3:1: "):
        Map(tmp_path / "bad.dot")
