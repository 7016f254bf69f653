//! The parts of a map that concern the whole graph. A view needs none of them to be drawn.

use std::sync::Arc;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::close_up::{CloseUp, Plan};
use super::file;
use super::label::{ELLIPSIS, Face};
use super::{ChunkEntry, Geography, Map, Place};
use crate::geometry::{KdTree, Point, Segment, tile};
use crate::graph::{Clusters, Incidence, filled};
use crate::{Graph, Result};

/// Deflate packs at most about 1,000 bytes into one, and a node has two or more.
const MOST_NODES_PER_BYTE: u64 = 520;

/// By node, the texts of the labels that are shortened.
pub type ShortTexts = FxHashMap<u32, Box<str>>;

pub(crate) struct Details {
    pub graph: Arc<Graph>,
    pub incidence: Arc<Incidence>,
    /// By node.
    pub places: Vec<Place>,
    /// The positions of all nodes that are drawn.
    pub tree: KdTree,
    pub clusters: Clusters,
    /// With the names that the file has.
    pub geography: Option<Arc<Geography>>,
    /// Each node's innermost region. Empty if the map has none.
    pub region_of: Vec<u32>,
    pub close_up: CloseUp,
    pub(super) short_texts: Arc<ShortTexts>,
}

/// What the chunks of nodes hold of the details.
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
    let (mut count, mut short_texts) = (0, ShortTexts::default());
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

pub fn tree_of(places: &[Place], graph: &Graph) -> KdTree {
    let mut drawn = Vec::with_capacity(places.len());
    let visible = places.iter().zip(0..).filter(|&(_, node)| !graph.styles[node as usize].invisible);
    drawn.extend(visible.map(|(place, node)| (place.position, node)));
    KdTree::new(drawn)
}

impl Details {
    pub fn read(map: &Map) -> Result<Self> {
        let Map { container, root, .. } = map;
        let disagreement = || container.damage("its sections disagree on the number of nodes or edges");
        let nodes = root.summary.nodes;
        // Each node takes some bytes of the file, so a false count cannot claim much memory.
        if nodes as u64 > MOST_NODES_PER_BYTE.saturating_mul(root.graph_nodes.length.min(container.size)) {
            return Err(disagreement());
        }
        let of_edges = || {
            let (edges, attributes) =
                container.decode(root.graph_edges, |from| file::graph::read_edges(from, nodes))?;
            Ok::<_, crate::Error>((Incidence::among(nodes, &edges), edges, attributes))
        };
        let of_nodes = || {
            let graph = container.decode(root.graph_nodes, file::graph::read_nodes)?;
            if graph.node_count() != nodes {
                return Err(disagreement());
            }
            let (places, short_texts) = read_places(map, nodes)?;
            Ok((tree_of(&places, &graph), places, short_texts, graph))
        };
        let (of_nodes, of_edges) = rayon::join(of_nodes, of_edges);
        let (tree, places, short_texts, mut graph) = of_nodes?;
        let incidence;
        (incidence, graph.edges, graph.edge_attributes) = of_edges?;
        if graph.edge_count() != root.summary.edges {
            return Err(disagreement());
        }
        graph.directed = root.summary.directed;

        let clusters = container.decode(root.clusters, file::graph::read_clusters)?;
        if let Some(section) = root.graph_groups {
            graph.groups = Some(container.decode(section, |from| file::regions::read_groups(from, nodes))?);
        }
        if let Some(section) = root.dot_source {
            graph.dot_source = Some(container.decode(section, |from| file::graph::read_dot_source(from, &graph))?);
        }
        let geography = map.geography()?.cloned();
        let region_of = match (root.node_regions, &geography) {
            (Some(section), Some(geography)) => {
                container.decode(section, |from| file::regions::read_memberships(from, nodes, &geography.nesting))?
            }
            _ => Vec::new(),
        };
        let plan = match root.figures {
            Some(section) => container.decode(section, |from| file::close_up::read(from, &graph))?,
            None => Plan::Dots,
        };
        let mut details = Self {
            incidence: Arc::new(incidence),
            close_up: CloseUp::new(plan, &graph),
            graph: Arc::new(graph),
            places,
            tree,
            clusters,
            geography,
            region_of,
            short_texts: Arc::new(short_texts),
        };
        if root.summary.close_up.as_ref().is_some_and(|close_up| close_up.edges_from.is_some()) {
            details.close_up.routes = map.routes_in(&details, 0..details.graph.edge_count() as u32)?;
        }
        Ok(details)
    }

    /// The title of `node` or, if that is wider than `room` pixels, the text of its label on the map.
    pub fn caption(&self, node: u32, room: f64) -> &str {
        let title = self.graph.title(node);
        self.short_texts.get(&node).filter(|_| !Face::Regular.fits(title, room)).map_or(title, |short| short)
    }

    pub fn is_in_region(&self, node: u32, region: u32) -> bool {
        self.geography.as_ref().is_some_and(|geography| geography.nesting.holds(region, self.region_of[node as usize]))
    }

    /// The nodes of `region`, in their order.
    pub fn members(&self, region: u32) -> Vec<u32> {
        (0..self.places.len() as u32).filter(|&node| self.is_in_region(node, region)).collect()
    }

    pub fn position(&self, node: u32) -> Point {
        self.places[node as usize].position
    }

    /// The straight line between the ends of `edge`.
    pub fn line(&self, edge: u32) -> Segment {
        let edge = self.graph.edges[edge as usize];
        Segment::new(self.position(edge.source), self.position(edge.target))
    }

    /// The bends of `edge` on the borders of the `cores` layout's clusters.
    pub fn bends(&self, map: &Map, edge: u32) -> Vec<Point> {
        let edge = self.graph.edges[edge as usize];
        let bends = self.clusters.bends(edge.source, edge.target);
        bends.into_iter().map(|bend| tile::WORLD.clamp(map.summary().units.to_world(bend))).collect()
    }
}

impl Map {
    /// Every rail, layer by layer.
    pub(crate) fn all_rails(&self) -> Result<Vec<super::Rail>> {
        self.gather(|directory| directory.rails, Self::rail_chunk)
    }

    /// Every node, layer by layer.
    pub(crate) fn all_nodes(&self) -> Result<Vec<super::MapNode>> {
        self.gather(|directory| directory.nodes, Self::node_chunk)
    }

    fn gather<T: Send>(
        &self,
        entries: impl Fn(super::Directory) -> Vec<super::ChunkEntry>,
        read: impl Fn(&Self, u8, &super::ChunkEntry) -> Result<Vec<T>> + Sync,
    ) -> Result<Vec<T>> {
        let mut all = Vec::new();
        for layer in 0..=self.summary().last_layer() {
            let chunks: Result<Vec<_>> =
                entries(self.directory(layer)?).par_iter().map(|entry| read(self, layer, entry)).collect();
            all.extend(chunks?.into_iter().flatten());
        }
        Ok(all)
    }
}
