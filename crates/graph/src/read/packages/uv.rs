//! `uv.lock`. It holds the packages of every platform, extra and group at once.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::{FxHashMap, FxHashSet};
use serde::Deserialize;
use toml::Spanned;

use super::extras::{self, Requirement};
use super::{Need, PROJECT, Package, Packages, whole_text, without_credentials};
use crate::graph::package::DEV_GROUP;
use crate::read::conventions::brief;
use crate::read::text::Text;
use crate::{Graph, Result};

/// One entry, such as `registry` with its address or `editable` with a folder.
type UvSource = BTreeMap<String, String>;
/// By the name of an extra or of a group.
type Lists = BTreeMap<String, Vec<Wanted>>;

#[derive(Deserialize)]
struct UvLock {
    #[serde(default)]
    manifest: Manifest,
    #[serde(default, alias = "distribution")]
    package: Vec<Distribution>,
}

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "kebab-case")]
struct Manifest {
    /// The packages of a workspace.
    members: FxHashSet<String>,
    /// What a script needs, and the groups of a workspace whose root is no package.
    requirements: Vec<Declared>,
    dependency_groups: BTreeMap<String, Vec<Declared>>,
}

/// A requirement as its author wrote it, which may stand for several versions.
#[derive(Deserialize)]
struct Declared {
    name: String,
    #[serde(default)]
    extras: Vec<String>,
}

#[derive(Deserialize)]
#[serde(rename_all = "kebab-case")]
struct Distribution {
    name: String,
    /// A project that works out its version as it is built has none.
    version: Option<String>,
    #[serde(default)]
    source: UvSource,
    #[serde(default)]
    dependencies: Vec<Wanted>,
    #[serde(default)]
    optional_dependencies: Lists,
    #[serde(default, alias = "dependency-groups")]
    dev_dependencies: Lists,
}

/// It has a version and a source only where the name is not enough.
#[derive(Deserialize)]
struct Wanted {
    name: Spanned<String>,
    version: Option<String>,
    source: Option<UvSource>,
    marker: Option<String>,
    #[serde(default)]
    extra: Vec<String>,
}

/// A name, with or without a version and a source.
type Key<'a> = (&'a str, Option<&'a str>, Option<&'a UvSource>);

pub fn read(text: &mut Text<'_>) -> Result<Graph> {
    let lock: UvLock = whole_text::parse_toml(text)?;
    let mut packages = Packages::of("pypi");
    let mut by_key = FxHashMap::<Key<'_>, Vec<usize>>::default();
    for own in &lock.package {
        let is_project = lock.manifest.members.contains(&own.name) || own.source.values().any(|folder| folder == ".");
        let index = packages.add(Package {
            name: own.name.clone(),
            version: own.version.clone(),
            source: source_text(&own.source),
            kind: is_project.then(|| PROJECT.to_owned()),
            ..Package::default()
        });
        for version in own.version.as_deref().map(Some).into_iter().chain([None]) {
            for source in [None, Some(&own.source)] {
                by_key.entry((&own.name, version, source)).or_default().push(index);
            }
        }
    }
    let mut requirements = declared_requirements(&lock.manifest, &by_key);
    for (from, own) in lock.package.iter().enumerate() {
        let mut lists = vec![(None, None, &own.dependencies)];
        lists.extend(own.optional_dependencies.iter().map(|(extra, list)| (Some(extra), None, list)));
        lists.extend(own.dev_dependencies.iter().map(|(group, list)| (None, Some(group), list)));
        for (extra, group, list) in lists {
            for wanted in list {
                let marker = wanted.marker.clone().map(|marker| ("marker", marker));
                requirements.push(Requirement {
                    from: Some(from),
                    to: resolve(wanted, &by_key, text)?,
                    of_extra: extra.cloned(),
                    extras: wanted.extra.clone(),
                    need: if group.is_some() { Need::Dev } else { Need::Normal },
                    fact: group.map(|group| (DEV_GROUP, group.clone())).or(marker),
                });
            }
        }
    }
    extras::link(&mut packages, requirements);
    packages.into_graph(text)
}

fn declared_requirements(manifest: &Manifest, by_key: &FxHashMap<Key<'_>, Vec<usize>>) -> Vec<Requirement> {
    let normal = manifest.requirements.iter().map(|declared| (declared, Need::Normal));
    let dev = manifest.dependency_groups.values().flatten().map(|declared| (declared, Need::Dev));
    // Each name is taken once, however often it is declared, since it can stand for many versions.
    let mut by_name = BTreeMap::<_, BTreeSet<&String>>::new();
    for (declared, need) in normal.chain(dev) {
        by_name.entry((declared.name.as_str(), need)).or_default().extend(&declared.extras);
    }
    let mut requirements = Vec::new();
    for ((name, need), extras) in by_name {
        for &to in by_key.get(&(name, None, None)).into_iter().flatten() {
            let extras = extras.iter().copied().cloned().collect();
            requirements.push(Requirement { from: None, to, of_extra: None, extras, need, fact: None });
        }
    }
    requirements
}

fn resolve(wanted: &Wanted, by_key: &FxHashMap<Key<'_>, Vec<usize>>, text: &Text<'_>) -> Result<usize> {
    let name = wanted.name.get_ref();
    let how_many = match by_key.get(&(name, wanted.version.as_deref(), wanted.source.as_ref())).map(Vec::as_slice) {
        Some(&[only]) => return Ok(only),
        None => "no such package",
        _ => "more than one package",
    };
    Err(whole_text::error_at(text, wanted.name.span().start, format!("the file lists {how_many} `{}`", brief(name))))
}

/// In the form that Cargo has, such as `editable+.`.
fn source_text(source: &UvSource) -> Option<String> {
    let (kind, address) = source.iter().find(|(kind, _)| *kind != "subdirectory")?;
    Some(format!("{kind}+{}", without_credentials(address)))
}
