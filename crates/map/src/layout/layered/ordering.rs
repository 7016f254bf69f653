//! The order within each row, by sweeps toward the neighbours' mean and swaps of adjacent vertices.

use rayon::prelude::*;

use graphmaps_graph::csr::Csr;
use graphmaps_graph::thresholds::THOROUGH_ORDERING_MAX_VERTICES;
use graphmaps_graph::{Progress, Result};

/// Long edges get a vertex in each row that they pass. Beyond this many, the longest go without.
const MOST_WAYPOINTS: usize = 150_000;
/// Vertices times sweeps, shared among the attempts.
const EFFORT: usize = 3_000_000;
const SWEEPS: usize = 16;

/// The nodes, then the waypoints of long edges, with links only between adjacent rows.
pub struct Ordered {
    pub rows: Vec<Vec<u32>>,
    pub above: Csr<u32>,
    pub below: Csr<u32>,
}

pub fn reduce_crossings(node_rows: &[u32], arcs: &[(u32, u32)], seed: u64, progress: &Progress) -> Result<Ordered> {
    let span = |&(tail, head): &(u32, u32)| node_rows[head as usize] - node_rows[tail as usize];
    let mut arcs = arcs.to_vec();
    arcs.sort_by_key(span);
    let mut row_of = node_rows.to_vec();
    let mut links = Vec::new();
    for arc in &arcs {
        if row_of.len() > node_rows.len() + MOST_WAYPOINTS {
            break;
        }
        let mut last = arc.0;
        for step in 1..span(arc) {
            links.push((last, row_of.len() as u32));
            last = row_of.len() as u32;
            row_of.push(node_rows[arc.0 as usize] + step);
        }
        links.push((last, arc.1));
    }
    let above = Csr::group(row_of.len(), links.iter().map(|&(upper, lower)| (lower, upper)));
    let below = Csr::group(row_of.len(), links.iter().copied());
    let attempts = (EFFORT / (SWEEPS * row_of.len())).clamp(2, 24).min(arcs.len()) as u64;
    let attempt = |attempt: u64| {
        let mut sweeper = Sweeper::new(&row_of, &above, &below, seed.wrapping_add(attempt), attempt == 0);
        sweeper.best(attempt.is_multiple_of(2), if attempt == 0 { progress.clone() } else { progress.silent() })
    };
    let results = (0..attempts).into_par_iter().map(attempt).collect::<Result<Vec<_>>>()?;
    let rows = results.into_iter().min_by_key(|(crossings, _)| *crossings).map(|(_, rows)| rows).unwrap_or_default();
    Ok(Ordered { rows, above, below })
}

struct Sweeper<'a> {
    rows: Vec<Vec<u32>>,
    position: Vec<u32>,
    above: &'a Csr<u32>,
    below: &'a Csr<u32>,
}

impl<'a> Sweeper<'a> {
    /// Starts from the order of a depth-first search, in which a tree has no crossings.
    fn new(row_of: &[u32], above: &'a Csr<u32>, below: &'a Csr<u32>, seed: u64, in_file_order: bool) -> Self {
        let mut rng = fastrand::Rng::with_seed(seed);
        let mut rows = vec![Vec::new(); row_of.iter().max().map_or(0, |&last| last as usize + 1)];
        let mut position = vec![u32::MAX; row_of.len()];
        let mut open: Vec<u32> = above.indices().rev().collect();
        if !in_file_order {
            rng.shuffle(&mut open);
        }
        open.sort_by_key(|&vertex| above[vertex].is_empty());
        while let Some(vertex) = open.pop() {
            if position[vertex as usize] == u32::MAX {
                let row: &mut Vec<u32> = &mut rows[row_of[vertex as usize] as usize];
                position[vertex as usize] = row.len() as u32;
                row.push(vertex);
                open.extend(above[vertex].iter().filter(|_| seed % 4 >= 2));
                let start = open.len();
                open.extend(below[vertex].iter().rev());
                if !in_file_order {
                    rng.shuffle(&mut open[start..]);
                }
            }
        }
        Self { rows, position, above, below }
    }

