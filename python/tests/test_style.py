"""Styles, as the pictures and files show them."""

import re

import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pytest
from graphmaps import InputError, Map
from PIL import Image


@pytest.fixture
def svg(tmp_path):
    def draw(m, **options):
        m.render(tmp_path / "view.svg", **options)
        return (tmp_path / "view.svg").read_text()

    return draw


LINES = {"a": 1, "b": 5, "c": 20, "d": 80}
FORMS = {
    "dict": dict(reversed(LINES.items())),
    "list": list(LINES.values()),
    "array": np.array(list(LINES.values())),
    "function": LINES.get,
    "series by id": pd.Series(LINES)[::-1],
    "series by row": pd.Series(list(LINES.values())),
    "polars": pl.Series(list(LINES.values())),
}


@pytest.mark.parametrize("values", FORMS.values(), ids=FORMS)
@pytest.mark.parametrize("channel", ["color", "size", "label"])
def test_values_look_as_the_column_that_holds_them(small, svg, channel, values):
    plain, nodes = svg(small), small.nodes
    small.style(**{channel: "lines"})
    by_name = svg(small)
    small.style(**{channel: values})
    assert svg(small) == by_name != plain
    pd.testing.assert_frame_equal(small.nodes, nodes)
    small.style(**{channel: None})
    assert svg(small) == plain


def test_edges_take_values_by_their_ends(small, svg):
    plain = svg(small)
    small.style(edge_color="kind")
    by_name = svg(small)
    kinds = {("a", "b"): "dev", ("a", "c"): "run", ("b", "d"): "run", ("c", "d"): "run"}
    for values in (kinds, lambda source, target: kinds[source, target], small.edges["kind"]):
        small.style(edge_color=values)
        assert svg(small) == by_name != plain


def test_a_style_gives_what_the_flags_give(example, stored_example, command, svg, tmp_path):
    flags = "--color attr:section --size-by degree --edge-color length --select python3 --legend --theme dark"
    command("render", stored_example, "-o", "flags.svg", *flags.split())
    example.style(color="section", theme="dark")
    example.style(size="degree", edge_color="length")
    example.select("python3")
    assert svg(example, legend=True) == (tmp_path / "flags.svg").read_text()


def test_colours_are_taken_as_they_are(small, svg):
    small.style(color={"a": "#1b9e77", "b": "crimson"})
    assert {"#1b9e77", "#dc143c"} <= set(re.findall(r'<circle[^>]*fill="(#\w+)"', svg(small)))
    small.style(color="team")
    assert "red team" in svg(small, legend=True)


def test_the_results_of_networkx_are_styles(svg):
    graph = nx.relabel_nodes(nx.karate_club_graph(), lambda node: 33 - node)
    m = Map(graph, size=graph.degree, color=nx.degree_centrality(graph))
    nx.set_node_attributes(graph, nx.degree_centrality(graph), "centrality")
    assert svg(m) == svg(Map(graph, size="degree", color="centrality"))


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"color": "tema"}, "no node has the attribute `tema`; try team, lines, or a metric"),
        ({"size": "team"}, "team"),
        ({"size": [1, 2]}, "2 values for 4 nodes"),
        ({"size": [float("nan")] * 4}, "only missing values"),
        ({"color": {"z": 1}}, "none of its keys is an id"),
        ({"color": "team", "palette": "identity"}, "needs colours"),
        ({"color": "lines", "palette": "rainbow"}, "expected one of"),
        ({"color": pd.Series([1, 2, 3, 4])[::-1]}, "not in the order of its rows"),
    ],
)
def test_a_bad_style_changes_nothing(small, svg, options, message):
    small.style(color="lines")
    before = svg(small)
    with pytest.raises(InputError, match=message):
        small.style(**options)
    assert svg(small) == before


def test_an_index_that_could_be_ids_or_rows_is_refused():
    with pytest.raises(InputError, match="to_dict"):
        Map([(2, 1), (1, 0)], color=pd.Series([5, 6, 7]))


def test_a_filtered_map_keeps_the_style(small, svg):
    small.style(color={"a": "#1b9e77", "b": "crimson"})
    assert "#dc143c" in svg(small.filter(hide="a"))


def test_files(small, command, tmp_path):
    small.style(color=LINES, size=LINES)
    small.save(tmp_path / "m.gmap")
    command("check", "m.gmap")
    pd.testing.assert_frame_equal(Map(tmp_path / "m.gmap").nodes, small.nodes)
    small.publish(tmp_path / "m.html", title="Teams")
    small.publish(tmp_path / "site")
    assert "<title>Teams</title>" in (tmp_path / "m.html").read_text() and (tmp_path / "site/index.html").exists()
    small.render(tmp_path / "m.png", width=300, height=200, scale=2)
    assert Image.open(tmp_path / "m.png").size == (600, 400)
    small.render(tmp_path / "m.dot", diagram=True, select="d", ask="why")
    assert (tmp_path / "m.dot").read_text().count("->") == 4


def test_no_output_replaces_the_input(tmp_path):
    (tmp_path / "g.dot").write_text("digraph { a -> b }")
    with pytest.raises(InputError, match="would replace the input"):
        Map(tmp_path / "g.dot").render(tmp_path / "g.dot", diagram=True)
    assert (tmp_path / "g.dot").read_text() == "digraph { a -> b }"
