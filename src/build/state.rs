//! What the build carries from one layer to the next.

use super::links::Links;
use super::placing::kept::Kept;
use super::placing::push;
use super::roads::network::{NONE, Network};
use crate::analysis::partition::Partition;
use crate::geometry::{KdTree, Point, Segment};
use crate::map::label::{Label, Side};

/// The layer of a node that has none yet.
pub const WAITING: u8 = u8::MAX;

#[derive(Clone, Copy)]
pub struct Node {
    /// Where the layout wants it, until it has a layer.
    pub position: Point,
    /// Its vertex in the network, once it is a candidate.
    pub center: u32,
    /// Its links that have no route yet.
    pub pending: u32,
    /// The roads that end at it.
    pub spokes: u32,
    /// A bit for each [`Side`] in which a rail leaves it.
    pub busy_sides: u8,
    /// The side that was kept free for its label.
    pub reserved: Option<Side>,
    pub layer: u8,
    pub waits_for_room: u8,
    pub waits_for_rails: u8,
    pub invisible: bool,
}

impl Node {
    pub fn is_placed(&self) -> bool {
        self.layer != WAITING
    }

    pub fn spot(&self) -> Segment {
        Segment::new(self.position, self.position)
    }
}

/// Nodes are known by their ranks.
pub struct State {
    pub nodes: Vec<Node>,
    /// Nothing if the positions are *free*: only their nearness matters.
    pub kept: Option<Kept>,
    /// The longest push that each node's links allow, if it is free.
    pub leeways: Vec<f32>,
    /// The outermost communities, numbered by falling size.
    pub communities: Partition,
    pub labels: Vec<Label>,
    pub widest_label: f64,
    pub links: Links,
    pub network: Network,
    /// The nodes without a layer, by rank.
    pub waiting: Vec<u32>,
    /// The links that earlier layers have routed.
    pub routed: usize,
    /// The encoded routes, and where each link's starts and ends.
    pub route_bytes: Vec<u8>,
    pub route_spans: Vec<(usize, usize)>,
}

impl State {
    pub fn new(
        positions: Vec<Point>,
        kept: Option<Kept>,
        invisible: impl Iterator<Item = bool>,
        labels: Vec<Label>,
        links: Links,
        communities: Partition,
    ) -> Self {
        let node = |((&position, invisible), links): ((&Point, bool), &[(u32, u32)])| Node {
            position,
            center: NONE,
            pending: links.len() as u32,
            spokes: 0,
            busy_sides: 0,
            reserved: None,
            layer: WAITING,
            waits_for_room: 0,
            waits_for_rails: 0,
            invisible,
        };
        Self {
            nodes: positions.iter().zip(invisible).zip(links.at.rows()).map(node).collect(),
            leeways: push::leeways(&positions, &links),
            kept,
            communities,
            waiting: links.at.indices().collect(),
            route_spans: vec![(0, 0); links.all.len()],
            widest_label: labels.iter().map(|label| f64::from(label.width)).fold(0.0, f64::max),
            labels,
            links,
            network: Network::default(),
            routed: 0,
            route_bytes: Vec::new(),
        }
    }

    /// Of the nodes that wait too.
    pub fn all_centers(&self) -> KdTree {
        KdTree::new(self.nodes.iter().map(|node| node.position).zip(0..).collect())
    }

    pub fn placed(&self) -> impl Iterator<Item = (u32, &Node)> + Clone {
        (0..).zip(&self.nodes).filter(|(_, node)| node.is_placed())
    }
}
