//! The *placed graph* of a map: its graph, and the place of each node. A search needs no more, so it is read first.

use std::sync::Arc;

use prefetch_index::prefetch_index;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::filtered::Filtered;
use super::label::{ELLIPSIS, Face};
use super::{ChunkEntry, Map, Place, file};
use graphmaps_graph::csr::filled;
use graphmaps_graph::geometry::Point;
use graphmaps_graph::{Graph, Result};

/// Deflate packs at most about 1,000 bytes into one, and a node has two or more.
const MOST_NODES_PER_BYTE: u64 = 520;

/// By node, the texts of the labels that are shortened.
pub type ShortTexts = FxHashMap<u32, Box<str>>;

pub struct PlacedGraph {
    pub graph: Arc<Graph>,
    /// By node.
    pub places: Vec<Place>,
    pub(super) short_texts: Arc<ShortTexts>,
    pub(crate) filtered: Option<Filtered>,
}

impl PlacedGraph {
    pub fn read(map: &Map) -> Result<Self> {
        let Map { container, root, .. } = map;
        let disagreement = || container.damage("its sections disagree on the number of nodes or edges");
        let nodes = root.summary.nodes;
        // Each node takes some bytes of the file, so a false count cannot claim much memory.
        if nodes as u64 > MOST_NODES_PER_BYTE.saturating_mul(root.graph_nodes.length.min(container.size)) {
            return Err(disagreement());
        }
        let of_edges = || container.decode(root.graph_edges, |from| file::graph::read_edges(from, nodes));
        let of_nodes = || {
            let graph = container.decode(root.graph_nodes, file::graph::read_nodes)?;
            if graph.node_count() != nodes {
                return Err(disagreement());
            }
            Ok((read_places(map, nodes)?, graph))
        };
        let (of_nodes, of_edges) = rayon::join(of_nodes, of_edges);
        let ((places, short_texts), mut graph) = of_nodes?;
        (graph.edges, graph.edge_attributes) = of_edges?;
        if graph.edge_count() != root.summary.edges {
            return Err(disagreement());
        }
        graph.directed = root.summary.directed;
        if let Some(section) = root.graph_groups {
            graph.groups = Some(container.decode(section, |from| file::regions::read_groups(from, nodes))?);
        }
        if let Some(section) = root.dot_source {
            graph.dot_source = Some(container.decode(section, |from| file::graph::read_dot_source(from, &graph))?);
        }
        if let Some((section, source)) = root.images.zip(graph.dot_source.as_mut()) {
            source.images = container.decode(section, file::graph::read_images)?;
        }
        Ok(Self { graph: Arc::new(graph), places, short_texts: Arc::new(short_texts), filtered: None })
    }

    /// The title of `node` or, if that is wider than `max_width` pixels, the text of its label on the map.
    pub fn caption(&self, node: u32, max_width: f64) -> &str {
        let title = self.graph.title(node);
        self.short_texts.get(&node).filter(|_| !Face::Regular.fits(title, max_width)).map_or(title, |short| short)
    }

    /// Has the processor fetch some `edges` and the places of their ends, so that a loop over them waits only once.
    pub fn prefetch_edges(&self, edges: impl Iterator<Item = u32> + Clone) {
        edges.clone().for_each(|edge| prefetch_index(&self.graph.edges, edge as usize));
        for edge in edges.map(|edge| self.graph.edges[edge as usize]) {
            prefetch_index(&self.places, edge.source as usize);
            prefetch_index(&self.places, edge.target as usize);
        }
    }

    pub fn position(&self, node: u32) -> Point {
        self.places[node as usize].position
    }
}

/// What the chunks of nodes hold of the placed graph.
#[derive(Default)]
struct Placed {
    places: Vec<(u32, Place)>,
    short_texts: Vec<(u32, Box<str>)>,
}

/// The place of each of so many `nodes`, and their short texts.
fn read_places(map: &Map, nodes: usize) -> Result<(Vec<Place>, ShortTexts)> {
    /// So many chunks are in memory at once.
    const AT_ONCE: usize = 256;
    const UNPLACED: u8 = u8::MAX;
    let mut places = filled(Place { layer: UNPLACED, ..Place::default() }, nodes);
    let mut count = 0;
    let mut short_texts = ShortTexts::default();
    for layer in 0..=map.summary().last_layer() {
        let read = |entry: &ChunkEntry| {
            map.container.decode(entry.section, |from| {
                let mut placed = Placed::default();
                file::chunks::visit_nodes(from, layer, map.summary(), |node, text| {
                    placed.places.push((node.id, node.place));
                    if !text.is_ascii() && text.contains(ELLIPSIS) {
                        placed.short_texts.push((node.id, text.into()));
                    }
                })?;
                Ok(placed)
            })
        };
        for entries in map.directory(layer)?.nodes.chunks(AT_ONCE) {
            for placed in entries.par_iter().map(read).collect::<Result<Vec<Placed>>>()? {
                count += placed.places.len();
                for (node, place) in placed.places {
                    places[node as usize] = place;
                }
                short_texts.extend(placed.short_texts);
            }
        }
    }
    if count != nodes || places.iter().any(|place| place.layer == UNPLACED) {
        return Err(map.damage("not every node has exactly one layer"));
    }
    Ok((places, short_texts))
}
