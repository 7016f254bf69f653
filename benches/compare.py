#!/usr/bin/env python3
"""Measure graphmaps beside its peers in one run, and print Markdown tables.

    benches/compare.py build GRAPHS... --peers PEERS.py   whole builds, beside sfdp and MSAGL-JS
    benches/compare.py release GRAPHS... [--one-thread]   whole builds and first views, beside release 2
    benches/compare.py opening MAPS...                    how soon stored maps can be searched, and their memory
    benches/compare.py browsing MAPS...                   the times of frames, searches and answers
    benches/compare.py filtering MAPS...                  the waits for filters and steps in time, beside release 2
    benches/compare.py table MAPS...                      sorting, scrolling and styling, beside pandas
    benches/compare.py focus MAPS...                      the focus diagram, beside networkx and dot
    benches/compare.py maps GRAPHS... --peers PEERS.py    the scores of finished maps, beside openTSNE's
    benches/compare.py layouts GRAPHS... --peers PEERS.py --ours force --theirs sfdp fm3
    benches/compare.py read                               reading DOT, beside Graphviz's gc

GRAPHS are files or folders. PEERS.py takes a node-link JSON file and a peer's name, and prints a
line of JSON with `seconds`, `stress`, `neighbourhood`, `together` and `crossings`. The name `own` scores
the file, and adds `covered` and `hubs` for a map.
"""

import argparse
import json
import math
import os
import shutil
import signal
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import generate

ROOT = Path(__file__).resolve().parent.parent
RELEASE_2 = "15432bc"
Json = dict[str, Any]
# For nodes and for edges: the flags of `graphmaps table`, then a column of text and one of numbers.
SORTED_COLUMNS = [("", "id", "degree"), ("--edges", "target", "length")]
SORT_IN_PANDAS = """
import sys, time, pandas
for name in sys.argv[2:]:
    column = pandas.read_parquet(sys.argv[1], columns=[name])[name]
    start = time.perf_counter()
    column.sort_values(ascending=False)
    print(time.perf_counter() - start)
"""
# Takes a table of edges, the hub, and two diagrams as JSON. It times counting the edges between their boxes.
COUNT_IN_NETWORKX = """
import collections, csv, json, sys, time, networkx
graph = networkx.MultiDiGraph()
graph.add_edges_from((edge["source"], edge["target"]) for edge in csv.DictReader(open(sys.argv[1])))
for path, nodes in zip(sys.argv[3:], (sys.argv[2:3], None)):
    boxes = json.load(open(path))["boxes"]
    start = time.perf_counter()
    box_of = {node: place for place, box in enumerate(boxes) for node in box["nodes"]}
    edges = [*graph.in_edges(nodes), *graph.out_edges(nodes)] if nodes else graph.edges()
    collections.Counter((box_of[source], box_of[target]) for source, target in edges)
    print(time.perf_counter() - start)
"""


@dataclass
class Run:
    seconds: float
    megabytes: float
    # Of all threads together.
    processor_seconds: float

    def serial_share(self) -> float:
        """Of its work, what one thread did while the others were idle. The figure is exact only on two cores."""
        cores = len(os.sched_getaffinity(0))
        return (cores * self.seconds - self.processor_seconds) / max(cores - 1, 1) / self.processor_seconds


