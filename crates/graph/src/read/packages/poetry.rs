//! `poetry.lock`. It lacks the project, which the `pyproject.toml` beside it has.

use std::path::Path;

use super::extras::{self, Requirement};
use super::manifest::{self, PYPROJECT};
use super::python::{self, Declared, LockedVersions};
use super::{Need, PROJECT, Package, Packages, REGISTRY, UNKNOWN_KIND, whole_text, without_credentials};
use crate::graph::package::normalized;
use crate::read::json::Value;
use crate::read::text::Text;
use crate::{Error, Graph, Result};

pub fn read(text: &mut Text<'_>, manifest: Option<&Path>) -> Result<Graph> {
    let lock = manifest::from_toml(whole_text::parse_toml(text)?);
    let manifest = manifest.and_then(|path| manifest::read(path, text));
    let entries = lock.items_of("package");
    let mut packages = Packages::of("pypi");
    for (own, number) in entries.iter().zip(1..) {
        let fault = || Error::input(&text.name, format!("package {number} lacks a `name` or a `version`"));
        packages.add(package(own).ok_or_else(fault)?);
    }
    let mut versions = LockedVersions::of(&packages.all);
    let project = packages.add(project(manifest.as_ref().unwrap_or(&Value::Null)));
    let own_name = normalized("pypi", &packages.all[project].name).into_owned();

    let of_packages = entries.iter().map(declared_by_package).enumerate();
    let of_project = manifest.iter().map(|own| (project, python::declared_by_project(own)));
    let mut requirements = Vec::new();
    let mut lacking = Vec::new();
    for (from, list) in of_packages.chain(of_project) {
        for Declared { name, constraint, extras, of_extra, need, fact, is_conditional } in list {
            let mut targets = versions.fitting(&name, &constraint).map_err(|cause| Error::input(&text.name, cause))?;
            match targets[..] {
                [] if normalized("pypi", &name) == own_name => targets.push(project),
                // What no supported version of Python needs, and no extra that is asked for, is not locked.
                [] if is_conditional => {}
                [] if from == project => lacking.push(name),
                [] => targets.push(packages.unlisted(&name)),
                _ => {}
            }
            for to in targets {
                requirements.push(Requirement {
                    from: Some(from),
                    to,
                    of_extra: of_extra.clone(),
                    extras: extras.clone(),
                    need,
                    fact: fact.clone(),
                });
            }
        }
    }
    manifest::note_outdated(&lacking, text);
    let states_kinds = packages.all.iter().any(|package| package.need.is_some());
    extras::link(&mut packages, requirements);
    if manifest.is_none() {
        packages.guess_direct_dependencies(project);
        manifest::note_guess(PYPROJECT, text);
        for package in packages.all.iter_mut().filter(|_| !states_kinds) {
            package.kind.get_or_insert_with(|| UNKNOWN_KIND.to_owned());
        }
    }
    packages.into_graph(text)
}

fn project(manifest: &Value) -> Package {
    let tables = [manifest.get("project"), manifest.get("tool").and_then(|tools| tools.get("poetry"))];
    let field = |name: &str| tables.iter().flatten().find_map(|table| table.text_of(name));
    Package::project(field("name").unwrap_or(PROJECT), field("version"))
}

fn package(own: &Value) -> Option<Package> {
    let source = own.get("source").and_then(|source| Some((source.text_of("type")?, source.text_of("url")?)));
    // Poetry 2 names a package's groups, and Poetry before 1.5 its category. The versions between say nothing.
    let groups: Vec<&str> =
        own.items_of("groups").iter().filter_map(Value::as_text).chain(own.text_of("category")).collect();
    let markers = own.get("markers").and_then(|all| all.as_text().or(all.text_of("main"))).unwrap_or_default();
    let need = match groups.contains(&"main") {
        _ if groups.is_empty() => None,
        true if own.is_true("optional") || needs_an_extra(markers) => Some(Need::Optional),
        true => Some(Need::Normal),
        false => Some(Need::Dev),
    };
    Some(Package {
        name: own.text_of("name")?.to_owned(),
        version: Some(own.text_of("version")?.to_owned()),
        source: Some(source.map_or(REGISTRY.to_owned(), |(kind, url)| format!("{kind}+{}", without_credentials(url)))),
        need,
        ..Package::default()
    })
}

/// Whether each alternative of these `markers` asks for an extra of the project.
fn needs_an_extra(markers: &str) -> bool {
    markers.split(" or ").all(|alternative| alternative.contains("extra =="))
}

fn declared_by_package(own: &Value) -> Vec<Declared> {
    python::declared_in_table(own.fields_of("dependencies"), &python::extras_by_package(own.fields_of("extras")))
}
