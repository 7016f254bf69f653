//! The `.gmap` file, as `docs/file-format.md` describes it.

pub mod chunks;
pub mod close_up;
pub mod codec;
pub mod container;
pub mod graph;
pub mod piece;
pub mod regions;
mod routes;
pub mod tampering;

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use chunks::{ChunkEntry, Directory};
use codec::{Decoded, Malformed, Reader, Writer, require};
use container::{Assembly, Packed, Section};
use piece::FilePiece;
pub use routes::{ROUTES_PER_CHUNK, RouteChunk, RouteIndex};

use super::close_up::Plan;
use super::content::{Content, Summary};
use graphmaps_graph::Graph;
use graphmaps_graph::geometry::{Rect, Segment, tile};
use graphmaps_graph::tasks::InTasks;

/// A chunk holds about what a few views show, so that a view reads little else.
const NODES_PER_CHUNK: usize = 512;
const RAILS_PER_CHUNK: usize = 2048;

/// The section that the header points to, in JSON. Fields that a reader does not know are ignored.
#[derive(Clone, Serialize, Deserialize)]
pub struct Root {
    #[serde(flatten)]
    pub summary: Summary,
    /// One for each layer.
    pub directories: Vec<Section>,
    pub graph_nodes: Section,
    pub graph_edges: Section,
    pub route_index: Section,
    pub clusters: Section,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub graph_groups: Option<Section>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub dot_source: Option<Section>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub geography: Option<Section>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub node_regions: Option<Section>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub figures: Option<Section>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub images: Option<Section>,
}

impl Root {
    fn to_json(&self) -> Vec<u8> {
        serde_json::to_vec(self).expect("the root has only strings for keys")
    }

    pub fn read(from: &mut Reader<'_>) -> Decoded<Self> {
        let root: Self = serde_json::from_slice(from.rest).map_err(|_| Malformed)?;
        let Summary { layers, units, full_scale, .. } = &root.summary;
        let extent = root.summary.extent();
        require((1..=usize::from(tile::MAX_LAYERS)).contains(&layers.len()) && layers.len() == root.directories.len())?;
        require(units.pixel > 0.0 && *full_scale >= 1.0 && tile::WORLD.encloses(extent))?;
        require(extent.min.x <= extent.max.x && extent.min.y <= extent.max.y)?;
        require(
            [root.geography, root.node_regions].iter().all(|part| part.is_some() == root.summary.regions.is_some()),
        )?;
        require(root.summary.close_up.as_ref().is_none_or(super::close_up::CloseUpSummary::is_sound))?;
        Ok(root)
    }
}

pub fn encode(graph: &Graph, content: &Content) -> Vec<FilePiece> {
    let mut file = Assembly::new();
    let route_chunks: Vec<Section> = content.routes.iter().map(|chunk| file.add(chunk.clone())).collect();
    let geography = content.geography.as_ref();
    let of_graph = || {
        rayon::join(
            || Packed::new(|out| graph::write_edges(graph, out)),
            || Packed::new(|out| graph::write_nodes(graph, out)),
        )
    };
    let of_the_rest = || {
        let route_index = Packed::new(|out| RouteIndex::write(&route_chunks, &content.route_of, out));
        let node_regions = geography.map(|_| Packed::new(|out| regions::write_memberships(&content.region_of, out)));
        (
            route_index,
            node_regions,
            geography.map(|geography| Packed::new(|out| regions::write_geography(geography, out))),
        )
    };
    // Each long section is the work of one thread. So they start first, and the layers' many chunks fill the gaps.
    let ((graph_edges, graph_nodes), ((route_index, node_regions, geography), directories)) =
        rayon::join(of_graph, || rayon::join(of_the_rest, || add_layers(&mut file, content)));
    let [graph_nodes, graph_edges, route_index] = [graph_nodes, graph_edges, route_index].map(|part| file.add(part));
    let mut add = |fill: &dyn Fn(&mut Writer)| file.add(Packed::new(fill));
    let root = Root {
        summary: content.summary.clone(),
        directories,
        graph_nodes,
        graph_edges,
        route_index,
        clusters: add(&|out| graph::write_clusters(&content.clusters, out)),
        graph_groups: graph.groups.as_ref().map(|groups| add(&|out| regions::write_groups(groups, out))),
        dot_source: graph.dot_source.as_ref().map(|source| add(&|out| graph::write_dot_source(source, out))),
        images: graph
            .dot_source
            .as_ref()
            .filter(|_| graph.has_images())
            .map(|source| add(&|out| graph::write_images(source, out))),
        figures: (!matches!(content.plan, Plan::Dots)).then(|| add(&|out| close_up::write(&content.plan, out))),
        node_regions: node_regions.map(|part| file.add(part)),
        geography: geography.map(|part| file.add(part)),
    };
    file.finish(&root.to_json())
}

