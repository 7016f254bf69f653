#!/usr/bin/env python3
"""Write DOT files of made-up pipelines, for `diagrams.py`.

    benches/pipelines.py FOLDER

`blocks` is like a neural network: clusters in a chain, each with parallel branches. `stages` is like a data pipeline:
teams hold jobs, and jobs hold steps. A step reads from recent steps of its job, and sometimes from an earlier job.
`flat` has the same edges without clusters. Each comes with about 1,000, 2,000 and 5,000 nodes.
"""

import random
import sys
from collections.abc import Iterator
from pathlib import Path

SIZES = (1000, 2000, 5000)
EDGES_PER_STEP = 3
STEPS_PER_JOB = 25
JOBS_PER_TEAM = 5


def blocks(nodes: int, rng: random.Random) -> Iterator[str]:
    block = 0
    while nodes > 0:
        yield f'subgraph cluster_{block} {{ label="Block {block}"'
        for branch in range(rng.randint(4, 12)):
            layers = [f"layer_{block}_{branch}_{layer}" for layer in range(rng.randint(2, 8))]
            yield " -> ".join([f"split_{block}", *layers, f"join_{block}"])
            nodes -= len(layers)
        yield "}"
        if block:
            yield f"join_{block - 1} -> split_{block}; join_{block - 1} -> join_{block}"
        nodes -= 2
        block += 1


def flat(nodes: int, rng: random.Random) -> Iterator[str]:
    for step in range(1, nodes):
        first = step - step % STEPS_PER_JOB
        inputs = set()
        for _ in range(EDGES_PER_STEP):
            if step > first and rng.random() < 0.95:
                inputs.add(rng.randrange(max(first, step - 12), step))
            elif first:
                inputs.add(rng.randrange(max(0, first - 8 * STEPS_PER_JOB), first))
        yield from (f"step_{source} -> step_{step}" for source in sorted(inputs))


def stages(nodes: int, rng: random.Random) -> Iterator[str]:
    for team in range(nodes // (STEPS_PER_JOB * JOBS_PER_TEAM)):
        yield f'subgraph cluster_team_{team} {{ label="Team {team}"'
        for job in range(team * JOBS_PER_TEAM, (team + 1) * JOBS_PER_TEAM):
            steps = " ".join(f"step_{job * STEPS_PER_JOB + step}" for step in range(STEPS_PER_JOB))
            yield f'subgraph cluster_job_{job} {{ label="Job {job}"; {steps} }}'
        yield "}"
    yield from flat(nodes, rng)


def main(folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    for kind in (blocks, stages, flat):
        for nodes in SIZES:
            lines = ["digraph {", "node [shape=box]", *kind(nodes, random.Random(1)), "}\n"]
            (folder / f"{kind.__name__}-{nodes}.dot").write_text("\n".join(lines), encoding="ascii")


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(Path(sys.argv[1]))
