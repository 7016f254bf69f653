//! What the layout needs to know of a graph, measured in the frame.

use rayon::prelude::*;

use super::ports::{self, Port};
use crate::diagram::MergedEdges;
use crate::diagram::splines::Loops;
use crate::figure::{Align, ClusterLook, DotAttributes, EdgeLook, Figure, Stylist};
use graphmaps_graph::Graph;
use graphmaps_graph::geometry::{Point, Rect};
use graphmaps_graph::graph::{DotSource, Nesting, WHOLE};

/// In points, between nodes and between rows: unless the file says otherwise, and at least.
const NODE_GAP: f64 = 14.0;
const ROW_GAP: f64 = 32.0;
const LEAST_NODE_GAP: f64 = 6.0;
const LEAST_ROW_GAP: f64 = 22.0;
const WIDEST_GAP: f64 = 500.0;
const LONGEST_MINLEN: f64 = 100.0;
/// A heavier weight pulls no harder.
const HEAVIEST: f64 = 100.0;
/// An edge between two nodes of one `group` pulls so many times as hard.
const IN_LINE: i64 = 10;
/// Between a cluster's title and its border.
const TITLE_INSET: f64 = 4.0;

/// How the frame lies on paper.
#[derive(Clone, Copy)]
pub struct Turn {
    pub is_sideways: bool,
    /// -1 if rows follow each other upward or to the left.
    sign: f64,
}

impl Turn {
    fn of(graph: &Graph) -> Self {
        Self::new(graph.flows_sideways(), matches!(graph.rankdir().as_str(), "BT" | "RL"))
    }

    pub fn new(is_sideways: bool, is_backward: bool) -> Self {
        Self { is_sideways, sign: if is_backward { -1.0 } else { 1.0 } }
    }

    /// A size on paper in the frame, or the other way round.
    pub fn size(self, size: Point) -> Point {
        if self.is_sideways { Point::new(size.y, size.x) } else { size }
    }

    pub fn to_paper(self, point: Point) -> Point {
        self.size(Point::new(point.x, point.y * self.sign))
    }

    pub fn to_frame(self, point: Point) -> Point {
        self.size(point).stretched(Point::new(1.0, self.sign))
    }

    pub fn rect_to_paper(self, rect: Rect) -> Rect {
        Rect::new(self.to_paper(rect.min), self.to_paper(rect.max))
    }

    /// The side of an edge or a node on which labels and loops lie: on paper that is to the right, or above.
    pub fn label_side(self) -> f64 {
        if self.is_sideways { -1.0 } else { 1.0 }
    }
}

/// How edges are drawn, by the graph's `splines`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Routing {
    Curved,
    /// Curves that meet their nodes at right angles. No file asks for them.
    Flowing,
    Polyline,
    Orthogonal,
}

impl Routing {
    pub fn is_curved(self) -> bool {
        matches!(self, Self::Curved | Self::Flowing)
    }

    fn of(attributes: DotAttributes<'_>) -> Self {
        match attributes.get("splines").filter(|_| attributes.is_dot()).map(str::to_ascii_lowercase).as_deref() {
            Some("ortho") => Self::Orthogonal,
            Some("polyline" | "line" | "false" | "no" | "0") => Self::Polyline,
            _ => Self::Curved,
        }
    }
}

pub struct BoxInput<'a> {
    pub turn: Turn,
    pub routing: Routing,
    pub nodes: Vec<InputNode<'a>>,
    /// Without those that are merged into another.
    pub edges: Vec<InputEdge>,
    pub nesting: Nesting,
    /// By group.
    pub clusters: Vec<InputCluster>,
    pub node_gap: f64,
    pub row_gap: f64,
    /// Whether all edges point one way, however long that makes a cluster.
    pub is_newrank: bool,
}

pub struct InputNode<'a> {
    pub figure: Figure,
    /// Half the size of the room that its figure takes.
    pub half: Point,
    pub group: u32,
    /// The name of the nodes whose row it is to share.
    pub rank_set: Option<&'a str>,
    /// Where it stood along its row in an earlier layout.
    pub former_x: Option<f64>,
}

#[derive(Default)]
pub struct InputEdge {
    /// In the graph.
    pub number: u32,
    /// As the file wrote them. Once nodes have rows, the upper one comes first.
    pub ends: [u32; 2],
    /// Whether the first end is its target.
    pub is_turned: bool,
    pub ports: [Option<Port>; 2],
    /// The clusters at whose borders it stops.
    pub stops: [Option<u32>; 2],
    /// The least number of rows that it leads on. Nothing for `constraint=false`.
    pub least_span: Option<u32>,
    pub weight: i64,
    /// At each end, whether that node wants it in the order of the file among its other edges.
    pub is_ordered: [bool; 2],
    pub is_visible: bool,
    /// At its source, its middle and its target.
    pub labels: [Option<Figure>; 3],
    /// Of both its arrowheads together.
    pub arrows_length: f64,
}

