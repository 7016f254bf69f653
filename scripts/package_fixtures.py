#!/usr/bin/env python3
"""Have npm and uv write their files for two made-up projects, into tests/fixtures/packages.

Beside each goes a list of the edges that the tool's own tree shows, which the tests compare our reading with.
It needs `npm` and `uv` on the PATH, and no network: the packages are made up here.
"""

import json
import re
import subprocess
import tempfile
import threading
import zipfile
from collections.abc import Iterator
from http.server import BaseHTTPRequestHandler, HTTPServer
from pathlib import Path
from typing import Any
from urllib.parse import unquote

OUT = Path(__file__).resolve().parent.parent / "tests/fixtures/packages"
Json = dict[str, Any]

# Two versions of `log`, a scope, a peer, an optional one and a cycle.
NPM_PACKAGES: dict[str, Json] = {
    "log@1.2.0": {"dependencies": {"clock": "1"}},
    "log@2.0.0": {"dependencies": {"clock": "1", "paint": "1"}},
    "clock@1.0.0": {},
    "paint@1.1.0": {"optionalDependencies": {"native": "1"}},
    "native@1.0.0": {},
    "server@3.0.0": {"dependencies": {"log": "1", "@net/router": "1"}},
    "@net/router@1.0.0": {"dependencies": {"matcher": "1"}, "peerDependencies": {"server": "3"}},
    "matcher@1.0.0": {},
    "tester@5.0.0": {"dependencies": {"log": "1", "mock": "1"}},
    "mock@1.0.0": {},
}
NPM_PROJECT: dict[str, Json] = {
    "": {
        "name": "shop",
        "workspaces": ["packages/*"],
        "dependencies": {"server": "3", "log": "2", "colours": "npm:paint@1"},
        "devDependencies": {"tester": "5"},
    },
    "packages/cart": {"name": "@shop/cart", "dependencies": {"log": "1"}},
    "packages/till": {"name": "till", "dependencies": {"@shop/cart": "*"}},
}
WHEELS = {
    "frames-2.0": ["numbers", "dates"],
    "numbers-1.0": [],
    "numbers-2.0": [],
    "dates-1.0": [],
    "fetch-1.0": ["socks; extra == 'proxy'", "zip; extra == 'packed'"],
    "socks-1.0": [],
    "charts-1.0": ["numbers"],
    "checker-1.0": ["colour; sys_platform == 'win32'"],
    "colour-1.0": [],
}
PYPROJECT = """
[project]
name = "lab"
version = "0.1.0"
requires-python = ">=3.9"
dependencies = ["frames", "fetch[proxy]", "numbers<2; python_version<'3.11'", "numbers>=2; python_version>='3.11'"]
optional-dependencies.plot = ["charts"]
[dependency-groups]
dev = ["checker"]
[tool.uv]
no-index = true
find-links = ["wheels"]
"""


def run(command: str, folder: Path) -> str:
    return subprocess.run(command.split(), cwd=folder, check=True, stdout=subprocess.PIPE, text=True).stdout


def write_edges(name: str, edges: Iterator[str]) -> None:
    (OUT / name).write_text("".join(f"{edge}\n" for edge in sorted(set(edges))))


class Registry(BaseHTTPRequestHandler):
    def do_GET(self) -> None:
        wanted, versions = unquote(self.path[1:]), {}
        for key, fields in NPM_PACKAGES.items():
            name, version = key.rsplit("@", 1)
            if name == wanted:
                tarball = f"https://packages.invalid/{name}/-/{name.split('/')[-1]}-{version}.tgz"
                versions[version] = {"name": name, "version": version, "dist": {"tarball": tarball}, **fields}
        self.send_response(200 if versions else 404)
        self.end_headers()
        self.wfile.write(json.dumps({"name": wanted, "versions": versions}).encode())


def npm_edges(node: Json) -> Iterator[str]:
    """For the output of `npm ls --all --json --long`."""
    for child in node.get("dependencies", {}).values():
        if "version" in child:
            yield f"{node['name']}@{node['version']} {child['name']}@{child['version']}"
            yield from npm_edges(child)


def write_npm(folder: Path) -> None:
    for path, manifest in NPM_PROJECT.items():
        (folder / path).mkdir(parents=True, exist_ok=True)
        (folder / path / "package.json").write_text(json.dumps({"version": "1.0.0", **manifest}))
    registry = HTTPServer(("127.0.0.1", 0), Registry)
    threading.Thread(target=registry.serve_forever, daemon=True).start()
    flags = f"--package-lock-only --registry http://127.0.0.1:{registry.server_port} --no-update-notifier"
    run(f"npm install --no-audit {flags}", folder)
    (OUT / "package-lock.json").write_text((folder / "package-lock.json").read_text())
    write_edges("npm-tree.txt", npm_edges(json.loads(run(f"npm ls --all --json --long {flags}", folder))))
    for kind in ("cyclonedx", "spdx"):
        (OUT / f"{kind}.json").write_text(run(f"npm sbom --sbom-format {kind} {flags}", folder))
    run(f"npm install --no-audit --lockfile-version 1 {flags}", folder)
    (OUT / "package-lock-1.json").write_text((folder / "package-lock.json").read_text())
    registry.shutdown()


def uv_edges(tree: str) -> Iterator[str]:
    """For the output of `uv tree --universal --no-dedupe`, which indents each level by four."""
    above: list[str] = []
    for found in re.finditer(r"^([│├└─ ]*)([\w.-]+)(?:\[.*?\])? v(\S+)", tree, re.MULTILINE):
        above[len(found[1]) // 4 :] = [f"{found[2]}@{found[3]}"]
        if len(above) > 1:
            yield " ".join(above[-2:])


def write_uv(folder: Path) -> None:
    (folder / "wheels").mkdir(parents=True)
    (folder / "pyproject.toml").write_text(PYPROJECT)
    for stem, needs in WHEELS.items():
        name, version = stem.split("-")
        lines = ["Metadata-Version: 2.1", f"Name: {name}", f"Version: {version}"]
        lines += [f"Provides-Extra: {extra}" for extra in re.findall(r"extra == '(\w+)'", " ".join(needs))]
        lines += [f"Requires-Dist: {need}" for need in needs]
        with zipfile.ZipFile(folder / f"wheels/{stem}-py3-none-any.whl", "w") as wheel:
            wheel.writestr(f"{stem}.dist-info/METADATA", "\n".join(lines) + "\n")
    run("uv lock --offline", folder)
    (OUT / "uv.lock").write_text((folder / "uv.lock").read_text())
    write_edges("uv-tree.txt", uv_edges(run("uv tree --frozen --universal --no-dedupe", folder)))


if __name__ == "__main__":
    OUT.mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory() as scratch:
        write_npm(Path(scratch) / "shop")
        write_uv(Path(scratch) / "lab")
