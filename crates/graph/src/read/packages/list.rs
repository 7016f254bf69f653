//! The packages and dependencies that a reader has found, and how they become a graph.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{LOCAL, Need, PROJECT};
use crate::graph::{Kind, package};
use crate::read::conventions::some_of;
use crate::read::text::Text;
use crate::{Graph, GraphBuilder, NodeId, Result};

#[derive(Default)]
pub struct Package {
    /// The id that the file gives. Without one it gets the shortest that tells it apart.
    pub id: Option<String>,
    pub group: Option<String>,
    pub name: String,
    pub version: Option<String>,
    pub source: Option<String>,
    /// Without one, the package's kind is its `need`.
    pub kind: Option<String>,
    /// Why the project needs it, if that is known. Otherwise it is worked out from the dependencies.
    pub need: Option<Need>,
    /// What tells it from a package of the same name and version, if not its source.
    pub place: Option<String>,
    pub facts: Vec<(&'static str, String)>,
}

impl Package {
    /// One of the user's own packages.
    pub fn project(name: &str, version: Option<&str>) -> Self {
        Self {
            name: name.to_owned(),
            version: version.map(str::to_owned),
            source: Some(LOCAL.to_owned()),
            kind: Some(PROJECT.to_owned()),
            ..Self::default()
        }
    }

    /// Its need before any path is followed. A project is always needed.
    pub fn known_need(&self) -> Option<Need> {
        self.need.or(self.is_project().then_some(Need::Normal))
    }

    pub fn is_project(&self) -> bool {
        self.kind.as_deref() == Some(PROJECT)
    }

    /// Takes in what the file says of another copy of this package. The stronger need counts.
    pub fn also_needed(&mut self, need: Option<Need>) {
        self.need = self.need.into_iter().chain(need).min();
    }
}

pub struct Dependency {
    /// Both by their places in the list of packages.
    pub from: usize,
    pub to: usize,
    /// Nothing if the format does not say.
    pub need: Option<Need>,
    pub fact: Option<(&'static str, String)>,
}

/// A package's name, version, source and place.
type CopyKey = (String, [Option<String>; 3]);

#[derive(Default)]
pub struct Packages {
    pub all: Vec<Package>,
    pub dependencies: Vec<Dependency>,
    /// That of all packages, in a lock file.
    ecosystem: Option<&'static str>,
    copies: FxHashMap<CopyKey, usize>,
    /// What the file names as a dependency and does not list.
    unlisted: FxHashMap<String, usize>,
}

impl Packages {
    pub fn of(ecosystem: &'static str) -> Self {
        Self { ecosystem: Some(ecosystem), ..Self::default() }
    }

    pub fn add(&mut self, package: Package) -> usize {
        self.all.push(package);
        self.all.len() - 1
    }

    /// For files that list a package once for each folder that it is installed in. Those copies are one node.
    pub fn add_copy(&mut self, package: Package) -> usize {
        let key = (package.name.clone(), [&package.version, &package.source, &package.place].map(Clone::clone));
        let index = *self.copies.entry(key).or_insert(self.all.len());
        match self.all.get_mut(index) {
            Some(first) => first.also_needed(package.need),
            None => self.all.push(package),
        }
        index
    }

    /// The package of which only the `id` is known, added if it is new.
    pub fn unlisted(&mut self, id: &str) -> usize {
        let index = *self.unlisted.entry(id.to_owned()).or_insert(self.all.len());
        if index == self.all.len() {
            self.add(Package { id: Some(id.to_owned()), name: id.to_owned(), ..Package::default() });
        }
        index
    }

    pub fn link(&mut self, from: usize, to: usize, need: Option<Need>) {
        self.dependencies.push(Dependency { from, to, need, fact: None });
    }

