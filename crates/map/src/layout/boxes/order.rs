//! The order within each row that has the fewest crossings, with each cluster's vertices between its walls.
//!
//! Each attempt starts from a search through the graph. It then *sweeps* down and up, sorting each row by where its
//! neighbours lie, [sifts](super::sifting) the rows, and [splices](super::splicing) in what is better. Clusters that
//! share two rows lie in the same order in both, so each can become a box.

use std::ops::Range;

use rayon::prelude::*;

use super::grid::{Role, RowGrid};
use super::input::BoxInput;
use super::precedence;
use super::sifting::Sifter;
use super::splicing::{Arrangement, splice};
use super::ties::{EDGE_WEIGHT, Tie, Ties, former_order, search_order};
use graphmaps_graph::csr::Csr;
use graphmaps_graph::{Progress, Result};

/// The ties that sifting may look at: in all attempts together, about, and in one.
const EFFORT: usize = 10_000_000;
const EFFORT_OF_ONE: usize = 400_000_000;
const ATTEMPTS: [usize; 2] = [2, 32];
const SWEEPS: usize = 12;
/// Rows are sifted at most so often after each sweep, so often at the end, and only so often in vain.
const SIFTINGS: usize = 4;
const LAST_SIFTINGS: usize = 24;
const FRUITLESS_SIFTINGS: usize = 3;
/// A sifting is in vain unless it removes one in so many crossings.
const LEAST_GAIN: i64 = 1000;
/// After its first sweep, an attempt does not get down to less than one in so many of its crossings.
const HOPELESS: f64 = 3.0;

/// The vertices of each row, and what their crossings cost, counted in crossings of two edges.
pub struct Order {
    pub rows: Vec<Vec<u32>>,
    pub cost: f64,
}

/// The result of each attempt, the best first. They give up early if they are far from `most_crossings`.
pub fn find(
    grid: &RowGrid,
    input: &BoxInput<'_>,
    most_crossings: f64,
    seed: u64,
    progress: &Progress,
) -> Result<Vec<Order>> {
    let ties = Ties::new(grid, input);
    let attempt = |turn: usize| {
        let mut attempt = Attempt::new(&ties, input, turn as u64, seed);
        let progress = if turn == 0 { progress.clone() } else { progress.silent() };
        Ok((attempt.best(HOPELESS * most_crossings, &progress)?, attempt.sifter.work))
    };
    // The first follows the file's order, and wins a draw.
    let mut results: Vec<(Order, usize)> = (0..ATTEMPTS[0]).into_par_iter().map(attempt).collect::<Result<_>>()?;
    if results.iter().all(|(order, _)| order.cost > 0.0) {
        let attempts = (EFFORT / results[0].1.max(1)).min(ATTEMPTS[1]);
        results.extend((ATTEMPTS[0]..attempts).into_par_iter().map(attempt).collect::<Result<Vec<_>>>()?);
    }
    let mut orders: Vec<Order> = results.into_iter().map(|(order, _)| order).collect();
    orders.sort_by(|a, b| a.cost.total_cmp(&b.cost));
    Ok(orders)
}

struct Attempt<'a> {
    ties: &'a Ties<'a>,
    now: Arrangement,
    starts_down: bool,
    sifter: Sifter<'a>,
}

/// A vertex, or a cluster from wall to wall, while its row is sorted.
#[derive(Clone)]
struct Part {
    places: Range<usize>,
    /// The mean place of its neighbours in the fixed row and, for a cluster, where its left wall lies there.
    keys: [Option<f64>; 2],
}

impl<'a> Attempt<'a> {
    fn new(ties: &'a Ties<'a>, input: &BoxInput<'_>, turn: u64, seed: u64) -> Self {
        let grid = ties.grid;
        let mut found_at = search_order(ties, input.nodes.len() as u32, turn, seed);
        if turn.is_multiple_of(2) && input.nodes.iter().any(|node| node.former_x.is_some()) {
            found_at = former_order(grid, input, &found_at);
        }
        let mut group_found_at = vec![u32::MAX; input.clusters.len()];
        for (node, &at) in input.nodes.iter().zip(&found_at) {
            for group in input.nesting.lineage(node.group) {
                group_found_at[group as usize] = group_found_at[group as usize].min(at);
            }
        }
        let key = |&vertex: &u32| {
            let own = grid.vertex(vertex);
            let mut key: smallvec::SmallVec<[i64; 4]> =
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
            now: Arrangement { rows: grid.rows.clone(), places: vec![0; grid.vertices.len()] },
            starts_down: turn.is_multiple_of(2),
            sifter: Sifter::new(ties, seed ^ turn),
        };
        for row in 0..attempt.now.rows.len() {
            attempt.now.rows[row].sort_by_cached_key(key);
            attempt.renumber(row);
        }
        attempt
    }

    fn renumber(&mut self, row: usize) {
        for (&vertex, place) in self.now.rows[row].iter().zip(0..) {
            self.now.places[vertex as usize] = place;
        }
        if !self.ties.level.items.is_empty() {
            precedence::restore(&mut self.now.rows[row], &mut self.now.places, self.ties);
        }
    }

