//! Whether the edges of a table are directed.

use super::sample::Sample;
use crate::Graph;

/// What the opening comments say, as in the collections of SNAP and KONECT.
pub fn stated_direction(sample: &Sample) -> Option<bool> {
    let comments = sample.rows.iter().take_while(|row| row.is_comment);
    comments.flat_map(|row| row.cells.iter().flat_map(str::split_whitespace).take(1)).find_map(|word| {
        match word.to_ascii_lowercase().as_str() {
            "directed" | "asym" => Some(true),
            "undirected" | "sym" | "bip" => Some(false),
            _ => None,
        }
    })
}

/// Gephi's `Type` column. Returns whether there is one.
pub fn apply_type_column(graph: &mut Graph) -> bool {
    let is_direction =
        |value: &str| ["directed", "undirected", "mutual"].iter().any(|known| value.eq_ignore_ascii_case(known));
    let column = graph.edge_attributes.column_ignoring_case("type");
    let Some(column) = column.filter(|column| column.values.iter().all(is_direction)) else { return false };
    for (edge, value) in column.iter() {
        graph.edges[edge as usize].directed = value.eq_ignore_ascii_case("directed");
    }
    graph.directed = graph.edges.iter().any(|edge| edge.directed);
    true
}

/// Numbered nodes with the lower one first in many rows are how undirected graphs are published.
pub fn lists_pairs_once(graph: &Graph) -> bool {
    const BEYOND_CHANCE: usize = 1000;
    let numbers: Vec<Option<u64>> = graph.ids.iter().map(|id| id.parse().ok()).collect();
    let number = |node: u32| numbers[node as usize];
    graph.edges.len() >= BEYOND_CHANCE
        && graph.edges.iter().all(|edge| number(edge.source).zip(number(edge.target)).is_some_and(|(a, b)| a <= b))
}
