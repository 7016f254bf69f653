"""npm, pnpm and Yarn, and the scanners that read their lock files, on random workspaces."""

import base64
import hashlib
import io
import json
import os
import shutil
import tarfile
from contextlib import contextmanager
from pathlib import Path

from common import Read, attempt, run, same, served, write

NAMES = [f"@scope/p{number}" if number % 5 == 4 else f"p{number}" for number in range(22)]
FOLDERS = {"root": ".", "web": "apps/web", "@own/core": "libs/@own/core", "kit": "libs/kit"}


def tool(name, script):
    """Several versions of one tool are installed side by side, so their commands are not on the path."""
    return f"node {Path(os.environ['PACKAGE_TOOLS']) / 'node_modules' / name / script}"


def random_packages(rng):
    """By name, the manifest of each version. Peers have one version, so that no project has a conflict."""
    majors = {name: rng.choice([[1], [1], [1, 2]]) for name in NAMES}
    packages = {name: [] for name in NAMES}
    for place, name in enumerate(NAMES):
        for major in majors[name]:
            manifest = {"name": name, "version": f"{major}.0.0"}
            later = NAMES[place + 1 :]
            for other in rng.sample(later, min(len(later), rng.randrange(3))):
                kind = rng.choice(["dependencies"] * 3 + ["optionalDependencies", "peerDependencies", "optional peer"])
                if "peer" in kind and len(majors[other]) > 1:
                    kind = "dependencies"
                if kind == "optional peer":
                    kind = "peerDependencies"
                    manifest.setdefault("peerDependenciesMeta", {})[other] = {"optional": True}
                manifest.setdefault(kind, {})[other] = f"^{rng.choice(majors[other])}.0.0"
            packages[name].append(manifest)
    return packages


def random_workspace(rng, packages, member_range):
    manifests = {}
    for place, name in enumerate(FOLDERS):
        manifest = {"name": name, "version": "1.0.0", "private": True, "dependencies": {}, "devDependencies": {}}
        for other in rng.sample(NAMES, 4):
            lists = [["dependencies"], ["devDependencies"], ["devDependencies"], ["optionalDependencies"]]
            lists += [["dependencies", "devDependencies"]]
            version = f"^{rng.choice(packages[other])['version']}"
            for kind in rng.choice(lists):
                manifest.setdefault(kind, {})[other] = version
        for member in list(FOLDERS)[place + 1 :]:
            if rng.random() < 0.5:
                manifest[rng.choice(["dependencies", "devDependencies"])][member] = member_range
        manifests[name] = manifest
    manifests["web"][rng.choice(["dependencies", "devDependencies"])]["alias"] = f"npm:{rng.choice(NAMES)}@^1.0.0"
    manifests["root"]["workspaces"] = ["{apps,libs}/*", "libs/@own/*"]
    return {f"{FOLDERS[name]}/package.json": manifest for name, manifest in manifests.items()}


def tarball(manifest):
    content, packed = json.dumps(manifest).encode(), io.BytesIO()
    with tarfile.open(fileobj=packed, mode="w:gz") as archive:
        entry = tarfile.TarInfo("package/package.json")
        entry.size = len(content)
        archive.addfile(entry, io.BytesIO(content))
    return packed.getvalue()


@contextmanager
def project(folder, rng, member_range="*"):
    """Writes a random workspace into `folder`, and serves its packages meanwhile."""
    packages, files = random_packages(rng), {}
    with served(files) as address:
        for name, manifests in packages.items():
            versions = {}
            for manifest in manifests:
                path, packed = f"/{name}/-/{name.split('/')[-1]}-{manifest['version']}.tgz", tarball(manifest)
                files[path] = ("application/octet-stream", packed)
                integrity = "sha512-" + base64.b64encode(hashlib.sha512(packed).digest()).decode()
                dist = {"tarball": address + path, "integrity": integrity, "shasum": hashlib.sha1(packed).hexdigest()}
                versions[manifest["version"]] = manifest | {"dist": dist}
            times = dict.fromkeys(versions, "2020-01-01T00:00:00.000Z")
            document = {"name": name, "versions": versions, "dist-tags": {"latest": max(versions)}, "time": times}
            files[f"/{name}"] = ("application/json", json.dumps(document).encode())
        write(folder, random_workspace(rng, packages, member_range))
        berry = f"npmRegistryServer: {address}\nunsafeHttpWhitelist: [127.0.0.1]\nnodeLinker: node-modules\n"
        write(
            folder,
            {
                ".npmrc": f"registry={address}\n",
                ".yarnrc": f'registry "{address}"\ndisable-self-update-check true\n',
                ".yarnrc.yml": berry + "enableTelemetry: false\nenableImmutableInstalls: false\n",
            },
        )
        yield


def uninstall(folder):
    for own in FOLDERS.values():
        shutil.rmtree(folder / own / "node_modules", ignore_errors=True)


def npm_tree(node):
    """The edges in the output of `npm ls --all --json --long`."""
    for child in node.get("dependencies", {}).values():
        if "version" in child:
            yield f"{node['name']}@{node['version']}", f"{child['name']}@{child['version']}"
            yield from npm_tree(child)


def ends(edges):
    return {end for edge in edges for end in edge}


