//! `package-lock.json`, versions 1 to 3. It lists folders, and a dependency is found as Node.js finds it: in the
//! nearest `node_modules` above the folder that needs it.

use rustc_hash::{FxHashMap, FxHashSet};

use super::workspaces::WorkspacePatterns;
use super::{LOCAL, Need, PROJECT, Package, Packages, REGISTRY, without_credentials};
use crate::read::json::Value;
use crate::read::text::Text;
use crate::{Error, Graph, Result};

pub const MODULES: &str = "node_modules";

/// Each folder's path, with what the file says of it. The project's own path is empty.
type Folders<'a> = Vec<(String, &'a Value)>;

pub fn read(lock: &Value, text: &Text<'_>) -> Result<Graph> {
    let is_version_1 = lock.get("packages").is_none();
    let mut folders: Folders<'_> = lock.fields_of("packages").iter().map(|(path, own)| (path.clone(), own)).collect();
    if is_version_1 {
        folders.push((String::new(), lock));
        add_nested(&mut folders, "", lock);
    }
    if let Some((path, _)) = folders.iter().find(|(_, own)| !matches!(own, Value::Object(_))) {
        return Err(Error::input(&text.name, format!("the package at `{path}` is no JSON object")));
    }
    let (links, folders): (Folders<'_>, Folders<'_>) =
        folders.into_iter().partition(|(path, own)| own.is_true("link") && !path.is_empty());
    let mut found: Vec<Package> = folders.iter().map(|(path, own)| package(path, own, lock)).collect();
    share_sources(&mut found);
    let mut packages = Packages::of("npm");
    let mut at_path: FxHashMap<&str, usize> = FxHashMap::default();
    for ((path, _), package) in folders.iter().zip(found) {
        at_path.insert(path, packages.add_copy(package));
    }
    for (path, link) in &links {
        if let Some(&target) = link.text_of("resolved").and_then(|target| at_path.get(target)) {
            at_path.insert(path, target);
        }
    }
    for (path, own) in &folders {
        let from = at_path[path.as_str()];
        for (name, need) in wanted(own, if is_version_1 { "requires" } else { "dependencies" }) {
            let to = match resolve(path, name, &at_path) {
                Some(to) => to,
                // Whoever installs may leave these out. The tools of a linked folder are not installed at all.
                None if need != Need::Normal || path.starts_with("..") => continue,
                None => packages.unlisted(name),
            };
            packages.link(from, to, Some(need));
        }
    }
    if is_version_1 {
        packages.guess_direct_dependencies(at_path[""]);
        text.note("this old lock file does not say what the project itself needs; it gets all that nothing else does");
    } else {
        link_workspaces(&mut packages, &folders, &at_path, text);
    }
    packages.into_graph(text)
}

/// Version 1 nests each folder in the one that holds it.
fn add_nested<'a>(folders: &mut Folders<'a>, path: &str, own: &'a Value) {
    for (name, inner) in own.fields_of("dependencies") {
        let path = module_path(path, name);
        folders.push((path.clone(), inner));
        add_nested(folders, &path, inner);
    }
}

fn module_path(folder: &str, name: &str) -> String {
    if folder.is_empty() { format!("{MODULES}/{name}") } else { format!("{folder}/{MODULES}/{name}") }
}

/// The name that npm gives to a package in this folder: the folder's own, with that above it if it is a scope.
pub fn name_by_folder(path: &str) -> &str {
    let Some((outer, name)) = path.rsplit_once('/') else { return path };
    let scope_start = outer.rfind('/').map_or(0, |slash| slash + 1);
    if outer[scope_start..].starts_with('@') { &path[scope_start..] } else { name }
}

fn package(path: &str, own: &Value, lock: &Value) -> Package {
    let installed_as = path.rsplit_once(&format!("{MODULES}/")).map(|(_, name)| name);
    let by_folder = if path.is_empty() { lock.text_of("name").unwrap_or(PROJECT) } else { name_by_folder(path) };
    let name = own.text_of("name").or(installed_as).unwrap_or(by_folder);
    // Version 1 writes an alias as `npm:name@version`.
    let alias = own.text_of("version").and_then(|version| version.strip_prefix("npm:")?.rsplit_once('@'));
    let (name, version) = alias.map_or((name, own.text_of("version")), |(name, version)| (name, Some(version)));
    // And a local package as `file:folder`, with no version.
    let is_local = installed_as.is_none() || version.is_some_and(|version| version.starts_with("file:"));
    let need = stated_need(own);
    Package {
        name: name.to_owned(),
        version: version.filter(|version| !version.starts_with("file:")).map(without_credentials),
        source: own.text_of("resolved").map(|address| source(address, name)).or(is_local.then(|| LOCAL.to_owned())),
        kind: (is_local && need == Need::Normal).then(|| PROJECT.to_owned()),
        need: Some(need),
        place: is_local.then(|| path.to_owned()),
        facts: own.text_of("license").map(|license| ("license", license.to_owned())).into_iter().collect(),
        ..Package::default()
    }
}

