//! Files that hold several graphs: taking one of them, or all as one.

use rustc_hash::{FxHashMap, FxHashSet};

use super::text::Text;
use super::{ReadOptions, limits};
use crate::graph::{AttributesBuilder, DotSource, Edge, Groups, WHOLE};
use crate::{Error, Graph, GraphBuilder, NodeId, Result};

/// What makes a node of one graph the same as a node of another.
#[derive(Clone, Copy, PartialEq)]
pub enum Identity {
    Id,
    /// Each graph numbers its nodes anew, so their labels count where they have them.
    Label,
}

/// Is given the graphs of a file in turn, and keeps those that were asked for.
pub struct Chooser {
    wanted: Option<usize>,
    /// Only if all are wanted.
    union: Option<Union>,
    /// With its number, from 1.
    chosen: Option<(usize, Graph)>,
    count: usize,
}

impl Chooser {
    pub fn new(options: &ReadOptions, identity: Identity) -> Self {
        let union = options.all_graphs.then(|| Union { by_label: identity == Identity::Label, ..Union::default() });
        Self { wanted: options.graph, union, chosen: None, count: 0 }
    }

    /// Counts the graph that comes next, and tells whether to [`add`](Self::add) it.
    pub fn wants_next(&mut self) -> bool {
        self.count += 1;
        let has_none_to_show = self.chosen.as_ref().is_none_or(|(_, graph)| graph.node_count() == 0);
        self.union.is_some() || self.wanted.map_or(has_none_to_show, |wanted| wanted == self.count)
    }

    pub fn add(&mut self, graph: Graph, name: &str, text: &Text<'_>) -> Result<()> {
        let Some(union) = &mut self.union else {
            self.chosen = Some((self.count, graph));
            return Ok(());
        };
        union.add(&graph, name, self.count);
        if union.graph.edges.len() as u64 > limits::EXPANDED_EDGES as u64 + text.offset() {
            return Err(text.error(limits::past(limits::EXPANDED_EDGES, "edges made by statements between subgraphs")));
        }
        text.check_limits(&union.graph)
    }

    pub fn finish(self, text: &Text<'_>) -> Result<Graph> {
        let count = self.count;
        if let Some(union) = self.union.filter(|_| count > 0) {
            return Ok(union.finish());
        }
        let (number, graph) = self.chosen.ok_or_else(|| Error::input(&text.name, no_such_graph(count)))?;
        if self.wanted.is_none() && count > 1 {
            let which =
                if number == 1 { "the first".to_owned() } else { format!("number {number}, the first with nodes,") };
            text.note(format_args!(
                "it holds {count} graphs, and {which} was read; --graph all reads them as one, and --graph N another"
            ));
        }
        Ok(graph)
    }
}

pub fn no_such_graph(count: usize) -> String {
    match count {
        0 => "it holds no graph".to_owned(),
        1 => "it holds one graph, so --graph can only be 1".to_owned(),
        _ => format!("it holds {count} graphs, so --graph must be from 1 to {count}"),
    }
}

/// Graphs as one. A node that several have is there once, and every edge stays.
#[derive(Default)]
struct Union {
    graph: GraphBuilder,
    by_label: bool,
    labelled: FxHashMap<String, NodeId>,
    groups: Option<Groups>,
    /// The four parts of a [`DotSource`].
    dot_source: Option<[AttributesBuilder; 4]>,
    names_of_empty_graphs: Vec<String>,
    /// Some graph has the name of one of its nodes.
    names_are_nodes: bool,
}

