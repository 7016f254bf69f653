//! `package-lock.json`, versions 1 to 3. It lists folders, and a dependency is found as Node.js finds it: in the
//! nearest `node_modules` above the folder that needs it.

use regex::RegexSet;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Need, PROJECT, Package, Packages, without_credentials};
use crate::read::json::Value;
use crate::read::text::Text;
use crate::{Error, Graph, Result};

const MODULES: &str = "node_modules";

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
    let mut packages = Packages::default();
    let mut at_path: FxHashMap<&str, usize> = FxHashMap::default();
    // npm installs a package in as many folders as it takes. Those copies are one node.
    let mut copies = FxHashMap::default();
    for (path, own) in &folders {
        let package = package(path, own, lock);
        let key = (package.name.clone(), package.version.clone(), package.source.clone(), package.place.clone());
        at_path.insert(path, *copies.entry(key).or_insert_with(|| packages.add(package)));
    }
    for (path, link) in &links {
        if let Some(&target) = link.text_of("resolved").and_then(|target| at_path.get(target)) {
            at_path.insert(path, target);
        }
    }
    let mut missing = FxHashMap::default();
    for (path, own) in &folders {
        let from = at_path[path.as_str()];
        for (name, need) in wanted(own, is_version_1) {
            match resolve(path, name, &at_path) {
                Some(to) => packages.link(from, to, Some(need)),
                // Whoever installs may leave these out. The tools of a linked folder are not installed at all.
                None if need != Need::Normal || path.starts_with("..") => {}
                None => {
                    let to = *missing.entry(name).or_insert_with(|| packages.add_unlisted(name));
                    packages.link(from, to, Some(need));
                }
            }
        }
    }
    if is_version_1 {
        guess_direct_dependencies(&mut packages, &folders, &at_path);
        text.note("this old lock file does not say what the project itself needs; it gets all that nothing else does");
    } else {
        link_workspaces(&mut packages, &folders, &at_path);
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

fn package(path: &str, own: &Value, lock: &Value) -> Package {
    let installed_as = path.rsplit_once(&format!("{MODULES}/")).map(|(_, name)| name);
    let by_folder = if path.is_empty() { lock.text_of("name").or(Some("project")) } else { path.rsplit('/').next() };
    let name = own.text_of("name").or(installed_as).or(by_folder).unwrap_or(path);
    // Version 1 writes an alias as `npm:name@version`.
    let alias = own.text_of("version").and_then(|version| version.strip_prefix("npm:")?.rsplit_once('@'));
    let (name, version) = alias.map_or((name, own.text_of("version")), |(name, version)| (name, Some(version)));
    // And a local package as `file:folder`, with no version.
    let is_local = installed_as.is_none() || version.is_some_and(|version| version.starts_with("file:"));
    // A registry's address goes on with the package's name and version, which would make each source unlike all others.
    let source = own.text_of("resolved").map(|address| address.split(&format!("/{name}/-/")).next().unwrap_or(address));
    Package {
        name: name.to_owned(),
        version: version.filter(|version| !version.starts_with("file:")).map(without_credentials),
        source: Some(without_credentials(source.unwrap_or(if is_local { "local" } else { "registry" }))),
        kind: is_local.then(|| PROJECT.to_owned()),
        place: is_local.then(|| path.to_owned()),
        facts: own.text_of("license").map(|license| ("license", license.to_owned())).into_iter().collect(),
        id: None,
    }
}

fn wanted(own: &Value, is_version_1: bool) -> Vec<(&str, Need)> {
    let names = |list: &str| own.fields_of(list).iter().map(|(name, _)| name.as_str());
    if is_version_1 {
        return names("requires").map(|name| (name, Need::Normal)).collect();
    }
    // Some lock files repeat the optional ones among the normal ones.
    let optional: FxHashSet<&str> = names("optionalDependencies").collect();
    let is_optional_peer = |name: &str| {
        own.get("peerDependenciesMeta").and_then(|all| all.get(name)).is_some_and(|meta| meta.is_true("optional"))
    };
    let mut all: Vec<_> =
        names("dependencies").filter(|name| !optional.contains(name)).map(|name| (name, Need::Normal)).collect();
    all.extend(names("optionalDependencies").map(|name| (name, Need::Optional)));
    all.extend(
        names("peerDependencies").map(|name| (name, if is_optional_peer(name) { Need::Optional } else { Need::Peer })),
    );
    all.extend(names("devDependencies").map(|name| (name, Need::Dev)));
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

fn guess_direct_dependencies(packages: &mut Packages, folders: &Folders<'_>, at_path: &FxHashMap<&str, usize>) {
    let needed: FxHashSet<usize> = packages.dependencies.iter().map(|dependency| dependency.to).collect();
    for (path, own) in folders.iter().filter(|(path, _)| !path.is_empty() && !needed.contains(&at_path[path.as_str()]))
    {
        let flagged = [Need::Dev, Need::Optional].into_iter().find(|need| own.is_true(need.name()));
        packages.link(at_path[""], at_path[path.as_str()], Some(flagged.unwrap_or_default()));
    }
}

/// As npm does, the project counts its workspaces among its dependencies.
fn link_workspaces(packages: &mut Packages, folders: &Folders<'_>, at_path: &FxHashMap<&str, usize>) {
    let project = folders.iter().find(|(path, _)| path.is_empty());
    let Some(workspaces) = project.and_then(|(_, own)| own.get("workspaces")) else { return };
    let patterns = workspaces.get("packages").unwrap_or(workspaces).items().iter().filter_map(Value::as_text);
    let as_regex = |pattern: &str| {
        let literal = regex::escape(pattern.trim_start_matches("./").trim_end_matches('/'));
        format!("^{}$", literal.replace(r"\*\*", ".*").replace(r"\*", "[^/]*"))
    };
    let Ok(patterns) = RegexSet::new(patterns.map(as_regex)) else { return };
    for (path, _) in folders.iter().filter(|(path, _)| !path.is_empty() && !path.contains(MODULES)) {
        if patterns.is_match(path) {
            packages.link(at_path[""], at_path[path.as_str()], Some(Need::Normal));
        }
    }
}
