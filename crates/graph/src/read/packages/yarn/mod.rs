//! `yarn.lock`, of Yarn 1 (*classic*) and of later versions (*Berry*).
//!
//! Neither says what is only for development, and the classic file lacks the project and its workspaces. Their
//! manifests have that. Yarn installs no peers, so those are no edges.

mod classic;
mod descriptors;

use std::collections::BTreeSet;
use std::path::Path;

use descriptors::Descriptors;
use rustc_hash::{FxHashMap, FxHashSet};

use super::manifest::{self, PACKAGE_JSON};
use super::npm::{self, split_at_version};
use super::workspaces::WorkspacePatterns;
use super::{LOCAL, Need, PROJECT, Package, Packages, REGISTRY, UNKNOWN_KIND, whole_text, without_credentials, yaml};
use crate::read::conventions::{brief, some_of};
use crate::read::json::Value;
use crate::read::text::Text;
use crate::{Graph, Result};

const METADATA: &str = "__metadata";

struct Wanted<'a> {
    from: usize,
    name: &'a str,
    range: &'a str,
    need: Need,
}

pub fn read(text: &mut Text<'_>, manifest: Option<&Path>) -> Result<Graph> {
    whole_text::load(text)?;
    let is_berry = text.marked().lines().any(|line| line.starts_with(METADATA));
    let lock = if is_berry { yaml::parse(text)?.pop().unwrap_or_default() } else { classic::parse(text)? };
    let Value::Object(entries) = &lock else { return Err(text.error("expected a list of packages")) };
    let manifests = manifest.map(|path| read_manifests(path, is_berry.then_some(entries), text)).unwrap_or_default();

    let mut packages = Packages::of("npm");
    let mut wanted = Vec::new();
    let mut workspaces = FxHashMap::default();
    if !is_berry {
        for (folder, own) in &manifests {
            let project = packages.add(project(folder, own));
            workspaces.extend(own.text_of("name").map(|name| (name, project)));
            wanted.extend(listed(project, own, &Value::Null, true));
        }
    }
    let manifest_in: FxHashMap<&str, &Value> = manifests.iter().map(|(folder, own)| (&folder[..], own)).collect();
    let mut listed_entries = Vec::new();
    for (descriptors, own) in entries.iter().filter(|(key, _)| key != METADATA) {
        let manifest = workspace_folder(own).and_then(|folder| manifest_in.get(folder)).copied();
        let fault =
            || whole_text::error_near(text, descriptors, format!("`{}` lacks a name or a version", brief(descriptors)));
        let index = packages.add_copy(package(descriptors, own, manifest).ok_or_else(fault)?);
        listed_entries.push((descriptors.as_str(), index));
        wanted.extend(listed(index, own, manifest.unwrap_or(&Value::Null), false));
    }
    let descriptors = Descriptors::new(&listed_entries, wanted.iter().map(|own| (own.name, own.range)));
    link(&mut packages, &wanted, &descriptors, &workspaces, text);
    if manifests.is_empty() {
        do_without_manifest(&mut packages, is_berry, text);
    }
    packages.into_graph(text)
}

/// Those of the project and its workspaces, each with its folder. Berry's `entries` name the folders.
fn read_manifests(path: &Path, entries: Option<&Vec<(String, Value)>>, text: &Text<'_>) -> Vec<(String, Value)> {
    let Some(root) = manifest::read(path, text) else { return Vec::new() };
    let folders = match entries {
        Some(entries) => entries.iter().filter_map(|(_, own)| workspace_folder(own)).map(str::to_owned).collect(),
        None => WorkspacePatterns::of(&root, text).folders_in(&path.with_file_name(".")),
    };
    let with_manifest = |folder: String| {
        let own = manifest::read(&path.with_file_name(&folder).join(PACKAGE_JSON), text)?;
        Some((folder, own))
    };
    let members = folders.into_iter().filter(|folder| folder != ".").filter_map(with_manifest);
    [(".".to_owned(), root)].into_iter().chain(members).collect()
}

fn workspace_folder(entry: &Value) -> Option<&str> {
    split_at_version(entry.text_of("resolution")?)?.1.strip_prefix("workspace:")
}

fn project(folder: &str, manifest: &Value) -> Package {
    let name = manifest.text_of("name").unwrap_or(if folder == "." { PROJECT } else { folder });
    Package { place: Some(folder.to_owned()), ..Package::project(name, manifest.text_of("version")) }
}

