//! What joins the vertices of a grid, weighted by what its crossings cost.

use rustc_hash::FxHashMap;

use super::grid::{Role, RowGrid};
use super::input::{BoxInput, InputEdge};
use graphmaps_graph::csr::Csr;

/// A crossing costs the product of two weights. An edge through a wall is less bad than one through another edge.
pub const EDGE_WEIGHT: i64 = 6;
const WALL_WEIGHT: i64 = 1;
const INVISIBLE_WEIGHT: i64 = 1;
/// An edge within a row passes a vertex as if it crossed so much weight. If it is a constraint, it must point right.
const PASSED_WEIGHT: i64 = 3;
pub const BACKWARD_COST: i64 = 400;
/// A place in a row is split into so many for the ports of its node.
pub const SLOTS: i64 = 1024;

/// One step of an edge or a wall, as seen from one of its vertices.
#[derive(Clone, Copy, Default)]
pub struct Tie {
    pub other: u32,
    /// At the own vertex and at the other.
    pub slots: [i64; 2],
    pub weight: i64,
}

/// An edge within a row, with what it costs for each vertex that it passes, and for pointing to the left.
#[derive(Clone, Copy, Default)]
pub struct LevelTie {
    pub tail: u32,
    pub head: u32,
    pub passing: i64,
    pub backward: i64,
}

pub struct Ties<'a> {
    pub grid: &'a RowGrid,
    /// To the row above, and to that below.
    pub sides: [Csr<Tie>; 2],
    /// At each node, its edges within its row.
    pub level: Csr<LevelTie>,
}

fn weight_of(edge: &InputEdge) -> i64 {
    if edge.is_visible { EDGE_WEIGHT } else { INVISIBLE_WEIGHT }
}

impl<'a> Ties<'a> {
    pub fn new(grid: &'a RowGrid, input: &BoxInput<'_>) -> Self {
        let mut downward: Vec<(u32, Tie)> = Vec::new();
        for (chain, edge) in grid.chains.iter().zip(&input.edges) {
            let slot = |vertex: u32, end: usize| match grid.vertex(vertex) {
                node if node.role == Role::Node => {
                    (edge.offset(end) / (node.reach[0] + node.reach[1]) * 0.9 * SLOTS as f64) as i64
                }
                _ => 0,
            };
            let weight = weight_of(edge);
            let tie =
                |pair: &[u32]| (pair[0], Tie { other: pair[1], slots: [slot(pair[0], 0), slot(pair[1], 1)], weight });
            downward.extend(chain.windows(2).map(tie));
        }
        let mut last_wall = FxHashMap::default();
        for &other in grid.rows.iter().flatten().filter(|&&vertex| grid.vertex(vertex).is_wall()) {
            let key = (grid.vertex(other).group, grid.vertex(other).role == Role::LeftWall);
            downward.extend(
                last_wall.insert(key, other).map(|above| (above, Tie { other, slots: [0; 2], weight: WALL_WEIGHT })),
            );
        }
        let upward = downward
            .iter()
            .map(|&(upper, tie)| (tie.other, Tie { other: upper, slots: [tie.slots[1], tie.slots[0]], ..tie }));
        let level: Vec<_> = grid.level_edges(input).map(|edge| &input.edges[edge]).collect();
        let at_ends = level.iter().flat_map(|edge| {
            let [tail, head] = edge.ends;
            let backward = if edge.least_span.is_some() { BACKWARD_COST } else { 0 };
            edge.ends.map(|end| (end, LevelTie { tail, head, passing: PASSED_WEIGHT * weight_of(edge), backward }))
        });
        let count = grid.vertices.len();
        Self {
            grid,
            sides: [Csr::group(count, upward), Csr::group(count, downward.iter().copied())],
            level: Csr::group(count, at_ends),
        }
    }
}

/// When a depth-first search finds each vertex. Only the first turn follows the order of the file.
pub fn search_order(ties: &Ties<'_>, nodes: u32, turn: u64, seed: u64) -> Vec<u32> {
    let mut random = fastrand::Rng::with_seed(seed.wrapping_add(turn));
    let (ahead, behind) =
        if turn.is_multiple_of(2) { (&ties.sides[1], &ties.sides[0]) } else { (&ties.sides[0], &ties.sides[1]) };
    let mut open: Vec<u32> = (0..nodes).rev().collect();
    if turn > 0 {
        random.shuffle(&mut open);
    }
    let follows_another = |node: u32| ties.level[node].iter().any(|tie| tie.head == node && tie.backward > 0);
    let is_lone = |node: u32| ahead[node].is_empty() && behind[node].is_empty() && ties.level[node].is_empty();
    // The last is taken first. Lone nodes come after all others, so that they part none.
    open.sort_by_key(|&node| (!is_lone(node), behind[node].is_empty() && !follows_another(node)));
    let mut found_at = vec![u32::MAX; ahead.len()];
    let mut count = 0;
    while let Some(vertex) = open.pop() {
        if found_at[vertex as usize] != u32::MAX {
            continue;
        }
        (found_at[vertex as usize], count) = (count, count + 1);
        open.extend(ties.level[vertex].iter().map(|tie| tie.head));
        open.extend(behind[vertex].iter().filter(|_| turn % 4 >= 2).map(|tie| tie.other));
        let mut next = ahead[vertex].to_vec();
        if turn > 0 {
            random.shuffle(&mut next);
        }
        next.sort_by_key(|tie| tie.slots[0]);
        open.extend(next.iter().rev().map(|tie| tie.other));
    }
    found_at
}
