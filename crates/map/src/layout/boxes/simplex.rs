//! The network simplex method, which gives both rows and coordinates.
//!
//! It gives a whole number to each variable. A *constraint* wants its head to lie a certain length after its tail, and
//! has a cost for each unit that they are too near, and one for each that they are too far. The sum of the costs is
//! made least.
//!
//! That is the dual of finding a cheapest circulation, and is solved as one, after "Network Flows" by Ahuja, Magnanti
//! and Orlin. A constraint's *flow* is the force with which it pushes its ends apart, and its two costs bound that.
//! Constraints without slack form a spanning tree. Each *pivot* takes in one that could push or pull harder, sends flow
//! round the cycle that it closes, and drops one that has reached its bound.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::spanning_tree::SpanningTree;
use graphmaps_graph::csr::Csr;
use graphmaps_graph::{Progress, Result};

/// The variables and constraints that all pivots together may look at, which takes some seconds.
const EFFORT: usize = 1_500_000_000;
/// The cost of what must not be.
const FORBIDDEN: i64 = i64::MAX / 4;

#[derive(Clone, Copy)]
struct Constraint {
    ends: [u32; 2],
    length: i64,
    /// The costs of being too near and too far.
    push: i64,
    pull: i64,
    flow: i64,
}

impl Constraint {
    fn slack(&self, values: &[i64]) -> i64 {
        values[self.ends[1] as usize] - values[self.ends[0] as usize] - self.length
    }

    /// How much more flow can leave `variable` through it.
    fn capacity_from(&self, variable: u32) -> i64 {
        if self.ends[0] == variable { self.push - self.flow } else { self.pull + self.flow }
    }

    fn capacity_to(&self, variable: u32) -> i64 {
        self.push + self.pull - self.capacity_from(variable)
    }

    fn send_from(&mut self, variable: u32, flow: i64) {
        self.flow += if self.ends[0] == variable { flow } else { -flow };
    }
}

#[derive(Default)]
pub struct Problem {
    variables: u32,
    constraints: Vec<Constraint>,
}

impl Problem {
    pub fn with_variables(count: usize) -> Self {
        Self { variables: count as u32, constraints: Vec::new() }
    }

    pub fn add_variable(&mut self) -> u32 {
        self.variables += 1;
        self.variables - 1
    }

    /// `head` must lie at `least` so far after `tail`, and each unit more costs `weight`. These must form no cycle.
    pub fn require(&mut self, tail: u32, head: u32, least: f64, weight: i64) {
        self.prefer(tail, head, least.ceil(), [FORBIDDEN, weight]);
    }

    /// `head` should lie `length` after `tail`. The `costs` are for each unit less and each unit more.
    pub fn prefer(&mut self, tail: u32, head: u32, length: f64, costs: [i64; 2]) {
        let [push, pull] = costs;
        if tail != head {
            self.constraints.push(Constraint {
                ends: [tail, head],
                length: length.round() as i64,
                push,
                pull,
                flow: 0,
            });
        }
    }

    /// The pairs of variables that a constraint joins.
    pub fn pairs(&self) -> impl Iterator<Item = (u32, u32)> {
        self.constraints.iter().map(|constraint| (constraint.ends[0], constraint.ends[1]))
    }

    /// With an `anchor`, what can move at no cost while that stays goes to the middle of its room.
    pub fn solve(&self, anchor: Option<u32>, progress: &Progress) -> Result<Vec<i64>> {
        let mut values = vec![0; self.variables as usize + 1];
        self.meet_requirements(&mut values);
        let mut solver = Solver::new(self, values);
        let mut is_optimal = false;
        while solver.work < EFFORT && !is_optimal {
            progress.check()?;
            is_optimal = solver.next_to_enter().map(|entering| solver.pivot(entering)).is_none();
        }
        let Solver { constraints, mut values, .. } = solver;
        values.pop();
        match anchor {
            _ if !is_optimal => self.meet_requirements(&mut values),
            Some(anchor) => center(&constraints[..self.constraints.len()], &mut values, anchor),
            None => {}
        }
        Ok(values)
    }