    pub fn into_graph(mut self, text: &Text<'_>) -> Result<Graph> {
        self.keep_strongest_of_each_pair();
        let mut builder = GraphBuilder::new(true);
        self.add_nodes(&mut builder);
        for Dependency { from, to, need, fact } in &self.dependencies {
            let edge = builder.edge(NodeId(*from as u32), NodeId(*to as u32));
            let fact = fact.as_ref().map(|(name, value)| (*name, value.as_str()));
            for (name, value) in need.map(|need| (package::KIND, need.name())).into_iter().chain(fact) {
                builder.edge_attributes.set_with_kind(edge.0, name, value, Kind::Text);
            }
        }
        if let Some(ecosystem) = self.ecosystem {
            builder.attributes.set_with_kind(0, package::ECOSYSTEM, ecosystem, Kind::Text);
        }
        text.check_limits(&builder)?;
        if !self.unlisted.is_empty() {
            let mut unlisted: Vec<usize> = self.unlisted.values().copied().collect();
            unlisted.sort_unstable();
            let names = some_of(unlisted.iter().map(|&index| self.all[index].name.as_str()));
            text.note(format_args!("it names dependencies that it does not list, which were added: {names}"));
        }
        if self.dependencies.is_empty() && self.all.len() > 1 {
            text.note("it lists packages, but not which needs which");
        }
        Ok(builder.finish())
    }

    fn keep_strongest_of_each_pair(&mut self) {
        self.dependencies.sort_by_key(|dependency| (dependency.from, dependency.need));
        let mut pairs = FxHashSet::default();
        self.dependencies.retain(|dependency| pairs.insert((dependency.from, dependency.to)));
    }

    /// Each package's name, with its group before it if a package of another group has that name too.
    fn distinct_names(&self) -> Vec<String> {
        let mut groups = FxHashMap::<_, FxHashSet<_>>::default();
        for package in &self.all {
            groups.entry(&package.name).or_default().insert(&package.group);
        }
        let distinct_name = |package: &Package| match &package.group {
            Some(group) if groups[&package.name].len() > 1 => format!("{group}:{}", package.name),
            _ => package.name.clone(),
        };
        self.all.iter().map(distinct_name).collect()
    }

    fn add_nodes(&self, builder: &mut GraphBuilder) {
        let names = self.distinct_names();
        let mut name_counts = FxHashMap::<_, usize>::default();
        let mut version_counts = FxHashMap::<_, usize>::default();
        for (package, name) in self.all.iter().zip(&names) {
            *name_counts.entry(name).or_default() += 1;
            *version_counts.entry((name, &package.version)).or_default() += 1;
        }
        // Unlike `unused_name`, this goes on from the last number of each id, so many repeats take linear time.
        let mut last_numbers = FxHashMap::default();
        for ((package, name), need) in self.all.iter().zip(&names).zip(self.needs()) {
            let Package { version, source, .. } = package;
            let shown_version = version.as_ref().filter(|_| name_counts[name] > 1);
            let with_version =
                |between: char| shown_version.map_or(name.clone(), |own| format!("{name}{between}{own}"));
            let place = package.place.as_ref().or(source.as_ref()).filter(|_| version_counts[&(name, version)] > 1);
            let wanted_id = match (&package.id, place) {
                (Some(id), _) => id.clone(),
                (None, Some(place)) => format!("{} ({place})", with_version('@')),
                (None, None) => with_version('@'),
            };
            let mut id = wanted_id.clone();
            while builder.ids.find(&id).is_some() {
                let number = last_numbers.entry(wanted_id.clone()).or_insert(1);
                *number += 1;
                id = format!("{wanted_id}_{number}");
            }
            let node = builder.node(&id);
            // A source is too long for a label, but a folder is not.
            let folder = place.filter(|_| package.place.is_some()).map(|folder| format!(" ({folder})"));
            builder.set_label(node, &(with_version(' ') + &folder.unwrap_or_default()));
            let usual = [
                (package::NAME, Some(package.name.as_str())),
                (package::VERSION, version.as_deref()),
                ("source", source.as_deref()),
                (package::KIND, package.kind.as_deref().or(need.map(Need::name))),
                (package::GROUP, package.group.as_deref()),
            ];
            let usual = usual.into_iter().filter_map(|(name, value)| Some((name, value?)));
            for (name, value) in usual.chain(package.facts.iter().map(|(name, value)| (*name, value.as_str()))) {
                builder.node_attributes.set_with_kind(node.0, name, value, Kind::Text);
            }
        }
    }
}
