//! What the build carries from one layer to the next.

use typed_index_collections::{TiSlice, TiVec, ti_vec};

use super::handles::{Handle, LinkId, RankId, VertexId};
use super::links::Links;
use super::placing::kept::Kept;
use super::placing::max_displacement::max_displacements;
use super::roads::network::Network;
use crate::map::content::NO_ROUTE;
use crate::map::file::container::Packed;
use crate::map::file::piece::Spill;
use crate::map::label::{Label, Side};
use crate::regions::{Clearing, PlacedRegions};
use graphmaps_graph::analysis::partition::Partition;
use graphmaps_graph::analysis::places_in;
use graphmaps_graph::geometry::{KdTree, Point, Segment, tile};

/// The layer of a node that has none yet.
const WAITING: u8 = u8::MAX;

#[derive(Clone, Copy)]
pub struct NodeState {
    /// Where the layout wants it, until it has a layer.
    pub position: Point,
    /// Its vertex in the network. This means nothing unless it is placed or a candidate.
    pub center: VertexId,
    /// Its place in [`State::along_curve`].
    pub along_curve: u32,
    /// Its links that have no route yet.
    pub pending: u32,
    /// Its *spokes* are the roads that end at it.
    pub spokes: u32,
    pub busy_sides: BusySides,
    /// The side that was kept free for its label.
    pub reserved: Option<Side>,
    pub layer: u8,
    /// The layers in which it found no free spot.
    pub waits_for_space: u8,
    /// The layers in which its routes did not fit.
    pub waits_for_rails: u8,
    pub invisible: bool,
}

impl NodeState {
    pub fn is_placed(&self) -> bool {
        self.layer != WAITING
    }

    pub fn spot(&self) -> Segment {
        Segment::new(self.position, self.position)
    }
}

/// The sides on which a rail leaves a node, as a bit for each.
#[derive(Clone, Copy, Default)]
pub struct BusySides(u8);

impl BusySides {
    pub fn insert(&mut self, side: Side) {
        self.0 |= 1 << side.0;
    }

    pub fn contains(self, side: Side) -> bool {
        self.0 & (1 << side.0) != 0
    }
}

pub struct State {
    pub nodes: TiVec<RankId, NodeState>,
    /// Nothing if the positions are *free*: only their nearness matters.
    pub kept: Option<Kept>,
    /// The longest push that each node's links allow, if it is free.
    pub max_displacements: TiVec<RankId, f32>,
    /// The outermost communities, numbered by falling size. Their members are ranks.
    pub communities: Partition,
    /// The nodes with the most edges, most first.
    pub hubs: Vec<RankId>,
    pub labels: TiVec<RankId, Label>,
    pub widest_label: f64,
    pub links: Links,
    pub network: Network,
    /// The nodes without a layer, most important first.
    pub waiting: Vec<RankId>,
    /// All nodes, so that each lies near the one before it.
    pub along_curve: Vec<RankId>,
    /// Those with a layer, in that order.
    pub shown: Vec<RankId>,
    /// The links that earlier layers have routed.
    pub routed: usize,
    /// Their routes as the file stores them, and the number that each link's has there.
    pub route_chunks: Vec<Packed>,
    pub route_of_link: TiVec<LinkId, u32>,
    pub spill: Spill,
    /// For each region that must show its name, the clearings that would do. Then those that layer 0 has chosen.
    pub clearing_choices: Vec<Vec<Clearing>>,
    pub clearings: Vec<Clearing>,
    /// The regions, once they have their land.
    pub placed_regions: Option<PlacedRegions>,
}

impl State {
    pub fn new(
        positions: &TiSlice<RankId, Point>,
        kept: Option<Kept>,
        is_invisible: impl Fn(RankId) -> bool,
        labels: TiVec<RankId, Label>,
        links: Links,
        communities: Partition,
    ) -> Self {
        let along_curve = tile::along_curve(&positions.raw);
        let places_on_curve = places_in(&along_curve);
        let waiting_node = |rank: RankId| NodeState {
            position: positions[rank],
            center: VertexId::default(),
            along_curve: places_on_curve[rank.index()],
            pending: links.at[rank].len() as u32,
            spokes: 0,
            busy_sides: BusySides::default(),
            reserved: None,
            layer: WAITING,
            waits_for_space: 0,
            waits_for_rails: 0,
            invisible: is_invisible(rank),
        };
        Self {
            nodes: positions.keys().map(waiting_node).collect(),
            max_displacements: max_displacements(positions, &links),
            kept,
            communities,
            hubs: Vec::new(),
            waiting: positions.keys().collect(),
            along_curve: along_curve.into_iter().map(|rank| RankId::from(rank as usize)).collect(),
            shown: Vec::new(),
            route_of_link: ti_vec![NO_ROUTE; links.all.len()],
            widest_label: labels.iter().map(|label| f64::from(label.width)).fold(0.0, f64::max),
            labels,
            links,
            network: Network::default(),
            routed: 0,
            route_chunks: Vec::new(),
            spill: Spill::default(),
            clearing_choices: Vec::new(),
            clearings: Vec::new(),
            placed_regions: None,
        }
    }

    pub fn community_of(&self, rank: RankId) -> u32 {
        self.communities.group_of[rank.index()]
    }

    /// Whether a push `to` another spot would leave a waiting node on the land that it is on.
    pub fn stays_in_its_region(&self, rank: RankId, to: Point) -> bool {
        self.placed_regions
            .as_ref()
            .is_none_or(|placed_regions| placed_regions.are_on_the_same_land(self.nodes[rank].position, to))
    }

    /// Of the nodes that wait too.
    pub fn all_centers(&self) -> KdTree<RankId> {
        KdTree::new(self.nodes.iter_enumerated().map(|(rank, node)| (node.position, rank)).collect())
    }

    pub fn placed(&self) -> impl Iterator<Item = (RankId, &NodeState)> + Clone {
        self.nodes.iter_enumerated().filter(|(_, node)| node.is_placed())
    }
}