    /// Raises `values` no more than it takes.
    fn meet_requirements(&self, values: &mut [i64]) {
        let required = self.constraints.iter().filter(|constraint| constraint.push == FORBIDDEN);
        let heads = Csr::group(values.len(), required.map(|found| (found.ends[0], (found.ends[1], found.length))));
        let mut waits_for = vec![0; values.len()];
        for &(head, _) in &heads.items {
            waits_for[head as usize] += 1;
        }
        let mut ready: Vec<u32> = heads.indices().filter(|&variable| waits_for[variable as usize] == 0).collect();
        while let Some(tail) = ready.pop() {
            for &(head, length) in &heads[tail] {
                values[head as usize] = values[head as usize].max(values[tail as usize] + length);
                waits_for[head as usize] -= 1;
                if waits_for[head as usize] == 0 {
                    ready.push(head);
                }
            }
        }
        debug_assert!(waits_for.iter().all(|&count| count == 0), "the requirements form a cycle");
    }
}

/// The tree's root is an extra variable, the last. At first all others hang from it by constraints that carry nothing.
struct Solver {
    /// Those of the problem, then those to the root.
    constraints: Vec<Constraint>,
    own_count: usize,
    values: Vec<i64>,
    tree: SpanningTree,
    cursor: usize,
    work: usize,
}

impl Solver {
    fn new(problem: &Problem, values: Vec<i64>) -> Self {
        let root = problem.variables;
        let own_count = problem.constraints.len();
        let to_root = |variable| Constraint { ends: [variable, root], length: 0, push: FORBIDDEN, pull: 0, flow: 0 };
        Self {
            constraints: problem.constraints.iter().copied().chain((0..root).map(to_root)).collect(),
            tree: SpanningTree::star(root, own_count as u32),
            own_count,
            values,
            cursor: 0,
            work: 0,
        }
    }

    /// The constraint that is furthest from its length and could do more about it, in the next block that has any.
    fn next_to_enter(&mut self) -> Option<usize> {
        let block = (self.own_count.isqrt() / 2).max(16);
        let mut seen = 0;
        while seen < self.own_count {
            let numbers = self.cursor..(self.cursor + block).min(self.own_count);
            self.cursor = numbers.end % self.own_count;
            seen += numbers.len();
            self.work += numbers.len();
            let mut best = (0, 0);
            for (constraint, number) in self.constraints[numbers.clone()].iter().zip(numbers) {
                let slack = constraint.slack(&self.values);
                let bound = if slack < 0 { constraint.push } else { -constraint.pull };
                if slack.abs() > best.0 && constraint.flow != bound {
                    best = (slack.abs(), number);
                }
            }
            if best.0 > 0 {
                return Some(best.1);
            }
        }
        None
    }

    fn pivot(&mut self, entering: usize) {
        let constraint = self.constraints[entering];
        let slack = constraint.slack(&self.values);
        let [tail, head] = constraint.ends;
        // Flow goes down the tree to `from`, across to `to`, and up again.
        let (from, to) = if slack < 0 { (tail, head) } else { (head, tail) };
        let top = self.tree.common_ancestor(from, to);
        let mut flow = constraint.capacity_from(from);
        // Of those that are equally full, the last on that way leaves. Pivots then never repeat themselves.
        let mut leaving = None;
        for (variable, link) in self.tree.path(from, top) {
            let capacity = self.constraints[link].capacity_to(variable);
            if capacity < flow {
                (flow, leaving) = (capacity, Some((variable, from, to)));
            }
            self.work += 1;
        }
        for (variable, link) in self.tree.path(to, top) {
            let capacity = self.constraints[link].capacity_from(variable);
            if capacity <= flow {
                (flow, leaving) = (capacity, Some((variable, to, from)));
            }
            self.work += 1;
        }
        if flow > 0 {
            self.constraints[entering].send_from(from, flow);
            for (end, flow) in [(from, -flow), (to, flow)] {
                for (variable, link) in self.tree.path(end, top) {
                    self.constraints[link].send_from(variable, flow);
                }
            }
        }
        let Some((cut, inner, outer)) = leaving else { return };
        let step = if inner == tail { slack } else { -slack };
        self.work += self.tree.shift(cut, step, &mut self.values);
        self.tree.reattach(cut, [inner, outer], top, entering as u32);
    }
}