fn package(descriptors: &str, own: &Value, manifest: Option<&Value>) -> Option<Package> {
    let first = descriptors.split(',').next().unwrap_or_default();
    let (name, reference) = split_at_version(own.text_of("resolution").unwrap_or(first))?;
    if let Some(folder) = workspace_folder(own) {
        return Some(Package { name: name.to_owned(), ..project(folder, manifest.unwrap_or(&Value::Null)) });
    }
    // The classic file names an alias as `alias@npm:name@range`.
    let aliased = reference.strip_prefix("npm:").map(|rest| split_at_version(rest).map_or(rest, |(name, _)| name));
    let name = aliased.filter(|_| own.get("resolution").is_none()).unwrap_or(name);
    let folder = ["file:", "link:", "portal:"].iter().find_map(|protocol| reference.strip_prefix(protocol));
    let folder = folder.and_then(|folder| folder.split(['#', ':']).next());
    let source = match own.text_of("resolved") {
        _ if folder.is_some() => LOCAL.to_owned(),
        Some(address) => npm::source(address, name),
        // A patched package is the same node as the one that it patches.
        None if reference.contains("://") && !reference.starts_with("patch:") => without_credentials(reference),
        None => REGISTRY.to_owned(),
    };
    Some(Package {
        name: name.to_owned(),
        version: Some(own.text_of("version")?).filter(|version| !version.ends_with("use.local")).map(str::to_owned),
        source: Some(source),
        place: folder.map(str::to_owned),
        ..Package::default()
    })
}

/// The dependencies that `own` lists, which is an entry or else a manifest. Berry's entry for a workspace has its dev
/// dependencies among the others, and only its `manifest` tells them apart.
fn listed<'a>(from: usize, own: &'a Value, manifest: &Value, is_manifest: bool) -> Vec<Wanted<'a>> {
    let names = |holder: &Value, list: &str| holder.fields_of(list).iter().map(|(name, _)| name.clone()).collect();
    let [dev, normal, optional]: [FxHashSet<String>; 3] =
        ["devDependencies", "dependencies", "optionalDependencies"].map(|list| names(manifest, list));
    let mut own_optional: FxHashSet<String> = names(own, "optionalDependencies");
    let flagged = own.fields_of("dependenciesMeta").iter().filter(|(_, meta)| meta.is_true("optional"));
    own_optional.extend(flagged.map(|(name, _)| name.clone()));
    let mut wanted = Vec::new();
    for list in ["dependencies", "optionalDependencies"].into_iter().chain(is_manifest.then_some("devDependencies")) {
        for (name, range) in own.fields_of(list) {
            let is_dev =
                list == "devDependencies" || (dev.contains(name) && !normal.contains(name) && !optional.contains(name));
            let need = match (is_dev, own_optional.contains(name)) {
                (true, _) => Need::Dev,
                (false, true) => Need::Optional,
                (false, false) => Need::Normal,
            };
            wanted.push(Wanted { from, name, range: range.as_text().unwrap_or_default(), need });
        }
    }
    wanted
}

fn link(
    packages: &mut Packages,
    wanted: &[Wanted<'_>],
    descriptors: &Descriptors<'_>,
    workspaces: &FxHashMap<&str, usize>,
    text: &Text<'_>,
) {
    let mut unsure = BTreeSet::new();
    let mut lacking = Vec::new();
    for &Wanted { from, name, range, need } in wanted {
        let found = descriptors.exact(name, range).or(workspaces.get(name).copied());
        let to = match (found, descriptors.fallbacks(name)) {
            (Some(to), _) | (None, &[to]) => to,
            (None, &[.., last]) => {
                unsure.insert(name);
                last
            }
            (None, []) if packages.all[from].is_project() => {
                lacking.push(name.to_owned());
                continue;
            }
            (None, []) => packages.unlisted(name),
        };
        packages.link(from, to, Some(need));
    }
    manifest::note_outdated(&lacking, text);
    if !unsure.is_empty() {
        let names = some_of(unsure.into_iter());
        text.note(format_args!("it does not say which version replaces a range, so the last was taken for {names}"));
    }
}

fn do_without_manifest(packages: &mut Packages, is_berry: bool, text: &Text<'_>) {
    if is_berry {
        for dependency in packages.dependencies.iter_mut().filter(|own| packages.all[own.from].is_project()) {
            dependency.need = dependency.need.filter(|&need| need != Need::Normal);
        }
        text.note(format_args!("without the {PACKAGE_JSON} beside it, what is only for development is not known"));
    } else {
        let project = packages.add(project(".", &Value::Null));
        packages.guess_direct_dependencies(project);
        manifest::note_guess(PACKAGE_JSON, text);
    }
    for package in &mut packages.all {
        package.kind.get_or_insert_with(|| UNKNOWN_KIND.to_owned());
    }
}
