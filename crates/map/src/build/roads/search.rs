//! A* over the network and the mesh.
//!
//! Like a journey by car, a route takes small roads only near its ends. An arc's *level* is the layer at whose scale
//! it is a useful step. The further a vertex is from both ends, the coarser the levels that may leave it, so a search
//! takes about as long for any distance.

use std::cell::RefCell;
use std::cmp::Reverse;
use std::collections::binary_heap::{BinaryHeap, PeekMut};
use std::hint::select_unpredictable;

use prefetch_index::prefetch_index;
use rustc_hash::FxHashSet;

use super::bundling::Prices;
use super::load::Load;
use super::network::Network;
use super::steps::{Step, Steps};
use super::turn_taking::pause;
use super::turns::{GENTLE, sharpness};
use crate::build::handles::{ArcId, Handle, VertexId};
use graphmaps_graph::geometry::Point;
use graphmaps_graph::geometry::tile::pixel;

/// This layer and those above it are meshed everywhere, and their arcs can be taken anywhere.
pub const COARSEST_LEVEL: u8 = 2;
/// A route that spans many levels finds highways on the coarse ones anyway, and would waste time on every fine one.
/// So each level that it spans raises the estimate of the distance left, which draws the search to its goal.
const EAGERNESS_PER_LEVEL: f64 = 0.045;
/// Beyond this, routes would leave the highways for a straighter way.
const MOST_EAGERNESS: f64 = 0.22;
/// A turn that is as sharp as can be costs as much as this many pixels of new road, at the scale of the step after it.
const PRICE_OF_SHARPNESS: f64 = 180.0;
/// The coarser levels are so small that they stay in the processor's cache.
const FIRST_COLD_LEVEL: u8 = 4;
/// Clearing a table takes time in proportion to its capacity, so a larger one is made anew.
const LARGEST_REUSED_TABLE: usize = 1024;

/// A node's long routes mostly begin alike. So one of over so many pixels takes the start of an earlier one without a
/// search, for as long as that makes it longer by at most this share.
const LEAST_SHARING_LENGTH: f64 = 2000.0;
const SHARED_DETOUR: f64 = 0.025;
/// Beyond this share of its length, a route heads for its own goal.
const SHARE_OF_A_START: f64 = 0.2;
const DIRECTIONS: usize = 8;

/// How hard a search tries.
#[derive(Clone, Copy)]
pub struct Effort {
    /// The arcs of a level can be taken within this many of its pixels from an end.
    level_reach: f64,
    /// The search gives up after settling this many vertices.
    most_settled: usize,
    may_share_start: bool,
}

impl Effort {
    /// Enough for nearly every link: the reach spans a cell and a half, and so gets to a planned road.
    pub const QUICK: Self = Self { level_reach: 190.0, most_settled: 700, may_share_start: true };
    /// For where the coarse roads have a gap. It may take arcs that are three levels finer.
    pub const THOROUGH: Self =
        Self { level_reach: 8.0 * Self::QUICK.level_reach, most_settled: 30_000, may_share_start: false };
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

pub struct RouteQuery<'a> {
    pub network: &'a Network,
    pub steps: &'a Steps,
    pub prices: &'a Prices,
    pub from: VertexId,
    pub to: VertexId,
    /// That of the layer.
    pub pixel: f64,
    /// Whether [other searches](super::turn_taking) can use the time in which it waits for memory.
    pub takes_turns: bool,
}

impl RouteQuery<'_> {
    /// Whether the few vertices round the goal are all that can reach it. A search would try all others to find that
    /// out.
    pub fn is_goal_shut_in(&self) -> bool {
        const FEW: usize = 64;
        let mut found = vec![self.to];
        let mut next = 0;
        while let Some(&vertex) = found.get(next) {
            for step in &self.steps[vertex] {
                let far_end = step.to();
                if far_end == self.from || found.len() > FEW {
                    return false;
                }
                if !step.leads_to_center() && !found.contains(&far_end) {
                    found.push(far_end);
                }
            }
            next += 1;
        }
        true
    }

    /// What the search expects to pay for each unit of the distance left.
    fn estimate(&self, effort: Effort) -> f64 {
        let line = self.network.segment([self.from, self.to]);
        let level_at_start = self.steps[self.from].last().map_or(0, |step| step.level());
        let level_halfway = effort.finest_level((line.to - line.from).length_squared() / 4.0);
        let levels_spanned = level_at_start.saturating_sub(level_halfway);
        self.prices.estimate + (EAGERNESS_PER_LEVEL * f64::from(levels_spanned)).min(MOST_EAGERNESS)
    }
}

