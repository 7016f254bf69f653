//! The graph collapsed by region: how many edges run from each region to each other.

use std::cmp::Reverse;

use rustc_hash::{FxHashMap, FxHashSet};

use graphmaps_graph::graph::WHOLE;
use graphmaps_map::map::geography::TrunkRoad;
use graphmaps_map::map::{Details, Geography};

/// Round one region, so many of its strongest links are drawn.
const DRAWN_ROUND_ONE: usize = 14;
/// Among all regions, so many of the strongest are, and so many of each region's own.
const DRAWN_AMONG_ALL: usize = 28;
const DRAWN_FOR_EACH: usize = 2;
const TOP_NODES: usize = 30;

/// Which regions stand for the nodes in them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Grouping {
    /// This region, and the largest that do not overlap it. Only its own links count.
    Around(u32),
    /// Those that show at this step of the zoom.
    AtStep(u8),
    /// Those of the first view, as trunk roads join them: without direction.
    TrunkRoads,
}

impl Grouping {
    /// For each region, the one that stands for it. Nodes that are in no part of a region leave that to stand for them.
    fn stand_ins(self, geography: &Geography) -> Vec<u32> {
        let nesting = &geography.nesting;
        let stand_in = |region: u32| match self {
            Self::Around(focus) if nesting.holds(focus, region) => Some(focus),
            Self::Around(focus) => nesting.lineage(region).take_while(|&outer| !nesting.holds(outer, focus)).last(),
            Self::AtStep(step) => Some(geography.shown_for(region, step)),
            Self::TrunkRoads => Some(geography.shown_for(region, 0)),
        };
        geography.parts.indices().map(|region| stand_in(region).unwrap_or(region)).collect()
    }

    pub fn focus(self) -> Option<u32> {
        match self {
            Self::Around(region) => Some(region),
            Self::AtStep(_) | Self::TrunkRoads => None,
        }
    }

    /// Visits each edge that counts, with its link. One inside a region links that to itself.
    fn for_each_edge(self, details: &Details, mut visit: impl FnMut(u32, RegionLink)) {
        let Some(geography) = &details.geography else { return };
        let stand_ins = self.stand_ins(geography);
        for (edge, number) in details.graph.edges.iter().zip(0..).filter(|&(_, number)| details.has_edge(number)) {
            let mut ends = [edge.source, edge.target].map(|node| stand_ins[details.region_of[node as usize] as usize]);
            let is_directed = edge.directed && self != Self::TrunkRoads;
            if !is_directed {
                ends.sort_unstable_by_key(|&end| (Some(end) != self.focus(), end));
            }
            if self.focus().is_none_or(|focus| ends.contains(&focus)) {
                visit(number, RegionLink { from: ends[0], to: ends[1], is_directed, grouping: self });
            }
        }
    }
}

/// All edges from one region to another.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct RegionLink {
    pub from: u32,
    pub to: u32,
    pub is_directed: bool,
    pub grouping: Grouping,
}

impl RegionLink {
    pub fn of_trunk_road(road: &TrunkRoad) -> Self {
        Self { from: road.regions[0], to: road.regions[1], is_directed: false, grouping: Grouping::TrunkRoads }
    }

    pub fn edges(self, details: &Details) -> Vec<u32> {
        let mut edges = Vec::new();
        self.grouping.for_each_edge(details, |edge, link| edges.extend((link == self).then_some(edge)));
        edges
    }

    pub fn other_end(self, region: u32) -> u32 {
        if self.from == region { self.to } else { self.from }
    }
}

pub struct RegionGraph {
    pub grouping: Grouping,
    /// The regions that stand for nodes, largest first.
    pub regions: Vec<u32>,
    /// Each with its number of edges, strongest first. Too many arrows would hide each other, so only some are `drawn`.
    pub links: Vec<(RegionLink, usize)>,
    pub drawn: Vec<(RegionLink, usize)>,
    pub inner_edges: usize,
    /// Of the region that it is round, by rank.
    pub top_nodes: Vec<u32>,
    /// Its nodes with the most edges to other regions, each with their number.
    pub linking_nodes: Vec<(u32, usize)>,
}

