"""Bundler, Composer and dbt, on random projects."""

import json

from common import Read, run, same, write

NAMES = [f"n{number}" for number in range(14)]

BUILD_GEMS = """
require "json"
require "rubygems/package"
JSON.parse(File.read("../gems.json")).each do |name, needs|
  Gem::Package.build(Gem::Specification.new do |gem|
    gem.name, gem.version, gem.summary, gem.authors = name, "1.0", name, ["nobody"]
    needs.each { |need| gem.add_dependency(need, "~> 1.0") }
  end, true)
end
"""
LIST_EDGES = """
require "bundler"
lock = Bundler::LockfileParser.new(File.read("Gemfile.lock"))
lock.dependencies.each_key { |name| puts "project #{name}" }
lock.specs.each { |gem| gem.dependencies.each { |need| puts "#{gem.name} #{need.name}" } }
"""


def random_needs(rng):
    """For each name, some later ones."""
    later = {name: NAMES[place + 1 :] for place, name in enumerate(NAMES)}
    return {name: rng.sample(own, min(len(own), rng.randrange(3))) for name, own in later.items()}


def by_name(edges):
    return {tuple(end.split("@")[0] for end in edge) for edge in edges}


def check_bundler(folder, rng):
    write(folder, {"repository/gems.json": random_needs(rng), "repository/gems/build.rb": BUILD_GEMS})
    run("cd repository/gems && ruby build.rb && gem generate_index --directory ..", folder)
    needs = f"gem.add_dependency '{rng.choice(NAMES)}'; gem.add_dependency 'bundler'"
    gemspec = f"Gem::Specification.new('own', '0.1') {{ |gem| gem.summary = 'x'; gem.authors = ['x']; {needs} }}"
    gems = [f"gem '{name}'" for name in rng.sample(NAMES, 3)] + ["gem 'own', path: 'own'"]
    gemfile = "\n".join([f"source 'file://{folder}/repository'", *gems])
    write(folder, {"Gemfile": gemfile, "own/own.gemspec": gemspec, "edges.rb": LIST_EDGES})
    run("bundle lock", folder)
    same(
        "edges", by_name(Read(folder).edges), {tuple(own.split()) for own in run("ruby edges.rb", folder).splitlines()}
    )


def check_composer(folder, rng):
    def require(names):
        return {f"acme/{name}": "^1" for name in names} | {"php": "*"}

    packages = [
        {"name": f"acme/{name}", "version": "1.0.0", "type": "metapackage", "require": require(needs)}
        for name, needs in random_needs(rng).items()
    ]
    direct = rng.sample(NAMES, 5)
    manifest = {
        "name": "acme/app",
        "version": "1.0.0",
        "require": require(direct[:2]),
        "require-dev": require(direct[2:]),
    }
    repositories = [{"type": "package", "package": packages}, {"packagist.org": False}]
    write(folder, {"composer.json": manifest | {"repositories": repositories}})
    run("composer update --no-install --no-audit", folder)
    ours = Read(folder)

    def tree(node):
        for child in node.get("requires", []):
            if child["name"] != "php":
                yield node["name"], child["name"]
                yield from tree(child)

    listed = json.loads(run("composer show --locked --no-dev --format json", folder))["locked"]
    same("without dev", ours.without("dev") - {"acme/app@1.0.0"}, {f"{own['name']}@1.0.0" for own in listed})
    trees = json.loads(run("composer show --locked --tree --format json", folder))["installed"]
    same("edges", by_name(ours.edges), set(tree({"name": "acme/app", "requires": trees})))


def write_dbt_project(folder, rng):
    files = {
        "dbt_project.yml": "name: shop\nprofile: shop\nflags: {send_anonymous_usage_stats: false}\n",
        "profiles.yml": "shop: {target: own, outputs: {own: {type: duckdb, path: ':memory:'}}}\n",
        "seeds/countries.csv": "id\n1\n",
        "models/schema.yml": json.dumps(
            {
                "sources": [{"name": "raw", "tables": [{"name": "orders"}]}],
                "models": [{"name": "n1", "columns": [{"name": "id", "data_tests": ["unique"]}]}],
                "exposures": [
                    {"name": "report", "type": "dashboard", "owner": {"name": "x"}, "depends_on": ["ref('n0')"]}
                ],
            }
        ),
    }
    for name, needs in random_needs(rng).items():
        tables = [f"ref('{own}')" for own in needs] or [rng.choice(["source('raw', 'orders')", "ref('countries')"])]
        files[f"models/{name}.sql"] = "select 1 as id from " + ", ".join(f"{{{{ {table} }}}}" for table in tables)
    write(folder, files)


def check_dbt(folder, rng):
    write_dbt_project(folder, rng)
    lines = run("dbt ls --quiet --output json --output-keys unique_id --select +exposure:report", folder).splitlines()
    upstream = {json.loads(line)["unique_id"] for line in lines if "test." not in line}
    ours = Read(folder)
    parents = json.loads((folder / "target/manifest.json").read_text())["parent_map"]
    same("nodes", set(ours.nodes), set(parents))
    same("edges", ours.edges, {(ours.names[id], ours.names[own]) for id, all in parents.items() for own in all})
    same("upstream", {"exposure.shop.report", *ours.ask("reach", "report")["nodes"]}, upstream)
