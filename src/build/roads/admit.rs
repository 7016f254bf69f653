//! Admitting a layer's candidates: each joins if the routes to its placed neighbours fit the rail quota.
//!
//! A batch of candidates is routed in parallel against the network as it stands, then committed in
//! their order. Batches do not depend on the thread count, so neither does the map.

use rayon::prelude::*;
use typed_index_collections::{TiVec, ti_vec};

use super::direct::Obstacles;
use super::network::Leg;
use super::search::RouteSearch;
use super::steps::Steps;
use super::ways::{Way, WayFinder};
use crate::build::handles::{ArcId, LinkId, RankId};
use crate::build::links::Neighbour;
use crate::build::placing::placer::Candidate;
use crate::build::quota::Quota;
use crate::build::state::State;
use crate::build::{Fill, Settings};
use crate::geometry::{Segment, tile};
use crate::map::content::Waited;
use crate::{Progress, Result};

/// Routes in one batch cannot share new rails, so there is one candidate in it for so many that came before it.
const BATCH_SHARE: usize = 12;
const SMALLEST_BATCH: usize = 2;
/// This keeps many cores busy, and bounds the memory of the proposals.
const LARGEST_BATCH: usize = 32_768;
/// A hub takes far longer than the others, so tasks are short.
const CANDIDATES_PER_TASK: usize = 32;
/// The turn of a node that is not in the batch, which is after all that are.
const NOT_IN_BATCH: u32 = u32::MAX;

/// A route that has been admitted, as arcs from the centre of one end of its link.
pub struct Route {
    pub link: LinkId,
    pub from_node: RankId,
    pub arcs: Box<[ArcId]>,
}