impl RegionGraph {
    pub fn of(grouping: Grouping, details: &Details, geography: &Geography) -> Self {
        let mut counts = FxHashMap::default();
        let mut inner_edges = 0;
        let mut edges_out = FxHashMap::<u32, usize>::default();
        grouping.for_each_edge(details, |edge, link| {
            if link.from == link.to {
                inner_edges += 1;
                return;
            }
            *counts.entry(link).or_default() += 1;
            if let Some(focus) = grouping.focus() {
                let edge = details.graph.edges[edge as usize];
                let own_end = if details.is_in_region(edge.source, focus) { edge.source } else { edge.target };
                *edges_out.entry(own_end).or_default() += 1;
            }
        });
        let mut linking_nodes: Vec<(u32, usize)> = edges_out.into_iter().collect();
        linking_nodes.sort_by_cached_key(|&(node, edges)| (Reverse(edges), details.places[node as usize].rank));
        linking_nodes.truncate(TOP_NODES);
        let links = strongest_first(counts);

        let stand_ins = grouping.stand_ins(geography);
        let with_nodes: FxHashSet<u32> =
            details.nodes().map(|node| stand_ins[details.region_of[node as usize] as usize]).collect();
        let mut regions: Vec<u32> = with_nodes.into_iter().filter(|&region| region != WHOLE).collect();
        regions.sort_unstable_by_key(|&region| (Reverse(details.population(region).0), region));

        let mut top_nodes = grouping.focus().map(|region| details.members(region)).unwrap_or_default();
        top_nodes.sort_by_cached_key(|&node| details.places[node as usize].rank);
        top_nodes.truncate(TOP_NODES);
        Self { grouping, regions, drawn: worth_drawing(&links, grouping), links, inner_edges, top_nodes, linking_nodes }
    }

    pub fn edges_of(&self, link: RegionLink) -> Option<usize> {
        self.links.iter().find(|(known, _)| *known == link).map(|&(_, edges)| edges)
    }
}

/// For each region, its `links` as [`RegionGraph`] has them round it, and the number of edges inside it. One pass over
/// the edges finds those of all.
pub fn round_each(details: &Details, geography: &Geography) -> Vec<(Vec<(RegionLink, usize)>, usize)> {
    let mut between_innermost = FxHashMap::<([u32; 2], bool), usize>::default();
    for edge in details.edges().map(|edge| details.graph.edges[edge as usize]) {
        let ends = [edge.source, edge.target].map(|node| details.region_of[node as usize]);
        *between_innermost.entry((ends, edge.directed)).or_default() += 1;
    }
    let nesting = &geography.nesting;
    let mut all = vec![(FxHashMap::<RegionLink, usize>::default(), 0); geography.regions.len()];
    for ((ends, is_directed), edges) in between_innermost {
        let common = nesting.common(ends[0], ends[1]);
        nesting.lineage(common).for_each(|region| all[region as usize].1 += edges);
        let below_common = |end: u32| nesting.lineage(end).take_while(move |&region| region != common);
        for own_end in [0, 1] {
            let other = nesting.part_with(common, ends[1 - own_end]).unwrap_or(common);
            for focus in below_common(ends[own_end]) {
                let [from, to] = if own_end == 0 || !is_directed { [focus, other] } else { [other, focus] };
                let link = RegionLink { from, to, is_directed, grouping: Grouping::Around(focus) };
                *all[focus as usize].0.entry(link).or_default() += edges;
            }
        }
    }
    all.into_iter().map(|(counts, inner_edges)| (strongest_first(counts), inner_edges)).collect()
}

fn strongest_first(counts: FxHashMap<RegionLink, usize>) -> Vec<(RegionLink, usize)> {
    let mut links: Vec<(RegionLink, usize)> = counts.into_iter().collect();
    links.sort_unstable_by_key(|&(link, edges)| (Reverse(edges), link));
    links
}

pub fn worth_drawing(links: &[(RegionLink, usize)], grouping: Grouping) -> Vec<(RegionLink, usize)> {
    let on_land = links.iter().copied().filter(|(link, _)| link.from != WHOLE && link.to != WHOLE);
    if grouping.focus().is_some() {
        return on_land.take(DRAWN_ROUND_ONE).collect();
    }
    let mut drawn = Vec::new();
    let mut drawn_at = FxHashMap::<u32, usize>::default();
    for (link, edges) in on_land {
        let lacks_links = |end: &u32| drawn_at.get(end).is_none_or(|&count| count < DRAWN_FOR_EACH);
        if drawn.len() < DRAWN_AMONG_ALL || [link.from, link.to].iter().any(lacks_links) {
            drawn.push((link, edges));
            for end in [link.from, link.to] {
                *drawn_at.entry(end).or_default() += 1;
            }
        }
    }
    drawn
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn one_pass_finds_what_each_region_finds_alone() {
        let progress = &graphmaps_graph::Progress::default();
        let example = concat!(env!("CARGO_MANIFEST_DIR"), "/../../assets/debian-packages.dot.gz");
        let graph = graphmaps_graph::Graph::read(example, &Default::default(), progress).unwrap();
        let map = graphmaps_map::Map::build(&graph, &Default::default(), progress).unwrap();
        let details = map.details().unwrap();
        let geography = details.geography.as_ref().unwrap();
        let all = round_each(details, geography);
        assert!(all.len() > 50);
        for region in geography.nesting.proper() {
            let alone = RegionGraph::of(Grouping::Around(region), details, geography);
            assert_eq!(all[region as usize], (alone.links, alone.inner_edges));
        }
    }
}
