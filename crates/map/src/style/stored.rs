//! Styles for a map that is read layer by layer, as a published page reads it.

use rayon::prelude::*;
use rstar::RTree;
use rstar::primitives::{GeomWithData, Rectangle};
use rustc_hash::FxHashMap;

use super::Style;
use crate::map::Rail;
use crate::map::styled::{EdgeMix, Styled};
use crate::{BuildOptions, Map};
use graphmaps_graph::geometry::Segment;
use graphmaps_graph::geometry::tile::pixel;
use graphmaps_graph::graph::ColumnBuilder;
use graphmaps_graph::{Progress, Rank, Result};

/// The attribute that ranks the nodes while a map is built for their sizes.
const SIZE_ATTRIBUTE: &str = "size of the dot";
/// In pixels of its layer. A route takes a rail if it passes this near.
const TOLERANCE: f64 = 0.01;

impl Style {
    /// What this makes of the whole `map`, and a new map if its labels or its order must change for that. No node
    /// moves. A build leaves sized dots room, but places no label beside them.
    ///
    /// What it has returned `before` for the same nodes and edges saves the build, if the sizes and labels are the same.
    pub fn build_in(
        &self,
        map: &Map,
        asked: &BuildOptions,
        before: Option<(&Styled, &Map)>,
        progress: &Progress,
    ) -> Result<(Styled, Option<Map>)> {
        let styled = self.apply(map, None, progress)?;
        if !styled.changes_nodes() {
            return Ok((styled, None));
        }
        if let Some((_, built)) = before.filter(|(earlier, _)| earlier.has_same_nodes_as(&styled))
            && built.graph()?.ids == map.graph()?.ids
            && built.graph()?.edges == map.graph()?.edges
        {
            return Ok((styled, Some(built.with_attributes_of(map.graph()?)?)));
        }
        let mut graph = map.graph()?.clone();
        let mut options = map.options_for_rebuild(&graph, asked);
        if let Some(sizes) = &styled.sizes {
            let mut column = ColumnBuilder::default();
            for (node, share) in (0..).zip(&sizes.shares).filter(|(_, share)| share.is_finite()) {
                column.set(node, &share.to_string());
            }
            graph.node_attributes.overlay(SIZE_ATTRIBUTE, column.finish());
            options.rank = Rank::Attribute(SIZE_ATTRIBUTE.to_owned());
        }
        if let Some(labels) = &styled.labels {
            let mut column = ColumnBuilder::default();
            column.copy(&graph.labels, Some);
            for (node, text) in (0..).zip(labels.texts.iter()).filter(|(_, text)| !text.is_empty()) {
                column.set(node, text);
            }
            graph.labels = column.finish();
        }
        let built = Map::build_incremental(&graph, &options, Some(map), progress)?;
        Ok((styled, Some(built.without_attribute(SIZE_ATTRIBUTE)?)))
    }
}

/// By the bits of a rail's ends.
pub type EdgeMixes = FxHashMap<[[u64; 2]; 2], EdgeMix>;

/// For each rail that `layer` of a whole map adds, the edges that are on it in that layer.
pub fn edge_mixes(map: &Map, layer: u8, styled: &Styled, progress: &Progress) -> Result<EdgeMixes> {
    let details = map.details()?;
    let mut rails: Vec<Rail> = Vec::new();
    for entry in &map.directory(layer)?.rails {
        rails.extend(map.rail_chunk(layer, entry)?);
    }
    let boxed =
        |(index, rail): (usize, &Rail)| GeomWithData::new(Rectangle::from(rail.segment.bounds().envelope()), index);
    let tree = RTree::bulk_load(rails.iter().enumerate().map(boxed).collect());
    let near = TOLERANCE * pixel(layer);
    let lies_on =
        |part: Segment, whole: Segment| whole.distance(part.from) <= near && whole.distance(part.middle()) <= near;

    let is_of_the_layer = |&edge: &u32| {
        let edge = details.graph.edges[edge as usize];
        edge.is_routed() && details.stored_layer(edge.source).max(details.stored_layer(edge.target)) == layer
    };
    let taken_by = |edges: &Vec<u32>| {
        progress.check()?;
        let mut taken = Vec::new();
        for (&edge, route) in edges.iter().zip(map.routes_of(edges)?) {
            for piece in Segment::along(&route) {
                let met = tree
                    .locate_in_envelope_intersecting(piece.bounds().inflated(near).envelope())
                    .map(|found| found.data);
                let shared =
                    met.filter(|&rail| lies_on(piece, rails[rail].segment) || lies_on(rails[rail].segment, piece));
                taken.extend(shared.map(|rail| (rail, edge)));
            }
        }
        Ok(taken)
    };
    let groups = map.by_chunk(details.edges().filter(is_of_the_layer))?;
    let mut taken: Vec<(usize, u32)> = groups.par_iter().map(taken_by).collect::<Result<Vec<_>>>()?.concat();
    taken.extend(rails.iter().map(|rail| rail.edge).enumerate());
    taken.par_sort_unstable();
    taken.dedup();
    let mix = |on_one: &[(usize, u32)]| {
        let Segment { from, to } = rails[on_one[0].0].segment;
        ([from.bits(), to.bits()], EdgeMix::of(&on_one.iter().map(|&(_, edge)| edge).collect::<Vec<_>>(), styled))
    };
    Ok(taken.chunk_by(|a, b| a.0 == b.0).map(mix).collect())
}
