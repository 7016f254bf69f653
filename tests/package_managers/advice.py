"""Follows the advice of each refusal that names a command, and checks that it leads to a file that is read."""

import json
import re

import javascript
import others
from common import Read, attempt, run, write

GO = {
    "go.mod": "module x.invalid/app\n\ngo 1.22\n\nrequire x.invalid/wanted v1.0.0\n\nreplace x.invalid/wanted => ./lib\n",
    "go.sum": "x.invalid/other v1.2.0/go.mod h1:AAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAA=\n",
    "lib/go.mod": "module x.invalid/wanted\n\ngo 1.22\n",
}
CARGO = {
    "Cargo.toml": '[package]\nname = "app"\nversion = "1.0.0"\n[dependencies]\nwanted.path = "lib"\n',
    "lib/Cargo.toml": '[package]\nname = "wanted"\nversion = "1.0.0"\n',
    "src/lib.rs": "",
    "lib/src/lib.rs": "",
}
UV = {
    "pyproject.toml": '[project]\nname = "app"\nversion = "1"\ndependencies = ["wanted"]\n'
    '[tool.uv.sources]\nwanted.path = "lib"\n',
    "lib/pyproject.toml": '[project]\nname = "wanted"\nversion = "1"\n',
}
NPM = {
    "package.json": {"name": "app", "dependencies": {"wanted": "file:lib"}},
    "lib/package.json": {"name": "wanted", "version": "1.0.0"},
}
GEMS = {
    "Gemfile": "gem 'wanted', path: 'lib'\n",
    "lib/wanted.gemspec": "Gem::Specification.new('wanted', '1') { |gem| gem.summary = 'x'; gem.authors = ['x'] }",
}
WANTED_FOR_PHP = {"name": "acme/wanted", "version": "1.0.0", "type": "metapackage"}
PHP = {
    "composer.json": {
        "require": {"acme/wanted": "^1"},
        "repositories": [{"type": "package", "package": WANTED_FOR_PHP}, {"packagist.org": False}],
        "config": {"audit": {"block-insecure": False}},
    }
}
PIPENV = {
    "Pipfile": '[packages]\nwanted = "*"\n',
    "Pipfile.lock": {"_meta": {"sources": []}, "default": {"wanted": {"version": "==1.0"}}},
}
POM = """<project xmlns="http://maven.apache.org/POM/4.0.0"><modelVersion>4.0.0</modelVersion>
<groupId>org.x</groupId><artifactId>app</artifactId><version>1</version><dependencies><dependency>
<groupId>org.x</groupId><artifactId>wanted</artifactId><version>1.0</version></dependency></dependencies></project>"""
# Syft finds all of these in one scan, each with a package of its own name.
SCANNED = {
    "requirements.txt": "wanted-0==1.0\n",
    "pdm.lock": '[metadata]\nlock_version = "4.5.0"\n\n[[package]]\nname = "wanted-1"\nversion = "1.0"\n'
    'requires_python = ">=3.8"\n',
    "Podfile.lock": "PODS:\n  - wanted-2 (1.0.0)\n\nSPEC CHECKSUMS:\n  wanted-2: abc\n",
    "pubspec.lock": 'packages:\n  wanted-3:\n    dependency: "direct main"\n    description:\n      name: wanted-3\n'
    '    source: hosted\n    version: "1.0.0"\n',
    "mix.lock": '%{\n  "wanted-4": {:hex, :wanted_4, "1.0.0", "ab", [:mix], [], "hexpm", "cd"},\n}\n',
    "gradle.lockfile": "# This is a Gradle generated file for dependency locking.\norg.x:wanted-5:1.0=runtimeClasspath\n",
    "packages.lock.json": {
        "version": 1,
        "dependencies": {"net8.0": {"wanted-6": {"type": "Direct", "resolved": "1.0"}}},
    },
    "Package.resolved": {
        "pins": [{"identity": "wanted-7", "location": "x", "state": {"version": "1.0"}}],
        "version": 2,
    },
    "conan.lock": {"version": "0.5", "requires": ["wanted-8/1.0#ab%1.0"], "build_requires": []},
    "pom.xml": POM.replace("wanted", "wanted-9"),
    ".terraform.lock.hcl": 'provider "x.invalid/x/wanted-10" {\n  version = "1.0.0"\n  hashes = [\n    "h1:a=",\n  ]\n}\n',
}


