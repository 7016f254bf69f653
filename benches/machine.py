#!/usr/bin/env python3
"""What a GPU and more cores change. It needs only a graphmaps that was built with `--features measure`, and Pillow.

    benches/machine.py GRAPHMAPS pictures FOLDER    draws some views; into an empty folder, or beside those in it
    benches/machine.py GRAPHMAPS threads GRAPH...   builds on 1, 2, 4, ... threads, and then times the frames

To compare two adapters, run `pictures` with one, and then with the other on the same folder.
"""

import hashlib
import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from PIL import Image, ImageChops

FIXTURES = Path(__file__).parent.parent / "tests" / "fixtures"
VIEWS = {
    "opening": "example:",
    "dark": "example: --theme dark --zoom 4 --scale 2",
    "hub": "example: --select libc6",
    "styled": "example: --color degree --size-by degree --edge-color length --legend",
    "whole": "example: --whole",
    "diagram": "example: --select python3 --diagram",
    "close": f"{FIXTURES / 'version-1' / 'team.gmap'} --zoom 2",
}
# Of 255, as in the tests. A channel that is off by less looks the same.
TOLERANCE = 12


def row(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def pictures(program: str, folder: Path) -> None:
    folder.mkdir(exist_ok=True)
    row("View", "Pixels that differ", f"By over {TOLERANCE} of 255", "Greatest difference")
    for name, flags in VIEWS.items():
        first = folder / f"{name}.png"
        drawn = folder / f"{name}-second.png" if first.exists() else first
        done = subprocess.run([program, "render", *flags.split(), "-o", drawn], check=False, capture_output=True)
        if done.returncode != 0:
            sys.exit(done.stderr.decode())
        if drawn != first:
            red, green, blue = ImageChops.difference(
                *(Image.open(own).convert("RGB") for own in (first, drawn))
            ).split()
            counts = ImageChops.lighter(ImageChops.lighter(red, green), blue).histogram()
            greatest = max(difference for difference, count in enumerate(counts) if count)
            row(name, f"{sum(counts[1:]) / sum(counts):.2%}", sum(counts[TOLERANCE + 1 :]), greatest)


def threads(program: str, graph: str, built: Path) -> None:
    row(Path(graph).name, "Build", "Speed-up", "Memory", "The map's hash")
    alone = 0.0
    for count in (2**power for power in range((os.cpu_count() or 1).bit_length())):
        start = time.perf_counter()
        command = [program, "build", graph, "-o", str(built), "--threads", str(count), "--timings"]
        with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True) as process:
            timings = process.stdout.read() if process.stdout else ""
            _, status, usage = os.wait4(process.pid, 0)
        if status != 0:
            sys.exit(timings)
        seconds = time.perf_counter() - start
        alone = alone or seconds
        digest = hashlib.sha256(built.read_bytes()).hexdigest()[:8]
        row(count, f"{seconds:.1f} s", f"{alone / seconds:.1f}", f"{usage.ru_maxrss / 1024:.0f} MB", digest)
    print(timings)
    print(json.loads(subprocess.check_output([program, "measure", "--opening", graph])))
    print(json.loads(subprocess.check_output([program, "measure", built])), flush=True)


def main() -> None:
    match sys.argv[1:]:
        case [program, "pictures", folder]:
            pictures(program, Path(folder))
        case [program, "threads", *graphs] if graphs:
            with tempfile.TemporaryDirectory() as scratch:
                for graph in graphs:
                    threads(program, graph, Path(scratch, "map.gmap"))
        case _:
            sys.exit(__doc__)


if __name__ == "__main__":
    main()
