//! The `.gmap` file, as `docs/file-format.md` describes it.

pub mod chunks;
pub mod close_up;
pub mod codec;
pub mod container;
pub mod graph;
pub mod regions;
#[cfg(any(test, feature = "fuzz"))]
pub mod tampering;

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use chunks::{ChunkEntry, Directory};
use codec::{Decoded, Malformed, Reader, Writer, require};
use container::{Assembly, Section, deflate};

use super::close_up::Plan;
use super::content::{Content, Summary};
use crate::Graph;
use crate::geometry::{Rect, Segment, tile};

/// A chunk holds about what a few views show, so that a view reads little else.
const NODES_PER_CHUNK: usize = 512;
const RAILS_PER_CHUNK: usize = 2048;
pub const ROUTES_PER_CHUNK: usize = 256;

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
}

impl Root {
    fn to_json(&self) -> Vec<u8> {
        serde_json::to_vec(self).expect("the root has only strings for keys")
    }

    pub fn read(from: &mut Reader<'_>) -> Decoded<Self> {
        let root: Self = serde_json::from_slice(from.rest).map_err(|_| Malformed)?;
        let Summary { layers, units, full_detail, .. } = &root.summary;
        let extent = root.summary.extent();
        require((1..=usize::from(tile::MAX_LAYERS)).contains(&layers.len()) && layers.len() == root.directories.len())?;
        require(units.pixel > 0.0 && *full_detail >= 1.0 && tile::WORLD.encloses(extent))?;
        require(extent.min.x <= extent.max.x && extent.min.y <= extent.max.y)?;
        require(
            [root.geography, root.node_regions].iter().all(|part| part.is_some() == root.summary.regions.is_some()),
        )?;
        require(root.summary.close_up.as_ref().is_none_or(super::close_up::CloseUpSummary::is_sound))?;
        Ok(root)
    }
}

/// The chunks of routes, and each edge's route.
pub struct RouteIndex {
    pub chunks: Vec<Section>,
    pub route_of: Vec<u32>,
}

impl RouteIndex {
    fn write(chunks: &[Section], route_of: &[u32], out: &mut Writer) {
        out.count(chunks.len());
        for section in chunks {
            section.write(out);
        }
        out.count(route_of.len());
        for route in route_of {
            out.number(route.wrapping_add(1));
        }
    }

    pub fn read(from: &mut Reader<'_>) -> Decoded<Self> {
        let chunks = from.list(Section::read)?;
        let route_of = from.list(|from| Ok(from.index(chunks.len() * ROUTES_PER_CHUNK + 1)?.wrapping_sub(1)))?;
        Ok(Self { chunks, route_of })
    }
}

pub fn encode(graph: &Graph, content: &Content) -> Vec<u8> {
    let mut file = Assembly::new();
    let layers = content.summary.layers.len();
    let of_node = |node: &super::MapNode| (node.place.layer, Segment::new(node.place.position, node.place.position));
    let nodes = add_chunks(&mut file, layers, &content.nodes, NODES_PER_CHUNK, of_node, chunks::write_nodes);
    let of_rail = |rail: &super::Rail| (rail.layer, rail.segment);
    let rails = add_chunks(&mut file, layers, &content.rails, RAILS_PER_CHUNK, of_rail, chunks::write_rails);
    let directories = nodes.into_iter().zip(rails).map(|(nodes, rails)| Directory { nodes, rails });
    let directories = directories.map(|directory| file.add(&packed(|out| directory.write(out)))).collect();

    let routes: Vec<&[u8]> = content.routes.rows().collect();
    let write_routes = |routes: &[&[u8]]| {
        packed(|out| {
            out.count(routes.len());
            for route in routes {
                out.bytes.extend_from_slice(route);
            }
        })
    };
    let (route_chunks, (graph_nodes, graph_edges)): (Vec<_>, _) = rayon::join(
        || routes.par_chunks(ROUTES_PER_CHUNK).map(write_routes).collect(),
        || {
            rayon::join(
                || packed(|out| graph::write_nodes(graph, out)),
                || packed(|out| graph::write_edges(graph, out)),
            )
        },
    );
    let route_chunks: Vec<Section> = route_chunks.into_iter().map(|chunk| file.add(&chunk)).collect();
    let geography = content.geography.as_ref();
    let root = Root {
        summary: content.summary.clone(),
        directories,
        graph_nodes: file.add(&graph_nodes),
        graph_edges: file.add(&graph_edges),
        route_index: file.add(&packed(|out| RouteIndex::write(&route_chunks, &content.route_of, out))),
        clusters: file.add(&packed(|out| graph::write_clusters(&content.clusters, out))),
        graph_groups: graph.groups.as_ref().map(|groups| file.add(&packed(|out| regions::write_groups(groups, out)))),
        dot_source: graph
            .dot_source
            .as_ref()
            .map(|source| file.add(&packed(|out| graph::write_dot_source(source, out)))),
        figures: (!matches!(content.plan, Plan::Dots))
            .then(|| file.add(&packed(|out| close_up::write(&content.plan, out)))),
        node_regions: geography.map(|_| file.add(&packed(|out| regions::write_memberships(&content.region_of, out)))),
        geography: geography.map(|geography| file.add(&packed(|out| regions::write_geography(geography, out)))),
    };
    file.finish(&root.to_json())
}

/// The stored map with `root`, but for its regions.
#[cfg(feature = "viewer")]
pub fn with_geography(
    stored: &container::Container,
    root: &Root,
    geography: &super::Geography,
) -> crate::Result<Vec<u8>> {
    // The old regions are the last section before the root, unless a later release wrote the file.
    let root_offset = stored.root()?.offset;
    let last = root.geography.filter(|section| section.offset.saturating_add(section.length) == root_offset);
    let mut file = stored.start(last.map_or(root_offset, |section| section.offset))?;
    let geography = Some(file.add(&packed(|out| regions::write_geography(geography, out))));
    Ok(file.finish(&Root { geography, ..root.clone() }.to_json()))
}

fn packed(fill: impl FnOnce(&mut Writer)) -> Vec<u8> {
    let mut out = Writer::default();
    fill(&mut out);
    deflate(&out.bytes)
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
    let key = |(index, item): (usize, &T)| {
        let (layer, segment) = locate(item);
        // One long rail would widen the box of a chunk of short ones.
        let is_long = segment.length() > 2.0 * tile::WINDOW.x * tile::pixel(layer);
        (layer, is_long, tile::hilbert_index(segment.middle()), index as u32)
    };
    let mut keys: Vec<_> = items.par_iter().enumerate().map(key).collect();
    keys.par_sort_unstable();
    let groups: Vec<_> = keys.chunk_by(|a, b| (a.0, a.1) == (b.0, b.1)).flat_map(|run| run.chunks(per_chunk)).collect();
    let pack = |group: &&[(u8, bool, u64, u32)]| {
        let members: Vec<&T> = group.iter().map(|key| &items[key.3 as usize]).collect();
        let bounds = members.iter().map(|item| locate(item).1.bounds()).fold(Rect::EMPTY, Rect::union);
        (group[0].0, bounds, packed(|out| write(&members, out)))
    };
    let mut entries = vec![Vec::new(); layers];
    for (layer, bounds, bytes) in groups.par_iter().map(pack).collect::<Vec<_>>() {
        entries[usize::from(layer)].push(ChunkEntry { bounds, section: file.add(&bytes) });
    }
    entries
}
