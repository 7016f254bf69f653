//! Python's extras. What an extra needs is installed only for those who ask for that extra, so its kind follows theirs.

use rustc_hash::FxHashMap;

use super::kinds::{Link, strongest_needs};
use super::{Dependency, Need, Package, Packages};
use crate::graph::package::{EXTRA, normalized};

pub struct Requirement {
    /// Both by their places in the list of packages. A script or a virtual workspace is no package.
    pub from: Option<usize>,
    pub to: usize,
    /// The extra of `from` that needs it, if it is one.
    pub of_extra: Option<String>,
    /// The extras of `to` that it asks for.
    pub extras: Vec<String>,
    pub need: Need,
    /// Its group or its marker.
    pub fact: Option<(&'static str, String)>,
}

/// Numbers the extras after the packages, so that paths can run through both.
struct Extras {
    packages: usize,
    numbers: FxHashMap<(usize, String), usize>,
}

impl Extras {
    fn number(&mut self, package: usize, extra: &str) -> usize {
        let next = self.packages + self.numbers.len();
        *self.numbers.entry((package, normalized("pypi", extra).into_owned())).or_insert(next)
    }
}

/// Adds the `requirements` as dependencies, and gives a need to each package for which the file states none.
pub fn link(packages: &mut Packages, requirements: Vec<Requirement>) {
    let mut extras = Extras { packages: packages.all.len() + 1, numbers: FxHashMap::default() };
    let outside = packages.all.len();
    let mut arcs: Vec<Link> = Vec::new();
    let mut sources = Vec::new();
    for requirement in &requirements {
        let package = requirement.from.unwrap_or(outside);
        let source = requirement.of_extra.as_ref().map_or(package, |extra| extras.number(package, extra));
        // Nothing asks for a project's own extras, but whoever installs it may.
        if source != package && packages.all.get(package).is_some_and(|package| package.is_project()) {
            arcs.push((package, source, Need::Optional));
        }
        let asked_for = requirement.extras.iter().map(|extra| extras.number(requirement.to, extra));
        arcs.extend(asked_for.chain([requirement.to]).map(|target| (source, target, requirement.need)));
        sources.push(source);
    }
    let mut known: Vec<_> = packages.all.iter().map(Package::known_need).collect();
    known.push(Some(Need::Normal));
    known.resize(extras.packages + extras.numbers.len(), None);
    let needs = strongest_needs(&known, &arcs);

    for (package, &need) in packages.all.iter_mut().zip(&needs) {
        package.need = need;
    }
    for (Requirement { from, to, of_extra, need, fact, .. }, source) in requirements.into_iter().zip(sources) {
        // An extra may ask for other extras of its own package.
        let Some(from) = from.filter(|&from| from != to) else { continue };
        // If it is not known who asks for an extra, the kind of what it brings tells.
        let of_source = needs[source].or(needs[to]).filter(|&of_source| Some(of_source) > needs[from]);
        let need = of_source.filter(|_| of_extra.is_some()).unwrap_or(need);
        let fact = of_extra.map(|extra| (EXTRA, extra)).or(fact);
        packages.dependencies.push(Dependency { from, to, need: Some(need), fact });
    }
}
