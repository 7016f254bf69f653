//! Lock files and SBOMs. Each reader lists packages and what they need, and this makes the graph.

pub mod cargo;
pub mod cyclonedx;
pub mod npm;
pub mod spdx;
mod toml_text;
pub mod uv;

use rustc_hash::{FxHashMap, FxHashSet};

use super::conventions::{some_of, unused_name};
use super::text::Text;
use crate::csr::Csr;
use crate::graph::{Kind, package};
use crate::{Graph, GraphBuilder, NodeId, Result};

/// The lock files that stand for the folder that holds them.
pub const FILE_NAMES: [&str; 3] = ["Cargo.lock", "package-lock.json", "uv.lock"];

/// The `kind` of the user's own packages.
const PROJECT: &str = "project";

/// Why one package needs another, from the strongest reason to the weakest.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
enum Need {
    #[default]
    Normal,
    Peer,
    Optional,
    Build,
    Dev,
}

impl Need {
    const ALL: [Self; 5] = [Self::Normal, Self::Peer, Self::Optional, Self::Build, Self::Dev];

    fn name(self) -> &'static str {
        match self {
            Self::Normal => "normal",
            Self::Peer => "peer",
            Self::Optional => "optional",
            Self::Build => "build",
            Self::Dev => "dev",
        }
    }
}

#[derive(Default)]
struct Package {
    /// The id that the file gives. Without one it gets the shortest that tells it apart.
    id: Option<String>,
    name: String,
    version: Option<String>,
    source: Option<String>,
    /// Without one, it is the strongest need by which a project reaches the package.
    kind: Option<String>,
    /// What tells it from a package of the same name and version, if not its source.
    place: Option<String>,
    facts: Vec<(&'static str, String)>,
}

struct Dependency {
    /// Both by their places in the list of packages.
    from: usize,
    to: usize,
    /// Nothing if the format does not say.
    need: Option<Need>,
    fact: Option<(&'static str, String)>,
}

#[derive(Default)]
struct Packages {
    all: Vec<Package>,
    dependencies: Vec<Dependency>,
    /// What the file names as a dependency and does not list.
    unlisted: Vec<String>,
}

impl Packages {
    fn add(&mut self, package: Package) -> usize {
        self.all.push(package);
        self.all.len() - 1
    }

    fn link(&mut self, from: usize, to: usize, need: Option<Need>) {
        self.dependencies.push(Dependency { from, to, need, fact: None });
    }

    /// Adds a package of which only the `id` is known.
    fn add_unlisted(&mut self, id: &str) -> usize {
        self.unlisted.push(id.to_owned());
        self.add(Package { id: Some(id.to_owned()), name: id.to_owned(), ..Package::default() })
    }

    fn into_graph(mut self, text: &Text<'_>) -> Result<Graph> {
        self.keep_strongest_of_each_pair();
        let mut builder = GraphBuilder::new(true);
        self.add_nodes(&mut builder);
        for Dependency { from, to, need, fact } in &self.dependencies {
            let edge = builder.edge(NodeId(*from as u32), NodeId(*to as u32));
            let fact = fact.as_ref().map(|(name, value)| (*name, value.as_str()));
            for (name, value) in need.map(|need| ("kind", need.name())).into_iter().chain(fact) {
                builder.edge_attributes.set_with_kind(edge.0, name, value, Kind::Text);
            }
        }
        text.check_limits(&builder)?;
        if !self.unlisted.is_empty() {
            let names = some_of(self.unlisted.iter().map(String::as_str));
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

    fn add_nodes(&self, builder: &mut GraphBuilder) {
        let mut names = FxHashMap::<_, usize>::default();
        let mut versions = FxHashMap::<_, usize>::default();
        for package in &self.all {
            *names.entry(&package.name).or_default() += 1;
            *versions.entry((&package.name, &package.version)).or_default() += 1;
        }
        for (package, need) in self.all.iter().zip(self.strongest_needs()) {
            let Package { name, version, source, .. } = package;
            let shown_version = version.as_ref().filter(|_| names[name] > 1);
            let with_version =
                |between: char| shown_version.map_or(name.clone(), |own| format!("{name}{between}{own}"));
            let place = package.place.as_ref().or(source.as_ref()).filter(|_| versions[&(name, version)] > 1);
            let id = match (&package.id, place) {
                (Some(id), _) => id.clone(),
                (None, Some(place)) => format!("{} ({place})", with_version('@')),
                (None, None) => with_version('@'),
            };
            let node = builder.node(&unused_name(&id, |id| builder.ids.find(id).is_some()));
            builder.set_label(node, &with_version(' '));
            let usual = [
                (package::NAME, Some(name.as_str())),
                (package::VERSION, version.as_deref()),
                ("source", source.as_deref()),
                ("kind", package.kind.as_deref().or(need.map(Need::name))),
            ];
            let usual = usual.into_iter().filter_map(|(name, value)| Some((name, value?)));
            for (name, value) in usual.chain(package.facts.iter().map(|(name, value)| (*name, value.as_str()))) {
                builder.node_attributes.set_with_kind(node.0, name, value, Kind::Text);
            }
        }
    }

    /// For each package, the strongest need such that some path from a project to it has no weaker one.
    fn strongest_needs(&self) -> Vec<Option<Need>> {
        let arcs = self.dependencies.iter().map(|arc| (arc.from as u32, (arc.to, arc.need.unwrap_or_default())));
        let arcs = Csr::group(self.all.len(), arcs);
        let is_project = |package: &Package| package.kind.as_deref() == Some(PROJECT);
        let mut needs: Vec<_> = self.all.iter().map(|package| is_project(package).then_some(Need::Normal)).collect();
        for weakest in Need::ALL {
            let mut open: Vec<usize> = (0..needs.len()).filter(|&package| needs[package].is_some()).collect();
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
}

/// An address may hold a password or a token, which must not end up in a map that is shared.
fn without_credentials(address: &str) -> String {
    let Some((scheme, rest)) = address.split_once("://") else { return address.to_owned() };
    let host_end = rest.find('/').unwrap_or(rest.len());
    match rest[..host_end].rfind('@') {
        Some(at) => format!("{scheme}://{}", &rest[at + 1..]),
        None => address.to_owned(),
    }
}
