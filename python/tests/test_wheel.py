"""The wheel alone, in a fresh environment outside the checkout. The release workflow runs this on each system."""

import os
import subprocess
import sys
import venv
from pathlib import Path

import pytest


@pytest.fixture(scope="module")
def programs(tmp_path_factory):
    folder = tmp_path_factory.mktemp("fresh")
    venv.create(folder)
    programs = folder / ("Scripts" if sys.platform == "win32" else "bin")
    install = ["install", "--quiet", "--no-index", os.environ["GRAPHMAPS_WHEEL"]]
    python = programs / Path(sys.executable).name
    subprocess.run([sys.executable, "-m", "pip", "--python", python, *install], check=True)
    return programs


@pytest.fixture
def run(programs, tmp_path):
    def run(program, *words):
        return subprocess.run([programs / program, *words], cwd=tmp_path, capture_output=True, text=True, check=False)

    return run


def test_the_module_needs_no_other_package(run, tmp_path):
    code = """
import graphmaps, importlib.util, pathlib
assert not any(map(importlib.util.find_spec, ["numpy", "pandas", "anywidget", "typing_extensions"]))
assert pathlib.Path(graphmaps.__file__).with_name("py.typed").exists()
m = graphmaps.Map("example:", color="section")
m.select(["python3", "perl"])
m.render("m.svg"), m.publish("m.html"), m.save("m.gmap")
assert "install anywidget" in m._repr_mimebundle_()["text/html"]
print(m.selection["id"], graphmaps.Map([(1, (2, 3))]).edges)
"""
    done = run("python", "-c", code)
    assert done.stdout == "['python3', 'perl'] {'source': [1], 'target': [(2, 3)]}\n", done.stderr
    assert ">python3</text>" in (tmp_path / "m.svg").read_text(encoding="utf-8")
    assert 'id="chunk-nodes-0-0"' in (tmp_path / "m.html").read_text(encoding="utf-8")
    assert run("graphmaps", "check", "m.gmap").returncode == 0


def test_the_command_is_the_usual_one(run, tmp_path):
    assert run("graphmaps", "info", "example:").stdout.startswith("3057 nodes")
    assert run("graphmaps", "--help").stdout.count("Usage: graphmaps") == 1
    assert run("graphmaps", "publish", "example:", "-o", "m.html").returncode == 0
    assert run("graphmaps", "render", "example:", "-o", "m.pdf").returncode == 0
    assert (tmp_path / "m.pdf").read_bytes().startswith(b"%PDF") and (tmp_path / "m.html").exists()
    failures = [["info", "missing.dot"], ["--no-such-flag"], ["query", "example:", "cycles", "--fail-if-any"]]
    assert [run("graphmaps", *words).returncode for words in failures] == [1, 2, 3]
