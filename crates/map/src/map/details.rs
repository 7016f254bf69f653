//! The parts of a map that concern the whole graph. A view needs none of them to be drawn.

use std::sync::{Arc, OnceLock};

use rayon::prelude::*;

use super::close_up::{CloseUp, Plan};
use super::{Geography, Map, Place, PlacedGraph, file};
use graphmaps_graph::geometry::{KdTree, Point, Segment, tile};
use graphmaps_graph::graph::{Clusters, Incidence, WHOLE};
use graphmaps_graph::traits::{Describer, Scope};
use graphmaps_graph::{Graph, Result};

/// The placed graph, to which it derefs, with its indexes and the other parts of a map that are read whole.
#[derive(Clone)]
pub struct Details {
    pub(super) placed_graph: Arc<PlacedGraph>,
    /// Only the visible edges.
    pub incidence: Arc<Incidence>,
    /// The positions of all nodes that are drawn, unless a filter hides them.
    pub tree: Arc<KdTree>,
    pub clusters: Arc<Clusters>,
    /// With the names that the file has.
    pub geography: Option<Arc<Geography>>,
    /// Each node's innermost region. Empty if the map has none.
    pub region_of: Arc<Vec<u32>>,
    pub close_up: Arc<CloseUp>,
    pub(super) describer: Arc<OnceLock<Describer>>,
}

impl std::ops::Deref for Details {
    type Target = PlacedGraph;

    fn deref(&self) -> &PlacedGraph {
        &self.placed_graph
    }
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
        let placed_graph = map.placed_graph()?.clone();
        let graph = &*placed_graph.graph;
        let nodes = root.summary.nodes;
        let (incidence, tree) =
            rayon::join(|| Incidence::among(nodes, &graph.edges), || tree_of(&placed_graph.places, graph));
        let clusters = container.decode(root.clusters, file::graph::read_clusters)?;
        let geography = map.geography()?.cloned();
        let region_of = map.read_regions_of_nodes()?;
        let plan = match root.figures {
            Some(section) => container.decode(section, |from| file::close_up::read(from, graph))?,
            None => Plan::Dots,
        };
        let mut close_up = CloseUp::new(plan, graph, root.summary.close_up.as_ref());
        if root.summary.close_up.as_ref().is_some_and(|close_up| close_up.edges_from.is_some()) {
            close_up.routes = map.routes_in(&placed_graph, 0..graph.edge_count() as u32)?;
        }
        Ok(Self {
            placed_graph,
            incidence: incidence.into(),
            tree: tree.into(),
            clusters: clusters.into(),
            geography,
            region_of: region_of.into(),
            close_up: close_up.into(),
            describer: Arc::default(),
        })
    }

    /// The first call indexes the graph's titles and attributes.
    pub fn describer(&self) -> &Describer {
        // It is made outside the lock, since the threads that help may be waiting for that.
        self.describer.get().unwrap_or_else(|| {
            let describer = Describer::new(&self.graph, Scope::All);
            self.describer.get_or_init(|| describer)
        })
    }

    /// [`WHOLE`] if it lies in none, or the map has none.
    pub fn innermost_region(&self, node: u32) -> u32 {
        self.region_of.get(node as usize).copied().unwrap_or(WHOLE)
    }

    pub fn is_in_region(&self, node: u32, region: u32) -> bool {
        self.geography.as_ref().is_some_and(|geography| geography.nesting.holds(region, self.region_of[node as usize]))
    }

    /// The visible nodes of `region`, in their order.
    pub fn members(&self, region: u32) -> Vec<u32> {
        self.nodes().filter(|&node| self.is_in_region(node, region)).collect()
    }

    /// The visible edges between two nodes, either way.
    pub fn edges_between(&self, a: u32, b: u32) -> impl Iterator<Item = u32> {
        let edges_at = |node: u32| self.incidence.edges_at(node);
        // One end may be a hub, so the other's edges are searched.
        let (near, far) = if edges_at(a).len() < edges_at(b).len() { (a, b) } else { (b, a) };
        edges_at(near).iter().copied().filter(move |&edge| self.graph.edges[edge as usize].other_end(near) == far)
    }

    /// The visible edges that have both ends among the `nodes`, in rising order.
    pub fn edges_among(&self, nodes: &[u32]) -> Vec<u32> {
        let mut is_inside = vec![false; self.places.len()];
        nodes.iter().for_each(|&node| is_inside[node as usize] = true);
        let starts_at = |&node: &u32| {
            let is_wanted = move |&edge: &u32| self.graph.edges[edge as usize].source == node;
            self.incidence.edges_at(node).iter().copied().filter(is_wanted)
        };
        let all = nodes.par_iter().flat_map_iter(starts_at);
        let mut edges: Vec<u32> =
            all.filter(|&edge| is_inside[self.graph.edges[edge as usize].target as usize]).collect();
        edges.par_sort_unstable();
        edges.dedup();
        edges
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
    /// Each node's innermost region. Empty if the map has none.
    pub fn read_regions_of_nodes(&self) -> Result<Vec<u32>> {
        let (Some(section), Some(geography)) = (self.root.node_regions, self.geography()?) else {
            return Ok(Vec::new());
        };
        self.container
            .decode(section, |from| file::regions::read_memberships(from, self.summary().nodes, &geography.nesting))
    }

    /// Every rail, layer by layer.
    pub(crate) fn all_rails(&self) -> Result<Vec<super::Rail>> {
        self.gather(|directory| directory.rails, Self::rail_chunk)
    }

    /// Every node, layer by layer.
    pub fn all_nodes(&self) -> Result<Vec<super::MapNode>> {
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
