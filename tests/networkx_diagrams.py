"""Compare the boxes, arrows and cycles of `graphmaps render --diagram` with networkx. It fails at the first fault.

Usage: networkx_diagrams.py BINARY [SOURCE]. Without a source it tries seeded random graphs of files in folders.
"""

import itertools
import json
import random
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path

import networkx as nx

rng = random.Random(1)


def run(*words):
    done = subprocess.run([sys.argv[1], *map(str, words)], capture_output=True, text=True, check=False)
    assert done.returncode == 0, (words, done.stderr)
    return done.stdout


def draw(graph, path, *flags):
    """Checks what holds for every diagram. Returns it, the box of each node, and the edges that it leaves out."""
    found = json.loads(run("render", path, "--diagram", "-o", path.with_suffix(".svg"), "--json", *flags))
    boxes = found["boxes"]
    box_of = {node: place for place, box in enumerate(boxes) for node in box["nodes"]}
    assert len(boxes) <= 60 and len(box_of) == sum(len(box["nodes"]) for box in boxes)
    for a, b in itertools.combinations((box["box"] for box in boxes), 2):
        assert a[2] <= b[0] or b[2] <= a[0] or a[3] <= b[1] or b[3] <= a[1], (flags, a, b)
    assert all(0 <= x0 < x1 <= 1280 and 0 <= y0 < y1 <= 800 for x0, y0, x1, y1 in (box["box"] for box in boxes))

    def pair(edge):
        ends = [box_of.get(end, -1) for end in edge]
        return tuple(ends if graph.is_directed() else sorted(ends))

    counts = Counter(map(pair, graph.edges()))
    arrows = {(arrow["from"], arrow["to"]): arrow["edges"] for arrow in found["arrows"]}
    assert len(arrows) == len(found["arrows"]) and arrows == {ends: counts[ends] for ends in arrows}, flags
    assert [box["inner_edges"] for box in boxes] == [counts[place, place] for place in range(len(boxes))]
    left_out = [edge for edge in graph.edges() if pair(edge) not in arrows and not -1 < pair(edge)[0] == pair(edge)[1]]
    hidden = Counter(end for edge in left_out for end in edge)
    assert all(box["hidden_edges"] == hidden[box["nodes"][0]] for box in boxes if len(box["nodes"]) == 1), flags
    return found, box_of, left_out


def check_cycles(graph, found, box_of, is_folded):
    """Without the marked arrows no cycle is left. While all is folded, each closes one, and no fewer edges would do."""
    real = [place for place, box in enumerate(found["boxes"]) if not box["text"].endswith(" more")]
    arrows = [arrow for arrow in found["arrows"] if arrow["from"] in real and arrow["to"] in real]
    marked = {(arrow["from"], arrow["to"]) for arrow in found["arrows"] if arrow["closes_cycle"]}
    listed = [edge for edge in graph.edges() if (box_of[edge[0]], box_of[edge[1]]) in marked]
    assert sorted(map(tuple, found["cycle_edges"])) == sorted(listed)
    rest = nx.DiGraph((arrow["from"], arrow["to"]) for arrow in arrows if not arrow["closes_cycle"])
    assert nx.is_directed_acyclic_graph(rest)
    if is_folded:
        assert all(nx.has_path(rest, end, start) for start, end in marked)
    if is_folded and len(real) <= 7:
        weights = [(arrow["from"], arrow["to"], arrow["edges"]) for arrow in arrows]
        orders = itertools.permutations(real)
        assert len(listed) == min(sum(n for a, b, n in weights if order.index(a) > order.index(b)) for order in orders)


def check_whole(graph, path):
    regions = json.loads(run("query", path, "regions", "--json"))["regions"]
    tried = rng.sample(regions, min(3, len(regions)))
    for opened in [[], *([region] for region in tried), tried]:
        found, box_of, left_out = draw(graph, path, *(f"--unfold={region['id']}" for region in opened))
        assert set(box_of) == set(graph) and not left_out
        sizes = {region["id"]: region["size"] for region in regions}
        assert all(len(box["nodes"]) == sizes[box["region"]] for box in found["boxes"] if box["region"] is not None)
        assert not opened or opened[-1]["id"] not in [box["region"] for box in found["boxes"]]
        if graph.is_directed():
            check_cycles(graph, found, box_of, is_folded=not opened)


