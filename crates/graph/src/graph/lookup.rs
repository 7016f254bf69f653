//! Finding a node by what a person would call it.

use super::package::{compare_versions, normalized};
use super::{Graph, NodeId, PackageVersion, Versions};
use crate::{Error, Result};

/// So many near names are offered in place of one that no node has.
const MOST_OFFERED: usize = 5;
/// A near name differs by up to one edit for so many characters.
const CHARACTERS_PER_EDIT: usize = 4;
/// Nobody mistypes a longer name, and comparing one would take long.
const LONGEST_NEAR_NAME: usize = 200;

/// Whether `text` is the package's name, perhaps with its group before it and its version behind it.
fn is_called(package: PackageVersion<'_>, text: &str, is_same: impl Fn(&str, &str) -> bool) -> bool {
    let without_version = text
        .strip_suffix(package.version)
        .and_then(|rest| ["@", " ", "=="].iter().find_map(|between| rest.strip_suffix(between)));
    [text].into_iter().chain(without_version).any(|name| {
        let without_group = package.group.and_then(|group| name.strip_prefix(group)?.strip_prefix([':', '/']));
        is_same(without_group.unwrap_or(name), package.name)
    })
}

impl Graph {
    /// The nodes whose id, label, title or package is `name`. A package can be named with its group and its version,
    /// as `org.x:core@2.0`, and in any spelling that its ecosystem allows. If no node is called so, titles count
    /// without their versions.
    pub fn nodes_called(&self, name: &str) -> Vec<u32> {
        let versions = Versions::of(self);
        let all = || 0..self.node_count() as u32;
        let is_exactly_called = |&node: &u32| {
            let label = self.label(NodeId(node));
            let is_labelled = label == name || (label.contains(name) && super::title(label) == name);
            let package = versions.stated(node).filter(|package| !package.version.is_empty());
            self.ids.get(node) == name || is_labelled || package.is_some_and(|own| is_called(own, name, |a, b| a == b))
        };
        let exact: Vec<u32> = all().filter(is_exactly_called).collect();
        let has_ecosystem = |&node: &u32| versions.stated(node).is_some_and(|own| !own.ecosystem.is_empty());
        if !exact.is_empty() && !exact.iter().any(has_ecosystem) {
            return exact;
        }
        let is_loosely_called = |&node: &u32| {
            versions.with_any_version(node).is_some_and(|own| {
                is_called(own, name, |a, b| normalized(own.ecosystem, a) == normalized(own.ecosystem, b))
            })
        };
        all().filter(|node| is_exactly_called(node) || is_loosely_called(node)).collect()
    }

    /// The title of `node` on one line, with its id in brackets unless the title is enough to find it.
    pub fn title_with_id(&self, node: u32) -> String {
        let [title, id] = [self.title(node), self.ids.get(node)].map(super::on_one_line);
        if title == id || self.is_package(node) { title } else { format!("{title} ({id})") }
    }

    /// The node with the id `name`, or else the only one with that label, or else the only one that is called so.
    pub fn only_node_called(&self, name: &str) -> Result<u32> {
        match self.candidates(name)?[..] {
            [only] => Ok(only),
            ref several => Err(self.ambiguity(name, several)),
        }
    }

    /// As [`Self::only_node_called`], or else all versions of the one package that is called so, lowest first.
    pub fn versions_called(&self, name: &str) -> Result<Vec<u32>> {
        let mut nodes = self.candidates(name)?;
        let versions = Versions::of(self);
        let identity = |node: u32| versions.with_any_version(node).map(|own| own.identity());
        let first = identity(nodes[0]);
        if nodes.len() > 1 && (first.is_none() || nodes.iter().any(|&node| identity(node) != first)) {
            return Err(self.ambiguity(name, &nodes));
        }
        let version = |node: u32| versions.get(node).map_or("", |own| own.version);
        nodes.sort_by(|&a, &b| compare_versions(version(a), version(b)));
        Ok(nodes)
    }

    /// One or more.
    fn candidates(&self, name: &str) -> Result<Vec<u32>> {
        if let Some(node) = self.find(name) {
            return Ok(vec![node.0]);
        }
        let called = self.nodes_called(name);
        let labelled: Vec<u32> = called.iter().copied().filter(|&node| self.label(NodeId(node)) == name).collect();
        match (labelled.len(), called.len()) {
            (1, _) => Ok(labelled),
            (_, 0) => Err(Error::NoSuchNode { name: name.to_owned(), near: self.names_near(name) }),
            _ => Ok(called),
        }
    }

    /// An SBOM's ids say nothing, so packages are offered by their full names if those differ.
    fn ambiguity(&self, name: &str, nodes: &[u32]) -> Error {
        let versions = Versions::of(self);
        let ids: Vec<String> = nodes.iter().map(|&node| self.ids.get(node).to_owned()).collect();
        let full_name = |&node: &u32| {
            let own = versions.stated(node).filter(|own| !own.version.is_empty())?;
            Some(format!("{}@{}", own.full_name(), own.version))
        };
        let are_distinct =
            |names: &Vec<String>| names.iter().collect::<rustc_hash::FxHashSet<_>>().len() == names.len();
        let full_names = nodes.iter().map(full_name).collect::<Option<Vec<_>>>().filter(are_distinct);
        Error::AmbiguousNode { name: name.to_owned(), choices: full_names.unwrap_or_else(|| ids.clone()), ids }
    }

    /// The names that a person may have meant, nearest first: those with a slip, and those that end in `name`.
    fn names_near(&self, name: &str) -> Vec<String> {
        let versions = Versions::of(self);
        let wanted = name.to_lowercase();
        let most_edits = wanted.chars().count() / CHARACTERS_PER_EDIT;
        let mut near = std::collections::BTreeSet::new();
        for node in (0..self.node_count() as u32).filter(|_| name.len() <= LONGEST_NEAR_NAME) {
            let package = versions.get(node);
            let own = package.map_or(self.title(node), |package| package.name);
            let other_version = package.filter(|_| name.strip_prefix(own).is_some_and(|rest| rest.starts_with('@')));
            if let Some(package) = other_version {
                near.insert((0, format!("{own}@{}", package.version)));
            } else if own.split(['/', ':']).skip(1).any(|part| part.eq_ignore_ascii_case(name)) {
                near.insert((1, own.to_owned()));
            } else if own.len().abs_diff(name.len()) <= most_edits {
                let edits = strsim::osa_distance(&own.to_lowercase(), &wanted);
                near.extend((edits <= most_edits).then(|| (edits, own.to_owned())));
            }
            if near.len() > MOST_OFFERED {
                near.pop_last();
            }
        }
        near.into_iter().map(|(_, name)| super::on_one_line(&name)).collect()
    }
}
