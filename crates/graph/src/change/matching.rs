//! Which node of a graph is which of an earlier one.

use std::hash::Hash;
use std::sync::LazyLock;

use regex::Regex;
use rustc_hash::FxHashMap;

use crate::graph::{Column, package};
use crate::{Graph, NodeId};

/// A version within a title, as in `serde v1.0.1`, `left-pad@1.3.0` or Maven's `org.x:y:jar:2.1:compile`.
/// A bare blank does not start one, since `section 1.2` is no package.
static VERSION: LazyLock<Option<Regex>> =
    LazyLock::new(|| Regex::new(r"(?:[@:=-]v?|\sv|\s\d+\.)\d+(?:\.\d+)+[\w.+~-]*").ok());

#[derive(Clone)]
pub struct Matching {
    /// By node of the new graph.
    pub old_of: Vec<Option<u32>>,
    /// By node of the old graph.
    pub new_of: Vec<Option<u32>>,
}

impl Matching {
    /// Pairs nodes in rounds, from the surest sign of being the same to the weakest.
    pub fn of(old: &Graph, new: &Graph) -> Self {
        let sides = [Side::new(old), Side::new(new)];
        let mut matching = Self { old_of: vec![None; new.node_count()], new_of: vec![None; old.node_count()] };
        matching
            .pair(&sides, |side, node| Some((side.id(node), side.label(node), side.package(node), side.version(node))));
        matching.pair(&sides, |side, node| Some((side.package(node)?, side.version(node))));
        // Where a package has several versions, 1.4 follows 1.2 and 0.3.1 follows 0.3.0, whatever else there is.
        for parts in [2, 1, 0] {
            let start = |version: &'_ str| version.split('.').take(parts).map(str::to_owned).collect::<Vec<_>>();
            matching.pair(&sides, |side, node| Some((side.package(node)?, start(side.version(node)?))));
        }
        if matching.ids_have_shifted(&sides) {
            matching.pair(&sides, |side, node| side.graph.labels.get(node));
        }
        matching.pair_if_alone(&sides, Side::title_without_version);
        let [unpaired, _] = matching.left();
        matching.pair(&sides, |side, node| Some(side.id(node)));
        matching.part_other_packages(&sides, &unpaired);
        // An image, a folder or a lock file in an SBOM has no version, and many scanners give it a new id in each run.
        matching.pair(&sides, Side::kind_and_name);
        matching.pair(&sides, |side, node| (side.only_project == Some(node)).then_some(()));
        matching
    }

    /// The nodes of each side that have no partner yet.
    fn left(&self) -> [Vec<u32>; 2] {
        [&self.new_of, &self.old_of].map(|partners| {
            (0..).zip(partners).filter(|(_, partner)| partner.is_none()).map(|(node, _)| node).collect()
        })
    }

    fn join(&mut self, old: u32, new: u32) {
        (self.new_of[old as usize], self.old_of[new as usize]) = (Some(new), Some(old));
    }

