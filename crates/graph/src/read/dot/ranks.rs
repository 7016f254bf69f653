//! What the `rank` and the `ordering` of subgraphs ask of their nodes.

use super::subgraphs::Subgraphs;
use crate::analysis::components;
use crate::graph::{Attributes, Column, ColumnBuilder, Strings};

const KINDS: [&str; 5] = ["same", "min", "max", "source", "sink"];

/// For each node in such a subgraph, what [`RANK_SET`](crate::graph::DotSource::RANK_SET) describes. Subgraphs that
/// share a node share their row. `attributes` are by subgraph. Only with `newrank` does Graphviz heed the rank of a
/// cluster.
pub fn sets(subgraphs: &Subgraphs, attributes: &Attributes, ids: &Strings, ranks_clusters: bool) -> Column {
    let Some(ranks) = attributes.column("rank") else { return Column::default() };
    let kind_of = |subgraph: u32| KINDS.iter().position(|kind| ranks.get(subgraph) == Some(kind));
    // Subgraphs are numbered after the nodes here. Each is joined to its nodes if it or one round it has a rank.
    let nodes = ids.len() as u32;
    let mut pairs = Vec::new();
    let mut is_ranked = vec![false];
    for (subgraph, number) in subgraphs.all.iter().zip(0..).skip(1) {
        let inherits = is_ranked[subgraph.parent as usize];
        is_ranked.push(inherits || (kind_of(number).is_some() && (ranks_clusters || !subgraphs.is_cluster(number))));
        if inherits {
            pairs.push((nodes + subgraph.parent, nodes + number));
        }
        if is_ranked[number as usize] {
            pairs.extend(subgraph.mentions.iter().map(|&node| (node, nodes + number)));
        }
    }
    let mut column = ColumnBuilder::default();
    for members in components::of_pairs(ids.len() + is_ranked.len(), pairs).members().rows() {
        let (members, holders) = members.split_at(members.partition_point(|&member| member < nodes));
        let kind = holders.iter().filter_map(|&holder| kind_of(holder - nodes)).max();
        let (Some(kind), Some(&first)) = (kind, members.first()) else { continue };
        let id = ids.get(first);
        // The id keeps the sets of several graphs apart, and the number those whose long ids start alike.
        let name = if kind == 0 {
            format!("same {first} {}", &id[..id.floor_char_boundary(60)])
        } else {
            KINDS[kind].to_owned()
        };
        for &node in members {
            column.set(node, &name);
        }
    }
    column.finish()
}

/// For each node in a subgraph that has an `ordering`, that.
pub fn orderings(subgraphs: &Subgraphs, attributes: &Attributes) -> Column {
    let mut column = ColumnBuilder::default();
    for (subgraph, ordering) in attributes.column("ordering").into_iter().flat_map(Column::iter) {
        for &node in subgraphs.all[subgraph as usize].mentions.iter().filter(|_| !ordering.is_empty()) {
            column.set(node, ordering);
        }
    }
    column.finish()
}
