//! The first step of [Leiden's method](super::leiden) for a large graph: moving nodes between groups on all threads.
//!
//! A *run* is some nodes that follow each other, and so are quick to read. The runs of one batch look for their moves
//! at once, each blind to those of the others. The moves are then made in order, if they still gain. Runs and batches
//! do not depend on the thread count, so neither do the groups.

use std::ops::Range;
use std::sync::Mutex;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use prefetch_index::prefetch_index;
use rayon::prelude::*;

use super::leiden::{Aggregated, Move, VISITS_PER_NODE};
use super::partition::Partition;
use crate::graph::Tally;
use crate::tasks::InTasks;
use crate::{Progress, Result};

/// A run has about this many nodes and ends of links together.
const RUN_SIZE: usize = 1024;
/// So a node is blind to the move of about one neighbour in this many.
const BATCHES: usize = 64;
/// Each sweep visits fewer nodes than the one before. After this many, few are left.
const MOST_SWEEPS: usize = 12;

pub fn move_nodes(
    level: &Aggregated<'_>,
    group_of: Vec<u32>,
    rng: &mut fastrand::Rng,
    progress: &Progress,
) -> Result<Partition> {
    let nodes = level.graph.len();
    let start = Partition { group_of, count: nodes };
    let mut sweeper = Sweeper {
        level,
        group_strengths: start.sums(&level.strengths),
        group_of: start.group_of,
        is_due: (0..nodes).map(|_| AtomicBool::new(true)).collect(),
        tallies: Mutex::default(),
    };
    let mut runs = level.graph.runs(RUN_SIZE);
    let mut visits = 0;
    for _ in 0..MOST_SWEEPS {
        let due = sweeper.is_due.iter().filter(|is_due| is_due.load(Relaxed)).count();
        if due == 0 || visits >= VISITS_PER_NODE * nodes {
            break;
        }
        visits += due;
        rng.shuffle(&mut runs);
        for batch in runs.chunks(runs.len().div_ceil(BATCHES)) {
            progress.check()?;
            sweeper.sweep(batch, rng.u64(..));
        }
    }
    Ok(Partition::from_labels(sweeper.group_of))
}

struct Sweeper<'a> {
    level: &'a Aggregated<'a>,
    group_of: Vec<u32>,
    group_strengths: Vec<f64>,
    /// Whether a node is to be visited, which it is again when a neighbour has moved.
    is_due: Vec<AtomicBool>,
    /// Those that no thread is using. Each is as large as the graph, so none is made twice.
    tallies: Mutex<Vec<Tally>>,
}

impl Sweeper<'_> {
    fn sweep(&mut self, batch: &[Range<u32>], seed: u64) {
        let mut moves: Vec<Vec<Move>> =
            batch.par_iter().in_tasks_of(1).map(|run| self.wishes(run.clone(), seed)).collect();
        for moves in &mut moves {
            moves.retain(|wish| self.make_if_it_gains(wish));
        }
        moves.par_iter().flatten_iter().for_each(|done| {
            for &(other, _) in &self.level.graph[done.node] {
                if self.group_of[other as usize] != done.to {
                    self.is_due[other as usize].store(true, Relaxed);
                }
            }
        });
    }

    /// The best moves of the nodes of `run` that are due, each of which knows of those before it.
    fn wishes(&self, run: Range<u32>, seed: u64) -> Vec<Move> {
        let mut due: Vec<u32> = run.clone().filter(|&node| self.is_due[node as usize].load(Relaxed)).collect();
        fastrand::Rng::with_seed(seed ^ u64::from(run.start)).shuffle(&mut due);
        let spare = self.tallies.lock().ok().and_then(|mut tallies| tallies.pop());
        let mut tally = spare.unwrap_or_else(|| Tally::new(self.group_of.len()));
        let mut own_groups = self.group_of[run.start as usize..run.end as usize].to_vec();
        let mut wishes = Vec::new();
        for &node in &due {
            self.level.graph.prefetch_neighbours(node, &self.group_of);
        }
        for &(other, _) in due.iter().flat_map(|&node| &self.level.graph[node]) {
            tally.prefetch(self.group_of[other as usize]);
            prefetch_index(&self.group_strengths, self.group_of[other as usize] as usize);
        }
        for node in due {
            self.is_due[node as usize].store(false, Relaxed);
            for &(other, weight) in &self.level.graph[node] {
                let in_run = own_groups.get(other.wrapping_sub(run.start) as usize);
                tally.add(*in_run.unwrap_or(&self.group_of[other as usize]), weight);
            }
            if let Some(wish) =
                self.level.best_move(node, self.group_of[node as usize], &mut tally, &self.group_strengths)
            {
                own_groups[(node - run.start) as usize] = wish.to;
                wishes.push(wish);
            }
        }
        if let Ok(mut tallies) = self.tallies.lock() {
            tallies.push(tally);
        }
        wishes
    }

    /// Others may have filled the group since, or left it empty.
    fn make_if_it_gains(&mut self, wish: &Move) -> bool {
        let node = wish.node as usize;
        let strength = self.level.strengths[wish.node as usize];
        let (from, to) = (self.group_of[node] as usize, wish.to as usize);
        let staying = self.level.gain_of_staying(wish.weight_before, strength, self.group_strengths[from]);
        let moving = self.level.gain(wish.weight.into(), strength, self.group_strengths[to]);
        if moving <= staying || self.group_strengths[to] <= 0.0 {
            self.is_due[node].store(true, Relaxed);
            return false;
        }
        self.group_strengths[from] -= strength;
        self.group_strengths[to] += strength;
        self.group_of[node] = wish.to;
        true
    }
}
