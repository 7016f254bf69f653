//! Which package a node is a version of.

use std::borrow::Cow;
use std::sync::LazyLock;

use regex::Regex;

use super::package::{ECOSYSTEM, GROUP, NAME, VERSION, normalized};
use super::{Column, Graph};

/// A title that is a name and a version, as tools that draw dependencies write it: `serde v1.0.1`, `x.org/y@v0.3.0`,
/// `left-pad 1.3.0` or Maven's `org.x:y:jar:2.1:compile`. Behind a bare blank it takes three numbers, since
/// `section 1.2` is no package.
static VERSIONED_TITLE: LazyLock<Option<Regex>> = LazyLock::new(|| {
    let behind_sign = r"(?:@|==|:)(v?\d+(?:\.\d+)+[\w.+~-]*)";
    let behind_blank = r"\s((?:v|\d+\.)\d+(?:\.\d+)+[\w.+~-]*)";
    Regex::new(&format!(r"^(\S+?)(?:{behind_sign}|{behind_blank})(?:$|[:\s])")).ok()
});

#[derive(Clone, Copy)]
pub struct PackageVersion<'a> {
    /// Empty if it is not known.
    pub ecosystem: &'a str,
    pub group: Option<&'a str>,
    pub name: &'a str,
    pub version: &'a str,
}

/// What all versions of one package share: the ecosystem, the group and the normalized name.
pub type Identity<'a> = (&'a str, Option<&'a str>, Cow<'a, str>);

impl<'a> PackageVersion<'a> {
    pub fn identity(&self) -> Identity<'a> {
        (self.ecosystem, self.group, normalized(self.ecosystem, self.name))
    }

    /// With its group, as in `org.x:core`.
    pub fn full_name(&self) -> String {
        self.group.map_or(self.name.to_owned(), |group| format!("{group}:{}", self.name))
    }
}

/// Reads a graph's nodes as packages.
pub struct Versions<'a> {
    graph: &'a Graph,
    names: Option<&'a Column>,
    versions: Option<&'a Column>,
    groups: Option<&'a Column>,
    ecosystems: Option<&'a Column>,
    usual_ecosystem: &'a str,
}

impl<'a> Versions<'a> {
    pub fn of(graph: &'a Graph) -> Self {
        let [names, versions, groups, ecosystems] =
            [NAME, VERSION, GROUP, ECOSYSTEM].map(|name| graph.node_attributes.column(name));
        let usual_ecosystem = graph.attributes.get(0, ECOSYSTEM).unwrap_or_default();
        Self { graph, names, versions, groups, ecosystems, usual_ecosystem }
    }

    /// By the node's attributes. Its version is empty if it has only a name.
    pub fn stated(&self, node: u32) -> Option<PackageVersion<'a>> {
        let value = |column: Option<&'a Column>| column?.get(node);
        Some(PackageVersion {
            name: value(self.names)?,
            version: value(self.versions).unwrap_or_default(),
            group: value(self.groups),
            ecosystem: value(self.ecosystems).unwrap_or(self.usual_ecosystem),
        })
    }

    /// As [`Self::get`], but a package of a known ecosystem may lack its version, as a project often does.
    pub fn with_any_version(&self, node: u32) -> Option<PackageVersion<'a>> {
        self.get(node).or(self.stated(node).filter(|package| !package.ecosystem.is_empty()))
    }

    /// By the node's attributes or, in a graph that has none for versions, by its title.
    pub fn get(&self, node: u32) -> Option<PackageVersion<'a>> {
        if self.versions.is_some() {
            return self.stated(node).filter(|package| !package.version.is_empty());
        }
        let title =
            Some(self.graph.title(node)).filter(|title| title.contains('.') && title.contains(['@', '=', ':', ' ']))?;
        let parts = VERSIONED_TITLE.as_ref()?.captures(title)?;
        let version = parts.get(2).or(parts.get(3))?.as_str();
        Some(PackageVersion { ecosystem: "", group: None, name: parts.get(1)?.as_str(), version })
    }
}