pub struct InputCluster {
    title_size: Point,
    title_align: Align,
    has_title_on_top: bool,
    /// The room between its members and its border, on the side of lesser x or y and on the other.
    pub padding: [Point; 2],
    pub least_size: Point,
}

impl<'a> BoxInput<'a> {
    pub fn new(graph: &'a Graph, stylist: &Stylist, merged: &MergedEdges) -> Self {
        let turn = Turn::of(graph);
        let attributes = DotAttributes::of_graph(graph);
        let node = |node: u32| {
            let figure = stylist.node(graph, node, None);
            let group = graph.groups.as_ref().map_or(WHOLE, |groups| groups.of_node[node as usize]);
            let rank_set = DotAttributes::of_node(graph, node).written(DotSource::RANK_SET);
            InputNode { half: turn.size(figure.extent()) * 0.5, figure, group, rank_set, former_x: None }
        };
        let nesting = graph.groups.as_ref().map(|groups| groups.nesting.clone()).unwrap_or_default();
        let mut input = Self {
            turn,
            is_newrank: attributes.flag("newrank") == Some(true),
            routing: Routing::of(attributes),
            nodes: (0..graph.node_count() as u32).into_par_iter().map(node).collect(),
            edges: Vec::new(),
            clusters: (0..nesting.len() as u32)
                .map(|group| InputCluster::new(stylist.cluster(graph, group), turn))
                .collect(),
            nesting,
            node_gap: attributes.inches("nodesep").unwrap_or(NODE_GAP).clamp(LEAST_NODE_GAP, WIDEST_GAP),
            row_gap: attributes.inches("ranksep").unwrap_or(ROW_GAP).clamp(LEAST_ROW_GAP, WIDEST_GAP),
        };
        let drawn = (0..graph.edge_count() as u32).into_par_iter().filter(|&edge| merged.is_drawn(edge));
        input.edges =
            drawn.map(|edge| input.edge(graph, edge, stylist.edges_as_one(graph, merged.members(&edge)))).collect();
        input
    }

    fn edge(&self, graph: &Graph, number: u32, look: EdgeLook) -> InputEdge {
        let edge = graph.edges[number as usize];
        let attributes = DotAttributes::of_edge(graph, number);
        let ends = [edge.source, edge.target];
        let port = |end: usize| {
            let name = attributes.get(["tailport", "headport"][end])?;
            Port::named(name, &self.nodes[ends[end] as usize].figure, self.turn)
        };
        let stop = |end: usize| {
            let name = attributes
                .get(["ltail", "lhead"][end])
                .filter(|_| DotAttributes::of_graph(graph).flag("compound") == Some(true))?;
            let is_named =
                |&group: &u32| DotAttributes::of_cluster(graph, group).written(DotSource::CLUSTER_ID) == Some(name);
            let [own, other] = [end, 1 - end].map(|end| self.nodes[ends[end] as usize].group);
            self.nesting.lineage(own).find(is_named).filter(|&group| !self.nesting.holds(group, other))
        };
        let of_dot = |name: &str, most: f64| {
            attributes.number(name).filter(|_| attributes.is_dot()).unwrap_or(1.0).clamp(0.0, most)
        };
        let [source, target] = ends.map(|end| DotAttributes::of_node(graph, end));
        let is_in_line = source.get("group").is_some_and(|group| Some(group) == target.get("group"));
        let is_back = attributes.written("dir") == Some("back");
        let written_as = if is_back { ["in", "out"] } else { ["out", "in"] };
        let mut edge = InputEdge {
            is_ordered: [source.ordering() == Some(written_as[0]), target.ordering() == Some(written_as[1])],
            ends,
            is_turned: false,
            ports: [0, 1].map(port),
            stops: [0, 1].map(stop),
            least_span: (attributes.flag("constraint") != Some(false))
                .then_some(of_dot("minlen", LONGEST_MINLEN) as u32),
            weight: of_dot("weight", HEAVIEST).ceil() as i64
                * if is_in_line && attributes.is_dot() { IN_LINE } else { 1 },
            is_visible: !edge.invisible,
            arrows_length: look.arrows_length(),
            labels: look.labels,
            number,
        };
        if is_back {
            edge.turn_round();
        }
        edge
    }

    /// How far the bends of a line are rounded that a curve would round this far.
    pub fn rounding(&self, of_curve: f64) -> f64 {
        if self.routing.is_curved() { of_curve } else { 0.0 }
    }

