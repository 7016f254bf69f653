//! What was added, removed and changed.

use rayon::prelude::*;

use super::Matching;
use crate::graph::{Attributes, on_one_line, package};
use crate::{Graph, NodeId};

/// What a layout writes. It changes whenever anything else does, and says nothing of its own.
const GEOMETRY: [&str; 10] = ["pos", "lp", "xlp", "head_lp", "tail_lp", "rects", "width", "height", "vertices", "bb"];
/// In characters. A note shows no more of a value.
const LONGEST_VALUE: usize = 60;

/// What happened to a node or an edge between two graphs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Change {
    /// Only the new graph has it.
    Added,
    /// Only the old graph has it.
    Removed,
    /// Both have it, with another label or other attributes.
    Changed,
}

impl Change {
    /// All three, in their order.
    pub const ALL: [Self; 3] = [Self::Added, Self::Removed, Self::Changed];

    /// `added`, `removed` or `changed`.
    pub fn name(self) -> &'static str {
        ["added", "removed", "changed"][self as usize]
    }

    /// `+`, `-` or `~`.
    pub fn sign(self) -> char {
        ['+', '-', '~'][self as usize]
    }
}

/// A node or an edge that is not as it was.
#[derive(Clone)]
pub struct Entry {
    pub change: Change,
    /// Its number in the old graph if it was removed, and else in the new.
    pub number: u32,
    /// How it has changed, such as `version 1.0 → 1.1`. An added or removed package has its version.
    pub note: String,
}

#[derive(Clone)]
pub struct Diff<'a> {
    pub old: &'a Graph,
    pub new: &'a Graph,
    pub matching: Matching,
    /// Both by change, then by number.
    pub nodes: Vec<Entry>,
    pub edges: Vec<Entry>,
    /// The nodes whose id has changed, each by its old and its new number.
    pub renamed: Vec<[u32; 2]>,
}

impl<'a> Diff<'a> {
    pub fn of(old: &'a Graph, new: &'a Graph) -> Self {
        let matching = Matching::of(old, new);
        let pairs = (0..).zip(&matching.old_of).filter_map(|(now, &before)| Some([before?, now]));
        let renamed = pairs.filter(|&[before, now]| old.ids.get(before) != new.ids.get(now)).collect();
        let mut diff = Self { old, new, matching, nodes: Vec::new(), edges: Vec::new(), renamed };
        (diff.nodes, diff.edges) = rayon::join(|| diff.compare_nodes(), || diff.compare_edges());
        for entries in [&mut diff.nodes, &mut diff.edges] {
            entries.sort_unstable_by_key(|entry| (entry.change, entry.number));
        }
        diff
    }

