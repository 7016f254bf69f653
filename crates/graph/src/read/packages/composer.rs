//! Composer's `composer.lock`. It lacks the project, which the `composer.json` beside it has.

use std::path::Path;

use rustc_hash::FxHashMap;

use super::{LOCAL, Need, PROJECT, Package, Packages, REGISTRY, manifest};
use crate::read::json::Value;
use crate::read::text::Text;
use crate::{Error, Graph, Result};

pub fn read(lock: &Value, text: &Text<'_>, manifest: Option<&Path>) -> Result<Graph> {
    let mut packages = Packages::of("composer");
    let mut entries = Vec::new();
    for (list, need) in [("packages", Need::Normal), ("packages-dev", Need::Dev)] {
        for (own, number) in lock.items_of(list).iter().zip(1..) {
            let lacks_name = || Error::input(&text.name, format!("entry {number} of `{list}` has no `name`"));
            let name = own.text_of("name").ok_or_else(lacks_name)?;
            entries.push((packages.add(Package { need: Some(need), ..package(name, own, REGISTRY) }), own));
        }
    }
    let manifest = manifest.and_then(|path| manifest::read(path, text));
    if let Some(own) = &manifest {
        let project = package(own.text_of("name").unwrap_or(PROJECT), own, LOCAL);
        entries.push((packages.add(Package { kind: Some(PROJECT.to_owned()), ..project }), own));
    }
    // A package can stand in for others, but a real one of that name comes first.
    let mut by_name = FxHashMap::default();
    for list in ["provide", "replace"] {
        for &(index, own) in &entries {
            by_name.extend(own.fields_of(list).iter().map(|(name, _)| (name.to_ascii_lowercase(), index)));
        }
    }
    by_name.extend(packages.all.iter().enumerate().map(|(index, own)| (own.name.to_ascii_lowercase(), index)));
    for (from, own) in entries {
        // Only the project's own tools are installed.
        let dev_list = packages.all[from].is_project().then_some(("require-dev", Need::Dev));
        for (list, need) in [("require", Need::Normal)].into_iter().chain(dev_list) {
            // PHP itself and its extensions have no vendor.
            for (name, _) in own.fields_of(list).iter().filter(|(name, _)| name.contains('/')) {
                let to = by_name.get(&name.to_ascii_lowercase()).copied().unwrap_or_else(|| packages.unlisted(name));
                if to != from {
                    packages.link(from, to, Some(need));
                }
            }
        }
    }
    if manifest.is_none() {
        text.note("without the composer.json beside it, the project itself is missing");
    }
    packages.into_graph(text)
}

fn package(name: &str, own: &Value, source: &str) -> Package {
    // Several licences are a choice.
    let licenses: Vec<&str> = own.items_of("license").iter().filter_map(Value::as_text).collect();
    Package {
        name: name.to_owned(),
        version: own.text_of("version").map(str::to_owned),
        source: Some(source.to_owned()),
        facts: (!licenses.is_empty()).then(|| ("license", licenses.join(" OR "))).into_iter().collect(),
        ..Package::default()
    }
}
