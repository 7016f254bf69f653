//! Settling new nodes in a layout where only nearness matters.

use rstar::RTree;
use rustc_hash::FxHashMap;

use super::settling_order;
use crate::layout::{POINTS_PER_EDGE, Request, force};
use graphmaps_graph::Result;
use graphmaps_graph::analysis::components;
use graphmaps_graph::geometry::tile::WINDOW;
use graphmaps_graph::geometry::{Point, Rect};
use graphmaps_graph::graph::WHOLE;

/// A node looks at so many of its neighbours, and tries so many spots.
const NEIGHBOURS: usize = 24;
const SPOTS: usize = 32;
/// The *surroundings* of a spot reach as far as its nearest so many old nodes, but no further than so many times
/// the mean distance between all.
const NEAREST: usize = 7;
const WIDEST_SURROUNDINGS: f64 = 1.5;
/// A spot is free enough with this share of its surroundings to the next node.
const WANTED_CLEARANCE: f64 = 0.55;
/// What a step away from the neighbours costs, beside the same step away from other nodes.
const COST_OF_DISTANCE: f64 = 0.1;
/// In mean distances: the sea round a new island.
const ISLAND_GAP: f64 = 1.2;

struct Settlement<'a> {
    request: &'a Request<'a>,
    positions: Vec<Option<Point>>,
    old: RTree<[f64; 2]>,
    new: RTree<[f64; 2]>,
    bounds: Rect,
    /// The mean distance between old nodes.
    spacing: f64,
    /// How many have settled beside each node.
    guests: FxHashMap<u32, u32>,
    /// A few old members of each of the file's groups.
    residents: FxHashMap<u32, Vec<u32>>,
}

pub fn settle(request: &Request<'_>, known: Vec<Option<Point>>) -> Result<Vec<Point>> {
    let order = settling_order(request.adjacency, &known);
    if order.is_empty() {
        return Ok(known.into_iter().flatten().collect());
    }
    let mut settlement = Settlement::new(request, known);
    let mut loose = Vec::new();
    for (turn, &node) in order.iter().enumerate() {
        request.progress.advance(turn as f64 / order.len() as f64)?;
        match settlement.hosts(node) {
            hosts if hosts.is_empty() => loose.push(node),
            hosts => settlement.put_near(node, &hosts),
        }
    }
    settlement.add_islands(&loose)?;
    Ok(settlement.positions.into_iter().map(Option::unwrap_or_default).collect())
}

impl<'a> Settlement<'a> {
    fn new(request: &'a Request<'a>, positions: Vec<Option<Point>>) -> Self {
        let points: Vec<[f64; 2]> = positions.iter().flatten().map(|position| position.array()).collect();
        let bounds = Rect::around(positions.iter().flatten().copied());
        let spacing = bounds.longer_side() * (0.5 / points.len() as f64).sqrt();
        let mut residents: FxHashMap<u32, Vec<u32>> = FxHashMap::default();
        for (node, &group) in (0..).zip(request.groups.iter().flat_map(|groups| &groups.of_node)) {
            let own = residents.entry(group).or_default();
            if group != WHOLE && positions[node as usize].is_some() && own.len() < NEIGHBOURS {
                own.push(node);
            }
        }
        Self {
            request,
            old: RTree::bulk_load(points),
            new: RTree::new(),
            bounds,
            spacing: if spacing.is_normal() { spacing } else { POINTS_PER_EDGE },
            positions,
            guests: FxHashMap::default(),
            residents,
        }
    }

    /// The placed nodes that `node` should lie near, each with its position. Its own group counts before its edges,
    /// or that group's region would fall apart.
    fn hosts(&self, node: u32) -> Vec<(u32, Point)> {
        let adjacency = self.request.adjacency;
        let group_of = |node: u32| self.request.groups.map_or(WHOLE, |groups| groups.of_node[node as usize]);
        let placed = |&other: &u32| Some((other, self.positions[other as usize]?));
        let mut hosts: Vec<_> = adjacency[node].iter().filter_map(placed).collect();
        if let Some(residents) = self.residents.get(&group_of(node)).filter(|residents| !residents.is_empty()) {
            hosts.retain(|&(other, _)| group_of(other) == group_of(node));
            if hosts.is_empty() {
                hosts.extend(placed(&residents[node as usize % residents.len()]));
            }
        }
        hosts.sort_by_key(|&(other, _)| adjacency.degree(other));
        hosts.truncate(NEIGHBOURS);
        hosts
    }

