//! `pnpm-lock.yaml`, versions 5 to 9.
//!
//! An *importer* is a project of the workspace. A *snapshot* is a package with one choice of its peers, so one version
//! can have several. Those are one node.

use std::path::Path;

use rustc_hash::{FxHashMap, FxHashSet};

use super::kinds::{Link, strongest_needs};
use super::manifest::{self, PACKAGE_JSON};
use super::{LOCAL, Need, PROJECT, Package, Packages, REGISTRY, npm, whole_text, without_credentials, yaml};
use crate::read::conventions::brief;
use crate::read::json::Value;
use crate::read::text::Text;
use crate::{Graph, Result};

const LISTS: [(&str, Need); 3] =
    [("dependencies", Need::Normal), ("optionalDependencies", Need::Optional), ("devDependencies", Need::Dev)];

/// Importers, linked folders and snapshots, before the snapshots of one version become one package.
#[derive(Default)]
struct Instances<'a> {
    packages: Vec<Package>,
    arcs: Vec<Link>,
    by_key: FxHashMap<&'a str, usize>,
    by_folder: FxHashMap<String, usize>,
    unlisted: Vec<(usize, String, Need)>,
}

pub fn read(text: &mut Text<'_>, manifest: Option<&Path>) -> Result<Graph> {
    whole_text::load(text)?;
    // A document about pnpm's own tools may come first.
    let lock = yaml::parse(text)?.pop().unwrap_or_default();
    let major = lock.text_of("lockfileVersion").and_then(|version| version.split('.').next()?.parse::<u32>().ok());
    let Some(major) = major.filter(|&major| major >= 5) else {
        let cause = "only versions 5 and later of pnpm's lock file are read; run `pnpm install` to update it";
        return Err(whole_text::error_near(text, "lockfileVersion", cause));
    };
    let importers: Vec<(&str, &Value)> = match lock.fields_of("importers") {
        [] => vec![(".", &lock)],
        all => all.iter().map(|(folder, own)| (folder.as_str(), own)).collect(),
    };
    // Before version 9, one entry has both the facts about a package and its dependencies.
    let snapshots = lock.fields_of(if major >= 9 { "snapshots" } else { "packages" });
    let facts: FxHashMap<&str, &Value> = lock.fields_of("packages").iter().map(|(key, own)| (&key[..], own)).collect();
    let facts_of = |key: &str| facts.get(key).or(facts.get(without_peers(key))).copied().unwrap_or(&Value::Null);

    let mut instances = Instances::default();
    for &(folder, _) in &importers {
        let index = instances.local(folder, if folder == "." { PROJECT } else { folder });
        instances.packages[index].kind = Some(PROJECT.to_owned());
    }
    for (key, own) in snapshots {
        let fault = || whole_text::error_near(text, key, format!("`{}` is no name with a version", brief(key)));
        instances.by_key.insert(key, instances.packages.len());
        instances.packages.push(package(key, own, facts_of(key), major).ok_or_else(fault)?);
    }
    for &(folder, own) in &importers {
        instances.link(instances.by_folder[folder], folder, own, &Value::Null);
    }
    for (key, own) in snapshots {
        instances.link(instances.by_key[key.as_str()], ".", own, facts_of(key));
    }
    if let Some(manifest) = manifest {
        for &(folder, _) in &importers {
            let Some(own) = manifest::read(&manifest.with_file_name(folder).join(PACKAGE_JSON), text) else { continue };
            let project = &mut instances.packages[instances.by_folder[folder]];
            project.name = own.text_of("name").unwrap_or(&project.name).to_owned();
            project.version = own.text_of("version").map(str::to_owned);
        }
    }
    instances.merged().into_graph(text)
}