/// A registry's address goes on with the package's name and version, which would make each source unlike all others.
pub fn source(address: &str, name: &str) -> String {
    without_credentials(address.split(&format!("/{name}/-/")).next().unwrap_or(address))
}

/// Splits `name@version`, where the name may start with the `@` of a scope.
pub fn split_at_version(text: &str) -> Option<(&str, &str)> {
    let (at, _) = text.match_indices('@').find(|&(at, _)| at > 0)?;
    Some((&text[..at], &text[at + 1..]))
}

/// npm flags each package that `--omit` can leave out. `devOptional` stays when only dev packages are left out.
pub fn stated_need(own: &Value) -> Need {
    let flags =
        [("dev", Need::Dev), ("optional", Need::Optional), ("devOptional", Need::Optional), ("peer", Need::Peer)];
    flags.into_iter().find(|(flag, _)| own.is_true(flag)).map_or(Need::Normal, |(_, need)| need)
}

/// A copy without an address, as a bundled one is, takes that of another copy of its version.
fn share_sources(packages: &mut [Package]) {
    let key = |package: &Package| (package.name.clone(), package.version.clone());
    let installed = packages.iter().rev().filter(|package| package.place.is_none());
    let sources: FxHashMap<_, _> =
        installed.filter_map(|package| Some((key(package), package.source.clone()?))).collect();
    for package in packages.iter_mut().filter(|package| package.source.is_none()) {
        package.source = Some(sources.get(&key(package)).map_or(REGISTRY, String::as_str).to_owned());
    }
}

/// What the package that is described by `own` needs. Its normal dependencies are in the `normal_list`.
pub fn wanted<'a>(own: &'a Value, normal_list: &str) -> Vec<(&'a str, Need)> {
    let names = |list: &str| own.fields_of(list).iter().map(|(name, _)| name.as_str());
    let optional_peers = own.fields_of("peerDependenciesMeta").iter().filter(|(_, meta)| meta.is_true("optional"));
    let optional_peers: FxHashSet<&str> = optional_peers.map(|(name, _)| name.as_str()).collect();
    let mut all: Vec<_> = names(normal_list).map(|name| (name, Need::Normal)).collect();
    // Of the lists that have a name, npm heeds the first of dev, optional, normal and peer.
    for (list, need) in [("optionalDependencies", Need::Optional), ("devDependencies", Need::Dev)] {
        let overriding: FxHashSet<&str> = names(list).collect();
        all.retain(|(name, _)| !overriding.contains(name));
        all.extend(names(list).map(|name| (name, need)));
    }
    let taken: FxHashSet<&str> = all.iter().map(|&(name, _)| name).collect();
    let peers = names("peerDependencies").filter(|name| !taken.contains(name));
    all.extend(peers.map(|name| (name, if optional_peers.contains(name) { Need::Optional } else { Need::Peer })));
    all
}

fn resolve(mut folder: &str, name: &str, at_path: &FxHashMap<&str, usize>) -> Option<usize> {
    loop {
        if let Some(&found) = at_path.get(module_path(folder, name).as_str()) {
            return Some(found);
        }
        // The project's own folder is not above one that lies outside it.
        if folder.is_empty() || folder.ends_with("..") {
            return None;
        }
        folder = folder.rsplit_once('/').map_or("", |(outer, _)| outer);
    }
}

/// As npm does, the project counts its workspaces among its dependencies.
fn link_workspaces(packages: &mut Packages, folders: &Folders<'_>, at_path: &FxHashMap<&str, usize>, text: &Text<'_>) {
    let Some((_, project)) = folders.iter().find(|(path, _)| path.is_empty()) else { return };
    let patterns = WorkspacePatterns::of(project, text);
    for (path, _) in folders.iter().filter(|(path, _)| !path.is_empty() && !path.contains(MODULES)) {
        if patterns.matches(path) {
            packages.link(at_path[""], at_path[path.as_str()], Some(Need::Normal));
        }
    }
}
