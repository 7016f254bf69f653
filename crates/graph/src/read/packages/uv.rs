//! `uv.lock`. It holds the packages of every platform, extra and group at once.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;
use serde::Deserialize;
use toml::Spanned;

use super::{Dependency, Need, PROJECT, Package, Packages, toml_text, without_credentials};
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
struct Manifest {
    /// The packages of a workspace.
    #[serde(default)]
    members: Vec<String>,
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
}

pub fn read(text: &mut Text<'_>) -> Result<Graph> {
    let lock: UvLock = toml_text::parse(text)?;
    let mut packages = Packages::default();
    let mut by_name = FxHashMap::<&str, Vec<usize>>::default();
    for own in &lock.package {
        let is_project = lock.manifest.members.contains(&own.name) || own.source.values().any(|folder| folder == ".");
        by_name.entry(&own.name).or_default().push(packages.add(Package {
            name: own.name.clone(),
            version: own.version.clone(),
            source: source_text(&own.source),
            kind: is_project.then(|| PROJECT.to_owned()),
            ..Package::default()
        }));
    }
    for (from, own) in lock.package.iter().enumerate() {
        // Of other packages, the file lists only the extras that something has asked for.
        let of_extras = if packages.all[from].kind.is_some() { Need::Optional } else { Need::Normal };
        let mut lists = vec![(Need::Normal, None, &own.dependencies)];
        lists.extend(own.optional_dependencies.iter().map(|(name, list)| (of_extras, Some(("extra", name)), list)));
        lists.extend(own.dev_dependencies.iter().map(|(name, list)| (Need::Dev, Some(("group", name)), list)));
        for (need, named_by, list) in lists {
            for wanted in list {
                let to = resolve(wanted, &by_name, &lock.package, text)?;
                let fact = named_by.or(wanted.marker.as_ref().map(|marker| ("marker", marker)));
                let fact = fact.map(|(name, value)| (name, value.clone()));
                packages.dependencies.push(Dependency { from, to, need: Some(need), fact });
            }
        }
    }
    packages.into_graph(text)
}

fn resolve(
    wanted: &Wanted,
    by_name: &FxHashMap<&str, Vec<usize>>,
    all: &[Distribution],
    text: &Text<'_>,
) -> Result<usize> {
    let name = wanted.name.get_ref();
    let fits = |&&index: &&usize| {
        (wanted.version.is_none() || wanted.version == all[index].version)
            && wanted.source.as_ref().is_none_or(|source| *source == all[index].source)
    };
    let mut found = by_name.get(name.as_str()).into_iter().flatten().filter(fits);
    let how_many = match (found.next(), found.next()) {
        (Some(&only), None) => return Ok(only),
        (None, _) => "no such package",
        _ => "more than one package",
    };
    Err(toml_text::error_at(text, wanted.name.span().start, format!("the file lists {how_many} `{}`", brief(name))))
}

/// In the form that Cargo has, such as `editable+.`.
fn source_text(source: &UvSource) -> Option<String> {
    let (kind, address) = source.iter().find(|(kind, _)| *kind != "subdirectory")?;
    Some(format!("{kind}+{}", without_credentials(address)))
}
