#!/usr/bin/env python3
"""Write a DOT graph with nested communities and a heavy-tailed degree.

    benches/generate.py NODES EDGES OUT.dot

Each node links once, and the other edges start anywhere. An edge stays within a community of about
100 nodes with chance 0.7, within one of 10,000 with chance 0.2, and else goes anywhere. Within its
range it picks its target by Pareto weights. Ids are shuffled, so their order tells nothing.
"""

import bisect
import itertools
import random
import sys


def write(nodes: int, edges: int, path: str) -> None:
    rng = random.Random(1)
    running = [0.0, *itertools.accumulate(rng.paretovariate(1.3) for _ in range(nodes))]
    ids = list(range(nodes))
    rng.shuffle(ids)
    with open(path, "w", encoding="ascii") as out:
        out.write("digraph generated {\n")
        for edge in range(edges):
            source = edge if edge < nodes else rng.randrange(nodes)
            size = rng.choices((100, 10_000, nodes), cum_weights=(0.7, 0.9, 1.0))[0]
            first = source - source % size
            last = min(first + size, nodes)
            target = bisect.bisect(running, rng.uniform(running[first], running[last]), first, last) - 1
            out.write(f"n{ids[source]} -> n{ids[target]};\n")
        out.write("}\n")


if __name__ == "__main__":
    if len(sys.argv) != 4:
        sys.exit(__doc__)
    write(int(sys.argv[1]), int(sys.argv[2]), sys.argv[3])