impl Union {
    fn add(&mut self, part: &Graph, name: &str, number: usize) {
        if part.node_count() == 0 && !name.is_empty() {
            self.names_of_empty_graphs.push(name.to_owned());
        }
        self.names_are_nodes |= !name.is_empty() && part.find(name).is_some();
        let nodes = self.add_nodes(part, number);
        let first_edge = self.graph.edges.len() as u32;
        let first_group = self.add_groups(part, &nodes);
        let node = |node: u32| nodes[node as usize].0;
        let edges =
            part.edges.iter().map(|&edge| Edge { source: node(edge.source), target: node(edge.target), ..edge });
        self.graph.edges.extend(edges);
        self.graph.directed |= part.directed;

        let node_row = |row| Some(node(row));
        let edge_row = |row| Some(first_edge + row);
        let graph_row = |row| (number == 1).then_some(row);
        self.graph.attributes.copy(&part.attributes, graph_row);
        self.graph.node_attributes.copy(&part.node_attributes, node_row);
        self.graph.edge_attributes.copy(&part.edge_attributes, edge_row);
        if let Some(source) = &part.dot_source {
            let [graph, nodes, edges, clusters] = self.dot_source.get_or_insert_default();
            graph.copy(&source.graph, graph_row);
            nodes.copy(&source.nodes, node_row);
            edges.copy(&source.edges, edge_row);
            clusters.copy(&source.clusters, |group| Some(first_group + group));
        }
    }

    fn add_nodes(&mut self, part: &Graph, number: usize) -> Vec<NodeId> {
        let labels = ["label", "name"].iter().find_map(|name| part.node_attributes.column_ignoring_case(name));
        let mut nodes = Vec::new();
        let mut seen = FxHashSet::default();
        for old in part.nodes() {
            let node = match labels.and_then(|labels| labels.get(old.0)).filter(|_| self.by_label) {
                None => self.graph.node(part.id(old)),
                // Two nodes of one graph stay two, whatever their labels.
                Some(label) if !seen.insert(label) => self.new_node(part.id(old), number),
                Some(label) => {
                    let node = self.labelled.get(label).copied().unwrap_or_else(|| self.new_node(part.id(old), number));
                    self.labelled.insert(label.to_owned(), node);
                    node
                }
            };
            if let Some(label) = part.labels.get(old.0) {
                self.graph.set_label(node, label);
            }
            if let Some(position) = part.position(old) {
                self.graph.set_position(node, position);
            }
            if part.styles[old.index()] != Default::default() {
                self.graph.styles[node.index()] = part.styles[old.index()];
            }
            nodes.push(node);
        }
        nodes
    }

    /// An id that is taken gets the `number` of its graph before it.
    fn new_node(&mut self, id: &str, number: usize) -> NodeId {
        let mut id = id.to_owned();
        while self.graph.ids.find(&id).is_some() {
            id = format!("{number}:{id}");
        }
        self.graph.node(&id)
    }

    /// Returns what the numbers of the part's groups rise by.
    fn add_groups(&mut self, part: &Graph, nodes: &[NodeId]) -> u32 {
        let Some(own) = &part.groups else { return 0 };
        let all = self.groups.get_or_insert_with(|| Groups::new(0));
        let rise = all.nesting.len() as u32 - 1;
        let moved = |group: u32| if group == WHOLE { WHOLE } else { group + rise };
        for group in own.nesting.proper() {
            all.add(moved(own.nesting.parent(group)), own.names[group as usize].clone());
        }
        all.of_node.resize(self.graph.styles.len(), WHOLE);
        for (node, &group) in nodes.iter().zip(&own.of_node).filter(|&(_, &group)| group != WHOLE) {
            all.of_node[node.index()] = moved(group);
        }
        rise
    }

    fn finish(mut self) -> Graph {
        // Maven names each graph after its module, and leaves it empty if the module needs nothing.
        if self.names_are_nodes {
            for name in &self.names_of_empty_graphs {
                self.graph.node(name);
            }
        }
        let mut graph = self.graph.finish();
        if let Some(mut groups) = self.groups {
            groups.of_node.resize(graph.node_count(), WHOLE);
            graph.groups = Some(groups);
        }
        graph.dot_source = self.dot_source.map(|parts| {
            let [graph, nodes, edges, clusters] = parts.map(AttributesBuilder::finish);
            DotSource { graph, nodes, edges, clusters, ..DotSource::default() }
        });
        graph
    }
}
