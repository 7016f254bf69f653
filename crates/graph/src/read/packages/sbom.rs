//! What the readers of SBOMs share. A *purl* is a package's address, such as `pkg:maven/org.x/core@2.0`.

use percent_encoding::percent_decode_str;
use rustc_hash::FxHashMap;

use super::{Package, Packages};
use crate::graph::package::ECOSYSTEM;

#[derive(Default)]
pub struct Sbom {
    pub packages: Packages,
    /// By purl and version, since a purl may lack the version.
    by_purl: FxHashMap<(String, Option<String>), usize>,
}

impl Sbom {
    /// A scanner lists a package once for each place where it finds it. Copies with one `purl` are one node.
    pub fn add(&mut self, mut package: Package, purl: Option<&str>) -> usize {
        let Some(purl) = purl else { return self.packages.add(package) };
        let next = self.packages.all.len();
        let index = *self.by_purl.entry((purl.to_owned(), package.version.clone())).or_insert(next);
        if let Some(first) = self.packages.all.get_mut(index) {
            first.also_needed(package.need);
            if package.is_project() || (package.kind.is_some() && first.kind.is_none()) {
                first.kind = package.kind;
            }
            package.facts.retain(|(name, _)| first.facts.iter().all(|(known, _)| known != name));
            first.facts.extend(package.facts);
            return index;
        }
        let path = purl.strip_prefix("pkg:").and_then(|rest| rest.split(['@', '?', '#']).next()?.split_once('/'));
        if let Some((ecosystem, path)) = path {
            package.facts.push((ECOSYSTEM, ecosystem.to_ascii_lowercase()));
            let group = path.rsplit_once('/').filter(|_| ecosystem == "maven" && !package.name.contains(':'));
            let group = group.map(|(group, _)| percent_decode_str(group).decode_utf8_lossy().into_owned());
            package.group = package.group.or(group);
        }
        self.packages.add(package)
    }
}

/// All `licenses` of a package as one expression. Each applies, so they are joined by `AND`.
pub fn license_expression<'a>(licenses: impl Iterator<Item = &'a str>) -> Option<String> {
    let mut seen = rustc_hash::FxHashSet::default();
    let licenses: Vec<&str> = licenses.filter(|license| seen.insert(*license)).collect();
    let bracketed = |license: &&str| {
        if licenses.len() > 1 && license.contains(" OR ") { format!("({license})") } else { (*license).to_owned() }
    };
    (!licenses.is_empty()).then(|| licenses.iter().map(bracketed).collect::<Vec<_>>().join(" AND "))
}
