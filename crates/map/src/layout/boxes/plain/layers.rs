//! The layer of each plain box. Dense arrows would give almost every box its own, so the number can be limited.

use crate::layout::boxes::simplex::Problem;
use graphmaps_graph::graph::Nesting;
use graphmaps_graph::{Progress, Result};

/// What each layer costs: between a box and the first, along an arrow, and inside a frame.
const DEPTH_COST: i64 = 1;
const LENGTH_COST: i64 = 64;
const FRAME_COST: i64 = 8 * LENGTH_COST;
/// What it costs that the ends of an arrow share a layer, for each doubling of its edges; and a layer too many.
const SHARING_COST: i64 = 1 << 16;
const EXCESS_COST: i64 = 1 << 36;

/// One box is not to lie in a later layer than another. These must form no cycle.
pub struct Precedence {
    pub boxes: [u32; 2],
    /// Those of the arrow that it comes from, if there is one.
    pub edges: usize,
    /// Whether the two may share a layer where there would be too many. Arrows with few edges do so first.
    pub may_share: bool,
}

/// `frame_of` has the innermost of the `frames` round each box. No layer stays empty.
pub fn assign_layers(
    frame_of: &[u32],
    frames: &Nesting,
    precedences: &[Precedence],
    most_layers: u32,
    progress: &Progress,
) -> Result<Vec<u32>> {
    let mut problem = Problem::with_variables(frame_of.len());
    // By frame, its first layer and its last.
    let ends: Vec<[u32; 2]> = (0..frames.len()).map(|_| [(); 2].map(|()| problem.add_variable())).collect();
    let of_boxes = frame_of.iter().zip(0..).map(|(&frame, own)| (frame, [own; 2]));
    let of_frames = frames.proper().map(|frame| (frames.parent(frame), ends[frame as usize]));
    for (outer, [first, last]) in of_boxes.chain(of_frames) {
        problem.require(ends[outer as usize][0], first, 0.0, DEPTH_COST);
        problem.require(last, ends[outer as usize][1], 0.0, 0);
    }
    for &[first, last] in &ends[1..] {
        problem.require(first, last, 0.0, FRAME_COST);
    }
    problem.prefer(ends[0][0], ends[0][1], f64::from(most_layers) - 1.0, [0, EXCESS_COST]);
    for &Precedence { boxes: [first, second], edges, may_share } in precedences {
        problem.require(first, second, f64::from(!may_share), if edges > 0 { LENGTH_COST } else { 0 });
        if may_share {
            problem.prefer(first, second, 1.0, [SHARING_COST * i64::from(1 + edges.max(1).ilog2()).pow(2), 0]);
        }
    }
    let values = &problem.solve(None, progress)?[..frame_of.len()];
    let mut used = values.to_vec();
    used.sort_unstable();
    used.dedup();
    Ok(values.iter().map(|value| used.partition_point(|other| other < value) as u32).collect())
}
