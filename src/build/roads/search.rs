//! A* over the network and the mesh.
//!
//! Like a journey by car, a route takes small roads only near its ends. An arc's *level* is the layer at whose scale
//! it is a useful step. The further a vertex is from both ends, the coarser the levels that may leave it, so a search
//! takes about as long for any distance.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::{FxHashMap, FxHashSet};
use typed_index_collections::TiVec;

use super::bundling::Prices;
use super::load::Load;
use super::network::Network;
use super::steps::Steps;
use super::turns::sharpness;
use crate::build::handles::{ArcId, VertexId, VisitId};
use crate::geometry::tile::pixel;

/// This layer and those above it are meshed everywhere, and their arcs can be taken anywhere.
pub const COARSEST_LEVEL: u8 = 2;
/// A route that spans many levels finds highways on the coarse ones anyway, and would waste time on every fine one.
/// So each level that it spans raises the estimate of the distance left, which draws the search to its goal.
const EAGERNESS_PER_LEVEL: f64 = 0.045;
/// Beyond this, routes would leave the highways for a straighter way.
const MOST_EAGERNESS: f64 = 0.22;
/// A turn that is as sharp as can be costs as much as this many pixels of new road, at the scale of the step after it.
const PRICE_OF_SHARPNESS: f64 = 180.0;
/// Clearing a table takes time in proportion to its capacity, so a larger one is made anew.
const LARGEST_REUSED_TABLE: usize = 4096;

/// How hard a search tries.
#[derive(Clone, Copy)]
pub struct Effort {
    /// The arcs of a level can be taken within this many of its pixels from an end.
    level_reach: f64,
    /// The search gives up after settling this many vertices.
    most_settled: usize,
}

impl Effort {
    /// Enough for nearly every link: the reach spans a cell and a half, and so gets to a planned road.
    pub const QUICK: Self = Self { level_reach: 190.0, most_settled: 700 };
    /// For where the coarse roads have a gap. It may take arcs that are three levels finer.
    pub const THOROUGH: Self = Self { level_reach: 8.0 * Self::QUICK.level_reach, most_settled: 30_000 };
    /// Between neighbouring cells, where any arc will do and a long search would find only a detour.
    pub const NEARBY: Self = Self { most_settled: 600, ..Self::THOROUGH };

    /// The finest level that may be taken at this distance from the nearer end.
    fn finest_level(self, distance_squared: f64) -> u8 {
        // Each level halves the reach, and so quarters its square.
        let ratio_of_squares = ((self.level_reach * pixel(0)).powi(2) / distance_squared) as u64;
        let doublings = ratio_of_squares.checked_ilog2().unwrap_or(0);
        ((doublings / 2) as u8).max(COARSEST_LEVEL)
    }
}

pub struct Query<'a> {
    pub network: &'a Network,
    pub steps: &'a Steps,
    pub prices: &'a Prices,
    pub from: VertexId,
    pub to: VertexId,
}

impl Query<'_> {
    /// What the search expects to pay for each unit of the distance left.
    fn estimate(&self, effort: Effort) -> f64 {
        let line = self.network.segment([self.from, self.to]);
        let level_at_start = self.steps[self.from].last().map_or(0, |step| step.level);
        let level_halfway = effort.finest_level((line.to - line.from).length_squared() / 4.0);
        let levels_spanned = level_at_start.saturating_sub(level_halfway);
        self.prices.estimate + (EAGERNESS_PER_LEVEL * f64::from(levels_spanned)).min(MOST_EAGERNESS)
    }
}

/// The cheapest known way to a vertex.
struct Visit {
    vertex: VertexId,
    cost: f64,
    /// The visit before, and the arc from there.
    back: Option<(VisitId, ArcId)>,
    settled: bool,
}

/// A cost as a key of the queue. Floats that are not negative are in the same order as their bits.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct OrderedCost(u64);

impl OrderedCost {
    fn new(cost: f64) -> Self {
        Self(cost.to_bits())
    }
}