/// Stores the nodes and the rails, and returns each layer's directory.
fn add_layers(file: &mut Assembly, content: &Content) -> Vec<Section> {
    let layers = content.summary.layers.len();
    let of_node = |node: &super::MapNode| (node.place.layer, Segment::new(node.place.position, node.place.position));
    let nodes = add_chunks(file, layers, &content.nodes, NODES_PER_CHUNK, of_node, chunks::write_nodes);
    let of_rail = |rail: &super::Rail| (rail.layer, rail.segment);
    let rails = add_chunks(file, layers, &content.rails, RAILS_PER_CHUNK, of_rail, chunks::write_rails);
    let directories = nodes.into_iter().zip(rails).map(|(nodes, rails)| Directory { nodes, rails });
    directories.map(|directory| file.add(Packed::new(|out| directory.write(out)))).collect()
}

/// Chunks of `routes`, each of which is an encoded polyline.
pub fn pack_routes(routes: &[&[u8]]) -> Vec<Packed> {
    let pack = |routes: &[&[u8]]| {
        Packed::new(|out| {
            out.count(routes.len());
            out.bytes.extend(routes.concat());
        })
    };
    routes.par_chunks(ROUTES_PER_CHUNK).map(pack).collect()
}

/// The stored map with `root`, but for its regions.
pub fn with_geography(
    stored: &container::Container,
    root: &Root,
    geography: &super::Geography,
) -> graphmaps_graph::Result<Vec<FilePiece>> {
    // The old regions are the last section before the root, unless a later release wrote the file.
    let root_offset = stored.root()?.offset;
    let last = root.geography.filter(|section| section.offset.saturating_add(section.length) == root_offset);
    let mut file = stored.start(last.map_or(root_offset, |section| section.offset))?;
    let geography = Some(file.add(Packed::new(|out| regions::write_geography(geography, out))));
    Ok(file.finish(&Root { geography, ..root.clone() }.to_json()))
}

/// The stored map with `root`, but for the attributes of its nodes and, if they have changed, of its edges.
pub fn with_attributes(
    stored: &container::Container,
    root: &Root,
    graph: &Graph,
    have_edges_changed: bool,
) -> graphmaps_graph::Result<Vec<FilePiece>> {
    let mut file = stored.start(stored.root()?.offset)?;
    let (nodes, edges) = rayon::join(
        || Packed::new(|out| graph::write_nodes(graph, out)),
        || have_edges_changed.then(|| Packed::new(|out| graph::write_edges(graph, out))),
    );
    let graph_nodes = file.add(nodes);
    let graph_edges = edges.map_or(root.graph_edges, |edges| file.add(edges));
    Ok(file.finish(&Root { graph_nodes, graph_edges, ..root.clone() }.to_json()))
}

/// Stores `items` by layer and along a Hilbert curve, and returns each layer's entries.
fn add_chunks<T: Sync>(
    file: &mut Assembly,
    layers: usize,
    items: &[T],
    per_chunk: usize,
    locate: impl Fn(&T) -> (u8, Segment) + Sync,
    write: impl Fn(&[&T], &mut Writer) + Sync,
) -> Vec<Vec<ChunkEntry>> {
    /// A key has the layer and the length above the place on the curve.
    const KIND_SHIFT: u32 = 56;
    let key = |(index, item): (usize, &T)| {
        let (layer, segment) = locate(item);
        // One long rail would widen the box of a chunk of short ones.
        let is_long = segment.length() > 2.0 * tile::WINDOW.x * tile::pixel(layer);
        let kind = u64::from(layer) << 1 | u64::from(is_long);
        (kind << KIND_SHIFT | tile::hilbert_index(segment.middle()), index as u32)
    };
    let mut keys: Vec<_> = items.par_iter().enumerate().map(key).collect();
    keys.par_sort_unstable();
    let groups: Vec<_> =
        keys.chunk_by(|a, b| a.0 >> KIND_SHIFT == b.0 >> KIND_SHIFT).flat_map(|run| run.chunks(per_chunk)).collect();
    let pack = |group: &&[(u64, u32)]| {
        let members: Vec<&T> = group.iter().map(|key| &items[key.1 as usize]).collect();
        let bounds = members.iter().map(|item| locate(item).1.bounds()).fold(Rect::EMPTY, Rect::union);
        (locate(members[0]).0, bounds, Packed::new(|out| write(&members, out)))
    };
    let mut entries = vec![Vec::new(); layers];
    for (layer, bounds, bytes) in groups.par_iter().in_tasks_of(1).map(pack).collect::<Vec<_>>() {
        entries[usize::from(layer)].push(ChunkEntry { bounds, section: file.add(bytes) });
    }
    entries
}