    fn best(&mut self, hopeless: f64, progress: &Progress) -> Result<Order> {
        let mut best = self.now.clone();
        let mut least = self.cost();
        for sweep in 0..SWEEPS {
            if least == 0 || self.sifter.work > EFFORT_OF_ONE || (sweep > 1 && in_crossings(least) > hopeless) {
                break;
            }
            progress.advance(sweep as f64 / SWEEPS as f64)?;
            let is_down = (sweep % 2 == 0) == self.starts_down;
            let mut rows: Vec<usize> = (0..self.now.rows.len()).collect();
            if !is_down {
                rows.reverse();
            }
            if sweep > 0 {
                for &row in &rows[1..] {
                    self.sort(row, &self.ties.sides[usize::from(!is_down)]);
                }
            }
            self.sift(rows, sweep > 1, SIFTINGS, progress)?;
            least = splice(&mut best, &self.now, self.ties);
        }
        if least > 0 {
            self.now = best;
            least = self.sift((0..self.now.rows.len()).collect(), true, LAST_SIFTINGS, progress)?;
            best = self.now.clone();
        }
        Ok(Order { rows: best.rows, cost: in_crossings(least) })
    }

    /// Goes back and forth through `rows` until that gains nothing, and returns the cost that is left.
    fn sift(&mut self, mut rows: Vec<usize>, on_draws: bool, most: usize, progress: &Progress) -> Result<i64> {
        let mut cost = self.cost();
        let mut fruitless = 0;
        for _ in 0..most {
            if cost == 0 || fruitless == FRUITLESS_SIFTINGS || self.sifter.work > EFFORT_OF_ONE {
                break;
            }
            progress.check()?;
            rows.reverse();
            let sift = |&row: &usize| self.sifter.sift(&mut self.now.rows[row], &mut self.now.places, on_draws);
            let gain: i64 = rows.iter().map(sift).sum();
            cost -= gain;
            fruitless = if gain * LEAST_GAIN > cost { 0 } else { fruitless + 1 };
        }
        debug_assert_eq!(cost, self.cost(), "sifting has miscounted");
        Ok(cost)
    }

    fn cost(&self) -> i64 {
        self.ties.cost(&self.now.rows, &self.now.places)
    }

    /// Puts `row` in the order of its neighbours in the `fixed` row.
    fn sort(&mut self, row: usize, fixed: &Csr<Tie>) {
        let mut vertices = std::mem::take(&mut self.now.rows[row]);
        self.sort_inside_cluster(&mut vertices, fixed);
        self.now.rows[row] = vertices;
        self.renumber(row);
    }

    fn sort_inside_cluster(&self, vertices: &mut [u32], fixed: &Csr<Tie>) {
        let vertex = |vertex: u32| self.ties.grid.vertex(vertex);
        let mut parts = Vec::with_capacity(vertices.len());
        let mut start = 0;
        while let Some(first) = vertices.get(start).map(|&first| vertex(first)) {
            let mut last = start;
            let mut wall = None;
            if first.is_wall() {
                let closes = |&other: &u32| vertex(other).role == Role::RightWall && vertex(other).group == first.group;
                last += vertices[start..].iter().position(closes).unwrap_or(0);
                self.sort_inside_cluster(&mut vertices[start + 1..last], fixed);
                wall = self.mean(&vertices[start..=start], fixed);
            }
            parts.push(Part { places: start..last + 1, keys: [self.mean(&vertices[start..=last], fixed), wall] });
            start = last + 1;
        }
        // Parts without neighbours keep their places, and clusters that go on from the fixed row keep its order.
        for key in 0..2 {
            sort_among(&mut parts, key);
        }
        let sorted: Vec<u32> = parts.into_iter().flat_map(|part| &vertices[part.places]).copied().collect();
        vertices.copy_from_slice(&sorted);
    }

    /// The mean place of the neighbours of `vertices` in the `fixed` row.
    fn mean(&self, vertices: &[u32], fixed: &Csr<Tie>) -> Option<f64> {
        let mut sum = 0;
        let mut weight = 0;
        for tie in vertices.iter().flat_map(|&vertex| &fixed[vertex]) {
            sum += i64::from(tie.far_end(&self.now.places)) * i64::from(tie.weight);
            weight += i64::from(tie.weight);
        }
        (weight > 0).then(|| sum as f64 / weight as f64)
    }
}

fn in_crossings(cost: i64) -> f64 {
    cost as f64 / f64::from(EDGE_WEIGHT.pow(2))
}

/// Sorts the parts that have this `key` among the places that they hold.
fn sort_among(parts: &mut [Part], key: usize) {
    let mut keyed: Vec<(f64, Part)> = parts.iter().filter_map(|part| Some((part.keys[key]?, part.clone()))).collect();
    keyed.sort_by(|a, b| a.0.total_cmp(&b.0));
    for (place, (_, part)) in parts.iter_mut().filter(|part| part.keys[key].is_some()).zip(keyed) {
        *place = part;
    }
}
