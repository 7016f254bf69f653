//! Sugiyama's layered drawing: remove cycles, assign rows, reduce crossings, give coordinates.

mod coordinates;
mod ordering;
mod rows;

pub use coordinates::rising_fit;
pub use rows::without_cycles;

use super::component::Component;
use graphmaps_graph::geometry::Point;
use graphmaps_graph::{Graph, NodeId, Result};

/// The pixels that one unit of the result stands for.
const UNIT: f64 = 50.0;

/// Positions for `component`, whose edges are `arcs`.
pub fn lay_out(graph: &Graph, component: &Component<'_>, arcs: Vec<(u32, u32)>) -> Result<Vec<Point>> {
    let nodes = component.members.len();
    let arcs = rows::without_cycles(nodes, arcs);
    let rows = rows::assign(nodes, &arcs);
    let ordered = ordering::reduce_crossings(&rows, &arcs, component.seed, &component.progress)?;

    let direction = graph.rankdir();
    let sideways = graph.flows_sideways();
    let label_width = |&node: &u32| 30.0 + 6.5 * graph.label(NodeId(node)).chars().take(20).count() as f64;
    let widths: Vec<f64> = component.members.iter().map(label_width).collect();
    let placed = coordinates::assign(&ordered, &widths, sideways);
    let turn = |p: Point| match direction.as_str() {
        "LR" => Point::new(p.y, -p.x),
        "RL" => Point::new(-p.y, -p.x),
        "BT" => p,
        _ => Point::new(p.x, -p.y),
    };
    Ok(placed.into_iter().map(|point| turn(point) / UNIT).collect())
}

/// The axis that leads from row to row.
pub fn flow(graph: &Graph) -> Point {
    if graph.flows_sideways() { Point::new(1.0, 0.0) } else { Point::new(0.0, 1.0) }
}
