//! Admitting a layer's candidates: each joins if the routes to its placed neighbours fit the rail quota.
//!
//! A [batch](crate::build::batches) of candidates is routed against the network as it stands, then committed in
//! their order. A large layer is done one *district* after another: candidates that lie together.

use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use prefetch_index::prefetch_index;
use rayon::prelude::*;
use typed_index_collections::{TiVec, ti_vec};

use super::direct::Obstacles;
use super::network::Leg;
use super::packed_path::PackedPath;
use super::route_finder::{RouteFinder, RoutePlan};
use super::search::RouteSearch;
use super::steps::Steps;
use super::turn_taking::{alone, in_turns};
use crate::build::batches::{self, Sizes};
use crate::build::handles::{ArcId, Handle, LinkId, RankId};
use crate::build::links::Neighbour;
use crate::build::placing::placer::Candidate;
use crate::build::quota::Quota;
use crate::build::state::State;
use crate::build::{Fill, Settings};
use crate::map::content::Waited;
use graphmaps_graph::geometry::Segment;
use graphmaps_graph::{Progress, Result};

/// Routes in one batch cannot share new rails.
const BATCHES: Sizes = Sizes { smallest: 2, one_for: 12, largest: CANDIDATES_PER_DISTRICT };
/// The network round so many stays in the processor's cache from one batch to the next.
const CANDIDATES_PER_DISTRICT: usize = 32_768;
/// A network with so many arcs is far larger than the processor's cache, and a thread then has so many searches going.
const LARGE_NETWORK: usize = 2_000_000;
const SEARCHES_PER_THREAD: usize = 4;
/// A candidate with so many links takes as long as dozens of others.
const LINKS_OF_A_HUB: usize = 128;
/// The turn of a node that is not in the batch, which is after all that are.
const NOT_IN_BATCH: u32 = u32::MAX;

/// A route that has been admitted, as arcs from the centre of one end of its link.
pub struct Route {
    pub link: LinkId,
    pub from_node: RankId,
    pub packed_path: PackedPath,
    /// Where its ends are in [`State::along_curve`], the more important one first.
    pub ends_along_curve: [u32; 2],
}

/// How a candidate would reach one neighbour, if it can.
struct Proposal {
    to: Neighbour,
    plan: Option<RoutePlan>,
}

pub struct Admission<'a> {
    state: &'a mut State,
    settings: &'a Settings,
    layer: u8,
    obstacles: &'a Obstacles,
    steps: Option<&'a Steps>,
    quota: &'a mut Quota,
    turn_in_batch: TiVec<RankId, u32>,
    routes: Vec<Route>,
    /// The arcs of the last routes, which get their trails on all threads at the end of the batch.
    unpacked: Vec<Vec<ArcId>>,
}

impl<'a> Admission<'a> {
    /// There are no `steps` if the layer has no mesh.
    pub fn new(
        state: &'a mut State,
        settings: &'a Settings,
        layer: u8,
        obstacles: &'a Obstacles,
        steps: Option<&'a Steps>,
        quota: &'a mut Quota,
    ) -> Self {
        let turn_in_batch = ti_vec![NOT_IN_BATCH; state.nodes.len()];
        // Memory that is never written costs nothing, and growing would cost a copy.
        let routes = Vec::with_capacity(state.links.all.len() - state.routed);
        Self { state, settings, layer, obstacles, steps, quota, turn_in_batch, routes, unpacked: Vec::new() }
    }

    /// Gives the layer to each of `candidates` whose routes fit, and returns those routes.
    pub fn admit(mut self, candidates: &[Candidate], waited: &mut Waited, progress: &Progress) -> Result<Vec<Route>> {
        let mut done = 0;
        let districts = self.districts(candidates);
        for batch in districts.iter().flat_map(|district| batches::growing(district, BATCHES)) {
            progress.advance(self.share_routed())?;
            for (turn, candidate) in (0..).zip(batch) {
                self.turn_in_batch[candidate.node] = turn;
            }
            let proposals = self.propose_all(batch, progress);
            progress.check()?;
            let mut turns = batch.iter().zip(proposals).peekable();
            while let Some((candidate, proposals)) = turns.next() {
                if let Some((_, Some(next))) = turns.peek() {
                    self.prefetch(next);
                }
                done += 1;
                self.turn_in_batch[candidate.node] = NOT_IN_BATCH;
                if let Some(proposals) = proposals
                    && self.commit(candidate, proposals)
                {
                    continue;
                }
                waited.rail_quota += 1;
                self.state.nodes[candidate.node].waits_for_rails += 1;
                if self.settings.fill == Fill::Strict {
                    waited.stopped += candidates.len() - done;
                    self.pack_paths();
                    return Ok(self.routes);
                }
            }
            self.pack_paths();
        }
        Ok(self.routes)
    }

