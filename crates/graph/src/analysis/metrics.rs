//! Metrics of a graph's nodes. `docs/metrics.md` defines each.

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::components;
use super::cores::Cores;
use super::traversal::BreadthFirst;
use super::values::Values;
use super::{centrality, cliques};
use crate::graph::Adjacency;
use crate::names::Named;
use crate::{Graph, Progress, Result};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[cfg_attr(feature = "clap", derive(clap::ValueEnum))]
#[serde(rename_all = "lowercase")]
pub enum NodeMetric {
    Degree,
    #[cfg_attr(feature = "clap", value(name = "pagerank"))]
    PageRank,
    Betweenness,
    Closeness,
    Eccentricity,
    Coreness,
    Clustering,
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

impl NodeMetric {
    pub fn compute(self, graph: &Graph, adjacency: &Adjacency, progress: &Progress) -> Result<Values> {
        let others = (graph.node_count().max(2) - 1) as f64;
        match self {
            Self::Degree => Ok(centrality::degree(graph).into()),
            Self::PageRank => Ok(centrality::pagerank(graph, 1e-12, progress)?.into()),
            Self::Betweenness => by_component(adjacency, progress, centrality::betweenness),
            Self::Closeness => by_component(adjacency, progress, |component, sources, progress| {
                let (size, reached) = (component.len() as f64, component.len() as f64 - 1.0);
                let sums = over_distances(component, sources, progress, |a, b| a + b)?;
                let closeness = |sum: f64| {
                    if sum > 0.0 { reached / (sum * size / sources.len() as f64) * reached / others } else { 0.0 }
                };
                Ok(sums.into_iter().map(closeness).collect())
            }),
            Self::Eccentricity => by_component(adjacency, progress, |component, sources, progress| {
                // The farthest nodes are the same few for nearly everyone.
                let mut search = BreadthFirst::new(component.len());
                let sampled = sources.iter().take(if sources.len() < component.len() { 16 } else { 0 });
                let far: Vec<u32> = sampled.map(|&source| search.run(component, source).farthest().0).collect();
                over_distances(component, &[sources, &far].concat(), progress, f64::max)
            }),
            Self::Coreness => Ok(Cores::of(adjacency).coreness.into_iter().map(f64::from).collect::<Vec<_>>().into()),
            Self::Clustering => Ok(cliques::clustering(adjacency, progress)?.into()),
            Self::Clique => cliques::largest_cliques(adjacency, progress),
        }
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
    let (members, local) = (components.members(), components.numbers_within());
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
