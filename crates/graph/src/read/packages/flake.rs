//! Nix's `flake.lock`. An input names a node, or *follows* a path of inputs that starts at the root.

use rustc_hash::FxHashMap;

use super::{PROJECT, Package, Packages, UNKNOWN_KIND, without_credentials};
use crate::read::conventions::brief;
use crate::read::json::Value;
use crate::read::limits;
use crate::read::text::Text;
use crate::{Error, Graph, Result};

/// As git abbreviates a commit.
const REVISION_DIGITS: usize = 7;

struct Inputs<'a> {
    root: &'a str,
    /// By the names of a node and of its input.
    written: FxHashMap<(&'a str, &'a str), &'a Value>,
    resolved: FxHashMap<(&'a str, &'a str), &'a str>,
}

pub fn read(lock: &Value, text: &Text<'_>) -> Result<Graph> {
    let root = lock.text_of("root").unwrap_or("root");
    let nodes = lock.fields_of("nodes");
    let mut packages = Packages::of("nix");
    let by_id: FxHashMap<&str, usize> =
        nodes.iter().map(|(id, own)| (&id[..], packages.add(package(id, own, id == root)))).collect();
    let all = || {
        nodes.iter().flat_map(|(id, own)| {
            own.fields_of("inputs").iter().map(move |(name, input)| ((&id[..], &name[..]), input))
        })
    };
    let mut inputs = Inputs { root, written: all().collect(), resolved: FxHashMap::default() };
    for ((id, name), _) in all() {
        let Some(&to) = inputs.resolve(id, name, 0).and_then(|target| by_id.get(target)) else {
            return Err(Error::input(
                &text.name,
                format!("the input `{}` of `{}` leads to no node", brief(name), brief(id)),
            ));
        };
        packages.link(by_id[id], to, None);
    }
    packages.into_graph(text)
}

impl<'a> Inputs<'a> {
    /// The node that the input `name` of a `node` stands for. `depth` ends a cycle of inputs that follow each other.
    fn resolve(&mut self, node: &'a str, name: &'a str, depth: usize) -> Option<&'a str> {
        if let Some(&known) = self.resolved.get(&(node, name)) {
            return Some(known);
        }
        let target = match *self.written.get(&(node, name)).filter(|_| depth < limits::NESTING)? {
            Value::List(path) => {
                path.iter().try_fold(self.root, |at, step| self.resolve(at, step.as_text()?, depth + 1))?
            }
            other => other.as_text()?,
        };
        self.resolved.insert((node, name), target);
        Some(target)
    }
}

fn package(id: &str, own: &Value, is_root: bool) -> Package {
    let locked = |field: &str| own.get("locked")?.text_of(field);
    let hosted = locked("type").zip(locked("owner").zip(locked("repo")));
    let source = hosted.map(|(host, (owner, repository))| format!("{host}:{owner}/{repository}"));
    // A second input of one name is called `name_2`.
    let numbered = id.rsplit_once('_').filter(|(_, number)| number.parse::<u32>().is_ok());
    Package {
        id: Some(id.to_owned()),
        name: numbered.map_or(id, |(name, _)| name).to_owned(),
        version: locked("rev").map(|revision| revision.chars().take(REVISION_DIGITS).collect()),
        source: source.or(locked("url").map(without_credentials)),
        kind: Some(if is_root { PROJECT } else { UNKNOWN_KIND }.to_owned()),
        ..Package::default()
    }
}