/// A vertex to which the search has found its way for good.
#[derive(Clone, Copy)]
struct Settled {
    vertex: VertexId,
    at: Point,
    cost: f64,
    /// The one before it, and the arc from there. The start has none.
    back: Option<(u32, ArcId)>,
    /// The way from that one, and its length.
    came: (Point, f64),
    length_so_far: f64,
    /// Where its offers start and end among all.
    offers: [u32; 2],
}

/// A step from a settled vertex. Most are never taken, so it is only a number: the expected cost of the whole route,
/// then a bit for whether that includes the turn, and then the step's place at its vertex.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Offer(u64);

impl Offer {
    /// For a step that is not to be taken, or not again.
    const NONE: Self = Self(u64::MAX);
    /// No vertex has more steps.
    const PLACES: u64 = 1 << 14;

    /// Floats that are not negative are in the same order as their bits.
    fn new(expected_cost: f64, has_turn: bool, place: usize) -> Self {
        Self((expected_cost.to_bits() & !(2 * Self::PLACES - 1)) | (u64::from(has_turn) * Self::PLACES) | place as u64)
    }

    fn expected_cost(self) -> f64 {
        f64::from_bits(self.0)
    }

    fn has_turn(self) -> bool {
        self.0 & Self::PLACES != 0
    }

    fn place(self) -> usize {
        (self.0 % Self::PLACES) as usize
    }
}

/// The memory of one search, reused for the next.
#[derive(Default)]
pub struct RouteSearch {
    settled: Vec<Settled>,
    is_settled: FxHashSet<VertexId>,
    offers: Vec<Offer>,
    /// The best offer of each settled vertex but the last, least first. A queue of all would take most of the time.
    open: BinaryHeap<Reverse<(Offer, u32)>>,
    claimed: Claimed,
    /// By direction, how the same node's last long route that way has begun.
    starts: [Vec<Settled>; DIRECTIONS],
}

impl RouteSearch {
    /// Lends `work` so many of this thread's own, with no route known. It must not start any work on other threads.
    pub fn with<T>(count: usize, work: impl FnOnce(&mut [Self]) -> T) -> T {
        thread_local!(static OWN: RefCell<Vec<RouteSearch>> = RefCell::default());
        OWN.with_borrow_mut(|searches| {
            searches.resize_with(count.max(searches.len()), Self::default);
            searches[..count].iter_mut().for_each(Self::forget_routes);
            work(&mut searches[..count])
        })
    }

    /// Call this before the searches from another node.
    pub fn forget_routes(&mut self) {
        self.claimed.clear();
        self.starts.iter_mut().for_each(Vec::clear);
    }

    /// Lets the same node's later searches count a new `arc` as built.
    pub fn claim(&mut self, arc: ArcId) {
        self.claimed.insert(arc);
    }

    /// The arcs of a cheap route that passes through no node's centre.
    pub async fn route(&mut self, query: &RouteQuery<'_>, effort: Effort) -> Option<Vec<ArcId>> {
        let &RouteQuery { network, steps, from, to, takes_turns, .. } = query;
        let start = network.points[from];
        let goal = network.points[to];
        let estimate = query.estimate(effort);
        self.start_at(from, start);
        let shares_start = effort.may_share_start && start.distance(goal) > LEAST_SHARING_LENGTH * query.pixel;
        if shares_start {
            self.follow_earlier_start(start, goal);
        }
        loop {
            let &Settled { vertex, at: here, .. } = self.settled.last()?;
            if vertex == to {
                if shares_start {
                    self.keep_start(start, goal);
                }
                return Some(self.arcs_to(self.settled.len() - 1));
            }
            if self.settled.len() > effort.most_settled {
                return None;
            }
            let finest = effort.finest_level((here - start).length_squared().min((here - goal).length_squared()));
            let is_cold = takes_turns && finest >= FIRST_COLD_LEVEL;
            if is_cold {
                steps.prefetch(vertex);
                pause().await;
            }
            let onward = &steps[vertex];
            let allowed = onward.iter().take(Offer::PLACES as usize).take_while(|step| step.level() <= finest).count();
            if is_cold {
                for (to, arc) in onward[..allowed].iter().map(|step| (step.to(), step.arc())) {
                    prefetch_index(&network.points.raw, to.index());
                    prefetch_index(&network.loads.raw, arc.index());
                    steps.prefetch_span(to);
                }
                pause().await;
            }
            let best = self.make_offers(query, &onward[..allowed], goal, estimate);
            self.take_best_offer(query, best)?;
        }
    }