class Bench:
    def __init__(self, options: argparse.Namespace, scratch: Path) -> None:
        self.options = options
        self.scratch = scratch
        self.binary: Path = options.binary or ROOT / "target/release/graphmaps"
        if not options.binary:
            subprocess.run(["cargo", "build", "--release", "--features", "measure"], cwd=ROOT, check=True)

    def timed(self, *command: object) -> Run:
        """The fastest of up to three runs. GNU time gives a peak memory that this script's own does not taint."""
        runs: list[Run] = []
        while len(runs) < 3 and sum(run.seconds for run in runs) < 6:
            start = time.perf_counter()
            timed = ["time", "-f", "%M %U %S", *map(str, command)]
            done = subprocess.run(timed, capture_output=True, text=True, check=True)
            kilobytes, user, system = map(float, done.stderr.split()[-3:])
            runs.append(Run(time.perf_counter() - start, kilobytes / 1024, user + system))
        return min(runs, key=lambda run: run.seconds)

    def ours(self, *arguments: object) -> str:
        return subprocess.run([self.binary, *map(str, arguments)], capture_output=True, text=True, check=True).stdout

    def peer(self, graph: Path, name: str) -> Json:
        """The peer's figures, or under `failed` why there are none."""
        command = [sys.executable, self.options.peers, str(graph), name]
        pipe, null = subprocess.PIPE, subprocess.DEVNULL
        with subprocess.Popen(command, stdout=pipe, stderr=null, start_new_session=True) as process:
            try:
                lines = process.communicate(timeout=self.options.limit)[0].splitlines()
            except subprocess.TimeoutExpired:
                os.killpg(process.pid, signal.SIGKILL)
                return {"failed": f"stopped at {self.options.limit} s"}
        result: Json = json.loads(lines[-1]) if lines else {}
        return result if "seconds" in result or "stress" in result else {"failed": "crashed"}

    def graphs(self) -> Iterator[tuple[Path, Json]]:
        for given in self.options.graphs:
            for path in sorted(given.iterdir()) if given.is_dir() else [given]:
                try:
                    yield path, json.loads(self.ours("info", path, "--json"))
                except subprocess.CalledProcessError as error:
                    print(error.stderr, file=sys.stderr)

    def stretch(self, built: Path) -> str:
        """Route length over straight line: the median and the 99th percentile."""
        export = self.scratch / "export.json"
        self.ours("export", built, "-o", export)
        with export.open(encoding="utf-8") as lines:
            routes = (json.loads(line.rstrip(",\n"))["route"] for line in lines if line.startswith('{"source"'))
            ratios = sorted(sum(map(math.dist, r, r[1:])) / math.dist(r[0], r[-1]) for r in routes if r)
        return f"{statistics.median(ratios):.2f} / {ratios[len(ratios) * 99 // 100]:.2f}" if ratios else ""

    def build(self) -> None:
        header("Graph", "Nodes", "Edges", "Build", "Memory", "Layers", "Stretch", "sfdp", "MSAGL-JS")
        built, placed = self.scratch / "map.gmap", self.scratch / "graph.json"
        for path, info in self.graphs():
            run = self.timed(self.binary, "build", path, "-o", built)
            self.ours("check", built)
            self.ours("layout", path, "-o", placed)
            cells: list[str] = []
            for name in ("sfdp", "msagl"):
                is_tried = name == "sfdp" or info["nodes"] <= self.options.msagl_nodes
                result: Json = self.peer(placed, name) if is_tried else {"failed": "not tried"}
                cells.append(
                    result.get("failed") or f"{result['seconds']:.1f} s ({result['seconds'] / run.seconds:.1f}×)"
                )
            layers = len(json.loads(self.ours("info", built, "--json"))["layers"])
            counts = f"{info['nodes']:,}", f"{info['edges']:,}"
            row(
                path.name,
                *counts,
                f"{run.seconds:.2f} s",
                f"{run.megabytes:.0f} MB",
                layers,
                self.stretch(built),
                *cells,
            )

    def release_2(self) -> Path:
        folder = ROOT / "target/release-2"
        folder.mkdir(parents=True, exist_ok=True)
        files = subprocess.run(["git", "archive", RELEASE_2], cwd=ROOT, capture_output=True, check=True).stdout
        subprocess.run(["tar", "-x"], input=files, cwd=folder, check=True)
        subprocess.run(["cargo", "build", "--release", "--locked", "--features", "measure"], cwd=folder, check=True)
        return folder / "target/release/graphmaps"

    def release(self) -> None:
        earlier, built = self.options.release_2 or self.release_2(), self.scratch / "map.gmap"
        names = ["Graph", "Nodes", "Edges", "First view", "Build", "Memory", "On one thread", "File"]
        header(*names, *["With `--threads 1`"] * self.options.one_thread)
        for path, info in self.graphs():
            theirs = self.timed(earlier, "build", path, "-o", built)
            ours = self.timed(self.binary, "build", path, "-o", built)
            if self.options.keep:
                self.options.keep.mkdir(parents=True, exist_ok=True)
                shutil.copy(built, self.options.keep / f"{path.name}.gmap")
            our_view, their_view = (first_view(program, path) for program in (self.binary, earlier))
            cells = [
                f"{our_view:.1f} / {their_view:.1f} s ({our_view / their_view:.2f})",
                f"{ours.seconds:.1f} / {theirs.seconds:.1f} s ({ours.seconds / theirs.seconds:.2f})",
                f"{ours.megabytes:.0f} / {theirs.megabytes:.0f} MB ({ours.megabytes / theirs.megabytes:.2f})",
                f"{ours.serial_share():.0%} / {theirs.serial_share():.0%}",
                f"{built.stat().st_size / 2**20:.1f} MB",
            ]
            if self.options.one_thread:
                alone = self.timed(self.binary, "build", path, "-o", built, "--threads", 1)
                cells.append(f"{alone.seconds:.1f} s ({alone.seconds / ours.seconds:.2f}×)")
            row(path.name, f"{info['nodes']:,}", f"{info['edges']:,}", *cells)

    def opening(self) -> None:
        header("Edges", "First view", "Hits of a search", "Memory", "Whole graph", "Up close", "Memory with that")
        for path, info in self.graphs():
            found: Json = json.loads(self.ours("measure", "--opening", path))
            times = [f"{found[name]:.2f} s" for name in ("first_view", "search", "whole", "whole_close")]
            memory = [f"{found[name]} MB" for name in ("megabytes", "megabytes_with_whole")]
            row(f"{info['edges']:,}", *times[:2], memory[0], *times[2:], memory[1])

    def scored_map(self, graph: Path, layout: str) -> tuple[float, Json]:
        """The seconds that `layout` takes, with reading and writing, and the scores of the finished map."""
        run = self.timed(
            self.binary, "layout", graph, "-o", self.scratch / "graph.json", "--layout", layout, "--spread"
        )
        export = self.scratch / "export.json"
        self.ours("export", graph, "-o", export, "--layout", layout)
        return run.seconds, self.peer(export, "own")

    def maps(self) -> None:
        header("Graph", "Nodes", "Time", "Neighbourhood", "Together", "Stress", "Covered", "Hubs")
        for path, info in self.graphs():
            seconds, ours = self.scored_map(path, "atlas")
            theirs = self.peer(self.scratch / "graph.json", "tsne")
            if failure := ours.get("failed") or theirs.get("failed"):
                row(path.name, failure)
                continue
            took = f"{seconds:.2f} s / {theirs['seconds']:.1f} s ({theirs['seconds'] / seconds:.0f}×)"
            scores = (f"{ours[score]:.3f} / {theirs[score]:.3f}" for score in ("neighbourhood", "together", "stress"))
            row(path.name, f"{info['nodes']:,}", took, *scores, f"{ours['covered']:.3f}", ours["hubs"])

    def layouts(self) -> None:
        scores = ("neighbourhood", "together", "stress", "crossings")
        header("Graph", "Layout", "Time", *(score.capitalize() for score in scores))
        for path, _ in self.graphs():
            for name in [*self.options.ours, *self.options.theirs]:
                if name in self.options.ours:
                    seconds, scored = self.scored_map(path, name)
                    result, name = {"seconds": seconds, **scored}, f"**{name}**"
                else:
                    result = self.peer(self.scratch / "graph.json", name)
                took = f"{result['seconds']:.2f} s" if "seconds" in result else result["failed"]
                row(path.name, name, took, *(result.get(score, "") for score in scores))

    def generated(self, nodes: int, edges: int) -> Path:
        path = self.scratch / f"generated-{nodes}.dot"
        generate.write(nodes, edges, str(path))
        return path

    def read(self) -> None:
        header("Edges", "`graphmaps info`", "Memory", "`gc -n -e`", "Memory")
        for edges in (1_000_000, 10_000_000):
            path = self.generated(edges // 4, edges)
            ours = self.timed(self.binary, "info", path)
            cells = ["not tried", ""]
            if edges == 1_000_000:
                theirs = self.timed("gc", "-n", "-e", path)
                cells = [f"{theirs.seconds:.2f} s ({theirs.seconds / ours.seconds:.1f}×)", f"{theirs.megabytes:.0f} MB"]
            row(f"{edges:,}", f"{ours.seconds:.2f} s", f"{ours.megabytes:.0f} MB", *cells)

    def browsing(self) -> None:
        for index, (path, _) in enumerate(self.graphs()):
            figures: Json = json.loads(self.ours("measure", path))
            if index == 0:
                header(*figures)
            row(*figures.values())

    def filtering(self) -> None:
        earlier = self.options.release_2 or self.release_2()
        for index, (path, _) in enumerate(self.graphs()):
            figures: Json = json.loads(self.ours("measure", "--filtering", path))
            picture = ["render", path, "-o", self.scratch / "view.svg"]
            top_node = json.loads(self.ours(*picture, "--json"))["nodes"][0]["id"]
            picture.append(f"--hide=id:{top_node}")
            ours, theirs = (self.timed(one, *picture).seconds for one in (self.binary, earlier))
            figures["`render --hide`, beside release 2"] = f"{ours:.2f} / {theirs:.1f} s ({ours / theirs:.2f})"
            if index == 0:
                header("Map", *figures)
            row(path.stem, *figures.values())

    def table(self) -> None:
        header("Map", "Rows", "Opening", "Sort by text", "Sort by a number", "Frame", "Style")
        for path, _ in self.graphs():
            for figures, (flags, *columns) in zip(
                json.loads(self.ours("measure", "--table", path)), SORTED_COLUMNS, strict=True
            ):
                saved = self.scratch / "table.parquet"
                self.ours("table", path, "-o", saved, "--metrics", columns[1], *flags.split())
                peer = [self.options.pandas, "-c", SORT_IN_PANDAS, saved, *columns]
                theirs = [float(line) for line in subprocess.check_output(peer, text=True).split()]
                sorts = [
                    f"{ours / 1000:.2f} / {other:.2f} s ({ours / 1000 / other:.2f})"
                    for ours, other in zip(figures["sorts"], theirs, strict=True)
                ]
                opening, styling = (f"{figures[name] / 1000:.2f} s" for name in ("opening", "styling"))
                frame = f"{figures['scrolling']:.1f} ms ({figures['longest_frame']:.0f})"
                row(path.stem, figures["rows"], opening, *sorts, frame, styling)

    def focus(self) -> None:
        header("Map", "Diagram of", "Opening", "networkx and dot", "Slowest click")
        for path, _ in self.graphs():
            figures: Json = json.loads(self.ours("measure", "--focus", path))
            subjects = {"hub": [f"--select={figures['hub_id']}"], "whole": []}
            table, reports = self.scratch / "edges.csv", [self.scratch / f"{name}.json" for name in subjects]
            self.ours("table", path, "--edges", "-o", table)
            for report, flags in zip(reports, subjects.values(), strict=True):
                dot = report.with_suffix(".dot")
                report.write_text(self.ours("render", path, "--diagram", "-o", dot, "--json", *flags), encoding="utf-8")
            peer = [self.options.networkx, "-c", COUNT_IN_NETWORKX, table, figures["hub_id"], *reports]
            for report, counting in zip(reports, subprocess.check_output(peer, text=True).split(), strict=True):
                theirs = float(counting) + self.timed("dot", "-Tsvg", report.with_suffix(".dot")).seconds
                opening, click = (figures[report.stem][name] for name in ("opening", "slowest_click"))
                subject = f"The hub, with {figures['hub_edges']:,} edges" if report.stem == "hub" else "The whole graph"
                beside = f"{theirs * 1000:,.0f} ms ({theirs * 1000 / opening:.1f}×)"
                row(path.stem, subject, f"{opening:.0f} ms", beside, f"{click:.0f} ms")


def first_view(program: Path, graph: Path) -> float:
    """The seconds from the start until the viewer has all of its opening view."""
    return float(json.loads(subprocess.check_output([program, "measure", "--opening", graph]))["first_view"])


def row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def header(*names: str) -> None:
    row(*names)
    print("|" + "---|" * len(names))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    tables = ["build", "release", "opening", "browsing", "filtering", "table", "focus", "maps", "layouts", "read"]
    parser.add_argument("table", choices=tables)
    parser.add_argument("graphs", nargs="*", type=Path)
    parser.add_argument("--peers", default=str(ROOT.parent / "shared/peers/peers.py"), help="the peer runner")
    parser.add_argument("--limit", type=int, default=180, help="seconds that a peer may take")
    parser.add_argument("--msagl-nodes", type=int, default=25_000, help="the largest graph to give to MSAGL-JS")
    parser.add_argument("--ours", nargs="+", default=["atlas"], help="layouts of graphmaps")
    parser.add_argument("--theirs", nargs="*", default=["sfdp", "fm3"], help="layouts of peers")
    parser.add_argument("--one-thread", action="store_true", help="also build with one thread")
    parser.add_argument("--keep", type=Path, help="a folder in which to keep the maps")
    parser.add_argument("--release-2", type=Path, help="a release 2 with `measure`, in place of building one")
    parser.add_argument("--pandas", default="python3", help="a Python that has pandas and pyarrow")
    parser.add_argument("--networkx", default="/usr/bin/python3", help="a Python that has networkx")
    parser.add_argument("--binary", type=Path, help="a graphmaps to use in place of building one")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        getattr(Bench(options, Path(scratch)), options.table)()


if __name__ == "__main__":
    main()
