//! `Cargo.lock`, versions 1 to 4. It does not say which dependencies are only for tests or build scripts.

use rustc_hash::FxHashMap;
use serde::Deserialize;
use toml::Spanned;

use super::{LOCAL, PROJECT, Package, Packages, UNKNOWN_KIND, toml_text, without_credentials};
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

pub fn read(text: &mut Text<'_>) -> Result<Graph> {
    let lock: CargoLock = toml_text::parse(text)?;
    let crates: Vec<&Crate> = lock.root.iter().chain(&lock.package).collect();
    let mut packages = Packages::of("cargo");
    let mut by_name = FxHashMap::<&str, Vec<usize>>::default();
    for own in &crates {
        by_name.entry(&own.name).or_default().push(packages.add(Package {
            name: own.name.clone(),
            version: Some(own.version.clone()),
            source: Some(own.source.as_deref().map_or(LOCAL.to_owned(), without_credentials)),
            kind: Some(if own.source.is_none() { PROJECT } else { UNKNOWN_KIND }.to_owned()),
            ..Package::default()
        }));
    }
    for (from, own) in crates.iter().enumerate() {
        for wanted in own.dependencies.iter().chain(&own.replace) {
            let to = resolve(wanted.get_ref(), &by_name, &crates).map_err(|how_many| {
                let cause = format!("the file lists {how_many} `{}`", brief(wanted.get_ref()));
                toml_text::error_at(text, wanted.span().start, cause)
            })?;
            packages.link(from, to, None);
        }
    }
    packages.into_graph(text)
}

fn resolve(wanted: &str, by_name: &FxHashMap<&str, Vec<usize>>, crates: &[&Crate]) -> Result<usize, &'static str> {
    let mut words = wanted.splitn(3, ' ');
    let mut found = words.next().and_then(|name| by_name.get(name)).cloned().unwrap_or_default();
    if let Some(version) = words.next() {
        found.retain(|&index| crates[index].version == version);
    }
    let source = words.next().map(|source| without_commit(source.trim_matches(['(', ')'])));
    // Among namesakes, the one that is named without a source is the local one.
    if source.is_some() || found.len() > 1 {
        let has_source = |index: &usize| crates[*index].source.as_deref().map(without_commit) == source;
        if source.is_some() || found.iter().any(has_source) {
            found.retain(has_source);
        }
    }
    match found[..] {
        [only] => Ok(only),
        [] => Err("no package"),
        _ => Err("more than one package"),
    }
}

fn without_commit(source: &str) -> &str {
    source.split_once('#').map_or(source, |(repository, _)| repository)
}
