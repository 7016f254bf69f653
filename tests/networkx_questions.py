"""Compare the answers of `graphmaps query` and `diff` with networkx. It fails at the first that differs.

Usage: networkx_questions.py BINARY [NODE_LINK_JSON_OR_EDGE_LIST]. Without a file it tries seeded random graphs.
"""

import itertools
import json
import random
import subprocess
import sys
import tempfile
from pathlib import Path

import networkx as nx

ROOT = object()
rng = random.Random(1)


def run(*words):
    return json.loads(subprocess.run([sys.argv[1], *map(str, words), "--json"], check=True, capture_output=True).stdout)


def same(found, expected):
    assert len(found) == len(expected) and set(found) == set(expected), (sorted(found), sorted(expected))


def write(graph, path):
    nodes = [{"id": node, **facts} for node, facts in graph.nodes(data=True)]
    edges = [{"source": source, "target": target} for source, target in graph.edges()]
    path.write_text(json.dumps({"directed": True, "nodes": nodes, "links": edges}))


def check_roots(graph, ask):
    """Returns the roots with their stand-ins: one node of each group that nothing else points to."""
    found, groups = ask("roots"), nx.condensation(graph)
    closed = [groups.nodes[group]["members"] for group, degree in groups.in_degree() if degree == 0]
    same(found["nodes"], [next(iter(members)) for members in closed if len(members) == 1])
    cycles = [group for group, degree in groups.in_degree() if degree == 0 and len(groups.nodes[group]["members"]) > 1]
    same([groups.graph["mapping"][node] for node in found["stand_ins"]], cycles)
    return found["nodes"] + found["stand_ins"]


def check_cycles(graph, ask):
    found = ask("cycles")
    groups = [frozenset(group) for group in nx.strongly_connected_components(graph) if len(group) > 1]
    same([frozenset(group) for group in found["cycles"]], groups)
    assert [len(group) for group in found["cycles"]] == sorted(map(len, groups), reverse=True)
    for group, cycle in zip(found["cycles"], found["examples"], strict=True):
        assert set(cycle) <= set(group) and len(set(cycle)) == len(cycle) > 1
        assert nx.is_path(graph, cycle + cycle[:1])
        assert nx.shortest_path_length(graph, cycle[0], cycle[-1]) == len(cycle) - 1


def check_ways(rooted, found, start, goal):
    is_small = len(rooted) < 20
    ways = [way if start is not ROOT else [ROOT, *way] for way in found["ways"]]
    assert all(nx.is_simple_path(rooted, way) and (way[0], way[-1]) == (start, goal) for way in ways)
    assert len(set(map(tuple, ways))) == len(ways)
    if not nx.has_path(rooted, start, goal):
        assert found == {"nodes": [], "ways": [], "way_marks": [], "way_count": 0, "stand_ins": []}
        return
    shortest = list(itertools.islice(nx.shortest_simple_paths(rooted, start, goal), 100 if is_small else 5))
    assert [len(way) for way in ways][: len(shortest)] == [len(way) for way in shortest], (ways, shortest)
    assert {node for way in ways for node in way} - {ROOT} <= set(found["nodes"])
    if is_small:
        everything = list(nx.all_simple_paths(rooted, start, goal))
        on_ways = {node for way in everything for node in way} - {ROOT}
        assert len(ways) == len(shortest) and on_ways <= set(found["nodes"])
        assert found["way_count"] in (None, len(everything))
        if nx.is_directed_acyclic_graph(rooted):
            assert found["way_count"] == len(everything) and on_ways == set(found["nodes"])


