//! The attributes that make a node a package, which stays the same package when its version changes.

use std::borrow::Cow;
use std::cmp::Ordering;

pub const NAME: &str = "name";
pub const VERSION: &str = "version";
/// Tells apart packages of one name, as Maven's group does.
pub const GROUP: &str = "package_group";
/// Where a package comes from, as the type in a purl says it: `npm`, `pypi` and so on. In an SBOM each node has its
/// own. A lock file has one for the whole graph.
pub const ECOSYSTEM: &str = "ecosystem";
/// Of an edge, why one package needs the other. Of a node, why the project needs it.
pub const KIND: &str = "kind";
/// The `kind` of the user's own packages.
pub const PROJECT: &str = "project";
/// Of an edge: the optional feature of its source that needs it, or the group of development tools that it is in.
pub const EXTRA: &str = "extra";
pub const DEV_GROUP: &str = "group";

/// Why one package needs another, from the strongest reason to the weakest.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Need {
    #[default]
    Normal,
    Peer,
    Optional,
    Build,
    Dev,
}

impl Need {
    pub const ALL: [Self; 5] = [Self::Normal, Self::Peer, Self::Optional, Self::Build, Self::Dev];

    /// As the attribute [`KIND`] has it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Normal => "normal",
            Self::Peer => "peer",
            Self::Optional => "optional",
            Self::Build => "build",
            Self::Dev => "dev",
        }
    }
}

impl super::Graph {
    /// The user's own packages, in rising order.
    pub(crate) fn projects(&self) -> Vec<u32> {
        let kinds = self.node_attributes.column(KIND).into_iter().flat_map(|kinds| kinds.iter());
        kinds.filter(|&(_, kind)| kind == PROJECT).map(|(node, _)| node).collect()
    }

    pub(crate) fn is_package(&self, node: u32) -> bool {
        [NAME, VERSION].iter().all(|name| self.node_attributes.get(node, name).is_some())
    }
}

/// The one spelling of all those that mean the same package in an `ecosystem`.
pub fn normalized<'a>(ecosystem: &str, name: &'a str) -> Cow<'a, str> {
    match ecosystem {
        "pypi" => {
            let words = name.split(['-', '_', '.']).filter(|word| !word.is_empty());
            words.collect::<Vec<_>>().join("-").to_ascii_lowercase().into()
        }
        "cargo" => name.replace('_', "-").to_ascii_lowercase().into(),
        "composer" | "nuget" | "github" | "deb" | "apk" | "hex" | "pub" => name.to_ascii_lowercase().into(),
        _ => name.into(),
    }
}

/// A purl as a path without its version: `pkg:npm/%40acme/log@1.0` is `@acme/log`. One without a namespace keeps its
/// ecosystem, as in `npm/log`. Any other `name` stays as it is.
pub fn purl_as_path(name: &str) -> Cow<'_, str> {
    let Some(purl) = name.strip_prefix("pkg:") else { return name.into() };
    let purl = purl.split(['?', '#']).next().unwrap_or_default();
    // Some tools leave the `@` of a scope as it is.
    let path = purl.rsplit_once('@').map(|(path, _)| path).filter(|path| !path.ends_with('/')).unwrap_or(purl);
    let in_namespace = path.split_once('/').map(|(_, rest)| rest).filter(|rest| rest.contains('/'));
    percent_encoding::percent_decode_str(in_namespace.unwrap_or(path)).decode_utf8_lossy()
}

/// Orders versions by their numbers, so that 1.9 comes before 1.10, and 2.0 equals 2. A pre-release such as `2.0-rc1`
/// comes before its release.
pub fn compare_versions(a: &str, b: &str) -> Ordering {
    fn key(version: &str) -> (Vec<u64>, bool, &str) {
        let version = version.trim_start_matches('v');
        let (release, suffix) =
            version.split_at(version.find(|c: char| !c.is_ascii_digit() && c != '.').unwrap_or(version.len()));
        let mut numbers: Vec<u64> = release.split('.').filter_map(|number| number.parse().ok()).collect();
        while numbers.last() == Some(&0) {
            numbers.pop();
        }
        let is_released = suffix.is_empty() || suffix.starts_with('+') || suffix.starts_with("post");
        (numbers, is_released, suffix)
    }
    key(a).cmp(&key(b))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_purl_reads_as_its_namespace_and_name() {
        let purls = ["pkg:npm/%40a/b@1", "pkg:npm/@a/b", "pkg:npm/b@1?url=x/y", "pkg:deb/debian/b@1%3A2", "a%40b/c@1"];
        assert_eq!(purls.map(purl_as_path), ["@a/b", "@a/b", "npm/b", "debian/b", "a%40b/c@1"]);
    }

    #[test]
    fn versions_are_ordered_by_their_numbers() {
        let rising = ["0.9", "v0.10.0", "1.0.0-rc1", "1", "1.0.post1", "1.0.1", "2024.1"];
        assert!(rising.is_sorted_by(|a, b| compare_versions(a, b).is_lt()));
        assert!(compare_versions("2.0", "2").is_eq());
    }
}