    /// Whether the file says which row `node` is to share.
    pub fn has_rank_set(&self, node: u32) -> bool {
        self.nodes[node as usize].rank_set.is_some()
    }

    pub fn point_down(&mut self, ranks: &[u32]) {
        for edge in &mut self.edges {
            if ranks[edge.ends[0] as usize] > ranks[edge.ends[1] as usize] {
                edge.turn_round();
            }
        }
    }

    /// The size of the label at the first end of `edge`, its middle or its second end.
    pub fn label_size(&self, edge: &InputEdge, which: usize) -> Option<Point> {
        let label = edge.labels[if edge.is_turned { 2 - which } else { which }].as_ref();
        label.filter(|_| edge.is_visible).map(|label| self.turn.size(label.size))
    }

    /// For each node, how far it reaches to the left and right with its loops and the lanes beside it, and its height.
    pub fn extents(&self, ranks: &[u32]) -> Vec<([f64; 2], f64)> {
        let mut extents: Vec<_> = self.nodes.iter().map(|node| ([node.half.x; 2], 2.0 * node.half.y)).collect();
        let mut loops = vec![Loops::default(); extents.len()];
        let mut lanes = vec![[0usize; 2]; extents.len()];
        for edge in self.edges.iter().filter(|edge| edge.is_visible) {
            let [first, second] = edge.ends.map(|end| end as usize);
            if first == second {
                let label = self.label_size(edge, 1);
                loops[first].add(label.map(|size| size.x));
                extents[first].1 = extents[first].1.max(label.map_or(0.0, |size| size.y));
            }
            for (end, node) in [first, second].into_iter().enumerate() {
                let Some(port) = edge.ports[end] else { continue };
                let facings: &[f64] = if ranks[first] == ranks[second] { &[-1.0, 1.0] } else { &[[1.0, -1.0][end]] };
                for (&facing, (side, toward)) in
                    facings.iter().flat_map(|facing| [(facing, (0, -1.0)), (facing, (1, 1.0))])
                {
                    let exit = port.exit(facing, toward);
                    lanes[node][side] += usize::from(exit.lane(facing, toward) == Some(toward));
                    if exit.out.y == -facing {
                        extents[node].1 = extents[node].1.max(2.0 * (self.nodes[node].half.y + ports::STUB + 2.0));
                    }
                }
            }
        }
        for ((extent, loops), lanes) in extents.iter_mut().zip(loops).zip(lanes) {
            for (side, lanes) in lanes.into_iter().enumerate() {
                let has_loops = (side == 1) == (self.turn.label_side() > 0.0);
                let for_lanes = lanes.checked_sub(1).map_or(0.0, ports::lane_distance);
                extent.0[side] += for_lanes.max(if has_loops { loops.reach } else { 0.0 });
            }
        }
        extents
    }
}

impl InputEdge {
    fn turn_round(&mut self) {
        self.ends.reverse();
        self.ports.reverse();
        self.stops.reverse();
        self.is_ordered.reverse();
        self.is_turned = !self.is_turned;
    }

    /// How far along its row the edge meets its upper or its lower `end`, from that node's centre.
    pub fn offset(&self, end: usize) -> f64 {
        self.ports[end].map_or(0.0, |port| port.offset([1.0, -1.0][end]))
    }
}

impl InputCluster {
    fn new(look: ClusterLook, turn: Turn) -> Self {
        let title = look.title.as_ref().map(|title| title.size);
        Self::with_title(title, look.title_align, look.has_title_on_top, look.margin, turn)
    }

    /// With a title of this size at its top left.
    pub fn plain(title: Point, margin: f64, turn: Turn) -> Self {
        Self::with_title(Some(title), Align::Start, true, margin, turn)
    }

    fn with_title(size: Option<Point>, title_align: Align, has_title_on_top: bool, margin: f64, turn: Turn) -> Self {
        let title = size.map_or(Point::ZERO, |size| size + Point::new(4.0, 1.0) * TITLE_INSET);
        let toward_title = turn.to_frame(Point::new(0.0, if has_title_on_top { -title.y } else { title.y }));
        let padding = [-1.0, 1.0].map(|side| Point::new(margin, margin) + (toward_title * side).max(Point::ZERO));
        Self {
            title_size: size.unwrap_or_default(),
            title_align,
            has_title_on_top,
            padding,
            least_size: turn.size(title),
        }
    }

    /// On paper, in the box `rect`.
    pub fn title_center(&self, rect: Rect) -> Point {
        let inside = Rect::centered(rect.center(), rect.size() - self.title_size - Point::new(4.0, 2.0) * TITLE_INSET);
        let x = inside.min.x + inside.size().x * self.title_align.share();
        Point::new(x, if self.has_title_on_top { inside.min.y } else { inside.max.y })
    }
}