    /// The graph that `entry` has its number in.
    pub fn graph_of(&self, entry: &Entry) -> &'a Graph {
        if entry.change == Change::Removed { self.old } else { self.new }
    }

    /// Such as "Nodes: 2 added (log, tls), 1 changed (net). Edges: 3 added."
    pub fn summary(&self) -> String {
        const NAMED: usize = 3;
        let sentence = |what: &str, entries: &[Entry], names_them: bool| {
            let phrases = entries.chunk_by(|a, b| a.change == b.change).map(|same| {
                let titles: Vec<String> = same
                    .iter()
                    .take(NAMED)
                    .filter(|_| names_them)
                    .map(|entry| shown(self.graph_of(entry).title(entry.number)))
                    .collect();
                let more = if same.len() > NAMED { ", …" } else { "" };
                let names = if names_them { format!(" ({}{more})", titles.join(", ")) } else { String::new() };
                format!("{} {}{names}", same.len(), same[0].change.name())
            });
            (!entries.is_empty()).then(|| format!("{what}: {}.", phrases.collect::<Vec<_>>().join(", ")))
        };
        let sentences: Vec<String> = [sentence("Nodes", &self.nodes, true), sentence("Edges", &self.edges, false)]
            .into_iter()
            .flatten()
            .collect();
        if sentences.is_empty() { "No node or edge has changed.".to_owned() } else { sentences.join(" ") }
    }

    fn compare_nodes(&self) -> Vec<Entry> {
        let alone = |change: Change, graph: &Graph, number: u32| {
            let note = graph.node_attributes.get(number, package::VERSION).unwrap_or_default().to_owned();
            Entry { change, number, note }
        };
        let mut entries = Vec::new();
        for (new, old) in (0..).zip(&self.matching.old_of) {
            match old.map(|old| self.how_node_changed(old, new)) {
                None => entries.push(alone(Change::Added, self.new, new)),
                Some(note) if note.is_empty() => {}
                Some(note) => entries.push(Entry { change: Change::Changed, number: new, note }),
            }
        }
        let removed = (0..).zip(&self.matching.new_of).filter(|(_, new)| new.is_none());
        entries.extend(removed.map(|(old, _)| alone(Change::Removed, self.old, old)));
        entries
    }

    fn how_node_changed(&self, old: u32, new: u32) -> String {
        let mut changes = self.differences([(&self.old.node_attributes, old), (&self.new.node_attributes, new)]);
        let is_package = self.new.is_package(new);
        // A package's source often holds its version, and its label does once it has a namesake.
        if is_package && changes.iter().any(|&(name, ..)| name == package::VERSION) {
            changes.retain(|&(name, ..)| name != "source");
        }
        // A map of release 2 lacks this.
        changes.retain(|&(name, before, now)| {
            name != package::ECOSYSTEM || !is_package || (before.is_some() && now.is_some())
        });
        let labels = (self.old.label(NodeId(old)), self.new.label(NodeId(new)));
        if labels.0 != labels.1 && !is_package {
            changes.insert(0, ("label", Some(labels.0), Some(labels.1)));
        }
        note(&changes)
    }

    /// The attributes in which two rows differ, each with its old and its new value.
    fn differences(&self, [(old, old_row), (new, new_row)]: [(&'a Attributes, u32); 2]) -> Vec<Difference<'a>> {
        let is_laid_out = self.old.is_laid_out_by_graphviz() || self.new.is_laid_out_by_graphviz();
        let is_geometry = |name: &str| is_laid_out && (GEOMETRY.contains(&name) || name.ends_with("draw_"));
        let kept_or_lost = old.row(old_row).map(|(name, value)| (name, Some(value), new.get(new_row, name)));
        let gained = new.row(new_row).filter(|(name, _)| old.get(old_row, name).is_none());
        let all = kept_or_lost.chain(gained.map(|(name, value)| (name, None, Some(value))));
        all.filter(|&(name, before, now)| before != now && !is_geometry(name)).collect()
    }

    fn compare_edges(&self) -> Vec<Entry> {
        // An edge is known by its ends in the new graph. Removed nodes get numbers beyond those.
        let in_new = |old: u32| self.matching.new_of[old as usize].unwrap_or(self.new.node_count() as u32 + old);
        let keyed = |graph: &Graph, is_new: bool| {
            let keyed_edge = |(number, edge): (u32, &crate::graph::Edge)| {
                let mut ends = [edge.source, edge.target].map(|end| if is_new { end } else { in_new(end) });
                if !edge.directed {
                    ends.sort_unstable();
                }
                ((ends, edge.directed), is_new, number)
            };
            (0..).zip(&graph.edges).map(keyed_edge).collect::<Vec<_>>()
        };
        let mut all = [keyed(self.old, false), keyed(self.new, true)].concat();
        all.par_sort_unstable();
        let mut entries = Vec::new();
        for twins in all.chunk_by(|a, b| a.0 == b.0) {
            let numbers = |wanted: bool| twins.iter().filter(|twin| twin.1 == wanted).map(|twin| twin.2).collect();
            self.compare_twins(numbers(false), numbers(true), &mut entries);
        }
        entries
    }

    /// For edges that all join the same nodes. Those with equal attributes are paired first.
    fn compare_twins(&self, mut old: Vec<u32>, mut new: Vec<u32>, entries: &mut Vec<Entry>) {
        let (before, now) = (&self.old.edge_attributes, &self.new.edge_attributes);
        if old.len() + new.len() > 2 {
            let content = |attributes: &'a Attributes, edge: u32| {
                let mut row: Vec<_> = attributes.row(edge).collect();
                row.sort_unstable();
                row
            };
            let mut waiting = rustc_hash::FxHashMap::<_, Vec<u32>>::default();
            for edge in old.drain(..).rev() {
                waiting.entry(content(before, edge)).or_default().push(edge);
            }
            new.retain(|&edge| waiting.get_mut(&content(now, edge)).and_then(Vec::pop).is_none());
            old.extend(waiting.into_values().flatten());
            old.sort_unstable();
        }
        for (&earlier, &number) in old.iter().zip(&new) {
            let note = note(&self.differences([(before, earlier), (now, number)]));
            if !note.is_empty() {
                entries.push(Entry { change: Change::Changed, number, note });
            }
        }
        let paired = old.len().min(new.len());
        for (change, rest) in [(Change::Removed, &old[paired..]), (Change::Added, &new[paired..])] {
            entries.extend(rest.iter().map(|&number| Entry { change, number, note: String::new() }));
        }
    }
}

type Difference<'a> = (&'a str, Option<&'a str>, Option<&'a str>);

fn note(differences: &[Difference<'_>]) -> String {
    let value = |value: Option<&str>| value.map_or("none".to_owned(), shown);
    let phrases = differences.iter().map(|&(name, before, now)| format!("{name} {} → {}", value(before), value(now)));
    phrases.collect::<Vec<_>>().join(", ")
}

fn shown(text: &str) -> String {
    match text.char_indices().nth(LONGEST_VALUE) {
        Some((end, _)) => on_one_line(&text[..end]) + "…",
        None => on_one_line(text),
    }
}
