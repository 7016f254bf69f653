//! The [traits](graphmaps_graph::traits) of regions. They are not stored, so a map of any release has them.

use rayon::prelude::*;

use crate::map::Details;
use graphmaps_graph::Graph;
use graphmaps_graph::csr::Csr;
use graphmaps_graph::graph::{Nesting, WHOLE};
use graphmaps_graph::traits::{Describer, Scope, Subset, Trait};

/// By region: its nodes, and the edges between them if the describer has a use for those.
pub struct Contents {
    pub nodes: Csr<u32>,
    edges: Csr<u32>,
}

impl Contents {
    /// Regions that are not wanted get nothing.
    pub fn new(
        describer: &Describer,
        graph: &Graph,
        nesting: &Nesting,
        region_of: &[u32],
        is_wanted: impl Fn(u32) -> bool + Sync,
    ) -> Self {
        let in_each = |(innermost, item): (u32, u32)| {
            nesting.lineage(innermost).filter(|&region| is_wanted(region)).map(move |region| (region, item))
        };
        let edges = if describer.describes_edges() { &graph.edges[..] } else { &[] };
        let of_edges =
            edges.iter().map(|edge| nesting.common(region_of[edge.source as usize], region_of[edge.target as usize]));
        Self {
            nodes: Csr::group(nesting.len(), region_of.iter().copied().zip(0..).flat_map(in_each)),
            edges: Csr::group(nesting.len(), of_edges.zip(0..).flat_map(in_each)),
        }
    }

    /// By region, its subset and its traits. A part is compared with the rest of its parent.
    pub fn describe(&self, describer: &Describer, graph: &Graph, nesting: &Nesting) -> Vec<(Subset<'_>, Vec<Trait>)> {
        let regions = self.nodes.indices().into_par_iter().with_max_len(1);
        let subsets: Vec<Subset<'_>> =
            regions.clone().map(|region| describer.subset(&self.nodes[region], &self.edges[region])).collect();
        let describe = |region: u32| {
            let parent = Some(nesting.parent(region)).filter(|&parent| !self.nodes[parent].is_empty());
            describer.describe(graph, &subsets[region as usize], parent.map(|parent| &subsets[parent as usize]))
        };
        let traits: Vec<Vec<Trait>> = regions.map(describe).collect();
        subsets.into_iter().zip(traits).collect()
    }
}

/// By region, strongest first. [`WHOLE`] has none.
pub fn all_traits(details: &Details) -> Vec<Vec<Trait>> {
    traits_of_wanted(details, |_| true)
}

/// Strongest first. Under a filter, they compare what is visible of the region with what is visible round it.
pub fn traits_of(region: u32, details: &Details) -> Vec<Trait> {
    let parent = details.geography.as_ref().map_or(WHOLE, |geography| geography.nesting.parent(region));
    let all = traits_of_wanted(details, |other| other == region || other == parent);
    all.into_iter().nth(region as usize).unwrap_or_default()
}

/// As [`traits_of`], for any visible `nodes`.
pub fn traits_of_nodes(nodes: &[u32], details: &Details) -> Vec<Trait> {
    let edges = details.edges_among(nodes);
    let describe = |describer: &Describer, graph: &Graph, nodes: &[u32], edges: &[u32]| {
        describer.describe(graph, &describer.subset(nodes, edges), None)
    };
    let Some(visible) = details.visible().filter(|visible| !visible.is_all()) else {
        return describe(details.describer(), &details.graph, nodes, &edges);
    };
    let renumbered = |own: &[u32], all: Vec<u32>| -> Vec<u32> {
        own.iter().filter_map(|item| all.binary_search(item).ok()).map(|place| place as u32).collect()
    };
    let graph = visible.subgraph(&details.graph);
    let nodes = renumbered(nodes, visible.nodes().collect());
    describe(&Describer::new(&graph, Scope::All), &graph, &nodes, &renumbered(&edges, visible.edges().collect()))
}

fn traits_of_wanted(details: &Details, is_wanted: impl Fn(u32) -> bool + Sync) -> Vec<Vec<Trait>> {
    let Some(geography) = &details.geography else { return Vec::new() };
    let describe = |describer: &Describer, graph: &Graph, region_of: &[u32]| {
        let contents = Contents::new(describer, graph, &geography.nesting, region_of, &is_wanted);
        contents.describe(describer, graph, &geography.nesting).into_iter().map(|(_, traits)| traits).collect()
    };
    let Some(visible) = details.visible().filter(|visible| !visible.is_all()) else {
        return describe(details.describer(), &details.graph, &details.region_of);
    };
    let graph = visible.subgraph(&details.graph);
    let region_of: Vec<u32> = visible.nodes().map(|node| details.region_of[node as usize]).collect();
    describe(&Describer::new(&graph, Scope::All), &graph, &region_of)
}
