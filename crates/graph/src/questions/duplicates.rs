//! Packages that come in several versions.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use crate::Graph;
use crate::graph::package::compare_versions;
use crate::graph::{PackageVersion, Versions, on_one_line};

pub struct Duplicate {
    /// With its group, if it has one.
    pub name: String,
    /// Each node with its version, lowest first.
    pub versions: Vec<(u32, String)>,
}

impl Duplicate {
    pub fn nodes(&self) -> impl Iterator<Item = u32> {
        self.versions.iter().map(|&(node, _)| node)
    }
}

/// Among these `nodes`. Those with the most versions come first, then by name.
pub fn duplicates(graph: &Graph, nodes: impl Iterator<Item = u32>) -> Vec<Duplicate> {
    let versions = Versions::of(graph);
    let mut by_identity = FxHashMap::<_, Vec<(u32, PackageVersion<'_>)>>::default();
    for (node, package) in nodes.filter_map(|node| Some((node, versions.get(node)?))) {
        by_identity.entry(package.identity()).or_default().push((node, package));
    }
    let several = by_identity.into_values().filter(|all| all.iter().any(|(_, own)| own.version != all[0].1.version));
    let duplicate = |mut all: Vec<(u32, PackageVersion<'_>)>| {
        all.sort_by(|(_, a), (_, b)| compare_versions(a.version, b.version));
        let versions = all.iter().map(|(node, own)| (*node, on_one_line(own.version))).collect();
        Duplicate { name: on_one_line(&all[0].1.full_name()), versions }
    };
    let mut found: Vec<Duplicate> = several.map(duplicate).collect();
    found.sort_by_cached_key(|own| (Reverse(own.versions.len()), own.name.clone(), own.versions[0].0));
    found
}
