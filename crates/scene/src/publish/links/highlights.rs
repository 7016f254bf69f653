//! The two chunks that each hold one whole highlight: the changes of a diff, and a selection that was published.

use std::mem::take;

use rustc_hash::{FxHashMap, FxHashSet};
use serde_json::{Value, json};

use super::{LinkWriter, Links};
use crate::publish::nodes::Extras;
use crate::publish::start::Selected;
use crate::scene::changes::Changes;
use crate::scene::highlight::Flow;
use graphmaps_graph::graph::package;
use graphmaps_graph::wording::counted;
use graphmaps_graph::{Graph, Result, change};

impl<'a> LinkWriter<'a> {
    pub(super) fn of_changes(&self, changes: &Changes) -> Result<Links<'a>> {
        let graph = self.publisher.graph;
        let brought_out = &changes.highlight.reach.by_rank;
        let edges: Vec<u32> = changes.edges.iter().map(|&(edge, _)| edge).collect();
        let mut rows = self.rows(brought_out, &edges);
        for (row, &node) in rows.iter_mut().zip(brought_out).filter(|_| self.publisher.options.has_attributes) {
            let note = Some(change::node_note(graph, node)).filter(|note| !note.is_empty());
            let note = note.or(graph.node_attributes.get(node, package::VERSION));
            row.extras.note = note.map(|note| note.strip_prefix("version ").unwrap_or(note));
        }
        for other_end in &mut rows[brought_out.len()..] {
            other_end.extras.is_invisible = true;
        }
        let places: FxHashMap<u32, usize> = brought_out.iter().copied().zip(0..).collect();
        let groups = change_groups(changes, graph).into_iter().map(|(heading, nodes)| {
            json!({ "heading": heading, "nodes": nodes.iter().map(|node| places[node]).collect::<Vec<_>>() })
        });
        let about = json!({ "remark": change::compared(graph), "groups": groups.collect::<Value>() });
        Ok(Links { about: Some(about), ..self.links(&rows, &edges, &[])? })
    }

    pub(super) fn of_selected(&self, selected: &Selected) -> Result<Links<'a>> {
        let publisher = self.publisher;
        let drawn = || selected.edges.iter().filter(|&&(edge, ..)| publisher.is_drawn(edge));
        let edges: Vec<u32> = drawn().map(|&(edge, ..)| edge).collect();
        let mut rows = self.rows(&selected.nodes, &edges);
        let chosen: FxHashSet<u32> = selected.chosen.iter().copied().collect();
        for row in rows.iter_mut().filter(|row| chosen.contains(&row.node)) {
            row.label = publisher.chosen_label(row.node);
            row.extras = Extras {
                name: Some(publisher.name(row.node)),
                is_bold: true,
                is_chosen: true,
                ..take(&mut row.extras)
            };
        }
        let mut links = self.links(&rows, &edges, &[])?;
        for (extras, &(_, flow, is_faint)) in links.edges.extras.iter_mut().zip(drawn()) {
            let [is_in, is_out, is_marked] = [Flow::IN, Flow::OUT, Flow::MARKED].map(|bit| flow & bit != 0);
            extras.role = Some(json!({ "isIn": is_in, "isOut": is_out, "isMarked": is_marked, "isFaint": is_faint }));
        }
        let is_public = publisher.options.has_attributes || !selected.is_named_by_value;
        let [nodes, edges] = selected.counts;
        let is_cut = nodes > rows.len() || (1..edges).contains(&selected.edges.len());
        let cut = if is_cut { ". This page has the most important." } else { "" };
        let remark = format!("{} · {}{cut}", counted(nodes, "node"), counted(edges, "edge"));
        let title = if is_public { &selected.title } else { "Selection" };
        Ok(Links { about: Some(json!({ "title": title, "remark": remark })), ..links })
    }
}

/// The changed nodes under their headings. Packages have the window's; other nodes have none, with the changed first.
fn change_groups(changes: &Changes, graph: &Graph) -> Vec<(String, Vec<u32>)> {
    if changes.groups.is_empty() {
        let mut nodes = changes.nodes.clone();
        nodes.sort_by_key(|&(_, change)| change != change::Change::Changed);
        return vec![(String::new(), nodes.into_iter().map(|(node, _)| node).collect())];
    }
    let nodes = |entries: &[usize]| entries.iter().map(|&entry| changes.nodes[entry].0).collect();
    changes.groups.iter().map(|group| (group.heading.text(graph), nodes(&group.entries))).collect()
}
