//! The Large Graph Layout's format: `# node`, then a line for each neighbour, with its weight if it has one.

use super::row::is_number;
use crate::read::text::Text;
use crate::{Graph, GraphBuilder, Result};

pub fn read(text: &mut Text<'_>) -> Result<Graph> {
    let mut graph = GraphBuilder::new(false);
    let mut source = None;
    while text.next_line() {
        match (&text.line().split_whitespace().collect::<Vec<_>>()[..], source) {
            ([], _) => {}
            (["#", id], _) => source = Some(graph.node(id)),
            ([id, weight @ ..], Some(source)) if weight.len() <= 1 && weight.iter().all(|weight| is_number(weight)) => {
                let target = graph.node(id);
                let edge = graph.edge(source, target);
                if let [weight] = weight {
                    graph.set_edge_attribute(edge, "weight", weight);
                }
            }
            (_, None) => return Err(text.error("expected `#` and the id of a node")),
            _ => return Err(text.error("expected a neighbour's id, and at most a weight behind it")),
        }
        text.check_limits(&graph)?;
    }
    Ok(graph.finish())
}

/// Whether the file that starts with `sample` is LGL, and not a list of edges with comments.
pub fn is_lgl(sample: &str, is_named_so: bool) -> bool {
    let lines: Vec<Vec<&str>> = sample
        .lines()
        .map(|line| line.split_whitespace().collect())
        .filter(|words: &Vec<_>| !words.is_empty())
        .take(2000)
        .collect();
    let (heads, others): (Vec<_>, Vec<_>) = lines.iter().partition(|words| words[0] == "#");
    let opens = lines.first().is_some_and(|words| matches!(words[..], ["#", _]));
    // The sample may end within its last line.
    let fits = heads.iter().rev().skip(1).all(|words| words.len() == 2)
        && others.iter().all(|words| {
            (words.len() == 1 && !words[0].contains([',', ';', '|'])) || (words.len() == 2 && is_number(words[1]))
        });
    let names_alike = || {
        let heads_are_numbers = heads.iter().all(|words| words.get(1).is_none_or(|id| is_number(id)));
        heads_are_numbers || !others.iter().all(|words| is_number(words[0]))
    };
    let has_later_head = lines.windows(2).any(|pair| pair[0][0] != "#" && pair[1][0] == "#");
    // Below a single comment, `a 1` may be an edge, but `a` and `a 0.5` are none.
    let is_no_edge = |words: &&Vec<&str>| words.get(1).is_none_or(|weight| weight.contains('.'));
    let is_telling = has_later_head || (heads.len() == 1 && others.iter().any(is_no_edge));
    opens && (is_named_so || (fits && !others.is_empty() && names_alike() && is_telling))
}