    fn pack_paths(&mut self) {
        const ROUTES_PER_TASK: usize = 256;
        let first = self.routes.len() - self.unpacked.len();
        let with_arcs = self.routes[first..].par_iter_mut().zip(self.unpacked.par_drain(..));
        with_arcs.with_min_len(ROUTES_PER_TASK).for_each(|(route, arcs)| route.packed_path = PackedPath::new(&arcs));
    }

    /// Each has its candidates in their order.
    fn districts(&self, candidates: &[Candidate]) -> Vec<Vec<Candidate>> {
        let count =
            if self.settings.fill == Fill::Strict { 1 } else { candidates.len().div_ceil(CANDIDATES_PER_DISTRICT) };
        let mut districts = vec![Vec::new(); count];
        for candidate in candidates {
            let along_curve = self.state.nodes[candidate.node].along_curve as usize;
            districts[along_curve * count / self.state.nodes.len()].push(*candidate);
        }
        districts
    }

    fn share_routed(&self) -> f64 {
        let links = self.state.links.all.len();
        let left = links - self.state.routed - self.routes.len();
        1.0 - left as f64 / links.max(1) as f64
    }

    fn route_finder(&self, takes_turns: bool) -> RouteFinder<'_> {
        let &Self { layer, obstacles, steps, .. } = self;
        RouteFinder { state: self.state, bundling: &self.settings.bundling, layer, obstacles, steps, takes_turns }
    }

    /// The proposals of each candidate of `batch`, in its order.
    fn propose_all(&self, batch: &[Candidate], progress: &Progress) -> Vec<Option<Vec<Proposal>>> {
        // Neighbouring searches read the same part of the network. But all threads would wait for a hub that came last.
        let is_quick = |node: RankId| self.state.links.at[node].len() < LINKS_OF_A_HUB;
        let key = |node: RankId| (is_quick(node), self.state.nodes[node].along_curve);
        let mut queue: Vec<usize> = (0..batch.len()).collect();
        queue.par_sort_by_cached_key(|&turn| key(batch[turn].node));
        let threads = rayon::current_num_threads().min(batch.len());
        let is_large = self.state.network.ends.len() >= LARGE_NETWORK;
        let per_thread = if is_large { (batch.len() / threads / 4).clamp(1, SEARCHES_PER_THREAD) } else { 1 };
        let next = AtomicUsize::new(0);
        let finder = self.route_finder(per_thread > 1);
        let work = async |search: &mut RouteSearch| {
            let mut proposals = Vec::new();
            while let Some(&turn) = queue.get(next.fetch_add(1, Relaxed)).filter(|_| progress.check().is_ok()) {
                proposals.push((turn, self.propose(&batch[turn], &finder, search).await));
            }
            proposals
        };
        let on_one_thread = |_| RouteSearch::with(per_thread, |searches| in_turns(searches.iter_mut().map(&work)));
        let found: Vec<_> = (0..threads).into_par_iter().with_max_len(1).map(on_one_thread).collect();
        let mut proposals: Vec<_> = batch.iter().map(|_| None).collect();
        for (turn, found) in found.into_iter().flatten().flatten() {
            proposals[turn] = found;
        }
        proposals
    }

    /// A route to each neighbour that is placed, or may be before this node. Nothing if its own tile is full.
    async fn propose(
        &self,
        candidate: &Candidate,
        finder: &RouteFinder<'_>,
        search: &mut RouteSearch,
    ) -> Option<Vec<Proposal>> {
        let neighbours = &self.state.links.at[candidate.node];
        let is_placed = |neighbour: &Neighbour| self.state.nodes[neighbour.node].is_placed();
        let comes_first =
            |neighbour: &Neighbour| self.turn_in_batch[neighbour.node] < self.turn_in_batch[candidate.node];
        if neighbours.iter().any(is_placed) && !self.quota.has_room(candidate.position) {
            return None;
        }
        search.forget_routes();
        let mut proposals = Vec::new();
        let mut own_spokes = 0;
        for &to in neighbours.iter().filter(|neighbour| is_placed(neighbour) || comes_first(neighbour)) {
            let plan = finder.find(candidate.node, to.node, own_spokes, search).await;
            if matches!(plan, Some(RoutePlan::Direct { .. })) {
                own_spokes += 1;
            }
            proposals.push(Proposal { to, plan });
        }
        Some(proposals)
    }

    /// Has the processor fetch what committing `proposals` writes to.
    fn prefetch(&self, proposals: &[Proposal]) {
        for Proposal { to, plan } in proposals {
            prefetch_index(&self.state.nodes.raw, to.node.index());
            if let Some(RoutePlan::Network { arcs, .. }) = plan {
                arcs.iter().for_each(|arc| prefetch_index(&self.state.network.loads.raw, arc.index()));
            }
        }
    }

    /// Gives `candidate` its layer and builds its routes, unless they do not fit. Returns whether they did.
    fn commit(&mut self, candidate: &Candidate, proposals: Vec<Proposal>) -> bool {
        let Some(plans) = self.confirm(candidate.node, proposals) else { return false };
        let rails_before = self.state.network.rails.count();
        let new_rails = self.lay_rails(candidate, &plans);
        if !self.quota.try_add(&new_rails) {
            self.state.network.rails.truncate(rails_before);
            return false;
        }
        let node = &mut self.state.nodes[candidate.node];
        node.layer = self.layer;
        node.position = candidate.position;
        node.reserved = candidate.reserved;
        for (to, plan) in plans {
            self.add_route(candidate.node, to, plan);
        }
        true
    }

    /// The routes to those neighbours that did get placed. Nothing if one of them cannot be reached.
    fn confirm(&self, node: RankId, proposals: Vec<Proposal>) -> Option<Vec<(Neighbour, RoutePlan)>> {
        let bundling = &self.settings.bundling;
        let mut plans = Vec::with_capacity(proposals.len());
        for Proposal { to, mut plan } in proposals {
            let neighbour = &self.state.nodes[to.node];
            if !neighbour.is_placed() {
                continue;
            }
            // Others in the batch may have used up its spokes since a direct route to it was found.
            if matches!(plan, Some(RoutePlan::Direct { is_last_resort: false, .. }))
                && bundling.is_crowded(neighbour.spokes)
            {
                plan = RouteSearch::with(1, |search| {
                    alone(self.route_finder(false).find(node, to.node, bundling.most_spokes, &mut search[0]))
                });
            }
            plans.push((to, plan?));
        }
        Some(plans)
    }

    /// The rails that `plans` need. Those on roads are added to the network at once, so that none is counted twice.
    fn lay_rails(&mut self, candidate: &Candidate, plans: &[(Neighbour, RoutePlan)]) -> Vec<Segment> {
        let State { nodes, network, .. } = &mut *self.state;
        let mut rails = Vec::new();
        let mut new_arcs = Vec::new();
        for (to, plan) in plans {
            let legs = match plan {
                RoutePlan::Network { unbuilt, .. } => unbuilt,
                RoutePlan::Direct { bends, .. } => {
                    let points = [&[candidate.position], &bends[..], &[nodes[to.node].position]].concat();
                    rails.extend(Segment::along(&points));
                    continue;
                }
            };
            for &leg in legs {
                match leg {
                    Leg::NewArc(arc) if network.loads[arc].has_routes() => {}
                    Leg::NewArc(arc) => new_arcs.push(arc),
                    Leg::Road { stretch, .. } => {
                        while let Some(gap) = network.rails.first_gap(stretch) {
                            rails.push(network.stretch_segment(gap));
                            network.rails.add(gap, self.layer, to.link);
                        }
                    }
                }
            }
        }
        new_arcs.sort_unstable();
        new_arcs.dedup();
        rails.extend(new_arcs.into_iter().map(|arc| network.arc_segment(arc)));
        rails
    }

    fn add_route(&mut self, from: RankId, to: Neighbour, plan: RoutePlan) {
        let State { nodes, network, .. } = &mut *self.state;
        let arcs = match plan {
            RoutePlan::Network { arcs, .. } => arcs,
            RoutePlan::Direct { bends, .. } => {
                network.add_polyline([nodes[from].center, nodes[to.node].center], &bends)
            }
        };
        for (end, arc_there) in [(from, arcs.first()), (to.node, arcs.last())] {
            nodes[end].pending -= 1;
            if arc_there.is_some_and(|&arc| !network.loads[arc].is_used()) {
                nodes[end].spokes += 1;
            }
        }
        for &arc in &arcs {
            network.loads[arc].add_route();
        }
        let ends_along_curve = [from.min(to.node), from.max(to.node)].map(|end| nodes[end].along_curve);
        self.routes.push(Route {
            link: to.link,
            from_node: from,
            packed_path: PackedPath::default(),
            ends_along_curve,
        });
        self.unpacked.push(arcs);
    }
}
