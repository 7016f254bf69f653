//! *Pruning* takes nodes and edges out of a finished map. All else keeps its layer, its label and its route, so this
//! is far quicker than a build. Taking things out breaks no quota and makes nothing overlap.

mod routes;

use super::handles::RankId;
use super::links::Links;
use super::{BuildOptions, assemble, close_up, trunk_roads};
use crate::filter::Subgraph;
use crate::map::content::Content;
use crate::map::{Details, MapNode, Place, Summary, file};
use crate::regions::Inherited;
use crate::{Layout, Map};
use graphmaps_graph::analysis::places_in;
use graphmaps_graph::graph::Clusters;
use graphmaps_graph::names::Named;
use graphmaps_graph::thresholds::PRUNING_MIN_EDGES;
use graphmaps_graph::{Graph, Progress, Result};

impl Map {
    /// A map of a `subgraph` of this one, in which no node has moved.
    pub fn restricted_to(&self, subgraph: &Subgraph, asked: &BuildOptions, progress: &Progress) -> Result<Self> {
        let details = self.details()?;
        let graph = details.graph.subgraph(&subgraph.nodes, &subgraph.edges);
        // Without most of its first layer, a map would open on next to nothing.
        let still_first = subgraph.nodes.iter().filter(|&&node| details.places[node as usize].layer == 0).count();
        let keeps_its_look = 2 * still_first >= self.summary().layers[0].nodes && details.close_up.diagram().is_none();
        if subgraph.edges.len() < PRUNING_MIN_EDGES || !keeps_its_look {
            return self.with_graph(&graph, asked, progress);
        }
        let content = pruned(self, subgraph, &graph, progress)?;
        progress.begin("Packing")?;
        Self::from_pieces(file::encode(&graph, &content))
    }
}

/// `graph` is the `subgraph`, numbered anew.
pub(super) fn pruned(map: &Map, subgraph: &Subgraph, graph: &Graph, progress: &Progress) -> Result<Content> {
    progress.begin("Pruning")?;
    let details = map.details()?;
    let nodes = remaining_nodes(map, subgraph)?;
    let rank_of: Vec<RankId> = nodes.iter().map(|node| RankId::from(node.place.rank as usize)).collect();
    let links = Links::new(graph, &rank_of);
    let (remaining, regions) = rayon::join(
        || routes::remaining(map, subgraph, &links, progress),
        || {
            let Some(old) = Inherited::of(map, subgraph.nodes.iter().copied().map(Some)) else { return Ok(None) };
            let layout = Layout::from_name(&map.summary().layout).unwrap_or(Layout::Given);
            let places: Vec<Place> = nodes.iter().map(|node| node.place).collect();
            let Some(draft) = old.draft(graph, &places) else { return Ok(None) };
            let mut placed_regions = draft.draw(graph, &places, &[], false, layout, &progress.silent())?;
            if let Some(placed_regions) = &mut placed_regions {
                placed_regions.finish(&nodes);
            }
            Ok::<_, graphmaps_graph::Error>(
                placed_regions.map(|placed_regions| (placed_regions.geography, placed_regions.region_of)),
            )
        },
    );
    let routes::Remaining { rails, routes, route_of } = remaining?;
    let regions = regions?;

    let old = map.summary();
    let mut summary = Summary {
        nodes: graph.node_count(),
        edges: graph.edge_count(),
        extent: assemble::extent(&nodes).array(),
        full_scale: assemble::full_scale(&nodes, old.layers.len()),
        top_traffic: rails.iter().map(|rail| rail.traffic).max().unwrap_or(0),
        regions: old.regions.clone().filter(|_| regions.is_some()),
        is_incremental: true,
        ..old.clone()
    };
    for (totals, layer) in summary.layers.iter_mut().zip(0..) {
        totals.nodes = nodes.iter().filter(|node| node.place.layer <= layer).count();
        totals.rails = rails.partition_point(|rail| rail.layer <= layer);
    }
    let plan = close_up::plan(graph, None, &nodes, &mut summary);
    let (geography, region_of) = regions.unzip();
    let clusters = remaining_clusters(details, subgraph);
    let region_of = region_of.unwrap_or_default();
    let mut content = Content { summary, nodes, rails, routes, route_of, clusters, geography, region_of, plan };
    trunk_roads::add(graph, &mut content)?;
    Ok(content)
}

/// By their new ids, and with no gaps among their ranks.
fn remaining_nodes(map: &Map, subgraph: &Subgraph) -> Result<Vec<MapNode>> {
    let mut nodes = map.all_nodes()?;
    nodes.retain(|node| subgraph.nodes.binary_search(&node.id).is_ok());
    nodes.sort_by_cached_key(|node| node.id);
    let mut order: Vec<u32> = (0..nodes.len() as u32).collect();
    order.sort_by_cached_key(|&node| nodes[node as usize].place.rank);
    let last = nodes.len().saturating_sub(1) as u32;
    for ((node, rank), id) in nodes.iter_mut().zip(places_in(&order)).zip(0..) {
        (node.id, node.place.rank) = (id, rank);
        // The number gives a community its colour, so it stays as far as the file allows.
        node.place.community = node.place.community.min(last);
    }
    Ok(nodes)
}

fn remaining_clusters(details: &Details, subgraph: &Subgraph) -> Clusters {
    let of_node = subgraph.nodes.iter().filter_map(|&node| details.clusters.of_node.get(node as usize).copied());
    Clusters { of_node: of_node.collect(), all: details.clusters.all.clone() }
}
