#!/usr/bin/env python3
"""Time each answer of `graphmaps query` beside networkx, and print two Markdown tables.

    /usr/bin/python3 benches/questions.py GRAPH

Both sides are timed once the graph is loaded, and ours is the best of three runs. The second table shows how our
times grow from a random graph of 300,000 edges to one ten times its size.
"""

import importlib
import itertools
import json
import random
import re
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

BINARY = Path(__file__).resolve().parent.parent / "target/release/graphmaps"
# It has no type annotations.
nx: Any = importlib.import_module("networkx")
ROOT = -1


def ours(path: Path, question: str) -> float:
    def once() -> float:
        command = [str(BINARY), "query", str(path), *question.split(), "--json", "--timings"]
        notes = subprocess.run(command, check=True, capture_output=True, text=True).stderr
        return float(re.findall(r"took ([\d.]+) s", notes)[0])

    return min(once() for _ in range(3))


def timed(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def rooted(graph: Any) -> Any:
    """The graph with one more node, which points to a node of each part that nothing else points to."""
    groups, whole = nx.condensation(graph), graph.copy()
    closed = (groups.nodes[group]["members"] for group, degree in groups.in_degree() if degree == 0)
    whole.add_edges_from((ROOT, min(members)) for members in closed)
    return whole


def beside_networkx(path: Path) -> None:
    command = [str(BINARY), "layout", str(path), "-o", "-", "--layout", "cores"]
    edges = json.loads(subprocess.run(command, check=True, capture_output=True).stdout)["edges"]
    graph = nx.DiGraph((edge["source"], edge["target"]) for edge in edges)
    gate, hub = max(graph, key=graph.out_degree), max(graph, key=graph.in_degree)
    whole = rooted(graph)
    peers: dict[str, Callable[[], object]] = {
        f"reach {gate}": lambda: nx.descendants(graph, gate),
        f"between {gate} {hub}": lambda: nx.descendants(graph, gate) & nx.ancestors(graph, hub),
        f"why {hub}": lambda: (
            nx.ancestors(whole, hub),
            list(itertools.islice(nx.shortest_simple_paths(whole, ROOT, hub), 100)),
        ),
        f"only-through {gate}": lambda: nx.immediate_dominators(whole, ROOT),
        "cycles": lambda: list(nx.strongly_connected_components(graph)),
        f"cycles --hide {hub}": lambda: list(nx.strongly_connected_components(nx.restricted_view(graph, [hub], []))),
    }
    print("| Question | graphmaps | networkx |\n|---|---|---|")
    for question, peer in peers.items():
        own, other = ours(path, question), timed(peer)
        print(f"| `{question}` | {own:.3f} s | {other:.2f} s ({other / own:.1f}×) |", flush=True)


def growth() -> None:
    questions = ["reach 1", "between 1 2", "why 2", "only-through 1", "cycles", "cycles --hide 3"]
    columns = []
    with tempfile.TemporaryDirectory() as folder:
        # Where edges go anywhere, each step in the larger graph misses the processor's cache.
        for span, nodes in itertools.product((1000, 10**9), (100_000, 1_000_000)):
            rng, path = random.Random(0), Path(folder) / "graph.txt"
            edges = ((node, (node + rng.randint(-span, span)) % nodes) for node in range(nodes) for _ in range(3))
            # A cycle that no root reaches calls for a search for stand-ins, so every graph gets one.
            path.write_text("".join(f"{source} {target}\n" for source, target in [*edges, (-1, -2), (-2, -1)]))
            columns.append([ours(path, question) for question in questions])
    print("\n| Question | Edges to near ids | Edges to any id |\n|---|---|---|")
    for question, *times in zip(questions, *columns, strict=True):
        cells = (f"{small:.3f} s, {large:.2f} s ({large / small:.0f}×)" for small, large in (times[:2], times[2:]))
        print(f"| `{question}` | {' | '.join(cells)} |")


if __name__ == "__main__":
    subprocess.run(
        ["cargo", "build", "--quiet", "--release", "--no-default-features"], cwd=BINARY.parents[2], check=True
    )
    beside_networkx(Path(sys.argv[1]))
    growth()