def advice(folder, file):
    """The command that the refusal of `file` names, and the file to open then."""
    done = attempt(f"graphmaps info {file}", folder)
    found = re.search(r"which is not read; .*run `(.*)`.*, and open (\S+)", done.stderr)
    assert done.returncode == 1 and found, f"{file}: {done.stderr}"
    return found[1].replace("FILE", file), found[2]


def follow(folder, file, wanted="wanted"):
    command, result = advice(folder, file)
    (folder / result).unlink(missing_ok=True)
    run(command, folder)
    ids = json.loads(run(f"graphmaps query {result} nodes --json --keep text:{wanted}", folder))["nodes"]
    assert ids and json.loads(run(f"graphmaps info {result} --json", folder))["edges"] > 0, file


def check_advice(folder, rng):
    for files, refused in [
        (GO, ["go.mod", "go.sum"]),
        (GO | {"go.work": "go 1.22\n\nuse .\n"}, ["go.work"]),
        (NPM, ["package.json"]),
        (GEMS, ["Gemfile"]),
        (PHP, ["composer.json"]),
        (PIPENV, ["Pipfile", "Pipfile.lock"]),
    ]:
        project = folder / f"for-{refused[0]}"
        write(project, files)
        for file in refused:
            follow(project, file)

    for name, files, make, file in [
        ("Cargo.toml", CARGO, "cargo metadata --offline --format-version 1 > metadata.json", "metadata.json"),
        ("pyproject.toml", UV, "uv export --output-file pylock.toml", "pylock.toml"),
    ]:
        project = folder / f"for-{name}"
        write(project, files)
        follow(project, name)
        run(make, project)
        follow(project, file)

    write(folder / "scanned", SCANNED)
    [(command, result)] = {advice(folder / "scanned", file) for file in SCANNED}
    run(command, folder / "scanned")
    found = {node["name"].split("/")[-1] for node in Read(folder / "scanned", result).nodes.values()}
    assert found >= {f"wanted-{number}" for number in range(len(SCANNED))}, found

    run("syft dir:. -o json=syft.json -o spdx-tag-value=sbom.spdx", folder / "for-Pipfile")
    run(
        "trivy fs --quiet --scanners license --list-all-pkgs --format json --output trivy.json .",
        folder / "for-Pipfile",
    )
    for file in ["syft.json", "sbom.spdx", "trivy.json"]:
        follow(folder / "for-Pipfile", file)

    others.write_dbt_project(folder / "dbt", rng)
    follow(folder / "dbt", "dbt_project.yml", "n0")

    with javascript.project(folder / "bun", rng, "workspace:*"):
        run("bun install", folder / "bun")
        follow(folder / "bun", "bun.lock", "p")

    # These two refusals name their commands in other words.
    with javascript.project(folder / "pnpm", rng):
        write(
            folder / "pnpm", {"package.json": {"dependencies": {"p0": "1"}}, "pnpm-lock.yaml": "lockfileVersion: 4\n"}
        )
        assert "run `pnpm install`" in attempt("graphmaps info .", folder / "pnpm").stderr
        run(f"{javascript.tool('pnpm', 'bin/pnpm.cjs')} install", folder / "pnpm")
        assert "p0@1.0.0" in Read(folder / "pnpm").packages

    write(folder, {"graph.dot": "digraph { a -> b }"})
    run("gv2gxl graph.dot > graph.gxl", folder)
    assert "gxl2gv" in attempt("graphmaps info graph.gxl", folder).stderr
    assert json.loads(run("gxl2gv graph.gxl | graphmaps info - --json", folder))["edges"] == 1
