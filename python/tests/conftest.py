import subprocess
import sys
from pathlib import Path

import graphmaps
import pandas as pd
import pytest


@pytest.fixture(scope="session")
def stored_example(tmp_path_factory):
    path = tmp_path_factory.mktemp("maps") / "example.gmap"
    graphmaps.Map("example:", progress=False).save(path)
    return path


@pytest.fixture
def example(stored_example):
    return graphmaps.Map(stored_example, progress=False)


@pytest.fixture
def small():
    edges = pd.DataFrame({"source": list("aabc"), "target": list("bcdd"), "kind": ["dev", "run", "run", "run"]})
    nodes = pd.DataFrame({"id": list("abcd"), "team": ["red team", "red team", "ops", "ops"], "lines": [1, 5, 20, 80]})
    return graphmaps.Map(edges, nodes, progress=False)


@pytest.fixture
def command(tmp_path):
    """Runs the `graphmaps` command of the wheel in the test's folder, and returns what it prints."""

    def run(*words):
        program = Path(sys.executable).with_name("graphmaps")
        return subprocess.check_output([program, *map(str, words)], cwd=tmp_path, text=True)

    return run
