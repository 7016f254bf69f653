//! Files about packages that we know and do not read, each with a command that leads to one that we do.
//!
//! `tests/package_managers` runs each command that stands in backquotes after "run", and opens the file after "open".

use crate::read::foreign::refusal;
use crate::read::json::Value;

const GO: &str = "run `go mod graph > deps.txt` in its folder, and open deps.txt";
const NPM: &str = "open the package-lock.json or other lock file beside it; if there is none, run \
    `npm install --package-lock-only`, and open package-lock.json";
const CARGO: &str =
    "open the Cargo.lock beside it; if there is none, run `cargo generate-lockfile`, and open Cargo.lock";
const UV: &str = "open the uv.lock or poetry.lock beside it; if there is none, run `uv lock`, and open uv.lock";
const BUNDLER: &str = "open the Gemfile.lock beside it; if there is none, run `bundle lock`, and open Gemfile.lock";
const COMPOSER: &str =
    "open the composer.lock beside it; if there is none, run `composer update --no-install`, and open composer.lock";
const PIPENV: &str = "lock it with Pipenv, then run `syft dir:. -o cyclonedx-json=sbom.json`, and open sbom.json";
const BUN: &str = "run `bun install --yarn` in its folder, and open yarn.lock";
const DBT: &str = "run `dbt parse` in its folder, and open target/manifest.json";
const SCAN: &str = "run `syft dir:. -o cyclonedx-json=sbom.json` in its folder, and open sbom.json";
const CONVERT_BY_SYFT: &str = "run `syft convert FILE -o spdx-json=sbom.json`, and open sbom.json";
const CONVERT_BY_TRIVY: &str = "run `trivy convert --format cyclonedx --output sbom.json FILE`, and open sbom.json";
/// Where no common tool can be named.
const ANY_SBOM: &str = "have a tool write its packages as CycloneDX, or as SPDX JSON";

/// A project's folder that has none of the files that are read stands for the first of these, to get its advice.
pub const FILE_NAMES: [&str; 21] = [
    "go.mod",
    "bun.lock",
    "deno.lock",
    "Pipfile.lock",
    "pdm.lock",
    "pubspec.lock",
    "Podfile.lock",
    "mix.lock",
    "gradle.lockfile",
    "packages.lock.json",
    "Package.resolved",
    "conan.lock",
    "renv.lock",
    "dbt_project.yml",
    "Cargo.toml",
    "package.json",
    "pyproject.toml",
    "Gemfile",
    "composer.json",
    "pom.xml",
    "requirements.txt",
];

/// For a file that is not JSON, by a `sample` in lower case that still has its comments.
pub fn by_text(sample: &str, file_name: &str) -> Option<String> {
    const LINES: usize = 400;
    let is_comment = |line: &&str| line.is_empty() || line.starts_with('#') || line.starts_with("//");
    let lines: Vec<&str> = sample.lines().map(str::trim).filter(|line| !is_comment(line)).take(LINES).collect();
    let first = *lines.first()?;
    let has = |start: &str| lines.iter().any(|line| line.starts_with(start));
    let is_toml = first.starts_with('[') && first.ends_with(']') && !first.contains([',', '"', '{']);
    let is_go_sum =
        |line: &&str| matches!(line.split(' ').collect::<Vec<_>>()[..], [_, _, hash] if hash.starts_with("h1:"));
    let has_go_version = lines.iter().any(|line| line.strip_prefix("go 1.").is_some_and(|rest| !rest.contains(' ')));
    let has_quoted = |word: &str| has(&format!("{word} '")) || has(&format!("{word} \""));
    let (name, advice) = match first {
        _ if lines.iter().all(is_go_sum) => ("a go.sum", GO),
        _ if first.starts_with("module ") && (has_go_version || has("require (") || file_name.ends_with("go.mod")) => {
            ("a go.mod", GO)
        }
        _ if has_go_version && has("use ") => ("a go.work", GO),
        _ if (has_quoted("source") && has_quoted("gem")) || file_name.ends_with("Gemfile") => ("a Gemfile", BUNDLER),
        _ if is_toml && has("requires_python = ") => ("PDM's lock file", SCAN),
        _ if is_toml && (has("[package]") || has("[workspace]")) => ("a Cargo.toml", CARGO),
        _ if is_toml && (has("[project]") || has("[tool.poetry]")) => ("a pyproject.toml", UV),
        _ if is_toml && has("[packages]") => ("a Pipfile", PIPENV),
        _ if first.starts_with("lock-version = ") => ("a pylock.toml", UV),
        _ if first.starts_with("spdxversion: ") && has("spdxid: ") && !has("packages:") => {
            ("SPDX as tags and values", CONVERT_BY_SYFT)
        }
        _ if has("spdxversion: ") => ("SPDX in YAML", ANY_SBOM),
        _ if first.starts_with('<') && sample.contains("spdx.org/rdf/terms") => ("SPDX in RDF", ANY_SBOM),
        _ if first.starts_with('<') && sample.contains("<modelversion>") && has("<project") => ("a pom.xml", SCAN),
        "pods:" => ("a Podfile.lock", SCAN),
        "packages:" if has("dependency: ") => ("a pubspec.lock", SCAN),
        _ if first.starts_with("%{") && sample.contains("{:hex, ") => ("a mix.lock", SCAN),
        _ if sample.starts_with("# this is a gradle generated file") => ("Gradle's lock file", SCAN),
        _ if first.starts_with("provider \"") && has("hashes = ") => ("Terraform's lock file", SCAN),
        _ if first.starts_with("julia_version = ") => ("Julia's manifest", ANY_SBOM),
        _ if first.starts_with("version: ") && has("environments:") => ("a pixi.lock", ANY_SBOM),
        _ if file_name.ends_with("dbt_project.yml") => ("a dbt_project.yml", DBT),
        _ if are_requirements(&lines, file_name) => ("a requirements.txt", SCAN),
        _ => return None,
    };
    Some(refusal((name, advice)))
}

