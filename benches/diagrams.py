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
from collections.abc import Iterator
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


def cells(piece: Piece) -> Iterator[tuple[int, int]]:
    def between(a: float, b: float) -> range:
        return range(int(min(a, b) // CELL), int(max(a, b) // CELL) + 1)

    return product(between(piece[0].real, piece[1].real), between(piece[0].imag, piece[1].imag))


def parts(piece: Piece, other: Piece) -> bool:
    """Whether the ends of `other` lie on different sides of the line through `piece`."""
    first, second = (((piece[1] - piece[0]).conjugate() * (end - piece[0])).imag for end in other)
    return first * second < -1e-6


def crossings(lines: list[Line]) -> int:
    in_cell: dict[tuple[int, int], list[tuple[int, Piece]]] = defaultdict(list)
    for number, line in enumerate(lines):
        for piece in pairwise(line):
            for cell in cells(piece):
                in_cell[cell].append((number, piece))
    pairs = (pair for pieces in in_cell.values() for pair in combinations(pieces, 2))
    return len({(a, b) for a, b in pairs if a[0] != b[0] and parts(a[1], b[1]) and parts(b[1], a[1])})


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
