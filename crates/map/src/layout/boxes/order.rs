//! The order within each row that has the fewest crossings, with each cluster's vertices between its walls.
//!
//! Each attempt starts from a search through the graph. It then *sweeps* down and up, sorting each row by where its
//! neighbours lie, and *sifts*: each vertex tries the places near its own. Clusters that share two rows lie in the same
//! order in both, so each can become a box.

use rayon::prelude::*;

use super::grid::{Role, RowGrid};
use super::input::BoxInput;
use super::ties::{BACKWARD_COST, EDGE_WEIGHT, LevelTie, SLOTS, Tie, Ties, search_order};
use graphmaps_graph::csr::Csr;
use graphmaps_graph::{Progress, Result};

/// The pairs of ties that all attempts together compare, about, and the most for one.
const EFFORT: usize = 60_000_000;
const EFFORT_OF_ONE: usize = 40_000_000;
const ATTEMPTS: [usize; 2] = [3, 96];
const SWEEPS: usize = 8;
/// After a sweep, rows are sifted at most so often, and only so often in vain.
const MOST_SIFTINGS: usize = 16;
const FRUITLESS_SIFTINGS: usize = 3;
/// A vertex is tried so many places to each side.
const SIFTING_REACH: usize = 48;
/// It goes no further once it has gained so many crossings for each of its ties.
const HOPELESS: i64 = 3;

/// The vertices of each row, and what their crossings cost, counted in crossings of two edges.
pub struct Order {
    pub rows: Vec<Vec<u32>>,
    pub cost: f64,
}

/// The result of each attempt, the best first.
pub fn find(grid: &RowGrid, input: &BoxInput<'_>, seed: u64, progress: &Progress) -> Result<Vec<Order>> {
    let ties = Ties::new(grid, input);
    // The first follows the file's order, and wins a tie.
    let mut first = Attempt::new(&ties, input, 0, seed);
    let mut results = vec![first.best(progress)?];
    if results[0].0 > 0 {
        let attempts = (EFFORT / first.work.max(1)).clamp(ATTEMPTS[0], ATTEMPTS[1]) as u64;
        let attempt = |turn: u64| Attempt::new(&ties, input, turn, seed).best(&progress.silent());
        results.extend((1..attempts).into_par_iter().map(attempt).collect::<Result<Vec<_>>>()?);
    }
    results.sort_by_key(|(cost, _)| *cost);
    Ok(results.into_iter().map(|(cost, rows)| Order { rows, cost: cost as f64 / EDGE_WEIGHT.pow(2) as f64 }).collect())
}

struct Attempt<'a> {
    ties: &'a Ties<'a>,
    rows: Vec<Vec<u32>>,
    places: Vec<i64>,
    starts_down: bool,
    random: fastrand::Rng,
    /// The pairs of ties that it has compared.
    work: usize,
}

/// A vertex, or a cluster from wall to wall, while its row is sorted.
struct Part {
    vertices: Vec<u32>,
    key: Option<f64>,
}

impl<'a> Attempt<'a> {
    fn new(ties: &'a Ties<'a>, input: &BoxInput<'_>, turn: u64, seed: u64) -> Self {
        let grid = ties.grid;
        let found_at = search_order(ties, input.nodes.len() as u32, turn, seed);
        let mut group_found_at = vec![u32::MAX; input.clusters.len()];
        for (node, &at) in input.nodes.iter().zip(&found_at) {
            for group in input.nesting.lineage(node.group) {
                group_found_at[group as usize] = group_found_at[group as usize].min(at);
            }
        }
        let key = |&vertex: &u32| {
            let own = grid.vertex(vertex);
            let mut key: Vec<i64> =
                input.nesting.lineage(own.group).map(|group| group_found_at[group as usize].into()).collect();
            key.reverse();
            key.push(match own.role {
                Role::LeftWall => -1,
                Role::RightWall => i64::MAX,
                _ => found_at[vertex as usize].into(),
            });
            key
        };
        let mut attempt = Self {
            ties,
            rows: grid.rows.clone(),
            places: vec![0; grid.vertices.len()],
            starts_down: turn.is_multiple_of(2),
            random: fastrand::Rng::with_seed(seed ^ turn),
            work: 0,
        };
        for row in 0..attempt.rows.len() {
            attempt.rows[row].sort_by_cached_key(key);
            attempt.renumber(row);
        }
        attempt
    }

    fn renumber(&mut self, row: usize) {
        for (&vertex, place) in self.rows[row].iter().zip(0..) {
            self.places[vertex as usize] = place;
        }
    }

