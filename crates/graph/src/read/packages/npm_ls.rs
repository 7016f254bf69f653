//! The tree that `npm ls --all --json` prints. With `--long` it also says why each package is needed.

use rustc_hash::FxHashMap;

use super::{LOCAL, Need, PROJECT, Package, Packages, REGISTRY, UNKNOWN_KIND, npm};
use crate::read::json::Value;
use crate::read::text::Text;
use crate::{Graph, Result};

/// Unlike a `package.json`, it has an object for each dependency. That of an optional one that is missing is empty.
pub fn is_tree(root: &Value) -> bool {
    let entries = root.fields_of("dependencies");
    let is_entry = |own: &Value| own.text_of("version").is_some() || own.is_true("missing") || is_empty(own);
    !entries.is_empty() && entries.iter().all(|(_, own)| is_entry(own))
}

fn is_empty(entry: &Value) -> bool {
    matches!(entry, Value::Object(fields) if fields.is_empty())
}

struct Tree<'a> {
    packages: Packages,
    /// The entry that says most of each name and version. Where a package comes again, npm gives just its version.
    fullest: FxHashMap<(&'a str, &'a str), &'a Value>,
    is_long: bool,
}

pub fn read(root: &Value, text: &Text<'_>) -> Result<Graph> {
    let is_long = root.get("_id").or(root.get("path")).is_some();
    let mut tree = Tree { packages: Packages::of("npm"), fullest: FxHashMap::default(), is_long };
    tree.find_fullest(root);
    let project = tree.packages.add(Package::project(root.text_of("name").unwrap_or(PROJECT), root.text_of("version")));
    tree.add_dependencies(project, root);
    if tree.packages.dependencies.iter().all(|dependency| dependency.from == project) {
        text.note("it has only direct dependencies; `npm ls --all --json` lists the others too");
    }
    tree.packages.into_graph(text)
}

impl<'a> Tree<'a> {
    fn find_fullest(&mut self, own: &'a Value) {
        for (name, inner) in own.fields_of("dependencies") {
            if let (Some(version), Some(_)) = (inner.text_of("version"), inner.get("resolved")) {
                self.fullest.entry((name, version)).or_insert(inner);
            }
            self.find_fullest(inner);
        }
    }

    fn add_dependencies(&mut self, from: usize, own: &'a Value) {
        let needs: FxHashMap<&str, Need> = npm::wanted(own, "_dependencies").into_iter().collect();
        for (name, inner) in own.fields_of("dependencies") {
            let to = match inner.text_of("version") {
                Some(version) => self.packages.add_copy(self.package(name, version, inner)),
                None if inner.is_true("missing") => self.packages.unlisted(name),
                None => continue,
            };
            // A package that is installed and that nothing needs is printed under the project.
            if !inner.is_true("extraneous") {
                self.packages.link(
                    from,
                    to,
                    self.is_long.then(|| needs.get(name.as_str()).copied().unwrap_or_default()),
                );
            }
            self.add_dependencies(to, inner);
        }
    }

    fn package(&self, installed_as: &str, version: &str, own: &Value) -> Package {
        let fullest = self.fullest.get(&(installed_as, version)).copied().unwrap_or(own);
        let address = fullest.text_of("resolved");
        let name = own.text_of("name").or(address.and_then(name_in_address)).unwrap_or(installed_as);
        let is_local = address.is_some_and(|address| address.starts_with("file:") && !address.ends_with(".tgz"));
        let need = self.is_long.then(|| npm::stated_need(own));
        let kind = match need {
            None | Some(Need::Normal) if is_local => Some(PROJECT),
            None => Some(UNKNOWN_KIND),
            Some(_) => None,
        };
        let source = if is_local { Some(LOCAL.to_owned()) } else { address.map(|address| npm::source(address, name)) };
        Package {
            name: name.to_owned(),
            version: Some(version.to_owned()),
            source: Some(source.unwrap_or_else(|| REGISTRY.to_owned())),
            kind: kind.map(str::to_owned),
            need,
            ..Package::default()
        }
    }
}

/// A registry's address has the package's own name, where the tree has only an alias.
fn name_in_address(address: &str) -> Option<&str> {
    let (path, file) = address.split_once("/-/")?;
    let name = npm::name_by_folder(path);
    let unscoped = name.rsplit('/').next()?;
    file.rsplit('/').next()?.starts_with(unscoped).then_some(name)
}