def installed(folder, has_peers):
    """The edges that Node.js would follow from the projects in `folder`, among the packages that are installed."""

    def manifest(path):
        return json.loads((path / "package.json").read_text())

    def name(path):
        return "{name}@{version}".format(**manifest(path))

    projects = [(folder / own).resolve() for own in FOLDERS.values()]
    edges, seen, waiting = set(), set(projects), list(projects)
    while waiting:
        path = waiting.pop()
        lists = ["dependencies", "optionalDependencies"] + ["devDependencies"] * (path in projects)
        for kind in lists + ["peerDependencies"] * has_peers:
            above = [outer / "node_modules" for outer in [path, *path.parents]]
            # pnpm puts just what a package needs right beside it.
            nearest = [next(own for own in above if own.is_dir())] if has_peers and path not in projects else above
            for wanted in manifest(path).get(kind, {}):
                if target := next(((own / wanted).resolve() for own in nearest if (own / wanted).is_dir()), None):
                    edges.add((name(path), name(target)))
                    waiting += {target} - seen
                    seen.add(target)
    return edges


def on_disk(folder):
    manifests = (json.loads(path.read_text()) for path in folder.rglob("package.json"))
    return {"{name}@{version}".format(**manifest) for manifest in manifests}


def check_npm(folder, rng):
    with project(folder, rng):
        run("npm install", folder)
        ours = Read(folder)
        write(folder, {"long.json": run("npm ls --all --json --long", folder)})
        edges = set(npm_tree(json.loads((folder / "long.json").read_text())))
        same("edges", ours.edges, edges)
        write(folder, {"short.json": run("npm ls --all --json", folder)})
        write(folder, {"bom.json": run("npm sbom --sbom-format cyclonedx", folder)})
        for name in ["long.json", "short.json"]:
            same(f"edges of {name}", Read(folder, name).edges, edges)

        run("npm ci --omit=dev", folder)
        listed = json.loads(attempt("npm ls --omit=dev --all --json --long", folder).stdout)
        same("without dev", ours.without("dev"), on_disk(folder))
        same("npm ls --omit=dev", ours.without("dev"), ends(npm_tree(listed)))
        same("long.json without dev", Read(folder, "long.json").without("dev"), on_disk(folder))
        # The SBOM has the flag of just one copy of each version.
        folders = json.loads((folder / "package-lock.json").read_text())["packages"]
        with_dev_copy = {
            f"{own.get('name', path.split('node_modules/')[-1])}@{own['version']}"
            for path, own in folders.items()
            if own.get("dev")
        }
        unsure = with_dev_copy & on_disk(folder)
        sbom = Read(folder, "bom.json")
        purls = {sbom.nodes[id]["source"] for id in sbom.ask("nodes", "--hide=attr:kind=dev")["nodes"]}
        left = {purl.removeprefix("pkg:npm/").replace("%40", "@") for purl in purls}
        same("bom.json without dev", left - unsure, on_disk(folder) - unsure)

        run("npm ci --omit=dev --omit=optional", folder)
        same("without dev and optional", ours.without("dev", "optional"), on_disk(folder))


def check_pnpm(folder, rng, name="pnpm"):
    pnpm = tool(name, "bin/pnpm.cjs")
    with project(folder, rng, "workspace:*"):
        write(folder, {"pnpm-workspace.yaml": "packages: [apps/*, libs/*, libs/@own/*]\n"})
        run(f"{pnpm} install --config.strict-peer-dependencies=false", folder)
        ours = Read(folder)
        same("edges", ours.edges, installed(folder, has_peers=True))
        uninstall(folder)
        run(f"{pnpm} install --prod --frozen-lockfile", folder)
        same("without dev", ours.without("dev"), on_disk(folder))


def check_pnpm_8(folder, rng):
    check_pnpm(folder, rng, "pnpm8")


def check_pnpm_7(folder, rng):
    check_pnpm(folder, rng, "pnpm7")


def check_yarn(folder, install, install_for_production):
    run(install, folder)
    ours = Read(folder)
    same("edges", ours.edges, installed(folder, has_peers=False))
    uninstall(folder)
    run(install_for_production, folder)
    same("without dev", ours.without("dev"), on_disk(folder))


def check_yarn_classic(folder, rng):
    yarn = tool("yarn", "bin/yarn.js")
    with project(folder, rng):
        check_yarn(folder, f"{yarn} install", f"{yarn} install --production --frozen-lockfile")


def check_yarn_berry(folder, rng):
    yarn = tool("berry", "bin/yarn.js")
    with project(folder, rng, "workspace:*"):
        check_yarn(folder, f"{yarn} install", f"{yarn} workspaces focus --all --production")


def check_scanners(folder, rng):
    """A scanner's formats must all give the same answers, and two scans of one folder no change."""
    with project(folder, rng):
        run("npm install --package-lock-only", folder)
    outputs = "-o cyclonedx-json=../syft.json -o cyclonedx-xml=../syft.xml -o spdx-json=../syft.spdx.json"
    run(f"SYFT_FILE_METADATA_SELECTION=none syft dir:. --source-name scanned {outputs}", folder)
    as_json, as_xml, as_spdx = (Read(folder, f"../syft.{ending}") for ending in ["json", "xml", "spdx.json"])
    same("edges in XML", as_xml.edges, as_json.edges)
    same("edges in SPDX", as_spdx.edges, as_json.edges)
    for scan in ["first", "second"]:
        run(f"trivy fs --quiet --format cyclonedx --output ../{scan}.json .", folder)
    changes = json.loads(run("graphmaps diff ../first.json ../second.json --json", folder))
    assert changes.pop("renamed_nodes") and not any(changes.values()), changes
    run("trivy fs --quiet --format spdx-json --output ../trivy.spdx.json .", folder)
    same("Trivy's edges in SPDX", Read(folder, "../trivy.spdx.json").edges, Read(folder, "../first.json").edges)
