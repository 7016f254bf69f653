//! The tree of subgraphs: who is in each, and which defaults hold there.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::graph::{Attributes, AttributesBuilder, DotSource, Setting};

pub const ROOT: u32 = 0;

/// Attributes that new nodes, and new edges, start with.
#[derive(Clone, Default)]
pub struct Defaults {
    pub node: Rc<Vec<Setting>>,
    pub edge: Rc<Vec<Setting>>,
}

/// Adds `setting` to `list`, in place of an earlier value of the same attribute.
pub fn set_default(list: &mut Rc<Vec<Setting>>, setting: Setting) {
    let list = Rc::make_mut(list);
    list.retain(|earlier| earlier.column != setting.column);
    list.push(setting);
}

#[derive(Default)]
pub struct Subgraph {
    pub parent: u32,
    children: Vec<u32>,
    /// The nodes mentioned here and not in a child, with repeats.
    pub mentions: Vec<u32>,
    /// What was set here, which holds again if the subgraph is reopened.
    pub own_defaults: Option<Defaults>,
    pub name: String,
    /// The innermost cluster round or at this subgraph, or the root.
    cluster: u32,
}

pub struct Subgraphs {
    pub all: Vec<Subgraph>,
    named: FxHashMap<(u32, String), u32>,
    /// For each node, its innermost cluster, or the root.
    pub node_clusters: Vec<u32>,
    /// By subgraph.
    pub attributes: AttributesBuilder,
}

impl Subgraphs {
    pub fn new() -> Self {
        Self {
            all: vec![Subgraph::default()],
            named: FxHashMap::default(),
            node_clusters: Vec::new(),
            attributes: AttributesBuilder::default(),
        }
    }

    /// The child of `parent` with this name, or a new one.
    pub fn open(&mut self, parent: u32, name: Option<String>) -> u32 {
        let new = self.all.len() as u32;
        let index = name.as_ref().map_or(new, |name| *self.named.entry((parent, name.clone())).or_insert(new));
        if index == new {
            let name = name.unwrap_or_default();
            let is_cluster = name.get(..7).is_some_and(|start| start.eq_ignore_ascii_case("cluster"));
            let cluster = if is_cluster { new } else { self.all[parent as usize].cluster };
            self.all[parent as usize].children.push(new);
            self.all.push(Subgraph { parent, name, cluster, ..Subgraph::default() });
        }
        index
    }

    /// With the name of each cluster.
    pub fn take_attributes(&mut self) -> Attributes {
        let mut attributes = std::mem::take(&mut self.attributes);
        for (subgraph, number) in self.all.iter().zip(0..).filter(|&(_, number)| self.is_cluster(number)) {
            attributes.set(number, DotSource::CLUSTER_ID, &subgraph.name);
        }
        attributes.finish()
    }

    pub fn is_cluster(&self, subgraph: u32) -> bool {
        subgraph != ROOT && self.all[subgraph as usize].cluster == subgraph
    }

    /// This may come after the subgraph's nodes and parts.
    pub fn make_cluster(&mut self, subgraph: u32) {
        let mut open = if self.is_cluster(subgraph) { Vec::new() } else { vec![subgraph] };
        while let Some(next) = open.pop() {
            self.all[next as usize].cluster = subgraph;
            for node in self.all[next as usize].mentions.clone() {
                self.put_in_cluster(subgraph, node);
            }
            open.extend(self.all[next as usize].children.iter().filter(|&&child| !self.is_cluster(child)));
        }
    }

    pub fn mention(&mut self, subgraph: u32, node: u32) {
        if subgraph != ROOT {
            self.all[subgraph as usize].mentions.push(node);
            self.put_in_cluster(self.all[subgraph as usize].cluster, node);
        }
    }

    /// A node stays in the first cluster that names it, or goes further in.
    fn put_in_cluster(&mut self, cluster: u32, node: u32) {
        if cluster != ROOT {
            self.node_clusters.resize(self.node_clusters.len().max(node as usize + 1), ROOT);
            if self.is_within(cluster, self.node_clusters[node as usize]) {
                self.node_clusters[node as usize] = cluster;
            }
        }
    }

    /// Appends the nodes of `subgraph` to `into`, and returns the work that this took.
    pub fn members(&self, subgraph: u32, into: &mut Vec<u32>) -> usize {
        let mut found = Vec::new();
        let mut open = vec![subgraph];
        let mut visited = 0;
        while let Some(next) = open.pop() {
            found.extend(&self.all[next as usize].mentions);
            open.extend(&self.all[next as usize].children);
            visited += 1;
        }
        let work = visited + found.len();
        found.sort_unstable();
        found.dedup();
        into.append(&mut found);
        work
    }

    fn is_within(&self, mut inner: u32, outer: u32) -> bool {
        while outer != ROOT && inner > outer {
            inner = self.all[inner as usize].parent;
        }
        outer == ROOT || inner == outer
    }
}