    /// Offers the `steps` from the vertex that was settled last, and returns the two best.
    #[inline]
    fn make_offers(&mut self, query: &RouteQuery<'_>, steps: &[Step], goal: Point, estimate: f64) -> [Offer; 2] {
        let current = self.settled.len() - 1;
        let first = self.offers.len();
        let mut best = [Offer::NONE; 2];
        let Settled { at: here, cost, back, .. } = self.settled[current];
        let points = query.network.points.as_slice();
        let loads = query.network.loads.as_slice();
        let came_by = back.map(|(_, arc)| arc);
        // Nothing here branches on what it reads, so the waits for memory overlap.
        self.offers.extend(steps.iter().enumerate().map(|(place, &step)| {
            let far_end = step.to();
            let arc = step.arc();
            let there = points[step.to()];
            let cost = cost + here.distance(there) * query.prices.of(self.claimed.raise(arc, loads[arc]));
            let is_barred = (step.leads_to_center() & (far_end != query.to)) | (Some(arc) == came_by);
            let offer = select_unpredictable(
                is_barred,
                Offer::NONE,
                Offer::new(cost + estimate * there.distance(goal), false, place),
            );
            best = [best[0].min(offer), best[1].min(best[0].max(offer))];
            offer
        }));
        self.settled[current].offers = [first as u32, self.offers.len() as u32];
        best
    }

    /// That of the route that was just found.
    pub fn length(&self) -> f64 {
        self.settled.last().map_or(0.0, |goal| goal.length_so_far)
    }

    fn start_at(&mut self, vertex: VertexId, at: Point) {
        if self.is_settled.capacity() > LARGEST_REUSED_TABLE {
            self.is_settled = FxHashSet::default();
        }
        self.is_settled.clear();
        self.open.clear();
        self.offers.clear();
        self.settled.clear();
        self.is_settled.insert(vertex);
        let came = (Point::ZERO, 0.0);
        self.settled.push(Settled { vertex, at, cost: 0.0, back: None, came, length_so_far: 0.0, offers: [0; 2] });
    }

    /// Settles the vertices of the earlier start that leads furthest toward `goal`.
    fn follow_earlier_start(&mut self, start: Point, goal: Point) {
        let distance = start.distance(goal);
        let is_on_the_way = |own: &&Settled| {
            own.length_so_far + own.at.distance(goal) <= (1.0 + SHARED_DETOUR) * distance
                && own.length_so_far <= SHARE_OF_A_START * distance
        };
        let useful = |way: &[Settled]| {
            let way = &way[..way.iter().take_while(is_on_the_way).count()];
            // The search must be able to go on without turning back.
            way.iter().rposition(|last| last.came.0.dot(goal - last.at) > 0.0).map_or(0, |last| last + 1)
        };
        let own = direction(goal - start);
        let ways = [own, own + 1, own + DIRECTIONS - 1, own + 2, own + DIRECTIONS - 2]
            .map(|way| &self.starts[way % DIRECTIONS]);
        for &settled in ways.iter().map(|way| &way[..useful(way)]).max_by_key(|way| way.len()).unwrap_or_default() {
            let back = settled.back.map(|(_, arc)| (self.settled.len() as u32 - 1, arc));
            self.settled.push(Settled { back, ..settled });
            self.is_settled.insert(settled.vertex);
        }
    }

    /// Of the route that was just found.
    fn keep_start(&mut self, start: Point, goal: Point) {
        let longest = SHARE_OF_A_START * start.distance(goal);
        let before = |own: &&Settled| Some(&self.settled[own.back?.0 as usize]);
        let backward = std::iter::successors(self.settled.last(), before);
        let way = &mut self.starts[direction(goal - start)];
        way.clear();
        way.extend(backward.filter(|own| own.length_so_far <= longest && own.back.is_some()));
        way.reverse();
    }

