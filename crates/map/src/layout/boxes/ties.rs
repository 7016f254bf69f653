//! What joins the vertices of a grid, weighted by what its crossings cost.

use super::grid::{Role, RowGrid};
use super::input::{BoxInput, InputEdge};
use super::precedence;
use graphmaps_graph::analysis::places_in;
use graphmaps_graph::csr::Csr;

/// A crossing costs the product of two weights. An edge through a wall is less bad than one through another edge.
pub const EDGE_WEIGHT: i32 = 6;
const WALL_WEIGHT: i32 = 1;
const INVISIBLE_WEIGHT: i32 = 1;
/// An edge within a row passes a vertex as if it crossed so much weight.
const PASSED_WEIGHT: i32 = 3;
/// Of breaking an order that the file asks for. No crossings outweigh it.
const BACKWARD_COST: i64 = 1 << 24;
/// A place in a row is split into so many for the ports of its node.
const SLOTS: i32 = 512;

/// One step of an edge or a wall, as seen from one of its vertices.
#[derive(Clone, Copy, Default)]
pub struct Tie {
    pub other: u32,
    /// At the own vertex and at the other.
    slots: [i16; 2],
    pub weight: i32,
}

impl Tie {
    /// Where it ends in the other row.
    pub fn far_end(&self, places: &[u32]) -> i32 {
        places[self.other as usize] as i32 * SLOTS + i32::from(self.slots[1])
    }
}

/// An edge within a row, which has a cost for each vertex that it passes, or a [`precedence`], which has one for
/// pointing to the left.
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
    /// At each vertex, its ties within its row.
    pub level: Csr<LevelTie>,
}

fn weight_of(edge: &InputEdge) -> i32 {
    if edge.is_visible { EDGE_WEIGHT } else { INVISIBLE_WEIGHT }
}

impl<'a> Ties<'a> {
    pub fn new(grid: &'a RowGrid, input: &BoxInput<'_>) -> Self {
        let mut downward: Vec<(u32, Tie)> = Vec::new();
        for (chain, edge) in grid.chains.iter().zip(&input.edges) {
            let slot = |vertex: u32, end: usize| match grid.vertex(vertex) {
                node if node.role == Role::Node => {
                    // A lane lies beyond its node, but must not pass for the next place.
                    let share = (edge.offset(end) / (node.reach[0] + node.reach[1]) * 0.6).clamp(-0.49, 0.49);
                    (share * f64::from(SLOTS)) as i16
                }
                _ => 0,
            };
            let weight = weight_of(edge);
            let tie =
                |pair: &[u32]| (pair[0], Tie { other: pair[1], slots: [slot(pair[0], 0), slot(pair[1], 1)], weight });
            downward.extend(chain.windows(2).map(tie));
        }
        let of_wall = |[upper, other]: [u32; 2]| (upper, Tie { other, slots: [0; 2], weight: WALL_WEIGHT });
        downward.extend(grid.wall_steps().map(of_wall));
        let upward = downward
            .iter()
            .map(|&(upper, tie)| (tie.other, Tie { other: upper, slots: [tie.slots[1], tie.slots[0]], ..tie }));
        let of_edges = grid.level_edges(input).map(|edge| &input.edges[edge]).map(|edge| {
            let [tail, head] = edge.ends;
            LevelTie { tail, head, passing: (PASSED_WEIGHT * weight_of(edge)).into(), backward: 0 }
        });
        let of_precedence = |(tail, head)| LevelTie { tail, head, passing: 0, backward: BACKWARD_COST };
        let level: Vec<_> = of_edges.chain(precedence::pairs(grid, input).into_iter().map(of_precedence)).collect();
        let at_ends = level.iter().flat_map(|&tie| [(tie.tail, tie), (tie.head, tie)]);
        let count = grid.vertices.len();
        Self {
            grid,
            sides: [Csr::group(count, upward), Csr::group(count, downward.iter().copied())],
            level: Csr::group(count, at_ends),
        }
    }

    /// Of all crossings, with the vertices in these `rows` and `places`.
    pub fn cost(&self, rows: &[Vec<u32>], places: &[u32]) -> i64 {
        rows.iter().map(|row| self.cost_of_row(row, [places; 2])).sum()
    }

    /// Of the crossings within `row` and just below it. `places` are those in it, and those in the row below.
    pub fn cost_of_row(&self, row: &[u32], places: [&[u32]; 2]) -> i64 {
        let mut cost = 0;
        let mut steps = Vec::with_capacity(2 * row.len());
        for &vertex in row {
            let first = steps.len();
            steps.extend(self.sides[1][vertex].iter().map(|tie| (tie.slots[0], tie.far_end(places[1]), tie.weight)));
            steps[first..].sort_unstable();
            for tie in self.level[vertex].iter().filter(|tie| tie.tail == vertex) {
                let length = i64::from(places[0][tie.head as usize]) - i64::from(places[0][tie.tail as usize]);
                cost += (length.abs() - 1) * tie.passing + if length < 0 { tie.backward } else { 0 };
            }
        }
        cost + crossings(&mut steps)
    }

    /// Whether the walls of `row` that go on lie in the same order among these `places` below.
    pub fn keeps_walls_apart(&self, row: &[u32], places: &[u32]) -> bool {
        let walls = row.iter().filter(|&&vertex| self.grid.vertex(vertex).is_wall());
        walls.flat_map(|&wall| &self.sides[1][wall]).map(|tie| places[tie.other as usize]).is_sorted()
    }
}

/// The weighted crossings of `steps`, each a slot, a lower end and a weight. They come sorted by their upper ends, and
/// leave sorted by the lower.
fn crossings(steps: &mut [(i16, i32, i32)]) -> i64 {
    if steps.is_sorted_by_key(|step| step.1) {
        return 0;
    }
    let (left, right) = steps.split_at_mut(steps.len() / 2);
    let mut cost = crossings(left) + crossings(right);
    let mut further_right: i64 = left.iter().map(|step| i64::from(step.2)).sum();
    let mut passed = 0;
    for &(_, end, weight) in right.iter() {
        while let Some(step) = left.get(passed).filter(|step| step.1 <= end) {
            further_right -= i64::from(step.2);
            passed += 1;
        }
        cost += i64::from(weight) * further_right;
    }
    steps.sort_by_key(|step| step.1);
    cost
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
        // A waypoint is left to be found along its edge.
        open.extend(ties.level[vertex].iter().map(|tie| tie.head).filter(|&head| head < nodes));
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

/// Each vertex's place in the order of an earlier layout. A new one lies where the other end of its edge did, and ties
/// are broken by `found_at`.
pub fn former_order(grid: &RowGrid, input: &BoxInput<'_>, found_at: &[u32]) -> Vec<u32> {
    let mut xs: Vec<Option<f64>> = input.nodes.iter().map(|node| node.former_x).collect();
    xs.resize(grid.vertices.len(), None);
    for (edge, chain) in input.edges.iter().zip(&grid.chains) {
        let [upper, lower] = edge.ends.map(|end| xs[end as usize]);
        let Some((upper, lower)) = upper.or(lower).zip(lower.or(upper)) else { continue };
        for (step, &vertex) in chain.iter().enumerate() {
            xs[vertex as usize].get_or_insert(upper + (lower - upper) * step as f64 / (chain.len() - 1) as f64);
        }
    }
    let mut order: Vec<u32> = (0..xs.len() as u32).collect();
    order
        .sort_by_key(|&vertex| (xs[vertex as usize].map_or(i64::MAX, |x| x.round() as i64), found_at[vertex as usize]));
    places_in(&order)
}