    fn best(&mut self, mut downward: bool, progress: Progress) -> Result<(u64, Vec<Vec<u32>>)> {
        let mut best = (self.crossings(), self.rows.clone());
        for sweep in 0..SWEEPS {
            progress.advance(sweep as f64 / SWEEPS as f64)?;
            if best.0 == 0 {
                break;
            }
            for step in 1..self.rows.len() {
                self.sort_row(if downward { step } else { self.rows.len() - 1 - step }, downward);
            }
            for _ in 0..if self.position.len() < THOROUGH_ORDERING_MAX_VERTICES { 6 } else { 1 } {
                for row in 0..self.rows.len() {
                    self.swap_neighbours(row, sweep % 4 >= 2);
                }
            }
            let crossings = self.crossings();
            if crossings < best.0 {
                best = (crossings, self.rows.clone());
            }
            downward = !downward;
        }
        Ok(best)
    }

    /// Vertices with no neighbour on the fixed side keep their places.
    fn sort_row(&mut self, row: usize, downward: bool) {
        let fixed = if downward { self.above } else { self.below };
        let mean = |v: u32| {
            fixed[v].iter().map(|&n| f64::from(self.position[n as usize])).sum::<f64>() / fixed[v].len() as f64
        };
        let mut movable: Vec<(f64, u32)> =
            self.rows[row].iter().filter(|&&v| !fixed[v].is_empty()).map(|&v| (mean(v), v)).collect();
        movable.sort_by(|a, b| a.0.total_cmp(&b.0));
        let slots = self.rows[row].iter_mut().zip(0..).filter(|(vertex, _)| !fixed[**vertex].is_empty());
        for ((slot, position), (_, vertex)) in slots.zip(movable) {
            *slot = vertex;
            self.position[vertex as usize] = position;
        }
    }

    /// Swapping pairs that gain nothing, `on_ties`, leads out of dead ends.
    fn swap_neighbours(&mut self, row: usize, on_ties: bool) {
        for at in 1..self.rows[row].len() {
            let (left, right) = (self.rows[row][at - 1], self.rows[row][at]);
            let mut now = 0;
            let mut swapped = 0;
            for side in [self.above, self.below].into_iter().filter(|side| side[left].len() * side[right].len() < 4096)
            {
                for (a, b) in
                    side[left].iter().flat_map(|a| side[right].iter().map(move |b| (*a as usize, *b as usize)))
                {
                    now += usize::from(self.position[a] > self.position[b]);
                    swapped += usize::from(self.position[a] < self.position[b]);
                }
            }
            if swapped < now || (on_ties && swapped == now && now > 0) {
                self.rows[row].swap(at - 1, at);
                self.position.swap(left as usize, right as usize);
            }
        }
    }

    /// Counts inversions between adjacent rows with a Fenwick tree.
    fn crossings(&self) -> u64 {
        let mut crossings = 0;
        for pair in self.rows.windows(2) {
            let size = pair[1].len();
            let mut seen = vec![0u32; size + 1];
            for &vertex in &pair[0] {
                let from_right =
                    || self.below[vertex].iter().map(|&lower| size - self.position[lower as usize] as usize);
                for end in from_right() {
                    let prefix = std::iter::successors(Some(end - 1), |&at| Some(at & at.wrapping_sub(1)))
                        .take_while(|&at| at > 0);
                    crossings += prefix.map(|at| u64::from(seen[at])).sum::<u64>();
                }
                for end in from_right() {
                    let covering = std::iter::successors(Some(end), |&at| Some(at + (at & at.wrapping_neg())));
                    for at in covering.take_while(|&at| at <= size) {
                        seen[at] += 1;
                    }
                }
            }
        }
        crossings
    }
}
