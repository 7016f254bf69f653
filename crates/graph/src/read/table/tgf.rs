//! The Trivial Graph Format: a line for each node, a `#`, and a line for each edge. Each may end in a label.

use rustc_hash::FxHashSet;

use crate::read::conventions::Declared;
use crate::read::text::Text;
use crate::{Graph, GraphBuilder, Result};

pub fn read(text: &mut Text<'_>) -> Result<Graph> {
    let mut graph = GraphBuilder::new(true);
    let mut declared = Declared::default();
    let mut is_at_edges = false;
    while text.next_line() {
        let (id, rest) = first_word(text.line());
        if id.is_empty() || (id == "#" && is_at_edges) {
            continue;
        } else if id == "#" {
            is_at_edges = true;
        } else if is_at_edges {
            let (target, label) = first_word(rest);
            if target.is_empty() {
                return Err(text.error("expected the ids of two nodes"));
            }
            let (source, target) = (graph.node(id), graph.node(target));
            let edge = graph.edge(source, target);
            if !label.is_empty() {
                graph.set_edge_attribute(edge, "label", label);
            }
        } else {
            let node = graph.node(id);
            if !declared.declare(node) {
                return Err(text.error("another node has this id; in TGF, a line with `#` comes before the edges"));
            }
            graph.set_node_attribute(node, "label", rest);
        }
        text.check_limits(&graph)?;
    }
    let graph = graph.finish();
    declared.note_missing(&graph, text);
    Ok(graph)
}

/// Whether the file that starts with `sample` is TGF, and not a list of edges with an empty comment.
pub fn is_tgf(sample: &str) -> bool {
    let mut lines = sample.lines().map(first_word).filter(|(id, _)| !id.is_empty());
    let mut ids = FxHashSet::default();
    let are_distinct = lines.by_ref().take_while(|(id, _)| *id != "#").all(|(id, _)| ids.insert(id));
    // The sample may end within its last line.
    let edges: Vec<_> = lines.take(100).collect();
    let is_known = |(source, rest): &&(&str, &str)| ids.contains(source) && ids.contains(first_word(rest).0);
    let has_bare_hash = sample.lines().find(|line| line.starts_with('#')).is_some_and(|line| line.trim() == "#");
    are_distinct && has_bare_hash && !edges.is_empty() && edges.iter().filter(is_known).count() * 10 >= edges.len() * 9
}

fn first_word(line: &str) -> (&str, &str) {
    let line = line.trim();
    line.split_once(char::is_whitespace).map_or((line, ""), |(word, rest)| (word, rest.trim_start()))
}