    fn best(&mut self, progress: &Progress) -> Result<(i64, Vec<Vec<u32>>)> {
        let mut best = (self.cost(), self.rows.clone());
        for sweep in 0..SWEEPS {
            let is_down = (sweep % 2 == 0) == self.starts_down;
            let mut rows: Vec<usize> = (0..self.rows.len()).collect();
            if !is_down {
                rows.reverse();
            }
            if sweep > 0 {
                for &row in &rows[1..] {
                    self.rows[row] = self.sorted(&self.rows[row], &self.ties.sides[usize::from(!is_down)]);
                    self.renumber(row);
                }
            }
            let mut cost = self.cost();
            let mut fruitless = 0;
            for _ in 0..MOST_SIFTINGS {
                if best.0 == 0 || self.work > EFFORT_OF_ONE {
                    return Ok(best);
                }
                progress.advance(sweep as f64 / SWEEPS as f64)?;
                rows.reverse();
                for &row in &rows {
                    for vertex in self.rows[row].clone() {
                        self.sift(vertex, sweep > 1);
                    }
                }
                let before = std::mem::replace(&mut cost, self.cost());
                if cost < best.0 {
                    best = (cost, self.rows.clone());
                }
                fruitless = if cost < before { 0 } else { fruitless + 1 };
                if fruitless == FRUITLESS_SIFTINGS {
                    break;
                }
            }
        }
        Ok(best)
    }

    /// Where `tie` ends in the other row.
    fn far_end(&self, tie: &Tie) -> i64 {
        self.places[tie.other as usize] * SLOTS + tie.slots[1]
    }

    /// The mean place of the neighbours of `vertices` in the `fixed` row.
    fn mean(&self, vertices: &[u32], fixed: &Csr<Tie>) -> Option<f64> {
        let ties = || vertices.iter().flat_map(|&vertex| &fixed[vertex]);
        let weight: i64 = ties().map(|tie| tie.weight).sum();
        (weight > 0).then(|| ties().map(|tie| self.far_end(tie) * tie.weight).sum::<i64>() as f64 / weight as f64)
    }

    /// `vertices`, which lie straight inside one cluster, in the order of their neighbours in the `fixed` row.
    fn sorted(&self, mut vertices: &[u32], fixed: &Csr<Tie>) -> Vec<u32> {
        let vertex = |vertex: u32| self.ties.grid.vertex(vertex);
        let mut parts = Vec::new();
        while let Some(&first) = vertices.first() {
            let closes =
                |&other: &u32| vertex(other).role == Role::RightWall && vertex(other).group == vertex(first).group;
            let end = if vertex(first).is_wall() { vertices.iter().position(closes).unwrap_or(0) } else { 0 };
            let own = if end == 0 {
                vec![first]
            } else {
                [vec![first], self.sorted(&vertices[1..end], fixed), vec![vertices[end]]].concat()
            };
            parts.push(Part { key: self.mean(&own, fixed), vertices: own });
            vertices = &vertices[end + 1..];
        }
        // Parts without neighbours keep their places, and clusters that go on from the fixed row keep its order.
        sort_among(&mut parts, |part| part.key);
        sort_among(&mut parts, |part| self.mean(&part.vertices[..1], fixed).filter(|_| part.vertices.len() > 1));
        parts.into_iter().flat_map(|part| part.vertices).collect()
    }

    /// Moves `vertex` to the best place near its own. Moving `on_ties` leads out of dead ends.
    fn sift(&mut self, vertex: u32, on_ties: bool) {
        let own = self.ties.grid.vertex(vertex);
        if own.is_wall() {
            return;
        }
        let degree = |vertex: u32| self.ties.sides.iter().map(|side| side[vertex].len()).sum::<usize>();
        let on_ties = on_ties && degree(vertex) > 0;
        let hopeless = HOPELESS * degree(vertex) as i64 * EDGE_WEIGHT.pow(2)
            + self.ties.level[vertex].len() as i64 * BACKWARD_COST;
        let row = &self.rows[own.row];
        let start = self.places[vertex as usize] as usize;
        let mut best = (0, start);
        for (direction, entered) in [(-1, Role::RightWall), (1, Role::LeftWall)] {
            let mut change = 0;
            let mut depth = 0;
            for steps in 1..=SIFTING_REACH as isize {
                let Some((place, &other)) =
                    start.checked_add_signed(direction * steps).and_then(|at| Some((at, row.get(at)?)))
                else {
                    break;
                };
                let passed = self.ties.grid.vertex(other);
                depth += if passed.role == entered { 1 } else { -i32::from(passed.is_wall()) };
                if depth < 0 || change > hopeless {
                    break;
                }
                self.work += 1 + degree(vertex) * degree(other);
                change += direction as i64 * self.cost_of_swap(vertex, other)
                    + self.level_cost_of_passing(vertex, other, direction as i64);
                if depth == 0 && (change < best.0 || (on_ties && change == best.0 && self.random.bool())) {
                    best = (change, place);
                }
            }
        }
        let row = &mut self.rows[own.row];
        let span = start.min(best.1)..=start.max(best.1);
        if best.1 > start {
            row[span.clone()].rotate_left(1)
        } else {
            row[span.clone()].rotate_right(1)
        }
        for place in span {
            self.places[row[place] as usize] = place as i64;
        }
    }

