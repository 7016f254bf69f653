//! One graph that holds both sides of a [`Diff`]. Its attributes say what has changed, so any map of it shows that.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Change, Diff, Entry};
use crate::graph::{Attributes, AttributesBuilder, ColumnBuilder, Edge, WHOLE};
use crate::{Graph, NodeId};

/// Of the graph: the names of what was compared. Only with this do the next two mean anything.
const COMPARED: &str = "diff_of";
/// Of a node or an edge: the name of its [`Change`], and [`Entry::note`].
const CHANGE: &str = "diff";
const NOTE: &str = "diff_note";

/// The names of what `graph` compares, if it is a union.
pub fn compared(graph: &Graph) -> Option<&str> {
    graph.attributes.get(0, COMPARED)
}

pub fn node_changes(graph: &Graph) -> Vec<(u32, Change)> {
    changes(&graph.node_attributes)
}

pub fn edge_changes(graph: &Graph) -> Vec<(u32, Change)> {
    changes(&graph.edge_attributes)
}

pub fn node_change(graph: &Graph, node: u32) -> Option<Change> {
    named(graph.node_attributes.get(node, CHANGE)?)
}

pub fn edge_change(graph: &Graph, edge: u32) -> Option<Change> {
    named(graph.edge_attributes.get(edge, CHANGE)?)
}

pub fn node_note(graph: &Graph, node: u32) -> &str {
    graph.node_attributes.get(node, NOTE).unwrap_or_default()
}

fn changes(attributes: &Attributes) -> Vec<(u32, Change)> {
    let cells = attributes.column(CHANGE).into_iter().flat_map(|column| column.iter());
    cells.filter_map(|(row, value)| Some((row, named(value)?))).collect()
}

fn named(name: &str) -> Option<Change> {
    Change::ALL.into_iter().find(|change| change.name() == name)
}

/// For each removed node or edge, its number in the union.
type Appended = FxHashMap<u32, u32>;

impl Diff<'_> {
    /// The new graph, and after its nodes and edges those that were removed. `names` are those of the two graphs.
    pub fn union(&self, names: [&str; 2]) -> Graph {
        let old = self.old;
        let mut union = self.new.clone();
        let (nodes, edges) = (appended(&self.nodes, union.node_count()), appended(&self.edges, union.edge_count()));
        self.add_removed_nodes(&mut union, &nodes);
        let end = |node: u32| self.matching.new_of[node as usize].unwrap_or_else(|| nodes[&node]);
        for edge in removed(&self.edges).map(|number| old.edges[number as usize]) {
            union.edges.push(Edge { source: end(edge.source), target: end(edge.target), ..edge });
            union.directed |= edge.directed;
        }
        union.node_attributes =
            marked(joined(&union.node_attributes, &old.node_attributes, &nodes), &self.nodes, &nodes);
        union.edge_attributes =
            marked(joined(&union.edge_attributes, &old.edge_attributes, &edges), &self.edges, &edges);
        if let Some((own, earlier)) = union.dot_source.as_mut().zip(old.dot_source.as_ref()) {
            own.nodes = joined(&own.nodes, &earlier.nodes, &nodes);
            own.edges = joined(&own.edges, &earlier.edges, &edges);
            for (name, image) in &earlier.images {
                own.images.entry(name.clone()).or_insert_with(|| image.clone());
            }
        }
        let mut compared = ColumnBuilder::default();
        compared.set(0, &names.join(" → "));
        union.attributes.overlay(COMPARED, compared.finish());
        union.drop_unused_images();
        union
    }

    /// Lists only the changes to these `nodes` and `edges` of the [union](Self::union), which rise.
    pub fn narrow_to(&mut self, nodes: &[u32], edges: &[u32]) {
        let counts = [self.new.node_count(), self.new.edge_count()];
        for (entries, count, left) in [(&mut self.nodes, counts[0], nodes), (&mut self.edges, counts[1], edges)] {
            let appended = appended(entries, count);
            entries.retain(|entry| left.binary_search(&number_in_union(entry, &appended)).is_ok());
        }
        self.renamed.retain(|[_, node]| nodes.binary_search(node).is_ok());
    }

    fn add_removed_nodes(&self, union: &mut Graph, numbers: &Appended) {
        let old = self.old;
        let mut labels = ColumnBuilder::default();
        labels.copy(&union.labels, Some);
        let mut taken: FxHashSet<String> =
            union.ids.iter().filter(|_| !numbers.is_empty()).map(str::to_owned).collect();
        let groups_by_name: FxHashMap<&str, u32> =
            self.new.groups.iter().flat_map(|groups| groups.names.iter().map(String::as_str).zip(0..)).collect();
        for node in removed(&self.nodes) {
            // Where a tool numbers its nodes anew, another node has the id by now.
            let mut id = old.ids.get(node).to_owned();
            while !taken.insert(id.clone()) {
                id.push_str(" (removed)");
            }
            if old.label(NodeId(node)) != id {
                labels.set(numbers[&node], old.label(NodeId(node)));
            }
            union.ids.push(&id);
            union.styles.push(old.styles[node as usize]);
            if !union.positions.is_empty() {
                union.positions.push(old.position(NodeId(node)));
            }
            if let Some(groups) = &mut union.groups {
                let name =
                    old.groups.as_ref().map(|earlier| earlier.names[earlier.of_node[node as usize] as usize].as_str());
                let group = name.filter(|name| !name.is_empty()).and_then(|name| groups_by_name.get(name));
                groups.of_node.push(group.copied().unwrap_or(WHOLE));
            }
        }
        union.labels = labels.finish();
    }
}

fn removed(entries: &[Entry]) -> impl Iterator<Item = u32> {
    entries.iter().filter(|entry| entry.change == Change::Removed).map(|entry| entry.number)
}

fn appended(entries: &[Entry], first: usize) -> Appended {
    removed(entries).zip(first as u32..).collect()
}

fn number_in_union(entry: &Entry, appended: &Appended) -> u32 {
    if entry.change == Change::Removed { appended[&entry.number] } else { entry.number }
}

fn joined(new: &Attributes, old: &Attributes, appended: &Appended) -> Attributes {
    let mut both = AttributesBuilder::default();
    both.copy(new, Some);
    both.copy(old, |row| appended.get(&row).copied());
    both.finish()
}

fn marked(mut attributes: Attributes, entries: &[Entry], appended: &Appended) -> Attributes {
    let mut changes = ColumnBuilder::default();
    let mut notes = ColumnBuilder::default();
    for entry in entries {
        let row = number_in_union(entry, appended);
        changes.set(row, entry.change.name());
        if entry.change == Change::Changed {
            notes.set(row, &entry.note);
        }
    }
    for (name, column) in [(CHANGE, changes), (NOTE, notes)] {
        attributes.remove(name);
        attributes.overlay(name, column.finish());
    }
    attributes
}
