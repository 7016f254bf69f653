//! Which attribute labels the nodes.

use super::conventions::{brief, some_of};
use crate::graph::{Column, ColumnBuilder, DotSource, Rgb};
use crate::thresholds::GUESSED_LABELS_MIN_NODES;
use crate::{Graph, NodeId};

/// Stands for the ids, unless an attribute has this name.
pub const ID: &str = "id";
/// Stands for the labels that the file gives.
const OWN: &str = "label";

/// Names are given to at least this share of the nodes.
const LEAST_COVER: f64 = 0.8;
/// People share names, so an attribute that is called a name need only be half distinct. Any other must be nearly so.
const LEAST_DISTINCT: [f64; 2] = [0.5, 0.9];
/// Texts that are longer on average are descriptions.
const LONGEST_NAME: usize = 80;
/// Words in the name of an attribute that show that it holds names, or that it does not.
const NAME_WORDS: [&str; 4] = ["name", "title", "label", "caption"];
const OTHER_ENDINGS: [&str; 14] = [
    "color", "colour", "fontname", "shape", "style", "url", "href", "image", "tooltip", "cluster", "group", "type",
    "_date", "time",
];

/// Labels the nodes by the attribute `name`. A node without it keeps its label, and the labels that are replaced
/// become the attribute `label`.
pub fn choose(graph: &mut Graph, name: &str) -> Result<(), String> {
    let mut labels = ColumnBuilder::default();
    let column = graph.node_attributes.column_ignoring_case(name);
    match column {
        None if name.eq_ignore_ascii_case(OWN) => return Ok(()),
        None if name.eq_ignore_ascii_case(ID) => {}
        None => {
            let known: Vec<&str> = [ID].into_iter().chain(graph.node_attributes.names()).collect();
            let known = brief_list(&known);
            return Err(format!("no node has the attribute `{}`; --label can be {known}", brief(name)));
        }
        Some(column) => {
            for node in graph.nodes() {
                let label = column.get(node.0).map(str::trim).filter(|label| !label.is_empty());
                let label = label.unwrap_or_else(|| graph.label(node));
                if label != graph.id(node) {
                    labels.set(node.0, label);
                }
            }
        }
    }
    let replaced = std::mem::replace(&mut graph.labels, labels.finish());
    let is_copy = |(_, column): &(String, Column)| replaced.iter().all(|(node, label)| column.get(node) == Some(label));
    if graph.node_attributes.column(OWN).is_none() && !graph.node_attributes.columns.iter().any(is_copy) {
        graph.node_attributes.overlay(OWN, replaced);
    }
    if let Some(source) = &mut graph.dot_source {
        source.nodes.remove(OWN);
    }
    Ok(())
}

fn brief_list(names: &[&str]) -> String {
    names.iter().take(40).map(|name| format!("`{}`", brief(name))).collect::<Vec<_>>().join(", ")
}

/// Where nodes have only numbers, takes the attribute that plainly holds their names. Returns what to tell the user.
pub fn guess(graph: &mut Graph) -> Option<String> {
    let is_number = |node: NodeId| graph.label(node).bytes().all(|byte| byte.is_ascii_digit());
    if !graph.labels.cells.is_empty() || !graph.nodes().all(is_number) {
        return None;
    }
    let has_word = |name: &str, words: &[&str]| words.iter().any(|word| name.to_lowercase().contains(word));
    let columns = graph.node_attributes.columns.iter();
    let texts: Vec<_> = columns.filter(|(name, column)| !is_for_other_use(name) && holds_words(column)).collect();
    let candidates = |is_called_name: bool| -> Vec<&str> {
        let least_distinct = LEAST_DISTINCT[usize::from(!is_called_name)];
        let fits = |column: &Column| {
            column.cells.len() as f64 >= LEAST_COVER * graph.node_count() as f64
                && column.values.len() as f64 >= least_distinct * column.cells.len() as f64
                && column.values.len() >= graph.node_count().min(2)
        };
        // In Neo4j and Neptune, `_labels`, `:LABEL` and `~label` are the kind of a node.
        let is_kind = |name: &str| name.starts_with(['_', ':', '~']) && has_word(name, &["label"]);
        let found = texts
            .iter()
            .filter(|(name, column)| has_word(name, &NAME_WORDS) == is_called_name && !is_kind(name) && fits(column));
        found.map(|(name, _)| name.as_str()).collect()
    };
    let called = candidates(true);
    let others = candidates(false);
    let name = match (&called[..], &others[..]) {
        _ if called.contains(&"name") => "name",
        ([only], _) => only,
        ([], [only]) if graph.node_count() >= GUESSED_LABELS_MIN_NODES || texts.len() == 1 => only,
        ([], []) => return None,
        _ => {
            let names = some_of([called, others].concat().into_iter());
            return Some(format!("its nodes are shown by number; --label can show one of {names}"));
        }
    }
    .to_owned();
    let written = graph.dot_source.as_mut().and_then(|source| source.nodes.remove(OWN));
    choose(graph, &name).ok()?;
    // Unasked, we do not change what Graphviz shows of a DOT file.
    if let Some(source) = &mut graph.dot_source {
        let mut labels = ColumnBuilder::default();
        for (node, _) in graph.labels.iter() {
            labels.set(node, DotSource::NODE_NAME);
        }
        labels.copy(&written.unwrap_or_default(), Some);
        source.nodes.overlay(OWN, labels.finish());
    }
    Some(format!(
        "its ids are numbers, so nodes are labelled by `{}`; --label chooses another attribute, or `id`",
        brief(&name)
    ))
}

/// By the end of the attribute's `name`, so that `fillcolor` is and `candidate_name` is not.
fn is_for_other_use(name: &str) -> bool {
    let name = name.to_lowercase();
    OTHER_ENDINGS.iter().any(|ending| name.ends_with(ending))
}

/// Whether nearly all values are short texts that a person might be meant to read.
fn holds_words(column: &Column) -> bool {
    let is_words = |text: &&str| {
        let is_hash = text.len() >= 16 && text.bytes().all(|byte| byte.is_ascii_hexdigit() || byte == b'-');
        let is_code = text.starts_with(['[', '{'])
            || text.contains("://")
            || (text.starts_with('#') && Rgb::from_css(text).is_some());
        let is_flag = ["true", "false"].iter().any(|flag| text.eq_ignore_ascii_case(flag));
        let letters = text.matches(char::is_alphabetic).count();
        let digits = text.matches(char::is_numeric).count();
        letters * 2 > digits && !is_hash && !is_code && !is_flag
    };
    let count = column.values.len();
    column.values.iter().filter(is_words).count() as f64 >= LEAST_COVER * count as f64
        && column.values.iter().map(|text| text.chars().count()).sum::<usize>() <= LONGEST_NAME * count
}
