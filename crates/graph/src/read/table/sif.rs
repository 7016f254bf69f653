//! Cytoscape's Simple Interaction Format: on each line a node, the kind of its edges, and any number of targets.

use super::adjacency::read_rows;
use super::row::BLANKS;
use super::sample::{SAMPLE_BYTES, Sample};
use crate::graph::Kind;
use crate::read::text::Text;
use crate::{Graph, Result};

pub fn read(text: &mut Text<'_>) -> Result<Graph> {
    // Names may hold spaces in a file that has tabs.
    let delimiter = if text.ahead(SAMPLE_BYTES).contains(&b'\t') { '\t' } else { BLANKS };
    read_rows(text, delimiter, |graph, cells| {
        let Some((source, rest)) = cells.split_first() else { return Ok(()) };
        let source = graph.node(source);
        let Some((interaction, targets)) = rest.split_first() else { return Ok(()) };
        if targets.is_empty() {
            return Err("expected a target behind the kind of interaction; for a list of edges, use --format edgelist");
        }
        let interaction = graph.edge_attributes.setting("interaction", interaction, Kind::Text);
        for id in targets {
            let target = graph.node(id);
            let edge = graph.edge(source, target);
            graph.edge_attributes.apply(edge.0, interaction);
        }
        Ok(())
    })
}

/// Whether `sample`, which has no header, is of SIF.
pub fn is_sif(sample: &Sample) -> bool {
    let body = sample.body(0);
    // A fourth cell that every row has, or that is a number among names, is an attribute.
    let is_table = body.0.iter().all(|row| row.len() == body.0[0].len() && row.len() > 3)
        || (body.holds_numbers(3) && !body.holds_numbers(2));
    let holds_kinds = body.column(1).all(|kind| kind.contains(char::is_alphabetic));
    ['\t', BLANKS].contains(&sample.delimiter) && !is_table && holds_kinds && body.has_relation_between_ends()
}
