//! Metrics of a graph's nodes. `docs/metrics.md` defines each.

use rayon::prelude::*;

use super::components;
use super::cores::Cores;
use super::traversal::BreadthFirst;
use super::values::Values;
use super::{centrality, cliques};
use crate::graph::Adjacency;
use crate::names::Named;
use crate::{Graph, Progress, Result};

/// A number for each node. Weights play no part. All but the first two ignore direction, loops and repeated edges.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "clap", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum NodeMetric {
    /// The number of its edge ends. A loop has two.
    Degree,
    /// PageRank along the edges' direction, with damping 0.85. The values sum to 1.
    #[cfg_attr(feature = "clap", value(name = "pagerank"))]
    PageRank,
    /// Over all pairs of other nodes, the sum of the shares of their shortest paths that pass through it.
    Betweenness,
    /// One over its mean distance to the nodes that it reaches, times the share of all other nodes that these are.
    Closeness,
    /// Its greatest distance to a node that it reaches.
    Eccentricity,
    /// The greatest k such that it lies in a subgraph whose degrees are all at least k.
    Coreness,
    /// The share of the pairs of its neighbours that are joined by an edge.
    Clustering,
    /// The size of the largest clique that holds it.
    Clique,
}

impl Named for NodeMetric {
    const NAMES: &'static [(&'static str, Self)] = &[
        ("degree", Self::Degree),
        ("pagerank", Self::PageRank),
        ("betweenness", Self::Betweenness),
        ("closeness", Self::Closeness),
        ("eccentricity", Self::Eccentricity),
        ("coreness", Self::Coreness),
        ("clustering", Self::Clustering),
        ("clique", Self::Clique),
    ];
}

pub fn compute(metric: NodeMetric, graph: &Graph, adjacency: &Adjacency, progress: &Progress) -> Result<Values> {
    let others = (graph.node_count().max(2) - 1) as f64;
    match metric {
        NodeMetric::Degree => Ok(centrality::degree(graph).into()),
        NodeMetric::PageRank => Ok(centrality::pagerank(graph, 1e-12, progress)?.into()),
        NodeMetric::Betweenness => by_component(adjacency, progress, centrality::betweenness),
        NodeMetric::Closeness => by_component(adjacency, progress, |component, sources, progress| {
            let size = component.len() as f64;
            let reached = component.len() as f64 - 1.0;
            let sums = over_distances(component, sources, progress, |a, b| a + b)?;
            let closeness = |sum: f64| {
                if sum > 0.0 { reached / (sum * size / sources.len() as f64) * reached / others } else { 0.0 }
            };
            Ok(sums.into_iter().map(closeness).collect())
        }),
        NodeMetric::Eccentricity => by_component(adjacency, progress, |component, sources, progress| {
            // The farthest nodes are the same few for nearly everyone.
            let mut search = BreadthFirst::new(component.len());
            let sampled = sources.iter().take(if sources.len() < component.len() { 16 } else { 0 });
            let far: Vec<u32> = sampled.map(|&source| search.run(component, source).farthest().0).collect();
            over_distances(component, &[sources, &far].concat(), progress, f64::max)
        }),
        NodeMetric::Coreness => Ok(Cores::of(adjacency).coreness.into_iter().map(f64::from).collect::<Vec<_>>().into()),
        NodeMetric::Clustering => Ok(cliques::clustering(adjacency, progress)?.into()),
        NodeMetric::Clique => cliques::largest_cliques(adjacency, progress),
    }
}

/// Combines by `merge`, for each node, its distances from the `sources`.
fn over_distances(
    graph: &Adjacency,
    sources: &[u32],
    progress: &Progress,
    merge: fn(f64, f64) -> f64,
) -> Result<Vec<f64>> {
    let visit = |search: &BreadthFirst, _: &mut Vec<f64>, totals: &mut [f64]| {
        for (total, &hops) in totals.iter_mut().zip(&search.hops) {
            *total = merge(*total, hops.into());
        }
    };
    centrality::over_searches(graph, sources, progress, visit, merge)
}

/// Runs `measure` on each component, from all its nodes or, in a large one, from a sample.
fn by_component(
    graph: &Adjacency,
    progress: &Progress,
    measure: impl Fn(&Adjacency, &[u32], &Progress) -> Result<Vec<f64>> + Sync,
) -> Result<Values> {
    let components = components::of(graph);
    let members = components.members();
    let local = components.numbers_within();
    let of_component = |index: u32| {
        let component = graph.induced(&members[index], |node| Some(local[node as usize]));
        let sources = centrality::sources(&component, 0);
        let progress = if component.len() * 2 > graph.len() { progress.clone() } else { progress.silent() };
        Ok((measure(&component, &sources, &progress)?, sources.len() < component.len()))
    };
    let mut all = Values::from(vec![0.0; graph.len()]);
    for (nodes, (values, is_sampled)) in
        members.rows().zip(members.indices().into_par_iter().map(of_component).collect::<Result<Vec<_>>>()?)
    {
        for (&node, value) in nodes.iter().zip(values) {
            all.values[node as usize] = value;
        }
        all.is_estimate |= is_sampled;
    }
    Ok(all)
}
