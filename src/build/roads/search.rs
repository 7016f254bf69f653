//! A* over the network and the mesh.
//!
//! Like a journey by car, a route takes small roads only near its ends. The further a vertex is from
//! both, the coarser the arcs that leave it, so a search takes about as long for any distance.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::bundling::Prices;
use super::network::{NONE, Network, PLANNED};
use crate::geometry::tile::pixel;
use crate::graph::Csr;

/// This layer and those above it are meshed everywhere, and their arcs can be taken anywhere.
pub const COARSEST_LEVEL: u8 = 2;
/// The arcs of a level can be taken within this many of its pixels from an end.
const LEVEL_REACH: f64 = 190.0;
/// Each level that a route spans below the coarsest makes its search this much more eager, up to the second figure.
/// Such a route finds highways on the coarse levels anyway, and would otherwise sift every fine one.
const EAGERNESS: [f64; 2] = [0.045, 0.22];
/// The vertices that a search may settle before it gives up: by levels, then without them.
const PATIENCE: [usize; 2] = [700, 30_000];

#[derive(Clone, Copy, Default)]
pub struct Step {
    pub to: u32,
    pub arc: u32,
    length: f32,
    level: u8,
    to_center: bool,
}

/// The steps from each vertex.
pub type Steps = Csr<Step>;

pub fn steps(network: &Network) -> Steps {
    let both_ways = network.arcs.iter().zip(0..).flat_map(|(arc, number)| {
        let [a, b] = arc.ends;
        [(a, b), (b, a)].map(|(from, to)| (from, Step { to, arc: number, level: arc.level, ..Step::default() }))
    });
    let mut steps = Csr::group(network.points.len(), both_ways);
    steps.par_for_each_row(|from, row| {
        for step in row.iter_mut() {
            step.length = network.segment([from, step.to]).length() as f32;
            step.to_center = network.node_at[step.to as usize] != NONE;
        }
        row.sort_by_key(|step| step.level);
    });
    steps
}

struct Visit {
    cost: f64,
    vertex: u32,
    /// The visit before, and the arc from there.
    back: (u32, u32),
    settled: bool,
}

/// The memory of one search, reused for the next.
#[derive(Default)]
pub struct Search {
    visits: Vec<Visit>,
    visit_of: FxHashMap<u32, u32>,
    open: BinaryHeap<Reverse<(u64, u32)>>,
    /// New arcs that the same node's earlier routes have taken, which are as good as built.
    pub claimed: FxHashSet<u32>,
}

pub struct Query<'a> {
    pub network: &'a Network,
    pub steps: &'a Steps,
    pub prices: &'a Prices,
    pub from: u32,
    pub to: u32,
}

impl Search {
    /// The arcs of a cheap route that passes through no node's centre.
    pub fn route(&mut self, query: &Query<'_>) -> Option<Vec<u32>> {
        self.run(query, LEVEL_REACH, PATIENCE[0]).or_else(|| self.thorough_route(query))
    }

    /// As [`Search::route`], but with fine arcs allowed much further from the ends.
    pub fn thorough_route(&mut self, query: &Query<'_>) -> Option<Vec<u32>> {
        let can_arrive = !query.steps[query.to].is_empty();
        can_arrive.then(|| self.run(query, LEVEL_REACH * 8.0, PATIENCE[1])).flatten()
    }

    /// A route between two vertices that are near each other.
    pub fn short_route(&mut self, query: &Query<'_>) -> Option<Vec<u32>> {
        self.run(query, LEVEL_REACH * 8.0, 600)
    }

    fn run(
        &mut self,
        &Query { network, steps, prices, from, to }: &Query<'_>,
        reach: f64,
        patience: usize,
    ) -> Option<Vec<u32>> {
        if self.visit_of.capacity() > 4096 {
            // Clearing takes time in proportion to the capacity.
            self.visit_of = FxHashMap::default();
        }
        self.visit_of.clear();
        self.open.clear();
        self.visits.clear();
        self.visits.push(Visit { cost: 0.0, vertex: from, back: (NONE, NONE), settled: false });
        self.visit_of.insert(from, 0);
        self.open.push(Reverse((0, 0)));
        let (start, goal) = (network.points[from as usize], network.points[to as usize]);
        let top_reach_squared = (reach * pixel(0)).powi(2);
        let level_at = |distance_squared: f64| {
            (((top_reach_squared / distance_squared) as u64 | 1).ilog2() as u8 / 2).max(COARSEST_LEVEL)
        };
        let levels = steps[from]
            .last()
            .map_or(0, |step| step.level)
            .saturating_sub(level_at((goal - start).length_squared() / 4.0));
        let estimate = prices.estimate + (EAGERNESS[0] * f64::from(levels)).min(EAGERNESS[1]);
        let mut settled = 0;
        while let Some(Reverse((_, current))) = self.open.pop() {
            let visit = &mut self.visits[current as usize];
            if std::mem::replace(&mut visit.settled, true) {
                continue;
            }
            let (vertex, cost) = (visit.vertex, visit.cost);
            settled += 1;
            if vertex == to || settled > patience {
                return (vertex == to).then(|| self.arcs_to(current));
            }
            let here = network.points[vertex as usize];
            let nearest_squared = (here - start).length_squared().min((here - goal).length_squared());
            let finest = level_at(nearest_squared);
            for step in steps[vertex].iter().take_while(|step| step.level <= finest) {
                if step.to_center && step.to != to {
                    continue;
                }
                let mut load = network.loads[step.arc as usize];
                if load <= PLANNED && !self.claimed.is_empty() && self.claimed.contains(&step.arc) {
                    load = PLANNED + 1;
                }
                let reached = Visit {
                    cost: cost + f64::from(step.length) * prices.of(load),
                    vertex: step.to,
                    back: (current, step.arc),
                    settled: false,
                };
                let (number, cost) = (*self.visit_of.entry(step.to).or_insert(self.visits.len() as u32), reached.cost);
                match self.visits.get_mut(number as usize) {
                    Some(known) if known.settled || known.cost <= cost => continue,
                    Some(known) => *known = reached,
                    None => self.visits.push(reached),
                }
                let expected = cost + estimate * network.points[step.to as usize].distance(goal);
                self.open.push(Reverse((expected.to_bits(), number)));
            }
        }
        None
    }

    fn arcs_to(&self, last: u32) -> Vec<u32> {
        let backs = std::iter::successors(Some(self.visits[last as usize].back), |back| {
            Some(self.visits.get(back.0 as usize)?.back)
        });
        let mut arcs: Vec<u32> = backs.map(|back| back.1).take_while(|&arc| arc != NONE).collect();
        arcs.reverse();
        arcs
    }
}