def check_node(graph, path, node):
    found, box_of, left_out = draw(graph, path, f"--select={node}")
    assert set(box_of) == {node, *nx.all_neighbors(graph, node)} and all(node not in edge for edge in left_out)
    assert found["boxes"][box_of[node]]["nodes"] == [node]
    if graph.is_directed():
        left = {other: found["boxes"][place]["box"][0] for other, place in box_of.items()}
        assert all(left[other] < left[node] for other in set(graph.pred[node]) - set(graph.succ[node]))
        assert all(left[other] > left[node] for other in set(graph.succ[node]) - set(graph.pred[node]))
    _, box_of, left_out = draw(graph, path, f"--select={node}", "--all-edges")
    assert not any(source in box_of and target in box_of for source, target in left_out)
    for depth in (2, 9):
        sides = [graph, graph.reverse(copy=False)] if graph.is_directed() else [graph]
        near = [nx.single_source_shortest_path_length(side, node, depth) for side in sides]
        _, box_of, left_out = draw(graph, path, f"--select={node}", f"--depth={depth}")
        assert set(box_of) == set().union(*near)
        assert not any(near[0].get(edge[0], depth) < depth or near[-1].get(edge[1], depth) < depth for edge in left_out)
    if graph.is_directed():
        found, box_of, left_out = draw(graph, path, f"--select={node}", "--ask=why")
        assert set(box_of) == set(json.loads(run("query", path, "why", "--json", "--", node))["nodes"])
        assert not any(source in box_of and target in box_of for source, target in left_out if source != node)
        corners = [box["box"] for box in found["boxes"]]
        goal = corners.pop(box_of[node])
        assert any(all(other[axis + 2] <= goal[axis] for other in corners) for axis in (0, 1))


def check(source, folder):
    path, placed = folder / "map.gmap", folder / "placed.json"
    run("build", source, "-o", path)
    run("layout", source, "-o", placed, "--layout", "cores")
    data = json.loads(placed.read_text())
    graph = nx.MultiDiGraph() if data["directed"] else nx.MultiGraph()
    graph.add_nodes_from(node["id"] for node in data["nodes"])
    graph.add_edges_from((edge["source"], edge["target"]) for edge in data["edges"])
    check_whole(graph, path)
    for node in [max(graph, key=graph.degree), *rng.sample(list(graph), 2)]:
        check_node(graph, path, node)


def random_project(files, is_directed):
    """Most edges go to a later file, and many to the last. Some are loops, and some repeat."""
    folders = [f"src/{top}" for top in "abcdefghijkl"[: rng.randint(2, 12)]]
    folders += [f"{rng.choice(folders)}/{name}" for name in ("util", "core", "io")]
    names = sorted(f"{rng.choice(folders)}/file{number}.py" for number in range(files))
    edges = [sorted(rng.choices(names, k=2), reverse=rng.random() < 0.04) for _ in range(3 * files)]
    edges += [[rng.choice(names), names[-1]] for _ in range(files // 2)] + rng.sample(edges, files // 4)
    arrow = "->" if is_directed else "--"
    lines = [f'"{name}"' for name in names] + [f'"{source}" {arrow} "{target}"' for source, target in edges]
    return ("digraph {\n" if is_directed else "graph {\n") + "\n".join(lines) + "\n}"


def main():
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        if len(sys.argv) > 2:
            return check(sys.argv[2], folder)
        for turn, files in enumerate([6, 7, 30, 55, 130, 200, 260, 400, 700]):
            (folder / "graph.dot").write_text(random_project(files, is_directed=turn % 4 != 3))
            check(folder / "graph.dot", folder)


main()
