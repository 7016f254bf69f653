//! Choosing how one link is drawn: straight, or along the network.

use super::bundling::Bundling;
use super::direct::Obstacles;
use super::network::Leg;
use super::search::{Effort, RouteQuery, RouteSearch};
use super::steps::Steps;
use super::turn_taking::pause;
use crate::build::handles::{ArcId, Handle, RankId};
use crate::build::state::State;
use graphmaps_graph::geometry::{Point, Segment};

/// A route longer than this many times the straight line is hard to follow by eye.
const LONGEST_DETOUR: f64 = 2.1;
/// The straight line of a link of over this many pixels would cut across the map, so it may take a longer detour.
const LONG_LINK: f64 = 300.0;
const LONGEST_DETOUR_OF_LONG_LINK: f64 = 2.9;
/// From this strength of bundling on, a short link that would have to bend round a node takes the network.
const STRONG_BUNDLING: f64 = 0.75;
/// The random bend of a last resort lies within a band this wide, as a share of the link's length.
const BEND_BAND: f64 = 0.3;

pub enum RoutePlan {
    Network {
        arcs: Vec<ArcId>,
        /// The legs that had no rail when the route was found.
        unbuilt: Vec<Leg>,
    },
    /// Straight but for its bends. It takes a new spoke at each end.
    Direct {
        bends: Vec<Point>,
        /// Whether a search has failed, so that there is no other way.
        is_last_resort: bool,
    },
}

pub struct RouteFinder<'a> {
    pub state: &'a State,
    pub bundling: &'a Bundling,
    pub layer: u8,
    pub obstacles: &'a Obstacles,
    /// Nothing if the layer has no mesh.
    pub steps: Option<&'a Steps>,
    pub takes_turns: bool,
}

/// A link that wants a route, from a candidate to its neighbour.
struct Trip {
    from: RankId,
    to: RankId,
    line: Segment,
    /// Of the end that has more.
    spokes: u32,
    is_thrifty: bool,
    is_long: bool,
}

