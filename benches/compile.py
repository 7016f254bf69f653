#!/usr/bin/env python3
"""Time compiling graphmaps beside release 2, each in a fresh clone, and print a Markdown table.

    benches/compile.py [--ci]

It times a first release build, and the rebuild after an edit to a panel. `--ci` adds all of `.ci/run`, which takes
about an hour for the two. The output of each step goes to standard error, followed by its time.
"""

import argparse
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from compare import RELEASE_2, ROOT, header, row

PANEL = "src/viewer/panels/start.rs"


def seconds(folder: Path, *command: str) -> float:
    start = time.perf_counter()
    subprocess.run(command, cwd=folder, check=True, stdout=sys.stderr)
    taken = time.perf_counter() - start
    print(f"`{' '.join(command)}` took {taken:.0f} s", file=sys.stderr)
    return taken


def measure(commit: str, with_ci: bool) -> dict[str, float]:
    with tempfile.TemporaryDirectory() as scratch:
        clone = Path(scratch) / "graphmaps"
        (Path(scratch) / "shared").symlink_to(ROOT.parent / "shared")
        subprocess.run(["git", "clone", "--quiet", ROOT, clone], check=True)
        subprocess.run(["git", "checkout", "--quiet", commit], cwd=clone, check=True)
        subprocess.run(["cargo", "fetch", "--locked"], cwd=clone, check=True)

        build = ("cargo", "build", "--release", "--locked")
        times = {"First build": seconds(clone, *build)}
        panel = clone / PANEL
        panel.write_text(panel.read_text(encoding="utf-8").replace('"Open', '"Open ', 1), encoding="utf-8")
        times["Rebuild after an edit to a panel"] = seconds(clone, *build)
        if with_ci:
            subprocess.run(["git", "checkout", "--quiet", PANEL], cwd=clone, check=True)
            subprocess.run(["cargo", "clean"], cwd=clone, check=True)
            times["`.ci/run`"] = seconds(clone, ".ci/run")
        return times


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--ci", action="store_true", help="also time .ci/run")
    options = parser.parse_args()
    ours = measure("HEAD", options.ci)
    theirs = measure(RELEASE_2, options.ci)
    header("Step", "Now", "Release 2", "Ratio")
    for step, time_taken in ours.items():
        row(step, f"{time_taken:.0f} s", f"{theirs[step]:.0f} s", f"{time_taken / theirs[step]:.2f}")


if __name__ == "__main__":
    main()