impl Instances<'_> {
    /// The package in `folder`, which is added with this `name` if it is new.
    fn local(&mut self, folder: &str, name: &str) -> usize {
        let index = *self.by_folder.entry(folder.to_owned()).or_insert(self.packages.len());
        if index == self.packages.len() {
            let source = Some(LOCAL.to_owned());
            self.packages.push(Package {
                name: name.to_owned(),
                source,
                place: Some(folder.to_owned()),
                ..Package::default()
            });
        }
        index
    }

    /// Adds the dependencies that `own` lists. Its links start at `folder`.
    fn link(&mut self, from: usize, folder: &str, own: &Value, facts: &Value) {
        let peers: FxHashSet<&str> = facts.fields_of("peerDependencies").iter().map(|(name, _)| &name[..]).collect();
        for (list, need) in LISTS {
            for (name, wanted) in own.fields_of(list) {
                let need = if need == Need::Normal && peers.contains(name.as_str()) { Need::Peer } else { need };
                let version = wanted.as_text().or(wanted.text_of("version")).unwrap_or_default();
                match self.find(name, version, folder) {
                    Some(to) => self.arcs.push((from, to, need)),
                    None => self.unlisted.push((from, format!("{name}@{}", without_credentials(version)), need)),
                }
            }
        }
    }

    fn find(&mut self, name: &str, version: &str, folder: &str) -> Option<usize> {
        if let Some(path) = version.strip_prefix("link:") {
            let folder = joined(folder, path);
            let index = self.local(&folder, name);
            // The file has no names for importers, but for those that its links give.
            if self.packages[index].name == folder {
                name.clone_into(&mut self.packages[index].name);
            }
            return Some(index);
        }
        // An alias, or a package from elsewhere than a registry, has a whole key in place of a version.
        let keys = [format!("{name}@{version}"), format!("/{name}@{version}"), format!("/{name}/{version}")];
        keys.iter().map(String::as_str).chain([version]).find_map(|key| self.by_key.get(key).copied())
    }

    /// Kinds are worked out first, since a peer may be needed only by the snapshot that is for development.
    fn merged(self) -> Packages {
        let known: Vec<_> = self.packages.iter().map(Package::known_need).collect();
        let needs = strongest_needs(&known, &self.arcs);
        let mut packages = Packages::of("npm");
        let with_needs = self.packages.into_iter().zip(needs).map(|(package, need)| Package { need, ..package });
        let places: Vec<usize> = with_needs.map(|package| packages.add_copy(package)).collect();
        for (from, to, need) in self.arcs {
            packages.link(places[from], places[to], Some(need));
        }
        for (from, id, need) in self.unlisted {
            let to = packages.unlisted(&id);
            packages.link(places[from], to, Some(need));
        }
        packages
    }
}

fn without_peers(key: &str) -> &str {
    key.split('(').next().unwrap_or(key)
}

fn package(key: &str, snapshot: &Value, facts: &Value, major: u32) -> Option<Package> {
    let key = without_peers(key).trim_start_matches('/');
    let in_key = if major == 5 {
        key.rsplit_once('/').map(|(name, version)| (name, version.split('_').next().unwrap_or(version)))
    } else {
        npm::split_at_version(key)
    };
    let name = facts.text_of("name").or(in_key.map(|(name, _)| name))?;
    let is_version = |version: &&str| version.starts_with(|c: char| c.is_ascii_digit());
    let resolved = |field: &str| facts.get("resolution")?.text_of(field);
    let address = resolved("tarball").or(resolved("repo")).map(|address| npm::source(address, name));
    let place = resolved("directory").map(str::to_owned);
    Some(Package {
        name: name.to_owned(),
        version: facts.text_of("version").or(in_key.map(|(_, version)| version).filter(is_version)).map(str::to_owned),
        source: Some(address.unwrap_or_else(|| if place.is_some() { LOCAL } else { REGISTRY }.to_owned())),
        // Before version 9, the file flags what is only for development.
        need: snapshot.is_true("dev").then_some(Need::Dev),
        place,
        ..Package::default()
    })
}

/// The folder that `path` leads to from `folder`, in the form that importers have.
fn joined(folder: &str, path: &str) -> String {
    let mut parts = Vec::new();
    for part in folder.split('/').chain(path.split('/')) {
        match part {
            "" | "." => {}
            ".." if parts.last().is_some_and(|&last| last != "..") => _ = parts.pop(),
            _ => parts.push(part),
        }
    }
    if parts.is_empty() { ".".to_owned() } else { parts.join("/") }
}