    /// Pairs nodes that have the same `key`, in their order.
    fn pair<'a, K: Hash + Eq>(&mut self, sides: &[Side<'a>; 2], key: impl Fn(&Side<'a>, u32) -> Option<K>) {
        let [old_nodes, new_nodes] = self.left();
        // Each key has its first old node, and each of those the next with the same key.
        let mut first = FxHashMap::default();
        let mut next = FxHashMap::default();
        for &old in old_nodes.iter().rev() {
            if let Some(Some(later)) = key(&sides[0], old).and_then(|key| first.insert(key, Some(old))) {
                next.insert(old, later);
            }
        }
        for new in new_nodes {
            if let Some(waiting) = key(&sides[1], new).and_then(|key| first.get_mut(&key))
                && let Some(old) = *waiting
            {
                *waiting = next.get(&old).copied();
                self.join(old, new);
            }
        }
    }

    /// As [`Self::pair`], for a key that is only a guess: no other node that is left may have it.
    fn pair_if_alone<'a>(&mut self, sides: &[Side<'a>; 2], key: impl Fn(&Side<'a>, u32) -> Option<String>) {
        let mut found: FxHashMap<String, [Vec<u32>; 2]> = FxHashMap::default();
        for (side, nodes) in self.left().into_iter().enumerate() {
            for node in nodes {
                if let Some(key) = key(&sides[side], node) {
                    found.entry(key).or_default()[side].push(node);
                }
            }
        }
        for [old, new] in found.values() {
            if let (&[old], &[new]) = (&old[..], &new[..]) {
                self.join(old, new);
            }
        }
    }

    /// Many tools number their nodes anew in each run. Then most ids are gone, or a label has passed from one id to
    /// another that both graphs have.
    fn ids_have_shifted(&self, [old, new]: &[Side<'_>; 2]) -> bool {
        let [old_nodes, new_nodes] = self.left();
        let by_id: FxHashMap<&str, u32> = old_nodes.iter().map(|&node| (old.id(node), node)).collect();
        let labels: rustc_hash::FxHashSet<&str> = old_nodes.iter().map(|&node| old.label(node)).collect();
        let new_labels: rustc_hash::FxHashSet<&str> = new_nodes.iter().map(|&node| new.label(node)).collect();
        let has_passed = |&node: &u32| {
            by_id.get(new.id(node)).is_some_and(|&earlier| {
                old.label(earlier) != new.label(node)
                    && (labels.contains(new.label(node)) || new_labels.contains(old.label(earlier)))
            })
        };
        let kept_ids = self.new_of.len() - old_nodes.len()
            + new_nodes.iter().filter(|&&node| by_id.contains_key(new.id(node))).count();
        new_nodes.iter().any(has_passed) || 2 * kept_ids < self.new_of.len().min(self.old_of.len())
    }

    /// Two packages that were `just_paired` by their id alone are not the same if their names differ.
    fn part_other_packages(&mut self, sides: &[Side<'_>; 2], just_paired: &[u32]) {
        for &old in just_paired {
            let Some(new) = self.new_of[old as usize] else { continue };
            if sides[0].package(old).zip(sides[1].package(new)).is_some_and(|(before, now)| before != now) {
                (self.new_of[old as usize], self.old_of[new as usize]) = (None, None);
            }
        }
    }
}

/// One of the two graphs.
struct Side<'a> {
    graph: &'a Graph,
    names: Option<&'a Column>,
    groups: Option<&'a Column>,
    versions: Option<&'a Column>,
    kinds: Option<&'a Column>,
    /// It stays the same node under another name, as an image does with a new tag.
    only_project: Option<u32>,
}

impl<'a> Side<'a> {
    fn new(graph: &'a Graph) -> Self {
        let [names, groups, versions, kinds] = [package::NAME, package::GROUP, package::VERSION, package::KIND]
            .map(|name| graph.node_attributes.column(name));
        let only_project = match graph.projects()[..] {
            [node] if names.is_some_and(|names| names.get(node).is_some()) => Some(node),
            _ => None,
        };
        Self { graph, names, groups, versions, kinds, only_project }
    }

    fn id(&self, node: u32) -> &'a str {
        self.graph.ids.get(node)
    }

    fn label(&self, node: u32) -> &'a str {
        self.graph.label(NodeId(node))
    }

    fn version(&self, node: u32) -> Option<&'a str> {
        self.versions?.get(node)
    }

    /// Its group and name, if it has a name and a version.
    fn package(&self, node: u32) -> Option<(Option<&'a str>, &'a str)> {
        self.version(node)?;
        Some((self.groups.and_then(|groups| groups.get(node)), self.names?.get(node)?))
    }

    fn kind_and_name(&self, node: u32) -> Option<(&'a str, Option<&'a str>, &'a str)> {
        Some((self.kinds?.get(node)?, self.groups.and_then(|groups| groups.get(node)), self.names?.get(node)?))
    }

    /// Nothing unless the title has a version in it, and the node no attribute for that.
    fn title_without_version(&self, node: u32) -> Option<String> {
        let title = Some(self.graph.title(node)).filter(|_| self.package(node).is_none())?;
        let found = VERSION.as_ref()?.find(title).filter(|found| found.start() > 0)?;
        Some([&title[..found.start()], &title[found.end()..]].concat())
    }
}