/// The memory of one search, reused for the next.
#[derive(Default)]
pub struct RouteSearch {
    visits: TiVec<VisitId, Visit>,
    visit_of: FxHashMap<VertexId, VisitId>,
    /// By the expected cost of the whole route, least first.
    open: BinaryHeap<Reverse<(OrderedCost, VisitId)>>,
    /// New arcs that the same node's earlier routes have taken, which are as good as built.
    pub claimed: FxHashSet<ArcId>,
}

impl RouteSearch {
    /// The arcs of a cheap route that passes through no node's centre.
    pub fn route(&mut self, query: &Query<'_>, effort: Effort) -> Option<Vec<ArcId>> {
        let &Query { network, steps, prices, from, to } = query;
        let (start, goal) = (network.points[from], network.points[to]);
        let estimate = query.estimate(effort);
        self.start_at(from);
        let mut settled = 0;
        while let Some(current) = self.settle_next() {
            let Visit { vertex, cost, back, .. } = self.visits[current];
            if vertex == to {
                return Some(self.arcs_to(current));
            }
            settled += 1;
            if settled > effort.most_settled {
                return None;
            }
            let here = network.points[vertex];
            let finest = effort.finest_level((here - start).length_squared().min((here - goal).length_squared()));
            let heading = back.map(|(before, _)| (here - network.points[self.visits[before].vertex]).unit());
            for step in steps[vertex].iter().take_while(|step| step.level <= finest) {
                if step.to_center && step.to != to {
                    continue;
                }
                let (there, length) = (network.points[step.to], f64::from(step.length));
                let sharpness = heading.map_or(0.0, |heading| sharpness(heading.dot(there - here) / length));
                let turning = sharpness * PRICE_OF_SHARPNESS * pixel(step.level);
                let cost = cost + length * prices.of(self.load_of(step.arc, network)) + turning;
                let reached = Visit { vertex: step.to, cost, back: Some((current, step.arc)), settled: false };
                if let Some(visit) = self.keep_if_cheaper(reached) {
                    let expected = cost + estimate * there.distance(goal);
                    self.open.push(Reverse((OrderedCost::new(expected), visit)));
                }
            }
        }
        None
    }

    fn start_at(&mut self, vertex: VertexId) {
        if self.visit_of.capacity() > LARGEST_REUSED_TABLE {
            self.visit_of = FxHashMap::default();
        }
        self.visit_of.clear();
        self.open.clear();
        self.visits.clear();
        let first = self.visits.push_and_get_key(Visit { vertex, cost: 0.0, back: None, settled: false });
        self.visit_of.insert(vertex, first);
        self.open.push(Reverse((OrderedCost::new(0.0), first)));
    }

    /// The most promising open visit. The queue also holds the dearer entries of visits that were improved.
    fn settle_next(&mut self) -> Option<VisitId> {
        while let Some(Reverse((_, visit))) = self.open.pop() {
            if !self.visits[visit].settled {
                self.visits[visit].settled = true;
                return Some(visit);
            }
        }
        None
    }

    fn load_of(&self, arc: ArcId, network: &Network) -> Load {
        let load = network.loads[arc];
        if !load.has_routes() && self.claimed.contains(&arc) { Load::ONE_ROUTE } else { load }
    }

    /// Records `reached` unless its vertex is settled or has a way that is no dearer.
    fn keep_if_cheaper(&mut self, reached: Visit) -> Option<VisitId> {
        let visit = *self.visit_of.entry(reached.vertex).or_insert(self.visits.next_key());
        match self.visits.get_mut(visit) {
            Some(known) if known.settled || known.cost <= reached.cost => return None,
            Some(known) => *known = reached,
            None => self.visits.push(reached),
        }
        Some(visit)
    }

    fn arcs_to(&self, last: VisitId) -> Vec<ArcId> {
        let (mut arcs, mut visit) = (Vec::new(), last);
        while let Some((before, arc)) = self.visits[visit].back {
            arcs.push(arc);
            visit = before;
        }
        arcs.reverse();
        arcs
    }
}