/// Whether each line is an option of pip's, or a name and perhaps its version, extras or marker.
fn are_requirements(lines: &[&str], file_name: &str) -> bool {
    let behind_names = || {
        let requirements = lines.iter().filter(|line| !line.starts_with('-'));
        requirements
            .map(|line| line.trim_start_matches(|c: char| c.is_ascii_alphanumeric() || "-_.".contains(c)).trim_start())
    };
    let has_version = |rest: &str| ["==", ">=", "~=", "<=", "!="].iter().any(|sign| rest.starts_with(sign));
    (file_name.ends_with("requirements.txt") || behind_names().any(has_version))
        && behind_names()
            .all(|rest| rest.is_empty() || has_version(rest) || rest.starts_with(['<', '>', '[', ';', '@', '#']))
}

/// For a JSON `document` that has no lists of nodes and edges, and is no lock file or SBOM that is read.
pub fn by_json(document: &Value) -> Option<String> {
    let has = |name: &str| document.get(name).is_some();
    let has_object = |name: &str| !document.fields_of(name).is_empty();
    let frameworks = document.fields_of("dependencies").iter();
    let mut nuget_entries =
        frameworks.filter_map(|(_, own)| if let Value::Object(all) = own { all.first() } else { None });
    let is_from_nuget = nuget_entries.any(|(_, own)| own.get("type").is_some());
    let (name, advice) = match () {
        () if is_from_bun(document) => ("Bun's lock file", BUN),
        () if has("_meta") && has("default") => ("a Pipfile.lock", SCAN),
        () if has("artifacts") && has("descriptor") => ("Syft's own JSON", CONVERT_BY_SYFT),
        () if has("SchemaVersion") && has("ArtifactName") => ("Trivy's own JSON", CONVERT_BY_TRIVY),
        () if has("packages") && has("workspace_members") => ("the output of cargo metadata", CARGO),
        () if has("pins") || document.get("object").is_some_and(|inner| inner.get("pins").is_some()) => {
            ("Swift's Package.resolved", SCAN)
        }
        () if has("version") && (has("build_requires") || has("graph_lock")) => ("a conan.lock", SCAN),
        () if has("version") && (has_object("specifiers") || has_object("remote")) => ("a deno.lock", ANY_SBOM),
        () if has("R") && has("Packages") => ("an renv.lock", ANY_SBOM),
        () if is_from_nuget => ("NuGet's packages.lock.json", SCAN),
        () if has_object("require") || has_object("require-dev") => ("a composer.json", COMPOSER),
        () if ["dependencies", "devDependencies", "scripts"].into_iter().any(has_object) || has("workspaces") => {
            ("a package.json", NPM)
        }
        () => return None,
    };
    Some(refusal((name, advice)))
}

/// Its file has a `lockfileVersion`, as npm's has.
pub fn is_from_bun(document: &Value) -> bool {
    document.get("lockfileVersion").is_some() && !document.fields_of("workspaces").is_empty()
}