/// How a candidate would reach one neighbour, if it can.
struct Proposal {
    to: Neighbour,
    way: Option<Way>,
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
        Self { state, settings, layer, obstacles, steps, quota, turn_in_batch, routes: Vec::new() }
    }

    /// Gives the layer to each of `candidates` whose routes fit, and returns those routes.
    pub fn admit(mut self, candidates: &[Candidate], waited: &mut Waited, progress: &Progress) -> Result<Vec<Route>> {
        let mut done = 0;
        while done < candidates.len() {
            progress.advance(self.share_routed())?;
            let size = (done / BATCH_SHARE).clamp(SMALLEST_BATCH, LARGEST_BATCH);
            let batch = &candidates[done..candidates.len().min(done + size)];
            for (turn, candidate) in (0..).zip(batch) {
                self.turn_in_batch[candidate.node] = turn;
            }
            let proposals = self.propose_all(batch, progress);
            progress.check()?;
            for (candidate, proposals) in batch.iter().zip(proposals) {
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
                    return Ok(self.routes);
                }
            }
        }
        Ok(self.routes)
    }

    fn share_routed(&self) -> f64 {
        let links = self.state.links.all.len();
        let left = links - self.state.routed - self.routes.len();
        1.0 - left as f64 / links.max(1) as f64
    }

    fn way_finder(&self) -> WayFinder<'_> {
        let &Self { layer, obstacles, steps, .. } = self;
        WayFinder { state: self.state, bundling: &self.settings.bundling, layer, obstacles, steps }
    }

    /// The proposals of each candidate of `batch`, in its order.
    fn propose_all(&self, batch: &[Candidate], progress: &Progress) -> Vec<Option<Vec<Proposal>>> {
        // Neighbouring searches read the same part of the network.
        let mut along_curve: Vec<usize> = (0..batch.len()).collect();
        along_curve.sort_by_cached_key(|&turn| tile::hilbert_index(batch[turn].position));
        let propose = |search: &mut RouteSearch, turn: usize| {
            let is_cancelled = progress.check().is_err();
            (turn, if is_cancelled { None } else { self.propose(&batch[turn], search) })
        };
        let tasks = along_curve.into_par_iter().with_max_len(CANDIDATES_PER_TASK);
        let mut proposals: Vec<_> = tasks.map_init(RouteSearch::default, propose).collect();
        proposals.sort_unstable_by_key(|(turn, _)| *turn);
        proposals.into_iter().map(|(_, proposals)| proposals).collect()
    }

    /// A way to each neighbour that is placed, or may be before this node. Nothing if its own tile is full.
    fn propose(&self, candidate: &Candidate, search: &mut RouteSearch) -> Option<Vec<Proposal>> {
        let neighbours = &self.state.links.at[candidate.node];
        let is_placed = |neighbour: &Neighbour| self.state.nodes[neighbour.node].is_placed();
        let comes_first =
            |neighbour: &Neighbour| self.turn_in_batch[neighbour.node] < self.turn_in_batch[candidate.node];
        if neighbours.iter().any(is_placed) && !self.quota.has_room(candidate.position) {
            return None;
        }
        search.claimed.clear();
        let finder = self.way_finder();
        let (mut proposals, mut own_spokes) = (Vec::new(), 0);
        for &to in neighbours.iter().filter(|neighbour| is_placed(neighbour) || comes_first(neighbour)) {
            let way = finder.find(candidate.node, to.node, own_spokes, search);
            if matches!(way, Some(Way::Direct { .. })) {
                own_spokes += 1;
            }
            proposals.push(Proposal { to, way });
        }
        Some(proposals)
    }

    /// Gives `candidate` its layer and builds its routes, unless they do not fit. Returns whether they did.
    fn commit(&mut self, candidate: &Candidate, proposals: Vec<Proposal>) -> bool {
        let Some(ways) = self.confirm(candidate.node, proposals) else { return false };
        let rails_before = self.state.network.rails.count();
        let new_rails = self.lay_rails(candidate, &ways);
        if !self.quota.try_add(&new_rails) {
            self.state.network.rails.truncate(rails_before);
            return false;
        }
        let node = &mut self.state.nodes[candidate.node];
        node.layer = self.layer;
        node.position = candidate.position;
        node.reserved = candidate.reserved;
        for (to, way) in ways {
            self.add_route(candidate.node, to, way);
        }
        true
    }

    /// The ways to those neighbours that did get placed. Nothing if one of them cannot be reached.
    fn confirm(&self, node: RankId, proposals: Vec<Proposal>) -> Option<Vec<(Neighbour, Way)>> {
        let bundling = &self.settings.bundling;
        let mut ways = Vec::with_capacity(proposals.len());
        for Proposal { to, mut way } in proposals {
            let neighbour = &self.state.nodes[to.node];
            if !neighbour.is_placed() {
                continue;
            }
            // Others in the batch may have used up its spokes since a direct way to it was found.
            if matches!(way, Some(Way::Direct { is_last_resort: false, .. })) && bundling.is_crowded(neighbour.spokes) {
                way = self.way_finder().find(node, to.node, bundling.most_spokes, &mut RouteSearch::default());
            }
            ways.push((to, way?));
        }
        Some(ways)
    }

    /// The rails that `ways` need. Those on roads are added to the network at once, so that none is counted twice.
    fn lay_rails(&mut self, candidate: &Candidate, ways: &[(Neighbour, Way)]) -> Vec<Segment> {
        let State { nodes, network, .. } = &mut *self.state;
        let (mut rails, mut new_arcs) = (Vec::new(), Vec::new());
        for (to, way) in ways {
            let legs = match way {
                Way::Network { unbuilt, .. } => unbuilt,
                Way::Direct { bends, .. } => {
                    let points = [&[candidate.position], &bends[..], &[nodes[to.node].position]].concat();
                    rails.extend(Segment::along(&points));
                    continue;
                }
            };
            for &leg in legs {
                match leg {
                    Leg::NewArc(arc) if network.loads[arc].has_routes() => {}
                    Leg::NewArc(arc) => new_arcs.push(arc),
                    Leg::Road(stretch) => {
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

    fn add_route(&mut self, from: RankId, to: Neighbour, way: Way) {
        let State { nodes, network, .. } = &mut *self.state;
        let arcs = match way {
            Way::Network { arcs, .. } => arcs,
            Way::Direct { bends, .. } => {
                network.add_way([nodes[from].center, nodes[to.node].center], &bends, self.layer)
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
        self.routes.push(Route { link: to.link, from_node: from, arcs: arcs.into() });
    }
}