def check(graph, path, flags=(), tries=3):
    def ask(*words):
        return run("query", path, *words, *flags)

    graph = nx.DiGraph(graph)
    graph.remove_edges_from(list(nx.selfloop_edges(graph)))
    check_cycles(graph, ask)
    rooted = graph.copy()
    rooted.add_edges_from((ROOT, root) for root in check_roots(graph, ask))
    tree = nx.DiGraph(
        (above, node) for node, above in nx.immediate_dominators(rooted, ROOT).items() if node is not ROOT
    )
    gates = sorted(graph, key=tree.out_degree)[-1:]
    group = rng.sample(list(graph), min(3, len(graph)))
    same(
        ask("only-through", *group)["nodes"],
        graph.nodes - {*group} - nx.descendants(rooted.subgraph(rooted.nodes - {*group}), ROOT),
    )
    for node in gates + rng.sample(list(graph), min(tries, len(graph))):
        below, above = nx.descendants(graph, node) - {node}, nx.ancestors(graph, node) - {node}
        same(ask("reach", node)["nodes"], below)
        same(ask("reach", node, "--direction", "both")["nodes"], below | above)
        near = nx.single_source_shortest_path_length(graph.reverse(copy=False), node, 2)
        same(ask("reach", node, "--direction", "in", "--depth", 2)["nodes"], near.keys() - {node})
        found = ask("only-through", node, *(["--sum", "size"] if "size" in graph.nodes[node] else []))
        same(found["nodes"], nx.descendants(tree, node))
        assert found.get("sum", 0) == sum(graph.nodes[other].get("size", 0) for other in found["nodes"])
        check_ways(rooted, ask("why", node), ROOT, node)
        for other in {rng.choice(list(graph)), rng.choice(sorted(above) or [node])} - {node}:
            between = (nx.descendants(graph, other) | {other}) & (above | {node})
            same(ask("between", other, node)["nodes"], between)
            check_ways(graph, ask("why", node, "--from", other), other, node)


def random_graph(is_acyclic):
    graph, count = nx.MultiDiGraph(), rng.randint(3, 12)
    graph.add_nodes_from((f"n{node}", {"size": rng.randrange(100)}) for node in range(count))
    for _ in range(rng.randrange(3 * count)):
        ends = [rng.randrange(count), rng.randrange(count)]
        graph.add_edge(*(f"n{end}" for end in (sorted(ends) if is_acyclic else ends)))
    return graph


def check_diff(old, old_path, new_path):
    new = old.copy()
    new.remove_nodes_from(rng.sample(list(old), len(old) // 4))
    new.remove_edges_from(rng.sample(list(new.edges()), new.number_of_edges() // 5))
    new.add_edges_from((rng.choice([f"new{turn}", rng.choice(list(new))]), rng.choice(list(new))) for turn in range(4))
    write(new, new_path)
    found = run("diff", old_path, new_path)
    for change, own, other in [("added", new, old), ("removed", old, new)]:
        same(found[f"{change}_nodes"], own.nodes - other.nodes)
        surplus = [
            (a, b) for a, b in set(own.edges()) for _ in range(own.number_of_edges(a, b) - other.number_of_edges(a, b))
        ]
        assert sorted(map(tuple, found[f"{change}_edges"])) == sorted(surplus)
    assert found["changed_nodes"] == found["changed_edges"] == found["renamed_nodes"] == []


def read(path):
    if path.suffix != ".json":
        return nx.read_edgelist(path, create_using=nx.MultiDiGraph)
    data, graph = json.loads(path.read_text()), nx.MultiDiGraph()
    graph.add_nodes_from(node["id"] for node in data["nodes"])
    graph.add_edges_from((edge["source"], edge["target"]) for edge in data["edges"])
    return graph


with tempfile.TemporaryDirectory() as folder:
    path = Path(folder) / "graph.json"
    for graph in [read(Path(sys.argv[2]))] if sys.argv[2:] else [random_graph(turn % 3 == 0) for turn in range(30)]:
        write(graph, path)
        check(graph, path)
        hub = max(graph, key=graph.degree)
        check(graph.subgraph(graph.nodes - {hub}), path, ["--hide", f"id:{hub}"], tries=1)
        check_diff(graph, path, Path(folder) / "new.json")
