use std::fmt;
use std::str::FromStr;

use rayon::prelude::*;

use super::cores::Cores;
use super::{auto_rank, centrality};
use crate::graph::Adjacency;
use crate::names::Named;
use crate::{Error, Graph, Progress, Result};

/// What makes a node important. Important nodes appear first as one zooms in.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Rank {
    /// PageRank along the edges' direction.
    PageRank,
    /// The number of edges.
    Degree,
    /// The shortest paths through a node, sampled on large graphs.
    Betweenness,
    /// The deepest k-core that holds a node, then its degree.
    Coreness,
    /// The order of the file.
    Input,
    /// A numeric node attribute, greatest first. Nodes that lack it come last.
    Attribute(String),
    /// Hubs and the roots of a hierarchy, whichever way the edges point.
    #[default]
    Auto,
}

impl Named for Rank {
    const NAMES: &'static [(&'static str, Self)] = &[
        ("auto", Self::Auto),
        ("pagerank", Self::PageRank),
        ("degree", Self::Degree),
        ("betweenness", Self::Betweenness),
        ("coreness", Self::Coreness),
        ("input", Self::Input),
    ];
}

/// The nodes, most important first.
pub fn order(rank: &Rank, graph: &Graph, adjacency: &Adjacency, seed: u64, progress: &Progress) -> Result<Vec<u32>> {
    // Equals are shuffled, since in file order they would line up along one border of a grid.
    let mut order: Vec<u32> = adjacency.indices().collect();
    fastrand::Rng::with_seed(seed).shuffle(&mut order);
    let scores = scores(rank, graph, adjacency, seed, progress)?;
    let is_invisible = |node: u32| graph.styles[node as usize].invisible;
    let is_favoured = if *rank == Rank::Auto { are_pointed_at(graph) } else { vec![false; order.len()] };
    let key = |node: u32| {
        (!is_invisible(node), scores[node as usize] + 0.0, adjacency.degree(node), is_favoured[node as usize])
    };
    // A sort that looked each key up would spend its time waiting for memory.
    let mut keyed: Vec<_> = order.into_par_iter().map(|node| (key(node), node)).collect();
    keyed.par_sort_by(|a, b| b.0.partial_cmp(&a.0).unwrap_or(std::cmp::Ordering::Equal));
    Ok(keyed.into_iter().map(|(_, node)| node).collect())
}

fn scores(rank: &Rank, graph: &Graph, adjacency: &Adjacency, seed: u64, progress: &Progress) -> Result<Vec<f64>> {
    // Rounding makes equals of scores that differ only by the order of their sums.
    let rounded = |scores: Vec<f64>| scores.into_iter().map(|score| f64::from(score as f32)).collect();
    Ok(match rank {
        Rank::Auto => rounded(auto_rank::scores(graph, adjacency, progress)?),
        Rank::PageRank => rounded(centrality::pagerank(graph, centrality::RANKING_TOLERANCE, progress)?),
        Rank::Degree => centrality::degree(graph),
        Rank::Betweenness => {
            rounded(centrality::betweenness(adjacency, &centrality::sources(adjacency, seed), progress)?)
        }
        Rank::Coreness => Cores::of(adjacency).coreness.into_iter().map(f64::from).collect(),
        Rank::Input => adjacency.indices().map(|node| -f64::from(node)).collect(),
        Rank::Attribute(name) => attribute_scores(graph, name)?,
    })
}

/// For each node, whether a directed edge ends at it.
fn are_pointed_at(graph: &Graph) -> Vec<bool> {
    let mut is_target = vec![false; graph.node_count()];
    for edge in graph.edges.iter().filter(|edge| edge.directed) {
        is_target[edge.target as usize] = true;
    }
    is_target
}

fn attribute_scores(graph: &Graph, name: &str) -> Result<Vec<f64>> {
    let column = graph.node_attributes.column_ignoring_case(name);
    let numbers = column.map(|column| column.numbers(graph.node_count())).unwrap_or_default();
    if numbers.iter().any(Option::is_some) {
        return Ok(numbers.into_iter().map(|number| number.unwrap_or(f64::NEG_INFINITY)).collect());
    }
    let names: Vec<&str> = graph.node_attributes.numeric_names().take(20).collect();
    let choice =
        if names.is_empty() { "the graph has none".to_owned() } else { format!("choose from {}", names.join(", ")) };
    Err(Error::Request(format!("cannot rank by `{name}`, which is no node attribute with numbers; {choice}")))
}

impl FromStr for Rank {
    type Err = String;

    /// Reads the names of the command line: `auto`, `pagerank`, `degree`, `betweenness`, `coreness`, `input` or
    /// `attr:NAME`.
    fn from_str(text: &str) -> Result<Self, String> {
        let named = Self::from_name(text);
        let attribute =
            text.strip_prefix("attr:").filter(|name| !name.is_empty()).map(|name| Self::Attribute(name.into()));
        named
            .or(attribute)
            .ok_or_else(|| "expected auto, pagerank, degree, betweenness, coreness, input or attr:NAME".into())
    }
}

impl fmt::Display for Rank {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Attribute(name) => write!(out, "attr:{name}"),
            _ => out.write_str(self.name()),
        }
    }
}
