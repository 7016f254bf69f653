//! The network simplex method, as "A Technique for Drawing Directed Graphs" by Gansner, Koutsofios, North and Vo uses
//! it for both rows and coordinates.
//!
//! It gives a whole number to each variable, such that each *constraint*'s head lies at least so far after its tail,
//! and the sum of those distances, each times its weight, is least. Constraints without slack form a spanning tree.
//! Each *pivot* moves a subtree that gains by it, until another constraint stops it and takes over in the tree.

use graphmaps_graph::csr::Csr;
use graphmaps_graph::{Progress, Result};

/// The variables and constraints that all pivots together may look at. Every step is a valid answer, so it may stop
/// early.
const EFFORT: usize = 150_000_000;
/// A pivot takes the best of so many subtrees that would gain.
const CHOICES: usize = 30;

#[derive(Clone, Copy)]
struct Constraint {
    ends: [u32; 2],
    least: i64,
    weight: i64,
}

/// The constraints must form no cycle.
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

    pub fn require(&mut self, tail: u32, head: u32, least: f64, weight: i64) {
        self.constraints.push(Constraint { ends: [tail, head], least: least.ceil() as i64, weight });
    }

    /// The pairs of variables that a constraint joins.
    pub fn pairs(&self) -> impl Iterator<Item = (u32, u32)> {
        self.constraints.iter().map(|constraint| (constraint.ends[0], constraint.ends[1]))
    }

    /// With `centers`, what can move at no cost goes to the middle of its room.
    pub fn solve(&self, centers: bool, progress: &Progress) -> Result<Vec<i64>> {
        let mut tree = Tree::new(self);
        while let Some(variable) = tree.next_to_gain().filter(|_| tree.work < EFFORT) {
            progress.check()?;
            tree.pivot(variable);
        }
        if centers {
            tree.center();
        }
        tree.values.pop();
        Ok(tree.values)
    }
}

/// Its root is an extra variable, the last, which comes before all others at no cost.
struct Tree {
    constraints: Vec<Constraint>,
    /// The constraints at each variable.
    at: Csr<u32>,
    values: Vec<i64>,
    /// The constraint that leads to each variable's parent.
    upward: Vec<u32>,
    children: Vec<Vec<u32>>,
    /// What each subtree gains by growing by one, and how many variables it has.
    pulls: Vec<i64>,
    sizes: Vec<i64>,
    /// The variables that move in a pivot, and a mark on each.
    moving: Vec<u32>,
    is_moving: Vec<bool>,
    cursor: u32,
    work: usize,
}

impl Tree {
    /// Starts with each variable as early as it can be.
    fn new(problem: &Problem) -> Self {
        let root = problem.variables;
        let count = problem.variables as usize + 1;
        let from_root = (0..root).map(|variable| Constraint { ends: [root, variable], least: 0, weight: 0 });
        let constraints: Vec<Constraint> = from_root.chain(problem.constraints.iter().copied()).collect();
        let ends =
            constraints.iter().zip(0..).flat_map(|(constraint, number)| constraint.ends.map(|end| (end, number)));
        let mut tree = Self {
            at: Csr::group(count, ends),
            values: vec![0; count],
            upward: (0..=root).collect(),
            children: vec![Vec::new(); count],
            pulls: vec![0; count],
            sizes: vec![1; count],
            moving: Vec::new(),
            is_moving: vec![false; count],
            cursor: 0,
            work: 0,
            constraints,
        };
        let mut waits_for = vec![0; count];
        for &Constraint { ends: [tail, head], weight, .. } in &tree.constraints {
            waits_for[head as usize] += 1;
            tree.pulls[tail as usize] += weight;
            tree.pulls[head as usize] -= weight;
        }
        let mut order = vec![root];
        let mut done = 0;
        while let Some(&tail) = order.get(done) {
            done += 1;
            for &number in tree.at[tail].iter().filter(|&&number| tree.constraints[number as usize].ends[0] == tail) {
                let Constraint { ends: [_, head], least, .. } = tree.constraints[number as usize];
                if tree.values[tail as usize] + least >= tree.values[head as usize] {
                    (tree.values[head as usize], tree.upward[head as usize]) =
                        (tree.values[tail as usize] + least, number);
                }
                waits_for[head as usize] -= 1;
                if waits_for[head as usize] == 0 {
                    order.push(head);
                }
            }
        }
        debug_assert_eq!(order.len(), count, "the constraints form a cycle");
        for &variable in order[1..].iter().rev() {
            let parent = tree.parent(variable) as usize;
            tree.children[parent].push(variable);
            tree.pulls[parent] += tree.pulls[variable as usize];
            tree.sizes[parent] += tree.sizes[variable as usize];
        }
        tree
    }

    fn root(&self) -> u32 {
        self.values.len() as u32 - 1
    }

    fn parent(&self, variable: u32) -> u32 {
        let [tail, head] = self.constraints[self.upward[variable as usize] as usize].ends;
        if tail == variable { head } else { tail }
    }