/// The optimal `values` with the `anchor` where it is have a least and a greatest. This takes the mean of those.
fn center(constraints: &[Constraint], values: &mut [i64], anchor: u32) {
    // Unless its flow is at a bound, a constraint's slack must keep its sign. Each entry says that the second variable
    // can gain only so much on the first.
    let limits = constraints.iter().flat_map(|constraint| {
        let [tail, head] = constraint.ends;
        let slack = constraint.slack(values);
        let not_nearer = (constraint.flow < constraint.push).then_some((head, tail, slack));
        let not_further = (constraint.flow > -constraint.pull).then_some((tail, head, -slack));
        not_nearer.into_iter().chain(not_further)
    });
    let rising = Csr::group(values.len(), limits.clone().map(|(first, second, room)| (first, (second, room))));
    let falling = Csr::group(values.len(), limits.map(|(first, second, room)| (second, (first, room))));
    let [rises, falls] = [rising, falling].map(|steps| distances(&steps, anchor));
    for (value, (rise, fall)) in values.iter_mut().zip(rises.into_iter().zip(falls)) {
        *value += rise.zip(fall).map_or(0, |(rise, fall)| (rise - fall).div_euclid(2));
    }
}

/// By Dijkstra's method.
fn distances(steps: &Csr<(u32, i64)>, start: u32) -> Vec<Option<i64>> {
    let mut found = vec![None; steps.len()];
    let mut open = BinaryHeap::from([Reverse((0, start))]);
    while let Some(Reverse((distance, variable))) = open.pop() {
        if found[variable as usize].is_none() {
            found[variable as usize] = Some(distance);
            let onward = steps[variable].iter().filter(|&&(next, _)| found[next as usize].is_none());
            open.extend(onward.map(|&(next, length)| Reverse((distance + length, next))));
        }
    }
    found
}

#[cfg(test)]
mod tests {
    use super::*;

    fn cost(problem: &Problem, values: &[i64]) -> i128 {
        let of = |constraint: &Constraint| match i128::from(constraint.slack(values)) {
            slack if slack < 0 => -slack * i128::from(constraint.push),
            slack => slack * i128::from(constraint.pull),
        };
        problem.constraints.iter().map(of).sum()
    }

    #[test]
    fn it_is_as_good_as_trying_everything() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..200 {
            let mut problem = Problem::with_variables(5);
            // These keep every variable within reach of the anchor.
            for variable in 1..5 {
                problem.require(0, variable, 0.0, 1);
            }
            for _ in 0..random.usize(1..9) {
                let tail = random.u32(0..4);
                problem.require(tail, random.u32(tail + 1..5), random.i32(0..2).into(), random.i64(0..4));
                let costs = [random.i64(0..4), random.i64(0..4)];
                problem.prefer(random.u32(0..5), random.u32(0..5), random.i32(-1..2).into(), costs);
            }
            let tried = (0..5i64.pow(5)).map(|code| cost(&problem, &[0, 1, 2, 3, 4].map(|at| code / 5i64.pow(at) % 5)));
            let best = tried.min().unwrap();
            for anchor in [None, Some(0)] {
                assert_eq!(cost(&problem, &problem.solve(anchor, &Progress::default()).unwrap()), best);
            }
        }
    }

    #[test]
    fn what_is_pulled_equally_both_ways_goes_to_the_middle() {
        let mut problem = Problem::with_variables(3);
        problem.require(0, 1, 100.0, 5);
        problem.prefer(0, 2, 0.0, [1, 1]);
        problem.prefer(1, 2, 0.0, [1, 1]);
        let values = problem.solve(Some(0), &Progress::default()).unwrap();
        assert_eq!([values[1] - values[0], values[2] - values[0]], [100, 50]);
    }
}
