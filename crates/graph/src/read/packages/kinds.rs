//! Working out what a file does not state: why each package is needed, and which the project itself needs.

use super::{Need, Package, Packages};
use crate::csr::Csr;
use crate::questions::{Arcs, Roots};

/// One package needs another, both by their numbers.
pub type Link = (usize, usize, Need);

/// For each package, the strongest need such that some path to it has no weaker one. A path starts at a package that
/// has a `known` need, and those packages keep theirs.
pub fn strongest_needs(known: &[Option<Need>], arcs: &[Link]) -> Vec<Option<Need>> {
    let arcs = Csr::group(known.len(), arcs.iter().map(|&(from, to, need)| (from as u32, (to, need))));
    let mut needs = known.to_vec();
    for weakest in Need::ALL {
        let is_start = |&package: &usize| needs[package].is_some_and(|need| need <= weakest);
        let mut open: Vec<usize> = (0..needs.len()).filter(is_start).collect();
        while let Some(package) = open.pop() {
            for &(next, need) in &arcs[package as u32] {
                if need <= weakest && needs[next].is_none() {
                    needs[next] = Some(weakest);
                    open.push(next);
                }
            }
        }
    }
    needs
}

impl Packages {
    /// The need of each package: as the file states it, or else by the paths from the projects.
    pub fn needs(&self) -> Vec<Option<Need>> {
        let known = self.all.iter().map(Package::known_need);
        strongest_needs(&known.collect::<Vec<_>>(), &self.arcs())
    }

    /// The packages `among` these that no other of them needs. Of a cycle that nothing else needs, one package.
    pub fn needed_by_no_other(&self, among: impl Fn(usize) -> bool) -> Vec<usize> {
        let inner = self.dependencies.iter().filter(|arc| arc.from != arc.to && among(arc.from) && among(arc.to));
        let pairs: Vec<(u32, u32)> = inner.map(|arc| (arc.from as u32, arc.to as u32)).collect();
        let roots = Roots::of(&Arcs::from_pairs(self.all.len(), pairs.iter().copied()));
        let mut found: Vec<usize> = roots.all().into_iter().map(|root| root as usize).collect();
        found.retain(|&package| among(package));
        found.sort_unstable();
        found
    }

    /// For a file that does not say what the `project` itself needs: links it to as few packages as explain the rest.
    /// A package that the file calls normal, and that only a dev package needs, is one of those.
    pub fn guess_direct_dependencies(&mut self, project: usize) {
        for stated in Need::ALL.map(Some).into_iter().chain([None]) {
            let mut start = vec![None; self.all.len()];
            start[project] = Some(Need::Normal);
            let reached = strongest_needs(&start, &self.arcs());
            let is_unexplained = |package: usize| {
                self.all[package].need == stated
                    && reached[package].is_none_or(|need| need > stated.unwrap_or(Need::Dev))
            };
            for package in self.needed_by_no_other(is_unexplained) {
                self.link(project, package, stated);
            }
        }
    }

    fn arcs(&self) -> Vec<Link> {
        self.dependencies.iter().map(|arc| (arc.from, arc.to, arc.need.unwrap_or_default())).collect()
    }
}