impl RouteFinder<'_> {
    /// A route for the candidate `from`, whose other routes take `own_spokes`, to its neighbour.
    pub async fn find(&self, from: RankId, to: RankId, own_spokes: u32, search: &mut RouteSearch) -> Option<RoutePlan> {
        let trip = self.trip(from, to, own_spokes);
        if self.is_best_straight(&trip)
            && let Some(plan) = self.straight(&trip)
        {
            return Some(plan);
        }
        let Some((arcs, detour)) = self.search_network(&trip, search).await else {
            return self.last_resort(&trip);
        };
        if self.is_needless(&trip, detour)
            && let Some(plan) = self.straight(&trip)
        {
            return Some(plan);
        }
        if self.takes_turns {
            self.state.network.prefetch(&arcs);
            pause().await;
        }
        Some(self.claim(&trip, arcs, search))
    }

    fn trip(&self, from: RankId, to: RankId, own_spokes: u32) -> Trip {
        let node = &self.state.nodes[from];
        let other = &self.state.nodes[to];
        let line = self.state.network.segment([node.center, other.center]);
        Trip {
            from,
            to,
            line,
            spokes: own_spokes.max(other.spokes),
            is_thrifty: self.bundling.is_thrifty(node),
            is_long: line.length() > LONG_LINK * self.obstacles.pixel,
        }
    }

    /// Bundling would hide a short link.
    fn is_best_straight(&self, trip: &Trip) -> bool {
        let is_short = trip.line.length() <= self.bundling.direct_reach * self.obstacles.pixel;
        let can_afford_rails = !trip.is_thrifty && trip.spokes < self.bundling.direct_spokes;
        is_short && can_afford_rails && (self.bundling.strength < STRONG_BUNDLING || self.obstacles.is_clear(trip.line))
    }

    fn is_needless(&self, trip: &Trip, detour: f64) -> bool {
        let longest = if trip.is_long { LONGEST_DETOUR_OF_LONG_LINK } else { LONGEST_DETOUR };
        detour > longest && !trip.is_thrifty && !self.bundling.is_crowded(trip.spokes)
    }

    fn straight(&self, trip: &Trip) -> Option<RoutePlan> {
        let ends = [trip.from.min(trip.to), trip.from.max(trip.to)];
        let mut guide = self.state.kept.as_ref().and_then(|kept| kept.guides.get(&ends)).cloned().unwrap_or_default();
        if trip.from > trip.to {
            guide.reverse();
        }
        let bends = self.obstacles.bends(trip.line, &guide)?;
        Some(RoutePlan::Direct { bends, is_last_resort: false })
    }

    /// Searches quickly, and again thoroughly if that finds nothing or takes a long link far out of its way.
    /// The arcs come with their *detour*: how many times the straight line they are long.
    async fn search_network(&self, trip: &Trip, search: &mut RouteSearch) -> Option<(Vec<ArcId>, f64)> {
        let query = RouteQuery {
            network: &self.state.network,
            steps: self.steps?,
            prices: if trip.is_thrifty { &self.bundling.thrifty } else { &self.bundling.usual },
            from: self.state.nodes[trip.from].center,
            to: self.state.nodes[trip.to].center,
            pixel: self.obstacles.pixel,
            takes_turns: self.takes_turns,
        };
        let with_detour =
            |arcs: Option<Vec<ArcId>>, search: &RouteSearch| Some((arcs?, search.length() / trip.line.length()));
        let quick = with_detour(search.route(&query, Effort::QUICK).await, search);
        let is_worth_more_effort = match &quick {
            Some((_, detour)) => trip.is_long && *detour > LONGEST_DETOUR,
            None => !query.is_goal_shut_in(),
        };
        if is_worth_more_effort {
            with_detour(search.route(&query, Effort::THOROUGH).await, search).or(quick)
        } else {
            quick
        }
    }

    /// A straight route, however many spokes its ends have. Only the quota bounds these.
    fn last_resort(&self, trip: &Trip) -> Option<RoutePlan> {
        // Straight lines that keep failing may all cross in one point, so each layer tries another bend.
        let through = trip.is_thrifty.then(|| self.random_bend(trip));
        let bends = self.obstacles.bends(trip.line, through.as_slice())?;
        Some(RoutePlan::Direct { bends, is_last_resort: true })
    }

    fn random_bend(&self, trip: &Trip) -> Point {
        // The layer goes into the top five bits of the lower half, where ranks seldom reach.
        let lower_half = trip.to.number() ^ (u32::from(self.layer) << 27);
        let seed = (u64::from(trip.from.number()) << 32) | u64::from(lower_half);
        let aside = fastrand::Rng::with_seed(seed).f64() - 0.5;
        trip.line.middle() + (trip.line.to - trip.line.from).perpendicular() * (aside * BEND_BAND)
    }

    /// Makes a route of `arcs`, and lets the same node's later searches count them as built.
    fn claim(&self, trip: &Trip, arcs: Vec<ArcId>, search: &mut RouteSearch) -> RoutePlan {
        let network = &self.state.network;
        let mut legs = Vec::with_capacity(arcs.len());
        network.legs(self.state.nodes[trip.from].center, arcs.iter().copied(), &mut legs);
        let is_unbuilt = |leg: &Leg| match *leg {
            Leg::NewArc(arc) => !network.loads[arc].has_routes(),
            Leg::Road { stretch, is_one_rail, .. } => !is_one_rail && network.rails.first_gap(stretch).is_some(),
        };
        let unbuilt = legs.iter().copied().filter(is_unbuilt).collect();
        for &arc in arcs.iter().filter(|&&arc| !network.loads[arc].has_routes()) {
            search.claim(arc);
        }
        RoutePlan::Network { arcs, unbuilt }
    }
}
