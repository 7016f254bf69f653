#!/usr/bin/env python3
"""From a data frame to the first picture in a cell of JupyterLab, beside pyvis and ipysigma.

    benches/notebook.py cells [NODES...]    by default 500, 5,000 and 50,000; above that, without the peers
    benches/notebook.py handover            the time that three million edges take to reach Rust

It needs the wheel of `scripts/package`, all of `python/requirements.txt`, pyvis and ipysigma.
"""

import io
import re
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

import generate
from PIL import Image
from playwright.sync_api import Error as BrowserError

sys.path.append(str(Path(__file__).parent.parent / "python" / "tests"))
from lab import Lab, Notebook, chromium, drawn_map, jupyterlab

MOST_NODES_FOR_PEERS = 50_000
LIMIT_SECONDS = 120
# A view with fewer colours than these is blank, or has only its buttons or a bar of progress.
LEAST_COLORS = 20


@dataclass(frozen=True)
class Tool:
    name: str
    imports: str
    cell: str
    # What is on the page once it has drawn the graph.
    drawn: str


OURS = Tool("graphmaps", "import graphmaps", "graphmaps.Map(edges)", "iframe[style*='opacity: 1']")
PYVIS = Tool(
    "pyvis",
    "import networkx as nx\nfrom pyvis.network import Network",
    "net = Network(notebook=True, cdn_resources='in_line')\nnet.from_nx(nx.from_pandas_edgelist(edges))\n"
    "net.show('net.html')",
    "iframe[src*='net.html']",
)
# This draws the nodes where they first fall. Its layout would start from there, on a click.
IPYSIGMA = Tool(
    "ipysigma",
    "import networkx as nx\nfrom ipysigma import Sigma",
    "Sigma(nx.from_pandas_edgelist(edges))",
    "canvas.sigma-nodes",
)

HANDOVER = """
import numpy as np, pandas as pd, polars as pl, pyarrow as pa, scipy.sparse, time
from graphmaps import _inputs, _progress
rng = np.random.default_rng(1)
numbers = pd.DataFrame(rng.integers(1_000_000, size=(3_000_000, 2)), columns=["source", "target"])
names = "user/name-" + numbers.astype(str)
for kind, graph in {
    "pandas, integers": numbers,
    "pandas, integers and weights": numbers.assign(weight=rng.random(len(numbers))),
    "pandas, texts": names,
    "pandas, texts as Python's objects": names.astype(object),
    "polars, texts": pl.from_pandas(names),
    "Arrow, texts": pa.table(names),
    "scipy": scipy.sparse.csr_array((np.ones(len(numbers)), numbers.to_numpy().T)),
}.items():
    times = []
    for _ in range(3):
        start = time.perf_counter()
        _inputs.read(graph, _inputs.Request(), _progress.Watcher(progress=False))
        times.append(time.perf_counter() - start)
    print(f"| {kind} | {min(times):.2f} s |", flush=True)
"""


def write_edges(nodes: int, path: Path) -> None:
    generate.write(nodes, 3 * nodes, str(path))
    pairs = re.findall(r"(\w+) -> (\w+)", path.read_text(encoding="ascii"))
    path.write_text("source,target\n" + "".join(f"{source},{target}\n" for source, target in pairs), encoding="ascii")


def wait_for_picture(notebook: Notebook, tool: Tool) -> None:
    drawn = notebook.cell(1).locator(tool.drawn)
    drawn.wait_for()
    # It covers its canvas until it has laid the graph out.
    if tool is PYVIS:
        drawn.content_frame.locator("canvas").wait_for()
        drawn.content_frame.locator("#loadingBar").wait_for(state="hidden")


def check_picture(notebook: Notebook, tool: Tool) -> None:
    box = notebook.cell(1).locator(tool.drawn).bounding_box()
    assert box is not None
    picture = Image.open(io.BytesIO(notebook.page.screenshot(clip=box)))
    middle = picture.crop((picture.width // 3, picture.height // 3, 2 * picture.width // 3, 2 * picture.height // 3))
    assert middle.getcolors(LEAST_COLORS) is None, f"{tool.name} has drawn nothing"


def first_picture(lab: Lab, tool: Tool) -> str:
    set_up = f"{tool.imports}\nimport pandas as pd\nedges = pd.read_csv('edges.csv')"
    notebook = lab.create(f"{tool.name}.ipynb", set_up, tool.cell, height=1100)
    notebook.run(0)
    notebook.page.set_default_timeout(0 if tool is OURS else LIMIT_SECONDS * 1000)
    notebook.received_bytes = 0
    start = time.perf_counter()
    notebook.page.evaluate("""() => {
      jupyterapp.shell.currentWidget.content.activeCellIndex = 1;
      jupyterapp.commands.execute("notebook:run-cell");
    }""")
    try:
        wait_for_picture(notebook, tool)
    except BrowserError:
        return f"none after {time.perf_counter() - start:.0f} s"
    seconds = time.perf_counter() - start
    if tool is OURS:
        drawn_map(notebook.cell(1))
    check_picture(notebook, tool)
    sent = notebook.received_bytes + ((lab.folder / "net.html").stat().st_size if tool is PYVIS else 0)
    notebook.command("docmanager:save")
    return f"{seconds:.1f} s, {sent / 1e6:.1f} MB sent, {notebook.path.stat().st_size / 1e6:.2f} MB saved"


def cells(sizes: list[int]) -> None:
    for nodes in sizes:
        for tool in [OURS, PYVIS, IPYSIGMA] if nodes <= MOST_NODES_FOR_PEERS else [OURS]:
            # A peer that was given up on would go on taking both cores.
            with tempfile.TemporaryDirectory() as folder, chromium() as browser:
                write_edges(nodes, Path(folder, "edges.csv"))
                with jupyterlab(Path(folder), browser) as lab:
                    print(f"| {nodes:,} | {tool.name} | {first_picture(lab, tool)} |", flush=True)


def main() -> None:
    match sys.argv[1:]:
        case ["cells", *sizes]:
            cells([int(size) for size in sizes] or [500, 5_000, 50_000])
        case ["handover"]:
            subprocess.run([sys.executable, "-c", HANDOVER], check=True)
        case _:
            sys.exit(__doc__)


if __name__ == "__main__":
    main()
