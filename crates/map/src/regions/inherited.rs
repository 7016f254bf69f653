//! What a map takes over from the regions of the previous one.

use rayon::prelude::*;
use rstar::RTree;
use rstar::primitives::GeomWithData;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Regions, naming};
use crate::layout::PreviousLayout;
use crate::map::Geography;
use graphmaps_graph::Graph;
use graphmaps_graph::geometry::Point;
use graphmaps_graph::graph::{Groups, WHOLE, lowercase_words};

pub struct Inherited<'a> {
    pub made_of: Regions,
    geography: &'a Geography,
    /// For each node of the new graph, the region that it was in.
    region_of: Vec<Option<u32>>,
    graph: &'a Graph,
    /// The nodes of that which are gone.
    gone: Vec<u32>,
}

impl<'a> Inherited<'a> {
    /// Why `auto` chooses them.
    pub(super) const REASON: &'static str = "the earlier map has them";

    /// Nothing if the previous map has no regions.
    pub fn from(previous: &PreviousLayout<'a>) -> Option<Self> {
        let map = previous.map?;
        let details = map.details().ok()?;
        let mut is_left = vec![false; details.graph.node_count()];
        previous.old_of.iter().flatten().for_each(|&old| is_left[old as usize] = true);
        Some(Self {
            graph: &details.graph,
            gone: details.nodes().filter(|&node| !is_left[node as usize]).collect(),
            made_of: map.summary().regions.as_ref()?.parse().ok()?,
            geography: details.geography.as_ref()?,
            region_of: previous.old_of.iter().map(|&old| details.region_of.get(old? as usize).copied()).collect(),
        })
    }

    /// The old regions with their names, for the new `graph`. A new node is in that of the nearest old one.
    pub fn groups(&self, graph: &Graph, positions: &[Point]) -> Groups {
        let has_new_nodes = self.region_of.contains(&None);
        let old = positions.iter().zip(&self.region_of).filter(|_| has_new_nodes);
        let tree =
            RTree::bulk_load(old.filter_map(|(at, &region)| Some(GeomWithData::new(at.array(), region?))).collect());
        let nearest = |at: &Point| tree.nearest_neighbor(at.array()).map_or(WHOLE, |found| found.data);
        Groups {
            nesting: self.geography.nesting.clone(),
            names: self.names(graph),
            of_node: positions
                .iter()
                .zip(&self.region_of)
                .map(|(at, region)| region.unwrap_or_else(|| nearest(at)))
                .collect(),
        }
    }

    /// By region. One that tells of nodes that are gone is left empty, to be found anew. It would be misleading, and
    /// would give away what a filter has hidden.
    fn names(&self, graph: &Graph) -> Vec<String> {
        let names = self.geography.regions.iter().map(|region| &region.name);
        let words: FxHashSet<String> = names.clone().flat_map(|name| lowercase_words(name)).collect();
        let mut lost_words = words_of(self.graph, &self.gone, &words);
        if !lost_words.is_empty() {
            lost_words = &lost_words - &words_of(graph, &Vec::from_iter(0..graph.node_count() as u32), &lost_words);
        }
        let lost_nodes: FxHashSet<String> =
            self.gone.iter().map(|&node| naming::around_node(self.graph, node)).collect();
        let is_lost = |name: &str| {
            let after_node = name[naming::without_top_node(name).len()..].trim_start_matches(naming::JOINT);
            lost_nodes.contains(after_node) || lowercase_words(name).iter().any(|word| lost_words.contains(word))
        };
        names.map(|name| if is_lost(name) { String::new() } else { name.clone() }).collect()
    }

    /// For each region of `new`, the tint that it had, if that is still of the right kind: a hue or a shade.
    pub fn tints(&self, new: &Geography) -> Vec<Option<u8>> {
        let key = |geography: &Geography, region: u32| {
            let names = geography.nesting.lineage(region).map(|outer| geography.region(outer).name.clone());
            (names.collect::<Vec<_>>(), geography.has_own_hue(region))
        };
        let old = self.geography;
        let tints: FxHashMap<_, _> =
            old.nesting.proper().map(|region| (key(old, region), old.region(region).tint)).collect();
        new.parts.indices().map(|region| tints.get(&key(new, region)).copied()).collect()
    }
}

/// Those of the `wanted` words that are in the titles or the attributes of these `nodes`.
fn words_of(graph: &Graph, nodes: &[u32], wanted: &FxHashSet<String>) -> FxHashSet<String> {
    let texts =
        |&node: &u32| [graph.title(node)].into_iter().chain(graph.node_attributes.row(node).map(|(_, value)| value));
    let distinct: FxHashSet<&str> = nodes.iter().flat_map(texts).collect();
    distinct.into_par_iter().flat_map_iter(lowercase_words).filter(|word| wanted.contains(word)).collect()
}
