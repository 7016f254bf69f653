//! The changed packages of a diff, in the order in which a reviewer reads them: new versions first, then the new
//! packages under the direct dependency that brought each.

use rustc_hash::FxHashMap;

use super::Change;
use crate::Graph;
use crate::analysis::traversal::BreadthFirst;
use crate::graph::package::VERSION;
use crate::graph::{Versions, on_one_line};
use crate::questions::{Arcs, Roots};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Heading {
    Versions,
    /// The added nodes that this direct dependency brings. If it is new, it is the first of them.
    BroughtBy(u32),
    /// All other nodes with this change.
    Other(Change),
}

pub struct Group {
    pub heading: Heading,
    /// Places in the list of changes.
    pub entries: Vec<usize>,
}

/// A node that is not as it was, with its [note](super::Entry::note).
pub type Changed<'a> = (u32, Change, &'a str);

impl Heading {
    pub fn text(self, graph: &Graph) -> String {
        match self {
            Self::Versions => "Changed versions".to_owned(),
            Self::BroughtBy(node) => format!("New with {}", on_one_line(graph.title(node))),
            Self::Other(Change::Added) => "Other additions".to_owned(),
            Self::Other(Change::Removed) => "Removed".to_owned(),
            Self::Other(Change::Changed) => "Other changes".to_owned(),
        }
    }
}

/// Sorts `changes` into groups, unless no package has a new version or was brought by another. `graph` is the new
/// one, or a union of which only the edges that `are_there` count. The numbers of removed nodes are not used.
pub fn groups(graph: &Graph, are_there: impl Fn(u32) -> bool + Sync, changes: &[Changed<'_>]) -> Option<Vec<Group>> {
    let versions = Versions::of(graph);
    // Among modules or functions, a title with a version in it is a stray.
    let count_packages = || (0..graph.node_count() as u32).filter(|&node| versions.get(node).is_some()).count();
    if changes.is_empty() || 2 * count_packages() < graph.node_count() {
        return None;
    }
    let mut change_of = vec![None; graph.node_count()];
    for &(node, change, _) in changes.iter().filter(|&&(_, change, _)| change != Change::Removed) {
        change_of[node as usize] = Some(change);
    }
    let arcs = Arcs::of_edges(graph, are_there);
    let bringers = bringers(&arcs, &direct_dependencies(graph, &arcs), &change_of);
    let has_new_version = |node: u32, note: &str| {
        let attribute = if graph.is_package(node) { VERSION } else { "label" };
        versions.get(node).is_some() && note.split(", ").any(|part| part.split(' ').next() == Some(attribute))
    };
    let mut places = FxHashMap::default();
    let mut groups: Vec<Group> = Vec::new();
    for (entry, &(node, change, note)) in changes.iter().enumerate() {
        let heading = match change {
            Change::Changed if has_new_version(node, note) => Heading::Versions,
            Change::Added if let Some(bringer) = bringers[node as usize] => Heading::BroughtBy(bringer),
            _ => Heading::Other(change),
        };
        let place = *places.entry(order(heading)).or_insert(groups.len());
        if place == groups.len() {
            groups.push(Group { heading, entries: Vec::new() });
        }
        groups[place].entries.push(entry);
    }
    for group in &mut groups {
        let heading = group.heading;
        group.entries.sort_by_key(|&entry| heading != Heading::BroughtBy(changes[entry].0));
    }
    groups.sort_by_key(|group| {
        let (kind, node) = order(group.heading);
        (kind, std::cmp::Reverse(group.entries.len()), node)
    });
    Some(groups).filter(|groups| !matches!(groups[0].heading, Heading::Other(_)))
}

fn order(heading: Heading) -> (usize, u32) {
    match heading {
        Heading::Versions => (0, 0),
        Heading::BroughtBy(node) => (1, node),
        Heading::Other(change) => (2 + change as usize, 0),
    }
}

/// The packages that the user's own need. Those are the projects, or else the roots. What has no version and lies
/// between, as a lock file does in the SBOM of an image, counts as the user's own too.
fn direct_dependencies(graph: &Graph, arcs: &Arcs) -> Vec<u32> {
    let versions = Versions::of(graph);
    let mut projects = graph.projects();
    if projects.is_empty() {
        projects = Roots::of(arcs).all();
        projects.sort_unstable();
    }
    let is_own = |node: u32| projects.binary_search(&node).is_ok() || versions.get(node).is_none();
    BreadthFirst::from(&projects, &arcs.targets, is_own).order.into_iter().filter(|&node| !is_own(node)).collect()
}

/// For each node, the nearest of the `direct` dependencies that is likeliest to have brought it. First come the new
/// ones, through new nodes alone. Then those that have changed, through new and changed nodes. Then any.
fn bringers(arcs: &Arcs, direct: &[u32], change_of: &[Option<Change>]) -> Vec<Option<u32>> {
    let rounds: [fn(Option<Change>) -> bool; 3] = [|own| own == Some(Change::Added), |own| own.is_some(), |_| true];
    let mut bringers = vec![None; arcs.node_count()];
    for counts in rounds {
        let mut of_round = vec![None; arcs.node_count()];
        let mut queue: std::collections::VecDeque<u32> =
            direct.iter().copied().filter(|&node| counts(change_of[node as usize])).collect();
        for &node in &queue {
            of_round[node as usize] = Some(node);
        }
        while let Some(node) = queue.pop_front() {
            bringers[node as usize] = bringers[node as usize].or(of_round[node as usize]);
            for &next in arcs.targets[node].iter().filter(|&&next| counts(change_of[next as usize])) {
                if of_round[next as usize].is_none() {
                    of_round[next as usize] = of_round[node as usize];
                    queue.push_back(next);
                }
            }
        }
    }
    bringers
}