    /// The way in which the subtree of `variable` can move away from its parent: 1 or -1.
    fn direction(&self, variable: u32) -> i64 {
        if self.constraints[self.upward[variable as usize] as usize].ends[1] == variable { 1 } else { -1 }
    }

    fn gain(&self, variable: u32) -> i64 {
        self.direction(variable) * self.pulls[variable as usize]
    }

    fn next_to_gain(&mut self) -> Option<u32> {
        let mut best = None;
        let mut found = 0;
        for _ in 0..self.root() {
            self.cursor = (self.cursor + 1) % self.root();
            self.work += 1;
            if self.gain(self.cursor) > 0 {
                best = best.max(Some((self.gain(self.cursor), self.cursor)));
                found += 1;
                if found == CHOICES {
                    break;
                }
            }
        }
        best.map(|(_, variable)| variable)
    }

    /// Moves the subtree of `top` away from its parent, by a `share` of the room that it has. Where the rest is
    /// smaller, that moves the other way instead. Returns the constraint that bounds the room.
    fn shift(&mut self, top: u32, share: fn(i64) -> i64) -> Option<u32> {
        let is_subtree = 2 * self.sizes[top as usize] <= self.values.len() as i64;
        let direction = if is_subtree { self.direction(top) } else { -self.direction(top) };
        self.moving.clear();
        self.moving.push(if is_subtree { top } else { self.root() });
        let mut done = 0;
        while let Some(&variable) = self.moving.get(done) {
            done += 1;
            self.is_moving[variable as usize] = true;
            self.moving.extend(self.children[variable as usize].iter().filter(|&&child| child != top));
        }
        let mut nearest: Option<(i64, u32)> = None;
        for &variable in &self.moving {
            self.work += self.at[variable].len();
            for &number in &self.at[variable] {
                let Constraint { ends: [tail, head], least, .. } = self.constraints[number as usize];
                if !self.is_moving[if direction > 0 { head } else { tail } as usize] {
                    let slack = self.values[head as usize] - self.values[tail as usize] - least;
                    nearest = Some(nearest.map_or((slack, number), |known| known.min((slack, number))));
                }
            }
        }
        let step = direction * nearest.map_or(0, |(slack, _)| share(slack));
        for &variable in &self.moving {
            self.values[variable as usize] += step;
            self.is_moving[variable as usize] = false;
        }
        nearest.map(|(_, number)| number)
    }

    fn pivot(&mut self, top: u32) {
        // A subtree gains only by shortening some constraint, so one always stops it.
        let Some(entering) = self.shift(top, |slack| slack) else { return };
        let [tail, head] = self.constraints[entering as usize].ends;
        let (inner, outer) = if self.direction(top) > 0 { (tail, head) } else { (head, tail) };
        let pull = self.pulls[top as usize];
        let size = self.sizes[top as usize];
        self.add_to_ancestors(self.parent(top), -pull, -size);
        self.add_to_ancestors(outer, pull, size);
        // The path from the new top to the old one turns round.
        let mut variable = inner;
        let mut parent = outer;
        let mut upward = entering;
        let mut below = (0, 0);
        loop {
            let index = variable as usize;
            let old_parent = self.parent(variable);
            let old = (self.pulls[index], self.sizes[index]);
            self.children[old_parent as usize].retain(|&child| child != variable);
            self.children[parent as usize].push(variable);
            (self.pulls[index], self.sizes[index]) = (pull - below.0, size - below.1);
            upward = std::mem::replace(&mut self.upward[index], upward);
            if variable == top {
                return;
            }
            (parent, variable, below) = (variable, old_parent, old);
        }
    }

    fn add_to_ancestors(&mut self, mut variable: u32, pull: i64, size: i64) {
        while variable != self.root() {
            self.pulls[variable as usize] += pull;
            self.sizes[variable as usize] += size;
            self.work += 1;
            variable = self.parent(variable);
        }
    }

    fn center(&mut self) {
        self.work = 0;
        for variable in 0..self.root() {
            if self.gain(variable) == 0 && self.parent(variable) != self.root() && self.work < EFFORT {
                self.shift(variable, |slack| slack / 2);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Nothing if a constraint is broken.
    fn cost(problem: &Problem, values: &[i64]) -> Option<i64> {
        let of = |&Constraint { ends: [tail, head], least, weight }: &Constraint| {
            Some(values[head as usize] - values[tail as usize]).filter(|&length| length >= least).map(|l| l * weight)
        };
        problem.constraints.iter().map(of).sum()
    }

    #[test]
    fn it_is_as_good_as_trying_everything() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..200 {
            let mut problem = Problem::with_variables(5);
            for _ in 0..random.usize(1..9) {
                let tail = random.u32(0..4);
                problem.require(tail, random.u32(tail + 1..5), random.i32(0..2).into(), random.i64(0..4));
            }
            let tried =
                (0..5i64.pow(5)).filter_map(|code| cost(&problem, &[0, 1, 2, 3, 4].map(|at| code / 5i64.pow(at) % 5)));
            let best = tried.min();
            for centers in [false, true] {
                assert_eq!(cost(&problem, &problem.solve(centers, &Progress::default()).unwrap()), best);
            }
        }
    }
}
