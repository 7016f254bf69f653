"""uv and Poetry, on random projects with extras and groups."""

import hashlib
import io
import json
import re
import zipfile
from contextlib import contextmanager

from common import Read, run, same, served, write

NAMES = [f"lib-{number}" for number in range(24)]
EXTRAS = ["fast", "all-the-rest"]
MEMBERS = {"app": ".", "member-a": "members/a", "member-b": "members/b"}


def requirement(rng, name):
    extras = [extra for extra in EXTRAS if rng.random() < 0.3]
    spelling = rng.choice([name, name, name.upper(), name.replace("-", "_")])
    return spelling + (f"[{','.join(extras)}]" if extras else "")


def requirements(rng, names, count):
    return [requirement(rng, name) for name in rng.sample(names, min(count, len(names)))]


@contextmanager
def index(rng):
    """Serves a wheel for each name, which needs only later names. Gives the index's address."""
    files = {}
    for place, name in enumerate(NAMES):
        lines = ["Metadata-Version: 2.1", f"Name: {name}", "Version: 1.0"]
        lines += [f"Requires-Dist: {wanted}" for wanted in requirements(rng, NAMES[place + 1 :], rng.randrange(2))]
        for extra in EXTRAS:
            lines.append(f"Provides-Extra: {extra}")
            lines += [f"Requires-Dist: {own}; extra == '{extra}'" for own in requirements(rng, NAMES[place + 1 :], 1)]
        stem, packed = f"{name.replace('-', '_')}-1.0", io.BytesIO()
        with zipfile.ZipFile(packed, "w") as wheel:
            wheel.writestr(f"{stem}.dist-info/METADATA", "\n".join(lines) + "\n")
        file = f"{stem}-py3-none-any.whl"
        files[f"/{file}"] = ("application/zip", packed.getvalue())
        link = f'<a href="/{file}#sha256={hashlib.sha256(packed.getvalue()).hexdigest()}">{file}</a>'
        files[f"/simple/{name}/"] = ("text/html", link.encode())
    with served(files) as address:
        yield f"{address}/simple"


def pyproject(rng, name, members=()):
    def some():
        return json.dumps(
            requirements(rng, NAMES, 1) + [requirement(rng, own) for own in members if rng.random() < 0.3]
        )

    lines = [
        "[project]",
        f'name = "{name}"',
        'version = "1.0"',
        'requires-python = ">=3.11"',
        f"dependencies = {some()}",
    ]
    lines += ["[project.optional-dependencies]", *(f"{extra} = {some()}" for extra in EXTRAS)]
    return "\n".join([*lines, "[dependency-groups]", f"dev = {some()}", f"lint = {some()}", ""])


def tree_edges(tree, pattern):
    """For a tree that indents each level by four."""
    above = []
    for found in re.finditer(r"^([│├└─|`\- ]*)" + pattern, tree, re.MULTILINE):
        above[len(found[1]) // 4 :] = [f"{found[2].lower().replace('_', '-')}@1.0"]
        if len(above) > 1:
            yield tuple(above[-2:])


def check_uv(folder, rng):
    with index(rng) as address:
        files = {}
        for place, (name, own) in enumerate(MEMBERS.items()):
            files[f"{own}/pyproject.toml"] = pyproject(rng, name, list(MEMBERS)[place + 1 :])
        # The root of a workspace need not be a package.
        if rng.random() < 0.5:
            files["./pyproject.toml"] = (
                "[dependency-groups]" + files["./pyproject.toml"].split("[dependency-groups]")[1]
            )
        files["./pyproject.toml"] += f'[tool.uv]\nindex-url = "{address}"\nworkspace.members = ["members/*"]\n'
        files["./pyproject.toml"] += "sources = { member-a.workspace = true, member-b.workspace = true }\n"
        write(folder, files)
        run("uv lock", folder)
    ours = Read(folder)

    def exported(flags):
        lines = run(f"uv export --frozen --all-packages --no-hashes --no-annotate --no-header {flags}", folder)
        return {f"{name}@1.0" for name in re.findall(r"^([\w-]+)==", lines, re.MULTILINE)}

    members = {f"{name}@1.0" for name in MEMBERS}
    same("without dev and optional", ours.without("dev", "optional") - members, exported("--no-dev"))
    same("without dev", ours.without("dev") - members, exported("--no-dev --all-extras"))
    tree = run("uv tree --frozen --universal --no-dedupe --all-groups", folder)
    same("edges", ours.edges, set(tree_edges(tree, r"([\w-]+)(?:\[.*?\])? v")))


def check_poetry(folder, rng):
    with index(rng) as address:
        source = f'[[tool.poetry.source]]\nname = "own"\nurl = "{address}"\n'
        write(folder, {"pyproject.toml": pyproject(rng, "app") + source})
        run("poetry lock", folder)

        def installed(flags):
            lines = run(f"poetry install --dry-run --no-root --only main {flags}", folder)
            return {f"{name}@1.0" for name in re.findall(r"Installing ([\w-]+) \(1.0\)$", lines, re.MULTILINE)}

        ours = Read(folder)
        same("without dev and optional", ours.without("dev", "optional") - {"app@1.0"}, installed(""))
        same("without dev", ours.without("dev") - {"app@1.0"}, installed("--all-extras"))
        tree = run("poetry show --tree", folder)
    direct = {("app@1.0", f"{name}@1.0") for name in re.findall(r"^([\w-]+) 1.0", tree, re.MULTILINE)}
    same("edges", ours.edges, direct | set(tree_edges(tree, r"((?i:lib)[\w-]+) ")))

    # The lock files of Poetry 1.5 to 1.8 lack the groups, which the manifest must make up for.
    for_production = ours.without("dev")
    lock = (folder / "poetry.lock").read_text()
    write(folder, {"poetry.lock": re.sub(r"^(groups|markers) = .*\n", "", lock, flags=re.MULTILINE)})
    same("without stated groups", Read(folder).without("dev"), for_production)
