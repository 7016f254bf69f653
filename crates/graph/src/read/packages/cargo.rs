//! `Cargo.lock`, versions 1 to 4. It does not say which dependencies are only for tests or build scripts.

use rustc_hash::FxHashMap;
use serde::Deserialize;
use toml::Spanned;

use super::{LOCAL, PROJECT, Package, Packages, UNKNOWN_KIND, whole_text, without_credentials};
use crate::read::conventions::brief;
use crate::read::text::Text;
use crate::{Graph, Result};

#[derive(Deserialize)]
struct CargoLock {
    /// Only in the oldest files.
    root: Option<Crate>,
    #[serde(default)]
    package: Vec<Crate>,
}

#[derive(Deserialize)]
struct Crate {
    name: String,
    version: String,
    /// A crate at a local path has none.
    source: Option<String>,
    /// Each a name, then a version and a source in brackets if it takes those to tell it apart.
    #[serde(default)]
    dependencies: Vec<Spanned<String>>,
    /// Stands for all dependencies of a crate that `[replace]` has replaced.
    replace: Option<Spanned<String>>,
}

/// A name, with or without a version and a source.
type Key<'a> = (&'a str, Option<&'a str>, Option<&'a str>);

pub fn read(text: &mut Text<'_>) -> Result<Graph> {
    let lock: CargoLock = whole_text::parse_toml(text)?;
    let crates: Vec<&Crate> = lock.root.iter().chain(&lock.package).collect();
    let mut packages = Packages::of("cargo");
    let mut by_key = FxHashMap::<Key<'_>, Vec<usize>>::default();
    for own in &crates {
        let index = packages.add(Package {
            name: own.name.clone(),
            version: Some(own.version.clone()),
            source: Some(own.source.as_deref().map_or(LOCAL.to_owned(), without_credentials)),
            kind: Some(if own.source.is_none() { PROJECT } else { UNKNOWN_KIND }.to_owned()),
            ..Package::default()
        });
        let source = own.source.as_deref().map_or(LOCAL, without_commit);
        for version in [None, Some(own.version.as_str())] {
            for source in [None, Some(source)] {
                by_key.entry((&own.name, version, source)).or_default().push(index);
            }
        }
    }
    for (from, own) in crates.iter().enumerate() {
        for wanted in own.dependencies.iter().chain(&own.replace) {
            let to = resolve(wanted.get_ref(), &by_key).map_err(|how_many| {
                let cause = format!("the file lists {how_many} `{}`", brief(wanted.get_ref()));
                whole_text::error_at(text, wanted.span().start, cause)
            })?;
            packages.link(from, to, None);
        }
    }
    packages.into_graph(text)
}

fn resolve(wanted: &str, by_key: &FxHashMap<Key<'_>, Vec<usize>>) -> Result<usize, &'static str> {
    let mut words = wanted.splitn(3, ' ');
    let name = words.next().unwrap_or_default();
    let version = words.next();
    let source = words.next().map(|source| without_commit(source.trim_matches(['(', ')'])));
    // Among namesakes, the one that is named without a source is the local one.
    let found = by_key.get(&(name, version, source.or(Some(LOCAL)))).or_else(|| by_key.get(&(name, version, source)));
    match found.map(Vec::as_slice) {
        Some(&[only]) => Ok(only),
        None => Err("no package"),
        _ => Err("more than one package"),
    }
}

fn without_commit(source: &str) -> &str {
    source.split_once('#').map_or(source, |(repository, _)| repository)
}
