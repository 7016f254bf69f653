//! Admitting a layer's candidates: each joins if the routes to its placed neighbours fit the rail quota.
//!
//! A batch of candidates is routed in parallel against the network as it stands, then committed in
//! their order. Batches do not depend on the thread count, so neither does the map.

use rayon::prelude::*;

use super::direct::Obstacles;
use super::network::{Leg, NONE, PLANNED};
use super::search::{Query, Search, Steps};
use crate::build::Fill;
use crate::build::Settings;
use crate::build::placing::placer::Candidate;
use crate::build::quota::Quota;
use crate::build::state::State;
use crate::geometry::{Point, Segment, tile};
use crate::map::content::Waited;
use crate::{Progress, Result};

/// A route longer than this many times the straight line gives way to a direct one.
/// The second figure is for a link of over `LONG_LINK` pixels, whose straight line would cut across the map.
const LONGEST_DETOUR: [f64; 2] = [2.1, 2.9];
const LONG_LINK: f64 = 300.0;
/// Routes in one batch cannot share new rails, so a batch is a small part of what came before it.
const BATCH_SHARE: usize = 12;
const LARGEST_BATCH: usize = 32_768;

/// A route that has been admitted, as arcs from the centre of one end of its link.
pub struct Route {
    pub link: u32,
    pub from_node: u32,
    pub arcs: Box<[u32]>,
}

enum Way {
    /// Arcs, and the legs among them that had no rail when it was found.
    Network(Vec<u32>, Vec<Leg>),
    /// Bends, and whether a route through the network is still to be tried.
    Direct(Vec<Point>, bool),
}

struct Proposal {
    neighbour: u32,
    link: u32,
    way: Option<Way>,
}

pub struct Router<'a> {
    pub state: &'a mut State,
    pub settings: &'a Settings,
    pub layer: u8,
    pub obstacles: &'a Obstacles,
    /// Nothing if the layer has no mesh.
    pub steps: Option<&'a Steps>,
    pub quota: &'a mut Quota,
    pub routes: Vec<Route>,
}

