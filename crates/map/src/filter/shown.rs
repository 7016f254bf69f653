//! From what a filter leaves to the map that shows it.

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::{ranking, rising};
use crate::Map;
use crate::map::filtered::Filtered;
use crate::map::styled::Styled;
use crate::map::{Details, Place};
use crate::style::Style;
use graphmaps_graph::graph::{Incidence, Visible};
use graphmaps_graph::{Progress, Result};

impl Map {
    /// This whole map as it shows with only what is `visible`. It takes time in proportion to the graph's size.
    pub fn filtered(&self, visible: Visible, progress: &Progress) -> Result<Self> {
        self.shown(visible, Styled::default(), None, progress)
    }

    /// As [`Self::filtered`], with a `style`. Its metrics are those of `measured`: this map, or one filtered from it.
    pub fn with_style(&self, measured: &Self, visible: Visible, style: &Style, progress: &Progress) -> Result<Self> {
        let styled = style.apply(measured, Some(&visible), progress)?;
        self.shown(visible, styled, Some(measured.clone()), progress)
    }

    fn shown(&self, visible: Visible, styled: Styled, measured: Option<Self>, progress: &Progress) -> Result<Self> {
        let whole = self.details()?;
        let graph = &whole.graph;
        let incidence = Incidence::of(graph.node_count(), visible.edges_of(graph));
        let mut order = ranking::order(whole, &self.summary().rank.parse().unwrap_or_default(), &visible, &incidence);
        if let Some(sizes) = &styled.sizes {
            ranking::put_largest_first(&mut order, sizes);
        }
        progress.check()?;
        let (risen, (regions, between_regions)) = rayon::join(
            || rising::rise(self, &visible, &order, &styled),
            || (populations(whole, order.iter().map(|&(node, _)| node), &visible), between_regions(whole, &visible)),
        );
        let rising::Risen { layers, first_nodes, reserved_labels } = risen?;

        let mut places: Vec<Place> =
            whole.places.par_iter().zip(layers).map(|(&place, layer)| Place { layer, ..place }).collect();
        for (&(node, _), rank) in order.iter().zip(0..) {
            places[node as usize].rank = rank;
        }
        let whole = self.placed_graph()?.clone();
        self.with_filter(
            Filtered { visible, styled, measured, whole, first_nodes, reserved_labels, regions, between_regions },
            places,
            incidence,
        )
    }
}

/// By region, the number of its visible nodes, and the first of them in `order`.
fn populations(whole: &Details, order: impl Iterator<Item = u32>, visible: &Visible) -> Vec<(usize, Option<u32>)> {
    let Some(geography) = &whole.geography else { return Vec::new() };
    let mut top_nodes = vec![None; geography.regions.len()];
    for node in order.filter(|&node| visible.has_node(node)) {
        for region in geography.nesting.lineage(whole.region_of[node as usize]) {
            if top_nodes[region as usize].is_some() {
                break;
            }
            top_nodes[region as usize] = Some(node);
        }
    }
    let sizes = geography.nesting.counts(visible.nodes().map(|node| whole.region_of[node as usize]));
    sizes.into_iter().zip(top_nodes).collect()
}

/// By the two regions of a trunk road, the number of visible edges between them.
fn between_regions(whole: &Details, visible: &Visible) -> FxHashMap<[u32; 2], u32> {
    let Some(geography) = &whole.geography else { return FxHashMap::default() };
    let mut counts: FxHashMap<[u32; 2], u32> = geography.trunk_roads.iter().map(|road| (road.regions, 0)).collect();
    let outermost: Vec<u32> = geography.parts.indices().map(|region| geography.shown_for(region, 0)).collect();
    for (_, edge) in visible.edges_of(&whole.graph).filter(|(_, edge)| edge.is_routed()) {
        let [a, b] = [edge.source, edge.target].map(|end| outermost[whole.region_of[end as usize] as usize]);
        if a != b
            && let Some(count) = counts.get_mut(&[a.min(b), a.max(b)])
        {
            *count += 1;
        }
    }
    counts
}
