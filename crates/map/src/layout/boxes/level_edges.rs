//! Edges between two nodes of one row. Between neighbours they are straight, and else they *arch* over or under the
//! row.

use std::collections::BTreeMap;

use super::grid::{Role, RowGrid, Vertex};
use super::input::{BoxInput, InputEdge};
use crate::diagram::splines::LABEL_GAP;

/// In points: the least length of a straight one beside its arrowheads, and how far an arch lies from what is under it.
const LEAST_LINE: f64 = 12.0;
const ARCH_STEP: f64 = 13.0;
/// Between straight ones that join the same nodes, and the most that they take together without labels.
const SIDE_BY_SIDE: f64 = 10.0;
const WIDEST_BUNDLE: f64 = 80.0;

#[derive(Clone, Copy)]
pub enum EdgeForm {
    /// It bows so far down the frame, beside others that join the same nodes.
    Straight { bow: f64 },
    /// `facing` is -1 over the row and 1 under it. `height` is measured from the row's band.
    Arch { facing: f64, height: f64 },
}

pub struct LevelEdges {
    /// The visible ones.
    pub forms: Vec<(usize, EdgeForm)>,
    /// The ends of each, from left to right, and the least room between them.
    pub spans: Vec<([u32; 2], f64)>,
    /// For each row, the room that they take over its band and under it.
    pub heights: Vec<[f64; 2]>,
}

impl LevelEdges {
    pub fn plan(grid: &RowGrid, input: &BoxInput<'_>) -> Self {
        let places = grid.places();
        let ends_of = |edge: usize| {
            let [a, b] = input.edges[edge].ends;
            if places[a as usize] < places[b as usize] { [a, b] } else { [b, a] }
        };
        let span_of = |edge: usize| ends_of(edge).map(|end| places[end as usize] as usize);
        let mut edges: Vec<usize> = grid.level_edges(input).collect();
        edges.sort_by_key(|&edge| span_of(edge)[1] - span_of(edge)[0]);

        let mut plan = Self { forms: Vec::new(), spans: Vec::new(), heights: vec![[0.0; 2]; grid.rows.len()] };
        // Each with its row, its side, its span in half places, and its height with its label.
        let mut arches: Vec<(usize, usize, [usize; 2], f64)> = Vec::new();
        let mut straight: BTreeMap<[u32; 2], Vec<usize>> = BTreeMap::new();
        for number in edges {
            let edge = &input.edges[number];
            let ends = ends_of(number);
            let [first, last] = span_of(number);
            let row = grid.vertex(ends[0]).row;
            let label = input.label_size(edge, 1).unwrap_or_default();
            let is_clear = grid.rows[row][first + 1..last]
                .iter()
                .all(|&other| grid.vertex(other).role != Role::Node && grid.vertex(other).height == 0.0);
            let is_straight = edge.is_visible && is_clear && has_facing_ports(edge, ends);
            let length = if is_straight { edge.arrows_length + LEAST_LINE.max(label.x) } else { 0.0 };
            plan.spans.push((ends, length));
            if is_straight {
                straight.entry(ends).or_default().push(number);
            } else if edge.is_visible {
                let side = usize::from(edge.ports.iter().flatten().map(|port| port.wanted_facing()).sum::<f64>() > 0.0);
                // A port can lie on the far side of its node, so the arch may pass over all of that.
                let has_port = |end: u32| usize::from(edge.ports[usize::from(edge.ends[1] == end)].is_some());
                let [first, last] = [2 * first + 1 - has_port(ends[0]), 2 * last + 1 + has_port(ends[1])];
                let under = arches
                    .iter()
                    .filter(|arch| (arch.0, arch.1) == (row, side) && arch.2[0] < last && first < arch.2[1]);
                let height = under.map(|arch| arch.3).fold(0.0, f64::max) + ARCH_STEP;
                arches.push((row, side, [first, last], height + label.y));
                plan.heights[row][side] = plan.heights[row][side].max(height + label.y);
                plan.forms.push((number, EdgeForm::Arch { facing: [-1.0, 1.0][side], height }));
            }
        }
        for (ends, edges) in straight {
            plan.add_side_by_side(&edges, grid.vertex(ends[0]), input);
        }
        plan
    }

    /// Straight `edges` between the same two nodes, of which one is `end`. Each has its label above it.
    fn add_side_by_side(&mut self, edges: &[usize], end: &Vertex, input: &BoxInput<'_>) {
        let label = |&edge: &usize| input.label_size(&input.edges[edge], 1).map(|size| size.y + LABEL_GAP);
        let step = SIDE_BY_SIDE.min(WIDEST_BUNDLE / edges.len() as f64);
        let width: f64 = edges[1..].iter().map(|edge| label(edge).unwrap_or(step)).sum();
        let mut bow = -width / 2.0;
        for (turn, edge) in edges.iter().enumerate() {
            if turn > 0 {
                bow += label(edge).unwrap_or(step);
            }
            self.forms.push((*edge, EdgeForm::Straight { bow }));
        }
        let reaches = [width / 2.0 + label(&edges[0]).unwrap_or(0.0), width / 2.0];
        for (height, reach) in self.heights[end.row].iter_mut().zip(reaches) {
            *height = height.max(reach - end.height / 2.0);
        }
    }
}

/// Whether any ports of `edge` lie on the sides that its `ends`, from left to right, turn to each other.
fn has_facing_ports(edge: &InputEdge, ends: [u32; 2]) -> bool {
    let toward = |end: usize| if edge.ends[end] == ends[0] { 1.0 } else { -1.0 };
    (0..2).all(|end| edge.ports[end].is_none_or(|port| port.sideways_exit(toward(end)).is_some()))
}