    /// Settles the far end of the most promising offer that leads anywhere new. `newest` are the two best of the last
    /// vertex.
    #[inline]
    fn take_best_offer(&mut self, query: &RouteQuery<'_>, newest: [Offer; 2]) -> Option<()> {
        let mut offer = newest[0];
        let last = self.settled.len() as u32 - 1;
        let mut from = last;
        loop {
            if let Some(mut top) = self.open.peek_mut().filter(|top| top.0.0 < offer) {
                (offer, from) = if offer == Offer::NONE {
                    PeekMut::pop(top).0
                } else {
                    std::mem::replace(&mut top.0, (offer, from))
                };
            }
            if offer == Offer::NONE {
                return None;
            }
            let before = &self.settled[from as usize];
            let step = query.steps[before.vertex][offer.place()];
            let vertex = step.to();
            let at = query.network.points[step.to()];
            let came = (at - before.at, at.distance(before.at));
            let along = before.came.0.dot(came.0);
            let lengths = before.came.1 * came.1;
            let mut turn = 0.0;
            if along < GENTLE * lengths {
                // Or every step would wait for the division and the root.
                std::hint::cold_path();
                turn = sharpness(along / lengths) * PRICE_OF_SHARPNESS * pixel(step.level());
            }

            let offers = &mut self.offers[before.offers[0] as usize..before.offers[1] as usize];
            let is_dearer = turn > 0.0 && !offer.has_turn();
            let left =
                if is_dearer { Offer::new(offer.expected_cost() + turn, true, offer.place()) } else { Offer::NONE };
            offers[offer.place()] = left;
            offer = if (offer, from) == (newest[0], last) {
                left.min(newest[1])
            } else {
                offers.iter().copied().fold(Offer::NONE, Offer::min)
            };
            if is_dearer || !self.is_settled.insert(vertex) {
                continue;
            }
            if offer != Offer::NONE {
                self.open.push(Reverse((offer, from)));
            }
            let price = query.prices.of(self.claimed.raise(step.arc(), query.network.loads[step.arc()]));
            let cost = before.cost + came.1 * price + turn;
            let length_so_far = before.length_so_far + came.1;
            self.settled.push(Settled {
                vertex,
                at,
                cost,
                back: Some((from, step.arc())),
                came,
                length_so_far,
                offers: [0; 2],
            });
            return Some(());
        }
    }

    fn arcs_to(&self, goal: usize) -> Vec<ArcId> {
        let backward =
            || std::iter::successors(self.settled[goal].back, |&(before, _)| self.settled[before as usize].back);
        // A batch keeps very many, so it takes no more memory than it needs.
        let mut arcs = Vec::with_capacity(backward().count());
        arcs.extend(backward().map(|(_, arc)| arc));
        arcs.reverse();
        arcs
    }
}

/// The eighth of a circle that `offset` lies in, counted anticlockwise.
fn direction(offset: Point) -> usize {
    let Point { x, y } = if offset.y < 0.0 { offset * -1.0 } else { offset };
    4 * usize::from(offset.y < 0.0) + usize::from(x < y) + usize::from(x < 0.0) + usize::from(x < -y)
}

/// New arcs that the same node's earlier routes have taken, which are as good as built.
#[derive(Default)]
struct Claimed {
    arcs: FxHashSet<ArcId>,
    /// A bit for each remainder that one of their numbers has, which rules most others out at once.
    remainders: [u64; 32],
}

impl Claimed {
    fn clear(&mut self) {
        if self.arcs.capacity() > LARGEST_REUSED_TABLE {
            self.arcs = FxHashSet::default();
        }
        self.arcs.clear();
        self.remainders.fill(0);
    }

    fn insert(&mut self, arc: ArcId) {
        self.arcs.insert(arc);
        self.remainders[arc.index() / 64 % 32] |= 1 << (arc.index() % 64);
    }

    /// The `load` that an `arc` counts as having.
    #[inline]
    fn raise(&self, arc: ArcId, load: Load) -> Load {
        let may_be_claimed = self.remainders[arc.index() / 64 % 32] >> (arc.index() % 64) & 1 == 1;
        if may_be_claimed && self.arcs.contains(&arc) { load.max(Load::ONE_ROUTE) } else { load }
    }
}