    /// The middle of far neighbours is often near none of them. So the node goes to the one that is nearest to the
    /// others, where a hub counts for little.
    fn put_near(&mut self, node: u32, hosts: &[(u32, Point)]) {
        let weight = |host: u32| 1.0 / (self.request.adjacency.degree(host).max(1) as f64).sqrt();
        let cost = |at: Point| hosts.iter().map(|&(host, position)| weight(host) * at.distance(position)).sum::<f64>();
        let Some(&(host, at)) = hosts.iter().min_by(|a, b| cost(a.1).total_cmp(&cost(b.1))) else { return };
        let nearest = self.old.nearest_neighbor_iter(at.array()).nth(NEAREST);
        let surroundings = nearest.map_or(f64::INFINITY, |&[x, y]| at.distance(Point::new(x, y)));
        let surroundings = Some(surroundings.min(WIDEST_SURROUNDINGS * self.spacing)).filter(|reach| reach.is_normal());
        let surroundings = surroundings.unwrap_or(self.spacing);
        let near =
            hosts.iter().map(|&(_, position)| position).filter(|position| position.distance(at) <= 2.0 * surroundings);
        let middle = Point::mean(near);

        let guests = self.guests.entry(host).or_default();
        *guests += 1;
        let reach = surroundings * (1.0 + f64::from(*guests) / NEAREST as f64).sqrt();
        // Each node turns the pattern its own way, so that the guests of one host do not all try the same spots.
        let turn = Point::polar(reach / Point::sunflower(SPOTS).length(), f64::from(node));
        let worth = |spot: Point| {
            self.clearance(spot).min(WANTED_CLEARANCE * surroundings)
                - COST_OF_DISTANCE * (spot.distance(middle) + spot.distance(self.bounds.clamp(spot)))
        };
        let spots =
            (0..SPOTS).map(|seed| middle + Point::sunflower(seed).rotated(turn)).map(|spot| (spot, worth(spot)));
        self.put(node, spots.max_by(|a, b| a.1.total_cmp(&b.1)).map_or(middle, |(spot, _)| spot));
    }

    /// Lays out the components that have no placed node, and puts each in the first open sea, from the middle outward.
    fn add_islands(&mut self, nodes: &[u32]) -> Result<()> {
        let Request { adjacency, seed, progress, .. } = *self.request;
        let local: FxHashMap<u32, u32> = nodes.iter().copied().zip(0..).collect();
        let loose = adjacency.induced(nodes, |node| local.get(&node).copied());
        let components = components::of(&loose);
        let members = components.members();
        let within = components.numbers_within();
        let mut islands: Vec<&[u32]> = members.rows().collect();
        islands.sort_by_key(|island| island.len());
        let mut turn = 0;
        let shape = Point::new(WINDOW.x / WINDOW.y, 1.0) * (0.5 * self.spacing);
        for island in islands {
            let mut offsets = vec![Point::ZERO];
            if island.len() > 1 {
                let own = loose.induced(island, |node| Some(within[node as usize]));
                offsets = force::lay_out(&own, seed, &progress.silent())?;
            }
            let middle = Point::mean(offsets.iter().copied());
            let radius = 0.5 * self.spacing * (island.len() as f64).sqrt();
            let own_radius = offsets.iter().map(|offset| offset.distance(middle)).fold(f64::MIN_POSITIVE, f64::max);
            let spot = |turn: usize| self.bounds.center() + Point::sunflower(turn).stretched(shape);
            while self.clearance(spot(turn)) < radius + ISLAND_GAP * self.spacing {
                progress.check()?;
                turn += 1;
            }
            let center = spot(turn);
            for (&member, offset) in island.iter().zip(offsets) {
                self.put(nodes[member as usize], center + (offset - middle) / own_radius * radius);
            }
        }
        Ok(())
    }

    fn clearance(&self, spot: Point) -> f64 {
        let nearest = [&self.old, &self.new].into_iter().filter_map(|tree| tree.nearest_neighbor(spot.array()));
        nearest.map(|&[x, y]| spot.distance(Point::new(x, y))).fold(f64::INFINITY, f64::min)
    }

    fn put(&mut self, node: u32, position: Point) {
        self.positions[node as usize] = Some(position);
        self.new.insert(position.array());
    }
}
