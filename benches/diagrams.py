#!/usr/bin/env python3
"""Compare the diagrams of `layered` with those of Graphviz's dot, and print a Markdown table.

    benches/diagrams.py FILES...

Each cell is ours / dot's: the time, and the crossings of the curves and of straight lines between the centres.
Files that get no diagram, or that dot cannot read, are left out.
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
# Seconds, crossings of curves, and crossings of straight lines.
Scores = tuple[float, int, int]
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


def timed(*command: object) -> tuple[float, str]:
    start = time.perf_counter()
    output = subprocess.run([str(word) for word in command], check=True, capture_output=True).stdout
    return time.perf_counter() - start, output.decode(errors="replace")


def ours(binary: Path, path: Path) -> Scores | None:
    export = json.loads(timed(binary, "export", path, "-o", "-")[1])
    if "bb" in export["graph"] or not all("box" in node for node in export["nodes"]):
        return None
    centres = {node["id"]: (complex(*node["box"][:2]) + complex(*node["box"][2:])) / 2 for node in export["nodes"]}
    edges = [edge for edge in export["edges"] if edge["curve"]]
    curves = [flattened([complex(*point) for point in edge["curve"]]) for edge in edges]
    lines = [[centres[edge["source"]], centres[edge["target"]]] for edge in edges]
    return timed(binary, "layout", path, "-o", "-")[0], crossings(curves), crossings(lines)


def dots(path: Path) -> Scores | None:
    def points(text: str) -> Line:
        words = text.split(";")[0].split()
        return [complex(*map(float, word.split(",")[:2])) for word in words if word[0] not in "se"]

    try:
        seconds, output = timed("dot", "-Tjson0", path)
    except subprocess.CalledProcessError:
        return None
    graph, _ = json.JSONDecoder(strict=False).raw_decode(output)
    nodes = {node["_gvid"]: node for node in graph.get("objects", [])}
    edges = [edge for edge in graph.get("edges", []) if "pos" in edge and "invis" not in edge.get("style", "")]
    lines = [[points(nodes[edge[end]]["pos"])[0] for end in ("tail", "head")] for edge in edges]
    return seconds, crossings([flattened(points(edge["pos"])) for edge in edges]), crossings(lines)


def print_row(name: str, pairs: list[tuple[Scores, Scores]]) -> None:
    def cell(score: int, digits: int) -> str:
        return " / ".join(f"{sum(pair[side][score] for pair in pairs):,.{digits}f}" for side in (0, 1))

    print(f"| {name} | {cell(0, 2)} | {cell(1, 0)} | {cell(2, 0)} |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("files", nargs="+", type=Path)
    parser.add_argument("--binary", type=Path, default=ROOT / "target/release/graphmaps")
    options = parser.parse_args()
    print("| Graph | Seconds | Curves cross | Straight lines cross |\n|---|---|---|---|")
    pairs: list[tuple[Scores, Scores]] = []
    for path in options.files:
        if (own := ours(options.binary, path)) and (theirs := dots(path)):
            pairs.append((own, theirs))
            print_row(path.stem, pairs[-1:])
    print_row(f"All {len(pairs)}", pairs)


if __name__ == "__main__":
    main()
