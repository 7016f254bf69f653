//! The tree of subgraphs: who is in each, and which defaults hold there.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::graph::{Attributes, AttributesBuilder, DotSource, Kind, Setting};

pub const ROOT: u32 = 0;

/// What a subgraph takes over from that round it, as it is when the subgraph is first opened.
const INHERITED: &str = "bgcolor color colorscheme fillcolor fontcolor fontname fontsize gradientangle label labeljust \
    labelloc margin ordering pencolor penwidth peripheries rank style";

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
    /// The [`INHERITED`] attributes that hold here, whether they were set here or before, further out.
    inherited: Rc<Vec<Setting>>,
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
    inherited: AttributesBuilder,
}

impl Subgraphs {
    pub fn new() -> Self {
        Self {
            all: vec![Subgraph::default()],
            named: FxHashMap::default(),
            node_clusters: Vec::new(),
            attributes: AttributesBuilder::default(),
            inherited: AttributesBuilder::default(),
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
            let inherited = self.all[parent as usize].inherited.clone();
            self.all.push(Subgraph { parent, name, cluster, inherited, ..Subgraph::default() });
        }
        index
    }

    /// Lets the later parts of `subgraph` have this attribute too, if it is one that they take over.
    pub fn pass_on(&mut self, subgraph: u32, name: &str, value: &str, kind: Kind) {
        if INHERITED.split(' ').any(|known| known == name) {
            set_default(&mut self.all[subgraph as usize].inherited, self.inherited.setting(name, value, kind));
        }
    }

    /// The inherited attributes that hold in each subgraph. A cluster has a blank for any that was set further out only
    /// after it, as Graphviz writes it, so that nothing takes it for inherited.
    pub fn take_inherited(&mut self) -> Attributes {
        let mut attributes = std::mem::take(&mut self.inherited);
        let names: Vec<&str> = INHERITED.split(' ').collect();
        let blanks: Vec<Setting> = names.iter().map(|name| attributes.setting(name, "", Kind::Unstated)).collect();
        let blank_for = |column: u32| names.iter().zip(&blanks).find(|(_, blank)| blank.column == column);
        // By subgraph: the columns that it or any round it has in the end.
        let mut columns: Vec<u32> = Vec::new();
        for (subgraph, number) in self.all.iter().zip(0..) {
            let outer = columns.get(subgraph.parent as usize).copied().unwrap_or(0);
            let own = subgraph.inherited.iter().fold(0, |bits, setting| bits | 1 << setting.column);
            columns.push(outer | own);
            let is_cluster = self.is_cluster(number);
            for &blank in blanks.iter().filter(|blank| is_cluster && outer & !own & 1 << blank.column != 0) {
                attributes.apply(number, blank);
            }
            let is_of_nodes = |column| blank_for(column).is_some_and(|(name, _)| matches!(*name, "ordering" | "rank"));
            for &setting in subgraph.inherited.iter().filter(|setting| is_cluster || is_of_nodes(setting.column)) {
                attributes.apply(number, setting);
            }
        }
        attributes.finish()
    }

    /// Those that each subgraph has set itself, and the name of each cluster.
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
