//! Sparse matrices in Matrix Market's coordinate form. Each stored entry is an edge.

use super::limits;
use super::text::Text;
use crate::{Error, Graph, GraphBuilder, NodeId, Result};

pub fn read(text: &mut Text<'_>) -> Result<Graph> {
    let mut symmetric = false;
    let [rows, columns, entries] = loop {
        if !text.next_line() {
            return Err(Error::input(&text.name, "it has no line with the rows, columns and entries of the matrix"));
        }
        let line = text.line().trim().to_ascii_lowercase();
        if line.trim_start_matches(['%', ' ']).starts_with("matrixmarket") {
            if line.contains("array") {
                return Err(
                    text.error("this is a dense matrix; save it in the coordinate form, which lists its entries")
                );
            }
            symmetric = line.contains("symmetric") || line.contains("hermitian");
        } else if !is_blank(&line) {
            let size: Option<Vec<u64>> = line.split_whitespace().map(|word| word.parse().ok()).collect();
            let size = size.and_then(|size| <[u64; 3]>::try_from(size).ok());
            break size.ok_or_else(|| text.error("expected the numbers of rows, columns and entries"))?;
        }
    };
    // A matrix that is not square links its rows to its columns, which are other nodes.
    let first_column = if rows == columns { 0 } else { rows };
    if first_column.saturating_add(columns) > limits::DECLARED_NODES as u64 {
        return Err(text.error(limits::past(limits::DECLARED_NODES, "nodes that a header may announce")));
    }
    let mut graph = GraphBuilder::new(!symmetric);
    let kinds = if rows == columns { [("", rows), ("", 0)] } else { [("r", rows), ("c", columns)] };
    for (prefix, count) in kinds {
        for number in 1..=count {
            graph.node(&format!("{prefix}{number}"));
        }
    }
    while text.next_line() {
        let line = text.line();
        if is_blank(line) {
            continue;
        }
        if graph.edges.len() as u64 == entries {
            return Err(text.error(format!("one entry more than the {entries} that the header announces")));
        }
        let mut words = line.split_whitespace();
        let mut index = |count: u64, what: &str| {
            let word = words.next().unwrap_or(line);
            let number = word.parse::<u64>().ok().filter(|number| (1..=count).contains(number));
            number
                .map(|number| number - 1)
                .ok_or_else(|| text.error_in(word, format!("expected a {what} from 1 to {count}")))
        };
        let (row, column) = (index(rows, "row")?, index(columns, "column")?);
        let edge = graph.edge(NodeId(row as u32), NodeId((first_column + column) as u32));
        for (name, value) in ["weight", "imaginary"].into_iter().zip(words) {
            graph.set_edge_attribute(edge, name, &value.replace(',', "."));
        }
        text.check_limits(&graph)?;
    }
    match graph.edges.len() as u64 {
        found if found < entries => Err(text.error(format!("the file ends after {found} of its {entries} entries"))),
        _ => Ok(graph.finish()),
    }
}

fn is_blank(line: &str) -> bool {
    line.trim().is_empty() || line.trim_start().starts_with(['%', '#'])
}
