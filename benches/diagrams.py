#!/usr/bin/env python3
"""Compare the diagrams of `layered` with those of Graphviz's dot, and print a Markdown table.

    benches/diagrams.py FILES...

Each cell is ours / dot's: the time, and the crossings of the curves. Files that get no diagram, or that dot cannot read,
are left out. If dot takes longer than `--patience`, there is only our time. `pipelines.py` writes large files.
"""

import argparse
import json
import math
import subprocess
import time
from collections import defaultdict
from itertools import combinations, pairwise, product
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
# Points are complex numbers.
Line = list[complex]
Piece = tuple[complex, complex]
# A command that takes less than so many seconds runs so many times, and its best time counts.
QUICK = 5.0
RUNS = 5
# Each cubic piece is measured as this many straight ones. Those are compared within cells of this many points.
STEPS = 8
CELL = 100


def flattened(curve: Line) -> Line:
    line = curve[:1]
    for start in range(0, len(curve) - 3, 3):
        for t in (step / STEPS for step in range(1, STEPS + 1)):
            line.append(sum(math.comb(3, i) * t**i * (1 - t) ** (3 - i) * curve[start + i] for i in range(4)))
    return line


def cells(piece: Piece) -> set[tuple[int, int]]:
    def between(a: float, b: float) -> range:
        return range(int(min(a, b) // CELL), int(max(a, b) // CELL) + 1)

    start, end = piece
    parts = int(abs(end - start) // CELL) + 1
    stops = [start + (end - start) * part / parts for part in range(parts + 1)]
    return {cell for a, b in pairwise(stops) for cell in product(between(a.real, b.real), between(a.imag, b.imag))}


def crossing(piece: Piece, other: Piece) -> complex | None:
    def sides(line: Piece, ends: Piece) -> tuple[float, float]:
        direction = (line[1] - line[0]).conjugate()
        return (direction * (ends[0] - line[0])).imag, (direction * (ends[1] - line[0])).imag

    before, after = sides(piece, other)
    if before * after < -1e-6 and math.prod(sides(other, piece)) < -1e-6:
        return other[0] + (other[1] - other[0]) * before / (before - after)
    return None


def crossings(lines: list[Line]) -> int:
    """Each is counted in the cell in which it lies."""
    in_cell: dict[tuple[int, int], list[tuple[int, Piece]]] = defaultdict(list)
    for number, line in enumerate(lines):
        for piece in pairwise(line):
            for cell in cells(piece):
                in_cell[cell].append((number, piece))
    return sum(
        (at := crossing(a[1], b[1])) is not None and (at.real // CELL, at.imag // CELL) == cell
        for cell, pieces in in_cell.items()
        for a, b in combinations(pieces, 2)
        if a[0] != b[0]
    )


def timed(*command: object, patience: float | None = None) -> tuple[float, str]:
    times: list[float] = []
    while len(times) < RUNS and sum(times) < QUICK:
        start = time.perf_counter()
        done = subprocess.run([str(word) for word in command], check=True, capture_output=True, timeout=patience)
        times.append(time.perf_counter() - start)
    return min(times), done.stdout.decode(errors="replace")


def ours(binary: Path, path: Path) -> tuple[float, list[Line]] | None:
    """The seconds, and the curves."""
    exported = subprocess.run(
        [binary, "export", path, "--layout", "layered", "-o", "-"], check=True, capture_output=True
    )
    export = json.loads(exported.stdout)
    if "bb" in export["graph"] or not all("box" in node for node in export["nodes"]):
        return None
    curves = [flattened([complex(*point) for point in edge["curve"]]) for edge in export["edges"] if edge["curve"]]
    return timed(binary, "layout", path, "--layout", "layered", "-o", "-")[0], curves


def dots(path: Path, patience: float) -> tuple[float, list[Line]]:
    def line(spline: str) -> Line:
        """From tip to tip, as our curves are. The words for the tips of arrowheads start with `s` and `e`."""
        words = spline.split(";")[0].split()

        def points(starts: str) -> Line:
            return [complex(*map(float, word.lstrip("se,").split(",")[:2])) for word in words if word[0] in starts]

        return points("s") + flattened(points("-.0123456789")) + points("e")

    seconds, output = timed("dot", "-Tjson0", path, patience=patience)
    graph, _ = json.JSONDecoder(strict=False).raw_decode(output)
    edges = [edge for edge in graph.get("edges", []) if "pos" in edge and "invis" not in edge.get("style", "")]
    return seconds, [line(edge["pos"]) for edge in edges]


def print_row(name: str, scores: list[float]) -> None:
    """`scores` are our seconds, dot's, our crossings and dot's."""
    print(f"| {name} | {scores[0]:.3f} / {scores[1]:.3f} | {scores[2]:,.0f} / {scores[3]:,.0f} |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("files", nargs="+", type=Path)
    parser.add_argument("--binary", type=Path, default=ROOT / "target/release/graphmaps")
    parser.add_argument("--patience", type=float, default=120, help="seconds to wait for dot")
    options = parser.parse_args()
    print("| Graph | Seconds | Crossings |\n|---|---|---|")
    rows: list[list[float]] = []
    for path in options.files:
        if not (own := ours(options.binary, path)):
            continue
        try:
            theirs = dots(path, options.patience)
        except subprocess.TimeoutExpired:
            print(f"| {path.stem} | {own[0]:.3f} / over {options.patience:.0f} | |", flush=True)
        except subprocess.CalledProcessError:
            continue
        else:
            rows.append([own[0], theirs[0], crossings(own[1]), crossings(theirs[1])])
            print_row(path.stem, rows[-1])
    if rows:
        print_row(f"All {len(rows)}", [sum(column) for column in zip(*rows, strict=True)])


if __name__ == "__main__":
    main()
