//! What pulls vertices along their rows, and what keeps them apart.

use smallvec::SmallVec;

use super::grid::{Role, RowGrid, Vertex};
use super::input::BoxInput;
use graphmaps_graph::graph::WHOLE;

/// In points: between two edges, between an edge and a box or a label, and outside a cluster.
pub const EDGE_GAP: f64 = 6.0;
pub const CLEARANCE: f64 = 8.0;
pub const CLUSTER_GAP: f64 = 10.0;
/// An edge runs this far straight from a port, so that its arrowhead points at the field.
pub const PORT_RUN: f64 = 9.0;
/// In points. What has moved less does not make its neighbours move again.
pub const AT_REST: f64 = 0.1;
const LOOSEST_CLUSTER: f64 = 1.25;
/// How hard a step of an edge wants to be straight, by the number of its ends that are waypoints.
pub const STRAIGHTNESS: [i64; 3] = [2, 3, 6];

/// A piece of an edge between two rows.
#[derive(Clone, Copy, Default)]
pub struct SpacingStep {
    pub ends: [u32; 2],
    /// Of any ports, from the centres of its ends.
    pub offsets: [f64; 2],
    /// How far it can slant without a bend, by meeting its nodes off their centres.
    pub play: f64,
    /// How much of it runs straight from ports.
    pub run: f64,
    pub weight: i64,
}

pub fn steps<'a>(grid: &'a RowGrid, input: &'a BoxInput<'_>) -> impl Iterator<Item = SpacingStep> + 'a {
    grid.chains.iter().zip(&input.edges).flat_map(move |(chain, edge)| {
        chain.windows(2).map(move |pair| {
            let mut step = SpacingStep { ends: [pair[0], pair[1]], ..SpacingStep::default() };
            let mut waypoints = 2;
            for end in (0..2).filter(|&end| grid.vertex(pair[end]).role == Role::Node) {
                waypoints -= 1;
                step.offsets[end] = edge.offset(end);
                match edge.ports[end] {
                    Some(_) => step.run += PORT_RUN,
                    None => step.play += input.nodes[pair[end] as usize].half.x,
                }
            }
            SpacingStep { weight: edge.weight * STRAIGHTNESS[waypoints], ..step }
        })
    })
}

/// Of values with weights. Where any place between two is as good, the middle. Nothing if none has a weight.
pub fn weighted_median(mut values: SmallVec<[(f64, i64); 8]>) -> Option<f64> {
    values.retain(|&mut (_, weight)| weight > 0);
    values.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut balance: i64 = values.iter().map(|&(_, weight)| -weight).sum();
    for (turn, &(value, weight)) in values.iter().enumerate() {
        balance += 2 * weight;
        if balance >= 0 {
            return Some(if balance == 0 { value.midpoint(values[turn + 1].0) } else { value });
        }
    }
    None
}

/// The least from the centre of one vertex to that of the next in its row.
pub fn distance(left: &Vertex, right: &Vertex, input: &BoxInput<'_>, looseness: f64) -> f64 {
    left.reach[1] + gap(left, right, input, looseness) + right.reach[0]
}

/// How loose the inside of `group` is in a diagram of this `looseness`. A cluster stays compact.
pub fn looseness_in(group: u32, looseness: f64) -> f64 {
    if group == WHOLE { looseness } else { looseness.min(LOOSEST_CLUSTER) }
}

fn gap(left: &Vertex, right: &Vertex, input: &BoxInput<'_>, looseness: f64) -> f64 {
    let padding = |wall: &Vertex, side: usize| input.clusters[wall.group as usize].padding[side].x;
    let round = if left.role == Role::RightWall { input.nesting.parent(left.group) } else { left.group };
    let looseness = looseness_in(round, looseness);
    match (left.role, right.role) {
        (Role::LeftWall, Role::RightWall) => 0.0,
        (Role::LeftWall, _) => padding(left, 0),
        (_, Role::RightWall) => padding(right, 1),
        (Role::RightWall, _) | (_, Role::LeftWall) => CLUSTER_GAP * looseness,
        (Role::Node, Role::Node) => input.node_gap * looseness,
        _ if left.is_bare() && right.is_bare() => EDGE_GAP * looseness,
        _ => CLEARANCE * looseness,
    }
}