impl Router<'_> {
    pub fn admit(&mut self, candidates: &[Candidate], waited: &mut Waited, progress: &Progress) -> Result<()> {
        let mut turn_in_batch = vec![NONE; self.state.nodes.len()];
        let mut rest = candidates;
        while !rest.is_empty() {
            let left = self.state.links.all.len() - self.state.routed - self.routes.len();
            progress.advance(1.0 - left as f64 / self.state.links.all.len().max(1) as f64)?;
            let mut room = ((candidates.len() - rest.len()) / BATCH_SHARE).clamp(2, LARGEST_BATCH);
            room = room.min(rest.len());
            let batch = rest.split_off(..room).unwrap_or_default();
            for (turn, candidate) in (0..).zip(batch) {
                turn_in_batch[candidate.node as usize] = turn;
            }
            let proposals = self.propose_all(batch, &turn_in_batch, progress);
            progress.check()?;
            for (turn, (candidate, proposals)) in batch.iter().zip(proposals).enumerate() {
                turn_in_batch[candidate.node as usize] = NONE;
                if proposals.is_some_and(|proposals| self.commit(candidate, proposals)) {
                    continue;
                }
                waited.rail_quota += 1;
                self.state.nodes[candidate.node as usize].waits_for_rails += 1;
                if self.settings.fill == Fill::Strict {
                    waited.stopped += batch.len() - turn - 1 + rest.len();
                    return Ok(());
                }
            }
        }
        Ok(())
    }

    fn propose_all(
        &self,
        batch: &[Candidate],
        turn_in_batch: &[u32],
        progress: &Progress,
    ) -> Vec<Option<Vec<Proposal>>> {
        // Neighbouring searches read the same part of the network.
        let mut nearby: Vec<usize> = (0..batch.len()).collect();
        nearby.sort_by_cached_key(|&index| tile::hilbert_index(batch[index].position));
        let propose = |search: &mut Search, index: usize| {
            (index, progress.check().ok().and_then(|()| self.propose(&batch[index], turn_in_batch, search)))
        };
        let mut proposals: Vec<_> =
            nearby.into_par_iter().with_max_len(32).map_init(Search::default, propose).collect();
        proposals.sort_unstable_by_key(|(index, _)| *index);
        proposals.into_iter().map(|(_, proposals)| proposals).collect()
    }

    /// A way to each neighbour that is placed, or may be before this node. Nothing if its own tile is full.
    fn propose(&self, candidate: &Candidate, turn_in_batch: &[u32], search: &mut Search) -> Option<Vec<Proposal>> {
        let nodes = &self.state.nodes;
        let is_due = |other: u32| {
            nodes[other as usize].is_placed() || turn_in_batch[other as usize] < turn_in_batch[candidate.node as usize]
        };
        let due: Vec<(u32, u32)> =
            self.state.links.at[candidate.node].iter().copied().filter(|&(other, _)| is_due(other)).collect();
        if due.iter().any(|&(other, _)| nodes[other as usize].is_placed())
            && !self.quota.has_room(candidate.position, 1)
        {
            return None;
        }
        search.claimed.clear();
        let mut spokes = 0;
        let propose = |(neighbour, link)| {
            let way = self.find_way(candidate.node, neighbour, spokes, search);
            spokes += u32::from(matches!(way, Some(Way::Direct(..))));
            Proposal { neighbour, link, way }
        };
        Some(due.into_iter().map(propose).collect())
    }

    fn find_way(&self, from: u32, to: u32, own_spokes: u32, search: &mut Search) -> Option<Way> {
        let (network, bundling) = (&self.state.network, &self.settings.bundling);
        let (node, other) = (&self.state.nodes[from as usize], &self.state.nodes[to as usize]);
        let line = network.segment([node.center, other.center]);
        let spokes = own_spokes.max(other.spokes);
        let is_thrifty = node.waits_for_rails > u8::from(bundling.strength == 0.0);
        let direct = |has_choice| self.obstacles.detour(line, None).map(|bends| Way::Direct(bends, has_choice));
        let is_short = line.length() <= bundling.direct_reach * self.obstacles.pixel;
        if is_short
            && !is_thrifty
            && spokes < bundling.direct_spokes
            && (bundling.strength < 0.75 || self.obstacles.is_clear(line))
            && let Some(way) = direct(true)
        {
            return Some(way);
        }
        let prices = if is_thrifty { &bundling.thrifty } else { &bundling.usual };
        let query = self.steps.map(|steps| Query { network, steps, prices, from: node.center, to: other.center });
        let stretch =
            |arcs: &[u32]| arcs.iter().map(|&arc| network.arc_segment(arc).length()).sum::<f64>() / line.length();
        let is_long = line.length() > LONG_LINK * self.obstacles.pixel;
        let found = query.and_then(|query| {
            let arcs = search.route(&query)?;
            let better =
                (is_long && stretch(&arcs) > LONGEST_DETOUR[0]).then(|| search.thorough_route(&query)).flatten();
            Some(better.unwrap_or(arcs))
        });
        let Some(arcs) = found else {
            // Straight lines that keep failing may all cross in one point, so each layer tries another bend.
            let aside = fastrand::Rng::with_seed(u64::from(from) << 32 | u64::from(to) ^ u64::from(self.layer) << 27)
                .f64()
                - 0.5;
            let through = is_thrifty.then(|| line.middle() + (line.to - line.from).perpendicular() * (aside * 0.3));
            return self.obstacles.detour(line, through).map(|bends| Way::Direct(bends, false));
        };
        if stretch(&arcs) > LONGEST_DETOUR[usize::from(is_long)]
            && !is_thrifty
            && spokes < bundling.most_spokes / 2
            && let Some(way) = direct(true)
        {
            return Some(way);
        }
        let mut legs = Vec::new();
        network.legs(node.center, arcs.iter().copied(), &mut legs);
        legs.retain(|leg| match *leg {
            Leg::NewArc(arc) => network.loads[arc as usize] <= PLANNED,
            Leg::Road(stretch) => network.first_gap(stretch).is_some(),
        });
        search.claimed.extend(arcs.iter().filter(|&&arc| network.loads[arc as usize] <= PLANNED));
        Some(Way::Network(arcs, legs))
    }

    /// Gives `candidate` its layer and builds its routes, unless they do not fit.
    fn commit(&mut self, candidate: &Candidate, mut proposals: Vec<Proposal>) -> bool {
        proposals.retain(|proposal| self.state.nodes[proposal.neighbour as usize].is_placed());
        self.reroute_crowded(candidate.node, &mut proposals);
        let rails_before = self.state.network.rail_count();
        if !self.new_rails(candidate, &proposals).is_some_and(|rails| self.quota.try_add(&rails)) {
            self.state.network.keep_rails(rails_before);
            return false;
        }
        let State { nodes, network, .. } = &mut *self.state;
        let node = &mut nodes[candidate.node as usize];
        (node.layer, node.position, node.reserved) = (self.layer, candidate.position, candidate.reserved);
        for Proposal { neighbour, link, way } in proposals {
            let ends = [candidate.node, neighbour].map(|end| end as usize);
            let arcs = match way {
                Some(Way::Network(arcs, _)) => arcs,
                Some(Way::Direct(bends, _)) => network.add_way(ends.map(|end| nodes[end].center), &bends, self.layer),
                None => Vec::new(),
            };
            for (end, arc) in ends.into_iter().zip([arcs.first(), arcs.last()]) {
                nodes[end].pending -= 1;
                nodes[end].spokes += u32::from(arc.is_some_and(|&arc| network.loads[arc as usize] < PLANNED));
            }
            arcs.iter().for_each(|&arc| network.loads[arc as usize] = network.loads[arc as usize].max(PLANNED) + 1);
            self.routes.push(Route { link, from_node: candidate.node, arcs: arcs.into() });
        }
        true
    }

    /// Others in the batch may have used up a neighbour's spokes since a direct way to it was found.
    fn reroute_crowded(&self, node: u32, proposals: &mut [Proposal]) {
        let most = self.settings.bundling.most_spokes;
        for proposal in proposals {
            if matches!(proposal.way, Some(Way::Direct(_, true)))
                && self.state.nodes[proposal.neighbour as usize].spokes >= most / 2
            {
                proposal.way = self.find_way(node, proposal.neighbour, most, &mut Search::default());
            }
        }
    }

    /// The rails that `proposals` need. Those on roads are added to the network at once, so that none is counted twice.
    fn new_rails(&mut self, candidate: &Candidate, proposals: &[Proposal]) -> Option<Vec<Segment>> {
        let State { nodes, network, .. } = &mut *self.state;
        let (mut rails, mut new_arcs) = (Vec::new(), Vec::new());
        for proposal in proposals {
            match proposal.way.as_ref()? {
                Way::Direct(bends, _) => {
                    let points =
                        [&[candidate.position], &bends[..], &[nodes[proposal.neighbour as usize].position]].concat();
                    rails.extend(Segment::along(&points));
                }
                Way::Network(_, legs) => {
                    for &leg in legs {
                        match leg {
                            Leg::NewArc(arc) => {
                                new_arcs.extend((network.loads[arc as usize] <= PLANNED).then_some(arc))
                            }
                            Leg::Road(stretch) => {
                                while let Some(gap) = network.first_gap(stretch) {
                                    rails.push(network.stretch_segment(gap));
                                    network.add_rail(gap, self.layer, proposal.link);
                                }
                            }
                        }
                    }
                }
            }
        }
        new_arcs.sort_unstable();
        new_arcs.dedup();
        rails.extend(new_arcs.into_iter().map(|arc| network.arc_segment(arc)));
        Some(rails)
    }
}