    /// What the crossings cost more with `left` on the right of `right`.
    fn cost_of_swap(&self, left: u32, right: u32) -> i64 {
        let mut change = 0;
        for side in &self.ties.sides {
            for a in &side[left] {
                for b in &side[right] {
                    change += (self.far_end(b) - self.far_end(a)).signum() * a.weight * b.weight;
                }
            }
        }
        change
    }

    /// How much more the edges within the row cost once `vertex` moves past `other` in this `direction`.
    fn level_cost_of_passing(&self, vertex: u32, other: u32, direction: i64) -> i64 {
        let lies_ahead = |end: u32| (self.places[end as usize] - self.places[other as usize]) * direction > 0;
        let mut change = 0;
        for &LevelTie { tail, head, passing, backward } in &self.ties.level[vertex] {
            change += match if tail == vertex { head } else { tail } {
                end if end == other => backward * if tail == vertex { direction } else { -direction },
                end if lies_ahead(end) => -passing,
                _ => passing,
            };
        }
        for &LevelTie { tail, head, passing, .. } in
            self.ties.level[other].iter().filter(|tie| tie.tail != vertex && tie.head != vertex)
        {
            change += if lies_ahead(if tail == other { head } else { tail }) { passing } else { -passing };
        }
        change
    }

    fn cost(&self) -> i64 {
        let mut cost = 0;
        let mut steps = Vec::new();
        for row in &self.rows {
            steps.clear();
            for &vertex in row {
                let near_end = |tie: &Tie| self.places[vertex as usize] * SLOTS + tie.slots[0];
                steps.extend(
                    self.ties.sides[1][vertex].iter().map(|tie| (near_end(tie), self.far_end(tie), tie.weight)),
                );
                for &LevelTie { tail, head, passing, backward } in
                    self.ties.level[vertex].iter().filter(|tie| tie.tail == vertex)
                {
                    let length = self.places[head as usize] - self.places[tail as usize];
                    cost += (length.abs() - 1) * passing + if length < 0 { backward } else { 0 };
                }
            }
            steps.sort_unstable();
            cost += crossings(&mut steps);
        }
        cost
    }
}

/// Sorts the parts that have a key among the places that they hold.
fn sort_among(parts: &mut [Part], key: impl Fn(&Part) -> Option<f64>) {
    let mut keyed: Vec<(f64, usize)> =
        parts.iter().enumerate().filter_map(|(at, part)| Some((key(part)?, at))).collect();
    let places: Vec<usize> = keyed.iter().map(|&(_, at)| at).collect();
    keyed.sort_by(|a, b| a.0.total_cmp(&b.0));
    let take = |&(_, at): &(f64, usize)| Part { vertices: std::mem::take(&mut parts[at].vertices), key: parts[at].key };
    let sorted: Vec<Part> = keyed.iter().map(take).collect();
    for (at, part) in places.into_iter().zip(sorted) {
        parts[at] = part;
    }
}

/// The weighted crossings of `steps`, each an upper end, a lower end and a weight. They come sorted by the upper end,
/// and leave sorted by the lower.
fn crossings(steps: &mut [(i64, i64, i64)]) -> i64 {
    if steps.len() < 2 {
        return 0;
    }
    let (left, right) = steps.split_at_mut(steps.len() / 2);
    let mut cost = crossings(left) + crossings(right);
    let mut further_right = left.iter().map(|step| step.2).sum::<i64>();
    let mut passed = 0;
    for &(_, end, weight) in right.iter() {
        while let Some(step) = left.get(passed).filter(|step| step.1 <= end) {
            (further_right, passed) = (further_right - step.2, passed + 1);
        }
        cost += weight * further_right;
    }
    steps.sort_by_key(|step| step.1);
    cost
}
